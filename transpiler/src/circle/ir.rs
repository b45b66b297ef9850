//! A program as the passes see it. [`Source`] is its text, with constants folded. [`Program`] is what runs.

use std::collections::HashMap;
use std::rc::Rc;

use index_vec::{IndexVec, define_index_type};

use super::constant::Constant;
use super::syntax::ast::Operator;
use super::types::{Numbers, Type};
use crate::source::Span;

define_index_type! { pub(super) struct CodeId = u32; }
define_index_type! { pub(super) struct SlotId = u32; }
define_index_type! { pub(super) struct FieldId = u32; }
define_index_type! { pub(super) struct FunctionId = u32; }
define_index_type! { pub(super) struct VariableId = u32; }
define_index_type! {
    /// Some cells of a class of arrays, which no index of another region can name.
    pub(super) struct RegionId = u32;
}

pub(super) struct Source {
    /// The library's functions come first, and the whole program last.
    pub codes: IndexVec<CodeId, Code>,
    /// The library's come first, as the runtime lists them.
    pub slots: IndexVec<SlotId, Slot>,
    pub captures: Vec<SlotId>,
    /// Whether it is built for the debugger.
    pub has_hooks: bool,
}

/// A cell of the global array that a constant index names.
pub(super) struct Slot {
    pub index: Constant,
    /// How many places store to it, or through it.
    pub stores: usize,
}

/// What can be run.
pub(super) struct Code {
    pub kind: CodeKind,
    pub span: Span,
    /// Of the cell that it is assigned to.
    pub name: Option<Rc<str>>,
    pub documentation: String,
    /// Whether it is written as an operand, and not as an element of an array.
    pub is_operand: bool,
    /// Whether it is, or is inside, an operand.
    pub is_quoted: bool,
}

pub(super) enum CodeKind {
    Array(Vec<Element>),
    Assignment(Place, Expr),
    Input,
    Output,
    Decompose,
}

pub(super) struct Element {
    pub comment: String,
    /// Its first token.
    pub start: Span,
    pub value: Expr,
}

impl Code {
    /// There are none unless it is an array.
    pub fn elements(&self) -> &[Element] {
        if let CodeKind::Array(elements) = &self.kind { elements } else { &[] }
    }

    pub fn is_array(&self) -> bool {
        !self.elements().is_empty()
    }

    /// Whether it is an array that stops at once.
    pub fn is_inert(&self) -> bool {
        self.elements().first().and_then(|first| first.value.constant()).is_some_and(|first| first.number.is_zero())
    }

    /// The elements that are evaluated each time that they are read, with their positions.
    pub fn lazy_elements(&self) -> impl Iterator<Item = (usize, &Expr)> {
        let values = self.elements().iter().map(|element| &element.value).enumerate();
        values.filter(|(_, value)| !matches!(value.kind, Kind::Constant(_) | Kind::Code(_)))
    }
}

#[derive(Default)]
pub(super) struct Program {
    pub functions: IndexVec<FunctionId, Function>,
    pub variables: IndexVec<VariableId, Variable>,
    /// The indices of records that have been taken apart.
    pub fields: IndexVec<FieldId, Constant>,
    /// The functions that a general value may run.
    pub open: Vec<(CodeId, FunctionId)>,
    /// The elements that a general array may evaluate.
    pub lazies: Vec<Expr>,
    /// Which of those each element of a literal is.
    pub lazy_numbers: HashMap<(CodeId, usize), usize>,
    /// Code inside fewer loops than this is spelled so that it compiles quickly.
    pub cheap_depths: usize,
}

pub(super) const MAIN: FunctionId = FunctionId::from_raw_unchecked(0);

#[derive(Default)]
pub(super) struct Function {
    /// `None` for the program, and for a part of a long function.
    pub code: Option<CodeId>,
    pub parameters: Vec<VariableId>,
    /// These only carry the types of what it returns.
    pub results: Vec<VariableId>,
    pub body: Block,
    /// How many loops can be around a call of it, up to a few.
    pub depth: usize,
}

#[derive(Clone)]
pub(super) struct Variable {
    pub name: Rc<str>,
    /// Whether it is a field of the globals, and not a local.
    pub is_global: bool,
    /// What it holds, if that is known better than inference could tell.
    pub given: Option<Numbers>,
    pub ty: Type,
}

