//! Finds the expressions whose values go nowhere.
//!
//! ```text
//! if (c) print("a") else n = 1      no type has to hold both values, unless this ends a function
//! ```

use index_vec::{IndexVec, index_vec};

use crate::pagan::bridge::crossing::Crossing;
use crate::pagan::ir::{ExprId, Kind, Program};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::pagan) enum Usage {
    Discarded,
    /// It is the result of its frame.
    Result,
    Used,
}

pub(super) fn find(program: &Program) -> IndexVec<ExprId, Usage> {
    let mut usage = index_vec![Usage::Result; program.exprs.len()];
    for (id, expr) in program.exprs.iter_enumerated().rev() {
        let Some(parent) = expr.parent else { continue };
        usage[id] = match &program[parent].kind {
            Kind::Block(statements) if statements.last() == Some(&id) => usage[parent],
            Kind::Block(_) | Kind::Struct(_) | Kind::Crossing(Crossing::Export(_), _) => Usage::Discarded,
            Kind::Crossing(Crossing::IfCopied, operands) if operands[1] == id => Usage::Discarded,
            &(Kind::If(condition, ..) | Kind::While(condition, _) | Kind::Logic(_, condition, _))
                if condition != id =>
            {
                usage[parent]
            }
            _ => Usage::Used,
        };
    }
    usage
}
