use crate::support::{Folder, finish};

fn translated(program: &str, input: &[u8]) -> String {
    translated_with(&[], program, input)
}

fn translated_with(options: &[&str], program: &str, input: &[u8]) -> String {
    let folder = Folder::with(&[("main.b", program)]);
    folder.write("main.crcl", folder.run(&[&["from-brainfuck", "main.b"], options].concat()).output());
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

#[test]
fn cells_wrap_at_the_chosen_width() {
    // Prints a letter for each of 2⁸ and 2¹⁶ that is not 0, and then the low byte of -191.
    let times_16 = "[>++++++++++++++++<-]>";
    let probe = format!("[>+>+<<-]>[[-]<{}.[-]>]>", "+".repeat(65));
    let program = format!("+{0}{probe}{0}{probe}>{1}.", times_16.repeat(2), "-".repeat(191));
    for (bits, expected) in [("8", "A"), ("16", "AA"), ("32", "AAA")] {
        assert_eq!(translated_with(&["--cell-bits", bits], &program, b""), expected);
    }
    assert_eq!(translated_with(&["--cell-bits=32"], "-+[.[-]]--+++[>++++++[>+++++++++++<-]>.[-]]", b""), "B");
    Folder::with(&[("main.b", "")]).run(&["from-brainfuck", "main.b", "--cell-bits=7"]).fails(2, "8, 16, 32");
}

#[test]
fn the_end_of_the_input_is_as_chosen() {
    let program = format!(",.+,{}.", "+".repeat(10));
    for (eof, expected) in [("minus-one", "a\t"), ("zero", "a\n"), ("unchanged", "al")] {
        for width in [&[][..], &["--cell-bits=16"]] {
            assert_eq!(translated_with(&[width, &["--eof", eof]].concat(), &program, b"a"), expected);
        }
    }
}

#[test]
fn loops_that_nest_hundreds_deep_build_and_run() {
    let program = format!("+{}{}.{}", "[>+".repeat(500), "+".repeat(64), "[-]]".repeat(500));
    assert_eq!(translated_with(&["--cell-bits=8"], &program, b""), "A");
}
