//! The global array. The cells at multiples of π, and those that the program names, are slots.

use std::ops::{Index, IndexMut};
use std::rc::Rc;

use super::address::{Address, Line, Row};
use super::cells::Cells;
use super::operator::Site;
use super::program::Tables;
use super::value::Val;
use crate::At;

/// In multiples of π. These are the first slots.
pub const LENGTH: usize = 256;
/// So many slots lie at fixed offsets.
const FIXED: usize = 512;

pub struct Globals {
    fixed: [Val; FIXED],
    /// A cell here that is also a slot holds the slot's number.
    cells: Cells<16>,
    rest: Vec<Val>,
    unset: Val,
    pub(super) tables: Rc<Tables>,
}

impl Globals {
    pub(super) fn new(tables: Rc<Tables>) -> Globals {
        let rest = vec![Val::UNSET; (LENGTH + tables.slots.len()).saturating_sub(FIXED)];
        Globals { fixed: [Val::UNSET; FIXED], cells: Cells::default(), rest, unset: Val::UNSET, tables }
    }

    fn slot(&self, address: &Address) -> Option<usize> {
        match *address {
            Address::Near(Line { row: Row::Zero, multiple }, 0) => Some(multiple as usize),
            _ => self.tables.slots.get(address).copied(),
        }
    }

    /// The cell at a computed index.
    #[inline(always)]
    pub fn cell<S: Site>(&self, index: &Val, site: S) -> &Val {
        match S::IS_HOT.then(|| self.near(index)).flatten() {
            Some(cell) => cell,
            None => index.lend(|index| self.search(index, site.at())),
        }
    }

    #[inline(always)]
    fn near(&self, index: &Val) -> Option<&Val> {
        match self.cells.near(index) {
            Some(cell) => cell.as_elsewhere().map_or(Some(cell), |slot| self.fixed.get(slot)),
            None => (index.power() == Some(1)).then(|| &self.fixed[usize::from(index.payload() as u8)]),
        }
    }

    #[cold]
    #[inline(never)]
    fn search(&self, index: &Val, at: At) -> &Val {
        self.near(index).unwrap_or_else(|| {
            let address = Address::of(index, LENGTH, &self.tables, at);
            let cell = self.cells.get(&address, index);
            self.slot(&address).map(|slot| &self[slot]).or(cell).unwrap_or(&self.unset)
        })
    }

    #[inline(always)]
    pub fn cell_mut<S: Site>(&mut self, index: &Val, site: S) -> &mut Val {
        if S::IS_HOT && self.near(index).is_some() {
            return self.near_mut(index).expect("it was just found");
        }
        index.lend(|index| self.search_mut(index, site.at()))
    }

    #[inline(always)]
    fn near_mut(&mut self, index: &Val) -> Option<&mut Val> {
        match self.cells.near_mut(index) {
            Some(cell) => cell.as_elsewhere().map_or(Some(cell), |slot| self.fixed.get_mut(slot)),
            None => (index.power() == Some(1)).then(|| &mut self.fixed[usize::from(index.payload() as u8)]),
        }
    }

    #[cold]
    #[inline(never)]
    fn search_mut(&mut self, index: &Val, at: At) -> &mut Val {
        if self.near(index).is_some() {
            return self.near_mut(index).expect("it was just found");
        }
        let address = Address::of(index, LENGTH, &self.tables, at);
        let elsewhere = |line: Line| {
            let named = self.tables.lines.get(&line).into_iter().flatten().copied();
            let slots = named.chain((line.row == Row::Zero).then_some((0, line.multiple as usize)));
            slots.map(|(column, slot)| (column, Val::elsewhere(slot))).collect()
        };
        let slot = self.slot(&address);
        // A slot gets its place in the line too, where a walk along the line will find it quickly.
        self.cells.get_mut(&address, elsewhere, at);
        self.cells.get(&address, index);
        match slot {
            Some(slot) => &mut self[slot],
            None => self.cells.get_mut(&address, |_| Vec::new(), at),
        }
    }
}

impl Index<usize> for Globals {
    type Output = Val;

    #[inline(always)]
    fn index(&self, slot: usize) -> &Val {
        if slot < FIXED { &self.fixed[slot] } else { &self.rest[slot - FIXED] }
    }
}

impl IndexMut<usize> for Globals {
    #[inline(always)]
    fn index_mut(&mut self, slot: usize) -> &mut Val {
        if slot < FIXED { &mut self.fixed[slot] } else { &mut self.rest[slot - FIXED] }
    }
}
