//! Gives each statement its comments, and what the hints among them say.

use super::Parser;
use crate::diagnostic::{Diagnostic, excerpt};
use crate::lang::ast::{Overflow, Statement, StatementKind};
use crate::lang::lex::Kind;
use crate::source::Span;

/// The comments of one file that no statement has yet.
pub(super) struct Comments<'a> {
    left: &'a [Span],
    /// What the file's hints say so far.
    overflow: Overflow,
}

impl<'a> Comments<'a> {
    pub fn new(all: &'a [Span]) -> Comments<'a> {
        Comments { left: all, overflow: Overflow::Warn }
    }

    /// The statement from the token `start` through `end`. The last one to end on a line takes the rest of that line's comments.
    pub fn attach(&mut self, parser: &mut Parser, kind: StatementKind, [start, end]: [Span; 2]) -> Statement {
        let (sources, upcoming) = (&parser.job.sources, &parser.tokens[parser.next..]);
        let is_on_line = |span: Span| sources.line(span) == sources.line(end);
        let is_ours = |comment: &&Span| {
            let ends_another = |open: &mut i32, token: &super::lex::Token| {
                *open += i32::from(token.kind == Kind::OpenBracket) - i32::from(token.kind == Kind::CloseBracket);
                Some(token.kind == Kind::Semicolon && *open == 0)
            };
            let mut between =
                upcoming.iter().take_while(|token| token.span.start < comment.start).scan(0, ends_another);
            comment.start < end.start || is_on_line(**comment) && !between.any(|ends| ends)
        };
        let (ours, left) = self.left.split_at(self.left.iter().take_while(is_ours).count());
        let (mut own, mut inherited) = (None, self.overflow);
        for &comment in ours {
            let Some(hint) = sources.text(comment).strip_prefix("//!").map(str::trim) else { continue };
            let for_file = hint.strip_prefix("file").filter(|rest| rest.starts_with(char::is_whitespace));
            match (level(for_file.unwrap_or(hint)), for_file) {
                (Some(level), None) => own = Some(level),
                (Some(level), Some(_)) => {
                    self.overflow = level;
                    inherited = if comment.start < end.start { level } else { inherited };
                }
                (None, _) => {
                    let warning = Diagnostic::warning(comment, format!("unknown hint `{}`", excerpt(hint)));
                    let help = "a hint is `allow(overflow)`, `warn(overflow)` or `deny(overflow)`, with `file` before it for the rest of the file";
                    parser.job.diagnostics.report(warning.help(help));
                }
            }
        }
        self.left = left;
        Statement {
            kind,
            start,
            comments: ours.iter().map(|&comment| sources.text(comment).to_owned()).collect(),
            overflow: own.unwrap_or(inherited),
        }
    }
}

fn level(hint: &str) -> Option<Overflow> {
    match &*hint.split_whitespace().collect::<String>() {
        "allow(overflow)" => Some(Overflow::Allow),
        "warn(overflow)" => Some(Overflow::Warn),
        "deny(overflow)" => Some(Overflow::Deny),
        _ => None,
    }
}
