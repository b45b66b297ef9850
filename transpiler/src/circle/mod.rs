//! Circle, by chomosuke: every number is exact in π, every array is circular, and running one is the only control flow.
//!
//! Circle has one variable, an array, and any index may name any of its cells. The compiler proves which ones an index
//! can name, and what they hold, and so finds the variables, functions, records and vectors that the author had in mind.
//!
//! | pass | what it decides |
//! |---|---|
//! | [`syntax`] | the tree |
//! | [`lower`] | the constants, and the cells that those name |
//! | [`analysis`] | what is run, what is a variable, and the [`types`] of everything |
//! | [`mistakes`] | what has to fail |
//! | [`optimize`] | what is needed, and the quickest way to say it |
//! | [`layout`] | the Rust types |
//! | [`emit`] | nothing: it spells the result |

mod analysis;
mod brainfuck;
mod constant;
mod debug;
mod emit;
mod ir;
mod layout;
mod lower;
mod mistakes;
mod optimize;
mod remarks;
mod syntax;
#[cfg(feature = "cli")]
mod tools;
mod types;
mod walk;

pub use brainfuck::{Brainfuck, EndOfInput};
use proc_macro2::TokenStream;
use syntax::{lex, parse};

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
    has_bridge: false,
    has_costly_hooks: false,
    wants_more_inlining: false,
    debug_expression: debug::expression,
    pipeline,
    #[cfg(feature = "cli")]
    tools: tools::TOOLS,
};

fn pipeline(job: &mut Job, form: Option<&Form>) -> Option<TokenStream> {
    let source = {
        let (tokens, comments) = lex::lex(job)?;
        let syntax = parse::parse(job, &tokens)?;
        lower::lower(job, &syntax, &comments)
    };
    if job.diagnostics.has_errors() {
        return None;
    }
    // The first program that passes the analysis is right, so its mistakes stand even if improving it takes another round.
    let (mut verdicts, wants_code) = (None, form.is_some() || job.options.remarks);
    let mut improve = |program: &mut ir::Program, heap: &analysis::Heap| {
        verdicts.get_or_insert_with(|| mistakes::find(program, heap));
        (wants_code && !source.has_hooks).then(|| optimize::improve(program)).is_some()
    };
    let mut analysis = analysis::analyse(&source, form.is_some_and(|&form| form != Form::Main), &mut improve);
    verdicts?.warnings().for_each(|warning| job.diagnostics.report(warning.clone()));
    if !wants_code {
        return None;
    }
    optimize::finish(&mut analysis.program);
    if job.options.remarks {
        remarks::report(job, &source, &analysis);
    }
    form.map(|&form| emit::emit(job, &source, &analysis, form))
}
