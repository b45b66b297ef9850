//! What a Rust host does with a Circle program: stores integers before it runs, and reads its cells after.

use std::fmt::{self, Debug, Display};

use super::globals::Globals;
use super::number::Number;
use super::program::Current;
use super::value::Val;
use crate::{At, Error, stack};

/// The global array, as a program left it. It displays as the cells that the program names.
///
/// ```
/// # use pentoxide_runtime::circle::prelude::*;
/// # let memory = Program { run: |g| g[264] = pi(7), cells: &["Total"], constants: &[], fields: 0 }.embed(Vec::new())?;
/// // `memory` is `circle! { (S); (Total) := 3 + 4; (S) := 0 }?`.
/// assert_eq!(i64::try_from(memory.get("Total")?)?, 7);
/// assert_eq!(memory.get("Total")?.to_string(), "7π");
/// # Ok::<(), pentoxide_runtime::Error>(())
/// ```
pub struct Memory {
    pub(super) globals: Box<Globals>,
    pub(super) names: &'static [&'static str],
}

/// What a cell holds. A number displays exactly, as in `(π^2 + 1) / 2`, and nπ converts to the integer n.
#[derive(Clone, PartialEq, Eq)]
pub struct Value(Result<Number, &'static str>);

impl Memory {
    /// The cell that a literal names: a word, or digits.
    pub fn get(&self, name: &str) -> Result<Value, Error> {
        let index = Number::literal(name)
            .ok_or_else(|| Error::new(At::HOST, format_args!("{name:?} is not a Circle literal")))?;
        let _current = Current::enter(&self.globals.tables);
        stack::enter(|| {
            let cell = self.globals.get(&index.into(), At::HOST);
            Value(cell.number().map(|number| number.into_owned()).ok_or(cell.described()))
        })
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
