//! The integers of `<lang>`, and the operations that compiled `<lang>` calls.
//!
//! A width up to 128 is the smallest Rust integer that holds it, and a greater one is a [`Wide`].

#![allow(missing_docs, reason = "most of what is public here is for generated code")]

mod compat;
#[cfg(all(feature = "debug", unix))]
#[doc(hidden)]
pub mod debug;
mod fault;
mod float;
mod host;
mod integer;
mod literal;
mod stream;
#[warn(missing_docs)]
mod wide;

pub use wide::Wide;

/// All that generated code names. The compiler reserves these names.
#[doc(hidden)]
pub mod prelude {
    pub use super::compat::{executable, on_own_stack};
    #[cfg(all(feature = "debug", unix))]
    pub use super::debug;
    pub use super::fault::{Checked, Warned, WarnedPlaces, finite, or_stop};
    pub use super::float::{maximum, minimum};
    pub use super::host::{capture_array, capture_float, capture_integer, directly, embed, execute};
    pub use super::integer::{Integer, Integer as _};
    pub use super::stream::{Exact, Part, Show, bind, print, read_float, read_integer, show_bindings, write};
    pub use super::wide::Wide;
    pub use crate::{At, Error, Story};
}

/// What the compiler shares with the runtime. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use super::float::{maximum, minimum};
    pub use super::literal::Literal;
}
