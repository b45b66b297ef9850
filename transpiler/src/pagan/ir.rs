//! The program with its names resolved.
//!
//! Expressions are numbered in the order in which they finish when nothing loops, so an id serves as a clock: an
//! expression's parts are the ids from its `first` up to its own.

use std::collections::HashMap;
use std::ops::{Index, Range};
use std::rc::Rc;

use index_vec::IndexVec;

use super::bridge::crossing::{Crossing, Glue};
use super::builtin::Builtin;
use super::syntax::ast::{self, Binary, Logic, Name, Unary};
use crate::source::Span;

index_vec::define_index_type! { pub(super) struct ExprId = u32; }
index_vec::define_index_type! { pub(super) struct ScopeId = u32; }
index_vec::define_index_type! { pub(super) struct VarId = u32; }

/// The program's own scope.
pub(super) const TOP: ScopeId = ScopeId::from_raw_unchecked(0);
/// Later than every expression.
pub(super) const NEVER: ExprId = ExprId::from_raw_unchecked(u32::MAX);

#[derive(Default)]
pub(super) struct Program<'ast> {
    pub exprs: IndexVec<ExprId, Expr>,
    pub scopes: IndexVec<ScopeId, Scope<'ast>>,
    pub vars: IndexVec<VarId, Var>,
    /// What the source says about a statement. That of the program's body is its heading.
    pub comments: HashMap<ExprId, String>,
}

pub(super) struct Expr {
    pub kind: Kind,
    pub span: Span,
    pub scope: ScopeId,
    pub first: ExprId,
    /// `None` for the body of a function or of the program.
    pub parent: Option<ExprId>,
    /// Whether it can run more than once in one instance of its scope.
    pub in_loop: bool,
}

pub(super) enum Kind {
    Integer(i32),
    String(Rc<str>),
    Builtin(Builtin),
    /// The value of the host's variable at this index.
    Capture(usize),
    Read(Lookup),
    Assign(Lookup, ExprId),
    Declare(VarId, ExprId),
    Field(ExprId, Name),
    SetField {
        value: ExprId,
        object: ExprId,
        name: Name,
    },
    Call(ExprId, Vec<ExprId>),
    Unary(Unary, ExprId),
    Binary(Binary, ExprId, ExprId),
    Logic(Logic, ExprId, ExprId),
    If(ExprId, ExprId, Option<ExprId>),
    While(ExprId, ExprId),
    Block(Vec<ExprId>),
    Function(ScopeId),
    Struct(ScopeId),
    Crossing(Crossing, Vec<ExprId>),
}

/// The variables that a name may mean at one point: the first of `maybe` that is declared by then, or else `sure`.
#[derive(Clone)]
pub(super) struct Lookup {
    pub name: Name,
    pub maybe: Vec<VarId>,
    /// If there is none, the lookup can fail.
    pub sure: Option<VarId>,
}

impl Lookup {
    pub fn vars(&self) -> impl Iterator<Item = VarId> {
        self.maybe.iter().copied().chain(self.sure)
    }

    /// The variable, if no check at run time is needed to find it.
    pub fn settled(&self) -> Option<VarId> {
        self.sure.filter(|_| self.maybe.is_empty())
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ScopeKind {
    Program,
    Function,
    Struct,
}

pub(super) struct Scope<'ast> {
    pub kind: ScopeKind,
    pub parent: Option<ScopeId>,
    /// The function, or the program, whose Rust function holds this scope's code. A struct's body runs in place.
    pub frame: ScopeId,
    pub syntax: Option<&'ast ast::Literal>,
    /// The name that it has, or that it is stored under.
    pub label: Option<Name>,
    pub parameters: Vec<VarId>,
    /// In the order of their first declarations in the text.
    pub vars: Vec<VarId>,
    pub names: HashMap<Name, VarId>,
    /// A block.
    pub body: ExprId,
    /// The `Function` or `Struct` expression.
    pub literal: ExprId,
    /// For a function: it is not called before this time in the frame that defines it.
    pub earliest_call: ExprId,
}

pub(super) struct Var {
    pub name: Name,
    pub scope: ScopeId,
    pub is_parameter: bool,
    /// Whether an assignment to a bare name may mean it.
    pub is_assigned: bool,
    pub declarations: Vec<ExprId>,
    /// The times, in order, at which a declaration has certainly run.
    pub certain: Vec<Range<ExprId>>,
    /// Before this time, none has.
    pub possible_from: ExprId,
}

impl Var {
    pub fn is_declared_by(&self, expr: ExprId) -> bool {
        self.declarations.binary_search(&expr).is_ok()
    }

    pub fn is_certain_at(&self, time: ExprId) -> bool {
        let next = self.certain.partition_point(|times| times.end <= time);
        self.certain.get(next).is_some_and(|times| times.start <= time)
    }

    /// The time from which it is certainly declared for good.
    pub fn certain_from(&self) -> ExprId {
        self.certain.last().filter(|times| times.end == NEVER).map_or(NEVER, |times| times.start)
    }
}

impl<'ast> Program<'ast> {
    pub fn frame_of(&self, expr: ExprId) -> ScopeId {
        self[self[expr].scope].frame
    }

    pub fn glue(&self, scope: ScopeId) -> Option<Glue> {
        self[scope].syntax?.glue
    }

    /// `scope`, and the scopes around it.
    pub fn outward(&self, scope: ScopeId) -> impl Iterator<Item = ScopeId> {
        std::iter::successors(Some(scope), |&scope| self[scope].parent)
    }

