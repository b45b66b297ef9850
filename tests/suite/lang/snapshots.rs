use pentoxide::internal::{Form, Options};

use crate::support::{Files, diagnostics, gallery, rust};

#[test]
fn the_generated_rust_is_readable() {
    let programs = [
        (
            "odd widths that may wrap",
            "//! file allow(overflow)\nlet a, b = read | u7, read | i13;\n// Mixes them.\nlet c = (a * 3 + (u7 | b)) ^ (shr | (a, 2));\nprint | (c, b - 1);",
        ),
        ("overflow that is checked", "let a = read | u200;\nprint | a + 1;\nprint | a * a; //! deny(overflow)"),
    ];
    insta::assert_snapshot!(gallery(&programs, |source| rust("main.lang", source, &Options::default(), Form::Main)));
}

#[test]
fn errors_say_what_is_wrong_and_how_to_mend_it() {
    let programs = [
        ("habits from other languages", "a << 1; a & b; !a;"),
        ("several that do not parse", "let or = 1;\nprint(1);\n1 + u8 | 2;\n1 < 2 < 3;\n0x;\nlet x: byte = 1;"),
        ("types", "let a, b = read | u8, read | u9;\na + b;\nlet c = 5;\nlet d: u8 = 1.5;\nlet e, f = a;\n(a, b)[a];"),
        ("names", "let total: u8 = 1;\nprint | totl;\nprnt | _;"),
        ("known faults", "let t: [u8; 2] = 1, 2;\nt[2];\nt[0] / (t[1] - 2);\nshl | (t[0], -1);"),
        ("overflow and hints", "let a: u4 = 17;\na - 2; //! deny(overflow)\n//! alow(overflow)"),
        ("imports", "import \"absent.lang\";\nimport \"main.lang\";"),
    ];
    let mut files = Files([("main.lang", "")].into());
    insta::assert_snapshot!(gallery(&programs, |source| diagnostics("main.lang", source, &mut files)));
}
