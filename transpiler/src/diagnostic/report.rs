//! The diagnostics of one run, and how they are shown.

use std::fmt::{self, Display};
use std::path::Path;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::{Diagnostic, Diagnostics, Severity};
use crate::interface::Fault;
use crate::source::{Position, Sources, Span};

/// The most bytes on each side of a fault that the renderer is handed. It trims them to its width.
const CONTEXT: usize = 8 << 10;

/// The errors and warnings of a program. It displays them as `rustc` would.
#[derive(Debug, Default)]
pub struct Report {
    sources: Sources,
    diagnostics: Diagnostics,
    statements: Vec<Span>,
}

impl Report {
    pub(crate) fn new(sources: Sources, mut diagnostics: Diagnostics, statements: Vec<Span>) -> Report {
        diagnostics.shown.sort_by_key(|diagnostic| diagnostic.span.map(|span| span.start));
        let hidden = diagnostics.errors + diagnostics.warnings + diagnostics.remarks - diagnostics.shown.len();
        if hidden > 0 {
            let severity = diagnostics.shown.iter().map(|shown| shown.severity).min().unwrap_or(Severity::Warning);
            let count = Diagnostic::error(None, format!("{hidden} more like these are not shown"));
            diagnostics.shown.push(Diagnostic { severity, ..count });
        }
        Report { sources, diagnostics, statements }
    }

    /// A report of one error that has no place in a program.
    pub fn of_failure(message: &str) -> Report {
        let mut report = Report::default();
        report.diagnostics.report(Diagnostic::error(None, message));
        report
    }

    pub(crate) fn into_sources(self) -> Sources {
        self.sources
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.has_errors()
    }

    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics.shown
    }

    pub fn faults(&self) -> &[Fault] {
        &self.diagnostics.faults
    }

    /// The files that the program was read from, includes too.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.sources.files().filter_map(|file| file.identity.as_deref())
    }

    /// Where the debugger can stop: the name of a file, the file itself, and a line.
    pub fn statements(&self) -> impl Iterator<Item = (&str, &Path, u32)> {
        self.statements.iter().filter_map(|&span| {
            let (file, range) = self.sources.locate(span);
            Some((&*file.name, file.identity.as_deref()?, file.position(range.start).line))
        })
    }

    /// The name of the file that `diagnostic` is about, and where in it the fault starts and ends.
    pub fn location(&self, diagnostic: &Diagnostic) -> Option<(&str, Position, Position)> {
        let span = diagnostic.span?;
        let (file, range) = self.sources.locate(span);
        Some((&file.name, file.position(range.start), file.position(range.end)))
    }

    /// The bytes that `diagnostic` is about, if they are in a macro's input.
    pub fn embedded_range(&self, diagnostic: &Diagnostic) -> Option<std::ops::Range<usize>> {
        let (file, range) = self.sources.locate(diagnostic.span?);
        file.is_embedded.then_some(range)
    }

    /// The whole report, with the colours of a terminal if `styled`.
    pub fn render(&self, styled: bool) -> String {
        let renderer = if styled { Renderer::styled() } else { Renderer::plain() };
        let shown = self.diagnostics().iter().map(|diagnostic| self.group(diagnostic));
        shown.map(|group| renderer.render(&[group]) + "\n\n").collect()
    }

    /// One diagnostic, in plain text.
    pub fn render_one(&self, diagnostic: &Diagnostic) -> String {
        Renderer::plain().render(&[self.group(diagnostic)])
    }

    fn group<'a>(&'a self, diagnostic: &'a Diagnostic) -> Group<'a> {
        let level = match diagnostic.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Remark => Level::WARNING.with_name("remark"),
        };
        let mut group = Group::with_title(level.primary_title(&diagnostic.message));
        if let Some(span) = diagnostic.span {
            group = self.quote(group, span, AnnotationKind::Primary, None);
        }
        if let Some((span, label)) = &diagnostic.related {
            group = self.quote(group, *span, AnnotationKind::Context, Some(label));
        }
        group.elements(diagnostic.help.iter().map(|help| Level::HELP.message(help)))
    }

    /// Adds the first line of `span`, or the part of it near the fault.
    fn quote<'a>(&'a self, group: Group<'a>, span: Span, kind: AnnotationKind, label: Option<&'a str>) -> Group<'a> {
        let (file, range) = self.sources.locate(span);
        let (text, position) = (&*file.text, file.position(range.start));
        let boundary = |index: usize| (0..=index.min(text.len())).rfind(|&i| text.is_char_boundary(i)).unwrap_or(0);
        let (earliest, latest) = (boundary(range.start.saturating_sub(CONTEXT)), boundary(range.start + CONTEXT));
        let start = text[earliest..range.start].rfind('\n').map_or(earliest, |newline| earliest + newline + 1);
        let end = text[range.start..latest].find('\n').map_or(latest, |newline| range.start + newline);

        let annotation = kind.span(range.start - start..range.end.min(end) - start).label(label);
        let snippet = Snippet::source(&text[start..end]).line_start(position.line as usize).annotation(annotation);
        if file.position(start).column == 1 {
            return group.element(snippet.path(&file.name));
        }
        // A snippet would count the column from the start of the excerpt.
        let origin = Origin::path(&file.name).line(position.line as usize).char_column(position.column as usize);
        group.element(origin).element(snippet)
    }
}

impl Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.render(false).trim_end())
    }
}
