//! What the Rust that Pentoxide generates calls at run time.
//!
//! A host program meets this crate through the macros of `pentoxide-macros`: they return a language's value or an
//! [`Error`], and [`with_io`] supplies a program's input and takes its output.

#[cfg(feature = "air")]
pub mod air;
#[cfg(feature = "bestpl")]
pub mod bestpl;
#[doc(hidden)]
pub mod bridge;
#[cfg(feature = "circle")]
pub mod circle;
#[cfg(any(feature = "air", feature = "bestpl", feature = "pagan"))]
mod closure;
#[doc(hidden)]
pub mod console;
#[cfg(all(feature = "debug", unix))]
#[doc(hidden)]
pub mod debug;
mod error;
#[cfg(any(feature = "air", feature = "circle", feature = "pagan"))]
mod hint;
#[cfg(feature = "lang")]
pub mod lang;
#[cfg(feature = "pagan")]
pub mod pagan;
#[doc(hidden)]
pub mod run;
#[doc(hidden)]
pub mod stack;
mod story;
#[cfg(any(feature = "air", feature = "pagan"))]
mod unwind;

pub use bridge::Interrupter;
pub use console::with_io;
pub use error::{Error, Place};
#[doc(hidden)]
pub use pentoxide_attribute::generated;
pub use story::Call;
#[doc(hidden)]
pub use story::{At, Here, Story};

/// Where this crate's source lies while it is being built, and that of its attribute, for the build script that packs
/// them into the command.
#[doc(hidden)]
pub const SOURCE_DIRS: [&str; 2] = [env!("CARGO_MANIFEST_DIR"), pentoxide_attribute::source_dir!()];

/// What generated code names of Rust itself. It imports this, as the crate around it may have no prelude.
#[doc(hidden)]
pub mod rust {
    pub use std::prelude::rust_2024::{
        Clone, Copy, Default, Err, FnMut, From, None, Ok, Option, PartialEq, Result, Some, Vec, drop,
    };
    // A trait's methods stay in scope like this, whatever a program calls its types.
    pub use std::prelude::rust_2024::{
        Clone as _, Default as _, From as _, Into as _, IntoIterator as _, Iterator as _, Ord as _, PartialEq as _,
        PartialOrd as _,
    };
    pub use std::primitive::*;
}
