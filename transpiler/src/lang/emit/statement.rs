//! Statements, and the functions that hold them. A long program is cut into parts, which hand variables on in vectors.

use std::collections::{BTreeSet, HashMap};

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::Emitter;
use super::ty::compound;
use crate::lang::ir::{Kind, Statement, VarId};
use crate::lang::lex::spelled;
use crate::lang::ty::Type;
use crate::rust::{documentation, number};

/// A program with more statements is cut up, since `rustc` is slow on long functions.
const MAX_WHOLE: usize = 400;
const PART_SIZE: usize = 50;

/// The variables that `statements` read and do not bind.
fn inputs(statements: &[Statement]) -> BTreeSet<VarId> {
    let (mut read, mut bound) = (
        BTreeSet::new(),
        statements.iter().flat_map(|statement| statement.targets.clone()).collect::<BTreeSet<VarId>>(),
    );
    statements.iter().flat_map(|statement| &statement.value).for_each(|value| {
        value.walk(&mut |expr| match expr.kind {
            Kind::Variable(variable) => _ = read.insert(variable),
            Kind::With(variable, ..) => _ = bound.insert(variable),
            _ => {}
        });
    });
    &read - &bound
}

/// A comment without its marks.
fn comment_text(comment: &str) -> &str {
    comment.strip_prefix("/*").map_or(comment[2..].trim_start_matches('!'), |block| &block[..block.len() - 2])
}

impl Emitter<'_, '_> {
    pub(super) fn variable(&self, variable: VarId) -> TokenStream {
        let name = &self.variables[variable];
        // The only `_` that is read is the argument of a function that takes a pair.
        if self.program.variables[variable].name == "_" { quote!(pair) } else { quote!(#name) }
    }

    pub(super) fn statement(&mut self, statement: &Statement) -> TokenStream {
        let rust = self.plain_statement(statement);
        if !self.job.options.debug || statement.value.is_none() {
            return rust;
        }
        let named =
            statement.targets.iter().map(|&target| (&self.program.variables[target].name, &self.variables[target]));
        let (names, values): (Vec<_>, Vec<_>) = named.filter(|(name, _)| *name != "_" && *name != "$").unzip();
        let at = self.places.at(statement.start);
        quote!(debug::pause(#at, NAMES); #rust #(debug::bind(#names, &#values);)*)
    }

    fn plain_statement(&mut self, statement: &Statement) -> TokenStream {
        let comments: TokenStream =
            statement.comments.iter().map(|comment| documentation(comment_text(comment))).collect();
        let Some(value) = &statement.value else {
            return if comments.is_empty() { quote!() } else { quote!(#comments let _ = ();) };
        };
        let rust = if self.is_bare { self.bare(value) } else { self.expr(value).into_token_stream() };
        let ty = self.ty(&value.ty);
        let is_shown = self.job.options.bindings;
        let mut seen = BTreeSet::new();
        // Of two names that are alike, the last is the one that stays.
        let mut names: Vec<TokenStream> = (statement.targets.iter().rev())
            .map(|&target| (&self.variables[target], &*self.program.variables[target].name))
            .map(
                |(name, source)| {
                    if source != "_" && source != "$" && seen.insert(name) { quote!(#name) } else { quote!(_) }
                },
            )
            .collect();
        names.reverse();
        let pattern = match &names[..] {
            [] if comments.is_empty() => return quote!(#rust;),
            [] => quote!(_),
            [name] => name.clone(),
            _ => compound(&value.ty, &names),
        };
        if !is_shown || names.is_empty() {
            return quote!(#comments let #pattern: #ty = #rust;);
        }
        let lines = statement.targets.iter().enumerate().map(|(index, &target)| {
            let variable = &self.program.variables[target];
            let (label, part) = (
                format!("{}: {}", spelled(&variable.name), variable.ty),
                (names.len() > 1).then(|| super::ty::projection(&value.ty, index)),
            );
            quote!(bind(#label, &pair #part);)
        });
        quote!(#comments let pair: #ty = #rust; #(#lines)* let #pattern = pair;)
    }

    /// `run` and its parts. A `result` is a type, and a value that is made of the `retained` variables.
    pub(super) fn functions(&mut self, result: Option<(TokenStream, TokenStream)>, retained: &[VarId]) -> TokenStream {
        let (program, parameters) = (self.program, self.parameters(true));
        let retained: BTreeSet<VarId> = retained.iter().copied().filter(|_| result.is_some()).collect();
        let (ty, result) = result.unwrap_or((quote!(()), quote!(())));
        if program.statements.len() <= MAX_WHOLE {
            let body: TokenStream = program.statements.iter().map(|statement| self.statement(statement)).collect();
            return quote!(#[inline(always)] pub fn run(#parameters) -> Result<#ty, Error> { #body Ok(#result) });
        }

        let parts: Vec<(&[Statement], BTreeSet<VarId>)> =
            program.statements.chunks(PART_SIZE).map(|part| (part, inputs(part))).collect();
        let carried: BTreeSet<VarId> = parts.iter().flat_map(|(_, inputs)| inputs).chain(&retained).copied().collect();
        // Each is pushed as it is bound, so they lie in the order of their numbers.
        let (mut vectors, mut types, mut spots) = (HashMap::<&Type, (usize, usize)>::new(), Vec::new(), HashMap::new());
        for &variable in &carried {
            let (ty, count) = (&program.variables[variable].ty, vectors.len());
            let (vector, length) = vectors.entry(ty).or_insert((count, 0));
            types.extend((*length == 0).then(|| self.ty(ty)));
            spots.insert(variable, (number(*vector), number(*length), self.variable(variable)));
            *length += 1;
        }
        let save = |variable: &VarId| spots.get(variable).map(|(vector, _, name)| quote!(carried.#vector.push(#name);));
        let load = |variable: &VarId| {
            spots.get(variable).map(|(vector, index, name)| quote!(let #name = carried.#vector[#index];))
        };

        let (functions, passed) = (
            self.parameters(false),
            self.program.captures.iter().zip(&self.captures).filter(|(capture, _)| capture.1.is_none()),
        );
        let passed: TokenStream = passed.map(|(_, name)| quote!(&mut #name,)).collect();
        let (mut items, mut calls) = (TokenStream::new(), TokenStream::new());
        for (statements, inputs) in &parts {
            let (name, loads) = (self.names.claim("part"), inputs.iter().map(load));
            let body = statements.iter().map(|statement| {
                let (rust, saves) = (self.statement(statement), statement.targets.iter().map(save));
                quote!(#rust #(#saves)*)
            });
            items.extend(quote!(#[inline(never)] fn #name(#functions carried: &mut Carried) -> Result<(), Error> { #(#loads)* #(#body)* Ok(()) }));
            calls.extend(quote!(#name(#passed carried)?;));
        }
        let (saves, loads) =
            (program.captures.iter().flat_map(|(_, variable)| variable).map(save), retained.iter().map(load));
        quote! {
            #[derive(Default)]
            struct Carried(#(Vec<#types>),*);
            #items
            pub fn run(#parameters) -> Result<#ty, Error> {
                let carried = &mut Carried::default();
                #(#saves)*
                #calls
                #(#loads)*
                Ok(#result)
            }
        }
    }

    pub(super) fn is_long(&self) -> bool {
        self.program.statements.len() > MAX_WHOLE
    }
}
