//! Reads a slot that holds an object once, where the code reads it again before anything can have assigned it. Each read
//! costs a count.
//!
//! ```text
//! current.held = 1        let current = self.current.get();
//! current.link       →    current.….held.set(1);
//!                         current.….link.clone()
//! ```

use std::collections::HashMap;

use index_vec::IndexVec;

use super::writes::{Writers, Writes, is_indexable};
use crate::pagan::infer::Object;
use crate::pagan::plan::{Effects, Function, Key, Local, LocalId, Node, Op, Plan, Role, routine};
use crate::pagan::represent::Repr;

/// How many values are kept at hand at once.
const MAX_AT_HAND: usize = 8;

index_vec::define_index_type! { struct GroupId = u32; }

pub(super) fn share(plan: &mut Plan, writers: &Writers) {
    for id in plan.functions.indices() {
        let mut body = std::mem::replace(&mut plan.functions[id].body, Node::nothing());
        let repeats = plan.functions[id].role != Role::Start;
        let mut finder = Finder { plan, writers, repeats, at_hand: Vec::new(), before: None, found: Found::default() };
        finder.node(&body, true);
        let Found { groups, members } = finder.found;
        let function = &mut plan.functions[id];
        Rewriter { function, groups, members: members.into_iter(), locals: HashMap::new(), pending: Vec::new() }
            .node(&mut body);
        plan.functions[id].body = body;
    }
}

/// A slot, as a local and the fields that lead from it.
#[derive(Clone, PartialEq)]
struct Path {
    root: LocalId,
    fields: Vec<(Object, Key)>,
}

impl Path {
    fn of(holder: &Node) -> Option<Path> {
        match holder.op {
            Op::Local(root) => Some(Path { root, fields: Vec::new() }),
            Op::Field(object, key) => {
                let mut path = Path::of(&holder.operands[0])?;
                path.fields.push((object, key));
                Some(path)
            }
            Op::Runtime(check) if [&routine::WITH_FIELD, &routine::PROVED].contains(&check) => {
                Path::of(&holder.operands[0])
            }
            _ => None,
        }
    }

    fn is_changed_by(&self, op: &Op, writes: Writes) -> bool {
        op.assigned().contains(&self.root)
            || matches!(self.fields.last(), Some(&(_, Key::Var(var))) if writes.meets(Writes::slot(var)))
    }
}

/// Reads that give one value.
struct Group {
    local: Local,
    /// Those that the optimiser would leave a count in.
    costly: usize,
}

#[derive(Default)]
struct Found {
    groups: IndexVec<GroupId, Group>,
    /// The group of each read of a slot, in the order in which they run.
    members: Vec<Option<GroupId>>,
}

struct Finder<'a> {
    plan: &'a Plan,
    writers: &'a Writers,
    /// Code that runs once gains nothing, and would only keep an object for longer.
    repeats: bool,
    at_hand: Vec<(Path, GroupId)>,
    /// The effects of this statement so far, unless it may not get here.
    before: Option<Effects>,
    found: Found,
}

impl Finder<'_> {
    fn node(&mut self, node: &Node, is_costly: bool) {
        match node.op {
            Op::Block => self.block(node),
            Op::While => {
                node.visit(&mut |part| self.forget(part));
                let repeats = std::mem::replace(&mut self.repeats, true);
                self.before = None;
                node.operands.iter().for_each(|operand| self.node(operand, true));
                self.repeats = repeats;
            }
            _ => self.operation(node, is_costly),
        }
    }

    fn block(&mut self, block: &Node) {
        let first_own = self.found.groups.next_idx();
        for statement in &block.operands {
            self.before = Some(Effects::NONE);
            self.node(statement, true);
        }
        self.at_hand.retain(|&(_, group)| group < first_own);
        self.before = None;
    }

    fn operation(&mut self, node: &Node, is_costly: bool) {
        let (sure, before) = (node.op.branches_after().unwrap_or(node.operands.len()), self.before);
        node.operands[..sure].iter().for_each(|operand| self.node(operand, !node.op.is_null_test()));
        let entry = if sure < node.operands.len() { self.at_hand.clone() } else { Vec::new() };
        for branch in &node.operands[sure..] {
            let others = std::mem::replace(&mut self.at_hand, entry.clone());
            self.before = None;
            self.node(branch, true);
            self.at_hand.retain(|kept| others.contains(kept));
        }
        if node.op == Op::Runtime(&routine::GET) {
            let group = self.group_of(node, before);
            group.into_iter().for_each(|group| self.found.groups[group].costly += usize::from(is_costly));
            self.found.members.push(group);
        }
        self.before = self.before.map(|before| before | node.effects);
        self.forget(node);
    }

    fn forget(&mut self, node: &Node) {
        let writes = self.writers.own(node);
        self.at_hand.retain(|(path, _)| !path.is_changed_by(&node.op, writes));
    }

    /// A new one starts with a statement of its own, in front of what has come `before` it in this one.
    fn group_of(&mut self, read: &Node, before: Option<Effects>) -> Option<GroupId> {
        let is_counted = !self.plan.is_copy(read.repr) && !is_indexable(read.repr) && read.repr != Repr::Value;
        let path = Path::of(&read.operands[0]).filter(|_| is_counted)?;
        if let Some(&(_, group)) = self.at_hand.iter().find(|(known, _)| *known == path) {
            return Some(group);
        }
        before.filter(|before| before.commute(read.effects) && self.repeats && self.at_hand.len() < MAX_AT_HAND)?;
        let &(object, key) = path.fields.last()?;
        let field = self.plan.classes[&object].fields.iter().find(|field| field.key == key)?;
        let group = self.found.groups.push(Group { local: Local::new(field.name.clone(), read.repr), costly: 0 });
        self.at_hand.push((path, group));
        Some(group)
    }
}

struct Rewriter<'a> {
    function: &'a mut Function,
    groups: IndexVec<GroupId, Group>,
    members: std::vec::IntoIter<Option<GroupId>>,
    locals: HashMap<GroupId, LocalId>,
    /// What goes in front of this statement.
    pending: Vec<Node>,
}

impl Rewriter<'_> {
    fn node(&mut self, node: &mut Node) {
        if node.op == Op::Block {
            let outer = std::mem::take(&mut self.pending);
            for mut statement in std::mem::take(&mut node.operands) {
                self.node(&mut statement);
                node.operands.extend(self.pending.drain(..).chain([statement]));
            }
            self.pending = outer;
            return;
        }
        node.operands.iter_mut().for_each(|operand| self.node(operand));
        let group = if node.op == Op::Runtime(&routine::GET) { self.members.next().flatten() } else { None };
        if let Some(group) = group.filter(|&group| self.groups[group].costly > 1) {
            let local = *self.locals.entry(group).or_insert_with(|| {
                let local = self.function.locals.push(self.groups[group].local.clone());
                self.pending.push(Node::assign(local, node.clone()));
                local
            });
            *node = self.function.read(local);
        }
    }
}
