//! Arrays and assignments as values: each is compiled code that a static describes.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::Emitter;
use crate::circle::infer::Power;
use crate::circle::ir::{ArrayId, Expr, Kind};
use crate::rust::number;

impl Emitter<'_> {
    /// The static for `array`, which is called `name` unless it has one.
    pub(super) fn literal(&mut self, array: ArrayId, name: &str) -> Ident {
        if let Some(literal) = self.literals.get(&array) {
            return literal.clone();
        }
        let literal = self.names.claim(&format!("LITERAL_{name}"));
        self.literals.insert(array, literal.clone());
        let body = self.repeat(array);
        let run = if body.is_empty() {
            quote!(None)
        } else {
            let run = self.function(&format!("run_{}", name.to_lowercase()), &quote!((g: &mut Globals)), &body);
            quote!(Some(#run))
        };

        // Only a program that indexes the array, or runs it after a write, comes this way.
        let was_hot = std::mem::replace(&mut self.is_hot, false);
        let elements = self.program.arrays[array].iter().filter(|_| self.facts.is_opened[array]);
        let elements: Vec<TokenStream> = elements.map(|element| self.element(element)).collect();
        self.is_hot = was_hot;
        self.items.extend(quote!(static #literal: Literal = Literal { run: #run, elements: &[#(#elements),*] };));
        literal
    }

    fn element(&mut self, element: &Expr) -> TokenStream {
        match &element.kind {
            Kind::Constant(constant) => match constant.term() {
                Some((coefficient, power)) => {
                    let (power, coefficient) = (number(if coefficient == 0 { 1 } else { power }), number(coefficient));
                    quote!(Element::Term(#coefficient, #power))
                }
                None => {
                    let name = self.constant_name(constant);
                    quote!(Element::Constant(#name))
                }
            },
            &Kind::Array(array) => {
                let literal = self.literal(array, "array");
                quote!(Element::Array(&#literal))
            }
            Kind::Assign(..) => {
                let action = self.action(element);
                quote!(Element::Assignment(#action))
            }
            _ => {
                let value = self.value(element, Power::None).owned();
                quote!(Element::Lazy(|g| #value))
            }
        }
    }

    /// The function that executes `assignment`.
    pub(super) fn action(&mut self, assignment: &Expr) -> Ident {
        if let Some(action) = self.actions.get(&assignment.span) {
            return action.clone();
        }
        let body = self.statement(assignment);
        let action = self.function("assign", &quote!((g: &mut Globals, _: At)), &body);
        self.actions.insert(assignment.span, action.clone());
        action
    }
}
