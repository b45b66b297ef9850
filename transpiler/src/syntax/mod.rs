//! What the languages that have tokens share: a parser's cursor, the limit on a tree's height, the matching of
//! [`brackets`], and a [`Walker`] for the formatter.

mod brackets;
mod walker;

use std::collections::BTreeMap;

pub(crate) use brackets::{balanced, closers};
pub(crate) use walker::Walker;

use crate::diagnostic::{Diagnostic, excerpt};
use crate::language::Job;
use crate::source::Span;

/// The tallest that a tree gets. Every later pass recurses that deep, and so does `rustc`.
pub(crate) const MAX_HEIGHT: u32 = 1_400;

pub(crate) type Parsed<T> = Result<T, Box<Diagnostic>>;

#[derive(Clone, Copy)]
pub(crate) struct Token<K> {
    pub kind: K,
    pub span: Span,
    pub starts_line: bool,
}

/// A language's kinds of token.
pub(crate) trait TokenKind: Copy + PartialEq + 'static {
    /// The last token, which has no text.
    const END: Self;
    /// Each opening bracket with its closing one.
    const BRACKETS: &[[Self; 2]];

    /// Whether a bracket of this kind that is never closed was most likely meant to end before `next`.
    fn ends_before(self, _next: Token<Self>) -> bool {
        false
    }

    /// What a message calls a token of this kind, if not just its text.
    fn described(self, _text: &str) -> Option<String> {
        None
    }
}

/// Each language adds the methods for its grammar.
pub(crate) struct Parser<'a, 'job, K> {
    pub job: &'a mut Job<'job>,
    /// Their brackets match.
    pub tokens: &'a [Token<K>],
    pub next: usize,
    /// Whether something did not parse.
    pub is_damaged: bool,
    depth: u32,
    /// By where they start, where the operands that Rust holds together end, from the innermost.
    operands: BTreeMap<u32, Vec<u32>>,
    /// Where the one that is being parsed ends.
    limit: u32,
}

impl<'a, 'job, K: TokenKind> Parser<'a, 'job, K> {
    pub fn new(job: &'a mut Job<'job>, tokens: &'a [Token<K>]) -> Self {
        let (main, mut operands) = (&job.sources[job.main], BTreeMap::<u32, Vec<u32>>::new());
        let is_main = tokens.last().is_some_and(|end| job.sources.file_of(end.span) == job.main);
        for span in main.operands.iter().rev().filter(|_| is_main).map(|range| main.span(range.clone())) {
            operands.entry(span.start).or_default().push(span.end);
        }
        Parser { job, tokens, next: 0, is_damaged: false, depth: 0, operands, limit: u32::MAX }
    }

    pub fn peek(&self) -> Token<K> {
        let token = self.tokens[self.next];
        if token.span.start < self.limit { token } else { Token { kind: K::END, ..token } }
    }

    /// Whether an operand that Rust holds together starts here.
    pub fn is_at_operand(&self) -> bool {
        self.operands.get(&self.peek().span.start).is_some_and(|ends| !ends.is_empty())
    }

    /// Parses such an operand as if it had brackets around it.
    pub fn operand<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<Box<T>> {
        let end = self.operands.get_mut(&self.peek().span.start).and_then(Vec::pop).unwrap_or(self.limit);
        let outer = std::mem::replace(&mut self.limit, end);
        let whole = |parser: &mut Self| {
            let operand = parse(parser)?;
            if parser.peek().kind == K::END { Ok(operand) } else { Err(parser.expected("an operator").into()) }
        };
        let operand = self.nested(whole);
        self.limit = outer;
        operand
    }

    /// Whether all has parsed. An operand whose first token has joined what comes before it has not.
    pub fn finish(&mut self) -> bool {
        for (&start, ends) in self.operands.iter().filter(|_| !self.is_damaged) {
            let mut spans = ends.iter().map(|&end| Span { start, end });
            // One that starts with a word can be a statement or a type.
            if let Some(span) = spans.find(|&span| self.job.sources.text(span).starts_with(['-', '(', '[', '*', '&'])) {
                let error = Diagnostic::error(span, "this expression would join what comes before it");
                self.job.diagnostics.report(error.help("put an operator or a separator between them"));
                return false;
            }
        }
        !self.is_damaged
    }

    pub fn advance(&mut self) -> Token<K> {
        self.next += 1;
        self.tokens[self.next - 1]
    }

    pub fn eat(&mut self, kind: K) -> bool {
        let found = self.peek().kind == kind;
        self.next += usize::from(found);
        found
    }

    pub fn expect(&mut self, kind: K, expected: &str) -> Parsed<Token<K>> {
        if self.peek().kind == kind { Ok(self.advance()) } else { Err(self.expected(expected).into()) }
    }

    pub fn expected(&self, expected: &str) -> Diagnostic {
        let (token, text) = (self.peek(), self.text(self.peek()));
        let end = (token.kind == K::END).then(|| "the end of the program".to_owned());
        let found = end.or_else(|| token.kind.described(text)).unwrap_or_else(|| format!("`{}`", excerpt(text)));
        Diagnostic::error(token.span, format!("expected {expected}, found {found}"))
    }

    pub fn text(&self, token: Token<K>) -> &str {
        self.job.sources.text(token.span)
    }

    /// Parses something that may contain itself.
    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<Box<T>> {
        check_height(self.depth + 1, self.peek().span)?;
        self.depth += 1;
        let node = parse(self);
        self.depth -= 1;
        node.map(Box::new)
    }
}

/// Gives `height` back, unless it is too great.
pub(crate) fn check_height(height: u32, span: Span) -> Parsed<u32> {
    let error = || Diagnostic::error(span, format!("this chain has more than {MAX_HEIGHT} links"));
    if height <= MAX_HEIGHT { Ok(height) } else { Err(Box::new(error().help("split it into several statements"))) }
}
