//! The scopes that have objects: their Rust structs, their tables, and the code that makes an instance.

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::code::{Code, Hold};
use super::variable::{Origin, object_repr};
use crate::pagan::infer::{Object, Repr};
use crate::pagan::ir::{Lookup, NEVER, ScopeId, VarId};
use crate::pagan::layout::{Cell, Storage};

impl<'a> Emitter<'a> {
    fn fields(&self, scope: ScopeId) -> impl Iterator<Item = (VarId, Cell)> + use<'a> {
        let storage = &self.layout.storage;
        let field = |&var: &VarId| if let Storage::Field(cell) = storage[var] { Some((var, cell)) } else { None };
        self.program[scope].vars.iter().filter_map(field)
    }

    pub(super) fn struct_literal(&mut self, shape: ScopeId) -> Code {
        let (body, instance) = (self.program[shape].body, self.names.instances[shape].clone());
        let statements = self.effects(body);
        let object = if self.layout.scopes[shape].birth == body { self.new_object(shape) } else { quote!(#instance) };
        Code::atom(object, object_repr(shape)).after(statements)
    }

    /// Makes the object of `scope`, and moves into it the variables that were locals so far.
    pub(super) fn new_object(&mut self, scope: ScopeId) -> TokenStream {
        let layout = &self.layout.scopes[scope];
        let mut fields: Vec<TokenStream> = self.fields(scope).map(|(var, cell)| self.first_value(var, cell)).collect();
        if let Some(outer) = layout.outer.filter(|_| layout.is_linked) {
            let object = self.scope_object(&Origin::Name(self.program[scope].body), outer).owned();
            let name = &self.names.outer;
            fields.push(quote!(#name: #object));
        }
        let (ty, order) = (&self.names.types[scope], &self.names.order);
        fields.extend(layout.records_order.then(|| quote!(#order: Order::default())));
        quote!(Gc::new(#ty { #(#fields),* }))
    }

    fn first_value(&self, var: VarId, cell: Cell) -> TokenStream {
        let (name, is_optional) = (&self.names.vars[&var], self.layout.optional[var]);
        let is_certain = self.program[var].certain_from() <= self.layout.scopes[self.program[var].scope].birth;
        let certain = if is_optional { quote!(#name.get()) } else { quote!(#name) };
        let possible = if is_optional && self.layout.locals.exists[var] { quote!(#name.find()) } else { quote!(None) };
        match cell {
            Cell::Fixed if is_optional => quote!(#name: #certain),
            Cell::Fixed => quote!(#name),
            Cell::Slot if is_certain => quote!(#name: Slot::new(#certain)),
            Cell::Slot => quote!(#name: Slot::default()),
            Cell::Once => quote!(#name: Once::new(#possible)),
            Cell::Maybe => quote!(#name: Maybe::new(#possible)),
        }
    }

    pub(super) fn scope_items(&mut self, scope: ScopeId) -> Option<TokenStream> {
        let layout = Some(&self.layout.scopes[scope]).filter(|layout| layout.has_object)?;
        let mut fields: Vec<_> =
            self.fields(scope).map(|(var, cell)| (self.names.vars[&var].clone(), self.field_ty(var, cell))).collect();
        let outer = layout.outer.filter(|_| layout.is_linked);
        fields.extend(outer.map(|outer| (self.names.outer.clone(), self.ty(object_repr(outer)))));
        fields.extend(layout.records_order.then(|| (self.names.order.clone(), quote!(Order))));
        let (names, types): (Vec<_>, Vec<_>) = fields.into_iter().unzip();

        let cyclic = layout.is_cyclic.then(|| {
            quote!(
                const CYCLIC: bool = true;
            )
        });
        let table = self.types.demand.printed.contains(&Object::Struct(scope)).then(|| self.table(scope));
        let ty = &self.names.types[scope];
        Some(quote! {
            struct #ty { #(#names: #types),* }
            trace!(#ty { #(#names),* });
            impl Scope for #ty { #cyclic #table }
        })
    }

    fn field_ty(&self, var: VarId, cell: Cell) -> TokenStream {
        let ty = self.ty(self.types.of_var(var));
        match cell {
            Cell::Fixed => ty,
            Cell::Slot => quote!(Slot<#ty>),
            Cell::Once => quote!(Once<#ty>),
            Cell::Maybe => quote!(Maybe<#ty>),
        }
    }

    /// The functions by which a struct is printed, and by which an escaped one's fields are found.
    fn table(&mut self, shape: ScopeId) -> TokenStream {
        let (program, flow) = (self.program, &self.types.flow);
        let lookups: Vec<(Lookup, bool)> = if flow.escaped.contains(&Object::Struct(shape)) {
            let open = flow.open_fields(program, shape).into_iter();
            open.map(|(name, assignable)| (program.look_up_field(shape, name), assignable)).collect()
        } else {
            program[shape].vars.iter().map(|&var| (program.look_up_own(var), false)).collect()
        };
        let (this, name, value) = (self.names.this.clone(), self.names.name.clone(), self.names.value.clone());
        let origin = Origin::Table(Code::held(Hold::Reference, quote!(#this), object_repr(shape)), shape);
        let (mut reads, mut writes) = (Vec::new(), Vec::new());
        for (lookup, assignable) in lookups.iter().filter(|(lookup, _)| lookup.vars().next().is_some()) {
            let (text, read) =
                (&*lookup.name, self.search(&origin, lookup, quote!(return Default::default()), Repr::Value));
            let read = self.result(read, Repr::Value).rust;
            reads.push(quote!(#text => Some(#read),));
            if *assignable {
                let write =
                    self.replace(&origin, lookup, &Code::atom(quote!(#value), Repr::Value), quote!(return false));
                writes.push(quote!(#text => { #write true }));
            }
        }
        let names = self.field_names(shape);
        let set_field = (!writes.is_empty()).then(|| {
            quote!(fn set_field(#this: &Gc<Self>, #name: &str, #value: Value) -> bool { match #name { #(#writes)* _ => false } })
        });
        quote! {
            fn names(&self) -> Vec<&'static str> { #names }
            fn field(#this: &Gc<Self>, #name: &str) -> Option<Value> { match #name { #(#reads)* _ => None } }
            #set_field
        }
    }

    fn field_names(&mut self, shape: ScopeId) -> TokenStream {
        let (program, order) = (self.program, &self.names.order);
        let (vars, names) = (&program[shape].vars, program[shape].vars.iter().map(|&var| &*program[var].name));
        if self.layout.scopes[shape].records_order {
            return quote!(self.#order.names());
        }
        if vars.iter().all(|&var| program[var].certain_from() != NEVER) {
            return quote!(Vec::from([#(#names),*]));
        }
        let origin = Origin::Table(Code::held(Hold::Reference, quote!(self), object_repr(shape)), shape);
        let declared =
            vars.iter().map(|&var| self.find(&origin, var).map_or(quote!(true), |(found, _)| quote!(#found.is_some())));
        quote!(Order::of(&[#((#names, #declared)),*]))
    }
}
