//! Works out which variables each name may mean. A declaration takes effect when it runs, so this is a flow analysis.
//!
//! ```text
//! var x = 1  function f() { print(x)  var x = 2  x }      the first read means the outer `x`, and the last the inner
//! ```

mod calls;
mod comments;
mod hooks;
mod number;

pub(super) use hooks::captures;

use super::ir::{ExprId, Kind, Program, ScopeId};
use super::syntax::ast::{Name, Node};
use super::syntax::lex::Comment;
use crate::diagnostic::{Diagnostic, did_you_mean, excerpt};
use crate::language::{Dialect, Job};

pub(super) const FOR_HINT: &str = "Pagan has no `for`; loop with `while (condition) { ... }`";

pub(super) fn resolve<'ast>(job: &mut Job, syntax: &'ast [Node], comments: &[Comment]) -> Program<'ast> {
    let (mut program, statements) = number::number(job, syntax);
    program.comments = comments::attach(job, &program, statements, comments);
    // The first round knows nothing of when functions are called. What it finds tells that, which settles more.
    look_up_names(&mut program);
    calls::find_earliest_calls(&mut program);
    look_up_names(&mut program);
    for expr in &program.exprs {
        if let Kind::Assign(lookup, _) = &expr.kind {
            lookup.vars().for_each(|var| program.vars[var].is_assigned = true);
        }
    }
    report_undeclared(job, &program);
    program
}

fn look_up_names(program: &mut Program) {
    for expr in program.exprs.indices() {
        let (Kind::Read(old) | Kind::Assign(old, _)) = &program[expr].kind else { continue };
        let new = program.look_up(&old.name, program[expr].scope, expr, false);
        if let Kind::Read(lookup) | Kind::Assign(lookup, _) = &mut program.exprs[expr].kind {
            *lookup = new;
        }
    }
}

fn report_undeclared(job: &mut Job, program: &Program) {
    for (id, expr) in program.exprs.iter_enumerated() {
        let (Kind::Read(lookup) | Kind::Assign(lookup, _)) = &expr.kind else { continue };
        let is_known =
            |scope: ScopeId| program[scope].names.contains_key(&lookup.name) || program.glue(scope).is_some();
        if program.outward(expr.scope).any(is_known) {
            continue;
        }
        let message = format!("cannot find `{}` in this scope", excerpt(&lookup.name));
        let diagnostic = match job.options.dialect {
            Dialect::Standard => Diagnostic::error(expr.span, message),
            Dialect::Original => Diagnostic::warning(expr.span, message),
        };
        let help = (!job.diagnostics.is_flooded()).then(|| hint(program, id, &lookup.name)).flatten();
        let help = help.or_else(|| job.capture_hint(expr.span, &lookup.name));
        job.diagnostics.report(diagnostic.maybe_help(help));
    }
}

fn hint(program: &Program, expr: ExprId, name: &Name) -> Option<String> {
    let from_c = match &**name {
        "for" => FOR_HINT,
        "return" => "Pagan has no `return`; a function's value is that of its last statement",
        "break" | "continue" => "a loop ends only by its condition, so test a variable there",
        "true" | "false" | "null" | "NULL" => "0 is false and stands for nothing; any other value is true",
        "int" | "let" | "const" => "declare a variable with `var`",
        "def" | "fn" | "func" => "write `function name(parameters) { ... }`",
        "elif" | "elsif" | "elseif" => "write `else if`",
        "and" | "or" | "not" => "the operators are `&`, `|` and `!`",
        "new" => "a constructor is called like any other function",
        "len" | "strlen" => "write `stringLength(text)`; an array does not know its length",
        "this" => "a struct's functions name its fields directly",
        _ => "",
    };
    if !from_c.is_empty() {
        return Some(from_c.to_owned());
    }
    let visible = program.outward(program[expr].scope).flat_map(|scope| program[scope].names.keys());
    let is_assigned = matches!(program[expr].kind, Kind::Assign(..));
    did_you_mean(name, visible.map(|name| &**name).filter(|name| !name.ends_with('\'')))
        .or_else(|| is_assigned.then(|| format!("declare it with `var {}`", excerpt(name))))
}
