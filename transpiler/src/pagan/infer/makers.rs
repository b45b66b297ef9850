//! Guesses, by names alone, which functions give a new object. Their arguments do not tell what it will come to hold, so
//! each call gets a copy of its own. A wrong guess costs only speed.

use std::collections::{HashMap, HashSet};

use crate::pagan::builtin::Builtin;
use crate::pagan::ir::{ExprId, Kind, Program, ScopeId, ScopeKind, VarId};

/// What can be new.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Fresh<'a> {
    Literal,
    Variable(VarId),
    Result(ScopeId),
    /// The result of some function of this name.
    Named(&'a str),
}

pub(super) fn find(program: &Program) -> HashSet<ScopeId> {
    let mut implied: HashMap<Fresh, Vec<Fresh>> = HashMap::new();
    implied.insert(Fresh::Literal, vec![Fresh::Named(Builtin::Array.name())]);
    for expr in &program.exprs {
        let (var, value) = match &expr.kind {
            &Kind::Declare(var, value) => (Some(var), value),
            Kind::Assign(lookup, value) => (lookup.sure, *value),
            _ => continue,
        };
        sources(program, value, &mut |source| implied.entry(source).or_default().extend(var.map(Fresh::Variable)));
    }
    for (id, scope) in program.scopes.iter_enumerated().filter(|(_, scope)| scope.kind == ScopeKind::Function) {
        sources(program, scope.body, &mut |source| implied.entry(source).or_default().push(Fresh::Result(id)));
        implied.entry(Fresh::Result(id)).or_default().extend(scope.label.as_deref().map(Fresh::Named));
    }
    let (mut pending, mut makers) = (vec![Fresh::Literal], HashSet::new());
    while let Some(fresh) = pending.pop() {
        pending.extend(implied.remove(&fresh).into_iter().flatten());
        if let Fresh::Result(function) = fresh {
            makers.insert(function);
        }
    }
    makers
}

/// Visits what the value of `expr` comes from.
fn sources<'a>(program: &'a Program, expr: ExprId, visit: &mut impl FnMut(Fresh<'a>)) {
    let own = |var: &VarId| program[program[*var].scope].frame == program.frame_of(expr);
    match &program[expr].kind {
        Kind::Struct(_) | Kind::Function(_) => visit(Fresh::Literal),
        Kind::Read(lookup) => lookup.vars().filter(own).for_each(|var| visit(Fresh::Variable(var))),
        &Kind::Call(callee, _) => match &program[callee].kind {
            Kind::Read(lookup) => visit(Fresh::Named(&lookup.name)),
            Kind::Field(_, name) => visit(Fresh::Named(name)),
            _ => {}
        },
        &(Kind::Declare(_, last) | Kind::Assign(_, last) | Kind::Logic(_, _, last)) => sources(program, last, visit),
        &Kind::If(_, then, otherwise) => {
            otherwise.into_iter().chain([then]).for_each(|last| sources(program, last, visit))
        }
        Kind::Block(statements) => statements.last().into_iter().for_each(|&last| sources(program, last, visit)),
        _ => {}
    }
}
