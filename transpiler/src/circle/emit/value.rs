//! Values as pieces of Rust, and how they go into and out of each [`Storage`].

use std::collections::BTreeMap;
use std::rc::Rc;

use pentoxide_runtime::circle::internal::Number;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};

use super::{Emitter, tuple};
use crate::circle::constant::{Constant, Word};
use crate::circle::ir::VariableId;
use crate::circle::layout::Storage;
use crate::circle::syntax::ast::Operator;
use crate::circle::types::{Range, Shape, Type};
use crate::rust::{Fragment, Tightness, number};

/// Rust of a type that is not `Copy`.
#[derive(Clone)]
pub(super) enum Operand {
    Owned(Fragment),
    Place(TokenStream),
    Reference(TokenStream),
}

impl Operand {
    pub fn new(tokens: TokenStream) -> Operand {
        Operand::Owned(Fragment::atom(tokens))
    }

    pub fn receiver(&self) -> TokenStream {
        match self {
            Operand::Owned(value) => value.receiver(),
            Operand::Place(tokens) | Operand::Reference(tokens) => tokens.clone(),
        }
    }

    pub fn owned(&self) -> TokenStream {
        match self {
            Operand::Owned(value) => value.to_token_stream(),
            Operand::Place(tokens) | Operand::Reference(tokens) => quote!(#tokens.clone()),
        }
    }

    pub fn reference(&self) -> TokenStream {
        let receiver = self.receiver();
        if let Operand::Reference(_) = self { receiver } else { quote!(&#receiver) }
    }

    /// As a value or a reference, whichever needs no copy.
    pub fn lent(&self) -> Fragment {
        if let Operand::Owned(value) = self {
            value.clone()
        } else {
            Fragment::new(Tightness::Prefix, self.reference())
        }
    }

    /// As what a comparison takes.
    pub fn compared(&self) -> Fragment {
        match self {
            Operand::Owned(value) => value.clone(),
            Operand::Place(place) => Fragment::atom(place.clone()),
            Operand::Reference(reference) => Fragment::new(Tightness::Prefix, quote!(*#reference)),
        }
    }
}

#[derive(Clone)]
pub(super) enum Coefficient {
    Constant(i64),
    /// An `i64`.
    Small(Fragment),
    /// An `Int`.
    Big(Operand),
}

impl Coefficient {
    /// As an `i64`, an `Int` or a reference to one.
    pub fn lent(&self) -> Fragment {
        match self {
            &Coefficient::Constant(value) => Fragment::new(Tightness::Prefix, number(value).into_token_stream()),
            Coefficient::Small(value) => value.clone(),
            Coefficient::Big(value) => value.lent(),
        }
    }

    pub fn big(&self) -> Operand {
        let small = self.lent();
        if let Coefficient::Big(value) = self { value.clone() } else { Operand::new(quote!(int(#small))) }
    }

    /// As an `i64` if its `range` allows.
    pub fn narrowed(self, range: Range) -> Coefficient {
        match self {
            Coefficient::Big(value) if range.is_small() => {
                let value = value.receiver();
                Coefficient::Small(Fragment::atom(quote!(#value.small())))
            }
            _ => self,
        }
    }

    /// As the type that its `range` has.
    pub fn stored(self, range: Range) -> TokenStream {
        if range.is_small() { self.narrowed(range).lent().into_token_stream() } else { self.big().owned() }
    }
}

/// A number of a known shape.
#[derive(Default)]
pub(super) struct Parts {
    pub base: Option<Rc<Word>>,
    pub terms: BTreeMap<i64, Coefficient>,
}

impl Parts {
    /// With only the terms that are fixed.
    pub fn of(shape: &Shape) -> Parts {
        let terms =
            shape.terms().iter().filter_map(|&(power, range)| Some((power, Coefficient::Constant(range.as_point()?))));
        Parts { base: shape.base.clone(), terms: terms.collect() }
    }

    pub fn multiple(coefficient: Coefficient) -> Parts {
        Parts { base: None, terms: BTreeMap::from([(1, coefficient)]) }
    }

    pub fn term(&self, power: i64) -> Coefficient {
        self.terms.get(&power).cloned().unwrap_or(Coefficient::Constant(0))
    }

    /// Its power and its coefficient, if it is one term.
    pub fn single(&self) -> Option<(i64, Coefficient)> {
        let power = self.terms.keys().next().copied().unwrap_or(1);
        (self.base.is_none() && self.terms.len() <= 1).then(|| (power, self.term(power)))
    }
}

pub(super) enum Value {
    Truth(Fragment),
    Parts(Parts),
    /// Anything but an array that is indexed.
    Val(Operand),
    Array(Operand),
    Mixed(Operand),
}

impl Value {
    /// It is a number of one shape.
    pub fn into_parts(self) -> Parts {
        match self {
            Value::Truth(truth) => Parts::multiple(Coefficient::Small(Fragment::atom(quote!(i64::from(#truth))))),
            Value::Parts(parts) => parts,
            Value::Val(multiple) => Parts::multiple(Coefficient::Big(multiple)),
            Value::Array(_) | Value::Mixed(_) => unreachable!("its type is that of a number"),
        }
    }
}

impl Emitter<'_> {
    pub(super) fn storage_of(&self, variable: VariableId) -> Storage {
        self.layout.storage(&self.program.variables[variable].ty)
    }

    pub(super) fn type_of(&self, variable: VariableId) -> TokenStream {
        self.rust_type(&self.storage_of(variable))
    }

    pub(super) fn rust_type(&self, storage: &Storage) -> TokenStream {
        match storage {
            Storage::Truth => quote!(bool),
            Storage::Narrow(name) => Ident::new(name, Span::call_site()).into_token_stream(),
            Storage::Parts(shape) => tuple(&Vec::from_iter(
                shape.varying().map(|term| if term.1.is_small() { quote!(i64) } else { quote!(Int) }),
            )),
            Storage::Val => quote!(Val),
            &Storage::Array(class) => self.array_type(class),
            &Storage::Mixed(class) => {
                let array = self.array_type(class);
                quote!(Mixed<#array>)
            }
        }
    }

    /// The value of type `ty` that is `kept` in that `storage`.
    pub(super) fn load(&self, storage: &Storage, kept: Operand, ty: &Type) -> Value {
        let place = kept.receiver();
        match storage {
            Storage::Truth => Value::Truth(Fragment::atom(place)),
            Storage::Narrow(_) => Value::Parts(Value::Truth(Fragment::atom(place)).into_parts()),
            Storage::Parts(shape) => {
                let (mut parts, is_tuple) = (Parts::of(shape), shape.varying().count() > 1);
                for (position, (power, range)) in shape.varying().enumerate() {
                    let position = is_tuple.then(|| number(position)).map(|position| quote!(.#position));
                    let part =
                        position.map_or_else(|| kept.clone(), |position| Operand::Place(quote!(#place #position)));
                    let small = Coefficient::Small(Fragment::atom(part.receiver()));
                    parts.terms.insert(power, if range.is_small() { small } else { Coefficient::Big(part) });
                }
                Value::Parts(parts)
            }
            Storage::Val => Value::Val(kept),
            Storage::Array(_) => Value::Array(kept),
            Storage::Mixed(_) if ty.has_array => Value::Mixed(kept),
            Storage::Mixed(_) => Value::Val(Operand::Reference(quote!(#place.value()))),
        }
    }

    /// The `value`, as the type of a `storage` that can hold it.
    pub(super) fn store(&mut self, value: Value, storage: &Storage) -> TokenStream {
        match (value, storage) {
            (value, Storage::Truth) => self.truth_of(value).into_token_stream(),
            (Value::Truth(truth), Storage::Narrow(_)) => {
                let ty = self.rust_type(storage);
                quote!(#ty::from(#truth))
            }
            (value, Storage::Narrow(_)) => match value.into_parts().term(1).narrowed(Range::ZERO) {
                Coefficient::Small(small) => {
                    let (small, ty) = (small.operand(Tightness::Prefix), self.rust_type(storage));
                    quote!(#small as #ty)
                }
                constant => constant.lent().into_token_stream(),
            },
            (value, Storage::Parts(shape)) => {
                let parts = value.into_parts();
                tuple(&Vec::from_iter(shape.varying().map(|(power, range)| parts.term(power).stored(range))))
            }
            (Value::Array(same), Storage::Array(_)) | (Value::Mixed(same), Storage::Mixed(_)) => same.owned(),
            (Value::Array(array), Storage::Mixed(_)) => {
                let array = array.owned();
                quote!(Mixed::Array(#array))
            }
            (value, Storage::Mixed(_)) => {
                let value = self.general(value).owned();
                quote!(Mixed::Other(#value))
            }
            (value, Storage::Val | Storage::Array(_)) => self.general(value).owned(),
        }
    }

    pub(super) fn truth_of(&mut self, value: Value) -> Fragment {
        let single = if let Value::Parts(parts) = &value { parts.single() } else { None };
        match (value, single) {
            (Value::Truth(truth), _) => truth,
            (Value::Array(_), _) => Fragment::atom(quote!(true)),
            (_, Some((_, coefficient))) => self.compare(&coefficient, Operator::NotEqual, &Coefficient::Constant(0)),
            (value, None) => {
                let value = if let Value::Mixed(mixed) = value { mixed } else { self.general(value) }.receiver();
                Fragment::atom(quote!(#value.is_true()))
            }
        }
    }

    /// As a `Val`, in which all arrays that are indexed look alike.
    pub(super) fn general(&mut self, value: Value) -> Operand {
        match value {
            Value::Val(value) => value,
            Value::Array(_) => Operand::new(quote!(Val::ARRAY)),
            Value::Mixed(mixed) => {
                let mixed = mixed.receiver();
                Operand::Reference(quote!(#mixed.value()))
            }
            number => self.sum_of(number.into_parts()),
        }
    }

    /// As a `Val`, or as the `i64` that stands for a multiple of π.
    pub(super) fn multiple(&mut self, value: Value) -> Coefficient {
        match value {
            Value::Truth(_) => value.into_parts().term(1),
            Value::Parts(parts) if parts.single().is_some_and(|(power, _)| power == 1) => parts.term(1),
            _ => Coefficient::Big(self.general(value)),
        }
    }

    fn sum_of(&mut self, Parts { base, terms }: Parts) -> Operand {
        let number = base.as_ref().map_or(Number::ZERO, |base| base.number.clone());
        let (mut fixed, mut varying) = (Constant { number, base }, Vec::new());
        for (power, coefficient) in terms.into_iter().rev() {
            match coefficient {
                Coefficient::Constant(count) => {
                    fixed.number = fixed.number.add(&Number::term(count, power)).expect("both are of moderate size");
                }
                _ => varying.push((power, coefficient)),
            }
        }
        let start = (!fixed.number.is_zero() || varying.is_empty()).then(|| self.general_constant(&fixed));
        let add = |sum: Option<Operand>, (power, coefficient): (i64, Coefficient)| {
            let (lent, exponent) = (coefficient.lent(), crate::rust::number(power));
            let term = if power == 1 { coefficient.big() } else { Operand::new(quote!(term(#lent, #exponent))) };
            let Some(sum) = sum else { return Some(term) };
            let (receiver, term) = (sum.receiver(), term.lent().operand(Tightness::Product));
            let sum = sum.lent().operand(Tightness::Sum);
            Some(match power {
                2 => Operand::new(quote!(#receiver.step(#lent))),
                _ => Operand::Owned(Fragment::new(Tightness::Sum, quote!(#sum + #term))),
            })
        };
        varying.into_iter().fold(start, add).expect("it has a term")
    }

    pub(super) fn general_constant(&mut self, constant: &Constant) -> Operand {
        match constant.coefficient(1) {
            Some(multiple) => Coefficient::Constant(multiple).big(),
            None => {
                let word = self.word(constant);
                Operand::new(quote!(#word.value()))
            }
        }
    }
}
