//! A family of numbers: perhaps a word, plus a few powers of π, each with a range of coefficients.
//!
//! | expression | base | terms |
//! |---|---|---|
//! | `(N) % 10` | | 0 to 9 times π |
//! | `(A) / (B)` | | a fraction |
//! | `Heap + (K) * 1` | `Heap` | a whole multiple of π² |

use std::rc::Rc;

use dashu_int::IBig;
use pentoxide_runtime::circle::internal::Number;

use super::Range;
use crate::circle::constant::{Constant, MAX_SMALL, Word};
use crate::circle::syntax::ast::Operator;

const MAX_TERMS: usize = 4;
const MAX_POWER: i64 = 12;

/// A power of π, and its coefficients.
type Term = (i64, Range);

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Shape {
    pub base: Option<Rc<Word>>,
    /// By power, from the lowest. None is always 0.
    terms: Vec<Term>,
}

impl Shape {
    pub fn term(power: i64, range: Range) -> Shape {
        Shape::default().with(power, range)
    }

    /// `None` if it is no sum of powers of π.
    pub fn of(constant: &Constant) -> Option<Shape> {
        let base = constant.base.clone();
        let rest = constant.number.subtract(base.as_ref().map_or(&Number::ZERO, |base| &base.number)).ok()?;
        let single = || match &rest {
            Number::Term { bottom, power, .. } => {
                Shape::term(*power, if bottom.is_one() { Range::WHOLE } else { Range::FRACTION }).checked()
            }
            Number::Ratio(_) => None,
        };
        let own_word = || {
            let base = Some(Rc::new(Word { number: constant.number.clone(), name: None }));
            constant.number.terms().map(|_| Shape { base, terms: Vec::new() })
        };
        Shape::point(&rest).or_else(single).map(|rest| Shape { base, ..rest }).or_else(own_word)
    }

    /// Of a few terms with small whole coefficients.
    pub fn point(number: &Number) -> Option<Shape> {
        let term = |(coefficient, power)| {
            i64::try_from(coefficient)
                .ok()
                .filter(|n| n.unsigned_abs() <= MAX_SMALL as u64)
                .map(|n| (power, Range::between(n, n)))
        };
        Shape { base: None, terms: number.terms()?.map(term).collect::<Option<_>>()? }.checked()
    }

    fn checked(self) -> Option<Shape> {
        (self.terms.len() <= MAX_TERMS && self.powers().all(|power| power.abs() <= MAX_POWER)).then_some(self)
    }

    /// With that `range` at the `power`.
    pub fn with(mut self, power: i64, range: Range) -> Shape {
        self.terms.retain(|term| term.0 != power);
        if range != Range::ZERO {
            self.terms.insert(self.terms.partition_point(|term| term.0 < power), (power, range));
        }
        self
    }

    pub fn terms(&self) -> &[Term] {
        &self.terms
    }

    fn powers(&self) -> impl Iterator<Item = i64> {
        self.terms.iter().map(|term| term.0)
    }

    pub fn range(&self, power: i64) -> Range {
        self.terms.iter().find(|term| term.0 == power).map_or(Range::ZERO, |term| term.1)
    }

    /// The terms that are not known until the program runs.
    pub fn varying(&self) -> impl Iterator<Item = Term> {
        self.terms.iter().copied().filter(|term| term.1.as_point().is_none())
    }

    /// What is left without them.
    pub fn fixed(&self) -> Constant {
        let start = self.base.as_ref().map_or(Number::ZERO, |base| base.number.clone());
        let terms = self.terms.iter().filter_map(|&(power, range)| Some(Number::term(range.as_point()?, power)));
        let number = terms.fold(start, |sum, term| sum.add(&term).expect("both are of moderate size"));
        Constant { number, base: self.base.clone() }
    }

    pub fn is_point(&self) -> bool {
        self.varying().next().is_none()
    }

    /// Whether it is a multiple of π, whole or not.
    pub fn is_multiple(&self) -> bool {
        self.base.is_none() && self.powers().all(|power| power == 1)
    }

    /// Whether one shape serves for both, at no loss: either needs no more terms, or one is a sum already.
    pub fn is_akin(&self, other: &Shape) -> bool {
        let added =
            |part: &Shape, whole: &Shape| part.powers().filter(|&power| whole.range(power) == Range::ZERO).count();
        let takes = |whole: &Shape, part: &Shape| match added(part, whole) {
            0 => true,
            more => whole.base.is_none() && whole.varying().count() > 1 && whole.terms.len() + more < MAX_TERMS,
        };
        self.base == other.base && (takes(self, other) || takes(other, self))
    }

