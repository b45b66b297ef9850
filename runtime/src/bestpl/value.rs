//! Strings and operators.

use std::borrow::Cow;
use std::fmt::{self, Debug, Display};
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use super::java::{Double, parse_double};
use super::operator::Builtin;
use crate::closure::HostClosure;
use crate::stack::fail;
use crate::{At, Error, run};

type Closure = HostClosure<dyn FnMut(&[Value]) -> Result<Value, String>>;

/// A string, an operator, or the `null` that `print` gives. A number is the string that spells it.
///
/// ```
/// use pentoxide_runtime::bestpl::Value;
///
/// assert_eq!(Value::from(3e10), Value::from("3.0E10"));
/// assert_eq!(f64::try_from(Value::from("0x1p4"))?, 16.0);
/// # Ok::<(), pentoxide_runtime::Error>(())
/// ```
#[derive(Clone)]
pub struct Value(pub(super) Repr);

#[derive(Clone)]
pub(super) enum Repr {
    Word(&'static str),
    Text(Rc<str>),
    /// It is spelled only when something asks.
    Number(f64),
    Null,
    Builtin(Builtin),
    Closure(Rc<Closure>),
}

impl Value {
    #[doc(hidden)]
    pub const NULL: Value = Value(Repr::Null);

    #[doc(hidden)]
    pub const fn word(word: &'static str) -> Value {
        Value(Repr::Word(word))
    }

    /// An operator that calls `closure` with its arguments. An `Err` stops the program.
    ///
    /// ```
    /// use pentoxide_runtime::bestpl::Value;
    ///
    /// let count = Value::operator(|arguments| Ok::<_, String>(arguments.len()));
    /// assert_eq!(count.call(&["a".into(), "b".into()])?, Value::from("2"));
    /// # Ok::<(), pentoxide_runtime::Error>(())
    /// ```
    pub fn operator<T: Into<Value>, E: Display>(mut closure: impl FnMut(&[Value]) -> Result<T, E> + 'static) -> Value {
        Value(Repr::Closure(Rc::new(Closure::new(Box::new(move |arguments: &[Value]| {
            closure(arguments).map(T::into).map_err(|error| error.to_string())
        })))))
    }

    /// Applies it. What is not an operator gives itself.
    pub fn call(&self, arguments: &[Value]) -> Result<Value, Error> {
        run::embedded(|| self.apply(arguments, At::HOST))
    }

    /// Only an operator has its `arguments` evaluated.
    #[doc(hidden)]
    pub fn is_operator(&self) -> bool {
        matches!(self.0, Repr::Builtin(_) | Repr::Closure(_))
    }

    #[doc(hidden)]
    pub fn apply(&self, arguments: &[Value], at: At) -> Value {
        match &self.0 {
            Repr::Builtin(builtin) => builtin.apply(arguments, at),
            Repr::Closure(closure) => call(closure, arguments, at),
            _ => self.clone(),
        }
    }

    fn text(&self) -> Option<Cow<'_, str>> {
        match &self.0 {
            Repr::Word(word) => Some(Cow::Borrowed(word)),
            Repr::Text(text) => Some(Cow::Borrowed(text)),
            Repr::Number(number) => Some(Double(*number).to_string().into()),
            Repr::Null | Repr::Builtin(_) | Repr::Closure(_) => None,
        }
    }

    pub(super) fn number(&self, at: At) -> Result<f64, Error> {
        let number = if let Repr::Number(number) = self.0 {
            Some(number)
        } else {
            self.text().and_then(|text| parse_double(&text))
        };
        number.ok_or_else(|| Error::new(at, format_args!("`{:.60}` is not a number", self.to_string())))
    }
}

/// `drop`, out of line, for a long program.
#[inline(never)]
pub fn discard(_: Value) {}

fn call(closure: &Closure, arguments: &[Value], at: At) -> Value {
    let result = closure.call(|closure| closure(arguments)).unwrap_or_else(|message| fail(at, message));
    result.unwrap_or_else(|message| fail(at, message))
}

impl Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.text().as_deref().unwrap_or(if let Repr::Null = self.0 { "null" } else { "<operator>" }))
    }
}

impl Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.text() {
            Some(text) => Debug::fmt(&text, f),
            None => Display::fmt(self, f),
        }
    }
}

/// An operator is equal only to itself.
impl PartialEq for Value {
    fn eq(&self, other: &Value) -> bool {
        match (&self.0, &other.0) {
            (Repr::Null, Repr::Null) => true,
            (Repr::Builtin(a), Repr::Builtin(b)) => a == b,
            (Repr::Closure(a), Repr::Closure(b)) => Rc::ptr_eq(a, b),
            _ => self.text().is_some_and(|text| Some(text) == other.text()),
        }
    }
}

impl Eq for Value {}

impl Hash for Value {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match &self.0 {
            Repr::Closure(closure) => Rc::as_ptr(closure).addr().hash(state),
            _ => self.text().hash(state),
        }
    }
}

macro_rules! spelled {
    ($($source:ty),*) => {$(
        impl From<$source> for Value {
            fn from(value: $source) -> Value {
                Value(Repr::Text(value.to_string().into()))
            }
        }
    )*};
}
spelled!(&str, String, &String, char, i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);

impl From<f64> for Value {
    fn from(number: f64) -> Value {
        Value(Repr::Number(number))
    }
}

impl From<f32> for Value {
    fn from(number: f32) -> Value {
        f64::from(number).into()
    }
}

/// `null`.
impl From<()> for Value {
    fn from((): ()) -> Value {
        Value::NULL
    }
}

impl TryFrom<Value> for f64 {
    type Error = Error;

    fn try_from(value: Value) -> Result<f64, Error> {
        value.number(At::HOST)
    }
}

impl From<Value> for String {
    fn from(value: Value) -> String {
        value.to_string()
    }
}
