//! Arrays as values. One that was never written to is its static literal; writing makes a copy that holds the changes.

use std::cell::RefCell;
use std::rc::Rc;

use super::address::{Address, Line, Row};
use super::cells::Cells;
use super::globals::Globals;
use super::operator::Site;
use super::program::{self, Tables};
use super::small::Small;
use super::value::{Action, Val, View, constant, term};
use crate::At;
use crate::stack::{descend, fail};

/// How many dropped arrays are kept for the next ones.
const MAX_SPARE: usize = 256;

thread_local!(static SPARE: RefCell<Vec<Rc<Array>>> = const { RefCell::new(Vec::new()) });

/// An array as it is written in the program.
pub struct Literal {
    /// The loop, unless its first element is 0.
    pub run: Option<fn(&mut Globals)>,
    /// Empty where the compiler has proved that the array is only ever run.
    pub elements: &'static [Element],
}

pub enum Element {
    Term(i64, i8),
    Constant(usize),
    Array(&'static Literal),
    Assignment(Action),
    /// It is evaluated each time it is read.
    Lazy(fn(&Globals) -> Val),
}

/// A constant index, such as a word: the number of one of the program's fields, plus a multiple of π.
#[derive(Clone, Copy)]
pub struct Field(pub u32, pub u32);

#[derive(Clone)]
pub struct Array {
    pub(super) literal: &'static Literal,
    pub(super) length: usize,
    /// By [`Field::key`].
    pub(super) fields: Vec<(u64, Val)>,
    pub(super) others: Option<Box<Others>>,
}

#[derive(Clone, Default)]
pub struct Others {
    /// The cells at multiples of π, once one is written. Those that are not are elsewhere: in the literal.
    pub multiples: Vec<Val>,
    pub cells: Cells<4>,
}

/// Where in an array a cell is kept.
enum Spot {
    Multiple(usize),
    Field(u64),
    Other(Address),
}

impl Element {
    #[inline]
    pub(super) fn evaluate(&self, g: &Globals, at: At) -> Val {
        match *self {
            Element::Term(coefficient, power) => term(coefficient, power),
            Element::Constant(index) => constant(index),
            Element::Array(literal) => Val::literal(literal),
            Element::Assignment(action) => Val::action(action),
            Element::Lazy(evaluate) => {
                let _depth = descend(at);
                evaluate(g)
            }
        }
    }
}

impl Field {
    #[inline(always)]
    fn key(self, length: usize) -> u64 {
        u64::from(self.0) << 32 | u64::from(if self.1 == 0 || length == 1 { 0 } else { self.1 % length as u32 })
    }
}

impl Spot {
    #[inline(always)]
    fn of(index: &Val, length: usize, tables: &Tables, at: At) -> Spot {
        if let Some(Small { constant: Some(constant), extra: (0, _), main: (0, _) }) = index.small()
            && let Some(field) = tables.constants[usize::from(constant)].field
        {
            return Spot::Field(field.key(length));
        }
        match Address::of(index, length, tables, at) {
            Address::Near(Line { row: Row::Zero, multiple }, 0) => Spot::Multiple(multiple as usize),
            Address::Near(line, column) => {
                match tables.fields.get(&line.row).and_then(|row| row.iter().find(|field| field.0 == column)) {
                    Some(&(_, field)) => Spot::Field(Field(field, line.multiple).key(length)),
                    None => Spot::Other(Address::Near(line, column)),
                }
            }
            far => Spot::Other(far),
        }
    }
}

#[inline(always)]
fn wrap(multiple: i64, length: usize) -> usize {
    if (multiple as u64) < length as u64 { multiple as usize } else { multiple.rem_euclid(length as i64) as usize }
}

#[cold]
fn not_an_array(value: &Val, at: At) -> ! {
    fail(at, format_args!("only an array can be indexed, but this is {}", value.described()))
}

impl Array {
    /// An array of `values`, which has no literal of its own.
    pub(super) fn of_values(values: Vec<Val>) -> Val {
        static NONE: Literal = Literal { run: None, elements: &[] };
        let (length, others) = (values.len(), Others { multiples: values, cells: Cells::default() });
        Val::array(Rc::new(Array { literal: &NONE, length, fields: Vec::new(), others: Some(Box::new(others)) }))
    }

