//! A program as it is written, with its imports spliced in.

use pentoxide_runtime::lang::internal::Literal;

use super::ty::Type;
use crate::source::Span;

pub(super) struct Statement {
    pub kind: StatementKind,
    /// Its first token.
    pub start: Span,
    /// The text of those since the statement before, up to the end of its last line.
    pub comments: Vec<String>,
    pub overflow: Overflow,
}

pub(super) enum StatementKind {
    /// Several names take a tuple apart.
    Let(Vec<Name>, Option<Type>, Node),
    Assign(Name, Node),
    Expression(Node),
    /// The last expression of a function, which has no `;`.
    Result(Node),
    /// An import, or the end of a file, which is there for its comments.
    Empty,
}

/// What the hints say of overflow.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Overflow {
    Allow,
    Warn,
    Deny,
}

#[derive(Clone)]
pub(super) struct Name {
    pub text: String,
    pub span: Span,
}

pub(super) struct Node {
    pub kind: Kind,
    /// Of its operator or its function, if it has one.
    pub span: Span,
    pub height: u32,
}

pub(super) enum Kind {
    Number(Literal),
    String(Vec<u8>),
    Truth(bool),
    Name(String),
    Tuple(Vec<Node>),
    Index(Box<Node>, Box<Node>),
    Negate(Box<Node>),
    Not(Box<Node>),
    Binary(Operator, Box<Node>, Box<Node>),
    Apply(String, Box<Node>),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Operator {
    Multiply,
    Divide,
    Remainder,
    Add,
    Subtract,
    And,
    Xor,
    Or,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
    /// These two are written as functions.
    Min,
    Max,
}

impl Operator {
    /// A higher one binds tighter.
    pub fn precedence(self) -> u8 {
        match self {
            Operator::Multiply | Operator::Divide | Operator::Remainder | Operator::Min | Operator::Max => 5,
            Operator::Add | Operator::Subtract => 4,
            Operator::And => 3,
            Operator::Xor => 2,
            Operator::Or => 1,
            _ => 0,
        }
    }

    pub fn is_comparison(self) -> bool {
        self.precedence() == 0
    }

    pub fn is_for_integers(self) -> bool {
        matches!(self, Operator::Remainder | Operator::And | Operator::Xor | Operator::Or)
    }
}

impl Name {
    /// Whether it can be read after it is assigned.
    pub fn is_retained(&self) -> bool {
        self.text != "_" && self.text != "$"
    }
}
