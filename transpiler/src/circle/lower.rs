//! Folds constants, finds the cells that constant indices name, and warns of two words that name one and of a slip for
//! one of the library's.
//!
//! ```text
//! (Cat) := 2 + 3; (Cut) := 0      one cell is set to 5π and then to 0, with a warning
//! ```

use std::collections::{HashMap, HashSet};

use index_vec::IndexVec;
use pentoxide_runtime::circle::internal::{CELLS, LENGTH, Number};

use super::constant::Constant;
use super::ir::{Code, CodeId, CodeKind, Element, Expr, Kind, Place, Root, Slot, SlotId, Source, Step};
use super::syntax::ast::{self, Node};
use crate::diagnostic::{Diagnostic, did_you_mean, excerpt};
use crate::language::Job;
use crate::source::Span;

/// Those of the library's cells that its functions store to.
const OUTPUTS: [usize; 3] = [1, 6, 7];

pub(super) fn lower(job: &mut Job, syntax: &Node, comments: &[Span]) -> Source {
    let source =
        Source { codes: IndexVec::new(), slots: IndexVec::new(), captures: Vec::new(), has_hooks: job.options.debug };
    let (slots, words, clashes) = (HashMap::new(), HashMap::new(), HashSet::new());
    let mut lowering = Lowering { job, source, comments, is_quoted: false, slots, words, clashes, slips: Vec::new() };
    for (index, name) in CELLS.into_iter().enumerate() {
        let slot = lowering.slot(&literal(name)).expect("a word can be wrapped");
        lowering.source.slots[slot].stores = usize::from(OUTPUTS.contains(&index));
    }
    for (kind, name) in [(CodeKind::Input, CELLS[0]), (CodeKind::Output, CELLS[2]), (CodeKind::Decompose, CELLS[4])] {
        let code = lowering.code(kind, syntax.span, true);
        lowering.source.codes[code].name = Some(name.into());
    }
    lowering.job.options.captures.iter().for_each(|capture| lowering.capture(&capture.name()));
    lowering.statement(syntax);
    let unset = lowering.slips.into_iter().filter(|&(slot, _)| lowering.source.slots[slot].stores == 0);
    unset.for_each(|(_, warning)| lowering.job.diagnostics.report(warning));
    lowering.source
}

struct Lowering<'a, 'job> {
    job: &'a mut Job<'job>,
    source: Source,
    /// Those that no element has taken yet.
    comments: &'a [Span],
    is_quoted: bool,
    /// By wrapped index.
    slots: HashMap<Number, SlotId>,
    /// The first word that named each slot.
    words: HashMap<SlotId, (String, Option<Span>)>,
    /// The words that have been warned of.
    clashes: HashSet<String>,
    /// The words that are nearly the library's, and what to say of each unless the program stores to it.
    slips: Vec<(SlotId, Diagnostic)>,
}

fn literal(text: &str) -> Constant {
    Constant::literal(text).expect("the parser has checked it")
}

impl Lowering<'_, '_> {
    fn capture(&mut self, name: &str) {
        let Some(slot) = Constant::literal(name).and_then(|index| self.slot(&index)) else {
            return self.job.diagnostics.report(Diagnostic::error(None, format!("`{name}` is not a Circle word")));
        };
        self.note_word(slot, name, None);
        self.source.slots[slot].stores += 1;
        self.source.captures.push(slot);
    }

    fn code(&mut self, kind: CodeKind, span: Span, is_operand: bool) -> CodeId {
        let is_quoted = is_operand || self.is_quoted;
        self.source.codes.push(Code { kind, span, name: None, documentation: String::new(), is_operand, is_quoted })
    }

    /// It takes the comments before it, and one at the end of its first line.
    fn element(&mut self, node: &Node) -> Element {
        let sources = &self.job.sources;
        let count =
            self.comments.iter().take_while(|&&comment| sources.line(comment) <= sources.line(node.start())).count();
        let lines = self.comments.split_off(..count).unwrap_or_default().iter().map(|&line| sources.text(line));
        let mut comment = Vec::from_iter(lines).join("\n");
        let value = self.statement(node);
        if let Kind::Code(code) = value.kind {
            self.source.codes[code].documentation.clone_from(&comment);
            if let CodeKind::Assignment(_, Expr { kind: Kind::Code(function), .. }) = self.source.codes[code].kind
                && self.source.codes[function].lazy_elements().next().is_some()
            {
                self.source.codes[function].documentation = std::mem::take(&mut comment);
            }
        }
        self.job.statements.push(node.start());
        Element { comment, start: node.start(), value }
    }

    fn statement(&mut self, node: &Node) -> Expr {
        let kind = match &node.kind {
            ast::Kind::Array(elements) => {
                CodeKind::Array(elements.iter().map(|element| self.element(element)).collect())
            }
            ast::Kind::Assign(target, value) => self.assignment(target, value),
            _ => return self.expr(node),
        };
        Expr::new(Kind::Code(self.code(kind, node.span, false)), node.span)
    }

