use std::process::{Command, Stdio};

use crate::support::{Folder, finish, run};

const HELLO: &str = "println(\"hello \", readStdInput())";

#[test]
fn run_passes_the_standard_streams_on() {
    let folder = Folder::with(&[("Hello.PGN", HELLO)]);
    let ran = finish(&mut folder.command(&["run", "Hello.PGN"]), b"you\r\n");
    assert_eq!((ran.status, &*ran.stdout, &*ran.stderr), (Some(0), "hello you\n", ""));
}

#[test]
fn a_run_time_error_comes_after_the_output_and_names_its_place() {
    let ran = run("main.pgn", "println(1)\nprintln(1 / (0 + readStdInput()))");
    assert_eq!((ran.status, &*ran.stdout), (Some(1), "1\n"));
    assert!(ran.stderr.starts_with("error: division by zero\n --> main.pgn:2:11\n"), "{}", ran.stderr);
}

#[test]
fn a_dash_reads_the_program_from_standard_input() {
    let folder = Folder::with(&[]);
    assert_eq!(finish(&mut folder.command(&["run", "--lang", "pagan", "-"]), b"print(6 * 7)").output(), "42");
    folder.run(&["run", "-"]).fails(2, "needs `--lang`");
}

#[test]
fn build_writes_an_executable_that_needs_nothing_beside_it() {
    let folder = Folder::with(&[("hello.pgn", HELLO)]);
    assert_eq!(folder.run(&["build", "hello.pgn"]).output(), "");
    assert_eq!(finish(Command::new(folder.0.path().join("hello")).env_clear(), b"there").output(), "hello there\n");
}

#[test]
fn transpile_writes_a_main_or_a_module() {
    let folder = Folder::with(&[("hello.pgn", HELLO)]);
    assert!(folder.run(&["transpile", "hello.pgn"]).output().contains("fn main()"));
    folder.run(&["transpile", "hello.pgn", "--module", "-o", "hello.rs"]).output();
    assert!(folder.read("hello.rs").contains("pub fn run()"));
}

#[test]
fn a_failed_command_leaves_the_output_as_it_was() {
    let folder = Folder::with(&[("bad.pgn", "var"), ("out", "precious")]);
    for action in ["transpile", "build"] {
        folder.run(&[action, "bad.pgn", "-o", "out"]).fails(1, "bad.pgn:1");
        assert_eq!(folder.read("out"), "precious");
    }
}

#[test]
fn the_output_never_replaces_the_source_or_an_include() {
    let folder = Folder::with(&[("main.pgn", "@lib.pgn"), ("lib.pgn", "1")]);
    for source in ["main.pgn", "./lib.pgn"] {
        folder.run(&["transpile", "main.pgn", "-o", source]).fails(1, "is the program's source");
    }
    assert_eq!(folder.read("main.pgn") + &folder.read("lib.pgn"), "@lib.pgn1");
}

#[test]
fn check_goes_through_every_file() {
    let folder = Folder::with(&[("a.pgn", "x"), ("b.pgn", "1"), ("c.pgn", "y")]);
    let ran = folder.run(&["check", "a.pgn", "b.pgn", "c.pgn"]);
    ran.fails(1, "a.pgn:1:1");
    ran.fails(1, "c.pgn:1:1");
    assert_eq!(folder.run(&["check", "b.pgn"]).output(), "");
}

#[test]
fn wrong_usage_has_status_two() {
    let folder = Folder::with(&[("notes.txt", "")]);
    folder.run(&["run"]).fails(2, "Usage");
    folder.run(&["run", "notes.txt"]).fails(2, "`.pgn` (pagan)");
    folder.run(&["run", "absent.pgn"]).fails(1, "cannot read `absent.pgn`");
}

#[test]
fn warnings_print_on_every_run_and_can_be_denied() {
    let folder = Folder::with(&[("main.pgn", "print\n(1)")]);
    for _ in 0..2 {
        folder.run(&["run", "main.pgn"]).fails(0, "warning");
    }
    folder.run(&["run", "--deny-warnings", "main.pgn"]).fails(1, "error");
}

#[test]
fn without_a_toolchain_it_says_how_to_get_one() {
    let folder = Folder::with(&[("main.pgn", "1")]);
    finish(folder.command(&["run", "main.pgn"]).env("PATH", ""), b"").fails(1, "https://rustup.rs");
    finish(folder.command(&["check", "main.pgn"]).env("PATH", ""), b"").output();
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let folder = Folder::with(&[("main.pgn", "while (1) println(1)")]);
    let mut child = folder.command(&["run", "main.pgn"]).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &*output.stderr), (Some(0), &b""[..]));
}

#[test]
fn help_has_examples_and_shells_get_completions() {
    let folder = Folder::with(&[]);
    assert!(folder.run(&["--help"]).output().contains("Examples:\n  pentoxide run maze.pgn"));
    assert_eq!(folder.run(&["--version"]).output(), format!("pentoxide {}\n", env!("CARGO_PKG_VERSION")));
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(folder.run(&["completions", shell]).output().contains("deny-warnings"));
    }
}

#[test]
fn check_speaks_json_to_editors() {
    let folder = Folder::with(&[("a.pgn", "var total = 1\n\"é\" + totl"), ("b.air", "1")]);
    let ran = folder.run(&["check", "--message-format", "json", "a.pgn", "b.air", "absent.lang"]);
    assert_eq!((ran.status, &*ran.stderr), (Some(1), ""));
    let lines: Vec<serde_json::Value> = ran.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let [slip, absent] = &lines[..] else { panic!("{lines:?}") };
    let fields =
        |line: &serde_json::Value| ["severity", "file", "start", "end", "help"].map(|name| line[name].to_string());
    assert_eq!(
        fields(slip).join(" "),
        r#""error" "a.pgn" {"column":7,"line":2} {"column":11,"line":2} "did you mean `total`?""#
    );
    assert_eq!(fields(absent).join(" "), r#""error" "absent.lang" null null null"#);
    assert!(slip["rendered"].as_str().unwrap().contains(slip["message"].as_str().unwrap()));
}
