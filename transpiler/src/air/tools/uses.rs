//! Finds what each key is for, where the prelude's functions are called by their usual names.
//!
//! ```text
//! _n set n + 1       binds `n`, and reads `set`, `n` and `+`
//! _n += 1            only may be about `n`: what `+=` does with a key is its own affair
//! ```

use std::collections::HashSet;

use index_vec::IndexVec;
use pentoxide_runtime::air::internal::{Kind, Map};

use crate::air::ast::{NodeId, Syntax, literal_key};
use crate::source::Span;

index_vec::define_index_type! { pub(super) struct ScopeId = u32; }

/// The context of a module, or of the calls of a function.
pub(super) struct Scope {
    pub span: Span,
    /// For a function, the scope that makes it, and any `prelude` that it has.
    pub outer: Option<(ScopeId, Option<NodeId>)>,
}

#[derive(Clone, Copy)]
pub(super) enum Purpose {
    Read,
    /// It is certainly bound in that stretch of text. It may have a statement that sets it to a value.
    Bind(Span, Option<[NodeId; 2]>),
    Parameter,
    /// It names an item of the configuration.
    Import,
    Export(NodeId),
    /// It is handed to `get` or `set` for some other context.
    Field,
    /// Nothing tells.
    Loose,
}

#[derive(Clone, Copy)]
pub(super) struct Use<'a> {
    pub name: &'a str,
    pub node: NodeId,
    pub scope: ScopeId,
    pub purpose: Purpose,
    /// Whether it is in quoted code that may be data, or may run in another context.
    pub is_doubtful: bool,
}

impl Uses<'_> {
    /// Whether the names of variables can matter in ways that the text does not show.
    pub fn are_uncertain(&self, syntax: &Syntax) -> bool {
        const RELIED_ON: [&str; 9] =
            ["set", "represent", "which", "function", "do", "test", "match", "loop", "iterate"];
        let is_rebound =
            |key: &Use| matches!(key.purpose, Purpose::Bind(..) | Purpose::Parameter) && RELIED_ON.contains(&key.name);
        self.computes_keys || self.keys.iter().any(is_rebound) || self.shows_context(syntax)
    }

    /// Whether a copy of a context is anything but a prelude.
    fn shows_context(&self, syntax: &Syntax) -> bool {
        let set = || {
            let value =
                |key: &Use| if let Purpose::Bind(_, Some([_, value])) = key.purpose { Some(value) } else { None };
            self.keys.iter().filter_map(move |key| Some((key.name, value(key)?)))
        };
        let is_import = |node: NodeId| {
            syntax.call(node).is_some_and(|(_, key)| syntax[key].value.as_key() == Some(".context.get_self"))
        };
        let getters: HashSet<&str> = set().filter(|&(_, value)| is_import(value)).map(|(name, _)| name).collect();
        let is_getter =
            |node: NodeId| is_import(node) || syntax[node].value.as_key().is_some_and(|key| getters.contains(key));
        let is_copy = |node: NodeId| syntax.halves(node, Kind::Call).is_some_and(|[function, _]| is_getter(function));
        let (names, kept): (HashSet<&str>, HashSet<NodeId>) = set().filter(|&(_, value)| is_copy(value)).unzip();
        let preludes: HashSet<NodeId> = self.scopes.iter().filter_map(|scope| scope.outer?.1).collect();
        let reads = self.keys.iter().filter(|key| matches!(key.purpose, Purpose::Read) && names.contains(key.name));
        let copies = syntax.nodes.indices().filter(|&node| is_copy(node) && !kept.contains(&node));
        reads.map(|key| key.node).chain(copies).any(|node| !preludes.contains(&node))
    }
}

/// A key of a map that is written out.
pub(super) struct Entry<'a> {
    pub name: &'a str,
    pub map: NodeId,
    pub value: NodeId,
    pub is_pattern: bool,
}

#[derive(Default)]
pub(super) struct Uses<'a> {
    pub scopes: IndexVec<ScopeId, Scope>,
    pub keys: Vec<Use<'a>>,
    pub entries: Vec<Entry<'a>>,
    /// Whether the program binds or reads keys that it has computed.
    pub computes_keys: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Code,
    /// Code whose quotes are run in this context.
    Blocks,
    /// Code that gives a pattern, and a pattern that is quoted. Their keys are then bound in that span.
    Pattern(Span),
    Quoted(Span),
}

/// Where the search is.
#[derive(Clone, Copy)]
struct Spot {
    scope: ScopeId,
    /// The end of the innermost code that runs whole or not at all.
    end: u32,
    is_doubtful: bool,
}

