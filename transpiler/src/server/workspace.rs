//! The open documents at one moment, and the indexes of the programs that they are part of.

use std::collections::{BTreeMap, HashMap};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use lsp_types::{Location, Position, Uri};
use walkdir::WalkDir;

use super::text::{self, Lines, Units};
use crate::compile::on_large_stack;
use crate::language::{Compiled, Depth, Index, Input, Job, Language, Mention, Options, Reading};
use crate::source::{Disk, Loaded, Loader, Sources, Span};

/// The most files and folders that are looked at for the programs that include a document.
const MAX_SEARCHED: usize = 20_000;

/// What the client has said at the start.
#[derive(Clone, Default)]
pub(super) struct Settings {
    pub units: Units,
    pub dialect: crate::language::Dialect,
    pub remarks: bool,
    pub folders: Vec<PathBuf>,
}

#[derive(Clone)]
pub(super) struct Document {
    pub uri: Uri,
    pub version: i32,
    pub language: &'static Language,
    pub text: Arc<str>,
}

type Memo = Arc<OnceLock<Arc<Analysis>>>;

/// A change makes a new one, so other threads go on with theirs.
#[derive(Default)]
pub(super) struct Workspace {
    pub settings: Settings,
    pub documents: BTreeMap<PathBuf, Document>,
    analyses: Mutex<HashMap<(PathBuf, Depth), Memo>>,
}

/// Reads an open document in place of its file, and notes what was asked for.
pub(super) struct Overlay<'a> {
    workspace: &'a Workspace,
    pub asked: Vec<PathBuf>,
}

impl Loader for Overlay<'_> {
    fn load(&mut self, path: &Path) -> io::Result<Loaded> {
        let root = self.workspace.settings.folders.first().filter(|_| !self.workspace.documents.contains_key(path));
        let path = text::identity(&root.map_or(path.to_owned(), |root| root.join(path)));
        self.asked.push(path.clone());
        let Some(document) = self.workspace.documents.get(&path) else { return Disk::default().load(&path) };
        // The compiler drops a byte-order mark, but the client counts its columns.
        let marked = document.text.strip_prefix('\u{feff}').filter(|rest| !rest.starts_with("#!"));
        let blanked = |rest: &str| " ".repeat(self.workspace.settings.units.count("\u{feff}") as usize) + rest;
        Ok(Loaded { bytes: marked.map_or_else(|| document.text.to_string(), blanked).into(), identity: Some(path) })
    }
}

impl Workspace {
    pub fn new(settings: Settings, documents: BTreeMap<PathBuf, Document>) -> Workspace {
        Workspace { settings, documents, analyses: Mutex::default() }
    }

    pub fn options(&self) -> Options {
        Options { dialect: self.settings.dialect, ..Options::default() }
    }

    /// The program at `path`, and the way to its includes.
    pub fn open(&self, path: &Path) -> (Input, Overlay<'_>) {
        let mut overlay = Overlay { workspace: self, asked: Vec::new() };
        let loaded = overlay.load(path).unwrap_or(Loaded { bytes: Vec::new(), identity: None });
        (Input::File { path: path.to_owned(), loaded }, overlay)
    }

    pub fn uri_of(&self, path: &Path) -> Option<Uri> {
        self.documents.get(path).map(|document| document.uri.clone()).or_else(|| text::uri_of(path))
    }

    /// Of the program that starts at `path`.
    pub fn analysis(&self, language: &Language, path: &Path, depth: Depth) -> Arc<Analysis> {
        let analyses = self.analyses.lock();
        let memo =
            analyses.unwrap_or_else(PoisonError::into_inner).entry((path.to_owned(), depth)).or_default().clone();
        let analyse = || {
            let ((input, mut overlay), mut index) = (self.open(path), Index::default());
            let Compiled { report, .. } = on_large_stack(|| {
                Job::run(input, &self.options(), &mut overlay, |job| {
                    job.reading = Reading::Lenient;
                    (language.tools.index)(job, depth, &mut index);
                    Some(())
                })
            });
            Arc::new(Analysis { path: path.to_owned(), index, files: Files::new(report.into_sources(), self) })
        };
        memo.get_or_init(analyse).clone()
    }

