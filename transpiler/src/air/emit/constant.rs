//! What the compiler knows, for where it is needed at run time.

use pentoxide_runtime::air::internal::{Decimal, Kind, Map, PRIMITIVES, Val};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::Emitter;
use crate::air::ast::NodeId;
use crate::rust::number;

pub(super) fn key(key: &Val) -> TokenStream {
    let text = key.name();
    if text.len() <= Val::SHORT_KEY { quote!(key!(#text)) } else { quote!(constant!(Val::key(#text))) }
}

pub(super) fn kind(kind: Kind) -> TokenStream {
    let name = Ident::new(&format!("{kind:?}"), Span::call_site());
    quote!(Kind::#name)
}

/// A dynamic value of this `kind`, from its dynamic parts.
pub(super) fn compound(of: Kind, keys: &[Val], parts: &[TokenStream]) -> TokenStream {
    let (keys, kind) = (keys.iter().map(key), kind(of));
    match of {
        Kind::Map => quote!(Val::map([#((#keys, #parts)),*])),
        Kind::List => quote!(Val::list([#(#parts),*])),
        Kind::Cell => quote!(Val::cell(#(#parts)*)),
        Kind::Pair => quote!(Val::pair(#(#parts),*)),
        Kind::Quote => quote!(Val::node(#kind, #(#parts,)* Val::UNIT)),
        _ => quote!(Val::node(#kind, #(#parts),*)),
    }
}

pub(super) fn decimal(value: &Val) -> TokenStream {
    match value.get::<Decimal>().and_then(Decimal::as_literal) {
        Some((significand, exponent)) => {
            let (significand, exponent) = (number(significand), number(exponent));
            quote!(Decimal::literal(#significand, #exponent))
        }
        None => {
            let text = value.to_string();
            quote!(constant!(data(#text)).decimal(At::HOST))
        }
    }
}

impl Emitter<'_> {
    /// A value that has no parts.
    pub(super) fn constant(&mut self, value: &Val) -> TokenStream {
        match (value.as_bit(), value.as_small(), value.get::<String>(), value.as_primitive()) {
            (Some(true), ..) => quote!(Val::TRUE),
            (Some(false), ..) => quote!(Val::FALSE),
            (_, Some(integer), ..) => {
                let integer = number(integer);
                quote!(Val::int(#integer))
            }
            (_, _, Some(text), _) => quote!(constant!(Val::text(#text))),
            (.., Some(index)) => {
                let key = PRIMITIVES[index].key;
                let name = self.builtins.entry(key).or_insert_with(|| self.names.claim(&key[1..].to_uppercase()));
                quote!(#name)
            }
            _ if value.is_unit() => quote!(Val::UNIT),
            _ if value.is_key() => key(value),
            _ => {
                let text = value.to_string();
                quote!(constant!(data(#text)))
            }
        }
    }

    /// Each has one constant, since `rustc` is slow to look its key up.
    pub(super) fn builtin_items(&self) -> TokenStream {
        self.builtins.iter().map(|(key, name)| quote!(const #name: Val = primitive(#key);)).collect()
    }

    /// What is written is taken from the source, so that an error in it has its place.
    pub(super) fn quoted(&mut self, id: NodeId) -> TokenStream {
        let node = &self.types.syntax[id];
        let keys = Vec::from_iter(node.value.get::<Map>().into_iter().flat_map(Map::iter).map(|(key, _)| key.clone()));
        match self.types.syntax.origin(id) {
            _ if node.value.kind().arity() == 0 && !matches!(node.value.kind(), Kind::List | Kind::Map) => {
                self.constant(&node.value)
            }
            Some((module, index)) => {
                let (source, index) = (self.source(module), number(index));
                quote!(constant!(#source.node(#index)))
            }
            None => compound(
                node.value.kind(),
                &keys,
                &Vec::from_iter(node.children.iter().map(|&child| self.quoted(child))),
            ),
        }
    }
}
