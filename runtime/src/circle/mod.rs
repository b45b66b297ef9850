//! Circle's exact numbers and circular arrays, and the operations that compiled Circle calls.
//!
//! Each of these uses only those before it: `number` is exact arithmetic; `value` is a number or a piece of code in one
//! word; `array` has the containers that the compiler builds arrays from; `execution` and `library` run things; `host`
//! is what a Rust program sees; and `compat` serves the files that the first release generated.

#![allow(missing_docs, reason = "most of what is public here is for generated code")]

mod array;
mod compat;
#[cfg(all(feature = "debug", unix))]
#[doc(hidden)]
pub mod debug;
mod execution;
#[warn(missing_docs)]
mod host;
mod library;
mod number;
mod value;

#[doc(hidden)]
pub use compat::prelude;
#[doc(hidden)]
pub use host::capture;
pub use host::{Memory, Value};

#[doc(hidden)]
pub mod typed {
    /// All that generated code names.
    pub mod prelude {
        pub use std::mem::take;
        pub use std::ops::{Add, Index, IndexMut, Mul, Sub};

        pub use crate::circle::Memory;
        pub use crate::circle::array::{Any, Cells, General, Keys, Mixed, Row, Shared, filled};
        #[cfg(all(feature = "debug", unix))]
        pub use crate::circle::debug;
        pub use crate::circle::execution::{Program, Program as _, forever, keep_count, once, once_at};
        pub use crate::circle::host::{embed, execute};
        pub use crate::circle::library::{decomposed, read_byte, write_byte};
        pub use crate::circle::value::{Val, Val as Int, Word, int, modulo, term};
        pub use crate::stack::descend;
        pub use crate::{At, Here, Story};
    }
}

/// What the compiler and the tests share with the runtime. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use super::array::LENGTH;
    pub use super::library::{CELLS, FUNCTIONS};
    pub use super::number::{Fault, Number};
}
