//! Takes out the locals that only carry a value into a new object or out of a block, or that are a parameter over again.
//!
//! ```text
//! var x = x                  let x = x;
//! var count = 0         →    let count = 0;                          →    Point { x, count: Slot::new(0) }
//!                            Point { x, count: Slot::new(count) }
//! ```

use std::collections::HashMap;

use index_vec::{IndexVec, index_vec};

use crate::pagan::plan::{Effects, Function, LocalId, Node, Op, routine};

#[derive(Clone, Default)]
struct Mentions {
    assignments: usize,
    reads: usize,
    is_field: bool,
}

pub(super) fn forward(function: &mut Function) {
    let mut mentions = index_vec![Mentions::default(); function.locals.len()];
    function.parameters.iter().for_each(|&parameter| mentions[parameter].assignments += 1);
    function.body.visit(&mut |node| {
        node.op.assigned().iter().for_each(|&local| mentions[local].assignments += 1);
        match node.op {
            Op::Local(local) => mentions[local].reads += 1,
            Op::New(_) => {
                node.operands.iter().filter_map(field_source).for_each(|local| mentions[local].is_field = true)
            }
            _ => {}
        }
    });
    let mut body = std::mem::replace(&mut function.body, Node::nothing());
    Forwarder { function, mentions, values: HashMap::new() }.node(&mut body);
    function.body = body;
}

fn field_source(field: &Node) -> Option<LocalId> {
    match field.op {
        Op::Local(local) => Some(local),
        Op::Runtime(cell) if *cell == routine::NEW_SLOT => field_source(&field.operands[0]),
        _ => None,
    }
}

struct Forwarder<'a> {
    function: &'a Function,
    mentions: IndexVec<LocalId, Mentions>,
    values: HashMap<LocalId, Node>,
}

impl Forwarder<'_> {
    fn node(&mut self, node: &mut Node) {
        if let Op::Local(local) = node.op
            && let Some(value) = self.values.get(&local)
        {
            *node = Node { repr: node.repr, ..value.clone() };
            return;
        }
        let (is_block, mut is_explained) = (node.op == Op::Block, false);
        node.operands.retain_mut(|operand| {
            self.node(operand);
            let has_comment = std::mem::replace(&mut is_explained, matches!(operand.op, Op::Comment(_)));
            match operand.op {
                Op::Assign(local) if is_block && !has_comment && self.is_needless(local, &operand.operands[0]) => {
                    self.values.insert(local, operand.operands.remove(0));
                    false
                }
                _ => true,
            }
        });
        if let [.., assignment, result] = &node.operands[..]
            && let Op::Local(local) = result.op
            && is_block
            && assignment.op == Op::Assign(local)
            && self.mentions[local].reads == 1
        {
            node.operands.pop();
            let value = node.operands.pop().map(|mut assignment| assignment.operands.remove(0));
            node.operands.extend(value.map(|value| value.retagged(node.repr)));
        }
    }

    fn is_needless(&self, local: LocalId, value: &Node) -> bool {
        let (Mentions { assignments, reads, is_field }, locals) = (self.mentions[local].clone(), &self.function.locals);
        let is_parameter =
            |source: LocalId| self.function.parameters.contains(&source) && self.mentions[source].assignments == 1;
        let is_only_field = is_field && reads == 1;
        assignments == 1
            && value.effects == Effects::NONE
            && match value.op {
                Op::Local(source) => {
                    is_parameter(source) && (is_only_field || locals[source].name == locals[local].name)
                }
                Op::Integer(_) | Op::Text(_) | Op::Zero | Op::Constant(_) => is_only_field,
                _ => false,
            }
    }
}
