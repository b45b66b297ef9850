//! Unary and binary operators: Rust's own where the reprs allow, and the dynamic value's otherwise.

use super::Lowerer;
use super::bridge::compared_in_place;
use crate::pagan::infer::Atoms;
use crate::pagan::ir::ExprId;
use crate::pagan::plan::routine::Routine;
use crate::pagan::plan::{Node, Op, routine};
use crate::pagan::represent::{CHAR, INTEGER, Kind, Repr, TEXT};
use crate::pagan::syntax::ast::{Binary, Unary};

/// Whether it is a string, or that or 0.
fn is_spelled(node: &Node) -> bool {
    matches!(node.repr.kind(), Some(Kind::Char | Kind::Text))
}

/// What a comparison asks of an `Ordering`.
fn test_of(operator: Binary) -> &'static Routine {
    match operator {
        Binary::Less => &routine::IS_LESS,
        Binary::Greater => &routine::IS_GREATER,
        Binary::LessOrEqual => &routine::IS_AT_MOST,
        _ => &routine::IS_AT_LEAST,
    }
}

impl Lowerer<'_> {
    /// `expr` in the repr of its own type, unless it is at hand as a dynamic value and would only become an enum.
    pub(super) fn argument(&mut self, expr: ExprId) -> Node {
        let (node, own) = (self.as_it_comes(expr), self.repr_of(expr));
        match node.repr {
            Repr::Byte => node,
            Repr::Value if matches!(own.kind(), Some(Kind::Union(_))) => node,
            _ => self.cast(node, own),
        }
    }

    /// As the runtime takes a right operand, an index or a size.
    pub(super) fn scalar(&mut self, node: Node) -> Node {
        match node.repr {
            CHAR | TEXT => node,
            repr if repr.is_integer() => self.cast(node, INTEGER),
            _ => self.stand_in(node),
        }
    }

    /// As an integer on the left reads it.
    fn number(&mut self, expr: ExprId, node: Node) -> Node {
        let node = self.scalar(node);
        match node.repr {
            INTEGER => node,
            Repr::Value => routine::NUMBER.call([node, self.at(expr)], INTEGER),
            _ => routine::PARSE.call([node, self.at(expr)], INTEGER),
        }
    }

    pub(super) fn unary(&mut self, expr: ExprId, operator: Unary, operand: ExprId) -> Node {
        if operator == Unary::Not {
            return self.condition(operand).negated();
        }
        let operand = self.argument(operand);
        let integer = if operand.repr.is_integer() {
            self.cast(operand, INTEGER)
        } else {
            let symbol = Node::leaf(Op::Text(operator.symbol().to_string().into()), CHAR);
            routine::INTEGER_FOR.call([self.stand_in(operand), symbol, self.at(expr)], INTEGER)
        };
        match integer.op {
            _ if operator == Unary::Plus => integer,
            Op::Integer(value) => Node::integer(value.wrapping_neg()),
            _ => routine::NEGATE.call([integer], INTEGER),
        }
    }

    pub(super) fn binary(&mut self, expr: ExprId, operator: Binary, left: ExprId, right: ExprId) -> Node {
        let (left, right) = (self.argument(left), self.argument(right));
        match operator {
            Binary::Equal => self.equal(expr, left, right),
            Binary::NotEqual => self.equal(expr, left, right).negated(),
            _ if left.repr.is_integer() => {
                let operands = [self.cast(left, INTEGER), self.number(expr, right)];
                self.on_integers(expr, operator, operands)
            }
            Binary::Add if left.repr.is_text() => {
                routine::JOIN.call([self.cast(left, TEXT), self.scalar(right), self.at(expr)], TEXT)
            }
            _ if !operator.is_arithmetic() && left.repr.is_text() && right.repr.is_text() => {
                self.on_texts(operator, left, right)
            }
            _ if !operator.is_arithmetic() && is_spelled(&left) && is_spelled(&right) => {
                test_of(operator).call([routine::ORDER.call(self.spelled_alike(left, right), Repr::Opaque)], Repr::Bool)
            }
            _ => {
                let operands = [self.stand_in(left), self.scalar(right), self.at(expr)];
                match operator {
                    Binary::Add => routine::PLUS.call(operands, Repr::Value),
                    Binary::Subtract => routine::MINUS.call(operands, INTEGER),
                    Binary::Multiply => routine::TIMES.call(operands, INTEGER),
                    Binary::Divide => routine::OVER.call(operands, INTEGER),
                    _ => test_of(operator).call([routine::COMPARE.call(operands, Repr::Opaque)], Repr::Bool),
                }
            }
        }
    }

    /// Both as characters, or both as strings. Each that may be 0 stays so.
    fn spelled_alike(&mut self, left: Node, right: Node) -> [Node; 2] {
        let is_alike = left.repr.kind() == right.repr.kind();
        [left, right].map(|node| match node.repr {
            _ if is_alike => node,
            Repr::Optional(_) => self.cast(node, Repr::Optional(Kind::Text)),
            _ => self.cast(node, TEXT),
        })
    }

    fn on_integers(&mut self, expr: ExprId, operator: Binary, operands: [Node; 2]) -> Node {
        let right =
            if let Op::Constant(var) = operands[1].op { &self.plan.constants[&var].value } else { &operands[1] };
        match operator {
            Binary::Add | Binary::Subtract if operands[0].op == Op::Integer(0) => {
                let [_, right] = operands;
                if operator == Binary::Add { right } else { routine::NEGATE.call([right], INTEGER) }
            }
            Binary::Add => routine::ADD.call(operands, INTEGER),
            Binary::Subtract => routine::SUBTRACT.call(operands, INTEGER),
            Binary::Multiply => routine::MULTIPLY.call(operands, INTEGER),
            Binary::Divide if matches!(right.op, Op::Integer(..-1 | 1..)) => {
                Node::new(Op::Infix(operator), operands.into(), INTEGER)
            }
            // What cannot fail spares its function, and those that call that, the record of their calls.
            Binary::Divide if self.is_nonzero(self.program.children(expr)[1]) => {
                routine::DIVIDE.call(operands, INTEGER)
            }
            Binary::Divide => {
                routine::QUOTIENT.call(Vec::from_iter(operands.into_iter().chain([self.at(expr)])), INTEGER)
            }
            _ => Node::new(Op::Infix(operator), operands.into(), Repr::Bool),
        }
    }

    fn is_nonzero(&self, expr: ExprId) -> bool {
        let ty = self.typing.of(self.frame.copy, expr);
        ty.is_within(Atoms::NONZERO) && !ty.is_empty()
    }

    fn on_texts(&mut self, operator: Binary, left: Node, right: Node) -> Node {
        let common = if left.repr == right.repr { left.repr } else { TEXT };
        Node::new(Op::Infix(operator), vec![self.cast(left, common), self.cast(right, common)], Repr::Bool)
    }

    fn equal(&mut self, expr: ExprId, left: Node, right: Node) -> Node {
        if let Some(test) = compared_in_place(&left, &right).or_else(|| compared_in_place(&right, &left)) {
            return test;
        }
        // A string can equal an integer.
        let is_true_unless_zero = |node: &Node| {
            let is_text = |kind: Kind| matches!(kind, Kind::Char | Kind::Text);
            node.repr == Repr::Bool
                || node
                    .repr
                    .kind()
                    .is_some_and(|kind| kind != Kind::Integer && !self.reprs.variants(kind).into_iter().any(is_text))
        };
        let is_reference =
            |kind: Kind| matches!(kind, Kind::Struct(_) | Kind::Array(_) | Kind::Function(_) | Kind::Builtin(_));
        if right.op == Op::Integer(0) && is_true_unless_zero(&left) {
            self.cast(left, Repr::Bool).negated()
        } else if left.op == Op::Integer(0) && is_true_unless_zero(&right) {
            self.cast(right, Repr::Bool).negated()
        } else if left.repr.is_integer() && (right.repr.is_integer() || right.repr.is_text()) {
            let operands = [self.cast(left, INTEGER), self.number(expr, right)];
            self.on_integers(expr, Binary::Equal, operands)
        } else if [&left, &right].iter().all(|node| matches!(node.repr.kind(), Some(Kind::Lent(_)))) {
            // They are two arguments, since one that can meet itself is not lent. Only 0 equals 0.
            let [left, right] = [left, right].map(|node| routine::WIDEN.call([self.cast(node, Repr::Bool)], INTEGER));
            Node::new(
                Op::Infix(Binary::Equal),
                vec![routine::ADD.call([left, right], INTEGER), Node::integer(0)],
                Repr::Bool,
            )
        } else if left.repr.is_text() && right.repr.is_text() {
            self.on_texts(Binary::Equal, left, right)
        } else if is_spelled(&left) && is_spelled(&right) {
            routine::EQUALS.call(self.spelled_alike(left, right), Repr::Bool)
        } else if left.repr.kind().is_some_and(is_reference) && left.repr.kind() == right.repr.kind() {
            routine::IS_SAME.call([left, right], Repr::Bool)
        } else {
            Node::new(Op::Infix(Binary::Equal), vec![self.stand_in(left), self.stand_in(right)], Repr::Bool)
        }
    }
}
