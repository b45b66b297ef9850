//! Goes through the tokens of a file that has parsed, to write its [`Style`].

use super::{Token, TokenKind, closers};
use crate::language::{Gap, Style, Styler};
use crate::source::{Sources, Span};

/// Each language adds the methods for its constructs.
pub(crate) struct Walker<'a, K> {
    pub sources: &'a Sources,
    pub tokens: &'a [Token<K>],
    pub closers: Vec<usize>,
    pub next: usize,
    pub style: Style,
}

impl<K> Styler for Walker<'_, K> {
    fn style(&mut self) -> &mut Style {
        &mut self.style
    }
}

impl<'a, K: TokenKind> Walker<'a, K> {
    /// An indentation has `step` columns.
    pub fn new(sources: &'a Sources, tokens: &'a [Token<K>], comments: Vec<Span>, step: u8) -> Self {
        Walker { sources, tokens, closers: closers(tokens), next: 0, style: Style::new(step, comments) }
    }

    pub fn peek(&self) -> K {
        self.tokens[self.next].kind
    }

    pub fn text(&self, index: usize) -> &'a str {
        self.sources.text(self.tokens[index].span)
    }

    /// The tokens from here up to `end`, but for those in brackets and the closing brackets themselves.
    pub fn outer(&self, end: usize) -> impl Iterator<Item = usize> {
        self.outer_from(self.next, end)
    }

    pub fn outer_from(&self, start: usize, end: usize) -> impl Iterator<Item = usize> {
        let after = move |&index: &usize| Some(index.max(self.closers[index]) + 1).filter(|&next| next < end);
        std::iter::successors(Some(start).filter(|&first| first < end), after)
    }

    /// Writes the next token.
    pub fn take(&mut self) {
        self.style.token(self.tokens[self.next].span);
        self.next += 1;
    }

    /// The same, between two gaps.
    pub fn take_between(&mut self, before: Gap, after: Gap) {
        self.gap(before);
        self.take();
        self.gap(after);
    }

    /// Writes the brackets that open here. What is `inside` them has that `gap` on each side, and is indented.
    pub fn brackets(&mut self, gap: Gap, inside: impl FnOnce(&mut Self)) {
        let is_empty = self.closers[self.next] == self.next + 1;
        self.take();
        self.enclosed(gap, is_empty, inside);
        self.take();
    }

    /// The same with no gaps, for what indents its own lines.
    pub fn hugging(&mut self, inside: impl FnOnce(&mut Self)) {
        self.take();
        inside(self);
        self.take();
    }
}
