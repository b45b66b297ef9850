use pentoxide_tests::root;

use crate::support::{Folder, gallery};

#[test]
fn ordinary_programs_are_compiled_whole() {
    let benchmarks = ["billiards", "combinators", "containers", "scheduler"].map(|name| format!("pagan/{name}"));
    let pairs =
        ["late-string", "method-at-two-types", "parent-pointer", "raw-size"].map(|name| format!("pagan-pairs/{name}"));
    for name in benchmarks.into_iter().chain(pairs) {
        let path = root().join(format!("tests/bench/{name}.pgn"));
        let ran = Folder::with(&[]).run(&["check", "--remarks", path.to_str().unwrap()]);
        assert_eq!((ran.status, &*ran.stderr), (Some(0), ""), "{name}");
    }
}

#[test]
fn remarks_say_what_stays_dynamic_only_on_request_and_never_fail() {
    let many: String = (0..300).map(|index| format!("arraySet(all, {index}, struct {{}}) ")).collect();
    let many = format!("var all = Array(300)\nfunction first() {{ arrayGet(all, 0) }}\n{many}\nprint(first())");
    let programs = [
        ("a variable", "var best = 1\nwhile (readStdInput() != \"\") {\n  print(best)\n  best = \"none\"\n}"),
        (
            "an element",
            "var a = Array(2)\narraySet(a, 0, 7)\narraySet(a, 1, \"x\")\nfunction f(i) { arrayGet(a, i) }\nprint(f(0))",
        ),
        (
            "a sum that starts with 0 or a string",
            "var log\nfunction note(n) { log = log + n }\nfunction clear() { log = \"\" }\nclear() note(1)",
        ),
    ];
    let remarks = |source: &str| {
        let folder = Folder::with(&[("main.pgn", source)]);
        assert_eq!(folder.run(&["check", "main.pgn"]).stderr, "");
        let ran = folder.run(&["check", "--remarks", "--deny-warnings", "main.pgn"]);
        assert_eq!(ran.status, Some(0));
        ran.stderr
    };
    insta::assert_snapshot!(gallery(&programs, remarks));
    assert!(remarks(&many).contains("an element of `all` can be too many kinds of struct and function to list"));
}
