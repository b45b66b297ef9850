//! Expands `lang!` in item position, where it holds functions.

use pentoxide::internal::{Form, Function, Input, Language, Options};
use proc_macro::{Delimiter, Span, TokenStream, TokenTree};
use quote::quote;

use crate::expand::{Expansion, Target, embedded_at};
use crate::input::{self, is_punct, unwrap_fragment};
use crate::problem::Problem;
use crate::text::Text;

fn is_word(token: &TokenTree, word: &str) -> bool {
    matches!(token, TokenTree::Ident(ident) if ident.to_string() == word)
}

fn is_group(token: &TokenTree, delimiter: Delimiter) -> bool {
    matches!(token, TokenTree::Group(group) if group.delimiter() == delimiter)
}

/// No statement has `fn`, a name and parentheses in a row.
fn start_of_signature(tokens: &[TokenTree]) -> Option<usize> {
    tokens.windows(3).position(|three| {
        is_word(&three[0], "fn")
            && matches!(three[1], TokenTree::Ident(_))
            && is_group(&three[2], Delimiter::Parenthesis)
    })
}

/// `None` if the input is a program.
pub fn expand(input: TokenStream) -> Option<TokenStream> {
    let tokens = Vec::from_iter(input.into_iter().map(unwrap_fragment));
    start_of_signature(&tokens)?;
    // A hint above all the functions starts the body of each.
    let hints =
        tokens.chunks(3).take_while(|three| three.len() == 3 && is_punct(&three[0], '#') && is_punct(&three[1], '!'));
    let (hints, items) = tokens.split_at(3 * hints.count());
    let items = items.split_inclusive(|token| is_group(token, Delimiter::Brace));
    let expanded = items.map(|item| function(hints, item).unwrap_or_else(|problem| problem.item()));
    Some(quote!(#(#expanded)*).into())
}

fn function(hints: &[TokenTree], item: &[TokenTree]) -> Result<proc_macro2::TokenStream, Problem> {
    let language = Language::named("lang").expect("a macro's feature enables its language");
    let malformed =
        |span: Span| Problem::at(span, "expected a function, as in `const fn low(word: u16) -> u4 { u4 | word }`");
    let (heading, rest) = item.split_at(start_of_signature(item).ok_or_else(|| malformed(item[0].span()))? + 2);
    let (parameters, result, body) = match rest {
        [TokenTree::Group(parameters), result @ .., TokenTree::Group(body)] if body.delimiter() == Delimiter::Brace => {
            (parameters, result, body)
        }
        _ => return Err(malformed(rest[0].span())),
    };
    let result = match result {
        [] => None,
        [dash, _, ty @ ..] if is_punct(dash, '-') && !ty.is_empty() => {
            let text = TokenStream::from_iter(ty.iter().cloned()).to_string();
            (language.check_capture)(Some(&text)).map_err(|message| Problem::at(ty[0].span(), message))?;
            Some(text)
        }
        [first, ..] => return Err(malformed(first.span())),
    };
    let captures = input::parameters(parameters)?.captures(language)?;
    let (is_const, name) = (heading.iter().any(|token| is_word(token, "const")), heading[heading.len() - 1].span());
    let heading = proc_macro2::TokenStream::from(TokenStream::from_iter(heading.iter().cloned()));
    let function = Some(Function { heading: quote!(#[inline] #heading), is_const, result });

    let text = Text::rebuild(language, hints.iter().cloned().chain(body.stream()).collect())?;
    let (input, options) =
        (Input::Embedded(text.fill(embedded_at(name))), Options { captures, function, ..Options::default() });
    Ok(Expansion::of(language, input, options, Form::Module, &Target::Tokens(text)).into_items())
}
