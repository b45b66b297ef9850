//! The cells of an array that computed indices reach, and windows on the vectors among them that were used last.

use std::cell::Cell;
use std::collections::HashMap;

use rustc_hash::FxBuildHasher;

use super::address::{Address, Line};
use super::number::Number;
use super::place::Place;
use super::run::Run;
use super::small::Small;
use super::value::{Lent, Val};
use super::walk::Walk;
use super::window::Window;
use crate::At;

/// Every window is closed before a vector moves. `WINDOWS` is a power of two.
pub struct Cells<const WINDOWS: usize, const SITES: usize> {
    /// An index chooses among these by its tag.
    windows: [Cell<Window>; WINDOWS],
    /// A place in the program has one of these to itself, and so need not choose.
    sites: [Cell<Window>; SITES],
    runs: HashMap<Line, Run, FxBuildHasher>,
    far: HashMap<Number, Val, FxBuildHasher>,
}

impl<const WINDOWS: usize, const SITES: usize> Default for Cells<WINDOWS, SITES> {
    fn default() -> Self {
        Cells {
            windows: [const { Cell::new(Window::CLOSED) }; WINDOWS],
            sites: [const { Cell::new(Window::CLOSED) }; SITES],
            runs: HashMap::default(),
            far: HashMap::default(),
        }
    }
}

impl<const WINDOWS: usize, const SITES: usize> Clone for Cells<WINDOWS, SITES> {
    fn clone(&self) -> Self {
        Cells { runs: self.runs.clone(), far: self.far.clone(), ..Cells::default() }
    }
}

impl<const WINDOWS: usize, const SITES: usize> Cells<WINDOWS, SITES> {
    /// The product adds the low bits of the tag's constant to those of its extra coefficient, so neighbours differ.
    #[inline(always)]
    fn window_of(tag: u64) -> usize {
        (tag.wrapping_mul(1 << 21 | 1) >> 32) as usize % WINDOWS
    }

    /// The cell, if it is near one that was used a moment ago, at this `site` or else anywhere.
    #[inline(always)]
    pub fn near(&self, index: Walk, site: Option<usize>) -> Option<Lent<'_>> {
        let window = site.map_or_else(|| &self.windows[Self::window_of(index.tag)], |site| &self.sites[site]);
        // SAFETY: an open window is on a vector that belongs to `self`, and has not moved.
        unsafe { Window::get(window, index) }
    }

    #[inline(always)]
    pub fn near_mut(&mut self, index: Walk, site: Option<usize>) -> Option<Place<'_>> {
        let window = match site {
            Some(site) => &mut self.sites[site],
            None => &mut self.windows[Self::window_of(index.tag)],
        };
        // SAFETY: as in `near`.
        unsafe { window.get_mut().place(index) }
    }

    /// As [`Cells::near`], for an array that has been written to.
    #[inline(always)]
    pub fn near_array(&self, index: Walk, site: usize) -> Option<&Val> {
        // SAFETY: as in `near`, and nothing sets the window meanwhile.
        unsafe { (*self.sites[site].as_ptr()).any(index, |cell| cell.as_array().is_some()).map(|cell| cell.as_ref()) }
    }

    /// As [`Cells::near_mut`], for a cell that can hold an array.
    #[inline(always)]
    pub fn near_any_mut(&mut self, index: Walk, site: usize) -> Option<&mut Val> {
        // SAFETY: as in `near`.
        unsafe { self.sites[site].get_mut().any(index, |cell| !cell.is_elsewhere()).map(|mut cell| cell.as_mut()) }
    }

    /// Gives `site` the window that `index` chooses.
    #[inline(always)]
    pub fn follow(&self, index: Small, site: usize) {
        self.sites[site].set(self.windows[Self::window_of(index.tag())].get());
    }

    /// The cell at `address`, which `index` names, and which is not kept elsewhere.
    pub fn get(&self, address: &Address, index: Option<Small>) -> Lent<'_> {
        match address {
            Address::Near(line, column) => self.runs.get(line).map_or(Lent::unset(), |run| {
                Self::open(&self.windows, run, *column, index);
                run.get(*column)
            }),
            Address::Far(number) => self.far.get(number).map_or(Lent::unset(), Val::lend),
        }
    }

    /// Makes room in that cell for a value that `is_whole`, or is not. `elsewhere` gives the columns of a new line that
    /// are kept elsewhere.
    pub fn place(
        &mut self,
        (address, index): (&Address, Option<Small>),
        is_whole: bool,
        elsewhere: impl FnOnce(Line) -> Vec<i64>,
        at: At,
    ) -> Place<'_> {
        let (line, column) = match address {
            Address::Near(line, column) => (*line, *column),
            Address::Far(number) => return Place::Any(self.far.entry(number.clone()).or_insert(Val::UNSET)),
        };
        let run = self.runs.entry(line).or_insert_with(|| Run::new(elsewhere(line)));
        if !run.is_ready(column, is_whole) {
            self.windows.iter().chain(&self.sites).for_each(|window| window.set(Window::CLOSED));
            run.prepare(column, is_whole, at);
        }
        Self::open(&self.windows, run, column, index);
        run.place(column)
    }

    fn open(windows: &[Cell<Window>; WINDOWS], run: &Run, column: i64, index: Option<Small>) {
        if let Some(index) = index
            && let Some(window) = Window::on(run, column, index)
        {
            windows[Self::window_of(index.tag())].set(window);
        }
    }

    /// The cells that hold something that `is_wanted`, which no number is.
    pub fn select(&self, is_wanted: impl Fn(&Val) -> bool) -> Vec<(Address, &Val)> {
        let near = self
            .runs
            .iter()
            .flat_map(|(&line, run)| run.values().map(move |(column, value)| (Address::Near(line, column), value)));
        let far = self
            .far
            .iter()
            .filter(|(_, value)| is_wanted(value))
            .map(|(number, value)| (Address::Far(number.clone()), value));
        near.filter(|(_, value)| is_wanted(value)).chain(far).collect()
    }

    pub fn drain(self, mut take: impl FnMut(Val)) {
        self.runs.into_values().for_each(|run| run.drain(&mut take));
        self.far.into_values().for_each(take);
    }
}
