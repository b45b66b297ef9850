//! Spells a place in the source as `at(line, column)`, with one such function for each file, and writes the `STORY` that
//! an error is told from.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;

use index_vec::IndexVec;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::calls::{Call, Calls, Routine};
use super::number;
use crate::source::{FileId, Position, Sources, Span};

pub(crate) struct Places<'a> {
    sources: &'a Sources,
    functions: IndexVec<FileId, Ident>,
    calls: Calls,
    /// The routine that is being written.
    routine: Cell<usize>,
    /// The lines that have been named, and the greatest line and column.
    lines: RefCell<BTreeSet<(FileId, u32)>>,
    greatest: Cell<(u32, u32)>,
}

impl<'a> Places<'a> {
    /// `claim` names the functions.
    pub fn new(sources: &'a Sources, routines: &[Routine], mut claim: impl FnMut(&str) -> Ident) -> Places<'a> {
        let (functions, (routine, lines, greatest)) =
            (sources.files().map(|_| claim("at")).collect(), Default::default());
        Places { sources, functions, calls: Calls::new(routines), routine, lines, greatest }
    }

    /// Starts on the function of this index. Gives its last parameter, if it needs that.
    pub fn enter(&self, function: usize) -> Option<TokenStream> {
        self.routine.set(function);
        self.calls.takes_here(function).then(|| quote!(here: Here))
    }

    pub fn routine(&self) -> usize {
        self.routine.get()
    }

    pub fn at(&self, span: Span) -> TokenStream {
        self.at_in(self.routine(), span)
    }

    pub fn at_in(&self, routine: usize, span: Span) -> TokenStream {
        let (function, position) = (self.function(self.sources.file_of(span)), self.position(span));
        let here = (!self.calls.is_silent(routine)).then(|| self.calls.here(routine)).into_iter();
        quote!(#function(#position) #(.via(#here))*)
    }

    /// What `spell` makes of a `call` by `routine`, given its last argument if it needs that.
    pub fn call(
        &self,
        routine: usize,
        call: Call,
        spell: impl FnOnce(Option<TokenStream>) -> TokenStream,
    ) -> TokenStream {
        self.calls.call(routine, call, spell)
    }

    pub fn function(&self, file: FileId) -> &Ident {
        &self.functions[file]
    }

    /// The arguments for the function of its file.
    pub fn position(&self, span: Span) -> TokenStream {
        let Position { line, column } = self.note(span);
        self.lines.borrow_mut().insert((self.sources.file_of(span), line));
        let (line, column) = (number(line), number(column));
        quote!(#line, #column)
    }

    fn note(&self, span: Span) -> Position {
        let (file, range) = self.sources.locate(span);
        let position = file.position(range.start);
        self.greatest.update(|(line, column)| (line.max(position.line), column.max(position.column)));
        position
    }

    /// The functions that [`Places::at`] calls, and their story.
    pub fn items(&self) -> TokenStream {
        let functions = self.calls.table(|span| {
            let Position { line, column } = self.note(span);
            format!("{}:{line}:{column}", self.sources.file_of(span).index())
        });
        let ((line, column), named, mut shift) = (self.greatest.get(), self.lines.borrow(), 0);
        // Only a program near the limit on size can need more than a place has, and it then names no calls.
        let shifts = [column as usize, line as usize, self.functions.len() - 1, self.calls.len()].map(|greatest| {
            shift = (shift + usize::BITS - greatest.leading_zeros()).min(63);
            number(shift)
        });
        let files = self.sources.files().zip(self.functions.indices()).map(|(file, id)| {
            let lines = file.lines().into_iter().filter(|&(line, _)| named.contains(&(id, line)));
            let (name, lines) = (&file.name, String::from_iter(lines.map(|(line, text)| format!("{line} {text}\n"))));
            quote!((#name, #lines))
        });
        let (names, ids) = (self.functions.iter(), (0..self.functions.len()).map(number));
        quote! {
            #(const fn #names(line: u32, column: u32) -> At { STORY.at(#ids, line, column) })*
            static STORY: Story = Story::new(&[#(#files),*], #functions, [#(#shifts),*]);
        }
    }
}
