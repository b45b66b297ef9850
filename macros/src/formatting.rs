//! Warns where `rustfmt` could change what a program means.
//!
//! In parentheses or square brackets, it lays out as Rust whatever parses as Rust, but leaves literals alone. In braces
//! it only indents and trims the lines, but mistakes some that lie inside a literal.

use pentoxide::internal::Language;
use proc_macro::{Span, TokenTree};

use crate::input::raw_string;
use crate::problem::Problem;

pub fn hazard(language: &Language, body: &[TokenTree]) -> Option<Problem> {
    let call = Span::call_site().source_text()?;
    if call.trim_end_matches(';').trim_end().ends_with('}') {
        let message = "`rustfmt` can change the spaces around a line break in this string\n\
            help: write `\\n`, or put the program in a raw string between parentheses: `!(r#\"...\"#)`";
        return broken_string(body).map(|span| Problem::at(span, message));
    }
    let is_single = matches!(body, [] | [TokenTree::Literal(_) | TokenTree::Ident(_) | TokenTree::Punct(_)]);
    let message = "`rustfmt` can change the spaces in this program, and with them its meaning\n\
        help: it leaves them alone between braces, `! { ... }`, and in a raw string";
    (language.is_spaced && !is_single).then(|| Problem::at(body[0].span(), message))
}

/// A literal with a line break that is part of one of the program's strings, and that `rustfmt` may touch.
fn broken_string(body: &[TokenTree]) -> Option<Span> {
    if let [TokenTree::Literal(literal)] = body
        && let Some((_, text)) = raw_string(literal)
    {
        return is_fragile(&text).then(|| literal.span());
    }
    body.iter().find_map(|token| match token {
        TokenTree::Group(group) => broken_string(&Vec::from_iter(group.stream())),
        TokenTree::Literal(literal) => literal.to_string().contains('\n').then(|| literal.span()),
        _ => None,
    })
}

/// It trims the end of the first line. It indents the second if that is the last, and any after a backslash.
fn is_fragile(text: &str) -> bool {
    let (lines, mut is_in_string) = (Vec::from_iter(text.split('\n')), false);
    lines[..lines.len() - 1].iter().enumerate().any(|(index, line)| {
        is_in_string ^= line.replace("\\\\", "").replace("\\\"", "").matches('"').count() % 2 == 1;
        is_in_string && (line.ends_with('\\') || index == 0 && (lines.len() == 2 || line.trim_end() != *line))
    })
}
