//! Warns of each operation that fails for every value that inference lets reach it.
//!
//! ```text
//! (std_output_char) := y; (std_output)      `y` is a plain 121, and no multiple of π
//! ```

use super::analysis::Heap;
use super::ir::{Expr, Kind, Place, Program, Root, Stmt};
use super::syntax::ast::Operator;
use super::types::{Shape, Type};
use crate::diagnostic::{Diagnostic, Verdicts, excerpt};
use crate::source::Span;

/// A message, and a hint.
type Mistake = (String, Option<String>);

struct Finder<'a> {
    program: &'a Program,
    heap: &'a Heap,
    verdicts: Verdicts,
}

pub(super) fn find(program: &Program, heap: &Heap) -> Verdicts {
    let mut finder = Finder { program, heap, verdicts: Verdicts::default() };
    program.lazies.iter().for_each(|lazy| lazy.each_expr(&mut |expr| finder.expr(expr)));
    program.each_stmt(&mut |_, stmt| {
        stmt.exprs().into_iter().for_each(|whole| whole.each_expr(&mut |expr| finder.expr(expr)));
        match stmt {
            Stmt::Assign(target, _) => finder.place(target),
            Stmt::Write(value, span) => finder.note(*span, byte(&value.ty)),
            _ => {}
        }
    });
    finder.verdicts
}

/// What a value of this type is, if that is never a number.
fn no_number(ty: &Type) -> Option<&'static str> {
    (ty.numbers.is_empty() && !ty.is_number()).then_some(if ty.has_action { "code" } else { "an array" })
}

fn byte(ty: &Type) -> Option<Mistake> {
    const WANTED: &str = "`(std_output_char)` must be a whole multiple of π from 0 to 255";
    let is_no_byte =
        |shape: &Shape| shape.is_point() && shape.fixed().coefficient(1).is_none_or(|n| u8::try_from(n).is_err());
    let Some(first) = ty.numbers.shapes().first().map(Shape::fixed) else {
        return no_number(ty).map(|kind| (format!("{WANTED}, but it is {kind}"), None));
    };
    let help = first
        .name()
        .filter(|letter| letter.len() == 1)
        .map(|letter| format!("only digits have a factor of π; write `{letter} * 1`"));
    (!ty.numbers.is_any && ty.numbers.shapes().iter().all(is_no_byte))
        .then(|| (format!("{WANTED}, but it is {}", excerpt(&first.number.to_string())), help))
}

impl Finder<'_> {
    fn note(&mut self, span: Span, mistake: Option<Mistake>) {
        self.verdicts.note(span, mistake.map(|(message, help)| Diagnostic::warning(span, message).maybe_help(help)));
    }

    fn expr(&mut self, expr: &Expr) {
        match &expr.kind {
            Kind::Read(place) => self.place(place),
            Kind::Decomposed(number, _) => {
                let message = |kind: &str| format!("`(std_decompose_number)` must be a number, but it is {kind}");
                self.note(expr.span, no_number(&number.ty).map(|kind| (message(kind), None)));
            }
            Kind::Binary(Operator::And | Operator::Or, ..) => {}
            Kind::Binary(operator, left, right) => {
                let wrong = [left, right].into_iter().find_map(|operand| no_number(&operand.ty)).map(|kind| {
                    (
                        format!("this operator needs numbers, but it is given {kind}"),
                        Some("an element is `(A)(0)`".to_owned()).filter(|_| kind == "an array"),
                    )
                });
                let is_zero = matches!(operator, Operator::Divide | Operator::Remainder)
                    && right.constant().is_some_and(|divisor| divisor.number.is_zero());
                self.note(expr.span, wrong.or_else(|| is_zero.then(|| ("this divides by zero".to_owned(), None))));
            }
            _ => {}
        }
    }

    fn place(&mut self, place: &Place) {
        let mut holder = match &place.root {
            &Root::Variable(variable) => Some(self.program.variables[variable].ty.clone()),
            Root::Value(value) => Some(value.ty.clone()),
            Root::Global | Root::Cell(_) => None,
        };
        for step in &place.path {
            let help = "store an array in the cell first, as in `(A) := ((0))`".to_owned();
            let no_array = holder.filter(|ty| !ty.has_array && *ty != Type::default()).map(|ty| {
                (
                    format!(
                        "only an array can be indexed, but this is {}",
                        if ty.is_number() { "a number" } else { "code" }
                    ),
                    Some(help),
                )
            });
            let no_index = || {
                no_number(&step.index.ty).map(|kind| (format!("an index must be a number, but this is {kind}"), None))
            };
            self.note(step.span, no_array.or_else(no_index));
            let Some(region) = step.region else { return };
            holder = Some(self.heap.content(region));
        }
    }
}
