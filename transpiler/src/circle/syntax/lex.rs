//! Turns text into tokens, and tells the parentheses of arrays from those of indexings.

use unscanny::Scanner;

use super::ast::Operator;
use crate::diagnostic::{Diagnostic, unexpected_character};
use crate::language::Job;
use crate::source::{MAX_NESTING, Span};
use crate::syntax;

/// An array takes two parentheses, and an index inside it takes more.
pub(in crate::circle) const MAX_PARENTHESES: usize = 4 * MAX_NESTING;

#[derive(Clone, Copy, PartialEq)]
pub(in crate::circle) enum Kind {
    Literal,
    Open,
    Close,
    OpenArray,
    CloseArray,
    Semicolon,
    Assign,
    Not,
    Binary(Operator),
    End,
}

pub(in crate::circle) type Token = syntax::Token<Kind>;

impl syntax::TokenKind for Kind {
    const END: Kind = Kind::End;
    const BRACKETS: &[[Kind; 2]] = &[[Kind::Open, Kind::Close], [Kind::OpenArray, Kind::CloseArray]];
}

/// Longer symbols come before their prefixes.
const SYMBOLS: &[(&str, Kind)] = &[
    (":=", Kind::Assign),
    ("!=", Kind::Binary(Operator::NotEqual)),
    ("<=", Kind::Binary(Operator::LessOrEqual)),
    (">=", Kind::Binary(Operator::GreaterOrEqual)),
    ("&&", Kind::Binary(Operator::And)),
    ("||", Kind::Binary(Operator::Or)),
    ("=", Kind::Binary(Operator::Equal)),
    ("<", Kind::Binary(Operator::Less)),
    (">", Kind::Binary(Operator::Greater)),
    ("+", Kind::Binary(Operator::Add)),
    ("-", Kind::Binary(Operator::Subtract)),
    ("*", Kind::Binary(Operator::Multiply)),
    ("/", Kind::Binary(Operator::Divide)),
    ("%", Kind::Binary(Operator::Remainder)),
    ("!", Kind::Not),
    ("(", Kind::Open),
    (")", Kind::Close),
    (";", Kind::Semicolon),
];

fn is_literal(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

pub(in crate::circle) fn spacing_matters(before: &str, token: &str) -> bool {
    token.starts_with(['(', ')']) && before.ends_with(token)
        || before.rsplit('\n').next().is_some_and(|line| line.contains('#'))
}

/// The tokens, and the text of each comment.
pub(in crate::circle) fn lex(job: &mut Job) -> Option<(Vec<Token>, Vec<Span>)> {
    let file = &job.sources[job.main];
    let (mut scanner, mut is_damaged) = (Scanner::new(&file.text), false);
    let (mut tokens, mut comments) = (Vec::new(), Vec::new());
    loop {
        scanner.eat_while(|c: char| c.is_ascii_whitespace() || c == '\x0b');
        let start = scanner.cursor();
        let kind = if scanner.eat_if('#') {
            scanner.eat_until('\n');
            comments.push(file.span(start + 1..scanner.cursor()));
            continue;
        } else if !scanner.eat_while(is_literal).is_empty() {
            Kind::Literal
        } else if let Some(&(_, kind)) = SYMBOLS.iter().find(|&&(symbol, _)| scanner.eat_if(symbol)) {
            kind
        } else if let Some(c) = scanner.eat() {
            job.diagnostics.report(unexpected(file.span(start..scanner.cursor()), c));
            is_damaged = true;
            continue;
        } else {
            Kind::End
        };
        tokens.push(Token { kind, span: file.span(start..scanner.cursor()), starts_line: false });
        if kind == Kind::End {
            break;
        }
    }
    Some((join_array_brackets(syntax::balanced(job, tokens, is_damaged, MAX_PARENTHESES)?), comments))
}

fn unexpected(span: Span, c: char) -> Diagnostic {
    let error = unexpected_character(span, c);
    match c {
        '.' => error.help("a number has no decimal point; write a fraction, such as `314 / 100`"),
        ',' => error.help("`;` separates elements"),
        ':' => error.help("an assignment is `:=`"),
        '"' | '\'' => error.help("Circle has no strings; a letter's code is written `a * 1`"),
        '&' | '|' => error.help(format!("the operator is `{c}{c}`")),
        '[' | ']' | '{' | '}' => error.help("an array is `((a; b))`, and an indexing is `(i)`"),
        _ => error,
    }
}

/// From the outside in, a pair that holds only another is an array if they touch, or if the inner one holds a `;`.
fn join_array_brackets(mut tokens: Vec<Token>) -> Vec<Token> {
    let (closers, mut is_inner) = (syntax::closers(&tokens), vec![false; tokens.len()]);
    for outer in 0..tokens.len() {
        let (inner, close) = (outer + 1, closers[outer]);
        if tokens[outer].kind != Kind::Open
            || is_inner[outer]
            || tokens[inner].kind != Kind::Open
            || closers[inner] + 1 != close
        {
            continue;
        }
        let touches = |first: usize| tokens[first].span.end == tokens[first + 1].span.start;
        let direct = std::iter::successors(Some(inner + 1), |&index| Some(index.max(closers[index]) + 1));
        if touches(outer) && touches(close - 1)
            || direct.take_while(|&index| index < close - 1).any(|index| tokens[index].kind == Kind::Semicolon)
        {
            (is_inner[inner], is_inner[close - 1]) = (true, true);
            tokens[outer] =
                Token { kind: Kind::OpenArray, span: tokens[outer].span.to(tokens[inner].span), ..tokens[outer] };
            tokens[close] =
                Token { kind: Kind::CloseArray, span: tokens[close - 1].span.to(tokens[close].span), ..tokens[close] };
        }
    }
    tokens.into_iter().zip(is_inner).filter_map(|(token, is_inner)| (!is_inner).then_some(token)).collect()
}
