//! Air, by LambdaAlpha: code is data, and control flow is a library of functions that take quoted blocks.

mod ast;
mod emit;
mod ir;
mod last_use;
mod lower;
mod parse;

use proc_macro2::TokenStream;

use crate::language::{Form, Job, Language, untyped_capture};

pub(crate) const LANGUAGE: Language = Language {
    name: "air",
    extension: "air",
    spacing_matters: parse::spacing_matters,
    is_spaced: true,
    holds_operands: false,
    blank: ".",
    has_line_comments: false,
    check_capture: untyped_capture,
    pipeline,
};

fn pipeline(job: &mut Job, form: Option<&Form>) -> Option<TokenStream> {
    let syntax = parse::parse(job)?;
    let &form = form?;
    let mut program = lower::lower(&syntax, &job.options.captures);
    program.iter_mut().for_each(last_use::mark);
    Some(emit::emit(job, &syntax, &program, form))
}
