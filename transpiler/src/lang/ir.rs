//! A program in which everything has a type, and constants are computed.

use std::rc::Rc;

use dashu_int::IBig;
use index_vec::IndexVec;

use super::ast::{Operator, Overflow};
use super::ty::{Captured, Type};
use crate::source::Span;

index_vec::define_index_type! { pub(super) struct VarId = u32; }

#[derive(Default)]
pub(super) struct Program {
    pub statements: Vec<Statement>,
    /// Each `let` and each `=` makes a new one.
    pub variables: IndexVec<VarId, Variable>,
    /// The type of each of a macro's captures, and its variable unless it is a function.
    pub captures: Vec<(Captured, Option<VarId>)>,
    /// The variables that can still be read at the end.
    pub retained: Vec<VarId>,
    /// What a function returns.
    pub result: Option<VarId>,
    /// The names that stand for each. That of an `=` stands for the old one first.
    pub mentions: Vec<(Span, VarId)>,
}

pub(super) struct Variable {
    pub name: String,
    pub ty: Type,
    pub known: Option<Known>,
}

pub(super) struct Statement {
    pub start: Span,
    pub comments: Vec<String>,
    /// Several take the value apart.
    pub targets: Vec<VarId>,
    pub value: Option<Expr>,
}

pub(super) struct Expr {
    pub kind: Kind,
    pub ty: Type,
    pub known: Option<Known>,
    pub span: Span,
}

/// A value that depends on no input.
#[derive(Clone)]
pub(super) enum Known {
    Integer(IBig),
    Float(f64),
    Bytes(Rc<[u8]>),
    /// Some of its elements may not be known.
    Tuple(Rc<[Option<Known>]>),
}

/// An operation that can overflow says what to do if that happens at run time.
pub(super) enum Kind {
    /// What is known is its value.
    Literal,
    /// The same, after something else is evaluated.
    After(Box<Expr>),
    Variable(VarId),
    /// The last expression, while the variable holds the first.
    With(VarId, Box<Expr>, Box<Expr>),
    Tuple(Vec<Expr>),
    Element(Box<Expr>, usize),
    Index(Box<Expr>, Box<Expr>),
    Negate(Box<Expr>, Overflow),
    Abs(Box<Expr>, Overflow),
    Not(Box<Expr>),
    Binary(Operator, Box<Expr>, Box<Expr>, Overflow),
    /// A constant count is a `u32`.
    Shift {
        is_left: bool,
        value: Box<Expr>,
        count: Box<Expr>,
    },
    Cast(Box<Expr>),
    Print(Box<Expr>),
    Write(Box<Expr>),
    Read,
    /// Of the capture with this index.
    Call(usize, Box<Expr>),
}

impl Known {
    pub fn element(&self, index: usize) -> Option<Known> {
        match self {
            Known::Bytes(bytes) => bytes.get(index).map(|&byte| Known::Integer(byte.into())),
            Known::Tuple(elements) => elements.get(index)?.clone(),
            Known::Integer(_) | Known::Float(_) => None,
        }
    }
}

impl Expr {
    pub fn integer(&self) -> Option<&IBig> {
        if let Some(Known::Integer(integer)) = &self.known { Some(integer) } else { None }
    }

    /// Its operands, in the order in which they are evaluated.
    pub fn parts(&self) -> Vec<&Expr> {
        match &self.kind {
            Kind::Literal | Kind::Variable(_) | Kind::Read => Vec::new(),
            Kind::Tuple(elements) => elements.iter().collect(),
            Kind::After(only) | Kind::Element(only, _) | Kind::Negate(only, _) | Kind::Abs(only, _) => vec![only],
            Kind::Not(only) | Kind::Cast(only) | Kind::Print(only) | Kind::Write(only) | Kind::Call(_, only) => {
                vec![only]
            }
            Kind::With(_, a, b)
            | Kind::Index(a, b)
            | Kind::Binary(_, a, b, _)
            | Kind::Shift { value: a, count: b, .. } => vec![a, b],
        }
    }

    /// Calls `visit` on this and on all inside it.
    pub fn walk(&self, visit: &mut impl FnMut(&Expr)) {
        visit(self);
        self.parts().into_iter().for_each(|part| part.walk(visit));
    }
}

impl Program {
    /// A type of a variable or of an expression that passes `test`.
    pub fn first_to_need(&self, test: fn(&Type) -> bool) -> Option<Type> {
        let mut found = self.variables.iter().map(|variable| &variable.ty).find(|ty| test(ty)).cloned();
        for value in self.statements.iter().flat_map(|statement| &statement.value) {
            value.walk(&mut |expr| found = found.take().or_else(|| test(&expr.ty).then(|| expr.ty.clone())));
        }
        found
    }
}
