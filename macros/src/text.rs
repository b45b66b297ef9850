//! Rebuilds a program's text from Rust tokens, and maps ranges of that text back to them.

use std::ops::Range;

use pentoxide::internal::{Anchor, Language};
use proc_macro::{Delimiter, Group, Spacing, Span, TokenTree};

use crate::input::{is_punct, position};
use crate::problem::Problem;

#[derive(Default)]
pub struct Text {
    pub text: String,
    /// Where in the text each token starts.
    tokens: Vec<(usize, Span)>,
}

impl Text {
    pub fn rebuild(language: &Language, tokens: Vec<TokenTree>) -> Result<Text, Problem> {
        let mut builder = Builder { language, built: Text::default(), forced: None };
        builder.tokens(tokens)?;
        Ok(builder.built)
    }

    pub fn anchors(&self) -> Vec<Anchor> {
        self.tokens.iter().map(|&(offset, span)| Anchor { offset, position: position(span) }).collect()
    }

    /// The first and the last token of `range`.
    pub fn spans(&self, range: Range<usize>) -> Option<(Span, Span)> {
        let at = |offset: usize| self.tokens[..self.tokens.partition_point(|&(start, _)| start <= offset)].last();
        Some((at(range.start)?.1, at(range.end.saturating_sub(1).max(range.start))?.1))
    }
}

struct Builder<'a> {
    language: &'a Language,
    built: Text,
    /// What goes before the next token, whatever the spans say.
    forced: Option<&'static str>,
}

impl Builder<'_> {
    fn tokens(&mut self, tokens: Vec<TokenTree>) -> Result<(), Problem> {
        let mut index = 0;
        while let Some(token) = tokens.get(index) {
            match token {
                TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                    check_grouping(group, tokens[..index].last(), tokens.get(index + 1))?;
                    self.tokens(group.stream().into_iter().collect())?;
                }
                TokenTree::Group(group) => self.group(group)?,
                TokenTree::Punct(punct) => match doc_comment(token) {
                    Some(comment) => {
                        if self.language.has_line_comments {
                            self.push(&comment, punct.span())?;
                        }
                        self.forced = Some("\n");
                        // Rust has made it `#[doc = "..."]` or `#![doc = "..."]`.
                        index += 1 + usize::from(tokens.get(index + 1).is_some_and(|next| is_punct(next, '!')));
                    }
                    None => {
                        self.push(&punct.to_string(), punct.span())?;
                        self.forced = (punct.spacing() == Spacing::Joint).then_some("");
                    }
                },
                TokenTree::Ident(_) | TokenTree::Literal(_) => self.push(&token.to_string(), token.span())?,
            }
            index += 1;
        }
        Ok(())
    }

    fn group(&mut self, group: &Group) -> Result<(), Problem> {
        let (open, close) = match group.delimiter() {
            Delimiter::Parenthesis => ("(", ")"),
            Delimiter::Bracket => ("[", "]"),
            _ => ("{", "}"),
        };
        self.push(open, group.span_open())?;
        self.tokens(group.stream().into_iter().collect())?;
        self.push(close, group.span_close())
    }

    fn push(&mut self, token: &str, span: Span) -> Result<(), Problem> {
        let gap = match (self.forced.take(), self.built.tokens.last()) {
            (Some(forced), _) => forced,
            (None, None) => "",
            (None, Some(&(_, previous))) => match gap_between(previous, span) {
                Some(gap) => gap,
                None if (self.language.spacing_matters)(&self.built.text, token) => {
                    let message = "cannot tell whether a space comes before this token, since another macro put it \
                        here; write the program as a raw string, `r#\"...\"#`";
                    return Err(Problem::at(span, message));
                }
                None => " ",
            },
        };
        self.built.text.push_str(gap);
        self.built.tokens.push((self.built.text.len(), span));
        self.built.text.push_str(token);
        Ok(())
    }
}

fn start(span: Span) -> (usize, usize) {
    (span.line(), span.column())
}

/// The whitespace between two tokens, if they were written one after the other.
fn gap_between(previous: Span, next: Span) -> Option<&'static str> {
    let call = Span::call_site();
    let is_in_call = |span: Span| span.file() == call.file() && (start(call)..start(call.end())).contains(&start(span));
    let (end, begin) = (start(previous.end()), start(next));
    let follows = previous.file() == next.file() && is_in_call(previous) == is_in_call(next);
    match (follows && start(previous) < begin && end <= begin, end == begin, end.0 == begin.0) {
        (false, ..) => None,
        (_, true, _) => Some(""),
        (_, _, true) => Some(" "),
        _ => Some("\n"),
    }
}

fn doc_comment(token: &TokenTree) -> Option<String> {
    is_punct(token, '#').then(|| token.span().source_text()).flatten().filter(|source| source.starts_with('/'))
}

/// Rust holds a `$value:expr` together, but as text it would fall apart beside an operator.
fn check_grouping(fragment: &Group, before: Option<&TokenTree>, after: Option<&TokenTree>) -> Result<(), Problem> {
    let is_operator =
        |token: &TokenTree| matches!(token, TokenTree::Punct(punct) if !",;=:.".contains(punct.as_char()));
    if fragment.stream().into_iter().skip(1).any(|token| is_operator(&token))
        && before.into_iter().chain(after).any(is_operator)
    {
        let message = "this expression would not stay together beside an operator; put parentheses around it";
        return Err(Problem::at(fragment.span(), message));
    }
    Ok(())
}
