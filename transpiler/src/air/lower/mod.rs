//! Follows each body in the order of evaluation, and compiles the calls whose functions it knows.
//!
//! An unknown function may take the context and rebind anything. After such a call the walk is *in doubt*: it guards the
//! next calls with a check that the frame is intact, and inside the guard goes on with what it knew.

mod call;
mod control;
mod function;
mod knowledge;
mod pattern;

use std::collections::{BTreeMap, HashMap};

use knowledge::{Knowledge, Prelude};
use pentoxide_runtime::air::internal::{Kind, Map, Val, evaluate_constant, standard_prelude};

use super::ast::{NodeId, Operand, Syntax, Written, literal_key};
use super::ir::{Builtin, Expr, ExprKind, Known, Program};
use crate::language::Capture;

/// Expressions that nest deeper are left to the evaluator, since `rustc` recurses on them.
const MAX_DEPTH: usize = 1100;
/// A list or a map with more constants than this is kept as data.
const MAX_SPELLED: usize = 16;

pub(super) fn lower(syntax: &Syntax, captures: &[Capture]) -> Program {
    let known = |value: &Val| value.as_primitive().map_or(Known::Bound, |number| Known::Builtin(Builtin(number)));
    let standard = standard_prelude();
    let standard = standard.get::<Map>().into_iter().flat_map(Map::iter);
    let mut prelude: HashMap<String, Known> =
        standard.filter_map(|(key, value)| Some((key.as_key()?.to_owned(), known(value)))).collect();
    let mut lowering = Lowering {
        syntax,
        program: Program::new(),
        frame: Knowledge::new(Prelude::Guessed),
        outer: Vec::new(),
        loops: HashMap::new(),
        habits: prelude.clone(),
        name: None,
        depth: 0,
        passes: 0,
        is_stable: false,
    };
    prelude.extend(captures.iter().map(|capture| (capture.name(), Known::Bound)));
    // A pass learns what each loop changes, which the next knows at the loop's head.
    while !std::mem::replace(&mut lowering.is_stable, true) {
        lowering.program.clear();
        lowering.passes += 1;
        lowering.body("run".to_owned(), Prelude::Written(prelude.clone()), syntax.root(), None);
    }
    lowering.program
}

struct Lowering<'a> {
    syntax: &'a Syntax,
    program: Program,
    frame: Knowledge,
    outer: Vec<Knowledge>,
    loops: HashMap<NodeId, Head>,
    /// The library function that each key has been seen to hold, anywhere.
    habits: HashMap<String, Known>,
    /// A name for the next function.
    name: Option<&'a str>,
    depth: usize,
    passes: usize,
    is_stable: bool,
}

/// What a turn of a loop can leave for the next.
#[derive(Clone, Default)]
struct Head {
    is_in_doubt: bool,
    keys: BTreeMap<String, Known>,
}

impl<'a> Lowering<'a> {
    /// The expression at `node` that `build` makes.
    fn at(&mut self, node: NodeId, build: impl FnOnce(&mut Self) -> ExprKind) -> Expr {
        let writes = self.frame.writes;
        self.depth += 1;
        self.frame.size += 1;
        let kind = build(self);
        self.depth -= 1;
        Expr { kind, node, writes: self.frame.writes != writes }
    }

    fn code(&mut self, node: NodeId) -> Expr {
        self.lower(self.syntax.operand(node))
    }

    fn written(&mut self, code: Written<'a>) -> Expr {
        match code {
            Written::Node(node) => self.code(node),
            Written::Key(key, node) => self.at(node, |this| this.key(key)),
        }
    }

    fn boxed(&mut self, operand: Operand) -> Box<Expr> {
        Box::new(self.lower(operand))
    }

    /// `operand`, which is about to be called `name`.
    fn named(&mut self, name: &'a str, operand: Operand) -> Expr {
        self.name = Some(name);
        let expr = self.lower(operand);
        self.name = None;
        if let known @ Known::Builtin(_) = expr.known() {
            self.habits.insert(name.to_owned(), known);
        }
        expr
    }

    fn lower(&mut self, operand: Operand) -> Expr {
        let (syntax, node) = (self.syntax, operand.node());
        let (value, kind) = (syntax.value(node), syntax.value(node).kind());
        self.at(node, |this| match (kind, value.as_key()) {
            _ if syntax.is_constant(operand) => match this.constant(operand) {
                Some(value) if !syntax.has_code(node) || value.is_key() => ExprKind::Constant(value),
                _ => ExprKind::Source { is_quoted: matches!(operand, Operand::Data(_)) },
            },
            (_, Some(key)) => this.key(key),
            _ if this.depth > MAX_DEPTH => {
                this.frame.show_context(true);
                ExprKind::Evaluate
            }
            (Kind::Call | Kind::Solve, _) if this.frame.is_in_doubt => {
                this.frame.is_in_doubt = false;
                let guarded = ExprKind::Guarded(this.boxed(operand));
                this.frame.show_context(true);
                guarded
            }
            (Kind::Call, _) => this.call(node),
            (Kind::Solve, _) => {
                let [function, output] = [0, 1].map(|index| Box::new(this.code(syntax.child(node, index))));
                ExprKind::Solve { function, output }
            }
            (Kind::List | Kind::Map, _) => this.collection(node),
            _ => ExprKind::Node(kind, syntax.children(node).map(|child| this.code(child)).collect()),
        })
    }

    fn constant(&self, operand: Operand) -> Option<Val> {
        match operand {
            Operand::Data(node) => Some(self.syntax.value(node).clone()),
            Operand::Code(node) => {
                self.syntax.is_constant(operand).then(|| evaluate_constant(self.syntax.value(node)))?
            }
        }
    }

    fn key(&mut self, key: &str) -> ExprKind {
        literal_key(key).map_or_else(|| self.read(key), |key| ExprKind::Constant(Val::key(key)))
    }

    fn collection(&mut self, node: NodeId) -> ExprKind {
        let syntax = self.syntax;
        let entries = syntax.entries(Operand::Code(node));
        let items: Vec<Expr> = match &entries {
            Some(entries) => entries.iter().map(|&(key, value)| self.named(key, value)).collect(),
            None => syntax.children(node).map(|item| self.code(item)).collect(),
        };
        let keys = entries.map(|entries| entries.into_iter().map(|(key, _)| key));
        let constant =
            |item: &Expr| if let ExprKind::Constant(value) = &item.kind { Some(value.clone()) } else { None };
        if items.iter().filter_map(constant).count() <= MAX_SPELLED {
            return match keys {
                Some(keys) => ExprKind::Map(keys.map(str::to_owned).zip(items).collect()),
                None => ExprKind::List(items),
            };
        }
        let values = items.iter().map(|item| constant(item).unwrap_or(Val::UNIT));
        let template = match keys {
            Some(keys) => Val::new(keys.map(Val::key).zip(values).collect::<Map>()),
            None => Val::new(values.collect::<Vec<Val>>()),
        };
        ExprKind::Fill(template, items.into_iter().enumerate().filter(|(_, item)| constant(item).is_none()).collect())
    }
}
