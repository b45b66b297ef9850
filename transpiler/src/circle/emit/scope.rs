//! Where each local is declared, and what it is called.
//!
//! It is declared in the innermost block that has all its mentions. Several variables that were one cell share its name,
//! as long as none hides another that is still needed.

use std::collections::HashMap;
use std::ops::Range;

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::{Emitter, lower_case};
use crate::circle::ir::{Block, FunctionId, Program, VariableId};
use crate::rust::Names;

/// Statements are numbered from 1, in the order of the text. One reads at twice its number, and stores just after that.
type Time = usize;

#[derive(Default)]
struct Life {
    first: Time,
    last: Time,
    /// The number of the first statement of its block. A parameter has 0.
    home: usize,
    writes: usize,
}

#[derive(Default)]
pub(super) struct Scope {
    pub is_library: bool,
    pub function: Option<FunctionId>,
    /// How many loops are around the present statement, in this function and in those that call it.
    pub depth: usize,
    /// Whether the stack has been checked on the way to the present statement.
    pub has_descended: bool,
    lives: HashMap<VariableId, Life>,
    /// The variables of each block, from the last to be mentioned.
    homes: HashMap<usize, Vec<VariableId>>,
    /// The numbers of each statement and those inside it.
    extents: Vec<Range<usize>>,
    /// That of the statement that is being spelled.
    pub position: usize,
    names: Names,
    /// The identifiers of each name, each with the last time that it is needed.
    spellings: HashMap<String, Vec<(Ident, Time)>>,
    declared: HashMap<VariableId, Ident>,
}

impl Scope {
    pub fn new(program: &Program, id: FunctionId, is_library: bool) -> Scope {
        let (function, extents) = (&program.functions[id], vec![Range::default()]);
        let mut scope = Scope { is_library, function: Some(id), depth: function.depth, extents, ..Scope::default() };
        scope
            .lives
            .extend(function.parameters.iter().map(|&parameter| (parameter, Life { writes: 1, ..Life::default() })));
        scope.survey(&function.body, &mut vec![0]);
        let mut locals = Vec::from_iter(scope.lives.iter().filter(|(id, _)| !program.variables[**id].is_global));
        locals.sort_by_key(|(id, life)| std::cmp::Reverse((life.first, **id)));
        locals.into_iter().for_each(|(&id, life)| scope.homes.entry(life.home).or_default().push(id));
        scope
    }

    fn survey(&mut self, block: &Block, open: &mut Vec<usize>) {
        open.push(self.extents.len());
        for stmt in block {
            let position = self.extents.len();
            self.extents.push(position..position);
            let mut mention = |variable: VariableId, is_write: bool| {
                let time = 2 * position + usize::from(is_write);
                let life = self.lives.entry(variable).or_insert(Life { first: time, ..Life::default() });
                life.home = open[open.partition_point(|&start| start <= life.first / 2) - 1];
                (life.last, life.writes) = (time, life.writes + usize::from(is_write));
            };
            stmt.each_read(&mut |variable| mention(variable, false));
            stmt.written().iter().for_each(|&variable| mention(variable, true));
            stmt.blocks().into_iter().for_each(|inner| self.survey(inner, open));
            self.extents[position].end = self.extents.len();
        }
        open.pop();
    }

    /// The variables of the block that starts at `home` which the present statement is the first to mention.
    pub fn newcomers(&mut self, home: usize) -> Vec<VariableId> {
        let (waiting, end) = (self.homes.entry(home).or_default(), self.extents[self.position].end);
        std::iter::from_fn(|| waiting.pop_if(|variable| self.lives[variable].first / 2 < end)).collect()
    }

    /// Whether nothing mentions it after it is set.
    pub fn is_unused(&self, variable: VariableId) -> bool {
        self.lives[&variable].first == self.lives[&variable].last
    }

    fn spell(&mut self, items: &Names, wanted: &str, from: Time, until: Time) -> Ident {
        let spellings = self.spellings.entry(wanted.to_owned()).or_default();
        // Looking at a few is enough for a name that is used again and again.
        let free = spellings.iter().take(8).position(|spelling| spelling.1 < from).unwrap_or_else(|| {
            spellings.push((self.names.claim_inside(items, wanted), 0));
            spellings.len() - 1
        });
        spellings[free].1 = until;
        spellings[free].0.clone()
    }
}

impl Emitter<'_> {
    /// Its pattern. It is bound by the present statement if it `is_set` there, and otherwise before that.
    pub(super) fn declare(&mut self, variable: VariableId, is_set: bool) -> TokenStream {
        let (life, wanted) = (&self.scope.lives[&variable], lower_case(&self.program.variables[variable].name));
        let mutable = (life.writes > 1).then(|| quote!(mut));
        let name = self.scope.spell(&self.names, &wanted, 2 * self.scope.position + usize::from(is_set), life.last);
        self.scope.declared.insert(variable, name.clone());
        quote!(#mutable #name)
    }

    /// A name for the rest of the present statement.
    pub(super) fn temporary(&mut self, wanted: &str) -> Ident {
        self.scope.spell(&self.names, wanted, 2 * self.scope.position, 2 * self.scope.position + 1)
    }

    pub(super) fn variable(&self, variable: VariableId) -> TokenStream {
        match self.scope.declared.get(&variable) {
            Some(local) => quote!(#local),
            None => self.globals[&variable].clone(),
        }
    }
}
