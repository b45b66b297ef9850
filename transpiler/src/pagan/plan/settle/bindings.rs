//! Declares each local in the innermost block that holds all its uses, and as late as can be.
//!
//! A local that carries a value round a loop is also assigned before that, so its block is outside the loop.
//!
//! ```text
//! if (a) var b = 1 else var b = 2         let mut b: i32;  if a { b = 1; } else { b = 2; }
//! var c = b                          →    let c = b;
//! ```

use std::collections::HashMap;

use index_vec::{IndexVec, index_vec};

use crate::pagan::plan::{Function, LocalId, Node, Op};
use crate::pagan::represent::Repr;

/// A statement: the number of its block, in the order in which they open, and its index there.
type Position = (usize, usize);

#[derive(Clone, Default)]
struct Mentions {
    /// The statements around the first mention, as far in as all mentions share their blocks.
    path: Option<Vec<Position>>,
    assignments: usize,
}

pub(super) fn declare(function: &mut Function) {
    let mut finder =
        Finder { mentions: index_vec![Mentions::default(); function.locals.len()], path: Vec::new(), blocks: 0 };
    finder.node(&function.body);
    let mut homes: HashMap<Position, Vec<LocalId>> = HashMap::new();
    function.parameters.iter().for_each(|&parameter| finder.mentions[parameter].assignments += 1);
    function.parameters.iter().for_each(|&parameter| finder.mentions[parameter].path = None);
    for (id, mentions) in finder.mentions.into_iter_enumerated() {
        function.locals[id].is_mutable = mentions.assignments > 1;
        if let Some(&home) = mentions.path.as_ref().and_then(|path| path.last()).filter(|_| mentions.assignments > 0) {
            homes.entry(home).or_default().push(id);
        }
    }
    let mut announced = Vec::new();
    place(&mut function.body, &mut homes, &mut 0, &mut announced);
    announced.into_iter().for_each(|local| function.locals[local].is_mutable = true);
}

struct Finder {
    mentions: IndexVec<LocalId, Mentions>,
    path: Vec<Position>,
    blocks: usize,
}

impl Finder {
    fn node(&mut self, node: &Node) {
        if node.op == Op::Block {
            let block = self.blocks;
            self.blocks += 1;
            for (index, statement) in node.operands.iter().enumerate() {
                self.path.push((block, index));
                self.node(statement);
                self.path.pop();
            }
            return;
        }
        node.operands.iter().for_each(|operand| self.node(operand));
        for &local in node.op.assigned() {
            self.mentions[local].assignments += 1;
            self.mention(local);
        }
        if let Op::Local(local) = node.op {
            self.mention(local);
        }
    }

    fn mention(&mut self, local: LocalId) {
        let first = self.mentions[local].path.get_or_insert_with(|| self.path.clone());
        first.truncate(self.path.len());
        while first.last().is_some_and(|&(block, _)| block != self.path[first.len() - 1].0) {
            first.pop();
        }
    }
}

fn place(
    node: &mut Node,
    homes: &mut HashMap<Position, Vec<LocalId>>,
    blocks: &mut usize,
    announced: &mut Vec<LocalId>,
) {
    if node.op != Op::Block {
        return node.operands.iter_mut().for_each(|operand| place(operand, homes, blocks, announced));
    }
    let block = *blocks;
    *blocks += 1;
    for (index, mut statement) in std::mem::take(&mut node.operands).into_iter().enumerate() {
        place(&mut statement, homes, blocks, announced);
        for local in homes.remove(&(block, index)).into_iter().flatten() {
            if statement.op == Op::Assign(local) && !statement.operands[0].mentions(local) {
                statement.op = Op::Let(local);
            } else {
                node.operands.push(Node::leaf(Op::Announce(local), Repr::Unit));
                announced.push(local);
            }
        }
        node.operands.push(statement);
    }
}
