//! Where a debugger would stop. In a build for one, `debug.rs` takes the place of this.

use super::{Origin, eval};
use crate::air::abort::Outcome;
use crate::air::machine::Machine;
use crate::air::value::Val;

#[inline(always)]
pub fn program(m: &Machine, context: &mut Val, code: &Val) -> Outcome {
    eval(m, context, code)
}

#[inline(always)]
pub fn name_call(_: Origin) {}

#[inline(always)]
pub fn call(_: &Machine, context: &mut Val, _: &Val, run: impl FnOnce(&mut Val) -> Outcome) -> Outcome {
    run(context)
}

#[inline(always)]
pub fn statement<T>(
    _: &Machine,
    context: &mut Val,
    _: (Origin, usize),
    run: impl FnOnce(&mut Val) -> Outcome<T>,
) -> Outcome<T> {
    run(context)
}
