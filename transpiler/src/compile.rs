//! The way into every language's pipeline.

use pentoxide_runtime::stack;
use proc_macro2::TokenStream;

use crate::diagnostic::{Diagnostic, Report};
use crate::language::{Compiled, Form, Input, Job, Language, Options};
use crate::source::Loader;

/// Finds the errors and warnings of a program.
pub fn check(language: &Language, input: Input, options: &Options, loader: &mut dyn Loader) -> Report {
    on_large_stack(|| Job::run(input, options, loader, |job| run(language, job, None))).report
}

/// Compiles a program to Rust tokens.
pub fn compile(
    language: &Language,
    input: Input,
    options: &Options,
    loader: &mut dyn Loader,
    form: Form,
) -> Compiled<TokenStream> {
    on_large_stack(|| Job::run(input, options, loader, |job| run(language, job, Some(&form))))
}

/// Compiles a program to the text of a Rust file. `form` is one of those that are files.
#[cfg(feature = "build")]
pub fn transpile(
    language: &Language,
    input: Input,
    options: &Options,
    loader: &mut dyn Loader,
    form: Form,
) -> Compiled<String> {
    on_large_stack(|| {
        let Compiled { rust, report } = Job::run(input, options, loader, |job| run(language, job, Some(&form)));
        match rust.map(crate::rust::format).transpose() {
            Ok(rust) => Compiled { rust, report },
            Err(error) => {
                let message = format!("the generated Rust does not parse ({error}); this is a bug in Pentoxide");
                Compiled { rust: None, report: Report::of_failure(&message) }
            }
        }
    })
}

fn run(language: &Language, job: &mut Job, form: Option<&Form>) -> Option<TokenStream> {
    if job.interface.is_some() && !language.has_bridge {
        let message = format!("a program in `.{}` cannot be bridged; one in Pagan or Air can", language.extension);
        job.diagnostics.report(Diagnostic::error(None, message));
        return None;
    }
    (language.pipeline)(job, form)
}

/// The passes recurse as deep as the limits on nesting allow, which is more than a thread's stack is sure to hold.
/// The stack belongs to the calling thread, as the tokens of a macro require.
pub(crate) fn on_large_stack<T>(work: impl FnOnce() -> Compiled<T>) -> Compiled<T> {
    stack::with_room(stack::MAX_SIZE / 2, || stack::enter(work))
        .unwrap_or_else(|error| Compiled { rust: None, report: Report::of_failure(error.message()) })
}
