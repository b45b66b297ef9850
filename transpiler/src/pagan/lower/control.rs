//! Blocks, conditions and loops.

use super::Lowerer;
use crate::pagan::infer::Object;
use crate::pagan::ir::{ExprId, Kind};
use crate::pagan::plan::{Local, Node, Op};
use crate::pagan::represent::Repr;
use crate::pagan::syntax::ast::Logic;

impl Lowerer<'_> {
    /// If it is the body of a `scope`, that scope's object is made in it, unless that is left for its end.
    pub(super) fn block(&mut self, block: ExprId, scope: Option<Object>, want: Repr) -> Node {
        let (statements, birth) = (
            self.program.statements(block),
            scope.and_then(|scope| Some((scope, self.layout.classes.get(&scope)?.birth))),
        );
        let mut all = scope.map_or_else(Node::nothing, |scope| self.open(scope));
        for &statement in statements {
            if let Some((scope, _)) = birth.filter(|&(_, birth)| birth == self.program[statement].first) {
                all = all.then(self.make(scope));
            }
            let node = self.lower(statement, if statements.last() == Some(&statement) { want } else { Repr::Unit });
            let is_item = matches!(self.program[statement].kind, Kind::Declare(var, value)
                if matches!(self.program[value].kind, Kind::Function(_)) || self.is_constant(var));
            let comment = self
                .comment(statement)
                .filter(|_| !is_item)
                .map(|comment| Node::leaf(Op::Comment(comment), Repr::Unit));
            all = comment.into_iter().chain([node]).fold(all, Node::then);
        }
        self.cast(all, want)
    }

    pub(super) fn conditional(
        &mut self,
        condition: ExprId,
        then: ExprId,
        otherwise: Option<ExprId>,
        want: Repr,
    ) -> Node {
        let (condition, then) = (self.condition(condition), self.lower(then, want));
        let otherwise = match otherwise {
            Some(otherwise) => self.lower(otherwise, want),
            None => self.zero(want),
        };
        Node::conditional(condition, then, otherwise)
    }

    pub(super) fn condition(&mut self, expr: ExprId) -> Node {
        self.lower(expr, Repr::Bool)
    }

    pub(super) fn logic(&mut self, operator: Logic, left: ExprId, right: ExprId, want: Repr) -> Node {
        let (left, right) = (self.condition(left), self.lower(right, want));
        match operator {
            _ if want == Repr::Bool => Node::new(Op::Logic(operator), vec![left, right], want),
            Logic::And => Node::conditional(left, right, self.zero(want)),
            Logic::Or => Node::conditional(left, self.cast(Node::integer(1), want), right),
        }
    }

    pub(super) fn repeat(&mut self, condition: ExprId, body: ExprId, want: Repr) -> Node {
        let (poll, condition, body) = (self.poll(condition), self.condition(condition), self.lower(body, want));
        let repeat = |body: Node| Node::new(Op::While, vec![condition, poll.then(body).into_block()], Repr::Unit);
        if want == Repr::Unit {
            return repeat(body);
        }
        let last = self.frame.function.locals.push(Local::new("last", want));
        Node::sequence([
            Node::assign(last, self.zero(want)),
            repeat(Node::assign(last, body)),
            self.frame.function.read(last),
        ])
    }
}
