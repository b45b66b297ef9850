//! Blocks, branches and loops. Each passes what is wanted of it on to its last expressions.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::Emitter;
use super::code::Code;
use crate::pagan::ast::Logic;
use crate::pagan::infer::Repr;
use crate::pagan::ir::ExprId;
use crate::rust::{Fragment, Tightness};

impl Emitter<'_> {
    /// `expr` as the last expression of a block.
    pub(super) fn tail(&mut self, expr: ExprId, want: Repr) -> Code {
        let code = self.loosely(expr, want);
        self.result(code, want)
    }

    pub(super) fn condition(&mut self, expr: ExprId) -> Fragment {
        self.emit(expr, Repr::Bool).rust
    }

    pub(super) fn block(&mut self, block: ExprId, want: Repr) -> Code {
        let Some((&last, before)) = self.program.statements(block).split_last() else { return self.zero(want) };
        let (mut statements, mut done) = (TokenStream::new(), 0);
        for part in self.layout.parts.get(&block).into_iter().flatten() {
            let body = self.statements(block, &before[std::mem::replace(&mut done, part.end)..part.end]);
            let object = part.keeps_object.then(|| &self.names.instances[self.program[block].scope]);
            let kept: Vec<&Ident> = part.kept.iter().map(|var| &self.names.vars[var]).chain(object).collect();
            statements.extend(quote!(let (#(mut #kept,)*) = part(move || { #body (#(#kept,)*) });));
        }
        statements.extend([self.statements(block, &before[done..]), self.preparations(block, last)]);
        self.tail(last, want).after(statements)
    }

    fn statements(&mut self, block: ExprId, statements: &[ExprId]) -> TokenStream {
        statements
            .iter()
            .flat_map(|&statement| [self.preparations(block, statement), self.effects(statement)])
            .collect()
    }

    /// What has to exist before `statement`: its scope's object, and locals that it gives values to.
    fn preparations(&mut self, block: ExprId, statement: ExprId) -> TokenStream {
        let (scope, mut tokens) = (self.program[block].scope, TokenStream::new());
        if self.program[scope].body == block && self.layout.scopes[scope].birth == self.program[statement].first {
            let (instance, object) = (self.names.instances[scope].clone(), self.new_object(scope));
            tokens.extend(quote!(let #instance = #object;));
        }
        tokens
            .extend(self.layout.locals.announced.get(&statement).into_iter().flatten().map(|&var| self.announce(var)));
        tokens
    }

    pub(super) fn conditional(
        &mut self,
        condition: ExprId,
        then: ExprId,
        otherwise: Option<ExprId>,
        want: Repr,
    ) -> Code {
        let (condition, then) = (self.condition(condition), self.tail(then, want));
        let otherwise = match otherwise {
            Some(otherwise) => self.tail(otherwise, want),
            None => self.zero(want),
        };
        self.choose(&quote!(#condition), then, otherwise, want)
    }

    /// An `if`. The two branches are [`Emitter::result`]s.
    pub(super) fn choose(&self, condition: &TokenStream, then: Code, otherwise: Code, want: Repr) -> Code {
        // With neither branch to give it a type, the `if` would have none.
        let then = if otherwise.repr == Repr::Never { self.cast(then, want) } else { then };
        let (then, alternative) = (then.rust.body(), otherwise.rust.otherwise());
        let otherwise = (!otherwise.rust.body().is_empty()).then(|| quote!(else #alternative));
        Code::new(Tightness::If, quote!(if #condition { #then } #otherwise), want)
    }

    pub(super) fn logic(&mut self, operator: Logic, left: ExprId, right: ExprId, want: Repr) -> Code {
        let left = self.condition(left);
        if want == Repr::Bool {
            return Code::truth(left.logic(operator == Logic::And, &self.condition(right)));
        }
        let right = self.tail(right, want);
        match operator {
            Logic::And => self.choose(&quote!(#left), right, self.zero(want), want),
            Logic::Or if want == Repr::Unit => self.choose(left.negated().body(), right, self.zero(want), want),
            Logic::Or => self.choose(&quote!(#left), self.cast(Code::integer(1, want), want), right, want),
        }
    }

    pub(super) fn repeat(&mut self, condition: ExprId, body: ExprId, want: Repr) -> Code {
        let condition = self.condition(condition);
        if want == Repr::Unit {
            let body = self.effects(body);
            return Code::statements(quote!(while #condition { #body }));
        }
        let (body, ty, zero) = (self.tail(body, want).rust, self.ty(want), self.zero(want).rust);
        let last = &self.names.last;
        Code::atom(quote!(#last), want).after(quote! {
            let mut #last: #ty = #zero;
            while #condition { #last = #body; }
        })
    }
}
