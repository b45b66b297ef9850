//! Spells a program as Rust.

mod bare;
mod expression;
mod host;
mod item;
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
    let places = Places::new(&job.sources, &[], |wanted| names.claim(wanted));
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
    let mut emitter =
        Emitter { job, program, places, names, variables, captures, wide, steps, warnings: 0, is_bare: false };
    if let Some(function) = &job.options.function {
        return emitter.item(function, program.result);
    }

    let (bindings, result) = (form != Form::Main).then(|| emitter.bindings()).unzip();
    let functions = emitter.functions(result.map(|result| (quote!(Bindings), result)), &program.retained);
    let bytes = emitter.bytes();
    let start = match form {
        Form::Main if job.options.debug => quote!(debug::run(run, NAMES)),
        Form::Main => quote!(execute(run)),
        _ => emitter.start(bytes),
    };
    let names = program.variables.iter().map(|variable| &variable.name);
    let names = job.options.debug.then(|| quote!(const NAMES: &[&str] = &[#(#names),*];));
    let (room, aliases, support) = (bytes.saturating_mul(COPIES), emitter.aliases(), emitter.support());
    let items = quote! { #aliases #bindings #functions #names #support };
    Parts { language: quote!(lang), items, start, value: quote!(program::Bindings), room }.into_form(job, form)
}

impl Emitter<'_, '_> {
    /// The methods, statics and functions that the code so far has named.
    fn support(&self) -> TokenStream {
        let (steps, places, count) = (self.step_items(), self.places.items(), number(self.warnings));
        let warned =
            (self.warnings > 0).then(|| quote!(static WARNED: [Warned; #count] = [const { Warned::new() }; #count];));
        quote!(#steps #warned #places)
    }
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
    /// Whether it writes a function that needs no runtime.
    is_bare: bool,
}
