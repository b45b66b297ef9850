//! A cell for every index, whatever its kind.

use std::collections::HashMap;
use std::ops::{Index, IndexMut};

use rustc_hash::FxBuildHasher;

use super::{Cell, Keys, Row, filled};
use crate::At;
use crate::circle::number::{Exact, Number};
use crate::circle::value::Val;
use crate::circle::value::line::{self, LineId};
use crate::stack::fail;

/// This many lines are searched in line. A guess at a branch is sooner done than a look-up.
const FIRST_LINES: usize = 8;

#[derive(Clone)]
pub struct Cells<T, const N: usize> {
    /// Those of the `keys`, none of which is a multiple of π.
    pub named: [T; N],
    keys: &'static Keys,
    length: usize,
    /// The cells at multiples of π, but for those that one of the `lines` goes through.
    multiples: Row<T>,
    crosses_multiples: bool,
    lines: Vec<Line<T>>,
    rest: Option<Box<Rest<T>>>,
}

#[derive(Clone)]
struct Line<T> {
    /// As the program first spelled it, and as it is when it is wrapped.
    spelled: LineId,
    home: LineId,
    row: Row<T>,
    /// The columns of named cells, with their positions. The vector of the `row` keeps clear of them.
    holes: Vec<(i64, usize)>,
}

#[derive(Clone)]
struct Rest<T> {
    /// The positions of all but the first lines, by home.
    lines: HashMap<LineId, usize, FxBuildHasher>,
    /// By wrapped index.
    far: HashMap<Number, T, FxBuildHasher>,
}

impl<T> Default for Rest<T> {
    fn default() -> Rest<T> {
        Rest { lines: HashMap::default(), far: HashMap::default() }
    }
}

/// Where a cell is kept.
enum Spot {
    Named(usize),
    Multiple(i64),
    OnLine(usize, i64),
    /// On a line that nothing has been stored on: as it is spelled, its home, and the column.
    OffLine(LineId, LineId, i64),
    Far(Number),
}

impl<T: Cell + Default, const N: usize> Cells<T, N> {
    pub fn new(keys: &'static Keys, length: usize) -> Cells<T, N> {
        Cells::of(keys, length, Vec::new())
    }

    /// With `elements` from 0 on.
    #[inline]
    pub(super) fn of(keys: &'static Keys, length: usize, elements: Vec<T>) -> Cells<T, N> {
        let multiples = Row::exactly(elements);
        Cells { named: filled(), keys, length, multiples, crosses_multiples: false, lines: Vec::new(), rest: None }
    }

    pub(in crate::circle) fn length(&self) -> usize {
        self.length
    }

    /// The position of the line and the column, if the cell is in the vector of one of the first lines.
    #[inline(always)]
    fn near(&self, index: &Val) -> Option<(usize, i64)> {
        let (spelled, column) = index.as_line()?;
        let position = self.lines.iter().take(FIRST_LINES).position(|line| line.spelled == spelled)?;
        self.lines[position].row.position(column).map(|_| (position, column))
    }

    #[inline]
    fn line_at(&self, home: LineId) -> Option<usize> {
        let first = self.lines.iter().take(FIRST_LINES).position(|line| line.home == home);
        first.or_else(|| self.rest.as_ref()?.lines.get(&home).copied())
    }

    #[inline]
    fn locate(&self, index: &Val) -> Spot {
        if let Some(multiple) = index.as_multiple() {
            let is_inside = (multiple as u64) < self.length as u64;
            return self.locate_multiple(if is_inside { multiple } else { multiple.rem_euclid(self.length as i64) });
        }
        let named = if N == 0 { None } else { self.keys.spelled(index) };
        let on_line = || line::through(index).and_then(|(spelled, column)| self.locate_on(spelled, column));
        named.map(Spot::Named).or_else(on_line).unwrap_or_else(|| self.locate_exactly(index))
    }

    #[inline]
    fn locate_multiple(&self, multiple: i64) -> Spot {
        let crossing = self.crosses_multiples.then(|| self.line_at(line::of_multiple(multiple)?)).flatten();
        crossing.map_or(Spot::Multiple(multiple), |position| Spot::OnLine(position, 0))
    }

    #[inline]
    fn locate_on(&self, spelled: LineId, column: i64) -> Option<Spot> {
        let home = line::home(spelled, self.length)?;
        if let Some(position) = self.line_at(home) {
            let hole = self.lines[position].holes.iter().find(|hole| hole.0 == column);
            return Some(hole.map_or(Spot::OnLine(position, column), |hole| Spot::Named(hole.1)));
        }
        let multiple = if column == 0 { line::multiple(home) } else { None };
        let named = || if N == 0 { None } else { self.keys.find(&line::number(home, column), self.length) };
        Some(
            multiple
                .map(Spot::Multiple)
                .or_else(|| named().map(Spot::Named))
                .unwrap_or(Spot::OffLine(spelled, home, column)),
        )
    }

