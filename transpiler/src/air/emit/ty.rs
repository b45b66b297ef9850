//! Types as Rust. What is not stored is left out, and a tuple of one part is that part.

use heck::ToUpperCamelCase;
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;

use super::Emitter;
use super::bridge::lifetime_of;
use crate::air::ir::Program;
use crate::air::ty::{Ty, TyId};
use crate::rust::{Names, host_type, number};

/// A Rust name for `key`. Air's may be made of symbols alone.
pub(super) fn spelled(key: &str) -> String {
    let word = |c: char| match c {
        '+' => "_plus_",
        '-' if !key.contains(char::is_alphanumeric) => "_minus_",
        '*' => "_times_",
        '/' => "_over_",
        '%' => "_modulo_",
        '=' => "_equals_",
        '<' => "_below_",
        '>' => "_above_",
        '§' => "_ledger_",
        _ => "_",
    };
    let text: String =
        key.chars().map(|c| if c.is_ascii_alphanumeric() { c.into() } else { word(c).to_owned() }).collect();
    let words = Vec::from_iter(text.split('_').filter(|word| !word.is_empty())).join("_");
    if words.is_empty() { "key".to_owned() } else { words }
}

impl Emitter<'_> {
    pub(super) fn ty(&mut self, ty: TyId) -> TokenStream {
        if let Some(known) = self.rust_types.get(&ty) {
            return known.clone();
        }
        let of = |emitter: &mut Self, name: TokenStream, inner: TyId| {
            let inner = emitter.ty(inner);
            quote!(#name<#inner>)
        };
        let rust = match &self.types[ty] {
            _ if self.layout.is_empty(ty) => quote!(()),
            Ty::Bit => quote!(bool),
            Ty::Small(_) => quote!(i64),
            Ty::Int => quote!(Int),
            Ty::Decimal => quote!(Decimal),
            Ty::Key => quote!(Key),
            Ty::Text => quote!(Text),
            Ty::Ledger(_) => quote!(Ledger),
            Ty::Str => quote!(&'host str),
            Ty::Slice(_, element) => {
                let element = host_type(self.interface(), element, &quote!('host));
                quote!(&'host [#element])
            }
            Ty::Host(host) => host_type(self.interface(), host, &quote!()),
            &Ty::Optional(inner) | &Ty::Maybe(inner) => of(self, quote!(Option), inner),
            &Ty::List(class) => of(self, quote!(List), self.types.facts.items(class)),
            &Ty::Dict(class) => of(self, quote!(Dict), self.types.facts.items(class)),
            &Ty::Link(class, _) => of(self, quote!(Link), self.types.facts.items(class)),
            Ty::Node(..) | Ty::Function(..) => {
                let parts = self.layout.stored(ty).into_iter().map(|(_, part)| self.ty(part)).collect();
                tuple(parts)
            }
            Ty::Record(keys, _) => {
                let types = Vec::from_iter(self.layout.stored(ty).into_iter().map(|(_, part)| self.ty(part)));
                let (names, is_context) = (self.field_names(ty), keys.iter().any(|key| key.name() == "iterate"));
                let title = self
                    .program
                    .titles
                    .records
                    .get(keys)
                    .map_or(if is_context { "scope" } else { "record" }, String::as_str);
                self.named(ty, title, quote!(struct), quote!(#(#names: #types),*))
            }
            Ty::Union(members) => {
                let names = Self::variant_names(self.program, members);
                let variant = |(name, &member): (Ident, &TyId)| {
                    let inner = (!self.layout.is_empty(member)).then(|| self.ty(member)).into_iter();
                    quote!(#name #((#inner))*)
                };
                let variants = Vec::from_iter(names.into_iter().zip(members.iter()).map(variant));
                self.named(ty, "choice", quote!(enum), quote!(#(#variants),*))
            }
            _ => quote!(Val),
        };
        self.rust_types.insert(ty, rust.clone());
        rust
    }

    fn named(&mut self, ty: TyId, title: &str, keyword: TokenStream, body: TokenStream) -> TokenStream {
        let lifetime = lifetime_of(&body);
        let name = self.type_names.entry(format!("{keyword} {body}")).or_insert_with(|| {
            let name = self.names.claim(&spelled(title).to_upper_camel_case());
            let copy = self.layout.is_copy(ty).then(|| quote!(, Copy));
            self.type_items.extend(quote!(#[derive(Clone #copy)] #keyword #name #lifetime { #body }));
            name
        });
        quote!(#name #lifetime)
    }

    /// That of a struct or an enum, without its lifetime.
    fn type_name(&mut self, ty: TyId) -> Option<TokenTree> {
        self.ty(ty).into_iter().next()
    }

    /// Those of the fields that are stored.
    fn field_names(&self, record: TyId) -> Vec<Ident> {
        let (Ty::Record(keys, _), mut names) = (&self.types[record], Names::default()) else { return Vec::new() };
        self.layout.stored(record).iter().map(|&(index, _)| names.claim(&spelled(keys[index].name()))).collect()
    }

    fn variant_names(program: &Program, members: &[TyId]) -> Vec<Ident> {
        let title = |&member: &TyId| match (&program.types[member], program.types.primitive(member)) {
            (Ty::Function(id, _), _) => program.titles.functions.get(id).map_or("closure", |(title, _)| title),
            (_, Some(primitive)) => primitive.key,
            _ => "code",
        };
        let mut names = Names::default();
        members.iter().map(|member| names.claim(&spelled(title(member)).to_upper_camel_case())).collect()
    }

    /// Member `index` of `union`, as a value or a pattern.
    pub(super) fn variant(&mut self, union: TyId, index: usize, inner: TokenStream) -> TokenStream {
        let Ty::Union(members) = &self.types[union] else { unreachable!("it is a union") };
        let (ty, name) = (self.type_name(union), Self::variant_names(self.program, members).swap_remove(index));
        if self.layout.is_empty(members[index]) { quote!(#ty::#name) } else { quote!(#ty::#name(#inner)) }
    }

    /// What follows a `whole` to give its part `index`, if that is stored.
    pub(super) fn projection(&self, whole: TyId, index: usize) -> Option<TokenStream> {
        let stored = self.layout.stored(whole);
        let position = stored.iter().position(|&(own, _)| own == index)?;
        Some(match (self.field_names(whole).get(position), number(position)) {
            (Some(name), _) => quote!(.#name),
            _ if stored.len() == 1 => quote!(),
            (_, position) => quote!(.#position),
        })
    }

    /// A `whole` from its `parts` that are stored.
    pub(super) fn assembled(&mut self, whole: TyId, parts: Vec<TokenStream>) -> TokenStream {
        let names = self.field_names(whole);
        if names.is_empty() {
            return tuple(parts);
        }
        let field = |(name, part): (&Ident, &TokenStream)| {
            if *name == part.to_string() { quote!(#name) } else { quote!(#name: #part) }
        };
        let (fields, ty) = (names.iter().zip(&parts).map(field), self.type_name(whole));
        quote!(#ty { #(#fields),* })
    }
}

fn tuple(parts: Vec<TokenStream>) -> TokenStream {
    if let [only] = &parts[..] { only.clone() } else { quote!((#(#parts),*)) }
}
