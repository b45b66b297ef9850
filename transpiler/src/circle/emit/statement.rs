//! Execution: assignments, and arrays as loops.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::Emitter;
use super::expression::term;
use super::quick::Use;
use crate::circle::infer::Power;
use crate::circle::ir::{ArrayId, Cell, Expr, Kind};
use crate::circle::plan::{self, Steps};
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
        let elements = &self.program.arrays[array][..];
        let (first, was_hot) = (&elements[0], std::mem::replace(&mut self.is_hot, self.hot[array]));
        let (head, body) = match &first.kind {
            Kind::Constant(constant) if constant.number.is_zero() => (None, elements),
            // After a `loop`, `rustc` would warn of what follows, even in a macro's expansion.
            Kind::Constant(_) | Kind::Array(_) | Kind::Assign(..) => {
                (Some(quote!(for _ in ::core::iter::repeat(()))), elements)
            }
            _ => {
                let condition = self.condition(first);
                (
                    Some(if plan::is_if(elements) { quote!(if #condition) } else { quote!(while #condition) }),
                    &elements[1..],
                )
            }
        };
        let whole = head.map(|head| {
            let (body, size) = self.statements(body);
            (quote!(#head { #body }), size + first.size())
        });
        self.is_hot = was_hot;
        whole.unwrap_or_default()
    }

    /// Evaluates element 0 of a loop, and executes that.
    fn condition(&mut self, first: &Expr) -> TokenStream {
        let (quick, general) = if let Kind::Read(_) = first.kind {
            let (value, at) = (self.value(first, Power::None).owned(), self.places.at(first.span));
            (
                self.if_hot(|this| this.quick_cell(first, Use::Value).map(|cell| quote!(#cell.enters()))),
                quote!(g.enter(#value, #at)),
            )
        } else {
            let truth = self.truth(first);
            (self.if_hot(|this| this.quick_truth(first).map(|truth| quote!(Some(#truth)))), quote!(#truth))
        };
        quick.map(|quick| quote!(g.attempt(|g| #quick, |g| #general))).unwrap_or(general)
    }

    fn if_hot(&mut self, quick: impl FnOnce(&mut Self) -> Option<TokenStream>) -> Option<TokenStream> {
        self.is_hot.then(|| quick(self)).flatten()
    }

    fn statements(&mut self, mut statements: &[Expr]) -> (TokenStream, usize) {
        let (mut done, mut run, mut size) = (TokenStream::new(), TokenStream::new(), 0);
        while let Some(statement) = statements.first() {
            let steps = Steps::starting(&statements[..statements.len().min(PART_SIZE)]);
            let steps = steps.and_then(|steps| Some((self.steps(&steps)?, steps.each.len())));
            let (rust, more, count) = match (&statement.kind, steps) {
                (&Kind::Array(array), _) => {
                    let (rust, size) = self.sized_loop(array);
                    (rust, size, 1)
                }
                (_, Some((rust, count))) => (rust, count + 1, count),
                _ => (self.statement(statement), statement.size(), 1),
            };
            run.extend(rust);
            (statements, size) = (&statements[count..], size + more);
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
        let at = self.places.at(statement.span);
        match &statement.kind {
            Kind::Constant(_) | Kind::Array(_) => quote!(),
            Kind::Assign(target, value) => {
                let general = self.assignment(target, value);
                attempt(self.if_hot(|this| this.quick_assignment(target, value)), general)
            }
            &Kind::Read(Cell::Slot(slot)) if self.is_hot => {
                let slot = self.slot_number(slot);
                quote!(g.call(#slot, #at);)
            }
            Kind::Read(_) => {
                let value = self.value(statement, Power::None).owned();
                quote!(g.execute(#value, #at);)
            }
            Kind::Not(_) | Kind::Binary(..) => {
                let value = self.value(statement, Power::None).owned();
                quote!(#value;)
            }
        }
    }

    /// Gives `None` if they are better done one by one, by their quick forms.
    fn steps(&mut self, steps: &Steps) -> Option<TokenStream> {
        let first = &steps.each[0];
        // A step of another power changes a number's tag, and not its coefficient.
        if self.is_hot && first.power != 2 && !self.facts.power(first.cell).allows(first.power) {
            return None;
        }
        let slot = self.slot_number(first.slot);
        let spelled = |coefficient: i64| term(&number(coefficient).into_token_stream(), first.power);
        if !first.is_pointer {
            // Once the first step has found a number in a slot, the next ones cannot fail.
            let (total, at) = (spelled(steps.total), self.places.at(first.operator));
            return Some(if self.is_hot {
                quote!(g.increase(#slot, #total, #at);)
            } else {
                quote!(g.add(#slot, #total, #at);)
            });
        }
        let quick = if self.is_hot { Some(self.quick_steps(steps)?) } else { None };
        let general = steps.each.iter().map(|step| {
            let (indexing, operator) = (self.places.at(step.cell.span), self.places.at(step.operator));
            let step = spelled(step.coefficient);
            quote!(g.add_through(#slot, #step, #indexing, #operator);)
        });
        Some(attempt(quick, general.collect()))
    }

    fn assignment(&mut self, target: &Expr, value: &Expr) -> TokenStream {
        if let (&Kind::Read(Cell::Slot(slot)), &Kind::Array(array)) = (&target.kind, &value.kind) {
            self.literal(array, self.program.slots[slot].name.as_deref().unwrap_or("array"));
        }
        let (value, at) = (self.value(value, self.facts.power(target)).owned(), self.places.at(target.span));
        let mut indices = Vec::new();
        // The value's temporaries go before the store, or they would keep an array shared.
        match self.path(target, &mut indices) {
            (array, Some(index)) => {
                quote!(let (value, path) = (#value, (#(#indices,)*)); #array.set(#index, value, #at);)
            }
            (slot, None) => quote!(#slot = #value;),
        }
    }

    /// The array that `target` is a cell of, and the index; or else a slot, or a value that takes a store and is dropped.
    /// What has to be evaluated before the cell is reached goes into `indices`, and so into the tuple `path`.
    fn path(&mut self, target: &Expr, indices: &mut Vec<TokenStream>) -> (TokenStream, Option<TokenStream>) {
        let Kind::Read(cell) = &target.kind else { return (self.value(target, Power::None).receiver(), None) };
        let array = match cell {
            &Cell::Slot(slot) => return (self.slot(slot), None),
            Cell::Global(_) => quote!(g),
            Cell::Field(array, _) | Cell::Element(array, _) => {
                match (self.path(array, indices), self.places.at(array.span)) {
                    ((outer, Some(index)), at) => quote!(#outer.inner(#index, #at)),
                    ((array, None), _) => array,
                }
            }
        };
        let position = number(indices.len());
        indices.push(self.index(cell).owned());
        (array, Some(quote!(&path.#position)))
    }
}

/// A statement that tries its quick form, if it has one.
fn attempt(quick: Option<TokenStream>, general: TokenStream) -> TokenStream {
    quick.map(|quick| quote!(g.attempt(|g| #quick, |g| { #general });)).unwrap_or(general)
}
