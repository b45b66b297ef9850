//! Compiles many generated modules as one crate, and runs them all.

use std::fs;

use crate::package::Package;

/// What a program did.
#[derive(Debug, PartialEq, Eq)]
pub struct Outcome {
    pub output: String,
    /// Its value as text, or the line of its error.
    pub result: Result<String, u32>,
}

/// A module with a `pub fn run()`, and the input to run it on.
pub struct Member {
    pub rust: String,
    pub input: String,
}

const MAIN: &str = r#"
#![deny(warnings)]
#![forbid(unsafe_code)]

fn report<T: std::fmt::Display>(index: usize, input: &'static str, run: fn() -> Result<T, pentoxide_runtime::Error>) {
    let (result, output) = pentoxide_runtime::with_io(input.as_bytes(), Vec::new(), run);
    std::fs::write(format!("{index}.out"), output).unwrap();
    let result = match result {
        Ok(value) => format!("={value}"),
        Err(error) => error.place().map_or(0, |place| place.line).to_string(),
    };
    std::fs::write(format!("{index}.result"), result).unwrap();
}
"#;

/// Warnings and `unsafe` in the modules are errors. The crate stays in the scratch folder `name`, to be looked at.
pub fn run(name: &str, edition: u32, members: &[Member]) -> Vec<Outcome> {
    let package = Package::new(name, edition, &["runtime"]);
    let folder = &package.folder;
    let (mut modules, mut calls) = (String::new(), String::new());
    for (index, Member { rust, input }) in members.iter().enumerate() {
        package.write(format!("program_{index}.rs"), rust);
        modules += &format!("mod program_{index};\n");
        calls += &format!("report({index}, {input:?}, program_{index}::run);\n");
    }
    package.write("main.rs", &format!("{MAIN}{modules}fn main() {{\n{calls}}}\n"));

    let ran = package.cargo("run").output().expect("cargo runs");
    assert!(ran.status.success(), "{} in {}:\n{}", ran.status, folder.display(), String::from_utf8_lossy(&ran.stderr));

    let read =
        |index: usize, kind: &str| fs::read_to_string(folder.join(format!("{index}.{kind}"))).expect("it was written");
    let outcome = |index: usize| {
        let result = read(index, "result");
        let result = result.strip_prefix('=').map(str::to_owned).ok_or_else(|| result.parse().expect("it is a line"));
        Outcome { output: read(index, "out"), result }
    };
    (0..members.len()).map(outcome).collect()
}
