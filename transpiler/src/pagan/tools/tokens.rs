//! What the tokens alone tell: the colours, and what half-typed text lacks.

use unscanny::Scanner;

use crate::language::{Index, Job, Role};
use crate::pagan::syntax::lex::{self, Kind, Lexeme, Token};
use crate::source::Span;

pub(super) fn colour(job: &Job, index: &mut Index) {
    let file = &job.sources[job.main];
    let (mut scanner, mut follows_dot) = (Scanner::new(&file.text), false);
    while let (_, start, false) = (scanner.eat_whitespace(), scanner.cursor(), scanner.done()) {
        let lexeme = lex::scan(&mut scanner, job.options.dialect);
        let is_field = std::mem::replace(&mut follows_dot, matches!(lexeme, Lexeme::Token(Kind::Dot)));
        let role = match lexeme {
            Lexeme::Token(Kind::Name) if is_field => Role::Field,
            Lexeme::Token(Kind::Name) => Role::Variable,
            Lexeme::Token(Kind::Integer) | Lexeme::Fraction => Role::Number,
            Lexeme::Token(Kind::String) | Lexeme::Include(_) | Lexeme::Unclosed("string", _) => Role::String,
            Lexeme::Comment | Lexeme::Unclosed(..) => Role::Comment,
            Lexeme::Token(Kind::Binary(_) | Kind::Logic(_) | Kind::Not | Kind::Assign) => Role::Operator,
            Lexeme::Token(_) if scanner.from(start).starts_with(char::is_alphabetic) => Role::Keyword,
            _ => continue,
        };
        index.colours.push((file.span(start..scanner.cursor()), role));
    }
}

/// Puts a name with no text wherever one has yet to be typed, so that its statement parses.
pub(super) fn completed(tokens: &[Token]) -> Vec<Token> {
    let mut completed = Vec::with_capacity(tokens.len());
    for (&token, next) in tokens.iter().zip(&tokens[1..]) {
        let ends = matches!(next.kind, Kind::CloseBrace | Kind::End);
        let is_missing = match token.kind {
            Kind::Dot => next.kind != Kind::Name,
            Kind::Binary(_) | Kind::Logic(_) | Kind::Not | Kind::Assign | Kind::Comma => {
                ends || matches!(
                    next.kind,
                    Kind::CloseParen | Kind::Comma | Kind::Var | Kind::If | Kind::Else | Kind::While
                )
            }
            // It may close a condition that is being typed.
            Kind::CloseParen => ends && token.span.start == token.span.end,
            _ => false,
        };
        let span = Span { start: token.span.end, ..token.span };
        completed.push(token);
        completed.extend(is_missing.then_some(Token { kind: Kind::Name, span, starts_line: false }));
    }
    completed.extend(tokens.last());
    completed
}
