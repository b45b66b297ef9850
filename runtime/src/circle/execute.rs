//! Executes a value that a program has found in a cell.

use super::array::Array;
use super::globals::Globals;
use super::literal::{Element, Literal};
use super::number::{Exact, Number};
use super::program;
use super::value::{Val, View};
use crate::At;
use crate::stack::{descend, fail};

/// A cell of an array that was written to.
enum Step<'a> {
    Written(&'a Val),
    Original(&'a Element),
}

impl Val {
    /// As element 0 of a loop: whether to go on, if executing it does nothing.
    #[inline(always)]
    pub fn enters(&self) -> Option<bool> {
        match self.as_array() {
            Some(array) => is_record(array).then_some(true),
            None => self.small()?.is_true(),
        }
    }
}

impl Globals {
    /// Does a statement or a test by its `quick` form, or else by its `general` one.
    #[inline(always)]
    pub fn attempt<T>(&mut self, quick: impl FnOnce(&mut Globals) -> Option<T>, general: fn(&mut Globals) -> T) -> T {
        #[cold]
        #[inline(never)]
        fn fall_back<T>(g: &mut Globals, general: fn(&mut Globals) -> T) -> T {
            general(g)
        }
        match quick(self) {
            Some(result) => result,
            None => fall_back(self, general),
        }
    }

    /// Executes what a slot holds.
    #[inline(always)]
    pub fn call(&mut self, slot: usize, at: At) {
        match self[slot].as_literal() {
            Some(literal) => self.run(literal, at),
            None => self.execute_slot(slot, at),
        }
    }

    #[inline(never)]
    fn execute_slot(&mut self, slot: usize, at: At) {
        self.execute(self[slot].clone(), at);
    }

    #[inline(never)]
    pub fn execute(&mut self, value: Val, at: At) {
        if let Some(literal) = value.as_literal() {
            self.run(literal, at);
        } else if !value.is_number() && !value.as_array().is_some_and(is_record) {
            self.execute_other(value, at);
        }
    }

    #[inline(always)]
    fn run(&mut self, literal: &Literal, at: At) {
        if let Some(run) = literal.run {
            let _depth = descend(at);
            run(self);
        }
    }

    /// Element 0 of a loop: whether to go on.
    #[inline(never)]
    pub fn enter(&mut self, value: Val, at: At) -> bool {
        let goes_on = value.is_true();
        self.execute(value, at);
        goes_on
    }

    /// `value` is the snapshot: a write to the array copies it.
    #[inline(never)]
    fn execute_other(&mut self, value: Val, at: At) {
        let _depth = descend(at);
        match value.view() {
            View::Action(action) => action(self, at),
            View::Array(array) if is_as_written(array) => self.run(array.literal, at),
            View::Array(array) => {
                let steps = steps(array).unwrap_or_else(|fault| fail(at, fault));
                let evaluate = |step: &Step, g: &Globals| match step {
                    Step::Written(value) => Val::clone(value),
                    Step::Original(element) => element.evaluate(g, at),
                };
                while self.enter(evaluate(&steps[0], self), at) {
                    steps[1..].iter().for_each(|step| self.execute(evaluate(step, self), at));
                }
            }
            _ => {}
        }
    }
}

/// Whether element 0 is still the 0 that was written, so that running the array does nothing.
#[inline(always)]
fn is_record(array: &Array) -> bool {
    array.literal.run.is_none() && array.others.is_none()
}

fn does_something(value: &Val) -> bool {
    !value.is_number() && !value.is_elsewhere()
}

/// Whether all that was written to it is numbers between its elements.
fn is_as_written(array: &Array) -> bool {
    !array.fields.iter().any(|field| does_something(field.1))
        && array
            .others
            .as_ref()
            .is_none_or(|others| others.multiples.is_empty() && others.cells.select(does_something).is_empty())
}

/// Element 0, and the other cells that may do something, in the order of their indices.
fn steps(array: &Array) -> Exact<Vec<Step<'_>>> {
    let element = |multiple: usize| {
        array.written(multiple).map_or_else(|| Step::Original(&array.literal.elements[multiple]), Step::Written)
    };
    let fields = array.fields.iter().filter(|field| does_something(field.1));
    let fields =
        fields.map(|(field, value)| (program::with_tables(|tables| tables.field_address(field, array.length)), value));
    let between = fields.chain(array.others.iter().flat_map(|others| others.cells.select(does_something)));

    let length = Number::term(array.length, 1);
    let mut between: Vec<(Number, &Val)> =
        between.map(|(address, value)| Ok((address.index()?.remainder(&length)?, value))).collect::<Exact<_>>()?;
    let mut fault = Ok(());
    between.sort_by(|a, b| {
        a.0.compare(&b.0).inspect_err(|&error| fault = Err(error)).unwrap_or(std::cmp::Ordering::Equal)
    });
    fault?;

    let (mut steps, mut next) = (Vec::new(), 0);
    for (index, value) in between {
        let before = usize::try_from(index.divide(&Number::term(1, 1))?.floor()?).unwrap_or_default();
        steps.extend((next..=before).map(element).chain([Step::Written(value)]));
        next = before + 1;
    }
    steps.extend((next..array.length).map(element));
    Ok(steps)
}
