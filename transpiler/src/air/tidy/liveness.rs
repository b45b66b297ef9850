//! Which variables, and which of their parts, may still be read at each point. A pure assignment to one that will not be
//! is removed, and the last read of one is a move, so that a list is not shared when it is next written.
//!
//! ```text
//! n = 0; items = sort(items.clone());    →    items = sort(items);      if nothing reads `n`
//! ```

use std::collections::{BTreeSet, HashMap, HashSet};

use index_vec::IndexVec;

use super::uses::{Use, in_statement};
use crate::air::ir::{
    Argument, Block, Expr, Function, Hold, Label, Pattern, Place, Step, Stmt, Value, Var, VarId, is_live,
};
use crate::air::ty::{TyId, Types};

type Path = (VarId, Vec<usize>);

#[derive(Clone, Default, PartialEq)]
struct Live(BTreeSet<Path>);

fn path(place: &Place) -> Path {
    let part = |step: &Step| if let &Step::Part(_, index) = step { Some(index) } else { None };
    (place.var, place.steps.iter().map_while(part).collect())
}

impl Live {
    fn of(&self, var: VarId) -> impl Iterator<Item = &Path> {
        self.0.range((var, Vec::new())..(var + 1, Vec::new()))
    }

    fn overlaps(&self, (var, parts): &Path) -> bool {
        self.of(*var).any(|(_, other)| other.starts_with(parts) || parts.starts_with(other))
    }

    fn kill(&mut self, var: VarId) {
        Vec::from_iter(self.of(var).cloned()).iter().for_each(|path| _ = self.0.remove(path));
    }
}

struct Analysis<'a> {
    vars: &'a IndexVec<VarId, Var>,
    types: &'a Types,
    live_fields: &'a HashSet<(TyId, usize)>,
    /// What is live where each label leads. That of a loop only grows.
    at_labels: HashMap<Label, Live>,
    /// Not while the head of a loop is still being worked out.
    is_rewriting: bool,
}

/// Removes what is not needed from `function`, and marks its moves.
pub(super) fn prune(function: &mut Function, types: &Types, live_fields: &HashSet<(TyId, usize)>) {
    let mut analysis =
        Analysis { vars: &function.vars, types, live_fields, at_labels: HashMap::new(), is_rewriting: true };
    analysis.block(&mut function.body, &mut Live::default());
}

