//! Walks a frame in the order in which it runs, makes its versions, and gathers them into webs.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use index_vec::{IndexVec, index_vec};

use super::{Graph, Node, NodeId};
use crate::graph::Partition;
use crate::pagan::ir::{ExprId, Kind, Program, ScopeId, VarId};
use crate::pagan::syntax::ast::{Binary, Logic, Unary};

/// How far into a condition its facts are looked for.
const FACT_DEPTH: usize = 8;

/// The versions that some code leaves its variables with.
type Changes = BTreeMap<VarId, Option<NodeId>>;

pub(super) struct Walker<'a> {
    program: &'a Program<'a>,
    graph: &'a mut Graph,
    current: IndexVec<VarId, Option<NodeId>>,
    /// What each change of `current` replaced.
    log: Vec<(VarId, Option<NodeId>)>,
    /// The versions of this frame that are read, and those that their variables have as they become shared.
    read: Vec<NodeId>,
    handed_over: Vec<(VarId, Option<NodeId>)>,
}

impl<'a> Walker<'a> {
    pub fn new(program: &'a Program, graph: &'a mut Graph) -> Walker<'a> {
        let current = index_vec![None; program.vars.len()];
        Walker { program, graph, current, log: Vec::new(), read: Vec::new(), handed_over: Vec::new() }
    }

    pub fn frame(&mut self, frame: ScopeId) {
        let start = self.graph.nodes.next_idx();
        for &parameter in &self.program[frame].parameters {
            let version = self.push(Node::Parameter);
            self.graph.parameters.insert(parameter, version);
            self.set(parameter, Some(version));
        }
        self.scope(frame);
        self.gather_webs(start);
        self.graph.frames[frame] = start..self.graph.nodes.next_idx();
    }

    fn push(&mut self, node: Node) -> NodeId {
        self.graph.dependents.push(Vec::new());
        self.graph.webs.push(None);
        self.graph.nodes.push(node)
    }

    fn set(&mut self, var: VarId, version: Option<NodeId>) {
        self.log.push((var, std::mem::replace(&mut self.current[var], version)));
    }

    fn scope(&mut self, scope: ScopeId) {
        let (program, mut sharing) = (self.program, HashMap::<ExprId, Vec<VarId>>::new());
        program[scope].vars.iter().for_each(|&var| sharing.entry(self.graph.shared_from[var]).or_default().push(var));
        let mut share = |this: &mut Self, time: ExprId| {
            this.handed_over.extend(sharing.remove(&time).into_iter().flatten().map(|var| (var, this.current[var])));
        };
        for &statement in program.statements(program[scope].body) {
            share(self, program[statement].first);
            self.expr(statement);
        }
        share(self, program[scope].body);
        self.finish(program[scope].body);
    }

    fn expr(&mut self, expr: ExprId) {
        match self.program[expr].kind {
            Kind::If(condition, then, otherwise) => self.fork(condition, Some(then), otherwise),
            Kind::Logic(Logic::And, left, right) => self.fork(left, Some(right), None),
            Kind::Logic(Logic::Or, left, right) => self.fork(left, None, Some(right)),
            Kind::While(condition, body) => self.repeat(expr, condition, body),
            Kind::Struct(scope) => self.scope(scope),
            _ => self.program.children(expr).into_iter().for_each(|child| self.expr(child)),
        }
        self.finish(expr);
    }

    /// The variable that `expr` reads or writes, if that is not shared yet.
    fn private(&self, expr: ExprId) -> Option<VarId> {
        let var = match &self.program[expr].kind {
            Kind::Read(lookup) | Kind::Assign(lookup, _) => lookup.settled()?,
            &Kind::Declare(var, _) => var,
            _ => return None,
        };
        self.graph.is_private(self.program, var, expr).then_some(var)
    }

    fn finish(&mut self, expr: ExprId) {
        let node = self.push(Node::Expr(expr));
        self.graph.of_expr[expr] = node;
        for child in self.program.children(expr) {
            self.graph.dependents[self.graph.of_expr[child]].push(node);
        }
        let Some(var) = self.private(expr) else { return };
        self.graph.seen[expr] = self.current[var];
        if !matches!(self.program[expr].kind, Kind::Read(_)) {
            self.set(var, Some(node));
        } else if let Some(version) = self.current[var] {
            self.graph.dependents[version].push(node);
            self.read.push(version);
        }
    }

    /// Walks what runs if `condition` is `truth`, and takes its changes back.
    fn branch(&mut self, condition: ExprId, truth: bool, body: Option<ExprId>) -> Changes {
        let before = self.log.len();
        self.assume(condition, truth, FACT_DEPTH);
        body.into_iter().for_each(|body| self.expr(body));
        let changes = self.log[before..].iter().map(|&(var, _)| (var, self.current[var])).collect();
        self.log.drain(before..).rev().for_each(|(var, version)| self.current[var] = version);
        changes
    }

    fn fork(&mut self, condition: ExprId, then: Option<ExprId>, otherwise: Option<ExprId>) {
        self.expr(condition);
        let branches = [self.branch(condition, true, then), self.branch(condition, false, otherwise)];
        for var in branches.iter().flat_map(Changes::keys).copied().collect::<BTreeSet<VarId>>() {
            let [a, b] = branches.each_ref().map(|changes| changes.get(&var).copied().unwrap_or(self.current[var]));
            if let Some((a, b)) = a.zip(b).filter(|&(a, b)| self.untested(a) != self.untested(b)) {
                let join = self.push(Node::Join(a, b));
                self.set(var, Some(join));
            }
        }
    }

    fn repeat(&mut self, whole: ExprId, condition: ExprId, body: ExprId) {
        let writes = self.program.within(whole).filter(|&expr| !matches!(self.program[expr].kind, Kind::Read(_)));
        let mut joins = Vec::new();
        for var in writes.filter_map(|write| self.private(write)).collect::<BTreeSet<VarId>>() {
            if let Some(entry) = self.current[var] {
                let join = self.push(Node::Join(entry, entry));
                self.set(var, Some(join));
                joins.push((var, join, entry));
            }
        }
        self.expr(condition);
        let changes = self.branch(condition, true, Some(body));
        for (var, join, entry) in joins {
            let again = changes.get(&var).copied().unwrap_or(self.current[var]);
            self.graph.nodes[join] = Node::Join(entry, again.unwrap_or(entry));
        }
        self.assume(condition, false, FACT_DEPTH);
    }

    fn untested(&self, version: NodeId) -> NodeId {
        if let Node::Truthy(tested) = self.graph.nodes[version] { tested } else { version }
    }

    /// Notes the variables that are not 0 if `condition` has just been `truth`.
    fn assume(&mut self, condition: ExprId, truth: bool, depth: usize) {
        let Some(depth) = depth.checked_sub(1) else { return };
        let version = match self.program[condition].kind {
            Kind::Unary(Unary::Not, operand) => return self.assume(operand, !truth, depth),
            Kind::Logic(operator, left, right) if (operator == Logic::And) == truth => {
                return [left, right].into_iter().for_each(|operand| self.assume(operand, truth, depth));
            }
            Kind::Binary(operator, left, right)
                if operator == if truth { Binary::NotEqual } else { Binary::Equal }
                    && matches!(self.program[right].kind, Kind::Integer(0)) =>
            {
                return self.assume(left, true, depth);
            }
            Kind::Read(_) => self.graph.seen[condition],
            _ => Some(self.graph.of_expr[condition]),
        };
        if let Some((var, version)) = self.private(condition).zip(version).filter(|_| truth)
            && self.current[var] == Some(self.untested(version))
        {
            let truthy = self.push(Node::Truthy(self.untested(version)));
            self.set(var, Some(truthy));
        }
    }

    /// Only what is read is connected, so two values that meet where neither is needed keep their own types.
    fn gather_webs(&mut self, start: NodeId) {
        let handed_over = std::mem::take(&mut self.handed_over);
        let mut pending = std::mem::take(&mut self.read);
        pending.extend(handed_over.iter().filter_map(|&(_, version)| version));
        let local = |version: NodeId| version - start;
        let (mut partition, mut live) =
            (Partition::<NodeId>::new(self.graph.nodes.len() - start.index()), BTreeSet::new());
        while let Some(version) = pending.pop() {
            let inputs = match self.graph.nodes[version] {
                _ if !live.insert(version) => continue,
                Node::Join(a, b) => vec![a, b],
                Node::Truthy(tested) => vec![tested],
                _ => continue,
            };
            for input in inputs {
                self.graph.dependents[input].push(version);
                partition.unite(local(version), local(input));
                pending.push(input);
            }
        }
        let mut webs = HashMap::new();
        for version in live {
            let web = *webs.entry(partition.find(local(version))).or_insert_with(|| self.push(Node::Web));
            self.graph.webs[version] = Some(web);
        }
        for (var, version) in handed_over {
            let web = version.and_then(|version| self.graph.webs[version]).unwrap_or_else(|| self.push(Node::Web));
            self.graph.shared[var] = Some(web);
        }
    }
}
