//! What every emitter needs in order to write Rust.

#[cfg(feature = "build")]
pub(crate) mod format;
mod fragment;
mod names;
mod places;

pub(crate) use fragment::{Fragment, Tightness};
pub(crate) use names::Names;
pub(crate) use places::Places;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::compile::{Capture, Form, Job};

/// An integer without a suffix.
pub(crate) fn number(value: impl TryInto<i128>) -> Literal {
    Literal::i128_unsuffixed(value.try_into().unwrap_or(i128::MAX))
}

/// A float of the type `ty`, which holds `value` exactly.
pub(crate) fn float(value: f64, ty: &str) -> TokenStream {
    let text = match value {
        _ if value.is_nan() => format!("{ty}::NAN"),
        _ if value.is_infinite() => format!("{}{ty}::INFINITY", if value < 0.0 { "-" } else { "" }),
        _ if ty == "f32" => format!("{:?}_f32", value as f32),
        _ => format!("{value:?}_f64"),
    };
    text.parse().expect("it is spelled as Rust")
}

/// Where a macro lists `capture`, as an `At`.
pub(crate) fn capture_place(job: &Job, capture: &Capture) -> TokenStream {
    let (file, line, column) =
        (&job.sources[job.main].name, number(capture.position.line), number(capture.position.column));
    quote!(::pentoxide_runtime::At::new(&#file, #line, #column))
}

/// Each of a macro's captures, passed to `convert` with its place.
pub(crate) fn converted_captures(job: &Job, convert: &TokenStream) -> Vec<TokenStream> {
    let converted = job.options.captures.iter().map(|capture| {
        let (variable, at) = (&capture.variable, capture_place(job, capture));
        quote!(#convert(#variable, #at))
    });
    converted.collect()
}

/// A program's Rust, before it is given a [`Form`].
pub(crate) struct Parts {
    pub items: TokenStream,
    /// Runs the program. In `main` it gives an `ExitCode`. Otherwise the items are in a module `program`, and it gives
    /// a `Result` of `value`.
    pub start: TokenStream,
    pub value: TokenStream,
}

impl Parts {
    pub fn into_form(self, form: Form) -> TokenStream {
        let Parts { items, start, value } = self;
        // Whatever the source program does is right for its own language.
        let allow = quote! {
            allow(nonstandard_style, unused, unused_comparisons, unconditional_recursion, unreachable_pub, clippy::all, clippy::pedantic)
        };
        let module = quote!(#[#allow] mod program { #items });
        match form {
            Form::Main => quote! {
                #![#allow]
                #items
                fn main() -> std::process::ExitCode { #start }
            },
            Form::Module => quote! {
                #module
                #[doc = " Runs the program, and gives its value."]
                pub fn run() -> ::core::result::Result<#value, ::pentoxide_runtime::Error> { #start }
            },
            Form::Expression => quote!({ #module #start }),
        }
    }
}
