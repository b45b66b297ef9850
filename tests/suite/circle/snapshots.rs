use pentoxide::internal::{Form, Options};

use crate::support::{Files, diagnostics, gallery, rust};

#[test]
fn the_generated_rust_is_readable() {
    let programs = [
        (
            "a loop, an `if` and an `else`",
            "(S); (Sum) := 0; (I) := 0\n; (( (I) < 10\n  # Odd squares count twice.\n  ; (Odd) := (I) % 2; (Even) := !(Odd)\n  \
             ; (( (Odd); (Weight) := 2; (Odd) := 0 )); (( (Even); (Weight) := 1; (Even) := 0 ))\n  \
             ; (Sum) := (Sum) + (I) * (I) * (Weight) / 1 / 1; (I) := (I) + 1 ))\n; (std_output_char) := (Sum) % 256; (std_output); (S) := 0",
        ),
        (
            "a function with frames",
            "(S); (V) := V_a\n# ((N)) -> its factorial\n; (Factorial) := (( ( (V) + 1*1 ); (V) := (V) + 1*1; (R) := 1; (S) := ( (V) )(N)\n  \
             ; (( (S); ( (V) + 1*1 ) := ((0)); ( (V) + 1*1 )(N) := ( (V) )(N) - 1; (Factorial); (R) := (R) * ( (V) )(N) / 1; (S) := 0 ))\n  \
             ; ( (V) ) := 0; (V) := (V) - 1*1 ))\n\
             ; ( (V) + 1*1 ) := ((0)); ( (V) + 1*1 )(N) := 5; (Factorial); (std_output_char) := (R); (std_output); (S) := 0",
        ),
        (
            "a vector with a field, and a pointer",
            "(S); (Bytes) := ((0)); (Bytes)(Count) := 0; (Top) := Heap; (std_input)\n\
             ; (( (std_input_char) >= 0; (Bytes)( (Bytes)(Count) * 1 ) := (std_input_char) % 256; (Bytes)(Count) := (Bytes)(Count) + 1\n  \
             ; ( (Top) ) := (Bytes); (Top) := (Top) + 1*1; (std_input) ))\n; (S) := 0",
        ),
        (
            "a loop that multiplies",
            "(S); (std_input); (N) := (std_input_char); (( (N); (N) := (N) - 1; (std_output_char) := (std_output_char) + 2 )); (std_output); (S) := 0",
        ),
        (
            "a lazy element",
            "(S); (Pair) := (( (X); 2 )); (X) := 65; (std_output_char) := (Pair)(0); (std_output); (S) := 0",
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
