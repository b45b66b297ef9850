//! `.error`.

use crate::air::abort::{Abort, Outcome};
use crate::air::machine::Config;
use crate::air::value::Val;

pub fn abort() -> Outcome<()> {
    Err(Abort::plain("the program aborted"))
}

#[inline]
pub fn assert(condition: &Val, message: &Val) -> Outcome<()> {
    let (holds, message) = (condition.expect_bit()?, message.expect::<String>()?);
    if holds { Ok(()) } else { Err(Abort::bug(message)) }
}

pub fn is_aborted(config: &Val) -> Outcome<bool> {
    Ok(config.expect::<Config>()?.is_aborted)
}

pub fn recover(config: &mut Val) -> Outcome<()> {
    config.expect_mut::<Config>().map(|config| config.is_aborted = false)
}
