//! Gets a tree out of half-typed text. It blanks what is wrong and closes what is open, so everything else keeps its place.
//!
//! ```text
//! _ do _[_a set 1, _b set (a +        _ do _[_a set 1,            ]
//! ```

use std::ops::Range;

use pentoxide_runtime::air::internal::{SyntaxError, Tree};

use super::tokens::{Kind, pieces};
use crate::air::parse;
use crate::source::MAX_NESTING;

/// Each takes a parse of the whole file.
const MAX_REPAIRS: usize = 8;

pub(super) fn repaired(text: &str, error: Box<SyntaxError>) -> Result<Tree, Box<SyntaxError>> {
    let mut mended = closed(text);
    for _ in 0..=MAX_REPAIRS {
        match parse::read(&mended) {
            Ok(mut tree) => {
                for span in tree.nodes.iter_mut().map(|node| &mut node.span) {
                    *span = span.start.min(text.len())..span.end.min(text.len());
                }
                return Ok(tree);
            }
            Err(fault) => {
                let Some(item) = item_around(&mended, fault.span.start) else { break };
                blank(&mut mended, item);
            }
        }
    }
    Err(error)
}

fn blank(text: &mut String, range: Range<usize>) {
    text.replace_range(range.clone(), &" ".repeat(range.len()));
}

/// `text`, without the brackets that have no partner. Those that are open at its end are closed there.
fn closed(text: &str) -> String {
    let (mut mended, mut open) = (text.to_owned(), Vec::<(Range<usize>, &str)>::new());
    for (kind, range) in pieces(text) {
        let bracket = &text[range.clone()];
        if kind == Kind::Open {
            open.push((
                range,
                if bracket.ends_with('(') {
                    ")"
                } else if bracket.ends_with('[') {
                    "]"
                } else {
                    "}"
                },
            ));
        } else if kind == Kind::Close {
            match open.iter().rev().take(MAX_NESTING).position(|&(_, closer)| closer == bracket) {
                Some(count) => open.drain(open.len() - count - 1..).skip(1).for_each(|own| blank(&mut mended, own.0)),
                None => blank(&mut mended, range),
            }
        }
    }
    mended.push('\n');
    mended.extend(open.iter().rev().map(|&(_, closer)| closer));
    mended
}

/// The innermost item of a list or a map that has `offset`, with its comma.
fn item_around(text: &str, offset: usize) -> Option<Range<usize>> {
    // For each open bracket, where its current item starts, unless it is a parenthesis.
    let (mut starts, mut depth) = (Vec::<Option<usize>>::new(), None);
    for (kind, range) in pieces(text) {
        if range.end > offset && depth.is_none() {
            depth = Some(starts.iter().rposition(Option::is_some)? + 1);
        }
        match kind {
            Kind::Comma | Kind::Close if depth == Some(starts.len()) => {
                return Some(starts.pop()??..if kind == Kind::Comma { range.end } else { range.start });
            }
            Kind::Open => starts.push((!text[..range.end].ends_with('(')).then_some(range.end)),
            Kind::Close => _ = starts.pop(),
            Kind::Comma => starts.last_mut().into_iter().flatten().for_each(|start| *start = range.end),
            _ => {}
        }
    }
    None
}
