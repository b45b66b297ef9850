//! Indexes an array or a string where it is held, with no count, if nothing can put another there meanwhile.
//!
//! ```text
//! arrayGet(arrayGet(board, x), y + 1)    →    board.view().row(x, …).get(y + 1, …)
//! arraySet(items, size, grow())          →    items.get().set(…), if `grow` may assign an array
//! ```

use super::writes::{Writers, Writes, is_indexable};
use crate::pagan::plan::routine::{self, Routine};
use crate::pagan::plan::{Effects, Node, Op, Plan};
use crate::pagan::represent::Repr;

static ACCESSES: [&Routine; 6] = [
    &routine::ELEMENT,
    &routine::LIVE_ELEMENT,
    &routine::SET_ELEMENT,
    &routine::SET_LIVE_ELEMENT,
    &routine::LENGTH,
    &routine::CHARACTER,
];

pub(super) fn place(plan: &mut Plan, writers: &Writers) {
    plan.functions.iter_mut().for_each(|function| _ = visit(&mut function.body, false, writers));
}

/// Says whether `node` may take an array or a string from where it is. If it `is_indexed`, it may become a view.
fn visit(node: &mut Node, is_indexed: bool, writers: &Writers) -> bool {
    let is_access = matches!(node.op, Op::Runtime(routine) if ACCESSES.contains(&routine));
    let disturbs = writers.own(node).meets(Writes::INDEXABLE);
    let Some((first, rest)) = node.operands.split_first_mut() else { return disturbs };
    let rest_disturbs = rest.iter_mut().fold(false, |any, operand| visit(operand, false, writers) | any);
    // An index that is a dynamic value can fail, which has to come after the array's own failures.
    let is_steady = is_access
        && !rest_disturbs
        && rest[0].repr != Repr::Value
        && !rest.iter().any(|operand| operand.effects.meets(Effects::ASSIGNS));
    let view: Option<&'static Routine> = match node.op {
        Op::Runtime(routine) if is_indexed && is_indexable(node.repr) => match routine {
            _ if *routine == routine::GET => Some(&routine::VIEW),
            _ if *routine == routine::ELEMENT && is_steady => Some(&routine::ROW),
            _ if *routine == routine::LIVE_ELEMENT && is_steady => Some(&routine::LIVE_ROW),
            _ => None,
        },
        _ => None,
    };
    let first_disturbs = visit(first, is_steady, writers);
    if let Some(view) = view {
        node.op = Op::Runtime(view);
    }
    disturbs || first_disturbs || rest_disturbs
}
