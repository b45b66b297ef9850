//! Translates Brainfuck to Circle. The tape is the cells that lie multiples of π² from π, and `(P)` is the pointer. Since
//! a cell starts as 1, it holds its value plus 1.

use std::fmt::Write;

use super::lex::MAX_PARENTHESES;
use crate::compile::{self, Compiled, Input, Job, Options};
use crate::diagnostic::Diagnostic;
use crate::source::Disk;

/// Each loop is two parentheses, and its innermost statement has two more.
const MAX_LOOPS: usize = MAX_PARENTHESES / 2 - 1;

/// The Circle program that does what the Brainfuck one does. Cells are unbounded, and the end of the input reads as -1.
pub fn from_brainfuck(input: Input) -> Compiled<String> {
    compile::run(input, &Options::default(), &mut Disk::default(), translate)
}

fn translate(job: &mut Job) -> Option<String> {
    let file = &job.sources[job.main];
    let mut commands = file.text.char_indices().filter(|&(_, c)| "+-<>,.[]".contains(c)).peekable();
    let (mut circle, mut open) = (String::from("(S)\n"), Vec::new());
    while let Some((offset, command)) = commands.next() {
        let (span, mut count) = (file.span(offset..offset + 1), 1);
        while "+-<>".contains(command) && commands.next_if(|&(_, next)| next == command).is_some() {
            count += 1;
        }
        let line = match command {
            '+' | '-' => format!("; ( (P) ) := ( (P) ) {command} {count}"),
            '>' | '<' => format!("; (P) := (P) {} {count}*1", if command == '>' { '+' } else { '-' }),
            ',' => "; (std_input); ( (P) ) := (std_input_char) + 1".to_owned(),
            '.' => "; (std_output_char) := ( (P) ) - 1; (std_output)".to_owned(),
            '[' if open.len() < MAX_LOOPS => "; (( ( (P) ) - 1".to_owned(),
            ']' if open.pop().is_some() => "))".to_owned(),
            _ => {
                let message = if command == ']' {
                    "this `]` closes nothing".to_owned()
                } else {
                    format!("loops nest more than {MAX_LOOPS} deep")
                };
                job.diagnostics.report(Diagnostic::error(span, message));
                return None;
            }
        };
        let _ = writeln!(circle, "{:1$}{line}", "", 2 * open.len());
        open.extend((command == '[').then_some(span));
    }
    open.into_iter().for_each(|span| job.diagnostics.report(Diagnostic::error(span, "this `[` is never closed")));
    Some(circle + "; (S) := 0\n")
}
