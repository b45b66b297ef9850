//! Constants, and values that are built from their parts.

use pentoxide_runtime::air::internal::{Gives, Kind, Val};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::Emitter;
use super::code::Code;
use crate::air::ast::NodeId;
use crate::air::ir::{Builtin, Expr};
use crate::rust::{Tightness, number};

pub(super) fn constant(value: &Val, want: Gives) -> Code {
    Code::value(match (value.as_bit(), value.as_small(), value.as_key(), value.get::<String>()) {
        (Some(bit), ..) => return Code::new(Tightness::Atom, quote!(#bit), Gives::Bit).into(want),
        (_, Some(integer), ..) => {
            let integer = number(integer);
            quote!(Val::int(#integer))
        }
        (_, _, Some(text), _) => key(text),
        (.., Some(text)) => quote!(constant!(Val::text(#text))),
        _ if value.is_unit() => quote!(Val::UNIT),
        _ => {
            let text = value.to_string();
            quote!(constant!(data(#text)))
        }
    })
}

pub(super) fn key(key: &str) -> TokenStream {
    if key.len() <= Val::SHORT_KEY { quote!(key!(#key)) } else { quote!(constant!(Val::key(#key))) }
}

fn builtin_name(key: &str) -> Ident {
    format_ident!("{}", key[1..].replace('.', "_").to_uppercase())
}

impl Emitter<'_> {
    /// Each has one constant, since `rustc` is slow to look its key up.
    pub(super) fn builtin(&mut self, builtin: Builtin) -> Code {
        self.builtins.insert(builtin.key);
        let name = builtin_name(builtin.key);
        Code::value(quote!(builtin::#name))
    }

    pub(super) fn builtin_constants(&self) -> Option<TokenStream> {
        let (keys, names) = (&self.builtins, self.builtins.iter().copied().map(builtin_name));
        (!keys.is_empty()).then(|| quote!(mod builtin { use super::*; #(pub const #names: Val = primitive(#keys);)* }))
    }

    pub(super) fn quoted(&mut self, node: NodeId, is_quoted: bool) -> Code {
        self.needs_source = true;
        let (index, method) = (number(node.raw()), if is_quoted { quote!(node) } else { quote!(value) });
        Code::value(quote!(constant!(SOURCE.#method(#index))))
    }

    pub(super) fn node(&mut self, kind: Kind, parts: &[Expr]) -> Code {
        let (make, parts) =
            (if kind == Kind::Cell { quote!(cell) } else { quote!(pair) }, parts.iter().map(|part| self.owned(part)));
        Code::value(quote!(Val::#make(#(#parts),*)))
    }

    pub(super) fn list(&mut self, items: &[Expr]) -> Code {
        let items = items.iter().map(|item| self.owned(item));
        Code::value(quote!(Val::list([#(#items),*])))
    }

    pub(super) fn map(&mut self, entries: &[(String, Expr)]) -> Code {
        let (keys, values) =
            (entries.iter().map(|(text, _)| key(text)), entries.iter().map(|(_, value)| self.owned(value)));
        Code::value(quote!(Val::map([#((#keys, #values)),*])))
    }

    pub(super) fn fill(&mut self, template: &Val, values: &[(usize, Expr)]) -> Code {
        let (template, positions) =
            (constant(template, Gives::Value), values.iter().map(|&(position, _)| number(position)));
        let values = values.iter().map(|(_, value)| self.owned(value));
        Code::value(quote!(#template.fill([#(#positions),*], [#(#values),*])))
    }
}
