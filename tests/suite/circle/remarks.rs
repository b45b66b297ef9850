use pentoxide::internal::{Form, Options};
use pentoxide_tests::root;

use crate::support::{Folder, rust};

fn benchmark(name: &str) -> String {
    std::fs::read_to_string(root().join(format!("tests/bench/circle/{name}.crcl"))).unwrap()
}

/// Those whose pointers are never 0, and whose indices are never chosen among words.
const WHOLE: [&str; 13] = [
    "brainfuck",
    "calls",
    "count",
    "divisors",
    "fractions",
    "life",
    "machine",
    "matrices",
    "merging",
    "paths",
    "queens",
    "sieve",
    "sorting",
];

#[test]
fn ordinary_programs_are_compiled_whole() {
    for name in WHOLE {
        let ran = Folder::with(&[("main.crcl", &benchmark(name))]).run(&["check", "--remarks", "main.crcl"]);
        assert_eq!((ran.status, &*ran.stderr), (Some(0), ""), "{name}");
    }
}

#[test]
fn the_rust_of_a_benchmark_has_at_most_four_times_its_lines() {
    let lines = |source: &str| rust("main.crcl", source, &Options::default(), Form::Main).lines().count();
    for name in WHOLE.into_iter().chain(["routes", "tree", "words"]) {
        let source = benchmark(name);
        assert!(lines(&source) - lines("0") <= 4 * source.lines().count(), "{name}");
    }
}

#[test]
fn remarks_say_what_stays_dynamic_and_why() {
    let programs = [
        (
            "two powers in one cell",
            "(S); (X) := 1;\n(( (I) < 9; (Y) := (X) + (X);\n(X) := (I) * 1; (I) := (I) + 1 ));\n(std_output_char) := (Y); (std_output); (S) := 0",
        ),
        (
            "a short word as the start of a vector",
            "(S); (Max) := 9;\n(( (I) < (Max); ( Mem + (I) * 1 ) := 0; (I) := (I) + 1 )); (S) := 0",
        ),
        (
            "an index of any kind",
            "(S); (Row) := ((0));\n(( (I) < 9; (Row)( (I) % a ) := 0; (I) := (I) + 1 )); (S) := 0",
        ),
        ("a lazy element", "(S); (Pair) := (( (I); 2 ));\n(( (Pair)(0) < 9; (I) := (I) + 1 )); (S) := 0"),
        (
            "code that is overwritten",
            "(S); (F) := (( (I) < 9; 0 )); (F)(1) := (I) := (I) + 1;\n(( (I) < 9; (F) )); (S) := 0",
        ),
    ];
    let remarks =
        |source: &str| Folder::with(&[("main.crcl", source)]).run(&["check", "--remarks", "main.crcl"]).stderr;
    insta::assert_snapshot!(crate::support::gallery(&programs, remarks));
}
