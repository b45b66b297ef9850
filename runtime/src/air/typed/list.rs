//! A list whose items have one type.

use std::rc::Rc;

use super::unshared;
use crate::At;
use crate::air::abort::{Abort, OrAbort, Outcome, check_size};
use crate::air::context;
use crate::air::library::list::{below, empty, range};
use crate::air::operator::Operand;
use crate::air::value::Val;
use crate::hint::cold_path;

/// It is shared until it is written.
pub struct List<T>(Rc<Vec<T>>);

impl<T> Clone for List<T> {
    #[inline(always)]
    fn clone(&self) -> List<T> {
        List(Rc::clone(&self.0))
    }
}

/// `index`, if it is below `limit`, or else what `otherwise` makes of it.
#[inline(always)]
pub fn position(index: impl Operand, limit: usize, at: At, otherwise: impl FnOnce(&Val) -> Outcome<usize>) -> usize {
    match index.small() {
        Some(small) if (small as u64) < limit as u64 => small as usize,
        _ => {
            cold_path();
            index.with(|index| index.lend(otherwise)).or_abort(at)
        }
    }
}

impl<T: Clone> List<T> {
    #[inline]
    pub fn new(items: impl Into<Vec<T>>) -> List<T> {
        List(Rc::new(items.into()))
    }

    #[inline(always)]
    pub fn length(&self) -> i64 {
        self.0.len() as i64
    }

    /// The item that `key` names in the list as a context.
    #[inline(always)]
    pub fn at(&self, key: impl Operand, at: At) -> &T {
        let length = self.0.len();
        &self.0[position(key, length, at, |key| context::end_of_list(length, key))]
    }

    #[inline(always)]
    pub fn at_mut(&mut self, key: impl Operand, at: At) -> &mut T {
        let items = unshared(&mut self.0);
        let length = items.len();
        &mut items[position(key, length, at, |key| context::end_of_list(length, key))]
    }

    /// `index`, if it is below the length and `more`.
    #[inline(always)]
    fn index(&self, index: impl Operand, more: usize, at: At) -> usize {
        let length = self.0.len();
        position(index, length + more, at, |index| below(index, length + more, length))
    }

    #[inline(always)]
    pub fn get(&self, index: impl Operand, at: At) -> T {
        self.0[self.index(index, 0, at)].clone()
    }

    #[inline(always)]
    pub fn contain(&self, index: usize) -> bool {
        index < self.0.len()
    }

    /// An item that a pattern has found.
    #[inline(always)]
    pub fn found(&self, index: usize) -> T {
        self.0[index].clone()
    }

    #[inline(always)]
    pub fn set(&mut self, index: impl Operand, item: T, at: At) -> T {
        let index = self.index(index, 0, at);
        std::mem::replace(&mut unshared(&mut self.0)[index], item)
    }

    #[inline(always)]
    pub fn push(&mut self, item: T, at: At) {
        let items = unshared(&mut self.0);
        if items.len() == items.capacity() {
            cold_path();
            grow(items, at);
        }
        items.push(item);
    }

    #[inline(always)]
    pub fn pop(&mut self, at: At) -> T {
        unshared(&mut self.0).pop().ok_or_else(empty).or_abort(at)
    }

    pub fn insert(&mut self, index: impl Operand, item: T, at: At) {
        check_size::<Val>(self.0.len() + 1).or_abort(at);
        let index = self.index(index, 1, at);
        unshared(&mut self.0).insert(index, item);
    }

    pub fn remove(&mut self, index: impl Operand, at: At) -> T {
        let index = self.index(index, 0, at);
        unshared(&mut self.0).remove(index)
    }

    pub fn clear(&mut self) {
        match Rc::get_mut(&mut self.0) {
            Some(items) => items.clear(),
            None => *self = List::new([]),
        }
    }

    pub fn get_many(&self, start: &Val, end: &Val, at: At) -> List<T> {
        List::new(&self.0[range(self.0.len(), start, end).or_abort(at)])
    }

    pub fn push_many(&mut self, more: List<T>, at: At) {
        check_size::<Val>(self.0.len() + more.0.len()).or_abort(at);
        unshared(&mut self.0).extend_from_slice(&more.0);
    }

    /// A copy as a dynamic value.
    pub fn into_value(self, convert: impl FnMut(T) -> Val) -> Val {
        Val::new(self.into_iter().map(convert).collect::<Vec<Val>>())
    }
}

/// The item that `key` names, in a list of this `length`.
#[inline(always)]
pub fn index_among(key: impl Operand, length: usize, at: At) -> i64 {
    position(key, length, at, |key| context::end_of_list(length, key)) as i64
}

/// The limit on a list is a power of two, so it is enough to check it here.
#[cold]
#[inline(never)]
fn grow<T>(items: &mut Vec<T>, at: At) {
    check_size::<Val>(items.len() + 1).or_abort(at);
    let more = (items.len() + 1).next_power_of_two().max(4) - items.len();
    items.try_reserve_exact(more).map_err(|_| Abort::bug("out of memory")).or_abort(at);
}

pub struct Items<T> {
    list: List<T>,
    next: usize,
}

impl<T: Clone> IntoIterator for List<T> {
    type Item = T;
    type IntoIter = Items<T>;

    #[inline(always)]
    fn into_iter(self) -> Items<T> {
        Items { list: self, next: 0 }
    }
}

impl<T: Clone> Iterator for Items<T> {
    type Item = T;

    #[inline(always)]
    fn next(&mut self) -> Option<T> {
        self.next += 1;
        self.list.0.get(self.next - 1).cloned()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.list.0.len().saturating_sub(self.next), None)
    }
}
