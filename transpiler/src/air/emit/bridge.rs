//! The crossings of a bridge, and the ways into its program.

use std::collections::HashSet;

use pentoxide_runtime::air::internal::METHODS;
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};

use super::Emitter;
use crate::air::ir::{Argument, Callee, Crossing, FunctionId, Op, Program};
use crate::air::tidy::each_op;
use crate::air::ty::{Decision, Ty, TyId, UNIT};
use crate::interface::{ImportId, Interface, Signature, Ty as Rust, plain};
use crate::rust::{Bridged, Fragment, Tightness, argument, host_call, host_type, number, outgoing};

/// The generics of an item with these `tokens`. All that a call borrows from the host has one lifetime.
pub(super) fn lifetime_of(tokens: &TokenStream) -> Option<TokenStream> {
    let mut is_lifetime = false;
    tokens.clone().into_iter().find_map(|token| {
        let is_tick = matches!(&token, TokenTree::Punct(punct) if punct.as_char() == '\'');
        match (token, std::mem::replace(&mut is_lifetime, is_tick)) {
            (TokenTree::Group(group), _) => lifetime_of(&group.stream()),
            (TokenTree::Ident(name), true) if name == "host" => Some(quote!(<'host>)),
            _ => None,
        }
    })
}

/// The functions that become part of a door, so that the checks on a loan fold away: all that a tiny one calls.
pub(super) fn inlined(program: &Program) -> HashSet<FunctionId> {
    /// In operations, with a function counted once for each call.
    const TINY: usize = 80;
    let tree = |&door: &FunctionId| {
        let (mut tree, mut size, mut next) = (vec![door], 0, 0);
        while let Some(&id) = tree.get(next).filter(|_| size <= TINY) {
            each_op(&program.functions[id].body, &mut |op| {
                size += 1;
                tree.extend(if let Callee::Compiled(callee, _) = op.callee { Some(callee) } else { None });
            });
            next += 1;
        }
        (size <= TINY).then_some(tree)
    };
    program.doors.iter().filter_map(tree).flatten().collect()
}

fn method(index: usize) -> Ident {
    format_ident!("call_{index}")
}

pub(super) fn bridged(interface: &Interface, items: TokenStream) -> Bridged {
    let call = |(index, export): (usize, &Signature)| {
        let (method, arguments) = (method(index), (0..export.parameters.len()).map(argument));
        let borrow = export.parameters.iter().map(|(_, typed)| typed.ty.opaque().is_none().then(|| quote!(&)));
        quote!(self.state.#method(#(#borrow #arguments),*))
    };
    let calls = interface.exports.iter().enumerate().map(call).collect();
    Bridged { language: quote!(air), items, start: quote!(program::State::new()), calls }
}

fn is_io(op: &Op) -> bool {
    let modules = [".io.", ".process.", ".file."];
    matches!(op.callee, Callee::Library(primitive) if modules.iter().any(|module| primitive.key.starts_with(module)))
}

/// Whether it may recurse, or run code that is not known.
fn needs_stack(op: &Op) -> bool {
    match op.callee {
        Callee::Method(name) if METHODS.iter().any(|&(_, method)| method == name) => false,
        Callee::Library(primitive) if primitive.key.starts_with(".language.") => true,
        _ => op.arguments.iter().any(|argument| matches!(argument, Argument::Machine)),
    }
}

impl<'a> Emitter<'a> {
    pub(super) fn interface(&self) -> &'a Interface {
        self.interface.expect("only a bridge has values of the host's")
    }

    pub(super) fn crossing(&mut self, crossing: Crossing, arguments: &'a [Argument], ty: TyId) -> Fragment {
        let interface = self.interface();
        if let (Crossing::Field(shared, index), [Argument::Shared(whole)]) = (crossing, arguments) {
            let field = shared.map_or(number(index).into_token_stream(), |id| {
                interface.structs[id].fields[index].0.to_token_stream()
            });
            let whole = self.receiver(whole);
            return Fragment::new(Tightness::Prefix, quote!(&#whole.#field));
        }
        let (arguments, rust) = (self.arguments(arguments), self.ty(ty));
        let built = if let Ty::Host(host) = &self.types[ty] { Some(&**host) } else { None };
        Fragment::atom(match (crossing, built) {
            (Crossing::Call(id), _) => {
                let name = self.import(id);
                quote!(#name(#(#arguments),*))
            }
            (Crossing::Take, _) => quote!(<#rust as bridge::Take>::take(#(#arguments),*)),
            (_, Some(&Rust::Shared(id))) => {
                let fields = interface.structs[id].fields.iter().map(|(name, _)| name);
                quote!(#rust { #(#fields: #arguments),* })
            }
            (_, Some(Rust::Tuple(_))) => quote!((#(#arguments,)*)),
            _ => quote!(<#rust>::default()),
        })
    }

    /// The function that calls the host's.
    fn import(&mut self, id: ImportId) -> Ident {
        if let Some(name) = self.imports.get(&id) {
            return name.clone();
        }
        let (interface, mut prints) = (self.interface(), self.types.facts.holds(&Decision::Open));
        let (import, spelled) = (&interface.imports[id], |ty: &Rust| host_type(interface, &ty.owned(), &quote!()));
        let (mut parameters, mut words) = (Vec::new(), Vec::new());
        for (index, (_, typed)) in import.parameters.iter().enumerate() {
            let name = outgoing(index);
            let ty = match typed.ty.target() {
                Rust::Opaque(_) => quote!(i32),
                Rust::Str => quote!(&impl bridge::Word),
                ty => spelled(ty),
            };
            parameters.push(quote!(#name: #ty));
            words.extend((*typed.ty.target() == Rust::Str).then_some(name));
        }
        self.program
            .reached
            .iter()
            .for_each(|&id| each_op(&self.program.functions[id].body, &mut |op| prints |= is_io(op)));
        let (flush, result) =
            (prints.then(|| quote!(bridge::flush();)), import.result.iter().map(|result| spelled(&result.ty)));
        let (name, call) =
            (self.names.claim(&format!("host_{}", plain(&import.name))), host_call(interface, id, &quote!(place)));
        self.helpers.extend(quote! {
            #[inline(always)]
            fn #name(#(#parameters,)* place: At) #(-> #result)* {
                #(let #words = bridge::Word::spelled(#words, place);)*
                #flush
                #call
            }
        });
        self.imports.insert(id, name.clone());
        name
    }

    fn is_in_place(&self, door: FunctionId) -> bool {
        let (mut pending, mut seen, mut is_in_place) = (vec![door], HashSet::new(), true);
        while let Some(function) = pending.pop().map(|id| &self.program.functions[id]) {
            is_in_place &= function.recursion.is_none();
            each_op(&function.body, &mut |op| match op.callee {
                Callee::Compiled(callee, _) => pending.extend(seen.insert(callee).then_some(callee)),
                _ => is_in_place &= !is_io(op) && !needs_stack(op),
            });
        }
        is_in_place
    }

    /// `State`, which has a method for each door.
    pub(super) fn state(&mut self, interface: &Interface, files: &TokenStream) -> TokenStream {
        let (program, spelled) = (self.program, |ty: &Rust| host_type(interface, ty, &quote!()));
        let (value, run) =
            (self.ty(program.functions[program.main].result.unwrap_or(UNIT)), self.function_name(program.main));
        let exports = if program.exports.is_empty() { quote!(()) } else { quote!(Exports) };
        let methods = program.doors.iter().zip(&interface.exports).enumerate().map(|(index, (&door, export))| {
            let types = export.parameters.iter().map(|(_, typed)| match typed.ty.opaque() {
                Some(_) => quote!(i32),
                None => spelled(&typed.ty.target().borrowed()),
            });
            let (method, arguments) = (method(index), Vec::from_iter((0..export.parameters.len()).map(argument)));
            let result = export.result.as_ref().map_or(quote!(()), |result| spelled(&result.ty));
            let enter = if self.is_in_place(door) { quote!(call_in_place) } else { quote!(call) };
            let (name, needs) = (self.function_name(door), self.needs[&door].arguments());
            quote! {
                #[inline(always)]
                pub fn #method(&self #(, #arguments: #types)*) -> Result<#result, bridge::Error> {
                    self.0.#enter(|m, exports, program| #name(#needs program #(, #arguments)*))
                }
            }
        });
        quote! {
            use bridge::names::*;

            pub struct State(bridge::Instance<#value, #exports>);

            impl State {
                pub fn new() -> Result<State, bridge::Error> {
                    bridge::Instance::new(#files, #run).map(State)
                }

                #(#methods)*
            }
        }
    }
}
