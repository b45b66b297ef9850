//! What a language must provide, and what it is given.

mod index;
mod job;
mod options;
mod style;

pub(crate) use index::{Depth, Index, Mention, Reach, Role, Symbol, SymbolId};
pub use job::{Compiled, Input};
pub(crate) use job::{Job, Reading, is_missing};
pub use options::{Capture, Declarations, Dialect, Form, Function, Options};
use proc_macro2::TokenStream;
pub(crate) use style::{Gap, Mark, Style, Styler};

/// Reports the program's errors to the job. If there are none and a form is given, returns the Rust in that form.
type Pipeline = fn(&mut Job, Option<&Form>) -> Option<TokenStream>;

/// A source language.
#[derive(Debug)]
pub struct Language {
    /// Names the language in `--lang`, and is the runtime's feature for it.
    pub name: &'static str,
    /// The extension of its files, in lower case.
    pub extension: &'static str,
    /// Whether it changes the program if whitespace comes between this text and that token.
    pub spacing_matters: fn(&str, &str) -> bool,
    /// Whether that can happen between any two tokens, so that `rustfmt` must keep out of a macro's input.
    pub is_spaced: bool,
    /// Whether its parser keeps each of [`Embedded::operands`](crate::source::Embedded::operands) together.
    pub holds_operands: bool,
    /// A program that does nothing.
    pub blank: &'static str,
    /// Whether `//` starts a comment, as in Rust.
    pub has_line_comments: bool,
    /// Says what is wrong if a capture cannot have this type, or none.
    pub check_capture: fn(Option<&str>) -> Result<(), String>,
    /// Whether its pipeline heeds an interface.
    pub has_bridge: bool,
    /// Whether the debugger's hooks would slow its runtime, so that `debug` has to build another.
    pub has_costly_hooks: bool,
    /// Whether it pays to let LLVM inline larger functions. That counts the paths which report errors as part of their size.
    pub wants_more_inlining: bool,
    /// What the program under the debugger is sent for an expression that the user has typed, or what is wrong with it. The
    /// flag says whether it is to be watched.
    pub debug_expression: fn(&str, bool) -> Result<String, String>,
    pub(crate) pipeline: Pipeline,
    #[cfg(feature = "cli")]
    pub(crate) tools: Tools,
}

/// What the formatter and the language server ask of a language.
#[derive(Debug)]
pub(crate) struct Tools {
    /// Of the main file, unless that has a syntax error.
    pub style: fn(&mut Job) -> Option<Style>,
    /// Adds as much as can be made out.
    pub index: fn(&mut Job, Depth, &mut Index),
    /// How deep an index has to go to have every mention.
    pub mentions: Depth,
}

/// For a language that has no types to write.
pub(crate) fn untyped_capture(ty: Option<&str>) -> Result<(), String> {
    ty.map_or(Ok(()), |_| Err("a capture takes no type in this language".to_owned()))
}

/// For a language whose runtime reads the expressions itself.
pub(crate) fn as_typed(expression: &str, _is_watched: bool) -> Result<String, String> {
    Ok(expression.to_owned())
}
