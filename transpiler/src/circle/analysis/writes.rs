//! Which tracked cells each function may store to, by itself or through those that it calls.

use std::collections::HashMap;

use index_vec::IndexVec;

use super::Round;
use crate::circle::ir::{Call, Cell, FieldId, FunctionId, Place, Program, Root, SlotId, Stmt};

/// The offsets from `least` to `most`. An end that keeps moving is taken to move without end.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    pub least: i64,
    pub most: i64,
    moves: [u8; 2],
}

impl Extent {
    pub const ENDLESS: i64 = 1 << 50;

    pub fn at(offset: i64) -> Extent {
        Extent { least: offset, most: offset, moves: [0; 2] }
    }

    pub fn contains(self, offset: i64) -> bool {
        (self.least..=self.most).contains(&offset)
    }

    pub fn shifted(self, by: i64) -> Extent {
        let shift = |end: i64| {
            if end.abs() < Extent::ENDLESS { (end + by).clamp(-Extent::ENDLESS, Extent::ENDLESS) } else { end }
        };
        Extent { least: shift(self.least), most: shift(self.most), moves: [0; 2] }
    }

    pub fn cover(&mut self, other: Extent) {
        (self.least, self.most) = (self.least.min(other.least), self.most.max(other.most));
    }

    /// Covers the `other`, and says whether that changed it.
    pub fn grow(&mut self, other: Extent) -> bool {
        const MAX_MOVES: u8 = 12;
        let moved = [other.least < self.least, other.most > self.most];
        self.moves = [0, 1].map(|end| self.moves[end] + u8::from(moved[end]));
        self.cover(other);
        self.least = if self.moves[0] > MAX_MOVES { -Extent::ENDLESS } else { self.least };
        self.most = if self.moves[1] > MAX_MOVES { Extent::ENDLESS } else { self.most };
        moved != [false; 2]
    }
}

/// Cells that differ only in their offsets: a slot, whether it is a stack's pointer, and a field.
pub(super) type Family = (SlotId, bool, Option<FieldId>);

impl Cell {
    pub(super) fn family(self) -> Family {
        (self.slot, self.offset.is_some(), self.field)
    }
}

impl Call {
    pub(super) fn shift(&self, pointer: SlotId) -> i64 {
        self.shifts.iter().find(|shift| shift.0 == pointer).map_or(0, |shift| shift.1)
    }
}

impl Round<'_> {
    pub(super) fn tracked_cell(&self, place: &Place) -> Option<Cell> {
        if let Root::Cell(cell) = place.root { self.tracked.contains(&cell.slot).then_some(cell) } else { None }
    }

    pub(super) fn stored_cell(&self, stmt: &Stmt) -> Option<Cell> {
        match stmt {
            Stmt::Assign(target, _) => self.tracked_cell(target),
            &Stmt::Reset(cell, _) => Some(cell),
            _ => None,
        }
    }
}

pub(super) type Writes = IndexVec<FunctionId, HashMap<Family, Extent>>;

/// `None` if it takes more steps than the `budget`.
pub(super) fn find(program: &Program, round: &Round, budget: &mut usize) -> Option<Writes> {
    let mut writes: Writes = program.functions.iter().map(|_| HashMap::new()).collect();
    let mut callers: IndexVec<FunctionId, Vec<(FunctionId, &Call)>> = writes.iter().map(|_| Vec::new()).collect();
    let mut pending = Vec::new();
    program.each_stmt(&mut |function, stmt| {
        if let Stmt::Call(call) = stmt {
            callers[call.function].push((function, call));
        } else if let Some(cell) = round.stored_cell(stmt) {
            let extent = Extent::at(cell.offset.unwrap_or(0));
            writes[function].entry(cell.family()).and_modify(|known| known.cover(extent)).or_insert_with(|| {
                pending.push((function, cell.family()));
                extent
            });
        }
    });
    while let Some((function, family)) = pending.pop() {
        for &(caller, call) in &callers[function] {
            *budget = budget.checked_sub(1)?;
            let extent = writes[function][&family].shifted(if family.1 { call.shift(family.0) } else { 0 });
            let is_new = !writes[caller].contains_key(&family);
            if writes[caller].entry(family).or_insert(extent).grow(extent) || is_new {
                pending.push((caller, family));
            }
        }
    }
    Some(writes)
}
