//! What Rust code adds to a program's variables.

use std::collections::HashMap;
use std::fmt::Display;

use super::operator::Builtin;
use super::value::{Repr, Value};
use crate::{At, Error};

/// Variables whose names are any values. `bestpl! { |words: Dictionary| … }` looks every word up in one.
///
/// ```
/// use pentoxide_runtime::bestpl::{Dictionary, Value};
///
/// let mut words = Dictionary::new();
/// let print = words.look_up("print");
/// words.insert("say", print.clone());
/// words.insert(print.clone(), "an operator as a name");
/// assert_eq!(words.look_up(print), Value::from("an operator as a name"));
/// assert_eq!(words.look_up("other"), Value::from("other"));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Dictionary(HashMap<Value, Value>);

impl Dictionary {
    /// One with only `print`, `+` and `*`.
    pub fn new() -> Dictionary {
        Dictionary::default()
    }

    /// Adds or replaces a variable.
    pub fn insert(&mut self, name: impl Into<Value>, value: impl Into<Value>) {
        self.0.insert(name.into(), value.into());
    }

    /// The variable with this name, or else the name itself.
    pub fn look_up(&self, name: impl Into<Value>) -> Value {
        let name = name.into();
        let builtin = || Builtin::named(&name.to_string()).map(|builtin| Value(Repr::Builtin(builtin)));
        self.0.get(&name).cloned().or_else(builtin).unwrap_or(name)
    }
}

/// Converts a captured variable.
pub fn capture<Marker>(variable: impl IntoBestpl<Marker>, _: At) -> Value {
    crate::stack::in_host(|| variable.convert())
}

/// What a macro can capture. `Marker` keeps the implementations apart.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot become a BestPLEver value",
    note = "it takes strings, numbers, `Value`, and `'static` closures of a `&[Value]` or of up to three `f64`, `String` or `Value`"
)]
pub trait IntoBestpl<Marker> {
    fn convert(self) -> Value;
}

impl<T: Into<Value>> IntoBestpl<()> for T {
    fn convert(self) -> Value {
        self.into()
    }
}

/// What a captured closure can return.
pub trait Returned {
    fn result(self) -> Result<Value, String>;
}

impl<T: Into<Value>> Returned for T {
    fn result(self) -> Result<Value, String> {
        Ok(self.into())
    }
}

impl<T: Into<Value>, E: Display> Returned for Result<T, E> {
    fn result(self) -> Result<Value, String> {
        self.map(T::into).map_err(|error| error.to_string())
    }
}

impl<F: FnMut(&[Value]) -> R + 'static, R: Returned> IntoBestpl<[R; 0]> for F {
    fn convert(mut self) -> Value {
        Value::operator(move |arguments| self(arguments).result())
    }
}

fn argument<T: TryFrom<Value, Error: Into<Error>>>(value: &Value) -> Result<T, String> {
    T::try_from(value.clone()).map_err(|error| error.into().message().to_owned())
}

macro_rules! closures {
    ($($arity:literal: ($($parameter:ident $index:literal),*);)*) => {$(
        impl<F, R: Returned, $($parameter: TryFrom<Value, Error: Into<Error>>),*> IntoBestpl<fn($($parameter),*) -> R> for F
        where
            F: FnMut($($parameter),*) -> R + 'static,
        {
            fn convert(mut self) -> Value {
                Value::operator(move |arguments| match arguments.len() {
                    $arity => self($(argument(&arguments[$index])?),*).result(),
                    given => Err(format!("this operator takes {} arguments, but it is given {given}", $arity)),
                })
            }
        }
    )*};
}
closures! {
    0: ();
    1: (A 0);
    2: (A 0, B 1);
    3: (A 0, B 1, C 2);
}
