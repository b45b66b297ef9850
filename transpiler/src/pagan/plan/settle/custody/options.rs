//! Spares a clone that is only made to lend a value to a function that also takes 0.
//!
//! ```text
//! earlier(&Some(event.clone()), &other)    →    earlier(&*some_of(&event), &other)
//! ```
//!
//! The value is then borrowed until the call ends, so no later argument may name its local.

use crate::pagan::plan::{Node, Op, Plan, Use, routine};

pub(super) fn lend(plan: &mut Plan) {
    plan.functions.indices().for_each(|id| plan.rewrite(id, visit));
}

fn visit(plan: &Plan, node: &mut Node) {
    node.operands.iter_mut().for_each(|operand| visit(plan, operand));
    if !matches!(node.op, Op::Call(..)) {
        return;
    }
    for index in 0..node.operands.len() {
        let (argument, later) = (&node.operands[index], &node.operands[index + 1..]);
        if argument.op == Op::Runtime(&routine::SOME)
            && argument.operands[0].op == Op::Clone
            && plan.use_of(node, index) == Use::Borrowed
            && argument.operands[0].operands[0].root().is_some_and(|root| !later.iter().any(|own| own.mentions(root)))
        {
            let argument = &mut node.operands[index];
            *argument = routine::SOME_OF.call(argument.operands.remove(0).operands, argument.repr);
            argument.wrap(Op::Peeked);
        }
    }
}
