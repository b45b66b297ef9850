//! What the compiler says of a program, and the tables that are made of that while it runs.

use std::cell::RefCell;
use std::collections::HashMap;
use std::process::ExitCode;
use std::rc::Rc;

use rustc_hash::FxBuildHasher;

use super::address::{Address, Line, Parts, Row, Rows};
use super::array::Field;
use super::globals::{Globals, LENGTH};
use super::host::Memory;
use super::library;
use super::number::Number;
use super::small;
use super::value::Val;
use crate::{At, Error, run};

/// Each number is as [`Number::decode`] takes it.
pub struct Program {
    pub run: fn(&mut Globals),
    /// The index of each slot after the multiples of π and the library's.
    pub cells: &'static [&'static str],
    /// The constant indices of other arrays, without their multiples of π.
    pub fields: &'static [&'static str],
    /// Those that are not single terms.
    pub constants: &'static [&'static str],
}

pub struct Constant {
    pub number: Number,
    pub parts: Option<Parts>,
    pub estimate: f64,
    /// What it is as an index of an array.
    pub field: Option<Field>,
}

#[derive(Default)]
pub struct Tables {
    pub constants: Vec<Constant>,
    pub rows: Rows,
    pub slots: HashMap<Address, usize, FxBuildHasher>,
    /// The column and the number of each slot on a line.
    pub lines: HashMap<Line, Vec<(i64, usize)>, FxBuildHasher>,
    /// The column and the number of each field on a row.
    pub fields: HashMap<Row, Vec<(i64, u32)>, FxBuildHasher>,
    field_parts: Vec<Parts>,
}

thread_local!(static CURRENT: RefCell<Rc<Tables>> = RefCell::default());

#[inline(always)]
pub fn with_tables<T>(work: impl FnOnce(&Tables) -> T) -> T {
    CURRENT.with_borrow(|tables| work(tables))
}

/// Makes tables the current ones for as long as it lasts.
pub struct Current(Rc<Tables>);

impl Current {
    pub fn enter(tables: &Rc<Tables>) -> Current {
        Current(CURRENT.replace(Rc::clone(tables)))
    }
}

impl Drop for Current {
    fn drop(&mut self) {
        CURRENT.set(Rc::clone(&self.0));
    }
}

/// Calls `work` as if in a program that has these constants.
pub fn with_constants<T>(constants: &'static [&'static str], work: impl FnOnce() -> T) -> T {
    let _current = Current::enter(&Program { run: |_| {}, cells: &[], fields: &[], constants }.tables());
    work()
}

impl Tables {
    pub fn field_address(&self, key: u64) -> Address {
        let Parts { row, column, .. } = self.field_parts[(key >> 32) as usize];
        Address::Near(Line { row, multiple: key as u32 }, column)
    }
}

impl Program {
    fn tables(&self) -> Rc<Tables> {
        let decode = |text: &&str| Number::decode(text).expect("the compiler spelled it");
        let mut tables = Tables::default();
        for number in self.constants.iter().map(decode) {
            tables.constants.push(Constant {
                parts: tables.rows.learn(&number),
                estimate: small::estimate(&number),
                field: None,
                number,
            });
        }
        for (field, number) in (0..).zip(self.fields.iter().map(decode)) {
            let parts = tables.rows.learn(&number).expect("a field is a whole polynomial");
            tables.fields.entry(parts.row).or_default().push((parts.column, field));
            tables.field_parts.push(parts);
        }
        for constant in &mut tables.constants {
            constant.field = constant.parts.and_then(|Parts { row, multiple, column }| {
                let &(_, field) = tables.fields.get(&row)?.iter().find(|field| field.0 == column)?;
                Some(Field(field, multiple.try_into().ok()?))
            });
        }
        let cells: Vec<Number> = library::CELLS.iter().chain(self.cells).map(decode).collect();
        cells.iter().for_each(|number| _ = tables.rows.learn(number));
        for (slot, number) in (LENGTH..).zip(&cells) {
            let address = Address::of_number(number, LENGTH, &tables.rows, At::HOST);
            if let Address::Near(line, column) = address {
                tables.lines.entry(line).or_default().push((column, slot));
            }
            tables.slots.insert(address, slot);
        }
        Rc::new(tables)
    }

    fn start(&self, tables: Rc<Tables>, captures: Vec<(usize, Val)>) -> Box<Globals> {
        let mut globals = Box::new(Globals::new(tables));
        library::install(&mut globals);
        captures.into_iter().for_each(|(slot, value)| globals[slot] = value);
        (self.run)(&mut globals);
        globals
    }

    /// Runs the program as a process.
    pub fn execute(&self) -> ExitCode {
        let tables = self.tables();
        let _current = Current::enter(&tables);
        // The process is about to end, which frees everything sooner.
        run::executable(|| std::mem::forget(self.start(tables, Vec::new())))
    }

    /// Runs the program for a host, with a value for some of its slots.
    pub fn embed(&self, captures: Vec<(usize, Val)>) -> Result<Memory, Error> {
        let tables = self.tables();
        let _current = Current::enter(&tables);
        run::embedded(|| self.start(tables, captures)).map(|globals| Memory { globals, names: self.cells })
    }
}
