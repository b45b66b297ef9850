//! Conversions between reprs. One to a narrower repr is only asked for where the value is known to fit.

use super::frame::Cases;
use super::{Lowerer, instance};
use crate::interface::Ty;
use crate::pagan::plan::{Node, Op, routine};
use crate::pagan::represent::{CHAR, INTEGER, Kind, Repr, TEXT, UnionId};
use crate::pagan::syntax::ast::Binary;

/// Whether the runtime can convert a `kind` by itself.
fn is_plain(kind: Kind) -> bool {
    !matches!(kind, Kind::Function(_) | Kind::Builtin(_) | Kind::Union(_) | Kind::Lent(_))
}

pub(super) fn impossible(node: Node, want: Repr) -> Node {
    node.discarded().then(routine::UNREACHABLE.call([], want))
}

impl Lowerer<'_> {
    pub(super) fn zero(&mut self, want: Repr) -> Node {
        self.cast(Node::integer(0), want)
    }

    pub(super) fn cast(&mut self, node: Node, want: Repr) -> Node {
        match (node.repr, want) {
            (from, _) if from == want => node,
            (_, Repr::Unit) => node.discarded(),
            (Repr::Unit, _) => node.then(self.zero(want)),
            _ if node.stops() => node.retagged(want),
            _ => node.with_value(|value| self.convert(value, want)),
        }
    }

    fn has_integers(&self, kind: Kind) -> bool {
        kind == Kind::Integer || matches!(kind, Kind::Union(union) if self.reprs.unions[union][0] == Kind::Integer)
    }

    fn convert(&mut self, node: Node, want: Repr) -> Node {
        match (node.repr, want, &node.op) {
            (_, Repr::Bool, &Op::Integer(value)) => Node::truth(value != 0),
            (_, Repr::Byte | INTEGER, &Op::Integer(value)) => Node::leaf(Op::Integer(value), want),
            (_, Repr::Value, Op::Integer(0)) => Node::leaf(Op::Zero, want),
            (CHAR, TEXT, Op::Text(_)) => node.retagged(TEXT),
            (_, Repr::Bool, _) => self.truth(node),
            (Repr::Bool, Repr::Byte, _) => routine::BYTE_FROM.call([node], want),
            (Repr::Bool | Repr::Byte, INTEGER, _) => routine::WIDEN.call([node], want),
            (INTEGER, Repr::Byte, _) => Node::new(Op::AsByte, vec![node], want),
            (Repr::Bool | Repr::Byte, ..) | (_, Repr::Byte, _) => {
                let integer = self.cast(node, INTEGER);
                self.cast(integer, want)
            }
            (Repr::Value, ..) => self.narrow(node, want),
            (Repr::Optional(kind), ..) => self.convert_optional(node, kind, want),
            (Repr::One(Kind::Union(union)), ..) => self.convert_union(node, union, want),
            (Repr::One(kind), ..) => self.convert_one(node, kind, want),
            _ => impossible(node, want),
        }
    }

    fn truth(&mut self, node: Node) -> Node {
        match node.repr {
            Repr::Byte | INTEGER => {
                let zero = Node::leaf(Op::Integer(0), node.repr);
                Node::new(Op::Infix(Binary::NotEqual), vec![node, zero], Repr::Bool)
            }
            Repr::Optional(_) => routine::IS_SOME.call([node], Repr::Bool),
            Repr::Value => routine::IS_TRUE.call([node], Repr::Bool),
            Repr::One(kind) if self.has_integers(kind) => self.by_cases("is_true", node, Repr::Bool),
            _ => node.discarded().then(Node::truth(true)),
        }
    }

    fn by_cases(&mut self, name: &str, node: Node, result: Repr) -> Node {
        self.dispatch(None, node, Vec::new(), &Cases { name, kinds: None, result, case: &|_, content, _| content })
    }

    fn convert_optional(&mut self, node: Node, kind: Kind, want: Repr) -> Node {
        match want {
            INTEGER => node.discarded().then(Node::integer(0)),
            Repr::Value if is_plain(kind) => routine::INTO_VALUE.call([node], want),
            Repr::Value => self.by_cases("to_value", node, want),
            Repr::One(wanted) if !self.has_integers(wanted) => {
                self.cast(routine::PROVED.call([node], Repr::One(kind)), want)
            }
            _ => self.by_cases("convert", node, want),
        }
    }

    fn convert_union(&mut self, node: Node, union: UnionId, want: Repr) -> Node {
        let variants = &self.reprs.unions[union];
        match want {
            Repr::Optional(kind) if kind == Kind::Union(union) || variants[0] != Kind::Integer => {
                routine::SOME.call([self.cast(node, Repr::One(kind))], want)
            }
            Repr::One(kind) if variants.contains(&kind) => Node::new(Op::Content(kind), vec![node], want),
            Repr::Value => self.by_cases("to_value", node, want),
            _ => self.by_cases("convert", node, want),
        }
    }

    fn convert_one(&mut self, mut node: Node, kind: Kind, want: Repr) -> Node {
        match (kind, want) {
            (Kind::Integer, Repr::Optional(_)) => node.discarded().then(Node::leaf(Op::Zero, want)),
            _ if node.op == Op::Runtime(&routine::PROVED) && node.operands[0].repr == want => node.operands.remove(0),
            (_, Repr::Optional(wanted)) => routine::SOME.call([self.cast(node, Repr::One(wanted))], want),
            (Kind::Char, TEXT) => routine::TEXT_FROM.call([node], want),
            (Kind::Text, CHAR) => routine::CAST.call([node], want),
            (Kind::Char, Repr::One(Kind::Union(_))) => {
                let text = self.cast(node, TEXT);
                self.cast(text, want)
            }
            (_, Repr::One(Kind::Union(union))) if self.reprs.unions[union].contains(&kind) => {
                Node::new(Op::Variant(kind), vec![node], want)
            }
            (_, Repr::Value) if is_plain(kind) => routine::INTO_VALUE.call([node], want),
            (_, Repr::Value) if self.plan.class_of(kind).is_some() => Node::new(Op::Boxed(kind), vec![node], want),
            (_, Repr::Value) => node.discarded().then(Node::leaf(Op::Boxed(kind), want)),
            _ => impossible(node, want),
        }
    }

    /// From the dynamic value.
    fn narrow(&mut self, node: Node, want: Repr) -> Node {
        match (want, want.kind()) {
            (_, Some(kind)) if is_plain(kind) => routine::CAST.call([node], want),
            (Repr::One(kind @ (Kind::Function(_) | Kind::Builtin(_))), _) => match self.plan.class_of(kind) {
                Some(environment) => Node::new(Op::Captured, vec![node], instance(environment)).retagged(want),
                None => node.discarded().then(Node::leaf(Op::Stateless, want)),
            },
            (_, Some(kind)) => self.helper("narrow", None, vec![node], |this, operands| {
                let (value, mut variants) = (&operands[0], this.reprs.variants(kind));
                let is = |kind: Kind| Node::new(Op::Is(kind), vec![value.clone()], Repr::Bool);
                variants.splice(..0, matches!(want, Repr::Optional(_)).then_some(Kind::Integer));
                let cases = variants.into_iter().rev().map(|variant| {
                    let content = this.cast(value.clone(), Repr::One(variant));
                    (variant, this.cast(content, want))
                });
                let chain =
                    cases.reduce(|(_, rest), (variant, case)| (variant, Node::conditional(is(variant), case, rest)));
                chain.expect("a union has variants").1
            }),
            (_, None) => impossible(node, want),
        }
    }

    /// A dynamic value that does for `node` in an operator or in an error. It boxes only what can be compared.
    pub(super) fn stand_in(&mut self, node: Node) -> Node {
        let case = |this: &mut Self, content: Node, _: Vec<Node>| {
            let id = |index: usize| Node::leaf(Op::Integer(index as i32), Repr::Opaque);
            let value = match content.repr.kind().filter(|kind| !this.reprs.demand.compared.contains(kind)) {
                Some(Kind::Struct(object)) => {
                    let next = this.stand_ins.len();
                    routine::SOME_STRUCT.call([id(*this.stand_ins.entry(object).or_insert(next))], Repr::Value)
                }
                // Its number is that of none of the program's own.
                Some(Kind::Lent(lent)) => match this.reprs.lending.types[lent] {
                    Ty::Shared(_) => routine::SOME_STRUCT.call([id(i32::MAX as usize - lent.index())], Repr::Value),
                    _ => routine::SOME_ARRAY.call([id(i32::MAX as usize - lent.index())], Repr::Value),
                },
                Some(Kind::Array(array)) => routine::SOME_ARRAY.call([id(array.index())], Repr::Value),
                Some(kind @ Kind::Function(_)) => Node::leaf(Op::Boxed(kind), Repr::Value),
                _ => return this.cast(content, Repr::Value),
            };
            content.discarded().then(value)
        };
        match node.repr {
            Repr::Optional(Kind::Char | Kind::Text) => self.cast(node, Repr::Value),
            _ => self.dispatch(
                None,
                node,
                Vec::new(),
                &Cases { name: "operand", kinds: None, result: Repr::Value, case: &case },
            ),
        }
    }
}
