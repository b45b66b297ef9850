//! BestPLEver, by tailcalled: a Lisp with strings, `print`, and arithmetic that is slightly wrong on purpose.

mod ast;
mod check;
mod emit;
mod lex;
mod parse;
#[cfg(feature = "cli")]
mod tools;

use proc_macro2::TokenStream;

use crate::language::{Form, Job, Language, as_typed};

pub(crate) const LANGUAGE: Language = Language {
    name: "bestpl",
    extension: "bpl",
    spacing_matters: lex::spacing_matters,
    is_spaced: true,
    holds_operands: false,
    blank: "",
    has_line_comments: false,
    check_capture: check::capture,
    has_bridge: false,
    has_costly_hooks: false,
    wants_more_inlining: false,
    debug_expression: as_typed,
    pipeline,
    #[cfg(feature = "cli")]
    tools: tools::TOOLS,
};

fn pipeline(job: &mut Job, form: Option<&Form>) -> Option<TokenStream> {
    let tokens = lex::lex(job)?;
    let syntax = parse::parse(job, &tokens)?;
    let program = check::check(job, &syntax);
    let &form = form.filter(|_| !job.diagnostics.has_errors())?;
    Some(emit::emit(job, &program, form))
}
