//! Checks a round's assumptions against its types, and weakens those that do not hold.

use std::collections::HashSet;
use std::collections::hash_map::Entry;

use pentoxide_runtime::circle::internal::LENGTH;

use super::heap::{GENERAL, GLOBAL, Heap};
use super::stacks::Stack;
use super::{Assumptions, Retry};
use crate::circle::ir::{CodeId, Execute, Place, Program, Root, Source, Stmt};
use crate::circle::types::{ClassId, Numbers};
use crate::source::Span;

/// An indexing that may run more pieces of code than this leaves the choice to the runtime.
const MAX_ARMS: usize = 32;

pub(super) fn check(
    program: &Program,
    source: &Source,
    heap: &Heap,
    stacks: &[Stack],
    assumptions: &mut Assumptions,
) -> Result<(), Retry> {
    // Until all the code is in, a cell may seem to be unset where it is not.
    let has_failed = find_code(program, source, heap, assumptions)
        || find_kept_stacks(source, heap, stacks, assumptions)
        || find_exposed(program, source, assumptions);
    if has_failed { Err(Retry) } else { Ok(()) }
}

fn find_code(program: &Program, source: &Source, heap: &Heap, assumptions: &mut Assumptions) -> bool {
    let is_lazy = |code: &&CodeId| source.codes[**code].lazy_elements().next().is_some();
    let size =
        |it: &Assumptions| it.general_arrays.len() + it.open.len() + it.general_sites.len() + it.idle_sites.len();
    let (before, mut has_grown, mut opened) = (size(assumptions), false, HashSet::new());
    assumptions.general_arrays.extend(heap.class(GENERAL).codes.iter().filter(is_lazy));
    program.each_stmt(&mut |_, stmt| {
        let Stmt::Execute(Execute { value, is_total, is_general, .. }) = stmt else { return };
        let is_inert = |class: ClassId| {
            value.ty.has_array && heap.class(class).codes.iter().any(|&it| source.codes[it].is_inert())
        };
        if *is_total && (!value.ty.numbers.is_empty() || value.ty.class.is_none_or(is_inert)) {
            assumptions.idle_sites.insert(value.span);
        }
        let Some(class) = value.ty.class.map(|class| heap.class_root(class)) else { return };
        let codes =
            heap.class(class).codes.iter().map(|&id| (id, &source.codes[id])).filter(|(_, code)| !code.is_inert());
        let possible =
            codes.clone().filter(|(_, code)| if code.is_array() { value.ty.has_array } else { value.ty.has_action });
        if *is_general || class == GENERAL && value.ty.has_array || possible.clone().nth(MAX_ARMS).is_some() {
            assumptions.general_sites.extend((!is_general).then_some(value.span));
            if opened.insert(class) {
                // The runtime steps through a general array that has no function.
                let needed = codes.filter(|(_, code)| class != GENERAL || code.is_operand || !code.is_array());
                assumptions.open.extend(needed.map(|(id, _)| id));
            }
        } else {
            possible.for_each(|(id, _)| has_grown |= assumptions.targets.entry(value.span).or_default().insert(id));
        }
    });
    has_grown || size(assumptions) > before
}

fn find_kept_stacks(source: &Source, heap: &Heap, stacks: &[Stack], assumptions: &mut Assumptions) -> bool {
    let is_reached = |stack: &&Stack| {
        let overlaps = |indices: &Numbers| !indices.is_empty() && indices.overlaps(&stack.cells, LENGTH);
        heap.class(GLOBAL).regions.iter().any(|&region| overlaps(&heap.region(region).indices))
            || stacks.iter().any(|other| other.pointer != stack.pointer && overlaps(&other.cells))
            || source.slots.iter().any(|slot| overlaps(&Numbers::of(&slot.index)))
    };
    let reached = stacks.iter().filter(|stack| !stack.cells.is_empty()).filter(is_reached);
    reached.filter(|stack| assumptions.kept_stacks.insert(stack.pointer)).count() > 0
}

fn find_exposed(program: &Program, source: &Source, assumptions: &mut Assumptions) -> bool {
    let (mut accesses, mut seen): (Vec<(Numbers, Span)>, _) = (Vec::new(), HashSet::new());
    let mut note = |place: &Place| {
        // A constant index is a slot already.
        if let (Root::Global, [step, ..]) = (&place.root, &place.path[..])
            && step.index.constant().is_none()
            && seen.insert(step.index.ty.operand())
        {
            accesses.push((step.index.ty.operand(), step.span));
        }
    };
    program.lazies.iter().for_each(|lazy| lazy.each_place(&mut note));
    program.each_stmt(&mut |_, stmt| stmt.each_place(&mut note));
    let mut has_grown = false;
    for (id, slot) in source.slots.iter_enumerated() {
        let index = Numbers::of(&slot.index);
        if let Entry::Vacant(entry) = assumptions.exposed.entry(id)
            && let Some(&(_, span)) = accesses.iter().find(|(indices, _)| indices.overlaps(&index, LENGTH))
        {
            entry.insert(span);
            has_grown = true;
        }
    }
    has_grown
}
