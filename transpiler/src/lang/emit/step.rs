//! The arithmetic of a long program. It runs once, and each token of it costs `rustc` time and memory, so an operation
//! with its check is a single call.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::Emitter;
use crate::lang::ast::{Operator, Overflow};

impl Emitter<'_, '_> {
    /// The method that does `operator` on integers, and takes the other operand, the bits, the line and the column.
    pub(super) fn step(&mut self, operator: Operator, overflow: Overflow) -> Ident {
        let (name, checked) = match operator {
            Operator::Add => ("plus", quote!(self.plus(other, bits))),
            Operator::Subtract => ("minus", quote!(self.minus(other, bits))),
            Operator::Multiply => ("times", quote!(self.times(other, bits))),
            Operator::Divide => ("over", quote!(or_stop(self.over(other, bits, place)))),
            _ => ("remainder", quote!(or_stop(self.remainder(other, place)))),
        };
        let (outcome, body) = match overflow {
            _ if operator == Operator::Remainder => ("stop", checked),
            Overflow::Allow => ("wrap", quote!(#checked.wrapped)),
            Overflow::Warn => ("warn", quote!(#checked.or_warn_among(&WARNED_PLACES, place))),
            Overflow::Deny => ("stop", quote!(or_stop(#checked.or_deny(place)))),
        };
        let (method, at) = (format_ident!("{name}_or_{outcome}"), self.places.function(self.job.main));
        self.steps.entry(method.to_string()).or_insert_with(|| {
            quote! {
                #[inline(never)]
                fn #method(self, other: Self, bits: u32, line: u32, column: u32) -> Self {
                    let place = #at(line, column);
                    #body
                }
            }
        });
        method
    }

    /// What [`Emitter::step`] has named.
    pub(super) fn step_items(&self) -> Option<TokenStream> {
        let methods = self.steps.values();
        (!self.steps.is_empty()).then(|| {
            quote! {
                trait Steps: Integer { #(#methods)* }
                impl<T: Integer> Steps for T {}
                static WARNED_PLACES: WarnedPlaces = WarnedPlaces::new();
            }
        })
    }
}
