//! Circle's exact numbers and circular arrays, and the operations that compiled Circle calls.
//!
//! Operations come in two kinds. A *general* one takes any value, and a place for its error. A *quick* one is a few
//! instructions in line: it gives `None`, and changes nothing that a program can see, unless its operands are of the usual
//! kind. See [`Globals::attempt`](prelude::Globals::attempt).

#![allow(missing_docs, reason = "most of what is public here is for generated code")]

mod address;
mod array;
mod cells;
mod execute;
mod fields;
mod fraction;
mod globals;
mod hint;
#[warn(missing_docs)]
mod host;
mod index;
mod library;
mod literal;
mod number;
mod operator;
mod place;
mod program;
mod run;
mod small;
mod spare;
mod step;
mod sum;
mod value;
mod walk;
mod window;

#[doc(hidden)]
pub use host::capture;
pub use host::{Memory, Value};

/// All that generated code names. The compiler reserves these names.
#[doc(hidden)]
pub mod prelude {
    pub use super::globals::Globals;
    pub use super::literal::{Element, Literal};
    pub use super::program::Program;
    pub use super::small::{Small, add, div, mul, rem, sub};
    pub use super::value::{Val, constant, pi, term, word};
    pub use crate::At;
}

/// What the compiler and the tests share with the runtime. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use super::globals::{LENGTH, SITES};
    pub use super::library::CELLS;
    pub use super::number::{Fault, Number};
    pub use super::program::with_constants;
    pub use super::small::CONSTANTS;
}
