//! The library's functions, which start in the global array.

use super::array::Array;
use super::globals::{Globals, LENGTH};
use super::number::Number;
use super::value::{Val, pi};
use crate::stack::fail;
use crate::{At, console};

/// The first named slots of every program.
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
const INPUT: usize = LENGTH;
const OUTPUT: usize = LENGTH + 2;
const DECOMPOSE: usize = LENGTH + 4;

pub fn install(g: &mut Globals) {
    (g[INPUT], g[OUTPUT], g[DECOMPOSE]) = (Val::action(input), Val::action(output), Val::action(decompose));
}

fn input(g: &mut Globals, _: At) {
    let mut byte = -1;
    console::read_until(|piece| piece.first().map(|&first| byte = first.into()).map(|()| 1));
    g[INPUT + 1] = pi(byte);
}

fn output(g: &mut Globals, at: At) {
    let value = &g[OUTPUT + 1];
    let byte = match value.term(1) {
        Some(multiple) => u8::try_from(multiple).ok(),
        None => value.number().and_then(|number| number.coefficient(1)?.try_into().ok()),
    };
    let Some(byte) = byte else {
        let found = value
            .number()
            .filter(|number| number.size() < 256)
            .map_or_else(|| value.described().to_owned(), |number| number.to_string());
        fail(at, format_args!("`(std_output_char)` must be a whole multiple of π from 0 to 255, but it is {found}"))
    };
    console::write(&[byte]);
}

fn decompose(g: &mut Globals, at: At) {
    let value = &g[DECOMPOSE + 1];
    let Some(number) = value.number() else {
        fail(at, format_args!("`(std_decompose_number)` must be a number, but it is {}", value.described()))
    };
    let [top, bottom] = number.decompose().unwrap_or_else(|fault| fail(at, fault)).map(|mut coefficients| {
        coefficients.resize(coefficients.len().max(1), 0.into());
        Array::of_values(coefficients.into_iter().map(|coefficient| Number::term(coefficient, 1).into()).collect())
    });
    (g[DECOMPOSE + 2], g[DECOMPOSE + 3]) = (top, bottom);
}
