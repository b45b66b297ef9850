use crate::support::run;

#[test]
fn nesting_and_long_programs_work_at_their_limits() {
    let nested = format!("(print {}1{})", "(* ".repeat(255), ")".repeat(255));
    let output =
        run("main.bpl", &format!("{nested} (print (+ {})) {}", "1 ".repeat(1000), "(print x)".repeat(1000))).output();
    assert!(output.starts_with("1.0") && output.contains("\n1000.0") && output.ends_with(&"x\n".repeat(1000)));
    run("main.bpl", &"(a ".repeat(1_000_000)).fails(1, "nest more than 256 deep");
}
