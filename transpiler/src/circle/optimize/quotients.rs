//! Divides once where a program divides two terms by one divisor.
//!
//! Circle has no brackets that group, so that is how a whole quotient is written. Each term by itself is a fraction.
//!
//! ```text
//! (N) / 10 * 1 - (N) % 10 / 10 * 1   →   (n - n % 10) / 10 * 1
//! ```

use crate::circle::ir::{Expr, Kind, Program};
use crate::circle::syntax::ast::Operator;

pub(super) fn combine(program: &mut Program) {
    program.each_expr_mut(&mut |expr| {
        let Kind::Binary(sign @ (Operator::Add | Operator::Subtract), left, right) = &expr.kind else { return };
        let after_others = || {
            let Kind::Binary(Operator::Add, others, last) = &left.kind else { return None };
            let combined = combined(last, *sign, right).filter(|_| others.ty.is_number())?;
            Some(others.clone().binary(Operator::Add, combined, left.span))
        };
        if let Some(combined) = combined(left, *sign, right).or_else(after_others) {
            *expr = combined;
        }
    });
}

/// The division keeps the place of the first.
fn combined(left: &Expr, sign: Operator, right: &Expr) -> Option<Expr> {
    let (Kind::Binary(operator, a, common), Kind::Binary(same, b, other)) = (&left.kind, &right.kind) else {
        return None;
    };
    let is_plain = |side: &Expr| side.ty.is_number() && !side.ty.numbers.is_any;
    let is_shared = operator == same && common == other && [a, b, common].into_iter().all(|side| is_plain(side));
    let inner = match operator {
        Operator::Divide if is_shared && can_wait(common, a, b) => a.clone().binary(sign, (**b).clone(), left.span),
        Operator::Multiply if is_shared && common.constant().is_some() => combined(a, sign, b)?,
        _ => return None,
    };
    Some(inner.binary(*operator, (**common).clone(), left.span))
}

/// Whether dividing by the `divisor` after `b` has been evaluated, and not before, gives the same error.
fn can_wait(divisor: &Expr, a: &Expr, b: &Expr) -> bool {
    let is_rest =
        matches!(&b.kind, Kind::Binary(Operator::Remainder, left, right) if **left == *a && **right == *divisor);
    is_rest || !b.has_effect || !divisor.has_effect && !divisor.ty.numbers.may_be_zero()
}
