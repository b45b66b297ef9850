//! Pagan for the formatter and the language server.

mod index;
mod manual;
mod members;
mod style;
mod tokens;
mod types;

use crate::language::{Depth, Tools};

pub(super) const TOOLS: Tools = Tools { style: style::style, index: index::index, mentions: Depth::Types };
