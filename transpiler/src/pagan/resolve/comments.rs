//! Gives each comment to a statement: the one that it follows on a line, or else the next.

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
    let heading = comments[..leading].iter().position(|comment| comment.is_detached).map_or(0, |last| last + 1);
    let mut attached: HashMap<ExprId, String> = HashMap::new();
    for (index, comment) in comments.iter().enumerate() {
        let next = statements.partition_point(|&(first, _)| first < comment.position);
        let found = statements.get(next.saturating_sub(comment.is_trailing.into())).or(statements.last());
        let owner = found.filter(|_| index >= heading).map_or(program[TOP].body, |&(_, statement)| statement);
        let text = job.sources.text(comment.span);
        let text = text.strip_prefix("//").unwrap_or_else(|| &text[2..text.len() - 2]);
        attached.entry(owner).or_default().extend([text, "\n"]);
    }
    attached
}
