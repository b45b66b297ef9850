//! Finds a time before which each function cannot be called. What is declared by then needs no check inside it.
//!
//! A function is not called before the next call after its literal. One that only goes into a variable is also not
//! called before that variable is read, and a read inside another function waits for that function in turn.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

use index_vec::{IndexVec, index_vec};

use crate::pagan::ir::{ExprId, Kind, NEVER, Program, ScopeId, ScopeKind, VarId};

pub(super) fn find_earliest_calls(program: &mut Program) {
    let next_call = next_calls(program);
    let reads = Reads::of(program);
    let functions = program.scopes.indices().filter(|&scope| program[scope].kind == ScopeKind::Function);
    let mut queue: BinaryHeap<Reverse<(ExprId, ScopeId)>> =
        functions.map(|function| Reverse((reads.first[function].max(next_call[function]), function))).collect();

    let mut earliest: IndexVec<ScopeId, Option<ExprId>> = index_vec![None; program.scopes.len()];
    while let Some(Reverse((time, function))) = queue.pop() {
        if earliest[function].is_none() {
            earliest[function] = Some(time);
            queue.extend(reads.inside[function].iter().map(|&read| Reverse((time.max(next_call[read]), read))));
        }
    }
    for (scope, time) in program.scopes.iter_mut().zip(earliest) {
        scope.earliest_call = time.unwrap_or(scope.earliest_call);
    }
}

/// For each function, the first call in its frame that can follow its literal.
fn next_calls(program: &Program) -> IndexVec<ScopeId, ExprId> {
    // For a frame, the next call in it; the walk goes backwards.
    let mut upcoming: IndexVec<ScopeId, ExprId> = index_vec![NEVER; program.scopes.len()];
    let mut next_call = upcoming.clone();
    for expr in program.exprs.indices().rev() {
        match program[expr].kind {
            Kind::Call(..) => upcoming[program.frame_of(expr)] = expr,
            Kind::Function(function) if program.repeats(expr) => next_call[function] = expr,
            Kind::Function(function) => next_call[function] = upcoming[program.frame_of(expr)],
            _ => {}
        }
    }
    next_call
}

/// Where each function's value is read.
struct Reads {
    /// The first time that the frame which defines it may get hold of it.
    first: IndexVec<ScopeId, ExprId>,
    /// For a function, the others of the same frame that are read in it.
    inside: IndexVec<ScopeId, Vec<ScopeId>>,
}

impl Reads {
    fn of(program: &Program) -> Reads {
        let count = program.scopes.len();
        let mut reads = Reads { first: index_vec![ExprId::new(0); count], inside: index_vec![Vec::new(); count] };
        let held = |var: VarId| {
            let declaration = *program[var].declarations.first()?;
            match program[program.only_initializer(var)?].kind {
                Kind::Function(function) if is_discarded(program, declaration) => Some(function),
                _ => None,
            }
        };
        let field_names: HashSet<&str> = (program.exprs.iter())
            .filter_map(|expr| if let Kind::Field(_, name) = &expr.kind { Some(&**name) } else { None })
            .collect();
        let exposures = exposures(program);
        for (id, var) in program.vars.iter_enumerated() {
            let is_field = program[var.scope].kind == ScopeKind::Struct || field_names.contains(&*var.name);
            if let Some(function) = held(id) {
                reads.first[function] = if is_field { exposures[var.scope] } else { NEVER };
            }
        }
        for (id, expr) in program.exprs.iter_enumerated() {
            let Kind::Read(lookup) = &expr.kind else { continue };
            for (var, function) in lookup.vars().filter_map(|var| Some((var, held(var)?))) {
                match program.function_between(expr.scope, program[var].scope) {
                    Some(reader) => reads.inside[reader].push(function),
                    None => reads.first[function] = reads.first[function].min(id),
                }
            }
        }
        reads
    }
}

/// For each scope, the first time that a struct may exist through which its variables are fields.
fn exposures(program: &Program) -> IndexVec<ScopeId, ExprId> {
    let mut exposures = index_vec![NEVER; program.scopes.len()];
    for (id, scope) in program.scopes.iter_enumerated().rev() {
        if scope.kind == ScopeKind::Struct {
            exposures[id] = exposures[id].min(scope.literal);
        }
        if let Some(parent) = scope.parent {
            exposures[parent] = exposures[parent].min(exposures[id]);
        }
    }
    exposures
}

/// Whether the value of `expr` plainly goes nowhere.
fn is_discarded(program: &Program, expr: ExprId) -> bool {
    let Some(parent) = program[expr].parent else { return false };
    match &program[parent].kind {
        Kind::Block(statements) => statements.last() != Some(&expr) || is_discarded(program, parent),
        Kind::Struct(_) => true,
        _ => false,
    }
}
