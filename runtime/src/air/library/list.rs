//! `.list`. A range is `start : end`, where the unit stands for either end of the list.

use std::ops::Range;

use crate::air::abort::{Abort, Outcome, check_size};
use crate::air::syntax::excerpt;
use crate::air::value::Val;

type List = Vec<Val>;

/// An integer below `limit`.
#[inline(always)]
pub(in crate::air) fn below(index: &Val, limit: usize, length: usize) -> Outcome<usize> {
    #[cold]
    fn refuse(index: &Val, length: usize) -> Abort {
        match index.as_integer() {
            Some(_) => Abort::bug(format_args!("{} is out of range for a list of {length} items", excerpt(index))),
            None => Abort::expected("an integer", index),
        }
    }
    let valid = index.as_small().and_then(|index| usize::try_from(index).ok()).filter(|&index| index < limit);
    valid.ok_or_else(|| index.lend(|index| refuse(index, length)))
}

#[inline(always)]
fn item(list: &List, index: &Val) -> Outcome<usize> {
    below(index, list.len(), list.len())
}

/// A place between items.
fn gap(list: &List, index: &Val) -> Outcome<usize> {
    below(index, list.len() + 1, list.len())
}

pub(in crate::air) fn range(length: usize, start: &Val, end: &Val) -> Outcome<Range<usize>> {
    let end = if end.is_unit() { length } else { below(end, length + 1, length)? };
    Ok(if start.is_unit() { 0 } else { below(start, end + 1, length)? }..end)
}

#[cold]
pub(in crate::air) fn empty() -> Abort {
    Abort::bug("the list is empty")
}

fn splice(list: &mut List, range: Range<usize>, items: &[Val]) -> Outcome {
    check_size::<Val>(list.len() + items.len() - range.len())?;
    Ok(Val::new(list.splice(range, items.iter().cloned()).collect::<List>()))
}

#[inline(always)]
pub fn get_length(list: &Val) -> Outcome {
    Ok(Val::length(list.expect::<List>()?.len()))
}

#[inline(always)]
pub fn get(list: &Val, index: &Val) -> Outcome {
    let list = list.expect::<List>()?;
    Ok(list[item(list, index)?].clone())
}

pub fn get_many(list: &Val, start: &Val, end: &Val) -> Outcome {
    let list = list.expect::<List>()?;
    Ok(Val::list(&list[range(list.len(), start, end)?]))
}

#[inline(always)]
pub fn set(list: &mut Val, index: &Val, value: &Val) -> Outcome {
    let list = list.expect_mut::<List>()?;
    item(list, index).map(|index| std::mem::replace(&mut list[index], value.clone()))
}

pub fn set_many(list: &mut Val, index: &Val, values: &Val) -> Outcome {
    let (list, values) = (list.expect_mut::<List>()?, values.expect::<List>()?);
    let start = below(index, (list.len() + 1).saturating_sub(values.len()), list.len())?;
    splice(list, start..start + values.len(), values)
}

pub fn insert(list: &mut Val, index: &Val, value: &Val) -> Outcome<()> {
    let list = list.expect_mut::<List>()?;
    check_size::<Val>(list.len() + 1)?;
    gap(list, index).map(|index| list.insert(index, value.clone()))
}

pub fn insert_many(list: &mut Val, index: &Val, values: &Val) -> Outcome<()> {
    let list = list.expect_mut::<List>()?;
    let index = gap(list, index)?;
    splice(list, index..index, values.expect::<List>()?).map(drop)
}

pub fn remove(list: &mut Val, index: &Val) -> Outcome {
    let list = list.expect_mut::<List>()?;
    item(list, index).map(|index| list.remove(index))
}

pub fn remove_many(list: &mut Val, start: &Val, end: &Val) -> Outcome {
    let list = list.expect_mut::<List>()?;
    splice(list, range(list.len(), start, end)?, &[])
}

#[inline]
pub fn push(list: &mut Val, value: &Val) -> Outcome<()> {
    let list = list.expect_mut::<List>()?;
    check_size::<Val>(list.len() + 1).map(|()| list.push(value.clone()))
}

pub fn push_many(list: &mut Val, values: &Val) -> Outcome<()> {
    let (list, values) = (list.expect_mut::<List>()?, values.expect::<List>()?);
    check_size::<Val>(list.len() + values.len()).map(|()| list.extend_from_slice(values))
}

#[inline]
pub fn pop(list: &mut Val) -> Outcome {
    list.expect_mut::<List>()?.pop().ok_or_else(empty)
}

pub fn pop_many(list: &mut Val, count: &Val) -> Outcome {
    let list = list.expect_mut::<List>()?;
    gap(list, count).map(|count| Val::new(list.split_off(list.len() - count)))
}

pub fn clear(list: &mut Val) -> Outcome<()> {
    list.expect_mut::<List>().map(List::clear)
}
