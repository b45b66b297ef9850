//! `.map`. A value that may be missing comes in a cell, and is the unit if it is.

use crate::air::abort::Outcome;
use crate::air::context::unbound;
use crate::air::value::{Kind, Map, Val};

/// The map of those entries that `entry` makes from the items of `list`.
fn gather(list: &Val, entry: impl FnMut(&Val) -> Outcome<Option<(Val, Val)>>) -> Outcome {
    list.expect::<Vec<Val>>()?.iter().map(entry).filter_map(Result::transpose).collect::<Outcome<Map>>().map(Val::new)
}

fn listed(map: &Val, item: fn((&Val, &Val)) -> Val) -> Outcome {
    Ok(Val::new(map.expect::<Map>()?.iter().map(item).collect::<Vec<Val>>()))
}

pub fn make(pairs: &Val) -> Outcome {
    gather(pairs, |pair| {
        let [key, value] = pair.expect_parts(Kind::Pair)?;
        Ok(Some((key.expect_key()?.clone(), value.clone())))
    })
}

pub fn make_set(keys: &Val) -> Outcome {
    gather(keys, |key| Ok(Some((key.expect_key()?.clone(), Val::UNIT))))
}

#[inline]
pub fn get_length(map: &Val) -> Outcome {
    Ok(Val::length(map.expect::<Map>()?.len()))
}

pub fn get_items(map: &Val) -> Outcome {
    listed(map, |(key, value)| Val::pair(key.clone(), value.clone()))
}

pub fn get_keys(map: &Val) -> Outcome {
    listed(map, |(key, _)| key.clone())
}

pub fn get_values(map: &Val) -> Outcome {
    listed(map, |(_, value)| value.clone())
}

pub fn into_items(map: &mut Val) -> Outcome {
    get_items(map).and_then(|items| clear(map).map(|()| items))
}

pub fn into_keys(map: &mut Val) -> Outcome {
    get_keys(map).and_then(|keys| clear(map).map(|()| keys))
}

pub fn into_values(map: &mut Val) -> Outcome {
    get_values(map).and_then(|values| clear(map).map(|()| values))
}

#[inline]
pub fn contain(map: &Val, key: &Val) -> Outcome<bool> {
    Ok(map.expect::<Map>()?.get(key.expect_key()?).is_some())
}

/// Whether one of `keys` is in the map or is not, as `wanted` says. Those after it are not checked.
fn finds(map: &Val, keys: &Val, wanted: bool) -> Outcome<bool> {
    map.expect::<Map>()?;
    let mut answers = keys.expect::<Vec<Val>>()?.iter().map(|key| contain(map, key).map(|is_in| is_in == wanted));
    answers.find(|answer| !matches!(answer, Ok(false))).unwrap_or(Ok(false))
}

pub fn contain_all(map: &Val, keys: &Val) -> Outcome<bool> {
    finds(map, keys, false).map(|is_missing| !is_missing)
}

pub fn contain_any(map: &Val, keys: &Val) -> Outcome<bool> {
    finds(map, keys, true)
}

#[inline]
pub fn set(map: &mut Val, key: &Val, value: &Val) -> Outcome {
    Ok(Val::optional(map.expect_mut::<Map>()?.insert(key.expect_key()?, value.clone())))
}

pub fn set_many(map: &mut Val, update: &Val) -> Outcome {
    let map = map.expect_mut::<Map>()?;
    let replace = |(key, value): (&Val, &Val)| map.insert(key, value.clone()).map(|old| (key.clone(), old));
    Ok(Val::new(update.expect::<Map>()?.iter().filter_map(replace).collect::<Map>()))
}

#[inline]
pub fn get(map: &Val, key: &Val) -> Outcome {
    Ok(Val::optional(map.expect::<Map>()?.get(key.expect_key()?).cloned()))
}

pub fn get_many(map: &Val, keys: &Val) -> Outcome {
    let map = map.expect::<Map>()?;
    gather(keys, |key| Ok(map.get(key.expect_key()?).map(|value| (key.clone(), value.clone()))))
}

pub fn remove(map: &mut Val, key: &Val) -> Outcome {
    Ok(Val::optional(map.expect_mut::<Map>()?.remove(key.expect_key()?)))
}

pub fn remove_many(map: &mut Val, keys: &Val) -> Outcome {
    let map = map.expect_mut::<Map>()?;
    gather(keys, |key| Ok(map.remove(key.expect_key()?).map(|value| (key.clone(), value))))
}

pub fn r#move(map: &mut Val, key: &Val) -> Outcome {
    map.expect_mut::<Map>()?.remove(key.expect_key()?).ok_or_else(|| unbound(key))
}

pub fn clear(map: &mut Val) -> Outcome<()> {
    map.expect::<Map>()?;
    *map = Val::new(Map::default());
    Ok(())
}
