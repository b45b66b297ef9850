//! Finds the loops that are not loops, by the values that reach their conditions.
//!
//! One whose condition is false at the end of its body is an `if`. An `if` whose condition is true is just its body. And
//! one that runs just when the one before it did not is an `else`.
//!
//! ```text
//! (A) := (X) < 0; (B) := !(A); (( (A); …; (A) := 0 )); (( (B); …; (B) := 0 ))   →   if (A) { … } else { … }
//! ```

use std::collections::HashMap;

use index_vec::IndexVec;

use super::flow::{self, Flow, Node, NodeId, Origin, Point};
use super::{Retry, Round, records};
use crate::circle::constant::Constant;
use crate::circle::ir::{Block, Cell, Expr, Kind, Program, Stmt};
use crate::circle::syntax::ast::Operator;

/// Each pass may show something of the statements around those that it has changed.
const MAX_PASSES: usize = 6;

#[derive(Clone, Copy)]
enum Verdict {
    AtMostOnce,
    Once,
    /// It is the `else` of the `if` before it.
    Otherwise,
}

#[derive(Clone)]
enum Known {
    /// No value has been found to reach it.
    Nothing,
    Number(Constant),
    /// An array, or other code.
    NoNumber,
    Anything,
}

impl Known {
    fn truth(&self) -> Option<bool> {
        match self {
            Known::Number(constant) => Some(!constant.number.is_zero()),
            Known::NoNumber => Some(true),
            Known::Nothing | Known::Anything => None,
        }
    }

    /// Says whether that changed it.
    fn absorb(&mut self, other: &Known) -> bool {
        *self = match (&*self, other) {
            (_, Known::Nothing) | (Known::Anything, _) | (Known::NoNumber, Known::NoNumber) => return false,
            (Known::Number(a), Known::Number(b)) if a.number == b.number => return false,
            (Known::Nothing, _) => other.clone(),
            _ => Known::Anything,
        };
        true
    }
}

pub(super) fn settle(program: &mut Program, round: &mut Round) -> Result<(), Retry> {
    for _ in 0..MAX_PASSES {
        let verdicts = judge(program, round)?;
        if verdicts.is_empty() {
            break;
        }
        flow::rewrite(program, |point, stmt, block| match (stmt, verdicts.get(&point)) {
            (Stmt::While(_, body) | Stmt::If(_, [body, _]), Some(Verdict::Once)) => block.extend(body),
            (Stmt::While(test, body), Some(Verdict::AtMostOnce)) => block.push(Stmt::If(test, [body, Block::new()])),
            (Stmt::If(_, [body, _]), Some(Verdict::Otherwise)) => {
                let comments = block.split_off(last_action(block).map_or(0, |previous| previous + 1));
                let Some(Stmt::If(_, [_, otherwise])) = block.last_mut() else { unreachable!("it has been found") };
                otherwise.extend(comments.into_iter().chain(body));
            }
            (stmt, _) => block.push(stmt),
        });
    }
    Ok(())
}

fn last_action(block: &[Stmt]) -> Option<usize> {
    block.iter().rposition(|stmt| !matches!(stmt, Stmt::Comment(_)))
}

/// The condition of a loop, or of an `if` with no `else`.
fn condition(stmt: &Stmt) -> Option<&Expr> {
    match stmt {
        Stmt::While(test, _) => Some(test),
        Stmt::If(test, [_, otherwise]) if otherwise.is_empty() => Some(test),
        _ => None,
    }
}

fn judge(program: &Program, round: &mut Round) -> Result<HashMap<Point, Verdict>, Retry> {
    let (mut flow, mut tests, mut reads) = (Flow::new(program, round)?, Vec::new(), HashMap::new());
    for (point, stmt) in flow.points() {
        let Some(test) = condition(stmt) else { continue };
        let is_if = |point: &Point| matches!(flow.stmt(*point), Stmt::If(..)) && condition(flow.stmt(*point)).is_some();
        let previous = last_action(flow.before_point(point)).map(|position| (point.0, position)).filter(is_if);
        // A loop is judged by how it ends, and an `if` by how the one before it does.
        let other = if is_if(&point) { previous } else { Some(point) };
        let ways = Vec::from_iter(other.into_iter().flat_map(|other| [other, flow.body_end(other)]).chain([point]));
        test.each_place(&mut |place| {
            for (way, cell) in ways.iter().filter_map(|&way| Some((way, round.tracked_cell(place)?))) {
                reads.insert((way, cell), flow.before(way, cell));
            }
        });
        let is_opposite = other.is_some_and(|other| other != point && are_opposite(&mut flow, round, other, test));
        tests.push((point, test, other, is_opposite));
    }
    flow.complete(round)?;

    let (known, mut verdicts) = (propagate(&flow, program, round), HashMap::new());
    let truth =
        |test: &Expr, way: Point| evaluate(test, &|cell| Some(known[*reads.get(&(way, cell))?].clone())).truth();
    for (point, test, other, is_opposite) in tests {
        let ends_false = other.is_some_and(|other| truth(test, flow.body_end(other)) == Some(false));
        let verdict = match other {
            Some(own) if own == point && !ends_false => continue,
            _ if truth(test, point) == Some(true) => Verdict::Once,
            Some(own) if own == point => Verdict::AtMostOnce,
            Some(previous) if verdicts.contains_key(&previous) => continue,
            Some(previous) if is_opposite || ends_false && truth(test, previous) == Some(true) => Verdict::Otherwise,
            _ => continue,
        };
        verdicts.insert(point, verdict);
    }
    Ok(verdicts)
}

