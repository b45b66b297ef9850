//! Checks that brackets match, and makes them match in half-typed text.

use super::{Token, TokenKind};
use crate::diagnostic::Diagnostic;
use crate::language::{Job, Reading};
use crate::source::Span;

fn closer_of<K: TokenKind>(opener: K) -> Option<K> {
    K::BRACKETS.iter().find(|pair| pair[0] == opener).map(|pair| pair[1])
}

fn is_closer<K: TokenKind>(kind: K) -> bool {
    K::BRACKETS.iter().any(|pair| pair[1] == kind)
}

/// The `tokens`, if they can be parsed. They cannot if the lexer has found that the text `is_damaged`, or if a bracket is
/// wrong, unless the reading is lenient.
pub(crate) fn balanced<K: TokenKind>(
    job: &mut Job,
    tokens: Vec<Token<K>>,
    is_damaged: bool,
    max_depth: usize,
) -> Option<Vec<Token<K>>> {
    let is_lenient = job.reading == Reading::Lenient;
    if is_damaged && !is_lenient {
        return None;
    }
    let Some(error) = first_fault(job, &tokens, max_depth) else { return Some(tokens) };
    job.diagnostics.report(error);
    is_lenient.then(|| mended(&tokens, max_depth))
}

/// For each token that opens a bracket, the index of the one that closes it, and 0 for any other.
pub(crate) fn closers<K: TokenKind>(tokens: &[Token<K>]) -> Vec<usize> {
    let (mut open, mut closers) = (Vec::new(), vec![0; tokens.len()]);
    for (index, token) in tokens.iter().enumerate() {
        if closer_of(token.kind).is_some() {
            open.push(index);
        } else if is_closer(token.kind) {
            closers[open.pop().expect("the brackets match")] = index;
        }
    }
    closers
}

fn first_fault<K: TokenKind>(job: &Job, tokens: &[Token<K>], max_depth: usize) -> Option<Diagnostic> {
    let mut open = Vec::<Token<K>>::new();
    let fault = |token: Token<K>, what: &str| {
        Diagnostic::error(token.span, format!("this `{}` {what}", job.sources.text(token.span)))
    };
    for &token in tokens {
        if closer_of(token.kind).is_some() {
            open.push(token);
            if open.len() > max_depth {
                return Some(Diagnostic::error(token.span, format!("brackets nest more than {max_depth} deep")));
            }
        } else if is_closer(token.kind) {
            let Some(opener) = open.pop() else { return Some(fault(token, "closes nothing")) };
            if closer_of(opener.kind) != Some(token.kind) {
                let what = format!("does not match `{}`", job.sources.text(opener.span));
                return Some(fault(token, &what).related(opener.span, "still open"));
            }
        }
    }
    open.last().map(|&opener| fault(opener, "is never closed"))
}

/// For each token, whether it is a bracket that has a partner.
fn partnered<K: TokenKind>(tokens: &[Token<K>], max_depth: usize) -> Vec<bool> {
    let (mut open, mut has_partner) = (Vec::new(), vec![false; tokens.len()]);
    for (index, token) in tokens.iter().enumerate() {
        if let Some(closer) = closer_of(token.kind) {
            open.push((index, closer));
        } else if is_closer(token.kind)
            && let Some(skipped) = open.iter().rev().take(max_depth).position(|&(_, closer)| closer == token.kind)
        {
            let depth = open.len() - skipped - 1;
            (has_partner[open[depth].0], has_partner[index]) = (true, true);
            open.truncate(depth);
        }
    }
    has_partner
}

/// Drops what closes nothing, closes what stays open with a token that has no text, and ends where brackets nest too deep.
fn mended<K: TokenKind>(tokens: &[Token<K>], max_depth: usize) -> Vec<Token<K>> {
    let (mut open, mut mended) = (Vec::<(K, K, bool)>::new(), Vec::new());
    let closing = |kind: K, next: &Token<K>| Token { kind, span: Span { end: next.span.start, ..next.span }, ..*next };
    let (end, rest) = tokens.split_last().expect("there is a last token");
    for (token, has_partner) in rest.iter().zip(partnered(rest, max_depth)) {
        let is_due = |&mut (opener, _, is_closed): &mut (K, K, bool)| {
            !is_closed && (has_partner && is_closer(token.kind) || opener.ends_before(*token))
        };
        mended.extend(std::iter::from_fn(|| open.pop_if(is_due)).map(|(_, closer, _)| closing(closer, token)));
        match closer_of(token.kind) {
            Some(_) if open.len() == max_depth => break,
            Some(closer) => open.push((token.kind, closer, has_partner)),
            None if has_partner => _ = open.pop(),
            None if is_closer(token.kind) => continue,
            None => {}
        }
        mended.push(*token);
    }
    mended.extend(open.iter().rev().map(|&(_, closer, _)| closing(closer, end)).chain([*end]));
    mended
}
