//! Drops the variables that only carry a value to the next statement: an argument, a result, a condition or a byte.
//!
//! ```text
//! s := a < b; if s { … }   →   if a < b { … }
//! ```

use super::count;
use crate::circle::ir::{Block, Kind, Program, Stmt};

pub(super) fn inline(program: &mut Program) {
    let counts = count(program);
    program.each_block_mut(&mut |block| {
        let mut done = Block::new();
        for mut stmt in std::mem::take(block) {
            let is_user =
                matches!(stmt, Stmt::Call(_) | Stmt::Return(_) | Stmt::If(..) | Stmt::Write(..) | Stmt::Export(..));
            // A value can pass others that are only computed, if those do not feed it and neither can fail first.
            let mut has_effect = false;
            while is_user
                && let Some(last) = done.iter().rposition(|stmt| !matches!(stmt, Stmt::Comment(_)))
                && let Stmt::Assign(target, value) = &done[last]
                && let Some(variable) = target.variable().filter(|&it| (counts[it].reads, counts[it].writes) == (1, 1))
                && !(value.has_effect && (has_effect || matches!(value.kind, Kind::Input)))
                && let Some(read) = stmt.exprs_mut().into_iter().find(|it| it.variable() == Some(variable))
                && let Stmt::Assign(_, value) = done.remove(last)
            {
                has_effect |= value.has_effect;
                *read = value;
            }
            done.push(stmt);
        }
        *block = done;
    });
}
