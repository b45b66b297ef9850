//! Plans the Rust locals: where each `let` goes, which parameters are borrowed, and which reads can move.

use std::collections::{HashMap, HashSet};

use index_vec::{IndexVec, index_vec};

use super::access::Accesses;
use super::{ScopeLayout, Storage, is_local_at};
use crate::pagan::ast::Binary;
use crate::pagan::builtin::Builtin;
use crate::pagan::infer::Types;
use crate::pagan::ir::{ExprId, Kind, Program, ScopeId, VarId};

/// How a read of a local takes its value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::pagan) enum Handling {
    /// It borrows, or clones if the value is kept.
    Share,
    /// Nothing reads the value again.
    Move,
    /// The local is assigned before the value is used, so a borrow will not do.
    Copy,
}

pub(in crate::pagan) struct Locals {
    /// For a statement, the locals that get a `let` with no value just before it.
    pub announced: HashMap<ExprId, Vec<VarId>>,
    /// The declarations that are a `let`.
    pub bindings: HashSet<ExprId>,
    pub exists: IndexVec<VarId, bool>,
    pub is_mutable: IndexVec<VarId, bool>,
    pub is_borrowed: IndexVec<VarId, bool>,
    pub handling: IndexVec<ExprId, Handling>,
}

pub(super) fn plan(
    program: &Program,
    types: &Types,
    accesses: &Accesses,
    scopes: &IndexVec<ScopeId, ScopeLayout>,
    storage: &IndexVec<VarId, Storage>,
) -> Locals {
    let no = index_vec![false; program.vars.len()];
    let mut locals = Locals {
        announced: HashMap::new(),
        bindings: HashSet::new(),
        exists: no.clone(),
        is_mutable: no.clone(),
        is_borrowed: no,
        handling: index_vec![Handling::Share; program.exprs.len()],
    };
    for (var, access) in accesses.vars.iter_enumerated() {
        let is_local = |expr: &ExprId| is_local_at(program, scopes, storage[var], var, *expr);
        let mentions: Vec<ExprId> = access.near.iter().copied().filter(is_local).collect();
        if mentions.is_empty() && !program[var].is_parameter {
            continue;
        }
        let scope = program[var].scope;
        let is_handed_over =
            matches!(storage[var], Storage::Field(_)) && program[var].certain_from() <= scopes[scope].birth;
        let spans_scope = is_handed_over || access.is_optional || program[var].is_parameter;
        let home = if spans_scope { program[scope].body } else { innermost_block(program, &mentions) };
        let local = Local { program, types, var, mentions, home, is_handed_over };
        locals.exists[var] = true;
        local.bind(access.is_optional, &mut locals);
        if !access.is_optional && !types.of_var(var).is_copy() {
            local.handle_reads(&mut locals);
        }
    }
    locals
}

/// No value outlives one run of this block: a read that needs no check follows a declaration in the same run.
fn innermost_block(program: &Program, mentions: &[ExprId]) -> ExprId {
    let mut around = std::iter::successors(mentions.last().copied(), |&expr| program[expr].parent);
    let block =
        around.find(|&expr| matches!(program[expr].kind, Kind::Block(_)) && program.contains(expr, mentions[0]));
    block.expect("the body of a frame is a block")
}

struct Local<'a> {
    program: &'a Program<'a>,
    types: &'a Types,
    var: VarId,
    /// Its reads and writes, in order.
    mentions: Vec<ExprId>,
    /// The block that its `let` is in.
    home: ExprId,
    /// Whether it moves into its scope's object after the last mention.
    is_handed_over: bool,
}

