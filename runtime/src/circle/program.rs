//! What the compiler says of a program, and the tables that are made of that while it runs.

use std::cell::Cell;
use std::collections::HashMap;
use std::mem::ManuallyDrop;
use std::process::ExitCode;
use std::rc::Rc;

use rustc_hash::FxBuildHasher;

use super::address::{Address, Line, Parts, Row, Rows};
use super::fields::Field;
use super::globals::{Globals, LENGTH};
use super::host::Memory;
use super::library;
use super::number::Number;
use super::small::{CONSTANTS, Small};
use super::value::Val;
use super::{spare, sum};
use crate::{At, Error, run};

/// Each number is as [`Number::decode`] takes it.
pub struct Program {
    pub run: fn(&mut Globals),
    /// The index of each slot after the multiples of π and the library's.
    pub cells: &'static [&'static str],
    /// The fields, and then the other constants that are not terms with machine integers.
    pub constants: &'static [&'static str],
    /// How many constants are indices of arrays other than the global one. No two differ by a multiple of π.
    pub fields: usize,
}

pub struct Constant {
    pub number: Number,
    pub value: Val,
    pub parts: Option<Parts>,
    pub estimate: f64,
}

#[derive(Default)]
pub struct Tables {
    pub constants: Vec<Constant>,
    pub rows: Rows,
    pub slots: HashMap<Address, usize, FxBuildHasher>,
    /// The columns of the slots on a line.
    pub lines: HashMap<Line, Vec<i64>, FxBuildHasher>,
    fields: HashMap<Row, Vec<Field>, FxBuildHasher>,
    field_parts: Vec<Parts>,
}

thread_local! {
    /// It is empty outside programs, so it needs no destructor, and can be used in those of other thread-locals.
    static CURRENT: ManuallyDrop<Cell<Option<Rc<Tables>>>> = const { ManuallyDrop::new(Cell::new(None)) };
}

#[inline(always)]
fn make_current(tables: Option<Rc<Tables>>) -> Option<Rc<Tables>> {
    CURRENT.with(|current| current.replace(tables))
}

/// `work` gets a reference of its own, since it may fail and never give a borrow back.
#[inline(always)]
pub fn with_tables<T>(work: impl FnOnce(&Tables) -> T) -> T {
    let tables = make_current(None).unwrap_or_default();
    std::mem::forget(make_current(Some(Rc::clone(&tables))));
    work(&tables)
}

/// Makes tables the current ones for as long as it lasts.
pub struct Current(Option<Rc<Tables>>);

impl Current {
    pub fn enter(tables: &Rc<Tables>) -> Current {
        spare::sweep_later();
        Current(make_current(Some(Rc::clone(tables))))
    }
}

impl Drop for Current {
    fn drop(&mut self) {
        make_current(self.0.take());
    }
}

/// Calls `work` as if in a program that has these constants.
pub fn with_constants<T>(constants: &'static [&'static str], work: impl FnOnce() -> T) -> T {
    let _current = Current::enter(&Program { run: |_| {}, cells: &[], constants, fields: 0 }.tables());
    work()
}

impl Tables {
    /// The cell that `field` names in an array of this `length`.
    pub fn field_address(&self, field: Field, length: usize) -> Address {
        self.field_parts[usize::from(field)].address(length)
    }

    /// The fields on a line of an array of this `length`, with their columns.
    pub fn fields_on(&self, line: Line, length: usize) -> impl Iterator<Item = (Field, i64)> {
        self.fields.get(&line.row).into_iter().flatten().filter_map(move |&field| {
            match self.field_address(field, length) {
                Address::Near(its_line, column) if its_line == line => Some((field, column)),
                _ => None,
            }
        })
    }

    /// The field that `index` is, if that shows in its form.
    #[inline(always)]
    pub fn field(&self, index: Small) -> Option<Field> {
        index.as_constant().filter(|&constant| usize::from(constant) < self.field_parts.len())
    }
}

impl Program {
    fn tables(&self) -> Rc<Tables> {
        let decode = |text: &&str| Number::decode(text).expect("the compiler spelled it");
        let mut tables = Tables::default();
        for (index, number) in self.constants.iter().map(decode).enumerate() {
            let is_small = index < CONSTANTS && matches!(number, Number::Ratio(_));
            let value = if is_small { Small::constant(index).into() } else { number.clone().into() };
            let (parts, estimate) = (tables.rows.learn(&number), sum::estimate(&number));
            tables.constants.push(Constant { number, value, parts, estimate });
        }
        for (field, constant) in (0..).zip(&tables.constants[..self.fields]) {
            let parts = constant.parts.expect("a field is a whole polynomial");
            tables.fields.entry(parts.row).or_default().push(field);
            tables.field_parts.push(parts);
        }
        let cells: Vec<Number> = library::CELLS.iter().chain(self.cells).map(decode).collect();
        cells.iter().for_each(|number| _ = tables.rows.learn(number));
        for (slot, number) in (LENGTH..).zip(&cells) {
            let address = Address::of_number(number, LENGTH, &tables.rows, At::HOST);
            if let Address::Near(line, column) = address {
                tables.lines.entry(line).or_default().push(column);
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
