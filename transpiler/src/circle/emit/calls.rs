//! What the story of an error has to know of each function.

use crate::circle::ir::{CodeKind, Function, FunctionId, Place, Program, Root, Source, Stmt};
use crate::circle::walk::each_stmt;
use crate::rust::{Routine, Title};
use crate::source::Span;

/// The last is the dispatcher.
pub(super) fn routines(source: &Source, program: &Program) -> Vec<Routine> {
    let routine = |function: &Function| {
        let title = match function.code.map(|code| &source.codes[code]) {
            None => Title::None,
            Some(code) if matches!(code.kind, CodeKind::Array(_) | CodeKind::Assignment(..)) => {
                code.name.as_ref().map_or(Title::Anonymous, |name| Title::Named(name.to_string()))
            }
            // A function of the library fails at the place of its call.
            Some(_) => return Routine::default(),
        };
        let mut routine = Routine { title, ..Routine::default() };
        each_stmt(&function.body, &mut |stmt| {
            routine.can_fail |= stmt.exprs().iter().any(|expr| expr.has_effect);
            match stmt {
                Stmt::Call(own) => routine.calls.push(call(own.function, own.span)),
                Stmt::Assign(target, _) => routine.can_fail |= may_miss(program, target),
                Stmt::Execute(execute) => routine.can_fail |= execute.is_general,
                Stmt::Write(..) => routine.can_fail = true,
                _ => {}
            }
        });
        routine
    };
    let calls = program.open.iter().map(|&(_, function)| (function.index(), None)).collect();
    program.functions.iter().map(routine).chain([Routine { calls, ..Routine::default() }]).collect()
}

/// The call of a part of a long function has an empty span.
pub(super) fn call(callee: FunctionId, site: Span) -> (usize, Option<Span>) {
    (callee.index(), Some(site).filter(|site| site.start < site.end))
}

/// Whether a store may find no array, or be given no index.
fn may_miss(program: &Program, target: &Place) -> bool {
    let holds_array = match target.root {
        Root::Variable(variable) => program.variables[variable].ty.is_array(),
        _ => target.root == Root::Global,
    };
    target.path.len() > usize::from(holds_array) || target.path.iter().any(|step| !step.index.ty.is_number())
}
