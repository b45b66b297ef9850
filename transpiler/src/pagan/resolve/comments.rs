//! Gives each comment to a statement: that of the token after it on its line, or else of the one before it there, or
//! else the next.

use std::collections::HashMap;

use crate::language::Job;
use crate::pagan::ir::{ExprId, Program, TOP};
use crate::pagan::syntax::lex::Comment;

/// Each of the `statements` comes with its first token.
pub(super) fn attach(
    job: &Job,
    program: &Program,
    mut statements: Vec<(u32, ExprId)>,
    comments: &[Comment],
) -> HashMap<ExprId, String> {
    statements.sort_unstable();
    let leading = comments.partition_point(|comment| comment.position == 0);
    let heading = comments[..leading].iter().position(|comment| comment.line_breaks > 1).map_or(0, |last| last + 1);
    let mut attached: HashMap<ExprId, String> = HashMap::new();
    let leads_token = comments
        .chunk_by(|a, b| a.position == b.position && a.line_breaks == 0)
        .flat_map(|line| std::iter::repeat_n(line.last().is_some_and(|last| last.line_breaks == 0), line.len()));
    for ((index, comment), leads_token) in comments.iter().enumerate().zip(leads_token) {
        let next = statements.partition_point(|&(first, _)| first < comment.position + u32::from(leads_token));
        let found = statements.get(next.saturating_sub((leads_token || comment.is_trailing).into()));
        let found = found.or(statements.last());
        let owner = found.filter(|_| index >= heading).map_or(program[TOP].body, |&(_, statement)| statement);
        let text = job.sources.text(comment.span);
        let text = text.strip_prefix("//").unwrap_or_else(|| &text[2..text.len() - 2]);
        attached.entry(owner).or_default().extend([text, "\n"]);
    }
    attached
}
