//! Reads an expression that is typed in the debugger, for the runtime to evaluate.

use super::syntax::ast::{Kind, Node};
use super::{lex, parse};
use crate::language::{Input, Job, Options};
use crate::source::{Disk, Embedded};

/// Gives it in prefix notation, each word with the number of its operands. A bare literal that `is_watched` means its cell.
pub(super) fn expression(text: &str, is_watched: bool) -> Result<String, String> {
    let input = Input::Embedded(Embedded { text: text.to_owned(), ..Embedded::default() });
    let read = Job::run(input, &Options::default(), &mut Disk::default(), |job| {
        let (tokens, _) = lex::lex(job)?;
        let Kind::Array(elements) = parse::parse(job, &tokens)?.kind else { return None };
        let [node] = &elements[..] else { return None };
        let mut words = Vec::from_iter((is_watched && matches!(node.kind, Kind::Literal)).then(|| "()#1".to_owned()));
        write(job, node, &mut words);
        Some(words.join(" "))
    });
    read.rust.ok_or_else(|| {
        read.report.diagnostics().first().map_or("expected one expression", |first| &first.message).to_owned()
    })
}

fn write(job: &Job, node: &Node, words: &mut Vec<String>) {
    let (word, operands): (&str, Vec<&Node>) = match &node.kind {
        Kind::Array(elements) => ("(())", elements.iter().collect()),
        Kind::Index(array, index) => ("()", array.iter().chain([index]).map(|operand| &**operand).collect()),
        Kind::Not(only) => ("!", vec![only]),
        Kind::Binary(_, a, b) => (job.sources.text(node.span), vec![a, b]),
        Kind::Literal | Kind::Assign(..) => (job.sources.text(node.span), Vec::new()),
    };
    words.push(format!("{word}#{}", operands.len()));
    operands.into_iter().for_each(|operand| write(job, operand, words));
}
