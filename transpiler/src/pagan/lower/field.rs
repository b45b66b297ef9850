//! Reading and writing the fields of structs.

use super::Lowerer;
use super::frame::{Case, Cases};
use super::variable::Origin;
use crate::pagan::ir::{ExprId, VarId};
use crate::pagan::plan::{Effects, Node, routine};
use crate::pagan::represent::{Kind, Repr, kinds};
use crate::pagan::syntax::ast::Name;

impl<'a> Lowerer<'a> {
    pub(super) fn kinds_of(&self, expr: ExprId) -> Vec<Kind> {
        kinds(self.program, self.typing.of(self.frame.copy, expr))
    }

    /// `object`, in which `expr` looks for `name`. It has failed if that is 0.
    pub(super) fn subject(&mut self, expr: ExprId, object: ExprId, name: &Name) -> Node {
        let node = self.value(object);
        match node.repr {
            Repr::Optional(kind) => routine::WITH_FIELD.call([node, Node::name(name), self.at(expr)], Repr::One(kind)),
            _ => node,
        }
    }

    /// Does what is `found` to the field `name` of a `subject` whose kind is known.
    pub(super) fn in_struct(
        &mut self,
        expr: ExprId,
        subject: Node,
        name: &Name,
        result: Repr,
        found: &dyn Fn(&mut Self, VarId, Origin) -> Node,
    ) -> Node {
        let Repr::One(Kind::Struct(object)) = subject.repr else {
            return routine::NOT_A_STRUCT.call([self.stand_in(subject), Node::name(name), self.at(expr)], result);
        };
        let missing = |this: &mut Self| routine::NO_FIELD.call([Node::name(name), this.at(expr)], result);
        self.search(
            &self.program.look_up_field(object.scope, name),
            Origin::Struct(subject, object),
            result,
            found,
            &missing,
        )
    }

    pub(super) fn field(&mut self, expr: ExprId, object: ExprId, name: &Name, want: Repr) -> Node {
        let (subject, result) =
            (self.subject(expr, object, name), if want == Repr::Unit { want } else { self.repr_of(expr) });
        if subject.repr == Repr::Value {
            return routine::GET_FIELD.call([subject, Node::name(name), self.at(expr)], Repr::Value);
        }
        let subject = match subject.repr {
            Repr::One(Kind::Lent(lent)) => match self.lent_field(expr, subject, lent, name) {
                Ok(field) => return field,
                Err(slice) => slice,
            },
            _ => subject,
        };
        let found = |this: &mut Self, var: VarId, origin: Origin| {
            if want == Repr::Unit { origin.effects() } else { this.load(var, origin) }
        };
        let case: Case = &|this, subject, _| this.in_struct(expr, subject, name, result, &found);
        self.dispatch(None, subject, Vec::new(), &Cases { name, kinds: Some(&self.kinds_of(object)), result, case })
    }

    /// The value is evaluated before the object.
    pub(super) fn set_field(&mut self, expr: ExprId, object: ExprId, name: &Name, value: ExprId, want: Repr) -> Node {
        let ((before, value), subject) = (self.as_it_comes(value).split(), self.subject(expr, object, name));
        let is_settled = match subject.repr {
            Repr::One(Kind::Struct(object)) => self.program.look_up_field(object.scope, name).settled().is_some(),
            repr => matches!(repr, Repr::Value | Repr::One(Kind::Union(_))),
        };
        let (statements, value) = match is_settled && want == Repr::Unit && value.effects.commute(subject.effects) {
            true => (Node::nothing(), value),
            false => self.keep(name, value, subject.effects | Effects::WRITES),
        };
        let result = if want == Repr::Unit { Node::nothing() } else { value.clone() };
        let store = if subject.repr == Repr::Value {
            routine::SET_FIELD
                .call([subject, Node::name(name), self.cast(value, Repr::Value), self.at(expr)], Repr::Unit)
        } else {
            let case: Case = &|this, subject, value| {
                this.in_struct(expr, subject, name, Repr::Unit, &|this, var, origin| {
                    this.store(var, origin, value[0].clone())
                })
            };
            let cases =
                Cases { name: &format!("set_{name}"), kinds: Some(&self.kinds_of(object)), result: Repr::Unit, case };
            self.dispatch(None, subject, vec![value], &cases)
        };
        Node::sequence([before, statements, store, result])
    }
}
