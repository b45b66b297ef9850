use std::process::Command;

use crate::support::{Folder, finish};

#[test]
fn cargo_runs_an_export_even_inside_another_workspace() {
    let name = "my \"day\".pgn";
    let folder = Folder::with(&[(name, "print(\"hello \", readStdInput())"), ("Cargo.toml", "[workspace]")]);
    folder.run(&["export", name, "out/project"]).output();
    assert!(folder.read("out/project/Cargo.toml").contains("name = \"my-day\""));
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["run", "--quiet", "--offline"]).current_dir(folder.0.path().join("out/project"));
    let ran = finish(cargo.env_remove("CARGO_TARGET_DIR"), b"you");
    assert_eq!((&*ran.stdout, &*ran.stderr), ("hello you", ""));

    folder.write(name, "print(\"again\")");
    folder.run(&["export", name, "out/project"]).output();
    assert!(folder.read("out/project/src/main.rs").contains("again"));
}

#[test]
fn a_folder_that_holds_other_files_is_left_alone() {
    let folder = Folder::with(&[("main.pgn", "1"), ("bad.pgn", "var"), ("mine/src/main.rs", "precious")]);
    folder.run(&["export", "main.pgn", "mine"]).fails(1, "holds other files, such as `src/main.rs`");
    assert_eq!(folder.read("mine/src/main.rs"), "precious");

    folder.run(&["export", "main.pgn", "earlier"]).output();
    folder.write("earlier/src/added.rs", "");
    folder.run(&["export", "main.pgn", "earlier"]).fails(1, "such as `src/added.rs`");
    folder.run(&["export", "main.pgn", "main.pgn"]).fails(1, "cannot write to `main.pgn`");
    folder.run(&["export", "bad.pgn", "never"]).fails(1, "bad.pgn:1");
    assert!(!folder.0.path().join("never").exists());
}
