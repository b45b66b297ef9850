//! The passes that turn freely copied values into Rust's owned and borrowed ones.

mod bindings;
mod invariants;
mod liveness;
mod moves;
mod parts;
mod passing;
mod recursion;
mod sharing;

use super::Plan;

pub(in crate::pagan) fn finish(plan: &mut Plan) {
    plan.functions.iter_mut().for_each(invariants::hoist);
    parts::cut(plan);
    passing::choose(plan);
    moves::place_clones(plan);
    sharing::choose(plan);
    plan.functions.iter_mut().for_each(bindings::declare);
    recursion::guard(plan);
}
