//! The limits that hold alike in all the languages. Each language tests its own too.

use pentoxide_tests::large::Large;
use pentoxide_tests::package::Package;

use crate::support::{Folder, PRINTS_OK, Ran, finish};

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

fn run_main(package: &Package, main: &str) -> Ran {
    package.write("main.rs", main);
    finish(package.cargo("run").arg("--message-format=short"), b"")
}

#[test]
fn a_macro_takes_16_mib_and_no_more() {
    let package = Package::new("sizes", 2024, &["macros", "runtime"]);
    let run = |size: usize| {
        let include = |(name, text): (&str, &str)| {
            package.write(name, &(" ".repeat(size - text.len()) + text));
            format!("pentoxide_macros::include_program!({name:?}).unwrap();")
        };
        run_main(&package, &format!("fn main() {{ {} }}", PRINTS_OK.map(include).concat()))
    };
    // Air's value is not printed by a macro.
    assert_eq!(run(16 << 20).output(), "ok\n".repeat(4));
    assert_eq!(run((16 << 20) + 1).stderr.matches("larger than 16 MiB").count(), 5);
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
    let package = Package::new("limits", 2024, &["macros", "runtime"]);
    let run = |main: String| run_main(&package, &main);
    assert_eq!(run(stretched(256, 1000, ["", ""])).output(), "1257\n[256,1001,]\n1001π\n256 1001\n257.0\n");
    assert_eq!(run(stretched(50_000, 1, ["r\"", "\""])).stderr.matches("nest more than").count(), 5);
    // Air takes a chain of any length, and BestPLEver has none.
    let ran = run(stretched(2, 20_000, ["r\"", "\""]));
    assert_eq!(ran.stderr.matches("links").count(), 3, "{}", ran.stderr);
}
