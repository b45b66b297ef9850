//! Which arrays are an `if`, which statements get a quick form, and which can be done as one.

use index_vec::{IndexVec, index_vec};

use super::ast::Operator;
use super::ir::{ArrayId, Cell, Expr, Kind, Program, SlotId};
use crate::source::Span;

/// At most this many operations get a quick form, those of the innermost loops first.
const MAX_HOT: usize = 3000;

/// An assignment that adds a term to a global cell.
pub(super) struct Step<'a> {
    /// What it reads: the slot, or the cell that the slot points at.
    pub cell: &'a Expr,
    pub slot: SlotId,
    pub is_pointer: bool,
    pub operator: Span,
    pub coefficient: i64,
    pub power: i8,
}

/// Steps in a row, of one cell and with one power.
pub(super) struct Steps<'a> {
    pub each: Vec<Step<'a>>,
    /// The sum of the coefficients.
    pub total: i64,
}

/// Whether the array clears its own condition, and so runs once at most.
pub(super) fn is_if(elements: &[Expr]) -> bool {
    let [Expr { kind: Kind::Read(Cell::Slot(condition)), .. }, .., Expr { kind: Kind::Assign(target, value), .. }] =
        elements
    else {
        return false;
    };
    matches!(target.kind, Kind::Read(Cell::Slot(slot)) if slot == *condition)
        && matches!(&value.kind, Kind::Constant(constant) if constant.number.is_zero())
}

/// The arrays that are statements of this one.
fn inner(elements: &[Expr]) -> impl Iterator<Item = ArrayId> {
    elements.iter().filter_map(|element| if let Kind::Array(array) = element.kind { Some(array) } else { None })
}

/// The arrays whose statements get a quick form.
pub(super) fn hot_arrays(program: &Program) -> IndexVec<ArrayId, bool> {
    let mut hot = index_vec![true; program.arrays.len()];
    let mut outermost = vec![program.arrays.last_idx()];
    while let Some(array) = outermost.pop() {
        if is_if(&program.arrays[array]) {
            hot[array] = false;
            outermost.extend(inner(&program.arrays[array]));
        }
    }

    let mut ranks: IndexVec<ArrayId, (usize, usize)> = IndexVec::new();
    for elements in &program.arrays {
        let loops = inner(elements).map(|array| ranks[array].0 + usize::from(!is_if(&program.arrays[array])));
        ranks.push((loops.max().unwrap_or(0), elements.iter().map(Expr::size).sum()));
    }
    let (mut order, mut left) = (ranks.indices().filter(|&array| hot[array]).collect::<Vec<ArrayId>>(), MAX_HOT);
    order.sort_by_key(|&array| ranks[array]);
    for array in order {
        hot[array] = left.checked_sub(ranks[array].1).map(|rest| left = rest).is_some();
    }
    hot
}

impl Steps<'_> {
    /// Those that `statements` start with.
    pub fn starting(statements: &[Expr]) -> Option<Steps<'_>> {
        let first = Step::of(statements.first()?)?;
        let kind = (first.slot, first.is_pointer, first.power);
        let mut steps = Steps { total: first.coefficient, each: vec![first] };
        for next in statements[1..].iter().map_while(Step::of) {
            let is_alike = (next.slot, next.is_pointer, next.power) == kind;
            let Some(total) = steps.total.checked_add(next.coefficient).filter(|_| is_alike) else { break };
            steps.total = total;
            steps.each.push(next);
        }
        Some(steps)
    }
}

impl Step<'_> {
    fn of(statement: &Expr) -> Option<Step<'_>> {
        let Kind::Assign(target, sum) = &statement.kind else { return None };
        let Kind::Binary(operator @ (Operator::Add | Operator::Subtract), cell, step) = &sum.kind else { return None };
        let Kind::Constant(step) = &step.kind else { return None };
        let (coefficient, power) = step.term()?;
        let coefficient = if *operator == Operator::Add { coefficient } else { coefficient.checked_neg()? };
        let (slot, is_pointer) = slot_of(cell).filter(|&found| slot_of(target) == Some(found))?;
        Some(Step { cell, slot, is_pointer, operator: sum.span, coefficient, power })
    }
}

/// The slot that `expr` reads, and whether it goes on to the cell that this points at.
fn slot_of(expr: &Expr) -> Option<(SlotId, bool)> {
    match &expr.kind {
        &Kind::Read(Cell::Slot(slot)) => Some((slot, false)),
        Kind::Read(Cell::Global(index)) => {
            if let Kind::Read(Cell::Slot(slot)) = index.kind {
                Some((slot, true))
            } else {
                None
            }
        }
        _ => None,
    }
}
