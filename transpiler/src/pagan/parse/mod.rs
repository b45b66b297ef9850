//! Turns tokens into a syntax tree. After an error it goes on at the next line, to find more.

mod expression;
mod statement;

use super::ast::{Kind, Name, Node};
use super::lex::{self, Token};
use crate::compile::Job;
use crate::diagnostic::{Diagnostic, excerpt};
use crate::source::Span;

/// The tallest that a tree gets. Every later pass recurses that deep, and so does `rustc`.
const MAX_HEIGHT: u32 = 1_400;

/// The statements of the program. `None` if some did not parse.
pub(super) fn parse(job: &mut Job, tokens: &[Token]) -> Option<Vec<Node>> {
    let mut parser = Parser { job, tokens, next: 0, depth: 0, damaged: false };
    let statements = parser.statements();
    (!parser.damaged).then_some(statements)
}

type Parsed<T> = Result<T, Box<Diagnostic>>;

struct Parser<'a, 'job> {
    job: &'a mut Job<'job>,
    /// Their brackets match.
    tokens: &'a [Token],
    next: usize,
    depth: u32,
    damaged: bool,
}

impl Parser<'_, '_> {
    fn peek(&self) -> Token {
        self.tokens[self.next]
    }

    fn advance(&mut self) -> Token {
        self.next += 1;
        self.tokens[self.next - 1]
    }

    fn eat(&mut self, kind: lex::Kind) -> bool {
        let found = self.peek().kind == kind;
        self.next += usize::from(found);
        found
    }

    fn expect(&mut self, kind: lex::Kind, expected: &str) -> Parsed<Token> {
        if self.peek().kind == kind { Ok(self.advance()) } else { Err(self.expected(expected).into()) }
    }

    fn expected(&self, expected: &str) -> Diagnostic {
        let token = self.peek();
        let found = match token.kind {
            lex::Kind::End => "the end of the program".to_owned(),
            lex::Kind::String => "a string".to_owned(),
            lex::Kind::Var
            | lex::Kind::If
            | lex::Kind::Else
            | lex::Kind::While
            | lex::Kind::Function
            | lex::Kind::Struct => format!("the keyword `{}`", self.text(token)),
            _ => format!("`{}`", excerpt(self.text(token))),
        };
        Diagnostic::error(token.span, format!("expected {expected}, found {found}"))
    }

    fn text(&self, token: Token) -> &str {
        self.job.sources.text(token.span)
    }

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

    /// Parses something that may contain itself.
    fn nested(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<Node>) -> Parsed<Box<Node>> {
        if self.depth == MAX_HEIGHT {
            return Err(too_tall(self.peek().span));
        }
        self.depth += 1;
        let node = parse(self);
        self.depth -= 1;
        node.map(Box::new)
    }
}

fn node(kind: Kind, span: Span) -> Parsed<Node> {
    let height = kind.height_below() + 1;
    if height > MAX_HEIGHT { Err(too_tall(span)) } else { Ok(Node { kind, span, height }) }
}

fn too_tall(span: Span) -> Box<Diagnostic> {
    let error = Diagnostic::error(span, format!("this chain has more than {MAX_HEIGHT} links"));
    Box::new(error.help("split it into several statements"))
}
