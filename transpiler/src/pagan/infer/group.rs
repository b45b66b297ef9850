//! Merges the copies of a function that one body serves as well as two.
//!
//! ```text
//! twice(1)  twice(n)      the copy for 1 merges with that for any integer, but not with one for strings
//! ```
//!
//! Merging two copies merges what they call, what defines them, and the objects that they hold. If any type would get a
//! slower representation on the way, all of it is taken back. Callers keep the types that they had.

use std::collections::{HashMap, HashSet};

use index_vec::{IndexVec, index_vec};

use super::ty::Meeting;
use super::{ArrayId, Atoms, CopyId, Object, Solution, Type};
use crate::graph::Partition;
use crate::pagan::flow::{Graph, NodeId};
use crate::pagan::ir::{ExprId, Kind, Program, ScopeId};

/// How many unlike copies of its function each is compared with.
const MAX_TRIALS: usize = 32;

enum Change {
    Copy(CopyId),
    Array(ArrayId),
    Type(CopyId, usize, Type),
    Elements(ArrayId, Type),
    Call(CopyId, (ExprId, ScopeId)),
}

struct Merger<'a> {
    solution: Solution,
    graph: &'a Graph,
    /// Whether code depends on the kind of each, or keeps it. The others are only passed on.
    is_examined: IndexVec<NodeId, bool>,
    /// The literals whose objects share an `enum` in any case.
    families: Partition<ScopeId>,
    /// What each was merged into.
    copies: IndexVec<CopyId, Option<CopyId>>,
    arrays: IndexVec<ArrayId, Option<ArrayId>>,
    unlike: HashSet<(CopyId, CopyId)>,
    log: Vec<Change>,
    meetings: Vec<Meeting>,
}

fn root<I: index_vec::Idx>(links: &IndexVec<I, Option<I>>, member: I) -> I {
    std::iter::successors(Some(member), |&member| links[member]).last().unwrap_or(member)
}

fn examined(program: &Program, graph: &Graph) -> IndexVec<NodeId, bool> {
    let mut is_examined = index_vec![false; graph.nodes.len()];
    graph.shared.iter().flatten().for_each(|&web| is_examined[web] = true);
    for expr in &program.exprs {
        if let Kind::Field(subject, _) | Kind::SetField { object: subject, .. } | Kind::Call(subject, _) = expr.kind {
            is_examined[graph.of_expr[subject]] = true;
        }
    }
    is_examined
}

fn families(program: &Program, solution: &Solution) -> Partition<ScopeId> {
    let mut families = Partition::new(program.scopes.len());
    let types = solution.copies.iter().flat_map(|copy| &copy.types).chain(&solution.elements);
    types.flat_map(|ty| ty.objects.windows(2)).for_each(|pair| families.unite(pair[0].scope, pair[1].scope));
    families
}

pub(super) fn merge_alike(program: &Program, graph: &Graph, solution: Solution) -> Solution {
    let (is_examined, families) = (examined(program, graph), families(program, &solution));
    let (copies, arrays) = (index_vec![None; solution.copies.len()], index_vec![None; solution.elements.len()]);
    let mut merger = Merger {
        solution,
        graph,
        is_examined,
        families,
        copies,
        arrays,
        unlike: HashSet::new(),
        log: Vec::new(),
        meetings: Vec::new(),
    };
    let mut groups: HashMap<ScopeId, Vec<CopyId>> = HashMap::new();
    // A callee comes after its first caller, so it is settled first.
    for copy in merger.copies.indices().rev() {
        let others = groups.entry(merger.solution.copies[copy].frame).or_default();
        if !others.iter().rev().take(MAX_TRIALS).any(|&other| merger.try_merging(copy, other)) {
            others.push(copy);
        }
    }
    let Merger { solution, copies, arrays, .. } = merger;
    solution.compact(|copy| root(&copies, copy), |array| root(&arrays, array))
}

