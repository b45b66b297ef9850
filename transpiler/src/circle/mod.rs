//! Circle, by chomosuke: every number is exact in π, every array is circular, and running one is the only control flow.

mod ast;
mod brainfuck;
mod emit;
mod infer;
mod ir;
mod lex;
mod lower;
mod parse;
mod plan;

pub use brainfuck::{Brainfuck, EndOfInput};
use proc_macro2::TokenStream;

use crate::language::{Form, Job, Language, untyped_capture};

pub(crate) const LANGUAGE: Language = Language {
    name: "circle",
    extension: "crcl",
    spacing_matters: lex::spacing_matters,
    is_spaced: true,
    holds_operands: true,
    blank: "0",
    has_line_comments: false,
    check_capture: untyped_capture,
    pipeline,
};

fn pipeline(job: &mut Job, form: Option<&Form>) -> Option<TokenStream> {
    let tokens = lex::lex(job)?;
    let syntax = parse::parse(job, &tokens)?;
    let program = lower::lower(job, &syntax);
    let &form = form.filter(|_| !job.diagnostics.has_errors())?;
    let facts = infer::infer(&program);
    Some(emit::emit(job, &program, &facts, form))
}
