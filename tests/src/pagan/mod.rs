//! Random Pagan programs, and a plain interpreter that says what they should do. It shares no code with the compiler.

mod generate;
mod idioms;
mod interpret;
mod parse;
mod tree;

pub use generate::{Case, INPUT, case};

/// Whether `source`, which has no escapes and no minus sign before an operand, ends in an error.
pub fn fails(source: String) -> bool {
    interpret::run(&parse::statements(parse::tokens(source.leak())), "").is_some_and(|outcome| outcome.result.is_err())
}
