//! Errors and warnings, and the sink that gathers them.

mod report;
mod verdict;

use std::collections::HashSet;

pub use report::Report;
pub(crate) use verdict::Verdicts;

use crate::interface::Fault;
use crate::source::Span;

/// More than this many of one severity are only counted.
const MAX_SHOWN: usize = 50;

/// How grave a diagnostic is, from the gravest. Only an error rejects the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Severity {
    Error,
    Warning,
    /// Says what stays slow, and only to those who ask.
    Remark,
}

/// One error, warning or remark.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    pub help: Option<String>,
    pub(crate) span: Option<Span>,
    /// Another place that explains this one, and what to say about it.
    pub(crate) related: Option<(Span, String)>,
}

impl Diagnostic {
    pub(crate) fn error(span: impl Into<Option<Span>>, message: impl Into<String>) -> Diagnostic {
        Diagnostic { severity: Severity::Error, message: message.into(), help: None, span: span.into(), related: None }
    }

    pub(crate) fn warning(span: impl Into<Option<Span>>, message: impl Into<String>) -> Diagnostic {
        Diagnostic { severity: Severity::Warning, ..Diagnostic::error(span, message) }
    }

    pub(crate) fn remark(span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic { severity: Severity::Remark, ..Diagnostic::error(span, message) }
    }

    pub(crate) fn help(self, help: impl Into<String>) -> Diagnostic {
        self.maybe_help(Some(help))
    }

    pub(crate) fn maybe_help(self, help: Option<impl Into<String>>) -> Diagnostic {
        Diagnostic { help: help.map(Into::into), ..self }
    }

    pub(crate) fn related(self, span: Span, label: impl Into<String>) -> Diagnostic {
        Diagnostic { related: Some((span, label.into())), ..self }
    }
}

/// Gathers the diagnostics of one run.
#[derive(Debug, Default)]
pub(crate) struct Diagnostics {
    pub shown: Vec<Diagnostic>,
    /// The errors at the tokens of a macro's interface.
    pub faults: Vec<Fault>,
    pub errors: usize,
    pub warnings: usize,
    pub remarks: usize,
    deny_warnings: bool,
    /// A file that is included twice has its faults once.
    seen: HashSet<Diagnostic>,
}

impl Diagnostics {
    pub fn new(deny_warnings: bool) -> Diagnostics {
        Diagnostics { deny_warnings, ..Diagnostics::default() }
    }

    pub fn report(&mut self, mut diagnostic: Diagnostic) {
        if self.deny_warnings && diagnostic.severity == Severity::Warning {
            diagnostic.severity = Severity::Error;
        }
        if self.seen.contains(&diagnostic) {
            return;
        }
        let count = match diagnostic.severity {
            Severity::Error => &mut self.errors,
            Severity::Warning => &mut self.warnings,
            Severity::Remark => &mut self.remarks,
        };
        *count += 1;
        if *count <= MAX_SHOWN {
            self.seen.insert(diagnostic.clone());
            self.shown.push(diagnostic);
        }
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0 || !self.faults.is_empty()
    }

    /// Whether so many were reported that a costly hint is not worth working out.
    pub fn is_flooded(&self) -> bool {
        self.errors.max(self.warnings) >= MAX_SHOWN
    }
}

/// A hint that names the candidate that `name` is most likely a slip for.
pub(crate) fn did_you_mean<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<String> {
    const LONGEST: usize = 64;
    let allowed = name.len().div_ceil(3).min(name.len().saturating_sub(1));
    let lower = name.to_lowercase();
    let near = |candidate: &&str| name.len() <= LONGEST && candidate.len().abs_diff(name.len()) <= allowed;
    let distance = |candidate: &'a str| (strsim::osa_distance(&lower, &candidate.to_lowercase()), candidate);
    let (distance, best) = candidates.into_iter().filter(near).map(distance).min()?;
    (distance <= allowed).then(|| format!("did you mean `{best}`?"))
}

/// Names a character that no token starts with, and says how to mend the ones that editors put in unasked.
pub(crate) fn unexpected_character(span: Span, c: char) -> Diagnostic {
    let (what, help) = match c {
        '“' | '”' | '„' => ("curly quote", Some("use the straight quote `\"`")),
        '‘' | '’' => ("curly quote", Some("use a straight quote")),
        '–' | '—' | '−' => ("dash", Some("use the minus sign `-`")),
        '\u{a0}' | '\u{202f}' | '\u{2007}' => ("no-break space", Some("use an ordinary space")),
        _ => ("character", None),
    };
    let visible = !c.is_whitespace() && c.escape_debug().len() <= 2 && !c.is_control();
    let shown = if visible { format!("`{c}`") } else { format!("U+{:04X}", u32::from(c)) };
    Diagnostic::error(span, format!("unexpected {what} {shown}")).maybe_help(help)
}

/// `text`, cut short if it would swamp a message.
pub(crate) fn excerpt(text: &str) -> String {
    const LONGEST: usize = 60;
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}
