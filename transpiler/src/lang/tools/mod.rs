//! `<lang>` for the formatter and the language server.

mod index;
mod style;

use crate::language::{Depth, Tools};

pub(super) const TOOLS: Tools = Tools { style: style::style, index: index::index, mentions: Depth::Names };
