//! A program with its constants folded, and its constant indices turned into slots and fields.

use index_vec::IndexVec;
use pentoxide_runtime::circle::internal::Number;

use super::ast::Operator;
use crate::source::Span;

index_vec::define_index_type! { pub(super) struct ArrayId = u32; }
index_vec::define_index_type! { pub(super) struct SlotId = u32; }
index_vec::define_index_type! { pub(super) struct FieldId = u32; }

pub(super) struct Program {
    /// The array literals, each after those inside it. The last is the program.
    pub arrays: IndexVec<ArrayId, Vec<Expr>>,
    /// Every slot of the global array: the multiples of π, the library's, and then the program's.
    pub slots: IndexVec<SlotId, Constant>,
    /// The constant indices of other arrays, without their multiples of π.
    pub fields: IndexVec<FieldId, Constant>,
    /// The slot of each of a macro's captures.
    pub captures: Vec<SlotId>,
}

#[derive(Clone)]
pub(super) struct Constant {
    pub number: Number,
    /// The literal, if it is written as one.
    pub name: Option<String>,
}

pub(super) struct Expr {
    pub kind: Kind,
    pub span: Span,
}

pub(super) enum Kind {
    Constant(Constant),
    Array(ArrayId),
    Read(Cell),
    Not(Box<Expr>),
    Binary(Operator, Box<Expr>, Box<Expr>),
    /// The target is a read.
    Assign(Box<Expr>, Box<Expr>),
}

pub(super) enum Cell {
    Slot(SlotId),
    Global(Box<Expr>),
    /// With the multiple of π that is added to the field.
    Field(Box<Expr>, FieldId, u32),
    Element(Box<Expr>, Box<Expr>),
}

impl Constant {
    /// As the runtime decodes it.
    pub fn spelled(&self) -> String {
        self.name.clone().unwrap_or_else(|| self.number.encode())
    }

    /// Its coefficient and its power, if it is a single term that fits machine integers.
    pub fn term(&self) -> Option<(i64, i8)> {
        let Number::Term { power, .. } = self.number else { return None };
        Some((
            self.number.coefficient(power)?.try_into().ok()?,
            power.try_into().ok().filter(|&power| power != i8::MIN)?,
        ))
    }
}

impl Expr {
    pub fn children(&self) -> impl Iterator<Item = &Expr> {
        let (first, second) = match &self.kind {
            Kind::Constant(_) | Kind::Array(_) | Kind::Read(Cell::Slot(_)) => (None, None),
            Kind::Not(only) | Kind::Read(Cell::Global(only) | Cell::Field(only, ..)) => (Some(only), None),
            Kind::Binary(_, a, b) | Kind::Assign(a, b) | Kind::Read(Cell::Element(a, b)) => (Some(a), Some(b)),
        };
        first.into_iter().chain(second).map(|child| &**child)
    }

    /// Calls `visit` on this and all inside it, but not inside arrays.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        self.children().for_each(|child| child.walk(visit));
    }

    /// How many operations it has, outside arrays.
    pub fn size(&self) -> usize {
        usize::from(!matches!(self.kind, Kind::Constant(_) | Kind::Read(Cell::Slot(_))))
            + self.children().map(Expr::size).sum::<usize>()
    }

    /// Whether both read the same global cell, by way of slots alone.
    pub fn is_same_cell(&self, other: &Expr) -> bool {
        match (&self.kind, &other.kind) {
            (Kind::Read(Cell::Slot(a)), Kind::Read(Cell::Slot(b))) => a == b,
            (Kind::Read(Cell::Global(a)), Kind::Read(Cell::Global(b))) => a.is_same_cell(b),
            _ => false,
        }
    }

    /// The sum and the constant, if this assignment adds a constant to a global cell.
    pub fn as_step(&self) -> Option<(&Expr, Constant)> {
        let Kind::Assign(target, value) = &self.kind else { return None };
        let Kind::Binary(operator @ (Operator::Add | Operator::Subtract), cell, step) = &value.kind else {
            return None;
        };
        let Kind::Constant(step) = &step.kind else { return None };
        let step = if *operator == Operator::Add {
            step.clone()
        } else {
            Constant { number: step.number.negated(), name: None }
        };
        target.is_same_cell(cell).then_some((value, step))
    }
}
