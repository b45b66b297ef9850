//! Spells a program as Rust.

mod arithmetic;
mod arrays;
mod calls;
mod coefficient;
mod expression;
mod globals;
mod place;
mod scope;
mod statement;
mod value;

use std::collections::{BTreeMap, HashMap};

use heck::{ToShoutySnakeCase, ToSnakeCase};
use index_vec::IndexVec;
use pentoxide_runtime::circle::internal::Number;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::analysis::{Analysis, Heap};
use super::constant::Constant;
use super::ir::{CodeId, CodeKind, FunctionId, MAIN, Program, RegionId, Source, VariableId};
use super::layout::Layout;
use super::types::ClassId;
use crate::language::{Form, Job};
use crate::rust::{Names, Parts, Places, converted_captures, documentation, runtime};
use crate::source::Span;
use scope::Scope;

/// The stack that a cell of the globals is taken to need, while they are made.
const ROOM_PER_SLOT: usize = 256;

pub(super) fn emit(job: &Job, source: &Source, analysis: &Analysis, form: Form) -> TokenStream {
    let (Analysis { program, heap, .. }, mut names) = (analysis, Names::default());
    let mut emitter = Emitter {
        source,
        program,
        heap,
        layout: &Layout::new(source, program, heap),
        cycles: program.cycles(),
        is_hosted: form != Form::Main,
        places: Places::new(&job.sources, &calls::routines(source, program), |wanted| names.claim(wanted)),
        names,
        functions: IndexVec::new(),
        structs: HashMap::new(),
        members: HashMap::new(),
        globals: HashMap::new(),
        has_globals: false,
        statics: TokenStream::new(),
        words: HashMap::new(),
        keys: HashMap::new(),
        literals: BTreeMap::new(),
        scope: Scope::default(),
        pending: TokenStream::new(),
    };
    emitter.name_items();
    let (structs, (globals, run)) = (emitter.structs(), emitter.globals());
    let mut order = Vec::from_iter(program.functions.indices());
    order.sort_by_key(|&id| (id == MAIN, program.functions[id].code.map(|code| source.codes[code].span)));
    let functions: TokenStream = order.into_iter().map(|id| emitter.function(id)).collect();
    let dispatcher = emitter.dispatcher();

    let (statics, literals, places) =
        (&emitter.statics, emitter.literals.values().map(|it| &it.1), emitter.places.items());
    let items = quote!(#structs #globals #functions #dispatcher #(#literals)* #run #statics #places);
    let runtime = runtime(job);
    let captures = converted_captures(job, &quote!(#runtime::circle::capture));
    let start = match &emitter.functions[MAIN] {
        _ if emitter.is_hosted => quote!(program::embed([#(#captures),*], program::run)),
        _ if emitter.has_globals => quote!(execute(run)),
        main => quote!(execute(#main)),
    };
    let (value, room) = (quote!(#runtime::circle::Memory), source.slots.len() * ROOM_PER_SLOT);
    Parts { language: quote!(circle::typed), items, start, value, room }.into_form(job, form)
}

struct Emitter<'a> {
    source: &'a Source,
    program: &'a Program,
    heap: &'a Heap,
    layout: &'a Layout<'a>,
    cycles: IndexVec<FunctionId, usize>,
    is_hosted: bool,
    places: Places<'a>,
    /// Of items.
    names: Names,
    functions: IndexVec<FunctionId, Ident>,
    structs: HashMap<ClassId, Ident>,
    members: HashMap<RegionId, Ident>,
    /// Where in `g` each global variable is.
    globals: HashMap<VariableId, TokenStream>,
    /// Whether there is a `g`, which every function then takes.
    has_globals: bool,
    statics: TokenStream,
    words: HashMap<Number, Ident>,
    keys: HashMap<RegionId, Ident>,
    /// The function that makes each general array.
    literals: BTreeMap<CodeId, (Ident, TokenStream)>,
    scope: Scope,
    /// Statements that have to come before the expression that is being spelled.
    pending: TokenStream,
}

/// `name` as that of a variable, a field or a function.
fn lower_case(name: &str) -> String {
    Some(name.to_snake_case()).filter(|name| !name.is_empty()).unwrap_or_else(|| "cell".to_owned())
}

/// That by which the runtime knows it. 0 is any array.
fn code_number(code: CodeId) -> proc_macro2::Literal {
    crate::rust::number(code.index() + 1)
}

impl Emitter<'_> {
    fn name_items(&mut self) {
        for (id, function) in self.program.functions.iter_enumerated() {
            let wanted = match function.code.map(|code| &self.source.codes[code]) {
                None if id == MAIN => "program".to_owned(),
                None => "part".to_owned(),
                Some(code) => code.name.as_deref().map_or_else(|| "block".to_owned(), lower_case),
            };
            self.functions.push(self.names.claim(&wanted));
        }
        self.name_structs();
    }

    fn at(&self, span: Span) -> TokenStream {
        if self.scope.is_library { quote!(caller) } else { self.places.at(span) }
    }

    fn is_library(&self, function: FunctionId) -> bool {
        let kind = self.program.functions[function].code.map(|code| &self.source.codes[code].kind);
        matches!(kind, Some(CodeKind::Input | CodeKind::Output | CodeKind::Decompose))
    }

    /// The static that holds a `constant`.
    fn word(&mut self, constant: &Constant) -> Ident {
        let name = self.words.entry(constant.number.clone()).or_insert_with(|| {
            let word = constant.name().filter(|name| name.contains(|c: char| c.is_ascii_alphabetic()));
            let name =
                self.names.claim(&word.map_or_else(|| "CONSTANT".to_owned(), |word| word.to_shouty_snake_case()));
            let text = constant.spelled();
            self.statics.extend(quote!(static #name: Word = Word::new(#text);));
            name
        });
        name.clone()
    }

    fn function(&mut self, id: FunctionId) -> TokenStream {
        let function = &self.program.functions[id];
        self.scope = Scope::new(self.program, id, self.is_library(id));
        let mut parameters = Vec::from_iter(function.parameters.iter().map(|&parameter| {
            let (binding, ty) = (self.declare(parameter, false), self.type_of(parameter));
            quote!(#binding: #ty)
        }));
        parameters.extend(self.scope.is_library.then(|| quote!(caller: At)));
        parameters.extend(self.has_globals.then(|| quote!(g: &mut Globals)));
        parameters.extend(self.places.enter(id.index()));
        let results = Vec::from_iter(function.results.iter().map(|&result| self.type_of(result)));
        let result = (!results.is_empty()).then(|| tuple(&results)).map(|ty| quote!(-> #ty));
        let (name, body) = (self.functions[id].clone(), self.block(&function.body));
        let body = match function.code.filter(|_| self.source.has_hooks && !self.scope.is_library) {
            Some(code) => {
                let name = self.source.codes[code].name.as_deref().map_or(quote!(None), |name| quote!(Some(#name)));
                quote!(debug::enter(#name); #body debug::leave(());)
            }
            None => body,
        };
        let attributes = match function.code {
            Some(code) => documentation(&self.source.codes[code].documentation),
            None if id == MAIN => quote!(),
            None => quote!(#[inline(never)]),
        };
        quote!(#attributes fn #name(#(#parameters),*) #result { #body })
    }
}

/// One thing is not a tuple.
fn tuple(parts: &[TokenStream]) -> TokenStream {
    if let [only] = parts { only.clone() } else { quote!((#(#parts),*)) }
}
