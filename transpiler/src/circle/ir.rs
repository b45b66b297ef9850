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
    /// The constant indices of other arrays. No two differ by a multiple of π, so no two name one cell.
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
    Field(Box<Expr>, FieldId),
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
}
