//! Parses expressions.

use super::{Parsed, Parser, node};
use crate::diagnostic::Diagnostic;
use crate::language::Dialect;
use crate::pagan::resolve::FOR_HINT;
use crate::pagan::syntax::ast::{Binary, Kind, Literal, Node, Unary};
use crate::pagan::syntax::lex::Kind as Token;

impl Parser<'_, '_> {
    pub(super) fn expression(&mut self) -> Parsed<Node> {
        self.operators(0)
    }

    /// How tightly an operator holds its left operand and its right one.
    fn binding(&self, token: Token) -> Option<(u8, u8)> {
        let level = match token {
            Token::Assign => return Some((0, 0)),
            Token::Logic(logic) => logic.precedence(),
            Token::Binary(binary) => binary.precedence(),
            _ => return None,
        };
        Some(if self.job.options.dialect == Dialect::Original { (0, 0) } else { (level, level + 1) })
    }

    /// An expression whose operators bind at least as tightly as `least`.
    fn operators(&mut self, least: u8) -> Parsed<Node> {
        let mut left = self.unary()?;
        while let Some((_, tightness)) = self.binding(self.peek().kind).filter(|&(level, _)| level >= least) {
            let operator = self.advance();
            if operator.kind == Token::Assign && !matches!(left.kind, Kind::Name(_) | Kind::Field(..)) {
                let error = Diagnostic::error(operator.span, "only a name or a field can be assigned");
                return Err(error.help("to compare, write `==`").into());
            }
            let (first, second) = (Box::new(left), self.nested(|parser| parser.operators(tightness))?);
            let kind = match operator.kind {
                Token::Binary(binary) => Kind::Binary(binary, first, second),
                Token::Logic(logic) => Kind::Logic(logic, first, second),
                _ => Kind::Assign(first, second),
            };
            left = node(kind, operator.span)?;
        }
        Ok(left)
    }

    fn unary(&mut self) -> Parsed<Node> {
        if self.is_at_operand() {
            let span = self.peek().span;
            return node(Kind::Group(self.operand(Self::expression)?), span);
        }
        let operator = match self.peek().kind {
            Token::Binary(Binary::Add) => Unary::Plus,
            Token::Binary(Binary::Subtract) => Unary::Minus,
            Token::Not => Unary::Not,
            Token::Name => return self.chain(),
            _ => return self.primary(i32::MAX.unsigned_abs()),
        };
        let span = self.advance().span;
        let operand = match (operator, self.peek().kind) {
            (Unary::Minus, Token::Integer) if !self.is_at_operand() => Box::new(self.primary(i32::MIN.unsigned_abs())?),
            _ => self.nested(Self::unary)?,
        };
        node(Kind::Unary(operator, operand), span)
    }

    /// A name, and the calls and fields that follow it.
    fn chain(&mut self) -> Parsed<Node> {
        let (name, span) = self.name("a name")?;
        let is_for = &*name == "for";
        let mut chain = node(Kind::Name(name), span)?;
        loop {
            let token = self.peek();
            chain = if self.eat(Token::Dot) {
                let (field, span) = self.name("the name of a field")?;
                node(Kind::Field(Box::new(chain), field), span)?
            } else if self.eat(Token::OpenParen) {
                if token.starts_line {
                    self.job.diagnostics.report(
                        Diagnostic::warning(token.span, "this `(` starts a line, but it calls what comes before")
                            .help("move it up if it is a call; otherwise put its statement in braces"),
                    );
                }
                let arguments = self.list(|parser| parser.nested(Self::expression).map(|argument| *argument));
                let arguments = arguments.map_err(|error| if is_for { error.help(FOR_HINT).into() } else { error })?;
                let span = if matches!(chain.kind, Kind::Call(..)) { token.span } else { chain.span };
                node(Kind::Call(Box::new(chain), arguments), span)?
            } else {
                return Ok(chain);
            };
        }
    }

    /// An operand that is not a chain. If it is an integer, it is at most `largest`.
    fn primary(&mut self, largest: u32) -> Parsed<Node> {
        let token = self.peek();
        let kind = if self.eat(Token::Integer) {
            let value = self.text(token).parse().ok().filter(|&value| value <= largest);
            if value.is_none() {
                let error = Diagnostic::error(token.span, "this integer is too large");
                self.job.diagnostics.report(error.help("integers run from -2147483648 to 2147483647"));
            }
            Kind::Integer(value.unwrap_or(0))
        } else if self.eat(Token::String) {
            let text = self.text(token);
            let text = &text[1..text.len() - 1];
            Kind::String(if self.job.options.dialect == Dialect::Original {
                text.into()
            } else {
                unescape(text).into()
            })
        } else if self.eat(Token::OpenParen) {
            let inner = self.nested(Self::expression)?;
            self.expect(Token::CloseParen, "`)`")?;
            Kind::Group(inner)
        } else if self.eat(Token::Function) {
            Kind::Function(self.literal(true)?)
        } else if self.eat(Token::Struct) {
            Kind::Struct(self.literal(false)?)
        } else {
            let statement = matches!(token.kind, Token::Var | Token::If | Token::While | Token::OpenBrace);
            let help = statement.then_some("this starts a statement, which cannot be an operand or an argument");
            return Err(self.expected("an expression").maybe_help(help).into());
        };
        if self.peek().kind == Token::Dot {
            let error = Diagnostic::error(self.peek().span, "a chain of fields and calls starts at a name");
            let is_integer = token.kind == Token::Integer;
            let help = if is_integer { "Pagan has only integers" } else { "put the value in a variable first" };
            return Err(error.help(help).into());
        }
        node(kind, token.span)
    }

    /// What follows `function` or `struct`.
    fn literal(&mut self, has_parameters: bool) -> Parsed<Box<Literal>> {
        let name = (self.peek().kind == Token::Name).then(|| self.name("a name")).transpose()?.map(|(name, _)| name);
        let mut parameters = Vec::new();
        if has_parameters {
            self.expect(Token::OpenParen, if name.is_some() { "`(`" } else { "a name or `(`" })?;
            parameters = self.list(|parser| Ok(parser.name("the name of a parameter")?.0))?;
        }
        Ok(Box::new(Literal { name, parameters, body: self.block()?, glue: None }))
    }
}

fn unescape(text: &str) -> String {
    let (mut chars, mut unescaped) = (text.chars(), String::with_capacity(text.len()));
    while let Some(c) = chars.next() {
        match (c == '\\').then(|| chars.next()).flatten() {
            None => unescaped.push(c),
            Some('n') => unescaped.push('\n'),
            Some('t') => unescaped.push('\t'),
            Some('r') => unescaped.push('\r'),
            Some('0') => unescaped.push('\0'),
            Some(itself @ ('\\' | '"')) => unescaped.push(itself),
            Some(other) => unescaped.extend([c, other]),
        }
    }
    unescaped
}
