use pentoxide_macros::pagan;

use crate::support::{Folder, on_small_thread, run};

#[test]
fn recursion_goes_a_hundred_thousand_deep_and_endless_recursion_is_an_error() {
    let ran = run(
        "main.pgn",
        "function depth(n) { if (n == 0) 0 else 1 + depth(n - 1) }\nprint(depth(100000))\nfunction f() { f() }\nf()",
    );
    ran.fails(1, "the recursion is too deep\n --> main.pgn:3");
    assert_eq!(ran.stdout, "100000");
}

#[test]
fn endless_recursion_is_an_error_on_a_small_thread() {
    let error = on_small_thread(|| pagan! { var f = function (g) { g(g) + 1 } f(f) }.map(drop).unwrap_err());
    assert_eq!(error.message(), "the recursion is too deep");
}

#[test]
fn a_list_of_ten_million_nodes_is_dropped() {
    let source = "function Node(rest) { struct { var next = rest } }
        var list = 0 var i = 0
        while (i < 10000000) { list = Node(list) i = i + 1 }
        list = 0 print(i)";
    assert_eq!(run("main.pgn", source).output(), "10000000");
}

#[test]
fn a_huge_array_or_string_is_an_error() {
    run("main.pgn", "Array(2000000000)").fails(1, "main.pgn:1");
    run("main.pgn", "var s = \"ab\" while (1) s = s + s").fails(1, "main.pgn:1");
}

#[test]
fn nesting_and_chains_work_at_their_limits() {
    let nested = format!("{}n{}", "(1 + ".repeat(255), ")".repeat(255));
    let sum = vec!["n"; 1001].join(" + ");
    let choice: String = (0..1000).map(|case| format!("if (n == {}) {case} else ", 1000 - case)).collect();
    let source = format!(
        "var n = 1 + readStdInput()\nprintln({nested})\nprintln({sum})\nfunction f() {{ {choice} 0 }} print(f())"
    );
    assert_eq!(run("main.pgn", &source).output(), "256\n1001\n999");
}

#[test]
fn past_the_limits_comes_an_error() {
    let check = |source: String| Folder::with(&[("main.pgn", &source)]).run(&["check", "main.pgn"]);
    check("(".repeat(1_000_000)).fails(1, "nest more than 256 deep");
    check("1 + ".repeat(100_000) + "1").fails(1, "links");
    check("if (1) ".repeat(100_000) + "1").fails(1, "links");
    check("-".repeat(100_000) + "1").fails(1, "links");
    check(" ".repeat(17 << 20)).fails(1, "larger than 16 MiB");
}
