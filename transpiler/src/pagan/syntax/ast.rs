//! The syntax tree. A statement has a value, so one type serves for statements and expressions.

use std::rc::Rc;

use crate::pagan::bridge::crossing::{Crossing, Glue};
use crate::pagan::builtin::Builtin;
use crate::source::Span;

pub(in crate::pagan) type Name = Rc<str>;

pub(in crate::pagan) struct Node {
    pub kind: Kind,
    /// The token that an error in this node points at: its operator, its keyword or its name.
    pub span: Span,
    /// The length of the longest path down from here.
    pub height: u32,
    /// For a statement of a block, how many tokens come before it.
    pub first_token: u32,
}

pub(in crate::pagan) enum Kind {
    /// As written, so 2147483648 can follow a minus.
    Integer(u32),
    String(Rc<str>),
    Name(Name),
    Group(Box<Node>),
    Unary(Unary, Box<Node>),
    Binary(Binary, Box<Node>, Box<Node>),
    Logic(Logic, Box<Node>, Box<Node>),
    /// The target is a `Name` or a `Field`.
    Assign(Box<Node>, Box<Node>),
    Call(Box<Node>, Vec<Node>),
    Field(Box<Node>, Name),
    Function(Box<Literal>),
    Struct(Box<Literal>),
    Var(Name, Option<Box<Node>>),
    If(Box<Node>, Box<Node>, Option<Box<Node>>),
    While(Box<Node>, Box<Node>),
    Block(Vec<Node>),
    /// These two are only in the glue of a bridge.
    Builtin(Builtin),
    Crossing(Crossing, Vec<Node>),
}

impl Node {
    /// The `first_token` of glue.
    pub const UNWRITTEN: u32 = u32::MAX;
}

/// A function, or a struct, which has no parameters.
pub(in crate::pagan) struct Literal {
    pub name: Option<Name>,
    pub parameters: Vec<Name>,
    pub body: Vec<Node>,
    pub glue: Option<Glue>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::pagan) enum Unary {
    Plus,
    Minus,
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::pagan) enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Less,
    Greater,
    LessOrEqual,
    GreaterOrEqual,
    Equal,
    NotEqual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::pagan) enum Logic {
    And,
    Or,
}

impl Unary {
    pub fn symbol(self) -> char {
        match self {
            Unary::Plus => '+',
            Unary::Minus => '-',
            Unary::Not => '!',
        }
    }
}

impl Logic {
    /// A higher one binds tighter.
    pub fn precedence(self) -> u8 {
        if self == Logic::Or { 1 } else { 2 }
    }
}

impl Binary {
    pub fn precedence(self) -> u8 {
        match self {
            Binary::Equal | Binary::NotEqual => 3,
            Binary::Add | Binary::Subtract => 5,
            Binary::Multiply | Binary::Divide => 6,
            _ => 4,
        }
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Binary::Add => "+",
            Binary::Subtract => "-",
            Binary::Multiply => "*",
            Binary::Divide => "/",
            Binary::Less => "<",
            Binary::Greater => ">",
            Binary::LessOrEqual => "<=",
            Binary::GreaterOrEqual => ">=",
            Binary::Equal => "==",
            Binary::NotEqual => "!=",
        }
    }

    pub fn is_arithmetic(self) -> bool {
        matches!(self, Binary::Add | Binary::Subtract | Binary::Multiply | Binary::Divide)
    }

    pub fn is_equality(self) -> bool {
        matches!(self, Binary::Equal | Binary::NotEqual)
    }
}

impl Kind {
    /// In the order of the text.
    pub fn children(&self) -> impl Iterator<Item = &Node> {
        let (boxed, more): ([Option<&Node>; 3], &[Node]) = match self {
            Kind::Integer(_) | Kind::String(_) | Kind::Name(_) | Kind::Builtin(_) => ([None; 3], &[]),
            Kind::Group(a) | Kind::Unary(_, a) | Kind::Field(a, _) => ([Some(a), None, None], &[]),
            Kind::Binary(_, a, b) | Kind::Logic(_, a, b) | Kind::Assign(a, b) | Kind::While(a, b) => {
                ([Some(a), Some(b), None], &[])
            }
            Kind::Call(callee, arguments) => ([Some(callee), None, None], arguments),
            Kind::Function(literal) | Kind::Struct(literal) => ([None; 3], &literal.body),
            Kind::Var(_, value) => ([value.as_deref(), None, None], &[]),
            Kind::If(a, b, c) => ([Some(a), Some(b), c.as_deref()], &[]),
            Kind::Block(body) | Kind::Crossing(_, body) => ([None; 3], body),
        };
        boxed.into_iter().flatten().chain(more)
    }

    /// The height of the tallest child.
    pub fn height_below(&self) -> u32 {
        self.children().map(|child| child.height).max().unwrap_or(0)
    }
}
