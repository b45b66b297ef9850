//! An array that has been written to: its literal, and the changes. One that never was is just the static literal.

use std::rc::Rc;

use super::address::{Address, Line, Row, wrap};
use super::cells::Cells;
use super::fields::{Field, Fields};
use super::literal::Literal;
use super::place::Place;
use super::program::Tables;
use super::small::Small;
use super::value::{Lent, Val};
use crate::At;

#[derive(Clone)]
pub struct Array {
    pub(super) literal: &'static Literal,
    pub(super) length: usize,
    pub(super) fields: Fields,
    pub(super) others: Option<Box<Others>>,
    pub(super) next_spare: Option<Rc<Array>>,
}

#[derive(Clone, Default)]
pub struct Others {
    /// The cells at multiples of π, once one is written. Those that are not are elsewhere: in the literal.
    pub multiples: Vec<Val>,
    pub cells: Cells<4, 0>,
}

/// Where in an array a cell is kept.
pub enum Spot {
    Multiple(usize),
    Field(Field),
    Other(Address),
}

impl Spot {
    pub fn of(index: &Val, length: usize, tables: &Tables, at: At) -> Spot {
        let small = index.small().and_then(|index| Spot::of_small(index, length, tables));
        small.unwrap_or_else(|| Spot::of_address(Address::of(index, length, tables, at), length, tables))
    }

    #[inline(always)]
    pub fn of_small(index: Small, length: usize, tables: &Tables) -> Option<Spot> {
        match (index.as_multiple(), tables.field(index)) {
            (Some(multiple), _) => Some(Spot::Multiple(wrap(multiple, length))),
            (_, Some(field)) => Some(Spot::Field(field)),
            _ => Some(Spot::of_address(Address::of_small(index, length, tables)?, length, tables)),
        }
    }

    fn of_address(address: Address, length: usize, tables: &Tables) -> Spot {
        match address {
            Address::Near(Line { row: Row::Zero, multiple }, 0) => Spot::Multiple(multiple as usize),
            Address::Near(line, column) => match tables.fields_on(line, length).find(|field| field.1 == column) {
                Some((field, _)) => Spot::Field(field),
                None => Spot::Other(address),
            },
            Address::Far(_) => Spot::Other(address),
        }
    }
}

impl Array {
    /// One with no changes yet.
    pub(super) fn new(literal: &'static Literal) -> Array {
        Array { literal, length: literal.elements.len(), fields: Fields::default(), others: None, next_spare: None }
    }

    /// An array of `values`, which has no literal of its own.
    pub(super) fn of_values(values: Vec<Val>) -> Val {
        static NONE: Literal = Literal { run: None, elements: &[] };
        let (length, others) = (values.len(), Others { multiples: values, cells: Cells::default() });
        Val::array(Rc::new(Array { length, others: Some(Box::new(others)), ..Array::new(&NONE) }))
    }

    /// The cell at a multiple of π, if it was written.
    #[inline(always)]
    pub(super) fn written(&self, multiple: usize) -> Option<&Val> {
        self.others.as_ref()?.multiples.get(multiple).filter(|value| !value.is_elsewhere())
    }

    #[inline(always)]
    pub(super) fn written_mut(&mut self, multiple: usize) -> Option<&mut Val> {
        self.others.as_mut()?.multiples.get_mut(multiple).filter(|value| !value.is_elsewhere())
    }

    /// The cell at `spot`, which `index` names, unless it is still the literal's.
    #[inline(always)]
    pub(super) fn get(&self, spot: &Spot, index: Option<Small>) -> Option<Lent<'_>> {
        match (spot, &self.others) {
            (&Spot::Multiple(multiple), _) => self.written(multiple).map(Val::lend),
            (&Spot::Field(field), _) => Some(self.fields.get(field).map_or(Lent::unset(), Val::lend)),
            (Spot::Other(address), Some(others)) => Some(others.cells.get(address, index)),
            (Spot::Other(_), None) => Some(Lent::unset()),
        }
    }

    /// Makes room at `index` for a value that `is_whole`, or is not.
    pub(super) fn place(&mut self, index: &Val, is_whole: bool, tables: &Tables, at: At) -> Place<'_> {
        let length = self.length;
        match Spot::of(index, length, tables, at) {
            Spot::Field(field) => Place::Any(self.fields.get_mut(field)),
            Spot::Multiple(multiple) => {
                let multiples = &mut self.others.get_or_insert_default().multiples;
                multiples.resize_with(length, || Val::ELSEWHERE);
                if multiples[multiple].is_elsewhere() {
                    // A store through the cell must find an array if there is one, and otherwise something that is not.
                    multiples[multiple] =
                        self.literal.elements[multiple].plain().map_or(Val::UNSET, |value| value.clone());
                }
                Place::Any(&mut multiples[multiple])
            }
            Spot::Other(address) => {
                let elsewhere = |line: Line| {
                    let fields = tables.fields_on(line, length).map(|(_, column)| column);
                    fields.chain((line.row == Row::Zero).then_some(0)).collect()
                };
                self.others.get_or_insert_default().cells.place((&address, index.small()), is_whole, elsewhere, at)
            }
        }
    }
}
