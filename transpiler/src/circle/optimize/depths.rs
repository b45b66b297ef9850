//! Finds how many loops are around each statement, as a guess at how often it runs, and from that how much of a long
//! program is worth the time that LLVM takes to make it quick.

use super::outline::{MAX_WHOLE, weight};
use crate::circle::ir::{FunctionId, MAIN, Program, Stmt};
use crate::circle::walk::each_with_depth;

/// Code in this many loops, or in a recursion, is made quick, unless it weighs more than the next.
const DEEP: usize = 2;
const MAX_DEEP: usize = 30 * MAX_WHOLE;
/// That in one loop is too, unless all loops together weigh more than this.
const MAX_IN_LOOPS: usize = 3 * MAX_WHOLE;

pub(super) fn measure(program: &mut Program) {
    let (cycles, mut weights) = (program.cycles(), [0; DEEP + 1]);
    let mut pending: Vec<(FunctionId, usize)> =
        program.open.iter().map(|open| (open.1, 1)).chain([(MAIN, 0)]).collect();
    let mut depths = index_vec::index_vec![None; program.functions.len()];
    while let Some((id, depth)) = pending.pop() {
        if depths[id] < Some(depth) {
            depths[id] = Some(depth);
            each_with_depth(&program.functions[id].body, depth, &mut |stmt, depth| {
                if let Stmt::Call(call) = stmt {
                    pending.push((
                        call.function,
                        if cycles[call.function] == cycles[id] { DEEP } else { depth.min(DEEP) },
                    ));
                }
            });
        }
    }
    for (id, function) in program.functions.iter_mut_enumerated() {
        function.depth = depths[id].unwrap_or(0);
        each_with_depth(&function.body, function.depth, &mut |stmt, depth| weights[depth.min(DEEP)] += weight(stmt));
    }
    let in_loops = weights[1] + weights[DEEP];
    program.cheap_depths = match in_loops {
        _ if weights[DEEP] > MAX_DEEP => usize::MAX,
        _ if in_loops > MAX_IN_LOOPS => DEEP,
        _ => usize::from(weights[0] + in_loops > MAX_WHOLE),
    };
}
