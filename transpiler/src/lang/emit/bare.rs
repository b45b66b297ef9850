//! Expressions in the part of Rust that a `const fn` under `no_std` has: no traits, and nothing of the runtime.

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::ty::{compound, container, projection};
use crate::lang::ast::{Operator, Overflow};
use crate::lang::ir::{Expr, Kind, Known};
use crate::lang::ty::{Integer, Type};
use crate::rust::{Tightness, number};
use crate::source::Span;

const OVERFLOWS: &str = "this operation overflows its type";

/// Brings `value`, which is one operand, into the range of `integer`.
fn wrap(value: &TokenStream, integer: Integer) -> TokenStream {
    match container(integer).map(|bits| bits - integer.width).filter(|&spare| spare > 0).map(number) {
        Some(spare) => quote!((#value << #spare >> #spare)),
        None => value.clone(),
    }
}

impl Emitter<'_, '_> {
    /// A statement that panics unless `condition` holds.
    fn insist(&self, condition: &TokenStream, message: &str, span: Span) -> TokenStream {
        let (file, range) = self.job.sources.locate(span);
        let position = file.position(range.start);
        let message = format!("{}:{}:{}: {message}", file.name, position.line, position.column);
        quote!(if !(#condition) { ::core::panic!("{}", #message); })
    }

    /// Statements that panic if `value` is beyond its width.
    pub(super) fn insist_on_width(value: &TokenStream, ty: &Type, name: &str) -> TokenStream {
        match ty {
            &Type::Integer(integer) if container(integer).is_some_and(|bits| bits > integer.width) => {
                let (wrapped, message) =
                    (wrap(value, integer), format!("`{name}` has a value that does not fit `{ty}`"));
                quote!(if #wrapped != #value { ::core::panic!("{}", #message); })
            }
            Type::Array(element, length) => {
                let (check, length) = (Self::insist_on_width(&quote!(a), element, name), number(*length));
                let each = quote!({ let (all, mut index) = (&#value, 0); while index < #length { let a = all[index]; #check index += 1; } });
                if check.is_empty() { check } else { each }
            }
            Type::Tuple(elements) => {
                let part = |(index, element): (usize, &Type)| {
                    Self::insist_on_width(&[value.clone(), projection(ty, index)].into_iter().collect(), element, name)
                };
                elements.iter().enumerate().flat_map(part).collect()
            }
            _ => TokenStream::new(),
        }
    }

    /// It is one operand.
    pub(super) fn bare(&mut self, expr: &Expr) -> TokenStream {
        let (ty, span) = (&expr.ty, expr.span);
        let parts: Vec<TokenStream> = expr.parts().into_iter().map(|part| self.bare(part)).collect();
        let known = |emitter: &mut Self, known: Option<&Known>| match known.filter(|_| *ty != Type::Exact) {
            Some(known) => emitter.literal(known, ty).operand(Tightness::Atom),
            None => quote!(()),
        };
        match (&expr.kind, &parts[..]) {
            (Kind::Literal, _) => known(self, expr.known.as_ref()),
            (Kind::After(_), [first]) => {
                let value = known(self, expr.known.as_ref());
                quote!(({ let _ = #first; #value }))
            }
            (&Kind::Variable(variable), _) => self.variable(variable),
            (Kind::With(..), [pair, result]) => quote!(({ let pair = #pair; #result })),
            (Kind::Tuple(_), []) => quote!([0_u8; 0]),
            (Kind::Tuple(_), _) => compound(ty, &parts),
            (Kind::Element(tuple, index), [value]) => {
                [value.clone(), projection(&tuple.ty, *index)].into_iter().collect()
            }
            (Kind::Index(array, _), [all, index]) => {
                let length = array.ty.length().unwrap_or(0);
                let (message, length) = (format!("the index is out of range for {length} elements"), number(length));
                let check = self.insist(&quote!((b as u128) < #length), &message, span);
                quote!(({ let (all, b) = (&#all, #index); #check all[b as usize] }))
            }
            (&(Kind::Negate(_, overflow) | Kind::Abs(_, overflow)), [value]) => {
                match (ty, matches!(expr.kind, Kind::Abs(..))) {
                    (&Type::Integer(Integer { is_signed: false, .. }), true) => value.clone(),
                    (&Type::Integer(integer), true) => {
                        self.checked(&quote!(#value.overflowing_abs()), integer, overflow, span)
                    }
                    (&Type::Integer(integer), false) => {
                        self.checked(&quote!(#value.overflowing_neg()), integer, overflow, span)
                    }
                    (_, true) => quote!(#value.abs()),
                    (_, false) => quote!((-#value)),
                }
            }
            (Kind::Not(_), [value]) => {
                if let &Type::Integer(integer) = ty {
                    wrap(&quote!((!#value)), integer)
                } else {
                    value.clone()
                }
            }
            (&Kind::Binary(operator, ref left, _, overflow), [a, b]) => {
                let result = self.bare_binary(operator, &left.ty, overflow, span);
                quote!(({ let (a, b) = (#a, #b); #result }))
            }
            (&Kind::Shift { is_left, ref count, .. }, [value, by]) => {
                let Type::Integer(integer) = *ty else { unreachable!("only an integer is shifted") };
                let is_signed = matches!(count.ty, Type::Integer(Integer { is_signed: true, .. }));
                let check = is_signed.then(|| self.insist(&quote!(b >= 0), "the count of a shift is negative", span));
                let method = if is_left { quote!(unbounded_shl) } else { quote!(unbounded_shr) };
                let shifted = quote!(a.#method(if (b as u128) < 128 { b as u32 } else { 128 }));
                let shifted = if is_left { wrap(&shifted, integer) } else { shifted };
                quote!(({ let (a, b) = (#value, #by); #check #shifted }))
            }
            (Kind::Cast(operand), [value]) => self.bare_cast(value, &operand.ty, ty),
            _ => unreachable!("a function has no streams, and captures nothing"),
        }
    }

    /// `outcome` is a value and whether it has overflowed its Rust type.
    fn checked(&self, outcome: &TokenStream, integer: Integer, overflow: Overflow, span: Span) -> TokenStream {
        if overflow != Overflow::Deny {
            return wrap(&quote!(#outcome.0), integer);
        }
        let wrapped = wrap(&quote!(a), integer);
        let check = self.insist(&quote!(!overflowed && #wrapped == a), OVERFLOWS, span);
        quote!(({ let (a, overflowed) = #outcome; #check a }))
    }

    /// The inside of a block, in which the operands are `a` and `b`.
    fn bare_binary(&mut self, operator: Operator, ty: &Type, overflow: Overflow, span: Span) -> TokenStream {
        let (symbol, method) = match operator {
            Operator::Add => (quote!(+), quote!(overflowing_add)),
            Operator::Subtract => (quote!(-), quote!(overflowing_sub)),
            Operator::Multiply => (quote!(*), quote!(overflowing_mul)),
            Operator::Divide => (quote!(/), quote!(overflowing_div)),
            Operator::Remainder => (quote!(), quote!(overflowing_rem)),
            _ => return unfailing(operator, ty),
        };
        let &Type::Integer(integer) = ty else {
            let fits = quote!(!result.is_infinite() || !a.is_finite() || !b.is_finite());
            let check = (overflow == Overflow::Deny).then(|| self.insist(&fits, OVERFLOWS, span));
            return quote!(let result = a #symbol b; #check result);
        };
        let divides = matches!(operator, Operator::Divide | Operator::Remainder);
        let check = divides.then(|| self.insist(&quote!(b != 0), "division by zero", span));
        let result = self.checked(
            &quote!(a.#method(b)),
            integer,
            if operator == Operator::Remainder { Overflow::Allow } else { overflow },
            span,
        );
        quote!(#check #result)
    }

    fn bare_cast(&mut self, value: &TokenStream, from: &Type, to: &Type) -> TokenStream {
        let rust = self.ty(to);
        match (from, to) {
            (Type::Integer(_), &Type::Integer(integer)) => wrap(&quote!((#value as #rust)), integer),
            (_, &Type::Integer(integer)) => {
                let (low, high) = integer.range();
                let [low, high] =
                    [low, high].map(|end| self.literal(&Known::Integer(end), to).operand(Tightness::Atom));
                quote!(({ let a = #value as #rust; if a < #low { #low } else if a > #high { #high } else { a } }))
            }
            _ => quote!((#value as #rust)),
        }
    }
}

fn unfailing(operator: Operator, ty: &Type) -> TokenStream {
    match operator {
        Operator::Min if ty.is_float() => {
            quote!(if a < b || b.is_nan() || a == b && a.is_sign_negative() { a } else { b })
        }
        Operator::Max if ty.is_float() => {
            quote!(if a > b || b.is_nan() || a == b && a.is_sign_positive() { a } else { b })
        }
        Operator::Min => quote!(if a < b { a } else { b }),
        Operator::Max => quote!(if a > b { a } else { b }),
        Operator::And => quote!(a & b),
        Operator::Xor => quote!(a ^ b),
        Operator::Or => quote!(a | b),
        Operator::Less => quote!((a < b) as u8),
        Operator::LessOrEqual => quote!((a <= b) as u8),
        Operator::Greater => quote!((a > b) as u8),
        Operator::GreaterOrEqual => quote!((a >= b) as u8),
        _ => {
            let (equal, not) = (equal(ty), (operator == Operator::NotEqual).then(|| quote!(!)));
            quote!((#not (#equal)) as u8)
        }
    }
}

/// Whether `a` equals `b`.
fn equal(ty: &Type) -> TokenStream {
    match ty {
        Type::Array(element, length) => {
            let (same, length) = (equal(element), number(*length));
            quote!({ let mut index = 0; while index < #length && { let (a, b) = (a[index], b[index]); #same } { index += 1; } index == #length })
        }
        Type::Tuple(elements) => {
            let part = |(index, element): (usize, &Type)| {
                let (part, same) = (projection(ty, index), equal(element));
                quote!(({ let (a, b) = (a #part, b #part); #same }))
            };
            let parts = elements.iter().enumerate().map(part);
            quote!(#(#parts)&&*)
        }
        _ => quote!(a == b),
    }
}
