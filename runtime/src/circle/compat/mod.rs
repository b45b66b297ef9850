//! What the files that the first release generated call. Each statement there has a general form, which runs on general
//! arrays here, and may have a quick form, which is never called.

mod quick;

use std::cell::RefCell;
use std::collections::HashMap;
use std::mem::ManuallyDrop;
use std::ops::{Index, IndexMut};
use std::process::ExitCode;

use super::array::{Any, Cells, General, Keys, LENGTH, Mixed};
use super::execution::Program as _;
use super::host::{self, Memory};
use super::library::{self, CELLS, FUNCTIONS};
use super::number::Number;
use super::value;
use crate::{At, Error, run};

pub mod prelude {
    pub use super::quick::{Quick as _, Small, add, div, mul, rem, sub};
    pub use super::{Element, Globals, Literal, Operations as _, Program, Val, constant, constant as word, pi, term};
    pub use crate::At;
}

pub type Val = Any<0>;
type Action = fn(&mut Globals, At);

static NO_KEYS: Keys = Keys::new(&[]);

pub struct Program {
    pub run: fn(&mut Globals),
    /// The index of each slot after the multiples of π and the library's.
    pub cells: &'static [&'static str],
    pub constants: &'static [&'static str],
    pub fields: usize,
}

pub struct Literal {
    pub run: Option<fn(&mut Globals)>,
    pub elements: &'static [Element],
}

pub enum Element {
    Term(i64, i8),
    Constant(usize),
    Array(&'static Literal),
    Assignment(Action),
    Lazy(fn(&Globals) -> Val),
}

#[derive(Clone, Copy)]
enum Code {
    Loop(fn(&mut Globals)),
    Action(Action),
    Lazy(fn(&Globals) -> Val),
}

/// What a running program has met.
#[derive(Default)]
struct Running {
    constants: Vec<value::Val>,
    codes: Vec<Code>,
    /// By the address of the function.
    numbers: HashMap<usize, u32>,
}

thread_local! {
    /// It is empty outside programs, so it needs no destructor, and can be used in those of other thread-locals.
    static RUNNING: ManuallyDrop<RefCell<Running>> = ManuallyDrop::default();
}

fn numbered(code: Code, address: usize) -> u32 {
    RUNNING.with(|running| {
        let Running { codes, numbers, .. } = &mut *running.borrow_mut();
        *numbers.entry(address).or_insert_with(|| {
            codes.push(code);
            codes.len() as u32 - 1
        })
    })
}

fn decode(text: &&str) -> value::Val {
    value::Val::constant(&Number::decode(text).expect("the compiler spelled it"))
}

pub fn term(coefficient: i64, power: i8) -> Val {
    Mixed::Other(value::term(value::Val::of_multiple(coefficient), power.into()))
}

pub fn pi(multiple: i64) -> Val {
    Mixed::Other(value::Val::of_multiple(multiple))
}

pub fn constant(index: usize) -> Val {
    Mixed::Other(RUNNING.with(|running| running.borrow().constants[index].clone()))
}

macro_rules! arithmetic {
    ($($name:ident: $general:ident, $powers:literal;)*) => {$(
        fn $name(&self, other: &Val, at: At) -> Val {
            Mixed::Other(self.this().value().$general(other.value(), at).raise($powers, at))
        }
    )*};
}

pub trait Operations: Sized {
    fn this(&self) -> &Val;

    fn this_mut(&mut self) -> &mut Val;

    fn literal(literal: &'static Literal) -> Val {
        let element = |element: &Element| match *element {
            Element::Term(coefficient, power) => term(coefficient, power),
            Element::Constant(index) => constant(index),
            Element::Array(literal) => Val::literal(literal),
            Element::Assignment(action) => Val::action(action),
            Element::Lazy(lazy) => Mixed::Other(value::Val::lazy(numbered(Code::Lazy(lazy), lazy as usize))),
        };
        let run = literal.run.unwrap_or(|_| {});
        let code = numbered(Code::Loop(run), std::ptr::from_ref(literal).addr());
        Mixed::Array(General::new(Some(code), &NO_KEYS, Vec::from_iter(literal.elements.iter().map(element))))
    }

    fn action(action: Action) -> Val {
        Mixed::Other(value::Val::action(numbered(Code::Action(action), action as usize)))
    }

    fn truth(holds: bool) -> Val {
        pi(holds.into())
    }

    arithmetic! {
        plus: plus, 0;
        minus: minus, 0;
        times: times, 1;
        over: over, -1;
        modulo: modulo, 0;
    }

    fn compare(&self, other: &Val, at: At) -> std::cmp::Ordering {
        self.this().value().compare(other.value(), at)
    }

    fn equals(&self, other: &Val, at: At) -> bool {
        self.this().value().equals(other.value(), at)
    }

