//! Checks the open programs, and publishes what is wrong in each of their files.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use lsp_types::notification::PublishDiagnostics;
use lsp_types::{Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, PublishDiagnosticsParams, Uri};

use super::wire::Client;
use super::workspace::{Document, Files, Workspace};
use crate::compile::check;
use crate::diagnostic::Severity;
use crate::language::Options;

/// What `check` has said of a program.
struct Checked {
    /// Each file that it asked for, with its text if that was open.
    read: Vec<(PathBuf, Option<Arc<str>>)>,
    found: Vec<(PathBuf, Diagnostic)>,
}

impl Checked {
    fn reads(&self, path: &Path) -> bool {
        self.read.iter().any(|(own, _)| own == path)
    }
}

pub(super) struct Publisher {
    client: Client,
    programs: HashMap<PathBuf, Checked>,
    /// What the client was last sent.
    shown: BTreeMap<PathBuf, PublishDiagnosticsParams>,
}

fn text_of(workspace: &Workspace, path: &Path) -> Option<Arc<str>> {
    workspace.documents.get(path).map(|document| document.text.clone())
}

impl Publisher {
    pub fn new(client: Client) -> Publisher {
        Publisher { client, programs: HashMap::new(), shown: BTreeMap::new() }
    }

    /// A program is checked again if a document of it has changed, and any is if the files on the disk may have.
    pub fn publish(&mut self, workspace: &Workspace, has_saved: bool) {
        let is_current = |checked: &Checked| checked.read.iter().all(|(path, text)| text_of(workspace, path) == *text);
        self.programs.retain(|_, checked| !has_saved && is_current(checked));
        for (path, document) in &workspace.documents {
            self.programs.entry(path.clone()).or_insert_with(|| checked(workspace, path, document));
        }
        let params = |path: &Path, uri: Uri| {
            PublishDiagnosticsParams::new(uri, Vec::new(), workspace.documents.get(path).map(|own| own.version))
        };
        let open = workspace.documents.iter().map(|(path, own)| (path.clone(), params(path, own.uri.clone())));
        let mut wanted = BTreeMap::from_iter(open);
        for (path, found) in workspace.documents.keys().flat_map(|main| self.findings(main)) {
            let Some(uri) = workspace.uri_of(path) else { continue };
            let list = &mut wanted.entry(path.clone()).or_insert_with(|| params(path, uri)).diagnostics;
            if !list.contains(found) {
                list.push(found.clone());
            }
        }
        for (path, old) in self.shown.iter().filter(|(path, _)| !wanted.contains_key(*path)) {
            self.client.notify::<PublishDiagnostics>(params(path, old.uri.clone()));
        }
        for (_, new) in wanted.iter().filter(|&(path, new)| self.shown.get(path) != Some(new)) {
            self.client.notify::<PublishDiagnostics>(new.clone());
        }
        self.shown = wanted;
    }

    /// A file that an open program includes is judged as part of that, where it may use what the rest declares.
    fn findings(&self, main: &Path) -> impl Iterator<Item = &(PathBuf, Diagnostic)> {
        let own = &self.programs[main];
        let is_included = self.programs.iter().any(|(path, other)| other.reads(main) && !own.reads(path));
        own.found.iter().filter(move |_| !is_included)
    }
}

fn checked(workspace: &Workspace, main: &Path, document: &Document) -> Checked {
    let (input, mut overlay) = workspace.open(main);
    let options = Options { remarks: workspace.settings.remarks, ..workspace.options() };
    let report = check(document.language, input, &options, &mut overlay);
    let (said, files) = (report.diagnostics().to_vec(), Files::new(report.into_sources(), workspace));
    let translate = |own: crate::diagnostic::Diagnostic| {
        let related = own.related.and_then(|(span, message)| {
            Some(vec![DiagnosticRelatedInformation { location: files.location(span)?, message }])
        });
        let diagnostic = Diagnostic {
            range: own.span.and_then(|span| files.location(span)).map(|place| place.range).unwrap_or_default(),
            severity: Some(match own.severity {
                Severity::Error => DiagnosticSeverity::ERROR,
                Severity::Warning => DiagnosticSeverity::WARNING,
                Severity::Remark => DiagnosticSeverity::HINT,
            }),
            source: Some("pentoxide".to_owned()),
            message: own.help.iter().fold(own.message, |message, help| format!("{message}\nhelp: {help}")),
            related_information: related,
            ..Diagnostic::default()
        };
        (own.span.and_then(|span| files.path(span)).unwrap_or(main).to_owned(), diagnostic)
    };
    let read = overlay.asked.into_iter().map(|path| (path.clone(), text_of(workspace, &path))).collect();
    Checked { read, found: said.into_iter().map(translate).collect() }
}
