//! What is left of a program for run time: functions of typed variables, with structured control flow.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use index_vec::IndexVec;
use pentoxide_runtime::air::internal::{Kind, Primitive, Val};

use super::ast::ModuleId;
use super::ast::NodeId;
use super::ty::{DefinitionId, Ty, TyId, Types};
use crate::diagnostic::Diagnostic;
use crate::interface::{Fault, ImportId, StructId};
use crate::source::Span;

index_vec::define_index_type! { pub(super) struct FunctionId = u32; }
index_vec::define_index_type! { pub(super) struct VarId = u32; }
index_vec::define_index_type! { pub(super) struct Label = u32; }
index_vec::define_index_type! { pub(super) struct ExpansionId = u32; }

pub(super) struct Program {
    pub types: Types,
    pub functions: IndexVec<FunctionId, Function>,
    pub main: FunctionId,
    /// The items of the configuration that have a type.
    pub exports: Vec<(Val, TyId)>,
    /// The way in for each type of function that is called as a dynamic value.
    pub entries: HashMap<TyId, FunctionId>,
    /// The way in for each function of a bridge's `extern "Program"`, and where the interface does not fit the program.
    pub doors: Vec<FunctionId>,
    pub faults: Vec<Fault>,
    /// The calls that were expanded in place.
    pub expansions: IndexVec<ExpansionId, (DefinitionId, At)>,
    pub titles: Titles,
    /// The functions that are called, each after those that it calls.
    pub reached: Vec<FunctionId>,
    /// The fields of records that are read.
    pub live_fields: HashSet<(TyId, usize)>,
    pub warnings: Vec<Diagnostic>,
    pub remarks: Vec<Diagnostic>,
    /// The type of each evaluation, if an editor has asked.
    pub observed: Vec<(NodeId, TyId)>,
}

/// A place that an abort can name.
#[derive(Clone, Copy)]
pub(super) struct At {
    pub span: Span,
    pub expansion: Option<ExpansionId>,
    /// Whether only a lack of memory can make the operation fail.
    pub is_remote: bool,
}

/// What the source calls things.
#[derive(Default)]
pub(super) struct Titles {
    /// With the comments before it.
    pub functions: HashMap<DefinitionId, (String, Vec<String>)>,
    /// All that have been set.
    pub keys: HashSet<Val>,
    /// By their keys.
    pub records: HashMap<Rc<[Val]>, String>,
}

#[derive(Default)]
pub(super) struct Function {
    pub definition: Option<DefinitionId>,
    pub vars: IndexVec<VarId, Var>,
    pub parameters: Vec<VarId>,
    pub result: Option<TyId>,
    pub body: Block,
    /// The place of a call by which it calls itself.
    pub recursion: Option<Span>,
}

#[derive(Clone)]
pub(super) struct Var {
    pub ty: TyId,
    /// `None` for a temporary, which is assigned once.
    pub name: Option<Val>,
    pub hold: Hold,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Hold {
    Owned,
    Shared,
    Exclusive,
}

pub(super) type Block = Vec<Stmt>;

#[derive(Clone)]
pub(super) enum Stmt {
    Assign(Place, Value),
    /// Evaluates it for its effect.
    Eval(Value),
    /// Drops a dynamic value that is not needed any more, so that its parts are not shared with it.
    Release(Place),
    /// Runs the first arm that matches, if one does.
    Match(Value, Vec<(Pattern, Block)>),
    Block(Label, Block),
    /// Over the items of an iterator, or for ever.
    Loop(Label, Option<(VarId, Value)>, Block),
    /// Keeps the value until the block ends.
    Holding(Value, Block),
    Break(Label),
    Continue(Label),
    Return(Value),
    /// An operation that does not return.
    Stop(Value),
    Comment(String),
    Remark(Rc<Diagnostic>),
    /// A jump whose conversions are not known yet. None is left in a finished function.
    Edge(usize),
}

#[derive(Clone)]
pub(super) enum Pattern {
    Bit(bool),
    Integer(usize),
    Name(Val),
    Some(VarId),
    /// A member of a union.
    Member(usize, VarId),
    Otherwise,
}

#[derive(Clone)]
pub(super) struct Value {
    pub ty: TyId,
    pub expr: Expr,
}

#[derive(Clone)]
pub(super) enum Expr {
    /// The type says it all, or nothing reads it.
    Static,
    Read(Place),
    /// The last read.
    Move(Place),
    /// Of the parts of a node, a record or a function.
    Make(Vec<Value>),
    Convert(Box<Value>, Conversion),
    Op(Box<Op>),
}

#[derive(Clone)]
pub(super) struct Conversion {
    pub purpose: Purpose,
    pub at: Span,
    /// What to say if it is needed.
    pub remark: Option<Rc<Diagnostic>>,
}

/// What becomes of a value that is made dynamic.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Purpose {
    /// Anything, and it may happen often. A list has to be dynamic from the start, since copying it would be slow.
    Often,
    /// Anything, but once.
    Once,
    /// It is compared, printed or kept for the evaluator, which takes as long as copying it.
    Inspection,
}

#[derive(Clone)]
pub(super) struct Place {
    pub var: VarId,
    pub steps: Vec<Step>,
}

