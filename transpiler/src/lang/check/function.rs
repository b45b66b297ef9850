//! The functions that `|` applies.

use super::constant::Mode;
use super::convert::literal;
use super::{Checked, Checker, Outcome, fold};
use crate::diagnostic::{Diagnostic, did_you_mean, excerpt};
use crate::lang::ast::{self, Node, Operator};
use crate::lang::ir::{Expr, Kind, Known};
use crate::lang::ty::{Captured, Integer, Type};
use crate::source::Span;

/// With what each does.
pub(in crate::lang) const FUNCTIONS: [(&str, &str); 8] = [
    ("print", "`print | x` writes a value and a newline, and gives the value back."),
    ("write", "`write | bytes` writes raw bytes, and gives them back."),
    ("read", "`read | u12` takes the next word of the input, as a number of that type."),
    ("abs", "`abs | x` is `x` without its sign."),
    ("min", "`min | (a, b)` is the lesser of two numbers."),
    ("max", "`max | (a, b)` is the greater of two numbers."),
    ("shl", "`shl | (x, n)` shifts `x` left by `n` bits."),
    ("shr", "`shr | (x, n)` shifts `x` right by `n` bits."),
];

impl Checker<'_, '_> {
    pub(super) fn apply<'n>(&mut self, node: &'n Node, name: &str, argument: &'n Node) -> Outcome<Checked<'n>> {
        let span = node.span;
        if let Some(&index) = self.functions.get(name) {
            return self.call(index, argument, span).map(Checked::Typed);
        } else if name == "read" {
            return self.read(argument, span).map(Checked::Typed);
        }
        let (cast, checked) =
            (Type::named(name).transpose().map_err(|message| self.error(span, message))?, self.check(argument));
        Ok(Checked::Typed(match (name, cast) {
            (_, Some(ty)) => self.cast(checked?, ty, span)?,
            ("print", _) => {
                let value = self.settle(checked?)?;
                Expr { ty: value.ty.clone(), known: value.known.clone(), kind: Kind::Print(Box::new(value)), span }
            }
            ("write", _) => {
                let length = match checked.as_ref().map_err(|_| super::Reported)? {
                    Checked::Tuple(elements, _) => Some(elements.len()),
                    Checked::Typed(expr) => expr.ty.length(),
                    Checked::Constant(..) => None,
                };
                let bytes = self.convert(checked?, &Type::Array(Type::BYTE.into(), length.unwrap_or(1)))?;
                Expr { ty: bytes.ty.clone(), known: bytes.known.clone(), kind: Kind::Write(Box::new(bytes)), span }
            }
            ("abs", _) => match checked? {
                Checked::Constant(_, is_float) => return Ok(Checked::Constant(node, is_float)),
                operand => self.signed(operand, true, span)?,
            },
            ("min" | "max" | "shl" | "shr", _) => return self.of_two(node, name, checked?),
            _ => {
                let names = FUNCTIONS.map(|(name, _)| name);
                let help = did_you_mean(name, names.into_iter().chain(self.functions.keys().map(String::as_str)));
                let help =
                    help.unwrap_or_else(|| format!("the functions are the number types, `{}`", names.join("`, `")));
                return Err(self.report(
                    Diagnostic::error(span, format!("cannot find the function `{}`", excerpt(name))).help(help),
                ));
            }
        }))
    }

    fn call(&mut self, index: usize, argument: &Node, span: Span) -> Outcome<Expr> {
        let Captured::Function(parameters, result) = &self.program.captures[index].0 else {
            unreachable!("it is listed as a function")
        };
        let (input, ty) = (Captured::input(parameters), result.clone());
        let (input, argument) = (input.map_err(|message| self.error(span, message))?, self.check(argument)?);
        Ok(Expr { kind: Kind::Call(index, Box::new(self.convert(argument, &input)?)), ty, known: None, span })
    }

    fn read(&mut self, argument: &Node, span: Span) -> Outcome<Expr> {
        let ty = if let ast::Kind::Name(name) = &argument.kind { Type::named(name) } else { None };
        let ty = ty.unwrap_or_else(|| Err("`read` takes a number type, as in `read | u12`".to_owned()));
        Ok(Expr { kind: Kind::Read, ty: ty.map_err(|message| self.error(argument.span, message))?, known: None, span })
    }

