//! Evaluation in its general form. It changes nothing, and so borrows freely.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};

use super::Emitter;
use crate::circle::ast::Operator;
use crate::circle::infer::Power;
use crate::circle::ir::{Cell, Constant, Expr, Kind};
use crate::rust::{Fragment, number};

/// An expression of type `Val`.
pub(super) enum Code {
    Owned(TokenStream),
    Place(TokenStream),
}

impl Code {
    pub fn receiver(self) -> TokenStream {
        let (Code::Owned(tokens) | Code::Place(tokens)) = self;
        tokens
    }

    pub fn owned(self) -> TokenStream {
        match self {
            Code::Owned(tokens) => tokens,
            Code::Place(tokens) => quote!(#tokens.clone()),
        }
    }
}

impl Emitter<'_> {
    /// 0 takes the `expected` power.
    fn constant(&mut self, constant: &Constant, expected: Power) -> Code {
        Code::Owned(match (constant.term(), expected) {
            (Some((0, _)), Power::Of(power)) => term(&quote!(0), power),
            (Some((0, _)), _) => term(&quote!(0), 1),
            (Some((coefficient, power)), _) => term(&number(coefficient).into_token_stream(), power),
            (None, _) => {
                let name = self.constant_name(constant);
                if self.word(constant).is_some() { quote!(word(#name)) } else { quote!(constant(#name)) }
            }
        })
    }

    pub(super) fn value(&mut self, expr: &Expr, expected: Power) -> Code {
        let at = self.places.at(expr.span);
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
            Kind::Read(cell @ Cell::Global(_)) => {
                let index = self.index(cell).receiver();
                Code::Place(quote!(g.get(&#index, #at)))
            }
            Kind::Read(cell @ (Cell::Field(array, _) | Cell::Element(array, _))) => {
                let (array, index) = (self.value(array, Power::None).receiver(), self.index(cell).receiver());
                Code::Owned(quote!(#array.get(&#index, g, #at)))
            }
            &Kind::Binary(operator, ref left, ref right) if !operator.gives_truth() => {
                let ((left, right), method) = (self.operands(left, right), method(operator));
                Code::Owned(quote!(#left.#method(&#right, #at)))
            }
            Kind::Binary(..) | Kind::Not(_) => {
                let truth = self.truth(expr);
                Code::Owned(quote!(Val::truth(#truth)))
            }
        }
    }

    pub(super) fn index(&mut self, cell: &Cell) -> Code {
        match *cell {
            Cell::Slot(slot) => self.constant(&self.program.slots[slot], Power::None),
            Cell::Field(_, field) => self.constant(&self.program.fields[field], Power::None),
            Cell::Global(ref index) | Cell::Element(_, ref index) => self.value(index, Power::None),
        }
    }

    /// Whether `expr` is not the number 0, as a `bool`.
    pub(super) fn truth(&mut self, expr: &Expr) -> Fragment {
        match &expr.kind {
            Kind::Not(operand) => self.truth(operand).negated(),
            &Kind::Binary(operator @ (Operator::And | Operator::Or), ref left, ref right) => {
                self.truth(left).logic(operator == Operator::And, &self.truth(right))
            }
            &Kind::Binary(operator, ref left, ref right) if operator.gives_truth() => {
                let ((left, right), at, method) =
                    (self.operands(left, right), self.places.at(expr.span), method(operator));
                match operator {
                    Operator::Equal => Fragment::atom(quote!(#left.equals(&#right, #at))),
                    Operator::NotEqual => Fragment::atom(quote!(#left.equals(&#right, #at))).negated(),
                    _ => Fragment::atom(quote!(#left.compare(&#right, #at).#method())),
                }
            }
            _ => {
                let value = self.value(expr, Power::None).receiver();
                Fragment::atom(quote!(#value.is_true()))
            }
        }
    }

    fn operands(&mut self, left: &Expr, right: &Expr) -> (TokenStream, TokenStream) {
        (self.value(left, Power::None).receiver(), self.value(right, Power::None).receiver())
    }
}

/// The method of a number for an arithmetic operator, or of an ordering for a comparison.
pub(super) fn method(operator: Operator) -> Ident {
    let name = match operator {
        Operator::Add => "plus",
        Operator::Subtract => "minus",
        Operator::Multiply => "times",
        Operator::Divide => "over",
        Operator::Remainder => "modulo",
        Operator::Equal => "is_eq",
        Operator::NotEqual => "is_ne",
        Operator::Less => "is_lt",
        Operator::Greater => "is_gt",
        Operator::LessOrEqual => "is_le",
        Operator::GreaterOrEqual => "is_ge",
        Operator::And | Operator::Or => unreachable!("they are Rust's own"),
    };
    Ident::new(name, Span::call_site())
}

pub(super) fn term(coefficient: &TokenStream, power: i8) -> TokenStream {
    let exponent = number(power);
    if power == 1 { quote!(pi(#coefficient)) } else { quote!(term(#coefficient, #exponent)) }
}
