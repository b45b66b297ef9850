//! Air's values, its evaluator and its library.
//!
//! Compiled Air uses `typed` where it knows a type, and calls the library directly where it does not. The evaluator runs
//! the code that a program makes while it runs.

#![allow(missing_docs, reason = "most of what is public here is for generated code")]

mod abort;
#[doc(hidden)]
pub mod bridge;
#[warn(missing_docs)]
mod capture;
mod compat;
mod context;
mod eval;
mod files;
mod function;
#[warn(missing_docs)]
mod host;
mod library;
mod machine;
mod operator;
mod pattern;
mod program;
#[cfg(feature = "serde")]
#[warn(missing_docs)]
mod serde;
mod source;
mod syntax;
mod typed;
mod value;

#[doc(hidden)]
pub use capture::{IntoAir, capture};
pub use host::Value;

#[cfg(feature = "serde")]
pub use self::serde::{from_str, from_value, to_string, to_value};

/// All that generated code names. The compiler reserves these names.
#[doc(hidden)]
pub mod prelude {
    pub use super::abort::{OrAbort, OrAbort as _};
    pub use super::compat::{Code, Frame, Layout};
    pub use super::files::{Files, Module};
    pub use super::function::{Compiled, Function, call_free, call_in};
    pub use super::library::modules::*;
    pub use super::library::primitive;
    pub use super::machine::Machine;
    pub use super::pattern::mismatch;
    pub use super::program::{Program, loading};
    pub use super::source::{Constant, Source, data};
    pub use super::syntax::Style;
    pub use super::typed::*;
    pub use super::value::{Decimal, Kind, Val};
    pub use crate::stack::descend;
    pub use crate::{At, Here, Story, air_constant as constant, air_key as key};
}

/// What the compiler and the interactive prompt share with the runtime. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use super::eval::{Session, evaluate_constant};
    pub use super::library::{Gives, PRIMITIVES, Parameter, Primitive, initial_items, primitive, standard_prelude};
    pub use super::operator::METHODS;
    pub use super::syntax::{Node, Problem, SyntaxError, Tree, excerpt, is_bare, parse, read_quoted};
    pub use super::value::{Decimal, Kind, Map, Val};
}
