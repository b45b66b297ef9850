//! Types, literals and tuples as Rust.

use dashu_int::IBig;
use dashu_int::ops::BitTest;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

use super::Emitter;
use crate::lang::ir::Known;
use crate::lang::ty::{Integer, MAX_ARITY, Type};
use crate::rust::{Fragment, Tightness, float, number};

/// The bits of the Rust integer that holds `integer`, unless it is wide.
pub(super) fn container(integer: Integer) -> Option<u32> {
    (integer.width <= 128).then(|| integer.width.next_power_of_two().max(8))
}

/// How many elements each part has, of a tuple that is too long for Rust.
fn part_size(length: usize) -> Option<usize> {
    (length > MAX_ARITY).then(|| length.div_ceil(MAX_ARITY).max(MAX_ARITY))
}

/// A tuple of types, values or patterns. `part` makes one of those of a tuple.
pub(super) fn tuple(elements: &[TokenStream], part: &dyn Fn(TokenStream) -> TokenStream) -> TokenStream {
    let Some(size) = part_size(elements.len()) else { return quote!((#(#elements,)*)) };
    let parts = elements.chunks(size).map(|chunk| part(tuple(chunk, part)));
    quote!((#(#parts,)*))
}

/// A value or a pattern of type `ty`.
pub(super) fn compound(ty: &Type, elements: &[TokenStream]) -> TokenStream {
    if let Type::Tuple(_) = ty { tuple(elements, &|inner| quote!(Part(#inner))) } else { quote!([#(#elements),*]) }
}

/// What follows a value of type `ty` to take its element `index`.
pub(super) fn projection(ty: &Type, index: usize) -> TokenStream {
    fn field(length: usize, index: usize) -> TokenStream {
        let (size, is_split) = (part_size(length).unwrap_or(1), length > MAX_ARITY);
        let (outer, inner) = (
            number(index / size),
            is_split.then(|| field(size.min(length - index / size * size), index % size)).into_iter(),
        );
        quote!(. #outer #(. 0 #inner)*)
    }
    let position = number(index);
    if let Type::Tuple(elements) = ty { field(elements.len(), index) } else { quote!([#position]) }
}

fn alias(integer: Integer) -> Ident {
    Ident::new(&Type::Integer(integer).to_string().to_uppercase(), Span::call_site())
}

impl Emitter<'_, '_> {
    pub(super) fn ty(&mut self, ty: &Type) -> TokenStream {
        match ty {
            &Type::Integer(integer) => {
                self.wide.extend(container(integer).is_none().then_some(integer));
                let name = container(integer).map_or_else(
                    || alias(integer),
                    |width| Ident::new(&Type::Integer(Integer { width, ..integer }).to_string(), Span::call_site()),
                );
                quote!(#name)
            }
            Type::F32 => quote!(f32),
            Type::F64 => quote!(f64),
            Type::Exact if self.is_bare => quote!(()),
            Type::Exact => quote!(Exact),
            Type::Array(element, length) => {
                let (element, length) = (self.ty(element), number(*length));
                quote!([#element; #length])
            }
            Type::Tuple(elements) => tuple(
                &elements.iter().map(|element| self.ty(element)).collect::<Vec<TokenStream>>(),
                &|inner| quote!(Part<#inner>),
            ),
        }
    }

    pub(super) fn aliases(&self) -> TokenStream {
        let item = |&integer: &Integer| {
            let (name, bits, limbs, is_signed) =
                (alias(integer), number(integer.width), number(integer.width.div_ceil(64)), integer.is_signed);
            quote!(pub type #name = Wide<#bits, #limbs, #is_signed>;)
        };
        self.wide.iter().map(item).collect()
    }

    pub(super) fn literal(&mut self, known: &Known, ty: &Type) -> Fragment {
        let rust = self.ty(ty);
        match (known, ty) {
            (Known::Integer(value), &Type::Integer(integer)) if container(integer).is_some() => {
                let is_mask =
                    *value > IBig::from(0xffff) || *value > IBig::from(9) && (value & (value + 1_u8)).is_zero();
                let text = if is_mask { format!("{value:#x}_{rust}") } else { format!("{value}_{rust}") };
                Fragment::new(
                    if *value < IBig::ZERO { Tightness::Prefix } else { Tightness::Atom },
                    text.parse().expect("it is a literal"),
                )
            }
            (Known::Integer(value), Type::Integer(_)) => {
                let limb = |index: usize| {
                    format!("{:#x}", (value >> (64 * index)) & u64::MAX).parse::<Literal>().expect("it is a literal")
                };
                let limbs = (0..=value.bit_len() / 64).map(limb);
                Fragment::atom(quote!(#rust::of(&[#(#limbs),*])))
            }
            (Known::Integer(value), _) => {
                let digits = value.to_string();
                Fragment::atom(quote!(Exact(#digits)))
            }
            (&Known::Float(value), _) => Fragment::new(
                if value.is_sign_negative() { Tightness::Prefix } else { Tightness::Atom },
                float(value, &ty.to_string()),
            ),
            (Known::Bytes(bytes), _) => {
                let bytes = Literal::byte_string(bytes);
                Fragment::new(Tightness::Prefix, quote!(*#bytes))
            }
            (Known::Tuple(_), _) => unreachable!("a tuple is no literal"),
        }
    }
}
