//! What a cell or an expression can hold: some [`Shape`]s of number, and arrays or code of one class.

mod range;
mod shape;

pub(super) use range::Range;
pub(super) use shape::Shape;

use super::constant::Constant;
use super::syntax::ast::Operator;

/// More than this are any number.
const MAX_SHAPES: usize = 32;

index_vec::define_index_type! {
    /// Arrays and pieces of code that can meet in a cell, and so share a Rust type.
    pub(super) struct ClassId = u32;
}

/// A set of numbers. The default is empty.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Numbers {
    /// No two are akin.
    shapes: Vec<Shape>,
    pub is_any: bool,
    /// Whether some come as general values, whatever their shape.
    is_general: bool,
}

impl From<Shape> for Numbers {
    fn from(shape: Shape) -> Numbers {
        Numbers { shapes: vec![shape], ..Numbers::default() }
    }
}

impl Numbers {
    pub const ANY: Numbers = Numbers { shapes: Vec::new(), is_any: true, is_general: true };

    pub fn of(constant: &Constant) -> Numbers {
        Shape::of(constant).map_or(Numbers::ANY, Numbers::from)
    }

    pub fn multiples(range: Range) -> Numbers {
        Shape::term(1, range).into()
    }

    /// What a cell holds until it is set.
    pub fn unset() -> Numbers {
        Numbers::multiples(Range::between(1, 1))
    }

    pub fn is_empty(&self) -> bool {
        self.shapes.is_empty() && !self.is_any
    }

    pub fn shapes(&self) -> &[Shape] {
        &self.shapes
    }

    /// Their one shape, if its coefficients can stand for them. A general multiple of π is its own coefficient.
    pub fn shape(&self) -> Option<&Shape> {
        if let [only] = &self.shapes[..] {
            Some(only).filter(|only| !self.is_general || only.is_multiple())
        } else {
            None
        }
    }

    pub fn is_dynamic(&self) -> bool {
        !self.is_empty() && self.shape().is_none()
    }

    /// Their range, if they are whole multiples of π.
    pub fn whole_range(&self) -> Option<Range> {
        self.shape().filter(|shape| shape.is_multiple()).map(|shape| shape.range(1)).filter(|range| range.is_whole)
    }

    pub fn as_constant(&self) -> Option<Constant> {
        self.shape().filter(|shape| shape.is_point()).map(Shape::fixed)
    }

    pub fn may_be_zero(&self) -> bool {
        let is_zero = |shape: &Shape| shape.base.is_some() || shape.terms().iter().all(|term| term.1.contains(0));
        self.is_any || self.shapes.iter().any(is_zero)
    }

    /// As they are when they are kept in a general value.
    pub fn general(self) -> Numbers {
        Numbers { is_general: true, ..self }
    }

    /// Adds the `other`s, with `join` for two ranges.
    pub fn absorb(&mut self, other: &Numbers, join: fn(Range, Range) -> Range) {
        self.is_general |= other.is_dynamic();
        for shape in other.shapes.iter().filter(|_| !self.is_any) {
            let Some(mut home) = self.shapes.iter().position(|own| own.is_akin(shape)) else {
                self.shapes.push(shape.clone());
                continue;
            };
            self.shapes[home] = self.shapes[home].zip(shape, join);
            while let Some(twin) =
                (0..self.shapes.len()).find(|&it| it != home && self.shapes[it].is_akin(&self.shapes[home]))
            {
                self.shapes[home] = self.shapes[home].zip(&self.shapes[twin], Range::join);
                self.shapes.remove(twin);
                home -= usize::from(twin < home);
            }
        }
        if other.is_any || self.shapes.len() > MAX_SHAPES {
            *self = Numbers::ANY;
        }
    }

    /// What an arithmetic `operator` gives.
    pub fn apply(&self, operator: Operator, other: &Numbers) -> Numbers {
        if self.is_empty() || other.is_empty() {
            return Numbers::default();
        } else if self.is_any || other.is_any || self.shapes.len() * other.shapes.len() > 2 * MAX_SHAPES {
            return Numbers::ANY;
        }
        let is_direct = self.shape().zip(other.shape()).is_some_and(|(a, b)| a.is_direct(operator, b));
        let mut result = Numbers { is_general: !is_direct, ..Numbers::default() };
        for (a, b) in self.shapes.iter().flat_map(|a| other.shapes.iter().map(move |b| (a, b))) {
            result.absorb(&a.apply(operator, b).map_or(Numbers::ANY, Numbers::from), Range::join);
        }
        result
    }

    /// Whether one of these and one of the `other`s may name one cell of an array of this `length`.
    pub fn overlaps(&self, other: &Numbers, length: usize) -> bool {
        self.is_any || other.is_any || self.shapes.iter().any(|a| other.shapes.iter().any(|b| a.overlaps(b, length)))
    }
}

/// The default holds nothing.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Type {
    pub numbers: Numbers,
    /// Of all that is no number.
    pub class: Option<ClassId>,
    pub has_array: bool,
    /// An action is an assignment, or a function of the library.
    pub has_action: bool,
}

impl From<Numbers> for Type {
    fn from(numbers: Numbers) -> Type {
        Type { numbers, ..Type::default() }
    }
}

impl Type {
    pub fn is_number(&self) -> bool {
        self.class.is_none()
    }

    pub fn is_array(&self) -> bool {
        self.numbers.is_empty() && !self.has_action
    }

    /// What gets past the check that it is a number. If nothing does, any number will do in its place.
    pub fn operand(&self) -> Numbers {
        if self.numbers.is_empty() && !self.is_number() { Numbers::unset() } else { self.numbers.clone() }
    }
}
