//! Random Pagan programs, and a plain interpreter that says what they should do. It shares no code with the compiler.

mod generate;
mod idioms;
mod interpret;
mod parse;
mod tree;

pub use generate::{Case, INPUT, case};
