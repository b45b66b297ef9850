//! `.bit`. Both operands are always evaluated, and checked.

use crate::air::abort::Outcome;
use crate::air::value::Val;

#[inline(always)]
pub fn not(bit: &Val) -> Outcome<bool> {
    Ok(!bit.expect_bit()?)
}

#[inline(always)]
pub fn and(a: &Val, b: &Val) -> Outcome<bool> {
    Ok(a.expect_bit()? & b.expect_bit()?)
}

#[inline(always)]
pub fn or(a: &Val, b: &Val) -> Outcome<bool> {
    Ok(a.expect_bit()? | b.expect_bit()?)
}

#[inline(always)]
pub fn xor(a: &Val, b: &Val) -> Outcome<bool> {
    Ok(a.expect_bit()? ^ b.expect_bit()?)
}

#[inline(always)]
pub fn imply(a: &Val, b: &Val) -> Outcome<bool> {
    Ok(!a.expect_bit()? | b.expect_bit()?)
}
