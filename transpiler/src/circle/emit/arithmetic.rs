//! Spells operators: on coefficients where the shapes are known, and otherwise on general values.

use std::collections::BTreeSet;

use quote::quote;

use super::Emitter;
use super::value::{Coefficient, Operand, Parts, Value};
use crate::circle::ir::{Expr, Kind};
use crate::circle::syntax::ast::Operator;
use crate::circle::types::{Range, Shape};
use crate::rust::{Fragment, number};
use crate::source::Span;

/// The shapes of the operands of an arithmetic `expr` and its own, if it works on their coefficients.
pub(super) fn direct_shapes(expr: &Expr) -> Option<[Shape; 3]> {
    let Kind::Binary(operator, left, right) = &expr.kind else { return None };
    let (a, b) = (left.ty.operand().shape()?.clone(), right.ty.operand().shape()?.clone());
    let own = expr
        .ty
        .numbers
        .shape()
        .filter(|own| !operator.gives_truth() && !own.is_point() && a.is_direct(*operator, &b))?;
    Some([a, b, own.clone()])
}

impl Emitter<'_> {
    pub(super) fn binary(&mut self, expr: &Expr, operator: Operator, left: &Expr, right: &Expr) -> Value {
        if let Operator::And | Operator::Or = operator {
            let (left, right) = (self.truth(left), self.apart(|emitter| emitter.truth(right)));
            return Value::Truth(left.logic(operator == Operator::And, &right));
        } else if let Some((dividend, divisor)) = expr.whole_quotient().filter(|_| direct_shapes(expr).is_some())
            && dividend.ty.numbers.whole_range().is_some_and(Range::is_small)
        {
            let (dividend, divisor) =
                (self.value(dividend).into_parts().term(1).narrowed(Range::ZERO).lent().receiver(), number(divisor));
            let quotient = Coefficient::Small(Fragment::atom(quote!(#dividend.div_euclid(#divisor))));
            return Value::Parts(Parts { base: None, terms: [(0, quotient)].into() });
        } else if let Some(shapes) = direct_shapes(expr) {
            let (a, b) = (self.operand(left, expr.span).into_parts(), self.operand(right, expr.span).into_parts());
            return Value::Parts(self.direct(&a, operator, &b, &shapes, expr.span));
        } else if let Operator::Multiply | Operator::Divide = operator {
            let (value, powers) = self.product(operator, left, right, expr.span);
            let arguments = [Coefficient::Constant(powers).lent(), Fragment::atom(self.at(expr.span))];
            let raised = || Operand::new(self.method(&value.big(), &quote!(raise), &arguments));
            return Value::Val(if powers == 0 { value.big() } else { raised() });
        }
        let (a, b) = (self.operand(left, expr.span), self.operand(right, expr.span));
        if operator.gives_truth() {
            return Value::Truth(self.comparison(a, operator, b));
        }
        let (a, at) = (self.general(a), self.at(expr.span));
        let columns = if let Value::Parts(parts) = &b { parts.single().filter(|term| term.0 == 2) } else { None };
        let (method, arguments) = match (operator, columns) {
            (Operator::Add, Some((_, columns))) => (quote!(step), vec![columns.lent()]),
            (Operator::Subtract, Some((_, Coefficient::Constant(it)))) => {
                (quote!(step), vec![Coefficient::Constant(-it).lent()])
            }
            (Operator::Add, _) => (quote!(plus), vec![self.multiple(b).lent(), Fragment::atom(at)]),
            (Operator::Subtract, _) => (quote!(minus), vec![self.multiple(b).lent(), Fragment::atom(at)]),
            _ => (quote!(modulo), vec![self.multiple(b).lent(), Fragment::atom(at)]),
        };
        Value::Val(Operand::new(self.method(&a, &method, &arguments)))
    }

    fn direct(&self, a: &Parts, operator: Operator, b: &Parts, [left, right, own]: &[Shape; 3], span: Span) -> Parts {
        let mut result = Parts::of(own);
        // Of two factors, one is a single term. Where both are, either will do.
        let (scaled, factor) = if operator == Operator::Multiply && b.terms.len() > 1 { (b, a) } else { (a, b) };
        let (shift, factor) = factor.single().unwrap_or((0, Coefficient::Constant(0)));
        for (power, range) in own.varying() {
            let (factor, at) = (factor.clone(), self.at(span));
            let coefficient = match operator {
                Operator::Add | Operator::Subtract => self.combine(a.term(power), operator, b.term(power), range),
                Operator::Multiply => self.combine(scaled.term(power - shift), operator, factor, range),
                Operator::Divide => self.quotient(a.term(power + shift), &factor, &at).narrowed(range),
                _ => self.remainder(a.term(power), left.range(power), &factor, right.range(power), &at).narrowed(range),
            };
            result.terms.insert(power, coefficient);
        }
        result
    }

    fn comparison(&mut self, a: Value, operator: Operator, b: Value) -> Fragment {
        let parts = |value: Value| if let Value::Truth(_) = value { Value::Parts(value.into_parts()) } else { value };
        let (a, b) = (parts(a), parts(b));
        if let (Value::Parts(a), Value::Parts(b)) = (&a, &b)
            && a.base == b.base
        {
            let differs = |&power: &i64| !matches!((a.term(power), b.term(power)), (Coefficient::Constant(a), Coefficient::Constant(b)) if a == b);
            let powers = BTreeSet::from_iter(a.terms.keys().chain(b.terms.keys()).copied().filter(differs));
            if powers.len() <= 1 {
                let power = powers.first().copied().unwrap_or(1);
                return self.compare(&a.term(power), operator, &b.term(power));
            }
        }
        let (a, b) = (self.multiple(a), self.multiple(b));
        self.compare(&a, operator, &b)
    }

    /// An `Int`, and the powers of π that it has yet to be raised by. Those often cancel.
    fn product(&mut self, operator: Operator, left: &Expr, right: &Expr, span: Span) -> (Coefficient, i64) {
        let ((a, up), (b, down), at) = (self.factor(left, span), self.factor(right, span), self.at(span));
        match (operator, &b) {
            (Operator::Divide, _) => (self.quotient(a, &b, &at), up - down - 1),
            (_, Coefficient::Constant(1)) => (a, up + down + 1),
            _ => (
                Coefficient::Big(Operand::new(self.method(&a.big(), &quote!(times), &[b.lent(), Fragment::atom(at)]))),
                up + down + 1,
            ),
        }
    }

    fn factor(&mut self, expr: &Expr, span: Span) -> (Coefficient, i64) {
        if let Kind::Binary(operator @ (Operator::Multiply | Operator::Divide), left, right) = &expr.kind
            && direct_shapes(expr).is_none()
        {
            return self.product(*operator, left, right, expr.span);
        }
        match self.operand(expr, span) {
            Value::Parts(parts) if parts.single().is_some() => {
                parts.single().map(|(power, it)| (it, power - 1)).expect("it is")
            }
            value => (self.multiple(value), 0),
        }
    }
}
