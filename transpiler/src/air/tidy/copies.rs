//! Reads a variable in place of a temporary copy of it, where the variable does not change while the copy is in use.
//!
//! ```text
//! t1 = items; t2 = length(&t1);    →    t2 = length(&items);
//! ```

use std::collections::HashMap;

use index_vec::IndexVec;

use super::uses::{Use, in_statement};
use crate::air::ir::{Block, Expr, Function, Place, Stmt, Value, VarId};

/// Statements are numbered in the order in which they are written, two apart.
#[derive(Default, Clone)]
struct Life {
    /// Where it is assigned, and how many loops are around that.
    birth: (usize, usize),
    /// Where it is last read, and the loop that it has to outlast if that is in one of which its birth is not.
    last_read: usize,
    outlasts: Option<usize>,
    /// A variable that is assigned is so after the statement has read its operands, and so at an odd number.
    writes: Vec<usize>,
}

#[derive(Default)]
struct Lives {
    of: IndexVec<VarId, Life>,
    now: usize,
    /// Where each loop ends, and the loops around the current statement.
    ends: Vec<usize>,
    open: Vec<usize>,
}

impl Lives {
    fn record(&mut self, block: &mut Block) {
        for stmt in block {
            self.now += 2;
            in_statement(stmt, &mut |place, how| {
                let life = &mut self.of[place.var];
                match how {
                    Use::Assigned => life.birth = (self.now, self.open.len()),
                    _ => {
                        (life.last_read, life.outlasts) =
                            (self.now, self.open.get(life.birth.1).copied().or(life.outlasts))
                    }
                }
                life.writes.extend(
                    matches!(how, Use::Assigned | Use::Changed).then_some(self.now + usize::from(how == Use::Assigned)),
                );
            });
            let number = matches!(stmt, Stmt::Loop(..)).then_some(self.ends.len());
            self.ends.extend(number.map(|_| 0));
            self.open.extend(number);
            // What a pattern or a loop binds is bound again each time.
            if let Stmt::Loop(_, Some((var, _)), _) = stmt {
                self.of[*var].birth = (self.now, self.open.len());
            }
            stmt.blocks_mut().into_iter().for_each(|inner| self.record(inner));
            if let Some(number) = number {
                self.open.pop();
                self.ends[number] = self.now + 1;
            }
        }
    }

    /// Where `copy` is last needed.
    fn end(&self, copy: VarId) -> usize {
        self.of[copy].last_read.max(self.of[copy].outlasts.map_or(0, |number| self.ends[number]))
    }

    fn is_kept(&self, original: VarId, copy: VarId) -> bool {
        let (writes, birth) = (&self.of[original].writes, self.of[copy].birth.0);
        writes.get(writes.partition_point(|&write| write <= birth)).is_none_or(|&write| write > self.end(copy))
    }
}

pub(super) fn propagate(function: &mut Function) {
    let mut lives = Lives { of: function.vars.iter().map(|_| Life::default()).collect(), ..Lives::default() };
    lives.record(&mut function.body);
    let is_temporary = |var: VarId| function.vars[var].name.is_none() && lives.of[var].writes.len() == 1;
    rewrite(
        &mut function.body,
        &|original, copy| is_temporary(copy) && lives.is_kept(original, copy),
        &mut HashMap::new(),
    );
}

fn rewrite(block: &mut Block, can_replace: &dyn Fn(VarId, VarId) -> bool, originals: &mut HashMap<VarId, Place>) {
    block.retain_mut(|stmt| {
        in_statement(stmt, &mut |place, _| {
            if let Some(original) = originals.get(&place.var) {
                place.steps.splice(..0, original.steps.iter().cloned());
                place.var = original.var;
            }
        });
        stmt.blocks_mut().into_iter().for_each(|inner| rewrite(inner, can_replace, originals));
        if let Stmt::Assign(copy, Value { expr: Expr::Read(original), .. }) = stmt
            && copy.steps.is_empty()
            && original.is_plain()
            && can_replace(original.var, copy.var)
        {
            originals.insert(copy.var, original.clone());
            return false;
        }
        true
    });
}

/// Adds how often `stmt` mentions each variable.
fn count(stmt: &mut Stmt, counts: &mut HashMap<VarId, usize>) {
    in_statement(stmt, &mut |place, _| *counts.entry(place.var).or_default() += 1);
    stmt.blocks_mut().into_iter().flatten().for_each(|inner| count(inner, counts));
}

/// Lets a key that is set to each item of a loop, and is not used outside it, be the loop's variable.
pub(super) fn adopt_items(function: &mut Function) {
    fn walk(block: &mut Block, totals: &HashMap<VarId, usize>) {
        for stmt in block {
            if let Stmt::Loop(_, Some((item, _)), body) = stmt
                && let Some(Stmt::Assign(key, Value { expr: Expr::Move(source), .. })) = body.first()
                && let (key, true) = (key.var, key.steps.is_empty() && source.steps.is_empty() && source.var == *item)
            {
                let mut inside = HashMap::new();
                body.iter_mut().for_each(|stmt| count(stmt, &mut inside));
                if totals[item] == 1 && inside[&key] == totals[&key] {
                    *item = key;
                    body.remove(0);
                }
            }
            stmt.blocks_mut().into_iter().for_each(|inner| walk(inner, totals));
        }
    }
    let mut totals = HashMap::new();
    function.body.iter_mut().for_each(|stmt| count(stmt, &mut totals));
    function.parameters.iter().for_each(|&parameter| *totals.entry(parameter).or_default() += 1);
    walk(&mut function.body, &totals);
}

/// Lets a key that starts as a parameter be that parameter.
pub(super) fn adopt_parameters(function: &mut Function) {
    let mut counts = HashMap::new();
    let (Function { vars, parameters, body, .. }, mut adopted) = (function, Vec::new());
    for (index, stmt) in body.iter_mut().enumerate() {
        if let Stmt::Assign(key, Value { expr: Expr::Move(source), .. }) = stmt
            && key.steps.is_empty()
            && source.steps.is_empty()
            && !counts.contains_key(&key.var)
            && !counts.contains_key(&source.var)
            && let Some(parameter) = parameters.iter_mut().find(|parameter| **parameter == source.var)
            && vars[key.var].name.is_some()
        {
            *parameter = key.var;
            adopted.push(index);
        }
        count(stmt, &mut counts);
    }
    adopted.into_iter().rev().for_each(|index| drop(body.remove(index)));
}