impl Analysis<'_> {
    fn block(&mut self, block: &mut Block, live: &mut Live) {
        let mut needed = Vec::from_iter(block.iter_mut().rev().map(|stmt| self.statement(stmt, live)));
        if self.is_rewriting {
            block.retain(|_| needed.pop() == Some(true));
        }
    }

    /// Makes `live` what it is before `stmt`, and says whether that is needed.
    fn statement(&mut self, stmt: &mut Stmt, live: &mut Live) -> bool {
        match stmt {
            Stmt::Assign(place, value) if place.is_plain() && self.vars[place.var].hold == Hold::Owned => {
                if live.of(place.var).next().is_none() {
                    if value.is_pure() {
                        return false;
                    }
                    let mut effect = Stmt::Eval(value.clone());
                    self.operands(&mut effect, live);
                    if self.is_rewriting {
                        *stmt = effect;
                    }
                    return true;
                } else if place.steps.is_empty() {
                    live.kill(place.var);
                }
            }
            Stmt::Release(place) if self.vars[place.var].hold != Hold::Owned || live.overlaps(&path(place)) => {
                return false;
            }
            Stmt::Eval(value) if value.is_pure() => return false,
            Stmt::Match(_, arms) => {
                let (after, is_total) =
                    (live.clone(), matches!(arms.last(), Some((Pattern::Otherwise | Pattern::Member(..), _))));
                *live = if is_total { Live::default() } else { after.clone() };
                for (pattern, arm) in arms {
                    let mut before = after.clone();
                    self.block(arm, &mut before);
                    if let Pattern::Some(var) | Pattern::Member(_, var) = *pattern {
                        before.kill(var);
                    }
                    live.0.append(&mut before.0);
                }
            }
            Stmt::Block(label, block) => {
                self.at_labels.insert(*label, live.clone());
                self.block(block, live);
            }
            Stmt::Holding(_, block) => self.block(block, live),
            Stmt::Loop(label, over, body) => {
                *live = self.repeat(*label, over.as_ref().map(|&(var, _)| var), body, live)
            }
            Stmt::Break(label) | Stmt::Continue(label) => *live = self.at_labels[label].clone(),
            Stmt::Return(_) | Stmt::Stop(_) => live.0.clear(),
            _ => {}
        }
        self.operands(stmt, live);
        true
    }

    fn repeat(&mut self, label: Label, item: Option<VarId>, body: &mut Block, after: &Live) -> Live {
        let head = self.at_labels.entry(label).or_default();
        head.0.extend(after.0.iter().filter(|_| item.is_some()).cloned());
        let was_rewriting = std::mem::replace(&mut self.is_rewriting, false);
        loop {
            let mut live = Live::default();
            self.block(body, &mut live);
            item.into_iter().for_each(|item| live.kill(item));
            let head = self.at_labels.entry(label).or_default();
            if live.0.is_subset(&head.0) {
                break;
            }
            head.0.append(&mut live.0);
        }
        self.is_rewriting = was_rewriting;
        if was_rewriting {
            self.block(body, &mut Live::default());
        }
        self.at_labels[&label].clone()
    }

    /// What is borrowed stays so until the statement ends, so it is taken first.
    fn operands(&mut self, stmt: &mut Stmt, live: &mut Live) {
        let is_inspected = matches!(stmt, Stmt::Match(_, arms) if matches!(arms[0].0, Pattern::Name(_)));
        stmt.value_mut().into_iter().for_each(|value| self.drop_dead_fields(value));
        in_statement(stmt, &mut |place, how| match how {
            Use::Changed => _ = live.0.insert((place.var, Vec::new())),
            Use::Borrowed => _ = live.0.insert(path(place)),
            Use::Copied if is_inspected => _ = live.0.insert(path(place)),
            _ => {}
        });
        match stmt {
            Stmt::Release(place) => _ = live.0.insert(path(place)),
            Stmt::Eval(Value { expr: Expr::Read(_), .. }) => {}
            _ => stmt.value_mut().into_iter().for_each(|value| self.take(value, live)),
        }
        // The keys of its places may be converted from copies.
        in_statement(stmt, &mut |place, how| {
            if how == Use::Copied {
                live.0.insert(path(place));
            }
        });
    }

    fn drop_dead_fields(&self, value: &mut Value) {
        match &mut value.expr {
            Expr::Make(parts) => {
                for (index, part) in parts.iter_mut().enumerate() {
                    match is_live(self.types, self.live_fields, value.ty, index) {
                        true => self.drop_dead_fields(part),
                        false => part.expr = Expr::Static,
                    }
                }
            }
            Expr::Convert(inner, _) => self.drop_dead_fields(inner),
            Expr::Op(op) => each_operand(&mut op.arguments, &mut |operand, _| self.drop_dead_fields(operand)),
            _ => {}
        }
    }

    /// For a value that is taken whole. The last read is the one on the right.
    fn take(&mut self, value: &mut Value, live: &mut Live) {
        match &mut value.expr {
            Expr::Read(place) if place.is_plain() => {
                let is_last = self.vars[place.var].hold == Hold::Owned && !live.overlaps(&path(place));
                live.0.insert(path(place));
                if is_last && self.is_rewriting {
                    value.expr = Expr::Move(place.clone());
                }
            }
            Expr::Make(parts) => parts.iter_mut().rev().for_each(|part| self.take(part, live)),
            Expr::Convert(inner, _) => self.take(inner, live),
            Expr::Op(op) => each_operand(&mut op.arguments, &mut |operand, is_owned| {
                if is_owned || !matches!(operand.expr, Expr::Read(_)) {
                    self.take(operand, live);
                }
            }),
            _ => {}
        }
    }
}

/// From the right, each with whether it is owned.
fn each_operand(arguments: &mut [Argument], visit: &mut dyn FnMut(&mut Value, bool)) {
    for argument in arguments.iter_mut().rev() {
        match argument {
            Argument::Owned(value) => visit(value, true),
            Argument::Shared(value) => visit(value, false),
            Argument::Array(inner) => each_operand(inner, visit),
            _ => {}
        }
    }
}
