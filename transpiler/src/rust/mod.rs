//! What every emitter needs in order to write Rust.

mod bridge;
mod calls;
#[cfg(feature = "build")]
mod format;
mod fragment;
mod hygiene;
mod names;
mod places;

pub(crate) use bridge::{Bridged, argument, host_call, host_type, outgoing};
pub(crate) use calls::{Routine, Title};
#[cfg(feature = "build")]
pub(crate) use format::format;
pub(crate) use fragment::{Fragment, Tightness};
use hygiene::Hygiene;
pub(crate) use names::{Names, is_keyword, is_spellable, public_fields};
pub(crate) use places::Places;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

use crate::language::{Capture, Form, Job};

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

/// `text` as the documentation of what follows, without what `rustc` would refuse in that.
pub(crate) fn documentation(text: &str) -> TokenStream {
    let is_safe = |c: char| !c.is_control() && !matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    // A fenced block would be a test of the host's crate.
    let text = text.replace("```", r"\`\`\`").replace("~~~", r"\~\~\~");
    let lines = text.trim().lines().map(|line| format!(" {}", line.trim().replace(|c| !is_safe(c), " ")));
    quote!(#(#[doc = #lines])*)
}

/// A comment among statements. The statement that carries it is left out of a file.
pub(crate) fn comment(text: &str) -> TokenStream {
    let documentation = documentation(text);
    quote!(#documentation let () = ();)
}

/// The path of the runtime.
pub(crate) fn runtime(job: &Job) -> TokenStream {
    let name = job.options.runtime.as_deref().unwrap_or("pentoxide_runtime");
    let spell = if names::is_keyword(name) { Ident::new_raw } else { Ident::new };
    let name = spell(name, Span::call_site());
    quote!(::#name)
}

/// Where a macro lists `capture`, as an `At`.
pub(crate) fn capture_place(job: &Job, capture: &Capture) -> TokenStream {
    let (file, line, column) =
        (&job.sources[job.main].name, number(capture.position.line), number(capture.position.column));
    let runtime = runtime(job);
    quote!(#runtime::At::new(&#file, #line, #column))
}

/// Each of a macro's captures, passed to `convert` with its place.
pub(crate) fn converted_captures(job: &Job, convert: &TokenStream) -> Vec<TokenStream> {
    let converted = job.options.captures.iter().map(|capture| {
        let (variable, at) = (&capture.variable, capture_place(job, capture));
        quote!(#convert(#variable, #at))
    });
    converted.collect()
}

/// `items` with their final names, for a module in a host's crate.
pub(crate) fn guest_items(items: TokenStream) -> TokenStream {
    Hygiene::of(items.clone()).apply(items, true)
}

/// The most stack that a token of generated code is taken to need, without optimisation.
const STACK_PER_TOKEN: usize = 64;
/// Every program has this much.
const USUAL_ROOM: usize = 4 << 20;

/// A program's Rust, before it is given a [`Form`].
pub(crate) struct Parts {
    /// The runtime's module for the language, whose prelude the items use.
    pub language: TokenStream,
    pub items: TokenStream,
    /// Runs the program. In `main` it gives an `ExitCode`. Otherwise the items are in a module `program`, and it gives
    /// a `Result` of `value`. It then stands among a host's names, so it binds none, and names only paths.
    pub start: TokenStream,
    pub value: TokenStream,
    /// The stack that large values take.
    pub room: usize,
}

impl Parts {
    pub fn into_form(self, job: &Job, form: Form) -> TokenStream {
        let (Parts { language, items, mut start, value, room }, runtime) = (self, runtime(job));
        let hygiene = Hygiene::of(quote!(#items fn main() -> std::process::ExitCode { #start }));
        let room = room + hygiene.longest * STACK_PER_TOKEN;
        if room > USUAL_ROOM {
            let mebibytes = number(room.min(pentoxide_runtime::stack::MAX_SIZE).div_ceil(1 << 20));
            start = quote!(#runtime::stack::with_room(#mebibytes << 20, move || #start));
        }
        let [items, start] = [items, start].map(|tokens| hygiene.apply(tokens, form != Form::Main));
        // `allow` is an error where a host forbids the lint. But `rustc` lints nothing that another crate's macro made.
        // Clippy does, so it has to be told.
        let module = quote! {
            #[allow(clippy::all, clippy::pedantic)]
            mod program {
                pub(super) use #runtime::#language::prelude::*;
                pub(super) use #runtime::rust::*;
                #items
            }
        };
        match form {
            // Whatever the source program does is right for its own language.
            Form::Main => quote! {
                #![allow(nonstandard_style, unused, unused_comparisons, unconditional_recursion, unreachable_pub, clippy::all, clippy::pedantic)]
                use #runtime::#language::prelude::*;
                #items
                fn main() -> std::process::ExitCode { #start }
            },
            Form::Module => quote! {
                #[#runtime::generated]
                #module
                #[doc = " Runs the program, and gives its value."]
                #[#runtime::generated]
                pub fn run() -> ::core::result::Result<#value, #runtime::Error> { #start }
            },
            Form::Expression => quote!({ #module #start }),
        }
    }
}
