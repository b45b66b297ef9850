use pentoxide::internal::{Form, Options};

use crate::support::{Files, diagnostics, gallery, rust};

#[test]
fn the_generated_rust_is_readable() {
    let programs = [
        ("a loop", "_ do _[_total set 0, 10 iterate _n : _[(n > 2) test _[_total set total + n * n]], total]"),
        ("a function", "_ do _[_twice set _ function {code : _((. : n) : n + n), prelude : {+ : +}}, _ twice 4]"),
        (
            "a list in place",
            "_ do _[_rows set [], 3 iterate _n : _[_rows which (_ import .list.push) : {n : n, is_small : n < 2}],\n\
             (_rows which get : 2) match _[{n : _n, is_small : false} : [n]]]",
        ),
        (
            "control flow of one's own",
            "_ do _[_at set _ import .link.which, _sum set 0,\n\
             _twice set _ function {code : _((caller : block) : 2 iterate _i : _[caller at do : block]), prelude : _ (_ import .context.get_self) .},\n\
             !\"Doubles and adds one.\" _ twice _[_sum set 1 + sum * 2], sum]",
        ),
        (
            "code that is made at run time",
            "_ do _[_x set 1, .(_code) represent _ (_ import .language.syntax.parse) \"_x set 2\", _ eval code, x * 3]",
        ),
        ("only data", "{name : \"tea\", sizes : [1, 2.5], kind : _green}"),
    ];
    insta::assert_snapshot!(gallery(&programs, |source| rust("main.air", source, &Options::default(), Form::Main)));
}

#[test]
fn errors_say_what_is_wrong_and_how_to_mend_it() {
    let programs = [
        ("nothing", "!\"a comment\""),
        ("a missing comma", "[1 2]"),
        ("a call as in C", "not(true)"),
        ("an entry without spaces", "{a: 1}"),
        ("an open list", "[1,\n2"),
        ("brackets that do not match", "[1, 2)"),
        ("a keyword as a value", "[_, 1]"),
        ("a bad number", "1e5"),
        ("a bad byte string", "byte'F'"),
        ("a text over two lines", "\"one\ntwo\""),
        ("a bad escape", "\"a\"[tab]"),
        ("a key that is not ASCII", "'é'"),
        ("a curly quote", "“hi”"),
    ];
    insta::assert_snapshot!(gallery(&programs, |source| diagnostics("main.air", source, &mut Files::default())));
}
