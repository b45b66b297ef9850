//! Pagan, by Patrick Woodbury: C without semicolons, with dynamic types, closures, and structs that are scopes.

mod ast;
mod builtin;
mod emit;
mod infer;
mod ir;
mod layout;
mod lex;
mod parse;
mod resolve;
mod specialize;
mod unparse;

use proc_macro2::TokenStream;

use crate::language::{Form, Job, Language, untyped_capture};

pub(crate) const LANGUAGE: Language = Language {
    name: "pagan",
    extension: "pgn",
    spacing_matters: lex::ends_in_include,
    is_spaced: false,
    holds_operands: true,
    blank: "",
    has_line_comments: true,
    check_capture: untyped_capture,
    pipeline,
};

fn pipeline(job: &mut Job, form: Option<&Form>) -> Option<TokenStream> {
    let tokens = lex::lex(job)?;
    let syntax = parse::parse(job, &tokens)?;
    let program = resolve::resolve(job, &syntax);
    let &form = form.filter(|_| !job.diagnostics.has_errors())?;
    let (program, types) = specialize::specialize(job, &syntax, program, form != Form::Main);
    let layout = layout::lay_out(&program, &types);
    Some(emit::emit(job, &program, &types, &layout, form))
}
