//! Cuts a very long body into functions, since `rustc` takes time that grows faster than a function's length.
//!
//! A part is passed the locals that it reads, and gives back those that it assigns and that are read later.
//!
//! ```text
//! a = b + 1                  (a,) = run_part(b);
//! … 300 more nodes …    →
//! print(a)                   print(a);
//! ```

use std::collections::HashMap;

use crate::pagan::bridge::crossing::Root;
use crate::pagan::plan::liveness::{self, Locals, Summary};
use crate::pagan::plan::{Function, FunctionId, Local, LocalId, Node, Op, Plan, Role, Use};
use crate::pagan::represent::Repr;

/// In nodes: what is left whole, and the least that a part has.
const LONG: usize = 4_000;
const PART: usize = 500;

pub(super) fn cut(plan: &mut Plan) {
    for id in plan.functions.indices() {
        let mut body = std::mem::replace(&mut plan.functions[id].body, Node::nothing());
        let mut is_glue = false;
        body.visit(&mut |node| {
            is_glue |=
                matches!(&node.op, Op::Crossing(crossing) if crossing.path().is_none_or(|path| path.root != Root::Lent))
        });
        if body.size() > LONG && !is_glue {
            Cutter { plan, whole: id }.node(&mut body, &mut Locals::new());
        }
        plan.functions[id].body = body;
    }
}

struct Cutter<'a> {
    plan: &'a mut Plan,
    whole: FunctionId,
}

impl Cutter<'_> {
    /// Each of these turns what is `live` after the code into what is live before it.
    fn node(&mut self, node: &mut Node, live: &mut Locals) {
        let summary = Summary::of(node);
        match node.op {
            _ if node.size() <= LONG => {}
            Op::Block => return self.block(node, live),
            Op::If => node.operands[1..].iter_mut().for_each(|branch| self.node(branch, &mut live.clone())),
            Op::While => {
                let mut again = live.clone();
                Summary::of(node).step_back(&mut again);
                self.node(&mut node.operands[1], &mut again);
            }
            _ => {}
        }
        summary.step_back(live);
    }

    fn block(&mut self, block: &mut Node, live: &mut Locals) {
        let (mut rest, mut kept) = (std::mem::take(&mut block.operands), Vec::new());
        while !rest.is_empty() {
            let mut size = 0;
            let fitting = rest.iter().rev().take_while(|statement| {
                let (has_room, own) = (size < PART, statement.size());
                size += own;
                has_room && own <= LONG && statement.repr == Repr::Unit
            });
            let mut statements = rest.split_off(rest.len() - fitting.count().max(1));
            if statements.len() > 1 || (PART..=LONG).contains(&statements[0].size()) && statements[0].repr == Repr::Unit
            {
                kept.push(self.outline(Node::sequence(statements), live));
            } else {
                self.node(&mut statements[0], live);
                kept.append(&mut statements);
            }
        }
        block.operands = kept.into_iter().rev().collect();
    }

    fn outline(&mut self, statements: Node, live: &mut Locals) -> Node {
        let whole = &self.plan.functions[self.whole];
        let outputs: Vec<LocalId> =
            liveness::assigned(&statements).into_iter().filter(|local| live.contains(local)).collect();
        let kept = Node::plain(Op::Keep, outputs.iter().map(|&local| whole.read(local)).collect(), Repr::Opaque);
        let mut part = Function::new(format!("{}_part", whole.name), Role::Part);
        let mut body = statements.then(kept);
        let inputs = Summary::of(&body).reads;
        let mut locals = HashMap::new();
        let mut own = |local: LocalId| {
            *locals
                .entry(local)
                .or_insert_with(|| part.locals.push(Local { passing: Use::Owned, ..whole.locals[local].clone() }))
        };
        part.parameters = inputs.iter().map(|&input| own(input)).collect();
        renumber(&mut body, &mut own);
        part.body = body.into_block();
        let arguments = inputs.iter().map(|&local| whole.read(local)).collect();
        let call = Node::plain(Op::Call(self.plan.functions.push(part), None), arguments, Repr::Opaque);
        let statement = Node::plain(Op::Receive(outputs), vec![call], Repr::Unit);
        Summary::of(&statement).step_back(live);
        statement
    }
}

fn renumber(node: &mut Node, own: &mut impl FnMut(LocalId) -> LocalId) {
    if let Op::Local(local) | Op::Assign(local) = &mut node.op {
        *local = own(*local);
    }
    node.operands.iter_mut().for_each(|operand| renumber(operand, own));
}
