//! The cells of one line, by column: a vector where they are dense, and a table elsewhere.

use std::collections::HashMap;
use std::iter;

use rustc_hash::FxBuildHasher;

use super::place::{self, ELSEWHERE, Place};
use super::small::Small;
use super::value::{Lent, Val, pi};
use crate::At;
use crate::stack::fail;

/// A vector may have this many cells for each that is set.
const SPARSENESS: i128 = 16;
const MAX_CELLS: i128 = 1 << 27;

#[derive(Clone)]
pub struct Run {
    pub first: i64,
    pub dense: Dense,
    sparse: HashMap<i64, Val, FxBuildHasher>,
    /// Growing was refused, and is tried again when `sparse` has this many.
    retry_at: usize,
}

#[derive(Clone)]
pub enum Dense {
    /// For as long as the whole line holds only whole multiples of π.
    Whole(Vec<i64>),
    Any(Vec<Val>),
}

impl Dense {
    fn len(&self) -> usize {
        match self {
            Dense::Whole(cells) => cells.len(),
            Dense::Any(cells) => cells.len(),
        }
    }

    fn count_set(&self) -> usize {
        match self {
            Dense::Whole(cells) => cells.iter().filter(|&&multiple| multiple != 1).count(),
            Dense::Any(cells) => cells.iter().filter(|value| !value.is_unset()).count(),
        }
    }

    /// Puts so many unset cells `before` the others, and then more until it has this `length`.
    fn stretch(&mut self, before: usize, length: usize) {
        fn stretch<T: Clone>(cells: &mut Vec<T>, unset: T, before: usize, length: usize) {
            cells.reserve_exact(length - cells.len());
            cells.splice(..0, iter::repeat_n(unset.clone(), before));
            cells.resize(length, unset);
        }
        match self {
            Dense::Whole(cells) => stretch(cells, 1, before, length),
            Dense::Any(cells) => stretch(cells, Val::UNSET, before, length),
        }
    }
}

impl Run {
    /// The cells in these columns are kept elsewhere.
    pub fn new(elsewhere: Vec<i64>) -> Run {
        let sparse = elsewhere.into_iter().map(|column| (column, Val::ELSEWHERE)).collect();
        Run { first: 0, dense: Dense::Whole(Vec::new()), sparse, retry_at: 0 }
    }

    fn position(&self, column: i64) -> Option<usize> {
        usize::try_from(column.checked_sub(self.first)?).ok().filter(|&position| position < self.dense.len())
    }

    /// The cell, which is not one that is kept elsewhere.
    pub fn get(&self, column: i64) -> Lent<'_> {
        match (self.position(column), &self.dense) {
            (Some(position), Dense::Whole(cells)) => Lent::of(Small::term(cells[position], 1)),
            (Some(position), Dense::Any(cells)) => cells[position].lend(),
            (None, _) => self.sparse.get(&column).map_or(Lent::unset(), Val::lend),
        }
    }

    fn wants_to_grow(&self, column: i64) -> bool {
        self.position(column).is_none() && self.sparse.len() >= self.retry_at
    }

    /// Whether the line takes a store as it is.
    pub fn is_ready(&self, column: i64, is_whole: bool) -> bool {
        (is_whole || matches!(self.dense, Dense::Any(_))) && !self.wants_to_grow(column)
    }

    /// Readies the line for a store, which may move its vector.
    pub fn prepare(&mut self, column: i64, is_whole: bool, at: At) {
        if let (false, Dense::Whole(cells)) = (is_whole, &self.dense) {
            let widen = |&multiple: &i64| if multiple == ELSEWHERE { Val::ELSEWHERE } else { pi(multiple) };
            self.dense = Dense::Any(cells.iter().map(widen).collect());
        }
        if self.wants_to_grow(column) {
            self.try_to_reach(column, at);
        }
    }

    pub fn place(&mut self, column: i64) -> Place<'_> {
        match (self.position(column), &mut self.dense) {
            (Some(position), Dense::Whole(cells)) => Place::Whole(&mut cells[position]),
            (Some(position), Dense::Any(cells)) => Place::Any(&mut cells[position]),
            (None, _) => Place::Any(self.sparse.entry(column).or_insert(Val::UNSET)),
        }
    }

    /// The cells that may hold something other than a number.
    pub fn values(&self) -> impl Iterator<Item = (i64, &Val)> {
        let dense = if let Dense::Any(cells) = &self.dense { &cells[..] } else { &[] };
        let dense = dense.iter().enumerate().map(|(position, value)| (self.first + position as i64, value));
        dense.chain(self.sparse.iter().map(|(&column, value)| (column, value)))
    }

    pub fn drain(self, take: impl FnMut(Val)) {
        let dense = if let Dense::Any(cells) = self.dense { cells } else { Vec::new() };
        dense.into_iter().chain(self.sparse.into_values()).for_each(take);
    }

    /// Stretches the vector to `column` if it stays dense enough: with all the scattered cells, or else alone.
    fn try_to_reach(&mut self, column: i64, at: At) {
        let (first, length) = (i128::from(self.first), self.dense.len() as i128);
        let hull =
            |(low, high): (i128, i128), &column: &i64| (low.min(column.into()), high.max(i128::from(column) + 1));
        let alone = hull(if length == 0 { (i128::MAX, i128::MIN) } else { (first, first + length) }, &column);
        let is_next = self.sparse.is_empty() && alone.1 - alone.0 <= length + SPARSENESS;
        let set = if is_next { self.dense.len() } else { self.dense.count_set() };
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
        let (spare, is_upward) = (length / 4 + 4, high > first + length || length == 0);
        let low = (low - if is_upward { 0 } else { spare }).max(i64::MIN.into());
        let high = (high + if is_upward { spare } else { 0 }).min(i64::MAX.into());
        self.dense.stretch(if length == 0 { 0 } else { (first - low) as usize }, (high - low) as usize);
        (self.first, self.retry_at) = (low as i64, 0);
        for (column, value) in self.sparse.extract_if(|&column, _| (low..high).contains(&column.into())) {
            let position = (column - self.first) as usize;
            match &mut self.dense {
                Dense::Whole(cells) => cells[position] = place::whole(&value).unwrap_or(ELSEWHERE),
                Dense::Any(cells) => cells[position] = value,
            }
        }
    }
}
