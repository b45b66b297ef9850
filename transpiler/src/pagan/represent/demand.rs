//! Finds what the program does with its values, so that no code is made for what it never asks of them.

use std::collections::{BTreeSet, HashSet};

use index_vec::{IndexVec, index_vec};

use super::{Kind, kinds};
use crate::pagan::builtin::Builtin;
use crate::pagan::flow::Usage;
use crate::pagan::infer::{ArrayId, CopyId, MAIN, Typing};
use crate::pagan::ir::{self, ExprId};

pub(in crate::pagan) struct Demand {
    /// Whether any caller wants the result.
    pub results: IndexVec<CopyId, bool>,
    pub printed: HashSet<Kind>,
    /// Those whose identity can be observed.
    pub compared: BTreeSet<Kind>,
    pub deleted: HashSet<ArrayId>,
}

impl Demand {
    pub fn is_used(&self, typing: &Typing, copy: CopyId, expr: ExprId) -> bool {
        match typing.graph.usage[expr] {
            Usage::Result => self.results[copy],
            usage => usage == Usage::Used,
        }
    }
}

pub(in crate::pagan) fn find(typing: &Typing) -> Demand {
    let (program, lost) = (typing.program, typing.escaped.all());
    let mut printing = kinds(program, &lost);
    let (mut compared, mut deleted) = (BTreeSet::from_iter(printing.clone()), HashSet::from_iter(lost.array));
    for (copy, expr) in typing.exprs() {
        let kinds = |expr: ExprId| kinds(program, typing.of(copy, expr));
        match &program[expr].kind {
            &ir::Kind::Binary(operator, left, right) if operator.is_equality() => {
                let right = kinds(right);
                compared.extend(kinds(left).into_iter().filter(|kind| right.contains(kind)));
            }
            ir::Kind::Call(callee, arguments) => {
                for builtin in typing.of(copy, *callee).builtins() {
                    if builtin.arity().is_none() {
                        printing.extend(arguments.iter().flat_map(|&argument| kinds(argument)));
                    } else if builtin == Builtin::ArrayDelete {
                        deleted.extend(arguments.iter().filter_map(|&argument| typing.of(copy, argument).array));
                    }
                }
            }
            _ => {}
        }
    }
    Demand { results: results(typing), printed: with_contents(typing, printing), compared, deleted }
}

fn with_contents(typing: &Typing, mut pending: Vec<Kind>) -> HashSet<Kind> {
    let (program, mut found) = (typing.program, HashSet::new());
    while let Some(kind) = pending.pop() {
        match kind {
            _ if !found.insert(kind) => {}
            Kind::Struct(object) => {
                let fields = program[object.scope].vars.iter().map(|&var| typing.of_shared(object.copy, var));
                pending.extend(fields.flat_map(|ty| kinds(program, ty)));
            }
            Kind::Array(array) => pending.extend(kinds(program, &typing.elements[array])),
            _ => {}
        }
    }
    found
}

fn results(typing: &Typing) -> IndexVec<CopyId, bool> {
    let targets = |copy: CopyId, usage: Usage| {
        let calls = typing.copies[copy].calls.iter();
        calls.filter(move |&(&(call, _), _)| typing.graph.usage[call] == usage).map(|(_, &target)| target)
    };
    let mut pending: Vec<CopyId> = typing.copies.indices().flat_map(|copy| targets(copy, Usage::Used)).collect();
    pending.extend(typing.escaped.objects.values().flatten().copied().chain(typing.is_hosted.then_some(MAIN)));
    let mut results = index_vec![false; typing.copies.len()];
    while let Some(copy) = pending.pop() {
        if !std::mem::replace(&mut results[copy], true) {
            pending.extend(targets(copy, Usage::Result));
        }
    }
    results
}
