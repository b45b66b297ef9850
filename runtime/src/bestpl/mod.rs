//! BestPLEver's values and its dictionary, and the operations that compiled BestPLEver calls.

#[cfg(all(feature = "debug", unix))]
#[doc(hidden)]
pub mod debug;
mod dictionary;
mod java;
mod operator;
mod value;

pub use dictionary::Dictionary;
pub use value::Value;

/// All that generated code names. The compiler reserves these names.
#[doc(hidden)]
pub mod prelude {
    #[cfg(all(feature = "debug", unix))]
    pub use super::debug;
    pub use super::dictionary::{Dictionary, capture};
    pub use super::operator::{Builtin, inexact, inexact_sum, print, product, sum, write_number, write_text};
    pub use super::value::{Value, discard};
    pub use crate::run::{embedded, executable};
    pub use crate::{At, Story};
}

/// What the compiler shares with the runtime. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use super::java::parse_double;
}
