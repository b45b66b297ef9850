//! Finds the pointers that only take constant steps, that every loop leaves where it found them, and that
//! every function moves by a constant.
//!
//! At each statement, such a pointer is a known distance from where its function found it. So the cells around it can be
//! followed like named ones, and end as locals and parameters. That no other index reaches them is checked later.
//!
//! ```text
//! (V) := (V) + 1*1; ( (V) ) := ( (V) - 1*1 ); (V) := (V) - 1*1   →   cell[1] := cell[0]
//! ```

use std::collections::BTreeSet;

use index_vec::IndexVec;

use super::Round;
use super::flow::MAX_OFFSET;
use super::writes::Extent;
use crate::circle::constant::Constant;
use crate::circle::ir::{Block, Cell, Expr, FunctionId, MAIN, Place, Program, Root, SlotId, Stmt};
use crate::circle::types::{Numbers, Range, Shape};

/// Each that is tried takes a walk over the program.
const MAX_CANDIDATES: usize = 16;

pub(super) struct Stack {
    pub pointer: SlotId,
    /// What that can hold, once it has been set.
    pub values: Numbers,
    /// The indices of the cells that have been taken out of the global array.
    pub cells: Numbers,
}

pub(super) fn find(program: &mut Program, round: &Round, is_hosted: bool) -> Vec<Stack> {
    let mut candidates = BTreeSet::new();
    program.each_stmt(&mut |_, stmt| stmt.each_place(&mut |place| candidates.extend(access(place).map(|it| it.0))));
    let candidates = candidates.into_iter().filter(|slot| round.tracked.contains(slot)).take(MAX_CANDIDATES);
    let stack = |pointer: SlotId| {
        let survey = Survey::of(program, pointer)?;
        let (values, cells) = survey.extents()?;
        let is_converted = !round.assumptions.kept_stacks.contains(&pointer);
        if is_converted {
            survey.convert(program, is_hosted);
        }
        let cells = cells.filter(|_| is_converted).map(|cells| survey.numbers(cells)).unwrap_or_default();
        Some(Stack { pointer, values: survey.numbers(values), cells })
    };
    candidates.filter_map(stack).collect()
}

/// The slot and the n of `(slot) + n*1`.
fn displaced(expr: &Expr) -> Option<(SlotId, i64)> {
    let (pointer, distance) = expr.split_constant();
    Some((
        pointer.place()?.slot()?,
        distance.coefficient(2).filter(|distance| distance.unsigned_abs() <= MAX_OFFSET as u64)?,
    ))
}

fn access(place: &Place) -> Option<(SlotId, i64)> {
    if let Root::Global = place.root { displaced(&place.path[0].index) } else { None }
}

/// A pointer, and how far each function moves it.
struct Pointer {
    slot: SlotId,
    nets: IndexVec<FunctionId, Option<i64>>,
}

impl Pointer {
    fn new(program: &Program, slot: SlotId) -> Pointer {
        let mut pointer = Pointer { slot, nets: program.functions.iter().map(|_| None).collect() };
        program.functions.indices().skip(1).for_each(|function| pointer.measure(program, function));
        pointer
    }

    /// Only the statements that always run count, and [`Pointer::follow`] checks that.
    fn measure(&mut self, program: &Program, function: FunctionId) {
        if self.nets[function].is_none() {
            self.nets[function] = Some(0);
            let step = |stmt: &Stmt| {
                if let Stmt::Call(call) = stmt {
                    self.measure(program, call.function);
                }
                self.step(stmt).unwrap_or(0)
            };
            self.nets[function] =
                Some(program.functions[function].body.iter().map(step).sum::<i64>().clamp(-MAX_OFFSET, MAX_OFFSET));
        }
    }

    /// How far `stmt` itself moves it, if that is a constant.
    fn step(&self, stmt: &Stmt) -> Option<i64> {
        match stmt {
            Stmt::Call(call) => self.nets[call.function],
            Stmt::Assign(target, value) if target.root == Root::from(self.slot) => {
                displaced(value).filter(|step| step.0 == self.slot && target.path.is_empty()).map(|step| step.1)
            }
            _ => Some(0),
        }
    }

    /// Calls `visit` on each statement, with how far it has `moved` before that. `None` if that is not known.
    fn follow(&self, block: &mut [Stmt], moved: &mut i64, visit: &mut impl FnMut(&mut Stmt, i64)) -> Option<()> {
        for stmt in block {
            visit(stmt, *moved);
            *moved += self.step(stmt)?;
            for inner in stmt.blocks_mut() {
                let mut inside = *moved;
                self.follow(inner, &mut inside, visit).filter(|()| inside == *moved)?;
            }
        }
        Some(())
    }
}

/// What one function does with a pointer, measured from where it finds it.
#[derive(Default)]
struct Use {
    is_moved: bool,
    values: Option<Extent>,
    cells: Option<Extent>,
    calls: Vec<(FunctionId, i64)>,
}

fn cover(known: &mut Option<Extent>, extent: Extent) {
    known.get_or_insert(extent).cover(extent);
}

