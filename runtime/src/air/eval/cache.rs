//! The code that a run has resolved, by the address of its value.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use hashbrown::HashTable;

use super::code::{Resolved, Role};
use crate::air::abort::Outcome;
use crate::air::value::Val;

const FIRST_SWEEP: usize = 32;

#[derive(Default)]
pub struct Cache {
    entries: RefCell<HashTable<Entry>>,
    /// How many entries the last sweep left.
    survivors: Cell<usize>,
}

struct Entry {
    /// While this holds the value, a program that changes it changes a copy.
    value: Val,
    role: Role,
    resolved: Rc<Resolved>,
}

impl Cache {
    #[inline(always)]
    pub fn resolve(&self, value: &Val, role: Role) -> Outcome<Rc<Resolved>> {
        let is_wanted = |entry: &Entry| entry.value.is_same(value) && entry.role == role;
        let found = self.entries.borrow().find(value.word_hash(), is_wanted).map(|entry| Rc::clone(&entry.resolved));
        found.map_or_else(|| self.add(value, role), Ok)
    }

    #[inline(always)]
    pub fn code(&self, value: &Val) -> Rc<Resolved> {
        self.resolve(value, Role::Code).unwrap_or_else(|_| unreachable!("every value is code"))
    }

    #[cold]
    fn add(&self, value: &Val, role: Role) -> Outcome<Rc<Resolved>> {
        let resolved = Rc::new(Resolved::new(value, role)?);
        if role == Role::Code && value.children().next().is_none() {
            // It may stand for itself, and then would never be forgotten.
            return Ok(resolved);
        }
        let mut entries = self.entries.borrow_mut();
        let mut forgotten = Vec::new();
        if entries.len() >= FIRST_SWEEP + 2 * self.survivors.get() {
            forgotten.extend(entries.extract_if(|entry| !entry.value.is_shared()));
            self.survivors.set(entries.len());
        }
        let entry = Entry { value: value.clone(), role, resolved: Rc::clone(&resolved) };
        entries.insert_unique(value.word_hash(), entry, |entry| entry.value.word_hash());
        // What is forgotten may hold a host's closure, whose destructor must not find the table borrowed.
        drop(entries);
        Ok(resolved)
    }
}
