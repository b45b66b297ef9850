//! The bridge in other crates, and without the macro.

use std::fs;

use pentoxide_tests::package::Package;
use pentoxide_tests::root;

use crate::support::{Folder, finish};

const RULES: &str = "function total(items, n) { if (n) arrayGet(items, n - 1).price + total(items, n - 1) else fee() }";
const INTERFACE: &str = r#"#![interruptible]
pub struct Item { pub price: u16 }
extern "Rust" { fn fee() -> u8; }
extern "Program" {
    /// With the fee.
    pub fn total(items: &[Item], n: usize) -> i64;
}"#;

#[test]
fn the_sample_crate_runs_and_passes_its_tests() {
    let sample = root().join("samples/checkout");
    let manifest = fs::read_to_string(sample.join("Cargo.toml")).unwrap();
    let dependencies =
        manifest.lines().filter(|line| line.starts_with("pentoxide")).map(|line| line.replace("../..", "$ROOT") + "\n");
    let package = Package::with_dependencies("checkout", 2024, &String::from_iter(dependencies));
    package.copy(&sample.join("src"));
    package.write("rules/pricing.pgn", &fs::read_to_string(sample.join("rules/pricing.pgn")).unwrap());
    assert!(
        finish(&mut package.cargo("run"), b"")
            .output()
            .contains("billed Bill { discount: 380, shipping: 495, total: 3915 }")
    );
    assert!(finish(&mut package.cargo("test"), b"").output().contains("4 passed"));
}

#[test]
fn the_command_and_a_build_script_write_the_body_of_a_module() {
    let package = Package::with_dependencies(
        "interfaces",
        2021,
        "pentoxide-runtime = { path = \"$ROOT/runtime\", default-features = false, features = [\"pagan\"] }\n[build-dependencies]\n\
         pentoxide = { path = \"$ROOT/transpiler\", default-features = false, features = [\"build\", \"pagan\"] }",
    );
    let written = Folder::with(&[("rules.pgn", RULES), ("api.rs", INTERFACE)])
        .run(&["transpile", "rules.pgn", "--interface", "api.rs"])
        .output();
    assert!(written.contains("/// With the fee.\n    pub fn total("), "{written}");
    package.write("written.rs", &written);
    package.write("rules.pgn", RULES);
    package.write("api.rs", INTERFACE);
    package.write(
        "build.rs",
        r#"fn main() { pentoxide::Build::new("rules.pgn").interface("api.rs").write("built.rs").unwrap() }"#,
    );
    package.write(
        "main.rs",
        r#"#![forbid(warnings, unsafe_code)]
        mod written;
        mod built { include!(concat!(env!("OUT_DIR"), "/built.rs")); }
        fn fee() -> u8 { 5 }
        fn main() -> Result<(), pentoxide_runtime::Error> {
            print!("{} ", written::Program::new()?.total(&[written::Item { price: 30 }], 1)?);
            let mut rules = built::Program::new()?;
            rules.interrupter().interrupt();
            Ok(print!("{}", rules.total(&[], 0)?))
        }"#,
    );
    assert_eq!(finish(&mut package.cargo("run"), b"").output(), "35 5");
}

#[test]
fn an_error_in_an_interface_file_is_shown_there_and_the_output_stays() {
    let folder = Folder::with(&[("rules.pgn", RULES), ("rules.crcl", "(S); (S) := 0"), ("out.rs", "old")]);
    let transpile = |program: &str, interface: &str| {
        folder.write("api.rs", interface);
        folder.run(&["transpile", program, "--interface", "api.rs", "-o", "out.rs"])
    };
    transpile("rules.pgn", &INTERFACE.replace("i64", "String"))
        .fails(1, "is never a string, so it cannot be `String`\n --> api.rs:6:47");
    transpile("rules.pgn", "extern \"Program\" {").fails(1, "api.rs:1");
    transpile("rules.crcl", INTERFACE).fails(1, "cannot be bridged");
    folder.run(&["transpile", "rules.pgn", "--interface", "absent.rs"]).fails(1, "cannot read `absent.rs`");
    folder
        .run(&["transpile", "rules.pgn", "--interface", "api.rs", "-o", "api.rs"])
        .fails(1, "is the program's source");
    assert_eq!(folder.read("out.rs"), "old");
}

#[test]
fn what_the_program_only_reads_is_not_copied_and_a_plain_call_needs_no_stack() {
    let rules = "var kept\nfunction read(items) { arrayGet(items, 0).price }\nfunction keep(items) { kept = arrayGet(items, 0) print(kept.price) }";
    let interface = "pub struct Item { price: i32 } extern \"Program\" { fn read(items: &[Item]) -> i32; fn keep(items: &[Item]); }";
    let rust = Folder::with(&[("rules.pgn", rules), ("api.rs", interface)])
        .run(&["transpile", "rules.pgn", "--interface", "api.rs"])
        .output();
    for wanted in [
        "fn read(items: &'_ [super::Item]",
        "items: &Array<",
        "call_in_place(|| program::read_entry",
        "embed(|| program::keep_entry",
    ] {
        assert!(rust.contains(wanted), "no `{wanted}` in\n{rust}");
    }
}
