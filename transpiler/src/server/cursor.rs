//! Answers the requests that are about a place in a document, but for renaming.

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::Arc;

use lsp_types::{
    CompletionItem, CompletionItemKind, CompletionResponse, Documentation, GotoDefinitionResponse, Hover,
    HoverContents, Location, MarkupContent, MarkupKind, Position, TextEdit,
};

use super::workspace::{Analysis, Workspace, touching};
use crate::language::{Depth, Language, Reach, Role, Symbol, SymbolId};
use crate::source::Span;

pub(super) struct Cursor<'a> {
    pub workspace: &'a Workspace,
    pub language: &'static Language,
    pub path: PathBuf,
    pub position: Position,
}

fn markdown(value: String) -> MarkupContent {
    MarkupContent { kind: MarkupKind::Markdown, value }
}

impl Cursor<'_> {
    fn programs(&self, depth: Depth) -> Vec<Arc<Analysis>> {
        self.workspace.programs(self.language, &self.path, depth, false)
    }

    pub fn hover(&self) -> Option<Hover> {
        self.programs(Depth::Types).iter().find_map(|program| {
            let (index, cursor) = (&program.index, program.files.span(&self.path, self.position)?);
            let mention = touching(&index.mentions, cursor);
            let span = mention.map(|(span, _)| span).or_else(|| Some(touching(&index.types, cursor)?.0))?;
            let symbol = mention.map(|(_, mention)| mention.symbol);
            let elsewhere = || index.mentions_of(symbol?).find_map(|(span, _)| index.types.get(&span));
            let (name, ty) = (program.files.sources.text(span), index.types.get(&span).or_else(elsewhere));
            let about = symbol.and_then(|symbol| index.symbols[symbol].about.clone());
            let parts = Vec::from_iter(ty.map(|ty| format!("```\n{name}: {ty}\n```")).into_iter().chain(about));
            let range = program.files.location(span).map(|location| location.range);
            (!parts.is_empty()).then(|| Hover { contents: HoverContents::Markup(markdown(parts.join("\n\n"))), range })
        })
    }

    pub fn definition(&self) -> Option<GotoDefinitionResponse> {
        // Most names need no types.
        [Depth::Names, self.language.tools.mentions].into_iter().flat_map(|depth| self.programs(depth)).find_map(
            |program| {
                let mentions = program.index.mentions_of(program.mention(&self.path, self.position)?.1.symbol);
                let definitions = mentions.filter(|(_, mention)| mention.is_definition);
                let places = Vec::from_iter(definitions.filter_map(|(span, _)| program.files.location(span)));
                (!places.is_empty()).then_some(GotoDefinitionResponse::Array(places))
            },
        )
    }

    /// The symbol here, in each program that has the file which defines it.
    pub fn symbols(&self, depth: Depth) -> Vec<(Arc<Analysis>, SymbolId)> {
        let (mut found, mut places) = (Vec::new(), vec![(self.path.clone(), self.position)]);
        let (mut next, mut seen) = (0, HashSet::new());
        while let Some((path, position)) = places.get(next).cloned() {
            for program in self.workspace.programs(self.language, &path, depth, true) {
                let Some((_, mention)) = program.mention(&path, position) else { continue };
                if !seen.insert((program.path.clone(), program.index.class(mention.symbol))) {
                    continue;
                }
                for (span, _) in program.index.mentions_of(mention.symbol) {
                    let file = program.files.path(span).filter(|&file| places.iter().all(|(own, _)| own != file));
                    places.extend(file.and_then(|file| Some((file.into(), program.files.location(span)?.range.start))));
                }
                found.push((program, mention.symbol));
            }
            next += 1;
        }
        found
    }

    pub fn references(&self, with_definitions: bool) -> Vec<Location> {
        mentions(&self.symbols(self.language.tools.mentions), with_definitions)
    }

    pub fn completion(&self) -> Option<CompletionResponse> {
        let own = self.workspace.analysis(self.language, &self.path, Depth::Names);
        let cursor = own.files.span(&self.path, self.position)?;
        let before = own.index.colours.partition_point(|(span, _)| span.start < cursor.start).checked_sub(1);
        let token = before.map(|last| own.index.colours[last]).filter(|(span, _)| cursor.start <= span.end);
        let typed = match token {
            Some((_, Role::Comment | Role::String | Role::Number)) => return None,
            Some((_, Role::Operator)) | None => cursor,
            Some((span, _)) => Span { end: cursor.end, ..span },
        };
        let (range, is_dotted) = (own.files.location(typed)?.range, own.files.sources.text(typed).starts_with('.'));
        // Types are worth the wait for a field, and other programs for what they declare.
        let depth = if members(&own, cursor).is_some() { Depth::Types } else { Depth::Names };
        let program = self.programs(depth).into_iter().next()?;
        let (index, cursor) = (&program.index, program.files.span(&self.path, self.position)?);
        let is_near = |symbol: &&Symbol| match symbol.reach {
            Reach::Nowhere => false,
            Reach::Within(scope) => (scope.start..=scope.end).contains(&cursor.start),
            Reach::Everywhere | Reach::Library => !is_dotted || symbol.name.starts_with('.'),
        };
        let mut offered: Vec<&Symbol> = match members(&program, cursor) {
            Some(members) => members.iter().map(|&member| &index.symbols[member]).collect(),
            None => index.symbols.iter().rev().filter(is_near).collect(),
        };
        let mut names = HashSet::new();
        offered.retain(|symbol| names.insert(&symbol.name));
        let item = |symbol: &Symbol| CompletionItem {
            label: symbol.name.clone(),
            kind: Some(match symbol.role {
                Role::Function => CompletionItemKind::FUNCTION,
                Role::Field => CompletionItemKind::FIELD,
                Role::Type => CompletionItemKind::STRUCT,
                Role::Keyword => CompletionItemKind::KEYWORD,
                _ => CompletionItemKind::VARIABLE,
            }),
            documentation: symbol.about.clone().map(markdown).map(Documentation::MarkupContent),
            // An editor's own idea of a word will do for the usual names, and spares each item a range.
            text_edit: (!symbol.name.chars().all(|c| c.is_alphanumeric() || c == '_') || symbol.name.starts_with('_'))
                .then(|| TextEdit::new(range, symbol.name.clone()).into()),
            ..CompletionItem::default()
        };
        Some(CompletionResponse::Array(offered.into_iter().map(item).collect()))
    }
}

fn members(program: &Analysis, cursor: Span) -> Option<&[SymbolId]> {
    let mut all = program.index.members.iter();
    all.find(|(span, _)| (span.start..=span.end).contains(&cursor.start)).map(|(_, members)| &**members)
}

/// Each once, in order.
pub(super) fn mentions(symbols: &[(Arc<Analysis>, SymbolId)], with_definitions: bool) -> Vec<Location> {
    let mut places = Vec::new();
    for (program, symbol) in symbols {
        let wanted = program.index.mentions_of(*symbol).filter(|(_, own)| with_definitions || !own.is_definition);
        places.extend(wanted.filter_map(|(span, _)| program.files.location(span)));
    }
    places.sort_by(|a, b| (a.uri.as_str(), a.range.start).cmp(&(b.uri.as_str(), b.range.start)));
    places.dedup();
    places
}
