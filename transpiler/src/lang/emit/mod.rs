//! Spells a program as Rust.

mod expression;
mod host;
mod statement;
mod step;
mod ty;

use std::collections::{BTreeMap, BTreeSet, HashMap};

use index_vec::IndexVec;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::ir::{Program, VarId};
use super::ty::Integer;
use crate::language::{Form, Job};
use crate::rust::{Names, Parts, Places, number};

/// How many copies of a value `rustc` may keep on the stack, without optimisation.
const COPIES: usize = 16;

pub(super) fn emit(job: &Job, program: &Program, form: Form) -> TokenStream {
    let mut names = Names::default();
    let places = Places::new(&job.sources, |wanted| names.claim(wanted));
    // A name that is bound again shadows itself, as in the source.
    let mut idents: HashMap<&str, Ident> = HashMap::new();
    let variables = program
        .variables
        .iter()
        .map(|variable| idents.entry(&variable.name).or_insert_with(|| names.claim(&variable.name)).clone())
        .collect();
    let parameter = |(capture, (_, variable)): (&crate::language::Capture, &(_, Option<VarId>))| match variable {
        Some(_) => idents[&*capture.name()].clone(),
        None => names.claim(&capture.name()),
    };
    let captures = job.options.captures.iter().zip(&program.captures).map(parameter).collect();
    let (wide, steps) = Default::default();
    let mut emitter = Emitter { job, program, places, names, variables, captures, wide, steps, warnings: 0 };

    let (bindings, result) = (form != Form::Main).then(|| emitter.bindings()).unzip();
    let (functions, bytes) = (emitter.functions(result), emitter.bytes());
    let start = if form == Form::Main { quote!(execute(run)) } else { emitter.start(bytes) };
    let room = bytes.saturating_mul(COPIES);
    let (aliases, places, count) = (emitter.aliases(), emitter.places.items(), number(emitter.warnings));
    let warned =
        (emitter.warnings > 0).then(|| quote!(static WARNED: [Warned; #count] = [const { Warned::new() }; #count];));
    let steps = emitter.step_items();
    let items = quote! {
        #aliases
        #bindings
        #functions
        #steps
        #warned
        #places
    };
    Parts { language: quote!(lang), items, start, value: quote!(program::Bindings), room }.into_form(job, form)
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
    /// The methods that a long program has called, by name.
    steps: BTreeMap<String, TokenStream>,
    /// How many places can warn.
    warnings: usize,
}