/// Whether one representation serves both about as well as their own.
fn are_alike(a: &Type, b: &Type) -> bool {
    let scalars = |ty: &Type| [Atoms::NONZERO, Atoms::CHAR, Atoms::STRING].map(|kind| kind.within(ty.atoms.coarse()));
    let covers = |a: &Type, b: &Type| {
        let has = |object: &Object| a.objects.binary_search_by_key(&object.scope, |own| own.scope).is_ok();
        b.atoms.coarse().within(a.atoms.coarse())
            && (a.array.is_some() || b.array.is_none())
            && b.objects.iter().all(has)
    };
    a.is_within(Atoms::ZERO)
        || b.is_within(Atoms::ZERO)
        || scalars(a) == scalars(b) && a.has_objects() == b.has_objects() && (covers(a, b) || covers(b, a))
}

impl Merger<'_> {
    fn try_merging(&mut self, a: CopyId, b: CopyId) -> bool {
        self.meetings = vec![Meeting::Copies(a, b)];
        while let Some(meeting) = self.meetings.pop() {
            let is_merged = match meeting {
                Meeting::Copies(a, b) => self.merge_copies(root(&self.copies, a), root(&self.copies, b)),
                Meeting::Arrays(a, b) => self.merge_arrays(root(&self.arrays, a), root(&self.arrays, b)),
            };
            if !is_merged {
                self.take_back();
                let [a, b] = [a, b].map(|copy| root(&self.copies, copy));
                self.unlike.insert((a.min(b), a.max(b)));
                return false;
            }
        }
        self.log.clear();
        true
    }

    fn merge_copies(&mut self, a: CopyId, b: CopyId) -> bool {
        let (lost, kept) = (a.min(b), a.max(b));
        let Ok([from, into]) = self.solution.copies.raw.get_disjoint_mut([lost.index(), kept.index()]) else {
            return true;
        };
        let family = |ty: &Type| {
            let first = ty.objects.first().filter(|_| ty.atoms.within(Atoms::ZERO) && ty.array.is_none());
            first.map(|object| self.families.find(object.scope))
        };
        let can_share = |(node, (a, b)): (NodeId, (&Type, &Type))| {
            are_alike(a, b) || !self.is_examined[node] && family(a).is_some() && family(a) == family(b)
        };
        let mut nodes = self.graph.nodes_of(from.frame).zip(from.types.iter().zip(&into.types));
        if self.unlike.contains(&(lost, kept)) || !nodes.all(can_share) {
            return false;
        }
        self.copies[lost] = Some(kept);
        self.log.push(Change::Copy(lost));
        for (&call, &target) in &from.calls {
            self.log.extend((!into.calls.contains_key(&call)).then_some(Change::Call(kept, call)));
            self.meetings.push(Meeting::Copies(*into.calls.entry(call).or_insert(target), target));
        }
        for (index, (from, into)) in from.types.iter().zip(&mut into.types).enumerate() {
            let before = into.clone();
            if into.absorb(from, &mut self.meetings) {
                self.log.push(Change::Type(kept, index, before));
            }
        }
        self.meetings.extend(from.parent.zip(into.parent).map(|(a, b)| Meeting::Copies(a, b)));
        true
    }

    fn merge_arrays(&mut self, a: ArrayId, b: ArrayId) -> bool {
        let (lost, kept) = (a.min(b), a.max(b));
        let Ok([from, into]) = self.solution.elements.raw.get_disjoint_mut([lost.index(), kept.index()]) else {
            return true;
        };
        let is_dense = |ty: &Type| ty.is_within(Atoms::BYTE) && !ty.is_within(Atoms::ZERO);
        let widens = |a: &Type, b: &Type| is_dense(a) && !b.is_within(Atoms::BYTE);
        if !are_alike(from, into) || widens(from, into) || widens(into, from) {
            return false;
        }
        self.arrays[lost] = Some(kept);
        self.log.extend([Change::Array(lost), Change::Elements(kept, into.clone())]);
        into.absorb(from, &mut self.meetings);
        true
    }

    fn take_back(&mut self) {
        for change in self.log.drain(..).rev() {
            match change {
                Change::Copy(copy) => self.copies[copy] = None,
                Change::Array(array) => self.arrays[array] = None,
                Change::Type(copy, index, ty) => self.solution.copies[copy].types[index] = ty,
                Change::Elements(array, ty) => self.solution.elements[array] = ty,
                Change::Call(copy, call) => _ = self.solution.copies[copy].calls.remove(&call),
            }
        }
    }
}
