//! Names the locals of a function. One gets a suffix only if it would hide another that is still to be used.

use std::collections::{HashMap, HashSet};

use index_vec::{IndexVec, index_vec};
use proc_macro2::Ident;

use super::names::spellable;
use crate::pagan::plan::{Function, LocalId, Node, Op};
use crate::rust::Names;

/// None of them `is_taken`.
pub(super) fn name(function: &Function, is_taken: &dyn Fn(&Ident) -> bool) -> HashMap<LocalId, Ident> {
    let mut spans =
        Spans { of: index_vec![(0, 0); function.locals.len()], declared: function.parameters.clone(), time: 0 };
    spans.node(&function.body);
    // For each name, when the locals that have had it are last used. A parameter's is its own for the signature.
    let (mut busy, mut names) = (HashMap::<Ident, usize>::new(), HashMap::new());
    let mut rivals: HashMap<&str, (Names, Vec<Ident>)> = HashMap::new();
    for local in spans.declared {
        let ((start, end), wanted) = (spans.of[local], &*function.locals[local].name);
        let is_free = |name: &Ident| busy.get(name).is_none_or(|&until| until < start);
        let (series, used) = rivals.entry(wanted).or_default();
        let name = used.iter().find(|&name| is_free(name)).cloned().unwrap_or_else(|| {
            used.push(series.claim_unless(&spellable(wanted), |name| is_taken(name) || !is_free(name)));
            used[used.len() - 1].clone()
        });
        busy.insert(name.clone(), end.max(start));
        names.insert(local, name);
    }
    names
}

/// From its declaration to its last mention, in the order of the text.
struct Spans {
    of: IndexVec<LocalId, (usize, usize)>,
    declared: Vec<LocalId>,
    time: usize,
}

impl Spans {
    fn node(&mut self, node: &Node) {
        for (index, operand) in node.operands.iter().enumerate() {
            if let Op::Switch(arms) = &node.op {
                arms.get(index.wrapping_sub(1)).into_iter().for_each(|&(_, content)| self.declare(content));
            }
            self.node(operand);
        }
        self.time += 1;
        match &node.op {
            &(Op::Let(local) | Op::Announce(local)) => self.declare(local),
            &Op::Local(local) => self.of[local].1 = self.time,
            op => op.assigned().iter().for_each(|&local| self.of[local].1 = self.time),
        }
    }

    fn declare(&mut self, local: LocalId) {
        self.time += 1;
        self.of[local] = (self.time, self.time);
        self.declared.push(local);
    }
}

/// The functions that `function` calls, as far as `name_of` gives them a name that a local could hide.
pub(super) fn called<'a>(function: &Function, name_of: impl Fn(&Op) -> Option<&'a Ident>) -> HashSet<&'a Ident> {
    let mut called = HashSet::new();
    function.body.visit(&mut |node| called.extend(name_of(&node.op)));
    called
}
