//! Propagates types until nothing changes. A node is looked at again whenever something that it read grows.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap, HashMap, HashSet};

use index_vec::IndexVec;

use super::copies::{Budget, Key, Target};
use super::ty::Meeting;
use super::{Allowance, ArrayId, Atoms, CopyId, Escaped, FrameCopy, MAIN, Object, Solution, Type, escape};
use crate::graph::Partition;
use crate::pagan::flow::{Graph, NodeId};
use crate::pagan::ir::{ExprId, Program, ScopeId, TOP};

/// A node in one copy.
pub(super) type Work = (CopyId, NodeId);

/// Something that has a type.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Place {
    Node(CopyId, NodeId),
    Elements(ArrayId),
}

#[derive(Clone, Default)]
pub(super) struct Cell {
    pub ty: Type,
    /// What reads it, other than its dependents in the graph.
    readers: Vec<Work>,
    /// Whether all that it holds escapes.
    pub leaks: bool,
    is_queued: bool,
    /// How often it has been looked at again.
    visits: u32,
}

/// A copy that is being worked out.
pub(super) struct Draft {
    pub frame: ScopeId,
    pub parent: Option<CopyId>,
    cells: Vec<Cell>,
    pub calls: BTreeMap<(ExprId, ScopeId), Target>,
    /// The copy whose call made it, and the arguments then.
    pub creator: Option<(CopyId, Key)>,
    /// How many calls have gone to it.
    pub users: usize,
}

pub(super) struct Solver<'a> {
    pub program: &'a Program<'a>,
    pub graph: &'a Graph,
    pub makers: &'a HashSet<ScopeId>,
    pub drafts: IndexVec<CopyId, Draft>,
    pub same_copies: Partition<CopyId>,
    elements: IndexVec<ArrayId, Cell>,
    pub same_arrays: Partition<ArrayId>,
    pub by_key: HashMap<Key, CopyId>,
    pub budget: Budget,
    max_objects: usize,
    reads: HashSet<(Place, Work)>,
    /// What has been looked at often waits, and then takes in much at once. Of the rest, the newest copy goes first, so
    /// that a call is worked out before what follows it.
    queue: BinaryHeap<(Reverse<u32>, CopyId, Reverse<NodeId>)>,
    /// A measure of the time taken.
    steps: usize,
    pub meetings: Vec<Meeting>,
    pub escaping: Vec<Type>,
    /// All that has escaped.
    pub lost: Type,
    pub entries: BTreeMap<ScopeId, CopyId>,
    pub escaped: Escaped,
    /// Whether a field has turned out to be a variable around its struct.
    pub found_outer_field: bool,
}

