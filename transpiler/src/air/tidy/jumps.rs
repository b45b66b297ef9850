//! Removes the jumps that go where control would go anyway, and the labels that are then left.
//!
//! ```text
//! 'a: { if !c { break 'a } f(); break 'a }    →    if c { f() }
//! ```

use super::uses::each_statement;
use crate::air::ir::{Block, Label, Pattern, Stmt};

#[derive(Clone, Copy, PartialEq)]
enum Jump {
    Break(Label),
    Continue(Label),
}

fn jump(stmt: &Stmt) -> Option<Jump> {
    match *stmt {
        Stmt::Break(label) => Some(Jump::Break(label)),
        Stmt::Continue(label) => Some(Jump::Continue(label)),
        _ => None,
    }
}

pub(super) fn simplify(body: &mut Block) {
    // The first round frees the ends of blocks for the second.
    (0..2).for_each(|_| block(body, &[]));
}

fn is_left(block: &Block, label: Label) -> bool {
    let mut is_left = false;
    each_statement(block, &mut |stmt| is_left |= jump(stmt) == Some(Jump::Break(label)));
    is_left
}

/// Reaching the end of `statements` is as good as any of the `ends`.
fn block(statements: &mut Block, ends: &[Jump]) {
    statements.retain(|stmt| !matches!(stmt, Stmt::Remark(_)));
    let mut ends = ends.to_vec();
    let last = statements.last().and_then(jump);
    let kept = last.and_then(|last| statements.pop().filter(|_| !ends.contains(&last)));
    if let (Some(last), Some(_)) = (last, &kept) {
        ends = vec![last];
    }
    let (count, mut simpler) = (statements.len(), Block::new());
    for (index, mut stmt) in std::mem::take(statements).into_iter().enumerate() {
        let ends = if index + 1 == count { &ends[..] } else { &[] };
        match &mut stmt {
            Stmt::Block(label, inner) => {
                guard_with_if(inner, *label);
                block(inner, &[ends, &[Jump::Break(*label)]].concat());
                if !is_left(inner, *label) {
                    simpler.append(inner);
                    continue;
                }
            }
            Stmt::Loop(label, _, body) => {
                retarget(body, ends, *label);
                block(body, &[Jump::Continue(*label)]);
            }
            other => other.blocks_mut().into_iter().for_each(|inner| block(inner, ends)),
        }
        simpler.push(stmt);
    }
    simpler.extend(kept);
    *statements = simpler;
}

/// Makes each of these `jumps` a `break` of the loop at `label`.
fn retarget(body: &mut Block, jumps: &[Jump], label: Label) {
    for stmt in body.iter_mut().filter(|_| !jumps.is_empty()) {
        if jump(stmt).is_some_and(|jump| jumps.contains(&jump)) {
            *stmt = Stmt::Break(label);
        }
        stmt.blocks_mut().into_iter().for_each(|inner| retarget(inner, jumps, label));
    }
}

/// Turns `if !c { break label } rest` into `if c { rest }`, where that ends the block at `label`.
fn guard_with_if(statements: &mut Block, label: Label) {
    const MAX_DEPTH: usize = 4;
    let is_guard = |stmt: &Stmt| matches!(stmt, Stmt::Match(_, arms) if matches!(&arms[..], [(Pattern::Bit(_), arm)] if matches!(arm[..], [Stmt::Break(to)] if to == label)));
    if statements.iter().filter(|stmt| is_guard(stmt)).count() > MAX_DEPTH {
        return;
    }
    let mut end = statements.len();
    while let Some(index) = statements[..end].iter().rposition(is_guard) {
        let rest = statements.split_off(index + 1);
        if let Stmt::Match(_, arms) = &mut statements[index]
            && let Pattern::Bit(leaves) = arms[0].0
        {
            arms[0] = (Pattern::Bit(!leaves), rest);
        }
        end = index;
    }
}