pub(super) type Block = Vec<Stmt>;

pub(super) enum Stmt {
    Comment(String),
    /// Where the debugger can stop.
    Pause(Span),
    Assign(Place, Expr),
    /// Gives all the fields of a record that has been taken apart the values that they have in a literal.
    Reset(Cell, CodeId),
    While(Expr, Block),
    If(Expr, [Block; 2]),
    Execute(Execute),
    Call(Call),
    /// The last of a function that has results.
    Return(Vec<Expr>),
    Write(Expr, Span),
    /// Hands a cell of the global array to the host.
    Export(Constant, Expr),
}

/// Evaluates a `value`, and runs it.
pub(super) struct Execute {
    pub value: Expr,
    /// What to do for each piece of code that it may be.
    pub arms: Vec<(CodeId, Block)>,
    /// Whether it is sure to be one of those.
    pub is_total: bool,
    /// Whether the runtime has to work that out.
    pub is_general: bool,
}

pub(super) struct Call {
    pub function: FunctionId,
    pub span: Span,
    /// How far each stack's pointer is from where it was at the start of the caller.
    pub shifts: Vec<(SlotId, i64)>,
    pub arguments: Vec<Expr>,
    /// Nothing else assigns these.
    pub results: Vec<VariableId>,
}

/// A cell that nothing reaches but by name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Cell {
    pub slot: SlotId,
    /// If the slot is a stack's pointer: how many π² the cell is from where that was at the start of the function.
    pub offset: Option<i64>,
    /// Of the record in it.
    pub field: Option<FieldId>,
}

#[derive(Clone)]
pub(super) struct Place {
    pub root: Root,
    pub path: Vec<Step>,
}

#[derive(Clone, PartialEq)]
pub(super) enum Root {
    /// The global array. The path is not empty.
    Global,
    /// Until it becomes a variable.
    Cell(Cell),
    Variable(VariableId),
    /// The path is not empty.
    Value(Box<Expr>),
}

#[derive(Clone)]
pub(super) struct Step {
    pub index: Expr,
    pub span: Span,
    /// `None` until types are known, and if it never finds an array.
    pub region: Option<RegionId>,
}

/// Only [`Kind::Input`] has an effect, other than to fail.
#[derive(Clone)]
pub(super) struct Expr {
    pub kind: Kind,
    pub span: Span,
    pub ty: Type,
    /// Whether it has to be evaluated even if its value is not used.
    pub has_effect: bool,
}

#[derive(Clone)]
pub(super) enum Kind {
    Constant(Constant),
    Code(CodeId),
    Read(Place),
    /// The last read of a variable.
    Move(VariableId),
    Not(Box<Expr>),
    Binary(Operator, Box<Expr>, Box<Expr>),
    /// An index, and the elements of the literal that it indexes.
    Select(Box<Expr>, Vec<Expr>),
    Input,
    Capture(usize),
    /// The numerator, which is part 0, or the denominator.
    Decomposed(Box<Expr>, usize),
    /// A whole multiple of π, or 1 if that is more.
    AtLeastOne(Box<Expr>),
}

impl From<SlotId> for Root {
    fn from(slot: SlotId) -> Root {
        Root::Cell(Cell { slot, offset: None, field: None })
    }
}

impl From<VariableId> for Root {
    fn from(variable: VariableId) -> Root {
        Root::Variable(variable)
    }
}

impl Place {
    pub fn of(root: impl Into<Root>) -> Place {
        Place { root: root.into(), path: Vec::new() }
    }

    /// The cell that it is, as a whole.
    pub fn cell(&self) -> Option<Cell> {
        if let (Root::Cell(cell), []) = (&self.root, &self.path[..]) { Some(*cell) } else { None }
    }

    pub fn slot(&self) -> Option<SlotId> {
        self.cell().filter(|cell| cell.offset.is_none() && cell.field.is_none()).map(|cell| cell.slot)
    }

    /// The variable that it is, as a whole.
    pub fn variable(&self) -> Option<VariableId> {
        if let (Root::Variable(variable), []) = (&self.root, &self.path[..]) { Some(*variable) } else { None }
    }
}

