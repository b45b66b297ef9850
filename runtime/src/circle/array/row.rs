//! A cell for each coefficient: a vector where the cells that are set lie close together, and a table elsewhere.

use std::collections::HashMap;
use std::iter;
use std::ops::{Index, IndexMut, Range};

use rustc_hash::FxBuildHasher;

use super::Cell;
use crate::At;
use crate::circle::number::Number;
use crate::circle::value::Val;
use crate::hint::cold_path;
use crate::stack::fail;

/// A vector may have this many cells for each that is set.
const SPARSENESS: i64 = 16;
/// Or up to this many in all, once stores to the table have cost more than filling them would.
const MAX_FOR_SPEED: i64 = 1 << 22;
const FIRST_BYTES: usize = 64;
/// A vector doubles until it has this many cells. Then it grows by less, since each new cell is written to.
const MAX_DOUBLED: i64 = 1 << 14;
const MAX_CELLS: i64 = 1 << 27;
/// No vector reaches further, so distances along one never overflow.
const REACH: i64 = 1 << 61;

#[derive(Clone)]
pub struct Row<T> {
    dense: Vec<T>,
    first: i64,
    rest: Option<Box<Rest<T>>>,
}

#[derive(Clone)]
struct Rest<T> {
    sparse: HashMap<i64, T, FxBuildHasher>,
    /// At coefficients that are not machine integers.
    far: HashMap<Number, T, FxBuildHasher>,
    /// Where the vector may lie.
    fence: Range<i64>,
    /// How many stores have missed the vector, and after how many it is laid out again.
    misses: i64,
    retry_at: i64,
}

impl<T> Default for Rest<T> {
    fn default() -> Rest<T> {
        Rest { sparse: HashMap::default(), far: HashMap::default(), fence: -REACH..REACH, misses: 0, retry_at: 0 }
    }
}

impl<T> Default for Row<T> {
    #[inline]
    fn default() -> Row<T> {
        Row::exactly(Vec::new())
    }
}

impl<T> Row<T> {
    /// With `cells` from 0 on.
    #[inline]
    pub(super) fn exactly(cells: Vec<T>) -> Row<T> {
        Row { dense: cells, first: 0, rest: None }
    }

    /// Whose vector stays inside `fence`.
    pub(super) fn within(fence: Range<i64>) -> Row<T> {
        let fence = fence.start.max(-REACH)..fence.end.min(REACH);
        Row { rest: Some(Box::new(Rest { fence, ..Rest::default() })), ..Row::default() }
    }

    /// Where in the vector the cell is, if it is there.
    #[inline]
    pub(super) fn position(&self, column: i64) -> Option<usize> {
        usize::try_from(column.wrapping_sub(self.first) as u64).ok().filter(|&position| position < self.dense.len())
    }

    /// The cells at machine integers that may be set.
    pub(super) fn cells(&self) -> impl Iterator<Item = (i64, &T)> {
        let sparse = self.rest.iter().flat_map(|rest| &rest.sparse).map(|(&column, cell)| (column, cell));
        (self.first..).zip(&self.dense).chain(sparse)
    }
}

impl<T: Cell> Row<T> {
    /// With `cells` from 0 on, and room for a few more.
    #[inline]
    pub fn of<const N: usize>(cells: [T; N]) -> Row<T> {
        let length = N.max(FIRST_BYTES / size_of::<T>());
        let mut dense = Vec::with_capacity(length);
        dense.extend(cells);
        dense.resize(length, T::UNSET.clone());
        Row::exactly(dense)
    }

    #[cold]
    #[inline(never)]
    fn find(rest: Option<&Rest<T>>, column: i64) -> &T {
        rest.and_then(|rest| rest.sparse.get(&column)).unwrap_or(T::UNSET)
    }

    #[cold]
    #[inline(never)]
    fn make_room(&mut self, column: i64) -> &mut T {
        let (fence, end) = (self.fence(), self.first + self.dense.len() as i64);
        if fence.contains(&column) {
            if self.dense.is_empty() {
                self.first = column;
                self.cover(column..column + 1);
            } else if (self.first - SPARSENESS..end + SPARSENESS).contains(&column) {
                self.cover(self.first.min(column)..end.max(column + 1));
            } else {
                let rest = self.rest.get_or_insert_default();
                rest.misses += 1;
                if rest.misses > rest.retry_at {
                    self.lay_out(column);
                }
            }
        }
        match self.position(column) {
            Some(position) => &mut self.dense[position],
            None => self.rest.get_or_insert_default().sparse.entry(column).or_insert_with(|| T::UNSET.clone()),
        }
    }

    fn fence(&self) -> Range<i64> {
        self.rest.as_ref().map_or(-REACH..REACH, |rest| rest.fence.clone())
    }

