//! `print`, `write` and `read`.

use std::fmt::{self, Display, Write};
use std::str::FromStr;

use super::integer::Integer;
use super::literal::{self, Literal};
use super::wide::Wide;
use crate::{At, Error, console};

/// A constant that has met no type.
#[derive(Clone, Copy, PartialEq)]
pub struct Exact(pub &'static str);

/// Some of the elements of a tuple that is too long for Rust's traits.
#[derive(Clone, Copy, PartialEq)]
pub struct Part<T>(pub T);

pub trait Show {
    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result;

    /// A tuple's elements, without its parentheses.
    fn show_inside(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.show(f)
    }
}

pub(super) struct Shown<'a>(pub &'a dyn Show);

impl Display for Shown<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.show(f)
    }
}

impl<T: Integer> Show for T {
    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}

macro_rules! floats {
    ($($float:ident)*) => {$(
        impl Show for $float {
            fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "{self:?}")
            }
        }
    )*};
}
floats!(f32 f64);

impl Show for Exact {
    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}

impl<T: Show> Show for Part<T> {
    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.show_inside(f)
    }
}

fn separated<'a>(elements: impl IntoIterator<Item = &'a dyn Show>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    elements
        .into_iter()
        .enumerate()
        .try_for_each(|(index, element)| f.write_str(if index > 0 { ", " } else { "" }).and_then(|()| element.show(f)))
}

impl<T: Show, const N: usize> Show for [T; N] {
    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('(')?;
        separated(self.iter().map(|element| element as &dyn Show), f)?;
        f.write_str(if N == 1 { ",)" } else { ")" })
    }
}

/// A tuple of one element is an array, so these need no comma at their end.
macro_rules! tuples {
    () => {};
    ($first:ident $($rest:ident)*) => {
        impl<$first: Show, $($rest: Show),*> Show for ($first, $($rest),*) {
            fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_char('(').and_then(|()| self.show_inside(f)).and_then(|()| f.write_char(')'))
            }

            #[expect(non_snake_case)]
            fn show_inside(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let ($first, $($rest),*) = self;
                separated([$first as &dyn Show, $($rest),*], f)
            }
        }
        tuples!($($rest)*);
    };
}
tuples!(A B C D E F G H I J K L);

#[inline(never)]
pub fn print<T: Show>(value: T) -> T {
    // Writing to the console stops the program if it fails.
    let _ = writeln!(console::Output, "{}", Shown(&value));
    value
}

/// Prints a name, its type and its value.
#[inline(never)]
pub fn bind<T: Show>(name_and_type: &str, value: &T) {
    let _ = writeln!(console::Output, "{name_and_type} = {}", Shown(value));
}

/// The same lines for a macro's result.
pub fn show_bindings(bindings: &[(&str, &dyn Show)], f: &mut fmt::Formatter<'_>) -> fmt::Result {
    bindings.iter().try_for_each(|&(name_and_type, value)| writeln!(f, "{name_and_type} = {}", Shown(value)))
}

pub fn write<const N: usize>(bytes: [u8; N]) -> [u8; N] {
    console::write(&bytes);
    bytes
}

fn read<T>(name: &str, at: At, convert: impl FnOnce(bool, Literal) -> Option<T>) -> Result<T, Error> {
    let word = console::read_word();
    let (is_negative, unsigned) = literal::unsigned(&word);
    Literal::scan(unsigned).and_then(|literal| convert(is_negative, literal)).ok_or_else(|| {
        match word.chars().take(40).collect::<String>() {
            start if start.is_empty() => Error::new(at, format_args!("expected a `{name}`, but the input has ended")),
            start => Error::new(
                at,
                format_args!(
                    "expected a `{name}` in the input, found `{start}{}`",
                    if start == word { "" } else { "..." }
                ),
            ),
        }
    })
}

fn whole<T: Integer>(is_negative: bool, literal: &Literal) -> Option<T> {
    let exactly = |(result, overflowed): (T, bool)| (!overflowed).then_some(result);
    let append = |value: T, digit: char| {
        let (value, digit) =
            (exactly(value.multiply_in_container(literal.radix.cast()))?, digit.to_digit(literal.radix)?.cast());
        exactly(if is_negative { value.subtract_in_container(digit) } else { value.add_in_container(digit) })
    };
    let value = literal.digits.trim_start_matches('0').chars().try_fold(T::ZERO, append)?;
    (0..if value == T::ZERO { 0 } else { literal.exponent }).try_fold(value, |value, _| append(value, '0'))
}

/// `name` is the type's.
#[inline(never)]
pub fn read_integer<T: Integer>(name: &str, bits: u32, at: At) -> Result<T, Error> {
    read(name, at, |is_negative, literal| {
        whole::<T>(is_negative, &literal).filter(|&value| !literal.is_float && value.wrap(bits) == value)
    })
}

pub fn read_float<F: FromStr + Copy + Into<f64>>(name: &str, at: At) -> Result<F, Error> {
    read(name, at, |is_negative, literal| {
        // No float is as large as 2 to the 1024.
        let digits = if literal.radix == 10 {
            literal.digits.clone()
        } else {
            whole::<Wide<1024, 16>>(false, &literal)?.to_string()
        };
        let float: F = format!("{}{digits}e{}", if is_negative { "-" } else { "" }, literal.exponent).parse().ok()?;
        float.into().is_finite().then_some(float)
    })
}