impl Use {
    /// With how far the `block` moves the pointer.
    fn of(block: &mut [Stmt], pointer: &Pointer) -> Option<(Use, i64)> {
        let (mut found, mut moved) = (Use::default(), 0);
        pointer.follow(block, &mut moved, &mut |stmt, moved| {
            cover(&mut found.values, Extent::at(moved));
            if let Stmt::Call(call) = stmt {
                found.calls.push((call.function, moved));
            }
            found.is_moved |= matches!(stmt, Stmt::Assign(target, _) if target.root == Root::from(pointer.slot));
            stmt.each_place(&mut |place| {
                if let Some((_, distance)) = access(place).filter(|access| access.0 == pointer.slot) {
                    cover(&mut found.cells, Extent::at(moved + distance));
                }
            });
        })?;
        cover(&mut found.values, Extent::at(moved));
        Some((found, moved))
    }
}

struct Survey {
    pointer: Pointer,
    /// What the pointer starts as.
    base: Constant,
    /// The first statement of the program after it is set to that.
    start: usize,
    uses: IndexVec<FunctionId, Use>,
}

impl Survey {
    fn of(program: &mut Program, slot: SlotId) -> Option<Survey> {
        let pointer = Pointer::new(program, slot);
        let setting = |(position, stmt): (usize, &Stmt)| match stmt {
            Stmt::Assign(target, value) if target.slot() == Some(slot) => Some((position, value.constant()?.clone())),
            _ => None,
        };
        let main = &mut program.functions[MAIN].body;
        let (early, start, base) = match main.iter().enumerate().find_map(setting) {
            Some((position, base)) => (Use::of(&mut main[..position], &pointer)?.0, position + 1, base),
            None => (Use::default(), 0, Constant::multiple(1)),
        };
        let mut uses = IndexVec::new();
        for (id, function) in program.functions.iter_mut_enumerated() {
            let (found, moved) = Use::of(&mut function.body[if id == MAIN { start } else { 0 }..], &pointer)?;
            uses.push(Some(found).filter(|_| id == MAIN || Some(moved) == pointer.nets[id])?);
        }

        // Nothing that runs before the pointer is set may use it.
        let (mut pending, mut seen) = (vec![&early], BTreeSet::new());
        while let Some(found) = pending.pop() {
            let unseen = Some(found)
                .filter(|found| !found.is_moved && found.cells.is_none())?
                .calls
                .iter()
                .filter(|call| seen.insert(call.0));
            pending.extend(unseen.map(|call| &uses[call.0]));
        }
        let is_literal = base.name().is_some() || base.coefficient(1).is_some_and(|multiple| multiple >= 0);
        is_literal.then_some(Survey { pointer, base, start, uses })
    }

    /// How far from the base the pointer can be, and the cells around it.
    fn extents(&self) -> Option<(Extent, Option<Extent>)> {
        let mut entries: IndexVec<FunctionId, Option<Extent>> = self.uses.iter().map(|_| None).collect();
        entries[MAIN] = Some(Extent::at(0));
        let (mut pending, mut values, mut cells) = (vec![MAIN], None, None);
        while let Some(function) = pending.pop() {
            let (entry, found) = (entries[function]?, &self.uses[function]);
            for (all, own) in [(&mut values, found.values), (&mut cells, found.cells)] {
                own.into_iter().flat_map(|own| [own.least, own.most]).for_each(|end| cover(all, entry.shifted(end)));
            }
            for &(callee, moved) in &found.calls {
                let (is_new, there) = (entries[callee].is_none(), entry.shifted(moved));
                pending.extend((entries[callee].get_or_insert(there).grow(there) || is_new).then_some(callee));
            }
        }
        Some((values?, cells))
    }

    /// A stack is only as deep as the calls that Rust's own has room for.
    fn numbers(&self, extent: Extent) -> Numbers {
        let mut range = Range::between(extent.least, extent.most);
        range.below = if extent.least == -Extent::ENDLESS { Range::COUNTED.below } else { range.below };
        range.above = if extent.most == Extent::ENDLESS { Range::COUNTED.above } else { range.above };
        Shape::of(&self.base).expect("it is a literal").with(2, range).into()
    }

    fn convert(&self, program: &mut Program, is_hosted: bool) {
        let slot = self.pointer.slot;
        let cell = |offset: i64| Root::Cell(Cell { slot, offset: Some(offset), field: None });
        let mut convert = |stmt: &mut Stmt, moved: i64| {
            if let Stmt::Call(call) = stmt {
                call.shifts.push((slot, moved));
            }
            stmt.each_place_mut(&mut |place| {
                if let Some((_, distance)) = access(place).filter(|access| access.0 == slot) {
                    place.root = cell(moved + distance);
                    place.path.remove(0);
                }
            });
        };
        for (id, function) in program.functions.iter_mut_enumerated() {
            self.pointer.follow(&mut function.body[if id == MAIN { self.start } else { 0 }..], &mut 0, &mut convert);
        }
        // The next cell that a host can name is 65,536 frames away.
        let main: &mut Block = &mut program.functions[MAIN].body;
        if let Some(span) = main.iter().flat_map(Stmt::exprs).map(|expr| expr.span).next().filter(|_| is_hosted) {
            main.push(Stmt::Export(self.base.clone(), Expr::read(cell(0), span)));
        }
    }
}
