//! Works out what a program runs, what its cells hold, and which of them are variables.
//!
//! These depend on each other: a computed index may overwrite a function, and a function may compute an index. So a
//! *round* starts from [`Assumptions`], builds the program as if they held, infers its types, and checks the assumptions
//! against those. If one fails, it is weakened and another round starts. A program that passes is right, since the
//! first step of a run to break an assumption would have shown in the types.
//!
//! | pass | what it decides |
//! |---|---|
//! | [`control`] | which arrays are loops and functions |
//! | [`loops`] | which loops run at most once, or exactly once |
//! | [`stacks`] | which cells are frames that are pushed and popped in order |
//! | [`records`] | which arrays are only a few variables |
//! | [`variables`] | which stores and reads of a cell are one local, parameter, result or global |
//! | [`infer`] | what each can hold, and which cells of an array an index can reach |
//! | [`check`] | whether the assumptions held |

mod check;
mod control;
mod flow;
mod heap;
mod infer;
mod loops;
mod records;
mod stacks;
mod variables;
mod writes;

use std::collections::{BTreeSet, HashMap, HashSet};

pub(super) use heap::{GENERAL, GLOBAL, Heap};

use super::ir::{CodeId, Program, SlotId, Source};
use crate::source::Span;

/// Each round finds one more level of calls that are not plain. After this many, nothing is assumed.
const MAX_ROUNDS: usize = 24;

/// The default assumes the most. Everything here only grows.
#[derive(Default)]
pub(super) struct Assumptions {
    /// The code that each indexing may run.
    targets: HashMap<Span, BTreeSet<CodeId>>,
    /// Those of them that may also find nothing to run.
    idle_sites: HashSet<Span>,
    /// The indexings that leave that to the runtime.
    pub general_sites: HashSet<Span>,
    /// The code that those may run.
    open: BTreeSet<CodeId>,
    /// The literals that are general arrays.
    general_arrays: BTreeSet<CodeId>,
    /// The slots that a computed index may name, with the place of one such index.
    pub exposed: HashMap<SlotId, Span>,
    /// The pointers whose cells stay in the global array.
    kept_stacks: HashSet<SlotId>,
    /// Whether following the flow of each cell has taken too long.
    is_flat: bool,
    /// Whether inference has.
    pub is_general: bool,
}

/// An assumption has been weakened.
pub(super) struct Retry;

pub(super) struct Analysis {
    pub program: Program,
    pub heap: Heap,
    pub assumptions: Assumptions,
}

/// Is given a typed program, and says whether it has changed it. If so, that is typed and checked again.
type Improve<'a> = &'a mut dyn FnMut(&mut Program, &Heap) -> bool;

pub(super) fn analyse(source: &Source, is_hosted: bool, improve: Improve) -> Analysis {
    let mut assumptions = Assumptions::default();
    for round in 1.. {
        // The debugger finds every cell in the global array.
        if round == MAX_ROUNDS || source.has_hooks {
            assumptions.give_up(source);
        }
        if let Ok((program, heap)) = attempt(source, &mut assumptions, is_hosted, improve) {
            return Analysis { program, heap, assumptions };
        }
    }
    unreachable!("assumptions can only be weakened so often")
}

fn attempt(
    source: &Source,
    assumptions: &mut Assumptions,
    is_hosted: bool,
    improve: Improve,
) -> Result<(Program, Heap), Retry> {
    let (mut program, tracked) = control::build(source, assumptions, is_hosted);
    let mut round = Round { source, tracked: &tracked, assumptions };
    loops::settle(&mut program, &mut round)?;
    let stacks = stacks::find(&mut program, &round, is_hosted);
    if !stacks.is_empty() {
        loops::settle(&mut program, &mut round)?;
    }
    if records::split(&mut program, &mut round)? {
        loops::settle(&mut program, &mut round)?;
    }
    variables::introduce(&mut program, &mut round, &stacks)?;

    let mut infer_and_check = |program: &mut Program| {
        let heap = infer::infer(program, source, assumptions)?;
        check::check(program, source, &heap, &stacks, assumptions).map(|()| heap)
    };
    let mut heap = infer_and_check(&mut program)?;
    if improve(&mut program, &heap) {
        heap = infer_and_check(&mut program)?;
    }
    Ok((program, heap))
}

/// What the passes of a round share.
struct Round<'a> {
    source: &'a Source,
    /// The slots whose every store and read is in plain sight. Any other that is not exposed is one global variable.
    tracked: &'a HashSet<SlotId>,
    assumptions: &'a mut Assumptions,
}

impl Assumptions {
    fn give_up(&mut self, source: &Source) -> Retry {
        self.is_general = true;
        self.exposed.extend(source.slots.indices().map(|slot| (slot, source.codes[source.codes.last_idx()].span)));
        for (id, code) in source.codes.iter_enumerated().filter(|(_, code)| code.is_quoted) {
            self.general_arrays.extend(code.is_array().then_some(id));
            self.open.extend((code.is_operand || !code.is_array()).then_some(id));
        }
        Retry
    }
}
