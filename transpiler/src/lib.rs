//! Compiles five small languages to Rust, for the `pentoxide` command, the macros of `pentoxide-macros`, and build
//! scripts, which use `Build`.

// Few of the shared helpers serve every language. The full build finds those that serve none.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

#[cfg(feature = "air")]
mod air;
#[cfg(feature = "bestpl")]
mod bestpl;
#[cfg(feature = "build")]
mod build;
#[cfg(feature = "circle")]
mod circle;
mod compile;
mod diagnostic;
#[cfg(feature = "pagan")]
mod graph;
#[cfg(feature = "lang")]
mod lang;
mod language;
#[cfg(feature = "pagan")]
mod pagan;
mod report;
mod rust;
mod source;
mod syntax;

#[cfg(feature = "build")]
pub use build::{Build, BuildError};

#[doc(hidden)]
pub mod internal {
    //! What the command, the macros and the tests share with the library. It may change in any release.

    #[cfg(feature = "circle")]
    pub use crate::circle::from_brainfuck;
    pub use crate::compile::{Capture, Compiled, Form, Input, Options, check, compile};
    pub use crate::diagnostic::{Diagnostic, Severity};
    pub use crate::language::{Dialect, Language};
    pub use crate::report::Report;
    #[cfg(feature = "build")]
    pub use crate::rust::format::transpile;
    pub use crate::source::{Anchor, Disk, Loaded, Loader, Position, read_limited};
}
