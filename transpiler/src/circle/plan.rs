//! Which arrays are an `if`, which statements get a quick form, and which can be done as one.

use index_vec::{IndexVec, index_vec};

use super::ast::Operator;
use super::ir::{ArrayId, Cell, Expr, Kind, Program};

/// At most this many operations get a quick form, those of the innermost loops first.
const MAX_HOT: usize = 3000;

/// Assignments in a row that each add a term to one global cell.
pub(super) struct Steps<'a> {
    pub statements: &'a [Expr],
    pub cell: &'a Expr,
    /// The sum of the terms.
    pub coefficient: i64,
    pub power: i8,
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
        let mut steps = Steps::of(statements.first()?)?;
        for (count, next) in (2..).zip(statements[1..].iter().map_while(Steps::of)) {
            let is_alike = is_same_cell(steps.cell, next.cell) && steps.power == next.power;
            let Some(coefficient) = steps.coefficient.checked_add(next.coefficient).filter(|_| is_alike) else { break };
            steps = Steps { statements: &statements[..count], coefficient, ..steps };
        }
        Some(steps)
    }

    fn of(statement: &Expr) -> Option<Steps<'_>> {
        let Kind::Assign(target, sum) = &statement.kind else { return None };
        let Kind::Binary(operator @ (Operator::Add | Operator::Subtract), cell, step) = &sum.kind else { return None };
        let Kind::Constant(step) = &step.kind else { return None };
        let (coefficient, power) = step.term()?;
        let coefficient = if *operator == Operator::Add { coefficient } else { coefficient.checked_neg()? };
        is_same_cell(target, cell).then_some(Steps {
            statements: std::slice::from_ref(statement),
            cell,
            coefficient,
            power,
        })
    }

    /// The first addition.
    pub fn sum(&self) -> &Expr {
        self.statements[0].children().last().expect("it is an assignment")
    }
}

/// Whether both read one slot, or the cell that one slot points at.
fn is_same_cell(a: &Expr, b: &Expr) -> bool {
    let is_same_slot = |a: &Expr, b: &Expr| matches!((&a.kind, &b.kind), (Kind::Read(Cell::Slot(a)), Kind::Read(Cell::Slot(b))) if a == b);
    match (&a.kind, &b.kind) {
        (Kind::Read(Cell::Global(a)), Kind::Read(Cell::Global(b))) => is_same_slot(a, b),
        _ => is_same_slot(a, b),
    }
}
