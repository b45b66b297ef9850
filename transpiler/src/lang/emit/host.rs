//! What a host sees: how its captures go in, and the struct that comes back.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::Emitter;
use super::ty::{compound, projection};
use crate::lang::ir::Kind;
use crate::lang::lex::spelled;
use crate::lang::ty::{Captured, Type};
use crate::rust::{Names, capture_place, number};

/// A program whose values take more bytes runs on a stack of its own.
const MAX_FRAME: usize = 16 << 10;

impl Emitter<'_, '_> {
    /// The struct, and the expression that makes it.
    pub(super) fn bindings(&mut self) -> (TokenStream, TokenStream) {
        let (program, mut names) = (self.program, Names::default());
        let variables = program.retained.iter().map(|&variable| &program.variables[variable]);
        // A name that Rust can spell keeps its spelling, whatever other names turn into.
        let plain: Vec<Option<Ident>> = variables.clone().map(|variable| names.claim_field(&variable.name)).collect();
        let other = |name: &str, names: &mut Names| {
            names.claim_unless(name, |name| Names::default().claim_field(name).is_none_or(|field| field != name))
        };
        let fields: Vec<Ident> = plain
            .into_iter()
            .zip(variables.clone())
            .map(|(plain, variable)| plain.unwrap_or_else(|| other(&variable.name, &mut names)))
            .collect();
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

    /// Runs the program for a host. The captures are named before anything is imported that could hide them.
    pub(super) fn start(&mut self) -> TokenStream {
        let (mut bytes, mut has_streams) = (0_usize, false);
        self.program.statements.iter().flat_map(|statement| &statement.value).for_each(|value| {
            value.walk(&mut |expr| {
                has_streams |= matches!(expr.kind, Kind::Print(_) | Kind::Write(_) | Kind::Read);
                bytes += if let Kind::Variable(_) = expr.kind { 0 } else { expr.ty.bytes() };
            });
        });
        let is_direct = !has_streams && !self.job.options.bindings && !self.is_long() && bytes <= MAX_FRAME;
        let enter = Ident::new(if is_direct { "directly" } else { "on_own_stack" }, Span::call_site());
        let variables = self.job.options.captures.iter().map(|capture| &capture.variable);
        let arguments: Vec<TokenStream> = (0..self.captures.len()).map(|index| self.argument(index)).collect();
        quote! {
            #[allow(unused, clippy::all)]
            let result = {
                let captures = (#(#variables,)*);
                {
                    use program::*;
                    #enter(move || program::run(#(#arguments),*))
                }
            };
            result
        }
    }
}