    fn assignment(&mut self, target: &Node, value: &Node) -> CodeKind {
        let (target, value) = (self.place(target), self.expr(value));
        let mut index = target.path.last().and_then(|step| step.index.constant());
        if let Root::Cell(cell) = target.root {
            self.source.slots[cell.slot].stores += 1;
            index = index.or(Some(&self.source.slots[cell.slot].index).filter(|_| target.path.is_empty()));
        }
        if let Kind::Code(code) = value.kind {
            self.source.codes[code].name = index.and_then(Constant::name).cloned();
        }
        CodeKind::Assignment(target, value)
    }

    fn expr(&mut self, node: &Node) -> Expr {
        let kind = match &node.kind {
            ast::Kind::Literal => Kind::Constant(literal(self.job.sources.text(node.span))),
            ast::Kind::Array(_) | ast::Kind::Assign(..) => {
                let was_quoted = std::mem::replace(&mut self.is_quoted, true);
                let value = self.statement(node);
                self.is_quoted = was_quoted;
                self.source.codes.last_mut().expect("it has just been added").is_operand = true;
                return value;
            }
            ast::Kind::Index(Some(array), index) => match &array.kind {
                ast::Kind::Array(elements) => {
                    let elements = elements.iter().map(|element| self.expr(element)).collect();
                    Kind::Select(Box::new(self.expr(index)), elements)
                }
                _ => {
                    let array = self.expr(array);
                    Kind::Read(self.indexed(array, index, node.span))
                }
            },
            ast::Kind::Index(None, _) => Kind::Read(self.place(node)),
            ast::Kind::Not(operand) => match self.expr(operand) {
                Expr { kind: Kind::Constant(it), .. } => Kind::Constant(Constant::multiple(it.number.is_zero().into())),
                operand => Kind::Not(Box::new(operand)),
            },
            &ast::Kind::Binary(operator, ref left, ref right) => {
                let (left, right) = (self.expr(left), self.expr(right));
                let folded = left.constant().zip(right.constant()).and_then(|(a, b)| a.fold(operator, b));
                folded.map_or_else(|| Kind::Binary(operator, Box::new(left), Box::new(right)), Kind::Constant)
            }
        };
        Expr::new(kind, node.span)
    }

    /// Of an indexing.
    fn place(&mut self, node: &Node) -> Place {
        match &node.kind {
            ast::Kind::Index(Some(array), index) => {
                let is_indexing = matches!(array.kind, ast::Kind::Index(..));
                let array =
                    if is_indexing { Expr::new(Kind::Read(self.place(array)), array.span) } else { self.expr(array) };
                self.indexed(array, index, node.span)
            }
            ast::Kind::Index(None, inner) => {
                let index = self.expr(inner);
                let Some(slot) = index.constant().and_then(|index| self.slot(index)) else {
                    return Place { root: Root::Global, path: vec![Step::new(index, node.span)] };
                };
                if let (ast::Kind::Literal, Some(word)) = (&inner.kind, index.constant().and_then(Constant::name)) {
                    self.note_word(slot, word, Some(inner.span));
                }
                Place::of(slot)
            }
            _ => unreachable!("the parser has checked it"),
        }
    }

    fn indexed(&mut self, array: Expr, index: &Node, span: Span) -> Place {
        let mut place =
            if let Kind::Read(place) = array.kind { place } else { Place::of(Root::Value(Box::new(array))) };
        place.path.push(Step::new(self.expr(index), span));
        place
    }

    fn slot(&mut self, index: &Constant) -> Option<SlotId> {
        let wrapped = index.number.wrapped(LENGTH).ok()?;
        Some(
            *self
                .slots
                .entry(wrapped)
                .or_insert_with(|| self.source.slots.push(Slot { index: index.clone(), stores: 0 })),
        )
    }

    fn note_word(&mut self, slot: SlotId, word: &str, span: Option<Span>) {
        let is_new = slot.index() >= CELLS.len() && !self.words.contains_key(&slot);
        let meant = (is_new && word.starts_with("std_")).then(|| did_you_mean(word, CELLS)).flatten();
        self.slips.extend(meant.map(|help| {
            (slot, Diagnostic::warning(span, format!("the library has no `({})`", excerpt(word))).help(help))
        }));
        let (first, first_span) = self.words.entry(slot).or_insert_with(|| (word.to_owned(), span));
        if first != word && self.clashes.insert(word.to_owned()) {
            let warning =
                Diagnostic::warning(span, format!("`({})` is the same cell as `({})`", excerpt(word), excerpt(first)));
            let warning = warning.help(
                "a word stands for its smallest rotation, whose second letter does not count in the global array",
            );
            self.job
                .diagnostics
                .report(first_span.iter().fold(warning, |warning, &span| warning.related(span, "first named here")));
        }
    }
}
