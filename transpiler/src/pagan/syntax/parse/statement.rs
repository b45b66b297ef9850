//! Parses statements.

use super::{Parsed, Parser, node};
use crate::pagan::syntax::ast::{Kind, Node};
use crate::pagan::syntax::lex::Kind as Token;

impl Parser<'_, '_> {
    /// Up to a `}` or the end.
    pub(super) fn statements(&mut self) -> Vec<Node> {
        let mut statements = Vec::new();
        while !matches!(self.peek().kind, Token::CloseBrace | Token::End) {
            let start = self.next;
            match self.statement() {
                Ok(statement) => statements.push(Node { first_token: start as u32, ..statement }),
                Err(error) => {
                    self.job.diagnostics.report(*error);
                    self.is_damaged = true;
                    self.skip_statement(start);
                }
            }
        }
        statements
    }

    /// Moves past the error, to the first line that starts outside the brackets of the statement at `start`.
    fn skip_statement(&mut self, start: usize) {
        let mut open = 0;
        for (index, token) in self.tokens.iter().enumerate().skip(start) {
            let continues = matches!(token.kind, Token::Else | Token::Binary(_) | Token::Logic(_) | Token::Dot);
            let starts_statement = index > self.next && token.starts_line && !continues;
            match token.kind {
                Token::CloseBrace | Token::End if open == 0 => return self.next = index,
                _ if open == 0 && starts_statement => return self.next = index,
                Token::OpenParen | Token::OpenBrace => open += 1,
                Token::CloseParen | Token::CloseBrace => open -= 1,
                _ => {}
            }
        }
    }

    pub(super) fn block(&mut self) -> Parsed<Vec<Node>> {
        self.expect(Token::OpenBrace, "`{`")?;
        let statements = self.statements();
        self.advance();
        Ok(statements)
    }

    fn statement(&mut self) -> Parsed<Node> {
        let span = self.peek().span;
        if self.eat(Token::Var) {
            let (name, span) = self.name("a name")?;
            let value = self.eat(Token::Assign).then(|| self.nested(Self::expression)).transpose()?;
            node(Kind::Var(name, value), span)
        } else if self.eat(Token::If) {
            let (condition, then) = (self.condition()?, self.nested(Self::statement)?);
            let otherwise = self.eat(Token::Else).then(|| self.nested(Self::statement)).transpose()?;
            node(Kind::If(condition, then, otherwise), span)
        } else if self.eat(Token::While) {
            node(Kind::While(self.condition()?, self.nested(Self::statement)?), span)
        } else if self.peek().kind == Token::OpenBrace {
            node(Kind::Block(self.block()?), span)
        } else {
            self.expression()
        }
    }

    fn condition(&mut self) -> Parsed<Box<Node>> {
        self.expect(Token::OpenParen, "`(` and a condition")?;
        let condition = self.nested(Self::statement)?;
        self.expect(Token::CloseParen, "`)`")?;
        Ok(condition)
    }
}
