//! Which functions call which.

use std::ops::BitOr;

use index_vec::{IndexVec, index_vec};

use super::{Function, FunctionId, Plan};
use crate::graph;

pub(super) fn callers(plan: &Plan) -> IndexVec<FunctionId, Vec<FunctionId>> {
    let mut callers: IndexVec<FunctionId, Vec<FunctionId>> = index_vec![Vec::new(); plan.functions.len()];
    for (id, function) in plan.functions.iter_enumerated() {
        function.body.calls().into_iter().for_each(|(callee, _)| callers[callee].push(id));
    }
    callers
}

/// Functions that can call each other have the same number.
pub(super) fn components(plan: &Plan) -> IndexVec<FunctionId, usize> {
    let callees = |function: &Function| function.body.calls().into_iter().map(|(callee, _)| callee.index()).collect();
    IndexVec::from_vec(graph::components(&Vec::from_iter(plan.functions.iter().map(callees))))
}

/// What each function does, with all that it calls, given what each does on its `own`.
pub(super) fn spread<T>(plan: &Plan, own: impl FnMut(&Function) -> T) -> IndexVec<FunctionId, T>
where
    T: Copy + PartialEq + BitOr<Output = T>,
{
    let (callers, mut all) = (callers(plan), IndexVec::from_iter(plan.functions.iter().map(own)));
    let mut pending: Vec<FunctionId> = plan.functions.indices().collect();
    while let Some(callee) = pending.pop() {
        for &caller in &callers[callee] {
            let both = all[caller] | all[callee];
            pending.extend((std::mem::replace(&mut all[caller], both) != both).then_some(caller));
        }
    }
    all
}
