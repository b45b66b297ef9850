use crate::support::{Folder, finish, run};

#[test]
fn a_long_program_prints_what_a_short_one_does() {
    let lines = "(print a (+ 1 (* 2 -3)) b c (+ -0) (*)) (print (print x) y) (+ 1 2) (print)\n";
    let seeded = |source: String| {
        let folder = Folder::with(&[("main.bpl", &source)]);
        finish(folder.command(&["run", "main.bpl"]).env("PENTOXIDE_SEED", "1"), b"").output()
    };
    let (short, long) = (seeded(lines.repeat(20)), seeded(lines.repeat(60)));
    assert!(short.starts_with("a-") && long.starts_with(&short), "{short}{long}");
}

#[test]
fn nesting_and_long_programs_work_at_their_limits() {
    let nested = format!("(print {}1{})", "(* ".repeat(255), ")".repeat(255));
    let output =
        run("main.bpl", &format!("{nested} (print (+ {})) {}", "1 ".repeat(1000), "(print x)".repeat(1000))).output();
    assert!(output.starts_with("1.0") && output.contains("\n1000.0") && output.ends_with(&"x\n".repeat(1000)));
    run("main.bpl", &"(a ".repeat(1_000_000)).fails(1, "nest more than 256 deep");
}
