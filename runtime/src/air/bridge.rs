//! What crosses between a bridged program and Rust: scalars one by one, and texts and slices where they are.

use std::any::Any;
use std::rc::Rc;

use super::abort::{Abort, OrAbort, check_size};
use super::context;
use super::files::Files;
use super::host::Value;
use super::library::list::below;
use super::machine::{Config, Machine};
use super::operator::Operand;
use super::typed::position;
use super::value::{Decimal, Kind, Val};
pub use crate::Error;
use crate::bridge::CAN_RUN_IN_PLACE;
pub use crate::bridge::{Failed, borrow, borrow_mut, call_host, poll};
pub use crate::console::flush;
use crate::stack::{self, fail};
use crate::{At, run};

/// A program whose top level has run: its value `T`, and the items `E` of its configuration that have a type.
pub struct Instance<T, E> {
    value: T,
    exports: Rc<E>,
    machine: Machine,
}

impl<T, E: Any + Default> Instance<T, E> {
    pub fn new(files: Option<&'static Files>, top_level: fn(&Machine) -> T) -> Result<Instance<T, E>, Error> {
        let machine = Machine::new(Config::initial());
        machine.use_files(files);
        let value = run::embedded(|| top_level(&machine))?;
        Ok(Instance { value, exports: machine.exports().unwrap_or_default(), machine })
    }

    #[inline(always)]
    pub fn call<R>(&self, entry: impl FnOnce(&Machine, &E, &T) -> R) -> Result<R, Error> {
        run::embedded(|| entry(&self.machine, &self.exports, &self.value)).inspect_err(|_| recover(&self.machine))
    }

    /// For an `entry` that prints nothing and cannot recurse.
    #[inline(always)]
    pub fn call_in_place<R>(&self, entry: impl FnOnce(&Machine, &E, &T) -> R) -> Result<R, Error> {
        match CAN_RUN_IN_PLACE {
            true => stack::enter_in_place(|| entry(&self.machine, &self.exports, &self.value)),
            false => self.call(entry),
        }
    }
}

/// Does what the frames of a failed call would have done, had they not been abandoned.
#[cold]
fn recover(m: &Machine) {
    m.undo(0);
    m.use_files(m.files.get());
}

/// A Rust value that has no parts for Air.
pub trait Give {
    /// What stands for it.
    type Air;
    /// Converts, or stops the program.
    fn give(&self, at: At) -> Self::Air;
}

/// The same, the other way.
pub trait Take {
    /// Converts, or stops the program.
    fn take(value: impl Operand, at: At) -> Self;
}

macro_rules! gives {
    ($($($source:ty),* => $air:ty, |$this:ident, $at:pat_param| $body:expr;)*) => {$($(
        impl Give for $source {
            type Air = $air;

            #[inline(always)]
            fn give(&self, $at: At) -> $air {
                let $this = self;
                $body
            }
        }
    )*)*};
}
gives! {
    i8, i16, i32, u8, u16, u32 => i64, |integer, _| i64::from(*integer);
    i64, i128, isize, u64, u128, usize => Val, |integer, _| wide(*integer);
    f32, f64 => Decimal, |float, at| Decimal::of_float(float).unwrap_or_else(|| fail(at, format_args!("Air has no {float}")));
    bool => bool, |bit, _| *bit;
    char => Val, |c, _| Val::text(*c);
    str, String => Val, |text, _| Val::text(AsRef::<str>::as_ref(text));
    Value => Val, |value, _| value.val.clone();
}

#[inline(always)]
fn wide<T: Copy + TryInto<i64> + Into<dashu_int::IBig>>(integer: T) -> Val {
    integer.try_into().map_or_else(|_| Val::big(integer.into()), Val::int)
}

impl<T: Give + ?Sized> Give for &T {
    type Air = T::Air;

    #[inline(always)]
    fn give(&self, at: At) -> T::Air {
        T::give(self, at)
    }
}

#[inline(always)]
fn expected<T>(found: Option<T>, what: &str, value: &Val, at: At) -> T {
    found.ok_or_else(|| Abort::expected(what, value)).or_abort(at)
}

