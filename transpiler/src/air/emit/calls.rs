//! What the story of an error has to know of the functions that are called, and of the calls that were expanded in them.

use std::collections::HashMap;

use crate::air::ir::{At, Callee, ExpansionId, FunctionId, Program};
use crate::air::tidy::{each_at, each_op};
use crate::air::ty::DefinitionId;
use crate::rust::{Routine, Title};
use crate::source::Span;

/// The index of each among the routines.
#[derive(Default)]
pub(super) struct Indices {
    pub functions: HashMap<FunctionId, usize>,
    pub expansions: HashMap<ExpansionId, usize>,
}

struct Builder<'a> {
    program: &'a Program,
    routines: Vec<Routine>,
    indices: Indices,
}

pub(super) fn routines(program: &Program) -> (Vec<Routine>, Indices) {
    let mut builder = Builder { program, routines: Vec::new(), indices: Indices::default() };
    for &id in &program.reached {
        builder.indices.functions.insert(id, builder.routines.len());
        builder.routines.push(builder.routine(program.functions[id].definition));
    }
    for &id in &program.reached {
        each_at(&program.functions[id].body, &mut |at| builder.holder(id, at).can_fail |= !at.is_remote);
        each_op(&program.functions[id].body, &mut |op| {
            if let Callee::Compiled(callee, at) = op.callee {
                let callee = builder.indices.functions[&callee];
                builder.holder(id, at).calls.push((callee, site(program, id, at)));
            }
        });
    }
    (builder.routines, builder.indices)
}

/// The source does not make the call by which an entry or a door leads to its function.
pub(super) fn site(program: &Program, caller: FunctionId, call: At) -> Option<Span> {
    let is_written =
        caller == program.main || program.functions[caller].definition.is_some() || call.expansion.is_some();
    is_written.then_some(call.span)
}

impl Builder<'_> {
    fn routine(&self, definition: Option<DefinitionId>) -> Routine {
        let title = |id: DefinitionId| {
            self.program.titles.functions.get(&id).map_or(Title::Anonymous, |(name, _)| Title::Named(name.clone()))
        };
        Routine { title: definition.map_or(Title::None, title), ..Routine::default() }
    }

    fn holder(&mut self, function: FunctionId, at: At) -> &mut Routine {
        let index = self.index(function, at);
        &mut self.routines[index]
    }

    fn index(&mut self, function: FunctionId, at: At) -> usize {
        let Some(expansion) = at.expansion else { return self.indices.functions[&function] };
        if !self.indices.expansions.contains_key(&expansion) {
            let (definition, call) = self.program.expansions[expansion];
            let expanded_at = Some((self.index(function, call), call.span));
            self.indices.expansions.insert(expansion, self.routines.len());
            self.routines.push(Routine { expanded_at, ..self.routine(Some(definition)) });
        }
        self.indices.expansions[&expansion]
    }
}
