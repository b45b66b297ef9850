//! Pagan, by Patrick Woodbury: C without semicolons, with dynamic types, closures, and structs that are scopes.
//!
//! | pass | what it decides |
//! |---|---|
//! | [`syntax`] | the tree, with the includes spliced in |
//! | [`bridge`] | the Pagan that stands for a host's functions |
//! | [`resolve`] | which variables each name may mean |
//! | [`flow`], [`infer`] | the type of everything at each point, and the copies that each function needs |
//! | [`mistakes`], [`remarks`] | what has to fail, and what stays dynamic |
//! | [`represent`], [`layout`] | the Rust type of each value, and where each variable lives |
//! | [`lower`] | the operations |
//! | [`plan`] | what is borrowed, moved, counted or on the heap |
//! | [`emit`] | nothing: it spells the result |

mod bridge;
mod builtin;
mod emit;
mod flow;
mod infer;
mod ir;
mod layout;
mod lower;
mod mistakes;
mod plan;
mod remarks;
mod represent;
mod resolve;
mod syntax;
#[cfg(feature = "cli")]
mod tools;

use proc_macro2::TokenStream;

use crate::language::{Form, Job, Language, as_typed, untyped_capture};

pub(crate) const LANGUAGE: Language = Language {
    name: "pagan",
    extension: "pgn",
    spacing_matters: syntax::lex::ends_in_include,
    is_spaced: false,
    holds_operands: true,
    blank: "",
    has_line_comments: true,
    check_capture: untyped_capture,
    has_bridge: true,
    has_costly_hooks: false,
    wants_more_inlining: true,
    debug_expression: as_typed,
    pipeline,
    #[cfg(feature = "cli")]
    tools: tools::TOOLS,
};

fn pipeline(job: &mut Job, form: Option<&Form>) -> Option<TokenStream> {
    let (tokens, comments) = syntax::lex::lex(job)?;
    let (mut tree, interface) = (syntax::parse::parse(job, &tokens)?, job.interface.clone());
    let interface = interface.as_deref();
    if let Some(interface) = interface {
        bridge::check_types(job, interface)?;
        tree = bridge::surround(interface, tree, job.sources[job.main].span(0..0));
    }
    let program = resolve::resolve(job, &tree, &comments);
    interface.into_iter().for_each(|interface| bridge::check_names(job, interface, &program));
    if job.diagnostics.has_errors() {
        return None;
    }
    let typing = infer::infer(&program, form.is_some_and(|&form| form != Form::Main) && interface.is_none());
    interface.into_iter().for_each(|interface| bridge::check_calls(job, interface, &typing));
    mistakes::report(job, &typing);
    if form.is_none() && !job.options.remarks {
        return None;
    }
    let reprs = represent::choose(&typing, interface);
    if job.options.remarks {
        remarks::report(job, &typing, &reprs);
    }
    let &form = form.filter(|_| !job.diagnostics.has_errors())?;
    let layout = layout::lay_out(&typing, &reprs);
    let mut plan = lower::lower(job, &typing, &reprs, &layout);
    plan::optimize(&mut plan);
    plan::settle(&mut plan);
    Some(emit::emit(job, &plan, form))
}
