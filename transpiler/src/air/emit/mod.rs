//! Spells a specialised program as Rust.

mod block;
mod bridge;
mod calls;
mod constant;
mod convert;
mod function;
mod ty;
mod value;

use std::collections::{BTreeMap, HashMap, HashSet};

use function::{Needs, Scope};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::ast::{MAIN, ModuleId};
use super::ir::{At, FunctionId, Program};
use super::tidy::Layout;
use super::ty::{TyId, Types};
use crate::interface::{ImportId, Interface};
use crate::language::{Form, Job};
use crate::rust::{Names, Parts, Places, converted_captures, number, runtime};
use crate::source::{Position, Sources};

pub(super) fn emit(job: &Job, program: &Program, form: Form) -> TokenStream {
    let (mut names, runtime) = (Names::default(), runtime(job));
    let (routines, indices) = calls::routines(program);
    let mut emitter = Emitter {
        sources: &job.sources,
        interface: job.interface.as_deref(),
        program,
        types: &program.types,
        layout: Layout::new(&program.types, &program.live_fields),
        places: Places::new(&job.sources, &routines, |wanted| names.claim(wanted)),
        indices,
        names,
        needs: function::needs(program),
        inlined: bridge::inlined(program),
        functions: HashMap::new(),
        bodies: HashMap::new(),
        rust_types: HashMap::new(),
        type_names: HashMap::new(),
        conversions: HashMap::new(),
        codes: HashMap::new(),
        builtins: BTreeMap::new(),
        imports: BTreeMap::new(),
        texts: BTreeMap::new(),
        export_names: Vec::new(),
        type_items: TokenStream::new(),
        helpers: TokenStream::new(),
        scope: Scope::default(),
    };
    let exports = emitter.exports();
    let functions: TokenStream = program.reached.iter().map(|&id| emitter.function(id)).collect();
    let (codes, files) = (emitter.code_items(), emitter.files());
    let run = emitter.function_name(program.main);
    let way_in = match emitter.interface {
        Some(interface) => emitter.state(interface, &files),
        None => quote!(pub static PROGRAM: Program = Program { run: #run, files: #files };),
    };
    let (builtins, sources, places) = (emitter.builtin_items(), emitter.source_items(), emitter.places.items());
    let (types, helpers) = (&emitter.type_items, &emitter.helpers);
    let items = quote!(#types #exports #functions #helpers #codes #way_in #builtins #sources #places);
    if let Some(interface) = emitter.interface {
        return bridge::bridged(interface, items).into_module(job, interface);
    }
    let start = match form {
        Form::Main if job.options.compact => quote!(PROGRAM.execute(Style::Compact)),
        Form::Main => quote!(PROGRAM.execute(Style::Pretty)),
        _ => {
            let keys = job.options.captures.iter().map(|capture| capture.name());
            let values = converted_captures(job, &quote!(#runtime::air::capture));
            quote!(program::Program::embed(&program::PROGRAM, move || [#((#keys, #values)),*]))
        }
    };
    Parts { language: quote!(air), items, start, value: quote!(#runtime::air::Value), room: 0 }.into_form(job, form)
}

struct Emitter<'a> {
    sources: &'a Sources,
    interface: Option<&'a Interface>,
    program: &'a Program,
    types: &'a Types,
    layout: Layout<'a>,
    places: Places<'a>,
    indices: calls::Indices,
    names: Names,
    needs: HashMap<FunctionId, Needs>,
    inlined: HashSet<FunctionId>,
    functions: HashMap<FunctionId, Ident>,
    /// The function that has this text. Instances for lists of different classes often do.
    bodies: HashMap<String, Ident>,
    rust_types: HashMap<TyId, TokenStream>,
    /// The struct or the enum that has this text.
    type_names: HashMap<String, Ident>,
    conversions: HashMap<(TyId, TyId), Ident>,
    /// The static that describes each type of function that is a dynamic value.
    codes: HashMap<TyId, Ident>,
    /// The library's functions that are used as values.
    builtins: BTreeMap<&'static str, Ident>,
    /// The function that calls each of the host's.
    imports: BTreeMap<ImportId, Ident>,
    texts: BTreeMap<ModuleId, Ident>,
    export_names: Vec<Ident>,
    type_items: TokenStream,
    helpers: TokenStream,
    scope: Scope,
}

impl Emitter<'_> {
    /// The routine that `at` is in.
    fn routine(&self, at: At) -> usize {
        at.expansion.map_or(self.places.routine(), |expansion| self.indices.expansions[&expansion])
    }

    fn at(&self, at: At) -> TokenStream {
        self.places.at_in(self.routine(at), at.span)
    }

    /// The struct of the items of the configuration that have a type.
    fn exports(&mut self) -> Option<TokenStream> {
        let (exports, mut names) =
            (Some(&self.program.exports).filter(|exports| !exports.is_empty())?, Names::default());
        self.export_names = exports.iter().map(|(key, _)| names.claim(key.name().trim_start_matches('.'))).collect();
        let types: Vec<TokenStream> = exports.iter().map(|&(_, ty)| self.ty(ty)).collect();
        let names = &self.export_names;
        Some(quote! {
            #[derive(Default)]
            struct Exports { #(#names: Export<#types>),* }
        })
    }

    /// The static that holds the text of `module`.
    fn source(&mut self, module: ModuleId) -> Ident {
        let path = &self.types.syntax.modules[module].path;
        let stem = path.file_stem().filter(|_| module != MAIN).map(|stem| stem.to_string_lossy().to_uppercase() + "_");
        self.texts.entry(module).or_insert_with(|| self.names.claim(&(stem.unwrap_or_default() + "SOURCE"))).clone()
    }

    fn files(&mut self) -> TokenStream {
        let syntax = &self.types.syntax;
        if !syntax.loads {
            return quote!(None);
        }
        let file = |(id, module): (ModuleId, &super::ast::Module)| {
            let (path, directory, source) =
                (module.path.to_string_lossy(), module.directory.to_string_lossy(), self.source(id));
            quote!(Module { path: #path, directory: #directory, source: &#source })
        };
        let mut modules = syntax.modules.iter_enumerated().map(file);
        let main = modules.next();
        quote!(Some(&Files { main: #main, modules: &[#(#modules),*] }))
    }

    fn source_items(&self) -> TokenStream {
        let item = |(&module, name): (&ModuleId, &Ident)| {
            let syntax = &self.types.syntax;
            let file = &self.sources[syntax.modules[module].file];
            let spans = syntax.nodes.iter().filter(|_| file.is_embedded).filter_map(|node| node.span);
            let own = spans.filter(|&span| self.sources.file_of(span) == syntax.modules[module].file);
            let mut starts: Vec<usize> = own.map(|span| self.sources.locate(span).1.start).collect();
            starts.sort_unstable();
            let (mut jumps, mut last) = (Vec::new(), (0, Position { line: 1, column: 1 }));
            for start in starts {
                let position = file.position(start);
                if file.text[last.0..start].chars().fold(last.1, Position::after) != position {
                    let (offset, line, column) = (number(start), number(position.line), number(position.column));
                    jumps.push(quote!((#offset, #line, #column)));
                }
                last = (start, position);
            }
            let (file, text) = (&file.name, &*file.text);
            quote!(static #name: Source = Source { file: #file, text: #text, jumps: &[#(#jumps),*] };)
        };
        self.texts.iter().map(item).collect()
    }
}