    /// The cell at a multiple of π, if it was written.
    #[inline(always)]
    pub(super) fn written(&self, multiple: usize) -> Option<&Val> {
        self.others.as_ref()?.multiples.get(multiple).filter(|value| value.as_elsewhere().is_none())
    }

    #[inline(always)]
    fn field(&self, key: u64) -> Val {
        self.fields.iter().find(|field| field.0 == key).map_or(Val::UNSET, |field| field.1.clone())
    }

    #[inline(always)]
    fn field_mut(&mut self, key: u64) -> &mut Val {
        let position = self.fields.iter().position(|field| field.0 == key).unwrap_or_else(|| {
            self.fields.push((key, Val::UNSET));
            self.fields.len() - 1
        });
        &mut self.fields[position].1
    }

    /// The cell, if it was written and is found with no search.
    #[inline(always)]
    fn near(&self, index: &Val) -> Option<&Val> {
        let Others { multiples, cells } = self.others.as_deref()?;
        let cell = if index.power() == Some(1) {
            multiples.get(usize::try_from(index.payload()).ok()?)
        } else {
            cells.near(index)
        };
        cell.filter(|value| value.as_elsewhere().is_none())
    }

    #[inline(always)]
    fn near_mut(&mut self, index: &Val) -> Option<&mut Val> {
        let Others { multiples, cells } = self.others.as_deref_mut()?;
        let cell = if index.power() == Some(1) {
            multiples.get_mut(usize::try_from(index.payload()).ok()?)
        } else {
            cells.near_mut(index)
        };
        cell.filter(|value| value.as_elsewhere().is_none())
    }

    fn spot_mut(&mut self, index: &Val, tables: &Tables, at: At) -> &mut Val {
        match Spot::of(index, self.length, tables, at) {
            Spot::Field(key) => self.field_mut(key),
            Spot::Multiple(multiple) => {
                let multiples = &mut self.others.get_or_insert_default().multiples;
                multiples.resize_with(self.length, || Val::elsewhere(0));
                if multiples[multiple].as_elsewhere().is_some() {
                    multiples[multiple] = self.literal.elements[multiple].inert();
                }
                &mut multiples[multiple]
            }
            Spot::Other(address) => {
                let elsewhere = |line: Line| {
                    let fields = tables.fields.get(&line.row).into_iter().flatten().map(|field| field.0);
                    fields
                        .chain((line.row == Row::Zero).then_some(0))
                        .map(|column| (column, Val::elsewhere(0)))
                        .collect()
                };
                let cells = &mut self.others.get_or_insert_default().cells;
                cells.get(&address, index);
                cells.get_mut(&address, elsewhere, at)
            }
        }
    }
}

impl Element {
    /// What a store finds in the cell: the array if it is one, and otherwise something that is not.
    fn inert(&self) -> Val {
        if let Element::Array(literal) = *self { Val::literal(literal) } else { Val::UNSET }
    }
}

impl Val {
    /// What the array holds at `index`, evaluated.
    #[inline(always)]
    pub fn get<S: Site>(&self, index: &Val, g: &Globals, site: S) -> Val {
        if S::IS_HOT
            && let Some(array) = self.as_array()
            && let Some(value) = array.near(index)
        {
            return value.clone();
        }
        self.lend(|array| index.lend(|index| array.search(index, g, site.at())))
    }

    #[inline(never)]
    fn search(&self, index: &Val, g: &Globals, at: At) -> Val {
        let (literal, length, array) = match self.view() {
            View::Literal(literal) => (literal, literal.elements.len(), None),
            View::Array(array) => (array.literal, array.length, Some(array)),
            _ => not_an_array(self, at),
        };
        let spot = match (index.power(), array.and_then(|array| array.near(index))) {
            (_, Some(value)) => return value.clone(),
            (Some(1), _) => Spot::Multiple(wrap(index.payload(), length)),
            _ => Spot::of(index, length, &g.tables, at),
        };
        match (spot, array) {
            (Spot::Multiple(multiple), _) => array
                .and_then(|array| array.written(multiple))
                .map_or_else(|| literal.elements[multiple].evaluate(g, at), Val::clone),
            (Spot::Field(key), Some(array)) => array.field(key),
            (Spot::Other(address), Some(Array { others: Some(others), .. })) => {
                others.cells.get(&address, index).map_or(Val::UNSET, Val::clone)
            }
            _ => Val::UNSET,
        }
    }

