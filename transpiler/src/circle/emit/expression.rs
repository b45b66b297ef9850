//! Evaluation, which changes nothing, and so borrows freely.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::Emitter;
use crate::circle::ast::Operator;
use crate::circle::infer::Power;
use crate::circle::ir::{Cell, Constant, Expr, Kind};
use crate::rust::{Fragment, Tightness, number};

/// An expression of type `Val`.
pub(super) enum Code {
    Owned(TokenStream),
    Place(TokenStream),
    Reference(TokenStream),
}

impl Code {
    pub fn receiver(self) -> TokenStream {
        let (Code::Owned(tokens) | Code::Place(tokens) | Code::Reference(tokens)) = self;
        tokens
    }

    pub fn borrowed(self) -> TokenStream {
        match self {
            Code::Owned(tokens) | Code::Place(tokens) => quote!(&#tokens),
            Code::Reference(tokens) => tokens,
        }
    }

    pub fn owned(self) -> TokenStream {
        match self {
            Code::Owned(tokens) => tokens,
            Code::Place(tokens) | Code::Reference(tokens) => quote!(#tokens.clone()),
        }
    }
}

/// The constant argument that says so.
pub(super) fn expectation(power: Power) -> TokenStream {
    let Power::Of(power) = power else { return quote!(ANY) };
    let power = number(power);
    quote!(#power)
}

impl Emitter<'_> {
    /// 0 takes the `expected` power.
    pub(super) fn constant(&mut self, constant: &Constant, expected: Power) -> Code {
        Code::Owned(match (constant.term(), expected) {
            (Some((0, _)), Power::Of(power)) => term(0, power),
            (Some((0, _)), _) => term(0, 1),
            (Some((coefficient, power)), _) => term(coefficient, power),
            (None, _) => {
                let index = self.constant_index(constant);
                quote!(constant(#index))
            }
        })
    }

    pub(super) fn value(&mut self, expr: &Expr, expected: Power) -> Code {
        let site = self.site(expr.span);
        match &expr.kind {
            Kind::Constant(constant) => self.constant(constant, expected),
            &Kind::Array(array) => {
                let literal = self.literal(array, "array");
                Code::Owned(quote!(Val::literal(&#literal)))
            }
            Kind::Assign(..) => {
                let action = self.action(expr);
                Code::Owned(quote!(Val::action(#action)))
            }
            &Kind::Read(Cell::Slot(slot)) => Code::Place(self.slot(slot)),
            Kind::Read(Cell::Global(index)) => {
                let index = self.value(index, Power::None).borrowed();
                Code::Reference(quote!(g.cell(#index, #site)))
            }
            &Kind::Read(Cell::Field(ref array, field, multiple)) => {
                let (array, field) = (self.value(array, Power::None).receiver(), self.field(field, multiple));
                Code::Owned(quote!(#array.field(#field, #site)))
            }
            Kind::Read(Cell::Element(array, index)) => {
                let (array, index) =
                    (self.value(array, Power::None).receiver(), self.value(index, Power::None).borrowed());
                Code::Owned(quote!(#array.get(#index, g, #site)))
            }
            &Kind::Binary(operator, ref left, ref right) if !operator.gives_truth() => {
                Code::Owned(self.binary(operator, left, right, &site))
            }
            Kind::Binary(..) | Kind::Not(_) => {
                let truth = self.truth(expr);
                Code::Owned(quote!(Val::truth(#truth)))
            }
        }
    }

    /// Whether `expr` is not the number 0, as a `bool`.
    pub(super) fn truth(&mut self, expr: &Expr) -> Fragment {
        match &expr.kind {
            Kind::Not(operand) => {
                let operand = self.truth(operand).operand(Tightness::Prefix);
                Fragment::new(Tightness::Prefix, quote!(!#operand))
            }
            &Kind::Binary(operator @ (Operator::And | Operator::Or), ref left, ref right) => {
                let (tightness, symbol) =
                    if operator == Operator::And { (Tightness::And, quote!(&&)) } else { (Tightness::Or, quote!(||)) };
                let (left, right) = (self.truth(left).operand(tightness), self.truth(right).operand(Tightness::Prefix));
                Fragment::new(tightness, quote!(#left #symbol #right))
            }
            &Kind::Binary(operator, ref left, ref right) if operator.gives_truth() => {
                Fragment::atom(self.binary(operator, left, right, &self.site(expr.span)))
            }
            _ => {
                let value = self.value(expr, Power::None).receiver();
                Fragment::atom(quote!(#value.is_true()))
            }
        }
    }

    fn binary(&mut self, operator: Operator, left: &Expr, right: &Expr, site: &TokenStream) -> TokenStream {
        let method = match operator {
            Operator::Add => "plus",
            Operator::Subtract => "minus",
            Operator::Multiply => "times",
            Operator::Divide => "over",
            Operator::Remainder => "modulo",
            Operator::Equal => "equals",
            Operator::NotEqual => "differs_from",
            Operator::Less => "is_below",
            Operator::Greater => "is_above",
            Operator::LessOrEqual => "is_at_most",
            Operator::GreaterOrEqual => "is_at_least",
            Operator::And | Operator::Or => unreachable!("they are Rust's own"),
        };
        let (powers, is_product) = (
            [left, right].map(|side| self.facts.power(side)),
            matches!(operator, Operator::Multiply | Operator::Divide),
        );
        let powers = if is_product { powers } else { [powers[0].join(powers[1]); 2] };
        let expected = powers[..1 + usize::from(is_product)].iter().map(|&power| expectation(power));
        let (left, right) = (self.value(left, powers[0]).receiver(), self.value(right, powers[1]).borrowed());
        let method = Ident::new(method, Span::call_site());
        quote!(#left.#method::<#(#expected),*>(#right, #site))
    }
}

fn term(coefficient: i64, power: i8) -> TokenStream {
    let (coefficient, exponent) = (number(coefficient), number(power));
    if power == 1 { quote!(pi(#coefficient)) } else { quote!(term(#coefficient, #exponent)) }
}
