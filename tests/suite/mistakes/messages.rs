//! The errors, hints and remarks that no other snapshot shows, each under a program that gets it.

use pentoxide::internal::{Form, Options};

use crate::support::{Files, transpile};

/// In a program, `«text»×n` is that text so many times.
fn said(file: &str, programs: &[&str]) -> String {
    let entry = |written: &&str| {
        let repeated = written.split_once('«').zip(written.split_once("»×"));
        let source = repeated.map_or(written.to_string(), |((before, _), (rest, count))| {
            before.to_owned() + &rest.split_once('«').unwrap().1.repeat(count.parse().unwrap())
        });
        let options = Options { remarks: true, ..Options::default() };
        let report = transpile(file, source.as_bytes(), &options, &mut Files::default(), Form::Main).report;
        assert!(!report.diagnostics().is_empty(), "nothing is said of {written}");
        format!("=== {written}\n{}\n\n", report.to_string().trim_end())
    };
    programs.iter().map(entry).collect()
}

#[test]
fn pagan_explains_itself() {
    let programs = [
        "for (i) 1",
        "while (1) break",
        "var done = true",
        "let n = 1",
        "def",
        "elif",
        "1 and 2",
        "var p = new",
        "len(\"a\")",
        "struct { function f() { this } }",
        "count = 1",
        "var a = 1 a || a",
        "var a = 1 a -= 1 a *= 2 a /= 2",
        "@ x",
        "var a = Array(1) a[0]",
        "print('a')",
        "# a comment",
        "1 ? 2",
        "var é",
        "var a a.1",
        "function f(1) {}",
        "print(if (1) 2)",
        "\"a\".length",
        "stringLength(7)",
        "print(‘a’ – 1\u{a0})",
        "«(»×300",
        "«1 + »×2000",
        "var log\nfunction note(n) { log = log + n }\nlog = \"\" note(1) log = 2 note(3)",
    ];
    insta::assert_snapshot!(said("main.pgn", &programs));
}

#[test]
fn air_explains_itself() {
    let programs = [
        "if",
        "x := 1",
        "1 != 1",
        "7 % 2",
        "null",
        "True",
        "_ print 1",
        "_ do _[_n set 1, -n]",
        "_ do _(1)",
        "_a switch 1",
        "1 match 2",
        "_ function {prelude : {}}",
        "_ do _[_p set {x : 1}, _p which get : _depth]",
        "_ import \"list\"",
        "integer'x'",
        "decimal'x'",
        "#{a}",
        "{a :}",
        "\"a\"_x",
        "«[»×300",
        "9 iterate _i : _[_v set _ (_ import .language.syntax.parse) \"1\", _v which get : 0]",
        "9 iterate _i : _[_v set _ (_ import .language.syntax.parse) \"1\", _v which set : 0 : 1]",
        "9 iterate _i : _[_v set _ (_ import .language.syntax.parse) \"1\", _v which (_ import .list.push) : 1]",
        "9 iterate _i : _[(_ (_ import .language.syntax.parse) \"a\") set 1]",
        "9 iterate _i : _[_ get _ (_ import .language.syntax.parse) \"a\"]",
        "9 iterate _i : _[_ do _ (_ import .language.syntax.parse) \"[]\"]",
        "9 iterate _i : _[_f set _ (_ import .language.syntax.parse) \"a\", _ f 1]",
        "9 iterate _i : _[1 match [_(_ (_ import .language.syntax.parse) \"a\") : _[1]]]",
        "_ do _[_tree set ., 9 iterate _i : _[_tree set [tree, tree]], tree]",
        "9 iterate _i : _[_ (_ function {code : _((caller : .) : caller), prelude : {}}) .]",
    ];
    insta::assert_snapshot!(said("main.air", &programs));
}

#[test]
fn circle_explains_itself() {
    let programs = [
        "(A) := 1, 2",
        "(A) : 1",
        "(A) := \"a\"",
        "1 & 2",
        "[1]",
        "1; // a comment",
        "«a»×1001",
        "«( »×1100",
        "(S); (std_input); (( (std_input_char) > 0; (A) := (A) * (A) + 1; (std_input) )); (B) := (A) < 2; (std_output_char) := (B); (std_output); (S) := 0",
        "(S); (A) := ((1)); (std_input); (( (std_input_char) > 0; (A) := ((1; 2)); (std_input) ));\n(( (std_input_char) > 0; (std_output_char) := (A)( (std_input_char) ); (std_output); (std_input) )); (S) := 0",
    ];
    insta::assert_snapshot!(said("main.crcl", &programs));
}

#[test]
fn lang_explains_itself() {
    let programs = [
        "let a = 1 >> 2;",
        "let a = 1.;",
        "let é = 1;",
        "let a: f16 = 1;",
        "let a: [u8; 1.5] = 1;",
        "let `` = 1;",
        "print | \"\\q\";",
        "print | 1e999999999;",
        "print | (1.5 and 2);",
        "print | (nope | 1);",
        "print | (read | 1);",
        "print | (min | 1);",
        "let a: f32 = 3.0e38; print | a * a;",
        "let a: f32 = 1.0e39;",
        "let a: u8 = 1; print | a[0];",
        "print | (1, 2) == 3;",
        "let a: [u8; 2000000000] = 1;",
        "let t = true;« let t = (t,);»×300",
    ];
    insta::assert_snapshot!(said("main.lang", &programs));
}

#[test]
fn bestpl_explains_itself() {
    let programs = ["«(a »×300"];
    insta::assert_snapshot!(said("main.bpl", &programs));
}

#[test]
fn a_file_that_is_no_plain_text_is_explained() {
    let files: [&[u8]; 3] = [b"print(\"caf\xe9\")", b"p\0r\0", b"\xff\xfe\x00\xd8"];
    let entry = |bytes: &[u8]| {
        let report = transpile("main.pgn", bytes, &Options::default(), &mut Files::default(), Form::Main).report;
        format!("=== {}\n{report}\n\n", bytes.escape_ascii())
    };
    insta::assert_snapshot!(files.map(entry).concat());
}
