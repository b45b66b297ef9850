//! Folds constants, finds the cells that constant indices name, and warns of two words that name one.

use std::collections::{HashMap, HashSet};

use index_vec::IndexVec;
use pentoxide_runtime::circle::internal::{CELLS, CONSTANTS, LENGTH, Number};

use super::ast::{self, Node, Operator};
use super::ir::{Cell, Constant, Expr, FieldId, Kind, Program, SlotId};
use crate::diagnostic::{Diagnostic, excerpt};
use crate::language::Job;
use crate::source::Span;

/// A constant of more bits is computed when the program runs, if it gets there.
const MAX_FOLDED: usize = 1 << 12;

pub(super) fn lower(job: &mut Job, syntax: &Node) -> Program {
    let program =
        Program { arrays: IndexVec::new(), slots: IndexVec::new(), fields: IndexVec::new(), captures: Vec::new() };
    let mut lowering = Lowering {
        job,
        program,
        slots: HashMap::new(),
        fields: HashMap::new(),
        words: HashMap::new(),
        clashes: HashSet::new(),
    };
    for text in (0..LENGTH).map(|multiple| multiple.to_string()).chain(CELLS.map(str::to_owned)) {
        lowering.slot(literal(&text));
    }
    for capture in &lowering.job.options.captures.clone() {
        match Number::literal(&capture.name()).and_then(|_| lowering.slot(literal(&capture.name()))) {
            Some(slot) => {
                lowering.note_word(slot, &capture.name(), None);
                lowering.program.captures.push(slot);
            }
            None => lowering
                .job
                .diagnostics
                .report(Diagnostic::error(None, format!("`{}` is not a Circle word", capture.name()))),
        }
    }
    lowering.expr(syntax);
    lowering.program
}

struct Lowering<'a, 'job> {
    job: &'a mut Job<'job>,
    program: Program,
    /// By wrapped index.
    slots: HashMap<Number, SlotId>,
    /// By index, without its multiple of π.
    fields: HashMap<Number, FieldId>,
    /// The first word that named each slot.
    words: HashMap<SlotId, (String, Option<Span>)>,
    /// The words that have been warned of.
    clashes: HashSet<String>,
}

fn literal(text: &str) -> Constant {
    Constant { number: Number::literal(text).expect("the parser has checked it"), name: Some(text.to_owned()) }
}

fn truth(holds: bool) -> Number {
    Number::term(u8::from(holds), 1)
}

fn fold(operator: Operator, a: &Number, b: &Number) -> Option<Number> {
    let order = || a.compare(b).ok();
    match operator {
        _ if a.size() + b.size() > MAX_FOLDED => None,
        Operator::Add => a.add(b).ok(),
        Operator::Subtract => a.subtract(b).ok(),
        Operator::Multiply => a.multiply(b).ok(),
        Operator::Divide => a.divide(b).ok(),
        Operator::Remainder => a.remainder(b).ok(),
        Operator::Equal => Some(truth(a == b)),
        Operator::NotEqual => Some(truth(a != b)),
        Operator::Less => order().map(|order| truth(order.is_lt())),
        Operator::Greater => order().map(|order| truth(order.is_gt())),
        Operator::LessOrEqual => order().map(|order| truth(order.is_le())),
        Operator::GreaterOrEqual => order().map(|order| truth(order.is_ge())),
        Operator::And => Some(truth(!a.is_zero() && !b.is_zero())),
        Operator::Or => Some(truth(!a.is_zero() || !b.is_zero())),
    }
}

impl Lowering<'_, '_> {
    fn expr(&mut self, node: &Node) -> Expr {
        let folded = |number: Number| Kind::Constant(Constant { number, name: None });
        let kind = match &node.kind {
            ast::Kind::Literal => Kind::Constant(literal(self.job.sources.text(node.span))),
            ast::Kind::Array(elements) => {
                let elements = elements.iter().map(|element| self.expr(element)).collect();
                Kind::Array(self.program.arrays.push(elements))
            }
            ast::Kind::Index(None, index) => Kind::Read(self.global(index)),
            ast::Kind::Index(Some(array), index) => Kind::Read(self.element(array, index)),
            ast::Kind::Not(operand) => match self.expr(operand) {
                Expr { kind: Kind::Constant(constant), .. } => folded(truth(constant.number.is_zero())),
                operand => Kind::Not(Box::new(operand)),
            },
            &ast::Kind::Binary(operator, ref left, ref right) => {
                let (left, right) = (self.expr(left), self.expr(right));
                let number = if let (Kind::Constant(a), Kind::Constant(b)) = (&left.kind, &right.kind) {
                    fold(operator, &a.number, &b.number)
                } else {
                    None
                };
                number.map_or_else(|| Kind::Binary(operator, Box::new(left), Box::new(right)), folded)
            }
            ast::Kind::Assign(target, value) => Kind::Assign(Box::new(self.expr(target)), Box::new(self.expr(value))),
        };
        Expr { kind, span: node.span }
    }

    fn slot(&mut self, index: Constant) -> Option<SlotId> {
        let wrapped = index.number.wrapped(LENGTH).ok()?;
        Some(*self.slots.entry(wrapped).or_insert_with(|| self.program.slots.push(index)))
    }

    fn global(&mut self, node: &Node) -> Cell {
        let index = self.expr(node);
        let Kind::Constant(constant) = &index.kind else { return Cell::Global(Box::new(index)) };
        let Some(slot) = self.slot(constant.clone()) else { return Cell::Global(Box::new(index)) };
        if let Some(word) = constant.name.as_ref().filter(|name| !name.bytes().all(|byte| byte.is_ascii_digit())) {
            self.note_word(slot, word, Some(node.span));
        }
        Cell::Slot(slot)
    }

    fn note_word(&mut self, slot: SlotId, word: &str, span: Option<Span>) {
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

    fn element(&mut self, array: &Node, index: &Node) -> Cell {
        let (array, index) = (Box::new(self.expr(array)), self.expr(index));
        let field = if let Kind::Constant(constant) = &index.kind { self.field(constant) } else { None };
        match field {
            Some(field) => Cell::Field(array, field),
            None => Cell::Element(array, Box::new(index)),
        }
    }

    /// A whole polynomial is a field, unless it is one of the indices that vectors are made of.
    fn field(&mut self, index: &Constant) -> Option<FieldId> {
        let coefficient = |wanted: i64| {
            index.number.terms()?.find(|&(_, power)| power == wanted).map_or(Some(0), |(n, _)| i64::try_from(n).ok())
        };
        let (multiple, _) = (coefficient(1)?, coefficient(2)?);
        index.number.terms()?.find(|&(_, power)| power != 1 && power != 2)?;
        let (rest, fields) = (index.number.subtract(&Number::term(multiple, 1)).ok()?, &mut self.program.fields);
        if fields.len() < CONSTANTS && !self.fields.contains_key(&rest) {
            self.fields.insert(rest.clone(), fields.push(index.clone()));
        }
        self.fields.get(&rest).copied().filter(|&field| fields[field].number == index.number)
    }
}
