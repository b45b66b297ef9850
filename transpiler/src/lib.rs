//! Compiles small languages to Rust. The `pentoxide` command and the macros of `pentoxide-macros` are its two doors.
//!
//! The compiler does no I/O: files come through a [`Loader`].

#[cfg(feature = "air")]
mod air;
#[cfg(feature = "bestpl")]
mod bestpl;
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

#[doc(hidden)]
pub mod internal {
    //! What the command, the macros and the tests share with the library. It may change in any release.

    #[cfg(feature = "circle")]
    pub use crate::circle::from_brainfuck;
    pub use crate::compile::{Capture, Compiled, Form, Input, Options, check, compile};
    pub use crate::diagnostic::{Diagnostic, Severity};
    pub use crate::language::{Dialect, Language};
    pub use crate::report::Report;
    #[cfg(feature = "format")]
    pub use crate::rust::format::transpile;
    pub use crate::source::{Anchor, Disk, Loaded, Loader, Position, read_limited};
}
