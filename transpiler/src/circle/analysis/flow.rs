//! Finds the stores that can reach a read of a tracked cell, through loops and calls.
//!
//! ```text
//! (A) := 1; (( (Go); (A) := 2; (Go) := 0 )); (B) := (A)      both stores reach the read of `(A)`
//! ```
//!
//! It builds static single assignment form on demand, backwards from the reads that a pass asks about. So a cell that
//! nothing reads later costs nothing, and the cells of a stack, which has no end, can be followed at all.

use std::collections::HashMap;

use index_vec::{IndexVec, define_index_type};

use super::writes::{self, Family, Writes};
use super::{Retry, Round};
use crate::circle::ir::{Block, Cell, FunctionId, MAIN, Program, Stmt};

/// A cell further than this from its pointer has been followed out of a recursion that never sets it.
pub(super) const MAX_OFFSET: i64 = 1 << 10;

define_index_type! {
    /// Blocks are numbered in the order of their starts.
    pub(super) struct BlockId = u32;
}
define_index_type! { pub(super) struct NodeId = u32; }

/// A statement of a block, or the place before it.
pub(super) type Point = (BlockId, usize);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Origin {
    /// A store through the cell has the value before it as its input.
    Store(Point),
    /// After a branch, or at the head of a loop. The inputs are the values on the ways there.
    Merge(Point),
    /// The inputs are the values before each call. The program's own has none, and is 1.
    Entry(FunctionId),
    /// After a call. The input is the value at the end of the function.
    Result(Point),
}

/// A value of a cell.
pub(super) struct Node {
    pub origin: Origin,
    pub cell: Cell,
    pub inputs: Vec<NodeId>,
}

struct Scope<'a> {
    block: &'a Block,
    function: FunctionId,
    parent: Option<Point>,
    /// The statements that may store to a family, in order: at one offset, or by a call at any.
    writers: HashMap<(Family, Option<i64>), Vec<usize>>,
}

pub(super) struct Flow<'a> {
    scopes: IndexVec<BlockId, Scope<'a>>,
    inner: HashMap<Point, Vec<BlockId>>,
    bodies: IndexVec<FunctionId, BlockId>,
    pub callers: IndexVec<FunctionId, Vec<Point>>,
    writes: Writes,
    pub nodes: IndexVec<NodeId, Node>,
    ids: HashMap<(Origin, Cell), NodeId>,
    /// How many more steps it may take.
    budget: usize,
}

impl Round<'_> {
    fn flatten(&mut self) -> Retry {
        self.assumptions.is_flat = true;
        Retry
    }
}

impl<'a> Flow<'a> {
    pub fn new(program: &'a Program, round: &mut Round) -> Result<Flow<'a>, Retry> {
        let mut budget = 1 << 20;
        program.each_stmt(&mut |_, _| budget += 32);
        let writes = writes::find(program, round, &mut budget).ok_or_else(|| round.flatten())?;
        let (scopes, bodies, nodes) = (IndexVec::new(), IndexVec::new(), IndexVec::new());
        let callers = program.functions.iter().map(|_| Vec::new()).collect();
        let mut flow =
            Flow { scopes, inner: HashMap::new(), bodies, callers, writes, nodes, ids: HashMap::new(), budget };
        for (id, function) in program.functions.iter_enumerated() {
            let body = flow.index(&function.body, id, None, round).ok_or_else(|| round.flatten())?;
            flow.bodies.push(body);
        }
        Ok(flow)
    }

    fn index(
        &mut self,
        block: &'a Block,
        function: FunctionId,
        parent: Option<Point>,
        round: &Round,
    ) -> Option<BlockId> {
        let id = self.scopes.push(Scope { block, function, parent, writers: HashMap::new() });
        for (position, stmt) in block.iter().enumerate() {
            let mut keys = Vec::from_iter(round.stored_cell(stmt).map(|cell| (cell.family(), cell.offset)));
            if let Stmt::Call(call) = stmt {
                self.callers[call.function].push((id, position));
                keys.extend(self.writes[call.function].keys().map(|&family| (family, None)));
            }
            for inner in stmt.blocks() {
                let inner = self.index(inner, function, Some((id, position)), round)?;
                self.inner.entry((id, position)).or_default().push(inner);
                keys.extend(self.scopes[inner].writers.keys());
            }
            self.budget = self.budget.checked_sub(keys.len())?;
            keys.into_iter().for_each(|key| self.scopes[id].writers.entry(key).or_default().push(position));
        }
        Some(id)
    }

    pub fn points(&self) -> Vec<(Point, &'a Stmt)> {
        let block =
            |(id, scope): (BlockId, &Scope<'a>)| scope.block.iter().enumerate().map(move |(at, it)| ((id, at), it));
        self.scopes.iter_enumerated().flat_map(block).collect()
    }

    pub fn stmt(&self, (block, position): Point) -> &'a Stmt {
        &self.scopes[block].block[position]
    }

    /// The statements of its block that come before it.
    pub fn before_point(&self, (block, position): Point) -> &'a [Stmt] {
        &self.scopes[block].block[..position]
    }

    /// Of the call at `point`.
    pub fn callee(&self, point: Point) -> FunctionId {
        let Stmt::Call(call) = self.stmt(point) else { unreachable!("only a call has a result") };
        call.function
    }

    /// The end of the first block of the statement at `point`.
    pub fn body_end(&self, point: Point) -> Point {
        self.end(self.inner[&point][0])
    }

