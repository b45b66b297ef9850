//! Finds the entries of a bridge that can run on the host's stack: all that they reach is small, cannot recurse, and
//! leaves no output to flush.

use std::collections::HashSet;

use crate::pagan::plan::{FunctionId, Guard, Op, Plan, Role, routine};

/// In nodes, each of which takes about a word of stack without optimisation.
const SMALL: usize = 4_000;

pub(super) fn place(plan: &mut Plan) {
    for id in plan.functions.indices() {
        if let Role::Entry { export, .. } = plan.functions[id].role {
            plan.functions[id].role = Role::Entry { export, is_in_place: is_modest(plan, id) };
        }
    }
}

fn is_modest(plan: &Plan, entry: FunctionId) -> bool {
    let (mut pending, mut seen, mut size) = (vec![entry], HashSet::new(), 0);
    while let Some(function) = pending.pop().map(|id| &plan.functions[id]) {
        let mut is_plain = function.guard == Guard::Needless;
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
