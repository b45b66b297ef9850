//! The initial configuration. Each function takes its context and the halves of its input as plain arguments, so
//! compiled code calls it directly.

pub mod bit;
pub mod build;
pub mod byte;
pub mod config;
pub mod context;
pub mod control;
pub mod decimal;
pub mod error;
pub mod fact;
pub mod file;
pub mod function;
pub mod integer;
pub mod io;
pub mod key;
pub mod language;
pub mod link;
pub mod list;
pub mod map;
mod node;
pub mod process;
mod table;
pub mod text;
pub mod value;

pub mod modules {
    pub use super::node::{call, cell, pair, quote, solve, unit};
    pub use super::{
        bit, build, byte, config, context, control, decimal, error, fact, file, function, integer, io, key, language,
        link, list, map, process, text, value,
    };
}

pub use table::PRIMITIVES;

use super::abort::Outcome;
use super::function::Access;
use super::machine::Machine;
use super::value::{Map, Val};

/// A function of the library.
pub struct Primitive {
    pub key: &'static str,
    /// Its key in the prelude.
    pub alias: Option<&'static str>,
    /// The Rust function.
    pub path: &'static str,
    pub parameters: &'static [Parameter],
    pub gives: Gives,
    pub takes_pair: bool,
    pub(super) access: Access,
    /// Takes the halves of the input, or else the input twice.
    pub(super) run: fn(&Machine, &mut Val, &Val, &Val) -> Outcome,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Parameter {
    Machine,
    /// The context, to read.
    View,
    /// The context, to change.
    Place,
    Input,
    /// The halves of an input that is a pair.
    Left,
    Right,
}

/// The Rust type of a library function's result.
#[derive(Clone, Copy, PartialEq)]
pub enum Gives {
    Unit,
    Bit,
    Value,
}

impl Primitive {
    pub fn takes_context(&self) -> bool {
        self.access != Access::Free
    }
}

const fn has(parameters: &[Parameter], wanted: Parameter) -> bool {
    match parameters {
        [first, rest @ ..] => *first as u8 == wanted as u8 || has(rest, wanted),
        [] => false,
    }
}

/// The library function with this key.
pub const fn primitive(key: &str) -> Val {
    Val::primitive(number_of(key))
}

pub(super) const fn number_of(key: &str) -> usize {
    let mut number = 0;
    while !PRIMITIVES[number].key.eq_ignore_ascii_case(key) {
        number += 1;
    }
    number
}

fn entries<const N: usize>(name: fn(&Primitive) -> Option<&str>, others: [(&str, Val); N]) -> Val {
    let functions = PRIMITIVES.iter().enumerate().filter_map(|(number, p)| Some((name(p)?, Val::primitive(number))));
    Val::new(functions.chain(others).map(|(key, value)| (Val::key(key), value)).collect::<Map>())
}

pub fn standard_prelude() -> Val {
    crate::air_constant!({
        let leave = Val::cell(Val::UNIT);
        let exits = [
            ("empty", Val::key("")),
            ("return", leave.clone()),
            ("continue", leave.clone()),
            ("break", Val::cell(leave)),
        ];
        entries(|primitive| primitive.alias, exits)
    })
}

pub fn initial_items() -> Val {
    let mut items = crate::air_constant!({
        let version = Val::pair(Val::int(0), Val::pair(Val::int(26), Val::int(0)));
        let settings = [
            (decimal::MODE, Val::key(".half_even")),
            (decimal::PRECISION, Val::int(28)),
            (".language.version", version),
        ];
        entries(|primitive| Some(primitive.key), settings)
    });
    let prelude = link::new(standard_prelude(), false);
    items.get_mut::<Map>().expect("the items are a map").insert(&Val::key(config::PRELUDE), prelude);
    items
}

/// The parts, with `separator` between them.
fn join<'a>(separator: &[u8], parts: &'a Val, bytes: impl Fn(&'a Val) -> Outcome<&'a [u8]>) -> Outcome<Vec<u8>> {
    let parts: Vec<&[u8]> = parts.expect::<Vec<Val>>()?.iter().map(bytes).collect::<Outcome<_>>()?;
    super::abort::check_size::<u8>(
        parts.iter().fold(0, |sum: usize, part| sum.saturating_add(part.len() + separator.len())),
    )?;
    Ok(parts.join(separator))
}
