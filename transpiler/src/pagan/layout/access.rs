//! Gathers how each variable is reached, and from that decides how it is stored.

use index_vec::{IndexVec, index_vec};

use super::{Cell, ScopeLayout, Storage};
use crate::pagan::infer::{Object, Types};
use crate::pagan::ir::{ExprId, Kind, Lookup, NEVER, Program, ScopeId, TOP, VarId};

/// The way by which code comes to a variable.
#[derive(Clone, Copy)]
pub(super) enum Route {
    /// By name, in this expression.
    Name(ExprId),
    /// As a field of this struct, in this expression.
    Field(ExprId, ScopeId),
    /// Through the table of this struct, with nothing but the struct at hand.
    Table(ScopeId),
}

#[derive(Clone, Default)]
pub(super) struct VarAccess {
    /// The reads and writes by name in its own frame, in order.
    pub near: Vec<ExprId>,
    /// All the others.
    pub far: Vec<Route>,
    pub is_assigned: bool,
    is_assigned_from_afar: bool,
    pub is_optional: bool,
    /// What it always holds, if that needs no storage.
    pub constant: Option<ExprId>,
}

pub(super) struct Accesses {
    pub vars: IndexVec<VarId, VarAccess>,
}

pub(super) fn gather(program: &Program, types: &Types) -> Accesses {
    let mut accesses = Accesses { vars: index_vec![VarAccess::default(); program.vars.len()] };
    for expr in types.flow.live(program) {
        match &program[expr].kind {
            Kind::Read(lookup) => accesses.note(program, lookup, Route::Name(expr), false),
            Kind::Assign(lookup, _) => accesses.note(program, lookup, Route::Name(expr), true),
            &Kind::Declare(var, _) => accesses.vars[var].near.push(expr),
            kind @ (Kind::Field(object, name) | Kind::SetField { object, name, .. }) => {
                for shape in types.flow.exprs[*object].shapes() {
                    let assigns = matches!(kind, Kind::SetField { .. });
                    accesses.note(program, &program.look_up_field(shape, name), Route::Field(expr, shape), assigns);
                }
            }
            &Kind::Struct(shape) => accesses.note_table(program, types, shape),
            _ => {}
        }
    }
    for var in program.vars.indices() {
        accesses.vars[var].constant = accesses.constant(program, types, var);
    }
    accesses
}

/// Whether the function's literal must make a value unlike any other each time that it runs in one scope.
pub(super) fn is_distinct(program: &Program, types: &Types, function: ScopeId) -> bool {
    program[program[function].literal].in_loop && types.demand.compared.contains(&function)
}

impl Accesses {
    fn note(&mut self, program: &Program, lookup: &Lookup, route: Route, assigns: bool) {
        for var in lookup.vars() {
            let access = &mut self.vars[var];
            access.is_optional |= Some(var) != lookup.sure;
            access.is_assigned |= assigns;
            match route {
                Route::Name(expr) if program.frame_of(expr) == program[program[var].scope].frame => {
                    access.near.push(expr)
                }
                _ => {
                    access.far.push(route);
                    access.is_assigned_from_afar |= assigns;
                }
            }
        }
    }

    fn note_table(&mut self, program: &Program, types: &Types, shape: ScopeId) {
        if types.flow.escaped.contains(&Object::Struct(shape)) {
            for (name, assignable) in types.flow.open_fields(program, shape) {
                self.note(program, &program.look_up_field(shape, name), Route::Table(shape), assignable);
            }
        } else if types.demand.printed.contains(&Object::Struct(shape)) {
            for &var in &program[shape].vars {
                self.note(program, &program.look_up_own(var), Route::Table(shape), false);
            }
        }
    }

    fn constant(&self, program: &Program, types: &Types, var: VarId) -> Option<ExprId> {
        let access = &self.vars[var];
        let value = program.only_initializer(var).filter(|_| !access.is_assigned && !access.is_optional)?;
        let is_constant = match program[value].kind {
            Kind::Function(function) => !is_distinct(program, types, function),
            Kind::Builtin(_) => true,
            Kind::Integer(_) | Kind::String(_) => program[var].scope == TOP && !access.far.is_empty(),
            _ => false,
        };
        is_constant.then_some(value)
    }

    /// Whether `var` has to be a field of its scope's object.
    pub fn is_stored(&self, var: VarId) -> bool {
        self.vars[var].constant.is_none() && !self.vars[var].far.is_empty()
    }

    pub fn storage(
        &self,
        program: &Program,
        types: &Types,
        scopes: &IndexVec<ScopeId, ScopeLayout>,
        var: VarId,
    ) -> Storage {
        let (access, birth) = (&self.vars[var], scopes[program[var].scope].birth);
        if let Some(value) = access.constant {
            return Storage::Constant(value);
        }
        if !self.is_stored(var) || birth == NEVER {
            return Storage::Local;
        }
        let written_later = |&expr: &ExprId| expr >= birth && !matches!(program[expr].kind, Kind::Read(_));
        let changes = access.is_assigned_from_afar || access.near.iter().any(written_later);
        let is_written_once =
            !access.is_assigned && matches!(program[var].declarations[..], [only] if !program[only].in_loop);
        let repr = types.of_var(var);
        Storage::Field(match program[var].certain_from() <= birth {
            true if changes => Cell::Slot,
            true => Cell::Fixed,
            false if !access.is_optional && repr.has_default() && (repr.is_copy() || !is_written_once) => Cell::Slot,
            false if is_written_once => Cell::Once,
            false => Cell::Maybe,
        })
    }
}
