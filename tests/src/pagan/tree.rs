//! A Pagan program as a tree, which displays as its source on one line.

use std::fmt::{self, Display};
use std::rc::Rc;

pub type Name = &'static str;

#[derive(Clone)]
pub enum Node {
    Integer(i32),
    Text(&'static str),
    Name(Name),
    Group(Box<Node>),
    Unary(char, Box<Node>),
    Binary(Box<Node>, &'static str, Box<Node>),
    Assign(Box<Node>, Box<Node>),
    Call(Box<Node>, Vec<Node>),
    Field(Box<Node>, Name),
    Function(Rc<Function>),
    Struct(Option<Name>, Vec<Node>),
    Var(Name, Option<Box<Node>>),
    If(Box<Node>, Box<Node>, Option<Box<Node>>),
    While(Box<Node>, Box<Node>),
    Block(Vec<Node>),
}

pub struct Function {
    pub name: Option<Name>,
    pub parameters: Vec<Name>,
    pub body: Vec<Node>,
}

pub fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n"))
}

fn joined(nodes: &[Node], separator: &str) -> String {
    nodes.iter().map(Node::to_string).collect::<Vec<String>>().join(separator)
}

fn block(nodes: &[Node]) -> String {
    if nodes.is_empty() { "{}".to_owned() } else { format!("{{ {} }}", joined(nodes, " ")) }
}

impl Display for Function {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "function {}({}) {}", self.name.unwrap_or(""), self.parameters.join(", "), block(&self.body))
    }
}

impl Display for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Node::Integer(value) => write!(f, "{value}"),
            Node::Text(text) => f.write_str(&quoted(text)),
            Node::Name(name) => f.write_str(name),
            Node::Group(inner) => write!(f, "({inner})"),
            Node::Unary(operator, operand) => write!(f, "{operator}{operand}"),
            Node::Binary(left, operator, right) => write!(f, "{left} {operator} {right}"),
            Node::Assign(target, value) => write!(f, "{target} = {value}"),
            Node::Call(callee, arguments) => write!(f, "{callee}({})", joined(arguments, ", ")),
            Node::Field(object, name) => write!(f, "{object}.{name}"),
            Node::Function(function) => write!(f, "{function}"),
            Node::Struct(Some(name), body) => write!(f, "struct {name} {}", block(body)),
            Node::Struct(None, body) => write!(f, "struct {}", block(body)),
            Node::Var(name, Some(value)) => write!(f, "var {name} = {value}"),
            Node::Var(name, None) => write!(f, "var {name}"),
            Node::If(condition, then, Some(otherwise)) => write!(f, "if ({condition}) {then} else {otherwise}"),
            Node::If(condition, then, None) => write!(f, "if ({condition}) {then}"),
            Node::While(condition, body) => write!(f, "while ({condition}) {body}"),
            Node::Block(body) => f.write_str(&block(body)),
        }
    }
}
