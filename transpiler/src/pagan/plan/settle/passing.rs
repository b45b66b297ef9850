//! Chooses how each parameter is passed: with the least that its function needs of it.
//!
//! ```text
//! function area(box) { box.w * box.h }               box: &Box, since only its fields are used
//! function note(box) { if (box.w) last = box }       box: &Gc<Box>, to be cloned if need be
//! function keep(box) { last = box }                  box: Gc<Box>, since it is kept in any case
//! ```
//!
//! Any choice is right. It only moves a clone between a function and its callers.

use std::collections::BTreeSet;

use crate::pagan::plan::liveness::{self, Locals};
use crate::pagan::plan::{FunctionId, LocalId, Node, Op, Plan, Role, Use, calls, routine};

pub(super) fn choose(plan: &mut Plan) {
    let is_open = |&id: &FunctionId| !matches!(plan.functions[id].role, Role::Start | Role::Callback);
    let mut pending: BTreeSet<FunctionId> = plan.functions.indices().filter(is_open).collect();
    let mut callers = calls::callers(plan);
    callers.iter_mut().for_each(|callers| callers.retain(is_open));
    for &id in &pending {
        let assigned = liveness::assigned(&plan.functions[id].body);
        for parameter in plan.functions[id].parameters.clone() {
            let repr = plan.functions[id].locals[parameter].outside();
            plan.functions[id].locals[parameter].passing = match plan.instance_of(repr) {
                _ if plan.is_copy(repr) || assigned.contains(&parameter) => Use::Owned,
                Some(_) => Use::Lent,
                None => Use::Borrowed,
            };
        }
    }
    while let Some(id) = pending.pop_last() {
        let mut cloned = Locals::new();
        let kept = uses(plan, &plan.functions[id].body, Use::Owned, &mut cloned);
        let function = &mut plan.functions[id];
        for parameter in &function.parameters {
            let local = &mut function.locals[*parameter];
            let needed = match kept.contains(parameter) {
                true if !local.is_context => Use::Owned,
                _ if cloned.contains(parameter) => Use::Borrowed,
                _ => Use::Lent,
            };
            if needed > local.passing {
                local.passing = needed;
                pending.extend(&callers[id]);
            }
        }
    }
}

/// Gives the locals that `node` owns on every path, and notes those that have to be fit for cloning.
fn uses(plan: &Plan, node: &Node, needed: Use, cloned: &mut Locals) -> Locals {
    if let Op::Local(local) = node.op {
        cloned.extend((needed > Use::Lent).then_some(local));
        return Locals::from_iter((needed == Use::Owned && !plan.is_copy(node.repr)).then_some::<LocalId>(local));
    }
    let (sure, mut kept, mut in_each) = (node.op.branches_after().unwrap_or(usize::MAX), Locals::new(), None::<Locals>);
    for (index, operand) in node.operands.iter().enumerate() {
        let is_passed_on = node.op == Op::Runtime(&routine::SOME) && needed == Use::Borrowed;
        let mut own = uses(plan, operand, if is_passed_on { needed } else { plan.use_of(node, index) }, cloned);
        if index < sure {
            if own.len() > kept.len() {
                std::mem::swap(&mut own, &mut kept);
            }
            kept.extend(own);
        } else if !node.op.can_skip() && !operand.stops() {
            in_each = Some(in_each.map_or_else(|| own.clone(), |others| &others & &own));
        }
    }
    kept.extend(in_each.into_iter().flatten());
    kept
}
