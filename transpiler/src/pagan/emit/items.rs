//! Types, constants and statics, and the order of all items.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::expression::literal;
use super::names::owner;
use crate::pagan::infer::Object;
use crate::pagan::layout::{Cell, GLOBALS};
use crate::pagan::plan::{Class, Custody, FunctionId, Key, Role, Sharing, Union};
use crate::pagan::represent::{Kind, Repr, UnionId};
use crate::rust::{documentation, host_type, number};

impl Emitter<'_> {
    pub(super) fn items(&self) -> TokenStream {
        let (plan, mut groups) = (self.plan, BTreeMap::<Option<Kind>, TokenStream>::new());
        let order = |&id: &FunctionId| match plan.functions[id].role {
            Role::Constructor(_) => 0,
            Role::Start => 2,
            Role::Part | Role::Helper => 3,
            _ => 1,
        };
        let mut functions: Vec<FunctionId> =
            plan.functions.indices().filter(|&id| plan.functions[id].role != Role::Callback).collect();
        functions.sort_by_key(|id| (order(id), plan.functions[*id].position));
        functions
            .into_iter()
            .for_each(|id| groups.entry(owner(&plan.functions[id])).or_default().extend(self.function(id)));

        let constants = plan.constants.iter().map(|(var, constant)| {
            let (name, ty, value) =
                (&self.names.constants[var], self.ty(constant.value.repr), literal(&constant.value));
            let comment = constant.comment.as_deref().map(documentation);
            quote!(#comment const #name: #ty = #value;)
        });
        let classes: TokenStream = plan
            .classes
            .iter()
            .map(|(&object, class)| self.class(object, class, groups.remove(&Some(Kind::Struct(object)))))
            .collect();
        let codes = self.codes();
        let unions: TokenStream = plan
            .unions
            .iter()
            .map(|(&id, union)| self.union(id, union, groups.remove(&Some(Kind::Union(id)))))
            .collect();
        let (free, places) = (groups.remove(&None), self.places.items());
        quote!(#(#constants)* #classes #unions #free #codes #places)
    }

    pub(super) fn ty(&self, repr: Repr) -> TokenStream {
        match repr {
            Repr::Unit => quote!(()),
            Repr::Bool => quote!(bool),
            Repr::Byte => quote!(u8),
            Repr::Value => quote!(Value),
            Repr::At => quote!(At),
            Repr::Pause => quote!(Pause),
            Repr::Opaque => quote!(Order),
            Repr::One(kind) => self.kind(kind),
            Repr::Optional(kind) => {
                let content = self.kind(kind);
                quote!(Option<#content>)
            }
        }
    }

    /// The struct itself. One that borrows does so for `lifetime`.
    pub(super) fn bare(&self, object: Object, lifetime: &TokenStream) -> TokenStream {
        let name = &self.names.classes[&object];
        if self.plan.is_borrowed(object, Key::Outer) { quote!(#name<#lifetime>) } else { quote!(#name) }
    }

    /// A peek lasts for `lifetime`.
    pub(super) fn held(&self, custody: Custody, repr: Repr, lifetime: &TokenStream) -> TokenStream {
        match (custody, self.plan.instance_of(repr), self.ty(repr)) {
            (Custody::Bare, Some(object), _) => self.bare(object, lifetime),
            (Custody::Peeked, _, usual) => quote!(Peek<#lifetime, #usual>),
            (.., usual) => usual,
        }
    }

    fn kind(&self, kind: Kind) -> TokenStream {
        match (kind, self.plan.class_of(kind)) {
            (_, Some(object)) => {
                let bare = self.bare(object, &quote!('_));
                if self.plan.is_counted(object) { quote!(Gc<#bare>) } else { bare }
            }
            (Kind::Lent(lent), _) => {
                let target = host_type(self.interface(), &self.plan.lent[lent], &quote!('_));
                quote!(&'_ #target)
            }
            (Kind::Integer, _) => quote!(i32),
            (Kind::Char, _) => quote!(char),
            (Kind::Text, _) => quote!(Str),
            (Kind::Array(_), _) => {
                let (array, element) = self.array(kind);
                quote!(#array<#element>)
            }
            (Kind::Union(union), _) => {
                let name = &self.names.unions[&union];
                quote!(#name)
            }
            _ => quote!(Stateless),
        }
    }

    /// The generic type of an array, and its argument.
    pub(super) fn array(&self, kind: Kind) -> (TokenStream, TokenStream) {
        let Kind::Array(array) = kind else { unreachable!("only an array has elements") };
        match self.plan.arrays[array].integers {
            Some(integers) => (quote!(Mixed), self.ty(integers)),
            None => (quote!(Array), self.ty(self.plan.arrays[array].element)),
        }
    }

    pub(super) fn cell(&self, cell: Cell, repr: Repr) -> TokenStream {
        let ty = self.ty(repr);
        match cell {
            Cell::Fixed => ty,
            Cell::Slot => quote!(Slot<#ty>),
            Cell::Once => quote!(Once<#ty>),
            Cell::Maybe => quote!(Maybe<#ty>),
        }
    }

    fn class(&self, object: Object, class: &Class, methods: Option<TokenStream>) -> TokenStream {
        let (name, methods) = (&self.names.classes[&object], methods.into_iter());
        let fields = Vec::from_iter(class.fields.iter().map(|field| &self.names.fields[&(object, field.key)]));
        let types = class.fields.iter().map(|field| match self.plan.instance_of(field.repr) {
            Some(outer) if self.plan.is_borrowed(object, field.key) => {
                let outer = self.bare(outer, &quote!('outer));
                quote!(&'outer #outer)
            }
            _ => self.cell(field.cell, field.repr),
        });
        let pattern = quote!(#name { #(#fields),* });
        let derived = match class.sharing {
            Sharing::Counted => quote!(trace!(#pattern);),
            Sharing::Unique => quote!(inlined!(#pattern);),
            Sharing::Nested => quote!(),
            Sharing::Copied if class.is_boxed => quote!(copied!(#pattern, boxed);),
            Sharing::Copied if class.is_cyclic => quote!(copied!(#pattern, cyclic: true);),
            Sharing::Copied => quote!(copied!(#pattern);),
        };
        let scope = (class.sharing == Sharing::Counted || class.is_boxed).then(|| {
            let cyclic = class.is_cyclic.then(|| {
                quote!(
                    const CYCLIC: bool = true;
                )
            });
            let table = class.table.as_ref().map(|table| self.table(object, table));
            quote!(impl Scope for #name { #cyclic #table })
        });
        let public = (self.interface.is_some() && object == GLOBALS).then(|| quote!(pub));
        let [declared, used] = [quote!('outer), quote!('_)].map(|lifetime| self.bare(object, &lifetime));
        quote!(#public struct #declared { #(#fields: #types),* } #derived #scope #(impl #used { #methods })*)
    }

    fn union(&self, id: UnionId, union: &Union, methods: Option<TokenStream>) -> TokenStream {
        let (name, mentioned) = (&self.names.unions[&id], self.mentioned.borrow());
        let variants = Vec::from_iter(union.variants.iter().map(|&kind| &self.names.variants[&(id, kind)].0));
        let types = union.variants.iter().map(|&kind| self.kind(kind));
        let cyclic = union.is_cyclic.then(|| quote!(, cyclic: true));
        let zero = (union.variants[0] == Kind::Integer).then_some(variants[0]).into_iter();
        let contents = union.variants.iter().filter(|&&kind| mentioned.contents.contains(&(id, kind))).map(|&kind| {
            let ((variant, method), ty) = (&self.names.variants[&(id, kind)], self.kind(kind));
            quote!(#[inline] fn #method(&self) -> &#ty { match self { Self::#variant(content) => content, _ => stop::unreachable() } })
        });
        let methods = Some(methods.into_iter().chain(contents).collect::<TokenStream>())
            .filter(|methods| !methods.is_empty())
            .into_iter();
        quote! {
            enum #name { #(#variants(#types)),* }
            kinds!(#name { #(#variants),* } #cyclic);
            #(impl Element for #name { const ZERO: Self = Self::#zero(0); })*
            #(impl #name { #methods })*
        }
    }

    /// The entry of one may mention others.
    fn codes(&self) -> TokenStream {
        let (mut written, mut items) = (BTreeSet::new(), TokenStream::new());
        loop {
            let new = &self.mentioned.borrow().codes - &written;
            if new.is_empty() {
                return items;
            }
            items.extend(new.iter().map(|&function| self.code(function)));
            written.extend(new);
        }
    }

    fn code(&self, function: Object) -> TokenStream {
        let (closure, code) = (&self.plan.closures[&function], &self.names.codes[&function]);
        let (name, arity) = (closure.name.as_deref().unwrap_or(""), number(closure.arity));
        let source = closure.source.as_ref().map(|lines| quote!(.source(&[#(#lines),*])));
        let entry = closure.entry.map(|entry| self.entry(entry)).into_iter();
        quote!(static #code: Code = Code::of(#name, #arity) #source #(.entry(#entry))*;)
    }
}
