//! Turns a file's text into tokens and comments.

use unscanny::Scanner;

use super::ast::Operator;
use crate::diagnostic::{Diagnostic, unexpected_character};
use crate::language::Job;
use crate::source::{FileId, MAX_NESTING, Span};
use crate::syntax;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Number,
    String,
    Name,
    Let,
    Import,
    Truth(bool),
    Binary(Operator),
    Tilde,
    Bar,
    Assign,
    Arrow,
    Colon,
    Comma,
    Semicolon,
    OpenParen,
    CloseParen,
    OpenBracket,
    CloseBracket,
    End,
}

pub(super) type Token = syntax::Token<Kind>;

impl syntax::TokenKind for Kind {
    const END: Kind = Kind::End;
    const BRACKETS: &[[Kind; 2]] = &[[Kind::OpenParen, Kind::CloseParen], [Kind::OpenBracket, Kind::CloseBracket]];

    fn ends_before(self, next: Token) -> bool {
        matches!(next.kind, Kind::Semicolon | Kind::Let)
    }

    fn described(self, text: &str) -> Option<String> {
        KEYWORDS.iter().any(|&(_, kind)| kind == self).then(|| format!("the keyword `{text}`"))
    }
}

const KEYWORDS: &[(&str, Kind)] = &[
    ("let", Kind::Let),
    ("import", Kind::Import),
    ("and", Kind::Binary(Operator::And)),
    ("or", Kind::Binary(Operator::Or)),
    ("true", Kind::Truth(true)),
    ("false", Kind::Truth(false)),
];

/// Longer symbols come before their prefixes.
const SYMBOLS: &[(&str, Kind)] = &[
    ("<=", Kind::Binary(Operator::LessOrEqual)),
    (">=", Kind::Binary(Operator::GreaterOrEqual)),
    ("==", Kind::Binary(Operator::Equal)),
    ("!=", Kind::Binary(Operator::NotEqual)),
    ("->", Kind::Arrow),
    ("<", Kind::Binary(Operator::Less)),
    (">", Kind::Binary(Operator::Greater)),
    ("+", Kind::Binary(Operator::Add)),
    ("-", Kind::Binary(Operator::Subtract)),
    ("*", Kind::Binary(Operator::Multiply)),
    ("/", Kind::Binary(Operator::Divide)),
    ("%", Kind::Binary(Operator::Remainder)),
    ("^", Kind::Binary(Operator::Xor)),
    ("~", Kind::Tilde),
    ("|", Kind::Bar),
    ("=", Kind::Assign),
    (":", Kind::Colon),
    (",", Kind::Comma),
    (";", Kind::Semicolon),
    ("(", Kind::OpenParen),
    (")", Kind::CloseParen),
    ("[", Kind::OpenBracket),
    ("]", Kind::CloseBracket),
];

/// Operators of other languages, and how this one says them.
const HABITS: &[(&str, &str)] = &[
    ("<<", "write `shl | (x, n)`"),
    (">>", "write `shr | (x, n)`"),
    ("&&", "write `and`"),
    ("||", "write `or`"),
    ("&", "write `and`"),
];

fn is_name_character(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || c == '$'
}

/// `name`, in backticks if it needs them.
pub(super) fn spelled(name: &str) -> String {
    let is_plain = name.starts_with(|c: char| !c.is_ascii_digit()) && name.chars().all(is_name_character);
    if is_plain && KEYWORDS.iter().all(|&(keyword, _)| keyword != name) { name.to_owned() } else { format!("`{name}`") }
}

/// The tokens, and the comments.
pub(super) fn lex(job: &mut Job, file: FileId) -> Option<(Vec<Token>, Vec<Span>)> {
    let file = &job.sources[file];
    let (mut scanner, mut tokens, mut comments, mut is_damaged) =
        (Scanner::new(&file.text), Vec::<Token>::new(), Vec::new(), false);
    while tokens.last().is_none_or(|last| last.kind != Kind::End) {
        scanner.eat_while(|c: char| c.is_ascii_whitespace());
        let start = scanner.cursor();
        match lexeme(&mut scanner, &|end| file.span(start..end)) {
            Ok(Some(kind)) => tokens.push(Token { kind, span: file.span(start..scanner.cursor()), starts_line: false }),
            Ok(None) => comments.push(file.span(start..scanner.cursor())),
            Err(error) => {
                job.diagnostics.report(*error);
                is_damaged = true;
            }
        }
    }
    Some((syntax::balanced(job, tokens, is_damaged, MAX_NESTING)?, comments))
}

/// `None` for a comment. `up_to` makes the span from its start to an offset.
fn lexeme(scanner: &mut Scanner, up_to: &dyn Fn(usize) -> Span) -> syntax::Parsed<Option<Kind>> {
    let start = scanner.cursor();
    let close = |scanner: &mut Scanner, closer: &str, what: &str| match scanner.eat_if(closer) {
        true => Ok(()),
        false => Err(Box::new(Diagnostic::error(up_to(start + closer.len()), format!("this {what} is never closed")))),
    };
    if scanner.eat_if("//") {
        scanner.eat_until('\n');
        return Ok(None);
    } else if scanner.eat_if("/*") {
        scanner.eat_until("*/");
        return close(scanner, "*/", "comment").map(|()| None);
    } else if let Some((habit, help)) = HABITS.iter().find(|&&(habit, _)| scanner.eat_if(habit)) {
        return Err(Diagnostic::error(up_to(scanner.cursor()), format!("`<lang>` has no `{habit}`"))
            .help(*help)
            .into());
    } else if let Some(&(_, kind)) = SYMBOLS.iter().find(|&&(symbol, _)| scanner.eat_if(symbol)) {
        return Ok(Some(kind));
    }
    Ok(Some(match scanner.eat() {
        None => Kind::End,
        Some('`') => {
            scanner.eat_until(['`', '\n']);
            close(scanner, "`", "name").map(|()| Kind::Name)?
        }
        Some('"') => {
            while !scanner.eat_until(['"', '\\', '\n']).is_empty()
                || scanner.eat_if("\\\"")
                || scanner.eat_if("\\\\")
                || scanner.eat_if('\\')
            {}
            close(scanner, "\"", "string").map(|()| Kind::String)?
        }
        Some('0'..='9') => {
            while !scanner.eat_while(is_name_character).is_empty() || continues_number(scanner, start) {}
            Kind::Number
        }
        Some(c) if is_name_character(c) => {
            scanner.eat_while(is_name_character);
            KEYWORDS.iter().find(|&&(keyword, _)| keyword == scanner.from(start)).map_or(Kind::Name, |&(_, kind)| kind)
        }
        Some(c) => {
            let help = match c {
                '!' => Some("`~` flips bits, and `x == 0` tests for zero"),
                '.' => Some("a point has digits on both sides"),
                _ => c.is_alphabetic().then_some("a name with other letters goes between backticks"),
            };
            let error = unexpected_character(up_to(scanner.cursor()), c);
            return Err(Box::new(if help.is_some() { error.maybe_help(help) } else { error }));
        }
    }))
}

/// Takes a point, or the sign of an exponent, that has a digit after it.
fn continues_number(scanner: &mut Scanner, start: usize) -> bool {
    let has_exponent = scanner.from(start).ends_with(['e', 'E']) && !scanner.from(start).starts_with("0x");
    scanner.scout(1).is_some_and(|next| next.is_ascii_digit())
        && (scanner.eat_if('.') || has_exponent && scanner.eat_if(['+', '-']))
}
