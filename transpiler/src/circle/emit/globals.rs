//! Spells `Globals`, which holds what is left of the global array; how a program starts and ends; and what the runtime
//! calls to run general values.

use std::collections::{BTreeMap, BTreeSet};

use pentoxide_runtime::circle::internal::CELLS;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::scope::Scope;
use super::value::Operand;
use super::{Emitter, code_number, lower_case};
use crate::circle::analysis::{GENERAL, GLOBAL};
use crate::circle::constant::Constant;
use crate::circle::ir::{Expr, MAIN, Place, RegionId, Stmt, VariableId};
use crate::circle::layout::{Form, Storage};
use crate::rust::{Fragment, Names, number};

/// More variables than this are kept in an array for each type, since `rustc` is slow with a large struct.
const MAX_FIELDS: usize = 200;

impl Emitter<'_> {
    /// The struct, and the function `run` that makes it, if the program needs them.
    pub(super) fn globals(&mut self) -> (TokenStream, TokenStream) {
        let mut names = Names::default();
        let (mut declarations, mut values) = (TokenStream::new(), TokenStream::new());
        let count = number(self.source.captures.len());
        if self.is_hosted {
            let words =
                self.source.slots.iter().skip(CELLS.len()).filter_map(|slot| slot.index.name().map(|name| &**name));
            declarations = quote!(captures: [Val; #count], memory: Memory,);
            values = quote!(captures, memory: Memory::new(&[#(#words),*]),);
            ["captures", "memory"].into_iter().for_each(|own| _ = names.claim(own));
        }
        self.name_members(GLOBAL, &mut names);
        declarations.extend(self.member_declarations(GLOBAL));
        values.extend(self.member_values(GLOBAL, None));
        self.global_variables(&mut names, &mut declarations, &mut values);
        self.has_globals = !declarations.is_empty() || self.has_dispatcher();

        let (main, item) = (self.functions[MAIN].clone(), quote!(struct Globals { #declarations }));
        if !self.has_globals {
            return (quote!(), quote!());
        } else if self.source.has_hooks {
            let cells = self.global_cells();
            return (item, quote!(fn run() { debug::run(Globals { #values }, #main, |g| &g.#cells); }));
        } else if !self.is_hosted {
            return (item, quote!(fn run() { #main(&mut Globals { #values }); }));
        }
        let exports: TokenStream = self.layout.regions[&GLOBAL].iter().map(|&region| self.export(region)).collect();
        let body = quote!(let mut g = Globals { #values }; #main(&mut g); #exports g.memory);
        (item, quote!(pub fn run(captures: [Val; #count]) -> Memory { #body }))
    }

    /// The member that has all the cells, in a program for the debugger.
    pub(super) fn global_cells(&self) -> &Ident {
        &self.members[&self.layout.regions[&GLOBAL][0]]
    }

    fn global_variables(&mut self, names: &mut Names, declarations: &mut TokenStream, values: &mut TokenStream) {
        let mut used = BTreeSet::new();
        self.program.lazies.iter().for_each(|lazy| lazy.each_variable(&mut |variable| _ = used.insert(variable)));
        self.program.each_stmt(&mut |_, stmt| {
            stmt.each_read(&mut |variable| _ = used.insert(variable));
            used.extend(stmt.written());
        });
        used.retain(|&variable| self.program.variables[variable].is_global);
        let mut pools: BTreeMap<String, Vec<VariableId>> = BTreeMap::new();
        for &variable in &used {
            let ty = self.type_of(variable);
            if used.len() > MAX_FIELDS {
                pools.entry(ty.to_string()).or_default().push(variable);
                continue;
            }
            let name = names.claim(&lower_case(&self.program.variables[variable].name));
            declarations.extend(quote!(#name: #ty,));
            values.extend(quote!(#name: Default::default(),));
            self.globals.insert(variable, quote!(g.#name));
        }
        for pool in pools.into_values() {
            let (name, ty, count) = (names.claim("variables"), self.type_of(pool[0]), number(pool.len()));
            declarations.extend(quote!(#name: [#ty; #count],));
            values.extend(quote!(#name: filled(),));
            let position = |(position, variable): (usize, VariableId)| (variable, number(position));
            self.globals.extend(
                pool.into_iter().enumerate().map(position).map(|(it, position)| (it, quote!(g.#name[#position]))),
            );
        }
    }

    /// Whether it is in an array with other variables, none of which can be borrowed while it is changed.
    pub(super) fn is_pooled(&self, place: &Place) -> bool {
        self.globals.len() > MAX_FIELDS && place.variable().is_some_and(|variable| self.globals.contains_key(&variable))
    }

    /// Hands a region of the global array to the host.
    fn export(&mut self, region: RegionId) -> TokenStream {
        let (member, name) = (self.layout.member(region), self.members[&region].clone());
        let mut keep = |index: &Constant, place: TokenStream| {
            let value = self.load(&member.cell, Operand::Place(place), &self.heap.content(region));
            let (index, value) = (index.spelled(), self.multiple(value).lent());
            quote!(g.memory.keep(#index, #value);)
        };
        match &member.form {
            Form::Field(index) => keep(index, quote!(g.#name)),
            Form::Choice(keys) => {
                keys.iter().zip((0_i64..).map(number)).map(|(key, at)| keep(key, quote!(g.#name[#at]))).collect()
            }
            Form::Row(origin, powers) => {
                let (origin, powers) = (origin.spelled(), powers.iter().copied().map(number));
                quote!(g.memory.keep_row(#origin, &[#(#powers),*], g.#name);)
            }
            Form::Cells(_) => quote!(g.memory.keep_cells(g.#name);),
        }
    }

    fn has_dispatcher(&self) -> bool {
        let mut found = !self.program.lazies.is_empty() || self.source.has_hooks;
        self.program
            .each_stmt(&mut |_, stmt| found |= matches!(stmt, Stmt::Execute(it) if it.is_general && !it.is_idle()));
        found
    }

    pub(super) fn dispatcher(&mut self) -> TokenStream {
        if !self.has_dispatcher() {
            return quote!();
        }
        self.scope = Scope::default();
        self.places.enter(self.program.functions.len());
        let run = self.program.open.iter().map(|&(code, function)| {
            let (number, name, caller) =
                (code_number(code), &self.functions[function], self.is_library(function).then(|| quote!(caller,)));
            let call = self.places.call(
                self.places.routine(),
                (function.index(), None),
                |here| quote!(#name(#caller self, #here)),
            );
            quote!(#number => #call,)
        });
        let (run, count): (TokenStream, _) = (run.collect(), self.named_count());
        let lazies = self.program.lazies.iter().enumerate();
        let lazy = |(position, lazy): (usize, &Expr)| {
            self.scope.position += 1;
            let (position, value) =
                (number(position), self.apart(|it| Fragment::atom(it.stored(lazy, &Storage::Mixed(GENERAL)))));
            quote!(#position => #value,)
        };
        let lazies: TokenStream = lazies.map(lazy).collect();
        quote! {
            impl Program<#count> for Globals {
                fn run(&mut self, code: u32, caller: At) { match code { #run _ => {} } }
                fn evaluate(&self, code: u32) -> Any<#count> { let g = self; match code { #lazies _ => Mixed::default() } }
            }
        }
    }
}
