//! The cells of an array that computed indices reach. Each line of cells is a vector where it is dense.

use std::cell::Cell;
use std::collections::HashMap;
use std::ptr::NonNull;

use rustc_hash::FxBuildHasher;

use super::address::{Address, Line};
use super::number::Number;
use super::value::Val;
use crate::At;
use crate::stack::fail;

/// A vector may have this many cells for each that is set.
const SPARSENESS: i128 = 16;
const MAX_CELLS: i128 = 1 << 27;

/// `WINDOWS` is a power of two.
pub struct Cells<const WINDOWS: usize> {
    /// Into the vectors that were used last. They are closed whenever a vector moves.
    windows: [Cell<Window>; WINDOWS],
    runs: HashMap<Line, Run, FxBuildHasher>,
    far: HashMap<Number, Val, FxBuildHasher>,
}

/// For small indices with this tag, the cell of the coefficient `first` and those after it.
#[derive(Clone, Copy)]
struct Window {
    tag: u64,
    first: i64,
    length: u64,
    cells: NonNull<Val>,
}

const CLOSED: Window = Window { tag: 0, first: 0, length: 0, cells: NonNull::dangling() };

/// The cells of one line, by column.
#[derive(Clone, Default)]
struct Run {
    first: i64,
    dense: Vec<Val>,
    sparse: HashMap<i64, Val, FxBuildHasher>,
    /// Growing was refused, and is tried again when `sparse` has this many.
    retry_at: usize,
}

impl<const WINDOWS: usize> Default for Cells<WINDOWS> {
    fn default() -> Self {
        Cells { windows: [const { Cell::new(CLOSED) }; WINDOWS], runs: HashMap::default(), far: HashMap::default() }
    }
}

impl<const WINDOWS: usize> Clone for Cells<WINDOWS> {
    fn clone(&self) -> Self {
        Cells { runs: self.runs.clone(), far: self.far.clone(), ..Cells::default() }
    }
}

impl<const WINDOWS: usize> Cells<WINDOWS> {
    #[inline(always)]
    fn window(&self, tag: u64) -> &Cell<Window> {
        &self.windows[(tag >> 11 ^ tag >> 32) as usize % WINDOWS]
    }

    #[inline(always)]
    fn through_window(&self, index: &Val) -> Option<NonNull<Val>> {
        let window = self.window(index.tag()).get();
        let offset = index.payload().wrapping_sub(window.first) as u64;
        // SAFETY: an open window covers a live vector.
        (window.tag == index.tag() && offset < window.length).then(|| unsafe { window.cells.add(offset as usize) })
    }

    /// The cell, if it is near one that was used a moment ago.
    #[inline(always)]
    pub fn near(&self, index: &Val) -> Option<&Val> {
        // SAFETY: the vector belongs to `self`.
        self.through_window(index).map(|cell| unsafe { cell.as_ref() })
    }

    #[inline(always)]
    pub fn near_mut(&mut self, index: &Val) -> Option<&mut Val> {
        // SAFETY: the vector belongs to `self`, and the window has the pointer that the vector itself has.
        self.through_window(index).map(|mut cell| unsafe { cell.as_mut() })
    }

    /// The cell at `address`, which `index` names, if it has room yet.
    pub fn get(&self, address: &Address, index: &Val) -> Option<&Val> {
        let (run, column) = match address {
            Address::Near(line, column) => (self.runs.get(line)?, *column),
            Address::Far(number) => return self.far.get(number),
        };
        self.open_window(run, column, index);
        run.position(column).map(|position| &run.dense[position]).or_else(|| run.sparse.get(&column))
    }

    fn open_window(&self, run: &Run, column: i64, index: &Val) {
        let first = (i128::from(run.first) - i128::from(column) + i128::from(index.payload())).try_into().ok();
        let first = first.filter(|first: &i64| first.checked_add(run.dense.len() as i64).is_some());
        if let (2, Some(first), Some(cells)) = (index.tag() as u8, first, NonNull::new(run.dense.as_ptr().cast_mut())) {
            self.window(index.tag()).set(Window { tag: index.tag(), first, length: run.dense.len() as u64, cells });
        }
    }

