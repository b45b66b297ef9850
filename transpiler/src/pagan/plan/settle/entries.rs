//! Finds the entries of a bridge that can run on the host's stack: all that they reach is small, cannot recurse, and
//! leaves no output to flush. A tiny one also takes in all that it calls, so that the checks on a loan fold away.

use std::collections::HashSet;

use crate::pagan::plan::{FunctionId, Guard, Op, Plan, Role, routine};

/// In nodes, each of which takes about a word of stack without optimisation.
const SMALL: usize = 4_000;
/// With a function counted once for each call.
const TINY: usize = 400;

pub(super) fn place(plan: &mut Plan) {
    for id in plan.functions.indices() {
        if let Role::Entry { export, .. } = plan.functions[id].role {
            plan.functions[id].role = Role::Entry { export, is_in_place: is_modest(plan, id) };
            for inlined in tiny_tree(plan, id).into_iter().flatten() {
                plan.functions[inlined].guard = Guard::Caller;
            }
        }
    }
}

fn is_modest(plan: &Plan, entry: FunctionId) -> bool {
    let (mut pending, mut seen, mut size) = (vec![entry], HashSet::new(), 0);
    while let Some(function) = pending.pop().map(|id| &plan.functions[id]) {
        let mut is_plain = matches!(function.guard, Guard::Needless | Guard::Caller);
        function.body.visit(&mut |node| match node.op {
            Op::Call(callee, _) => pending.extend(seen.insert(callee).then_some(callee)),
            Op::Runtime(routine) => is_plain &= ![&routine::APPLY, &routine::PRETTY_PRINT].contains(&routine),
            Op::Print(_) => is_plain = false,
            _ => {}
        });
        size += function.body.size();
        if !is_plain || size > SMALL {
            return false;
        }
    }
    true
}

/// The functions of all the calls from `entry` down, unless they come to too much. Any that recurse do.
fn tiny_tree(plan: &Plan, entry: FunctionId) -> Option<Vec<FunctionId>> {
    let (mut tree, mut size) = (vec![entry], 0);
    for next in 0.. {
        let Some(body) = tree.get(next).map(|&id| &plan.functions[id].body) else { break };
        size = Some(size + body.size()).filter(|&size| size <= TINY)?;
        tree.extend(body.calls().into_iter().map(|(callee, _)| callee));
    }
    Some(tree)
}
