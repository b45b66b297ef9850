//! Conversions to wider types. One that has to take a value apart is a function of its own.

use heck::ToSnakeCase;
use pentoxide_runtime::air::internal::{Kind, Map, Val, standard_prelude};
use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::bridge::lifetime_of;
use super::constant::{compound, decimal, key};
use crate::air::ast::NodeId;
use crate::air::ir::{Expr, Value};
use crate::air::ty::{ANY, NEVER, Ty, TyId, UNBOUND, UNIT};
use crate::rust::number;

/// What is converted.
#[derive(Clone)]
pub(super) enum Source<'a> {
    Value(&'a Value),
    /// Rust that gives it, and may be used once.
    Rust(TyId, TokenStream),
    /// A part of quoted code.
    Node(NodeId),
}

/// The kind of a value that has parts, its keys if it is a map, and those parts.
type Pieces<'a> = (Kind, Vec<Val>, Vec<Source<'a>>);

impl<'a> Emitter<'a> {
    fn source_type(&self, source: &Source) -> Option<TyId> {
        match *source {
            Source::Value(value) => Some(value.ty),
            Source::Rust(ty, _) => Some(ty),
            Source::Node(_) => None,
        }
    }

    fn rust_of(&mut self, source: Source<'a>) -> TokenStream {
        match source {
            Source::Value(value) => self.owned(value).body().clone(),
            Source::Rust(_, rust) => rust,
            Source::Node(_) => quote!(()),
        }
    }

    /// Whether a `from` is stored just as a `to` is.
    pub(super) fn is_identity(&self, from: TyId, to: TyId) -> bool {
        match (&self.types[from], &self.types[to]) {
            _ if from == to || self.types.is_boxed(from) && self.types.is_boxed(to) => true,
            (Ty::Small(_), Ty::Small(_)) | (Ty::Ledger(_), Ty::Ledger(_)) => true,
            _ => false,
        }
    }