impl Local<'_> {
    fn is_read(&self, mention: ExprId) -> bool {
        matches!(self.program[mention].kind, Kind::Read(_))
    }

    /// Whether `expr` is sure to give the local a new value.
    fn is_overwritten_by(&self, expr: ExprId) -> bool {
        match &self.program[expr].kind {
            Kind::Assign(lookup, _) => lookup.settled() == Some(self.var),
            Kind::Declare(var, _) => *var == self.var,
            _ => false,
        }
    }

    fn mentions_after(&self, time: ExprId) -> impl Iterator<Item = ExprId> {
        self.mentions[self.mentions.partition_point(|&mention| mention <= time)..].iter().copied()
    }

    fn bind(&self, is_optional: bool, locals: &mut Locals) {
        let writes = self.mentions.iter().filter(|&&mention| !self.is_read(mention)).count();
        if self.program[self.var].is_parameter {
            let is_kept = self.is_handed_over || self.mentions.iter().any(|&read| self.is_kept(read));
            locals.is_mutable[self.var] = writes > 0;
            locals.is_borrowed[self.var] = writes == 0 && !is_kept && !self.types.of_var(self.var).is_copy();
            return;
        }
        let (statements, first) = (self.program.statements(self.home), self.mentions[0]);
        let statement = statements[statements.partition_point(|&statement| statement < first)];
        let is_binding = statement == first && !is_optional;
        locals.is_mutable[self.var] = !is_optional && (writes > 1 || !is_binding);
        if is_binding {
            locals.bindings.insert(statement);
        } else {
            locals.announced.entry(statement).or_default().push(self.var);
        }
    }

    /// Whether the value of `expr` is stored or returned, so that owning it saves a clone.
    fn is_kept(&self, expr: ExprId) -> bool {
        let Some(parent) = self.program[expr].parent else { return self.types.demand.used[expr] };
        match &self.program[parent].kind {
            Kind::Declare(..) | Kind::Assign(..) => true,
            &(Kind::SetField { value, .. } | Kind::Binary(Binary::Add, value, _)) => value == expr,
            &(Kind::If(condition, ..) | Kind::While(condition, _) | Kind::Logic(_, condition, _)) => {
                condition != expr && self.is_kept(parent)
            }
            Kind::Block(statements) => statements.last() == Some(&expr) && self.is_kept(parent),
            Kind::Call(callee, arguments) => {
                arguments.get(2) == Some(&expr) && self.types.flow.exprs[*callee].builtins().eq([Builtin::ArraySet])
            }
            _ => false,
        }
    }

    fn handle_reads(&self, locals: &mut Locals) {
        let mut borrowed_until = ExprId::new(0);
        for &read in self.mentions.iter().filter(|&&mention| self.is_read(mention)) {
            let end = self.end_of_borrow(read);
            let mut meanwhile = self.mentions_after(read).take_while(|&mention| mention < end);
            locals.handling[read] = if meanwhile.any(|mention| !self.is_read(mention)) {
                Handling::Copy
            } else if borrowed_until <= read && !locals.is_borrowed[self.var] && self.is_last(read) {
                Handling::Move
            } else {
                Handling::Share
            };
            borrowed_until = borrowed_until.max(end);
        }
    }

    /// The operation that uses what `read` borrows, if other code can run first.
    fn end_of_borrow(&self, read: ExprId) -> ExprId {
        match self.program[read].parent.map(|parent| (parent, &self.program[parent].kind)) {
            Some((parent, Kind::Field(..))) => self.end_of_borrow(parent),
            Some((parent, Kind::Call(..) | Kind::Binary(..))) => parent,
            _ => read,
        }
    }

    /// Whether every path from `read` overwrites the local or leaves its block without reading it.
    fn is_last(&self, read: ExprId) -> bool {
        let mut inner = read;
        while let Some(outer) = self.program[inner].parent.filter(|_| inner != self.home) {
            let next = self.mentions_after(inner).next().filter(|&next| next <= outer);
            match (&self.program[outer].kind, next) {
                (Kind::While(..), _) => return false,
                (&Kind::If(_, then, _), _) if then == inner => {}
                (_, Some(next)) => {
                    let is_statement =
                        matches!(self.program[outer].kind, Kind::Block(_)) && self.program[next].parent == Some(outer);
                    return (next == outer || is_statement) && self.is_overwritten_by(next);
                }
                (_, None) => {}
            }
            inner = outer;
        }
        !self.is_handed_over
    }
}
