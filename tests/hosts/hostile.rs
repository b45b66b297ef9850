//! The crate around `guest.rs`. The test writes a macro, a constant and a type for each name that generated code has,
//! and fills in the lints.

#![no_std]
#![allow(unknown_lints)]

extern crate std;

use std::fmt::Display;
use std::string::String;
use std::vec::Vec;

#[allow(warnings, clippy::all)]
mod items;

/// Prints what a program prints, and its value if it is in Air.
fn show<T: Display>(input: &'static str, run: impl FnOnce() -> Result<T, our_runtime::Error>) {
    let (result, output) = our_runtime::with_io(input.as_bytes(), Vec::new(), run);
    let value = result.unwrap();
    std::print!("{}", String::from_utf8(output).unwrap());
    if std::any::type_name::<T>().ends_with("::air::host::Value") {
        std::println!("{value:#}");
    }
}

fn main() {
    guest::all();
}

#[allow(warnings)]
#[macro_use]
mod macros;
#[allow(unused_attributes)]
#[forbid(LINTS)]
mod guest;
