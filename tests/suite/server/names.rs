//! Hover, definitions, references and the outline.

use super::{Desk, each};
use crate::support::gallery;

const POINT: &str =
    "// Makes a point.\nfunction Point(x) { struct { var left = x  var next = 0  function size() { left } } }\n";

fn hovers(name: &str, programs: &[(&str, &str)]) -> String {
    gallery(programs, |source| {
        Desk::with(&[(name, source)]).ask("hover")["contents"]["value"].as_str().unwrap().to_owned()
    })
}

#[test]
fn hover_tells_types_values_and_what_the_library_does() {
    let point = |rest: &str| format!("{POINT}{rest}").leak();
    let pagan = [
        ("a type at each point", "var n = readStdInput()  n = 0 + ‸n  print(n)"),
        ("a parameter of two types", "function same(‸x) { x }  same(1)  same(\"a\")"),
        ("an array", "var ‸a = Array(2)  arraySet(a, 0, \"s\")"),
        ("a function with a comment", &*point("‸Point(1)")),
        ("a struct", point("var p = Point(1)  p.next = Point(2)  ‸p")),
        ("a method", point("var p = Point(\"a\")  p.si‸ze()")),
        ("a builtin", "‸arrayGet"),
    ];
    let air = [
        ("a binding", "_ do _[_‸point set {x : 1, name : \"a\", at : .(1.5 : true)}, point]"),
        ("a list", "_ do _[_all set [], 3 iterate _i : _[_all which (_ import .list.push) : i], ‸all]"),
        ("a parameter", "_ (_ function {code : _((. : ‸n) : n + 1), prelude : {+ : +}}) 2"),
        ("a function", "_ do _[!\"Adds one.\" _f set _ function {code : _((. : n) : n), prelude : {}}, _ ‸f 1]"),
        ("the prelude", "1 ‸+ 2"),
        ("the library", "_ do _[_push set _ import .list.push, ‸push]"),
    ];
    let lang = [
        ("a constant", "let a: u12 = 40; let ‸b = a + 2;"),
        ("a tuple", "let a = read | i3; let b = a, \"hi\", f32 | 1.5; ‸b;"),
        ("a function", "‸shl | (u8 | 1, 2);"),
        ("a type", "‸u12 | 1;"),
    ];
    let circle = [
        (
            "a number",
            "(S); (std_input); (Ab) := (std_input_char) * 2; (std_output_char) := (‸Ab) / 1; (std_output); (S) := 0",
        ),
        ("a function", "(S); (‸F) := (( (G); (G) := 0 )); (F); (S) := 0"),
        ("the library", "(‸std_input)"),
    ];
    let bestpl = [("an operator", "(‸+ 1 2)")];
    let all = [("a.pgn", &pagan[..]), ("a.air", &air), ("a.lang", &lang), ("a.crcl", &circle), ("a.bpl", &bestpl)];
    insta::assert_snapshot!(all.map(|(name, programs)| hovers(name, programs)).concat());
}

/// Each program has `«»` around the places that the request has to give.
fn assert_places(what: &str, programs: &[&[(&str, &str)]]) {
    for files in programs {
        let plain = Vec::from_iter(files.iter().map(|(name, text)| (*name, &*text.replace(['«', '»'], "").leak())));
        let mut marked = Vec::from_iter(files.iter().filter(|(_, text)| text.contains('«')));
        marked.sort();
        assert_eq!(
            Desk::with(&plain).places(what),
            Vec::from_iter(marked.iter().map(|(_, text)| text.replace('‸', "")))
        );
    }
}

#[test]
fn a_definition_is_found_through_scopes_and_files() {
    assert_places(
        "definition",
        &[
            &[("a.pgn", "var x = 1  function f(«x») { \"😀\" + ‸x }")],
            &[("a.pgn", "function f() { ‸g() }  function «g»() {}")],
            &[("a.pgn", "var a = struct { var n }  var b = struct { var «n» }  function f(s) { s.‸n }  f(b)")],
            &[("a.pgn", "@b.pgn ‸f()"), ("b.pgn", "function «f»() {}")],
            &[("a.lang", "import \"b.lang\"; print | ‸k;"), ("b.lang", "let «k» = u8 | 1;")],
            &[("a.lang", "let k = u8 | 1; let «k» = k; k = 2; ‸k;")],
            &[("a.crcl", "(S); (‸N); («N») := 1; (N) := 2")],
            &[("a.air", "_ do _[_n set 1, _ function {code : _((. : «n») : ‸n), prelude : {}}]")],
            &[("a.air", "_ do _[_«n» set 1, _ function {code : _((. : .) : ‸n), prelude : {n : n}}]")],
            &[("a.air", "_ function {code : _((. : .) : ‸n), prelude : {«n» : (1 + 2)}}")],
            &[
                ("a.air", "_ do _[_ (_ import .build.load) \"b.air\", _ import ‸.b.one]"),
                ("b.air", "«.b.one» export 1"),
            ],
            &[
                ("a.air", "_ do _[.(_m) represent _ (_ import .build.load) \"b.air\", _m which get : _‸one]"),
                ("b.air", "{«one» : 1}"),
            ],
        ],
    );
}

#[test]
fn references_reach_the_files_that_are_not_open() {
    assert_places(
        "references",
        &[
            &[("b.pgn", "var «‸n»  function f(n) { n }"), ("a.pgn", "@b.pgn «n» = «n» + 1"), ("c.pgn", "var n")],
            &[("b.lang", "let «‸n» = u8 | 1;"), ("a.lang", "import \"b.lang\"; «n» = «n» + 1; let n = «n»;")],
            &[("b.air", "«‸.b.one» export 1"), ("a.air", "[_ (_ import .build.load) \"b.air\", _ import «.b.one»]")],
            &[("a.air", "_ do _[_(«n» : m) represent 1 : 2, _«n» which f : «‸n», 1 match _[_m : [«n»]], {n : m}]")],
            &[("a.crcl", "(«‸Cat»); («Cut») := 1; (Dog)")],
        ],
    );
}

#[test]
fn the_outline_lists_what_a_file_defines() {
    let programs: [(&str, &str, &[&str]); 5] = [
        ("a.pgn", POINT, &["Point", "left", "next", "size"]),
        ("a.air", "_ do _[_a set 1, .b export _ function {code : _((. : c) : _d set c)}]", &["a", ".b"]),
        ("a.crcl", "(S); (F) := (( (G) )); (S) := 0; (S) := 0; (std_output_char) := 1", &["F", "S"]),
        ("a.lang", "let a, `b c` = \"ab\"; a = 1; let _ = a;", &["a", "`b c`"]),
        ("a.bpl", "(print a)", &[]),
    ];
    for (name, source, names) in programs {
        assert_eq!(each(&Desk::with(&[(name, source)]).ask("documentSymbol"), "name"), names);
    }
}