    /// Makes room for the cell. `elsewhere` gives the columns of a new line that are kept elsewhere, with their marks.
    pub fn get_mut(&mut self, address: &Address, elsewhere: impl FnOnce(Line) -> Vec<(i64, Val)>, at: At) -> &mut Val {
        let (line, column) = match address {
            Address::Near(line, column) => (*line, *column),
            Address::Far(number) => return self.far.entry(number.clone()).or_insert(Val::UNSET),
        };
        let run = self
            .runs
            .entry(line)
            .or_insert_with(|| Run { sparse: elsewhere(line).into_iter().collect(), ..Run::default() });
        if run.position(column).is_none() && run.sparse.len() >= run.retry_at {
            self.windows.iter().for_each(|window| window.set(CLOSED));
            run.try_to_reach(column, at);
        }
        match run.position(column) {
            Some(position) => &mut run.dense[position],
            None => run.sparse.entry(column).or_insert(Val::UNSET),
        }
    }

    /// The cells that hold something that `is_wanted`.
    pub fn select(&self, is_wanted: impl Fn(&Val) -> bool) -> Vec<(Address, &Val)> {
        let near = self.runs.iter().flat_map(|(&line, run)| {
            let dense = run.dense.iter().enumerate().map(|(position, value)| (run.first + position as i64, value));
            dense
                .chain(run.sparse.iter().map(|(&column, value)| (column, value)))
                .map(move |(column, value)| (Address::Near(line, column), value))
        });
        let far = self
            .far
            .iter()
            .filter(|(_, value)| is_wanted(value))
            .map(|(number, value)| (Address::Far(number.clone()), value));
        near.filter(|(_, value)| is_wanted(value)).chain(far).collect()
    }

    pub fn drain(self, mut take: impl FnMut(Val)) {
        for run in self.runs.into_values() {
            run.dense.into_iter().for_each(&mut take);
            run.sparse.into_values().for_each(&mut take);
        }
        self.far.into_values().for_each(take);
    }
}

impl Run {
    fn position(&self, column: i64) -> Option<usize> {
        usize::try_from(column.checked_sub(self.first)?).ok().filter(|&position| position < self.dense.len())
    }

    /// Stretches the vector to `column` if it stays dense enough: with all the scattered cells, or else alone.
    fn try_to_reach(&mut self, column: i64, at: At) {
        let (first, length) = (i128::from(self.first), self.dense.len() as i128);
        let hull =
            |(low, high): (i128, i128), &column: &i64| (low.min(column.into()), high.max(i128::from(column) + 1));
        let alone = hull(if length == 0 { (i128::MAX, i128::MIN) } else { (first, first + length) }, &column);
        let is_next = self.sparse.is_empty() && alone.1 - alone.0 <= length + SPARSENESS;
        let set = if is_next { self.dense.len() } else { self.dense.iter().filter(|value| !value.is_unset()).count() };
        let allowed = SPARSENESS * (set + self.sparse.len() + 4) as i128;
        let Some((low, high)) =
            [self.sparse.keys().fold(alone, hull), alone].into_iter().find(|(low, high)| high - low <= allowed)
        else {
            self.retry_at = 2 * self.sparse.len() + self.dense.len() / 64 + 1;
            return;
        };
        if high - low > MAX_CELLS {
            fail(at, format_args!("the array would have more than {MAX_CELLS} cells in a row"));
        }
        // Room to spare keeps the cost of growing in proportion.
        let (spare, is_upward) = (length / 4, high > first + length);
        let low = (low - if is_upward { 0 } else { spare }).max(i64::MIN.into());
        let high = (high + if is_upward { spare } else { 0 }).min(i64::MAX.into());
        self.dense.reserve_exact((high - low - length) as usize);
        self.dense.splice(..0, std::iter::repeat_n(Val::UNSET, if length == 0 { 0 } else { (first - low) as usize }));
        self.dense.resize_with((high - low) as usize, || Val::UNSET);
        (self.first, self.retry_at) = (low as i64, 0);
        for (column, value) in self.sparse.extract_if(|&column, _| (low..high).contains(&column.into())) {
            self.dense[(column - self.first) as usize] = value;
        }
    }
}
