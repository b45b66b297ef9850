//! What the library's functions do, apart from the cells that they read and write.

use super::array::{General, Keys, Mixed, Shared};
use super::number::Number;
use super::value::{Operand, Val};
use crate::stack::fail;
use crate::{At, console};

/// The words that name the library's cells. Each function is followed by those that it uses.
pub const CELLS: [&str; 8] = [
    "std_input",
    "std_input_char",
    "std_output",
    "std_output_char",
    "std_decompose",
    "std_decompose_number",
    "std_decompose_numerator",
    "std_decompose_denominator",
];
/// Those of them that start as a function.
pub const FUNCTIONS: [usize; 3] = [0, 2, 4];

/// -1 at the end of the input.
#[inline(never)]
pub fn read_byte() -> i64 {
    let mut byte = -1;
    console::read_until(|piece| piece.first().map(|&first| byte = first.into()).map(|()| 1));
    byte
}

#[inline(never)]
pub fn write_byte(value: impl Operand, at: At) {
    let value = value.into_value();
    let Some(byte) = value.whole().and_then(|multiple| u8::try_from(multiple).ok()) else {
        let number = value.number().filter(|number| number.size() < 256);
        let found = number.map_or_else(|| value.described().to_owned(), |number| number.to_string());
        fail(at, format_args!("`(std_output_char)` must be a whole multiple of π from 0 to 255, but it is {found}"))
    };
    console::write(&[byte]);
}

/// The coefficients of the numerator of `value` if `part` is 0, and otherwise of the denominator.
pub fn decomposed<const N: usize>(value: &Val, part: usize, keys: &'static Keys, at: At) -> Shared<General<N>> {
    let Some(number) = value.number() else {
        fail(at, format_args!("`(std_decompose_number)` must be a number, but it is {}", value.described()))
    };
    let mut coefficients = std::mem::take(&mut number.decompose().unwrap_or_else(|fault| fail(at, fault))[part]);
    coefficients.resize(coefficients.len().max(1), 0.into());
    let element = |coefficient| Mixed::Other(Number::term(coefficient, 1).into());
    General::new(None, keys, Vec::from_iter(coefficients.into_iter().map(element)))
}
