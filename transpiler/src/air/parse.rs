//! Runs the runtime's parser on the main file, and on the modules that it names.
//!
//! A module is named by a text that is handed to `.build.load`, or that ends in `.air`. It is taken in if it exists
//! now. Whether a load of it is compiled, or left to the evaluator, is decided later.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use pentoxide_runtime::air::internal::{self, Kind, Problem, SyntaxError, Tree};

use super::ast::{MAIN, Module, ModuleId, NodeId, Syntax};
use crate::diagnostic::{Diagnostic, Severity, unexpected_character};
use crate::language::Job;
use crate::source::{File, FileId, MAX_NESTING, Span};

const LOAD: &str = ".build.load";

/// Makes a tree of a file's text.
type Reader<'a> = &'a dyn Fn(&str) -> Result<Tree, Box<SyntaxError>>;

pub(super) fn read(text: &str) -> Result<Tree, Box<SyntaxError>> {
    internal::parse(text, MAX_NESTING)
}

pub(super) fn parse(job: &mut Job, read: Reader) -> Option<Syntax> {
    let (mut syntax, main) = (Syntax::default(), &job.sources[job.main]);
    let beside = main.directory.join(Path::new(&main.name).file_name().unwrap_or_default());
    let path = main.identity.clone().unwrap_or(beside);
    add(job, &mut syntax, job.main, path, read).map_err(|error| job.diagnostics.report(error)).ok()?;
    syntax.loads = job.sources[job.main].text.contains(LOAD);

    let mut next = MAIN;
    while syntax.loads && next.index() < syntax.modules.len() {
        for (path, span, is_loaded) in named_files(&syntax, next) {
            let module = take_in(job, &mut syntax, next, (&path, span), is_loaded, read);
            syntax.modules[next].loads.extend(module.map(|module| (path, module)));
        }
        next += 1;
    }
    (!job.diagnostics.has_errors()).then_some(syntax)
}

fn add(job: &Job, syntax: &mut Syntax, id: FileId, path: PathBuf, read: Reader) -> Result<(), Diagnostic> {
    let (file, first) = (&job.sources[id], syntax.nodes.next_idx());
    let root = read(&file.text).map(|tree| syntax.add_tree(tree, file));
    let directory = file.identity.as_deref().and_then(Path::parent).unwrap_or(&file.directory).to_owned();
    let module = Module { file: id, path, directory, first, root: root.as_ref().ok().copied(), loads: HashMap::new() };
    syntax.modules.push(module);
    root.map(drop).map_err(|error| explain(file, *error))
}

pub(super) fn explain(file: &File, error: SyntaxError) -> Diagnostic {
    let span = file.span(error.span.clone());
    match error.problem {
        Problem::Character(c) => unexpected_character(span, c),
        Problem::TooDeep => Diagnostic::error(span, format!("brackets nest more than {MAX_NESTING} deep")),
        _ => Diagnostic::error(span, error.message()).maybe_help(comment_hint(file, error.span.start).or(error.help)),
    }
}

/// For a fault at `offset` whose line, or the line before, has what starts a comment in another language.
pub(super) fn comment_hint(file: &File, offset: usize) -> Option<String> {
    let end = file.text[offset..].find('\n').map_or(file.text.len(), |length| offset + length);
    let is_marker =
        |word: &str| ["//", "/*", "--"].contains(&word) || word.starts_with('#') && !word.contains(['[', '{']);
    let has_marker =
        |line: &str| line.split(['"', '\'']).next().is_some_and(|code| code.split_whitespace().any(is_marker));
    file.text[..end].rsplit('\n').take(2).any(has_marker).then(|| "a comment is written `!\"text\"`".to_owned())
}

/// Each text of `module` that may be the path of another, and whether it is plainly handed to `.build.load`.
fn named_files(syntax: &Syntax, module: ModuleId) -> Vec<(String, Span, bool)> {
    let Module { first, root: Some(root), .. } = syntax.modules[module] else { return Vec::new() };
    let nodes = || (first.index()..=root.index()).map(NodeId::new);
    let is_import =
        |node: NodeId| syntax.halves(node, Kind::Call).is_some_and(|[_, key]| syntax[key].value.as_key() == Some(LOAD));
    let bound = nodes().filter_map(|node| syntax.halves(node, Kind::Pair)).filter(|&[_, value]| is_import(value));
    let names: HashSet<&str> =
        bound.filter_map(|[key, _]| Some(syntax[key].value.as_key()?.trim_start_matches('_'))).collect();
    let is_load = |node: NodeId| is_import(node) || syntax[node].value.as_key().is_some_and(|key| names.contains(key));
    let calls = nodes().filter_map(|node| syntax.halves(node, Kind::Call));
    let loaded: HashSet<NodeId> = calls.filter_map(|[function, input]| is_load(function).then_some(input)).collect();
    let named = |node: NodeId| {
        let path =
            syntax[node].value.get::<String>().filter(|path| loaded.contains(&node) || path.ends_with(".air"))?;
        Some((path.clone(), syntax[node].span?, loaded.contains(&node)))
    };
    nodes().filter_map(named).collect()
}

fn take_in(
    job: &mut Job,
    syntax: &mut Syntax,
    by: ModuleId,
    named: (&str, Span),
    is_loaded: bool,
    read: Reader,
) -> Option<ModuleId> {
    let ((written, span), loader) = (named, &syntax.modules[by]);
    let (path, name) = (loader.directory.join(written), job.sources[loader.file].directory.join(written));
    // The runtime reads nothing else.
    let loaded = job.loader.load(&path).ok().filter(|loaded| is_plain_text(&loaded.bytes))?;
    let is_same = |module: &Module| module.path == path;
    let is_copy = |module: &&Module| job.sources[module.file].identity == loaded.identity;
    if let Some(known) = syntax.modules.position(is_same) {
        return Some(known);
    } else if let Some(original) = syntax.modules.iter().find(is_copy) {
        let alias = Module { path, directory: original.directory.clone(), loads: HashMap::new(), ..*original };
        return Some(syntax.modules.push(alias));
    }
    let file = job.add_file(&name, loaded, Some(span))?;
    if let (Err(error), true) = (add(job, syntax, file, path, read), is_loaded) {
        let warning = Diagnostic { severity: Severity::Warning, ..error };
        job.diagnostics.report(warning.related(span, "this load gives `_parse_error`"));
    }
    Some(syntax.modules.last_idx())
}

fn is_plain_text(bytes: &[u8]) -> bool {
    str::from_utf8(bytes).is_ok_and(|text| !text.contains('\0'))
}

/// A space is optional only inside a bracket and around a comma.
pub(super) fn spacing_matters(before: &str, token: &str) -> bool {
    !before.ends_with(['(', '[', '{', ',']) && !token.starts_with([')', ']', '}', ','])
}
