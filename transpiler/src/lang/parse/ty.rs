//! Types, in a program and in a macro's captures.

use super::Parser;
use crate::diagnostic::Diagnostic;
use crate::lang::lex::{self, Kind};
use crate::lang::ty::{Captured, Type};
use crate::language::{Input, Job, Options};
use crate::source::{Disk, Embedded};
use crate::syntax::Parsed;

pub(in crate::lang) fn capture(text: Option<&str>) -> Result<Captured, String> {
    let text = text.ok_or("this capture needs a type, as in `|word: u32|`")?.to_owned();
    let input = Input::Embedded(Embedded { text, ..Embedded::default() });
    let parsed = Job::run(input, &Options::default(), &mut Disk::default(), |job| {
        let (tokens, _) = lex::lex(job, job.main)?;
        let mut parser = Parser::new(job, &tokens);
        let captured = parser.captured().and_then(|captured| parser.expect(Kind::End, "`,` or `|`").map(|_| captured));
        captured.map_err(|error| parser.job.diagnostics.report(*error)).ok()
    });
    parsed.rust.ok_or_else(|| parsed.report.diagnostics().iter().map(|error| error.message.clone()).collect())
}

impl Parser<'_, '_> {
    fn captured(&mut self) -> Parsed<Captured> {
        if self.text(self.peek()) != "fn" {
            return self.ty().map(Captured::Value);
        }
        self.advance();
        self.expect(Kind::OpenParen, "`(`")?;
        let parameters = self.types(Vec::new(), Kind::CloseParen)?;
        let result = if self.eat(Kind::Arrow) { self.ty()? } else { Type::Array(Type::BYTE.into(), 0) };
        Ok(Captured::Function(parameters, result))
    }

    /// The rest of a list that starts with `types`, through its `end`.
    fn types(&mut self, mut types: Vec<Type>, end: Kind) -> Parsed<Vec<Type>> {
        while !self.eat(end) {
            if !types.is_empty() && self.expect(Kind::Comma, "`,` or a closing bracket").map(|_| self.eat(end))? {
                break;
            }
            types.push(self.ty()?);
        }
        Ok(types)
    }

    pub(super) fn ty(&mut self) -> Parsed<Type> {
        let token = self.peek();
        let ty = if self.eat(Kind::OpenBracket) {
            let first = (self.peek().kind != Kind::CloseBracket).then(|| self.ty()).transpose()?;
            match first {
                Some(element) if self.eat(Kind::Semicolon) => Type::array(element, self.length()?),
                _ => Type::tuple(self.types(first.into_iter().collect(), Kind::CloseBracket)?),
            }
        } else {
            let unknown =
                || self.expected("a type").help("types look like `u12`, `i64`, `f32`, `[u8, i4]` and `[u8; 16]`");
            Type::named(self.text(token)).ok_or_else(unknown).inspect(|_| self.next += 1)?
        };
        ty.map_err(|message| Diagnostic::error(token.span, message).into())
    }

    fn length(&mut self) -> Parsed<usize> {
        let token = self.expect(Kind::Number, "a length")?;
        let literal = self.number(token)?;
        self.expect(Kind::CloseBracket, "`]`")?;
        if literal.is_float {
            return Err(Diagnostic::error(token.span, "a length is an integer").into());
        }
        let scale = 10_usize.saturating_pow(literal.exponent.min(64) as u32);
        Ok(usize::from_str_radix(&literal.digits, literal.radix).unwrap_or(usize::MAX).saturating_mul(scale))
    }
}
