//! A rename changes every mention, or is refused with a reason.

use super::Desk;

#[test]
fn every_mention_is_renamed_and_nothing_else() {
    let programs: [&[(&str, &str)]; 9] = [
        &[("a.pgn", "var ‸old = \"old\" function f(x) { old + x } /* old */")],
        &[("a.pgn", "function f(s) { s.old = s.‸old } f(struct { var old }) f(struct { var old })")],
        &[("a.pgn", "@b.pgn ‸old()"), ("b.pgn", "function old() {}"), ("c.pgn", "@b.pgn old()")],
        &[("a.lang", "let ‸old = u8 | 1; old = old + 1;")],
        &[("a.crcl", "(S); (‸old) := 1; (V) := ((0)); (V)( (old) ) := (old); (S) := 0")],
        &[("a.air", "_ do _[_‸old set 1, _(old < 3) loop _[_old set old + 1], _ get _old]")],
        &[("a.air", "_ do _[_old set 1, _ function {code : _((. : .) : ‸old), prelude : {old : old}}]")],
        &[(
            "a.air",
            "_ do _[_old set 1, _s set _ (_ import .context.get_self) ., _ function {code : _((. : .) : _old set ‸old), prelude : s}]",
        )],
        &[
            ("a.air", "_ do _[.(_m) represent _ (_ import .build.load) \"b.air\", _m which get : _‸old]"),
            ("b.air", "{old : 1}"),
        ],
    ];
    for files in programs {
        let renamed = |text: &str| {
            text.replace('‸', "").replace("old", "new").replace("\"new\"", "\"old\"").replace("* new", "* old")
        };
        assert_eq!(Desk::with(files).rename("new"), Ok(files.iter().map(|(_, text)| renamed(text)).collect()));
    }
}

#[test]
fn a_rename_that_is_not_safe_is_refused_with_the_reason() {
    let programs = [
        ("a.pgn", "var ‸a  var b", "b", "would change"),
        ("a.pgn", "var b  function f(‸a) { b }", "b", "would change"),
        ("a.pgn", "var ‸a  print(a)", "print", "would change"),
        ("a.pgn", "var ‸a", "while", "is no name"),
        ("a.pgn", "var ‸a", "a b", "is no name"),
        ("a.pgn", "‸print(1)", "b", "belongs to the language"),
        ("a.pgn", "‸1", "b", "no name here"),
        ("a.pgn", "var ‸a  f(a,", "b", "has an error"),
        ("a.pgn", "print(struct { var ‸a })", "b", "may print"),
        ("a.pgn", "var ‸a  print(function () { a })", "b", "may print"),
        ("a.pgn", "struct { var ‸a }  struct { var a }  function unused(s) { s.a }", "b", "not known which struct"),
        ("a.lang", "let ‸a = u8 | 1; let b = a; a;", "b", "would change"),
        ("a.crcl", "(S); (std_output_char) := ‸y * 1; (S) := 0", "n", "used as a number"),
        ("a.crcl", "(S); (‸Dog) := 1; (Cat) := 2; (S) := 0", "Cut", "would change"),
        ("a.crcl", "(S); (‸B) := 1; (A + 1 / 1) := 2; (S) := 0", "C", "computed index"),
        ("a.air", "_ do _[_‸a set 1, _key set _a, key]", "b", "used as a value"),
        ("a.air", "_ do _[_‸a set 1, _code set _(a + 1), code]", "b", "used as a value"),
        (
            "a.air",
            "_ do _[_‸a set 1, .(_code) represent _ (_ import .language.syntax.parse) \"a\", _ eval code]",
            "b",
            "computes keys",
        ),
        ("a.air", "_ do _[_‸a set 1, _b set 2]", "b", "would change"),
        ("a.air", "_ do _[_‸a set 1, a + 1]", "+", "would change"),
        ("a.air", "_ do _[_‸a set 1, _all set _ (_ import .context.get_self) ., all]", "b", "looks at its context"),
        ("a.air", "_ do _[_set set call, _‸a set 1]", "b", "rebinds"),
        ("a.air", "_stop match _[__‸stop : [1]]", "b", "no name here"),
        ("a.air", "{‸a : 1}", "b", "are data"),
    ];
    for (name, source, new, reason) in programs {
        let outcome = Desk::with(&[(name, source)]).rename(new);
        assert!(outcome.as_ref().is_err_and(|said| said.contains(reason)), "{source}: {outcome:?}");
    }
}

#[test]
fn an_editor_can_ask_beforehand() {
    assert_eq!(Desk::with(&[("a.air", "_ do _[_to‸tal set 1]")]).ask("prepareRename")["start"]["character"], 8);
    let mut desk = Desk::with(&[("a.air", "_ ‸do _[]")]);
    assert!(desk.editor.ask("prepareRename", &desk.path, &desk.cursor).is_err());
}
