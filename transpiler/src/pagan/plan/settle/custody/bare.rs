//! Keeps a new object of a counted class off the heap, until something keeps it.
//!
//! ```text
//! var gap = a.minus(b)              let gap = a.minus(&b);
//! if (gap.isShort())           →    if gap.isShort() {
//!   body.speed = gap.twice()            body.speed.set(Gc::new(gap.twice()));
//! ```
//!
//! Nothing can tell where an object is while it has only been lent, so it can still move.

use std::collections::HashMap;

use super::supply::{Holder, Supply};
use crate::pagan::plan::{Custody, FunctionId, Node, Op, Plan, Use, routine};
use crate::pagan::represent::Repr;

/// A larger object would cost more to move than to allocate.
const MAX_FIELDS: usize = 16;

/// What a function does with a local.
#[derive(Default)]
struct Tally {
    assignments: usize,
    is_given_away: bool,
}

pub(super) fn choose(plan: &mut Plan) {
    let (mut barred, mut wanted, mut tallies) = (Vec::new(), Vec::new(), HashMap::<Holder, Tally>::new());
    for (id, function) in plan.functions.iter_enumerated() {
        plan.each_use(&function.body, &mut |user, operand, needed| {
            if let Op::Assign(local) = user.op {
                tallies.entry(Holder::Local(id, local)).or_default().assignments += 1;
            }
            match (Holder::of(id, operand), needed) {
                (Some(result @ Holder::Result(_)), Use::Lent) => wanted.push(result),
                (Some(local @ Holder::Local(..)), Use::Borrowed) => barred.push(local),
                (Some(local @ Holder::Local(..)), Use::Owned) => tallies.entry(local).or_default().is_given_away = true,
                _ => {}
            }
        });
    }
    // One that is made once and given away is better made where it will stay.
    wanted.extend(
        tallies.iter().filter(|(_, tally)| !tally.is_given_away || tally.assignments > 1).map(|(local, _)| local),
    );
    let is_movable = |repr: Repr| {
        plan.instance_of(repr)
            .is_some_and(|object| plan.is_counted(object) && plan.classes[&object].fields.len() <= MAX_FIELDS)
    };
    let supply = Supply::find(plan, is_movable, |node| matches!(node.op, Op::New(_)), barred);
    supply.leading_to(wanted).into_iter().for_each(|holder| holder.set(plan, Custody::Bare));
    for id in plan.functions.indices() {
        plan.rewrite(id, |plan, body| allocate(plan, id, body, plan.functions[id].result == Custody::Bare));
    }
}

/// Moves each bare object under `node` to the heap, unless it `stays_bare`.
fn allocate(plan: &Plan, function: FunctionId, node: &mut Node, stays_bare: bool) {
    let locals = &plan.functions[function].locals;
    for index in 0..node.operands.len() {
        let stays_bare = match node.op {
            Op::Assign(local) => locals[local].custody == Custody::Bare,
            _ if node.ends().contains(&index) => stays_bare,
            _ => {
                plan.use_of(node, index) == Use::Lent
                    && node.operands[index].ends().is_empty()
                    && !node.operands[index].stops()
            }
        };
        allocate(plan, function, &mut node.operands[index], stays_bare);
    }
    let is_bare = match node.op {
        Op::New(object) => plan.is_counted(object),
        Op::Call(callee, _) => plan.functions[callee].result == Custody::Bare,
        Op::Local(local) => locals[local].custody == Custody::Bare,
        _ => false,
    };
    if is_bare && !stays_bare {
        node.wrap(Op::Runtime(&routine::NEW_COUNTED));
    } else if stays_bare && node.ends().is_empty() && node.stops() {
        node.repr = Repr::Opaque;
    }
}
