//! Blocks, choices and loops.

use pentoxide_runtime::air::internal::Gives;
use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::code::Code;
use crate::air::ast::NodeId;
use crate::air::ir::{Expr, MAX_SIZE, Statement, Target};
use crate::rust::{Tightness, number};

/// How many expressions go into a function that is split off from a long block.
const PART_SIZE: usize = MAX_SIZE / 4;

impl Emitter<'_> {
    pub(super) fn block(&mut self, block: NodeId, statements: &[Statement], want: Gives) -> Code {
        let can_exit = statements.iter().any(|statement| statement.tried.is_some() || statement.is_guarded);
        let (label, is_long) =
            (can_exit.then(|| self.label("block")), statements.iter().map(|s| s.size).sum::<usize>() > MAX_SIZE);
        let leave = |result: TokenStream| match want {
            Gives::Unit => quote!(#result; break #label;),
            _ => quote!(break #label #result;),
        };
        let (mut done, mut run, mut run_size, mut value) = (TokenStream::new(), TokenStream::new(), 0, None);
        for (index, statement) in statements.iter().enumerate() {
            let is_last = index + 1 == statements.len();
            if statement.is_guarded {
                let (source, start, at) = (self.in_source(block), number(index), self.at(block));
                let resume = leave(quote!(locals.resume(m, #source, #start, #at)));
                done.extend(quote!(if !locals.is_intact(m) { #resume }));
            }
            match statement.tried {
                Some(call) => done.extend(self.exit(&statement.expr, call, &leave(quote!(result)))),
                None if is_last && want != Gives::Unit => value = Some(self.emit(&statement.expr, want).into_owned()),
                None => {
                    run.extend(self.effects(&statement.expr));
                    run_size += statement.size;
                }
            }
            let is_plain = |next: &Statement| next.tried.is_none() && !next.is_guarded;
            if run_size >= PART_SIZE || !statements.get(index + 1).is_some_and(is_plain) {
                let (run, size) = (std::mem::take(&mut run), std::mem::take(&mut run_size));
                done.extend(if is_long && size > 0 { self.split_off(&run) } else { run });
            }
        }
        let code = value.unwrap_or_else(|| Code::statements(quote!()).into(want)).after(done);
        let body = code.rust.body();
        if can_exit { Code::new(Tightness::Statements, quote!(#label: { #body }), want) } else { code }
    }

    fn effects(&mut self, expr: &Expr) -> TokenStream {
        self.emit(expr, Gives::Unit).rust.body().clone()
    }

    /// Runs `expr`, and then `leave` with the `result` if that is a cell.
    fn exit(&mut self, expr: &Expr, node: NodeId, leave: &TokenStream) -> TokenStream {
        if expr.gives() == Gives::Unit {
            return self.effects(expr);
        }
        let (value, at) = (self.owned(expr), self.at(node));
        quote! {
            let result = #value;
            if let Some(result) = control::exit(result).or_abort(#at) { #leave }
        }
    }

    fn condition(&mut self, condition: &Expr, node: NodeId) -> TokenStream {
        if condition.gives() == Gives::Bit {
            return self.emit(condition, Gives::Bit).rust.operand(Tightness::Or);
        }
        let (value, at) = (self.emit(condition, Gives::Value).rust.receiver(), self.at(node));
        quote!(#value.expect_bit().or_abort(#at))
    }

    /// A branch that is not there gives the unit.
    pub(super) fn branch(&mut self, branch: Option<&Expr>, want: Gives) -> Code {
        branch.map_or_else(|| Code::statements(quote!()).into(want), |branch| self.emit(branch, want).into_owned())
    }

    pub(super) fn test(
        &mut self,
        condition: &Expr,
        then: &Expr,
        otherwise: Option<&Expr>,
        node: NodeId,
        want: Gives,
    ) -> Code {
        let condition = self.condition(condition, node);
        Code::choice(&condition, &self.branch(Some(then), want), Some(&self.branch(otherwise, want)))
    }

    pub(super) fn switch(
        &mut self,
        key: &Expr,
        cases: &[(String, Expr)],
        default: Option<&Expr>,
        node: NodeId,
        want: Gives,
    ) -> Code {
        let (key, at, default) = (self.owned(key), self.at(node), self.branch(default, want));
        let (keys, cases) =
            (cases.iter().map(|(key, _)| key), cases.iter().map(|(_, case)| self.branch(Some(case), want)));
        let choice = quote! {
            let subject = #key;
            match subject.expect_key_text().or_abort(#at) {
                #(#keys => #cases,)*
                _ => #default,
            }
        };
        Code::new(Tightness::Statements, choice, want)
    }

    /// The loop that starts with `head` and runs `start` before each turn of `body`.
    fn repeat(&mut self, head: &TokenStream, start: &TokenStream, body: &Expr, node: NodeId) -> Code {
        if body.gives() == Gives::Unit {
            let body = self.effects(body);
            return Code::statements(quote!(#head { #start #body }));
        }
        let label = self.label("loop");
        let body = self.exit(body, node, &quote!(break #label result;));
        Code::new(Tightness::Statements, quote!(#label: { #head { #start #body } Val::UNIT }), Gives::Value)
    }

    pub(super) fn looping(&mut self, condition: &Expr, body: &Expr, node: NodeId) -> Code {
        let condition = self.condition(condition, node);
        self.repeat(&quote!(while #condition), &quote!(), body, node)
    }

    pub(super) fn iterate(&mut self, source: &Expr, target: Target, body: &Expr, node: NodeId) -> Code {
        let (source, at, start) = (self.owned(source), self.at(node), self.store(target, &quote!(item)));
        self.repeat(&quote!(for item in control::items(#source).or_abort(#at)), &start, body, node)
    }

    pub(super) fn with(&mut self, items: &Expr, body: &Expr, node: NodeId, want: Gives) -> Code {
        let (items, at) = (self.emit(items, Gives::Value).borrowed(), self.at(node));
        self.emit(body, want).after(quote!(let _overrides = config::overrides(m, #items).or_abort(#at);)).sealed()
    }
}
