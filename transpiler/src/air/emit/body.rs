//! Bodies, and where their slots live: in Rust variables, or in a `Frame`.

use index_vec::IndexVec;
use pentoxide_runtime::air::internal::Gives;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::Emitter;
use super::code::{Code, Hold};
use crate::air::ast::NodeId;
use crate::air::ir::{Body, BodyId, Expr, Known, Slot, SlotId, Target, Use};
use crate::rust::{Names, number};

/// The state of the body that is being written.
#[derive(Default)]
pub(super) struct Scope {
    /// The variable of each slot that needs one, or the constant for its index in the frame.
    names: IndexVec<SlotId, Option<Ident>>,
    pub has_frame: bool,
    /// The functions that were split off.
    parts: Vec<TokenStream>,
    part_names: Names,
    labels: usize,
}

/// A slot, its name, and its first value unless it starts unbound.
type Start = (SlotId, Ident, Option<Code>);

impl<'a> Emitter<'a> {
    pub(super) fn body(&mut self, id: BodyId, body: &'a Body) -> TokenStream {
        let has_frame = body.has_frame();
        let name = self.names.claim(&body.name);
        let mut local = Names::default();
        let is_stored = |slot: &Slot| slot.is_read || slot.is_written && body.shows_context;
        let names =
            body.slots.iter().map(|slot| is_stored(slot).then(|| local.claim_inside(&self.names, &slot.key))).collect();
        (self.body, self.scope) = (body, Scope { names, has_frame, part_names: local, ..Scope::default() });

        let (input, caller) =
            body.signature.as_ref().map_or((None, None), |signature| (signature.input, signature.caller));
        let parameter = match input.and_then(|slot| self.scope.names[slot].as_ref()) {
            None => quote!(_),
            Some(_) if has_frame => quote!(subject),
            Some(name) => quote!(mut #name),
        };
        let mut captures = Vec::new();
        let stored = self.scope.names.iter_enumerated().filter_map(|(slot, name)| Some((slot, name.clone()?)));
        let starts: Vec<Start> = stored
            .map(|(slot, name)| {
                let start = if Some(slot) == input {
                    Some(Code::value(quote!(subject)))
                } else if Some(slot) == caller {
                    Some(Code::value(quote!(m.caller())))
                } else if body.slots[slot].may_be_in_prelude {
                    let index = number(captures.len());
                    captures.push(&body.slots[slot].key);
                    Some(Code::held(Hold::Place, quote!(this.captured[#index])))
                } else {
                    None
                };
                (slot, name, start)
            })
            .collect();
        let declarations = if has_frame { self.frame(starts) } else { self.variables(starts) };

        let value = self.owned(&body.expr);
        let (value, parts, description) =
            (value.rust.body(), std::mem::take(&mut self.scope.parts), self.description(&name, &captures));
        let (code, visibility) = (&self.statics[id], body.signature.is_none().then(|| quote!(pub)));
        quote! {
            fn #name(m: &Machine, this: &Function, #parameter: Val) -> Val {
                #declarations
                #(#parts)*
                #value
            }
            #visibility static #code: Code = #description;
        }
    }

    /// Whether the variable of `slot` is a reference to the function's own copy.
    fn is_borrowed(&self, slot: SlotId) -> bool {
        let is_parameter = self
            .body
            .signature
            .as_ref()
            .is_some_and(|signature| [signature.input, signature.caller].contains(&Some(slot)));
        self.body.slots[slot].may_be_in_prelude && !self.body.slots[slot].is_written && !is_parameter
    }

    fn variables(&self, starts: Vec<Start>) -> TokenStream {
        let input = self.body.signature.as_ref().and_then(|signature| signature.input);
        let declare = |(slot, name, start): Start| {
            let start = start.unwrap_or_else(|| Code::value(quote!(Val::UNBOUND)));
            let start = if self.is_borrowed(slot) { start.borrowed() } else { start.into_owned().rust.body().clone() };
            let mutable = self.body.slots[slot].is_written.then(|| quote!(mut));
            quote!(let #mutable #name = #start;)
        };
        starts.into_iter().filter(|&(slot, ..)| Some(slot) != input).map(declare).collect()
    }

    fn frame(&self, starts: Vec<Start>) -> TokenStream {
        let (keys, names) =
            (starts.iter().map(|&(slot, ..)| self.key_of(slot)), starts.iter().map(|(_, name, _)| name));
        let (indices, count) = ((0..starts.len()).map(number), number(starts.len()));
        let trusted = self.body.slots.iter().filter(|slot| slot.is_trusted).map(|slot| &slot.key);
        let bound = starts.iter().filter_map(|(_, name, start)| Some((name, start.clone()?.into_owned())));
        let (bound, values): (Vec<&Ident>, Vec<Code>) = bound.unzip();
        quote! {
            #(const #names: usize = #indices;)*
            const LAYOUT: Layout = Layout { slots: &[#(#keys),*], trusted: &[#(#trusted),*] };
            let locals = &mut Frame::<#count>::new(&LAYOUT, this);
            #(locals[#bound] = #values;)*
        }
    }

    fn description(&mut self, entry: &Ident, captures: &[&String]) -> TokenStream {
        let (body, mut description) = (self.body, quote!(Code::new(#entry)));
        if let Some(signature) = &body.signature {
            let (written, is_constant) = (self.in_source(signature.node), signature.is_constant);
            let [input, caller] =
                [signature.input, signature.caller].map(|slot| slot.map(|slot| self.key_of(slot)).into_iter());
            description.extend(quote!(.written(#written) #(.caller(#caller, #is_constant))* #(.input(#input))*));
        } else if self.file.text.contains(".build.load") {
            let directory =
                self.file.identity.as_deref().and_then(std::path::Path::parent).unwrap_or(&self.file.directory);
            let directory = directory.to_string_lossy();
            description.extend(quote!(.directory(#directory)));
        }
        let expects = body.expects.iter().map(|(key, known)| {
            let expected = if let Known::Builtin(builtin) = known { builtin.key } else { "" };
            quote!((#key, #expected))
        });
        description.extend((!captures.is_empty()).then(|| quote!(.captures(&[#(#captures),*]))));
        description.extend((!body.expects.is_empty()).then(|| quote!(.expects(&[#(#expects),*]))));
        description
    }

    /// A call of a new function that runs `statements`.
    pub(super) fn split_off(&mut self, statements: &TokenStream) -> TokenStream {
        let name = self.scope.part_names.claim_inside(&self.names, "part");
        let count = number(self.scope.names.iter().flatten().count());
        self.scope
            .parts
            .push(quote!(#[inline(never)] fn #name(m: &Machine, locals: &mut Frame<#count>) { #statements }));
        quote!(#name(m, locals);)
    }

    pub(super) fn label(&mut self, name: &str) -> TokenStream {
        self.scope.labels += 1;
        let name = Ident::new(&format!("{name}_{}", self.scope.labels), Span::call_site());
        let tick = proc_macro2::Punct::new('\'', proc_macro2::Spacing::Joint);
        quote!(#tick #name)
    }

    fn slot(&self, slot: SlotId) -> Code {
        let name = &self.scope.names[slot];
        match self.scope.has_frame {
            true => Code::held(Hold::Place, quote!(locals[#name])),
            false => Code::held(if self.is_borrowed(slot) { Hold::Reference } else { Hold::Place }, quote!(#name)),
        }
    }

    pub(super) fn read(&self, used: Use, node: NodeId) -> Code {
        let (slot, key, at) = (self.slot(used.slot), self.key_of(used.slot), self.at(node));
        match used {
            Use { known: Known::Nothing, .. } => Code::held(Hold::Reference, quote!(#slot.bound(#key, #at))),
            Use { is_last: true, .. } => Code::held(Hold::Spent, quote!(#slot)),
            _ => slot,
        }
    }

    pub(super) fn slot_mut(&self, used: Use, node: NodeId) -> Code {
        let (slot, key, at) = (self.slot(used.slot), self.key_of(used.slot), self.at(node));
        if used.known == Known::Nothing {
            Code::held(Hold::Reference, quote!(#slot.bound_mut(#key, #at)))
        } else {
            slot
        }
    }

    pub(super) fn set(&mut self, target: Target, value: &Expr) -> Code {
        if self.scope.names[target.slot].is_none() {
            return self.emit(value, Gives::Unit);
        }
        let code = self.owned(value);
        Code::statements(match value.writes && self.body.shows_context {
            true => {
                let store = self.store(target, &quote!(result));
                quote!(let result = #code; #store)
            }
            false => self.store(target, &quote!(#code)),
        })
    }

    /// `value` changes no slot.
    pub(super) fn store(&self, target: Target, value: &TokenStream) -> TokenStream {
        let slot = self.slot(target.slot);
        match &self.scope.names[target.slot] {
            None => quote!(),
            Some(name) if target.may_be_unbound && self.body.shows_context => quote!(locals.bind(#name, #value);),
            Some(_) => quote!(#slot = #value;),
        }
    }
}