    /// The statements of `block`.
    pub fn statements(&self, block: ExprId) -> &[ExprId] {
        match &self[block].kind {
            Kind::Block(statements) => statements,
            _ => &[],
        }
    }

    pub fn contains(&self, outer: ExprId, inner: ExprId) -> bool {
        (self[outer].first..=outer).contains(&inner)
    }

    /// The expressions from the first part of `expr` up to itself, with those of the functions in it.
    pub fn within(&self, expr: ExprId) -> impl DoubleEndedIterator<Item = ExprId> + ExactSizeIterator + use<> {
        (self[expr].first.index()..expr.index() + 1).map(ExprId::new)
    }

    /// Whether `expr` is in a loop of its frame.
    pub fn repeats(&self, expr: ExprId) -> bool {
        let scope = &self[self[expr].scope];
        self[expr].in_loop || scope.kind == ScopeKind::Struct && self.repeats(scope.literal)
    }

    /// The start of the statement of `scope` that `time` is in, or the end of `scope`.
    pub fn start_of_statement(&self, scope: ScopeId, time: ExprId) -> ExprId {
        let (body, statements) = (self[scope].body, self.statements(self[scope].body));
        statements
            .get(statements.partition_point(|&statement| statement < time))
            .map_or(body, |&found| self[found].first)
    }

    /// The function that `scope` is in, or is, among those that the frame of `outer` defines.
    pub fn function_between(&self, scope: ScopeId, outer: ScopeId) -> Option<ScopeId> {
        let between = self.outward(scope).take_while(|&scope| scope != outer);
        between.filter(|&scope| self[scope].kind == ScopeKind::Function).last()
    }

    /// The parts of `expr` that run in its own frame.
    pub fn children(&self, expr: ExprId) -> Vec<ExprId> {
        match &self[expr].kind {
            Kind::Integer(_) | Kind::String(_) | Kind::Builtin(_) | Kind::Capture(_) => Vec::new(),
            Kind::Read(_) | Kind::Function(_) => Vec::new(),
            &(Kind::Assign(_, a) | Kind::Declare(_, a) | Kind::Field(a, _) | Kind::Unary(_, a)) => vec![a],
            &(Kind::SetField { value: a, object: b, .. }
            | Kind::Binary(_, a, b)
            | Kind::Logic(_, a, b)
            | Kind::While(a, b)) => vec![a, b],
            Kind::Call(callee, arguments) => std::iter::once(callee).chain(arguments).copied().collect(),
            &Kind::If(a, b, c) => [a, b].into_iter().chain(c).collect(),
            Kind::Block(parts) | Kind::Crossing(_, parts) => parts.clone(),
            &Kind::Struct(scope) => vec![self[scope].body],
        }
    }

    /// The expression that `var` is declared with, if it is declared in one place only.
    pub fn only_initializer(&self, var: VarId) -> Option<ExprId> {
        match (self[var].is_parameter, &self[var].declarations[..]) {
            (false, &[declaration]) => self.children(declaration).pop(),
            _ => None,
        }
    }

    /// The variables that `name` may mean at `time` in `scope`. If `lingers`, it is looked up then or at any later time.
    pub fn look_up(&self, name: &Name, scope: ScopeId, time: ExprId, lingers: bool) -> Lookup {
        let mut lookup = Lookup { name: name.clone(), maybe: Vec::new(), sure: None };
        // The outermost function between the use and the scope at hand.
        let mut function: Option<&Scope> = None;
        for scope in self.outward(scope).map(|scope| &self[scope]) {
            if let Some(&var) = scope.names.get(name) {
                let certain_when_called = |function: &Scope| {
                    let holds_it = self[function.literal].parent.is_some_and(|parent| self[var].is_declared_by(parent));
                    holds_it || self[var].certain_from() != NEVER && self[var].certain_from() <= function.earliest_call
                };
                if self[var].is_certain_at(time) || function.is_some_and(certain_when_called) {
                    lookup.sure = Some(var);
                    break;
                }
                if lingers || function.is_some() || self[var].possible_from <= time {
                    lookup.maybe.push(var);
                }
            }
            if scope.kind == ScopeKind::Function {
                function = Some(scope);
            }
        }
        lookup
    }

    /// Looks for the field `var` in its own struct alone.
    pub fn look_up_own(&self, var: VarId) -> Lookup {
        let sure = Some(var).filter(|_| self[var].certain_from() != NEVER);
        Lookup { name: self[var].name.clone(), maybe: sure.map_or(vec![var], |_| Vec::new()), sure }
    }

    /// The variables that `s.name` may mean, where `s` is an instance of the struct `shape`.
    pub fn look_up_field(&self, shape: ScopeId, name: &Name) -> Lookup {
        self.look_up(name, shape, self[shape].literal, true)
    }
}

impl Index<ExprId> for Program<'_> {
    type Output = Expr;

    fn index(&self, id: ExprId) -> &Expr {
        &self.exprs[id]
    }
}

impl<'ast> Index<ScopeId> for Program<'ast> {
    type Output = Scope<'ast>;

    fn index(&self, id: ScopeId) -> &Scope<'ast> {
        &self.scopes[id]
    }
}

impl Index<VarId> for Program<'_> {
    type Output = Var;

    fn index(&self, id: VarId) -> &Var {
        &self.vars[id]
    }
}
