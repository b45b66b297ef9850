//! One run of a language's pipeline: its input, what it works with, and its outcome.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::{Declarations, Options};
use crate::diagnostic::{Diagnostic, Diagnostics, Report, excerpt};
use crate::interface::{Fault, Interface};
use crate::source::{Embedded, FileId, Loaded, Loader, Sources, Span};

/// The main text of a program.
pub enum Input {
    /// A file, as it is stored. `path` is what messages call it.
    File {
        path: PathBuf,
        loaded: Loaded,
    },
    Embedded(Embedded),
}

/// The outcome of compiling.
pub struct Compiled<T> {
    /// `None` if the program is rejected.
    pub rust: Option<T>,
    pub report: Report,
}

/// How a program is read.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reading {
    Whole,
    /// Without its includes.
    Alone,
    /// With whatever can be saved after an error, as half-typed text needs.
    Lenient,
}

/// What a pipeline works with.
pub(crate) struct Job<'a> {
    pub options: &'a Options,
    pub loader: &'a mut dyn Loader,
    pub sources: Sources,
    pub diagnostics: Diagnostics,
    pub main: FileId,
    pub reading: Reading,
    /// Where the debugger can stop.
    pub statements: Vec<Span>,
    pub interface: Option<Rc<Interface>>,
    /// The file that the interface is in, unless it is the input of a macro.
    interface_file: Option<FileId>,
}

impl Job<'_> {
    /// Reads the main text, and runs `pipeline` on it.
    pub fn run<T>(
        input: Input,
        options: &Options,
        loader: &mut dyn Loader,
        pipeline: impl FnOnce(&mut Job) -> Option<T>,
    ) -> Compiled<T> {
        let (sources, diagnostics) = (Sources::default(), Diagnostics::new(options.deny_warnings));
        let mut job = Job {
            options,
            loader,
            sources,
            diagnostics,
            main: FileId::new(0),
            reading: Reading::Whole,
            statements: Vec::new(),
            interface: None,
            interface_file: None,
        };
        let main = match input {
            Input::File { path, loaded } => job.add_file(&path, loaded, None),
            Input::Embedded(embedded) => job.or_report(None, |sources| sources.add_embedded(embedded)),
        };
        let rust = main
            .and_then(|_| job.read_interface())
            .and_then(|()| pipeline(&mut job))
            .filter(|_| !job.diagnostics.has_errors());
        Compiled { rust, report: Report::new(job.sources, job.diagnostics, job.statements) }
    }

    fn read_interface(&mut self) -> Option<()> {
        let tokens = match &self.options.interface {
            None => return Some(()),
            Some(Declarations::Tokens(tokens)) => tokens.clone(),
            #[cfg(feature = "build")]
            Some(Declarations::File { path, loaded }) => {
                // A first line that starts with `#!` would be dropped as that of a script.
                let mut loaded = loaded.clone();
                let start = if loaded.bytes.starts_with("\u{feff}".as_bytes()) { 3 } else { 0 };
                if loaded.bytes[start..].starts_with(b"#![") {
                    loaded.bytes.insert(start, b' ');
                }
                let file = self.add_file(path, loaded, None)?;
                self.interface_file = Some(file);
                let tokens = self.sources[file].text.parse::<proc_macro2::TokenStream>();
                tokens
                    .map_err(|error| self.refuse(Fault::at(error.span(), "this is not Rust, or is never closed")))
                    .ok()?
            }
        };
        let interface =
            Interface::parse(tokens).map_err(|faults| faults.into_iter().for_each(|fault| self.refuse(fault)));
        self.interface = Some(Rc::new(interface.ok()?));
        Some(())
    }

    /// Reports an error in the interface.
    pub fn refuse(&mut self, fault: Fault) {
        match self.interface_file {
            #[cfg(feature = "build")]
            Some(file) => {
                let span = self.sources[file].span(fault.first.byte_range().start..fault.last.byte_range().end);
                self.diagnostics.report(Diagnostic::error(span, fault.message).maybe_help(fault.help));
            }
            _ => self.diagnostics.faults.push(fault),
        }
    }

    /// For an unknown `name` at `span`, if that is in a macro's input, where it may be meant for a Rust variable.
    pub fn capture_hint(&self, span: Span, name: &str) -> Option<String> {
        let can_capture = self.sources.locate(span).0.is_embedded && self.options.function.is_none();
        can_capture.then(|| format!("a Rust variable has to be captured: start the macro with `|{}|`", excerpt(name)))
    }

    /// Reads `path` from beside the file of `span`, or from beside the target of that file if it is a symbolic link.
    pub fn load_beside(&mut self, span: Span, path: &str) -> io::Result<(PathBuf, Loaded)> {
        let file = &self.sources[self.sources.file_of(span)];
        let mut load = |folder: &Path| self.loader.load(&folder.join(path)).map(|loaded| (folder.join(path), loaded));
        match (load(&file.directory), file.identity.as_deref().and_then(Path::parent)) {
            (Err(error), Some(real)) if is_missing(&error) => load(real),
            (found, _) => found,
        }
    }

    /// Adds a file that is included at `origin`, or is the main one.
    pub fn add_file(&mut self, path: &Path, loaded: Loaded, origin: Option<Span>) -> Option<FileId> {
        let (file, guessed) = self.or_report(origin, |sources| sources.add_file(path, loaded))?;
        if let Some(span) = guessed.map(|range| self.sources[file].span(range)) {
            let warning = Diagnostic::warning(span, "this file is not UTF-8, so it is read as Windows-1252");
            self.diagnostics.report(warning.help("save it as UTF-8"));
        }
        Some(file)
    }

    /// Counts `file` against the limit on size once more, as it is included again at `origin`.
    pub fn include_again(&mut self, file: FileId, origin: Span) -> Option<FileId> {
        self.or_report(Some(origin), |sources| sources.charge(sources[file].text.len())).map(|()| file)
    }

    fn or_report<T>(&mut self, at: Option<Span>, work: impl FnOnce(&mut Sources) -> Result<T, String>) -> Option<T> {
        work(&mut self.sources).map_err(|message| self.diagnostics.report(Diagnostic::error(at, message))).ok()
    }
}

/// Whether a file is worth looking for elsewhere.
pub(crate) fn is_missing(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory)
}
