//! Turns tokens into a syntax tree. After an error it goes on at the next line, to find more.

mod expression;
mod statement;

use super::ast::{Kind, Name, Node};
use super::lex::{self, Token};
use crate::language::{Job, Reading};
use crate::source::Span;
use crate::syntax::{self, Parsed, check_height};

type Parser<'a, 'job> = syntax::Parser<'a, 'job, lex::Kind>;

/// The statements of the program. `None` if some did not parse.
pub(in crate::pagan) fn parse(job: &mut Job, tokens: &[Token]) -> Option<Vec<Node>> {
    let mut parser = Parser::new(job, tokens);
    let statements = parser.statements();
    (parser.finish() || job.reading == Reading::Lenient).then_some(statements)
}

impl Parser<'_, '_> {
    fn name(&mut self, expected: &str) -> Parsed<(Name, Span)> {
        let token = self.expect(lex::Kind::Name, expected)?;
        Ok((self.text(token).into(), token.span))
    }

    /// Items with commas between them, after a `(` and through the `)`.
    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(lex::Kind::CloseParen) {
            if !items.is_empty() {
                self.expect(lex::Kind::Comma, "`,` or `)`")?;
            }
            items.push(item(self)?);
        }
        Ok(items)
    }
}

fn node(kind: Kind, span: Span) -> Parsed<Node> {
    check_height(kind.height_below() + 1, span).map(|height| Node { kind, span, height, first_token: 0 })
}
