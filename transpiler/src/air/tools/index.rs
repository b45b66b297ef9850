//! Turns the [`uses`] of keys into symbols: a variable for each scope, and one item of the configuration or one field for
//! each name.
//!
//! A key is a value too, which a program can keep, compute or print. A name that is used so anywhere is not renamed.

use std::cell::Cell;
use std::collections::{HashMap, HashSet};

use pentoxide_runtime::air::internal::Kind;

use super::tokens::{self, Token};
use super::uses::{self, Entry, Purpose, ScopeId, Use, Uses};
use super::{manual, repair, types};
use crate::air::ast::{NodeId, Syntax};
use crate::air::parse;
use crate::language::{Depth, Index, Job, Reach, Role, SymbolId};
use crate::source::{File, Sources, Span};

pub(super) fn index(job: &mut Job, depth: Depth, index: &mut Index) {
    let (library, is_repaired) = (manual::provide(index), Cell::new(false));
    colour(&job.sources[job.main], index);
    let repair = |text: &str, error| {
        is_repaired.set(true);
        repair::repaired(text, error)
    };
    let syntax = parse::parse(job, &|text| parse::read(text).or_else(|error| repair(text, error)));
    index.is_partial = is_repaired.get() || syntax.is_none();
    let Some(syntax) = syntax else { return };
    let mut seen = HashSet::new();
    let modules = syntax.modules.iter().filter(|module| seen.insert(module.file)).filter_map(|module| {
        let file = &job.sources[module.file];
        Some((module.root?, file.span(0..file.text.len())))
    });
    let uses = uses::find(&syntax, modules);
    let typed = Resolver::new(&job.sources, &syntax, &uses, library, index).resolve();
    if depth == Depth::Types {
        types::describe(job, syntax, &typed, index);
    }
}

/// The `_` of a key is apart from its name.
fn colour(file: &File, index: &mut Index) {
    for (kind, range) in tokens::pieces(&file.text) {
        let (text, span) = (&file.text[range.clone()], file.span(range.clone()));
        let role = match (kind, text) {
            (tokens::Kind::Comment, _) => Role::Comment,
            (tokens::Kind::Quoted, _) => Role::String,
            (tokens::Kind::Word, "_" | "?" | ":") => Role::Operator,
            (tokens::Kind::Word, "." | "true" | "false" | ".try") => Role::Keyword,
            (tokens::Kind::Word, _) if text.starts_with(|c: char| c.is_ascii_digit()) => Role::Number,
            (tokens::Kind::Word, _) if text.starts_with('_') => {
                let [mark, name] =
                    [range.start..range.start + 1, range.start + 1..range.end].map(|part| file.span(part));
                index.colours.extend([(mark, Role::Operator), (name, Role::Variable)]);
                continue;
            }
            (tokens::Kind::Word, _) => Role::Variable,
            _ => continue,
        };
        index.colours.push((span, role));
    }
}

struct Variable {
    symbol: SymbolId,
    /// Where it is certainly bound.
    bound: Vec<Span>,
    /// What it is first set to.
    value: Option<NodeId>,
}

struct Resolver<'a> {
    sources: &'a Sources,
    syntax: &'a Syntax,
    uses: &'a Uses<'a>,
    index: &'a mut Index,
    library: manual::Library,
    /// Of all the files.
    tokens: Vec<Token>,
    variables: HashMap<(ScopeId, &'a str), Variable>,
    exports: HashMap<&'a str, SymbolId>,
    fields: HashMap<&'a str, SymbolId>,
    /// The maps that are preludes, and the symbol of each of their keys.
    preludes: HashMap<NodeId, HashMap<&'a str, SymbolId>>,
    doubted: HashSet<&'a str>,
}

