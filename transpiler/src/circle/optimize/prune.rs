//! Removes the variables that nothing needs, and what is left with nothing to do.
//!
//! ```text
//! (A) := 7; (B) := 1 / (N)      if nothing reads either, only the division is left, as it may fail
//! ```

use index_vec::IndexVec;
use pentoxide_runtime::circle::internal::{CELLS, FUNCTIONS};

use crate::circle::constant::Constant;
use crate::circle::ir::{Block, Expr, FunctionId, Kind, Program, Stmt, VariableId};
use crate::circle::walk::each_block_mut;

/// Puts its value in the place of each read of a variable that only ever has one.
pub(super) fn fold_constants(program: &mut Program) {
    program.each_expr_mut(&mut |expr| {
        if expr.variable().is_some()
            && let Some(constant) = expr.ty.numbers.as_constant().filter(|_| expr.ty.is_number())
        {
            expr.kind = Kind::Constant(constant);
        }
    });
}

pub(super) fn prune(program: &mut Program) {
    let is_needed = needed(program);
    let kept = |variables: &[VariableId]| Vec::from_iter(variables.iter().map(|&variable| is_needed[variable]));
    let signatures: IndexVec<FunctionId, [Vec<bool>; 2]> =
        program.functions.iter().map(|function| [kept(&function.parameters), kept(&function.results)]).collect();
    for (id, function) in program.functions.iter_mut_enumerated() {
        function.parameters.retain(|&parameter| is_needed[parameter]);
        function.results.retain(|&result| is_needed[result]);
        each_block_mut(&mut function.body, &mut |block| {
            for mut stmt in std::mem::take(block) {
                match &mut stmt {
                    Stmt::Call(call) => {
                        retain(&mut call.arguments, &signatures[call.function][0]);
                        retain(&mut call.results, &signatures[call.function][1]);
                    }
                    Stmt::Return(values) => retain(values, &signatures[id][1]),
                    _ => {}
                }
                keep(stmt, &is_needed, block);
            }
        });
    }
}

fn retain<T>(items: &mut Vec<T>, kept: &[bool]) {
    let mut kept = kept.iter();
    items.retain(|_| kept.next() == Some(&true));
}

fn keep(mut stmt: Stmt, is_needed: &IndexVec<VariableId, bool>, block: &mut Block) {
    // A body starts by running its condition, which has just been evaluated.
    if let Stmt::While(test, body) | Stmt::If(test, [body, _]) = &mut stmt
        && matches!(body.first(), Some(Stmt::Execute(first)) if first.is_idle() && first.value == *test)
    {
        body.remove(0);
    }
    let effect = |value: Expr| value.has_effect.then(|| Stmt::evaluate(value));
    block.extend(match stmt {
        Stmt::Assign(target, value) if target.variable().is_some_and(|variable| !is_needed[variable]) => effect(value),
        Stmt::Execute(execute) if execute.is_idle() => effect(execute.value),
        Stmt::If(test, branches) if branches.iter().all(Vec::is_empty) => effect(test),
        Stmt::Return(values) if values.is_empty() => None,
        Stmt::Export(index, value) if is_unset(&index, &value) => None,
        stmt => Some(stmt),
    });
}

/// Whether a host would find that `value` at the `index` without being told.
fn is_unset(index: &Constant, value: &Expr) -> bool {
    let is_function = FUNCTIONS.iter().any(|&cell| index.name().is_some_and(|name| **name == *CELLS[cell]));
    !is_function && value.constant().and_then(|value| value.coefficient(1)) == Some(1)
}

/// An argument or a result is only a variable, until [`inline`](super::inline) has run.
fn needed(program: &Program) -> IndexVec<VariableId, bool> {
    let mut sources: IndexVec<VariableId, Vec<VariableId>> = program.variables.iter().map(|_| Vec::new()).collect();
    let mut pending = Vec::new();
    program.lazies.iter().for_each(|lazy| lazy.each_variable(&mut |variable| pending.push(variable)));
    program.each_stmt(&mut |function, stmt| {
        let mut flow = |to: VariableId, value: &Expr| value.each_variable(&mut |from| sources[to].push(from));
        match stmt {
            Stmt::Assign(target, value) if !value.has_effect && target.path.is_empty() => {
                target.variable().into_iter().for_each(|variable| flow(variable, value));
            }
            Stmt::Execute(execute) if execute.is_idle() && !execute.value.has_effect => {}
            Stmt::Call(call) => {
                let callee = &program.functions[call.function];
                callee.parameters.iter().zip(&call.arguments).for_each(|(&to, value)| flow(to, value));
                call.results.iter().zip(&callee.results).for_each(|(&to, &from)| sources[to].push(from));
            }
            Stmt::Return(values) => {
                program.functions[function].results.iter().zip(values).for_each(|it| flow(*it.0, it.1))
            }
            _ => stmt.each_read(&mut |variable| pending.push(variable)),
        }
    });
    let mut is_needed: IndexVec<VariableId, bool> = sources.iter().map(|_| false).collect();
    while let Some(variable) = pending.pop() {
        if !std::mem::replace(&mut is_needed[variable], true) {
            pending.extend(&sources[variable]);
        }
    }
    is_needed
}
