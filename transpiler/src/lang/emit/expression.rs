//! Expressions. Each leaves its result in the range of its type.

use dashu_int::IBig;
use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::ty::{compound, container, projection};
use crate::lang::ast::{Operator, Overflow};
use crate::lang::ir::{Expr, Kind};
use crate::lang::ty::{Integer, Type};
use crate::rust::{Fragment, Tightness, number};
use crate::source::Span;

/// Brings what a Rust operation gave back into the range of `integer`.
fn wrap(rust: Fragment, integer: Integer) -> Fragment {
    if container(integer).is_none_or(|bits| bits == integer.width) {
        return rust;
    } else if integer.is_signed {
        let (value, bits) = (rust.receiver(), number(integer.width));
        return Fragment::atom(quote!(#value.wrap(#bits)));
    }
    let (value, mask) = (
        rust.operand(Tightness::Prefix),
        format!("{:#x}", integer.wrap(&IBig::NEG_ONE)).parse::<TokenStream>().expect("it is a literal"),
    );
    Fragment::new(Tightness::Product, quote!(#value & #mask))
}

impl Emitter<'_, '_> {
    fn receiver(&mut self, expr: &Expr) -> TokenStream {
        self.expr(expr).receiver()
    }

    fn operand(&mut self, expr: &Expr) -> TokenStream {
        self.expr(expr).operand(Tightness::Prefix)
    }

    pub(super) fn expr(&mut self, expr: &Expr) -> Fragment {
        let (ty, span) = (&expr.ty, expr.span);
        let known = |emitter: &mut Self| emitter.literal(expr.known.as_ref().expect("a literal is known"), ty);
        Fragment::atom(match &expr.kind {
            Kind::Literal => return known(self),
            Kind::After(first) => {
                let (first, value) = (self.expr(first), known(self));
                quote!((#first, #value).1)
            }
            &Kind::Variable(variable) => self.variable(variable),
            Kind::With(_, pair, result) => {
                let (pair, result) = (self.expr(pair), self.expr(result));
                return Fragment::new(Tightness::Statements, quote!(let pair = #pair; #result));
            }
            Kind::Tuple(elements) if elements.is_empty() => quote!([0_u8; 0]),
            Kind::Tuple(elements) => compound(
                ty,
                &elements
                    .iter()
                    .map(|element| self.expr(element).operand(Tightness::Statements))
                    .collect::<Vec<TokenStream>>(),
            ),
            Kind::Element(tuple, index) => {
                let (projection, tuple) = (projection(&tuple.ty, *index), self.receiver(tuple));
                quote!(#tuple #projection)
            }
            Kind::Index(array, index) => {
                let (length, at) = (number(array.ty.length().unwrap_or(0)), self.places.at(span));
                let (array, index) = (self.receiver(array), self.receiver(index));
                quote!(#array[#index.as_index(#length, #at)?])
            }
            Kind::Negate(operand, overflow) | Kind::Abs(operand, overflow) => {
                return self.signed(expr, operand, *overflow);
            }
            Kind::Not(operand) => {
                let flipped = self.expr(operand).negated();
                return if let Type::Integer(integer @ Integer { is_signed: false, .. }) = *ty {
                    wrap(flipped, integer)
                } else {
                    flipped
                };
            }
            &Kind::Binary(operator, ref left, ref right, overflow) => {
                return self.binary(operator, left, right, overflow, span);
            }
            &Kind::Shift { is_left, ref value, ref count } => return self.shift(is_left, value, count, span),
            Kind::Cast(operand) => return self.cast(operand, ty),
            Kind::Print(value) | Kind::Write(value) => {
                let (function, value) =
                    (if let Kind::Print(_) = expr.kind { quote!(print) } else { quote!(write) }, self.expr(value));
                quote!(#function(#value))
            }
            Kind::Read => {
                let (rust, name, at) = (self.ty(ty), ty.to_string(), self.places.at(span));
                let Type::Integer(Integer { width, .. }) = *ty else {
                    return Fragment::atom(quote!(read_float::<#rust>(#name, #at)?));
                };
                let bits = number(width);
                quote!(read_integer::<#rust>(#name, #bits, #at)?)
            }
            Kind::Call(index, argument) => {
                let (argument, function) = (self.expr(argument), &self.captures[*index]);
                quote!(#function(#argument)?)
            }
        })
    }

    /// The value of a `Checked`.
    fn settle(&mut self, checked: &TokenStream, overflow: Overflow, span: Span) -> Fragment {
        let (at, index) = (self.places.at(span), number(self.warnings));
        self.warnings += usize::from(overflow == Overflow::Warn);
        Fragment::atom(match overflow {
            Overflow::Allow => quote!(#checked.wrapped),
            Overflow::Warn => quote!(#checked.or_warn(&WARNED[#index], #at)),
            Overflow::Deny => quote!(#checked.or_deny(#at)?),
        })
    }

    fn signed(&mut self, expr: &Expr, operand: &Expr, overflow: Overflow) -> Fragment {
        let (value, is_abs) = (self.receiver(operand), matches!(expr.kind, Kind::Abs(..)));
        match expr.ty {
            Type::Integer(Integer { width, .. }) => {
                let (method, bits) = (if is_abs { quote!(magnitude) } else { quote!(negated) }, number(width));
                self.settle(&quote!(#value.#method(#bits)), overflow, expr.span)
            }
            _ if is_abs => Fragment::atom(quote!(#value.abs())),
            _ => Fragment::new(Tightness::Prefix, quote!(-#value)),
        }
    }

    fn binary(&mut self, operator: Operator, left: &Expr, right: &Expr, overflow: Overflow, span: Span) -> Fragment {
        let can_fail = match operator {
            Operator::Add | Operator::Subtract | Operator::Multiply => overflow != Overflow::Allow,
            _ => matches!(operator, Operator::Divide | Operator::Remainder),
        };
        if let (Type::Integer(integer), true) = (&left.ty, can_fail && self.is_long()) {
            let (a, b, method) = (self.receiver(left), self.expr(right), self.step(operator, overflow));
            let (bits, position) = (number(integer.width), self.places.position(span));
            return Fragment::atom(quote!(#a.#method(#b, #bits, #position)));
        }
        let (symbol, wrapping, checked) = match operator {
            Operator::Add => (quote!(+), quote!(wrapping_add), quote!(plus)),
            Operator::Subtract => (quote!(-), quote!(wrapping_sub), quote!(minus)),
            Operator::Multiply => (quote!(*), quote!(wrapping_mul), quote!(times)),
            Operator::Divide => (quote!(/), quote!(), quote!()),
            _ => return self.unfailing(operator, left, right, span),
        };
        let Type::Integer(integer) = left.ty else {
            let (a, b) = (self.operand(left), self.operand(right));
            return match overflow {
                Overflow::Allow => Fragment::new(Tightness::Product, quote!(#a #symbol #b)),
                _ => self.settle(&quote!(finite(#a, |a, b| a #symbol b, #b)), overflow, span),
            };
        };
        let (a, b, bits, at) = (self.receiver(left), self.expr(right), number(integer.width), self.places.at(span));
        match (operator, overflow) {
            (Operator::Divide, _) => self.settle(
                &quote!(#a.over(#b, #bits, #at)?),
                if integer.is_signed { overflow } else { Overflow::Allow },
                span,
            ),
            (_, Overflow::Allow) => wrap(Fragment::atom(quote!(#a.#wrapping(#b))), integer),
            _ => self.settle(&quote!(#a.#checked(#b, #bits)), overflow, span),
        }
    }

    /// An operator that cannot overflow.
    fn unfailing(&mut self, operator: Operator, left: &Expr, right: &Expr, span: Span) -> Fragment {
        let is_float = matches!(left.ty, Type::F32 | Type::F64);
        let (left, right, at) = (self.expr(left), self.expr(right), self.places.at(span));
        let (receiver, a, b) = (left.receiver(), left.operand(Tightness::Prefix), right.operand(Tightness::Prefix));
        let symbol = match operator {
            Operator::Remainder => return Fragment::atom(quote!(#receiver.remainder(#right, #at)?)),
            Operator::Min if is_float => return Fragment::atom(quote!(minimum(#left, #right))),
            Operator::Max if is_float => return Fragment::atom(quote!(maximum(#left, #right))),
            Operator::Min => return Fragment::atom(quote!(#receiver.min(#right))),
            Operator::Max => return Fragment::atom(quote!(#receiver.max(#right))),
            Operator::And => quote!(&),
            Operator::Xor => quote!(^),
            Operator::Or => quote!(|),
            Operator::Less => quote!(<),
            Operator::LessOrEqual => quote!(<=),
            Operator::Greater => quote!(>),
            Operator::GreaterOrEqual => quote!(>=),
            Operator::Equal => quote!(==),
            _ => quote!(!=),
        };
        if operator.is_comparison() {
            Fragment::atom(quote!(u8::from(#a #symbol #b)))
        } else {
            Fragment::new(Tightness::Product, quote!(#a #symbol #b))
        }
    }

    fn shift(&mut self, is_left: bool, value: &Expr, count: &Expr, span: Span) -> Fragment {
        let Type::Integer(integer) = value.ty else { unreachable!("only an integer is shifted") };
        let (value, written) = (
            self.expr(value),
            count.integer().filter(|_| matches!(count.kind, Kind::Literal)).and_then(|count| u32::try_from(count).ok()),
        );
        let shifted = match written.map(|count| (number(count), container(integer).is_some_and(|bits| count < bits))) {
            Some((count, true)) => {
                let (value, symbol) = (value.operand(Tightness::Prefix), if is_left { quote!(<<) } else { quote!(>>) });
                Fragment::new(Tightness::Product, quote!(#value #symbol #count))
            }
            written => {
                let (value, at, method) = (
                    value.receiver(),
                    self.places.at(span),
                    if is_left { quote!(shift_left) } else { quote!(shift_right) },
                );
                let count = written.map_or_else(
                    || [self.receiver(count), quote!(.as_count(#at)?)].into_iter().collect(),
                    |(count, _)| quote!(#count),
                );
                Fragment::atom(quote!(#value.#method(#count)))
            }
        };
        if is_left { wrap(shifted, integer) } else { shifted }
    }

    fn cast(&mut self, operand: &Expr, ty: &Type) -> Fragment {
        let (value, rust) = (self.expr(operand), self.ty(ty));
        let (receiver, plain) = (value.receiver(), value.operand(Tightness::Prefix));
        let is_wide = |ty: &Type| matches!(*ty, Type::Integer(integer) if container(integer).is_none());
        let plain = Fragment::new(Tightness::Product, quote!(#plain as #rust));
        match (&operand.ty, ty) {
            (from, _) if from == ty => value,
            (&Type::Integer(from), &Type::Integer(to)) => {
                let cast = if is_wide(&operand.ty) || is_wide(ty) {
                    Fragment::atom(quote!(#receiver.cast::<#rust>()))
                } else {
                    plain
                };
                let is_widening = from.width + u32::from(from.is_signed != to.is_signed) <= to.width
                    && (to.is_signed || !from.is_signed);
                if is_widening { cast } else { wrap(cast, to) }
            }
            (_, &Type::Integer(Integer { width, .. })) => {
                let bits = number(width);
                Fragment::atom(quote!(#rust::from_float(#receiver.into(), #bits)))
            }
            (from, Type::F32) if is_wide(from) => Fragment::atom(quote!(#receiver.to_f32())),
            (from, _) if is_wide(from) => Fragment::atom(quote!(#receiver.to_f64())),
            _ => plain,
        }
    }
}
