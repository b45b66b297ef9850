//! Functions: their variables, their signatures, and the statics that describe them as dynamic values.

use std::collections::HashMap;

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::Emitter;
use super::bridge::lifetime_of;
use super::convert::Source;
use super::ty::spelled;
use crate::air::ir::{Argument, Callee, Function, FunctionId, Hold, Label, Pattern, Program, Stmt, Var, VarId};
use crate::air::tidy::{Mention, each_op, each_statement, mentions};
use crate::air::ty::{ANY, Access, Decision, Ty, TyId};
use crate::interface::plain;
use crate::rust::{Names, documentation, host_type};

/// What a function, or one that it calls, uses besides its parameters.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Needs {
    machine: bool,
    exports: bool,
}

impl Needs {
    pub fn arguments(self) -> TokenStream {
        [self.machine.then(|| quote!(m,)), self.exports.then(|| quote!(exports,))].into_iter().flatten().collect()
    }

    fn parameters(self) -> TokenStream {
        [self.machine.then(|| quote!(m: &Machine,)), self.exports.then(|| quote!(exports: &Exports,))]
            .into_iter()
            .flatten()
            .collect()
    }
}

pub(super) fn needs(program: &Program) -> HashMap<FunctionId, Needs> {
    let (mut all, mut is_settled) = (HashMap::<FunctionId, Needs>::new(), false);
    while !std::mem::replace(&mut is_settled, true) {
        for &id in &program.reached {
            let mut needs = Needs::default();
            each_op(&program.functions[id].body, &mut |op| {
                let inner = if let Callee::Compiled(callee, _) = op.callee { all.get(&callee).copied() } else { None };
                needs.machine |= inner.is_some_and(|inner| inner.machine)
                    || op.arguments.iter().any(|own| matches!(own, Argument::Machine));
                needs.exports |= inner.is_some_and(|inner| inner.exports)
                    || op.arguments.iter().any(|own| matches!(own, Argument::Export(_)));
            });
            is_settled &= all.insert(id, needs) == Some(needs);
        }
    }
    all
}

/// The function that is being written.
#[derive(Default)]
pub(super) struct Scope {
    id: Option<FunctionId>,
    /// Each variable that is stored, and whether it changes.
    variables: HashMap<VarId, (Ident, bool)>,
    /// By the address of a statement, the variables that are declared before it.
    declarations: HashMap<*const Stmt, Vec<VarId>>,
    /// Each with whether it is a loop's, and its name once it needs one.
    pub open_labels: Vec<(Label, bool, Option<TokenStream>)>,
    pub label_count: usize,
}

impl Scope {
    pub fn id(&self) -> FunctionId {
        self.id.expect("a function is being written")
    }

    pub fn function<'a>(&self, program: &'a Program) -> &'a Function {
        &program.functions[self.id()]
    }

    pub fn name(&self, var: VarId) -> Option<&Ident> {
        self.variables.get(&var).map(|(name, _)| name)
    }

    pub fn is_mutable(&self, var: VarId) -> bool {
        self.variables.get(&var).is_some_and(|&(_, is_mutable)| is_mutable)
    }

    pub fn declared_at(&self, stmt: &Stmt) -> Vec<VarId> {
        self.declarations.get(&std::ptr::from_ref(stmt)).cloned().unwrap_or_default()
    }
}

impl<'a> Emitter<'a> {
    /// A context is passed even if nothing of it is stored, since the way to it has to be checked.
    pub(super) fn is_passed(&self, parameter: &Var) -> bool {
        !self.layout.is_empty(parameter.ty)
            || parameter.hold != Hold::Owned && parameter.name.as_ref().is_some_and(|name| name.name() != "prelude")
    }

    pub(super) fn function_name(&mut self, id: FunctionId) -> Ident {
        let title =
            self.program.functions[id].definition.and_then(|definition| self.program.titles.functions.get(&definition));
        let door = self.program.doors.iter().position(|&door| door == id);
        let title = match title {
            _ if id == self.program.main => "run".to_owned(),
            _ if door.is_some() => format!("call_{}", plain(&self.interface().exports[door.unwrap_or(0)].name)),
            Some((title, _)) => spelled(title),
            None => if self.program.functions[id].definition.is_some() { "closure" } else { "enter" }.to_owned(),
        };
        self.functions.entry(id).or_insert_with(|| self.names.claim(&title)).clone()
    }

