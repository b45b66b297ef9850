//! Patterns, which are values: a key binds what it stands against, and `_key` stands for that key.

use super::abort::{Abort, Outcome};
use super::context;
use super::syntax::excerpt;
use super::value::{Kind, Map, Val};

/// What lies deeper in a pattern waits on the heap.
const MAX_DEPTH: u8 = 32;

/// A list or a map may have more than its pattern.
pub fn matches(pattern: &Val, value: &Val) -> bool {
    descend(pattern, value, 0, &mut |_, _| Some(())).is_some()
}

/// Binds the keys of `pattern`, in order, if `value` matches it.
pub fn bind_if_matches(context: &mut Val, pattern: &Val, value: &Val) -> Outcome<bool> {
    let mut failure = None;
    let mut bind =
        |key: &Val, value: &Val| context::bind(context, key, value.clone()).map_err(|e| failure = Some(e)).ok();
    let is_bound = matches(pattern, value) && descend(pattern, value, 0, &mut bind).is_some();
    failure.map_or(Ok(is_bound), Err)
}

/// Shows each key of `pattern` to `visit`, with what it stands against, as far as the two agree.
#[inline(always)]
fn descend(pattern: &Val, value: &Val, depth: u8, visit: &mut impl FnMut(&Val, &Val) -> Option<()>) -> Option<()> {
    match pattern.initial() {
        Some(b'_') => pattern.without_initial().is_same(value).then_some(()),
        Some(0) => Some(()),
        Some(_) => visit(pattern, value),
        None => descend_into(pattern, value, depth, visit),
    }
}

fn descend_into(pattern: &Val, value: &Val, depth: u8, visit: &mut impl FnMut(&Val, &Val) -> Option<()>) -> Option<()> {
    if depth < MAX_DEPTH {
        return parts(pattern, value, |pattern, value| descend(pattern, value, depth + 1, visit));
    }
    let mut pending = vec![(pattern, value)];
    while let Some((pattern, value)) = pending.pop() {
        let start = pending.len();
        if pattern.is_key() {
            descend(pattern, value, depth, visit)?;
        } else {
            parts(pattern, value, |pattern, value| {
                pending.push((pattern, value));
                Some(())
            })?;
        }
        pending[start..].reverse();
    }
    Some(())
}

/// Shows each part of `pattern`, which is no key, to `visit`, if `value` has the same shape.
#[inline(always)]
fn parts<'a>(pattern: &'a Val, value: &'a Val, mut visit: impl FnMut(&'a Val, &'a Val) -> Option<()>) -> Option<()> {
    let kind = pattern.kind();
    if let Some([first, second]) = pattern.parts(kind) {
        let values = value.parts(kind)?;
        visit(first, &values[0])?;
        if kind.arity() == 2 { visit(second, &values[1]) } else { Some(()) }
    } else if let Some(patterns) = pattern.get::<Vec<Val>>() {
        let values = value.get::<Vec<Val>>()?.get(..patterns.len())?;
        patterns.iter().zip(values).try_for_each(|(pattern, value)| visit(pattern, value))
    } else if let Some(patterns) = pattern.get::<Map>() {
        let values = value.get::<Map>()?;
        patterns.iter().try_for_each(|(key, pattern)| visit(pattern, values.get(key)?))
    } else {
        (pattern == value).then_some(())
    }
}

#[cold]
pub fn mismatch(value: &Val) -> Outcome<()> {
    Err(Abort::bug(format_args!("{} does not match the pattern", excerpt(value))))
}

/// What a compiled pattern is made of. It tests for a part before it takes it.
impl Val {
    #[inline(always)]
    pub fn part(&self, kind: Kind, index: usize) -> &Val {
        &self.parts(kind).expect("the pattern matched")[index]
    }

    #[inline(always)]
    pub fn has_items(&self, count: usize) -> bool {
        self.get::<Vec<Val>>().is_some_and(|items| items.len() >= count)
    }

    #[inline(always)]
    pub fn item(&self, index: usize) -> &Val {
        &self.get::<Vec<Val>>().expect("the pattern matched")[index]
    }

    #[inline]
    pub fn has_entry(&self, key: &Val) -> bool {
        self.get::<Map>().is_some_and(|map| map.get(key).is_some())
    }

    #[inline]
    pub fn entry(&self, key: &Val) -> &Val {
        self.get::<Map>().and_then(|map| map.get(key)).expect("the pattern matched")
    }
}