/// A chain may be too long to recurse along.
struct Finder<'a> {
    syntax: &'a Syntax,
    uses: Uses<'a>,
    pending: Vec<(NodeId, Mode, Spot)>,
}

/// Each of the `modules` is a root, and the span of its file.
pub(super) fn find(syntax: &Syntax, modules: impl Iterator<Item = (NodeId, Span)>) -> Uses<'_> {
    let mut finder = Finder { syntax, uses: Uses::default(), pending: Vec::new() };
    for (root, span) in modules {
        let scope = finder.uses.scopes.push(Scope { span, outer: None });
        finder.pending.push((root, Mode::Code, Spot { scope, end: span.end, is_doubtful: false }));
    }
    while let Some((node, mode, spot)) = finder.pending.pop() {
        finder.visit(node, mode, spot);
    }
    finder.uses.keys.sort_unstable_by_key(|key| key.node);
    finder.uses
}

impl Syntax {
    /// Of a node that is written.
    pub(super) fn span(&self, node: NodeId) -> Span {
        self[node].span.expect("it is written")
    }

    /// The name of the function that `node` calls, and its input.
    pub(super) fn call(&self, node: NodeId) -> Option<(&str, NodeId)> {
        let [function, input] = self.halves(node, Kind::Call)?;
        Some((self[function].value.as_key()?, input))
    }

    fn quoted(&self, node: NodeId) -> Option<NodeId> {
        self[node].value.is(Kind::Quote).then(|| self[node].children[0])
    }

    /// The key that `node` plainly gives, and where that is written.
    fn literal(&self, node: NodeId) -> Option<(&str, NodeId)> {
        match self.quoted(node) {
            Some(inner) => Some((self[inner].value.as_key()?, inner)),
            None => Some((literal_key(self[node].value.as_key()?)?, node)),
        }
    }

    fn entries(&self, node: NodeId) -> impl Iterator<Item = (&str, NodeId)> {
        let keys = self[node].value.get::<Map>().into_iter().flat_map(Map::iter).filter_map(|(key, _)| key.as_key());
        keys.zip(self[node].children.iter().copied())
    }
}

