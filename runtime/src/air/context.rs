//! Any value as a context: what its keys lead to.

use super::abort::{Abort, Outcome};
use super::syntax::excerpt;
use super::value::{Hint, Kind, Map, Val};

#[cold]
pub fn unbound(key: &Val) -> Abort {
    Abort::bug(format_args!("{} is not bound", excerpt(key)))
}

#[inline(always)]
pub fn lookup<'a>(context: &'a Val, key: &Val) -> Outcome<&'a Val> {
    if let Some(items) = context.get::<Vec<Val>>()
        && let Some(item) = key.as_small().and_then(|index| items.get(usize::try_from(index).ok()?))
    {
        return Ok(item);
    }
    if let Some(value) = context.get::<Map>().and_then(|map| map.get(key)) {
        return Ok(value);
    }
    let index = context.lend(|context| key.lend(|key| position(context, key)))?;
    let parts = context.parts(context.kind()).map(|parts| &parts[..]);
    Ok(&parts.or(context.get::<Vec<Val>>().map(Vec::as_slice)).expect("only these have positions")[index])
}

#[inline(always)]
pub fn lookup_mut<'a>(context: &'a mut Val, key: &Val) -> Outcome<&'a mut Val> {
    if context.is(Kind::Map) {
        return context.expect_mut::<Map>()?.get_mut(key).ok_or_else(|| key.lend(unbound));
    }
    let length = context.get::<Vec<Val>>().map_or(0, Vec::len);
    let index = match key.as_small().and_then(|index| usize::try_from(index).ok()) {
        Some(index) if index < length => index,
        _ => context.lend(|context| key.lend(|key| position(context, key)))?,
    };
    if context.is(Kind::List) {
        return Ok(&mut context.expect_mut::<Vec<Val>>()?[index]);
    }
    Ok(&mut context.parts_mut(context.kind()).expect("only these have positions")[index])
}

/// Only a map gains keys.
#[inline(always)]
pub fn bind(context: &mut Val, key: &Val, value: Val) -> Outcome<()> {
    match context.get_mut::<Map>() {
        Some(map) => _ = map.insert(key.expect_key()?, value),
        None => bind_part(context, key, value)?,
    }
    Ok(())
}

/// [`lookup`], for a place in some code that has looked before.
#[inline(always)]
pub fn lookup_near<'a>(context: &'a Val, key: &Val, hint: &Hint) -> Outcome<&'a Val> {
    #[inline(never)]
    fn search<'a>(context: &'a Val, key: &Val, hint: &Hint) -> Outcome<&'a Val> {
        context.get::<Map>().inspect(|map| map.aim(key, hint));
        lookup(context, key)
    }
    context.get::<Map>().and_then(|map| map.get_at(key, hint)).map_or_else(|| search(context, key, hint), Ok)
}

#[inline(always)]
pub fn lookup_mut_near<'a>(context: &'a mut Val, key: &Val, hint: &Hint) -> Outcome<&'a mut Val> {
    if !context.is(Kind::Map) {
        return lookup_mut(context, key);
    }
    context.expect_mut::<Map>()?.get_mut_near(key, hint).ok_or_else(|| key.lend(unbound))
}

#[inline(always)]
pub fn bind_near(context: &mut Val, key: &Val, value: Val, hint: &Hint) -> Outcome<()> {
    let Some(map) = context.get_mut::<Map>() else { return key.lend(|key| bind_part(context, key, value)) };
    match map.get_mut_near(key, hint) {
        Some(old) => *old = value,
        None => map.append(key.expect_key()?.clone(), value),
    }
    Ok(())
}

#[inline(never)]
fn bind_part(context: &mut Val, key: &Val, value: Val) -> Outcome<()> {
    lookup_mut(context, key).map(|part| *part = value)
}

/// Which end of a list of this `length` is named by `key`, which is no index of it.
#[cold]
pub fn end_of_list(length: usize, key: &Val) -> Outcome<usize> {
    match (key.as_key(), length) {
        (Some(".list.first"), 1..) => Ok(0),
        (Some(".list.last"), 1..) => Ok(length - 1),
        _ => Err(Abort::bug(format_args!("a list of {length} items has no item {}", excerpt(key)))),
    }
}

/// Which part of a node, or which end of a list, `key` names.
#[cold]
fn position(context: &Val, key: &Val) -> Outcome<usize> {
    match (context.kind(), key.as_key().unwrap_or_default()) {
        (Kind::Cell, ".cell.value") | (Kind::Quote, ".quote.value") | (Kind::Pair, ".pair.left") => Ok(0),
        (Kind::Call, ".call.function") | (Kind::Solve, ".solve.function") => Ok(0),
        (Kind::Pair, ".pair.right") | (Kind::Call, ".call.input") | (Kind::Solve, ".solve.output") => Ok(1),
        (Kind::List, _) => end_of_list(context.expect::<Vec<Val>>()?.len(), key),
        (Kind::Map, _) => Err(unbound(key)),
        _ => Err(Abort::bug(format_args!("{} is not bound in {}", excerpt(key), excerpt(context)))),
    }
}