#[derive(Clone)]
pub(super) enum Step {
    /// A part of a value of this type.
    Part(TyId, usize),
    /// What a key names in a list, a map or a dynamic value.
    At(Value, At),
    /// The target of a link. A dynamic one checks that it may be `written`.
    Open { at: At, is_written: bool },
}

#[derive(Clone)]
pub(super) struct Op {
    pub callee: Callee,
    pub arguments: Vec<Argument>,
    /// Whether it has no effect and cannot fail.
    pub is_pure: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Callee {
    /// Of the first argument.
    Method(&'static str),
    /// The same, where it is not worth inlining.
    ColdMethod(&'static str),
    /// A path in the runtime's prelude.
    Function(&'static str),
    /// One that gives an `Outcome`. The last argument is the place for its abort.
    Fallible(&'static str),
    Library(&'static Primitive),
    Infix(&'static str),
    Not,
    Compiled(FunctionId, At),
    /// Makes a dynamic value of a function of this type, from its prelude.
    Box(TyId),
    /// What iterates over a list, or over an array of the items.
    Items,
    /// The entries of a map, each as a value of this type.
    Entries(TyId),
    Crossing(Crossing),
}

/// An operation whose operand or result is a [`Ty::Host`].
#[derive(Clone, Copy)]
pub(super) enum Crossing {
    /// A reference to a field of a struct, or of a tuple.
    Field(Option<StructId>, usize),
    /// Converts what has no parts.
    Take,
    /// A struct or a tuple from its fields, or else an empty vector or option.
    Build,
    Call(ImportId),
}

#[derive(Clone)]
pub(super) enum Argument {
    Owned(Value),
    Shared(Value),
    Exclusive(Place),
    Array(Vec<Argument>),
    At(At),
    Text(String),
    Texts(Vec<String>),
    Number(usize),
    Kind(Kind),
    Machine,
    Export(usize),
    Capture(usize),
    Module(ModuleId),
}

impl Value {
    pub fn of(ty: TyId) -> Value {
        Value { ty, expr: Expr::Static }
    }

    pub fn read(ty: TyId, var: VarId) -> Value {
        Value { ty, expr: Expr::Read(var.into()) }
    }

    /// Whether evaluating it has no effect and cannot fail.
    pub fn is_pure(&self) -> bool {
        match &self.expr {
            Expr::Static => true,
            Expr::Read(place) | Expr::Move(place) => place.is_plain(),
            Expr::Make(parts) => parts.iter().all(Value::is_pure),
            Expr::Convert(value, _) => value.is_pure(),
            Expr::Op(op) => op.is_pure && op.arguments.iter().all(Argument::is_pure),
        }
    }
}

impl Argument {
    fn is_pure(&self) -> bool {
        match self {
            Argument::Owned(value) | Argument::Shared(value) => value.is_pure(),
            Argument::Array(inner) => inner.iter().all(Argument::is_pure),
            Argument::Exclusive(_) => false,
            _ => true,
        }
    }
}

impl From<VarId> for Place {
    fn from(var: VarId) -> Place {
        Place { var, steps: Vec::new() }
    }
}

impl Place {
    /// Whether it is a variable or a part of one.
    pub fn is_plain(&self) -> bool {
        self.steps.iter().all(|step| matches!(step, Step::Part(..)))
    }

    /// Whether it lies behind a link, so that writing to it leaves the variable as it is.
    pub fn is_linked(&self) -> bool {
        self.steps.iter().any(|step| matches!(step, Step::Open { .. }))
    }
}

macro_rules! operand {
    ($stmt:expr) => {
        match $stmt {
            Stmt::Assign(_, value) | Stmt::Eval(value) | Stmt::Return(value) | Stmt::Stop(value) => Some(value),
            Stmt::Match(value, _) | Stmt::Loop(_, Some((_, value)), _) | Stmt::Holding(value, _) => Some(value),
            _ => None,
        }
    };
}

impl Stmt {
    /// What it evaluates before anything else.
    pub fn value(&self) -> Option<&Value> {
        operand!(self)
    }

    pub fn value_mut(&mut self) -> Option<&mut Value> {
        operand!(self)
    }

    pub fn blocks(&self) -> Vec<&Block> {
        match self {
            Stmt::Match(_, arms) => arms.iter().map(|(_, block)| block).collect(),
            Stmt::Block(_, block) | Stmt::Loop(_, _, block) | Stmt::Holding(_, block) => vec![block],
            _ => Vec::new(),
        }
    }

    pub fn blocks_mut(&mut self) -> Vec<&mut Block> {
        match self {
            Stmt::Match(_, arms) => arms.iter_mut().map(|(_, block)| block).collect(),
            Stmt::Block(_, block) | Stmt::Loop(_, _, block) | Stmt::Holding(_, block) => vec![block],
            _ => Vec::new(),
        }
    }
}

/// Whether part `index` of a `ty` is kept. Only a record leaves out what is never read.
pub(super) fn is_live(types: &Types, live_fields: &HashSet<(TyId, usize)>, ty: TyId, index: usize) -> bool {
    !matches!(types[ty], Ty::Record(..)) || live_fields.contains(&(ty, index))
}