    #[cold]
    fn locate_exactly(&self, index: &Val) -> Spot {
        let number = index.number().expect("an index has been checked");
        let number = number.wrapped(self.length).unwrap_or_else(|fault| fail(At::HOST, fault));
        let multiple = number.coefficient(1).and_then(|multiple| multiple.try_into().ok());
        let on_line = || line::locate(&number).and_then(|(line, column)| self.locate_on(line, column));
        let named = || self.keys.find(&number, self.length).map(Spot::Named);
        let spot = multiple.map(|multiple| self.locate_multiple(multiple)).or_else(on_line).or_else(named);
        spot.unwrap_or(Spot::Far(number))
    }

    #[inline(never)]
    fn find(&self, index: &Val) -> &T {
        match self.locate(index) {
            Spot::Named(position) => &self.named[position],
            Spot::Multiple(multiple) => &self.multiples[multiple],
            Spot::OnLine(position, column) => &self.lines[position].row[column],
            Spot::OffLine(..) => T::UNSET,
            Spot::Far(number) => self.rest.as_ref().and_then(|rest| rest.far.get(&number)).unwrap_or(T::UNSET),
        }
    }

    #[inline(never)]
    fn make_room(&mut self, index: &Val) -> &mut T {
        match self.locate(index) {
            Spot::Named(position) => &mut self.named[position],
            Spot::Multiple(multiple) => &mut self.multiples[multiple],
            Spot::OnLine(position, column) => &mut self.lines[position].row[column],
            Spot::OffLine(spelled, home, column) => &mut self.add_line(spelled, home, column)[column],
            Spot::Far(number) => self.rest.get_or_insert_default().far.entry(number).or_default(),
        }
    }

    #[cold]
    fn add_line(&mut self, spelled: LineId, home: LineId, column: i64) -> &mut Row<T> {
        let base = line::number(home, 0);
        let hole = |(distance, position): (Number, usize)| Some((distance.coefficient(2)?.try_into().ok()?, position));
        let holes: Vec<(i64, usize)> = self.keys.around(&base, self.length).filter_map(hole).collect();
        let below = holes.iter().map(|hole| hole.0).filter(|&hole| hole < column).max();
        let above = holes.iter().map(|hole| hole.0).filter(|&hole| hole > column).min();
        let fence = below.map_or(i64::MIN, |hole| hole + 1)..above.unwrap_or(i64::MAX);
        let mut row = if holes.is_empty() { Row::default() } else { Row::within(fence) };
        if let Some(multiple) = line::multiple(home) {
            row[0] = std::mem::take(&mut self.multiples[multiple]);
            self.crosses_multiples = true;
        }
        let position = self.lines.len();
        if position >= FIRST_LINES {
            self.rest.get_or_insert_default().lines.insert(home, position);
        }
        self.lines.push(Line { spelled, home, row, holes });
        &mut self.lines[position].row
    }

    /// The cells between the multiples of π that are `wanted`, each with an index that names it.
    pub(in crate::circle) fn between(&self, wanted: impl Fn(&T) -> bool) -> Exact<Vec<(Number, &T)>> {
        let named = self.named.iter().enumerate().filter(|(_, cell)| wanted(cell));
        let mut cells = Vec::from_iter(named.map(|(position, cell)| (self.keys.number(position), cell)));
        for Line { home, row, .. } in &self.lines {
            let is_between = |column: i64| column != 0 || line::multiple(*home).is_none();
            let found = row.cells().filter(|&(column, cell)| wanted(cell) && is_between(column));
            cells.extend(found.map(|(column, cell)| (line::number(*home, column), cell)));
        }
        let far = self.rest.iter().flat_map(|rest| &rest.far).filter(|(_, cell)| wanted(cell));
        cells.extend(far.map(|(index, cell)| (index.clone(), cell)));
        let length = Number::term(self.length, 1);
        cells.into_iter().map(|(index, cell)| Ok((index.remainder(&length)?, cell))).collect()
    }
}

/// What a variable has before it is set.
impl<T: Cell + Default, const N: usize> Default for Cells<T, N> {
    fn default() -> Cells<T, N> {
        static NONE: Keys = Keys::new(&[]);
        Cells::new(&NONE, 1)
    }
}

/// The index is a number.
impl<T: Cell + Default, const N: usize> Index<&Val> for Cells<T, N> {
    type Output = T;

    #[inline(always)]
    fn index(&self, index: &Val) -> &T {
        match self.near(index) {
            Some((position, column)) => &self.lines[position].row[column],
            None => index.lend(|index| self.find(index)),
        }
    }
}

impl<T: Cell + Default, const N: usize> IndexMut<&Val> for Cells<T, N> {
    #[inline(always)]
    fn index_mut(&mut self, index: &Val) -> &mut T {
        match self.near(index) {
            Some((position, column)) => &mut self.lines[position].row[column],
            None => index.lend(|index| self.make_room(index)),
        }
    }
}
