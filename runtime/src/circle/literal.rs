//! Arrays as they are written in the program.

use super::globals::Globals;
use super::small::Small;
use super::value::{Action, Lent, Val, constant, term};
use crate::At;
use crate::stack::descend;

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

impl Element {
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

    /// Its value, if it is what tables are made of.
    #[inline(always)]
    pub(super) fn plain(&self) -> Option<Lent<'static>> {
        match *self {
            Element::Term(coefficient, power) => Some(Lent::of(Small::term(coefficient, power))),
            Element::Array(literal) => Some(Lent::literal(literal)),
            _ => None,
        }
    }
}
