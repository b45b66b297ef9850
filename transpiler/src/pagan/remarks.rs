//! Says what stays dynamic in the loops and functions of a program, and why.

use std::collections::HashSet;

use super::builtin::Builtin;
use super::infer::{Atoms, CopyId, MAIN, Type, Typing};
use super::ir::{ExprId, Kind};
use super::represent::{Repr, Reprs};
use crate::diagnostic::{Diagnostic, excerpt};
use crate::language::Job;

pub(super) fn report(job: &mut Job, typing: &Typing, reprs: &Reprs) {
    let (program, mut said) = (typing.program, HashSet::new());
    let is_dynamic = |&(copy, expr): &(CopyId, ExprId)| {
        (copy != MAIN || program.repeats(expr))
            && reprs.demand.is_used(typing, copy, expr)
            && reprs.of(typing.of(copy, expr)) == Repr::Value
    };
    let mut dynamic: Vec<(CopyId, ExprId)> = typing.exprs().filter(is_dynamic).collect();
    dynamic.sort_by_key(|&(_, expr)| expr);
    for (copy, expr) in dynamic {
        let Some(subject) = subject(typing, copy, expr) else { continue };
        let (reason, help) = reason(job, typing, typing.of(copy, expr));
        let message = format!("{subject} {reason}");
        if said.insert(message.clone()) {
            job.diagnostics.report(Diagnostic::remark(program[expr].span, message).help(help));
        }
    }
}

/// What to call the value of `expr`, if it comes from somewhere else.
fn subject(typing: &Typing, copy: CopyId, expr: ExprId) -> Option<String> {
    let name = |expr: ExprId| match &typing.program[expr].kind {
        Kind::Read(lookup) => Some(format!("`{}`", excerpt(&lookup.name))),
        Kind::Field(_, name) => Some(format!("`{}`", excerpt(name))),
        _ => None,
    };
    match &typing.program[expr].kind {
        Kind::Call(callee, arguments) if typing.of(copy, *callee).atoms == Atoms::builtin(Builtin::ArrayGet) => {
            Some(format!("an element of {}", name(*arguments.first()?).unwrap_or("this array".to_owned())))
        }
        Kind::Call(callee, _) => Some(format!("the result of {}", name(*callee).unwrap_or("this call".to_owned()))),
        _ => name(expr),
    }
}

fn reason(job: &Job, typing: &Typing, ty: &Type) -> (String, &'static str) {
    let line = |origin: Option<ExprId>| origin.map(|origin| job.sources.line(typing.program[origin].span));
    match (line(ty.origins.integer), line(ty.origins.text)) {
        (Some(integer), Some(text)) if !ty.is_any() && integer == text => (
            format!("is an integer or a string from line {text}"),
            "the left operand of `+` picks the operation: start with `\"\" +` for a string, or `0 +` for an integer",
        ),
        (Some(integer), Some(text)) if !ty.is_any() => (
            format!("is an integer from line {integer} and a string from line {text}"),
            "each use tests which it is; keep the two apart, or let 0 stand for \"none\"",
        ),
        _ if typing.is_hosted && ty.origins.unknown.is_some() => (
            "can be anything, since the host has a say in it".to_owned(),
            "convert it once, with `0 +` for an integer or `\"\" +` for a string",
        ),
        _ => (
            "can be too many kinds of struct and function to list".to_owned(),
            "keep unrelated objects in separate places",
        ),
    }
}
