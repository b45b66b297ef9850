//! Places, values and operations.

use proc_macro2::TokenStream;
use quote::quote;

use super::constant::kind;
use super::convert::Source;
use super::{Emitter, calls};
use crate::air::ir::{Argument, Callee, Expr, Hold, Op, Place, Step, Value};
use crate::air::ty::{ANY, Ty, TyId};
use crate::rust::{Fragment, Tightness, number};

/// The Rust for a place.
pub(super) enum Reached {
    Place(TokenStream),
    /// A reference to it.
    Reference(TokenStream),
    /// What holds a link open.
    Guard(TokenStream),
    /// Nothing is stored there. The way to it may still have to be checked.
    Nothing(Option<TokenStream>),
}

impl Reached {
    pub fn place(&self) -> TokenStream {
        match self {
            Reached::Place(place) => place.clone(),
            Reached::Reference(pointer) | Reached::Guard(pointer) => quote!(*#pointer),
            Reached::Nothing(None) => quote!(()),
            Reached::Nothing(Some(way)) => quote!((_ = #way)),
        }
    }

    /// As what comes before a `.`.
    fn receiver(&self) -> TokenStream {
        if let Reached::Reference(pointer) | Reached::Guard(pointer) = self { pointer.clone() } else { self.place() }
    }

    fn borrowed(&self, is_written: bool) -> TokenStream {
        match (self, self.place(), is_written) {
            (Reached::Reference(reference), ..) => reference.clone(),
            (_, place, true) => quote!(&mut #place),
            (_, place, false) => quote!(&#place),
        }
    }
}

fn parsed(rust: &str) -> TokenStream {
    rust.parse().expect("it is Rust")
}

fn tightness(operator: &str) -> Tightness {
    match operator {
        "*" | "/" | "%" => Tightness::Product,
        "+" | "-" => Tightness::Sum,
        _ => Tightness::Comparison,
    }
}

impl<'a> Emitter<'a> {
    pub(super) fn reach(&mut self, place: &'a Place, is_written: bool) -> Reached {
        let var = &self.scope.function(self.program).vars[place.var];
        let mut reached = match (self.scope.name(place.var), var.hold) {
            (None, _) => Reached::Nothing(None),
            (Some(name), Hold::Owned) => Reached::Place(quote!(#name)),
            (Some(name), _) => Reached::Reference(quote!(#name)),
        };
        let last_link = place.steps.iter().rposition(|step| matches!(step, Step::Open { .. }));
        let mut is_checked = false;
        for (index, step) in place.steps.iter().enumerate() {
            let receiver = reached.receiver();
            reached = match step {
                _ if matches!(reached, Reached::Nothing(_)) => break,
                &Step::Part(ty, index) => match self.projection(ty, index) {
                    None => Reached::Nothing(is_checked.then(|| reached.borrowed(false))),
                    Some(part) if part.is_empty() => reached,
                    Some(part) => Reached::Place(quote!(#receiver #part)),
                },
                Step::At(key, at) => {
                    let method = if is_written && last_link.is_none_or(|link| link < index) {
                        quote!(at_mut)
                    } else {
                        quote!(at)
                    };
                    let (key, at) = (if key.ty == ANY { self.borrowed(key) } else { self.integer(key) }, self.at(*at));
                    Reached::Reference(quote!(#receiver.#method(#key, #at)))
                }
                &Step::Open { at, is_written } => {
                    let (method, at) = (if is_written { quote!(open_mut) } else { quote!(open) }, self.at(at));
                    Reached::Guard(quote!(#receiver.#method(#at)))
                }
            };
            is_checked |= !matches!(step, Step::Part(..));
        }
        reached
    }

    fn integer(&mut self, value: &'a Value) -> TokenStream {
        self.owned(value).body().clone()
    }

    pub(super) fn owned(&mut self, value: &'a Value) -> Fragment {
        match &value.expr {
            Expr::Op(op) => self.op(op, value.ty),
            _ if self.layout.is_empty(value.ty) && value.is_pure() => Fragment::atom(quote!(())),
            Expr::Static => Fragment::atom(quote!(impossible())),
            Expr::Read(place) | Expr::Move(place) => {
                let reached = self.reach(place, false);
                let is_taken = matches!(value.expr, Expr::Move(_)) || self.layout.is_copy(value.ty);
                match (&reached, reached.receiver()) {
                    (Reached::Reference(_) | Reached::Guard(_), _) if is_taken => {
                        Fragment::new(Tightness::Prefix, reached.place())
                    }
                    (_, place) => Fragment::atom(if is_taken { place } else { quote!(#place.clone()) }),
                }
            }
            Expr::Make(parts) => {
                let stored = self.layout.stored(value.ty);
                if let ([(index, _)], false) = (&stored[..], matches!(self.types[value.ty], Ty::Record(..))) {
                    return self.owned(&parts[*index]);
                }
                let parts = stored.into_iter().map(|(index, _)| self.integer(&parts[index])).collect();
                // In front of a block, a struct has to be in parentheses.
                let tightness =
                    if matches!(self.types[value.ty], Ty::Record(..)) { Tightness::If } else { Tightness::Atom };
                Fragment::new(tightness, self.assembled(value.ty, parts))
            }
            Expr::Convert(from, _) if self.is_identity(from.ty, value.ty) => self.owned(from),
            Expr::Convert(from, _) => {
                let tightness =
                    if let Ty::Small(_) = self.types[value.ty] { Tightness::Prefix } else { Tightness::Atom };
                Fragment::new(tightness, self.convert(Source::Value(from), value.ty))
            }
        }
    }

    /// The place that `value` is, if it is no more than that.
    fn place_of(&self, value: &'a Value) -> Option<&'a Place> {
        match &value.expr {
            Expr::Read(place) => Some(place),
            Expr::Convert(from, _) if self.is_identity(from.ty, value.ty) => self.place_of(from),
            _ => None,
        }
    }

    pub(super) fn borrowed(&mut self, value: &'a Value) -> TokenStream {
        match self.place_of(value) {
            Some(place) => self.reach(place, false).borrowed(false),
            None => {
                let value = self.owned(value).operand(Tightness::Prefix);
                quote!(&#value)
            }
        }
    }

    pub(super) fn receiver(&mut self, value: &'a Value) -> TokenStream {
        match self.place_of(value) {
            Some(place) => self.reach(place, false).receiver(),
            None => self.owned(value).receiver(),
        }
    }

    fn argument(&mut self, argument: &'a Argument) -> TokenStream {
        match argument {
            Argument::Owned(value) => self.integer(value),
            Argument::Shared(value) => self.borrowed(value),
            Argument::Exclusive(place) => self.reach(place, true).borrowed(true),
            Argument::Array(inner) => {
                let inner = self.arguments(inner);
                quote!([#(#inner),*])
            }
            &Argument::At(at) => self.at(at),
            Argument::Text(text) => quote!(#text),
            Argument::Texts(texts) => quote!(&[#(#texts),*]),
            &Argument::Number(value) => number(value).to_string().parse().expect("it is a number"),
            &Argument::Kind(of) => kind(of),
            Argument::Machine => quote!(m),
            &Argument::Export(index) => {
                let name = &self.export_names[index];
                quote!(exports.#name)
            }
            &Argument::Capture(index) => {
                let index = number(index);
                quote!(captures[#index])
            }
            &Argument::Module(module) => {
                let source = self.source(module);
                quote!(&#source)
            }
        }
    }

    pub(super) fn arguments(&mut self, arguments: &'a [Argument]) -> Vec<TokenStream> {
        arguments.iter().map(|argument| self.argument(argument)).collect()
    }

    fn op(&mut self, op: &'a Op, ty: TyId) -> Fragment {
        let operand = |emitter: &mut Self, index: usize, least: Tightness| match &op.arguments[index] {
            Argument::Owned(value) => emitter.owned(value).operand(least),
            Argument::Shared(value) => match emitter.place_of(value) {
                Some(place) => emitter.reach(place, false).place(),
                None => emitter.owned(value).operand(least),
            },
            other => emitter.argument(other),
        };
        let fallible = |emitter: &mut Self, path: &str| {
            let (path, mut arguments) = (parsed(path), emitter.arguments(&op.arguments));
            let at = arguments.pop();
            quote!(#path(#(#arguments),*).or_abort(#at))
        };
        Fragment::atom(match op.callee {
            Callee::Infix(operator) => {
                let own = tightness(operator);
                let (left, right) = match own {
                    Tightness::Comparison => (Tightness::Sum, Tightness::Sum),
                    Tightness::Sum => (Tightness::Sum, Tightness::Product),
                    _ => (Tightness::Product, Tightness::Prefix),
                };
                let (left, right, operator) = (operand(self, 0, left), operand(self, 1, right), parsed(operator));
                return Fragment::new(own, quote!(#left #operator #right));
            }
            Callee::Not => {
                let bit = operand(self, 0, Tightness::Prefix);
                return Fragment::new(Tightness::Prefix, quote!(!#bit));
            }
            Callee::Method(name) | Callee::ColdMethod(name) => {
                let receiver = match &op.arguments[0] {
                    Argument::Owned(value) => self.owned(value).receiver(),
                    Argument::Shared(value) => self.receiver(value),
                    Argument::Exclusive(place) => self.reach(place, true).receiver(),
                    other => self.argument(other),
                };
                let (name, rest) = (parsed(name), self.arguments(&op.arguments[1..]));
                let cold = matches!(op.callee, Callee::ColdMethod(_)).then(|| quote!(.cold()));
                quote!(#receiver #cold.#name(#(#rest),*))
            }
            Callee::Items => match &op.arguments[0] {
                Argument::Array(items) => {
                    let (items, ty, count) = (self.arguments(items), self.ty(ty), number(items.len()));
                    quote!(<[#ty; #count]>::into_iter([#(#items),*]))
                }
                list => self.argument(list),
            },
            Callee::Function(path) => {
                let (path, arguments) = (parsed(path), self.arguments(&op.arguments));
                quote!(#path(#(#arguments),*))
            }
            Callee::Crossing(crossing) => return self.crossing(crossing, &op.arguments, ty),
            Callee::Fallible(path) => fallible(self, path),
            Callee::Library(primitive) => fallible(self, primitive.path),
            Callee::Compiled(id, at) => {
                let callee = &self.program.functions[id];
                let passed =
                    callee.parameters.iter().zip(&op.arguments).filter(|&(&var, _)| self.is_passed(&callee.vars[var]));
                let passed = Vec::from_iter(passed.map(|(_, argument)| argument));
                let arguments = Vec::from_iter(passed.into_iter().map(|argument| self.argument(argument)));
                let (name, needs) = (self.function_name(id), self.needs[&id].arguments());
                let call = (self.indices.functions[&id], calls::site(self.program, self.scope.id(), at));
                self.places.call(self.routine(at), call, |here| quote!(#name(#needs #(#arguments,)* #here)))
            }
            Callee::Box(function) => {
                let (code, prelude) = (self.code(function), self.argument(&op.arguments[0]));
                let ty = self.ty(self.types.parts(function).unwrap_or_default()[0]);
                quote!(#code.function::<#ty>(#prelude))
            }
            Callee::Entries(entry) => {
                let parts = self
                    .layout
                    .stored(entry)
                    .into_iter()
                    .map(|(index, _)| if index == 0 { quote!(key) } else { quote!(value) })
                    .collect();
                let (map, entry) = (operand(self, 0, Tightness::Atom), self.assembled(entry, parts));
                quote!(#map.entries(|key, value| #entry))
            }
        })
    }
}
