//! `print`, `+` and `*`.

use std::cell::RefCell;
use std::fmt::Write;

use super::value::Value;
use crate::stack::stop;
use crate::{At, console};

/// The most units in the last place that a result is off by.
const MAX_ERROR: u32 = 10;

/// An operator that every dictionary starts with.
#[derive(Clone, Copy, PartialEq)]
pub enum Builtin {
    /// `print`.
    Print,
    /// `+`.
    Add,
    /// `*`.
    Multiply,
}

impl Builtin {
    /// The one that has this name.
    pub fn named(name: &str) -> Option<Builtin> {
        [("print", Builtin::Print), ("+", Builtin::Add), ("*", Builtin::Multiply)]
            .into_iter()
            .find_map(|(own, builtin)| (own == name).then_some(builtin))
    }

    /// Applies it to values that may not be numbers.
    pub fn apply(self, arguments: &[Value], at: At) -> Value {
        let numbers = || {
            arguments
                .iter()
                .map(|argument| argument.number(at).unwrap_or_else(|error| stop(error)))
                .collect::<Vec<f64>>()
        };
        match self {
            Builtin::Print => print_line(arguments),
            Builtin::Add => sum(&numbers()).into(),
            Builtin::Multiply => product(&numbers()).into(),
        }
    }
}

/// `print`. It drops the `arguments` too, which saves code at each call.
#[inline(never)]
pub fn print<const N: usize>(arguments: [Value; N]) -> Value {
    print_line(&arguments)
}

fn print_line(arguments: &[Value]) -> Value {
    // Writing to the console stops the program if it fails.
    let _ = arguments.iter().try_for_each(|argument| write!(console::Output, "{argument}"));
    console::write(b"\n");
    Value::NULL
}

/// A piece of what `print` writes.
#[inline(never)]
pub fn write_text(text: &str) {
    console::write(text.as_bytes());
}

/// The same, for a number.
#[inline(never)]
pub fn write_number(number: f64) {
    let _ = write!(console::Output, "{}", Value::from(number));
}

/// What `+` makes of the exact sum of its arguments. It adds them to 0, and so never gives -0.
#[inline(never)]
pub fn inexact_sum(exact: f64) -> f64 {
    inexact(0.0 + exact)
}

/// `+`.
#[inline(never)]
pub fn sum(numbers: &[f64]) -> f64 {
    inexact(numbers.iter().fold(0.0, |sum, number| sum + number))
}

/// `*`.
#[inline(never)]
pub fn product(numbers: &[f64]) -> f64 {
    inexact(numbers.iter().product())
}

/// What `*` makes of the exact product.
#[inline(never)]
pub fn inexact(exact: f64) -> f64 {
    thread_local! {
        static RANDOM: RefCell<fastrand::Rng> = RefCell::new(match std::env::var_os("PENTOXIDE_SEED") {
            Some(seed) => fastrand::Rng::with_seed(seed.as_encoded_bytes().iter().fold(0, |hash: u64, &byte| hash.wrapping_mul(31) ^ u64::from(byte))),
            None => fastrand::Rng::new(),
        });
    }
    let steps = RANDOM.try_with(|random| random.borrow_mut().u32(0..=MAX_ERROR)).unwrap_or(0);
    if exact.is_finite() { (0..steps).fold(exact, |value, _| value.next_up().min(f64::MAX)) } else { exact }
}