impl Step {
    pub fn new(index: Expr, span: Span) -> Step {
        Step { index, span, region: None }
    }
}

impl Expr {
    pub fn new(kind: Kind, span: Span) -> Expr {
        Expr { kind, span, ty: Type::default(), has_effect: false }
    }

    pub fn read(root: impl Into<Root>, span: Span) -> Expr {
        Expr::new(Kind::Read(Place::of(root)), span)
    }

    pub fn number(constant: Constant, span: Span) -> Expr {
        Expr::new(Kind::Constant(constant), span)
    }

    pub fn binary(self, operator: Operator, right: Expr, span: Span) -> Expr {
        let has_effect = self.has_effect || right.has_effect;
        Expr { has_effect, ..Expr::new(Kind::Binary(operator, Box::new(self), Box::new(right)), span) }
    }

    pub fn constant(&self) -> Option<&Constant> {
        if let Kind::Constant(constant) = &self.kind { Some(constant) } else { None }
    }

    pub fn place(&self) -> Option<&Place> {
        if let Kind::Read(place) = &self.kind { Some(place) } else { None }
    }

    /// The variable that it reads, as a whole.
    pub fn variable(&self) -> Option<VariableId> {
        self.place()?.variable()
    }

    /// The x and the d of `(x - x % d) / d`, where d is a positive multiple of π.
    pub fn whole_quotient(&self) -> Option<(&Expr, i64)> {
        let Kind::Binary(Operator::Divide, rounded, divisor) = &self.kind else { return None };
        let Kind::Binary(Operator::Subtract, dividend, rest) = &rounded.kind else { return None };
        let Kind::Binary(Operator::Remainder, same, modulus) = &rest.kind else { return None };
        let positive = divisor.constant()?.coefficient(1).filter(|&divisor| divisor > 0)?;
        (dividend == same && divisor == modulus && dividend.ty.is_number()).then_some((dividend, positive))
    }

    /// As something plus a constant.
    pub fn split_constant(&self) -> (&Expr, Constant) {
        let zero = Constant::multiple(0);
        let Kind::Binary(operator @ (Operator::Add | Operator::Subtract), left, right) = &self.kind else {
            return (self, zero);
        };
        let (rest, addend) = match (left.constant(), right.constant()) {
            (_, Some(addend)) => (left, addend),
            (Some(addend), _) if *operator == Operator::Add => (right, addend),
            _ => return (self, zero),
        };
        let (inner, sum) = rest.split_constant();
        sum.fold(*operator, addend).map_or((self, zero), |sum| (inner, sum))
    }
}

/// Whether they are written alike.
impl PartialEq for Expr {
    fn eq(&self, other: &Expr) -> bool {
        match (&self.kind, &other.kind) {
            (Kind::Constant(a), Kind::Constant(b)) => a.number == b.number,
            (Kind::Read(a), Kind::Read(b)) => a == b,
            (Kind::Binary(first, a, b), Kind::Binary(second, c, d)) => first == second && a == c && b == d,
            _ => false,
        }
    }
}

impl PartialEq for Place {
    fn eq(&self, other: &Place) -> bool {
        self.root == other.root
            && self.path.iter().map(|step| &step.index).eq(other.path.iter().map(|step| &step.index))
    }
}

impl Stmt {
    /// Whether one of its blocks is sure to run.
    pub fn is_total(&self) -> bool {
        matches!(self, Stmt::If(..) | Stmt::Execute(Execute { is_total: true, .. }))
    }

    /// Only for its effect.
    pub fn evaluate(value: Expr) -> Stmt {
        Stmt::Execute(Execute { value, arms: Vec::new(), is_total: false, is_general: false })
    }

    pub fn call(function: FunctionId, span: Span) -> Stmt {
        Stmt::Call(Call { function, span, shifts: Vec::new(), arguments: Vec::new(), results: Vec::new() })
    }
}

impl Execute {
    /// Whether there is nothing that it could run.
    pub fn is_idle(&self) -> bool {
        self.value.ty.is_number() || self.arms.is_empty() && !self.is_general
    }
}

impl Variable {
    pub fn local(name: Rc<str>) -> Variable {
        Variable { name, is_global: false, given: None, ty: Type::default() }
    }
}