    pub(super) fn convert(&mut self, source: Source<'a>, to: TyId) -> TokenStream {
        let from = self.source_type(&source);
        let node = match (&source, from.map(|from| &self.types[from])) {
            _ if self.layout.is_empty(to) => return quote!(()),
            _ if from.is_some_and(|from| self.is_identity(from, to)) => return self.rust_of(source),
            _ if from == Some(NEVER) => return quote!(impossible()),
            (&Source::Node(node), _) | (_, Some(&Ty::Quoted(node))) => Some(node),
            _ => None,
        };
        let written = node.map(|node| &self.types.syntax[node].value).or_else(|| self.types.constant(from?));
        match (&self.types[to], from.map(|from| &self.types[from]), written) {
            (Ty::Maybe(_), ..) if from == Some(UNBOUND) => quote!(None),
            (Ty::Optional(_), _, Some(value)) if value.is_unit() => quote!(None),
            (&Ty::Maybe(b), Some(&Ty::Maybe(a)), _) | (&Ty::Optional(b), Some(&Ty::Optional(a)), _) => {
                let (option, convert) = (self.rust_of(source), self.closure(a, b));
                quote!(Option::map(#option, #convert))
            }
            (&Ty::Maybe(inner), ..) => {
                let inner = self.convert(source, inner);
                quote!(Some(#inner))
            }
            (Ty::Union(members), from_ty, _) if !matches!(from_ty, Some(Ty::Union(_))) => {
                let is_it = |&member: &TyId| match (from, &self.types[member], written) {
                    (Some(from), ..) => self.types.is_same_shape(member, from),
                    (_, &Ty::Quoted(own), _) => Some(own) == node,
                    (.., written) => self.types.constant(member) == written,
                };
                let index = members.iter().position(is_it).expect("the union was joined with it");
                let inner = self.convert(source, members[index]);
                self.variant(to, index, inner)
            }
            (Ty::Small(_), _, Some(value)) => {
                let integer = number(value.as_small().unwrap_or_default());
                quote!(#integer)
            }
            (Ty::Bit, _, Some(value)) => {
                let bit = value.as_bit();
                quote!(#bit)
            }
            (Ty::Decimal, _, Some(value)) => decimal(value),
            (Ty::Str, _, Some(value)) => {
                let text = value.as_word().unwrap_or_default();
                quote!(#text)
            }
            (.., Some(value)) if self.types.is_boxed(to) => match node {
                Some(node) => self.quoted(node),
                None => self.constant(value),
            },
            _ => match self.pieces(&source, node) {
                Some(pieces) => self.assemble(pieces, from, to),
                None => self.convert_whole(from.expect("quoted code has pieces"), source, to),
            },
        }
    }

    /// Those of a source that can be taken apart without being stored first.
    fn pieces(&self, source: &Source<'a>, node: Option<NodeId>) -> Option<Pieces<'a>> {
        if let Some(node) = node.map(|node| &self.types.syntax[node]) {
            let keys = node.value.get::<Map>().into_iter().flat_map(Map::iter).map(|(key, _)| key.clone()).collect();
            return Some((node.value.kind(), keys, node.children.iter().map(|&child| Source::Node(child)).collect()));
        }
        let ty = self.source_type(source)?;
        let parts = match source {
            Source::Value(Value { expr: Expr::Make(parts), .. }) => parts.iter().map(Source::Value).collect(),
            _ if self.layout.is_empty(ty) => {
                self.types.parts(ty)?.iter().map(|&part| Source::Rust(part, quote!(()))).collect()
            }
            _ => return None,
        };
        Some(self.pieces_of(ty, parts))
    }

    fn pieces_of(&self, ty: TyId, parts: Vec<Source<'a>>) -> Pieces<'a> {
        let keys = if let Ty::Record(keys, _) = &self.types[ty] { keys.to_vec() } else { Vec::new() };
        (self.types.kind(ty).expect("it has parts"), keys, parts)
    }

    fn assemble(&mut self, (kind, keys, mut parts): Pieces<'a>, from: Option<TyId>, to: TyId) -> TokenStream {
        let each = |emitter: &mut Self, parts: Vec<Source<'a>>, ty| {
            Vec::from_iter(parts.into_iter().map(|part| emitter.convert(part, ty)))
        };
        match self.types[to] {
            Ty::List(_) | Ty::Dict(_) if parts.is_empty() => {
                let ty = self.ty(to);
                quote!(<#ty>::new([]))
            }
            Ty::Optional(inner) => {
                let inner = each(self, parts, inner);
                quote!(Some(#(#inner)*))
            }
            Ty::List(class) => {
                let items = each(self, parts, self.types.facts.items(class));
                quote!(List::new([#(#items),*]))
            }
            Ty::Dict(class) => {
                let (keys, values) = (keys.iter().map(key), each(self, parts, self.types.facts.items(class)));
                quote!(Dict::new([#((#keys, #values)),*]))
            }
            Ty::Any if kind == Kind::Function => self.convert(parts.swap_remove(1), ANY),
            Ty::Any if from.is_some_and(|from| self.types.is_vague(from)) => {
                let at = keys.iter().position(|key| *key == self.types.ledger).expect("it is vague");
                let ledger = self.rust_of(parts.remove(at));
                let keys = Vec::from_iter(keys.iter().filter(|&key| *key != self.types.ledger).cloned());
                self.context(&ledger, &keys, parts)
            }
            Ty::Any if keys.len() > MAX_SPELLED_KEYS => self.context(&quote!(Ledger::default()), &keys, parts),
            Ty::Any => compound(kind, &keys, &each(self, parts, ANY)),
            _ => {
                let stored = self
                    .layout
                    .stored(to)
                    .into_iter()
                    .map(|(index, ty)| self.convert(parts[index].clone(), ty))
                    .collect();
                self.assembled(to, stored)
            }
        }
    }

    /// A map with many keys. If it starts with the standard prelude, only what differs from that is spelled.
    fn context(&mut self, ledger: &TokenStream, keys: &[Val], parts: Vec<Source<'a>>) -> TokenStream {
        let prelude = standard_prelude();
        let prelude = Vec::from_iter(prelude.get::<Map>().into_iter().flat_map(Map::iter));
        let is_standard = keys.len() >= prelude.len() && prelude.iter().zip(keys).all(|((own, _), key)| *own == key);
        let is_unchanged = |index: usize, part: &Source| {
            let both = self.source_type(part).zip(prelude.get(index));
            is_standard && both.is_some_and(|(ty, (_, own))| self.types.is_exactly(ty, own))
        };
        let changed = Vec::from_iter(parts.into_iter().enumerate().filter(|(index, part)| !is_unchanged(*index, part)));
        let names = Vec::from_iter(changed.iter().map(|&(index, _)| keys[index].name()));
        let values = changed.into_iter().map(|(_, part)| self.convert(part, ANY));
        let function = if is_standard { quote!(context_over_prelude) } else { quote!(context) };
        quote!(Ledger::#function(#ledger, &[#(#names),*], [#(#values),*]))
    }

    fn closure(&mut self, from: TyId, to: TyId) -> TokenStream {
        let (converted, from) = (self.convert(Source::Rust(from, quote!(value)), to), self.ty(from));
        quote!(|value: #from| #converted)
    }

    fn convert_whole(&mut self, from: TyId, source: Source<'a>, to: TyId) -> TokenStream {
        let rust = self.rust_of(source);
        match self.types[from] {
            Ty::Small(_) => quote!(Val::small(#rust)),
            Ty::Bit => quote!(Val::bit(#rust)),
            Ty::Decimal => quote!(Val::new(#rust)),
            Ty::Str => quote!(Val::text(#rust)),
            Ty::Optional(inner) | Ty::Maybe(inner) => {
                let (convert, is_maybe) = (self.closure(inner, ANY), matches!(self.types[from], Ty::Maybe(_)));
                if is_maybe {
                    quote!(Option::map_or(#rust, Val::UNBOUND, #convert))
                } else {
                    quote!(Val::optional(Option::map(#rust, #convert)))
                }
            }
            Ty::List(class) | Ty::Dict(class) => {
                let (convert, ty) = (self.closure(self.types.facts.items(class), ANY), self.ty(from));
                quote!(<#ty>::into_value(#rust, #convert))
            }
            _ if from == UNIT || from == UNBOUND => quote!(Val::UNBOUND),
            _ => {
                let helper = self.helper(from, to);
                quote!(#helper(#rust))
            }
        }
    }

    fn helper(&mut self, from: TyId, to: TyId) -> TokenStream {
        if let Some(name) = self.conversions.get(&(from, to)) {
            return quote!(#name);
        }
        let body = match &self.types[from] {
            Ty::Union(members) => {
                let arm = |(index, &member): (usize, &TyId)| {
                    let (pattern, result) = (
                        self.variant(from, index, quote!(value)),
                        self.convert(Source::Rust(member, quote!(value)), to),
                    );
                    quote!(#pattern => #result)
                };
                let arms = Vec::from_iter(members.iter().enumerate().map(arm));
                quote!(match value { #(#arms),* })
            }
            _ => {
                let part = |(index, &ty): (usize, &TyId)| {
                    Source::Rust(ty, self.projection(from, index).map_or(quote!(()), |part| quote!(value #part)))
                };
                let parts = self.types.parts(from).unwrap_or_default().iter().enumerate().map(part).collect();
                self.assemble(self.pieces_of(from, parts), Some(from), to)
            }
        };
        let (title, from_ty, to_ty) = (self.types.described(from), self.ty(from), self.ty(to));
        let signature = quote!((value: #from_ty) -> #to_ty { #body });
        let lifetime = lifetime_of(&signature);
        let name = self.bodies.entry(signature.to_string()).or_insert_with(|| {
            let name =
                self.names.claim(&format!("widen_{}", title.rsplit(' ').next().unwrap_or_default().to_snake_case()));
            self.helpers.extend(quote!(fn #name #lifetime #signature));
            name
        });
        self.conversions.insert((from, to), name.clone());
        quote!(#name)
    }
}

/// A map of more keys is made from their texts, which takes `rustc` less time.
const MAX_SPELLED_KEYS: usize = 24;
