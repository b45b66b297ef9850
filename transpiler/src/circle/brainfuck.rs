//! Translates Brainfuck to Circle. The tape is the cells that lie multiples of π² from π, and `(P)` is the pointer. Since
//! a cell starts as 1, it holds its value plus 1.

use std::fmt::Write;

use super::syntax::lex::MAX_PARENTHESES;
use crate::diagnostic::Diagnostic;
use crate::language::{Compiled, Input, Job, Options};
use crate::source::Disk;

/// Each loop is two parentheses, and its innermost statement has two more.
const MAX_LOOPS: usize = MAX_PARENTHESES / 2 - 1;
const CELL: &str = "( (P) )";

/// A dialect of Brainfuck.
#[derive(Clone, Copy, Debug, Default)]
pub struct Brainfuck {
    /// The width at which cells wrap, up to 32. Without one, they are unbounded.
    pub cell_bits: Option<u8>,
    pub end_of_input: EndOfInput,
}

/// What `,` does to its cell at the end of the input.
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum EndOfInput {
    /// Stores -1, which is the largest value of a cell that wraps
    #[default]
    MinusOne,
    /// Stores 0
    Zero,
    /// Leaves the cell as it is
    Unchanged,
}

impl Brainfuck {
    /// The Circle program that does what the Brainfuck one does.
    pub fn translate(self, input: Input) -> Compiled<String> {
        Job::run(input, &Options::default(), &mut Disk::default(), |job| self.program(job))
    }

    fn modulus(self) -> Option<u64> {
        self.cell_bits.map(|bits| 1 << bits)
    }

    fn program(self, job: &mut Job) -> Option<String> {
        let file = &job.sources[job.main];
        let mut commands = file.text.char_indices().filter(|&(_, c)| "+-<>,.[]".contains(c)).peekable();
        let (mut circle, mut open) = (String::from("(S)\n"), Vec::new());
        while let Some((offset, command)) = commands.next() {
            let (span, mut count) = (file.span(offset..offset + 1), 1);
            while "+-<>".contains(command) && commands.next_if(|&(_, next)| next == command).is_some() {
                count += 1;
            }
            let line = match command {
                '+' | '-' => self.add(command, count),
                '>' | '<' => format!("; (P) := (P) {} {count}*1", if command == '>' { '+' } else { '-' }),
                ',' => self.read(),
                '.' => self.write(),
                '[' if open.len() < MAX_LOOPS => format!("; (( {CELL} - 1"),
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

    /// Circle has no brackets that group, so the remainder takes a statement of its own. That adds 1 by itself.
    fn add(self, sign: char, count: u64) -> String {
        let change = |count: u64| format!("; {CELL} := {CELL} {sign} {count}");
        let Some(modulus) = self.modulus() else { return change(count) };
        let rest = if sign == '+' { count - 1 } else { count + 1 };
        format!("{}; {CELL} := {CELL} % {modulus} + 1", if rest == 0 { String::new() } else { change(rest) })
    }

    /// The library gives -1 at the end of the input.
    fn read(self) -> String {
        let store = match (self.end_of_input, self.modulus()) {
            (EndOfInput::MinusOne, None) => format!("{CELL} := (std_input_char) + 1"),
            (EndOfInput::MinusOne, Some(modulus)) => format!("{CELL} := (std_input_char) % {modulus} + 1"),
            (EndOfInput::Zero, _) => format!("(End) := (std_input_char) < 0; {CELL} := (std_input_char) + 1 + (End)"),
            (EndOfInput::Unchanged, _) => {
                format!("(( (std_input_char) + 1; {CELL} := (std_input_char) + 1; (std_input_char) := 0 - 1 ))")
            }
        };
        format!("; (std_input); {store}")
    }

    /// Of a cell that wraps, it writes the low byte.
    fn write(self) -> String {
        let is_wide = self.cell_bits.is_some_and(|bits| bits > 8);
        let cut = if is_wide { "; (std_output_char) := (std_output_char) % 256" } else { "" };
        format!("; (std_output_char) := {CELL} - 1{cut}; (std_output)")
    }
}
