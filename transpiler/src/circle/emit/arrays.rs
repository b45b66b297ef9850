//! Spells the struct of each class of arrays, and the literals.

use heck::ToUpperCamelCase;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::value::{Coefficient, Parts, Value};
use super::{Emitter, code_number, lower_case};
use crate::circle::analysis::{GENERAL, GLOBAL, Heap};
use crate::circle::constant::Constant;
use crate::circle::ir::{CodeId, Element, Expr, RegionId, Step};
use crate::circle::layout::{Form, Storage};
use crate::circle::types::{ClassId, Numbers, Range, Shape};
use crate::rust::{Names, number};

impl Emitter<'_> {
    fn typed_classes(&self) -> Vec<ClassId> {
        self.layout.regions.keys().copied().filter(|&class| class != GLOBAL && class != GENERAL).collect()
    }

    pub(super) fn name_structs(&mut self) {
        for class in self.typed_classes() {
            let named = self.heap.class(class).codes.iter().filter_map(|&code| self.source.codes[code].name.as_ref());
            let wanted = named
                .max_by_key(|&name| (name.len(), name))
                .map(|name| name.to_upper_camel_case())
                .filter(|it| it.starts_with(char::is_alphabetic));
            self.structs.insert(class, self.names.claim(wanted.as_deref().unwrap_or("Record")));
            self.name_members(class, &mut Names::default());
        }
    }

    pub(super) fn name_members(&mut self, class: ClassId, names: &mut Names) {
        for &region in &self.layout.regions[&class] {
            let member = self.layout.member(region);
            let wanted = member.word().map(|word| lower_case(word)).unwrap_or_else(|| match &member.form {
                Form::Field(index) => {
                    index.coefficient(1).map_or("cell".to_owned(), |multiple| format!("cell_{multiple}"))
                }
                Form::Row(..) => "items".to_owned(),
                Form::Choice(_) | Form::Cells(_) => "cells".to_owned(),
            });
            self.members.insert(region, names.claim(&wanted));
        }
    }

    pub(super) fn structs(&self) -> TokenStream {
        let item = |class: ClassId| {
            let (name, members) = (&self.structs[&class], self.member_declarations(class));
            quote!(#[derive(Clone, Default)] struct #name { #members })
        };
        self.typed_classes().into_iter().map(item).collect()
    }

    pub(super) fn member_declarations(&self, class: ClassId) -> TokenStream {
        let (regions, name) = (&self.layout.regions[&class], |region| &self.members[region]);
        let (names, types) = (regions.iter().map(name), regions.iter().map(|&region| self.member_type(region)));
        quote!(#(#names: #types,)*)
    }

    fn member_type(&self, region: RegionId) -> TokenStream {
        let member = self.layout.member(region);
        let (cell, count) = (self.rust_type(&member.cell), number(member.keys().len()));
        match &member.form {
            Form::Field(_) => cell,
            Form::Row(_, powers) => powers.iter().fold(cell, |inner, _| quote!(Row<#inner>)),
            Form::Choice(_) => quote!([#cell; #count]),
            Form::Cells(_) => quote!(Cells<#cell, #count>),
        }
    }

    pub(super) fn array_type(&self, class: ClassId) -> TokenStream {
        let (name, count) = (self.structs.get(&class), self.named_count());
        match class {
            GENERAL => quote!(Shared<General<#count>>),
            _ if self.layout.is_shared(class) => quote!(Shared<#name>),
            _ => quote!(#name),
        }
    }

    /// How many named cells a general array has.
    pub(super) fn named_count(&self) -> Literal {
        number(self.layout.member(self.layout.regions[&GENERAL][0]).keys().len())
    }

    pub(super) fn general_keys(&mut self) -> Ident {
        self.keys(self.layout.regions[&GENERAL][0])
    }

    /// The static that lists the constant indices of a `region`.
    pub(super) fn keys(&mut self, region: RegionId) -> Ident {
        let name = self.keys.entry(self.heap.region_root(region)).or_insert_with(|| {
            let (name, texts) =
                (self.names.claim("KEYS"), self.layout.member(region).keys().iter().map(Constant::spelled));
            self.statics.extend(quote!(static #name: Keys = Keys::new(&[#(#texts),*]);));
            name
        });
        name.clone()
    }

    pub(super) fn literal(&mut self, code: CodeId, class: ClassId) -> TokenStream {
        if class == GENERAL {
            return self.general_literal(code);
        }
        let (name, members) = (self.structs[&class].clone(), self.member_values(class, Some(code)));
        if self.layout.is_shared(class) { quote!(Shared::new(#name { #members })) } else { quote!(#name { #members }) }
    }

    /// What the members start as, with the elements of a `literal`.
    pub(super) fn member_values(&mut self, class: ClassId, literal: Option<CodeId>) -> TokenStream {
        let elements = literal.map_or(&[][..], |literal| self.source.codes[literal].elements());
        let regions = &self.layout.regions[&class];
        let member = |&region: &RegionId| {
            let own = elements
                .iter()
                .enumerate()
                .filter(|&(position, _)| self.heap.element_region(class, position) == region);
            let own = Vec::from_iter(own);
            let storage = &self.layout.member(region).cell;
            let own = own
                .into_iter()
                .map(|(position, element)| (position as i64, self.element(&element.value, storage)))
                .collect();
            let (value, name) = (self.member_value(region, own), &self.members[&region]);
            quote!(#name: #value,)
        };
        regions.iter().map(member).collect()
    }

    /// It is a constant, or code.
    fn element(&mut self, element: &Expr, storage: &Storage) -> TokenStream {
        let ty = Heap::static_type(self.source, element).expect("it is not lazy");
        self.stored(&Expr { ty, ..element.clone() }, storage)
    }

    fn member_value(&mut self, region: RegionId, elements: Vec<(i64, TokenStream)>) -> TokenStream {
        let member = self.layout.member(region);
        let length = self.heap.class(member.class).length;
        let point = |position: i64| Shape::term(1, Range::between(position, position));
        let unset = self.store(Value::Parts(Parts::multiple(Coefficient::Constant(1))), &member.cell);
        let is_in_order = |origin: &Constant, power: i64| {
            let key = |position: i64| self.row_key(Coefficient::Constant(0), &point(position), origin, power, length);
            (0..)
                .zip(&elements)
                .all(|(wanted, element)| matches!(key(element.0), Coefficient::Constant(key) if key == wanted))
        };
        let (values, count) = (elements.iter().map(|element| &element.1), number(member.keys().len()));
        let empty = match &member.form {
            Form::Field(_) => return elements.into_iter().next().map_or(unset, |element| element.1),
            Form::Row(origin, powers)
                if powers.len() == 1 && !elements.is_empty() && is_in_order(origin, powers[0]) =>
            {
                return quote!(Row::of([#(#values),*]));
            }
            Form::Row(..) => quote!(Row::default()),
            Form::Choice(_) => quote!([(); #count].map(|()| #unset)),
            Form::Cells(_) => {
                let (keys, length) = (self.keys(region), number(length));
                quote!(Cells::new(&#keys, #length))
            }
        };
        let (span, ty) = (self.source.codes[self.source.codes.last_idx()].span, self.member_type(region));
        let store = |&(position, ref value): &(i64, TokenStream)| {
            let index =
                Expr { ty: Numbers::from(point(position)).into(), ..Expr::number(Constant::multiple(position), span) };
            let cell = self.index(quote!(filled), region, &Step::new(index, span), true);
            quote!(#cell = #value;)
        };
        let stores: TokenStream = elements.iter().map(store).collect();
        if stores.is_empty() { empty } else { quote!({ let mut filled: #ty = #empty; #stores filled }) }
    }

    fn general_literal(&mut self, code: CodeId) -> TokenStream {
        if !self.literals.contains_key(&code) {
            let elements = self.source.codes[code].elements().iter().enumerate();
            let element =
                |(position, element): (usize, &Element)| match self.program.lazy_numbers.get(&(code, position)) {
                    Some(&lazy) => {
                        let lazy = number(lazy);
                        quote!(Mixed::Other(Val::lazy(#lazy)))
                    }
                    None => self.element(&element.value, &Storage::Mixed(GENERAL)),
                };
            let elements = Vec::from_iter(elements.map(element));
            let number = code_number(code);
            let is_open = self.program.open.binary_search_by_key(&code, |open| open.0).is_ok();
            let function = if is_open { quote!(Some(#number)) } else { quote!(None) };
            let (name, ty, keys) = (self.names.claim("literal"), self.array_type(GENERAL), self.general_keys());
            let item = quote!(fn #name() -> #ty { General::new(#function, &#keys, [#(#elements),*]) });
            self.literals.insert(code, (name, item));
        }
        let name = &self.literals[&code].0;
        quote!(#name())
    }
}
