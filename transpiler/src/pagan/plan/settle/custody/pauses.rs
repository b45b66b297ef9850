//! Pauses freeing around each loop or recursion that counts references and allocates nothing, so that it need not count.
//!
//! ```text
//!                                   let pause = Pause::start();
//! while (node & !fits(node))   →    while node.is_some() && !fits(&node, &pause) { … }
//!   node = node.next                drop(pause);
//! ```
//!
//! Such code has no use for the memory that it would free. The functions that it calls are passed the pause, and one that
//! is also called without a pause is copied.

use std::collections::{BTreeMap, BTreeSet};

use index_vec::{IndexVec, index_vec};

use super::peeks::{has_counts, is_counting};
use crate::pagan::plan::{Function, FunctionId, Local, LocalId, Node, Op, Plan, Role, Use, calls, routine};
use crate::pagan::represent::{INTEGER, Repr, TEXT};

/// What each function does, with all that it calls.
struct Habits {
    allocates: IndexVec<FunctionId, bool>,
    /// It counts a reference that it does not keep.
    wastes: IndexVec<FunctionId, bool>,
    /// It may count its result.
    gives: IndexVec<FunctionId, bool>,
    recurses: IndexVec<FunctionId, bool>,
}

/// What leads up to an error does not matter.
fn is_stop(node: &Node) -> bool {
    node.op != Op::Block && node.stops()
}

/// Whether `node` or an operand passes the `test`.
fn has(node: &Node, test: &impl Fn(&Node) -> bool) -> bool {
    !is_stop(node) && (test(node) || node.operands.iter().any(|operand| has(operand, test)))
}

/// What runs code of the host's may allocate too.
fn allocates(node: &Node) -> bool {
    use routine::*;
    match node.op {
        Op::NewArray | Op::Print(_) | Op::Crossing(_) => true,
        Op::Boxed(_) => !node.operands.is_empty(),
        _ if node.op.is_any_of(&[&INTO_VALUE, &CAST]) => ![INTEGER, TEXT, Repr::Value].contains(&node.operands[0].repr),
        _ if node.op.is_any_of(&[&ELEMENT, &LIVE_ELEMENT]) => node.operands[0].repr == Repr::Value,
        _ => node.op.is_any_of(&[
            &NEW_COUNTED,
            &JOIN,
            &PLUS,
            &GET_FIELD,
            &SET_FIELD,
            &APPLY,
            &PRETTY_PRINT,
            &READ_WORD,
            &FLUSH,
        ]),
    }
}

impl Habits {
    fn of(plan: &Plan) -> Habits {
        let component = calls::components(plan);
        let recurses = |(id, function): (FunctionId, &Function)| {
            function.body.calls().into_iter().any(|(callee, _)| component[callee] == component[id])
        };
        let mut habits = Habits {
            allocates: calls::spread(plan, |function| has(&function.body, &allocates)),
            wastes: index_vec![false; plan.functions.len()],
            gives: calls::spread(plan, |function| has(&function.body, &|node| is_counting(plan, node))),
            recurses: plan.functions.iter_enumerated().map(recurses).collect(),
        };
        for (gives, function) in habits.gives.iter_mut().zip(&plan.functions) {
            *gives &= has_counts(plan, function.body.repr);
        }
        habits.wastes = calls::spread(plan, |function| habits.wastes_in(plan, &function.body, true));
        habits
    }

    fn can_pause(&self, function: FunctionId) -> bool {
        (self.wastes[function] || self.gives[function]) && !self.allocates[function]
    }

    fn allocates_in(&self, node: &Node) -> bool {
        has(node, &|part| allocates(part) || matches!(part.op, Op::Call(callee, _) if self.allocates[callee]))
    }

    /// Whether something in `node` is counted only to be looked at, or to stay in a local. `is_kept` is about its own value.
    fn wastes_in(&self, plan: &Plan, node: &Node, is_kept: bool) -> bool {
        let in_operand = |(index, operand): (usize, &Node)| {
            let is_kept = match node.op {
                Op::Assign(_) => false,
                _ if node.ends().contains(&index) || node.op == Op::Runtime(&routine::SOME) => is_kept,
                _ => node.op.is_null_test() || plan.use_of(node, index) == Use::Owned,
            };
            self.wastes_in(plan, operand, is_kept)
        };
        let itself = match node.op {
            Op::Call(callee, _) => self.wastes[callee] || self.gives[callee] && !is_kept,
            _ => is_counting(plan, node) && !is_kept,
        };
        !is_stop(node) && (itself || node.operands.iter().enumerate().any(in_operand))
    }

    /// Whether `node` wastes counts again and again, other than in a block of its own.
    fn repeats(&self, plan: &Plan, node: &Node) -> bool {
        match node.op {
            Op::Block => false,
            Op::While => self.wastes_in(plan, node, true),
            Op::Call(callee, _) if self.recurses[callee] && self.wastes[callee] => true,
            _ => node.operands.iter().any(|operand| self.repeats(plan, operand)),
        }
    }

