//! Spells a place in the source as `at(line, column)`, with one such function for each file.

use index_vec::IndexVec;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use crate::source::{FileId, Position, Sources, Span};

pub(crate) struct Places<'a> {
    sources: &'a Sources,
    functions: IndexVec<FileId, Ident>,
}

impl<'a> Places<'a> {
    /// `claim` names the functions.
    pub fn new(sources: &'a Sources, mut claim: impl FnMut(&str) -> Ident) -> Places<'a> {
        Places { sources, functions: sources.files().map(|_| claim("at")).collect() }
    }

    pub fn at(&self, span: Span) -> TokenStream {
        let (function, position) = (self.function(self.sources.file_of(span)), self.position(span));
        quote!(#function(#position))
    }

    pub fn function(&self, file: FileId) -> &Ident {
        &self.functions[file]
    }

    /// The arguments for the function of its file.
    pub fn position(&self, span: Span) -> TokenStream {
        let (file, range) = self.sources.locate(span);
        let Position { line, column } = file.position(range.start);
        let (line, column) = (Literal::u32_unsuffixed(line), Literal::u32_unsuffixed(column));
        quote!(#line, #column)
    }

    /// The functions that [`Places::at`] calls.
    pub fn items(&self) -> TokenStream {
        let (functions, names) = (self.functions.iter(), self.sources.files().map(|file| &file.name));
        quote!(#(const fn #functions(line: u32, column: u32) -> At { At::new(&#names, line, column) })*)
    }
}
