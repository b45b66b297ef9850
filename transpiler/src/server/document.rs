//! Answers the requests that are about a whole document.

use std::path::Path;

use lsp_types::{
    DocumentSymbolResponse, SemanticToken, SemanticTokenModifier, SemanticTokenType, SemanticTokens,
    SemanticTokensLegend, SemanticTokensResult, SymbolInformation, SymbolKind, TextEdit,
};

use super::text::Lines;
use super::workspace::{Document, Workspace};
use crate::format::format;
use crate::language::{Depth, Mention, Reach, Role};
use crate::source::Span;

/// In the order of [`Role`].
const TOKEN_TYPES: [SemanticTokenType; 10] = [
    SemanticTokenType::VARIABLE,
    SemanticTokenType::PARAMETER,
    SemanticTokenType::PROPERTY,
    SemanticTokenType::FUNCTION,
    SemanticTokenType::TYPE,
    SemanticTokenType::KEYWORD,
    SemanticTokenType::NUMBER,
    SemanticTokenType::STRING,
    SemanticTokenType::COMMENT,
    SemanticTokenType::OPERATOR,
];

pub(super) fn legend() -> SemanticTokensLegend {
    let token_modifiers = vec![SemanticTokenModifier::DECLARATION, SemanticTokenModifier::DEFAULT_LIBRARY];
    SemanticTokensLegend { token_types: TOKEN_TYPES.into(), token_modifiers }
}

/// A token of several lines is sent as one for each.
pub(super) fn colours(workspace: &Workspace, path: &Path, document: &Document) -> Option<SemanticTokensResult> {
    let analysis = workspace.analysis(document.language, path, Depth::Names);
    let (index, sources, units) = (&analysis.index, &analysis.files.sources, workspace.settings.units);
    let (mut data, mut last) = (Vec::with_capacity(index.colours.len()), 0);
    for &(span, role) in &index.colours {
        let (role, token_modifiers_bitset) = index.mentions.get(&span).map_or((role, 0), |mention| {
            let symbol = &index.symbols[mention.symbol];
            (symbol.role, u32::from(mention.is_definition) | u32::from(symbol.reach == Reach::Library) << 1)
        });
        let mut start = span.start;
        for line in sources.text(span).split('\n') {
            if !line.is_empty() {
                let before = sources.text(Span { start: std::mem::replace(&mut last, start), end: start });
                data.push(SemanticToken {
                    delta_line: before.matches('\n').count() as u32,
                    delta_start: units.count(before.rsplit('\n').next().unwrap_or_default()),
                    length: units.count(line),
                    token_type: role as u32,
                    token_modifiers_bitset,
                });
            }
            start += line.len() as u32 + 1;
        }
    }
    Some(SemanticTokens { result_id: None, data }.into())
}

pub(super) fn outline(workspace: &Workspace, path: &Path, document: &Document) -> Option<DocumentSymbolResponse> {
    let analysis = workspace.analysis(document.language, path, Depth::Names);
    let entry = |(&span, mention): (&Span, &Mention)| {
        let symbol = &analysis.index.symbols[mention.symbol];
        let is_listed = mention.is_definition && symbol.is_outlined && analysis.files.path(span) == Some(path);
        #[expect(deprecated, reason = "the struct cannot be made without the field")]
        Some(SymbolInformation {
            location: is_listed.then(|| analysis.files.location(span))??,
            name: symbol.name.clone(),
            kind: match symbol.role {
                Role::Function => SymbolKind::FUNCTION,
                Role::Field => SymbolKind::FIELD,
                Role::Type => SymbolKind::STRUCT,
                _ => SymbolKind::VARIABLE,
            },
            tags: None,
            deprecated: None,
            container_name: None,
        })
    };
    Some(DocumentSymbolResponse::Flat(analysis.index.mentions.iter().filter_map(entry).collect()))
}

/// A document with a syntax error gets no edits, as its diagnostics tell why.
pub(super) fn formatting(workspace: &Workspace, path: &Path, document: &Document) -> Option<Vec<TextEdit>> {
    let formatted = format(document.language, path, document.text.as_bytes(), &workspace.options()).ok()?;
    let range = Lines::new(document.text.clone(), workspace.settings.units).range(0..document.text.len());
    let text = String::from_utf8(formatted.bytes).ok()?;
    Some(Vec::from_iter((*text != *document.text).then(|| TextEdit::new(range, text))))
}
