//! Turns tokens into a syntax tree. After an error it goes on at the next element, to find more.

use pentoxide_runtime::circle::internal::Number;

use super::ast::{Kind, Node, Operator};
use super::lex::{self, Kind as Token};
use crate::diagnostic::Diagnostic;
use crate::language::Job;
use crate::source::Span;
use crate::syntax::{self, Parsed, check_height};

type Parser<'a, 'job> = syntax::Parser<'a, 'job, Token>;

/// The program, as an array. `None` if some of it did not parse.
pub(in crate::circle) fn parse(job: &mut Job, tokens: &[lex::Token]) -> Option<Node> {
    let mut parser = Parser::new(job, tokens);
    let program = parser.array(tokens[0].span, Token::End).map_err(|error| parser.job.diagnostics.report(*error));
    program.ok().filter(|_| parser.finish())
}

fn node(kind: Kind, span: Span) -> Parsed<Node> {
    let below = kind.children().map(|child| child.height).max().unwrap_or(0);
    check_height(below + 1, span).map(|height| Node { kind, span, height })
}

impl Parser<'_, '_> {
    fn array(&mut self, span: Span, end: Token) -> Parsed<Node> {
        let (mut elements, mut is_empty) = (Vec::new(), true);
        while !self.eat(end) {
            let (start, token) = (self.next, self.peek());
            if self.eat(Token::Semicolon) {
                self.job.diagnostics.report(Diagnostic::warning(token.span, "this `;` is extra, and adds no element"));
                continue;
            }
            is_empty = false;
            match self.element(end) {
                Ok(element) => elements.push(element),
                Err(error) => {
                    self.job.diagnostics.report(*error);
                    self.is_damaged = true;
                    self.skip_element(start, end);
                }
            }
            self.eat(Token::Semicolon);
        }
        if is_empty {
            let what = if end == Token::End { "a program" } else { "an array" };
            return Err(Diagnostic::error(span, format!("{what} needs at least one element")).into());
        }
        node(Kind::Array(elements), span)
    }

    fn element(&mut self, end: Token) -> Parsed<Node> {
        let element = self.assignment()?;
        if [Token::Semicolon, end].contains(&self.peek().kind) {
            Ok(element)
        } else {
            Err(self.expected("an operator or `;`").into())
        }
    }

    fn skip_element(&mut self, start: usize, end: Token) {
        let mut open = 0;
        self.next = start;
        while open > 0 || ![Token::Semicolon, end].contains(&self.peek().kind) {
            match self.advance().kind {
                Token::Open | Token::OpenArray => open += 1,
                Token::Close | Token::CloseArray => open -= 1,
                _ => {}
            }
        }
    }

    fn assignment(&mut self) -> Parsed<Node> {
        let (target, span) = (self.binary(0)?, self.peek().span);
        if !self.eat(Token::Assign) {
            return Ok(target);
        }
        if !matches!(target.kind, Kind::Index(..)) {
            let help = matches!(target.kind, Kind::Literal)
                .then(|| format!("write `({})`", self.job.sources.text(target.span)));
            return Err(Diagnostic::error(span, "only an indexing can be assigned").maybe_help(help).into());
        }
        node(Kind::Assign(Box::new(target), self.nested(Self::assignment)?), span)
    }

    fn binary(&mut self, precedence: u8) -> Parsed<Node> {
        let mut left = self.unary()?;
        while let Token::Binary(operator) = self.peek().kind
            && operator.precedence() >= precedence
        {
            let span = self.advance().span;
            left =
                node(Kind::Binary(operator, Box::new(left), Box::new(self.binary(operator.precedence() + 1)?)), span)?;
        }
        Ok(left)
    }

    fn unary(&mut self) -> Parsed<Node> {
        let span = self.peek().span;
        let mut operand = if self.is_at_operand() {
            *self.operand(Self::assignment)?
        } else if self.eat(Token::Not) {
            return node(Kind::Not(self.nested(Self::unary)?), span);
        } else {
            self.primary()?
        };
        while self.peek().kind == Token::Open {
            operand = self.indexing(Some(Box::new(operand)))?;
        }
        if self.peek().kind == Token::OpenArray {
            let error = Diagnostic::error(self.peek().span, "an array cannot follow an operand");
            return Err(error.help("to index by a cell, put spaces between the parentheses: `x( (I) )`").into());
        }
        Ok(operand)
    }

    fn indexing(&mut self, array: Option<Box<Node>>) -> Parsed<Node> {
        let (span, index) = (self.advance().span, self.nested(Self::assignment)?);
        if !self.eat(Token::Close) {
            let help = (self.peek().kind == Token::Semicolon).then_some("an array has two parentheses on each side");
            return Err(self.expected("an operator or `)`").maybe_help(help).into());
        }
        node(Kind::Index(array, index), span)
    }

    fn primary(&mut self) -> Parsed<Node> {
        let token = self.peek();
        let help = match token.kind {
            Token::Open => return self.indexing(None),
            Token::OpenArray => {
                self.advance();
                return self.nested(|parser| parser.array(token.span, Token::CloseArray)).map(|array| *array);
            }
            Token::Literal
                if self.text(token).len() > Number::MAX_WORD
                    && !self.text(token).bytes().all(|byte| byte.is_ascii_digit()) =>
            {
                return Err(Diagnostic::error(
                    token.span,
                    format!("a word has at most {} characters", Number::MAX_WORD),
                )
                .into());
            }
            Token::Literal => return node(Kind::Literal, self.advance().span),
            Token::Binary(Operator::Subtract) => Some("Circle has no unary minus; write `0 - x`"),
            Token::Binary(Operator::Divide) => Some("a comment starts with `#`"),
            Token::Binary(Operator::Equal) => Some("equality is a single `=`"),
            _ => None,
        };
        Err(self.expected("a value").maybe_help(help).into())
    }
}