    /// The programs that the file at `path` is part of. The outermost comes first, and its own last. Files that are not open
    /// count if it `searches` for them.
    pub fn programs(
        &self,
        language: &'static Language,
        path: &Path,
        depth: Depth,
        searches: bool,
    ) -> Vec<Arc<Analysis>> {
        let open = self.documents.iter().filter(|(_, document)| document.language.name == language.name);
        let mut others = BTreeMap::from_iter(open.map(|(path, document)| (path.clone(), document.text.clone())));
        for file in if searches { self.files_around(language, path) } else { Vec::new() } {
            let read = |file: &PathBuf| {
                let mut sources = Sources::default();
                let id = Disk::default().load(file).ok().and_then(|loaded| sources.add_file(file, loaded).ok());
                id.map_or("".into(), |(id, _)| sources[id].text.clone())
            };
            others.entry(file).or_insert_with_key(read);
        }
        others.remove(path);
        // An include has the name of its file in it, which spares most files the analysis.
        let (mut found, mut next) = (vec![path.to_owned()], 0);
        while let Some(name) = found.get(next).map(|file| file.file_name().unwrap_or_default().to_string_lossy()) {
            let naming = others.iter().filter(|(_, text)| text.contains(&*name));
            let naming = Vec::from_iter(naming.map(|(file, _)| file.clone()));
            others.retain(|file, _| naming.binary_search(file).is_err());
            found.extend(naming);
            next += 1;
        }
        let analyses = found.iter().rev().map(|file| self.analysis(language, file, depth));
        analyses.filter(|analysis| analysis.has(path)).collect()
    }

    /// Those in the client's folders. If `path` is in none of them, those in its own.
    fn files_around(&self, language: &Language, path: &Path) -> Vec<PathBuf> {
        let is_inside = self.settings.folders.iter().any(|folder| path.starts_with(folder));
        let beside = path.parent().filter(|_| !is_inside).map(|folder| WalkDir::new(folder).max_depth(1));
        let is_wanted = |entry: &walkdir::DirEntry| {
            let is_cache = entry.file_type().is_dir() && entry.path().join("CACHEDIR.TAG").exists();
            entry.depth() == 0 || !is_cache && !entry.file_name().as_encoded_bytes().starts_with(b".")
        };
        let walks = beside.into_iter().chain(self.settings.folders.iter().map(WalkDir::new));
        let entries = walks.flat_map(|walk| walk.into_iter().filter_entry(is_wanted)).take(MAX_SEARCHED).flatten();
        let files = entries.map(walkdir::DirEntry::into_path);
        let files = files.filter(|file| Language::of_file(file).is_ok_and(|own| own.name == language.name));
        files.map(|file| text::identity(&file)).collect()
    }
}

/// The files of a program, in the protocol's terms.
pub(super) struct Files {
    pub sources: Sources,
    pub lines: Vec<Lines>,
    uris: Vec<Option<Uri>>,
}

impl Files {
    pub fn new(sources: Sources, workspace: &Workspace) -> Files {
        let lines = sources.files().map(|file| Lines::new(file.text.clone(), workspace.settings.units)).collect();
        let uris = sources.files().map(|file| workspace.uri_of(file.identity.as_deref()?)).collect();
        Files { sources, lines, uris }
    }

    fn position(&self, path: &Path) -> Option<usize> {
        self.sources.files().position(|file| file.identity.as_deref() == Some(path))
    }

    /// An empty span.
    pub fn span(&self, path: &Path, position: Position) -> Option<Span> {
        let file = self.position(path)?;
        let offset = self.lines[file].offset(position);
        Some(self.sources.files().nth(file)?.span(offset..offset))
    }

    pub fn location(&self, span: Span) -> Option<Location> {
        let file = self.sources.file_of(span).index();
        Some(Location::new(self.uris[file].clone()?, self.lines[file].range(self.sources.locate(span).1)))
    }

    pub fn path(&self, span: Span) -> Option<&Path> {
        self.sources.locate(span).0.identity.as_deref()
    }
}

pub(super) struct Analysis {
    /// Of the main file.
    pub path: PathBuf,
    pub index: Index,
    pub files: Files,
}

/// The entry whose span `cursor` is in, or at the end of.
pub(super) fn touching<T>(entries: &BTreeMap<Span, T>, cursor: Span) -> Option<(Span, &T)> {
    let (&span, entry) = entries.range(..=Span { end: u32::MAX, ..cursor }).next_back()?;
    (cursor.start <= span.end).then_some((span, entry))
}

impl Analysis {
    pub fn has(&self, path: &Path) -> bool {
        self.files.position(path).is_some()
    }

    pub fn mention(&self, path: &Path, position: Position) -> Option<(Span, Mention)> {
        touching(&self.index.mentions, self.files.span(path, position)?).map(|(span, &mention)| (span, mention))
    }
}