    /// Stretches the vector over `columns`, and further, which keeps the cost of growing in proportion.
    fn cover(&mut self, columns: Range<i64>) {
        if columns.end - columns.start > MAX_CELLS {
            fail(At::HOST, format_args!("an array would have more than {MAX_CELLS} cells in a row"));
        }
        let (length, fence) = (self.dense.len() as i64, self.fence());
        let spare = length.min(MAX_DOUBLED).max(length / 4).max(SPARSENESS / 2);
        let start = if columns.start < self.first { (columns.start - spare).max(fence.start) } else { self.first };
        let end = if columns.end > self.first + length { (columns.end + spare).min(fence.end) } else { columns.end };
        if start < self.first {
            self.dense.splice(..0, iter::repeat_n(T::UNSET.clone(), (self.first - start) as usize));
        }
        self.dense.resize((end - start) as usize, T::UNSET.clone());
        self.first = start;
        let inside = |&column: &i64, _: &mut T| (start..end).contains(&column);
        for (column, cell) in self.rest.iter_mut().flat_map(|rest| rest.sparse.extract_if(inside)) {
            self.dense[(column - start) as usize] = cell;
        }
    }

    /// Lays the vector over `column` and all the cells that are set, or else over the longest run of them.
    fn lay_out(&mut self, column: i64) {
        let fence = self.fence();
        let set = self.cells().filter(|(column, cell)| !cell.is_unset() && fence.contains(column));
        let mut columns = Vec::from_iter(set.map(|(column, _)| column).chain([column]));
        columns.sort_unstable();
        let rest = self.rest.get_or_insert_default();
        rest.retry_at = rest.misses + rest.misses / 2 + (columns.len() + self.dense.len()) as i64 / SPARSENESS;

        let span = |run: &[i64]| run[0]..run[run.len() - 1] + 1;
        let allowed = (SPARSENESS * (columns.len() as i64 + 4)).max((rest.misses * 4).min(MAX_FOR_SPEED));
        let all = Some(span(&columns)).filter(|all| all.end - all.start <= allowed.min(MAX_CELLS));
        let runs = columns.chunk_by(|before, after| after - before <= SPARSENESS);
        let Some(wanted) = all.or_else(|| runs.max_by_key(|run| run.len()).map(span)) else { return };
        let end = self.first + self.dense.len() as i64;
        if wanted.end + SPARSENESS < self.first || end + SPARSENESS < wanted.start {
            let cells = (self.first..).zip(std::mem::take(&mut self.dense));
            rest.sparse.extend(cells.filter(|(_, cell)| !cell.is_unset()));
            self.first = wanted.start;
            self.cover(wanted);
        } else {
            self.cover(self.first.min(wanted.start)..end.max(wanted.end));
        }
    }
}

impl<T: Cell> Index<i64> for Row<T> {
    type Output = T;

    #[inline]
    fn index(&self, column: i64) -> &T {
        match self.position(column) {
            Some(position) => &self.dense[position],
            None => {
                cold_path();
                Row::find(self.rest.as_deref(), column)
            }
        }
    }
}

impl<T: Cell> IndexMut<i64> for Row<T> {
    #[inline]
    fn index_mut(&mut self, column: i64) -> &mut T {
        match self.position(column) {
            Some(position) => &mut self.dense[position],
            None => {
                cold_path();
                self.make_room(column)
            }
        }
    }
}

/// The index is an `Int`.
impl<T: Cell> Index<&Val> for Row<T> {
    type Output = T;

    #[inline]
    fn index(&self, column: &Val) -> &T {
        #[cold]
        #[inline(never)]
        fn find<'a, T: Cell>(row: &'a Row<T>, column: &Val) -> &'a T {
            let far = || row.rest.as_ref()?.far.get(&*column.number()?);
            column.whole().map_or_else(|| far().unwrap_or(T::UNSET), |column| &row[column])
        }
        match column.as_multiple() {
            Some(column) => &self[column],
            None => {
                cold_path();
                column.lend(|column| find(self, column))
            }
        }
    }
}

impl<T: Cell> IndexMut<&Val> for Row<T> {
    #[inline]
    fn index_mut(&mut self, column: &Val) -> &mut T {
        #[cold]
        #[inline(never)]
        fn make_room<'a, T: Cell>(row: &'a mut Row<T>, column: &Val) -> &'a mut T {
            let None = column.whole() else { return &mut row[column.small()] };
            let number = column.number().expect("an `Int` is a number").into_owned();
            row.rest.get_or_insert_default().far.entry(number).or_insert_with(|| T::UNSET.clone())
        }
        match column.as_multiple() {
            Some(column) => &mut self[column],
            None => {
                cold_path();
                column.lend(|column| make_room(self, column))
            }
        }
    }
}

impl<T: Cell> Cell for Row<T> {
    const UNSET: &Row<T> = &Row { dense: Vec::new(), first: 0, rest: None };

    fn is_unset(&self) -> bool {
        self.dense.is_empty() && self.rest.is_none()
    }

    fn peek(&self, keys: &[Val]) -> Val {
        self[&keys[0]].peek(&keys[1..])
    }
}