    /// Puts pauses into the blocks under `node`. One that lasts to the end of a Rust block needs no `drop`.
    fn enclose(&self, plan: &Plan, locals: &mut IndexVec<LocalId, Local>, node: &mut Node, has_braces: bool) {
        if node.op != Op::Block {
            return node.operands.iter_mut().for_each(|operand| self.enclose(plan, locals, operand, true));
        }
        let mut rest = std::mem::take(&mut node.operands).into_iter().peekable();
        while rest.peek().is_some() {
            let mut run = Vec::from_iter(std::iter::from_fn(|| rest.next_if(|next| !self.allocates_in(next))));
            let first = run.iter().position(|own| self.wastes_in(plan, own, true));
            if let Some(first) = first.filter(|_| run.iter().any(|own| self.repeats(plan, own))) {
                let pause = locals.push(Local::new("pause", Repr::Pause));
                let comments = run[..first].iter().rev().take_while(|own| matches!(own.op, Op::Comment(_))).count();
                run[..first].iter_mut().for_each(|own| self.enclose(plan, locals, own, false));
                run.insert(first - comments, Node::assign(pause, routine::PAUSE.call([], Repr::Pause)));
                if rest.peek().is_some() || !has_braces && node.repr == Repr::Unit {
                    run.push(routine::RESUME.call([Node::leaf(Op::Local(pause), Repr::Pause)], Repr::Unit));
                }
            } else {
                run.extend(rest.next());
                run.iter_mut().for_each(|own| self.enclose(plan, locals, own, false));
            }
            node.operands.append(&mut run);
        }
    }
}

/// The pause that lasts after a `statement`, if `before` did before it.
pub(super) fn after(statement: &Node, before: Option<LocalId>) -> Option<LocalId> {
    match statement.op {
        Op::Assign(pause) if statement.operands[0].repr == Repr::Pause => Some(pause),
        _ => before.filter(|_| statement.op != Op::Runtime(&routine::RESUME)),
    }
}

/// The pause that `function` is passed.
pub(super) fn given(function: &Function) -> Option<LocalId> {
    function.parameters.last().copied().filter(|&last| function.locals[last].repr == Repr::Pause)
}

/// Visits each node, with the pause that lasts there.
pub(super) fn visit(node: &mut Node, mut pause: Option<LocalId>, visitor: &mut impl FnMut(&mut Node, Option<LocalId>)) {
    visitor(node, pause);
    for operand in &mut node.operands {
        visit(operand, pause, visitor);
        pause = after(operand, pause);
    }
}

/// The functions that can be passed a pause, as they would be then.
type Variants = BTreeMap<FunctionId, Function>;

pub(super) fn place(plan: &mut Plan) {
    let habits = Habits::of(plan);
    let with_pause = |id: FunctionId| {
        let mut function = plan.functions[id].clone();
        function.add_parameter(Local::borrowed("pause", Repr::Pause));
        (id, function)
    };
    let mut variants = Variants::from_iter(plan.functions.indices().filter(|&id| habits.can_pause(id)).map(with_pause));
    let reached = reach(plan, &habits, &mut variants);
    let mut paused = BTreeMap::new();
    for (id, variant) in variants.into_iter().filter(|&(id, _)| reached.contains(&(id, true))) {
        if reached.contains(&(id, false)) {
            let name = format!("{}_paused", variant.name).into();
            paused.insert(id, plan.functions.push(Function { name, ..variant }));
        } else {
            plan.functions[id] = variant;
            paused.insert(id, id);
        }
    }
    plan.functions.iter_mut().for_each(|function| pass_on(function, &paused));
}

/// Gives each function with whether it is called during a pause, and starts pauses in those that are called without.
fn reach(plan: &mut Plan, habits: &Habits, variants: &mut Variants) -> BTreeSet<(FunctionId, bool)> {
    let (mut reached, mut starts) = (BTreeSet::new(), Vec::from_iter(plan.functions.indices()));
    // Those that the runtime calls go first. What they leave is dead, but has to compile.
    starts.sort_by_key(|&id| !matches!(plan.functions[id].role, Role::Start | Role::Callback | Role::Entry { .. }));
    for start in starts {
        let mut pending = Vec::from_iter((!reached.contains(&(start, true))).then_some((start, false)));
        while let Some((id, is_paused)) = pending.pop() {
            if !reached.insert((id, is_paused)) {
                continue;
            } else if !is_paused {
                let mut locals = plan.functions[id].locals.clone();
                plan.rewrite(id, |plan, body| habits.enclose(plan, &mut locals, body, true));
                plan.functions[id].locals = locals;
            }
            let function = variants.get_mut(&id).filter(|_| is_paused).unwrap_or(&mut plan.functions[id]);
            let pause = given(function);
            visit(&mut function.body, pause, &mut |node, pause| {
                if let Op::Call(callee, _) = node.op {
                    pending.push((callee, pause.is_some() && habits.can_pause(callee)));
                }
            });
        }
    }
    reached
}

/// Sends each call during a pause to the callee's `paused` variant, if it has one.
fn pass_on(function: &mut Function, paused: &BTreeMap<FunctionId, FunctionId>) {
    let pause = given(function);
    visit(&mut function.body, pause, &mut |node, pause| {
        if let (Op::Call(callee, _), Some(pause)) = (&mut node.op, pause)
            && let Some(&variant) = paused.get(callee)
        {
            *callee = variant;
            node.operands.push(Node::leaf(Op::Local(pause), Repr::Pause));
        }
    });
}

/// Takes out each pause that nothing has come to need, as when the local that a loop counts for outlasts it.
pub(super) fn remove_idle(function: &mut Function) {
    let mut needed = BTreeSet::new();
    function.body.visit(&mut |node| {
        let operands = node.operands.iter().filter(|_| node.op != Op::Runtime(&routine::RESUME));
        needed.extend(operands.filter(|operand| operand.repr == Repr::Pause).filter_map(Node::root));
    });
    let is_idle = |statement: &Node| {
        let pause =
            statement.operands.first().filter(|first| statement.repr == Repr::Unit && first.repr == Repr::Pause);
        let pause = pause.and_then(|pause| pause.root().or(statement.op.assigned().first().copied()));
        pause.is_some_and(|pause| !needed.contains(&pause))
    };
    visit(&mut function.body, None, &mut |node, _| node.operands.retain(|statement| !is_idle(statement)));
}
