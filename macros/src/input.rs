//! Splits a macro's input into its captures and its program.

use pentoxide::internal::{Capture, Language, Position};
use proc_macro::{Delimiter, Literal, Span, TokenStream, TokenTree};

use crate::problem::Problem;

pub struct MacroInput {
    /// Each with the span of its name.
    captures: Vec<(Capture, Span)>,
    pub body: Vec<TokenTree>,
}

pub fn position(span: Span) -> Position {
    Position { line: span.line() as u32, column: span.column() as u32 }
}

pub fn split(input: TokenStream) -> Result<MacroInput, Problem> {
    let mut tokens = input.into_iter().map(unwrap_fragment).peekable();
    let mut captures: Vec<(Capture, Span)> = Vec::new();
    if let Some(bar) = tokens.next_if(|token| is_punct(token, '|')) {
        let unclosed = || Problem::at(bar.span(), "this list of captures is never closed with `|`");
        while tokens.next_if(|token| is_punct(token, '|')).is_none() {
            let token = tokens.next().ok_or_else(unclosed)?;
            let ty = tokens.next_if(|token| is_punct(token, ':')).map(|_| {
                let ty = std::iter::from_fn(|| tokens.next_if(|token| !is_punct(token, ',') && !is_punct(token, '|')));
                ty.collect::<TokenStream>().to_string()
            });
            let capture = capture(&token, ty)?;
            if captures.iter().any(|(earlier, _)| earlier.name() == capture.name()) {
                return Err(Problem::at(token.span(), format!("`{}` is captured twice", capture.name())));
            }
            captures.push((capture, token.span()));
            match tokens.peek().ok_or_else(unclosed)? {
                next if is_punct(next, ',') => _ = tokens.next(),
                next if is_punct(next, '|') => {}
                next => return Err(Problem::at(next.span(), "expected `,` or `|` after a capture")),
            }
        }
    }
    Ok(MacroInput { captures, body: tokens.collect() })
}

/// The parameters of a function, which are written as captures are.
#[cfg(feature = "lang")]
pub fn parameters(list: &proc_macro::Group) -> Result<MacroInput, Problem> {
    let mut bar = proc_macro::Punct::new('|', proc_macro::Spacing::Alone);
    bar.set_span(list.span());
    let input = split([bar.clone().into()].into_iter().chain(list.stream()).chain([TokenTree::from(bar)]).collect())?;
    match input.captures.iter().find(|(capture, _)| capture.ty.as_ref().is_some_and(|ty| ty.starts_with("fn"))) {
        Some(&(_, span)) => Err(Problem::at(span, "a function takes only numbers, arrays and tuples")),
        None => Ok(input),
    }
}

impl MacroInput {
    /// The captures, if their types suit `language`.
    pub fn captures(&self, language: &Language) -> Result<Vec<Capture>, Problem> {
        let check = |(capture, span): &(Capture, Span)| {
            (language.check_capture)(capture.ty.as_deref())
                .map(|()| capture.clone())
                .map_err(|message| Problem::at(*span, message))
        };
        self.captures.iter().map(check).collect()
    }
}

fn capture(token: &TokenTree, ty: Option<String>) -> Result<Capture, Problem> {
    match proc_macro2::TokenStream::from(TokenStream::from(token.clone())).into_iter().next() {
        Some(proc_macro2::TokenTree::Ident(variable)) => Ok(Capture { variable, ty, position: position(token.span()) }),
        _ => Err(Problem::at(token.span(), "expected the name of a variable to capture")),
    }
}

pub fn is_punct(token: &TokenTree, c: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if *punct == c)
}

/// `macro_rules!` wraps a fragment such as `$text:literal` in an invisible group.
pub fn unwrap_fragment(token: TokenTree) -> TokenTree {
    if let TokenTree::Group(group) = &token
        && group.delimiter() == Delimiter::None
        && let Ok([only]) = <[TokenTree; 1]>::try_from(group.stream().into_iter().collect::<Vec<TokenTree>>())
    {
        return unwrap_fragment(only);
    }
    token
}

/// The length of what opens a raw string, and the text in it.
pub fn raw_string(literal: &Literal) -> Option<(usize, String)> {
    let source = literal.to_string();
    let quoted = source.strip_prefix('r')?.trim_matches('#');
    let text = quoted.strip_prefix('"')?.strip_suffix('"')?;
    Some((source.find('"')? + 1, text.to_owned()))
}

/// The value of a string literal that is a path: a raw one, or one that escapes only quotes and backslashes.
pub fn path_string(literal: &Literal) -> Option<String> {
    if let Some((_, text)) = raw_string(literal) {
        return Some(text);
    }
    let source = literal.to_string();
    let (mut chars, mut path) = (source.strip_prefix('"')?.strip_suffix('"')?.chars(), String::new());
    while let Some(c) = chars.next() {
        path.push(if c == '\\' { chars.next().filter(|c| matches!(c, '\\' | '"' | '\''))? } else { c });
    }
    Some(path)
}
