//! Adds a term to a global cell, which is how programs count and walk. Each is one call, since programs are full of them.

use super::globals::Globals;
use super::hint::unlikely;
use super::small::Small;
use super::value::Val;
use crate::At;

impl Globals {
    /// [`Globals::add`], with a quick form.
    #[inline(always)]
    pub fn increase(&mut self, slot: usize, step: Val, at: At) {
        let term = step.small().and_then(Small::as_term);
        if term.and_then(|(coefficient, power)| self[slot].increase(coefficient, power)).is_none() {
            unlikely();
            self.add(slot, step, at);
        }
    }

    #[inline(never)]
    pub fn add(&mut self, slot: usize, step: Val, at: At) {
        self[slot] = self[slot].plus(&step, at);
    }

    /// To the cell whose index is in the slot `pointer`.
    #[inline(never)]
    pub fn add_through(&mut self, pointer: usize, step: Val, indexing: At, operator: At) {
        let index = self[pointer].clone();
        let sum = self.get(&index, indexing).plus(&step, operator);
        self.set(&index, sum, indexing);
    }
}
