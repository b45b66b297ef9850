//! Puts a clone wherever a value is needed that its holder cannot give up. The last use of a local moves it.
//!
//! ```text
//! first = node                   first = node.clone();
//! last = node               →    last = node;
//! f(text, text = "new")          f(&text.clone(), { text = …; … });
//! ```

use index_vec::IndexVec;

use crate::pagan::plan::liveness::{self, Locals, Summary};
use crate::pagan::plan::{Effects, Local, LocalId, Node, Op, Plan, Use, routine};

pub(super) fn place_clones(plan: &mut Plan) {
    for id in plan.functions.indices() {
        plan.rewrite(id, |plan, body| {
            Walker { plan, locals: &plan.functions[id].locals, live: Locals::new() }.node(body, Use::Owned);
        });
    }
}

/// Goes backwards.
struct Walker<'a> {
    plan: &'a Plan,
    locals: &'a IndexVec<LocalId, Local>,
    live: Locals,
}

impl Walker<'_> {
    fn can_move(&self, node: &Node) -> bool {
        match node.op {
            Op::Local(local) => self.locals[local].passing == Use::Owned && !self.live.contains(&local),
            _ => !node.is_place(),
        }
    }

    fn node(&mut self, node: &mut Node, needed: Use) {
        if needed == Use::Owned && !self.can_move(node) && !self.plan.is_copy(node.repr) {
            match node.op == Op::Runtime(&routine::PROVED) && self.can_move(&node.operands[0]) {
                true => node.op = Op::Runtime(&routine::INTO_PROVED),
                false => node.wrap(Op::Clone),
            }
        }
        if let Op::Local(local) = node.op {
            self.live.insert(local);
        }
        node.op.assigned().iter().for_each(|local| _ = self.live.remove(local));
        let sure = node.op.branches_after().unwrap_or(node.operands.len());
        if sure < node.operands.len() {
            self.branches(node, sure);
        }
        // What is borrowed is in use until the operation itself.
        let mut changed = Locals::new();
        let uses: Vec<Use> = (0..sure).map(|index| self.plan.use_of(node, index)).collect();
        let first_borrowed = uses.iter().position(|&needed| needed != Use::Owned).unwrap_or(sure);
        for (index, operand) in node.operands[..sure].iter_mut().enumerate().skip(first_borrowed).rev() {
            match operand.root().filter(|_| uses[index] != Use::Owned) {
                Some(root) if changed.contains(&root) => operand.wrap(Op::Clone),
                root => self.live.extend(root),
            }
            if index > first_borrowed && operand.effects.meets(Effects::ASSIGNS) {
                changed.extend(liveness::assigned(operand));
            }
        }
        node.operands.iter_mut().zip(uses).rev().for_each(|(operand, needed)| self.node(operand, needed));
    }

    fn branches(&mut self, node: &mut Node, first: usize) {
        let mut after = std::mem::take(&mut self.live);
        let mut before = if node.op.can_skip() { after.clone() } else { Locals::new() };
        if node.op == Op::While {
            Summary::of(node).step_back(&mut after);
        }
        for branch in &mut node.operands[first..] {
            self.live.clone_from(&after);
            self.node(branch, Use::Owned);
            before.append(&mut self.live);
        }
        self.live = before;
    }
}
