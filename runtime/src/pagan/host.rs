//! What a Rust host does with Pagan values: converts them both ways, calls them, and lends its closures.

use std::fmt::Display;

use super::array::{Array, Indexed};
use super::function::{Code, wrong_arity};
use super::heap::pause::ending_pauses;
use super::heap::{Heap, with_heap};
use super::repr::Repr;
use super::scope::{Gc, Scope};
use super::string::Str;
use super::value::Value;
use crate::closure::HostClosure;
use crate::stack::{fail, in_host, stop};
use crate::{At, Error, run};

/// Runs a program, or one of its functions, for a host.
pub fn embed<T>(program: impl FnOnce() -> T) -> Result<T, Error> {
    let result = ending_pauses(|| run::embedded(program));
    with_heap(Heap::tidy_if_grown);
    result
}

impl Value {
    /// Calls a function. It sees the variables of the program that made it.
    ///
    /// ```
    /// # use pentoxide_runtime::pagan::{Value, prelude::builtins};
    /// # let length = builtins::stringLength.function();
    /// // `length` is `pagan! { stringLength }?`.
    /// assert_eq!(length.call(&["five!".into()])?, Value::from(5));
    /// assert!(length.call(&[]).is_err());
    /// # Ok::<(), pentoxide_runtime::Error>(())
    /// ```
    pub fn call(&self, arguments: &[Value]) -> Result<Value, Error> {
        embed(|| self.apply(arguments, At::HOST))
    }

    /// Reads one of a struct's own fields. A method comes bound to its struct.
    ///
    /// ```
    /// # use pentoxide_runtime::pagan::Value;
    /// assert_eq!(Value::from(7).field("x").unwrap_err().message(), "expected a struct, found an integer");
    /// ```
    pub fn field(&self, name: &str) -> Result<Value, Error> {
        self.struct_class().ok_or_else(|| self.mismatch("a struct"))?;
        let own = self.field_names().contains(&name).then(|| in_host(|| self.find_field(name))).flatten();
        own.ok_or_else(|| Error::new(At::HOST, format_args!("this struct has no field `{name}`")))
    }

    fn mismatch(&self, expected: &str) -> Error {
        Error::new(At::HOST, format_args!("expected {expected}, found {}", self.kind()))
    }
}

macro_rules! lossless_from {
    ($($source:ty),*) => {$(
        impl From<$source> for Value {
            #[inline(always)]
            fn from(integer: $source) -> Value {
                i32::from(integer).into_value()
            }
        }
    )*};
}
lossless_from!(i32, bool);

impl From<char> for Value {
    #[inline(always)]
    fn from(c: char) -> Value {
        c.into_value()
    }
}

/// # Panics
/// If the text is longer than a Pagan string can be.
impl From<&str> for Value {
    fn from(text: &str) -> Value {
        in_host(|| Str::copied(text, At::HOST).into_value())
    }
}

/// # Panics
/// If the text is longer than a Pagan string can be.
impl From<String> for Value {
    fn from(text: String) -> Value {
        Value::from(text.as_str())
    }
}

/// # Panics
/// If there are more items than a Pagan array can hold.
impl<T: Into<Value>> From<Vec<T>> for Value {
    fn from(items: Vec<T>) -> Value {
        in_host(|| array_of(items.into_iter().map(T::into), At::HOST))
    }
}

fn array_of(items: impl ExactSizeIterator<Item = Value>, at: At) -> Value {
    let array = Array::<Value>::new(i32::try_from(items.len()).unwrap_or(i32::MAX), at);
    items.zip(0..).for_each(|(item, index)| array.set(index, item, at));
    array.into_value()
}

macro_rules! integers {
    ($($integer:ident)*) => {$(
        impl TryFrom<Value> for $integer {
            type Error = Error;

            fn try_from(value: Value) -> Result<$integer, Error> {
                let integer = value.as_integer().ok_or_else(|| value.mismatch("an integer"))?;
                let too_large = || Error::new(At::HOST, format_args!("{integer} does not fit `{}`", stringify!($integer)));
                i64::from(integer).try_into().ok().ok_or_else(too_large)
            }
        }

        impl IntoPagan<Plain> for $integer {
            fn convert(self, at: At) -> Value {
                let too_large = || fail(at, format_args!("{self} does not fit Pagan's 32-bit integers"));
                i32::try_from(self).ok().unwrap_or_else(too_large).into_value()
            }
        }
    )*};
}
integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

/// Only the integer 0 is false.
impl From<Value> for bool {
    fn from(value: Value) -> bool {
        value.is_true()
    }
}

impl TryFrom<Value> for String {
    type Error = Error;

    fn try_from(value: Value) -> Result<String, Error> {
        value.as_str().map(Str::to_string).ok_or_else(|| value.mismatch("a string"))
    }
}

impl<T: TryFrom<Value, Error: Into<Error>>> TryFrom<Value> for Vec<T> {
    type Error = Error;

