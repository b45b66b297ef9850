//! What operations give for known numbers.

use std::cmp::Ordering;

use dashu_int::IBig;
use pentoxide_runtime::lang::internal::{maximum, minimum};

use crate::lang::ast::Operator;
use crate::lang::ir::Known;
use crate::lang::ty::Type;

/// The exact result. A divisor is not zero.
pub(super) fn integers(operator: Operator, a: &IBig, b: &IBig) -> IBig {
    match operator {
        Operator::Multiply => a * b,
        Operator::Divide => a / b,
        Operator::Remainder => a % b,
        Operator::Add => a + b,
        Operator::Subtract => a - b,
        Operator::And => a & b,
        Operator::Xor => a ^ b,
        Operator::Or => a | b,
        Operator::Min => a.min(b).clone(),
        Operator::Max => a.max(b).clone(),
        _ => holds(operator, Some(a.cmp(b))).into(),
    }
}

/// Rounding an `f64` result gives what `f32` arithmetic does, since it has over twice the bits.
pub(super) fn floats(operator: Operator, a: f64, b: f64, ty: &Type) -> f64 {
    let result = match operator {
        Operator::Multiply => a * b,
        Operator::Divide => a / b,
        Operator::Add => a + b,
        Operator::Subtract => a - b,
        Operator::Min => minimum(a, b),
        _ => maximum(a, b),
    };
    narrow(result, ty)
}

fn narrow(float: f64, ty: &Type) -> f64 {
    if *ty == Type::F32 { f64::from(float as f32) } else { float }
}

fn holds(comparison: Operator, order: Option<Ordering>) -> bool {
    match comparison {
        Operator::Less => order.is_some_and(Ordering::is_lt),
        Operator::LessOrEqual => order.is_some_and(Ordering::is_le),
        Operator::Greater => order.is_some_and(Ordering::is_gt),
        Operator::GreaterOrEqual => order.is_some_and(Ordering::is_ge),
        Operator::Equal => order == Some(Ordering::Equal),
        _ => order != Some(Ordering::Equal),
    }
}

/// Of two values of type `ty`.
pub(super) fn compare(comparison: Operator, a: &Known, b: &Known, ty: &Type) -> Option<bool> {
    Some(match (a, b) {
        (Known::Integer(a), Known::Integer(b)) => holds(comparison, Some(a.cmp(b))),
        (Known::Float(a), Known::Float(b)) => holds(comparison, a.partial_cmp(b)),
        _ => {
            let is_equal =
                |index: usize| compare(Operator::Equal, &a.element(index)?, &b.element(index)?, ty.element(index));
            (0..ty.length()?).try_fold(true, |all, index| Some(all & is_equal(index)?))?
                == (comparison == Operator::Equal)
        }
    })
}

/// To the number type `ty`.
pub(super) fn cast(value: &Known, ty: &Type) -> Option<Known> {
    Some(match (value, ty) {
        (Known::Integer(value), Type::Integer(integer)) => Known::Integer(integer.wrap(value)),
        (Known::Integer(value), Type::F32) => Known::Float(value.to_f32().value().into()),
        (Known::Integer(value), _) => Known::Float(value.to_f64().value()),
        (&Known::Float(value), Type::Integer(integer)) => {
            let (low, high) = integer.range();
            Known::Integer(match format!("{:.0}", value.trunc()).parse::<IBig>() {
                Ok(whole) => whole.clamp(low, high),
                Err(_) if value.is_nan() => IBig::ZERO,
                Err(_) => [low, high][usize::from(value > 0.0)].clone(),
            })
        }
        (&Known::Float(value), _) => Known::Float(narrow(value, ty)),
        _ => return None,
    })
}
