//! `pentoxide fmt`, and the files that it rewrites.

use std::fs;

use pentoxide_tests::{pentoxide, root};

use crate::support::{Folder, finish};

#[test]
fn the_samples_are_formatted() {
    assert_eq!(finish(pentoxide().args(["fmt", "--check"]).arg(root().join("samples")), b"").output(), "");
}

#[test]
fn a_folder_stands_for_its_programs_and_a_broken_one_stops_no_other() {
    let untouched = [("a.pgn", "f( 1"), ("notes.txt", "f( 1 )"), (".hidden/c.pgn", "f( 1 )")];
    let folder = Folder::with(&untouched);
    folder.write("b.pgn", "@missing.pgn f( 1 )");
    folder.write("deep/d.AIR", "[1 ,2]");
    folder.run(&["fmt", "."]).fails(1, "a.pgn:1:2");
    assert_eq!([folder.read("b.pgn"), folder.read("deep/d.AIR")], ["@missing.pgn\nf(1)\n", "[1, 2]\n"]);
    untouched.iter().for_each(|(name, text)| assert_eq!(folder.read(name), *text));
    folder.run(&["fmt", "notes.txt"]).fails(2, "--lang");
    folder.run(&["fmt", "absent.pgn"]).fails(1, "cannot read");
}

#[test]
fn check_prints_a_diff_and_writes_nothing() {
    let folder = Folder::with(&[("a.lang", "let a=1;\n"), ("b.lang", "let a = 1;\n")]);
    let ran = folder.run(&["fmt", "--check", "a.lang", "b.lang"]);
    assert_eq!((ran.status, &*ran.stdout), (Some(1), "--- a.lang\n+++ a.lang\n@@ -1 +1 @@\n-let a=1;\n+let a = 1;\n"));
    assert_eq!(folder.read("a.lang"), "let a=1;\n");
    assert_eq!(folder.run(&["fmt", "--check", "b.lang"]).output(), "");
}

#[test]
fn standard_input_goes_to_standard_output() {
    let format =
        |arguments: &[&str], text: &str| finish(pentoxide().args(["fmt", "-"]).args(arguments), text.as_bytes());
    assert_eq!(format(&["--lang", "bestpl"], "( print  a )").output(), "(print a)\n");
    assert_eq!(format(&["--lang", "pagan", "--dialect", "original"], r#"f( "\" )"#).output(), "f(\"\\\")\n");
    format(&[], "1").fails(2, "--lang");
}

#[test]
fn a_file_keeps_its_encoding_its_line_ends_and_its_first_line() {
    let encodings: [fn(&str) -> Vec<u8>; 5] = [
        |text| text.into(),
        |text| format!("\u{feff}{text}").into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| text.chars().map(|c| c as u8).collect(),
    ];
    let (folder, mut wanted) = (Folder::with(&[]), Vec::new());
    for (encode, end) in encodings.iter().flat_map(|encode| ["\n", "\r\n", "\r"].map(|end| (encode, end))) {
        let stored = |text: &str| encode(&format!("#!/bin/pentoxide  run\n\n{text}").replace('\n', end));
        folder.write(&format!("{}.pgn", wanted.len()), stored("f( \"é \nx\" )// ü\ng( )"));
        wanted.push(stored("f(\"é \nx\") // ü\ng()\n"));
    }
    folder.run(&["fmt", "."]).output();
    for (number, bytes) in wanted.iter().enumerate() {
        assert_eq!(fs::read(folder.0.path().join(format!("{number}.pgn"))).unwrap(), *bytes, "{number}");
    }
}

#[cfg(unix)]
#[test]
fn a_file_keeps_its_permissions_and_a_link_stays_one() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::with(&[("real.pgn", "f( )")]);
    let [real, link] = ["real.pgn", "link.pgn"].map(|name| folder.0.path().join(name));
    fs::set_permissions(&real, fs::Permissions::from_mode(0o751)).and_then(|()| symlink(&real, &link)).unwrap();
    folder.run(&["fmt", "link.pgn"]).output();
    assert_eq!((&*folder.read("real.pgn"), fs::metadata(real).unwrap().permissions().mode() & 0o777), ("f()\n", 0o751));
    assert!(link.is_symlink());
}