    fn try_from(value: Value) -> Result<Vec<T>, Error> {
        let length = value.array_length().ok_or_else(|| value.mismatch("an array that is not deleted"))?;
        (0..length).map(|index| T::try_from(value.get(index, At::HOST)).map_err(Into::into)).collect()
    }
}

/// Converts a captured variable.
pub fn capture<Marker>(variable: impl IntoPagan<Marker>, at: At) -> Value {
    variable.convert(at)
}

/// What a macro can capture, and a captured closure can return. `Marker` keeps the implementations apart.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot become a Pagan value",
    note = "Pagan takes integers, `bool`, `char`, strings, `Value`, vectors and slices of these, and `'static` closures",
    note = "a closure's parameters need types that own their values: write `String` for `&str`, and `Vec<T>` for `&[T]`"
)]
pub trait IntoPagan<Marker> {
    /// Converts, or stops the program.
    fn convert(self, at: At) -> Value;
}

/// Marks data, as opposed to a closure.
pub struct Plain;

macro_rules! plain {
    ($($source:ty => |$this:pat_param, $at:pat_param| $body:expr;)*) => {$(
        impl IntoPagan<Plain> for $source {
            fn convert(self, $at: At) -> Value {
                let $this = self;
                $body
            }
        }
    )*};
}
plain! {
    () => |(), _| Value::ZERO;
    bool => |truth, _| truth.into();
    char => |c, _| c.into();
    &str => |text, at| Str::copied(text, at).into_value();
    String => |text, at| text.as_str().convert(at);
    &String => |text, at| text.as_str().convert(at);
    Value => |value, _| value;
    &Value => |value, _| value.clone();
}

impl<T: IntoPagan<Plain>> IntoPagan<Plain> for Vec<T> {
    fn convert(self, at: At) -> Value {
        array_of(self.into_iter().map(|item| item.convert(at)), at)
    }
}

impl<T: IntoPagan<Plain>, const N: usize> IntoPagan<Plain> for [T; N] {
    fn convert(self, at: At) -> Value {
        Vec::from(self).convert(at)
    }
}

impl<T: IntoPagan<Plain> + Clone> IntoPagan<Plain> for &[T] {
    fn convert(self, at: At) -> Value {
        self.to_vec().convert(at)
    }
}

impl<T: IntoPagan<Plain> + Clone> IntoPagan<Plain> for &Vec<T> {
    fn convert(self, at: At) -> Value {
        self.clone().convert(at)
    }
}

impl<T: IntoPagan<Plain>, E: Display> IntoPagan<Plain> for Result<T, E> {
    fn convert(self, at: At) -> Value {
        self.map_err(|error| in_host(move || Error::new(at, error))).unwrap_or_else(|error| stop(error)).convert(at)
    }
}

type Callback = dyn Fn(&[Value], At) -> Value;

/// The scope of a host closure. The values that it captured count as held from outside.
struct Host {
    callback: Opaque,
}

struct Opaque(Box<Callback>);

// SAFETY: reports nothing.
unsafe impl super::heap::object::Trace for Opaque {}

impl Scope for Host {}
crate::pagan_trace!(Host { callback });

static HOST: Code = Code::of("", 0)
    .variadic()
    .source(&["<host function>"])
    .entry(|this, arguments, at| this.captured::<Host>().callback.0(arguments, at));

fn argument<T: TryFrom<Value, Error: Into<Error>>>(value: &Value, at: At) -> Result<T, Error> {
    T::try_from(value.clone()).map_err(|error| Error::new(at, error.into().message()))
}

macro_rules! closures {
    ($($arity:literal: ($($parameter:ident $index:literal),*);)*) => {$(
        impl<F, R, $($parameter),*> IntoPagan<fn($($parameter),*) -> R> for F
        where
            F: FnMut($($parameter),*) -> R + 'static,
            R: IntoPagan<Plain>,
            $($parameter: TryFrom<Value, Error: Into<Error>>,)*
        {
            fn convert(self, _: At) -> Value {
                let closure = HostClosure::new(Box::new(self));
                let callback = move |arguments: &[Value], at: At| {
                    if arguments.len() != $arity {
                        wrong_arity("", $arity, arguments.len(), at);
                    }
                    let result = closure.call(|closure| Ok(closure($(argument(&arguments[$index], at)?),*)));
                    result.unwrap_or_else(|message| fail(at, message)).unwrap_or_else(|error| stop(error)).convert(at)
                };
                HOST.closure(Gc::new(Host { callback: Opaque(Box::new(callback)) }))
            }
        }
    )*};
}
closures! {
    0: ();
    1: (A 0);
    2: (A 0, B 1);
    3: (A 0, B 1, C 2);
    4: (A 0, B 1, C 2, D 3);
    5: (A 0, B 1, C 2, D 3, E 4);
    6: (A 0, B 1, C 2, D 3, E 4, G 5);
}
