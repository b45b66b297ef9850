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
#[cfg(feature = "cli")]
mod format;
mod graph;
mod interface;
#[cfg(feature = "lang")]
mod lang;
mod language;
mod manifest;
#[cfg(feature = "pagan")]
mod pagan;
mod rust;
#[cfg(feature = "cli")]
mod server;
mod source;
mod syntax;
mod table;

#[cfg(feature = "build")]
pub use build::{Build, BuildError};

#[doc(hidden)]
pub mod internal {
    //! What the command, the macros and the tests share with the library. It may change in any release.

    #[cfg(feature = "circle")]
    pub use crate::circle::{Brainfuck, EndOfInput};
    #[cfg(feature = "build")]
    pub use crate::compile::transpile;
    pub use crate::compile::{check, compile};
    pub use crate::diagnostic::{Diagnostic, Report, Severity};
    #[cfg(feature = "cli")]
    pub use crate::format::{Formatted, format};
    pub use crate::interface::Fault;
    pub use crate::language::{Capture, Compiled, Declarations, Dialect, Form, Function, Input, Language, Options};
    pub use crate::manifest::runtime_name;
    #[cfg(feature = "cli")]
    pub use crate::server::serve;
    pub use crate::source::{Anchor, Disk, Embedded, Loaded, Loader, Position, read_limited};
}
