//! Where an expression meets a type, or has to do without one.

use dashu_int::IBig;

use super::constant::Mode;
use super::{Checked, Checker, Outcome, Reported, fold};
use crate::diagnostic::{Diagnostic, excerpt};
use crate::lang::ast::Node;
use crate::lang::ir::{Expr, Kind, Known};
use crate::lang::ty::{Integer, Type};
use crate::source::Span;

pub(super) fn literal(known: Known, ty: Type, span: Span) -> Expr {
    Expr { kind: Kind::Literal, ty, known: Some(known), span }
}

impl Checked<'_> {
    pub(super) fn span(&self) -> Span {
        match self {
            Checked::Constant(Node { span, .. }, _) | Checked::Tuple(_, span) | Checked::Typed(Expr { span, .. }) => {
                *span
            }
        }
    }
}

impl Checker<'_, '_> {
    /// `exact`, in the range of `integer`.
    pub(super) fn fit(&mut self, exact: IBig, integer: Integer, span: Span) -> Known {
        Known::Integer(self.wrapped(exact, integer, span))
    }

    pub(super) fn wrapped(&mut self, exact: IBig, integer: Integer, span: Span) -> IBig {
        let wrapped = integer.wrap(&exact);
        if wrapped != exact {
            let [exact, wrapped] = [&exact, &wrapped].map(|value| excerpt(&value.to_string()));
            self.overflowed(span, format!("{exact} does not fit `{}`, and wraps to {wrapped}", Type::Integer(integer)));
        }
        wrapped
    }

    /// The constant as a float of type `ty`.
    pub(super) fn float(&mut self, node: &Node, has_literal: bool, ty: &Type) -> Outcome<Expr> {
        let rounded = self.compute(node, Mode::Float { has_literal })?.round(ty);
        Ok(literal(Known::Float(rounded), ty.clone(), node.span))
    }

    pub(super) fn convert(&mut self, checked: Checked, ty: &Type) -> Outcome<Expr> {
        let span = checked.span();
        match (checked, ty) {
            (Checked::Constant(node, false), &Type::Integer(integer)) => {
                let exact = self.compute(node, Mode::Integer(Some(integer)))?.0;
                Ok(literal(self.fit(exact, integer, span), ty.clone(), span))
            }
            (Checked::Constant(node, has_literal), Type::F32 | Type::F64) => {
                let float = self.float(node, has_literal, ty)?;
                if matches!(float.known, Some(Known::Float(value)) if value.is_infinite()) {
                    self.overflowed(span, format!("this constant is too large for `{ty}`"));
                }
                Ok(float)
            }
            (Checked::Tuple(elements, _), _) if ty.length() == Some(elements.len()) => {
                let converted =
                    elements.into_iter().enumerate().map(|(index, element)| self.convert(element, ty.element(index)));
                let converted: Vec<Outcome<Expr>> = converted.collect();
                self.tuple(converted.into_iter().collect::<Outcome<_>>()?, span)
            }
            (Checked::Typed(expr), _) if expr.ty == *ty => Ok(expr),
            // What `print` gives back of a constant.
            (Checked::Typed(expr @ Expr { ty: Type::Exact, known: Some(_), .. }), _) if ty.is_number() => {
                let known = match (expr.integer(), ty) {
                    (Some(exact), &Type::Integer(integer)) => Some(self.fit(exact.clone(), integer, span)),
                    _ => expr.known.as_ref().and_then(|known| fold::cast(known, ty)),
                };
                Ok(Expr { kind: Kind::After(Box::new(expr)), ty: ty.clone(), known, span })
            }
            (checked, _) => Err(self.mismatch(&checked, ty)),
        }
    }

    fn mismatch(&mut self, checked: &Checked, ty: &Type) -> Reported {
        let (found, is_number) = match checked {
            Checked::Constant(_, is_float) => {
                (if *is_float { "a float constant" } else { "a constant" }.to_owned(), true)
            }
            Checked::Tuple(elements, _) => (format!("a tuple of {}", elements.len()), false),
            Checked::Typed(expr) => (expr.ty.described(), expr.ty.is_number()),
        };
        let help = (is_number && ty.is_number()).then(|| format!("cast it: `{ty} | …`"));
        self.report(
            Diagnostic::error(checked.span(), format!("expected {}, found {found}", ty.described())).maybe_help(help),
        )
    }

    pub(super) fn tuple(&mut self, elements: Vec<Expr>, span: Span) -> Outcome<Expr> {
        let ty = Type::tuple(elements.iter().map(|element| element.ty.clone()).collect())
            .map_err(|message| self.error(span, message))?;
        let known = Some(Known::Tuple(elements.iter().map(|element| element.known.clone()).collect()));
        Ok(Expr { kind: Kind::Tuple(elements), ty, known, span })
    }

    /// With no type to meet, a constant stays exact, or is an `f64`.
    pub(super) fn settle(&mut self, checked: Checked) -> Outcome<Expr> {
        match checked {
            Checked::Constant(_, true) => self.convert(checked, &Type::F64),
            Checked::Constant(node, false) => {
                Ok(literal(Known::Integer(self.compute(node, Mode::Integer(None))?.0), Type::Exact, node.span))
            }
            Checked::Tuple(elements, span) => {
                let elements = elements.into_iter().map(|element| self.settle(element)).collect::<Outcome<_>>()?;
                self.tuple(elements, span)
            }
            Checked::Typed(expr) => Ok(expr),
        }
    }

    /// It has to have a type of its own.
    pub(super) fn require_type(&mut self, checked: Checked) -> Outcome<Expr> {
        match checked {
            Checked::Tuple(elements, span) => {
                let elements =
                    elements.into_iter().map(|element| self.require_type(element)).collect::<Outcome<_>>()?;
                self.tuple(elements, span)
            }
            Checked::Typed(expr) if !expr.ty.has_exact() => Ok(expr),
            _ => Err(self.needs_type(checked.span())),
        }
    }

    /// Two operands, with one type.
    pub(super) fn unify(&mut self, left: Checked, right: Checked, span: Span) -> Outcome<(Expr, Expr)> {
        match (left, right) {
            (Checked::Typed(left), right) if !left.ty.has_exact() => {
                self.convert(right, &left.ty).map(|right| (left, right))
            }
            (left, Checked::Typed(right)) if !right.ty.has_exact() => {
                self.convert(left, &right.ty).map(|left| (left, right))
            }
            (Checked::Tuple(left, left_span), Checked::Tuple(right, right_span)) if left.len() == right.len() => {
                let pairs: Vec<(Expr, Expr)> =
                    left.into_iter().zip(right).map(|(a, b)| self.unify(a, b, span)).collect::<Outcome<_>>()?;
                let (left, right) = pairs.into_iter().unzip();
                Ok((self.tuple(left, left_span)?, self.tuple(right, right_span)?))
            }
            (left @ Checked::Constant(_, a), right @ Checked::Constant(_, b)) if a || b => {
                Ok((self.convert(left, &Type::F64)?, self.convert(right, &Type::F64)?))
            }
            (left @ Checked::Constant(..), right @ Checked::Constant(..)) => {
                Ok((self.settle(left)?, self.settle(right)?))
            }
            (Checked::Tuple(..), _) | (_, Checked::Tuple(..)) => {
                Err(self.error(span, "these operands do not have the same shape"))
            }
            _ => Err(self.needs_type(span)),
        }
    }
}
