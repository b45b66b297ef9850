//! Finds the locals whose values are still to be read.

use std::collections::BTreeSet;

use crate::pagan::plan::{LocalId, Node, Op};

pub(super) type Locals = BTreeSet<LocalId>;

/// What some code does to its locals.
#[derive(Default)]
pub(super) struct Summary {
    /// Those that it may read before it assigns them.
    pub reads: Locals,
    /// Those that it is sure to assign.
    writes: Locals,
}

impl Summary {
    pub fn of(node: &Node) -> Summary {
        let (mut summary, sure) = (Summary::default(), node.op.branches_after().unwrap_or(node.operands.len()));
        node.operands[..sure].iter().for_each(|operand| summary.append(Summary::of(operand)));
        let branches = node.operands[sure..].iter().map(Summary::of).chain(node.op.can_skip().then(Summary::default));
        branches.reduce(Summary::either).into_iter().for_each(|branches| summary.append(branches));
        if let Op::Local(local) = node.op {
            summary.reads.insert(local);
        }
        summary.writes.extend(node.op.assigned());
        summary
    }

    fn append(&mut self, next: Summary) {
        if self.reads.is_empty() && self.writes.is_empty() {
            *self = next;
        } else {
            self.reads.extend(next.reads.into_iter().filter(|local| !self.writes.contains(local)));
            self.writes.extend(next.writes);
        }
    }

    fn either(self, mut other: Summary) -> Summary {
        other.reads.extend(self.reads);
        Summary { reads: other.reads, writes: &self.writes & &other.writes }
    }

    /// Turns what is live after the code into what is live before it.
    pub fn step_back(self, live: &mut Locals) {
        self.writes.iter().for_each(|local| _ = live.remove(local));
        live.extend(self.reads);
    }
}

/// Those that `node` may assign.
pub(super) fn assigned(node: &Node) -> Locals {
    let mut locals = Locals::new();
    node.visit(&mut |node| locals.extend(node.op.assigned()));
    locals
}
