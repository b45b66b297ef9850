//! Hands a macro's program to the compiler, and its Rust and its diagnostics to `rustc`.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use pentoxide::internal::{
    self, Anchor, Capture, Compiled, Diagnostic, Disk, Embedded, Form, Input, Language, Loader, Options, Report,
    Severity,
};
use proc_macro::{Span, TokenStream, TokenTree};
use quote::quote;

use crate::problem::Problem;
use crate::text::{Text, has_places};
use crate::{formatting, input};

/// What a diagnostic can point at.
pub enum Target {
    Tokens(Text),
    /// A raw string, or a path. The message has to quote the program's line.
    Literal(Span),
}

/// Expands a macro whose input is a program in the language `name`.
pub fn inline(name: &str, input: TokenStream) -> TokenStream {
    let language = Language::named(name).expect("a macro's feature enables its language");
    finish(input::split(input).and_then(|input| {
        let (captures, body) = (input.captures(language)?, input.body);
        let span = body.first().map_or(Span::call_site(), TokenTree::span);
        let hazard = formatting::hazard(language, &body).map(|hazard| hazard.warning());
        let file = || embedded_at(span);
        let (embedded, target) = if let [TokenTree::Literal(literal)] = &body[..]
            && let Some((opener, text)) = input::raw_string(literal)
        {
            let mut position = input::position(span);
            position.column += opener as u32;
            (Embedded { text, anchors: vec![Anchor { offset: 0, position }], ..file() }, Target::Literal(span))
        } else {
            match Text::rebuild(language, body) {
                Ok(rebuilt) => (rebuilt.fill(file()), Target::Tokens(rebuilt)),
                Err(problem) if has_places() => return Err(problem),
                // An editor only needs the type, which the captures and any program give.
                Err(problem) => {
                    let blank = Input::Embedded(Embedded { text: language.blank.to_owned(), ..file() });
                    let (error, rust) = (problem.error(), compile(language, blank, captures, &Target::Literal(span)));
                    return Ok(quote!({ #[cfg(not(rust_analyzer))] #error; #rust }));
                }
            }
        };
        let rust = compile(language, Input::Embedded(embedded), captures, &target);
        Ok(quote!({ #hazard #rust }))
    }))
}

/// Expands `include_program!`.
pub fn file(input: TokenStream) -> TokenStream {
    finish(input::split(input).and_then(|input| {
        let (language, file, span) = read(&input.body)?;
        let rust = compile(language, file, input.captures(language)?, &Target::Literal(span));
        Ok(quote!({ #rust }))
    }))
}

/// The program whose path `tokens` are, with their span.
pub fn read(tokens: &[TokenTree]) -> Result<(&'static Language, Input, Span), Problem> {
    let span = tokens.first().map_or(Span::call_site(), TokenTree::span);
    let path = if let [TokenTree::Literal(literal)] = tokens { input::path_string(literal) } else { None };
    let path = PathBuf::from(path.ok_or_else(|| Problem::at(span, "expected the path of a program, as a string"))?);
    let language = Language::of_file(&path).map_err(|message| Problem::at(span, message))?;
    let loaded = Disk::of_package().load(&path).map_err(|error| {
        Problem::at(span, format!("cannot read `{}`, relative to the crate's Cargo.toml: {error}", path.display()))
    })?;
    Ok((language, Input::File { path, loaded }, span))
}

fn finish(expansion: Result<proc_macro2::TokenStream, Problem>) -> TokenStream {
    expansion.unwrap_or_else(|problem| problem.error()).into()
}

/// The Rust file of `span`, with no text yet. Its folder is relative to the crate's if it is inside that.
pub fn embedded_at(span: Span) -> Embedded {
    let file = span.local_file().and_then(|file| std::path::absolute(file).ok()).unwrap_or_default();
    let directory = file.parent().unwrap_or(Path::new(""));
    let directory = directory.strip_prefix(Disk::of_package().root).unwrap_or(directory).to_owned();
    Embedded { name: span.file(), directory, ..Embedded::default() }
}

/// All that `rustc` is to get of one program.
pub struct Expansion {
    /// Items that have Cargo rebuild the crate when one of the program's files changes.
    dependencies: proc_macro2::TokenStream,
    /// Statements.
    warnings: Vec<proc_macro2::TokenStream>,
    errors: Vec<proc_macro2::TokenStream>,
    rust: Option<proc_macro2::TokenStream>,
}

impl Expansion {
    pub fn of(language: &Language, input: Input, options: Options, form: Form, target: &Target) -> Expansion {
        let options = Options { runtime: internal::runtime_name(&Disk::of_package().root), ..options };
        let Compiled { rust, report } = internal::compile(language, input, &options, &mut Disk::of_package(), form);
        let problems = |severity: Severity| {
            let diagnostics = report.diagnostics().iter().filter(move |diagnostic| diagnostic.severity == severity);
            diagnostics.map(|diagnostic| problem(&report, diagnostic, target))
        };
        let errors = problems(Severity::Error).chain(report.faults().iter().map(Problem::of_fault));
        let files: BTreeSet<&str> = report.files().filter_map(Path::to_str).collect();
        let files = files.iter();
        Expansion {
            dependencies: quote!(#(const _: &[::core::primitive::u8] = ::core::include_bytes!(#files);)*),
            warnings: problems(Severity::Warning).map(|problem| problem.warning()).collect(),
            errors: errors.map(|problem| problem.error()).collect(),
            rust,
        }
    }

    /// For Rust that is items.
    pub fn into_items(self) -> proc_macro2::TokenStream {
        let Expansion { dependencies, warnings, errors, rust } = self;
        let warnings = (!warnings.is_empty()).then(|| quote!(const _: () = { #(#warnings)* };));
        quote!(#rust #dependencies #warnings #(#errors;)*)
    }
}

/// Statements, and a last expression.
fn compile(language: &Language, input: Input, captures: Vec<Capture>, target: &Target) -> proc_macro2::TokenStream {
    let Expansion { dependencies, warnings, errors, rust } =
        Expansion::of(language, input, Options { captures, ..Options::default() }, Form::Expression, target);
    // The last error is the value, whose type then fits anything and causes no more errors.
    let values = errors.into_iter().chain(rust);
    quote!(#dependencies #(#warnings)* #(#values);*)
}

fn problem(report: &Report, diagnostic: &Diagnostic, target: &Target) -> Problem {
    let span = match target {
        Target::Literal(span) => *span,
        Target::Tokens(text) => match report.embedded_range(diagnostic).and_then(|range| text.spans(range)) {
            Some((first, last)) => {
                return Problem::helped(first, last, &diagnostic.message, diagnostic.help.as_deref());
            }
            None => Span::call_site(),
        },
    };
    let rendered = report.render_one(diagnostic);
    Problem::at(span, rendered.split_once(": ").map_or(&*rendered, |(_severity, rest)| rest))
}
