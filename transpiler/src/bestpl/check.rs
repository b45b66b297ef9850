//! Looks each word up as far as the compiler can, and finds the arguments that can never be numbers.

use pentoxide_runtime::bestpl::internal::parse_double;
use pentoxide_runtime::bestpl::prelude::Builtin;

use super::ast::Node;
use crate::diagnostic::{Diagnostic, did_you_mean, excerpt};
use crate::language::Job;
use crate::source::Span;

pub(super) enum Expr {
    /// A string, whose arguments are never evaluated.
    Word(String),
    Builtin(Builtin, Vec<Expr>, Span),
    /// The capture with this index.
    Captured(usize, Vec<Expr>, Span),
    /// A word that is looked up in the host's dictionary.
    Open(String, Vec<Expr>, Span),
}

/// A capture needs no type, but can be a dictionary.
pub(super) fn capture(ty: Option<&str>) -> Result<(), String> {
    if matches!(ty, None | Some("Dictionary")) {
        Ok(())
    } else {
        Err("the only type that a capture takes here is `Dictionary`".to_owned())
    }
}

pub(super) fn check(job: &mut Job, program: &[Node]) -> Vec<Expr> {
    let captures = &job.options.captures;
    if captures.iter().filter(|capture| capture.ty.is_some()).count() > 1 {
        job.diagnostics.report(Diagnostic::error(None, "a program has only one dictionary"));
    }
    let variables = captures.iter().filter(|capture| capture.ty.is_none()).map(|capture| capture.name()).collect();
    let mut checker = Checker { is_open: captures.iter().any(|capture| capture.ty.is_some()), variables, job };
    program.iter().map(|node| checker.expr(node, true)).collect()
}

struct Checker<'a, 'job> {
    job: &'a mut Job<'job>,
    variables: Vec<String>,
    is_open: bool,
}

impl Checker<'_, '_> {
    fn expr(&mut self, node: &Node, is_sure: bool) -> Expr {
        let word = self.job.sources.text(node.word).to_owned();
        let (variable, is_open) = (self.variables.iter().position(|variable| *variable == word), self.is_open);
        let mut arguments =
            |is_sure: bool| node.arguments.iter().map(|argument| self.expr(argument, is_sure)).collect::<Vec<Expr>>();
        match (variable, Builtin::named(&word)) {
            (Some(index), _) => Expr::Captured(index, arguments(false), node.word),
            _ if is_open => Expr::Open(word, arguments(false), node.word),
            (_, Some(builtin)) => {
                let arguments = arguments(is_sure);
                if is_sure && builtin != Builtin::Print {
                    arguments
                        .iter()
                        .zip(&node.arguments)
                        .for_each(|(argument, node)| self.expect_number(argument, node.word));
                }
                self.job.statements.push(node.word);
                Expr::Builtin(builtin, arguments, node.word)
            }
            _ => Expr::Word(word),
        }
    }

    fn expect_number(&mut self, argument: &Expr, span: Span) {
        if let Expr::Word(word) = argument
            && parse_double(word).is_none()
        {
            let help = did_you_mean(word, self.variables.iter().map(String::as_str).chain(["NaN", "Infinity"]));
            let help =
                help.unwrap_or_else(|| "numbers look like `2`, `-.5`, `1e3`, `0x1p4`, `NaN` and `Infinity`".to_owned());
            self.job
                .diagnostics
                .report(Diagnostic::error(span, format!("`{}` is not a number", excerpt(word))).help(help));
        }
    }
}
