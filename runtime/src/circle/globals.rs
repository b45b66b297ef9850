//! The global array. The cells at multiples of π, and those that the program names, are slots.

use std::ops::{Index, IndexMut};
use std::rc::Rc;

use super::address::{Address, Line, Row};
use super::cells::Cells;
use super::hint::rarely;
use super::place::{self, Place};
use super::program::Tables;
use super::small::Small;
use super::value::{Lent, Val};
use super::walk::Walk;
use crate::At;

/// In multiples of π. These are the first slots.
pub const LENGTH: usize = 256;
/// The places in a program that compute an index take turns among so many windows.
pub const SITES: usize = 32;
/// So many slots lie at fixed offsets.
const FIXED: usize = 512;

pub struct Globals {
    fixed: [Val; FIXED],
    /// The slots among them are kept elsewhere.
    cells: Cells<16, SITES>,
    rest: Vec<Val>,
    pub(super) tables: Rc<Tables>,
}

/// The quick forms.
impl Globals {
    #[inline(always)]
    pub fn at(&self, index: Walk, site: usize) -> Option<Lent<'_>> {
        match self.cells.near(index, Some(site)) {
            None => rarely(self.miss(index.tag, index.start, index.steps, site)),
            cell => cell,
        }
    }

    /// The same, for a cell that is about to be indexed.
    #[inline(always)]
    pub fn array_at(&self, index: Walk, site: usize) -> Option<Lent<'_>> {
        match self.cells.near_array(index, site) {
            Some(cell) => Some(cell.lend()),
            None => rarely(self.miss(index.tag, index.start, index.steps, site)),
        }
    }

    /// It takes a [`Walk`] apart, which keeps that in registers.
    #[inline(never)]
    fn miss(&self, tag: u64, start: i64, steps: i64, site: usize) -> Option<Lent<'_>> {
        let index = Walk { tag, start, steps }.small()?;
        let cell = self.find(index);
        self.cells.follow(index, site);
        cell
    }

    #[inline(always)]
    fn find(&self, index: Small) -> Option<Lent<'_>> {
        self.cells.near(index.walk(0), None).or_else(|| match index.as_multiple() {
            Some(multiple) => self.element(multiple),
            None => Some(self.cell(&Address::of_small(index, LENGTH, &self.tables)?, Some(index))),
        })
    }

    /// At a multiple of π.
    #[inline(always)]
    pub fn element(&self, multiple: i64) -> Option<Lent<'_>> {
        Some(self.fixed[usize::from(multiple as u8)].lend())
    }

    /// It is never a slot that has a name.
    #[inline(always)]
    pub fn at_mut(&mut self, index: Walk, site: usize) -> Option<Place<'_>> {
        if self.cells.near_mut(index, Some(site)).is_none() {
            return rarely(self.miss_mut(index.tag, index.start, index.steps, site));
        }
        self.cells.near_mut(index, Some(site))
    }

    /// The same, for a cell that holds an array or is about to.
    #[inline(always)]
    pub fn array_at_mut(&mut self, index: Walk, site: usize) -> Option<Place<'_>> {
        let cell = match self.cells.near_any_mut(index, site) {
            Some(_) => self.cells.near_any_mut(index, site)?,
            None => rarely(self.miss_mut(index.tag, index.start, index.steps, site))?.inner()?,
        };
        Some(Place::Any(cell))
    }

    #[inline(never)]
    fn miss_mut(&mut self, tag: u64, start: i64, steps: i64, site: usize) -> Option<Place<'_>> {
        let index = Walk { tag, start, steps }.small()?;
        self.cells.follow(index, site);
        self.find_mut(index)
    }

    #[inline(always)]
    fn find_mut(&mut self, index: Small) -> Option<Place<'_>> {
        if self.cells.near_mut(index.walk(0), None).is_none() {
            return self.element_mut(index.as_multiple()?);
        }
        self.cells.near_mut(index.walk(0), None)
    }

    #[inline(always)]
    pub fn element_mut(&mut self, multiple: i64) -> Option<Place<'_>> {
        Some(Place::Any(&mut self.fixed[usize::from(multiple as u8)]))
    }
}

/// The general forms.
impl Globals {
    pub(super) fn new(tables: Rc<Tables>) -> Globals {
        let rest = vec![Val::UNSET; (LENGTH + tables.slots.len()).saturating_sub(FIXED)];
        Globals { fixed: [Val::UNSET; FIXED], cells: Cells::default(), rest, tables }
    }

    #[inline(never)]
    pub fn get(&self, index: &Val, at: At) -> Lent<'_> {
        let found = index.small().and_then(|index| self.find(index));
        found.unwrap_or_else(|| self.cell(&Address::of(index, LENGTH, &self.tables, at), index.small()))
    }

    #[inline(never)]
    pub fn set(&mut self, index: &Val, value: Val, at: At) {
        self.place(index, place::whole(&value).is_some(), at).set(value).expect("there is room for it");
    }

    /// The cell at `index`, to store through.
    #[inline(never)]
    pub fn inner(&mut self, index: &Val, at: At) -> &mut Val {
        self.place(index, false, at).inner().expect("there is room for an array")
    }

    fn slot(&self, address: &Address) -> Option<usize> {
        match *address {
            Address::Near(Line { row: Row::Zero, multiple }, 0) => Some(multiple as usize),
            _ => self.tables.slots.get(address).copied(),
        }
    }

    fn cell(&self, address: &Address, index: Option<Small>) -> Lent<'_> {
        self.slot(address).map_or_else(|| self.cells.get(address, index), |slot| self[slot].lend())
    }

    #[inline(always)]
    fn place(&mut self, index: &Val, is_whole: bool, at: At) -> Place<'_> {
        if let Some(index) = index.small()
            && self.find_mut(index).is_some_and(|place| place.takes(is_whole))
        {
            return self.find_mut(index).expect("it was just found");
        }
        self.make_room(index, is_whole, at)
    }

    #[inline(never)]
    fn make_room(&mut self, index: &Val, is_whole: bool, at: At) -> Place<'_> {
        let address = Address::of(index, LENGTH, &self.tables, at);
        if let Some(slot) = self.slot(&address) {
            return Place::Any(&mut self[slot]);
        }
        let elsewhere = |line: Line| {
            let named = self.tables.lines.get(&line).into_iter().flatten().copied();
            named.chain((line.row == Row::Zero).then_some(0)).collect()
        };
        self.cells.place((&address, index.small()), is_whole, elsewhere, at)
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
