use crate::support::{Folder, finish};

fn translated(program: &str, input: &[u8]) -> String {
    let folder = Folder::with(&[("main.b", program)]);
    folder.write("main.crcl", folder.run(&["from-brainfuck", "main.b"]).output());
    finish(&mut folder.command(&["run", "--deny-warnings", "main.crcl"]), input).output()
}

#[test]
fn the_tape_runs_both_ways_cells_do_not_wrap_and_input_ends_in_minus_one() {
    let reverse = "<,+[-<,+]>[.>] reverses the input";
    assert_eq!(translated(reverse, b"abc"), "cba");
    let past_a_byte = format!("{}[>+<-]>[{}.[-]]", "+".repeat(256), "-".repeat(191));
    assert_eq!(translated(&past_a_byte, b""), "A");
}

#[test]
fn ten_thousand_commands_build_and_run() {
    let letter = |index: usize| format!(">+++++[<+++++++++++++>-]<{}.[-]><", "+-+".repeat(index % 5));
    let program: String = (0..300).map(letter).collect();
    assert!(program.len() > 10_000);
    assert_eq!(translated(&program, b""), "ABCDE".repeat(60));
}

#[test]
fn an_unmatched_bracket_is_an_error_with_a_place() {
    let folder = Folder::with(&[("open.b", "+\n+[[-]"), ("close.b", "[-]]")]);
    folder.run(&["from-brainfuck", "open.b"]).fails(1, "this `[` is never closed\n --> open.b:2:2");
    folder.run(&["from-brainfuck", "close.b"]).fails(1, "this `]` closes nothing\n --> close.b:1:4");
}
