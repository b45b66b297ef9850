use pentoxide::internal::{Form, Options};

use crate::support::{Files, diagnostics, gallery, rust};

#[test]
fn the_generated_rust_is_readable() {
    let programs = [("words and numbers", "(print area= (* 2.5 (+ 1 3)))\n(ignored (print never))\n(+ (print null))")];
    insta::assert_snapshot!(gallery(&programs, |source| rust("main.bpl", source, &Options::default(), Form::Main)));
}

#[test]
fn errors_say_what_is_wrong_and_how_to_mend_it() {
    let programs = [
        ("no word", "()\n((a) b)"),
        ("an open parenthesis", "(print [a"),
        ("words that are no numbers", "(+ 1 two)\n(* nan)"),
    ];
    insta::assert_snapshot!(gallery(&programs, |source| diagnostics("main.bpl", source, &mut Files::default())));
}
