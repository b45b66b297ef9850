//! A program as a Rust function. Its code stands in a module inside that, where no name of the host's can reach it.

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::ty::{container, tuple};
use crate::lang::ir::VarId;
use crate::lang::ty::Type;
use crate::language::Function;
use crate::rust::{guest_items, number, runtime};

impl Emitter<'_, '_> {
    /// As the host sees it.
    fn public_ty(&mut self, ty: &Type) -> TokenStream {
        let runtime = runtime(self.job);
        match ty {
            &Type::Integer(integer) if container(integer).is_none() => {
                let (bits, limbs, is_signed) =
                    (number(integer.width), number(integer.width.div_ceil(64)), integer.is_signed);
                quote!(#runtime::lang::Wide<#bits, #limbs, #is_signed>)
            }
            Type::Array(element, length) => {
                let (element, length) = (self.public_ty(element), number(*length));
                quote!([#element; #length])
            }
            Type::Tuple(elements) => {
                let elements = Vec::from_iter(elements.iter().map(|element| self.public_ty(element)));
                tuple(&elements, &|inner| quote!(#runtime::lang::prelude::Part<#inner>))
            }
            number => [quote!(::core::primitive::), self.ty(number)].into_iter().collect(),
        }
    }

    /// `result` holds what it returns.
    pub(super) fn item(&mut self, function: &Function, result: Option<VarId>) -> TokenStream {
        let (program, runtime, parameters) = (self.program, runtime(self.job), self.parameters(true));
        let variables = Vec::from_iter(
            program.captures.iter().flat_map(|&(_, variable)| variable).map(|id| (id, &program.variables[id])),
        );
        let checks = variables
            .iter()
            .map(|&(id, variable)| Self::insist_on_width(&self.variable(id), &variable.ty, &variable.name));
        let (checks, passed) = (TokenStream::from_iter(checks), self.captures.clone());
        let (ty, value) = result
            .map_or((quote!(()), quote!(())), |result| (self.ty(&program.variables[result].ty), self.variable(result)));
        let items = if program.first_to_need(Type::needs_runtime).is_some() {
            let functions = self.functions(Some((ty.clone(), value)), &Vec::from_iter(result));
            let (aliases, support) = (self.aliases(), self.support());
            quote! {
                use #runtime::lang::prelude::*;
                use #runtime::rust::*;
                #aliases
                #functions
                #support
                #[inline(always)]
                pub fn call(#parameters) -> #ty {
                    #checks
                    run(#(#passed),*).unwrap_or_else(|error| ::core::panic!("{}", error))
                }
            }
        } else {
            self.is_bare = true;
            let body: TokenStream = program.statements.iter().map(|statement| self.statement(statement)).collect();
            quote!(#[inline(always)] pub const fn call(#parameters) -> #ty { #checks #body #value })
        };

        let (Function { heading, .. }, items) = (function, guest_items(items));
        let names = Vec::from_iter(self.job.options.captures.iter().map(|capture| &capture.variable));
        let types = Vec::from_iter(variables.iter().map(|(_, variable)| self.public_ty(&variable.ty)));
        let returns = result.map(|result| self.public_ty(&program.variables[result].ty)).into_iter();
        quote! {
            #heading(#(#names: #types),*) #(-> #returns)* {
                #[allow(clippy::all, clippy::pedantic)]
                mod program { #items }
                program::call(#(#names),*)
            }
        }
    }
}
