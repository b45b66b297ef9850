//! The passes that turn freely copied values into Rust's owned and borrowed ones.

mod bindings;
mod forwarding;
mod invariants;
mod liveness;
mod moves;
mod parts;
mod passing;
mod reads;
mod recursion;
mod sharing;
mod views;
mod writes;

use super::Plan;

pub(in crate::pagan) fn finish(plan: &mut Plan) {
    plan.functions.iter_mut().for_each(forwarding::forward);
    plan.functions.iter_mut().for_each(invariants::hoist);
    let writers = writes::Writers::find(plan);
    reads::share(plan, &writers);
    views::place(plan, &writers);
    parts::cut(plan);
    passing::choose(plan);
    moves::place_clones(plan);
    sharing::choose(plan);
    plan.functions.iter_mut().for_each(bindings::declare);
    recursion::guard(plan);
}
