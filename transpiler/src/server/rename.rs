//! Renames a symbol, if that changes no meaning.
//!
//! The edits are first made to a copy of the workspace. There, the same tokens have to mention the same symbols as before,
//! which rules out a name that is taken, one that hides another, and one that is none.

use std::collections::{BTreeMap, HashMap};
use std::path::PathBuf;
use std::sync::Arc;

use lsp_types::{PrepareRenameResponse, TextEdit, WorkspaceEdit};

use super::cursor::{Cursor, mentions};
use super::workspace::{Analysis, Document, Workspace};
use crate::diagnostic::excerpt;
use crate::language::{Depth, Index, SymbolId};

type Found = Vec<(Arc<Analysis>, SymbolId)>;

fn renamable(cursor: &Cursor) -> Result<Found, String> {
    let all = cursor.symbols(Depth::Types);
    // A file that others include is judged as part of those.
    let is_part = |own: &Analysis| all.iter().any(|(other, _)| other.has(&own.path) && !own.has(&other.path));
    let found = Found::from_iter(all.iter().filter(|(program, _)| !is_part(program)).cloned());
    for (program, symbol) in &found {
        let partial = program.index.is_partial.then_some("the program has an error, which may hide a use of it");
        if let Some(reason) = program.index.refusal(*symbol).or(partial) {
            return Err(format!("cannot rename `{}`: {reason}", excerpt(&program.index.symbols[*symbol].name)));
        }
    }
    if found.is_empty() { Err("there is no name here that the program defines".to_owned()) } else { Ok(found) }
}

pub(super) fn prepare(cursor: &Cursor) -> Result<Option<PrepareRenameResponse>, String> {
    let range = |(program, _): &(Arc<Analysis>, SymbolId)| {
        Some(program.files.location(program.mention(&cursor.path, cursor.position)?.0)?.range)
    };
    Ok(renamable(cursor)?.iter().find_map(range).map(PrepareRenameResponse::Range))
}

pub(super) fn rename(cursor: &Cursor, name: &str) -> Result<Option<WorkspaceEdit>, String> {
    let found = renamable(cursor)?;
    let trial = edited(cursor, &found, name);
    for (old, symbol) in &found {
        let new = trial.analysis(cursor.language, &old.path, Depth::Types);
        let first = old.index.mentions.values().position(|own| old.index.class(own.symbol) == old.index.class(*symbol));
        let is_renamed = first.and_then(|first| new.index.mentions.iter().nth(first)).is_some_and(|(&span, own)| {
            new.files.sources.text(span) == name && new.index.refusal(own.symbol).is_none()
        });
        if !is_renamed || new.index.is_partial || grouping(&new.index) != grouping(&old.index) {
            return Err(format!("`{}` is no name, or would change what some name means", excerpt(name)));
        }
    }
    #[expect(clippy::mutable_key_type, reason = "the protocol's crate asks for this map")]
    let mut changes = HashMap::<_, Vec<TextEdit>>::new();
    for place in mentions(&found, true) {
        changes.entry(place.uri).or_default().push(TextEdit::new(place.range, name.to_owned()));
    }
    Ok(Some(WorkspaceEdit::new(changes)))
}

/// For each mention, the first of its symbol.
fn grouping(index: &Index) -> Vec<usize> {
    let (mut firsts, mentions) = (HashMap::new(), index.mentions.values().enumerate());
    mentions.map(|(position, mention)| *firsts.entry(index.class(mention.symbol)).or_insert(position)).collect()
}

fn edited(cursor: &Cursor, found: &Found, name: &str) -> Workspace {
    let mut files = BTreeMap::<PathBuf, (Arc<str>, BTreeMap<usize, usize>)>::new();
    for (program, symbol) in found {
        for (span, _) in program.index.mentions_of(*symbol) {
            let (file, range) = program.files.sources.locate(span);
            let entry = files.entry(file.identity.clone().unwrap_or_default());
            entry.or_insert_with(|| (file.text.clone(), BTreeMap::new())).1.insert(range.start, range.end);
        }
    }
    let mut documents = cursor.workspace.documents.clone();
    for (path, (old, ranges)) in files {
        let (mut text, mut kept) = (String::new(), 0);
        ranges.into_iter().for_each(|(start, end)| text.extend([&old[std::mem::replace(&mut kept, end)..start], name]));
        let Some(uri) = cursor.workspace.uri_of(&path) else { continue };
        let text = (text + &old[kept..]).into();
        documents.insert(path, Document { uri, version: 0, language: cursor.language, text });
    }
    Workspace::new(cursor.workspace.settings.clone(), documents)
}
