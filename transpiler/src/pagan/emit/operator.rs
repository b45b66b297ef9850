//! Unary and binary operators: Rust's own where the types allow, and the runtime's otherwise.

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::code::Code;
use crate::pagan::ast::{Binary, Unary};
use crate::pagan::infer::Repr;
use crate::pagan::ir::{ExprId, Kind};
use crate::rust::Tightness;

impl Emitter<'_> {
    pub(super) fn unary(&mut self, expr: ExprId, operator: Unary, operand: ExprId) -> Code {
        if operator == Unary::Not {
            return Code::truth(self.condition(operand).negated());
        }
        let mut operand = self.value(operand);
        if operand.repr != Repr::Integer {
            let (value, symbol, at) = (self.cast(operand, Repr::Value).receiver(), operator.symbol(), self.at(expr));
            operand = Code::atom(quote!(#value.integer(#symbol, #at)), Repr::Integer);
        }
        if operator == Unary::Minus { integer_method(&operand, quote!(wrapping_neg), None) } else { operand }
    }

    pub(super) fn binary(&mut self, expr: ExprId, operator: Binary, left: ExprId, right: ExprId) -> Code {
        let literal =
            |expr: ExprId| if let Kind::Integer(value) = self.program[expr].kind { Some(value) } else { None };
        for (reference, other) in [(left, right), (right, left)] {
            if operator.is_equality() && self.types.of_expr(reference).is_nullable() && literal(other) == Some(0) {
                let reference = self.value(reference).receiver();
                let test = if operator == Binary::Equal { quote!(is_none) } else { quote!(is_some) };
                return Code::atom(quote!(#reference.#test()), Repr::Bool);
            }
        }
        let is_safe_divisor = literal(right).is_some_and(|divisor| divisor != 0 && divisor != -1);
        let (left, right, at) = (self.value(left), self.value(right), self.at(expr));
        if operator == Binary::Divide && left.repr == Repr::Integer && is_safe_divisor {
            let (left, right) = (left.rust.operand(Tightness::Product), right.rust);
            Code::new(Tightness::Product, quote!(#left / #right), Repr::Integer)
        } else if operator.is_arithmetic() {
            self.arithmetic(operator, left, right, &at)
        } else {
            self.comparison(operator, left, right, &at)
        }
    }

    /// `code` as an integer on the left reads it.
    fn number(&self, code: Code, at: &TokenStream) -> Code {
        if code.repr == Repr::Integer {
            return code;
        }
        let operand = self.operand(code).receiver();
        Code::atom(quote!(#operand.number(#at)), Repr::Integer)
    }

    fn arithmetic(&self, operator: Binary, left: Code, right: Code, at: &TokenStream) -> Code {
        if left.repr == Repr::Integer {
            let right = self.number(right, at).rust;
            let method = match operator {
                Binary::Add => quote!(wrapping_add),
                Binary::Subtract => quote!(wrapping_sub),
                Binary::Multiply => quote!(wrapping_mul),
                _ => {
                    let left = left.rust;
                    return Code::atom(quote!(quotient(#left, #right, #at)), Repr::Integer);
                }
            };
            return integer_method(&left, method, Some(quote!(#right)));
        }
        let right = self.operand(right).passed();
        if operator == Binary::Add {
            let (repr, method) =
                if is_text(&left) { (Repr::String, quote!(join)) } else { (Repr::Value, quote!(plus)) };
            let left = self.cast(left, repr).owned().receiver();
            return Code::atom(quote!(#left.#method(#right, #at)), repr);
        }
        let left = self.cast(left, Repr::Value).receiver();
        let method = match operator {
            Binary::Subtract => quote!(minus),
            Binary::Multiply => quote!(times),
            _ => quote!(over),
        };
        Code::atom(quote!(#left.#method(#right, #at)), Repr::Integer)
    }

    fn comparison(&self, operator: Binary, left: Code, right: Code, at: &TokenStream) -> Code {
        let (symbol, test) = match operator {
            Binary::Less => (quote!(<), quote!(is_lt)),
            Binary::Greater => (quote!(>), quote!(is_gt)),
            Binary::LessOrEqual => (quote!(<=), quote!(is_le)),
            Binary::GreaterOrEqual => (quote!(>=), quote!(is_ge)),
            Binary::Equal => (quote!(==), quote!(is_eq)),
            _ => (quote!(!=), quote!(is_ne)),
        };
        let is_plain = right.repr == Repr::Integer || is_text(&right);
        let (left, right) = if left.repr == Repr::Integer && (is_plain || !operator.is_equality()) {
            (left, self.number(right, at))
        } else if let Some(common) = common_repr(operator, &left, &right) {
            (self.cast(left, common), self.cast(right, common))
        } else {
            let (left, right) = (self.cast(left, Repr::Value).receiver(), self.operand(right).passed());
            return Code::atom(quote!(#left.compare(#right, #at).#test()), Repr::Bool);
        };
        let (left, right) = (left.compared(), right.compared());
        Code::new(Tightness::Comparison, quote!(#left #symbol #right), Repr::Bool)
    }
}

fn is_text(code: &Code) -> bool {
    matches!(code.repr, Repr::Char | Repr::String)
}

/// A type in which Rust's `operator` is Pagan's for these operands.
fn common_repr(operator: Binary, left: &Code, right: &Code) -> Option<Repr> {
    if is_text(left) && is_text(right) {
        Some(if left.repr == right.repr { left.repr } else { Repr::String })
    } else if !operator.is_equality() {
        None
    } else if left.repr.is_reference() && left.repr.with_nullable(true) == right.repr.with_nullable(true) {
        Some(left.repr.with_nullable(left.repr.is_nullable() || right.repr.is_nullable()))
    } else {
        Some(Repr::Value)
    }
}

/// Only an atom is sure to have a type already, and so to have methods.
fn integer_method(receiver: &Code, method: TokenStream, argument: Option<TokenStream>) -> Code {
    let (receiver, argument) = (&receiver.rust, argument.iter());
    let tokens = match receiver.tightness {
        Tightness::Atom => quote!(#receiver.#method(#(#argument)*)),
        _ => quote!(i32::#method(#receiver #(, #argument)*)),
    };
    Code::atom(tokens, Repr::Integer)
}
