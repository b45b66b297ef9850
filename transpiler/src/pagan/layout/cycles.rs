//! Finds the scopes that the collector has to track, and the functions that have to check the stack.

use index_vec::IndexVec;

use super::{Cell, ScopeLayout, Storage};
use crate::graph;
use crate::pagan::infer::{Object, Type, Types};
use crate::pagan::ir::{Kind, Program, ScopeId, VarId};

/// An object can only refer to an older one, unless it is changed. So only a loop of types with a changeable reference
/// in it can close into a cycle.
pub(super) fn mark_cyclic_scopes(
    program: &Program,
    types: &Types,
    storage: &IndexVec<VarId, Storage>,
    scopes: &mut IndexVec<ScopeId, ScopeLayout>,
) {
    // The nodes are the scopes, then one for all unknown values, then the places that make arrays.
    let unknown = program.scopes.len();
    let node = |object: &Object| match *object {
        Object::Struct(shape) => Some(shape.index()),
        Object::Function(function) => {
            scopes[function].outer.filter(|_| scopes[function].is_closure).map(ScopeId::index)
        }
        Object::Array(site) => Some(unknown + 1 + site.index()),
        Object::Builtin(_) => None,
    };
    let nodes =
        |ty: &Type| ty.objects.iter().filter_map(node).chain(ty.is_any().then_some(unknown)).collect::<Vec<usize>>();

    let mut edges = vec![Vec::new(); unknown + 1 + program.exprs.len()];
    let mut changeable = Vec::new();
    let mut refer = |from: usize, targets: Vec<usize>, changes: bool| {
        changeable.extend(targets.iter().filter(|_| changes).map(|&to| (from, to)));
        edges[from].extend(targets);
    };
    refer(unknown, types.flow.escaped.iter().filter_map(node).chain([unknown]).collect(), true);
    for (site, elements) in types.flow.elements.iter_enumerated() {
        refer(unknown + 1 + site.index(), nodes(elements), true);
    }
    for (var, &storage) in storage.iter_enumerated() {
        if let Storage::Field(cell) = storage {
            refer(program[var].scope.index(), nodes(&types.flow.vars[var]), cell != Cell::Fixed);
        }
    }
    for (id, scope) in scopes.iter_enumerated().filter(|(_, scope)| scope.is_linked) {
        refer(id.index(), scope.outer.map(ScopeId::index).into_iter().collect(), false);
    }

    let component = graph::components(&edges);
    let mut closes = vec![false; edges.len()];
    changeable.into_iter().for_each(|(from, to)| closes[component[from]] |= component[from] == component[to]);
    scopes.iter_mut_enumerated().for_each(|(id, scope)| scope.is_cyclic = closes[component[id.index()]]);
}

/// A call of an unknown value checks the stack itself.
pub(super) fn mark_recursive_functions(program: &Program, types: &Types, scopes: &mut IndexVec<ScopeId, ScopeLayout>) {
    let (mut edges, mut calls) = (vec![Vec::new(); program.scopes.len()], Vec::new());
    for call in types.flow.live(program) {
        let Kind::Call(callee, arguments) = &program[call].kind else { continue };
        for target in types.flow.targets(program, *callee, arguments.len()) {
            edges[program.frame_of(call).index()].push(target.index());
            calls.push((call, target));
        }
    }
    let component = graph::components(&edges);
    for (call, target) in calls {
        let caller = program.frame_of(call);
        if component[caller.index()] == component[target.index()] {
            scopes[caller].recursive_call.get_or_insert(call);
        }
    }
}
