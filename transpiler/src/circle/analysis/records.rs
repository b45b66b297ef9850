//! Takes apart the arrays that are never used whole.
//!
//! If all the stores that can meet in a cell are of literals, and all that reads it takes a constant index, then each
//! index is a cell of its own, which is followed like any other.
//!
//! ```text
//! (P) := ((0)); (P)(X) := 3; (Y) := (P)(X)   →   reset (P); (P.X) := 3; (Y) := (P.X)
//! ```

use std::collections::HashMap;

use index_vec::IndexVec;
use pentoxide_runtime::circle::internal::Number;

use super::flow::{self, Flow, NodeId, Origin, Point};
use super::{Retry, Round};
use crate::circle::constant::Constant;
use crate::circle::ir::{Cell, CodeId, Execute, Expr, FieldId, Kind, Place, Program, Root, Source, Stmt};
use crate::graph::Partition;

/// What is done with the values that can meet in a cell.
#[derive(Default)]
struct Record<'a> {
    literals: Vec<CodeId>,
    indices: Vec<&'a Constant>,
    stored_indices: Vec<&'a Constant>,
    is_run: bool,
    is_spoiled: bool,
}

impl Record<'_> {
    /// One of its literals, if it can be taken apart.
    fn literal(&self, source: &Source) -> Option<CodeId> {
        let &first = self.literals.first().filter(|_| !self.is_spoiled && !self.indices.is_empty())?;
        let length = source.codes[first].elements().len();
        let fits = |&literal: &CodeId| {
            let code = &source.codes[literal];
            code.elements().len() == length
                && code.elements().iter().all(|element| element.value.constant().is_some())
                && (code.is_inert() || !self.is_run)
        };
        let starts_it = |index: &&Constant| self.is_run && index.number.wrapped(length) == Ok(Number::ZERO);
        let wraps = |index: &&Constant| index.number.wrapped(length).is_ok();
        (length > 0 && self.literals.iter().all(fits) && self.indices.iter().all(wraps))
            .then_some(first)
            .filter(|_| !self.stored_indices.iter().any(starts_it))
    }
}

/// The read of a statement that only asks whether its cell holds an array, or runs that.
fn glance(stmt: &Stmt) -> Option<Cell> {
    match stmt {
        Stmt::Execute(Execute { value, arms, is_general: false, .. }) if arms.is_empty() => value.place()?.cell(),
        Stmt::Export(_, value) => value.place()?.cell(),
        _ => None,
    }
}

fn first_index(place: &Place) -> Option<&Constant> {
    place.path.first()?.index.constant()
}

/// Says whether it found any.
pub(super) fn split(program: &mut Program, round: &mut Round) -> Result<bool, Retry> {
    let (reads, stores) = survey(program, round)?;
    let mut fields: HashMap<(Number, usize), FieldId> = HashMap::new();
    let mut indices = IndexVec::new();
    flow::rewrite(program, |point, mut stmt, block| {
        let glanced = glance(&stmt).and_then(|cell| reads.get(&(point, cell)));
        match (&mut stmt, glanced, stores.get(&point)) {
            (Stmt::Export(_, value), Some(&literal), _) => value.kind = Kind::Code(literal),
            (_, Some(_), _) => return,
            (Stmt::Assign(_, Expr { kind: Kind::Code(literal), .. }), _, Some(&cell)) => {
                stmt = Stmt::Reset(cell, *literal)
            }
            _ => stmt.each_place_mut(&mut |place| {
                let (Root::Cell(cell), Some(index)) = (&place.root, first_index(place)) else { return };
                let Some(&literal) = reads.get(&(point, *cell)) else { return };
                let length = round.source.codes[literal].elements().len();
                let key = (index.number.wrapped(length).expect("that has been tried"), length);
                let field = *fields.entry(key).or_insert_with(|| indices.push(index.clone()));
                place.root = Root::Cell(Cell { field: Some(field), ..*cell });
                place.path.remove(0);
            }),
        }
        block.push(stmt);
    });
    program.fields = indices;
    Ok(!stores.is_empty())
}

/// The reads of the records to take apart, each with one of its literals; and the stores of those literals.
type Found = (HashMap<(Point, Cell), CodeId>, HashMap<Point, Cell>);

fn survey(program: &Program, round: &mut Round) -> Result<Found, Retry> {
    let (mut flow, mut reads) = (Flow::new(program, round)?, Vec::new());
    for (point, stmt) in flow.points() {
        let target = if let Stmt::Assign(target, _) = stmt { Some(target) } else { None };
        stmt.each_place(&mut |place| {
            let is_target = target.is_some_and(|target| std::ptr::eq(target, place));
            if let Some(cell) = round.tracked_cell(place).filter(|_| !is_target || !place.path.is_empty()) {
                reads.push((point, cell, flow.read(point, cell), first_index(place).cloned(), is_target));
            }
        });
    }
    flow.complete(round)?;

    let mut partition = Partition::new(flow.nodes.len());
    for (id, node) in flow.nodes.iter_enumerated() {
        node.inputs.iter().for_each(|&input| partition.unite(id, input));
    }
    let (mut records, mut stores) = (HashMap::<NodeId, Record>::new(), Vec::new());
    for (id, node) in flow.nodes.iter_enumerated() {
        let record = records.entry(partition.find(id)).or_default();
        match node.origin {
            Origin::Store(point) if node.inputs.is_empty() => match flow.stmt(point) {
                &Stmt::Assign(_, Expr { kind: Kind::Code(literal), .. }) => {
                    record.literals.push(literal);
                    stores.push((point, node.cell, id));
                }
                _ => record.is_spoiled = true,
            },
            _ => record.is_spoiled |= node.is_start(),
        }
    }
    for &(point, cell, node, ref index, is_target) in &reads {
        let index = index.as_ref();
        let (record, stmt) = (records.entry(partition.find(node)).or_default(), flow.stmt(point));
        record.indices.extend(index);
        record.stored_indices.extend(index.filter(|_| is_target));
        record.is_run |= index.is_none() && matches!(stmt, Stmt::Execute(_));
        record.is_spoiled |= index.is_none() && glance(stmt) != Some(cell);
    }
    let chosen: HashMap<NodeId, CodeId> =
        records.iter().filter_map(|(&root, record)| Some((root, record.literal(round.source)?))).collect();
    let literal = |node: NodeId| chosen.get(&partition.find(node)).copied();
    let reads = reads.into_iter().filter_map(|(point, cell, node, ..)| Some(((point, cell), literal(node)?)));
    let stores = stores.into_iter().filter_map(|(point, cell, node)| literal(node).map(|_| (point, cell)));
    Ok((reads.collect(), stores.collect()))
}

/// What the field that `cell` is holds in a `literal`.
pub(super) fn initial(fields: &IndexVec<FieldId, Constant>, source: &Source, literal: CodeId, cell: Cell) -> Constant {
    let elements = source.codes[literal].elements();
    let element = || {
        let index = Constant::from(fields[cell.field?].number.wrapped(elements.len()).ok()?);
        elements[index.coefficient(1)? as usize].value.constant().cloned()
    };
    element().unwrap_or_else(|| Constant::multiple(1))
}
