//! The passes that take work out of a plan. It is as right without them.

mod forwarding;
mod invariants;
mod reads;
mod views;
mod writes;

use super::Plan;

pub(in crate::pagan) fn optimize(plan: &mut Plan) {
    plan.functions.iter_mut().for_each(forwarding::forward);
    plan.functions.iter_mut().for_each(invariants::hoist);
    let writers = writes::Writers::find(plan);
    reads::share(plan, &writers);
    views::place(plan, &writers);
}
