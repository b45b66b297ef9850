//! Gathers how each shared variable is reached, and from that finds which object it belongs in.

use std::collections::{BTreeMap, HashMap};

use super::Variable;
use super::constants::{self, Constant};
use crate::pagan::infer::{CopyId, Object, Typing};
use crate::pagan::ir::{ExprId, Kind, Lookup, ScopeId, ScopeKind, VarId};
use crate::pagan::represent::{self, Demand};

/// The way by which code comes to a variable.
#[derive(Clone, Copy)]
pub(super) enum Route {
    /// By name, in this expression.
    Name(CopyId, ExprId),
    /// As a field of this struct, in this expression.
    Field(CopyId, ExprId, Object),
    /// Through the table of this struct, with nothing but the struct at hand.
    Table(Object),
}

#[derive(Default)]
pub(super) struct Access {
    /// The reads and writes by name in its own frame, in order.
    pub near: Vec<ExprId>,
    /// All the others.
    pub far: Vec<Route>,
    pub is_read: bool,
    pub is_assigned: bool,
    pub is_assigned_from_afar: bool,
    /// Whether any code has to test for its being declared, and whether its own frame has to.
    pub is_optional: bool,
    pub is_optional_near: bool,
    pub constant: Option<Constant>,
    /// The object that it is a field of.
    pub home: Option<Object>,
}

impl Access {
    pub fn is_dead(&self) -> bool {
        !self.is_read && !self.is_optional
    }
}

#[derive(Default)]
pub(super) struct Accesses {
    pub vars: BTreeMap<Variable, Access>,
    pub selves: HashMap<Variable, ScopeId>,
    /// The reads of those from inside, with the struct.
    pub reads_of_selves: Vec<(Route, Object)>,
}

pub(super) fn gather(typing: &Typing, demand: &Demand) -> Accesses {
    let (program, mut accesses) = (typing.program, Accesses::default());
    for (copy, expr) in typing.exprs() {
        let route = Route::Name(copy, expr);
        match &program[expr].kind {
            Kind::Read(lookup) => accesses.note(typing, copy, lookup, route, false),
            Kind::Assign(lookup, _) => accesses.note(typing, copy, lookup, route, true),
            &Kind::Declare(var, _) if is_shared(typing, var, expr) => {
                accesses.vars.entry((copy, var)).or_default().near.push(expr)
            }
            kind @ (Kind::Field(object, name) | Kind::SetField { object, name, .. }) => {
                for object in typing.structs(typing.of(copy, *object)) {
                    let (lookup, route) = (program.look_up_field(object.scope, name), Route::Field(copy, expr, object));
                    accesses.note(typing, object.copy, &lookup, route, matches!(kind, Kind::SetField { .. }));
                }
            }
            &Kind::Struct(scope) => accesses.note_table(typing, demand, Object { scope, copy }),
            _ => {}
        }
    }
    constants::find(typing, demand, &mut accesses.vars);
    accesses.find_selves(typing);
    for (&variable, access) in &mut accesses.vars {
        let is_stored = access.constant.is_none() && !access.is_dead() && !access.far.is_empty();
        access.home = is_stored.then(|| Object { scope: home(typing, variable.1, access), copy: variable.0 });
    }
    accesses
}

/// Whether `expr` reads or writes the web that `var` has once it is shared.
fn is_shared(typing: &Typing, var: VarId, expr: ExprId) -> bool {
    let (program, graph) = (typing.program, &typing.graph);
    let is_read = matches!(program[expr].kind, Kind::Read(_));
    let web = if is_read { graph.source(program, var, expr) } else { graph.destination(program, var, expr) };
    web.is_some() && web == graph.shared[var]
}

/// The struct that `route` starts in, if it is one that stands directly in `scope`.
fn struct_around(typing: &Typing, route: Route, scope: ScopeId) -> Option<ScopeId> {
    let start = match route {
        Route::Name(_, expr) => typing.program[expr].scope,
        Route::Field(.., object) | Route::Table(object) => object.scope,
    };
    let outermost = typing.program.outward(start).take_while(|&inner| inner != scope).last();
    outermost.filter(|&inner| typing.program[inner].kind == ScopeKind::Struct)
}

/// A constructor's variable goes into the struct that it makes, if that is all that needs it from then on.
fn home(typing: &Typing, var: VarId, access: &Access) -> ScopeId {
    let (program, scope) = (typing.program, typing.program[var].scope);
    let only_user = struct_around(typing, access.far[0], scope).filter(|&shape| {
        let literal = program[shape].literal;
        program[scope].kind == ScopeKind::Function
            && !access.is_optional
            && !program[literal].in_loop
            && super::storage::ready_from(typing, var, access) <= program[literal].first
            && access.near.last().is_none_or(|&last| last < literal)
            && access.far.iter().all(|&route| struct_around(typing, route, scope) == Some(shape))
    });
    only_user.unwrap_or(scope)
}

impl Accesses {
    /// The `lookup` starts in `copy`.
    fn note(&mut self, typing: &Typing, copy: CopyId, lookup: &Lookup, route: Route, assigns: bool) {
        for var in lookup.vars() {
            if matches!(route, Route::Name(_, expr) if !is_shared(typing, var, expr)) {
                continue;
            }
            let owner = typing.around(copy, typing.program[var].scope).copy;
            let (access, is_optional) = (self.vars.entry((owner, var)).or_default(), Some(var) != lookup.sure);
            access.is_optional |= is_optional;
            access.is_assigned |= assigns;
            access.is_read |= !assigns;
            match route {
                Route::Name(_, expr) if owner == copy => {
                    access.near.push(expr);
                    access.is_optional_near |= is_optional;
                }
                _ => {
                    access.far.push(route);
                    access.is_assigned_from_afar |= assigns;
                }
            }
        }
    }

    fn note_table(&mut self, typing: &Typing, demand: &Demand, object: Object) {
        if demand.printed.contains(&represent::Kind::Struct(object)) {
            for (lookup, is_assignable) in typing.table(object) {
                self.note(typing, object.copy, &lookup, Route::Table(object), false);
                if is_assignable {
                    self.note(typing, object.copy, &lookup, Route::Table(object), true);
                }
            }
        }
    }

    fn find_selves(&mut self, typing: &Typing) {
        let program = typing.program;
        for (&(copy, var), access) in
            self.vars.iter_mut().filter(|(_, access)| !access.is_assigned && !access.is_optional)
        {
            let Some(literal) = program.only_initializer(var).filter(|&value| !program[value].in_loop) else {
                continue;
            };
            let Kind::Struct(scope) = program[literal].kind else { continue };
            if !program[var].is_assigned {
                let is_inside =
                    |route: &mut Route| matches!(*route, Route::Name(_, read) if program.contains(literal, read));
                self.reads_of_selves
                    .extend(access.far.extract_if(.., is_inside).map(|route| (route, Object { scope, copy })));
                self.selves.insert((copy, var), scope);
                let is_read = |&expr: &ExprId| matches!(program[expr].kind, Kind::Read(_));
                access.is_read = !access.far.is_empty() || access.near.iter().any(is_read);
            }
        }
    }
}
