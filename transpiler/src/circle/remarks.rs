//! Says what stays dynamic in the loops and functions of a program, and why.

use std::collections::{BTreeMap, BTreeSet};

use super::analysis::{Analysis, GENERAL};
use super::ir::{Expr, Place, Root, Source, Stmt, VariableId};
use super::types::{Shape, Type};
use super::walk::each_with_depth;
use crate::diagnostic::Diagnostic;
use crate::language::Job;

fn described_shape(shape: &Shape) -> String {
    let term = |power: i64| match power {
        0 => "a plain number".to_owned(),
        1 => "a multiple of π".to_owned(),
        _ => format!("a multiple of π^{power}"),
    };
    match (&shape.base, shape.terms()) {
        (Some(word), _) => {
            word.name.as_ref().map_or("a sum of powers of π".to_owned(), |name| format!("an offset from `{name}`"))
        }
        (None, []) => "0".to_owned(),
        (None, [only]) => term(only.0),
        (None, _) => "a sum of powers of π".to_owned(),
    }
}

/// What its values can be.
pub(super) fn kinds(ty: &Type) -> BTreeSet<String> {
    let numbers =
        ty.numbers.shapes().iter().map(described_shape).chain(ty.numbers.is_any.then(|| "any number".to_owned()));
    let others = [(ty.has_array, "an array"), (ty.has_action, "an assignment")].into_iter().filter(|kind| kind.0);
    numbers.chain(others.map(|kind| kind.1.to_owned())).collect()
}

fn described(ty: &Type) -> String {
    Vec::from_iter(kinds(ty)).join(" or ")
}

pub(super) fn report(job: &mut Job, source: &Source, analysis: &Analysis) {
    let Analysis { program, heap, assumptions, .. } = analysis;
    let (mut remarks, mut variables, mut has_general) = (BTreeMap::new(), BTreeMap::new(), false);
    let mut remark = |span, message: &str, help: &str| {
        _ = remarks.entry(span).or_insert(Diagnostic::remark(span, message).help(help))
    };
    for function in &program.functions {
        each_with_depth(&function.body, function.depth + usize::from(function.code.is_some()), &mut |stmt, depth| {
            if depth == 0 {
                return;
            }
            if let Stmt::Execute(execute) = stmt
                && execute.is_general
                && !execute.value.ty.is_number()
            {
                has_general = true;
                let help = "keep each function in a cell of its own, and do not index it";
                remark(execute.value.span, "what this runs is looked up as the program runs", help);
            }
            stmt.each_place(&mut |place: &Place| {
                for (position, step) in place.path.iter().enumerate() {
                    has_general |= step
                        .region
                        .is_some_and(|region| heap.class(GENERAL).regions.contains(&heap.region_root(region)));
                    if step.index.ty.numbers.is_any {
                        let array =
                            if position == 0 && place.root == Root::Global { "the global array" } else { "its array" };
                        let help = "an index is quick if it is a word or 0, plus multiples of a few powers of π";
                        remark(
                            step.span,
                            &format!("this index may name any cell of {array}, so all of those stay dynamic"),
                            help,
                        );
                    }
                }
            });
            for expr in stmt.exprs() {
                expr.each_expr(&mut |expr: &Expr| {
                    if let Some(variable) = expr.variable().filter(|_| expr.ty.numbers.is_dynamic()) {
                        variables.entry(variable).or_insert(expr.span);
                    }
                });
            }
        });
    }
    for &(span, reason) in heap.reasons.iter().filter(|_| has_general) {
        remark(span, &format!("this array stays dynamic, as {reason}"), "start with `((0))`, and store the elements");
    }
    for (slot, span) in BTreeMap::from_iter(&assumptions.exposed).into_iter().filter(|_| !assumptions.is_general) {
        let message = format!(
            "this index may name `({})`, which so stays in the global array",
            source.slots[*slot].index.spelled()
        );
        remark(*span, &message, "start from a longer word, which no other name can meet");
    }

    let mut stores: BTreeMap<VariableId, Vec<&Expr>> = BTreeMap::new();
    program.each_stmt(&mut |_, stmt| match stmt {
        Stmt::Assign(target, value) => {
            target.variable().into_iter().for_each(|it| stores.entry(it).or_default().push(value))
        }
        Stmt::Call(call) => {
            let parameters = program.functions[call.function].parameters.iter().zip(&call.arguments);
            parameters.for_each(|(&parameter, value)| stores.entry(parameter).or_default().push(value));
        }
        _ => {}
    });
    for (id, span) in variables {
        let mut kinds = BTreeMap::new();
        for value in stores.get(&id).into_iter().flatten() {
            kinds.entry(described(&value.ty)).or_insert(job.sources.line(value.span));
        }
        let kinds = Vec::from_iter(kinds.iter().take(3).map(|(kind, line)| format!("{kind} from line {line}")));
        let kinds = if kinds.is_empty() { described(&program.variables[id].ty) } else { kinds.join(", and ") };
        let message = format!("`{}` stays dynamic: it is {kinds}", program.variables[id].name);
        remark(span, &message, "a cell is quickest if it keeps one power of π, or one word and one power");
    }
    remarks.into_values().for_each(|remark| job.diagnostics.report(remark));
}
