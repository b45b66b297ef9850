//! Cuts a long body into parts, since `rustc` takes quadratic time over one long function.
//!
//! A part takes the locals that it mentions, and gives back those that are needed after it.

use std::collections::HashMap;

use super::access::Accesses;
use super::{Handling, Layout, Storage};
use crate::pagan::ir::{ExprId, Program, ScopeId, VarId};

/// In expressions, outside the functions that it defines.
const MAX_BODY: usize = 2000;
const PART_SIZE: usize = 300;

pub(in crate::pagan) struct Part {
    /// How many of the body's statements come before its end.
    pub end: usize,
    pub kept: Vec<VarId>,
    /// Whether the scope's object exists by then.
    pub keeps_object: bool,
}

/// A local of the body's own scope.
struct Local {
    var: VarId,
    mentions: Vec<ExprId>,
}

pub(super) fn cut_long_bodies(program: &Program, accesses: &Accesses, layout: &mut Layout) {
    let mut frames: HashMap<ScopeId, Vec<ExprId>> = HashMap::new();
    program.exprs.indices().for_each(|expr| frames.entry(program.frame_of(expr)).or_default().push(expr));
    for (frame, exprs) in frames.into_iter().filter(|(_, exprs)| exprs.len() > MAX_BODY) {
        let (body, locals) = (program[frame].body, locals_of(program, accesses, layout, frame));
        let (statements, ends) = (program.statements(body), ends(program, layout, frame, &exprs, &locals));
        let part_of = |time: ExprId| ends.partition_point(|&end| statements[end - 1] < time);
        let part = |(index, &end): (usize, &usize)| Part {
            end,
            kept: Vec::new(),
            keeps_object: part_of(layout.scopes[frame].birth) <= index,
        };
        let mut parts: Vec<Part> = ends.iter().enumerate().map(part).collect();
        for Local { var, mentions } in locals {
            let last = mentions.last().map_or(0, |&mention| part_of(mention));
            for mention in mentions.into_iter().take_while(|&mention| part_of(mention) < last) {
                let (kept, handling) = (&mut parts[part_of(mention)].kept, &mut layout.locals.handling[mention]);
                kept.extend((kept.last() != Some(&var)).then_some(var));
                if *handling == Handling::Move {
                    *handling = Handling::Share;
                }
            }
        }
        layout.parts.insert(body, parts);
    }
}

/// Making the scope's object mentions the locals that go into it.
fn locals_of(program: &Program, accesses: &Accesses, layout: &Layout, frame: ScopeId) -> Vec<Local> {
    let birth = layout.scopes[frame].birth;
    let local = |&var: &VarId| {
        let mentions = accesses.vars[var].near.iter().copied().filter(|&time| layout.is_local_at(program, var, time));
        let is_handed_over = matches!(layout.storage[var], Storage::Field(_))
            && (layout.optional[var] || program[var].certain_from() <= birth);
        Local { var, mentions: mentions.chain(is_handed_over.then_some(birth)).collect() }
    };
    program[frame].vars.iter().filter(|&&var| layout.locals.exists[var]).map(local).collect()
}

/// No part ends where a local that is still needed may have no value. The last statement is in none.
fn ends(program: &Program, layout: &Layout, frame: ScopeId, exprs: &[ExprId], locals: &[Local]) -> Vec<usize> {
    let last_mentions: HashMap<VarId, ExprId> =
        locals.iter().filter_map(|local| Some((local.var, *local.mentions.last()?))).collect();
    let statements = program.statements(program[frame].body);
    let (mut ends, mut done, mut unsettled_until) = (Vec::new(), 0, ExprId::new(0));
    for (count, &statement) in (1..statements.len()).zip(statements) {
        for &var in layout.locals.announced.get(&statement).into_iter().flatten().filter(|&&var| !layout.optional[var])
        {
            let last = last_mentions.get(&var).copied().unwrap_or(statement);
            unsettled_until = unsettled_until.max(last.min(program[var].certain_from() - 1));
        }
        let size = exprs.partition_point(|&expr| expr <= statement);
        if size - done >= PART_SIZE && unsettled_until <= statement {
            ends.push(count);
            done = size;
        }
    }
    ends
}