impl<'a> Finder<'a> {
    fn note(&mut self, (name, node): (&'a str, NodeId), purpose: Purpose, Spot { scope, is_doubtful, .. }: Spot) {
        self.uses.keys.extend((!name.is_empty()).then_some(Use { name, node, scope, purpose, is_doubtful }));
    }

    fn visit(&mut self, node: NodeId, mode: Mode, spot: Spot) {
        let syntax = self.syntax;
        let (value, span) = (&syntax[node].value, syntax.span(node));
        let is_pattern = matches!(mode, Mode::Pattern(_) | Mode::Quoted(_));
        self.uses.entries.extend(syntax.entries(node).map(|(name, value)| Entry {
            name,
            map: node,
            value,
            is_pattern,
        }));
        if let Some(key) = value.as_key() {
            let (name, purpose) = match (literal_key(key), mode) {
                (Some(name), Mode::Pattern(bound)) if !name.starts_with('_') => (name, Purpose::Bind(bound, None)),
                (None, Mode::Quoted(bound)) => (key, Purpose::Bind(bound, None)),
                (Some(name), _) => (name, if key.starts_with('.') { Purpose::Import } else { Purpose::Loose }),
                (None, _) => (key, Purpose::Read),
            };
            return self.note((name, node), purpose, spot);
        }
        let (mode, spot) = match (value.kind(), mode) {
            (_, Mode::Quoted(_)) | (Kind::Pair, _) => (mode, spot),
            (Kind::Quote, Mode::Pattern(bound)) => (Mode::Quoted(bound), spot),
            (Kind::Quote, _) => {
                (Mode::Code, Spot { end: span.end, is_doubtful: spot.is_doubtful || mode == Mode::Code, ..spot })
            }
            (Kind::Call, _) => return self.call(node, spot),
            (Kind::Solve, _) | (_, Mode::Blocks | Mode::Code) => (Mode::Code, Spot { end: span.end, ..spot }),
            (_, Mode::Pattern(_)) => (mode, spot),
        };
        self.pending.extend(syntax[node].children.iter().map(|&child| (child, mode, spot)));
    }

    fn call(&mut self, node: NodeId, spot: Spot) {
        let [function, input] = self.syntax.halves(node, Kind::Call).expect("it is a call");
        self.pending.push((function, Mode::Code, spot));
        let name = self.syntax[function].value.as_key().unwrap_or_default();
        if self.known_call(node, name, input, spot).is_none() {
            let takes_keys = matches!(name, "set" | "get" | "move" | "represent" | "iterate" | "match" | "eval");
            self.uses.computes_keys |= takes_keys && self.syntax.quoted(input).is_none();
            let runs_quotes = matches!(name, "do" | "test" | "switch" | "loop" | "with" | "eval");
            self.pending.push((input, if runs_quotes { Mode::Blocks } else { Mode::Code }, spot));
        }
    }

    /// Does nothing and gives `None` if the input has no usual shape.
    fn known_call(&mut self, call: NodeId, name: &str, input: NodeId, spot: Spot) -> Option<()> {
        let syntax = self.syntax;
        let (pair, after) = (syntax.halves(input, Kind::Pair), Span { start: syntax.span(call).end, end: spot.end });
        match (name, pair) {
            ("get" | "move", None) => self.note(syntax.literal(input)?, Purpose::Read, spot),
            ("import" | "exist", None) => self.note(syntax.literal(input)?, Purpose::Import, spot),
            ("function", None) => self.function(input, spot)?,
            ("set" | "export", Some([key, value])) => {
                let purpose =
                    if name == "set" { Purpose::Bind(after, Some([call, value])) } else { Purpose::Export(call) };
                self.note(syntax.literal(key)?, purpose, spot);
                self.pending.push((value, Mode::Code, spot));
            }
            ("represent", Some([pattern, value])) => {
                self.pending.extend([(pattern, Mode::Pattern(after), spot), (value, Mode::Code, spot)]);
            }
            ("iterate", Some([source, rest])) => {
                let [key, body] = syntax.halves(rest, Kind::Pair)?;
                self.note(syntax.literal(key)?, Purpose::Bind(syntax.span(body), None), spot);
                self.pending.extend([(source, Mode::Code, spot), (body, Mode::Blocks, spot)]);
            }
            ("match", Some([value, arms])) => {
                let arms = syntax[syntax.quoted(arms)?].children.iter().map(|&arm| syntax.halves(arm, Kind::Pair));
                for [pattern, block] in arms.collect::<Option<Vec<[NodeId; 2]>>>()? {
                    self.pending
                        .extend([(pattern, Mode::Pattern(syntax.span(block)), spot), (block, Mode::Code, spot)]);
                }
                self.pending.push((value, Mode::Code, spot));
            }
            (_, Some([target, rest])) => self.aimed(target, rest, name == "which", spot)?,
            _ => return None,
        }
        Some(())
    }

    /// `_point which get : _x`, and the like through a link.
    fn aimed(&mut self, target: NodeId, rest: NodeId, is_which: bool, spot: Spot) -> Option<()> {
        let syntax = self.syntax;
        let [function, mut input] = syntax.halves(rest, Kind::Pair)?;
        match syntax.literal(target).filter(|_| is_which) {
            Some(key) => self.note(key, Purpose::Read, spot),
            None => self.pending.push((target, Mode::Code, spot)),
        }
        self.pending.push((function, Mode::Code, spot));
        if matches!(syntax[function].value.as_key(), Some("get" | "set" | "which")) {
            let pair = syntax.halves(input, Kind::Pair);
            if let Some(key) = syntax.literal(pair.map_or(input, |[key, _]| key)) {
                self.note(key, Purpose::Field, spot);
                let Some([_, value]) = pair else { return Some(()) };
                input = value;
            }
        }
        self.pending.push((input, Mode::Code, spot));
        Some(())
    }

    fn function(&mut self, description: NodeId, spot: Spot) -> Option<()> {
        let syntax = self.syntax;
        let entry = |wanted: &str| syntax.entries(description).find(|&(key, _)| key == wanted).map(|(_, value)| value);
        let code = entry("code")?;
        let [names, body] = syntax.halves(syntax.quoted(code)?, Kind::Pair)?;
        let (names, span) = (syntax.halves(names, Kind::Pair)?, syntax.span(code));
        let scope = self.uses.scopes.push(Scope { span, outer: Some((spot.scope, entry("prelude"))) });
        let inside = Spot { scope, end: span.end, ..spot };
        for (key, node) in names.into_iter().filter_map(|name| Some((syntax[name].value.as_key()?, name))) {
            self.note((key, node), Purpose::Parameter, inside);
        }
        let others = syntax[description].children.iter().filter(|&&value| value != code);
        self.pending.extend(others.map(|&value| (value, Mode::Code, spot)).chain([(body, Mode::Code, inside)]));
        Some(())
    }
}
