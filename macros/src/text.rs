//! Rebuilds a program's text from Rust tokens, and maps ranges of that text back to them.

use std::ops::Range;

use pentoxide::internal::{Anchor, Embedded, Language};
use proc_macro::{Delimiter, Group, Spacing, Span, TokenTree};

use crate::input::{is_punct, path_string, position};
use crate::problem::Problem;

#[derive(Default)]
pub struct Text {
    text: String,
    /// Where in the text each token starts.
    tokens: Vec<(usize, Span)>,
    operands: Vec<Range<usize>>,
}

/// Whether spans have lines and columns. In some versions of rust-analyzer, all are the same point.
pub fn has_places() -> bool {
    start(Span::call_site()) != start(Span::call_site().end())
}

impl Text {
    pub fn rebuild(language: &Language, tokens: Vec<TokenTree>) -> Result<Text, Problem> {
        let mut builder = Builder { language, built: Text::default(), forced: None };
        builder.tokens(tokens)?;
        Ok(builder.built)
    }

    /// `file`, with this text in it.
    pub fn fill(&self, file: Embedded) -> Embedded {
        let anchors = self.tokens.iter().map(|&(offset, span)| Anchor { offset, position: position(span) }).collect();
        Embedded { text: self.text.clone(), anchors, operands: self.operands.clone(), ..file }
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
                    let beside = [tokens[..index].last(), tokens.get(index + 1)];
                    self.fragment(group, beside.into_iter().flatten().all(|token| is_punct(token, ',')))?;
                }
                TokenTree::Group(group) => self.group(group)?,
                TokenTree::Punct(punct) => match doc_comment(&tokens[index..]) {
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

    /// Rust holds a `$value:expr` together, but as text it would fall apart beside anything but a comma.
    fn fragment(&mut self, fragment: &Group, stands_alone: bool) -> Result<(), Problem> {
        let tokens = Vec::from_iter(fragment.stream());
        let has_operator = tokens.iter().any(|token| matches!(token, TokenTree::Punct(punct) if *punct != '.'));
        let (first, outer) = (self.built.tokens.len(), self.built.operands.len());
        self.tokens(tokens)?;
        let end = self.built.text.len();
        let range = self.built.tokens.get(first).map_or(end, |&(start, _)| start)..end;
        if self.language.holds_operands {
            self.built.operands.splice(outer..outer, has_operator.then_some(range));
        } else if !stands_alone && self.built.text[range].contains(char::is_whitespace) {
            let message = "this expression would not stay together beside what is next to it; write it out here";
            return Err(Problem::at(fragment.span(), message));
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

/// The comment that `tokens` start with, if Rust has made them of one.
fn doc_comment(tokens: &[TokenTree]) -> Option<String> {
    let (hash, rest) = tokens.split_first().filter(|(hash, _)| is_punct(hash, '#'))?;
    if let Some(source) = hash.span().source_text() {
        return Some(source).filter(|source| source.starts_with('/'));
    }
    // An editor has no source text to give.
    let is_inner = rest.first().is_some_and(|bang| is_punct(bang, '!'));
    let TokenTree::Group(attribute) = rest.get(usize::from(is_inner))? else { return None };
    let [name, _, TokenTree::Literal(text)] = &Vec::from_iter(attribute.stream())[..] else { return None };
    let text = path_string(text).unwrap_or_default().replace('\n', " ");
    (name.to_string() == "doc").then(|| format!("//{}{text}", if is_inner { '!' } else { '/' }))
}