    /// Term by term. It keeps the base.
    pub fn zip(&self, other: &Shape, operation: impl Fn(Range, Range) -> Range) -> Shape {
        let term = |shape: Shape, power: i64| shape.with(power, operation(self.range(power), other.range(power)));
        self.powers().chain(other.powers()).fold(self.clone(), term)
    }

    /// Whether the arithmetic `operator` can work on the coefficients alone, and needs each that varies once.
    pub fn is_direct(&self, operator: Operator, other: &Shape) -> bool {
        let scales =
            |factor: &Shape, rest: &Shape| factor.terms.len() <= 1 && (rest.terms.len() <= 1 || factor.is_point());
        match (operator, &self.base, &other.base) {
            (Operator::Add, a, b) => a.is_none() || b.is_none(),
            (Operator::Subtract, a, b) => b.is_none() || a == b,
            (_, Some(_), _) | (_, _, Some(_)) => false,
            (Operator::Multiply, ..) => scales(self, other) || scales(other, self),
            (Operator::Divide, ..) => scales(other, self),
            _ => other.terms.len() <= 1 && other.powers().all(|power| self.powers().all(|own| own == power)),
        }
    }

    /// What an arithmetic `operator` gives, if that has a shape. Division by 0 is said to give 0.
    pub fn apply(&self, operator: Operator, other: &Shape) -> Option<Shape> {
        if !self.is_direct(operator, other) {
            let (a, b) = (self.spelled_out()?, other.spelled_out()?);
            return if a.is_direct(operator, &b) { a.apply(operator, &b) } else { None };
        }
        let pairs = self.terms.iter().flat_map(|a| other.terms.iter().map(move |b| (*a, *b)));
        let each = |term: fn(Term, Term) -> Term| {
            pairs.map(|(a, b)| term(a, b)).fold(Shape::default(), |shape, (power, range)| shape.with(power, range))
        };
        match operator {
            Operator::Add => Shape { base: self.base.clone().or(other.base.clone()), ..self.zip(other, Range::plus) },
            Operator::Subtract => {
                let base = self.base.clone().filter(|_| other.base.is_none());
                Shape { base, ..self.zip(other, |a, b| a.plus(b.negated())) }
            }
            Operator::Multiply => each(|a, b| (a.0 + b.0, a.1.times(b.1))),
            Operator::Divide => each(|a, b| (a.0 - b.0, a.1.over(b.1))),
            _ => each(|a, b| (a.0, a.1.modulo(b.1))),
        }
        .checked()
    }

    /// With its word as terms.
    fn spelled_out(&self) -> Option<Shape> {
        let word = self.base.as_ref().map_or(Some(Shape::default()), |base| Shape::point(&base.number))?;
        word.zip(self, Range::plus).checked()
    }

    /// Whether one of these and one of the `other` may name one cell of an array of this `length`.
    pub fn overlaps(&self, other: &Shape, length: usize) -> bool {
        let word = |shape: &Shape| shape.base.as_ref().map_or(Number::ZERO, |base| base.number.clone());
        let gap = if self.base == other.base { Ok(Number::ZERO) } else { word(other).subtract(&word(self)) };
        let Ok(gap) = gap.and_then(|gap| gap.wrapped(length)) else { return true };
        // No range with an end reaches further than this.
        let clamped = |(coefficient, power): (&IBig, i64)| {
            (
                power,
                i128::try_from(coefficient)
                    .unwrap_or(if *coefficient < IBig::ZERO { -1 << 100 } else { 1 << 100 })
                    .max(-1 << 100),
            )
        };
        let gaps = Vec::from_iter(gap.terms().expect("a word has whole coefficients").map(clamped));
        let difference = self.zip(other, |a, b| a.plus(b.negated()));
        difference.powers().chain(gaps.iter().map(|gap| gap.0)).all(|power| {
            let (range, gap) = (difference.range(power), gaps.iter().find(|gap| gap.0 == power).map_or(0, |gap| gap.1));
            if power == 1 { range.contains_wrapped(gap, length as i128) } else { range.contains(gap) }
        })
    }
}
