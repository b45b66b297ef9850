//! Reads a string as a number once, before a loop that does not change it. That has no effect and cannot fail.
//!
//! ```text
//! var n = readStdInput()          let n_number = n.number(…);
//! while (i < n) …            →    while i < n_number { … }
//! ```

use std::collections::HashMap;

use index_vec::IndexVec;

use crate::pagan::plan::liveness::{self, Locals};
use crate::pagan::plan::{Effects, Function, Local, LocalId, Node, Op, routine};
use crate::pagan::represent::{INTEGER, TEXT};

pub(super) fn hoist(function: &mut Function) {
    visit(&mut function.body, &mut function.locals);
}

fn is_parse(node: &Node) -> bool {
    node.op == Op::Runtime(&routine::PARSE) && node.operands[0].repr == TEXT
}

/// Outer loops come first, so that each goes as far out as it can.
fn visit(node: &mut Node, locals: &mut IndexVec<LocalId, Local>) {
    let mut hoisted = Vec::new();
    for mut operand in std::mem::take(&mut node.operands) {
        if node.op == Op::Block && operand.op == Op::While {
            let changed = liveness::assigned(&operand);
            Loop { changed, locals, known: HashMap::new(), before: &mut hoisted }.take_from(&mut operand);
        }
        visit(&mut operand, locals);
        hoisted.push(operand);
    }
    node.operands = hoisted;
}

struct Loop<'a> {
    changed: Locals,
    locals: &'a mut IndexVec<LocalId, Local>,
    known: HashMap<Node, LocalId>,
    before: &'a mut Vec<Node>,
}

impl Loop<'_> {
    fn take_from(&mut self, node: &mut Node) {
        let is_fixed = |text: &Node| {
            let mut is_proved = false;
            text.visit(&mut |part| is_proved |= !matches!(part.op, Op::Local(_) | Op::Field(..)));
            !is_proved && text.effects == Effects::NONE
        };
        let text = node.operands.first().filter(|text| is_parse(node) && is_fixed(text));
        let Some((text, root)) = text.zip(text.and_then(Node::root).filter(|root| !self.changed.contains(root))) else {
            return node.operands.iter_mut().for_each(|operand| self.take_from(operand));
        };
        let local = *self.known.entry(text.clone()).or_insert_with(|| {
            let name = if text.operands.is_empty() {
                format!("{}_number", self.locals[root].name)
            } else {
                "number".to_owned()
            };
            let local = self.locals.push(Local::new(name, INTEGER));
            self.before.push(Node::assign(local, node.clone()));
            local
        });
        *node = Node::leaf(Op::Local(local), INTEGER);
    }
}
