//! Turns tokens into a syntax tree.

use super::ast::Node;
use super::lex::{Kind, Token};
use crate::language::Job;
use crate::syntax;

type Parser<'a, 'job> = syntax::Parser<'a, 'job, Kind>;

/// `None` if some of it did not parse.
pub(super) fn parse(job: &mut Job, tokens: &[Token]) -> Option<Vec<Node>> {
    let mut parser = Parser::new(job, tokens);
    let program = parser.expressions(Kind::End);
    (!parser.is_damaged).then_some(program)
}

impl Parser<'_, '_> {
    fn expressions(&mut self, end: Kind) -> Vec<Node> {
        std::iter::from_fn(|| (!self.eat(end)).then(|| self.expression())).collect()
    }

    fn expression(&mut self) -> Node {
        let (is_call, word) = (self.eat(Kind::Open), self.peek().span);
        if !self.eat(Kind::Word) {
            let error = self.expected("a word").help("parentheses start with the name of what they apply");
            self.job.diagnostics.report(error);
            self.is_damaged = true;
        }
        Node { word, arguments: if is_call { self.expressions(Kind::Close) } else { Vec::new() } }
    }
}
