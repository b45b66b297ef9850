//! Decides where each variable lives, which scopes need an object on the heap, and what each function is passed.

mod access;
mod cycles;
mod locals;
mod parts;
mod reach;

use index_vec::IndexVec;
pub(super) use locals::{Handling, Locals};
use parts::Part;
use std::collections::HashMap;

use super::infer::Types;
use super::ir::{ExprId, NEVER, Program, ScopeId, VarId};

/// Where a variable lives.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Storage {
    /// Nowhere: it always holds this function, builtin or literal.
    Constant(ExprId),
    /// In a Rust local.
    Local,
    /// In a Rust local until its scope's object is made, and from then on in a field of that.
    Field(Cell),
}

/// How a field holds its variable. All but `Fixed` are the runtime's types of the same names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Cell {
    Fixed,
    Slot,
    Once,
    Maybe,
}

/// What is decided about one scope.
#[derive(Clone)]
pub(super) struct ScopeLayout {
    /// Whether its instances have an object.
    pub has_object: bool,
    /// The nearest scope around it that has an object.
    pub outer: Option<ScopeId>,
    /// Whether its object refers to that of `outer`.
    pub is_linked: bool,
    /// Its object is made just before this time, which starts one of its statements or is its end. That is as late as
    /// can be, so that most fields are made with their final values.
    pub birth: ExprId,
    pub is_cyclic: bool,
    /// Whether a struct records at run time the order in which its fields print.
    pub records_order: bool,
    /// For a function: whether it is passed the object of `outer`.
    pub takes_outer: bool,
    /// For a function: whether it is passed the program's object. Passing it keeps it out of every other object.
    pub takes_globals: bool,
    /// For a function: whether its values hold the object of `outer`.
    pub is_closure: bool,
    /// For a function: whether each run of its literal needs an identity of its own.
    pub is_distinct: bool,
    /// For a function on a cycle of calls: one of its calls on that cycle.
    pub recursive_call: Option<ExprId>,
}

impl Default for ScopeLayout {
    fn default() -> ScopeLayout {
        ScopeLayout {
            has_object: false,
            outer: None,
            is_linked: false,
            birth: NEVER,
            is_cyclic: false,
            records_order: false,
            takes_outer: false,
            takes_globals: false,
            is_closure: false,
            is_distinct: false,
            recursive_call: None,
        }
    }
}

pub(super) struct Layout {
    pub scopes: IndexVec<ScopeId, ScopeLayout>,
    pub storage: IndexVec<VarId, Storage>,
    /// The variables that some code has to test for being declared.
    pub optional: IndexVec<VarId, bool>,
    pub locals: Locals,
    /// Of each body that is long.
    pub parts: HashMap<ExprId, Vec<Part>>,
}

pub(super) fn lay_out(program: &Program, types: &Types) -> Layout {
    let accesses = access::gather(program, types);
    let mut scopes = reach::connect(program, types, &accesses);
    let storage = program.vars.indices().map(|var| accesses.storage(program, types, &scopes, var)).collect();
    cycles::mark_cyclic_scopes(program, types, &storage, &mut scopes);
    cycles::mark_recursive_functions(program, types, &mut scopes);
    let locals = locals::plan(program, types, &accesses, &scopes, &storage);
    let optional = accesses.vars.iter().map(|var| var.is_optional).collect();
    let mut layout = Layout { scopes, storage, optional, locals, parts: HashMap::new() };
    parts::cut_long_bodies(program, &accesses, &mut layout);
    layout
}

impl Layout {
    /// Whether the code at `time` finds `var` in a Rust local.
    pub fn is_local_at(&self, program: &Program, var: VarId, time: ExprId) -> bool {
        is_local_at(program, &self.scopes, self.storage[var], var, time)
    }
}

fn is_local_at(
    program: &Program,
    scopes: &IndexVec<ScopeId, ScopeLayout>,
    storage: Storage,
    var: VarId,
    time: ExprId,
) -> bool {
    let scope = program[var].scope;
    match storage {
        Storage::Constant(_) => false,
        Storage::Local => true,
        Storage::Field(_) => program.frame_of(time) == program[scope].frame && time < scopes[scope].birth,
    }
}
