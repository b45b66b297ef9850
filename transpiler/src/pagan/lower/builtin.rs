//! Calls of the builtins, each as the runtime's operation for the reprs at hand.

use super::Lowerer;
use super::call::effects_of;
use super::frame::{Case, Cases};
use crate::interface::Ty;
use crate::pagan::builtin::Builtin;
use crate::pagan::ir::ExprId;
use crate::pagan::plan::{Node, Op, routine};
use crate::pagan::represent::{CHAR, INTEGER, Kind, Repr, TEXT};

impl Lowerer<'_> {
    pub(super) fn call_builtin(
        &mut self,
        call: ExprId,
        builtin: Builtin,
        mut arguments: Vec<Node>,
        result: Repr,
    ) -> Node {
        if let Some(arity) = builtin.arity().filter(|&arity| arity != arguments.len()) {
            return self.wrong_arity(call, builtin.name(), arity, arguments, result);
        }
        match builtin {
            Builtin::Print | Builtin::Println => {
                let mut operands: Vec<Node> = arguments.into_iter().map(|argument| self.printed(argument)).collect();
                let needs_place = operands.iter().any(|operand| operand.repr == Repr::Value);
                operands.extend(needs_place.then(|| self.at(call)));
                Node::new(Op::Print(builtin.name()), operands, Repr::Unit)
            }
            Builtin::PrettyPrint => routine::PRETTY_PRINT.call([self.slice(arguments), self.at(call)], Repr::Unit),
            Builtin::Error => routine::ERROR.call([self.slice(arguments), self.at(call)], result),
            Builtin::ReadStdInput => routine::READ_WORD.call([], TEXT),
            Builtin::Array => {
                let array = self.typing.of(self.frame.copy, call).array.or(self.typing.escaped.array);
                let array = array.expect("a new array is in the type of its call, or has escaped");
                Node::new(
                    Op::NewArray,
                    vec![self.scalar(arguments.remove(0)), self.at(call)],
                    Repr::One(Kind::Array(array)),
                )
            }
            Builtin::StringLength => routine::LENGTH.call([self.text(arguments.remove(0)), self.at(call)], INTEGER),
            Builtin::GetStringCharacter => {
                let (text, index) = (self.text(arguments.remove(0)), self.scalar(arguments.remove(0)));
                routine::CHARACTER.call([text, index, self.at(call)], CHAR)
            }
            Builtin::ArrayGet | Builtin::ArraySet | Builtin::ArrayDelete | Builtin::ArrayLength => {
                let array = arguments.remove(0);
                if matches!(array.repr, Repr::Optional(Kind::Array(_))) {
                    return self.on_array(call, builtin, array, arguments, result);
                }
                let case: Case = &|this, array, others| this.on_array(call, builtin, array, others, result);
                self.dispatch(None, array, arguments, &Cases { name: builtin.name(), kinds: None, result, case })
            }
        }
    }

    fn printed(&mut self, argument: Node) -> Node {
        match argument.repr {
            _ if matches!(argument.op, Op::Text(_)) => argument.retagged(Repr::Opaque),
            CHAR | TEXT => argument,
            repr => self.cast(argument, if repr.is_integer() { INTEGER } else { Repr::Value }),
        }
    }

    fn text(&mut self, argument: Node) -> Node {
        match argument.repr {
            CHAR => self.cast(argument, TEXT),
            TEXT | Repr::Optional(Kind::Text) => argument,
            _ => self.stand_in(argument),
        }
    }

    fn on_array(&mut self, call: ExprId, builtin: Builtin, array: Node, others: Vec<Node>, result: Repr) -> Node {
        if let Repr::One(Kind::Lent(lent)) = array.repr
            && let Ty::Slice(element) = &self.reprs.lending.types[lent]
        {
            return self.lent_element(call, array, element, others.into_iter().next());
        }
        let (element, may_be_deleted) = match array.repr.kind() {
            Some(Kind::Array(id)) => (self.reprs.arrays[id].element, self.reprs.demand.deleted.contains(&id)),
            None if array.repr == Repr::Value => (Repr::Value, false),
            _ => {
                let (array, at) = (self.stand_in(array), self.at(call));
                return routine::NOT_AN_ARRAY.call([array, effects_of(others).then(at)], result);
            }
        };
        let (mut operands, mut others) = (vec![array], others.into_iter());
        operands.extend(others.next().map(|index| self.scalar(index)));
        operands.extend(others.next().map(|value| self.cast(value, element)));
        operands.push(self.at(call));
        match (builtin, may_be_deleted) {
            (Builtin::ArrayGet, false) => routine::ELEMENT.call(operands, element),
            (Builtin::ArrayGet, true) => routine::LIVE_ELEMENT.call(operands, element),
            (Builtin::ArraySet, false) => routine::SET_ELEMENT.call(operands, Repr::Unit),
            (Builtin::ArraySet, true) => routine::SET_LIVE_ELEMENT.call(operands, Repr::Unit),
            (Builtin::ArrayLength, _) => routine::SIZE.call(operands, INTEGER),
            _ => routine::DELETE.call(operands, Repr::Unit),
        }
    }
}
