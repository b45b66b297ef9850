//! Patterns, which are values: a key binds what it stands against, and `_key` stands for that key.

use super::abort::{Abort, Outcome};
use super::context;
use super::syntax::excerpt;
use super::value::{Kind, Map, Val};

/// What matching `value` binds, in order, if it matches. A list or a map may have more than its pattern.
pub fn bindings<'a>(pattern: &'a Val, value: &'a Val) -> Option<Vec<(&'a Val, &'a Val)>> {
    let (mut next, mut pending, mut bound) = (Some((pattern, value)), Vec::new(), Vec::new());
    while let Some((pattern, value)) = next.take().or_else(|| pending.pop()) {
        let kind = pattern.kind();
        if let Some(key) = pattern.as_key() {
            match key.strip_prefix('_') {
                Some(literal) => (value.as_key() == Some(literal)).then_some(())?,
                None => bound.extend((!key.is_empty()).then_some((pattern, value))),
            }
        } else if let Some([first, second]) = pattern.parts(kind) {
            let values = value.parts(kind)?;
            pending.extend((kind.arity() == 2).then_some((second, &values[1])));
            next = Some((first, &values[0]));
        } else if let Some(patterns) = pattern.get::<Vec<Val>>() {
            pending.extend(patterns.iter().zip(value.get::<Vec<Val>>()?.get(..patterns.len())?).rev());
        } else if let Some(patterns) = pattern.get::<Map>() {
            let values = value.get::<Map>()?;
            for (key, pattern) in patterns.iter().rev() {
                pending.push((pattern, values.get(key)?));
            }
        } else if pattern != value {
            return None;
        }
    }
    Some(bound)
}

pub fn bind_all(context: &mut Val, bindings: &[(&Val, &Val)]) -> Outcome<()> {
    bindings.iter().try_for_each(|&(key, value)| context::bind(context, key, value.clone()))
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
