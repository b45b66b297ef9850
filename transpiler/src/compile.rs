//! The way into every language's pipeline.

use std::path::PathBuf;

use proc_macro2::{Ident, TokenStream};

use crate::diagnostic::Diagnostics;
use crate::language::{Dialect, Language};
use crate::report::Report;
use crate::source::{Anchor, FileId, Loaded, Loader, Position, Sources};

/// The main text of a program.
pub enum Input {
    /// A file, as it is stored. `path` is what messages call it.
    File { path: PathBuf, loaded: Loaded },
    /// Text from a macro's input in the Rust file `name`, whose includes are looked for in `directory`.
    Embedded { name: String, directory: PathBuf, text: String, anchors: Vec<Anchor> },
}

/// The options that shape a program.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub dialect: Dialect,
    pub deny_warnings: bool,
    /// Whether an Air program's value is printed on one line.
    pub compact: bool,
    /// Whether a `<lang>` program prints each name that it binds.
    pub bindings: bool,
    /// The Rust variables that a macro hands to the program.
    pub captures: Vec<Capture>,
}

/// A Rust variable that a macro hands to a program.
#[derive(Clone, Debug)]
pub struct Capture {
    pub variable: Ident,
    /// As it is written, if it is.
    pub ty: Option<String>,
    pub position: Position,
}

impl Capture {
    /// The name that the program knows the variable by.
    pub fn name(&self) -> String {
        self.variable.to_string().trim_start_matches("r#").to_owned()
    }
}

/// What the generated Rust is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// A file with a `fn main`.
    Main,
    /// A file with a `pub fn run()`.
    Module,
    /// An expression of type `Result`, for a macro.
    Expression,
}

/// The outcome of compiling.
pub struct Compiled<T> {
    /// `None` if the program is rejected.
    pub rust: Option<T>,
    pub report: Report,
}

/// What a pipeline works with.
pub(crate) struct Job<'a> {
    pub options: &'a Options,
    pub loader: &'a mut dyn Loader,
    pub sources: Sources,
    pub diagnostics: Diagnostics,
    pub main: FileId,
}

/// Finds the errors and warnings of a program.
pub fn check(language: &Language, input: Input, options: &Options, loader: &mut dyn Loader) -> Report {
    on_large_stack(|| run(input, options, loader, |job| (language.pipeline)(job, None))).report
}

/// Compiles a program to Rust tokens.
pub fn compile(
    language: &Language,
    input: Input,
    options: &Options,
    loader: &mut dyn Loader,
    form: Form,
) -> Compiled<TokenStream> {
    on_large_stack(|| run(input, options, loader, |job| (language.pipeline)(job, Some(&form))))
}

/// The passes recurse as deep as the limits on nesting allow, which is more than a thread's stack is sure to hold.
/// The stack belongs to the calling thread, as the tokens of a macro require.
pub(crate) fn on_large_stack<T>(work: impl FnOnce() -> Compiled<T>) -> Compiled<T> {
    pentoxide_runtime::stack::enter(work)
        .unwrap_or_else(|error| Compiled { rust: None, report: Report::of_failure(error.message()) })
}

/// Reads the main text, and runs `pipeline` on it.
pub(crate) fn run<T>(
    input: Input,
    options: &Options,
    loader: &mut dyn Loader,
    pipeline: impl FnOnce(&mut Job) -> Option<T>,
) -> Compiled<T> {
    let (mut sources, mut diagnostics) = (Sources::default(), Diagnostics::new(options.deny_warnings));
    let main = match input {
        Input::File { path, loaded } => sources.add_file(&path, loaded, None, &mut diagnostics),
        Input::Embedded { name, directory, text, anchors } => {
            sources.add_embedded(name, directory, &text, anchors, &mut diagnostics)
        }
    };
    let Some(main) = main else { return Compiled { rust: None, report: Report::new(sources, diagnostics) } };
    let mut job = Job { options, loader, sources, diagnostics, main };
    let rust = pipeline(&mut job).filter(|_| !job.diagnostics.has_errors());
    Compiled { rust, report: Report::new(job.sources, job.diagnostics) }
}
