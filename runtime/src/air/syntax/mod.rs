//! Air's text: one parser for the compiler and for programs, and the printer.

mod number;
mod parse;
mod print;
mod quoted;

use std::ops::Range;

pub use parse::parse;
pub use print::{Style, excerpt, print};
pub use quoted::read as read_quoted;

use super::value::Val;

/// A value as it was written. Its nodes come after their children, so the last is the root. Generated files name
/// nodes by their indices, which therefore must not change.
pub struct Tree {
    pub nodes: Vec<Node>,
}

pub struct Node {
    pub value: Val,
    pub span: Range<usize>,
    /// The nodes of [`Val::children`].
    pub children: Box<[u32]>,
}

impl Tree {
    pub fn root(&self) -> &Node {
        self.nodes.last().expect("a tree has a node")
    }
}

/// Why a text is not Air.
#[derive(Debug)]
pub struct SyntaxError {
    pub span: Range<usize>,
    pub problem: Problem,
    pub help: Option<String>,
}

#[derive(Debug)]
pub enum Problem {
    /// No token starts with this character.
    Character(char),
    /// More text could mend it.
    Unfinished(String),
    /// The brackets nest deeper than the caller or the stack allows.
    TooDeep,
    Other(String),
}

type Parsed<T> = Result<T, Box<SyntaxError>>;

impl SyntaxError {
    fn new(span: Range<usize>, problem: Problem) -> Box<SyntaxError> {
        Box::new(SyntaxError { span, problem, help: None })
    }

    fn other(span: Range<usize>, message: impl Into<String>) -> Box<SyntaxError> {
        SyntaxError::new(span, Problem::Other(message.into()))
    }

    fn help(mut self: Box<Self>, help: impl Into<String>) -> Box<SyntaxError> {
        self.help = Some(help.into());
        self
    }

    pub fn message(&self) -> String {
        match &self.problem {
            Problem::Character(c) => format!("unexpected character {c:?}"),
            Problem::TooDeep => "the brackets nest too deep".to_owned(),
            Problem::Unfinished(message) | Problem::Other(message) => message.clone(),
        }
    }

    /// The message, after its line and column in `text`.
    pub fn describe(&self, text: &str) -> String {
        format!("{}: {}", describe_place(text, self.span.start), self.message())
    }
}

/// The line and the column of the byte at `offset`.
pub fn describe_place(text: &str, offset: usize) -> String {
    let before = &text[..offset];
    let (line, column) = (before.split('\n').count(), before.chars().rev().take_while(|&c| c != '\n').count() + 1);
    format!("line {line}, column {column}")
}

/// Whether `c` can be part of a key that has no quotes.
pub fn is_bare(c: char) -> bool {
    matches!(c, '!'..='~') && !",[]{}()\"'".contains(c)
}

/// What the control characters are called between `[` and `]`, by their codes.
const CONTROLS: [&str; 33] = [
    "nul", "soh", "stx", "etx", "eot", "enq", "ack", "bel", "bs", "ht", "lf", "vt", "ff", "cr", "so", "si", "dle",
    "dc1", "dc2", "dc3", "dc4", "nak", "syn", "etb", "can", "em", "sub", "esc", "fs", "gs", "rs", "us", "sp",
];

/// Which way a chain such as `a f b g c` groups.
#[derive(Clone, Copy, PartialEq)]
enum Direction {
    Left,
    Right,
}
