//! The tree that a function's body is. Operands run from first to last, unless the operation is one of control.

use std::ops::{BitOr, Range};
use std::rc::Rc;

use super::routine::{self, Routine, Style};
use super::{FunctionId, Key, LocalId};
use crate::pagan::bridge::crossing::Crossing;
use crate::pagan::infer::Object;
use crate::pagan::ir::VarId;
use crate::pagan::represent::{INTEGER, Kind, Repr};
use crate::pagan::syntax::ast::{Binary, Logic, Name};
use crate::source::Span;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(in crate::pagan) struct Node {
    pub op: Op,
    pub operands: Vec<Node>,
    pub repr: Repr,
    /// Its own, and those of its operands.
    pub effects: Effects,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(in crate::pagan) enum Op {
    /// Or a truth value.
    Integer(i32),
    /// A `&str` if it is [`Repr::Opaque`].
    Text(Rc<str>),
    /// `None`, or the dynamic 0.
    Zero,
    Stateless,
    Constant(VarId),
    At(Span),
    Comment(Rc<str>),

    Local(LocalId),
    Assign(LocalId),
    /// An assignment that also declares, and a declaration alone.
    Let(LocalId),
    Announce(LocalId),
    /// The locals that a part gives back, and the assignment of those.
    Keep,
    Receive(Vec<LocalId>),
    Clone,
    /// The value that a `Peek` stands for.
    Peeked,
    Discard,

    Field(Object, Key),
    /// It is not on the heap yet.
    New(Object),
    NewArray,
    /// With the place, unless it is in a helper.
    Call(FunctionId, Option<Span>),
    Runtime(&'static Routine),
    /// `print` or `println`. The place comes last.
    Print(&'static str),
    Slice,
    /// A comparison, or a division that cannot fail.
    Infix(Binary),
    Not,
    AsByte,

    /// An enum made from its variant, and the content of one that is known to be that variant.
    Variant(Kind),
    Content(Kind),
    /// A function as a dynamic value, with its environment if that matters.
    Boxed(Kind),
    /// The environment of a dynamic value that is known to be this function.
    Captured,
    /// Whether a dynamic value is of this kind.
    Is(Kind),

    /// Statements, and last the value, unless it is [`Repr::Unit`].
    Block,
    If,
    Logic(Logic),
    While,
    /// The subject, an arm for each pattern, and perhaps one for the rest.
    Switch(Vec<(Pattern, LocalId)>),
    /// The recursive case of a function, which checks the stack.
    Recurse(Span),

    /// The operands of its path, the place, and perhaps a value.
    Crossing(Rc<Crossing>),

    /// In a callback: an argument, an arm for each name and one for the rest, and those names that are declared.
    Argument(usize),
    Table(Vec<Name>),
    Declared(Vec<Name>),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::pagan) enum Pattern {
    Some,
    Variant(Kind),
}

/// What is needed of a value, from the least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::pagan) enum Use {
    /// A reference to an object's fields.
    Lent,
    /// A reference that it can be cloned from.
    Borrowed,
    Owned,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::pagan) struct Effects(u8);

impl Effects {
    pub const NONE: Effects = Effects(0);
    /// It reads what can change, other than a local.
    pub const READS: Effects = Effects(0b1);
    /// It can stop the program.
    pub const FAILS: Effects = Effects(0b10);
    pub const WRITES: Effects = Effects(0b100);
    /// It assigns to a local.
    pub const ASSIGNS: Effects = Effects(0b1000);
    pub const READS_OR_FAILS: Effects = Effects(0b11);
    /// What a call can do.
    pub const UNKNOWN: Effects = Effects(0b111);
    /// What cannot be left out.
    pub const OBSERVED: Effects = Effects(0b1110);

    pub fn meets(self, other: Effects) -> bool {
        self.0 & other.0 != 0
    }

    /// Those that a caller sees.
    pub fn beyond_locals(self) -> Effects {
        Effects(self.0 & Effects::UNKNOWN.0)
    }

    /// Whether code with these can change places with code with the `other`.
    pub fn commute(self, other: Effects) -> bool {
        let disturbs =
            |a: Effects, b: Effects| a.meets(Effects::ASSIGNS) || a.meets(Effects::WRITES) && b != Effects::NONE;
        !(disturbs(self, other) || disturbs(other, self) || self.meets(Effects::FAILS) && other.meets(Effects::FAILS))
    }
}

impl BitOr for Effects {
    type Output = Effects;

    fn bitor(self, other: Effects) -> Effects {
        Effects(self.0 | other.0)
    }
}

impl Op {
    fn effects(&self) -> Effects {
        match self {
            Op::Assign(_) | Op::Receive(_) => Effects::ASSIGNS,
            Op::Call(..) | Op::Print(_) | Op::While => Effects::UNKNOWN,
            Op::NewArray => Effects::FAILS,
            Op::Crossing(crossing) => match **crossing {
                Crossing::Give(..)
                | Crossing::Length(_)
                | Crossing::IsSome(_)
                | Crossing::Lend(..)
                | Crossing::Spells(_) => Effects::FAILS,
                _ => Effects::UNKNOWN,
            },
            Op::Runtime(routine) => routine.effects,
            _ => Effects::NONE,
        }
    }

    /// How many operands are sure to run, if the others are alternatives. After `&&`, nothing is one too.
    pub fn branches_after(&self) -> Option<usize> {
        match self {
            Op::If | Op::Logic(_) | Op::While | Op::Switch(_) => Some(1),
            Op::Table(_) => Some(0),
            _ => None,
        }
    }

    /// Whether it can run none of its alternatives.
    pub fn can_skip(&self) -> bool {
        matches!(self, Op::Logic(_) | Op::While)
    }

    pub fn is_null_test(&self) -> bool {
        self.is_any_of(&[&routine::IS_SOME, &routine::IS_NONE])
    }

    pub fn is_any_of(&self, routines: &[&Routine]) -> bool {
        matches!(self, Op::Runtime(routine) if routines.contains(routine))
    }

    pub fn assigned(&self) -> &[LocalId] {
        match self {
            Op::Assign(local) | Op::Let(local) => std::slice::from_ref(local),
            Op::Receive(locals) => locals,
            _ => &[],
        }
    }

    /// Whether it gives something inside its first operand.
    pub fn is_projection(&self) -> bool {
        matches!(self, Op::Field(..) | Op::Content(_) | Op::Captured)
            || matches!(self, Op::Runtime(routine) if routine.style == Style::Projection)
    }
}

impl Node {
    /// Statements that the first operand starts with move in front of the operation.
    pub fn new(op: Op, mut operands: Vec<Node>, repr: Repr) -> Node {
        if !matches!(op, Op::While | Op::Table(_)) && operands.first().is_some_and(|first| first.op == Op::Block) {
            let first = std::mem::replace(&mut operands[0], Node::nothing());
            return first.with_value(|value| {
                operands[0] = value;
                Node::plain(op, operands, repr)
            });
        }
        Node::plain(op, operands, repr)
    }

    pub fn plain(op: Op, operands: Vec<Node>, repr: Repr) -> Node {
        let effects = operands.iter().fold(op.effects(), |effects, operand| effects | operand.effects);
        Node { op, operands, repr, effects }
    }

    pub fn leaf(op: Op, repr: Repr) -> Node {
        Node::plain(op, Vec::new(), repr)
    }

    pub fn nothing() -> Node {
        Node::leaf(Op::Block, Repr::Unit)
    }

    pub fn integer(value: i32) -> Node {
        Node::leaf(Op::Integer(value), INTEGER)
    }

    pub fn truth(value: bool) -> Node {
        Node::leaf(Op::Integer(value.into()), Repr::Bool)
    }

    /// A `&str`.
    pub fn name(name: &str) -> Node {
        Node::leaf(Op::Text(name.into()), Repr::Opaque)
    }

    pub fn assign(local: LocalId, value: Node) -> Node {
        Node::new(Op::Assign(local), vec![value], Repr::Unit)
    }

    pub fn conditional(condition: Node, then: Node, otherwise: Node) -> Node {
        let repr = then.repr;
        let operands = match then.is_nothing() {
            true if otherwise.is_nothing() => return condition.discarded(),
            true => vec![condition.negated(), otherwise.into_block(), then],
            false => vec![condition, then.into_block(), otherwise.into_block()],
        };
        Node::new(Op::If, operands, repr)
    }

    pub fn sequence(nodes: impl IntoIterator<Item = Node>) -> Node {
        nodes.into_iter().fold(Node::nothing(), Node::then)
    }

    /// This statement, and then `next`.
    pub fn then(self, next: Node) -> Node {
        if self.is_nothing() {
            return next;
        }
        let (mut block, next) = (self.into_block(), next.into_block());
        block.operands.extend(next.operands);
        Node { repr: next.repr, effects: block.effects | next.effects, ..block }
    }

    pub fn into_block(self) -> Node {
        let repr = self.repr;
        if self.op == Op::Block { self } else { Node::plain(Op::Block, vec![self], repr) }
    }

    /// Its statements, which only a block has, and its value.
    pub fn split(mut self) -> (Node, Node) {
        match self.operands.pop_if(|_| self.op == Op::Block && self.repr != Repr::Unit) {
            Some(value) => (Node { repr: Repr::Unit, ..self }, value),
            None => (Node::nothing(), self),
        }
    }

    pub fn with_value(self, change: impl FnOnce(Node) -> Node) -> Node {
        let (statements, value) = self.split();
        statements.then(change(value))
    }

    /// Becomes the operand of an `op` that gives the same repr.
    pub fn wrap(&mut self, op: Op) {
        let repr = self.repr;
        *self = Node::plain(op, vec![std::mem::replace(self, Node::nothing())], repr);
    }

    /// The operands whose value is its own, if it is a block or a choice.
    pub fn ends(&self) -> Range<usize> {
        match self.op {
            _ if self.repr == Repr::Unit => 0..0,
            Op::Block => self.operands.len().saturating_sub(1)..self.operands.len(),
            Op::If | Op::Switch(_) => 1..self.operands.len(),
            _ => 0..0,
        }
    }

    /// As another repr of the same Rust type.
    pub fn retagged(self, repr: Repr) -> Node {
        self.with_value(|value| Node { repr, ..value })
    }

    /// For a call that is known to have no more than these effects of its `own`.
    pub fn limited_to(self, own: Effects) -> Node {
        Node { effects: self.operands.iter().fold(own, |effects, operand| effects | operand.effects), ..self }
    }

    pub fn is_nothing(&self) -> bool {
        self.op == Op::Block && self.operands.is_empty()
    }

    /// Whether it ends by stopping the program.
    pub fn stops(&self) -> bool {
        match &self.op {
            Op::Block => self.operands.last().is_some_and(Node::stops),
            op => matches!(op, Op::Runtime(routine) if routine.style == Style::Stop),
        }
    }

    /// The statements that have its effects.
    pub fn discarded(mut self) -> Node {
        match self.op {
            _ if self.repr == Repr::Unit => self,
            _ if !self.effects.meets(Effects::OBSERVED) => Node::nothing(),
            Op::Block => self.with_value(Node::discarded),
            Op::Logic(operator) => {
                let (right, left) = (self.operands.remove(1).discarded(), self.operands.remove(0));
                Node::conditional(if operator == Logic::And { left } else { left.negated() }, right, Node::nothing())
            }
            Op::If => {
                let [otherwise, then] = [2, 1].map(|branch| self.operands.remove(branch).discarded());
                Node::conditional(self.operands.remove(0), then, otherwise)
            }
            _ if self.stops() => Node { repr: Repr::Unit, ..self },
            _ if self.op.effects().meets(Effects::OBSERVED) || self.op.branches_after().is_some() => {
                Node::plain(Op::Discard, vec![self], Repr::Unit)
            }
            _ => Node::sequence(self.operands.into_iter().map(Node::discarded)),
        }
    }

    pub fn negated(self) -> Node {
        self.with_value(|mut value| {
            let op = match value.op {
                Op::Not => return value.operands.remove(0),
                Op::Integer(truth) => Op::Integer(1 - truth),
                Op::Infix(Binary::Equal) => Op::Infix(Binary::NotEqual),
                Op::Infix(Binary::NotEqual) => Op::Infix(Binary::Equal),
                Op::Runtime(test) if *test == routine::IS_SOME => Op::Runtime(&routine::IS_NONE),
                Op::Runtime(test) if *test == routine::IS_NONE => Op::Runtime(&routine::IS_SOME),
                _ => return Node::plain(Op::Not, vec![value], Repr::Bool),
            };
            Node { op, ..value }
        })
    }

    /// Whether it is held by something else, so that owning it takes a move or a clone.
    pub fn is_place(&self) -> bool {
        matches!(self.op, Op::Local(_) | Op::Argument(_)) || self.op.is_projection()
    }

    /// The local that it is, or is inside of.
    pub fn root(&self) -> Option<LocalId> {
        match self.op {
            Op::Local(local) => Some(local),
            _ => self.operands.first().filter(|_| self.op.is_projection())?.root(),
        }
    }

    /// Whether it reads or assigns `local`.
    pub fn mentions(&self, local: LocalId) -> bool {
        self.op == Op::Local(local)
            || self.op.assigned().contains(&local)
            || self.operands.iter().any(|operand| operand.mentions(local))
    }

    /// Visits all its nodes, each after its operands.
    pub fn visit<'a>(&'a self, visitor: &mut impl FnMut(&'a Node)) {
        self.operands.iter().for_each(|operand| operand.visit(visitor));
        visitor(self);
    }

    pub fn calls(&self) -> Vec<(FunctionId, Option<Span>)> {
        let mut calls = Vec::new();
        self.visit(&mut |node| {
            if let Op::Call(callee, span) = node.op {
                calls.push((callee, span));
            }
        });
        calls
    }

    pub fn size(&self) -> usize {
        1 + self.operands.iter().map(Node::size).sum::<usize>()
    }
}
