//! The passes that make a plan fit for Rust: they turn freely copied values into owned and borrowed ones.

mod bindings;
mod custody;
mod entries;
mod moves;
mod nesting;
mod parts;
mod passing;
mod recursion;
mod sharing;

use super::Plan;

pub(in crate::pagan) fn settle(plan: &mut Plan) {
    parts::cut(plan);
    nesting::assume(plan);
    passing::choose(plan);
    while nesting::retract(plan) {
        passing::choose(plan);
    }
    moves::place_clones(plan);
    sharing::choose(plan);
    custody::choose(plan);
    plan.functions.iter_mut().for_each(bindings::declare);
    recursion::guard(plan);
    entries::place(plan);
}
