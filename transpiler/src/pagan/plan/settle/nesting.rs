//! Finds the scopes that can borrow the scope around them, which then needs no count and no heap.
//!
//! ```text
//! var sum = 0                                       struct TotalScope { sum: Slot<i32> }
//! rows.each(function (row) {                   →    struct RowScope<'outer> { row: …, outer: &'outer TotalScope }
//!   row.each(function (x) { sum = sum + x * row.weight })
//! })
//! ```
//!
//! It is safe for a scope that is made in a local from a parameter, and is only ever lent. What is lent depends on how
//! parameters are passed, and that on what is borrowed, so all are assumed to be until one is seen to be kept.

use std::collections::HashSet;

use crate::pagan::infer::Object;
use crate::pagan::plan::{Function, Key, Node, Op, Plan, Sharing, Use};

pub(super) fn assume(plan: &mut Plan) {
    // A signature has room for only one lifetime, which a host's loans need.
    let can_borrow = plan.lent.is_empty();
    for class in plan.classes.values_mut().filter(|class| can_borrow && !class.is_boxed && !class.has_identity) {
        if class.fields.iter().any(|field| field.key == Key::Outer) {
            class.sharing = Sharing::Nested;
        }
    }
}

/// Says whether any was assumed wrongly.
pub(super) fn retract(plan: &mut Plan) -> bool {
    let fields = plan.classes.values().flat_map(|class| &class.fields).filter(|field| field.key != Key::Outer);
    let held = fields.map(|field| field.repr).chain(plan.arrays.iter().map(|array| array.element));
    let variants = plan.unions.values().flat_map(|union| union.variants.iter().copied());
    let kinds = held.filter_map(|repr| repr.kind()).chain(variants);
    let mut kept: HashSet<Object> = kinds.filter_map(|kind| plan.class_of(kind)).collect();
    for class in plan.classes.values().filter(|class| class.sharing != Sharing::Nested) {
        kept.extend(class.fields.iter().filter_map(|field| plan.instance_of(field.repr)));
    }
    for function in &plan.functions {
        let class = |node: &Node| plan.class_of(node.repr.kind()?);
        kept.extend(class(&function.body));
        plan.each_use(&function.body, &mut |user, operand, needed| match operand.op {
            Op::New(_) if matches!(user.op, Op::Assign(_)) && starts_at_parameter(function, operand) => {}
            Op::Field(object, Key::Outer) if needed != Use::Lent => {
                kept.extend(class(operand).into_iter().chain([object]))
            }
            Op::Local(_) | Op::Field(..) if needed == Use::Lent && plan.instance_of(operand.repr).is_some() => {}
            _ => kept.extend(class(operand)),
        });
    }
    let wrong =
        plan.classes.iter_mut().filter(|(object, class)| class.sharing == Sharing::Nested && kept.contains(object));
    wrong.map(|(_, class)| class.sharing = Sharing::Counted).count() > 0
}

/// Whether the last field of a `new` object, which is the one around it, outlives the call.
fn starts_at_parameter(function: &Function, new: &Node) -> bool {
    let root = new.operands.last().and_then(Node::root);
    root.is_some_and(|root| function.locals[root].is_context && function.locals[root].passing != Use::Owned)
}
