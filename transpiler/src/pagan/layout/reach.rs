//! Makes sure that all code can reach the scopes that it uses: by a parameter, by links between objects, and by making
//! each object in time.

use index_vec::{IndexVec, index_vec};

use super::ScopeLayout;
use super::access::{Accesses, Route, is_distinct};
use crate::pagan::infer::{Object, Types};
use crate::pagan::ir::{ExprId, Kind, Program, ScopeId, ScopeKind, TOP, VarId};

pub(super) fn connect(program: &Program, types: &Types, accesses: &Accesses) -> IndexVec<ScopeId, ScopeLayout> {
    let mut connector = Connector::new(program, types, accesses);
    for (var, access) in accesses.vars.iter_enumerated().filter(|&(var, _)| accesses.is_stored(var)) {
        connector.pending.extend(access.far.iter().map(|&route| (route, program[var].scope)));
    }
    for scope in program
        .scopes
        .indices()
        .filter(|&scope| types.flow.reached[program[program[scope].parent.unwrap_or(TOP)].frame])
    {
        if program[scope].kind == ScopeKind::Struct {
            connector.start_struct(scope);
        } else if types.demand.compared.contains(&scope) && !connector.scopes[scope].is_distinct {
            connector.make_closure(scope);
        }
    }
    while let Some((route, target)) = connector.pending.pop() {
        connector.require(route, target);
    }
    for scope in program.scopes.indices() {
        connector.scopes[scope].birth = start_of_statement(program, scope, connector.scopes[scope].birth);
    }
    connector.scopes
}

/// The start of the statement of `scope` that `time` is in.
fn start_of_statement(program: &Program, scope: ScopeId, time: ExprId) -> ExprId {
    let statements = program.statements(program[scope].body);
    statements
        .get(statements.partition_point(|&statement| statement < time))
        .map_or(time, |&found| program[found].first)
}

struct Connector<'a> {
    program: &'a Program<'a>,
    types: &'a Types,
    scopes: IndexVec<ScopeId, ScopeLayout>,
    /// For a function, the ways by which code gets hold of it.
    mentions: IndexVec<ScopeId, Vec<Route>>,
    /// For a function, the calls that can reach it.
    calls: IndexVec<ScopeId, Vec<ExprId>>,
    /// Scopes that some route has to lead to.
    pending: Vec<(Route, ScopeId)>,
}

impl<'a> Connector<'a> {
    fn new(program: &'a Program, types: &'a Types, accesses: &Accesses) -> Connector<'a> {
        let count = program.scopes.len();
        let (mut mentions, mut calls) = (index_vec![Vec::new(); count], index_vec![Vec::new(); count]);
        for expr in types.flow.live(program) {
            match &program[expr].kind {
                Kind::Call(callee, arguments) => {
                    types.flow.targets(program, *callee, arguments.len()).for_each(|target| calls[target].push(expr));
                }
                &Kind::Function(function) => mentions[function] = mentions_of(program, types, accesses, expr),
                _ => {}
            }
        }
        Connector { program, types, scopes: objects(program, types, accesses), mentions, calls, pending: Vec::new() }
    }

    fn start_struct(&mut self, shape: ScopeId) {
        let (program, layout) = (self.program, &mut self.scopes[shape]);
        // The order of the text holds if each field is first declared by a statement that is sure to run.
        let is_irregular = |&var: &VarId| {
            let declarations = &program[var].declarations;
            let is_conditional = program[var].certain_from() != declarations[0] + 1;
            is_conditional && (declarations.len() > 1 || program[declarations[0]].in_loop)
        };
        layout.records_order =
            self.types.demand.printed.contains(&Object::Struct(shape)) && program[shape].vars.iter().any(is_irregular);
        let body = program[shape].body;
        layout.birth = if layout.records_order { program[body].first } else { body };
    }

    fn require(&mut self, route: Route, target: ScopeId) {
        match route {
            Route::Name(expr) => self.require_in_frame(expr, target),
            Route::Field(expr, _) if target == TOP => self.require_in_frame(expr, target),
            Route::Field(_, shape) | Route::Table(shape) => self.link(shape, target),
        }
    }

    fn require_in_frame(&mut self, expr: ExprId, target: ScopeId) {
        let frame = self.program.frame_of(expr);
        if self.program[target].frame == frame {
            self.scopes[target].birth = self.scopes[target].birth.min(expr);
        } else if target == TOP {
            self.pass_globals(frame);
        } else {
            self.scopes[frame].takes_outer = true;
            self.make_closure(frame);
            self.link(self.outer(frame), target);
        }
    }

    fn outer(&self, scope: ScopeId) -> ScopeId {
        self.scopes[scope].outer.expect("a scope that is required has an object")
    }

    fn pass_globals(&mut self, function: ScopeId) {
        if std::mem::replace(&mut self.scopes[function].takes_globals, true) {
            return;
        }
        self.pending.extend(self.calls[function].iter().map(|&call| (Route::Name(call), TOP)));
        if self.types.flow.escaped.contains(&Object::Function(function)) {
            self.make_closure(function);
            self.link(self.outer(function), TOP);
        }
    }

    fn make_closure(&mut self, function: ScopeId) {
        if !std::mem::replace(&mut self.scopes[function].is_closure, true) {
            let outer = self.outer(function);
            self.pending.extend(self.mentions[function].iter().map(|&route| (route, outer)));
        }
    }

    fn link(&mut self, mut scope: ScopeId, target: ScopeId) {
        while scope != target {
            let outer = self.outer(scope);
            if !std::mem::replace(&mut self.scopes[scope].is_linked, true) {
                self.pending.push((Route::Name(self.program[scope].body), outer));
            }
            scope = outer;
        }
    }
}

/// Which scopes have objects.
fn objects(program: &Program, types: &Types, accesses: &Accesses) -> IndexVec<ScopeId, ScopeLayout> {
    let mut scopes: IndexVec<ScopeId, ScopeLayout> = index_vec![ScopeLayout::default(); program.scopes.len()];
    for (id, scope) in program.scopes.iter_enumerated().filter(|(_, scope)| types.flow.reached[scope.frame]) {
        scopes[id].has_object =
            scope.kind == ScopeKind::Struct || scope.vars.iter().any(|&var| accesses.is_stored(var));
    }
    for &function in &types.demand.compared {
        scopes[function].is_distinct = is_distinct(program, types, function);
        // Otherwise the instance of its scope is its identity.
        scopes[program[function].parent.unwrap_or(TOP)].has_object |= !scopes[function].is_distinct;
    }
    for (id, scope) in program.scopes.iter_enumerated() {
        scopes[id].outer =
            scope.parent.and_then(|parent| if scopes[parent].has_object { Some(parent) } else { scopes[parent].outer });
    }
    scopes
}

/// Where the function of `literal` is got hold of. One that a constant holds is made wherever that is read.
fn mentions_of(program: &Program, types: &Types, accesses: &Accesses, literal: ExprId) -> Vec<Route> {
    match program[literal].parent.map(|parent| (parent, &program[parent].kind)) {
        Some((declaration, &Kind::Declare(var, _))) if accesses.vars[var].constant.is_some() => {
            let access = &accesses.vars[var];
            let near = access.near.iter().filter(|&&expr| expr != declaration || types.demand.used[expr]);
            near.map(|&expr| Route::Name(expr)).chain(access.far.iter().copied()).collect()
        }
        _ => vec![Route::Name(literal)],
    }
}
