//! Each word is a symbol. Words that name one cell are one, and the analysis says what that holds.
//!
//! A word is a number, so it can be renamed only if it does nothing but name a cell that no other index reaches.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use pentoxide_runtime::circle::internal::{CELLS, LENGTH, Number};

use crate::circle::constant::Constant;
use crate::circle::syntax::ast::{self, Node};
use crate::circle::syntax::lex::{self, Kind, Token};
use crate::circle::syntax::parse;
use crate::circle::{analysis, lower, remarks};
use crate::diagnostic::excerpt;
use crate::language::{Depth, Index, Job, Reach, Role, SymbolId};
use crate::source::{Sources, Span};

/// What each of the [`CELLS`] is for.
const LIBRARY: [&str; CELLS.len()] = [
    "Running it reads a byte into `(std_input_char)`.",
    "The byte that `(std_input)` has read, times π, or -π at the end of the input.",
    "Running it writes the byte in `(std_output_char)`.",
    "The byte that `(std_output)` writes, times π.",
    "Running it takes `(std_decompose_number)` apart, into the coefficients of its numerator and its denominator.",
    "The number that `(std_decompose)` takes apart.",
    "The array of the numerator's coefficients, each times π, after `(std_decompose)`.",
    "The array of the denominator's coefficients, each times π, after `(std_decompose)`.",
];
const COMPUTED: &str = "a computed index may name its cell";

/// The symbol of each cell that a word names, by its wrapped index.
type Cells = HashMap<Number, SymbolId>;

pub(super) fn index(job: &mut Job, depth: Depth, index: &mut Index) {
    let Some((tokens, comments)) = lex::lex(job) else { return };
    let (cells, uses) = words(&job.sources, &tokens, index);
    index.add_comments(comments.iter().copied().map(super::with_marker));
    let syntax = parse::parse(job, &tokens);
    index.is_partial = job.diagnostics.has_errors();
    let Some(syntax) = syntax.filter(|_| depth == Depth::Types && !index.is_partial) else { return };
    refuse_folded(&job.sources, &syntax, &cells, index);
    let contents = contents(job, &syntax, &cells, index);
    index.types.extend(uses.into_iter().filter_map(|(span, cell)| Some((span, contents.get(&cell)?.clone()))));
}

fn cell_of(cells: &Cells, index: &Number) -> Option<SymbolId> {
    cells.get(&index.wrapped(LENGTH).ok()?).copied()
}

/// Adds the colours and the symbols. Also gives each word that names a cell, with that cell.
fn words(sources: &Sources, tokens: &[Token], index: &mut Index) -> (Cells, Vec<(Span, SymbolId)>) {
    let (mut cells, mut uses, mut known) = (Cells::new(), Vec::new(), HashMap::new());
    let mut cell =
        |word: &Number, own: SymbolId| word.wrapped(LENGTH).map_or(own, |at| *cells.entry(at).or_insert(own));
    for (name, about) in CELLS.into_iter().zip(LIBRARY) {
        let symbol =
            index.provide(name, if about.starts_with("Running") { Role::Function } else { Role::Variable }, about);
        known.insert(name, (symbol, cell(&Number::literal(name).expect("it is a word"), symbol)));
    }
    let kind = |at: Option<usize>| at.and_then(|at| tokens.get(at)).map(|token| token.kind);
    for (at, token) in tokens.iter().enumerate() {
        let text = sources.text(token.span);
        let role = match token.kind {
            Kind::Literal if text.bytes().all(|byte| byte.is_ascii_digit()) => Role::Number,
            Kind::Literal => Role::Variable,
            Kind::Assign | Kind::Not | Kind::Binary(_) => Role::Operator,
            _ => continue,
        };
        index.colours.push((token.span, role));
        if role != Role::Variable || text.len() > Number::MAX_WORD {
            continue;
        }
        let &mut (symbol, cell) = known.entry(text).or_insert_with(|| {
            let (symbol, word) =
                (index.define(text, role, Reach::Everywhere), Number::literal(text).expect("it is a word"));
            index.symbols[symbol].about = Some(format!("The word is the number {}.", excerpt(&word.to_string())));
            (symbol, cell(&word, symbol))
        });
        let is_alone = kind(at.checked_sub(1)) == Some(Kind::Open) && kind(Some(at + 1)) == Some(Kind::Close);
        let is_cell =
            is_alone && !matches!(kind(at.checked_sub(2)), Some(Kind::Literal | Kind::Close | Kind::CloseArray));
        // The first assignment defines it.
        let own = &mut index.symbols[symbol];
        let is_definition =
            is_alone && kind(Some(at + 2)) == Some(Kind::Assign) && !own.is_outlined && own.reach != Reach::Library;
        if is_definition {
            let is_code = kind(Some(at + 3)) == Some(Kind::OpenArray) && kind(Some(at + 4)) != Some(Kind::Literal);
            own.is_outlined = true;
            own.role = if is_code {
                Role::Function
            } else if is_cell {
                Role::Variable
            } else {
                Role::Field
            };
        }
        index.mention(token.span, symbol, is_definition);
        if is_cell {
            index.unite(symbol, cell);
            uses.push((token.span, cell));
        } else {
            index.refuse(symbol, "it is used as a number, and another word is another number");
        }
    }
    (cells, uses)
}

fn folded(sources: &Sources, node: &Node) -> Option<Constant> {
    match &node.kind {
        ast::Kind::Literal => Constant::literal(sources.text(node.span)),
        ast::Kind::Binary(operator, left, right) => folded(sources, left)?.fold(*operator, &folded(sources, right)?),
        _ => None,
    }
}

/// `(A + 1 / 1)` is `(B)`.
fn refuse_folded(sources: &Sources, syntax: &Node, cells: &Cells, index: &mut Index) {
    let mut pending = vec![syntax];
    while let Some(node) = pending.pop() {
        if let ast::Kind::Index(None, inner) = &node.kind
            && !matches!(inner.kind, ast::Kind::Literal)
            && let Some(cell) = folded(sources, inner).and_then(|constant| cell_of(cells, &constant.number))
        {
            index.refuse(cell, COMPUTED);
        }
        pending.extend(node.kind.children());
    }
}

/// What each cell holds.
fn contents(job: &mut Job, syntax: &Node, cells: &Cells, index: &mut Index) -> HashMap<SymbolId, Arc<str>> {
    let source = lower::lower(job, syntax, &[]);
    let analysis = analysis::analyse(&source, false, &mut |_, _| false);
    let mut kinds = HashMap::<&str, BTreeSet<String>>::new();
    for variable in &analysis.program.variables {
        kinds.entry(&variable.name).or_default().extend(remarks::kinds(&variable.ty));
    }
    // An array that is only run, or has been taken apart, is in no variable.
    for (code, name) in source.codes.iter().filter_map(|code| Some((code, code.name.as_ref()?))) {
        kinds.entry(name).or_default().extend(code.is_array().then(|| "an array".to_owned()));
    }
    let mut contents = HashMap::new();
    for (id, slot) in source.slots.iter_enumerated() {
        let Some(cell) = cell_of(cells, &slot.index.number) else { continue };
        if index.symbols[cell].reach == Reach::Library {
            continue;
        } else if analysis.assumptions.exposed.contains_key(&id) {
            index.refuse(cell, COMPUTED);
            contents.insert(cell, format!("anything, as {COMPUTED}").into());
        } else if let Some(kinds) =
            slot.index.name().and_then(|name| kinds.remove(&**name)).filter(|own| !own.is_empty())
        {
            contents.insert(cell, Vec::from_iter(kinds).join(" or ").into());
        }
    }
    contents
}