    fn cast(&mut self, operand: Checked, ty: Type, span: Span) -> Outcome<Expr> {
        let operand = match (operand, &ty) {
            (Checked::Constant(node, false), &Type::Integer(integer)) => {
                literal(Known::Integer(self.compute(node, Mode::Integer(Some(integer)))?.0), Type::Exact, span)
            }
            (Checked::Constant(node, has_literal), _) => {
                self.float(node, has_literal, if ty.is_float() { &ty } else { &Type::F64 })?
            }
            (operand, _) => self.settle(operand)?,
        };
        let known = operand.known.as_ref().and_then(|known| fold::cast(known, &ty));
        let kind = match (&operand.kind, &operand.ty) {
            (Kind::Literal, _) if known.is_some() => Kind::Literal,
            (_, Type::Exact) if known.is_some() => Kind::After(Box::new(operand)),
            _ => self.expect_number(&operand.ty, false, span).map(|()| Kind::Cast(Box::new(operand)))?,
        };
        Ok(Expr { kind, ty, known, span })
    }

    fn of_two<'n>(&mut self, node: &'n Node, name: &str, argument: Checked<'n>) -> Outcome<Checked<'n>> {
        let (span, operator) =
            (node.span, [("min", Operator::Min), ("max", Operator::Max)].into_iter().find(|&(own, _)| own == name));
        let (two, whole) = match argument {
            Checked::Tuple(elements, _) => (<[Checked; 2]>::try_from(elements).ok(), None),
            Checked::Typed(pair) if pair.ty.length() == Some(2) => {
                let variable = self.declare("_", pair.ty.clone(), None);
                let half = |index: usize| {
                    let whole =
                        Box::new(Expr { kind: Kind::Variable(variable), ty: pair.ty.clone(), known: None, span });
                    let known = pair.known.as_ref().and_then(|known| known.element(index));
                    Checked::Typed(Expr {
                        kind: Kind::Element(whole, index),
                        ty: pair.ty.element(index).clone(),
                        known,
                        span,
                    })
                };
                (Some([0, 1].map(half)), Some((variable, Box::new(pair))))
            }
            _ => (None, None),
        };
        let result = match (two, operator) {
            (None, _) => return Err(self.error(span, format!("`{name}` takes two values, as in `{name} | (a, b)`"))),
            (Some([Checked::Constant(_, a), Checked::Constant(_, b)]), _) => {
                return Ok(Checked::Constant(node, a || b));
            }
            (Some([left, right]), Some((_, operator))) => self.binary(operator, left, right, span)?,
            (Some([value, count]), None) => self.shift(name == "shl", value, count, span)?,
        };
        Ok(Checked::Typed(match whole {
            Some((variable, pair)) => Expr {
                ty: result.ty.clone(),
                known: result.known.clone(),
                kind: Kind::With(variable, pair, Box::new(result)),
                span,
            },
            None => result,
        }))
    }

    fn shift(&mut self, is_left: bool, value: Checked, count: Checked, span: Span) -> Outcome<Expr> {
        let (value, mut count) = (self.require_type(value)?, self.settle(count)?);
        let known = count.integer().map(|known| self.count(known, count.span)).transpose()?;
        if let (Some(known), Kind::Literal) = (known, &count.kind) {
            count = literal(
                Known::Integer(known.into()),
                Type::Integer(Integer { is_signed: false, width: 32 }),
                count.span,
            );
        }
        self.expect_number(&value.ty, true, span).and_then(|()| self.expect_number(&count.ty, true, span))?;
        let known = value.integer().zip(known).and_then(|(known, count)| {
            let count = count.min(crate::lang::ty::MAX_WIDTH) as usize;
            fold::cast(&Known::Integer(if is_left { known << count } else { known >> count }), &value.ty)
        });
        Ok(Expr {
            ty: value.ty.clone(),
            kind: Kind::Shift { is_left, value: Box::new(value), count: Box::new(count) },
            known,
            span,
        })
    }
}