    fn get(&self, index: &Val, g: &Globals, at: At) -> Val {
        g.read(&self.this().array(at)[index.value().as_index(at)], at)
    }

    fn inner(&mut self, index: &Val, at: At) -> &mut Val {
        &mut self.this_mut().array_mut(at)[index.value().as_index(at)]
    }

    fn set(&mut self, index: &Val, value: Val, at: At) {
        *self.inner(index, at) = value;
    }
}

impl Operations for Val {
    fn this(&self) -> &Val {
        self
    }

    fn this_mut(&mut self) -> &mut Val {
        self
    }
}

pub struct Globals {
    cells: Cells<Val, 0>,
    /// The index of each slot.
    slots: Vec<value::Val>,
}

impl Index<usize> for Globals {
    type Output = Val;

    fn index(&self, slot: usize) -> &Val {
        &self.cells[&self.slots[slot]]
    }
}

impl IndexMut<usize> for Globals {
    fn index_mut(&mut self, slot: usize) -> &mut Val {
        &mut self.cells[&self.slots[slot]]
    }
}

impl super::execution::Program<0> for Globals {
    fn run(&mut self, code: u32, at: At) {
        match RUNNING.with(|running| running.borrow().codes[code as usize]) {
            Code::Loop(run) => run(self),
            Code::Action(action) => action(self, at),
            Code::Lazy(_) => unreachable!("an element is evaluated before it is run"),
        }
    }

    fn evaluate(&self, code: u32) -> Val {
        let Code::Lazy(lazy) = RUNNING.with(|running| running.borrow().codes[code as usize]) else {
            unreachable!("only an element is evaluated")
        };
        lazy(self)
    }
}

impl Globals {
    pub fn attempt<T>(&mut self, _: impl FnOnce(&mut Globals) -> Option<T>, general: fn(&mut Globals) -> T) -> T {
        general(self)
    }

    pub fn execute(&mut self, value: Val, at: At) {
        super::execution::Program::execute(self, value, at);
    }

    pub fn call(&mut self, slot: usize, at: At) {
        self.execute(self[slot].clone(), at);
    }

    pub fn enter(&mut self, value: Val, at: At) -> bool {
        let goes_on = value.is_true();
        self.execute(value, at);
        goes_on
    }

    pub fn get(&self, index: &Val, at: At) -> &Val {
        &self.cells[index.value().as_index(at)]
    }

    pub fn inner(&mut self, index: &Val, at: At) -> &mut Val {
        &mut self.cells[index.value().as_index(at)]
    }

    pub fn set(&mut self, index: &Val, value: Val, at: At) {
        *self.inner(index, at) = value;
    }

    pub fn add(&mut self, slot: usize, step: Val, at: At) {
        self[slot] = self[slot].plus(&step, at);
    }

    pub fn increase(&mut self, slot: usize, step: Val, at: At) {
        self.add(slot, step, at);
    }

    pub fn add_through(&mut self, pointer: usize, step: Val, indexing: At, operator: At) {
        let index = self[pointer].clone();
        self.set(&index, self.get(&index, indexing).plus(&step, operator), indexing);
    }
}

const LIBRARY: [Action; 3] = [
    |g, _| g[LENGTH + 1] = pi(library::read_byte()),
    |g, at| library::write_byte(g[LENGTH + 3].value(), at),
    |g, at| {
        for part in 0..2 {
            g[LENGTH + 6 + part] = Mixed::Array(library::decomposed(g[LENGTH + 5].value(), part, &NO_KEYS, at));
        }
    },
];

impl Program {
    fn start(&self) -> Memory {
        let slots = (0..LENGTH as i64).map(value::int).chain(CELLS.iter().chain(self.cells).map(decode)).collect();
        let mut g = Globals { cells: Cells::new(&NO_KEYS, LENGTH), slots };
        FUNCTIONS.into_iter().zip(LIBRARY).for_each(|(cell, action)| g[LENGTH + cell] = Val::action(action));
        (self.run)(&mut g);
        let mut memory = Memory::new(self.cells);
        CELLS.iter().zip(LENGTH..).for_each(|(name, slot)| memory.keep(name, g[slot].value()));
        memory.keep_cells(g.cells);
        memory
    }

    fn enter(&self) -> impl Drop {
        struct Outer(Running);
        impl Drop for Outer {
            fn drop(&mut self) {
                RUNNING.with(|running| running.replace(std::mem::take(&mut self.0)));
            }
        }
        let constants = self.constants.iter().map(decode).collect();
        Outer(RUNNING.with(|running| running.replace(Running { constants, ..Running::default() })))
    }

    pub fn execute(&self) -> ExitCode {
        let _outer = self.enter();
        run::executable(|| drop(self.start()))
    }

    /// A file has no captures.
    pub fn embed(&self, _: Vec<(usize, Val)>) -> Result<Memory, Error> {
        let _outer = self.enter();
        host::embed([], |[]| self.start())
    }
}
