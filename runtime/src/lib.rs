//! What the Rust that Pentoxide generates calls at run time.
//!
//! A host program meets this crate through the macros of `pentoxide-macros`: they return a language's value or an
//! [`Error`], and [`with_io`] supplies a program's input and takes its output.

#[cfg(feature = "air")]
pub mod air;
#[cfg(feature = "bestpl")]
pub mod bestpl;
#[cfg(feature = "circle")]
pub mod circle;
#[doc(hidden)]
pub mod console;
mod error;
#[cfg(feature = "lang")]
pub mod lang;
#[cfg(feature = "pagan")]
pub mod pagan;
#[doc(hidden)]
pub mod run;
#[doc(hidden)]
pub mod stack;

pub use console::with_io;
#[doc(hidden)]
pub use error::At;
pub use error::{Error, Place};

/// Where this crate's source lies while it is being built, for the build script that packs it into the command.
#[doc(hidden)]
pub const SOURCE_DIR: &str = env!("CARGO_MANIFEST_DIR");
