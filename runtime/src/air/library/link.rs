//! `.link`.

use crate::air::abort::{Abort, Outcome};
use crate::air::function::{self, Access};
use crate::air::machine::Machine;
use crate::air::value::{Kind, Link, Val};
use crate::stack::{Lock, Locked};

pub(in crate::air) fn new(target: Val, is_constant: bool) -> Val {
    Val::new(Link { target: Lock::new(target), is_constant })
}

pub fn make(target: &Val) -> Outcome {
    Ok(new(target.clone(), false))
}

pub fn make_constant(target: &Val) -> Outcome {
    Ok(new(target.clone(), true))
}

pub fn is_constant(link: &Val) -> Outcome<bool> {
    Ok(link.expect::<Link>()?.is_constant)
}

pub fn is_available(link: &Val) -> Outcome<bool> {
    Ok(link.expect::<Link>()?.target.take().is_some())
}

pub fn get_id(link: &Val) -> Outcome {
    link.expect::<Link>().map(|_| function::id(link))
}

#[cold]
pub(in crate::air) fn in_use() -> Abort {
    Abort::bug("the link is in use")
}

#[inline(always)]
pub(in crate::air) fn target(link: &Val, is_written: bool) -> Outcome<Locked<'_, Val>> {
    let link = link.expect::<Link>()?;
    if is_written && link.is_constant {
        return Err(Abort::bug("the link is constant, but the function can change its context"));
    }
    link.target.take().ok_or_else(in_use)
}

/// The target, as the context of `function`.
#[inline]
pub fn open<'a>(link: &'a Val, function: &Val) -> Outcome<Locked<'a, Val>> {
    target(link, function::access(function) == Access::Writes)
}

pub fn which(m: &Machine, link: &Val, call: &Val) -> Outcome {
    let [function, input] = call.expect_parts(Kind::Pair)?;
    function::apply(m, &mut *open(link, function.expect_function()?)?, function, input.clone())
}
