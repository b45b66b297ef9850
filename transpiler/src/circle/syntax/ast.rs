//! A program as it is written.

use crate::source::Span;

pub(in crate::circle) struct Node {
    pub kind: Kind,
    /// Of an operator, or of the opening of an indexing or an array.
    pub span: Span,
    pub height: u32,
}

pub(in crate::circle) enum Kind {
    Literal,
    Array(Vec<Node>),
    /// Of the global array, if there is no other.
    Index(Option<Box<Node>>, Box<Node>),
    Not(Box<Node>),
    Binary(Operator, Box<Node>, Box<Node>),
    /// The target is an indexing.
    Assign(Box<Node>, Box<Node>),
}

impl Kind {
    pub fn children(&self) -> impl Iterator<Item = &Node> {
        let (boxed, more): ([Option<&Node>; 2], &[Node]) = match self {
            Kind::Literal => ([None; 2], &[]),
            Kind::Array(elements) => ([None; 2], elements),
            Kind::Index(None, only) | Kind::Not(only) => ([Some(only), None], &[]),
            Kind::Index(Some(a), b) | Kind::Binary(_, a, b) | Kind::Assign(a, b) => ([Some(a), Some(b)], &[]),
        };
        boxed.into_iter().flatten().chain(more)
    }
}

impl Node {
    /// Where its first token is.
    pub fn start(&self) -> Span {
        match &self.kind {
            Kind::Index(Some(first), _) | Kind::Binary(_, first, _) | Kind::Assign(first, _) => first.start(),
            _ => self.span,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(in crate::circle) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Equal,
    NotEqual,
    Less,
    Greater,
    LessOrEqual,
    GreaterOrEqual,
    And,
    Or,
}

impl Operator {
    /// A higher one binds tighter.
    pub fn precedence(self) -> u8 {
        match self {
            Operator::And | Operator::Or => 0,
            Operator::Add | Operator::Subtract => 2,
            Operator::Multiply | Operator::Divide | Operator::Remainder => 3,
            _ => 1,
        }
    }

    pub fn gives_truth(self) -> bool {
        self.precedence() < 2
    }
}
