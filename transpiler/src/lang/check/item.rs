//! What a function cannot do, since it has no input or output: use the streams, or warn of an overflow.
//!
//! An operation needs no hint if the ranges of its operands show that it fits, as in `(u9 | a) + (u9 | b)` of two bytes.

use std::collections::HashMap;

use dashu_int::IBig;

use crate::diagnostic::Diagnostic;
use crate::lang::ast::{Operator, Overflow};
use crate::lang::ir::{Expr, Kind, Program, VarId};
use crate::lang::ty::Type;
use crate::language::Job;

/// The lowest value and the highest.
type Range = (IBig, IBig);

pub(super) fn check(job: &mut Job, program: &Program) {
    let mut checker = Checker { job, variables: HashMap::new() };
    for statement in &program.statements {
        if let (Some(range), &[only]) =
            (statement.value.as_ref().and_then(|value| checker.range(value)), &statement.targets[..])
        {
            checker.variables.insert(only, range);
        }
    }
}

struct Checker<'a, 'job> {
    job: &'a mut Job<'job>,
    variables: HashMap<VarId, Range>,
}

impl Checker<'_, '_> {
    /// `None` unless it is an integer.
    fn range(&mut self, expr: &Expr) -> Option<Range> {
        let operands = Vec::from_iter(expr.parts().into_iter().map(|part| self.range(part)));
        let whole = if let Type::Integer(integer) = expr.ty { Some(integer.range()) } else { None };
        let exact =
            operands.into_iter().collect::<Option<Vec<Range>>>().and_then(|operands| self.unwrapped(expr, &operands));
        let fitting =
            exact.filter(|(low, high)| whole.as_ref().is_some_and(|(least, most)| least <= low && high <= most));
        let can_overflow = match expr.kind {
            Kind::Negate(_, overflow) | Kind::Abs(_, overflow) => overflow == Overflow::Warn && whole.is_some(),
            Kind::Binary(Operator::Add | Operator::Subtract | Operator::Multiply | Operator::Divide, .., overflow) => {
                overflow == Overflow::Warn
            }
            Kind::Print(_) | Kind::Write(_) | Kind::Read => {
                let error = Diagnostic::error(expr.span, "a function has no input or output");
                self.job.diagnostics.report(error.help("take a parameter, or return the value"));
                false
            }
            _ => false,
        };
        if can_overflow && fitting.is_none() {
            let error = Diagnostic::error(
                expr.span,
                format!("this may overflow `{}`, and a function cannot warn of that", expr.ty),
            );
            self.job
                .diagnostics
                .report(error.help("after the statement, `//! allow(overflow)` wraps and `//! deny(overflow)` panics"));
        }
        expr.integer().map(|known| (known.clone(), known.clone())).or(fitting).or(whole)
    }

    /// The range that the result would have if its type were wide enough.
    fn unwrapped(&self, expr: &Expr, operands: &[Range]) -> Option<Range> {
        let spanning = |ends: &[IBig]| Some((ends.iter().min()?.clone(), ends.iter().max()?.clone()));
        let is_natural = operands.iter().all(|(low, _)| *low >= IBig::ZERO);
        match (&expr.kind, operands) {
            (Kind::Variable(variable), _) => self.variables.get(variable).cloned(),
            (Kind::Cast(_), [range]) => Some(range.clone()),
            (Kind::Negate(..), [(low, high)]) => Some((-high, -low)),
            (Kind::Abs(..), [(low, high)]) => Some((IBig::ZERO, high.clone().max(-low))),
            (Kind::Shift { is_left, count, .. }, [(low, high), _]) => {
                let count = usize::from(u16::try_from(count.integer()?).ok()?);
                Some(if *is_left { (low << count, high << count) } else { (low >> count, high >> count) })
            }
            (Kind::Binary(operator, ..), [(a, b), (c, d)]) => match operator {
                Operator::Add => Some((a + c, b + d)),
                Operator::Subtract => Some((a - d, b - c)),
                Operator::Multiply => spanning(&[a * c, a * d, b * c, b * d]),
                Operator::Divide if *c >= IBig::ZERO => spanning(&[a.clone(), b.clone(), IBig::ZERO]),
                Operator::Divide => spanning(&[a.clone(), b.clone(), -a, -b]),
                Operator::And | Operator::Remainder if is_natural => Some((IBig::ZERO, b.min(d).clone())),
                Operator::Min => Some((a.min(c).clone(), b.min(d).clone())),
                Operator::Max => Some((a.max(c).clone(), b.max(d).clone())),
                _ => None,
            },
            _ => None,
        }
    }
}
