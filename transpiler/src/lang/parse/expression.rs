//! Expressions.

use pentoxide_runtime::lang::internal::Literal;

use super::Parser;
use crate::diagnostic::Diagnostic;
use crate::lang::ast::{Kind, Node, Operator};
use crate::lang::lex::{self, Kind as Token};
use crate::source::Span;
use crate::syntax::{Parsed, check_height};

fn node(kind: Kind, span: Span) -> Parsed<Node> {
    let below = match &kind {
        Kind::Number(_) | Kind::String(_) | Kind::Truth(_) | Kind::Name(_) => 0,
        Kind::Tuple(elements) => elements.iter().map(|element| element.height).max().unwrap_or(0),
        Kind::Negate(only) | Kind::Not(only) | Kind::Apply(_, only) => only.height,
        Kind::Index(a, b) | Kind::Binary(_, a, b) => a.height.max(b.height),
    };
    check_height(below + 1, span).map(|height| Node { kind, span, height })
}

impl Parser<'_, '_> {
    /// An expression, or several with commas, which `end` follows.
    pub(super) fn tuple(&mut self, end: Token) -> Parsed<Node> {
        let (start, first) = (self.peek().span, self.application()?);
        if self.peek().kind != Token::Comma {
            return Ok(first);
        }
        let mut elements = vec![first];
        while self.eat(Token::Comma) && self.peek().kind != end {
            elements.push(self.application()?);
        }
        node(Kind::Tuple(elements), start.to(self.tokens[self.next - 1].span))
    }

    fn application(&mut self) -> Parsed<Node> {
        if self.peek().kind == Token::Name && self.tokens[self.next + 1].kind == Token::Bar && !self.is_at_operand() {
            let (name, _) = (self.name()?, self.advance());
            return node(Kind::Apply(name.text, self.nested(Self::application)?), name.span);
        }
        let operand = self.binary(0)?;
        if self.peek().kind == Token::Bar {
            let error = Diagnostic::error(self.peek().span, "the left of `|` has to name a function");
            return Err(error
                .help("a call inside an expression needs parentheses, and the bitwise operator is `or`")
                .into());
        }
        Ok(operand)
    }

    fn binary(&mut self, precedence: u8) -> Parsed<Node> {
        let (mut left, mut has_compared) = (self.unary()?, false);
        while let Token::Binary(operator) = self.peek().kind
            && operator.precedence() >= precedence
        {
            let span = self.advance().span;
            if std::mem::replace(&mut has_compared, operator.is_comparison()) {
                return Err(Diagnostic::error(span, "comparisons do not chain")
                    .help("put parentheses around one")
                    .into());
            }
            left =
                node(Kind::Binary(operator, Box::new(left), Box::new(self.binary(operator.precedence() + 1)?)), span)?;
        }
        Ok(left)
    }

    fn unary(&mut self) -> Parsed<Node> {
        let span = self.peek().span;
        let mut operand = if self.is_at_operand() {
            *self.operand(Self::application)?
        } else if self.eat(Token::Binary(Operator::Subtract)) {
            return node(Kind::Negate(self.nested(Self::unary)?), span);
        } else if self.eat(Token::Tilde) {
            return node(Kind::Not(self.nested(Self::unary)?), span);
        } else {
            self.primary()?
        };
        while self.peek().kind == Token::OpenBracket {
            let (span, index) = (self.advance().span, self.nested(Self::application)?);
            self.expect(Token::CloseBracket, "`]`")?;
            operand = node(Kind::Index(Box::new(operand), index), span)?;
        }
        if self.peek().kind == Token::OpenParen && matches!(operand.kind, Kind::Name(_)) {
            return Err(self.expected("an operator or `;`").help("a call is written `f | x`").into());
        }
        Ok(operand)
    }

    fn primary(&mut self) -> Parsed<Node> {
        let token = self.peek();
        let kind = match token.kind {
            Token::Name => return self.name().and_then(|name| node(Kind::Name(name.text), name.span)),
            Token::Number => Kind::Number(self.number(token)?),
            Token::String => Kind::String(self.string(token)?.into_bytes()),
            Token::Truth(truth) => Kind::Truth(truth),
            Token::OpenParen => {
                self.advance();
                let inner = match self.peek().kind {
                    Token::CloseParen => node(Kind::Tuple(Vec::new()), token.span)?,
                    _ => *self.nested(|parser| parser.tuple(Token::CloseParen))?,
                };
                return self.expect(Token::CloseParen, "an operator or `)`").map(|_| inner);
            }
            _ => return Err(self.expected("a value").into()),
        };
        node(kind, self.advance().span)
    }

    pub(super) fn number(&self, token: lex::Token) -> Parsed<Literal> {
        let help = "numbers look like `1_000`, `0xff`, `0o17`, `0b101`, `1e9` and `2.5`";
        Literal::scan(self.text(token))
            .ok_or_else(|| Diagnostic::error(token.span, "this is not a valid number").help(help).into())
    }

    pub(super) fn string(&self, token: lex::Token) -> Parsed<String> {
        let text = self.text(token);
        let (mut chars, mut content) = (text[1..text.len() - 1].chars(), String::new());
        while let Some(c) = chars.next() {
            content.push(match (c == '\\').then(|| chars.next()).flatten() {
                None => c,
                Some('n') => '\n',
                Some('t') => '\t',
                Some('r') => '\r',
                Some('0') => '\0',
                Some(plain @ ('\\' | '"')) => plain,
                Some(other) => {
                    let error = Diagnostic::error(token.span, format!("unknown escape `\\{other}`"));
                    return Err(error.help("the escapes are `\\n`, `\\t`, `\\r`, `\\0`, `\\\\` and `\\\"`").into());
                }
            });
        }
        Ok(content)
    }
}
