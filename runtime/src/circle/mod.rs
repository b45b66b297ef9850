//! Circle's exact numbers and circular arrays, and the operations that compiled Circle calls.

#![allow(missing_docs, reason = "most of what is public here is for generated code")]

mod address;
mod array;
mod cells;
mod execute;
mod general;
mod globals;
#[warn(missing_docs)]
mod host;
mod library;
mod number;
mod operator;
mod program;
mod small;
mod value;

#[doc(hidden)]
pub use host::capture;
pub use host::{Memory, Value};

/// All that generated code names. The compiler reserves these names.
#[doc(hidden)]
pub mod prelude {
    pub use super::array::{Element, Field, Literal};
    pub use super::globals::Globals;
    pub use super::operator::{ANY, far};
    pub use super::program::Program;
    pub use super::value::{Val, constant, pi, term};
    pub use crate::At;
}

/// What the compiler and the tests share with the runtime. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use super::globals::LENGTH;
    pub use super::library::CELLS;
    pub use super::number::{Fault, Number};
    pub use super::program::with_constants;
}
