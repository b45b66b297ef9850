//! Reads and assigns fields: in place where the struct's shape is known, and otherwise through a helper that tests it.

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::code::{Code, Hold};
use super::variable::{Origin, object_repr};
use crate::pagan::ast::Name;
use crate::pagan::infer::Repr;
use crate::pagan::ir::{ExprId, Kind, ScopeId, TOP, VarId};
use crate::pagan::layout::Storage;

impl Emitter<'_> {
    /// The shape of `object` and the variable that its field `name` is, if there is no choice of either.
    pub(super) fn settled_field(&self, object: ExprId, name: &Name) -> Option<(ScopeId, VarId)> {
        let Repr::Struct { shape, .. } = self.types.of_expr(object) else { return None };
        Some((shape, self.program.look_up_field(shape, name).settled()?))
    }

    /// As [`Emitter::settled_field`], for a variable that is reached by way of the struct.
    fn stored_field(&self, object: ExprId, name: &Name) -> Option<(ScopeId, VarId)> {
        let is_stored =
            |var: VarId| matches!(self.layout.storage[var], Storage::Field(_)) && self.program[var].scope != TOP;
        self.settled_field(object, name).filter(|&(_, var)| is_stored(var))
    }

    /// `object`, which has one shape, checked not to be 0. `expr` looks for `name` in it.
    pub(super) fn instance(&mut self, expr: ExprId, object: ExprId, name: &str) -> Code {
        let (code, at) = (self.value(object), self.at(expr));
        let (receiver, repr) = (code.receiver(), code.repr.with_nullable(false));
        if code.repr == repr {
            code
        } else {
            Code::held(Hold::Reference, quote!(#receiver.with_field(#name, #at)), repr)
        }
    }

    pub(super) fn field(&mut self, expr: ExprId, object: ExprId, name: &Name) -> Code {
        if let Some((shape, var)) = self.stored_field(object, name) {
            let origin = Origin::Field(self.instance(expr, object, name), shape);
            return self.load(&origin, var);
        }
        let (repr, text) = (self.types.of_expr(expr), &**name);
        let subject = self.emit(object, Repr::Value);
        if self.types.flow.exprs[object].shapes().next().is_none() {
            let (subject, at) = (subject.receiver(), self.at(expr));
            return Code::atom(quote!(#subject.get_field(#text, #at)), Repr::Value);
        }
        let call = self.helper(&format!("get_{name}"), expr, vec![subject], repr, |this, passed| {
            let (subject, at) = (passed[0].receiver(), this.at(expr));
            let otherwise = this.result(Code::atom(quote!(#subject.get_field(#text, #at)), Repr::Value), repr);
            this.by_shape(object, &passed[0], otherwise, repr, |this, origin, shape| {
                let lookup = this.program.look_up_field(shape, name);
                this.search(origin, &lookup, quote!(stop::no_field(#text, #at)), repr)
            })
        });
        Code::atom(call, repr)
    }

    pub(super) fn set_field(&mut self, expr: ExprId, object: ExprId, name: &Name, value: ExprId, want: Repr) -> Code {
        let Some((shape, var)) = self.stored_field(object, name) else {
            return self.storing(value, want, |this, value| this.set_field_of_any(expr, object, name, value));
        };
        if want == Repr::Unit && self.commute(object, value) {
            let value = self.emit(value, self.types.of_var(var));
            let origin = Origin::Field(self.instance(expr, object, name), shape);
            return Code::statements(self.store(&origin, var, value));
        }
        self.storing(value, want, |this, value| {
            let origin = Origin::Field(this.instance(expr, object, name), shape);
            this.store(&origin, var, value)
        })
    }

    /// Whether it makes no difference that Rust evaluates `object` before `value`.
    fn commute(&self, object: ExprId, value: ExprId) -> bool {
        let program = self.program;
        let is_constant = matches!(program[value].kind, Kind::Integer(_) | Kind::String(_));
        let Kind::Read(lookup) = &program[object].kind else { return is_constant };
        let is_steady =
            |var: VarId| self.layout.is_local_at(program, var, object) && !self.layout.locals.is_mutable[var];
        is_constant || lookup.settled().is_some_and(is_steady) && !self.types.of_expr(object).is_nullable()
    }

    fn set_field_of_any(&mut self, expr: ExprId, object: ExprId, name: &Name, value: Code) -> TokenStream {
        let (subject, text) = (self.emit(object, Repr::Value), &**name);
        let call = self.helper(&format!("set_{name}"), expr, vec![subject, value], Repr::Unit, |this, passed| {
            let (subject, at) = (passed[0].receiver(), this.at(expr));
            let value = this.cast(passed[1].clone(), Repr::Value).owned();
            let otherwise = Code::statements(quote!(#subject.set_field(#text, #value, #at);));
            this.by_shape(object, &passed[0], otherwise, Repr::Unit, |this, origin, shape| {
                let lookup = this.program.look_up_field(shape, name);
                Code::statements(this.replace(origin, &lookup, &passed[1], quote!(stop::no_field(#text, #at))))
            })
        });
        quote!(#call;)
    }

    /// Tests `subject` for each shape that `object` can have.
    fn by_shape(
        &mut self,
        object: ExprId,
        subject: &Code,
        otherwise: Code,
        want: Repr,
        mut case: impl FnMut(&mut Self, &Origin, ScopeId) -> Code,
    ) -> Code {
        let shapes: Vec<ScopeId> = self.types.flow.exprs[object].shapes().collect();
        let (subject, this) = (subject.receiver(), self.names.this.clone());
        shapes.into_iter().rev().fold(otherwise, |otherwise, shape| {
            let origin = Origin::Field(Code::held(Hold::Reference, quote!(#this), object_repr(shape)), shape);
            let then = case(self, &origin, shape);
            let ty = &self.names.types[shape];
            self.choose(
                &quote!(let Some(#this) = #subject.as_struct::<#ty>()),
                self.result(then, want),
                otherwise,
                want,
            )
        })
    }
}
