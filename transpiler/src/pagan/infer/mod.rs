//! Whole-program inference: what each expression and variable can hold, and the Rust type that stands for it.

mod demand;
mod flow;
mod repr;
mod ty;

use std::collections::{BTreeSet, HashSet};

pub(super) use demand::Demand;
use index_vec::IndexVec;
pub(super) use repr::{Repr, Reprs};
pub(super) use ty::{Object, Type};

use super::ast::Name;
use super::ir::{ExprId, Program, ScopeId, TOP, VarId};

/// What values flow where.
pub(super) struct Flow {
    pub exprs: IndexVec<ExprId, Type>,
    pub vars: IndexVec<VarId, Type>,
    /// For a call of `Array`, what the arrays that it makes can hold.
    pub elements: IndexVec<ExprId, Type>,
    /// The frames that can run.
    pub reached: IndexVec<ScopeId, bool>,
    /// The objects that inference lost track of. Code reaches them through their tables.
    pub escaped: BTreeSet<Object>,
    /// The fields that are read, and those that are assigned, on a value that could be anything.
    pub loose_reads: BTreeSet<Name>,
    pub loose_writes: BTreeSet<Name>,
    /// The variables that hold one function and that nothing in the program assigns.
    pub methods: HashSet<VarId>,
}

pub(super) struct Types {
    pub flow: Flow,
    pub demand: Demand,
    pub reprs: Reprs,
}

/// `is_hosted` says whether the program's value goes to a host.
pub(super) fn infer(program: &Program, is_hosted: bool) -> Types {
    let flow = flow::solve(program, is_hosted);
    let demand = demand::find(program, &flow, is_hosted);
    let reprs = repr::choose(&flow);
    Types { flow, demand, reprs }
}

impl Flow {
    /// The expressions that can run.
    pub fn live<'a>(&'a self, program: &'a Program) -> impl Iterator<Item = ExprId> + 'a {
        program.exprs.indices().filter(|&expr| self.reached[program.frame_of(expr)])
    }

    /// The functions of the program that `callee` can be, and that take `arguments` arguments.
    pub fn targets<'a>(
        &'a self,
        program: &'a Program,
        callee: ExprId,
        arguments: usize,
    ) -> impl Iterator<Item = ScopeId> + 'a {
        self.exprs[callee].functions().filter(move |&function| program[function].parameters.len() == arguments)
    }

    /// The names that code can look up at run time on the escaped struct `shape`, and whether each can be assigned.
    pub fn open_fields<'a>(&'a self, program: &'a Program, shape: ScopeId) -> Vec<(&'a Name, bool)> {
        let own = program[shape].vars.iter().map(|&var| (&program[var].name, !self.methods.contains(&var)));
        let loose = self.loose_reads.union(&self.loose_writes).filter(|&name| !program[shape].names.contains_key(name));
        own.chain(loose.map(|name| (name, self.loose_writes.contains(name)))).collect()
    }
}

impl Types {
    pub fn of_expr(&self, expr: ExprId) -> Repr {
        self.reprs.of(&self.flow.exprs[expr])
    }

    pub fn of_var(&self, var: VarId) -> Repr {
        self.reprs.of(&self.flow.vars[var])
    }

    /// What the Rust function for `frame` returns.
    pub fn of_result(&self, program: &Program, frame: ScopeId) -> Repr {
        let body = program[frame].body;
        match self.demand.used[body] {
            false => Repr::Unit,
            true if frame == TOP => Repr::Value,
            true => self.of_expr(body),
        }
    }
}
