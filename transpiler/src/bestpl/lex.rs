//! Turns text into parentheses and words.

use unscanny::Scanner;

use crate::language::Job;
use crate::source::MAX_NESTING;
use crate::syntax;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Open,
    Close,
    Word,
    End,
}

pub(super) type Token = syntax::Token<Kind>;

impl syntax::TokenKind for Kind {
    const END: Kind = Kind::End;
    const BRACKETS: &[[Kind; 2]] = &[[Kind::Open, Kind::Close]];
}

/// As Java's `Character.isWhitespace`.
fn is_space(c: char) -> bool {
    matches!(c, '\u{1c}'..='\u{1f}') || c.is_whitespace() && !matches!(c, '\u{85}' | '\u{a0}' | '\u{2007}' | '\u{202f}')
}

pub(super) fn spacing_matters(before: &str, token: &str) -> bool {
    !before.ends_with(['(', ')']) && !token.starts_with(['(', ')'])
}

pub(super) fn lex(job: &mut Job) -> Option<Vec<Token>> {
    let file = &job.sources[job.main];
    let (mut scanner, mut tokens) = (Scanner::new(&file.text), Vec::<Token>::new());
    while tokens.last().is_none_or(|last| last.kind != Kind::End) {
        scanner.eat_while(is_space);
        let start = scanner.cursor();
        let kind = match scanner.eat() {
            None => Kind::End,
            Some('(') => Kind::Open,
            Some(')') => Kind::Close,
            Some(_) => {
                scanner.eat_until(|c| is_space(c) || c == '(' || c == ')');
                Kind::Word
            }
        };
        tokens.push(Token { kind, span: file.span(start..scanner.cursor()), starts_line: false });
    }
    syntax::balanced(job, tokens, false, MAX_NESTING)
}
