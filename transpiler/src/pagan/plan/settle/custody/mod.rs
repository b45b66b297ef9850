//! The passes that spare single values what their class needs as a whole: the heap, and the count.

mod bare;
mod options;
mod pauses;
mod peeks;
mod supply;

use crate::pagan::plan::Plan;

pub(super) fn choose(plan: &mut Plan) {
    bare::choose(plan);
    options::lend(plan);
    pauses::place(plan);
    peeks::choose(plan);
    plan.functions.iter_mut().for_each(pauses::remove_idle);
}
