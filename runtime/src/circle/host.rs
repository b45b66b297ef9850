//! How a program starts, and what a Rust host does with it: stores integers before it runs, and reads its cells after.

use std::collections::BTreeMap;
use std::fmt::{self, Debug, Display};
use std::process::ExitCode;

use super::array::{Cell, Cells, LENGTH, Row};
use super::library::{CELLS, FUNCTIONS};
use super::number::Number;
use super::value::{Operand, Val};
use crate::{At, Error, run, stack};

/// Runs a program as a process.
pub fn execute(program: fn()) -> ExitCode {
    run::executable(program)
}

/// Runs a program for a host.
pub fn embed<const N: usize>(captures: [Val; N], program: impl FnOnce([Val; N]) -> Memory) -> Result<Memory, Error> {
    run::embedded(|| program(captures))
}

/// Gives what a part of the global array holds at a wrapped index, if that may be one of its own.
type Region = Box<dyn Fn(&Number) -> Option<Val>>;

/// The global array, as a program left it. It displays as the cells that the program names.
///
/// ```
/// # use pentoxide_runtime::circle::typed::prelude::*;
/// # let mut memory = Memory::new(&["Total"]);
/// # memory.keep("Total", 7);
/// // `memory` is `circle! { (S); (Total) := 3 + 4; (S) := 0 }?`.
/// assert_eq!(i64::try_from(memory.get("Total")?)?, 7);
/// assert_eq!(memory.get("Total")?.to_string(), "7π");
/// # Ok::<(), pentoxide_runtime::Error>(())
/// ```
pub struct Memory {
    names: &'static [&'static str],
    /// By index, as [`Number::decode`] takes it.
    single: BTreeMap<&'static str, Val>,
    regions: Vec<Region>,
}

/// What a cell holds. A number displays exactly, as in `(π^2 + 1) / 2`, and nπ converts to the integer n.
#[derive(Clone, PartialEq, Eq)]
pub struct Value(Result<Number, &'static str>);

impl Memory {
    /// The cell that a literal names: a word, or digits.
    pub fn get(&self, name: &str) -> Result<Value, Error> {
        let index = Number::literal(name)
            .ok_or_else(|| Error::new(At::HOST, format_args!("{name:?} is not a Circle literal")))?;
        stack::enter(|| {
            let cell = self.single.get(name).cloned().or_else(|| self.find(&index)).unwrap_or_default();
            Value(cell.number().map(|number| number.into_owned()).ok_or(cell.described()))
        })
    }

    fn find(&self, index: &Number) -> Option<Val> {
        let index = index.wrapped(LENGTH).ok()?;
        let is_it = |name: &str| Number::decode(name).is_some_and(|other| other.wrapped(LENGTH).as_ref() == Ok(&index));
        let single = self.single.iter().find(|(name, _)| is_it(name)).map(|(_, value)| value.clone());
        let function = || FUNCTIONS.iter().any(|&cell| is_it(CELLS[cell])).then(|| Val::action(0));
        let mut found = self.regions.iter().filter_map(|region| region(&index));
        single.or_else(|| found.find(|value| !value.is_unset())).or_else(function)
    }
}

/// How a program hands its cells over.
#[doc(hidden)]
impl Memory {
    pub fn new(names: &'static [&'static str]) -> Memory {
        Memory { names, single: BTreeMap::new(), regions: Vec::new() }
    }

    #[inline(never)]
    pub fn keep(&mut self, index: &'static str, value: impl Operand) {
        self.single.insert(index, value.into_value());
    }

    pub fn keep_cells<T: Cell + Default, const N: usize>(&mut self, cells: Cells<T, N>) {
        self.regions.push(Box::new(move |index| Some(cells[&index.clone().into()].peek(&[]))));
    }

    /// The `row` is indexed by the coefficients of these `powers`, in what is left of an index without the `origin`.
    pub fn keep_row<T: Cell>(&mut self, origin: &'static str, powers: &'static [i64], row: Row<T>) {
        self.regions.push(Box::new(move |index| {
            let offset = index.subtract(&Number::decode(origin)?).ok()?.wrapped(LENGTH).ok()?;
            if powers == [2] {
                return Some(row.peek(&[offset.multiply(&Number::term(1, -1)).ok()?.into()]));
            }
            let terms: BTreeMap<i64, _> = offset.terms()?.map(|(coefficient, power)| (power, coefficient)).collect();
            let key = |power| Val::from(terms.get(power).map_or(Number::ZERO, |&n| Number::term(n.clone(), 1)));
            terms.keys().all(|power| powers.contains(power)).then(|| row.peek(&Vec::from_iter(powers.iter().map(key))))
        }));
    }
}

impl Debug for Memory {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.names.iter().filter_map(|name| Some((name, self.get(name).ok()?)))).finish()
    }
}

impl Display for Memory {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Debug::fmt(self, f)
    }
}

impl Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Ok(number) => Display::fmt(number, f),
            Err(kind) => write!(f, "<{kind}>"),
        }
    }
}

impl Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

/// What a macro can capture.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot become a Circle number",
    note = "Circle takes Rust's integers"
)]
pub trait Integer {
    /// As a multiple of π.
    fn number(self) -> Number;
}

macro_rules! integers {
    ($($integer:ident)*) => {$(
        impl Integer for $integer {
            fn number(self) -> Number {
                Number::term(self, 1)
            }
        }

        impl TryFrom<Value> for $integer {
            type Error = Error;

            fn try_from(value: Value) -> Result<$integer, Error> {
                let multiple = value.0.as_ref().ok().and_then(|number| number.coefficient(1)?.try_into().ok());
                let expected = concat!("expected π times an integer that fits `", stringify!($integer), "`");
                multiple.ok_or_else(|| Error::new(At::HOST, format_args!("{expected}, found {value}")))
            }
        }
    )*};
}
integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

/// Converts a captured variable.
pub fn capture(variable: impl Integer, _: At) -> Val {
    variable.number().into()
}