    fn end(&self, block: BlockId) -> Point {
        (block, self.scopes[block].block.len())
    }

    pub fn node(&mut self, origin: Origin, cell: Cell) -> NodeId {
        *self.ids.entry((origin, cell)).or_insert_with(|| self.nodes.push(Node { origin, cell, inputs: Vec::new() }))
    }

    /// The value that the statement at `point` reads.
    pub fn read(&mut self, point: Point, cell: Cell) -> NodeId {
        self.before(if let Stmt::While(..) = self.stmt(point) { (point.0, point.1 + 1) } else { point }, cell)
    }

    pub fn before(&mut self, (mut block, mut position): Point, cell: Cell) -> NodeId {
        let origin = loop {
            self.budget = self.budget.saturating_sub(1);
            let Some(writer) = self.last_writer((block, position), cell) else {
                let Some(parent) = self.scopes[block].parent else { break Origin::Entry(self.scopes[block].function) };
                (block, position) = (parent.0, parent.1 + usize::from(matches!(self.stmt(parent), Stmt::While(..))));
                continue;
            };
            match self.stmt((block, writer)) {
                Stmt::Assign(..) | Stmt::Reset(..) => break Origin::Store((block, writer)),
                Stmt::Call(call) => {
                    let offset = cell.offset.map_or(0, |offset| offset - call.shift(cell.slot));
                    let mut extents = families(cell).filter_map(|family| self.writes[call.function].get(&family));
                    if extents.any(|extent| extent.contains(offset)) || self.budget == 0 {
                        break Origin::Result((block, writer));
                    }
                    position = writer;
                }
                _ => break Origin::Merge((block, writer)),
            }
        };
        self.node(origin, cell)
    }

    fn last_writer(&self, (block, position): Point, cell: Cell) -> Option<usize> {
        let keys = families(cell).flat_map(|family| [(family, cell.offset), (family, None)]);
        let lists = keys.filter_map(|key| self.scopes[block].writers.get(&key));
        lists.filter_map(|list| list[..list.partition_point(|&writer| writer < position)].last().copied()).max()
    }

    /// Finds the inputs of every node that has been asked for, and theirs.
    pub fn complete(&mut self, round: &mut Round) -> Result<(), Retry> {
        let mut id = NodeId::new(0);
        while let Some(&Node { origin, cell, .. }) = self.nodes.get(id) {
            if self.budget == 0 || cell.offset.is_some_and(|offset| offset.abs() > MAX_OFFSET) {
                let furthest =
                    self.nodes.iter().filter_map(|node| Some((node.cell.offset?.abs(), node.cell.slot))).max();
                let Some((_, pointer)) = furthest else { return Err(round.flatten()) };
                round.assumptions.kept_stacks.insert(pointer);
                return Err(Retry);
            }
            let sources = self.sources(origin, cell);
            self.nodes[id].inputs = sources.into_iter().map(|(point, cell)| self.before(point, cell)).collect();
            id += 1;
        }
        Ok(())
    }

    fn sources(&self, origin: Origin, cell: Cell) -> Vec<(Point, Cell)> {
        let across = |point: Point, sign: i64| {
            let Stmt::Call(call) = self.stmt(point) else { unreachable!("only a call joins two functions") };
            (call.function, Cell { offset: cell.offset.map(|offset| offset + sign * call.shift(cell.slot)), ..cell })
        };
        match origin {
            Origin::Store(point) => Vec::from_iter(is_partial(self.stmt(point)).then_some((point, cell))),
            Origin::Merge(point) => {
                let past = Some(point).filter(|_| !self.stmt(point).is_total());
                self.inner[&point].iter().map(|&inner| self.end(inner)).chain(past).map(|way| (way, cell)).collect()
            }
            Origin::Entry(function) => self.callers[function].iter().map(|&call| (call, across(call, 1).1)).collect(),
            Origin::Result(point) => {
                let (function, cell) = across(point, -1);
                vec![(self.end(self.bodies[function]), cell)]
            }
        }
    }
}

impl Node {
    pub fn is_start(&self) -> bool {
        self.origin == Origin::Entry(MAIN)
    }
}

/// Whether it stores to a cell of an array.
pub(super) fn is_partial(stmt: &Stmt) -> bool {
    matches!(stmt, Stmt::Assign(target, _) if !target.path.is_empty())
}

/// A store to a whole record is one to each of its fields.
fn families(cell: Cell) -> impl Iterator<Item = Family> {
    [cell.family()].into_iter().chain(cell.field.map(|_| Cell { field: None, ..cell }.family()))
}

/// Has `change` put something in the place of each statement, by the point that it had in a [`Flow`].
pub(super) fn rewrite(program: &mut Program, mut change: impl FnMut(Point, Stmt, &mut Block)) {
    fn visit(block: &mut Block, next: &mut BlockId, change: &mut impl FnMut(Point, Stmt, &mut Block)) {
        let id = std::mem::replace(next, *next + 1);
        for (position, mut stmt) in std::mem::take(block).into_iter().enumerate() {
            stmt.blocks_mut().into_iter().for_each(|inner| visit(inner, next, change));
            change((id, position), stmt, block);
        }
    }
    let mut next = BlockId::new(0);
    program.functions.iter_mut().for_each(|function| visit(&mut function.body, &mut next, &mut change));
}
