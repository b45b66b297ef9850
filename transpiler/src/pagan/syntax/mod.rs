//! From text to a tree, and from a function's tree back to text.

pub(super) mod ast;
pub(super) mod lex;
pub(super) mod parse;
pub(super) mod unparse;
