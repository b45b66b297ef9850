//! Air, by LambdaAlpha: code is data, and control flow is a library of functions that take quoted blocks.
//!
//! Nothing in Air's syntax is a variable, a loop or a function, so the compiler finds those by running the program on
//! types in place of values.
//!
//! | pass | what it decides |
//! |---|---|
//! | [`parse`] | the syntax, and the modules that are compiled in |
//! | [`specialize`] | what each call does, and what is left of it for run time, and what has to fail |
//! | [`tidy`] | which of that is needed, and what is moved rather than copied |
//! | [`emit`] | nothing: it spells the result |

mod ast;
mod emit;
mod ir;
mod parse;
mod specialize;
mod tidy;
#[cfg(feature = "cli")]
mod tools;
mod ty;

use proc_macro2::TokenStream;

use crate::diagnostic::Diagnostic;
use crate::interface::Crossable;
use crate::language::{Form, Job, Language, as_typed, untyped_capture};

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
    has_costly_hooks: true,
    wants_more_inlining: false,
    debug_expression: as_typed,
    pipeline,
    #[cfg(feature = "cli")]
    tools: tools::TOOLS,
};

fn pipeline(job: &mut Job, form: Option<&Form>) -> Option<TokenStream> {
    let syntax = parse::parse(job, &parse::read)?;
    let interface = job.interface.clone();
    let language = Crossable { refusal: |_| None, is_written_back: false };
    interface.iter().flat_map(|interface| interface.misfits(language)).for_each(|fault| job.refuse(fault));
    if job.diagnostics.has_errors() {
        return None;
    }
    let is_hosted = interface.as_ref().map_or(form.is_some_and(|&form| form != Form::Main), |own| own.has_values());
    if job.options.debug {
        job.statements = syntax.statements();
    }
    let mut program = specialize::specialize(syntax, job, is_hosted);
    std::mem::take(&mut program.faults).into_iter().for_each(|fault| job.refuse(fault));
    std::mem::take(&mut program.warnings).into_iter().for_each(|warning| warn(job, warning));
    if job.options.remarks {
        std::mem::take(&mut program.remarks).into_iter().for_each(|remark| job.diagnostics.report(remark));
    }
    let &form = form?;
    tidy::finish(&mut program);
    Some(emit::emit(job, &program, form))
}

/// Adds the hints that depend on the text around the place.
fn warn(job: &mut Job, mut warning: Diagnostic) {
    if let Some(span) = warning.span.filter(|_| warning.message.ends_with("is not bound")) {
        let (file, range) = job.sources.locate(span);
        let capture = || job.capture_hint(span, &file.text[range.clone()]);
        warning.help = parse::comment_hint(file, range.start).or(warning.help).or_else(capture);
    }
    job.diagnostics.report(warning);
}
