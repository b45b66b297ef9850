use pentoxide::internal::{Form, Options};
use pentoxide_tests::{pentoxide, root};

use crate::support::{Files, diagnostics, finish, gallery, rust};

#[test]
fn the_generated_rust_is_readable() {
    let programs = [
        ("a recursive function", "function fib(n) { if (n < 2) n else fib(n - 1) + fib(n - 2) }\nprintln(fib(30))"),
        ("a loop that appends", "var s = \"\" var i = 0\nwhile (i < 3) { s = s + i i = i + 1 }\nprintln(s)"),
        (
            "a struct with a method",
            "function Counter() { struct { var count = 0 function add(n) { count = count + n } } }\n\
             var c = Counter() c.add(2) println(c.count)",
        ),
        ("an array of integers", "var a = Array(4) arraySet(a, 1, 1000) println(arrayGet(a, 1))"),
        (
            "comments",
            "// A heading.\n\n/* Doubles:\n```\ntwice(2)\n``` */\nfunction twice(n) {\n  n + n // No overflow.\n}\nprint(twice(2))",
        ),
        ("comments within a line", "print(1) /* Two. */ print(2) /* Too. */ // Again.\nprint(/* Three. */ 3) print(4)"),
        ("a name that Rust has", "var fn = 1 var self = \"\\\"}\" println(fn, self)"),
    ];
    insta::assert_snapshot!(gallery(&programs, |source| rust("main.pgn", source, &Options::default(), Form::Main)));
}

#[test]
fn errors_say_what_is_wrong_and_how_to_mend_it() {
    let programs = [
        ("habits from C", "var a = 1;\na && a\na % 2\na++\na += 1"),
        ("several unknown names", "var total = 1\nprintln(totl)\nfunction f() { return total }"),
        ("an open string", "println(\"abc)"),
        ("brackets that do not match", "function f() { (1 + 2 }"),
        ("a stray bracket", "1 )"),
        ("missing pieces", "var = 3\nif 1 2"),
        ("a bad target", "1 + 2 = 3"),
        ("a large integer", "2147483648"),
        ("a fraction", "print(2 * 1.5)"),
        ("a curly quote", "println(“hi”)"),
        ("a call that starts a line", "var f = print\n(1)"),
        ("a missing include", "@absent.pgn"),
        ("a cycle of includes", "@loop.pgn"),
    ];
    let mut files = Files([("loop.pgn", "@main.pgn"), ("main.pgn", "@loop.pgn")].into());
    insta::assert_snapshot!(gallery(&programs, |source| diagnostics("main.pgn", source, &mut files)));
}

#[test]
fn whole_programs_would_pass_a_review() {
    for path in
        ["tests/bench/pagan/scheduler", "samples/pagan/calculator", "samples/pagan/maze", "samples/pagan/shapes"]
    {
        let (folder, name) = path.rsplit_once('/').unwrap();
        let mut command = pentoxide();
        command.current_dir(root().join(folder)).args(["transpile", &format!("{name}.pgn")]);
        insta::assert_snapshot!(name, finish(&mut command, b"").output());
    }
}
