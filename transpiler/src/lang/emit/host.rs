//! What a host sees: how its captures go in, and the struct that comes back.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::Emitter;
use super::ty::{compound, projection};
use crate::lang::ir::Kind;
use crate::lang::lex::spelled;
use crate::lang::ty::{Captured, Type};
use crate::rust::{capture_place, number, public_fields};

/// A program whose values take more bytes runs on a stack of its own.
const MAX_FRAME: usize = 16 << 10;

impl Emitter<'_, '_> {
    /// The struct, and the expression that makes it.
    pub(super) fn bindings(&mut self) -> (TokenStream, TokenStream) {
        let program = self.program;
        let variables = program.retained.iter().map(|&variable| &program.variables[variable]);
        let fields = public_fields(&variables.clone().map(|variable| &*variable.name).collect::<Vec<&str>>());
        let types: Vec<TokenStream> = variables.clone().map(|variable| self.ty(&variable.ty)).collect();
        let labels = variables.map(|variable| format!("{}: {}", spelled(&variable.name), variable.ty));
        let values = program.retained.iter().map(|&variable| self.variable(variable));
        let item = quote! {
            #[derive(Clone, PartialEq)]
            pub struct Bindings { #(pub #fields: #types),* }

            impl ::core::fmt::Display for Bindings {
                fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    show_bindings(&[#((#labels, &self.#fields)),*], f)
                }
            }

            impl ::core::fmt::Debug for Bindings {
                fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    ::core::fmt::Display::fmt(self, f)
                }
            }
        };
        (item, quote!(Bindings { #(#fields: #values),* }))
    }

    /// The captured functions, and the captured values too if `with_values`.
    pub(super) fn parameters(&mut self, with_values: bool) -> TokenStream {
        let (program, names) = (self.program, self.captures.clone());
        let parameter = |((captured, _), name): (&(Captured, _), Ident)| match captured {
            Captured::Value(ty) => with_values.then(|| self.ty(ty)).map(|ty| quote!(#name: #ty,)),
            Captured::Function(parameters, result) => {
                let (input, result) = (self.ty(&Captured::input(parameters).ok()?), self.ty(result));
                Some(quote!(mut #name: impl FnMut(#input) -> Result<#result, Error>,))
            }
        };
        program.captures.iter().zip(names).filter_map(parameter).collect()
    }

    /// A `Result` of the host's `value` as a `ty`.
    fn converted(&mut self, value: &TokenStream, ty: &Type, at: &TokenStream) -> TokenStream {
        let (rust, name) = (self.ty(ty), ty.to_string());
        match ty {
            Type::Integer(integer) => {
                let bits = number(integer.width);
                quote!(capture_integer::<#rust>(#value, #name, #bits, #at))
            }
            Type::Array(_, 0) => quote!({ #value; Ok::<#rust, Error>([]) }),
            Type::Array(element, _) => {
                let element = self.converted(&quote!(element), element, at);
                quote!(capture_array(#value, #at, |element| #element))
            }
            Type::Tuple(elements) => {
                let element = |(index, element): (usize, &Type)| {
                    let index = number(index);
                    [self.converted(&quote!(tuple.#index), element, at), quote!(?)].into_iter().collect()
                };
                let tuple = compound(ty, &elements.iter().enumerate().map(element).collect::<Vec<TokenStream>>());
                quote!({ let tuple = #value; Ok::<#rust, Error>(#tuple) })
            }
            _ => quote!(capture_float::<#rust>(#value)),
        }
    }

    fn argument(&mut self, index: usize) -> TokenStream {
        let (position, at) = (number(index), capture_place(self.job, &self.job.options.captures[index]));
        match &self.program.captures[index].0 {
            Captured::Value(ty) => {
                [self.converted(&quote!(captures.#position), ty, &at), quote!(?)].into_iter().collect()
            }
            Captured::Function(parameters, result) => {
                let input = Captured::input(parameters).ok().filter(|_| parameters.len() > 1);
                let passed = (0..parameters.len()).map(|index| input.as_ref().map(|input| projection(input, index)));
                let result = self.converted(&quote!(function(#(input #passed),*)), result, &at);
                quote!({ let mut function = captures.#position; move |input| #result })
            }
        }
    }

    /// The size of all the values that the program makes, takes or gives.
    pub(super) fn bytes(&self) -> usize {
        let program = self.program;
        let captured = program.captures.iter().filter_map(|&(_, variable)| variable);
        let bound = program.statements.iter().flat_map(|statement| statement.targets.iter().copied());
        let mut bytes = captured.chain(bound).map(|id| program.variables[id].ty.bytes()).sum();
        for value in program.statements.iter().flat_map(|statement| &statement.value) {
            value.walk(&mut |expr| bytes += if let Kind::Variable(_) = expr.kind { 0 } else { expr.ty.bytes() });
        }
        bytes
    }

    /// Runs the program, whose values take `bytes`, for a host. The captures are named before anything is imported that
    /// could hide them.
    pub(super) fn start(&mut self, bytes: usize) -> TokenStream {
        let mut has_streams = false;
        for value in self.program.statements.iter().flat_map(|statement| &statement.value) {
            value.walk(&mut |expr| has_streams |= matches!(expr.kind, Kind::Print(_) | Kind::Write(_) | Kind::Read));
        }
        let is_direct = !has_streams && !self.job.options.bindings && !self.is_long() && bytes <= MAX_FRAME;
        let enter = if is_direct { quote!(directly) } else { quote!(embed) };
        let variables = self.job.options.captures.iter().map(|capture| &capture.variable);
        let arguments: Vec<TokenStream> = (0..self.captures.len()).map(|index| self.argument(index)).collect();
        if arguments.is_empty() {
            return quote!(program::#enter((), |()| program::run()));
        }
        quote! {
            program::#enter((#(#variables,)*), {
                use program::*;
                // Each hides any constant of the host's, which a local of that name would be a pattern for.
                fn captures() {}
                fn element() {}
                fn function() {}
                fn input() {}
                fn tuple() {}
                |captures| program::run(#(#arguments),*)
            })
        }
    }
}
