//! Finds the reads after which a slot's value is not needed, so that a list can move rather than be shared, and then copied.
//!
//! It walks each body backwards. A body that may show its context is left alone, since anything may read its slots.

use std::collections::{HashMap, HashSet};

use super::ir::{Body, Context, Expr, ExprKind, Known, Pattern, Place, Root, Shape, SlotId};

/// The slots whose values may be read later.
type Live = HashSet<SlotId>;

pub(super) fn mark(body: &mut Body) {
    if body.has_frame() {
        return;
    }
    let input = body.signature.as_ref().and_then(|signature| signature.input);
    let owned = body.slots.iter_enumerated().filter(|&(id, slot)| slot.is_written || Some(id) == input);
    Walk { owned: owned.map(|(id, _)| id).collect() }.before(&mut body.expr, &mut Live::new());
}

struct Walk {
    /// The slots that are not borrowed from the function's prelude.
    owned: HashSet<SlotId>,
}

impl Walk {
    /// Turns what is `live` after `expr` into what is before it.
    fn before(&self, expr: &mut Expr, live: &mut Live) {
        match &mut expr.kind {
            ExprKind::Set(target, value) => {
                live.remove(&target.slot);
                self.before(value, live);
            }
            ExprKind::Represent { subject, pattern } => {
                targets(pattern, &mut |slot| _ = live.remove(&slot));
                self.before(subject, live);
            }
            ExprKind::Block(_, statements) => {
                let after = live.clone();
                for statement in statements.iter_mut().rev() {
                    live.extend(statement.tried.iter().flat_map(|_| &after));
                    self.before(&mut statement.expr, live);
                }
            }
            ExprKind::Test { .. } | ExprKind::Switch { .. } | ExprKind::Match { .. } => {
                let (mut children, after) = (expr.children_mut().into_iter(), live.clone());
                let subject = children.next().expect("a choice has a subject");
                // What is live after it stays so, as if no branch were taken.
                for branch in children {
                    let mut its_own = after.clone();
                    self.before(branch, &mut its_own);
                    live.extend(its_own);
                }
                self.before(subject, live);
            }
            ExprKind::Loop { .. } | ExprKind::Iterate { .. } => {
                mentions(expr, &mut |slot, _| _ = live.insert(slot));
                let body = expr.children_mut().pop().expect("a loop has a body");
                self.before(body, &mut live.clone());
            }
            _ => self.before_operation(expr, live),
        }
    }

    /// Operands may be borrowed in any order, so only a slot that is mentioned once can move.
    fn before_operation(&self, expr: &mut Expr, live: &mut Live) {
        let mut counts: HashMap<SlotId, usize> = HashMap::new();
        mentions(expr, &mut |slot, repeats| *counts.entry(slot).or_default() += 1 + usize::from(repeats));
        let mut pending = vec![expr];
        while let Some(expr) = pending.pop() {
            if let ExprKind::Read(used) = &mut expr.kind {
                let is_last = counts[&used.slot] == 1 && !live.contains(&used.slot);
                used.is_last = is_last && used.known != Known::Nothing && self.owned.contains(&used.slot);
            }
            pending.extend(expr.children_mut());
        }
        live.extend(counts.keys());
    }
}

/// Calls `visit` on each slot that `expr` reads or changes, with whether that is inside a loop.
fn mentions(expr: &mut Expr, visit: &mut impl FnMut(SlotId, bool)) {
    let mut pending = vec![(expr, false)];
    while let Some((expr, repeats)) = pending.pop() {
        let mut visit = |slot: SlotId| visit(slot, repeats);
        match &expr.kind {
            ExprKind::Read(used)
            | ExprKind::Move(used)
            | ExprKind::Library { place: Some(Place { root: Root::Slot(used), .. }), .. }
            | ExprKind::Call { context: Context::Place(Place { root: Root::Slot(used), .. }), .. } => visit(used.slot),
            ExprKind::Set(target, _) | ExprKind::Iterate { target, .. } => visit(target.slot),
            ExprKind::Represent { pattern, .. } => targets(pattern, &mut visit),
            ExprKind::Match { arms, .. } => arms.iter().for_each(|(pattern, _)| {
                if let Pattern::Written(shape) = pattern {
                    targets(shape, &mut visit);
                }
            }),
            _ => {}
        }
        let repeats = repeats || matches!(expr.kind, ExprKind::Loop { .. } | ExprKind::Iterate { .. });
        pending.extend(expr.children_mut().into_iter().map(|child| (child, repeats)));
    }
}

fn targets(shape: &Shape, visit: &mut impl FnMut(SlotId)) {
    match shape {
        Shape::Any(target) => target.iter().for_each(|target| visit(target.slot)),
        Shape::Equal(_) => {}
        Shape::Node(_, shapes) | Shape::List(shapes) => shapes.iter().for_each(|shape| targets(shape, visit)),
        Shape::Map(entries) => entries.iter().for_each(|(_, shape)| targets(shape, visit)),
    }
}
