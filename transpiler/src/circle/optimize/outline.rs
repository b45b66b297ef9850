//! Cuts a long function into parts, since the time that `rustc` takes grows faster than the length of a function, and
//! than the depth of its loops.
//!
//! A variable that two parts share becomes a global, so a function that can be entered twice stays whole.

use std::collections::{HashMap, HashSet};

use crate::circle::ir::{Block, Expr, Function, FunctionId, Place, Program, Stmt, Variable, VariableId};
use crate::circle::walk::{each_block_mut, each_stmt};
use crate::source::Span;

/// In expressions and statements: of a function that stays whole, and of a part.
pub(super) const MAX_WHOLE: usize = 5000;
const MAX_PART: usize = 1000;
/// Of blocks in one function.
const MAX_HEIGHT: usize = 16;

/// Without its blocks.
pub(super) fn weight(stmt: &Stmt) -> usize {
    let mut weight = 1;
    stmt.exprs().into_iter().for_each(|expr| expr.each_expr(&mut |_| weight += 1));
    weight
}

fn total(block: &[Stmt]) -> usize {
    let mut total = 0;
    each_stmt(block, &mut |stmt| total += weight(stmt));
    total
}

fn height(block: &[Stmt]) -> usize {
    block.iter().flat_map(Stmt::blocks).map(|inner| 1 + height(inner)).max().unwrap_or(0)
}

pub(super) fn outline(program: &mut Program) {
    let (cycles, mut recursive) = (program.cycles(), HashSet::new());
    program.each_stmt(&mut |caller, stmt| {
        recursive.extend(matches!(stmt, Stmt::Call(call) if cycles[call.function] == cycles[caller]).then_some(caller));
    });
    let is_long = |id: &FunctionId| {
        !recursive.contains(id)
            && (total(&program.functions[*id].body) > MAX_WHOLE
                || height(&program.functions[*id].body) > 2 * MAX_HEIGHT)
    };
    let long = Vec::from_iter(program.functions.indices().filter(is_long));
    for &id in &long {
        let body = std::mem::take(&mut program.functions[id].body);
        program.functions[id].body = cut(program, body, 1);
    }
    if !long.is_empty() {
        share(program);
    }
}

/// The body of a function has a `depth` of 1.
fn cut(program: &mut Program, block: Block, depth: usize) -> Block {
    let (mut calls, mut part, mut filled) = (Block::new(), Block::new(), 0);
    for mut stmt in block {
        let own = total(std::slice::from_ref(&stmt));
        let stays =
            own > MAX_PART || height(std::slice::from_ref(&stmt)) > MAX_HEIGHT || matches!(stmt, Stmt::Return(_));
        if stays || filled + own > MAX_PART {
            filled = 0;
            close(program, &mut part, &mut calls);
        }
        if stays {
            stmt.blocks_mut().into_iter().for_each(|inner| *inner = cut(program, std::mem::take(inner), depth + 1));
            calls.push(stmt);
        } else {
            filled += own;
            part.push(stmt);
        }
    }
    // A short end of a loop is not worth a call.
    if filled < MAX_PART / 4 {
        calls.append(&mut part)
    } else {
        close(program, &mut part, &mut calls)
    }
    if depth.is_multiple_of(MAX_HEIGHT) && !calls.is_empty() { vec![call_of(program, calls)] } else { calls }
}

fn close(program: &mut Program, part: &mut Block, calls: &mut Block) {
    if total(part) < MAX_PART / 20 {
        return calls.append(part);
    }
    calls.push(call_of(program, std::mem::take(part)));
}

fn call_of(program: &mut Program, body: Block) -> Stmt {
    Stmt::call(program.functions.push(Function { body, ..Function::default() }), Span { start: 0, end: 0 })
}

/// Makes a global of each variable that two functions name. A parameter or a call's result is copied to it.
fn share(program: &mut Program) {
    let (mut homes, mut shared) = (HashMap::new(), Vec::new());
    let mut note = |function: FunctionId, variable: VariableId| {
        shared.extend((*homes.entry(variable).or_insert(function) != function).then_some(variable));
    };
    for (id, function) in program.functions.iter_enumerated() {
        function.parameters.iter().for_each(|&parameter| note(id, parameter));
    }
    program.each_stmt(&mut |function, stmt| {
        stmt.each_read(&mut |variable| note(function, variable));
        stmt.written().iter().for_each(|&variable| note(function, variable));
    });
    shared.into_iter().for_each(|variable| program.variables[variable].is_global = true);

    let variables = &mut program.variables;
    let mut copies = |locals: &mut [VariableId]| {
        let mut copies = Block::new();
        for local in locals {
            if let global @ Variable { is_global: true, .. } = &variables[*local] {
                let (ty, stand_in) = (global.ty.clone(), Variable { is_global: false, ..global.clone() });
                let global = std::mem::replace(local, variables.push(stand_in));
                copies.push(Stmt::Assign(
                    Place::of(global),
                    Expr { ty, ..Expr::read(*local, Span { start: 0, end: 0 }) },
                ));
            }
        }
        copies
    };
    for function in &mut program.functions {
        function.body.splice(..0, copies(&mut function.parameters));
        each_block_mut(&mut function.body, &mut |block| {
            for mut stmt in std::mem::take(block) {
                let after = if let Stmt::Call(call) = &mut stmt { copies(&mut call.results) } else { Block::new() };
                block.extend([stmt].into_iter().chain(after));
            }
        });
    }
}
