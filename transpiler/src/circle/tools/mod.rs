//! Circle for the formatter and the language server.

mod index;
mod style;

use crate::language::{Depth, Tools};
use crate::source::Span;

pub(super) const TOOLS: Tools = Tools { style: style::style, index: index::index, mentions: Depth::Names };

/// The lexer gives only the text of a comment.
fn with_marker(comment: Span) -> Span {
    Span { start: comment.start - 1, ..comment }
}
