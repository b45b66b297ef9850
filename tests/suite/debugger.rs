//! `pentoxide debug`, by a script and on a terminal.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::process::Command;

use pentoxide::internal::Language;
use pentoxide_tests::{pentoxide, root};
use rustix::pty::{self, OpenptFlags};

use crate::support::{Folder, finish};

/// The files, the commands, and all that the program and the debugger say.
fn session(files: &[(&str, &str)], commands: &str) -> String {
    let folder = Folder::with(files);
    folder.write("input", "4");
    let ran = finish(
        &mut folder.command(&["debug", files[0].0, "--input", "input"]),
        commands.replace("; ", "\n").as_bytes(),
    );
    let listing = String::from_iter(files.iter().map(|(name, text)| format!("=== {name}\n{text}\n")));
    format!(
        "{listing}=== commands\n{commands}\n=== debugger\n{}=== output\n{}=== {:?}",
        ran.stderr, ran.stdout, ran.status
    )
}

#[test]
fn pagan_is_stepped_through() {
    let main = "@share.pgn\nvar bill = struct { var tip = 2  var parts = Array(2) }\nvar n = 0 + readStdInput()\n\
        while (1) {\n  // Each pays.\n  arraySet(bill.parts, 1, share(12, n))\n  println(n = n - 2)\n}";
    let share = "function share(total, people) {\n  var each = total / people\n  each\n}";
    let commands = "help; s; next; ; b 5; stpe; break 99; b x.pgn:1; step 2; c; watch n; w m; i; bt; n; v; out; p bill.parts[1]; \
        p bill.top; p bill.parts[n]; p n + 1; d 6; d 6; b share.pgn:2; c; continue; delete share.pgn:2; c; c; e people; backtrace; c";
    insta::assert_snapshot!(session(&[("main.pgn", main), ("share.pgn", share)], commands));
}

#[test]
fn air_is_stepped_through() {
    let main = "_ do _[\n    .(_share) represent _ (_ import .build.load) \"share.air\",\n    _total set 0,\n    \
        [2, 1, 0] iterate _n : _[\n\n        _total set total + _ share n\n    ]\n]";
    let share = "_ function {\n    code : _((. : people) : _ do _[\n        _each set 12 / people,\n        each\n    ]),\n    \
        prelude : {do : do, set : set, / : /}\n}";
    let commands = "n; b 5; w total; c; c; s; bt; n; v; p each * 2; p totl; p [1 2]; o; d 6; b share.air:3; c; c; d share.air:3; c; p people; bt; q";
    insta::assert_snapshot!(session(&[("main.air", main), ("share.air", share)], commands));
}

#[test]
fn circle_is_stepped_through() {
    let main = "(S)\n; (Half) := (( (Go)\n    ; (R) := 12 / (N) * 1\n    ; (Go) := 0 ))\n; (V) := ((1; 2; (N))); (V)(Key) := 7\n\
        ; (std_input); (N) := (std_input_char) - 50\n; (Go) := 1\n; (Half)\n; (N) := 0; (Go) := 1; (Half)\n; (S) := 0";
    let commands = "i; n; w N; c; b 8; c; s; s; bt; o; g; e (V)(2) * 3 / 1; e (V); e ((4;5))(1) >= 5 && !(Go); e 1 / 0; e ((; d 8; c; c; bt; e (N); c";
    insta::assert_snapshot!(session(&[("main.crcl", main)], commands));
}

#[test]
fn lang_is_stepped_through() {
    let main = "let n = read | u8;\nimport \"pair.lang\";\n// The rest.\nprint | pair[1];\nn = n - 4;\nprint | 8 / n;";
    let commands = "w n; w m; w pair; d pair; s; b 3; n; p pair; c; v; p pair[1][0]; p pair[n]; bt; d 4; o; p n; c";
    insta::assert_snapshot!(session(&[("main.lang", main), ("pair.lang", "let pair = n, (n + 1, n + 2);")], commands));
}

#[test]
fn bestpl_is_stepped_through() {
    let main = "(print a\n  (print b\n    (print c)))\n(print d (print e))\n\n(print f)\n(print g)";
    insta::assert_snapshot!(session(&[("main.bpl", main)], "s; s; bt; o; n; b 7; b 5; d 6; v; p x; w x; c; c"));
}

#[test]
fn stepping_through_a_sample_gives_its_output() {
    for language in Language::ALL.iter().filter(|language| language.name != "bestpl") {
        let files =
            fs::read_dir(root().join("samples").join(language.name)).unwrap().map(|entry| entry.unwrap().path());
        let samples = files.filter(|path| {
            path.extension().unwrap_or_default() == language.extension && path.with_extension("out").exists()
        });
        let sample = samples.min_by_key(|path| fs::metadata(path).unwrap().len()).unwrap();
        let input = Some(sample.with_extension("in")).filter(|input| input.exists()).unwrap_or("/dev/null".into());
        let commands = "step\n".repeat(200) + "continue\n";
        let ran = finish(pentoxide().arg("debug").arg(&sample).arg("--input").arg(input), commands.as_bytes());
        assert_eq!(ran.output(), fs::read_to_string(sample.with_extension("out")).unwrap());
    }
}

#[test]
fn on_a_terminal_lines_are_edited_the_program_shares_it_and_ctrl_c_stops_it() {
    let folder = Folder::with(&[("main.pgn", "var word = readStdInput()\nprintln(\"spinning\")\nwhile (1) {}")]);
    let master = pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
    pty::unlockpt(&master).unwrap();
    let terminal =
        || File::options().read(true).write(true).open(pty::ptsname(&master, []).unwrap().to_str().unwrap()).unwrap();
    let debug = folder.command(&["debug", "main.pgn"]);
    let mut command = Command::new("setsid");
    command
        .args(["--ctty", "--wait"])
        .arg(debug.get_program())
        .args(debug.get_args())
        .current_dir(folder.0.path())
        .env("TERM", "xterm");
    command.envs(debug.get_envs().filter_map(|(name, value)| Some((name, value?))));
    let mut child = command.stdin(terminal()).stdout(terminal()).stderr(terminal()).spawn().unwrap();
    drop(command);
    let mut master = File::from(master);
    // Ctrl-A moves to the start of the line. The terminal is the program's again once its paste mode is off.
    let script = [
        ("(debug) ", "ontinue\x01c\r"),
        ("\x1b[?2004l", "tea\r"),
        ("spinning", "\x03"),
        ("(debug) ", "p word\r"),
        ("\"tea\"", ""),
        ("(debug) ", "\x04"),
    ];
    for (awaited, typed) in script {
        let mut shown = Vec::new();
        while !shown.ends_with(awaited.as_bytes()) {
            let mut byte = [0];
            master.read_exact(&mut byte).unwrap_or_else(|_| panic!("no {awaited:?} in {}", shown.escape_ascii()));
            shown.push(byte[0]);
        }
        master.write_all(typed.as_bytes()).unwrap();
    }
    assert!(child.wait().unwrap().success());
}
