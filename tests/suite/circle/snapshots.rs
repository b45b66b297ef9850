use pentoxide::internal::{Form, Options};

use crate::support::{Files, diagnostics, gallery, rust};

#[test]
fn the_generated_rust_is_readable() {
    let programs = [
        ("a loop", "(S); (Sum) := 0; (I) := 0; (( (I) < 10; (Sum) := (Sum) + (I) * (I); (I) := (I) + 1 )); (S) := 0"),
        ("a function", "(S); (Halve) := (( (N) > 1; (N) := (N) / 2 * 1 )); (N) := 2 * 32 / 1; (Halve); (S) := 0"),
        (
            "a vector, a field and a pointer",
            "(S); (V) := ((0; (X))); (V)(3*1) := (V)(1); (V)(Top) := Heap; ( (V)(Top) ) := 4; (S) := 0",
        ),
    ];
    insta::assert_snapshot!(gallery(&programs, |source| rust("main.crcl", source, &Options::default(), Form::Main)));
}

#[test]
fn errors_say_what_is_wrong_and_how_to_mend_it() {
    let programs = [
        ("several in one run", "(A) := -1;\nCount := 1;\n(A) == 1;\n(A) := (1; 2)"),
        ("an array after an operand", "(A)((I))"),
        ("an empty array", "(A) := (( ))"),
        ("a decimal point", "3.14"),
        ("an open parenthesis", "((1; 2)"),
        ("an extra semicolon", "0;; 1"),
        ("two words for one cell", "(Cat) := 1; (Cut) := 2"),
    ];
    insta::assert_snapshot!(gallery(&programs, |source| diagnostics("main.crcl", source, &mut Files::default())));
}
