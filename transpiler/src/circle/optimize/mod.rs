//! Makes a typed program shorter and quicker, with the same results and the same errors.

mod depths;
mod inline;
mod moves;
mod multiply;
mod outline;
mod prune;
mod quotients;
mod updates;

use index_vec::IndexVec;

use super::ir::{Program, VariableId};

/// What changes types, which are inferred again after it.
pub(super) fn improve(program: &mut Program) {
    prune::fold_constants(program);
    prune::prune(program);
    updates::merge(program);
    multiply::multiply(program);
    quotients::combine(program);
}

/// What keeps them.
pub(super) fn finish(program: &mut Program) {
    prune::fold_constants(program);
    prune::prune(program);
    inline::inline(program);
    outline::outline(program);
    depths::measure(program);
    moves::mark(program);
}

/// How often a variable is read, and how often it is set.
#[derive(Clone, Copy, Default)]
struct Count {
    reads: usize,
    writes: usize,
}

/// A global counts as set once more.
fn count(program: &Program) -> IndexVec<VariableId, Count> {
    let mut counts: IndexVec<VariableId, Count> =
        program.variables.iter().map(|variable| Count { reads: 0, writes: variable.is_global.into() }).collect();
    program.functions.iter().flat_map(|function| &function.parameters).for_each(|&it| counts[it].writes += 1);
    program.each_stmt(&mut |_, stmt| {
        stmt.each_read(&mut |variable| counts[variable].reads += 1);
        stmt.written().iter().for_each(|&variable| counts[variable].writes += 1);
    });
    counts
}
