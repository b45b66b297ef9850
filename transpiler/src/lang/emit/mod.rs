//! Spells a program as Rust.

mod expression;
mod host;
mod statement;
mod ty;

use std::collections::{BTreeSet, HashMap};

use index_vec::IndexVec;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::ir::{Program, VarId};
use super::ty::Integer;
use crate::compile::{Form, Job};
use crate::rust::{Names, Parts, Places, number};

const RESERVED: &str = "At Bindings Carried Checked Error Exact Integer Part Show WARNED Warned Wide bind capture_array \
    capture_float capture_integer carried directly executable f32 f64 finite on_own_stack pair print read_float read_integer run show_bindings write";

pub(super) fn emit(job: &Job, program: &Program, form: Form) -> TokenStream {
    let mut names = Names::new(RESERVED);
    let places = Places::new(&job.sources, |wanted| names.claim(wanted));
    // A name that is bound again shadows itself, as in the source.
    let mut idents: HashMap<&str, Ident> = HashMap::new();
    let variables = program
        .variables
        .iter()
        .map(|variable| idents.entry(&variable.name).or_insert_with(|| names.claim(&variable.name)).clone())
        .collect();
    let parameter = |(capture, (_, variable)): (&crate::compile::Capture, &(_, Option<VarId>))| match variable {
        Some(_) => idents[&*capture.name()].clone(),
        None => names.claim(&capture.name()),
    };
    let captures = job.options.captures.iter().zip(&program.captures).map(parameter).collect();
    let mut emitter = Emitter { job, program, places, names, variables, captures, wide: BTreeSet::new(), warnings: 0 };

    let (bindings, result) = (form != Form::Main).then(|| emitter.bindings()).unzip();
    let (functions, start) =
        (emitter.functions(result), if form == Form::Main { quote!(executable(run)) } else { emitter.start() });
    let (aliases, places, count) = (emitter.aliases(), emitter.places.items(), number(emitter.warnings));
    let warned =
        (emitter.warnings > 0).then(|| quote!(static WARNED: [Warned; #count] = [const { Warned::new() }; #count];));
    let items = quote! {
        pub use ::pentoxide_runtime::lang::prelude::*;
        #aliases
        #bindings
        #functions
        #warned
        #places
    };
    Parts { items, start, value: quote!(program::Bindings) }.into_form(form)
}

struct Emitter<'a, 'job> {
    job: &'a Job<'job>,
    program: &'a Program,
    places: Places<'a>,
    names: Names,
    variables: IndexVec<VarId, Ident>,
    /// The parameter for each of a macro's captures.
    captures: Vec<Ident>,
    /// The types of more than 128 bits that have been named.
    wide: BTreeSet<Integer>,
    /// How many places can warn.
    warnings: usize,
}
