//! What users wrote against a release, or kept from it, still works. See `tests/released`.

use std::fs;
use std::process::Command;

use pentoxide_tests::package::Package;
use pentoxide_tests::root;

use crate::support::{Ran, finish};

#[test]
fn a_crate_that_uses_the_whole_api_still_works_and_reads_its_data() {
    let languages = r#"default-features = false, features = ["air", "bestpl", "circle", "lang", "pagan""#;
    let dependencies = format!(
        r#"pentoxide-macros = {{ path = "$ROOT/macros", {languages}] }}
        pentoxide-runtime = {{ path = "$ROOT/runtime", {languages}, "serde"] }}
        serde = {{ version = "1", features = ["derive"] }}
        [build-dependencies]
        pentoxide = {{ path = "$ROOT/transpiler", {languages}, "build"] }}"#
    );
    let package = Package::with_dependencies("released-api", 2021, &dependencies);
    package.copy(&root().join("tests/released/api"));
    assert_eq!(finish(&mut Command::new(package.build(&[])), b"").output(), "");
}

/// Gives a file that has a `main` or a `run` a `start` that runs it.
fn startable(rust: &str) -> String {
    let body = match rust.contains("\nfn main()") {
        true => "main()",
        false => r#"println!("{:?}", run().map(|value| value.to_string())); std::process::ExitCode::SUCCESS"#,
    };
    format!("{rust}pub fn start() -> std::process::ExitCode {{ {body} }}\n")
}

#[test]
fn generated_rust_still_compiles_and_gives_the_same_output() {
    let (package, folder) =
        (Package::new("released-rust", 2024, &["runtime"]), root().join("tests/released/generated"));
    let files = fs::read_dir(&folder).unwrap().map(|file| file.unwrap().file_name().into_string().unwrap());
    let mut names: Vec<String> = files.filter_map(|file| Some(file.strip_suffix(".rs")?.to_owned())).collect();
    names.sort();
    let read = |name: &str, extension: &str| fs::read_to_string(folder.join(name).with_extension(extension));

    let (mut modules, mut arms) = (String::new(), String::new());
    for name in &names {
        package.write(format!("{name}.rs"), &startable(&read(name, "rs").unwrap()));
        modules += &format!("mod {name};\n");
        arms += &format!("{name:?} => {name}::start(),\n");
    }
    let main = format!("match &*std::env::args().nth(1).unwrap() {{\n{arms}_ => panic!() }}");
    package.write("main.rs", &format!("#![deny(warnings)]\n{modules}fn main() -> std::process::ExitCode {{ {main} }}"));

    let executable = package.build(&[]);
    for name in &names {
        let mut command = Command::new(&executable);
        command.arg(name).env("PENTOXIDE_SEED", "1").current_dir(&package.folder);
        let Ran { status, stdout, stderr } = finish(&mut command, read(name, "in").unwrap_or_default().as_bytes());
        let all = format!("{stdout}--- standard error\n{stderr}--- status {}\n", status.unwrap());
        assert_eq!(all, read(name, "out").unwrap(), "{name}");
    }
}
