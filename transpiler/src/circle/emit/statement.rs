//! Execution: assignments, and arrays as loops.

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::expression::{Code, expectation};
use crate::circle::infer::Power;
use crate::circle::ir::{ArrayId, Cell, Constant, Expr, Kind};
use crate::rust::number;

/// Statements go into a function of their own once they have this many operations, since `rustc` is slow on long ones.
const PART_SIZE: usize = 250;

impl Emitter<'_> {
    /// The loop that `array` is.
    pub(super) fn repeat(&mut self, array: ArrayId) -> TokenStream {
        self.sized_loop(array).0
    }

    /// With the number of its operations that are not in other functions.
    fn sized_loop(&mut self, array: ArrayId) -> (TokenStream, usize) {
        let (first, rest) = self.program.arrays[array].split_first().expect("an array has an element");
        let was_hot = std::mem::replace(&mut self.is_hot, self.hot[array]);
        let (head, start) = match &first.kind {
            Kind::Constant(constant) if constant.number.is_zero() => (None, None),
            Kind::Constant(_) => (Some(quote!(loop)), None),
            Kind::Array(_) | Kind::Assign(..) => (Some(quote!(loop)), Some(first)),
            Kind::Read(_) => {
                let (value, at) = (self.value(first, Power::None).owned(), self.places.at(first.span));
                (Some(quote!(while g.enter(#value, #at))), None)
            }
            Kind::Not(_) | Kind::Binary(..) => {
                let condition = self.truth(first);
                (Some(quote!(while #condition)), None)
            }
        };
        let whole = head.map(|head| {
            let (body, size) = self.statements(start.into_iter().chain(rest));
            (quote!(#head { #body }), size + first.size())
        });
        self.is_hot = was_hot;
        whole.unwrap_or_default()
    }

    fn statements<'e>(&mut self, statements: impl Iterator<Item = &'e Expr>) -> (TokenStream, usize) {
        let (mut statements, mut done, mut run, mut size) =
            (statements.peekable(), TokenStream::new(), TokenStream::new(), 0);
        while let Some(statement) = statements.next() {
            let (rust, more) = match (&statement.kind, statement.as_step()) {
                (&Kind::Array(array), _) => self.sized_loop(array),
                (Kind::Assign(target, _), Some((sum, mut step))) => {
                    // Once the first step has found a number in a slot, the next ones cannot fail.
                    while let Some(total) = statements.peek().and_then(|next| merged(target, &step, next)) {
                        (step, _) = (total, statements.next());
                    }
                    (self.step(target, sum, &step), target.size() + 1)
                }
                _ => (self.statement(statement), statement.size()),
            };
            run.extend(rust);
            size += more;
            if size >= PART_SIZE {
                let part = self.function("part", &quote!((g: &mut Globals)), &std::mem::take(&mut run));
                done.extend(quote!(#part(g);));
                size = 0;
            }
        }
        (quote!(#done #run), size)
    }

    /// Any statement but a loop.
    pub(super) fn statement(&mut self, statement: &Expr) -> TokenStream {
        match &statement.kind {
            Kind::Constant(_) | Kind::Array(_) => quote!(),
            Kind::Assign(target, value) => self.assignment(target, value),
            Kind::Read(_) => {
                let (value, at) = (self.value(statement, Power::None).owned(), self.places.at(statement.span));
                quote!(g.execute(#value, #at);)
            }
            Kind::Not(_) | Kind::Binary(..) => {
                let value = self.value(statement, Power::None).owned();
                quote!(#value;)
            }
        }
    }

    fn step(&mut self, target: &Expr, sum: &Expr, step: &Constant) -> TokenStream {
        let (power, mut indices) = (self.facts.power(sum), Vec::new());
        let cell = self.path(sum.children().next().unwrap_or(target), &mut indices).receiver();
        let (step, expected, site) = (self.constant(step, power).borrowed(), expectation(power), self.site(sum.span));
        let indices = (!indices.is_empty()).then(|| quote!(let path = (#(#indices,)*);));
        quote!(#indices #cell.increase::<#expected>(#step, #site);)
    }

    fn assignment(&mut self, target: &Expr, value: &Expr) -> TokenStream {
        if let (&Kind::Read(Cell::Slot(slot)), &Kind::Array(array)) = (&target.kind, &value.kind) {
            self.literal(array, self.program.slots[slot].name.as_deref().unwrap_or("array"));
        }
        let (value, mut indices) = (self.value(value, self.facts.power(target)).owned(), Vec::new());
        // The value's temporaries go before the store, or they would keep an array shared.
        match self.path(target, &mut indices) {
            Code::Reference(cell) if indices.is_empty() => quote!(let value = #value; *#cell = value;),
            Code::Reference(cell) => quote!(let (value, path) = (#value, (#(#indices,)*)); *#cell = value;),
            Code::Place(slot) | Code::Owned(slot) => quote!(#slot = #value;),
        }
    }

    /// The cell that `target` names. What has to be evaluated before it is reached goes into `indices`, and so into
    /// the tuple `path`.
    fn path(&mut self, target: &Expr, indices: &mut Vec<TokenStream>) -> Code {
        let (site, early) = (self.site(target.span), |value: Code, indices: &mut Vec<TokenStream>| {
            indices.push(value.owned());
            number(indices.len() - 1)
        });
        match &target.kind {
            &Kind::Read(Cell::Slot(slot)) => Code::Place(self.slot(slot)),
            Kind::Read(Cell::Global(index)) => {
                let index = early(self.value(index, Power::None), indices);
                Code::Reference(quote!(g.cell_mut(&path.#index, #site)))
            }
            &Kind::Read(Cell::Field(ref array, field, multiple)) => {
                let (array, field) = (self.path(array, indices).receiver(), self.field(field, multiple));
                Code::Reference(quote!(#array.field_mut(#field, #site)))
            }
            Kind::Read(Cell::Element(array, index)) => {
                let (array, index) =
                    (self.path(array, indices).receiver(), early(self.value(index, Power::None), indices));
                Code::Reference(quote!(#array.cell_mut(&path.#index, #site)))
            }
            // A literal, which takes the store and is dropped.
            _ => self.value(target, Power::None),
        }
    }
}

/// The sum of `step` and that of `next`, if both are single terms that are added to the slot `target`.
fn merged(target: &Expr, step: &Constant, next: &Expr) -> Option<Constant> {
    let ((sum, more), Kind::Read(Cell::Slot(_))) = (next.as_step()?, &target.kind) else { return None };
    let is_alike = target.is_same_cell(sum.children().next()?) && step.term()?.1 == more.term()?.1;
    Some(Constant { number: step.number.add(&more.number).ok().filter(|_| is_alike)?, name: None })
}
