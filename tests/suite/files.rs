//! Files as people save them.

use pentoxide::internal::{Form, Options};

use crate::support::{Files, Folder, PRINTS_OK, diagnostics, finish, transpile};

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect()
}

fn rust(name: &str, bytes: &[u8]) -> String {
    let compiled = transpile(name, bytes, &Options::default(), &mut Files::default(), Form::Main);
    assert_eq!(compiled.report.to_string(), "");
    compiled.rust.unwrap()
}

#[test]
fn every_way_of_saving_gives_the_same_rust() {
    for (name, text) in PRINTS_OK {
        let crlf = text.replace('\n', "\r\n");
        let texts = [format!("\u{feff}{text}"), crlf.clone(), text.replace('\n', "\r"), text.trim_end().to_owned()];
        let wide = [utf16(text, u16::to_le_bytes), utf16(&crlf, u16::to_be_bytes)];
        for bytes in texts.map(String::into_bytes).into_iter().chain(wide) {
            assert_eq!(rust(name, &bytes), rust(name, text.as_bytes()), "{bytes:?}");
        }
    }
}

#[test]
fn a_first_line_for_the_shell_counts_as_an_empty_one() {
    for (name, text) in PRINTS_OK {
        let script = format!("#!/usr/bin/env -S pentoxide run\r\n{text}");
        assert_eq!(rust(name, script.as_bytes()), rust(name, format!("\n{text}").as_bytes()));
    }
}

#[test]
fn includes_are_decoded_too_and_paths_stay_text() {
    let main = "l'été \"{0}\" \\ $x/main.pgn";
    let folder = Folder::with(&[(main, "@lib.pgn\r\nprint(word)\r\n1 / 0")]);
    folder.write(&main.replace("main", "lib"), utf16("var word = \"é\r\n\"", u16::to_le_bytes));
    let ran = folder.run(&["run", main]);
    ran.fails(1, &format!("--> {main}:3:3"));
    assert_eq!(ran.stdout, "é\n");
}

#[test]
fn bytes_that_are_not_utf8_are_read_as_windows_1252_with_a_warning() {
    let folder = Folder::with(&[]);
    folder.write("main.pgn", b"print(\"caf\xe9 \x80\")");
    let ran = folder.run(&["run", "main.pgn"]);
    ran.fails(0, "read as Windows-1252");
    assert_eq!(ran.stdout, "café €");
}

#[test]
fn a_binary_file_a_curly_quote_and_a_no_break_space_are_named() {
    let said = |name: &str, source: &str| diagnostics(name, source, &mut Files::default());
    for (name, text) in PRINTS_OK {
        assert!(said(name, "\x7fELF\0\0").contains("binary file"));
        // BestPLEver takes any character as part of a word.
        if name != "ok.bpl" {
            assert!(said(name, &format!("“a” {text}")).contains("curly quote"), "{name}");
            assert!(said(name, &format!("\u{a0}{text}")).contains("no-break space"), "{name}");
        }
    }
}

#[test]
fn carets_line_up_under_tabs_and_wide_characters() {
    let said = diagnostics("main.pgn", "\tprint(\"漢字\", nope)", &mut Files::default());
    assert!(said.contains("1 |     print(\"漢字\", nope)\n  |                   ^^^^"), "{said}");
}

#[test]
fn a_huge_line_is_cut_and_a_flood_is_counted() {
    let line = format!("{0} nope {0}", "print(1) ".repeat(50_000));
    let said = diagnostics("main.pgn", &line, &mut Files::default());
    assert!(said.len() < 1000 && said.contains("main.pgn:1:450002") && said.contains(" nope "), "{said}");

    let said = diagnostics("main.pgn", &"nope\n".repeat(1000), &mut Files::default());
    assert!(said.ends_with("error: 950 more like these are not shown"), "{said}");
}

#[test]
fn input_with_crlf_or_invalid_utf8_crashes_no_program() {
    let folder = Folder::with(&[
        ("main.pgn", "print(readStdInput(), \"|\", readStdInput())"),
        ("main.air", "_ do _[_line set \"\", _line which (_ import .io.read_line) : ., line]"),
        (
            "main.crcl",
            "(S); (std_input); (std_input); (std_output_char) := (std_input_char) - 190; (std_output); (S) := 0",
        ),
        ("main.lang", "print | read | u8;\nprint | read | u8;"),
    ]);
    let run = |name: &str, input: &[u8]| finish(&mut folder.command(&["run", name]), input);
    assert_eq!(run("main.pgn", b"a\xff\r\nb").output(), "a\u{fffd}|b");
    assert!(run("main.air", b"a\xff\r\n").output().starts_with("\"a\u{fffd}"));
    assert_eq!(run("main.crcl", b"a\xff\r\n").output(), "A");
    let ran = run("main.lang", b"7\r\n\xff");
    ran.fails(1, "main.lang:2");
    assert_eq!(ran.stdout, "7\n");
}

#[cfg(unix)]
#[test]
fn a_symbolic_link_finds_includes_beside_itself_and_then_beside_its_target() {
    let folder = Folder::with(&[
        ("real/main.pgn", "@near.pgn @linked.pgn print(near, far)"),
        ("real/near.pgn", "var near = 1"),
        ("bin/near.pgn", "var near = 2"),
        ("library/linked.pgn", "@far.pgn"),
        ("library/far.pgn", "var far = 3"),
        ("real/main.lang", "import \"linked.lang\"; print | far;"),
        ("library/linked.lang", "import \"far.lang\";"),
        ("library/far.lang", "let far: u8 = 7;"),
    ]);
    for (link, target) in [("bin/main", "../real/main"), ("real/linked", "../library/linked")] {
        for extension in [".pgn", ".lang"] {
            let link = folder.0.path().join(link.to_owned() + extension);
            std::os::unix::fs::symlink(target.to_owned() + extension, link).unwrap();
        }
    }
    assert_eq!(folder.run(&["run", "bin/main.pgn"]).output(), "23");
    assert_eq!(folder.run(&["run", "bin/main.lang"]).output(), "7\n");
}
