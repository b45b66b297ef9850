//! What a Rust host does with Air values: converts them both ways, and calls them.

use std::fmt::{self, Debug, Display};

use super::abort::{Abort, Outcome};
use super::machine::{Config, Machine};
use super::value::Val;
use super::{context, function, syntax};
use crate::{At, Error, run, stack};

/// A value of an Air program. It displays in Air's syntax, on one line, or on several with `{:#}`.
///
/// ```
/// use pentoxide_runtime::air::Value;
///
/// let value: Value = "{ports : [80, 443]}".parse()?;
/// assert_eq!(Vec::<u16>::try_from(value.field("ports")?)?, [80, 443]);
/// assert_eq!(Value::from(vec!["a", "b"]).to_string(), r#"["a","b",]"#);
/// # Ok::<(), pentoxide_runtime::Error>(())
/// ```
#[derive(Clone)]
pub struct Value {
    pub(super) val: Val,
    /// What its program had exported, for the functions in it.
    config: Option<Config>,
}

impl Value {
    pub(super) fn new(val: Val) -> Value {
        Value { val, config: None }
    }

    pub(super) fn under(val: Val, machine: &Machine) -> Value {
        Value { val, config: Some(machine.config.borrow().clone()) }
    }

    fn part(&self, val: &Val) -> Value {
        Value { val: val.clone(), config: self.config.clone() }
    }

    /// Calls a function, under a copy of the configuration that its program ended with. A tuple of two is a pair.
    ///
    /// ```
    /// # use pentoxide_runtime::air::Value;
    /// assert_eq!(Value::from(7).call((1, 2)).unwrap_err().message(), "expected a function, found `7`");
    /// ```
    pub fn call(&self, input: impl Into<Value>) -> Result<Value, Error> {
        let (machine, input) = (Machine::new(self.config.clone().unwrap_or_else(Config::initial)), input.into().val);
        let output = run::embedded(|| function::apply(&machine, &mut Val::UNIT.clone(), &self.val, input))?;
        hosted(output).map(|output| Value::under(output, &machine))
    }

    /// The value at `key` of a map. As in a context, `.pair.left`, `.cell.value` and the like name the parts of other
    /// values.
    pub fn field(&self, key: &str) -> Result<Value, Error> {
        hosted(context::lookup(&self.val, &Val::key(key))).map(|val| self.part(val))
    }
}

fn hosted<T>(outcome: Outcome<T>) -> Result<T, Error> {
    outcome.map_err(|abort| abort.to_error(At::HOST))
}

impl Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(&self.val, f)
    }
}

impl Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(&self.val, f)
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Value) -> bool {
        self.val == other.val
    }
}

impl Eq for Value {}

/// Reads Air as data, without evaluating it.
impl std::str::FromStr for Value {
    type Err = Error;

    fn from_str(text: &str) -> Result<Value, Error> {
        parse(text).map(|(_, tree)| Value::new(tree.root().value.clone()))
    }
}

/// The tree of `text`, and the part of `text` that its spans refer to.
pub(super) fn parse(text: &str) -> Result<(&str, syntax::Tree), Error> {
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    let parsed = stack::enter(|| syntax::parse(text, usize::MAX))?;
    parsed.map(|tree| (text, tree)).map_err(|error| Error::new(At::HOST, error.describe(text)))
}

macro_rules! from {
    ($($source:ty => |$this:pat_param| $val:expr;)*) => {$(
        impl From<$source> for Value {
            fn from($this: $source) -> Value {
                Value::new($val)
            }
        }
    )*};
}
from! {
    () => |()| Val::UNIT;
    bool => |bit| Val::bit(bit);
    &str => |text| Val::text(text);
    String => |text| Val::text(text);
}

impl<T: Into<Value>> From<Vec<T>> for Value {
    fn from(items: Vec<T>) -> Value {
        Value::new(Val::new(items.into_iter().map(|item| item.into().val).collect::<Vec<Val>>()))
    }
}

impl<A: Into<Value>, B: Into<Value>> From<(A, B)> for Value {
    fn from((left, right): (A, B)) -> Value {
        Value::new(Val::pair(left.into().val, right.into().val))
    }
}

macro_rules! integers {
    ($($integer:ident)*) => {$(
        from!($integer => |integer| Val::big(integer.into()););

        impl TryFrom<Value> for $integer {
            type Error = Error;

            fn try_from(value: Value) -> Result<$integer, Error> {
                let integer = value.val.as_integer().and_then(|integer| (&*integer).try_into().ok());
                hosted(integer.ok_or_else(|| Abort::expected(concat!("an integer that fits `", stringify!($integer), "`"), &value.val)))
            }
        }
    )*};
}
integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

impl TryFrom<Value> for bool {
    type Error = Error;

    fn try_from(value: Value) -> Result<bool, Error> {
        hosted(value.val.expect_bit())
    }
}

/// Takes a text or a key.
impl TryFrom<Value> for String {
    type Error = Error;

    fn try_from(value: Value) -> Result<String, Error> {
        hosted(value.val.as_key().map_or_else(|| value.val.expect::<String>().cloned(), |key| Ok(key.to_owned())))
    }
}

impl<T: TryFrom<Value, Error: Into<Error>>> TryFrom<Value> for Vec<T> {
    type Error = Error;

    fn try_from(value: Value) -> Result<Vec<T>, Error> {
        let items = hosted(value.val.expect::<Vec<Val>>())?;
        items.iter().map(|item| T::try_from(value.part(item)).map_err(Into::into)).collect()
    }
}
