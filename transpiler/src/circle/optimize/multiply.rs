//! Turns a loop that only adds constants, and counts one place down, into multiplications.
//!
//! ```text
//! while a { a := a - 1; b := b + 3 }   →   while a { rounds := max(a, 1); a := a - rounds; b := b + rounds * 3 }
//! ```
//!
//! That goes round once, unless the count is negative and the loop has no end. A count that wraps always ends, so its loop
//! becomes an `if`.

use super::updates::{Update, Wrap, plus, signed};
use crate::circle::constant::Constant;
use crate::circle::ir::{Block, Expr, Kind, Place, Program, Stmt, Variable, VariableId};
use crate::circle::syntax::ast::Operator;

/// Each of a loop's statements is compared with all the others.
const MAX_UPDATES: usize = 64;

pub(super) fn multiply(program: &mut Program) {
    let mut variables = std::mem::take(&mut program.variables);
    program.each_block_mut(&mut |block| {
        for stmt in block {
            if let Stmt::While(test, body) = stmt
                && let Some(faster) = multiplied(test, body, variables.next_idx())
            {
                variables.push(Variable::local("rounds".into()));
                *stmt = faster;
            }
        }
    });
    program.variables = variables;
}

/// What a loop reads, and the multiple of π at which it stops.
fn counter(test: &Expr) -> Option<(&Expr, i64)> {
    let (read, end) = match &test.kind {
        Kind::Binary(Operator::NotEqual | Operator::Greater, read, end) => (&**read, end.constant()?.coefficient(1)?),
        _ => (test.split_constant().0, test.split_constant().1.coefficient(1)?.checked_neg()?),
    };
    read.ty.numbers.whole_range().filter(|_| !test.has_effect).map(|_| (read, end))
}

fn are_apart(a: &Place, b: &Place) -> bool {
    let (Some((last, way)), Some((other, other_way))) = (a.path.split_last(), b.path.split_last()) else {
        return a != b;
    };
    let ((start, offset), (other_start, other_offset)) = (last.index.split_constant(), other.index.split_constant());
    let gap = offset.fold(Operator::Subtract, &other_offset).and_then(|gap| gap.coefficient(2));
    a.root == b.root
        && way.iter().map(|step| &step.index).eq(other_way.iter().map(|step| &step.index))
        && start == other_start
        && gap.is_some_and(|gap| gap != 0)
}

/// The statements of a `body`, if each changes a place of its own, which none of the others moves.
fn updates(body: &Block) -> Option<Vec<Update<'_>>> {
    let mut updates: Vec<Update> = Vec::new();
    for stmt in body.iter().filter(|stmt| !matches!(stmt, Stmt::Comment(_))) {
        let Stmt::Assign(target, value) = stmt else { return None };
        let update = Update::of(value).filter(|update| update.place() == target && update.step.base.is_none())?;
        let is_new = updates.len() < MAX_UPDATES && updates.iter().all(|other| are_apart(other.place(), target));
        updates.push(Some(update).filter(|_| is_new)?);
    }
    let mut is_steady = true;
    for index in updates.iter().flat_map(|update| update.place().operands()) {
        index.each_variable(&mut |read| {
            is_steady &= updates.iter().all(|update| update.place().variable() != Some(read))
        });
    }
    is_steady.then_some(updates)
}

/// What an update adds each time, before it wraps.
fn stride(update: &Update) -> Option<Constant> {
    update.step.fold(Operator::Add, &Constant::multiple(update.wrap.map_or(0, |wrap| wrap.offset)))
}

fn multiplied(test: &Expr, body: &Block, rounds: VariableId) -> Option<Stmt> {
    let (updates, (read, end), span) = (updates(body)?, counter(test)?, test.span);
    let counting = updates.iter().find(|update| update.read == read)?;
    let left = |more: i64| Some(plus(read.clone(), &Constant::multiple(more.checked_sub(end)?)));
    let count = match (counting.wrap, stride(counting)?.coefficient(1)?) {
        (None, -1) => Expr::new(Kind::AtLeastOne(Box::new(left(0)?)), span),
        (Some(Wrap { modulus, offset }), stride @ (-1 | 1))
            if (offset..offset + modulus).contains(&end)
                && !matches!(test.kind, Kind::Binary(Operator::Greater, ..)) =>
        {
            let rising =
                || Expr::number(Constant::multiple(end - 1), span).binary(Operator::Subtract, read.clone(), span);
            Wrap { modulus, offset: 1 }.apply(if stride < 0 { left(-1)? } else { rising() })
        }
        _ => return None,
    };
    let comments = body
        .iter()
        .filter_map(|stmt| if let Stmt::Comment(text) = stmt { Some(Stmt::Comment(text.clone())) } else { None });
    let mut faster = Vec::from_iter(comments.chain([Stmt::Assign(Place::of(rounds), count)]));
    for update in &updates {
        let (sign, size) = signed(&stride(update)?);
        let factor = Expr::number(size.fold(Operator::Divide, &Constant::multiple(1))?, span);
        let sum =
            update.read.clone().binary(sign, Expr::read(rounds, span).binary(Operator::Multiply, factor, span), span);
        let value = match update.wrap {
            Some(_) if update.read == read => Expr::number(Constant::multiple(end), span),
            Some(wrap) => wrap.apply(plus(sum, &Constant::multiple(-wrap.offset))),
            None => sum,
        };
        faster.push(Stmt::Assign(update.place().clone(), value));
    }
    Some(if counting.wrap.is_some() {
        Stmt::If(test.clone(), [faster, Block::new()])
    } else {
        Stmt::While(test.clone(), faster)
    })
}
