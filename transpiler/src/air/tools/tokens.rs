//! Cuts any text into tokens and comments. The parser needs none, but layout and colours do.

use std::ops::Range;

use pentoxide_runtime::air::internal::{is_bare, read_quoted};
use unscanny::Scanner;

use crate::source::{File, Span};
use crate::syntax;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Word,
    /// With any word before it, as is an opening bracket.
    Quoted,
    Open,
    Close,
    Comma,
    Comment,
    End,
}

pub(super) type Token = syntax::Token<Kind>;

impl syntax::TokenKind for Kind {
    const END: Kind = Kind::End;
    const BRACKETS: &[[Kind; 2]] = &[[Kind::Open, Kind::Close]];
}

/// The tokens, and the comments.
pub(super) fn lex(file: &File) -> (Vec<Token>, Vec<Span>) {
    let (mut tokens, mut comments, end) = (Vec::new(), Vec::new(), file.text.len());
    for (kind, range) in pieces(&file.text).chain([(Kind::End, end..end)]) {
        let span = file.span(range);
        if kind == Kind::Comment { comments.push(span) } else { tokens.push(Token { kind, span, starts_line: false }) }
    }
    (tokens, comments)
}

pub(super) fn pieces(text: &str) -> impl Iterator<Item = (Kind, Range<usize>)> {
    let mut scanner = Scanner::new(text);
    std::iter::from_fn(move || {
        scanner.eat_whitespace();
        let start = scanner.cursor();
        let mut kind = piece(&mut scanner)?;
        if matches!(kind, Kind::Open | Kind::Quoted) && text[start..].starts_with('!') {
            let mut depth = usize::from(kind == Kind::Open);
            while depth > 0
                && let Some(inner) = piece(&mut scanner)
            {
                depth = depth + usize::from(inner == Kind::Open) - usize::from(inner == Kind::Close);
            }
            kind = Kind::Comment;
        }
        Some((kind, start..scanner.cursor()))
    })
}

/// A text that is broken takes the rest of its line.
fn piece(scanner: &mut Scanner) -> Option<Kind> {
    let word = scanner.eat_while(is_bare);
    if scanner.at(['"', '\'']) {
        let quote = scanner.cursor();
        if read_quoted(scanner).is_err() {
            scanner.jump(quote);
            scanner.eat_until('\n');
        }
        return Some(Kind::Quoted);
    } else if !word.is_empty() && !scanner.at(['(', '[', '{']) {
        return Some(Kind::Word);
    }
    scanner.eat().map(|c| match c {
        '(' | '[' | '{' => Kind::Open,
        ')' | ']' | '}' => Kind::Close,
        ',' => Kind::Comma,
        _ => Kind::Word,
    })
}