    #[inline(always)]
    pub fn field(&self, field: Field, site: impl Site) -> Val {
        match self.as_array() {
            Some(array) => array.field(field.key(array.length)),
            None if self.as_literal().is_some() => Val::UNSET,
            None => self.lend(|value| not_an_array(value, site.at())),
        }
    }

    #[inline(always)]
    fn writable(&mut self, at: At) -> &mut Array {
        if self.unshared_array().is_none() {
            *self = self.lend(|value| value.copy(at));
        }
        self.unshared_array().expect("it was just copied")
    }

    #[inline(never)]
    fn copy(&self, at: At) -> Val {
        let literal = match self.view() {
            View::Literal(literal) => literal,
            View::Array(array) => return Val::array(Rc::new(array.clone())),
            _ => fail(at, "a store goes through arrays only, but this cell does not hold one"),
        };
        let spare = SPARE.try_with(|spare| spare.borrow_mut().pop()).ok().flatten();
        let mut array =
            spare.unwrap_or_else(|| Rc::new(Array { literal, length: 0, fields: Vec::with_capacity(2), others: None }));
        let fresh = Rc::get_mut(&mut array).expect("nothing else holds it");
        (fresh.literal, fresh.length) = (literal, literal.elements.len());
        Val::array(array)
    }

    /// The cell at `index`, to store in or through.
    #[inline(always)]
    pub fn cell_mut<S: Site>(&mut self, index: &Val, site: S) -> &mut Val {
        #[inline(never)]
        fn search<'a>(value: &'a mut Val, index: &Val, at: At) -> &'a mut Val {
            let array = value.writable(at);
            if array.near(index).is_some() {
                return array.near_mut(index).expect("it was just found");
            }
            program::with_tables(|tables| array.spot_mut(index, tables, at))
        }
        if S::IS_HOT && self.unshared_array().and_then(|array| array.near_mut(index)).is_some() {
            return self.unshared_array().and_then(|array| array.near_mut(index)).expect("it was just found");
        }
        index.lend(|index| search(self, index, site.at()))
    }

    #[inline(always)]
    pub fn field_mut(&mut self, field: Field, site: impl Site) -> &mut Val {
        let array = self.writable(site.at());
        array.field_mut(field.key(array.length))
    }
}

/// Drops a reference. An array that is empty then is kept for the next one.
#[inline(always)]
pub(super) fn release(mut shared: Rc<Array>) {
    let Some(array) = Rc::get_mut(&mut shared) else { return };
    if array.others.is_some() || array.fields.iter().any(|field| field.1.as_array().is_some()) {
        drop_inside(array);
    }
    array.fields.clear();
    let _ = SPARE.try_with(|spare| {
        let mut spare = spare.borrow_mut();
        if spare.len() < MAX_SPARE {
            spare.push(shared);
        }
    });
}

/// Empties `array`, and those that only it holds, with no recursion.
#[inline(never)]
fn drop_inside(array: &mut Array) {
    let empty = |array: &mut Array, pending: &mut Vec<Rc<Array>>| {
        pending.extend(array.fields.drain(..).filter_map(|field| field.1.into_array()));
        if let Some(others) = array.others.take() {
            pending.extend(others.multiples.into_iter().filter_map(Val::into_array));
            others.cells.drain(|value| pending.extend(value.into_array()));
        }
    };
    let mut pending = Vec::new();
    empty(array, &mut pending);
    while let Some(mut inner) = pending.pop() {
        Rc::get_mut(&mut inner).into_iter().for_each(|array| empty(array, &mut pending));
        release(inner);
    }
}
