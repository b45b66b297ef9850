//! What a bridged module declares: its shared structs, and the functions that Rust and the program have for each other.

mod check;
mod items;
mod types;

pub(crate) use check::Crossable;
use index_vec::IndexVec;
use proc_macro2::{Ident, Span, TokenStream};
pub(crate) use types::Ty;

index_vec::define_index_type! { pub(crate) struct StructId = u32; }
index_vec::define_index_type! { pub(crate) struct OpaqueId = u32; }
index_vec::define_index_type! { pub(crate) struct ImportId = u32; }
index_vec::define_index_type! { pub(crate) struct ExportId = u32; }

#[derive(Default)]
pub(crate) struct Interface {
    /// All but the `extern` blocks, as they are written.
    pub items: TokenStream,
    pub structs: IndexVec<StructId, Shared>,
    pub opaques: IndexVec<OpaqueId, Ident>,
    /// Of `extern "Rust"`, and of `extern "Program"`.
    pub imports: IndexVec<ImportId, Signature>,
    pub exports: IndexVec<ExportId, Signature>,
    pub is_interruptible: bool,
}

pub(crate) struct Shared {
    pub name: Ident,
    pub fields: Vec<(Ident, Typed)>,
}

pub(crate) struct Signature {
    /// Its attributes, and its visibility.
    pub heading: TokenStream,
    pub name: Ident,
    /// The first of a method is `self`.
    pub parameters: Vec<(Ident, Typed)>,
    /// Without the `Result` around it.
    pub result: Option<Typed>,
    pub is_fallible: bool,
}

/// A type where it is written.
pub(crate) struct Typed {
    pub ty: Ty,
    pub tokens: TokenStream,
}

/// An error at the tokens of an interface, from `first` to `last`.
#[derive(Clone, Debug)]
pub struct Fault {
    pub first: Span,
    pub last: Span,
    pub message: String,
    pub help: Option<String>,
}

impl Fault {
    pub(crate) fn at(span: Span, message: impl Into<String>) -> Fault {
        Fault { first: span, last: span, message: message.into(), help: None }
    }

    pub(crate) fn over(tokens: &TokenStream, message: impl Into<String>) -> Fault {
        let spans = Vec::from_iter(tokens.clone().into_iter().map(|token| token.span()));
        let first = spans.first().copied().unwrap_or_else(Span::call_site);
        Fault { last: spans.last().copied().unwrap_or(first), ..Fault::at(first, message) }
    }

    pub(crate) fn help(self, help: impl Into<String>) -> Fault {
        Fault { help: Some(help.into()), ..self }
    }
}

/// The name that a program knows `ident` by.
pub(crate) fn plain(ident: &Ident) -> String {
    ident.to_string().trim_start_matches("r#").to_owned()
}

impl Signature {
    /// The type that it is a method of.
    pub fn receiver(&self) -> Option<OpaqueId> {
        self.parameters.first().filter(|(name, _)| name == "self").and_then(|(_, typed)| typed.ty.opaque())
    }
}

impl Interface {
    /// Reads the items of a module.
    pub fn parse(tokens: TokenStream) -> Result<Interface, Vec<Fault>> {
        items::parse(tokens)
    }
}
