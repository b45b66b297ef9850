//! `.context`.

use crate::air::abort::Outcome;
pub use crate::air::context::{lookup, lookup_mut};
use crate::air::machine::Machine;
use crate::air::value::{Kind, Val};
use crate::air::{context, function, pattern};

#[inline(always)]
pub fn get(context: &Val, key: &Val) -> Outcome {
    lookup(context, key).cloned()
}

#[inline(always)]
pub fn set(context: &mut Val, key: &Val, value: &Val) -> Outcome<()> {
    context::bind(context, key, value.clone())
}

pub fn represent(context: &mut Val, pattern: &Val, value: &Val) -> Outcome<()> {
    if pattern::bind_if_matches(context, pattern, value)? { Ok(()) } else { pattern::mismatch(value) }
}

pub fn get_self(context: &Val) -> Outcome {
    Ok(context.clone())
}

pub fn which(m: &Machine, context: &mut Val, key: &Val, call: &Val) -> Outcome {
    let [function, input] = call.expect_parts(Kind::Pair)?;
    if crate::stack::is_exhausted() {
        return Err(crate::air::abort::Abort::too_deep());
    }
    function::apply(m, lookup_mut(context, key)?, function.expect_function()?, input.clone())
}
