//! Finds which slots each function may assign, itself or through those that it calls.

use std::ops::BitOr;

use index_vec::{IndexVec, index_vec};

use crate::pagan::ir::VarId;
use crate::pagan::plan::{Effects, FunctionId, Key, Node, Op, Plan, calls, routine};
use crate::pagan::represent::{Kind, Repr};

/// A set of slots, in which several variables may share a bit.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Writes(u128);

impl Writes {
    /// Any slot or element that holds an array or a string.
    pub const INDEXABLE: Writes = Writes(1);
    const ALL: Writes = Writes(u128::MAX);

    /// The variable `var`, in any instance of its scope.
    pub fn slot(var: VarId) -> Writes {
        Writes(2 << (var.index() % 127))
    }

    pub fn meets(self, other: Writes) -> bool {
        self.0 & other.0 != 0
    }
}

impl BitOr for Writes {
    type Output = Writes;

    fn bitor(self, other: Writes) -> Writes {
        Writes(self.0 | other.0)
    }
}

pub(super) fn is_indexable(repr: Repr) -> bool {
    matches!(repr.kind(), Some(Kind::Array(_) | Kind::Text))
}

pub(super) struct Writers(IndexVec<FunctionId, Writes>);

impl Writers {
    pub fn find(plan: &Plan) -> Writers {
        let none = Writers(index_vec![Writes::default(); plan.functions.len()]);
        Writers(calls::spread(plan, |function| {
            let mut writes = Writes::default();
            function.body.visit(&mut |node| writes = writes | none.own(node));
            writes
        }))
    }

    /// Those of the operation itself, without its operands.
    pub fn own(&self, node: &Node) -> Writes {
        let storing = |value: &Node| if is_indexable(value.repr) { Writes::INDEXABLE } else { Writes::default() };
        match (&node.op, &node.operands[..]) {
            (&Op::Call(callee, _), _) => self.0[callee],
            (&Op::Runtime(set), [holder, value]) if *set == routine::SET => match holder.op {
                Op::Field(_, Key::Var(var)) => storing(value) | Writes::slot(var),
                _ => storing(value),
            },
            (&Op::Runtime(set), [array, _, value, _])
                if [&routine::SET_ELEMENT, &routine::SET_LIVE_ELEMENT].contains(&set) =>
            {
                if array.repr == Repr::Value {
                    Writes::INDEXABLE
                } else {
                    storing(value)
                }
            }
            (Op::Runtime(other), _) if other.effects.meets(Effects::WRITES) => Writes::ALL,
            (Op::Crossing(_), _) if node.repr == Repr::Unit => Writes::ALL,
            _ => Writes::default(),
        }
    }
}
