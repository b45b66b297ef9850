//! Finds the time from which something other than its own frame's code can get at each variable.
//!
//! ```text
//! var n = 1  n = n + 1  function f() { n }  f()      `n` is shared from `f()` on
//! ```

use std::collections::HashSet;

use index_vec::{IndexVec, index_vec};

use crate::pagan::ir::{ExprId, Kind, NEVER, Program, ScopeKind, Var, VarId};
use crate::pagan::syntax::ast::Name;

/// Each time is the start of a statement of the variable's scope, the end of that scope, or [`NEVER`].
pub(super) fn times(program: &Program, has_outer_fields: bool) -> IndexVec<VarId, ExprId> {
    let (mut times, always) = (index_vec![NEVER; program.vars.len()], ExprId::new(0));
    let mut field_names: HashSet<&Name> = HashSet::new();
    for expr in &program.exprs {
        match &expr.kind {
            Kind::Read(lookup) | Kind::Assign(lookup, _) => match lookup.settled() {
                Some(var) => {
                    if let Some(function) = program.function_between(expr.scope, program[var].scope) {
                        let end = program[program[var].scope].body;
                        times[var] = times[var].min(program[function].earliest_call).min(end);
                    }
                }
                None => lookup.vars().for_each(|var| times[var] = always),
            },
            Kind::Field(_, name) | Kind::SetField { name, .. } if has_outer_fields => _ = field_names.insert(name),
            _ => {}
        }
    }
    // A host can ask for any field, and one that is not declared is looked for further out.
    let is_open =
        |var: &&Var| has_outer_fields && program[var.scope].kind == ScopeKind::Struct && var.certain_from() == NEVER;
    field_names.extend(program.vars.iter().filter(is_open).map(|var| &var.name));
    for (id, var) in program.vars.iter_enumerated() {
        let (scope, time) = (&program[var.scope], &mut times[id]);
        if scope.kind == ScopeKind::Struct {
            *time = scope.body.min(*time);
        }
        // A function is better made where it is used than kept in a local.
        let is_function = |value: ExprId| matches!(program[value].kind, Kind::Function(_) | Kind::Builtin(_));
        if field_names.contains(&var.name) || !var.is_assigned && program.only_initializer(id).is_some_and(is_function)
        {
            *time = always;
        }
        if *time != NEVER {
            let start = program.start_of_statement(var.scope, *time);
            *time = if var.certain_from() <= start { start } else { program[scope.body].first };
        }
    }
    times
}
