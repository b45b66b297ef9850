//! The limits that hold alike in all the languages. Each language tests its own too.

use std::fs;
use std::process::Command;

use pentoxide_tests::large::Large;
use pentoxide_tests::{root, scratch};

use crate::support::{Folder, PRINTS_OK, finish};

#[test]
fn a_source_may_have_16_mib_and_no_more() {
    for (name, text) in PRINTS_OK {
        let folder = Folder::with(&[(name, &(" ".repeat((16 << 20) - text.len()) + text))]);
        folder.run(&["check", name]).output();
        folder.write(name, folder.read(name) + " ");
        folder.run(&["check", name]).fails(1, "larger than 16 MiB");
    }
}

#[test]
fn a_hundred_thousand_lines_are_accepted() {
    for large in Large::ALL {
        let name = format!("main.{}", large.extension);
        Folder::with(&[(&name, &large.program(100_000))]).run(&["check", &name]).output();
    }
}

/// A `main` whose macros nest `depth` brackets and have chains of `links`, as bare tokens or in `quotes`.
fn stretched(depth: usize, links: usize, [open, close]: [&str; 2]) -> String {
    let nest = |open: &str, inside: &str, close: &str| open.repeat(depth - 1) + inside + &close.repeat(depth - 1);
    let (nested, sum) = (nest("(1 + ", "n", ")"), vec!["n"; links + 1].join(" + "));
    let (loops, cells) = (nest("(( (Go); ", "(Go) := 0", " ))"), sum.replace('n', "(n)"));
    let calls = nest("(next ", "n", ")");
    format!(
        "use pentoxide_macros::*;
        fn main() -> Result<(), pentoxide_runtime::Error> {{
            let (n, next) = (1, |n: f64| n + 1.0);
            println!(\"{{}}\", pagan! {{ |n| {open}var a = {nested} var b = {sum} a + b{close} }}?);
            println!(\"{{}}\", air! {{ |n| {open}[{nested}, {sum}]{close} }}?);
            println!(\"{{}}\", circle! {{ |n| {open}(S); {loops}; (Sum) := {cells}; (S) := 0{close} }}?.get(\"Sum\")?);
            let fields = lang! {{ |n: u16| {open}let a, b = {nested}, {sum};{close} }}?;
            println!(\"{{}} {{}}\", fields.a, fields.b);
            println!(\"{{}}\", bestpl! {{ |n, next| {open}(next {calls}){close} }}?);
            Ok(())
        }}"
    )
}

#[test]
fn the_macros_work_at_the_limits_of_nesting_and_chains_and_refuse_far_past_them() {
    let folder = scratch("limits");
    let [macros, runtime] = ["macros", "runtime"].map(|name| root().join(name));
    let manifest = format!(
        "[package]\nname = \"limits\"\nedition = \"2024\"\n[[bin]]\nname = \"limits\"\npath = \"main.rs\"\n\
         [dependencies]\npentoxide-macros.path = {macros:?}\npentoxide-runtime.path = {runtime:?}\n\
         [profile.dev]\ndebug = false\nincremental = false\n[workspace]\n"
    );
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    fs::copy(root().join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    let run = |main: String| {
        fs::write(folder.join("main.rs"), main).unwrap();
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["run", "--quiet", "--offline", "--message-format=short", "--target-dir"]);
        finish(cargo.arg(scratch("batch-target")).current_dir(&folder), b"")
    };
    assert_eq!(run(stretched(256, 1000, ["", ""])).output(), "1257\n[256,1001,]\n1001π\n256 1001\n257.0\n");
    assert_eq!(run(stretched(50_000, 1, ["r\"", "\""])).stderr.matches("nest more than").count(), 5);
    // Air takes a chain of any length, and BestPLEver has none.
    let ran = run(stretched(2, 20_000, ["r\"", "\""]));
    assert_eq!(ran.stderr.matches("links").count(), 3, "{}", ran.stderr);
}
