//! Reads Circle in a shorthand whose tokens are apart: `@A` is `(A)`, `.A` is a field of the running frame, `+A` is one of
//! the next, and an array is in square brackets.

use std::iter::Peekable;
use std::rc::Rc;
use std::vec::IntoIter;

use super::interpret::Node;

const LEVELS: [&[&str]; 4] = [&["&&", "||"], &["=", "!=", "<", ">", "<=", ">="], &["+", "-"], &["*", "/", "%"]];

type Tokens = Peekable<IntoIter<&'static str>>;

/// The statements, which `;` separates.
pub fn parse(tokens: Vec<&'static str>) -> Vec<Rc<Node>> {
    let spell_out = |token: &'static str| match token.split_at(1) {
        ("@", name) => vec!["(", name, ")"],
        (".", name) => vec!["(", "(", "V", ")", ")", "(", name, ")"],
        ("+", name) if !name.is_empty() => vec!["(", "(", "V", ")", "+", "1", "*", "1", ")", "(", name, ")"],
        _ => vec![token],
    };
    elements(&mut Vec::from_iter(tokens.into_iter().flat_map(spell_out)).into_iter().peekable())
}

/// It takes the token after them.
fn elements(tokens: &mut Tokens) -> Vec<Rc<Node>> {
    let mut elements = vec![assignment(tokens)];
    while tokens.next() == Some(";") {
        elements.push(assignment(tokens));
    }
    elements
}

fn assignment(tokens: &mut Tokens) -> Rc<Node> {
    let target = binary(tokens, 0);
    if tokens.next_if_eq(&":=").is_some() { Rc::new(Node::Assign(target, assignment(tokens))) } else { target }
}

fn binary(tokens: &mut Tokens, level: usize) -> Rc<Node> {
    let Some(operators) = LEVELS.get(level) else { return unary(tokens) };
    let mut left = binary(tokens, level + 1);
    while let Some(operator) = tokens.next_if(|token| operators.contains(token)) {
        left = Rc::new(Node::Binary(left, operator, binary(tokens, level + 1)));
    }
    left
}

fn unary(tokens: &mut Tokens) -> Rc<Node> {
    let mut operand = Rc::new(match tokens.next().expect("a template is well formed") {
        "!" => return Rc::new(Node::Not(unary(tokens))),
        "(" => Node::Index(None, elements(tokens).remove(0)),
        "[" => Node::Array(elements(tokens)),
        literal => Node::Literal(literal),
    });
    while tokens.next_if_eq(&"(").is_some() {
        operand = Rc::new(Node::Index(Some(operand), elements(tokens).remove(0)));
    }
    operand
}
