//! Merges statements that add constants to one place, and lets a pointer take its steps in one.
//!
//! A cell then never holds a value from between two steps, so one that is reduced by `% 256` after each can be a byte.
//!
//! ```text
//! t[p] := t[p] + 4; t[p] := t[p] % 256 + 1   →   t[p] := (t[p] + 4) % 256 + 1
//! p := p + 2; t[p] := 0; p := p - 2          →   t[p + 2] := 0
//! ```

use std::cmp::Ordering;

use index_vec::IndexVec;
use pentoxide_runtime::circle::internal::Number;

use super::{Count, count};
use crate::circle::constant::Constant;
use crate::circle::ir::{Block, Expr, Kind, Place, Program, Stmt, Variable, VariableId};
use crate::circle::syntax::ast::Operator;

/// A step is put off over at most this many statements.
const REACH: usize = 64;

/// `(read + step) % modulus + offset`, or just `read + step`.
pub(super) struct Update<'a> {
    pub read: &'a Expr,
    pub step: Constant,
    pub wrap: Option<Wrap>,
}

#[derive(Clone, Copy)]
pub(super) struct Wrap {
    /// Both are multiples of π.
    pub modulus: i64,
    pub offset: i64,
}

/// The operator and the operand with which a person would add a `constant`.
pub(super) fn signed(constant: &Constant) -> (Operator, Constant) {
    let is_negative = constant.base.is_none() && constant.number.compare(&Number::ZERO) == Ok(Ordering::Less);
    if is_negative { (Operator::Subtract, constant.number.negated().into()) } else { (Operator::Add, constant.clone()) }
}

pub(super) fn plus(left: Expr, constant: &Constant) -> Expr {
    let (span, (sign, size)) = (left.span, signed(constant));
    if constant.number.is_zero() { left } else { left.binary(sign, Expr::number(size, span), span) }
}

impl Wrap {
    pub fn apply(self, value: Expr) -> Expr {
        let span = value.span;
        let rest = value.binary(Operator::Remainder, Expr::number(Constant::multiple(self.modulus), span), span);
        plus(rest, &Constant::multiple(self.offset))
    }
}

impl Update<'_> {
    /// It cannot fail, and the way to what it reads does not lead through what any array holds.
    pub fn of(value: &Expr) -> Option<Update<'_>> {
        let small = |constant: &Constant| constant.coefficient(1).filter(|multiple| multiple.unsigned_abs() < 1 << 40);
        let update = match value.split_constant() {
            (Expr { kind: Kind::Binary(Operator::Remainder, left, right), .. }, offset) => {
                let modulus = small(right.constant()?).filter(|&modulus| modulus > 0)?;
                let (read, step) = left.split_constant();
                Update { read, step, wrap: Some(Wrap { modulus, offset: small(&offset)? }) }
            }
            (read, step) => Update { read, step, wrap: None },
        };
        let is_plain = update.read.place()?.operands().all(|index| !index.reads_array());
        (is_plain && !value.has_effect && update.read.ty.is_number()).then_some(update)
    }

    pub fn place(&self) -> &Place {
        self.read.place().expect("it is a read")
    }

    /// This, and then `next`.
    fn then(&self, next: &Update) -> Option<Expr> {
        let sum = |a: &Constant, b: &Constant| a.fold(Operator::Add, b);
        let (step, wrap) = match (self.wrap, next.wrap) {
            (None, wrap) => (sum(&self.step, &next.step)?, wrap),
            (Some(first), Some(second)) if first.modulus == second.modulus => {
                (sum(&sum(&self.step, &Constant::multiple(first.offset))?, &next.step)?, next.wrap)
            }
            _ => return None,
        };
        let value = plus(self.read.clone(), &step);
        Some(if let Some(wrap) = wrap { wrap.apply(value) } else { value })
    }
}

struct Merger<'a> {
    counts: IndexVec<VariableId, Count>,
    variables: &'a IndexVec<VariableId, Variable>,
}

pub(super) fn merge(program: &mut Program) {
    let (counts, variables) = (count(program), program.variables.clone());
    let merger = Merger { counts, variables: &variables };
    program.each_block_mut(&mut |block| {
        merger.put_steps_off(block);
        let mut done = Block::new();
        for mut stmt in std::mem::take(block) {
            if let Stmt::Assign(target, value) = &mut stmt {
                if let Some(merged) = done.last().and_then(|last| merger.merged(last, target, value)) {
                    *value = merged;
                    done.pop();
                }
                if value.place() == Some(target) && !value.has_effect {
                    continue;
                }
            }
            done.push(stmt);
        }
        *block = done;
    });
}

impl Merger<'_> {
    /// Whether `between` is only what a cell holds on its way to or from being `other`.
    fn is_passing(&self, between: VariableId, other: Option<VariableId>) -> bool {
        self.counts[between].writes == 1
            && other.is_some_and(|it| self.variables[it].name == self.variables[between].name)
    }

    fn merged(&self, last: &Stmt, target: &Place, value: &Expr) -> Option<Expr> {
        let Stmt::Assign(between, first) = last else { return None };
        let (first, second) = (Update::of(first)?, Update::of(value)?);
        let is_dead = |it: VariableId| self.counts[it].reads == 1 && self.is_passing(it, target.variable());
        (second.place() == between && (between == target || between.variable().is_some_and(is_dead)))
            .then(|| first.then(&second))?
    }

    fn put_steps_off(&self, block: &mut Block) {
        let mut is_gone = Vec::new();
        for position in 0..block.len() {
            let (done, rest) = block.split_at_mut(position + 1);
            is_gone.push(self.put_off(&done[position], rest).is_some());
        }
        let mut is_gone = is_gone.into_iter();
        block.retain(|_| is_gone.next() == Some(false));
    }

    /// If `stmt` is a step whose result is only read in the plain statements after it, they add the step themselves.
    fn put_off(&self, stmt: &Stmt, rest: &mut [Stmt]) -> Option<()> {
        let Stmt::Assign(target, value) = stmt else { return None };
        let update = Update::of(value).filter(|update| update.wrap.is_none())?;
        let (start, moved) = (update.place().variable()?, target.variable()?);
        let (mut unseen, mut is_stepped) = (self.counts[moved].reads, false);
        let is_plain = |stmt: &&Stmt| matches!(stmt, Stmt::Assign(..) | Stmt::Write(..) | Stmt::Comment(_));
        let last = rest.iter().take(REACH).take_while(is_plain).position(|stmt| {
            stmt.exprs()
                .into_iter()
                .for_each(|expr| expr.each_variable(&mut |read| unseen -= usize::from(read == moved)));
            is_stepped = matches!(stmt, Stmt::Assign(target, _) if self.is_passing(moved, target.variable()));
            unseen == 0 || stmt.written().contains(&start)
        });
        let users = &mut rest[..=last.filter(|_| unseen == 0 && is_stepped && self.is_passing(moved, Some(start)))?];
        let mut is_whole = true;
        users
            .iter()
            .for_each(|it| it.each_place(&mut |place| is_whole &= place.root != moved.into() || place.path.is_empty()));
        for expr in users.iter_mut().filter(|_| is_whole).flat_map(Stmt::exprs_mut) {
            expr.each_expr_mut(&mut |expr| {
                if expr.variable() == Some(moved) {
                    *expr = value.clone();
                } else if let (read, sum) = expr.split_constant()
                    && read.variable() == Some(start)
                {
                    *expr = plus(read.clone(), &sum);
                }
            });
        }
        is_whole.then_some(())
    }
}
