//! Air, by LambdaAlpha: code is data, and control flow is a library of functions that take quoted blocks.
//!
//! Nothing in Air's syntax is a variable, a loop or a function, so the compiler finds those by running the program on
//! types in place of values.
//!
//! | pass | what it decides |
//! |---|---|
//! | [`parse`] | the syntax, and the modules that are compiled in |
//! | [`specialize`] | what each call does, and what is left of it for run time |
//! | [`tidy`] | which of that is needed, and what is moved rather than copied |
//! | [`emit`] | nothing: it spells the result |

mod ast;
mod emit;
mod ir;
mod parse;
mod specialize;
mod tidy;
mod ty;

use proc_macro2::TokenStream;

use crate::interface::Crossable;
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
    has_bridge: true,
    pipeline,
};

fn pipeline(job: &mut Job, form: Option<&Form>) -> Option<TokenStream> {
    let syntax = parse::parse(job)?;
    let interface = job.interface.clone();
    let language = Crossable { refusal: |_| None, is_written_back: false };
    interface.iter().flat_map(|interface| interface.misfits(language)).for_each(|fault| job.refuse(fault));
    if job.diagnostics.has_errors() || form.is_none() && !job.options.remarks && interface.is_none() {
        return None;
    }
    let is_hosted = interface.as_ref().map_or(form.is_some_and(|&form| form != Form::Main), |own| own.has_values());
    let mut program = specialize::specialize(syntax, &job.options.captures, interface, is_hosted);
    std::mem::take(&mut program.faults).into_iter().for_each(|fault| job.refuse(fault));
    if job.options.remarks {
        std::mem::take(&mut program.remarks).into_iter().for_each(|remark| job.diagnostics.report(remark));
    }
    tidy::finish(&mut program);
    form.map(|&form| emit::emit(job, &program, form))
}
