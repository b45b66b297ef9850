//! Indexes a value, to read or to write. Writing copies an array that is shared.

use std::rc::Rc;

use super::address::wrap;
use super::array::{Array, Spot};
use super::fields::Field;
use super::globals::Globals;
use super::hint::rarely;
use super::place::{self, Place};
use super::program;
use super::small::Small;
use super::spare;
use super::value::{Lent, Val};
use super::walk::Walk;
use crate::At;
use crate::stack::fail;

/// The quick forms.
impl Val {
    #[inline(always)]
    pub fn at(&self, index: Walk) -> Option<Lent<'_>> {
        #[inline(never)]
        fn miss(value: Lent<'_>, tag: u64, start: i64, steps: i64) -> Option<Lent<'_>> {
            find(value, Walk { tag, start, steps }.small()?)
        }
        if let Some(array) = self.as_array() {
            if let Some(others) = &array.others {
                if let Some(cell) = others.cells.near(index, None) {
                    return Some(cell);
                }
            } else if let Some(cell) = index.as_constant().and_then(|field| array.fields.get(field)) {
                return Some(cell.lend());
            }
        }
        rarely(miss(self.lend(), index.tag, index.start, index.steps))
    }

    /// At a multiple of π.
    #[inline(always)]
    pub fn element(&self, multiple: i64) -> Option<Lent<'_>> {
        match self.as_array().and_then(|array| array.written(usize::try_from(multiple).ok()?)) {
            Some(cell) => Some(cell.lend()),
            None => rarely(find(self.lend(), Small::term(multiple, 1))),
        }
    }

    #[inline(always)]
    pub fn field(&self, field: usize) -> Option<Lent<'_>> {
        Some(self.as_array()?.fields.get(field as Field).map_or(Lent::unset(), Val::lend))
    }

    #[inline(always)]
    pub fn at_mut(&mut self, index: Walk) -> Option<Place<'_>> {
        let array = self.unshared_array()?;
        match &mut array.others {
            Some(others) => others.cells.near_mut(index, None),
            None => array.fields.at_home(index.as_constant()?).map(Place::Any),
        }
    }

    #[inline(always)]
    pub fn element_mut(&mut self, multiple: i64) -> Option<Place<'_>> {
        let array = self.unshared_array()?;
        array.written_mut(wrap(multiple, array.length)).map(Place::Any)
    }

    #[inline(always)]
    pub fn field_mut(&mut self, field: usize) -> Option<Place<'_>> {
        Some(Place::Any(self.writable()?.fields.get_mut(field as Field)))
    }
}

/// The cell, unless there is an error to report or an element to evaluate.
#[inline(never)]
fn find(value: Lent<'_>, index: Small) -> Option<Lent<'_>> {
    let (literal, array) = value.parts()?;
    // A field that was written needs no table to say that it is one.
    if let Some(cell) = array.zip(index.as_constant()).and_then(|(array, field)| array.fields.get(field)) {
        return Some(cell.lend());
    }
    let others = array.and_then(|array| array.others.as_ref());
    if let Some(cell) = others.and_then(|others| others.cells.near(index.walk(0), None)) {
        return Some(cell);
    }
    let length = array.map_or(literal.elements.len(), |array| array.length);
    let spot = match index.as_multiple() {
        Some(multiple) => Spot::Multiple(wrap(multiple, length)),
        None => program::with_tables(|tables| Spot::of_small(index, length, tables))?,
    };
    match (array.and_then(|array| array.get(&spot, Some(index))), spot) {
        (None, Spot::Multiple(multiple)) => literal.elements[multiple].plain(),
        (cell, _) => Some(cell.unwrap_or(Lent::unset())),
    }
}

/// The general forms.
impl Val {
    /// What the array holds at `index`, evaluated.
    #[inline(never)]
    pub fn get(&self, index: &Val, g: &Globals, at: At) -> Val {
        if let Some(value) = self.at(index.walk(0)) {
            return value.clone();
        }
        let Some((literal, array)) = self.lend().parts() else {
            fail(at, format_args!("only an array can be indexed, but this is {}", self.described()))
        };
        let spot = Spot::of(index, array.map_or(literal.elements.len(), |array| array.length), &g.tables, at);
        match (array.and_then(|array| array.get(&spot, index.small())), spot) {
            (None, Spot::Multiple(multiple)) => literal.elements[multiple].evaluate(g, at),
            (cell, _) => cell.map_or(Val::UNSET, |cell| cell.clone()),
        }
    }

    #[inline(never)]
    pub fn set(&mut self, index: &Val, value: Val, at: At) {
        self.place(index, place::whole(&value).is_some(), at).set(value).expect("there is room for it");
    }

    /// The cell at `index`, to store through.
    #[inline(never)]
    pub fn inner(&mut self, index: &Val, at: At) -> &mut Val {
        self.place(index, false, at).inner().expect("there is room for an array")
    }

    #[inline(always)]
    fn place(&mut self, index: &Val, is_whole: bool, at: At) -> Place<'_> {
        if self.at_mut(index.walk(0)).is_some_and(|place| place.takes(is_whole)) {
            return self.at_mut(index.walk(0)).expect("it was just found");
        }
        let Some(array) = self.writable() else {
            fail(at, "a store goes through arrays only, but this cell does not hold one")
        };
        program::with_tables(|tables| array.place(index, is_whole, tables, at))
    }

    #[inline(always)]
    fn writable(&mut self) -> Option<&mut Array> {
        #[inline(never)]
        fn copy(array: &Array) -> Rc<Array> {
            Rc::new(array.clone())
        }
        #[inline(never)]
        fn unshare(value: &mut Val) -> Option<&mut Array> {
            *value = Val::array(match value.as_literal() {
                Some(literal) => spare::take(literal),
                None => copy(value.as_array()?),
            });
            value.unshared_array()
        }
        if self.unshared_array().is_some() { self.unshared_array() } else { unshare(self) }
    }
}
