//! Expands `#[bridge]`.

use pentoxide::internal::{Declarations, Form, Options};
use proc_macro::{Delimiter, Span, TokenStream, TokenTree};
use quote::quote;

use crate::expand::{Expansion, Target, read};
use crate::input::is_punct;
use crate::problem::Problem;

pub fn expand(arguments: TokenStream, module: TokenStream) -> TokenStream {
    let mut heading = Vec::from_iter(module);
    let body = match &heading[..] {
        [.., word, _, TokenTree::Group(body)] if word.to_string() == "mod" && body.delimiter() == Delimiter::Brace => {
            body.stream()
        }
        _ => {
            return Problem::at(Span::call_site(), "`bridge` goes on a module with a body: `mod name { ... }`")
                .item()
                .into();
        }
    };
    heading.pop();
    let heading = proc_macro2::TokenStream::from(TokenStream::from_iter(heading));
    let body = module_body(&Vec::from_iter(arguments), body.into()).unwrap_or_else(|problem| problem.item());
    quote!(#heading { #body }).into()
}

fn module_body(arguments: &[TokenTree], items: proc_macro2::TokenStream) -> Result<proc_macro2::TokenStream, Problem> {
    let (path, flags) = arguments.split_at(arguments.len().min(1));
    let flag = match &flags[..flags.len() - usize::from(flags.last().is_some_and(|last| is_punct(last, ',')))] {
        [] => None,
        [comma, word] if is_punct(comma, ',') && word.to_string() == "interruptible" => Some(quote!(#![interruptible])),
        [.., last] => return Err(Problem::at(last.span(), "expected `interruptible`, or nothing after the path")),
    };
    let (language, input, span) = read(path)?;
    let options = Options { interface: Some(Declarations::Tokens(quote!(#flag #items))), ..Options::default() };
    Ok(Expansion::of(language, input, options, Form::Module, &Target::Literal(span)).into_items())
}
