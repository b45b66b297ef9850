//! The attribute that `pentoxide-runtime` exports as `generated`.

use proc_macro::{Group, Literal, Span, TokenStream, TokenTree};

/// Keeps the lints of the crate around it out of an item.
///
/// `#[allow]` cannot do that, since it is an error under `#![forbid]`. But `rustc` does not lint what another crate's macro
/// has made, so this hands each token back as its own, at the place where it was.
#[proc_macro_attribute]
pub fn generated(_: TokenStream, item: TokenStream) -> TokenStream {
    adopt(item)
}

fn adopt(tokens: TokenStream) -> TokenStream {
    let adopted = |token: TokenTree| {
        let span = token.span().resolved_at(Span::call_site());
        let mut token = match token {
            TokenTree::Group(group) => Group::new(group.delimiter(), adopt(group.stream())).into(),
            other => other,
        };
        token.set_span(span);
        token
    };
    tokens.into_iter().map(adopted).collect()
}

/// Where this crate's source lies while it is being built.
#[doc(hidden)]
#[proc_macro]
pub fn source_dir(_: TokenStream) -> TokenStream {
    TokenTree::from(Literal::string(env!("CARGO_MANIFEST_DIR"))).into()
}