impl<'a> Solver<'a> {
    pub fn new(
        program: &'a Program,
        graph: &'a Graph,
        makers: &'a HashSet<ScopeId>,
        allowance: Allowance,
    ) -> Solver<'a> {
        Solver {
            program,
            graph,
            makers,
            drafts: IndexVec::new(),
            same_copies: Partition::new(0),
            elements: IndexVec::new(),
            same_arrays: Partition::new(0),
            by_key: HashMap::new(),
            budget: Budget::new(program, allowance.expressions),
            max_objects: allowance.objects,
            reads: HashSet::new(),
            queue: BinaryHeap::new(),
            steps: 0,
            meetings: Vec::new(),
            escaping: Vec::new(),
            lost: Type::default(),
            entries: BTreeMap::new(),
            escaped: Escaped { methods: escape::methods(program), ..Escaped::default() },
            found_outer_field: false,
        }
    }

    /// Says whether it has finished. It gives up once it has taken more steps than it has `patience` for.
    pub fn solve(&mut self, is_hosted: bool, patience: usize) -> bool {
        self.new_copy(TOP, None, None);
        if is_hosted {
            self.leak(self.place_of(MAIN, self.program[TOP].body));
        }
        while self.steps <= patience {
            if let Some(meeting) = self.meetings.pop() {
                self.unite(meeting);
            } else if let Some(ty) = self.escaping.pop() {
                self.escape(&ty);
            } else if let Some((_, copy, Reverse(node))) = self.queue.pop() {
                if self.same_copies.find(copy) == copy {
                    self.cell(Place::Node(copy, node)).is_queued = false;
                    self.evaluate(copy, node);
                }
            } else {
                return true;
            }
        }
        false
    }

    pub fn new_copy(&mut self, frame: ScopeId, parent: Option<CopyId>, creator: Option<(CopyId, Key)>) -> CopyId {
        let cells = vec![Cell { is_queued: true, ..Cell::default() }; self.graph.nodes_of(frame).len()];
        let copy = self.drafts.push(Draft { frame, parent, cells, calls: BTreeMap::new(), creator, users: 0 });
        self.same_copies.push();
        self.queue.extend(self.graph.nodes_of(frame).map(|node| (Reverse(0), copy, Reverse(node))));
        copy
    }

    pub fn new_array(&mut self) -> ArrayId {
        self.same_arrays.push();
        self.elements.push(Cell::default())
    }

    pub fn place_of(&self, copy: CopyId, expr: ExprId) -> Place {
        Place::Node(copy, self.graph.of_expr[expr])
    }

    pub fn cell(&mut self, place: Place) -> &mut Cell {
        match place {
            Place::Node(copy, node) => {
                let draft = &mut self.drafts[self.same_copies.find(copy)];
                &mut draft.cells[(node - self.graph.frames[draft.frame].start).index()]
            }
            Place::Elements(array) => &mut self.elements[self.same_arrays.find(array)],
        }
    }

    fn enqueue(&mut self, (copy, node): Work) {
        let cell = self.cell(Place::Node(copy, node));
        if !std::mem::replace(&mut cell.is_queued, true) {
            cell.visits += 1;
            let wait = cell.visits / 3;
            self.queue.push((Reverse(wait), self.same_copies.find(copy), Reverse(node)));
        }
    }

    pub fn add(&mut self, place: Place, ty: &Type) {
        self.steps += 1 + ty.objects.len();
        let (mut meetings, max_objects, cell) = (Vec::new(), self.max_objects, self.cell(place));
        let was_any = cell.ty.is_any();
        let has_grown = cell.ty.absorb(ty, &mut meetings);
        let escaping = if cell.ty.is_any() || cell.ty.objects.len() > max_objects {
            let any = Type { atoms: Atoms::ANY, origins: cell.ty.origins, ..Type::default() };
            Some(std::mem::replace(&mut cell.ty, any))
        } else {
            (cell.leaks && has_grown).then(|| ty.clone())
        };
        self.meetings.extend(meetings);
        self.escaping.extend(escaping.filter(Type::has_objects));
        if has_grown && !was_any {
            self.cell(place).readers.clone().into_iter().for_each(|reader| self.enqueue(reader));
            if let Place::Node(copy, node) = place {
                self.graph.dependents[node].iter().for_each(|&dependent| self.enqueue((copy, dependent)));
            }
        }
    }

    /// Adds what `source` holds to the type of `reader`, and has that looked at again when there is more.
    pub fn follow(&mut self, source: Place, reader: Work) {
        if self.reads.insert((source, reader)) {
            self.cell(source).readers.push(reader);
        }
        let ty = self.cell(source).ty.clone();
        self.add(Place::Node(reader.0, reader.1), &ty);
    }

    fn unite(&mut self, meeting: Meeting) {
        match meeting {
            Meeting::Arrays(a, b) => {
                let [a, b] = [a, b].map(|array| self.same_arrays.find(array));
                if a != b {
                    let lost = std::mem::take(&mut self.elements[a]);
                    self.same_arrays.unite(a, b);
                    self.take_over(Place::Elements(b), lost);
                }
            }
            Meeting::Copies(a, b) => {
                let [a, b] = [a, b].map(|copy| self.same_copies.find(copy));
                let (kept, lost) = (a.min(b), a.max(b));
                if kept != lost {
                    self.same_copies.unite(lost, kept);
                    self.drafts[kept].users += self.drafts[lost].users;
                    let parents = self.drafts[kept].parent.zip(self.drafts[lost].parent);
                    self.meetings.extend(parents.map(|(a, b)| Meeting::Copies(a, b)));
                    let cells = std::mem::take(&mut self.drafts[lost].cells);
                    for (node, cell) in self.graph.nodes_of(self.drafts[kept].frame).zip(cells) {
                        self.take_over(Place::Node(kept, node), cell);
                    }
                }
            }
        }
    }

    fn take_over(&mut self, place: Place, lost: Cell) {
        self.add(place, &lost.ty);
        lost.readers.iter().for_each(|&reader| self.enqueue(reader));
        self.cell(place).readers.extend(lost.readers);
        if lost.leaks {
            self.leak(place);
        }
    }

    pub fn into_solution(self) -> Solution {
        let Solver { drafts, elements, same_copies, same_arrays, lost, entries, mut escaped, .. } = self;
        let entry = |object: &Object| (*object, entries.get(&object.scope).copied());
        (escaped.objects, escaped.array) = (lost.objects.iter().map(entry).collect(), lost.array);
        let copy = |draft: Draft| FrameCopy {
            frame: draft.frame,
            parent: draft.parent,
            types: draft.cells.into_iter().map(|cell| cell.ty).collect(),
            calls: draft.calls.into_iter().map(|(call, target)| (call, target.copy)).collect(),
        };
        let (copies, elements) =
            (drafts.into_iter().map(copy).collect(), elements.into_iter().map(|cell| cell.ty).collect());
        Solution { copies, elements, escaped }.compact(|copy| same_copies.find(copy), |array| same_arrays.find(array))
    }
}