macro_rules! takes {
    ($($target:ty, $what:expr, |$value:ident| $body:expr;)*) => {$(
        impl Take for $target {
            #[inline(always)]
            fn take(value: impl Operand, at: At) -> $target {
                value.with(#[inline(always)] |$value| expected($body, $what, $value, at))
            }
        }
    )*};
}
takes! {
    bool, "a bit", |value| value.as_bit();
    char, "a text of one character", |value| value.as_word().and_then(|word| word.parse().ok());
    String, "a text", |value| value.as_word().map(str::to_owned);
    f32, "a number that fits `f32`", |value| value.as_float().filter(|float: &f32| float.is_finite());
    f64, "a number that fits `f64`", |value| value.as_float().filter(|float: &f64| float.is_finite());
}

macro_rules! integers {
    ($($integer:ident)*) => {$(
        takes! {
            $integer, concat!("an integer that fits `", stringify!($integer), "`"), |value| match value.as_small() {
                Some(small) => small.try_into().ok(),
                None => value.lend(large),
            };
        }
    )*};
}
integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

#[cold]
fn large<T: for<'a> TryFrom<&'a dashu_int::IBig>>(value: &Val) -> Option<T> {
    T::try_from(value.get()?).ok()
}

/// A text or a key, as a Rust function borrows it.
pub trait Word {
    /// Its text, or stops the program.
    fn spelled(&self, at: At) -> &str;
}

impl Word for &str {
    #[inline(always)]
    fn spelled(&self, _: At) -> &str {
        self
    }
}

impl Word for Val {
    #[inline(always)]
    fn spelled(&self, at: At) -> &str {
        expected(self.as_word(), "a text", self, at)
    }
}

/// What any number of references to a string lead to.
#[inline(always)]
pub fn text(text: &str) -> &str {
    text
}

/// Whether `value` is this `text`.
#[inline(always)]
pub fn spells(value: &Val, text: &str) -> bool {
    value.get::<String>().is_some_and(|own| own == text)
}

/// The `items` of a list, which has a greatest length.
#[inline(always)]
pub fn items<T>(items: &[T], at: At) -> &[T] {
    check_size::<Val>(items.len()).or_abort(at);
    items
}

#[inline(always)]
pub fn length<T>(items: &[T]) -> i64 {
    items.len() as i64
}

/// `.list.get`.
#[inline(always)]
pub fn item<T>(items: &[T], index: impl Operand, at: At) -> &T {
    &items[position(index, items.len(), at, |index| below(index, items.len(), items.len()))]
}

/// The item that `key` names in the list as a context.
#[inline(always)]
pub fn item_at<T>(items: &[T], key: impl Operand, at: At) -> &T {
    &items[position(key, items.len(), at, |key| context::end_of_list(items.len(), key))]
}

#[inline(always)]
pub fn content<T>(option: &Option<T>) -> Option<&T> {
    option.as_ref()
}

/// The cell around a value that is there may be left out.
pub fn optional(value: Val) -> Option<Val> {
    value.parts(Kind::Cell).map(|[inner, _]| inner.clone()).or_else(|| (!value.is_unit()).then_some(value))
}

/// `value`, if it is a list.
pub fn list(value: Val, at: At) -> Val {
    value.expect::<Vec<Val>>().or_abort(at);
    value
}

/// `value` as a list, if it is one or a pair, and has this `length`.
pub fn tuple(value: &Val, length: usize, at: At) -> Val {
    let items = value.get::<Vec<Val>>().map(Vec::as_slice).or(value.parts(Kind::Pair).map(|parts| &parts[..]));
    let items = items.filter(|items| items.len() == length);
    Val::list(items.ok_or_else(|| Abort::expected(&format!("a list of {length} items"), value)).or_abort(at))
}

/// `value`, for the host to keep.
pub fn value(m: &Machine, value: Val) -> Value {
    Value::under(value, m)
}

/// What an interface can name without importing it.
pub mod names {
    pub use crate::air::Value;
}
