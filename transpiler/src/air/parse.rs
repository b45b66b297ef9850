//! Runs the runtime's parser, and reports its error.

use pentoxide_runtime::air::internal::{self, Problem};

use super::ast::Syntax;
use crate::diagnostic::{Diagnostic, unexpected_character};
use crate::language::Job;
use crate::source::MAX_NESTING;

pub(super) fn parse(job: &mut Job) -> Option<Syntax> {
    let file = &job.sources[job.main];
    let error = match internal::parse(&file.text, MAX_NESTING) {
        Ok(tree) => return Some(Syntax::new(tree)),
        Err(error) => error,
    };
    let span = file.span(error.span.clone());
    job.diagnostics.report(match error.problem {
        Problem::Character(c) => unexpected_character(span, c),
        Problem::TooDeep => Diagnostic::error(span, format!("brackets nest more than {MAX_NESTING} deep")),
        _ => Diagnostic::error(span, error.message()).maybe_help(error.help),
    });
    None
}

/// A space is optional only inside a bracket and around a comma.
pub(super) fn spacing_matters(before: &str, token: &str) -> bool {
    !before.ends_with(['(', '[', '{', ',']) && !token.starts_with([')', ']', '}', ','])
}
