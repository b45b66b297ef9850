//! Air for the formatter and the language server.

mod index;
mod manual;
mod repair;
mod style;
mod tokens;
mod types;
mod uses;

use crate::language::{Depth, Tools};

pub(super) const TOOLS: Tools = Tools { style: style::style, index: index::index, mentions: Depth::Names };
