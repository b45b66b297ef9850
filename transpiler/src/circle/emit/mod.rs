//! Spells a program as Rust.

mod array;
mod expression;
mod quick;
mod statement;

use std::collections::{BTreeMap, HashMap};

use index_vec::IndexVec;
use pentoxide_runtime::circle::internal::{CELLS, CONSTANTS, LENGTH, Number};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::infer::Facts;
use super::ir::{ArrayId, Constant, Program, SlotId};
use super::plan;
use crate::language::{Form, Job};
use crate::rust::{Names, Parts, Places, converted_captures, number, runtime};
use crate::source::Span;

pub(super) fn emit(job: &Job, program: &Program, facts: &Facts, form: Form) -> TokenStream {
    let runtime = runtime(job);
    let mut names = Names::default();
    let mut emitter = Emitter {
        program,
        facts,
        places: Places::new(&job.sources, |wanted| names.claim(wanted)),
        names,
        slots: BTreeMap::new(),
        constants: Vec::new(),
        constant_ids: HashMap::new(),
        literals: HashMap::new(),
        actions: HashMap::new(),
        items: TokenStream::new(),
        hot: plan::hot_arrays(program),
        is_hot: false,
        sites: 0,
    };
    program.fields.iter().for_each(|field| _ = emitter.constant_name(field));
    let run = emitter.repeat(program.arrays.last_idx());
    let slots = emitter.slots.iter().map(|(slot, name)| (name, slot.index()));
    let numbered = slots.chain(emitter.constants.iter().map(|(name, _)| name).zip(0..)).map(|(name, index)| {
        let index = number(index);
        quote!(const #name: usize = #index;)
    });
    let cells = program.slots.raw[LENGTH + CELLS.len()..].iter().map(Constant::spelled);
    let (constants, fields) =
        (emitter.constants.iter().map(|(_, constant)| constant.spelled()), number(program.fields.len()));
    let (functions, places) = (&emitter.items, emitter.places.items());
    let items = quote! {
        #(#numbered)*
        #functions
        fn run(g: &mut Globals) { #run }
        pub static PROGRAM: Program = Program { run, cells: &[#(#cells),*], constants: &[#(#constants),*], fields: #fields };
        #places
    };
    let (slots, values) = (
        program.captures.iter().map(|slot| number(slot.raw())),
        converted_captures(job, &quote!(#runtime::circle::capture)),
    );
    let start = match form {
        Form::Main => quote!(PROGRAM.execute()),
        _ => quote!(program::Program::embed(&program::PROGRAM, ::core::convert::From::from([#((#slots, #values)),*]))),
    };
    Parts { language: quote!(circle), items, start, value: quote!(#runtime::circle::Memory), room: 0 }
        .into_form(job, form)
}

struct Emitter<'a> {
    program: &'a Program,
    facts: &'a Facts,
    places: Places<'a>,
    names: Names,
    slots: BTreeMap<SlotId, Ident>,
    constants: Vec<(Ident, Constant)>,
    constant_ids: HashMap<Number, usize>,
    /// The static of each array that is a value.
    literals: HashMap<ArrayId, Ident>,
    /// The function of each assignment that is a value.
    actions: HashMap<Span, Ident>,
    items: TokenStream,
    hot: IndexVec<ArrayId, bool>,
    is_hot: bool,
    /// How many quick forms have indexed the global array.
    sites: usize,
}

impl Emitter<'_> {
    fn slot(&mut self, slot: SlotId) -> TokenStream {
        let slot = self.slot_number(slot);
        quote!(g[#slot])
    }

    fn slot_number(&mut self, slot: SlotId) -> TokenStream {
        if slot.index() < LENGTH {
            return number(slot.raw()).into_token_stream();
        }
        let wanted = self.program.slots[slot].name.as_deref().unwrap_or("CELL");
        self.slots.entry(slot).or_insert_with(|| self.names.claim(wanted)).to_token_stream()
    }

    /// The name of its index among the program's constants.
    fn constant_name(&mut self, constant: &Constant) -> Ident {
        let index = *self.constant_ids.entry(constant.number.clone()).or_insert_with(|| {
            let wanted = constant.name.as_ref().map_or_else(|| "CONSTANT".to_owned(), |name| format!("WORD_{name}"));
            self.constants.push((self.names.claim(&wanted), constant.clone()));
            self.constants.len() - 1
        });
        self.constants[index].0.clone()
    }

    /// That name, if the constant can be part of a small number.
    fn word(&mut self, constant: &Constant) -> Option<Ident> {
        let name = self.constant_name(constant);
        (matches!(constant.number, Number::Ratio(_)) && self.constant_ids[&constant.number] < CONSTANTS).then_some(name)
    }

    /// A function of the global array, with `body`.
    fn function(&mut self, wanted: &str, signature: &TokenStream, body: &TokenStream) -> Ident {
        let name = self.names.claim(wanted);
        self.items.extend(quote!(#[inline(never)] fn #name #signature { #body }));
        name
    }
}
