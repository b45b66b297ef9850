//! What the parsers that read tokens share: a cursor, the matching of brackets, and the limit on a tree's height.

use crate::language::Job;
use std::collections::BTreeMap;

use crate::diagnostic::{Diagnostic, excerpt};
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
pub(crate) trait TokenKind: Copy + PartialEq {
    /// The last token, which has no text.
    const END: Self;

    /// Whether a token of this kind is a bracket if it is spelled as one.
    fn is_bracket(self) -> bool {
        true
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

/// For each token that opens a bracket, the index of the one that closes it. Reports the first fault.
pub(crate) fn match_brackets<K: TokenKind>(job: &mut Job, tokens: &[Token<K>], max_depth: usize) -> Option<Vec<usize>> {
    let (mut open, mut closers) = (Vec::new(), vec![0; tokens.len()]);
    let (text, span) = (|index: usize| job.sources.text(tokens[index].span), |index: usize| tokens[index].span);
    let mut step = |index: usize| match (text(index), open.last().copied()) {
        ("(" | "[" | "{", _) => {
            open.push(index);
            (open.len() > max_depth)
                .then(|| Diagnostic::error(span(index), format!("brackets nest more than {max_depth} deep")))
        }
        (closer @ (")" | "]" | "}"), None) => {
            Some(Diagnostic::error(span(index), format!("this `{closer}` closes nothing")))
        }
        (closer @ (")" | "]" | "}"), Some(opener)) => {
            open.pop();
            closers[opener] = index;
            let error = || Diagnostic::error(span(index), format!("this `{closer}` does not match `{}`", text(opener)));
            (!matches!((text(opener), closer), ("(", ")") | ("[", "]") | ("{", "}")))
                .then(|| error().related(span(opener), "still open"))
        }
        _ => None,
    };
    let unclosed =
        |&opener: &usize| Diagnostic::error(span(opener), format!("this `{}` is never closed", text(opener)));
    let Some(error) = (0..tokens.len())
        .filter(|&index| tokens[index].kind.is_bracket())
        .find_map(&mut step)
        .or_else(|| open.last().map(unclosed))
    else {
        return Some(closers);
    };
    job.diagnostics.report(error);
    None
}
