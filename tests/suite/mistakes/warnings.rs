//! What `check` says of what has to fail.

use pentoxide::internal::{Form, Options};

use crate::support::{Files, diagnostics, gallery, transpile};

fn warnings(file: &str, programs: &[(&str, &str)]) -> String {
    gallery(programs, |source| diagnostics(file, source, &mut Files::default()))
}

#[test]
fn pagan_warns_of_what_has_to_fail() {
    let programs = [
        ("a misspelt field", "var p = struct { var width = 1  var height = 2 }\nprint(p.heigth)"),
        ("another field", "var p = struct { var x = 1  var y = 2 }\np.depth = 3"),
        ("the length of an array", "var a = Array(2)\nprint(a.length)"),
        ("a constructor that is not called", "function Point() { struct { var x = 1 } }\nvar p = Point\nprint(p.x)"),
        ("too few arguments", "function add(a, b) { a + b }\nadd(1)"),
        ("too many for a builtin", "Array(2, 3)"),
        ("an array that is called", "var a = Array(2)\nprint(a(0))"),
        ("a variable that has no function yet", "var f\nf()"),
        ("a word that was read", "var n = readStdInput()\nprint(n * 2, -n)"),
        ("a function as an operand", "function f() { 1 }\nprint(1 + f)"),
        ("a struct in a string", "var p = struct { var x = 1 }\nprint(\"p: \" + p)"),
        ("a zero divisor", "print(1 / 0)"),
        ("a call above its function", "print(twice(2))\nfunction twice(n) { n + n }"),
        ("an index from the end", "var a = Array(2)\nprint(arrayGet(a, -1))"),
        (
            "another struct's field, behind a test for 0",
            "var box = struct { var size = 1 }\nvar pet = struct { var name = \"Rex\" }\nif (pet) print(pet.size)",
        ),
        (
            "builtins on the wrong kind",
            "var a = Array(2)\nprint(arrayGet(\"abc\", 0))\nprint(stringLength(a))\nprint(arrayGet(a, a))",
        ),
    ];
    insta::assert_snapshot!(warnings("main.pgn", &programs));
}

#[test]
fn air_warns_of_what_has_to_fail() {
    let programs = [
        ("a misspelt key", "_ do _[_total set 0, totl]"),
        ("a key that a prelude lacks", "_ (_ function {code : _((. : n) : n + 1), prelude : {}}) 1"),
        (
            "a key from outside a function",
            "_ do _[_rate set 2, _ (_ function {code : _((. : n) : n * rate), prelude : {* : *}}) 1]",
        ),
        ("a misspelt entry", "_ do _[_p set {width : 1}, _p which get : _widht]"),
        ("a pattern with a misspelt entry", "_{widht : w} represent {width : 1}"),
        ("a pattern that is too long", "_[a, b] represent [1]"),
        (
            "one call with too few values",
            "_ do _[\n_add set _ function {code : _((. : input) : _ do _[_(a : b) represent input, a + b]), prelude : _ (_ import .context.get_self) .},\n_ add 1 : 2,\n_ add 1]",
        ),
        ("a misspelt library key", "_ import .list.get_lenght"),
        ("a library key that is longer", "_ import .list.length"),
        ("a library key that is missing", "_ import .text.split"),
        ("a missing comma", "[1 2 3]"),
        ("decimals with `+`", "1.5 + 2.5"),
        ("integers with `*.`", "2 *. 1.5"),
        ("texts with `+`", "\"a\" + \"b\""),
        ("a number that is printed", "_ (_ import .io.print_line) 7"),
        ("a number as a condition", "1 test _[2]"),
        ("one operand", "_ - 5"),
        ("a function that is not aimed", "_ (_ import .list.push) 1"),
        ("a zero divisor", "1 / 0"),
        ("a key that is set without its `_`", "count set 1"),
        ("a list that is aimed at without its `_`", "_ do _[_items set [1], items which (_ import .list.push) : 2]"),
        ("a function that is aimed without an input", "_ do _[_items set [1], _items which (_ import .list.pop)]"),
        ("a statement in place of a block", "_ do _[_n set 1, _(n < 2) loop _(_n set n + 1)]"),
        ("values in place of blocks", "true test 1 : 2"),
        ("a number as a loop's condition", "_ do _[_n set 1, _(n) loop _[_n set n - 1]]"),
        ("items without a key", "3 iterate _[1]"),
        ("a function without its names", "_ function {code : _(n + 1), prelude : {}}"),
        ("an operator without spaces", "_ do _[_n set 1, n+1]"),
        ("an entry after a dot", "_ do _[_point set {x : 1}, point.x]"),
        ("a text in single quotes", "'hello world'"),
        ("a negative number", "{offset : -5}"),
        ("equality as in C", "1 == 2"),
        ("a comment as in Python", "_ do _[\n# the answer\n42]"),
        ("a comment as in C", "[42, // the answer\n]"),
    ];
    insta::assert_snapshot!(warnings("main.air", &programs));
}

#[test]
fn circle_warns_of_what_has_to_fail() {
    let programs = [
        ("adding to an array", "(S); (V) := ((0)); (N) := (V) + 1; (S) := 0"),
        ("indexing a number", "(S); (V)(0) := 1; (S) := 0"),
        ("an array as an index", "(S); (V) := ((0)); (N) := (V)( (V) ); (S) := 0"),
        ("a zero divisor", "(S); (N) := 1 / 0; (S) := 0"),
        ("an array that is decomposed", "(S); (std_decompose_number) := ((1)); (std_decompose); (S) := 0"),
        ("a letter without π", "(S); (std_output_char) := y; (std_output); (S) := 0"),
        ("a byte that is too large", "(S); (std_output_char) := 300; (std_output); (S) := 0"),
        ("a misspelt function of the library", "(S); (std_output_char) := 10; (std_outpt); (S) := 0"),
    ];
    insta::assert_snapshot!(warnings("main.crcl", &programs));
}

#[test]
fn what_works_on_some_path_or_behind_a_test_gets_no_warning() {
    let programs = [
        ("main.pgn", "function f(x) { x - 1 }  f(1)  if (readStdInput() == \"go\") f(\"a\")"),
        (
            "main.pgn",
            "function Leaf() { struct { var leaf = 1 } }  function Pair() { struct { var left } }\nvar t = Leaf()  if (!t.leaf) t.left",
        ),
        ("main.pgn", "var head = 0  while (head != 0) head = head.next"),
        ("main.pgn", "var rate = 2  var s = struct {}  print(s.rate)"),
        ("main.air", "3 iterate _i : _[(i > 0) test _[last], _last set i]"),
        (
            "main.air",
            "_ do _[_m set {a : 1}, 2 iterate _i : _[(i > 0) test _[_m which get : _b], _m which set : _b : 1]]",
        ),
        ("main.air", "_ do _[(_ exist .list.sort) test _[_ import .list.sort], _ import .heap.push]"),
        ("main.air", "_ do _[_c set _ (_ import .config.get_self) ., _c (_ import .config.where) _(nothing)]"),
        (
            "main.crcl",
            "(S); (F) := (( (Go); (R) := (V)(0); (Go) := 0 )); (Go) := 0; (F); (V) := ((0)); (Go) := 1; (F); (S) := 0",
        ),
    ];
    for (file, source) in programs {
        let report = transpile(file, source.as_bytes(), &Options::default(), &mut Files::default(), Form::Main).report;
        assert!(report.diagnostics().is_empty(), "{report}");
    }
}
