//! Which cell an index names. A whole polynomial is `row + multiple × π + column × π²`, where only `multiple` wraps.

use std::collections::HashMap;

use dashu_int::ops::RemEuclid;
use rustc_hash::FxBuildHasher;

use super::number::Number;
use super::program::{self, Tables};
use super::small::Small;
use super::value::Val;
use crate::At;
use crate::stack::fail;

/// An index without its terms in π and π².
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Row {
    Zero,
    Term(i64, i64),
    /// That of one of the program's constants.
    Known(u32),
}

/// The cells that lie whole multiples of π² apart.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Line {
    pub row: Row,
    pub multiple: u32,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Address {
    Near(Line, i64),
    /// Any other index, wrapped.
    Far(Number),
}

/// A constant, taken apart.
#[derive(Clone, Copy)]
pub struct Parts {
    pub row: Row,
    pub multiple: i64,
    pub column: i64,
}

/// The rows of several terms that the program's constants have.
#[derive(Default)]
pub struct Rows {
    ids: HashMap<Number, u32, FxBuildHasher>,
    numbers: Vec<Number>,
}

/// The row, the multiple and the column of a whole polynomial. The multiple is wrapped to `length`, if one is given.
fn split(index: &Number, length: Option<usize>) -> Option<(Number, i64, i64)> {
    let coefficient = |wanted: i64| {
        Some(index.terms()?.find(|&(_, power)| power == wanted).map(|(n, _)| n.clone()).unwrap_or_default())
    };
    let (multiple, column) = (coefficient(1)?, coefficient(2)?);
    let row =
        index.subtract(&Number::term(multiple.clone(), 1)).ok()?.subtract(&Number::term(column.clone(), 2)).ok()?;
    let multiple = length.map_or(multiple.clone(), |length| multiple.rem_euclid(dashu_int::IBig::from(length)).into());
    Some((row, multiple.try_into().ok()?, column.try_into().ok()?))
}

/// Which of `length` cells a multiple of π names.
#[inline(always)]
pub fn wrap(multiple: i64, length: usize) -> usize {
    match length {
        _ if (multiple as u64) < length as u64 => multiple as usize,
        _ if length.is_power_of_two() => multiple as usize & (length - 1),
        _ => multiple.rem_euclid(length as i64) as usize,
    }
}

impl Parts {
    #[inline(always)]
    pub fn address(self, length: usize) -> Address {
        Address::Near(Line { row: self.row, multiple: wrap(self.multiple, length) as u32 }, self.column)
    }
}

impl Rows {
    fn find(&self, row: &Number) -> Option<Row> {
        match row {
            _ if row.is_zero() => Some(Row::Zero),
            Number::Term { top, power, .. } if i64::try_from(top).is_ok() => {
                Some(Row::Term(top.try_into().ok()?, *power))
            }
            _ => self.ids.get(row).copied().map(Row::Known),
        }
    }

    /// Takes `constant` apart, and makes its row known.
    pub fn learn(&mut self, constant: &Number) -> Option<Parts> {
        let (row, multiple, column) = split(constant, None)?;
        let row = self.find(&row).unwrap_or_else(|| {
            self.ids.insert(row.clone(), self.numbers.len() as u32);
            self.numbers.push(row);
            Row::Known(self.numbers.len() as u32 - 1)
        });
        Some(Parts { row, multiple, column })
    }
}

impl Address {
    pub fn of(index: &Val, length: usize, tables: &Tables, at: At) -> Address {
        if let Some(address) = index.small().and_then(|index| Address::of_small(index, length, tables)) {
            return address;
        }
        let Some(number) = index.number() else {
            fail(at, format_args!("an index must be a number, but this is {}", index.described()))
        };
        Address::of_number(&number, length, &tables.rows, at)
    }

    #[inline]
    pub fn of_small(index: Small, length: usize, tables: &Tables) -> Option<Address> {
        let (sum, origin) = (index.sum(), Some(Parts { row: Row::Zero, multiple: 0, column: 0 }));
        let mut parts = sum.constant.map_or(origin, |index| tables.constants[usize::from(index)].parts)?;
        for (coefficient, power) in [sum.extra, sum.main] {
            match (power, parts.row) {
                _ if coefficient == 0 => {}
                (1, _) => parts.multiple = parts.multiple.checked_add(coefficient)?,
                (2, _) => parts.column = parts.column.checked_add(coefficient)?,
                (_, Row::Zero) => parts.row = Row::Term(coefficient, power.into()),
                _ => return None,
            }
        }
        Some(parts.address(length))
    }

    pub fn of_number(index: &Number, length: usize, rows: &Rows, at: At) -> Address {
        let near = |(row, multiple, column): (Number, i64, i64)| {
            Some(Address::Near(Line { row: rows.find(&row)?, multiple: multiple as u32 }, column))
        };
        split(index, Some(length))
            .and_then(near)
            .unwrap_or_else(|| Address::Far(index.wrapped(length).unwrap_or_else(|fault| fail(at, fault))))
    }

    /// An index that names it.
    pub fn index(&self) -> super::number::Exact {
        let (Line { row, multiple }, column) = match self {
            Address::Near(line, column) => (*line, *column),
            Address::Far(index) => return Ok(index.clone()),
        };
        let row = match row {
            Row::Zero => Number::ZERO,
            Row::Term(coefficient, power) => Number::term(coefficient, power),
            Row::Known(id) => program::with_tables(|tables| tables.rows.numbers[id as usize].clone()),
        };
        row.add(&Number::term(multiple, 1))?.add(&Number::term(column, 2))
    }
}
