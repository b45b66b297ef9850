//! Finds what the program does with its values, so that no code is made for what it never asks of them.

use std::collections::HashSet;

use index_vec::{IndexVec, index_vec};

use super::{Flow, Object};
use crate::pagan::builtin::Builtin;
use crate::pagan::ir::{ExprId, Kind, Program, ScopeId, TOP};

pub(in crate::pagan) struct Demand {
    /// The expressions whose values are used.
    pub used: IndexVec<ExprId, bool>,
    pub printed: HashSet<Object>,
    /// The functions whose identity can be observed.
    pub compared: HashSet<ScopeId>,
    /// The places whose arrays can be deleted.
    pub deleted: HashSet<ExprId>,
}

pub(super) fn find(program: &Program, flow: &Flow, is_hosted: bool) -> Demand {
    let (mut printing, mut compared, mut deleted) = (Vec::new(), HashSet::new(), HashSet::new());
    for &object in &flow.escaped {
        printing.push(object);
        match object {
            Object::Function(function) => _ = compared.insert(function),
            Object::Array(site) => _ = deleted.insert(site),
            Object::Struct(_) | Object::Builtin(_) => {}
        }
    }
    for expr in flow.live(program) {
        match &program[expr].kind {
            &Kind::Binary(operator, left, right) if operator.is_equality() => {
                let on_right = |function: &ScopeId| flow.exprs[right].objects.contains(&Object::Function(*function));
                compared.extend(flow.exprs[left].functions().filter(on_right));
            }
            Kind::Call(callee, arguments) => {
                let arguments = || arguments.iter().map(|&argument| &flow.exprs[argument]);
                for builtin in flow.exprs[*callee].builtins() {
                    if builtin.arity().is_none() {
                        printing.extend(arguments().flat_map(|ty| &ty.objects));
                    } else if builtin == Builtin::ArrayDelete {
                        deleted.extend(arguments().flat_map(|ty| ty.arrays()));
                    }
                }
            }
            _ => {}
        }
    }
    Demand { used: used(program, flow, is_hosted), printed: with_contents(program, flow, printing), compared, deleted }
}

fn with_contents(program: &Program, flow: &Flow, mut pending: Vec<Object>) -> HashSet<Object> {
    let mut found = HashSet::new();
    while let Some(object) = pending.pop() {
        match object {
            _ if !found.insert(object) => {}
            Object::Struct(shape) => {
                pending.extend(program[shape].vars.iter().flat_map(|&var| &flow.vars[var].objects))
            }
            Object::Array(site) => pending.extend(&flow.elements[site].objects),
            Object::Function(_) | Object::Builtin(_) => {}
        }
    }
    found
}

fn used(program: &Program, flow: &Flow, is_hosted: bool) -> IndexVec<ExprId, bool> {
    let mut pending: Vec<ExprId> = is_hosted.then_some(program[TOP].body).into_iter().collect();
    for object in &flow.escaped {
        if let &Object::Function(function) = object {
            pending.push(program[function].body);
        }
    }
    for expr in flow.live(program) {
        match program[expr].kind {
            Kind::Logic(_, condition, _) | Kind::If(condition, ..) | Kind::While(condition, _) => {
                pending.push(condition)
            }
            Kind::Block(_) | Kind::Struct(_) => {}
            _ => pending.extend(program.children(expr)),
        }
    }
    let mut used = index_vec![false; program.exprs.len()];
    while let Some(expr) = pending.pop() {
        match &program[expr].kind {
            _ if std::mem::replace(&mut used[expr], true) => {}
            &(Kind::Logic(_, _, last) | Kind::While(_, last)) => pending.push(last),
            &Kind::If(_, then, otherwise) => pending.extend([then].into_iter().chain(otherwise)),
            Kind::Block(statements) => pending.extend(statements.last()),
            Kind::Call(callee, arguments) => {
                pending.extend(flow.targets(program, *callee, arguments.len()).map(|target| program[target].body));
            }
            _ => {}
        }
    }
    used
}