impl<'a> Resolver<'a> {
    fn new(
        sources: &'a Sources,
        syntax: &'a Syntax,
        uses: &'a Uses<'a>,
        library: manual::Library,
        index: &'a mut Index,
    ) -> Resolver<'a> {
        let tokens = sources.files().flat_map(|file| tokens::lex(file).0).collect();
        let (variables, exports, fields, preludes, doubted) = Default::default();
        Resolver { sources, syntax, uses, index, library, tokens, variables, exports, fields, preludes, doubted }
    }

    /// Gives the mentions that have the type of some node.
    fn resolve(mut self) -> Vec<(Span, NodeId)> {
        let (uses, syntax) = (self.uses, self.syntax);
        uses.keys.iter().for_each(|key| self.declare(key));
        self.preludes =
            uses.scopes.indices().filter_map(|scope| Some((self.prelude(scope)?, HashMap::new()))).collect();
        let results: HashSet<NodeId> =
            syntax.modules.iter().skip(1).filter_map(|own| result(syntax, own.root?)).collect();
        uses.entries.iter().for_each(|entry| self.entry(entry, results.contains(&entry.map)));
        let typed = uses.keys.iter().filter_map(|key| self.mention(key)).collect();
        if uses.are_uncertain(syntax) {
            let reason = "the program computes keys, looks at its context, or rebinds the functions that handle keys";
            let in_preludes = self.preludes.values().flat_map(HashMap::values).copied();
            self.variables
                .values()
                .map(|own| own.symbol)
                .chain(in_preludes)
                .for_each(|own| self.index.refuse(own, reason));
        }
        for symbol in self.index.symbols.iter_mut().filter(|symbol| self.doubted.contains(&*symbol.name)) {
            symbol.refusal.get_or_insert("the key is also used as a value, or in code that may run elsewhere");
        }
        typed
    }

    fn declare(&mut self, key: &Use<'a>) {
        let (syntax, scope) = (self.syntax, &self.uses.scopes[key.scope]);
        let (bound, statement, role) = match key.purpose {
            Purpose::Parameter => (scope.span, None, Role::Parameter),
            Purpose::Bind(bound, statement) => (bound, statement, Role::Variable),
            Purpose::Export(statement) if !self.library.items.contains_key(key.name) => {
                let value = syntax[syntax[statement].children[1]].children[1];
                let symbol = self.define(key.name, Role::Variable, Reach::Everywhere, Some([statement, value]));
                self.index.symbols[symbol].is_outlined = true;
                let first = *self.exports.entry(key.name).or_insert(symbol);
                return self.index.unite(first, symbol);
            }
            _ => return,
        };
        if let Some(known) = self.variables.get_mut(&(key.scope, key.name)) {
            return known.bound.push(bound);
        }
        let symbol = self.define(key.name, role, Reach::Within(scope.span), statement);
        self.index.symbols[symbol].is_outlined = scope.outer.is_none() && statement.is_some();
        let value = statement.map(|[_, value]| value);
        self.variables.insert((key.scope, key.name), Variable { symbol, bound: vec![bound], value });
    }

    /// The `statement` that gives it a value tells what it is, by that value or by its comments.
    fn define(&mut self, name: &str, role: Role, reach: Reach, statement: Option<[NodeId; 2]>) -> SymbolId {
        let (syntax, symbol) = (self.syntax, self.index.define(name, role, reach));
        let Some([statement, value]) = statement else { return symbol };
        let (function, input) = syntax.call(value).unwrap_or(("", value));
        let item =
            syntax[input].value.as_key().filter(|_| function == "import").and_then(|key| self.library.items.get(key));
        let (role, about) = match item.map(|&item| &self.index.symbols[item]) {
            Some(item) => (item.role, item.about.clone()),
            None => (
                if function == "function" { Role::Function } else { role },
                syntax.comments.get(&statement).filter(|lines| !lines.is_empty()).map(|lines| lines.join("\n")),
            ),
        };
        (self.index.symbols[symbol].role, self.index.symbols[symbol].about) = (role, about);
        symbol
    }

    /// The map that a function starts with, if that is written out. Any other is taken for the context that makes it.
    fn prelude(&self, scope: ScopeId) -> Option<NodeId> {
        let (outer, prelude) = self.uses.scopes[scope].outer?;
        let kept = self.syntax[prelude?].value.as_key().and_then(|name| self.variables.get(&(outer, name))?.value);
        kept.or(prelude).filter(|&map| self.syntax[map].value.is(Kind::Map))
    }

    fn entry(&mut self, entry: &Entry<'a>, is_exported: bool) {
        let symbol = if let Some(prelude) = self.preludes.get_mut(&entry.map) {
            let symbol = self.index.define(entry.name, Role::Variable, Reach::Nowhere);
            *prelude.entry(entry.name).or_insert(symbol)
        } else if let Some(item) = self.item(entry.name) {
            item
        } else {
            let field = *self
                .fields
                .entry(entry.name)
                .or_insert_with(|| self.index.define(entry.name, Role::Field, Reach::Nowhere));
            if !is_exported && !entry.is_pattern {
                self.index.refuse(field, "the keys of a map are data, which the program can print or compute");
            }
            field
        };
        // In `{n : n}`, the function goes on with the variable of its maker.
        let pun = self.uses.keys.binary_search_by_key(&entry.value, |key| key.node).ok().map(|at| &self.uses.keys[at]);
        let pun = pun.filter(|key| key.name == entry.name && matches!(key.purpose, Purpose::Read));
        let meant =
            pun.filter(|_| self.preludes.contains_key(&entry.map)).and_then(|key| self.meant(key).first().copied());
        if let Some(meant) = meant {
            self.preludes.entry(entry.map).or_default().insert(entry.name, meant);
        }
        let is_definition = meant.is_none() && !entry.is_pattern && self.item(entry.name).is_none();
        match self.key_of(entry) {
            Some(span) => self.index.mention(span, meant.unwrap_or(symbol), is_definition),
            None => _ = self.doubted.insert(entry.name),
        }
    }

    /// The tree has no node for the key of an entry, so this looks at the tokens before its value.
    fn key_of(&self, entry: &Entry) -> Option<Span> {
        let value = self.syntax.span(entry.value);
        let at = self.tokens.partition_point(|token| token.span.end <= value.start);
        let is_implied = self.syntax[entry.value].value.is_unit() && self.sources.text(value) != ".";
        let before = self.tokens.get(..at + usize::from(is_implied))?.iter().rev().map(|token| token.span);
        let mut before = before.skip_while(|&span| self.sources.text(span).ends_with('('));
        let key = before.find(|&span| self.sources.text(span) != ":")?;
        (self.sources.text(key) == entry.name).then_some(key)
    }

    fn item(&self, name: &str) -> Option<SymbolId> {
        self.library.items.get(name).or(self.exports.get(name)).copied()
    }

    /// What a read may find: the variable of its scope, and unless that is certainly bound, what the prelude has.
    fn meant(&self, key: &Use<'a>) -> Vec<SymbolId> {
        let (mut found, mut scope, mut at) = (Vec::new(), key.scope, self.syntax.span(key.node).start);
        loop {
            if let Some(variable) = self.variables.get(&(scope, key.name)) {
                found.push(variable.symbol);
                if variable.bound.iter().any(|span| (span.start..span.end).contains(&at)) {
                    return found;
                }
            }
            let outside = match (self.uses.scopes[scope].outer, self.prelude(scope)) {
                (_, Some(map)) => self.preludes[&map].get(key.name),
                (None, None) => self.library.prelude.get(key.name),
                (Some((outer, _)), None) => {
                    (at, scope) = (self.uses.scopes[scope].span.start, outer);
                    continue;
                }
            };
            found.extend(outside);
            return found;
        }
    }

    fn mention(&mut self, key: &Use<'a>) -> Option<(Span, NodeId)> {
        let field = self.fields.get(key.name).copied();
        let (mut symbols, is_definition, typed) = match key.purpose {
            Purpose::Read => (self.meant(key), false, Some(key.node)),
            Purpose::Bind(_, statement) => {
                (vec![self.variables[&(key.scope, key.name)].symbol], true, statement.map(|[_, value]| value))
            }
            Purpose::Parameter => (vec![self.variables[&(key.scope, key.name)].symbol], true, None),
            Purpose::Import => (Vec::from_iter(self.item(key.name)), false, None),
            Purpose::Export(_) => (Vec::from_iter(self.item(key.name)), true, None),
            Purpose::Field if field.is_some() => (Vec::from_iter(field), false, None),
            Purpose::Field | Purpose::Loose => {
                self.doubted.insert(key.name);
                (self.meant(key), false, None)
            }
        };
        let span = self.syntax.span(key.node);
        let written = self.sources.text(span);
        let span =
            if written.strip_prefix('_') == Some(key.name) { Span { start: span.start + 1, ..span } } else { span };
        if key.is_doubtful || symbols.is_empty() || self.sources.text(span) != key.name {
            self.doubted.insert(key.name);
            symbols.extend(field.filter(|_| symbols.is_empty()));
        }
        symbols.into_iter().for_each(|symbol| self.index.mention(span, symbol, is_definition));
        Some((span, typed?))
    }
}

/// What a module gives: itself, or the last statement of its block.
fn result(syntax: &Syntax, root: NodeId) -> Option<NodeId> {
    let Some(("do", block)) = syntax.call(root) else { return Some(root) };
    syntax[*syntax[block].children.first()?].children.last().copied()
}