    pub(super) fn binding(&mut self, var: VarId) -> Option<TokenStream> {
        let (name, mutable) = (self.scope.name(var)?.clone(), self.scope.is_mutable(var).then(|| quote!(mut)));
        let Var { ty, hold, .. } = self.scope.function(self.program).vars[var];
        let ty = match &self.types[ty] {
            Ty::Host(host) if self.scope.function(self.program).parameters.contains(&var) => {
                host_type(self.interface(), host, &quote!('host))
            }
            _ => self.ty(ty),
        };
        Some(match hold {
            Hold::Owned => quote!(#mutable #name: #ty),
            Hold::Shared => quote!(#name: &#ty),
            Hold::Exclusive => quote!(#name: &mut #ty),
        })
    }

    fn enter(&mut self, id: FunctionId) {
        let (function, mut names) = (&self.program.functions[id], Names::default());
        // A variable must not hide a function that is called.
        each_op(&function.body, &mut |op| {
            if let Callee::Compiled(callee, _) = op.callee {
                self.function_name(callee);
            }
        });
        let mut bound = function.parameters.clone();
        each_statement(&function.body, &mut |stmt| match stmt {
            Stmt::Loop(_, Some((var, _)), _) => bound.push(*var),
            Stmt::Match(_, arms) => bound.extend(arms.iter().filter_map(|(pattern, _)| match *pattern {
                Pattern::Some(var) | Pattern::Member(_, var) => Some(var),
                _ => None,
            })),
            _ => {}
        });
        self.scope = Scope { id: Some(id), ..Scope::default() };
        for (var, Mention { first, writes }) in mentions(function) {
            let (Var { ty, name, .. }, is_bound) = (&function.vars[var], bound.contains(&var));
            if !self.layout.is_empty(*ty) {
                let name = names
                    .claim_inside(&self.names, &name.as_ref().map_or("value".to_owned(), |name| spelled(name.name())));
                self.scope.variables.insert(var, (name, writes > usize::from(!is_bound)));
                self.scope.declarations.entry(first).or_default().extend((!is_bound).then_some(var));
            }
        }
    }

    pub(super) fn function(&mut self, id: FunctionId) -> TokenStream {
        let (function, needs) = (&self.program.functions[id], self.needs[&id]);
        self.enter(id);
        let mut parameters = TokenStream::new();
        for (var, parameter) in function.parameters.iter().map(|&var| (var, &function.vars[var])) {
            let (ty, is_passed) = (self.ty(parameter.ty), self.is_passed(parameter));
            let reference = [quote!(), quote!(&), quote!(&mut)].into_iter().nth(parameter.hold as usize);
            let binding = self.binding(var).unwrap_or_else(|| quote!(_: #reference #ty));
            parameters.extend(is_passed.then(|| quote!(#binding,)));
        }
        parameters.extend(self.places.enter(self.indices.functions[&id]));
        let result =
            function.result.filter(|&result| !self.layout.is_empty(result)).map(|result| self.ty(result)).into_iter();
        let depth = function.recursion.map(|call| self.places.at(call)).map(|at| quote!(let _depth = descend(#at);));
        let body = self.block(&function.body, true);
        let rest = match id == self.program.main {
            true => {
                let keys = self.program.exports.iter().map(|(key, _)| key.name());
                let exports = (!self.program.exports.is_empty())
                    .then(|| quote!(let exports = &*m.declare::<Exports>(&[#(#keys),*]);));
                let captures = self.interface.is_none().then(|| quote!(, captures: &[Val]));
                quote!((m: &Machine #captures) #(-> #result)* { #exports #body })
            }
            false => {
                let needs = needs.parameters();
                quote!((#needs #parameters) #(-> #result)* { #depth #body })
            }
        };
        let text = format!("{:?} {rest}", function.definition);
        if let Some(twin) = self.bodies.get(&text).filter(|_| !self.functions.contains_key(&id)) {
            self.functions.insert(id, twin.clone());
            return quote!();
        }
        let name = self.function_name(id);
        self.bodies.insert(text, name.clone());
        let comments = function.definition.and_then(|definition| self.program.titles.functions.get(&definition));
        let comments = comments.into_iter().flat_map(|(_, comments)| comments).map(|comment| documentation(comment));
        let (lifetime, inline) = (lifetime_of(&rest), self.inlined.contains(&id).then(|| quote!(#[inline(always)])));
        quote!(#(#comments)* #inline fn #name #lifetime #rest)
    }

    /// The static for functions of the type `ty`.
    pub(super) fn code(&mut self, ty: TyId) -> Ident {
        let title =
            if let Ty::Function(id, _) = self.types[ty] { self.program.titles.functions.get(&id) } else { None };
        let title = title.map_or("closure".to_owned(), |(title, _)| spelled(title));
        self.codes.entry(ty).or_insert_with(|| self.names.claim(&title.to_uppercase())).clone()
    }

    pub(super) fn code_items(&mut self) -> TokenStream {
        let mut codes = Vec::from_iter(self.codes.clone());
        codes.sort_by_key(|&(ty, _)| ty);
        codes.into_iter().map(|(ty, name)| self.code_item(ty, &name)).collect()
    }

    fn code_item(&mut self, ty: TyId, name: &Ident) -> TokenStream {
        let Ty::Function(id, parts) = &self.types[ty] else { unreachable!("it is a function's") };
        let (definition, prelude_ty, is_open) =
            (&self.types.definitions[*id], self.ty(parts[0]), self.types.facts.holds(&Decision::Open));
        let (body, input) = (self.quoted(definition.body), definition.input.iter().map(|key| key.name()));
        let caller = definition
            .caller
            .iter()
            .map(|(key, access)| (key.name(), *access == Access::Constant))
            .map(|(key, is_constant)| quote!(#key, #is_constant));
        let prelude = is_open
            .then(|| self.convert(Source::Rust(parts[0], quote!(this.captured::<#prelude_ty>().clone())), ANY))
            .into_iter();
        let entry = self.program.entries.get(&ty).map(|&entry| {
            let (function, needs) = (self.function_name(entry), self.needs[&entry]);
            // The evaluator may call it before all the exports are made, or under another configuration.
            let is_complete = self
                .export_names
                .last()
                .filter(|_| is_open)
                .map(|last| quote!(.filter(|exports| exports.#last.exists())));
            let exports = needs.exports.then(|| {
                quote! {
                    let Some(exports) = &m.exports::<Exports>() #is_complete else { return this.interpret(m, input) };
                }
            });
            let (needs, prelude) =
                (needs.arguments(), (!self.layout.is_empty(parts[0])).then(|| quote!(this.captured(),)));
            let caller = if definition.caller.is_some() { quote!(m.caller()) } else { quote!(Val::UNIT) };
            quote!(.entry(|m, this, input| { #exports #function(#needs #prelude #caller, input) }))
        });
        let foreign = definition.import.map(|_| quote!(.foreign()));
        quote!(static #name: Compiled = Compiled::new(|| #body) #foreign #(.caller(#caller))* #(.input(#input))* #(.prelude(|this| #prelude))* #entry;)
    }
}
