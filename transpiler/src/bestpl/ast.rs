//! A program as it is written.

use crate::source::Span;

/// A word, applied to arguments. A bare word has none.
pub(super) struct Node {
    pub word: Span,
    pub arguments: Vec<Node>,
}
