//! An object *escapes* if it gets into a type that could be anything, or to the host. Whatever can be done to an unknown
//! value is assumed to be done to each escaped object.
//!
//! ```text
//! host(point)  other.x = "a"      if `other` could be anything, the `x` of `point` can be a string
//! ```

use std::collections::HashSet;

use super::solver::{Place, Solver};
use super::{Atoms, Escaped, Object, Type};
use crate::pagan::ir::{Kind, Program, ScopeId, ScopeKind, VarId};
use crate::pagan::syntax::ast::Name;

impl Solver<'_> {
    /// Lets all that `place` ever holds escape.
    pub(super) fn leak(&mut self, place: Place) {
        if !std::mem::replace(&mut self.cell(place).leaks, true) {
            let ty = self.cell(place).ty.clone();
            self.escaping.push(ty);
        }
    }

    pub(super) fn escape(&mut self, ty: &Type) {
        let is_new =
            |object: &&Object| self.lost.objects.binary_search_by_key(&object.scope, |lost| lost.scope).is_err();
        let new: Vec<Object> = ty.objects.iter().filter(is_new).copied().collect();
        self.lost.absorb(ty, &mut self.meetings);
        if let Some(array) = ty.array {
            self.add(Place::Elements(array), &Type { atoms: Atoms::ANY, ..Type::default() });
        }
        for object in new {
            let scope = &self.program[object.scope];
            if scope.kind == ScopeKind::Function {
                let arguments = vec![Type::of(Atoms::ANY, scope.literal); scope.parameters.len()];
                let entry = self.entry(object, &arguments);
                self.entries.insert(object.scope, entry);
                self.drafts[self.same_copies.find(entry)].users += 1;
                self.enter(entry, &arguments);
                self.leak(self.place_of(entry, scope.body));
            } else {
                for (name, is_assignable) in self.escaped.open_fields(self.program, object.scope) {
                    self.open_field(object, &name, is_assignable);
                }
            }
        }
    }

    fn open_field(&mut self, object: Object, name: &Name, is_assignable: bool) {
        let any = Type::of(Atoms::ANY, self.program[object.scope].literal);
        for field in self.fields(object, name) {
            if is_assignable { self.add(field, &any) } else { self.leak(field) }
        }
    }

    /// Notes that `name` is looked for in a value that could be anything.
    pub(super) fn use_loosely(&mut self, name: &Name, assigns: bool) {
        let names = if assigns { &mut self.escaped.writes } else { &mut self.escaped.reads };
        if names.insert(name.clone()) {
            self.lost.objects.clone().into_iter().for_each(|object| self.open_field(object, name, assigns));
        }
    }
}

impl Escaped {
    pub fn all(&self) -> Type {
        Type { objects: self.objects.keys().copied().collect(), array: self.array, ..Type::default() }
    }

    pub(super) fn open_fields(&self, program: &Program, shape: ScopeId) -> Vec<(Name, bool)> {
        let own = program[shape].vars.iter().map(|&var| (program[var].name.clone(), !self.methods.contains(&var)));
        let loose = self.reads.union(&self.writes).filter(|&name| !program[shape].names.contains_key(name));
        own.chain(loose.map(|name| (name.clone(), self.writes.contains(name)))).collect()
    }
}

pub(super) fn methods(program: &Program) -> HashSet<VarId> {
    let assigned: HashSet<&Name> = (program.exprs.iter())
        .filter_map(|expr| match &expr.kind {
            Kind::Assign(lookup, _) => Some(&lookup.name),
            Kind::SetField { name, .. } => Some(name),
            _ => None,
        })
        .collect();
    let holds_function = |var: VarId| {
        program.only_initializer(var).is_some_and(|value| matches!(program[value].kind, Kind::Function(_)))
    };
    program.vars.indices().filter(|&var| holds_function(var) && !assigned.contains(&program[var].name)).collect()
}
