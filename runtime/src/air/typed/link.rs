//! A link whose target has one type.

use std::rc::Rc;

use crate::At;
use crate::air::abort::OrAbort;
use crate::air::library::link::in_use;
use crate::stack::{Lock, Locked};

pub struct Link<T>(Rc<Lock<T>>);

impl<T> Clone for Link<T> {
    #[inline(always)]
    fn clone(&self) -> Link<T> {
        Link(Rc::clone(&self.0))
    }
}

impl<T> Link<T> {
    #[inline]
    pub fn new(target: T) -> Link<T> {
        Link(Rc::new(Lock::new(target)))
    }

    #[inline(always)]
    pub fn open(&self, at: At) -> Locked<'_, T> {
        self.0.take().ok_or_else(in_use).or_abort(at)
    }
}