/// Whether `test` reads a flag that is set as the opposite of that of the `if` at `first`, whose body leaves it alone.
fn are_opposite(flow: &mut Flow, round: &Round, first: Point, test: &Expr) -> bool {
    let flag =
        |expr: &Expr| expr.place().filter(|place| place.path.is_empty()).and_then(|place| round.tracked_cell(place));
    let Some((a, b)) = condition(flow.stmt(first)).and_then(flag).zip(flag(test)) else { return false };
    let mut negates = |result: Cell, operand: Cell| {
        let node = flow.before(first, result);
        let Origin::Store(store) = flow.nodes[node].origin else { return false };
        let Stmt::Assign(target, Expr { kind: Kind::Not(negated), .. }) = flow.stmt(store) else { return false };
        target.path.is_empty()
            && flag(negated) == Some(operand)
            && flow.before(store, operand) == flow.before(first, operand)
    };
    (negates(a, b) || negates(b, a)) && flow.before(first, b) == flow.before(flow.body_end(first), b)
}

fn propagate(flow: &Flow, program: &Program, round: &Round) -> IndexVec<NodeId, Known> {
    let own = |node: &Node| match node.origin {
        Origin::Store(point) => match flow.stmt(point) {
            stmt if flow::is_partial(stmt) => Known::NoNumber,
            Stmt::Assign(_, value) => evaluate(value, &|_| None),
            &Stmt::Reset(_, literal) => {
                Known::Number(records::initial(&program.fields, round.source, literal, node.cell))
            }
            _ => unreachable!("nothing else stores"),
        },
        _ if node.is_start() => Known::Number(Constant::multiple(1)),
        _ => Known::Nothing,
    };
    let mut known: IndexVec<NodeId, Known> = flow.nodes.iter().map(own).collect();
    let mut users: IndexVec<NodeId, Vec<NodeId>> = known.iter().map(|_| Vec::new()).collect();
    for (id, node) in flow.nodes.iter_enumerated().filter(|(_, node)| !matches!(node.origin, Origin::Store(_))) {
        node.inputs.iter().for_each(|&input| users[input].push(id));
    }
    let mut pending = Vec::from_iter(known.indices());
    while let Some(id) = pending.pop() {
        let value = known[id].clone();
        pending.extend(users[id].iter().filter(|&&user| known[user].absorb(&value)));
    }
    known
}

/// Whatever has a truth here cannot fail.
fn evaluate(expr: &Expr, read: &impl Fn(Cell) -> Option<Known>) -> Known {
    let truth = |holds: Option<bool>| holds.map(|holds| Known::Number(Constant::multiple(holds.into())));
    let known = match &expr.kind {
        Kind::Constant(constant) => Some(Known::Number(constant.clone())),
        Kind::Code(_) => Some(Known::NoNumber),
        Kind::Read(place) => place.cell().and_then(read),
        Kind::Not(operand) => truth(evaluate(operand, read).truth().map(|holds| !holds)),
        Kind::Binary(operator @ (Operator::And | Operator::Or), left, right) => {
            let decides = |&first: &bool| first == (*operator == Operator::Or);
            truth(
                evaluate(left, read)
                    .truth()
                    .and_then(|first| Some(first).filter(decides).or_else(|| evaluate(right, read).truth())),
            )
        }
        Kind::Binary(operator, left, right) => match (evaluate(left, read), evaluate(right, read)) {
            (Known::Number(a), Known::Number(b)) => a.fold(*operator, &b).map(Known::Number),
            _ => None,
        },
        _ => None,
    };
    known.unwrap_or(Known::Anything)
}
