//! A map whose keys are not known, and whose values have one type.

use std::rc::Rc;

use super::{Key, unshared};
use crate::At;
use crate::air::abort::OrAbort;
use crate::air::context::unbound;
use crate::air::value::{Map, Val};

/// It is shared until it is written.
pub struct Dict<T>(Rc<Map<T>>);

impl<T> Clone for Dict<T> {
    #[inline(always)]
    fn clone(&self) -> Dict<T> {
        Dict(Rc::clone(&self.0))
    }
}

impl<T: Clone> Dict<T> {
    pub fn new<const N: usize>(entries: [(Key, T); N]) -> Dict<T> {
        Dict(Rc::new(Map::from_iter(entries)))
    }

    #[inline(always)]
    pub fn length(&self) -> i64 {
        self.0.len() as i64
    }

    #[inline]
    pub fn at(&self, key: &Val, at: At) -> &T {
        self.0.get(key).ok_or_else(|| unbound(key)).or_abort(at)
    }

    #[inline]
    pub fn at_mut(&mut self, key: &Val, at: At) -> &mut T {
        unshared(&mut self.0).get_mut(key).ok_or_else(|| unbound(key)).or_abort(at)
    }

    #[inline]
    pub fn contain(&self, key: &Key) -> bool {
        self.0.get(key).is_some()
    }

    #[inline]
    pub fn get(&self, key: &Key) -> Option<T> {
        self.0.get(key).cloned()
    }

    /// A value that a pattern has found.
    pub fn found(&self, key: &Key) -> T {
        self.get(key).expect("the pattern matched")
    }

    #[inline]
    pub fn set(&mut self, key: &Key, value: T) -> Option<T> {
        unshared(&mut self.0).insert(key, value)
    }

    pub fn remove(&mut self, key: &Key) -> Option<T> {
        unshared(&mut self.0).remove(key)
    }

    pub fn take(&mut self, key: &Key, at: At) -> T {
        self.remove(key).ok_or_else(|| unbound(key)).or_abort(at)
    }

    /// Its entries, each as `make` puts it together.
    pub fn entries<E>(self, make: impl Fn(Key, T) -> E) -> impl Iterator<Item = E> {
        let mut cursor = 0;
        std::iter::from_fn(move || self.0.next(&mut cursor).map(|(key, value)| make(key.clone(), value.clone())))
    }

    /// A copy as a dynamic value.
    pub fn into_value(self, convert: impl Fn(T) -> Val) -> Val {
        Val::new(self.entries(|key, value| (key, convert(value))).collect::<Map>())
    }
}

/// The field that `key` names, in a record with these `keys`.
#[inline(always)]
pub fn key_among(key: &Val, keys: &[&str], at: At) -> i64 {
    let is_it =
        |own: &&str| if own.len() <= Val::SHORT_KEY { key.is_same(&Val::key(own)) } else { key.as_key() == Some(own) };
    keys.iter().position(is_it).ok_or_else(|| unbound(key)).or_abort(at) as i64
}
