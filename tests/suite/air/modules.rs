use std::fs;
use std::process::Command;

use crate::support::{Folder, finish};

const MAIN: &str = "_ do _[_load set _ import .build.load, [_ load \"lib/outer.air\", _ load \"lib/absent.air\"]]";
const OUTER: &str =
    "_ do _[(_ not _ exist .answer) test _[_ (_ import .build.load) \"inner.air\"], 1 + _ import .answer]";

#[test]
fn a_compiled_module_serves_while_it_is_unchanged_or_its_sources_are_gone() {
    let folder =
        Folder::with(&[("main.air", MAIN), ("lib/outer.air", OUTER), ("lib/inner.air", ".answer export 41\r\n")]);
    let rust = folder.run(&["transpile", "main.air"]).output();
    assert!(rust.contains("exports.answer"), "{rust}");
    folder.run(&["build", "--compact", "main.air", "-o", "built"]).output();
    let built = || finish(&mut Command::new(folder.0.path().join("built")), b"").output();
    let cached = || folder.run(&["run", "--compact", "main.air"]).output();
    assert_eq!([built(), cached()], ["[.(42),_read_error,]\n"; 2]);

    folder.write("lib/inner.air", ".answer export 6");
    assert_eq!([built(), cached()], ["[.(7),_read_error,]\n"; 2]);
    fs::remove_dir_all(folder.0.path().join("lib")).unwrap();
    assert_eq!(built(), "[_read_error,_read_error,]\n");
    fs::remove_file(folder.0.path().join("main.air")).unwrap();
    assert_eq!(built(), "[.(42),_read_error,]\n");
}

#[test]
fn a_syntax_error_in_a_module_is_a_warning() {
    let ran = Folder::with(&[("main.air", MAIN), ("lib/outer.air", "[1 2]")]).run(&["run", "--compact", "main.air"]);
    assert!(ran.stderr.starts_with("warning") && ran.stderr.contains("outer.air:1"), "{}", ran.stderr);
    assert_eq!(ran.output(), "[_parse_error,_read_error,]\n");
}
