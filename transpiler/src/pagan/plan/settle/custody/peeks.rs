//! Takes the counts out of what runs during a pause. A value is counted only where it is stored, or leaves the pause.
//!
//! ```text
//! var last = queue                         let mut last = Peek::of(queue, pause);
//! while (last.link) last = last.link  →    while … { last = last.….link.peek(pause); }
//! tail = last                              self.tail.set(last.clone());
//! ```
//!
//! A `Peek` borrows the pause, so `rustc` checks that none outlasts it.

use std::collections::HashMap;

use super::pauses;
use super::supply::{Holder, Supply};
use crate::pagan::plan::routine::{self, Routine};
use crate::pagan::plan::{Custody, Function, LocalId, Node, Op, Plan, Sharing, Use};
use crate::pagan::represent::{Kind, Repr};

/// What an operation needs of a value.
#[derive(Clone, Copy, PartialEq)]
enum Need {
    Count,
    Peek,
    Reference,
    /// It is dropped or tested at once, and the optimiser takes that count out.
    Glance,
}

/// Whether a clone of it counts.
pub(super) fn has_counts(plan: &Plan, repr: Repr) -> bool {
    let Some(object) = repr.kind().and_then(|kind| plan.class_of(kind)) else {
        return !plan.is_copy(repr) && !matches!(repr, Repr::Opaque | Repr::Pause);
    };
    match plan.classes[&object].sharing {
        Sharing::Counted => true,
        Sharing::Copied => plan.classes[&object].fields.iter().any(|field| has_counts(plan, field.repr)),
        Sharing::Unique | Sharing::Nested => false,
    }
}

/// The routine that does without a count what `node` does with one.
fn uncounted(plan: &Plan, node: &Node) -> Option<&'static Routine> {
    let is_stored =
        || matches!(node.operands[0].repr.kind(), Some(Kind::Array(array)) if plan.arrays[array].integers.is_none());
    let routine = match node.op {
        Op::Clone => &routine::PEEK_AT,
        Op::Runtime(read) if *read == routine::GET => &routine::PEEK,
        Op::Runtime(read) if *read == routine::ELEMENT && is_stored() => &routine::PEEK_ELEMENT,
        Op::Runtime(read) if *read == routine::LIVE_ELEMENT && is_stored() => &routine::PEEK_LIVE_ELEMENT,
        _ => return None,
    };
    has_counts(plan, node.repr).then_some(routine)
}

/// Whether `node` counts a reference that it would not have to during a pause.
pub(super) fn is_counting(plan: &Plan, node: &Node) -> bool {
    uncounted(plan, node).is_some()
}

pub(super) fn choose(plan: &mut Plan) {
    let mut barred = Vec::new();
    for (id, function) in plan.functions.iter_mut_enumerated() {
        let (given, mut homes) = (pauses::given(function), HashMap::<LocalId, Option<LocalId>>::new());
        barred.extend((given.is_none() || function.result != Custody::Usual).then_some(Holder::Result(id)));
        pauses::visit(&mut function.body, given, &mut |node, pause| {
            if let Op::Local(local) | Op::Assign(local) = node.op
                && (*homes.entry(local).or_insert(pause) != pause
                    || pause.is_none()
                    || function.locals[local].custody != Custody::Usual)
            {
                barred.push(Holder::Local(id, local));
            }
        });
    }
    let suits = |node: &Node| {
        let is_some = node.op == Op::Runtime(&routine::SOME);
        node.op == Op::Zero || is_counting(plan, if is_some { &node.operands[0] } else { node })
    };
    let supply = Supply::find(plan, |repr| has_counts(plan, repr), suits, barred);
    supply.all().for_each(|holder| holder.set(plan, Custody::Peeked));
    for id in plan.functions.indices() {
        plan.rewrite(id, |plan, body| {
            let function = &plan.functions[id];
            Rewriter { plan, function }.node(body, need_of(function.result), pauses::given(function));
        });
    }
}

fn need_of(custody: Custody) -> Need {
    if custody == Custody::Peeked { Need::Peek } else { Need::Count }
}

struct Rewriter<'a> {
    plan: &'a Plan,
    function: &'a Function,
}

impl Rewriter<'_> {
    fn operands(&self, node: &mut Node, need: Need, mut pause: Option<LocalId>) {
        for index in 0..node.operands.len() {
            let own = match node.op {
                Op::Assign(local) => need_of(self.function.locals[local].custody),
                _ if need == Need::Peek && (node.ends().contains(&index) || node.op == Op::Runtime(&routine::SOME)) => {
                    need
                }
                _ if node.op == Op::Discard || node.op.is_null_test() => Need::Glance,
                _ if self.plan.use_of(node, index) == Use::Owned => Need::Count,
                _ => Need::Reference,
            };
            self.node(&mut node.operands[index], own, pause);
            pause = pauses::after(&node.operands[index], pause);
        }
    }

    fn node(&self, node: &mut Node, need: Need, pause: Option<LocalId>) {
        self.operands(node, need, pause);
        let Some(pause) = pause.map(|pause| Node::leaf(Op::Local(pause), Repr::Pause)) else { return };
        let read = uncounted(self.plan, node).filter(|_| matches!(need, Need::Peek | Need::Reference));
        let is_peek = match node.op {
            Op::Call(callee, _) => self.plan.functions[callee].result == Custody::Peeked,
            Op::Local(local) => self.function.locals[local].custody == Custody::Peeked,
            _ => read.is_some(),
        };
        if let Some(read) = read {
            node.op = Op::Runtime(read);
            node.operands.push(pause.clone());
        }
        match (is_peek, need) {
            (true, Need::Count) => [Op::Peeked, Op::Clone].into_iter().for_each(|op| node.wrap(op)),
            (true, Need::Reference) => node.wrap(Op::Peeked),
            (false, Need::Peek) if !node.ends().is_empty() => {}
            (false, Need::Peek) if node.stops() => node.repr = Repr::Opaque,
            (false, Need::Peek) if node.op == Op::Zero => {
                *node = routine::PEEK_AT.call([node.clone(), pause], node.repr)
            }
            (false, Need::Peek) => node.op = Op::Runtime(&routine::PEEK_SOME),
            _ => {}
        }
    }
}
