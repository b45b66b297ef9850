//! `<lang>`: straight-line arithmetic, exact to the bit at any width.
//!
//! | pass | what it decides |
//! |---|---|
//! | [`lex`], [`parse`] | the statements of all the files, and which hint each is under |
//! | [`check`] | the type of each value, and the values that are known |
//! | [`emit`] | nothing: it spells the result |

mod ast;
mod check;
mod emit;
mod ir;
mod lex;
mod parse;
#[cfg(feature = "cli")]
mod tools;
mod ty;

use proc_macro2::TokenStream;

use crate::language::{Form, Job, Language, as_typed};

pub(crate) const LANGUAGE: Language = Language {
    name: "lang",
    extension: "lang",
    spacing_matters: |_, _| false,
    is_spaced: false,
    holds_operands: true,
    blank: "",
    has_line_comments: true,
    check_capture: |ty| parse::capture(ty).map(drop),
    has_bridge: false,
    has_costly_hooks: false,
    wants_more_inlining: false,
    debug_expression: as_typed,
    pipeline,
    #[cfg(feature = "cli")]
    tools: tools::TOOLS,
};

fn pipeline(job: &mut Job, form: Option<&Form>) -> Option<TokenStream> {
    let syntax = parse::parse(job)?;
    let program = check::check(job, &syntax);
    let &form = form.filter(|_| !job.diagnostics.has_errors())?;
    Some(emit::emit(job, &program, form))
}
