//! Finds the variables that need no storage, since it is known what they hold.

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use super::Variable;
use super::access::Access;
use crate::pagan::builtin::Builtin;
use crate::pagan::infer::{CopyId, Object, Typing};
use crate::pagan::ir::{ExprId, Kind, VarId};
use crate::pagan::represent::{self, Demand};
use crate::pagan::syntax::ast::{Binary, Unary};

#[derive(Clone)]
pub(in crate::pagan) enum Constant {
    Integer(i32),
    Text(Rc<str>),
    Function(Object),
    Builtin(Builtin),
}

/// Whether the function's literal must make a value unlike any other each time that it runs in one scope.
pub(super) fn is_distinct(typing: &Typing, demand: &Demand, function: Object) -> bool {
    let literal = typing.program[function.scope].literal;
    typing.program[literal].in_loop && demand.compared.contains(&represent::Kind::Function(function))
}

pub(super) fn find(typing: &Typing, demand: &Demand, accesses: &mut BTreeMap<Variable, Access>) {
    let (program, mut integers) = (typing.program, HashMap::new());
    // A copy comes after the one that defines it unless that is only known by its objects, which costs a constant at most.
    for (copy, expr) in typing.exprs() {
        let Kind::Declare(var, value) = program[expr].kind else { continue };
        let access = accesses.get_mut(&(copy, var));
        let varies = access.as_ref().is_some_and(|access| access.is_assigned || access.is_optional);
        if varies || program[var].is_assigned || program.only_initializer(var).is_none() {
            continue;
        }
        let integer = fold(typing, copy, value, &integers);
        integers.extend(integer.map(|integer| ((copy, var), integer)));
        let Some(access) = access else { continue };
        access.constant = match &program[value].kind {
            &Kind::Function(scope) => Some(Object { scope, copy })
                .filter(|&function| !is_distinct(typing, demand, function))
                .map(Constant::Function),
            &Kind::Builtin(builtin) => Some(Constant::Builtin(builtin)),
            // A local is as good, and reads better.
            _ if access.far.is_empty() => None,
            Kind::String(text) => Some(Constant::Text(text.clone())),
            _ => integer.map(Constant::Integer),
        };
    }
}

fn fold(typing: &Typing, copy: CopyId, expr: ExprId, known: &HashMap<(CopyId, VarId), i32>) -> Option<i32> {
    let operand = |operand: ExprId| fold(typing, copy, operand, known);
    match &typing.program[expr].kind {
        &Kind::Integer(value) => Some(value),
        Kind::Read(lookup) => {
            let var = lookup.settled()?;
            known.get(&(typing.around(copy, typing.program[var].scope).copy, var)).copied()
        }
        &Kind::Unary(Unary::Minus, value) => Some(operand(value)?.wrapping_neg()),
        &Kind::Binary(operator, left, right) => match (operator, operand(left)?, operand(right)?) {
            (Binary::Add, left, right) => Some(left.wrapping_add(right)),
            (Binary::Subtract, left, right) => Some(left.wrapping_sub(right)),
            (Binary::Multiply, left, right) => Some(left.wrapping_mul(right)),
            (Binary::Divide, left, right) => left.checked_div(right),
            _ => None,
        },
        _ => None,
    }
}
