//! Operators, tuples and indexing.

use dashu_int::IBig;
use dashu_int::ops::Abs;

use super::convert::literal;
use super::{Checked, Checker, Outcome, fold};
use crate::diagnostic::{Diagnostic, excerpt};
use crate::lang::ast::{self, Node, Operator, Overflow};
use crate::lang::ir::{Expr, Kind, Known};
use crate::lang::ty::Type;
use crate::source::Span;

impl Checker<'_, '_> {
    pub(super) fn check<'n>(&mut self, node: &'n Node) -> Outcome<Checked<'n>> {
        let span = node.span;
        Ok(Checked::Typed(match &node.kind {
            ast::Kind::Number(number) => return Ok(Checked::Constant(node, number.is_float)),
            ast::Kind::String(bytes) => {
                let ty = Type::array(Type::BYTE, bytes.len()).map_err(|message| self.error(span, message))?;
                literal(Known::Bytes(bytes[..].into()), ty, span)
            }
            &ast::Kind::Truth(truth) => literal(Known::Integer(truth.into()), Type::BIT, span),
            ast::Kind::Name(name) => {
                let (variable, known) = self.look_up(name, span)?;
                Expr { kind: Kind::Variable(variable), ty: self.program.variables[variable].ty.clone(), known, span }
            }
            ast::Kind::Tuple(elements) => {
                let elements: Vec<Outcome<Checked>> = elements.iter().map(|element| self.check(element)).collect();
                return Ok(Checked::Tuple(elements.into_iter().collect::<Outcome<_>>()?, span));
            }
            ast::Kind::Index(tuple, index) => self.index(tuple, index, span)?,
            ast::Kind::Negate(operand) | ast::Kind::Not(operand) => match self.check(operand)? {
                Checked::Constant(_, is_float) => return Ok(Checked::Constant(node, is_float)),
                operand if matches!(node.kind, ast::Kind::Not(_)) => self.flip(operand, span)?,
                operand => self.signed(operand, false, span)?,
            },
            &ast::Kind::Binary(operator, ref left, ref right) => match (self.check(left), self.check(right)) {
                (Ok(Checked::Constant(_, a)), Ok(Checked::Constant(_, b))) if !operator.is_comparison() => {
                    return Ok(Checked::Constant(node, a || b));
                }
                (left, right) => self.binary(operator, left?, right?, span)?,
            },
            ast::Kind::Apply(name, argument) => return self.apply(node, name, argument),
        }))
    }

    /// A number, or an integer if `is_for_integers`.
    pub(super) fn expect_number(&mut self, ty: &Type, is_for_integers: bool, span: Span) -> Outcome<()> {
        if matches!(ty, Type::Integer(_)) || ty.is_float() && !is_for_integers {
            return Ok(());
        }
        Err(self.error(
            span,
            format!(
                "this is for {}, but it is given {}",
                if is_for_integers { "integers" } else { "numbers" },
                ty.described()
            ),
        ))
    }

    /// What to do about an overflow at run time. That of a known result has been dealt with.
    fn at_run_time(&self, known: Option<&Known>) -> Overflow {
        if known.is_some() { Overflow::Allow } else { self.overflow }
    }

    fn flip(&mut self, operand: Checked, span: Span) -> Outcome<Expr> {
        let operand = self.require_type(operand)?;
        self.expect_number(&operand.ty, true, span)?;
        let known = operand.integer().and_then(|value| fold::cast(&Known::Integer(!value), &operand.ty));
        Ok(Expr { ty: operand.ty.clone(), kind: Kind::Not(Box::new(operand)), known, span })
    }

    /// `abs` if `is_abs`, and otherwise `-`.
    pub(super) fn signed(&mut self, operand: Checked, is_abs: bool, span: Span) -> Outcome<Expr> {
        let operand = self.require_type(operand)?;
        self.expect_number(&operand.ty, false, span)?;
        let known = match (&operand.known, &operand.ty) {
            (Some(Known::Integer(value)), &Type::Integer(integer)) => {
                Some(self.fit(if is_abs { value.abs() } else { -value }, integer, span))
            }
            (&Some(Known::Float(value)), _) => Some(Known::Float(if is_abs { value.abs() } else { -value })),
            _ => None,
        };
        let (ty, operand, overflow) = (operand.ty.clone(), Box::new(operand), self.at_run_time(known.as_ref()));
        Ok(Expr {
            kind: if is_abs { Kind::Abs(operand, overflow) } else { Kind::Negate(operand, overflow) },
            ty,
            known,
            span,
        })
    }

    pub(super) fn binary(&mut self, operator: Operator, left: Checked, right: Checked, span: Span) -> Outcome<Expr> {
        let (left, right) = self.unify(left, right, span)?;
        let (ty, both) = (left.ty.clone(), left.known.as_ref().zip(right.known.as_ref()));
        if !matches!(operator, Operator::Equal | Operator::NotEqual) && ty != Type::Exact {
            self.expect_number(&ty, operator.is_for_integers(), span)?;
        }
        if matches!(operator, Operator::Divide | Operator::Remainder) && right.integer().is_some_and(IBig::is_zero) {
            return Err(self.error(span, "division by zero"));
        }
        let known = match (both, &ty) {
            (Some((a, b)), _) if operator.is_comparison() => {
                fold::compare(operator, a, b, &ty).map(|holds| Known::Integer(holds.into()))
            }
            (Some((Known::Integer(a), Known::Integer(b))), &Type::Integer(integer)) => {
                Some(self.fit(fold::integers(operator, a, b), integer, span))
            }
            (Some((&Known::Float(a), &Known::Float(b))), _) => {
                let result = fold::floats(operator, a, b, &ty);
                if result.is_infinite() && a.is_finite() && b.is_finite() {
                    self.overflowed(span, format!("this operation overflows `{ty}`"));
                }
                Some(Known::Float(result))
            }
            _ => None,
        };
        let kind = match ty {
            Type::Exact => Kind::Literal,
            _ => Kind::Binary(operator, Box::new(left), Box::new(right), self.at_run_time(known.as_ref())),
        };
        Ok(Expr { kind, ty: if operator.is_comparison() { Type::BIT } else { ty }, known, span })
    }

    fn index(&mut self, tuple: &Node, index: &Node, span: Span) -> Outcome<Expr> {
        let (tuple, index) = (
            self.check(tuple).and_then(|tuple| self.settle(tuple)),
            self.check(index).and_then(|index| self.settle(index)),
        );
        let (tuple, index) = (tuple?, index?);
        let length = tuple.ty.length().ok_or_else(|| {
            self.error(span, format!("only a tuple can be indexed, but this is {}", tuple.ty.described()))
        })?;
        let is_constant = index.ty == Type::Exact && matches!(index.kind, Kind::Literal);
        if !is_constant {
            self.expect_number(&index.ty, true, index.span)?;
        }
        let outside =
            |value: &IBig| format!("the index {} is out of range for {length} elements", excerpt(&value.to_string()));
        let position = index.integer().map(|value| {
            usize::try_from(value).ok().filter(|&position| position < length).ok_or_else(|| outside(value))
        });
        let position = position.transpose().map_err(|message| self.error(index.span, message))?;
        if !is_constant && matches!(tuple.ty, Type::Tuple(_)) {
            let error = Diagnostic::error(index.span, "this index has to be a constant");
            return Err(self.report(error.help(format!("the elements of {} are not all alike", tuple.ty.described()))));
        }
        let (ty, known) = (
            tuple.ty.element(position.unwrap_or(0)).clone(),
            position.and_then(|position| tuple.known.as_ref()?.element(position)),
        );
        let kind = match position {
            Some(position) if is_constant => Kind::Element(Box::new(tuple), position),
            _ => Kind::Index(Box::new(tuple), Box::new(index)),
        };
        Ok(Expr { kind, ty, known, span })
    }
}
