//! Indexes an array or a string where it is held, with no count, if nothing can put another there meanwhile.
//!
//! ```text
//! arrayGet(arrayGet(board, x), y + 1)    →    board.view().row(x, …).get(y + 1, …)
//! arraySet(items, size, grow())          →    items.get().set(…), if `grow` may assign an array
//! ```

use index_vec::{IndexVec, index_vec};

use crate::pagan::plan::routine::{self, Routine};
use crate::pagan::plan::{Effects, FunctionId, Node, Op, Plan};
use crate::pagan::represent::{Kind, Repr};

static ACCESSES: [&Routine; 6] = [
    &routine::ELEMENT,
    &routine::LIVE_ELEMENT,
    &routine::SET_ELEMENT,
    &routine::SET_LIVE_ELEMENT,
    &routine::LENGTH,
    &routine::CHARACTER,
];

pub(super) fn place(plan: &mut Plan) {
    let replacers = replacers(plan);
    plan.functions.iter_mut().for_each(|function| _ = visit(&mut function.body, false, &replacers));
}

fn is_viewable(repr: Repr) -> bool {
    matches!(repr.kind(), Some(Kind::Array(_) | Kind::Text))
}

/// Whether the operation itself may take an array or a string from where it is.
fn replaces(node: &Node) -> bool {
    let Op::Runtime(routine) = node.op else { return false };
    match routine {
        _ if *routine == routine::SET => is_viewable(node.operands[1].repr),
        _ if [&routine::SET_ELEMENT, &routine::SET_LIVE_ELEMENT].contains(&routine) => {
            is_viewable(node.operands[2].repr) || node.operands[0].repr == Repr::Value
        }
        _ => routine.effects.meets(Effects::WRITES),
    }
}

/// The functions that may.
fn replacers(plan: &Plan) -> IndexVec<FunctionId, bool> {
    let mut callers: IndexVec<FunctionId, Vec<FunctionId>> = index_vec![Vec::new(); plan.functions.len()];
    let mut pending = Vec::new();
    for (id, function) in plan.functions.iter_enumerated() {
        function.body.visit(&mut |node| match node.op {
            Op::Call(callee, _) => callers[callee].push(id),
            _ => pending.extend(replaces(node).then_some(id)),
        });
    }
    let mut replacers = index_vec![false; plan.functions.len()];
    while let Some(id) = pending.pop() {
        replacers[id] = true;
        pending.append(&mut callers[id]);
    }
    replacers
}

/// Says whether `node` may take an array or a string from where it is. If it `is_indexed`, it may become a view.
fn visit(node: &mut Node, is_indexed: bool, replacers: &IndexVec<FunctionId, bool>) -> bool {
    let is_access = matches!(node.op, Op::Runtime(routine) if ACCESSES.contains(&routine));
    let disturbs = replaces(node) || matches!(node.op, Op::Call(callee, _) if replacers[callee]);
    let Some((first, rest)) = node.operands.split_first_mut() else { return disturbs };
    let rest_disturbs = rest.iter_mut().fold(false, |any, operand| visit(operand, false, replacers) | any);
    // An index that is a dynamic value can fail, which has to come after the array's own failures.
    let is_steady = is_access
        && !rest_disturbs
        && rest[0].repr != Repr::Value
        && !rest.iter().any(|operand| operand.effects.meets(Effects::ASSIGNS));
    let view: Option<&'static Routine> = match node.op {
        Op::Runtime(routine) if is_indexed && is_viewable(node.repr) => match routine {
            _ if *routine == routine::GET => Some(&routine::VIEW),
            _ if *routine == routine::ELEMENT && is_steady => Some(&routine::ROW),
            _ if *routine == routine::LIVE_ELEMENT && is_steady => Some(&routine::LIVE_ROW),
            _ => None,
        },
        _ => None,
    };
    let first_disturbs = visit(first, is_steady, replacers);
    if let Some(view) = view {
        node.op = Op::Runtime(view);
    }
    disturbs || first_disturbs || rest_disturbs
}
