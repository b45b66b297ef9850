//! Walks over the places that a statement uses.

use index_vec::IndexVec;

use crate::air::ir::{Argument, At, Block, Expr, Function, Op, Place, Step, Stmt, Value, VarId};

/// How a place is used.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Use {
    Copied,
    Moved,
    Borrowed,
    /// Through a `&mut`, or by assigning to a part of it.
    Changed,
    /// The variable gets a new value.
    Assigned,
}

pub(in crate::air) fn each_statement<'a>(block: &'a Block, visit: &mut impl FnMut(&'a Stmt)) {
    for stmt in block {
        visit(stmt);
        stmt.blocks().into_iter().for_each(|inner| each_statement(inner, visit));
    }
}

/// Visits the places of `stmt` itself, not of its blocks, in the order in which they are reached.
pub(super) fn in_statement(stmt: &mut Stmt, visit: &mut dyn FnMut(&mut Place, Use)) {
    match stmt {
        Stmt::Assign(place, value) => {
            in_value(value, Use::Copied, visit);
            in_place(place, if place.steps.is_empty() { Use::Assigned } else { Use::Changed }, visit);
        }
        Stmt::Release(place) => in_place(place, Use::Moved, visit),
        Stmt::Eval(value) => in_value(value, Use::Borrowed, visit),
        _ => stmt.value_mut().into_iter().for_each(|value| in_value(value, Use::Copied, visit)),
    }
}

pub(super) fn in_value(value: &mut Value, how: Use, visit: &mut dyn FnMut(&mut Place, Use)) {
    match &mut value.expr {
        Expr::Static => {}
        Expr::Read(place) => in_place(place, how, visit),
        Expr::Move(place) => in_place(place, Use::Moved, visit),
        Expr::Make(parts) => parts.iter_mut().for_each(|part| in_value(part, Use::Copied, visit)),
        Expr::Convert(value, _) => in_value(value, Use::Copied, visit),
        Expr::Op(op) => op.arguments.iter_mut().for_each(|argument| in_argument(argument, visit)),
    }
}

fn in_argument(argument: &mut Argument, visit: &mut dyn FnMut(&mut Place, Use)) {
    match argument {
        Argument::Owned(value) => in_value(value, Use::Copied, visit),
        Argument::Shared(value) => in_value(value, Use::Borrowed, visit),
        Argument::Exclusive(place) => in_place(place, Use::Changed, visit),
        Argument::Array(inner) => inner.iter_mut().for_each(|argument| in_argument(argument, visit)),
        _ => {}
    }
}

fn in_place(place: &mut Place, how: Use, visit: &mut dyn FnMut(&mut Place, Use)) {
    let is_only_followed = place.is_linked() || !place.is_plain() && how != Use::Changed;
    visit(place, if is_only_followed { Use::Borrowed } else { how });
    for step in &mut place.steps {
        if let Step::At(key, _) = step {
            in_value(key, Use::Borrowed, visit);
        }
    }
}

pub(in crate::air) fn each_op<'a>(block: &'a Block, visit: &mut impl FnMut(&'a Op)) {
    each_statement(block, &mut |stmt| {
        operands(stmt, &mut |found| {
            if let Found::Op(op) = found {
                visit(op);
            }
        });
    });
}

/// Visits each place that an abort in `block` can name.
pub(in crate::air) fn each_at(block: &Block, visit: &mut impl FnMut(At)) {
    each_statement(block, &mut |stmt| {
        operands(stmt, &mut |found| match found {
            Found::Op(op) => op.arguments.iter().for_each(|own| {
                if let &Argument::At(at) = own {
                    visit(at)
                }
            }),
            Found::Place(place, _) => place.steps.iter().for_each(|step| {
                if let &(Step::At(_, at) | Step::Open { at, .. }) = step {
                    visit(at)
                }
            }),
        });
    });
}

enum Found<'a> {
    Op(&'a Op),
    /// With whether it is written to.
    Place(&'a Place, bool),
}

/// All that is in `stmt` itself.
fn operands<'a>(stmt: &'a Stmt, visit: &mut dyn FnMut(Found<'a>)) {
    fn place<'a>(own: &'a Place, is_written: bool, visit: &mut dyn FnMut(Found<'a>)) {
        visit(Found::Place(own, is_written && !own.is_linked()));
        for step in &own.steps {
            if let Step::At(key, _) = step {
                value(key, visit);
            }
        }
    }
    fn arguments<'a>(all: &'a [Argument], visit: &mut dyn FnMut(Found<'a>)) {
        for argument in all {
            match argument {
                Argument::Owned(inner) | Argument::Shared(inner) => value(inner, visit),
                Argument::Exclusive(own) => place(own, true, visit),
                Argument::Array(inner) => arguments(inner, visit),
                _ => {}
            }
        }
    }
    fn value<'a>(own: &'a Value, visit: &mut dyn FnMut(Found<'a>)) {
        match &own.expr {
            Expr::Static => {}
            Expr::Read(own) | Expr::Move(own) => place(own, false, visit),
            Expr::Make(parts) => parts.iter().for_each(|part| value(part, visit)),
            Expr::Convert(inner, _) => value(inner, visit),
            Expr::Op(op) => {
                visit(Found::Op(op));
                arguments(&op.arguments, visit);
            }
        }
    }
    stmt.value().into_iter().for_each(|own| value(own, visit));
    if let Stmt::Assign(own, _) | Stmt::Release(own) = stmt {
        place(own, matches!(stmt, Stmt::Assign(..)), visit);
    }
}

/// How a function uses a variable.
pub(in crate::air) struct Mention {
    /// The first statement with it in the innermost block that has them all.
    pub first: *const Stmt,
    /// How often it is written to. Once in a loop inside that block counts twice.
    pub writes: usize,
}

/// In the order in which they first appear.
pub(in crate::air) fn mentions(function: &Function) -> Vec<(VarId, Mention)> {
    /// The statements around the current one, and itself, each with the address of its block.
    type Path<'a> = Vec<(*const Block, &'a Stmt)>;
    fn walk<'a>(
        block: &'a Block,
        path: &mut Path<'a>,
        found: &mut IndexVec<VarId, (Path<'a>, usize)>,
        order: &mut Vec<VarId>,
    ) {
        for stmt in block {
            path.push((block, stmt));
            operands(stmt, &mut |operand| {
                let Found::Place(place, is_written) = operand else { return };
                let (common, writes) = &mut found[place.var];
                if common.is_empty() {
                    common.clone_from(path);
                    order.push(place.var);
                }
                let shared = common.iter().zip(&*path).take_while(|(a, b)| a.0 == b.0).count();
                let leaves_loop = common[shared - 1..].iter().any(|(_, stmt)| matches!(stmt, Stmt::Loop(..)));
                common.truncate(shared);
                *writes += usize::from(is_written) + usize::from(leaves_loop && *writes > 0);
            });
            stmt.blocks().into_iter().for_each(|inner| walk(inner, path, found, order));
            path.pop();
        }
    }
    let (mut found, mut order) = (function.vars.iter().map(|_| (Path::new(), 0)).collect(), Vec::new());
    walk(&function.body, &mut Path::new(), &mut found, &mut order);
    order.sort_by_key(|var| !function.parameters.contains(var));
    let mention = |var: VarId| Some((var, Mention { first: found[var].0.last()?.1, writes: found[var].1 }));
    order.into_iter().filter_map(mention).collect()
}
