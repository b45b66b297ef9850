//! From text to a tree.

pub(super) mod ast;
pub(super) mod lex;
pub(super) mod parse;
