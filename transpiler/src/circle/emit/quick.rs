//! The quick forms of statements and tests, which work on machine integers and leave by `?` when they cannot.
//!
//! Each method gives `None` if its expression has no quick form.

use pentoxide_runtime::circle::internal::{LENGTH, SITES};
use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::expression::{method, term};
use crate::circle::ast::Operator;
use crate::circle::infer::Power;
use crate::circle::ir::{Cell, Expr, Kind};
use crate::circle::plan::{Step, Steps};
use crate::rust::{Fragment, Tightness, number};

/// A number.
enum Quick {
    /// It fits any power.
    Zero,
    /// An `i64`, and its power of π.
    Term(TokenStream, i8),
    /// A `Small`.
    Small(TokenStream),
    /// A cell that may hold anything, and perhaps an `i64` of steps of π² from there.
    Walk(TokenStream, Option<TokenStream>),
}

/// What a cell is wanted for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Use {
    Value,
    Array,
}

impl Quick {
    fn constant(coefficient: i64, power: i8) -> Quick {
        let coefficient = number(coefficient);
        Quick::Term(quote!(#coefficient), power)
    }

    fn small(self) -> TokenStream {
        match self {
            Quick::Zero => quote!(Small::term(0, 1)),
            Quick::Term(coefficient, power) => {
                let power = number(power);
                quote!(Small::term(#coefficient, #power))
            }
            Quick::Small(small) => small,
            Quick::Walk(cell, None) => quote!(#cell.small()?),
            Quick::Walk(cell, Some(steps)) => quote!(#cell.small()?.step(#steps, 2)?),
        }
    }

    /// Gives a zero the power of the other.
    fn align(self, other: Quick) -> (Quick, Quick) {
        match (self, other) {
            (Quick::Zero, Quick::Term(b, power)) => (Quick::constant(0, power), Quick::Term(b, power)),
            (Quick::Term(a, power), Quick::Zero) => (Quick::Term(a, power), Quick::constant(0, power)),
            both => both,
        }
    }

    fn sum(self, operator: Operator, other: Quick) -> Quick {
        let is_add = operator == Operator::Add;
        let signed = |b: TokenStream| if is_add { b } else { quote!(sub(0, #b)?) };
        let pair = |column: TokenStream, other: TokenStream, power: i8| {
            let power = number(power);
            Quick::Small(quote!(Small::pair(#column, #other, #power)?))
        };
        match self.align(other) {
            (Quick::Term(a, p), Quick::Term(b, q)) if p == q => {
                Quick::Term(if is_add { quote!(add(#a, #b)?) } else { quote!(sub(#a, #b)?) }, p)
            }
            (Quick::Term(a, 2), Quick::Term(b, q)) => pair(a, signed(b), q),
            (Quick::Term(a, p), Quick::Term(b, 2)) => pair(signed(b), a, p),
            (Quick::Walk(cell, None), Quick::Term(b, 2)) => Quick::Walk(cell, Some(signed(b))),
            (a @ Quick::Term(..), b @ (Quick::Small(_) | Quick::Walk(..))) if is_add => b.sum(operator, a),
            (a, Quick::Term(b, q)) => {
                let (a, b, q) = (a.small(), signed(b), number(q));
                Quick::Small(quote!(#a.step(#b, #q)?))
            }
            (a, b) => a.by_method(operator, b),
        }
    }

    fn product(self, operator: Operator, other: Quick) -> Quick {
        let power = |quick: &Quick| if let Quick::Term(_, power) = *quick { Power::Of(power) } else { Power::Any };
        match (Power::apply(operator, power(&self), power(&other)), self, other) {
            (Power::Of(power), Quick::Term(a, _), Quick::Term(b, _)) => Quick::Term(
                match operator {
                    Operator::Remainder => quote!(rem(#a, #b)?),
                    _ if b.to_string() == "1" => a,
                    Operator::Multiply => quote!(mul(#a, #b)?),
                    _ => quote!(div(#a, #b)?),
                },
                power,
            ),
            (_, a, b) => a.by_method(operator, b),
        }
    }

    fn by_method(self, operator: Operator, other: Quick) -> Quick {
        let (a, method, b) = (self.small(), method(operator), other.small());
        Quick::Small(quote!(#a.#method(#b)?))
    }

    fn compare(self, operator: Operator, other: Quick) -> Fragment {
        match (self.align(other), operator) {
            ((Quick::Term(a, p), Quick::Term(b, q)), _) if p == q => {
                let symbol = match operator {
                    Operator::Equal => quote!(==),
                    Operator::NotEqual => quote!(!=),
                    Operator::Less => quote!(<),
                    Operator::Greater => quote!(>),
                    Operator::LessOrEqual => quote!(<=),
                    _ => quote!(>=),
                };
                Fragment::new(Tightness::Comparison, quote!(#a #symbol #b))
            }
            ((a, Quick::Zero), Operator::NotEqual | Operator::Equal) => {
                let a = a.small();
                let is_true = Fragment::atom(quote!(#a.is_true()?));
                if operator == Operator::Equal { is_true.negated() } else { is_true }
            }
            ((a, b), _) => {
                let (a, method, b) = (a.small(), method(operator), b.small());
                Fragment::atom(quote!(#a.compare(#b)?.#method()))
            }
        }
    }
}

impl Emitter<'_> {
    fn quick_number(&mut self, expr: &Expr) -> Option<Quick> {
        Some(match &expr.kind {
            Kind::Constant(constant) if constant.number.is_zero() => Quick::Zero,
            Kind::Constant(constant) => match constant.term() {
                Some((coefficient, power)) => Quick::constant(coefficient, power),
                None => self.word(constant).map(|name| Quick::Small(quote!(Small::constant(#name))))?,
            },
            Kind::Array(_) | Kind::Assign(..) => return None,
            Kind::Read(_) => match (self.quick_cell(expr, Use::Value)?, self.facts.power(expr)) {
                (cell, Power::Any) => Quick::Walk(cell, None),
                (cell, power) => {
                    let power = if let Power::Of(power) = power { power } else { 1 };
                    let spelled = number(power);
                    Quick::Term(quote!(#cell.term(#spelled)?), power)
                }
            },
            &Kind::Binary(operator @ (Operator::Add | Operator::Subtract), ref left, ref right) => {
                self.quick_number(left)?.sum(operator, self.quick_number(right)?)
            }
            &Kind::Binary(operator, ref left, ref right) if !operator.gives_truth() => {
                self.quick_number(left)?.product(operator, self.quick_number(right)?)
            }
            Kind::Binary(..) | Kind::Not(_) => {
                let truth = self.quick_truth(expr)?;
                Quick::Term(quote!(i64::from(#truth)), 1)
            }
        })
    }

    /// Whether `expr` is not the number 0, as a `bool`.
    pub(super) fn quick_truth(&mut self, expr: &Expr) -> Option<Fragment> {
        Some(match &expr.kind {
            Kind::Constant(constant) => {
                let holds = !constant.number.is_zero();
                Fragment::atom(quote!(#holds))
            }
            Kind::Not(operand) => self.quick_truth(operand)?.negated(),
            &Kind::Binary(operator @ (Operator::And | Operator::Or), ref left, ref right) => {
                self.quick_truth(left)?.logic(operator == Operator::And, &self.quick_truth(right)?)
            }
            &Kind::Binary(operator, ref left, ref right) if operator.gives_truth() => {
                self.quick_number(left)?.compare(operator, self.quick_number(right)?)
            }
            Kind::Read(_) => {
                let cell = self.quick_cell(expr, Use::Value)?;
                Fragment::atom(quote!(#cell.holds()?))
            }
            _ => self.quick_number(expr)?.compare(Operator::NotEqual, Quick::Zero),
        })
    }

    /// What `expr` reads, to call the methods of `Val` on.
    pub(super) fn quick_cell(&mut self, expr: &Expr, wanted: Use) -> Option<TokenStream> {
        let (array, index) = match &expr.kind {
            Kind::Array(_) | Kind::Read(Cell::Slot(_)) => return Some(self.value(expr, Power::None).receiver()),
            &Kind::Read(Cell::Field(ref array, field)) => {
                let (array, field) =
                    (self.quick_cell(array, Use::Array)?, self.constant_name(&self.program.fields[field]));
                return Some(quote!(#array.field(#field)?));
            }
            Kind::Read(Cell::Global(index)) => (quote!(g), index),
            Kind::Read(Cell::Element(array, index)) => (self.quick_cell(array, Use::Array)?, index),
            _ => return None,
        };
        Some(match self.quick_index(index)? {
            (multiple, true) => quote!(#array.element(#multiple)?),
            (index, false) => match (self.site(expr), wanted) {
                (Some(site), Use::Array) => quote!(#array.array_at(#index #site)?),
                (site, _) => quote!(#array.at(#index #site)?),
            },
        })
    }

    /// The last argument of an indexing of the global array: a window that its neighbours do not use.
    fn site(&mut self, indexing: &Expr) -> Option<TokenStream> {
        let Kind::Read(Cell::Global(_)) = indexing.kind else { return None };
        let site = number(self.sites % SITES);
        self.sites += 1;
        Some(quote!(, #site))
    }

    /// With whether it is a multiple of π, and so an `i64` rather than a `Walk`.
    fn quick_index(&mut self, index: &Expr) -> Option<(TokenStream, bool)> {
        Some(match self.quick_number(index)? {
            Quick::Zero => (quote!(0), true),
            Quick::Term(multiple, 1) => (multiple, true),
            Quick::Walk(cell, steps) => {
                let steps = steps.unwrap_or_else(|| quote!(0));
                (quote!(#cell.walk(#steps)), false)
            }
            index => {
                let index = index.small();
                (quote!(#index.walk(0)), false)
            }
        })
    }

    /// The `Place` that `target` names, which is no slot. Its indices go into `indices`, and so into the tuple `path`.
    fn quick_place(&mut self, target: &Expr, wanted: Use, indices: &mut Vec<TokenStream>) -> Option<TokenStream> {
        let mut through = |array: &Expr| match array.kind {
            Kind::Read(Cell::Slot(slot)) => Some(self.slot(slot)),
            _ => self.quick_place(array, Use::Array, indices).map(|place| quote!(#place.inner()?)),
        };
        let (array, index) = match &target.kind {
            &Kind::Read(Cell::Field(ref array, field)) => {
                let (array, field) = (through(array)?, self.constant_name(&self.program.fields[field]));
                return Some(quote!(#array.field_mut(#field)?));
            }
            Kind::Read(Cell::Global(index)) => (quote!(g), index),
            Kind::Read(Cell::Element(array, index)) => (through(array)?, index),
            _ => return None,
        };
        let ((index, is_multiple), position) = (self.quick_index(index)?, number(indices.len()));
        indices.push(index);
        Some(if is_multiple {
            quote!(#array.element_mut(path.#position)?)
        } else {
            match (self.site(target), wanted) {
                (Some(site), Use::Array) => quote!(#array.array_at_mut(path.#position #site)?),
                (site, _) => quote!(#array.at_mut(path.#position #site)?),
            }
        })
    }

    /// A block of type `Option<()>`.
    pub(super) fn quick_assignment(&mut self, target: &Expr, value: &Expr) -> Option<TokenStream> {
        let is_plain =
            matches!(value.kind, Kind::Constant(_) | Kind::Array(_) | Kind::Assign(..) | Kind::Read(Cell::Slot(_)));
        let wanted = if let Kind::Array(_) = value.kind { Use::Array } else { Use::Value };
        let value = match &value.kind {
            _ if is_plain => self.value(value, self.facts.power(target)).owned(),
            Kind::Read(_) => self.quick_cell(value, Use::Value).map(|cell| quote!(#cell.clone()))?,
            _ => match self.quick_number(value)? {
                Quick::Term(coefficient, power) => term(&coefficient, power),
                other => {
                    let small = other.small();
                    quote!(Val::from(#small))
                }
            },
        };
        if let Kind::Read(Cell::Slot(slot)) = target.kind {
            let slot = self.slot(slot);
            return (!is_plain).then(|| quote!({ #slot = #value; Some(()) }));
        }
        let mut indices = Vec::new();
        let place = self.quick_place(target, wanted, &mut indices)?;
        let indices = (!indices.is_empty()).then(|| quote!(let path = (#(#indices,)*);));
        Some(quote!({ let value = #value; #indices #place.set(value) }))
    }

    /// Of steps through a pointer, as an expression of type `Option<()>`.
    pub(super) fn quick_steps(&mut self, steps: &Steps) -> Option<TokenStream> {
        let Step { cell, slot, power, .. } = steps.each[0];
        let pointer = cell.children().next()?;
        // The cell has no name, so it is not the pointer, which the first step would have moved.
        let (pointer, false) = self.quick_index(pointer).filter(|_| slot.index() >= LENGTH)? else { return None };
        let (site, total, power) = (self.site(cell), number(steps.total), number(power));
        Some(quote!(g.at_mut(#pointer #site)?.increase(#total, #power)))
    }
}
