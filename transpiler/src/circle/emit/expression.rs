//! Spells expressions.

use pentoxide_runtime::circle::internal::Number;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::value::{Coefficient, Operand, Parts, Value};
use super::{Emitter, code_number};
use crate::circle::constant::Constant;
use crate::circle::ir::{Expr, Kind};
use crate::circle::layout::Storage;
use crate::circle::syntax::ast::Operator;
use crate::circle::types::Shape;
use crate::rust::{Fragment, Tightness, number};
use crate::source::Span;

impl Emitter<'_> {
    pub(super) fn value(&mut self, expr: &Expr) -> Value {
        let Some(point) = expr.ty.numbers.shape().filter(|shape| shape.is_point() && expr.ty.is_number()) else {
            return self.computed(expr);
        };
        self.effect(expr);
        Value::Parts(Parts::of(point))
    }

    /// Evaluates it before the present statement, if that can be seen.
    pub(super) fn effect(&mut self, expr: &Expr) {
        if expr.has_effect {
            let value = self.computed(expr);
            self.discard(value);
        }
    }

    pub(super) fn discard(&mut self, value: Value) {
        let is_computed = |it: &Coefficient| !matches!(it, Coefficient::Constant(_));
        let parts = match value {
            Value::Truth(truth) => vec![truth],
            Value::Parts(parts) => parts.terms.into_values().filter(is_computed).map(|it| it.lent()).collect(),
            Value::Val(value) | Value::Array(value) | Value::Mixed(value) => vec![value.lent()],
        };
        self.pending.extend(quote!(#(_ = #parts;)*));
    }

    /// Keeps the statements that `spell` needs with its expression, which may be evaluated less or more than once.
    pub(super) fn apart(&mut self, spell: impl FnOnce(&mut Self) -> Fragment) -> Fragment {
        let outer = std::mem::take(&mut self.pending);
        let fragment = spell(self);
        let own = std::mem::replace(&mut self.pending, outer);
        if own.is_empty() { fragment } else { Fragment::new(Tightness::Statements, quote!(#own #fragment)) }
    }

    pub(super) fn stored(&mut self, expr: &Expr, storage: &Storage) -> TokenStream {
        let value = self.value(expr);
        self.store(value, storage)
    }

    pub(super) fn truth(&mut self, expr: &Expr) -> Fragment {
        // `x - 1` is `x != 1`, which cannot overflow.
        if let Kind::Binary(Operator::Subtract, left, right) = &expr.kind
            && let Some(end) = right.constant().and_then(|end| end.coefficient(1))
            && left.ty.numbers.whole_range().is_some()
        {
            let left = self.operand(left, expr.span).into_parts().term(1);
            return self.compare(&left, Operator::NotEqual, &Coefficient::Constant(end));
        }
        let value = self.value(expr);
        self.truth_of(value)
    }

    /// For the operator at `span`.
    pub(super) fn operand(&mut self, expr: &Expr, span: Span) -> Value {
        self.number(expr, &quote!(as_number), span)
    }

    /// With that `check`, if it may be no number. It is in parts if it has one shape.
    pub(super) fn number(&mut self, expr: &Expr, check: &TokenStream, span: Span) -> Value {
        let value = self.value(expr);
        if let Value::Truth(_) | Value::Parts(_) = value {
            return value;
        }
        let mut value = self.general(value);
        if !expr.ty.is_number() {
            let (receiver, at) = (value.receiver(), self.at(span));
            value = Operand::Reference(quote!(#receiver.#check(#at)));
        }
        match expr.ty.operand().shape() {
            Some(point) if point.is_point() => {
                self.discard(Value::Val(value));
                Value::Parts(Parts::of(point))
            }
            Some(shape) => Value::Parts(Parts::multiple(Coefficient::Big(value).narrowed(shape.range(1)))),
            None => Value::Val(value),
        }
    }

    fn computed(&mut self, expr: &Expr) -> Value {
        match &expr.kind {
            Kind::Constant(constant) => self.constant(constant),
            &Kind::Code(code) => {
                let number = code_number(code);
                match self.layout.array_class(&expr.ty) {
                    Some(class) => Value::Array(Operand::new(self.literal(code, class))),
                    None if expr.ty.has_array => Value::Val(Operand::new(quote!(Val::block(#number)))),
                    None => Value::Val(Operand::new(quote!(Val::action(#number)))),
                }
            }
            Kind::Read(place) => {
                let (storage, kept) = self.reach(place, false);
                self.load(&storage, kept, &expr.ty)
            }
            &Kind::Move(variable) => {
                let place = self.variable(variable);
                let moved = if self.program.variables[variable].is_global { quote!(take(&mut #place)) } else { place };
                self.load(&self.storage_of(variable), Operand::new(moved), &expr.ty)
            }
            Kind::Not(operand) => Value::Truth(match self.value(operand) {
                Value::Parts(parts) if parts.single().is_some() => {
                    self.compare(&parts.single().expect("it is").1, Operator::Equal, &Coefficient::Constant(0))
                }
                value => self.truth_of(value).negated(),
            }),
            Kind::Binary(operator, left, right) => self.binary(expr, *operator, left, right),
            Kind::Select(index, elements) => self.select(expr, index, elements),
            Kind::Input => Value::Parts(Parts::multiple(Coefficient::Small(Fragment::atom(quote!(read_byte()))))),
            &Kind::Capture(position) => {
                let position = number(position);
                Value::Val(Operand::Place(quote!(g.captures[#position])))
            }
            Kind::Decomposed(value, part) => {
                let value = self.value(value);
                let (value, part) = (self.general(value).reference(), number(*part));
                let (keys, at, ty) = (self.general_keys(), self.at(expr.span), self.named_count());
                Value::Array(Operand::new(quote!(decomposed::<#ty>(#value, #part, &#keys, #at))))
            }
            Kind::AtLeastOne(count) => {
                let count = self.value(count).into_parts().term(1).big().receiver();
                Value::Val(Operand::new(quote!(#count.at_least_one())))
            }
        }
    }

    /// One that is too large or no whole number, or has no shape.
    fn constant(&mut self, constant: &Constant) -> Value {
        let Some(shape) = Shape::of(constant) else { return Value::Val(self.general_constant(constant)) };
        let mut parts = Parts::of(&shape);
        for (power, _) in shape.varying() {
            let coefficient =
                constant.number.subtract(&shape.fixed().number).and_then(|it| it.multiply(&Number::term(1, 1 - power)));
            let coefficient = Constant::from(coefficient.expect("its shape was found in the same way"));
            parts.terms.insert(power, Coefficient::Big(self.general_constant(&coefficient)));
        }
        Value::Parts(parts)
    }

    fn select(&mut self, expr: &Expr, index: &Expr, elements: &[Expr]) -> Value {
        let (storage, length) = (self.layout.storage(&expr.ty), elements.len() as i64);
        let (subject, range) = (self.number(index, &quote!(as_index), expr.span), index.ty.operand().whole_range());
        let mut arm = |element: &Expr| {
            self.apart(|emitter| Fragment::atom(emitter.stored(element, &storage))).into_token_stream()
        };
        let (mut arms, numbers) = (Vec::from_iter(elements.iter().map(&mut arm)), (0..length).map(number));
        let choice = match range {
            Some(range) => {
                let (subject, last) = (self.wrap(subject.into_parts().term(1), range, length).lent(), arms.pop());
                quote!(match #subject { #(#numbers => #arms,)* _ => #last })
            }
            None => {
                let unset = self.store(Value::Parts(Parts::multiple(Coefficient::Constant(1))), &storage);
                let (subject, length) = (self.general(subject).receiver(), number(length));
                quote!(match #subject.element(#length) { #(Some(#numbers) => #arms,)* _ => #unset })
            }
        };
        let (name, ty) = (self.temporary("choice"), self.rust_type(&storage));
        self.pending.extend(quote!(let #name: #ty = #choice;));
        self.load(&storage, Operand::new(quote!(#name)), &expr.ty)
    }
}
