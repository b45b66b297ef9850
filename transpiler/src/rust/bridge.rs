//! Writes the body of a bridged module around a program's Rust: its own items, and `Program` with its methods.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::hygiene::Hygiene;
use super::runtime;
use crate::interface::{ExportId, ImportId, Interface, Signature, Ty};
use crate::language::Job;

/// A program's Rust. Its `items` have a type `State`, and a `bridge` module is in the prelude of its `language`.
pub(crate) struct Bridged {
    pub language: TokenStream,
    pub items: TokenStream,
    /// Gives a `Result` of the state.
    pub start: TokenStream,
    /// For each export, what gives a `Result` from `self.state` and from each [`argument`]. That of an opaque type is the
    /// number of its loan.
    pub calls: Vec<TokenStream>,
}

/// What generated code calls the parameter at `index`.
pub(crate) fn argument(index: usize) -> Ident {
    format_ident!("argument_{index}")
}

/// `ty`, for code inside the module `program`. Its references have the `lifetime`.
pub(crate) fn host_type(interface: &Interface, ty: &Ty, lifetime: &TokenStream) -> TokenStream {
    let parts = ty.parts().iter().map(|part| host_type(interface, part, lifetime));
    match ty {
        Ty::Integer(name) | Ty::Float(name) => format_ident!("{name}").into_token_stream(),
        Ty::Bool => quote!(bool),
        Ty::Char => quote!(char),
        Ty::Str => quote!(str),
        Ty::String => quote!(::std::string::String),
        Ty::Value => quote!(Value),
        Ty::Tuple(_) => quote!((#(#parts,)*)),
        Ty::Option(_) => quote!(Option<#(#parts)*>),
        Ty::Vec(_) => quote!(Vec<#(#parts)*>),
        Ty::Slice(_) => quote!([#(#parts)*]),
        &Ty::Shared(shared) => {
            [quote!(super::), interface.structs[shared].name.to_token_stream()].into_iter().collect()
        }
        &Ty::Opaque(opaque) => [quote!(super::), interface.opaques[opaque].to_token_stream()].into_iter().collect(),
        Ty::Reference { is_mutable: true, .. } => quote!(&#lifetime mut #(#parts)*),
        Ty::Reference { .. } => quote!(&#lifetime #(#parts)*),
    }
}

/// What generated code calls a value on its way to Rust.
pub(crate) fn outgoing(number: usize) -> Ident {
    format_ident!("outgoing_{number}")
}

/// Calls a function of `extern "Rust"` with each [`outgoing`] value. These own what they hold, and a handle is its number.
pub(crate) fn host_call(interface: &Interface, id: ImportId, at: &TokenStream) -> TokenStream {
    let (import, name) = (&interface.imports[id], &interface.imports[id].name);
    let arguments =
        import.parameters.iter().enumerate().map(|(index, (_, typed))| match (outgoing(index), &typed.ty) {
            (loan, ty) if ty.opaque().is_some() => quote!(#loan),
            (text, ty) if *ty.target() == Ty::Str => quote!(&bridge::text(&#text)),
            (value, Ty::Reference { .. }) => quote!(&#value),
            (value, _) => quote!(#value),
        });
    let owner =
        import.receiver().map_or(quote!(super::super), |opaque| host_type(interface, &Ty::Opaque(opaque), &quote!()));
    let declared = import.result.as_ref().map_or(quote!(()), |result| host_type(interface, &result.ty, &quote!()));
    let owned =
        import.result.as_ref().filter(|result| matches!(result.ty, Ty::Reference { .. })).map(|_| quote!(.to_owned()));
    let failure = import.is_fallible.then(|| quote!(.map_err(|error| bridge::Failed(error).error(#at))?));
    let mut call = quote!({
        let returned: #declared = #owner::#name(#(#arguments),*) #failure;
        Ok(returned #owned)
    });
    for (index, (_, typed)) in
        import.parameters.iter().enumerate().filter(|(_, (_, typed))| typed.ty.opaque().is_some())
    {
        let (loan, ty) = (outgoing(index), host_type(interface, &typed.ty, &quote!()));
        let borrow = if typed.ty.is_mutable() { quote!(borrow_mut) } else { quote!(borrow) };
        call = quote!(bridge::#borrow(#loan, #at, |#loan: #ty| #call));
    }
    quote!(bridge::call_host(|| #call))
}

impl Bridged {
    pub fn into_module(self, job: &Job, interface: &Interface) -> TokenStream {
        let (Bridged { language, items, start, calls }, runtime) = (self, runtime(job));
        let hygiene = Hygiene::of(items.clone());
        let (items, start) = (hygiene.apply(items, true), hygiene.apply(start, true));
        let methods = calls.into_iter().enumerate().map(|(index, call)| {
            method(&runtime, interface, &interface.exports[ExportId::new(index)], hygiene.apply(call, true))
        });
        let (own, opaques) = (&interface.items, interface.opaques.iter());
        let interrupter = Vec::from_iter(interface.is_interruptible.then(|| quote!(#runtime::Interrupter)));
        quote! {
            #own

            #(#[#runtime::generated] use super::#opaques;)*
            #[#runtime::generated]
            use #runtime::#language::bridge::names::*;

            #[#runtime::generated]
            #[allow(clippy::all, clippy::pedantic)]
            mod program {
                pub(super) use #runtime::#language::bridge;
                use #runtime::bridge::Displayed as _;
                use #runtime::#language::prelude::*;
                use ::std::borrow::ToOwned as _;
                use #runtime::rust::*;
                #items
            }

            #[doc = " The program, with the variables that last from call to call."]
            #[#runtime::generated]
            pub struct Program {
                state: program::State,
                #(interrupter: #interrupter,)*
                on_one_thread: ::core::marker::PhantomData<*const ()>,
            }

            #[#runtime::generated]
            #[allow(clippy::all, clippy::pedantic)]
            impl Program {
                #[doc = " Runs the top level of the program."]
                pub fn new() -> ::core::result::Result<Program, #runtime::Error> {
                    ::core::result::Result::Ok(Program {
                        state: #start?,
                        #(interrupter: #interrupter::unused(),)*
                        on_one_thread: ::core::marker::PhantomData,
                    })
                }

                #(
                    #[doc = " A handle that ends the running call, from any thread."]
                    pub fn interrupter(&self) -> #interrupter {
                        ::core::clone::Clone::clone(&self.interrupter)
                    }
                )*

                #(#methods)*
            }
        }
    }
}

fn method(runtime: &TokenStream, interface: &Interface, export: &Signature, mut call: TokenStream) -> TokenStream {
    let Signature { heading, name, parameters, .. } = export;
    for (index, (_, typed)) in parameters.iter().enumerate().filter(|(_, (_, typed))| typed.ty.opaque().is_some()) {
        let (lend, loan) = (format_ident!("lend{}", if typed.ty.is_mutable() { "_mut" } else { "" }), argument(index));
        call = quote!(#runtime::bridge::#lend(#loan, |#loan| #call));
    }
    if interface.is_interruptible {
        call = quote!(self.interrupter.watch(|| #call));
    }
    let (names, types): (Vec<&Ident>, Vec<&TokenStream>) =
        parameters.iter().map(|(name, typed)| (name, &typed.tokens)).unzip();
    let (arguments, result) =
        ((0..names.len()).map(argument), export.result.as_ref().map_or(quote!(()), |result| result.tokens.clone()));
    quote! {
        #[inline]
        #heading fn #name(&mut self #(, #names: #types)*) -> ::core::result::Result<#result, #runtime::Error> {
            let (#(#arguments,)*) = (#(#names,)*);
            #call
        }
    }
}
