//! Spells a program as Rust.

mod array;
mod expression;
mod statement;

use std::collections::{BTreeMap, HashMap};

use index_vec::{IndexVec, index_vec};
use pentoxide_runtime::circle::internal::{CELLS, LENGTH, Number};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::infer::Facts;
use super::ir::{ArrayId, Constant, FieldId, Kind, Program, SlotId};
use crate::compile::{Form, Job};
use crate::rust::{Names, Parts, Places, converted_captures, number};
use crate::source::Span;

const RESERVED: &str =
    "ANY At Element Field Globals Literal Program Val constant far pi term PROGRAM column drop g line path run value";
/// At most this many operations are compiled in line, those of the innermost loops first.
const MAX_HOT: usize = 1200;

pub(super) fn emit(job: &Job, program: &Program, facts: &Facts, form: Form) -> TokenStream {
    let mut names = Names::new(RESERVED);
    let mut emitter = Emitter {
        program,
        facts,
        places: Places::new(&job.sources, |wanted| names.claim(wanted)),
        names,
        slots: BTreeMap::new(),
        fields: BTreeMap::new(),
        constants: Vec::new(),
        constant_ids: HashMap::new(),
        literals: HashMap::new(),
        actions: HashMap::new(),
        items: TokenStream::new(),
        hot: hot_arrays(program),
        is_hot: false,
    };
    let run = emitter.repeat(program.arrays.last_idx());
    let (slots, fields) = (emitter.slots.iter().map(|(slot, name)| (name, number(slot.raw()))), &emitter.fields);
    let slots = slots.map(|(name, index)| quote!(const #name: usize = #index;));
    let fields = fields.iter().map(|(&(field, multiple), name)| {
        let (field, multiple) = (number(field.raw()), number(multiple));
        quote!(const #name: Field = Field(#field, #multiple);)
    });
    let (cells, offsets) =
        (program.slots.raw[LENGTH + CELLS.len()..].iter().map(Constant::spelled), program.fields.iter());
    let (offsets, constants) =
        (offsets.map(|field| field.number.encode()), emitter.constants.iter().map(Constant::spelled));
    let (functions, places) = (&emitter.items, emitter.places.items());
    let items = quote! {
        use ::pentoxide_runtime::circle::prelude::*;
        #(#slots)*
        #(#fields)*
        #functions
        fn run(g: &mut Globals) { #run }
        pub static PROGRAM: Program = Program { run, cells: &[#(#cells),*], fields: &[#(#offsets),*], constants: &[#(#constants),*] };
        #places
    };
    let (slots, values) = (
        program.captures.iter().map(|slot| number(slot.raw())),
        converted_captures(job, &quote!(::pentoxide_runtime::circle::capture)),
    );
    let start = match form {
        Form::Main => quote!(PROGRAM.execute()),
        _ => quote!(program::PROGRAM.embed(::std::vec::Vec::from([#((#slots, #values)),*]))),
    };
    Parts { items, start, value: quote!(::pentoxide_runtime::circle::Memory) }.into_form(form)
}

fn hot_arrays(program: &Program) -> IndexVec<ArrayId, bool> {
    let mut ranks: IndexVec<ArrayId, (usize, usize)> = IndexVec::new();
    for elements in &program.arrays {
        let inner = elements
            .iter()
            .filter_map(|element| if let Kind::Array(array) = element.kind { Some(ranks[array].0 + 1) } else { None });
        ranks.push((inner.max().unwrap_or(0), elements.iter().map(|element| element.size()).sum()));
    }
    let (mut order, mut hot, mut left) =
        (ranks.indices().collect::<Vec<ArrayId>>(), index_vec![false; ranks.len()], MAX_HOT);
    order.sort_by_key(|&array| ranks[array]);
    for array in order {
        hot[array] = left.checked_sub(ranks[array].1).map(|rest| left = rest).is_some();
    }
    hot
}

struct Emitter<'a> {
    program: &'a Program,
    facts: &'a Facts,
    places: Places<'a>,
    names: Names,
    slots: BTreeMap<SlotId, Ident>,
    fields: BTreeMap<(FieldId, u32), Ident>,
    constants: Vec<Constant>,
    constant_ids: HashMap<Number, usize>,
    /// The static of each array that is a value.
    literals: HashMap<ArrayId, Ident>,
    /// The function of each assignment that is a value.
    actions: HashMap<Span, Ident>,
    items: TokenStream,
    hot: IndexVec<ArrayId, bool>,
    is_hot: bool,
}

impl Emitter<'_> {
    fn site(&self, span: Span) -> TokenStream {
        let at = self.places.at(span);
        if self.is_hot { at } else { quote!(far(#at)) }
    }

    fn slot(&mut self, slot: SlotId) -> TokenStream {
        if slot.index() < LENGTH {
            let index = number(slot.raw());
            return quote!(g[#index]);
        }
        let wanted = self.program.slots[slot].name.as_deref().unwrap_or("CELL");
        let name = self.slots.entry(slot).or_insert_with(|| self.names.claim(wanted));
        quote!(g[#name])
    }

    fn field(&mut self, field: FieldId, multiple: u32) -> Ident {
        let wanted = format!("FIELD_{}", self.program.fields[field].name.as_deref().unwrap_or_default());
        self.fields.entry((field, multiple)).or_insert_with(|| self.names.claim(&wanted)).clone()
    }

    fn constant_index(&mut self, constant: &Constant) -> proc_macro2::Literal {
        number(*self.constant_ids.entry(constant.number.clone()).or_insert_with(|| {
            self.constants.push(constant.clone());
            self.constants.len() - 1
        }))
    }

    /// A function of the global array, with `body`.
    fn function(&mut self, wanted: &str, signature: &TokenStream, body: &TokenStream) -> Ident {
        let name = self.names.claim(wanted);
        self.items.extend(quote!(#[inline(never)] fn #name #signature { #body }));
        name
    }
}
