//! Finds the last read of each variable that is not a machine integer. That moves its value, so that a later store to an
//! array need not copy it.
//!
//! ```text
//! push(list); list := g.r   →   push(move list); list := move g.r
//! ```

use std::collections::BTreeSet;

use index_vec::IndexVec;

use crate::circle::ir::{Block, Expr, FunctionId, Kind, Program, Stmt, VariableId};
use crate::circle::syntax::ast::Operator;
use crate::circle::types::Type;

/// With more globals that hold arrays, or if following them takes more passes over the program, none is moved.
const MAX_GLOBALS: usize = 64;
const MAX_PASSES: usize = 32;

type Live = BTreeSet<VariableId>;

/// What a function does to the globals.
#[derive(Clone, Default, PartialEq)]
struct Summary {
    /// Those that it may read before it sets them.
    needed: Live,
    /// Those, and the ones that it may not set.
    kept: Live,
    /// Those that may be read after it.
    wanted: Live,
}

#[derive(Clone, Copy, PartialEq)]
enum Task {
    /// Only to find what is live.
    Look,
    /// Also to tell each function what is wanted after it.
    Tell,
    Mark,
}

struct Liveness {
    locals: Live,
    globals: Live,
    summaries: IndexVec<FunctionId, Summary>,
}

pub(super) fn mark(program: &mut Program) {
    let is_small = |ty: &Type| {
        ty.is_number() && ty.numbers.shape().is_some_and(|it| it.terms().iter().all(|term| term.1.is_small()))
    };
    let variables = program.variables.iter_enumerated();
    let locals = variables.clone().filter(|(_, it)| !it.is_global && !is_small(&it.ty)).map(|(id, _)| id).collect();
    // The runtime may run open code, or evaluate an element, at any time.
    let is_closed = program.open.is_empty() && program.lazies.is_empty();
    let globals = variables.filter(|(_, it)| is_closed && it.is_global && it.ty.has_array).map(|(id, _)| id).collect();
    let summaries = program.functions.iter().map(|_| Summary::default()).collect();
    let mut liveness = Liveness { locals: Live::new(), globals, summaries };
    if !(1..=MAX_GLOBALS).contains(&liveness.globals.len()) || !(0..MAX_PASSES).any(|_| liveness.summarize(program)) {
        liveness.globals.clear();
    }
    liveness.locals = locals;
    for (id, function) in program.functions.iter_mut_enumerated() {
        liveness.walk(&mut function.body, &mut liveness.summaries[id].wanted.clone(), Task::Mark);
    }
}

impl Liveness {
    /// Says whether it found nothing new.
    fn summarize(&mut self, program: &mut Program) -> bool {
        let before = self.summaries.clone();
        for (id, function) in program.functions.iter_mut_enumerated() {
            let (mut needed, mut kept) = (Live::new(), self.globals.clone());
            self.walk(&mut function.body, &mut needed, Task::Look);
            self.walk(&mut function.body, &mut kept, Task::Look);
            self.walk(&mut function.body, &mut self.summaries[id].wanted.clone(), Task::Tell);
            (self.summaries[id].needed, self.summaries[id].kept) = (needed, kept);
        }
        self.summaries == before
    }

    /// Turns the variables that are `live` after the `block` into those before it.
    fn walk(&mut self, block: &mut Block, live: &mut Live, task: Task) {
        for stmt in block.iter_mut().rev() {
            let mut reads = Vec::new();
            stmt.each_read(&mut |variable| reads.extend(self.locals.get(&variable).or(self.globals.get(&variable))));
            stmt.written().iter().for_each(|variable| _ = live.remove(variable));
            match stmt {
                Stmt::While(_, body) => {
                    // What is live at the head does not depend on a second time round.
                    let mut inside = Live::from_iter(reads.iter().copied());
                    live.extend(&inside);
                    self.walk(body, &mut inside, Task::Look);
                    live.append(&mut inside);
                    if task != Task::Look {
                        self.walk(body, &mut live.clone(), task);
                    }
                }
                Stmt::Call(call) => {
                    let summary = &mut self.summaries[call.function];
                    summary.wanted.extend(self.globals.intersection(live).filter(|_| task == Task::Tell));
                    self.globals.difference(&summary.kept).for_each(|set| _ = live.remove(set));
                    live.extend(&summary.needed);
                }
                Stmt::If(..) | Stmt::Execute(_) => {
                    let after = if stmt.is_total() { std::mem::take(live) } else { live.clone() };
                    for inner in stmt.blocks_mut() {
                        let mut inside = after.clone();
                        self.walk(inner, &mut inside, task);
                        live.append(&mut inside);
                    }
                }
                _ => {}
            }
            if task == Task::Mark {
                move_values(stmt, &|it| !live.contains(it) && reads.iter().filter(|&read| read == it).count() == 1);
            }
            live.extend(reads);
        }
    }
}

fn move_values(stmt: &mut Stmt, is_last: &impl Fn(&VariableId) -> bool) {
    match stmt {
        // One that is computed from itself is changed where it is.
        Stmt::Assign(target, value) => move_operands(value, &|it| is_last(it) && target.variable() != Some(*it)),
        Stmt::Call(_) | Stmt::Return(_) | Stmt::Write(..) => {
            stmt.exprs_mut().into_iter().for_each(|value| move_operands(value, is_last));
        }
        _ => {}
    }
}

/// Only what a sum or a product takes is worth moving, apart from a whole value.
fn move_operands(value: &mut Expr, is_last: &impl Fn(&VariableId) -> bool) {
    if let Some(variable) = value.variable().filter(is_last) {
        value.kind = Kind::Move(variable);
    } else if let Kind::Binary(Operator::Add | Operator::Subtract | Operator::Multiply, left, right) = &mut value.kind {
        [left, right].into_iter().for_each(|side| move_operands(side, is_last));
    } else if let Kind::Binary(Operator::Divide, left, _) = &mut value.kind {
        move_operands(left, is_last);
    }
}
