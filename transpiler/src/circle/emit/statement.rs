//! Spells statements.

use pentoxide_runtime::circle::internal::FUNCTIONS;
use proc_macro2::TokenStream;
use quote::quote;

use super::arithmetic::direct_shapes;
use super::value::Value;
use super::{Emitter, calls, code_number, tuple};
use crate::circle::analysis::GENERAL;
use crate::circle::constant::Constant;
use crate::circle::ir::{Block, Call, Execute, Expr, FunctionId, Kind, Place, Root, Stmt, VariableId};
use crate::circle::layout::Storage;
use crate::circle::syntax::ast::Operator;
use crate::circle::walk::each_stmt;
use crate::rust::{Tightness, comment};

impl Emitter<'_> {
    pub(super) fn block(&mut self, block: &Block) -> TokenStream {
        let (home, outer, mut rust) = (self.scope.position + 1, std::mem::take(&mut self.pending), TokenStream::new());
        let has_descended = self.scope.has_descended;
        for stmt in block {
            self.scope.position += 1;
            let (set, unset): (Vec<VariableId>, _) =
                self.scope.newcomers(home).into_iter().partition(|it| stmt.written().contains(it));
            for variable in unset {
                let (pattern, ty) = (self.declare(variable, false), self.type_of(variable));
                rust.extend(quote!(let #pattern: #ty;));
            }
            let own = self.statement(stmt, !set.is_empty());
            rust.extend([std::mem::take(&mut self.pending), own]);
        }
        (self.pending, self.scope.has_descended) = (outer, has_descended);
        rust
    }

    /// What it assigns has yet to be declared if it `is_first`.
    fn statement(&mut self, stmt: &Stmt, is_first: bool) -> TokenStream {
        match stmt {
            Stmt::Comment(text) => comment(text),
            &Stmt::Pause(span) => {
                let (at, cells) = (self.at(span), self.global_cells());
                quote!(debug::pause(#at, g, &g.#cells);)
            }
            &Stmt::Assign(Place { root: Root::Variable(variable), .. }, ref value) if is_first => {
                let (value, ty) = (self.stored(value, &self.storage_of(variable)), self.type_of(variable));
                let pattern = self.declare(variable, true);
                quote!(let #pattern: #ty = #value;)
            }
            Stmt::Assign(target, value) => self.assign(target, value),
            Stmt::While(test, body) => {
                let guard = self.only_counts(stmt).then(|| quote!(keep_count();));
                self.scope.depth += 1;
                let test = self.apart(|emitter| emitter.truth(test));
                let is_endless = test.tightness == Tightness::Atom && test.body().to_string() == "true";
                let test = if is_endless { quote!(forever()) } else { quote!(#test) };
                let body = self.block(body);
                self.scope.depth -= 1;
                quote!(while #test { #body #guard })
            }
            Stmt::If(test, [body, otherwise]) => {
                let (test, body, otherwise) = (self.truth(test), self.block(body), self.block(otherwise));
                let otherwise = (!otherwise.is_empty()).then(|| quote!(else { #otherwise }));
                quote!(if #test { #body } #otherwise)
            }
            Stmt::Execute(execute) => self.execute(execute),
            Stmt::Call(call) => self.call(call),
            Stmt::Return(values) => {
                tuple(&self.passed(values, &self.program.functions[self.present_function()].results))
            }
            Stmt::Write(value, span) => {
                let value = self.value(value);
                let (value, at) = (self.multiple(value).lent(), self.at(*span));
                quote!(write_byte(#value, #at);)
            }
            Stmt::Export(index, value) => {
                let value = self.value(value);
                let (index, value) = (index.spelled(), self.multiple(value).lent());
                quote!(g.memory.keep(#index, #value);)
            }
            Stmt::Reset(..) => unreachable!("each field has become a variable"),
        }
    }

    /// Whether the optimiser might do all the rounds of this loop at once, and overflow a counter.
    fn only_counts(&self, whole: &Stmt) -> bool {
        let (mut counts, mut does_more) = (false, false);
        each_stmt(std::slice::from_ref(whole), &mut |stmt| {
            let is_counter = |&it: &VariableId| matches!(self.storage_of(it), Storage::Parts(it) if it.varying().any(|term| term.1.is_counted()));
            does_more |=
                !(std::ptr::eq(stmt, whole) || matches!(stmt, Stmt::Assign(..) | Stmt::If(..) | Stmt::Comment(_)));
            if !does_more {
                stmt.each_place(&mut |place| does_more |= !place.path.is_empty());
                counts |= stmt.written().iter().any(is_counter);
            }
        });
        counts && !does_more
    }

    fn assign(&mut self, target: &Place, value: &Expr) -> TokenStream {
        let storage = match (target.variable(), target.path.iter().map(|step| step.region).collect::<Option<Vec<_>>>())
        {
            (Some(variable), _) => self.storage_of(variable),
            (None, Some(regions)) => self.layout.member(regions[regions.len() - 1]).cell.clone(),
            (None, None) => {
                self.effect(value);
                let failure = self.reach(target, true).1.owned();
                return quote!(#failure;);
            }
        };
        let (symbol, mut rust) =
            self.increment(target, &storage, value).unwrap_or_else(|| (quote!(=), self.stored(value, &storage)));
        if value.has_effect && target.operands().any(|index| index.has_effect || !index.ty.is_number()) {
            let (name, ty) = (self.temporary("value"), self.rust_type(&storage));
            self.pending.extend(quote!(let #name: #ty = #rust;));
            rust = quote!(#name);
        }
        let place = self.reach(target, true).1.receiver();
        let is_noted = self.source.has_hooks
            && target.root == Root::Global
            && !matches!(value.kind, Kind::Code(code) if code.index() < FUNCTIONS.len());
        let index = target
            .path
            .first()
            .filter(|_| is_noted)
            .and_then(|step| step.index.constant())
            .map(Constant::spelled)
            .into_iter();
        quote!(#place #symbol #rust; #(debug::note_store(#index);)*)
    }

    /// `+=` or `-=`, and what follows it, where that looks a cell up only once.
    fn increment(&mut self, target: &Place, storage: &Storage, value: &Expr) -> Option<(TokenStream, TokenStream)> {
        let (Storage::Parts(kept), Kind::Binary(operator, left, right)) = (storage, &value.kind) else { return None };
        let symbol = match operator {
            Operator::Add => quote!(+=),
            Operator::Subtract => quote!(-=),
            _ => return None,
        };
        let [_, step, _] = direct_shapes(value).filter(|_| left.place() == Some(target) && !left.has_effect)?;
        let (&[(power, range)], &[(own, room)]) = (step.terms(), &Vec::from_iter(kept.varying())[..]) else {
            return None;
        };
        let mut is_apart = !right.reads_array() || target.path.is_empty();
        right.each_variable(&mut |variable| is_apart &= target.root != variable.into());
        let fits =
            if room.is_small() { range.is_small() } else { is_apart && !self.is_pooled(target) && !self.is_cheap() };
        let step = (fits && power == own && step.base.is_none()).then(|| self.operand(right, value.span))?;
        let step = step.into_parts().term(power).lent();
        Some((symbol, quote!(#step)))
    }

    fn passed(&mut self, values: &[Expr], variables: &[VariableId]) -> Vec<TokenStream> {
        values.iter().zip(variables).map(|(value, &to)| self.stored(value, &self.storage_of(to))).collect()
    }

    fn present_function(&self) -> FunctionId {
        self.scope.function.expect("a statement is in a function")
    }

    fn call(&mut self, call: &Call) -> TokenStream {
        let is_recursive = self.cycles[call.function] == self.cycles[self.present_function()];
        if is_recursive && !std::mem::replace(&mut self.scope.has_descended, true) {
            let at = self.at(call.span);
            self.pending.extend(quote!(let _depth = descend(#at);));
        }
        let mut arguments = self.passed(&call.arguments, &self.program.functions[call.function].parameters);
        arguments.extend(self.has_globals.then(|| quote!(g)));
        let pattern =
            |&result: &VariableId| if self.scope.is_unused(result) { quote!(_) } else { self.declare(result, true) };
        let patterns = Vec::from_iter(call.results.iter().map(pattern));
        let (binding, name) =
            ((!patterns.is_empty()).then(|| tuple(&patterns)).into_iter(), &self.functions[call.function]);
        let spell = |here: Option<TokenStream>| quote!(#name(#(#arguments,)* #here));
        let call = self.places.call(self.places.routine(), calls::call(call.function, call.span), spell);
        quote!(#(let #binding =)* #call;)
    }

    fn execute(&mut self, execute: &Execute) -> TokenStream {
        if execute.is_idle() {
            self.effect(&execute.value);
            return quote!();
        }
        let value = self.value(&execute.value);
        if execute.is_general {
            let is_general = self.layout.array_class(&execute.value.ty) == Some(GENERAL);
            let value = if is_general { value } else { Value::Val(self.general(value)) };
            let (value, at) = (self.store(value, &Storage::Mixed(GENERAL)), self.at(execute.value.span));
            return quote!(g.execute(#value, #at););
        }
        let subject = self.general(value).receiver();
        let mut arms = Vec::from_iter(execute.arms.iter().map(|arm| self.block(&arm.1)));
        let otherwise = if execute.is_total { arms.pop() } else { None };
        let numbers = execute.arms.iter().map(|arm| code_number(arm.0));
        quote!(match #subject.as_code() { #(Some(#numbers) => { #arms })* _ => { #otherwise } })
    }
}
