//! Spells a plan as Rust.

mod bridge;
mod control;
mod expression;
mod function;
mod items;
mod kinds;
mod locals;
mod names;

use std::cell::RefCell;
use std::collections::BTreeSet;

use names::Naming;
use proc_macro2::TokenStream;
use quote::quote;

use super::infer::Object;
use super::plan::{FunctionId, Plan};
use super::represent::{Kind, UnionId};
use crate::interface::Interface;
use crate::language::{Form, Job};
use crate::rust::{Parts, Places, converted_captures, runtime};

pub(super) fn emit(job: &Job, plan: &Plan, form: Form) -> TokenStream {
    let (runtime, mut names) = (runtime(job), Naming::new(plan));
    let places = Places::new(&job.sources, &Vec::from_iter(plan.functions.iter().map(function::routine)), |wanted| {
        names.place_function(wanted)
    });
    let emitter = Emitter { plan, interface: job.interface.as_deref(), names, places, mentioned: RefCell::default() };
    let (items, run) = (emitter.items(), &emitter.names.functions[FunctionId::new(0)]);
    if let Some(interface) = emitter.interface {
        return emitter.bridged(items).into_module(job, interface);
    }
    let captures = converted_captures(job, &quote!(#runtime::pagan::capture));
    let start = match form {
        Form::Main if job.options.debug => quote!(executable(|| debug::run(#run))),
        Form::Main => quote!(executable(#run)),
        _ if captures.is_empty() => quote!(#runtime::pagan::embed(program::#run)),
        _ => quote!(#runtime::pagan::embed(move || program::#run(#(#captures),*))),
    };
    Parts { language: quote!(pagan), items, start, value: quote!(#runtime::pagan::Value), room: 0 }.into_form(job, form)
}

struct Emitter<'a> {
    plan: &'a Plan,
    interface: Option<&'a Interface>,
    names: Naming,
    places: Places<'a>,
    mentioned: RefCell<Mentioned>,
}

/// The items that are only written if something names them.
#[derive(Default)]
struct Mentioned {
    codes: BTreeSet<Object>,
    contents: BTreeSet<(UnionId, Kind)>,
}
