//! Has each function that can call itself check the stack.
//!
//! One that is a single `if` with a small base case checks only in its other branch, and that alone stays out of line:
//!
//! ```text
//! if (n < 2) n else fib(n - 1) + fib(n - 2)    →    if n < 2 { n } else { recurse(…, move || fib(n - 1) + fib(n - 2)) }
//! ```

use crate::pagan::plan::{FunctionId, Guard, Node, Op, Plan, Role, calls};

/// A base case of at most this many nodes is copied into each caller.
const SMALL: usize = 24;
/// So is a helper of at most this many. The processor then predicts each of its `match`es by itself.
const SHORT: usize = 64;

pub(super) fn guard(plan: &mut Plan) {
    let component = calls::components(plan);
    for (id, function) in plan.functions.iter_mut_enumerated() {
        let is_recursive = |callee: FunctionId| component[callee] == component[id];
        let is_short = function.body.size() <= SHORT;
        let calls = function.body.calls();
        if function.role == Role::Helper && is_short && calls.iter().any(|&(callee, _)| is_recursive(callee)) {
            function.guard = Guard::Caller;
        }
        let Some(span) = calls.into_iter().find_map(|(callee, span)| span.filter(|_| is_recursive(callee))) else {
            continue;
        };
        function.guard = match recursive_case(&mut function.body) {
            Some(case) => {
                case.wrap(Op::Recurse(span));
                case.wrap(Op::Block);
                Guard::Inside
            }
            None => Guard::First(span),
        };
    }
}

fn recursive_case(body: &mut Node) -> Option<&mut Node> {
    let (last, before) = body.operands.split_last_mut()?;
    if last.op != Op::If || !before.iter().all(|statement| matches!(statement.op, Op::Comment(_))) {
        return None;
    }
    let is_small = |node: &Node| node.size() <= SMALL && node.calls().is_empty();
    match [0, 1, 2].map(|index| is_small(&last.operands[index])) {
        [true, true, false] => last.operands.get_mut(2),
        [true, false, true] => last.operands.get_mut(1),
        _ => None,
    }
}
