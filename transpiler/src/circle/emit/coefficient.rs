//! Spells the operations on coefficients.
//!
//! Those on an `Int` are in line, where they are a few instructions and a way out. In the code that a long program runs
//! only once or a few times, they are calls, as in `once(Add::add, a, b)`, which take far less time to compile.

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::value::Coefficient::{self, Big, Constant, Small};
use super::value::Operand;
use crate::circle::syntax::ast::Operator;
use crate::circle::types::Range;
use crate::rust::{Fragment, Tightness};

/// `a`, which is on the left, and `b`, with `symbol` between them.
fn infix(a: &Fragment, symbol: &TokenStream, b: &Fragment, tightness: Tightness) -> Fragment {
    let tighter = if tightness == Tightness::Product { Tightness::Prefix } else { Tightness::Product };
    let (a, b) = (a.operand(tightness), b.operand(tighter));
    Fragment::new(tightness, quote!(#a #symbol #b))
}

impl Emitter<'_> {
    pub(super) fn is_cheap(&self) -> bool {
        self.scope.depth < self.program.cheap_depths
    }

    /// Calls a method of a `Val` that has one or two `arguments`.
    pub(super) fn method(&self, value: &Operand, name: &TokenStream, arguments: &[Fragment]) -> TokenStream {
        let (receiver, reference) = (value.receiver(), value.reference());
        match arguments {
            [only] if self.is_cheap() => quote!(once(Val::#name, #reference, #only)),
            _ if self.is_cheap() => quote!(once_at(Val::#name, #reference, #(#arguments),*)),
            _ => quote!(#receiver.#name(#(#arguments),*)),
        }
    }

    /// A sum, a difference or a product, whose result is in that `range`.
    pub(super) fn combine(&self, a: Coefficient, operator: Operator, b: Coefficient, range: Range) -> Coefficient {
        let (symbol, function, tightness, neutral) = match operator {
            Operator::Add => (quote!(+), quote!(Add::add), Tightness::Sum, 0),
            Operator::Subtract => (quote!(-), quote!(Sub::sub), Tightness::Sum, 0),
            _ => (quote!(*), quote!(Mul::mul), Tightness::Product, 1),
        };
        let (commutes, left, right) = (operator != Operator::Subtract, a.big().lent(), b.lent());
        let result = match (&a, &b, range.as_point()) {
            (Constant(_), Constant(_), Some(result)) => Constant(result),
            (_, &Constant(it), _) if it == neutral => a,
            (&Constant(it), _, _) if it == neutral && commutes => b,
            (_, &Constant(it @ ..0), _) if operator == Operator::Add => {
                self.combine(a, Operator::Subtract, Constant(-it), range)
            }
            (Constant(_) | Small(_), Big(_), _) if commutes => self.combine(b, operator, a, range),
            (Constant(_) | Small(_), Constant(_) | Small(_), _) if range.is_small() => {
                Small(infix(&a.lent(), &symbol, &right, tightness))
            }
            _ if self.is_cheap() => Big(Operand::new(quote!(once(#function, #left, #right)))),
            _ => Big(Operand::Owned(infix(&left, &symbol, &right, tightness))),
        };
        result.narrowed(range)
    }

    pub(super) fn quotient(&self, a: Coefficient, divisor: &Coefficient, at: &TokenStream) -> Coefficient {
        let arguments = [divisor.lent(), Fragment::atom(at.clone())];
        if let Constant(1) = divisor { a } else { Big(Operand::new(self.method(&a.big(), &quote!(over), &arguments))) }
    }

    /// `a` is in that `range`, and the `divisor` in the next.
    pub(super) fn remainder(
        &self,
        a: Coefficient,
        range: Range,
        divisor: &Coefficient,
        divisors: Range,
        at: &TokenStream,
    ) -> Coefficient {
        let (small, arguments) = (a.lent(), [divisor.lent(), Fragment::atom(at.clone())]);
        match divisor {
            &Constant(divisor @ 1..) => self.wrap(a, range, divisor),
            _ if range.is_small() && divisors.is_small() => {
                Small(Fragment::atom(quote!(modulo(#small, #(#arguments),*))))
            }
            _ => Big(Operand::new(self.method(&a.big(), &quote!(modulo), &arguments))),
        }
    }

    /// `a`, which is in that `range`, modulo a positive `divisor`.
    pub(super) fn wrap(&self, a: Coefficient, range: Range, divisor: i64) -> Coefficient {
        let literal = [Constant(divisor).lent()];
        match &a {
            _ if range.is_within(0, divisor - 1) => a,
            Constant(it) => Constant(it.rem_euclid(divisor)),
            Small(small) if range.is_natural() => Small(infix(small, &quote!(%), &literal[0], Tightness::Product)),
            Small(small) => {
                let small = small.receiver();
                Small(Fragment::atom(quote!(#small.rem_euclid(#(#literal)*))))
            }
            Big(big) if range.is_whole => Small(Fragment::atom(self.method(big, &quote!(rem_euclid), &literal))),
            Big(big) => Big(Operand::new(self.method(big, &quote!(wrapped), &literal))),
        }
    }

    pub(super) fn compare(&self, a: &Coefficient, operator: Operator, b: &Coefficient) -> Fragment {
        let (symbol, mirrored, holds): (_, _, fn(&i64, &i64) -> bool) = match operator {
            Operator::Equal => (quote!(==), operator, i64::eq),
            Operator::NotEqual => (quote!(!=), operator, i64::ne),
            Operator::Less => (quote!(<), Operator::Greater, i64::lt),
            Operator::Greater => (quote!(>), Operator::Less, i64::gt),
            Operator::LessOrEqual => (quote!(<=), Operator::GreaterOrEqual, i64::le),
            _ => (quote!(>=), Operator::LessOrEqual, i64::ge),
        };
        let side =
            |side: &Coefficient| if let Big(big) = side { big.compared() } else { side.lent() }.operand(Tightness::Sum);
        let (a, b) = match (a, b) {
            (Constant(a), Constant(b)) => {
                return Fragment::atom(if holds(a, b) { quote!(true) } else { quote!(false) });
            }
            (Constant(_) | Small(_), Big(_)) => return self.compare(b, mirrored, a),
            (Big(a), _) if self.is_cheap() => (self.method(a, &quote!(order), &[b.lent()]), quote!(0)),
            _ => (side(a), side(b)),
        };
        Fragment::new(Tightness::Comparison, quote!(#a #symbol #b))
    }
}
