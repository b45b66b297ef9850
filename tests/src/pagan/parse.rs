//! Reads the idioms, which are well formed and have no escapes, into trees.

use std::rc::Rc;

use super::tree::{Function, Name, Node};

/// From the loosest.
const OPERATORS: &[&[&str]] = &[&["|"], &["&"], &["==", "!="], &["<", ">", "<=", ">="], &["+", "-"], &["*", "/"]];

pub fn tokens(mut text: &'static str) -> Vec<&'static str> {
    let is_word = |c: char| c.is_alphanumeric() || c == '$';
    let mut tokens = Vec::new();
    while let Some(first) = text.trim_start().chars().next() {
        text = text.trim_start();
        let length = match first {
            '"' => text[1..].find('"').expect("the string ends") + 2,
            '=' | '!' | '<' | '>' if text[1..].starts_with('=') => 2,
            _ => text.find(|c| !is_word(c)).unwrap_or(text.len()).max(1),
        };
        tokens.push(&text[..length]);
        text = &text[length..];
    }
    tokens
}

pub fn statements(tokens: Vec<&'static str>) -> Vec<Node> {
    Parser(std::iter::once("}").chain(tokens.into_iter().rev()).collect()).list("}", Parser::statement)
}

/// The tokens to come, from the last.
struct Parser(Vec<&'static str>);

impl Parser {
    fn next(&mut self) -> Name {
        self.0.pop().expect("the idiom goes on")
    }

    fn takes(&mut self, token: &str) -> bool {
        self.0.pop_if(|next| *next == token).is_some()
    }

    fn expect(&mut self, token: &str) {
        assert_eq!(self.next(), token, "before {:?}", self.0);
    }

    fn list<T>(&mut self, end: &str, item: fn(&mut Parser) -> T) -> Vec<T> {
        let mut items = Vec::new();
        while !self.takes(end) {
            items.push(item(self));
            self.takes(",");
        }
        items
    }

    fn block(&mut self) -> Vec<Node> {
        self.expect("{");
        self.list("}", Parser::statement)
    }

    fn parenthesised(&mut self) -> Box<Node> {
        self.expect("(");
        let inner = self.expression();
        self.expect(")");
        Box::new(inner)
    }

    fn statement(&mut self) -> Node {
        if self.takes("var") {
            Node::Var(self.next(), self.takes("=").then(|| Box::new(self.expression())))
        } else if self.takes("if") {
            let (condition, then) = (self.parenthesised(), Box::new(self.statement()));
            Node::If(condition, then, self.takes("else").then(|| Box::new(self.statement())))
        } else if self.takes("while") {
            Node::While(self.parenthesised(), Box::new(self.statement()))
        } else if self.0.last() == Some(&"{") {
            Node::Block(self.block())
        } else {
            self.expression()
        }
    }

    fn expression(&mut self) -> Node {
        let left = self.binary(0);
        if self.takes("=") { Node::Assign(Box::new(left), Box::new(self.expression())) } else { left }
    }

    fn binary(&mut self, level: usize) -> Node {
        let Some(operators) = OPERATORS.get(level) else { return self.chain() };
        let mut left = self.binary(level + 1);
        while let Some(operator) = self.0.pop_if(|next| operators.contains(next)) {
            left = Node::Binary(Box::new(left), operator, Box::new(self.binary(level + 1)));
        }
        left
    }

    fn chain(&mut self) -> Node {
        let mut node = self.primary();
        if !matches!(node, Node::Name(_)) {
            return node;
        }
        loop {
            node = match self.0.pop_if(|next| [".", "("].contains(next)) {
                Some(".") => Node::Field(Box::new(node), self.next()),
                Some(_) => Node::Call(Box::new(node), self.list(")", Parser::expression)),
                None => return node,
            };
        }
    }

    fn primary(&mut self) -> Node {
        if self.0.last() == Some(&"(") {
            return Node::Group(self.parenthesised());
        }
        match self.next() {
            "!" => Node::Unary('!', Box::new(self.chain())),
            "struct" => Node::Struct(None, self.block()),
            "function" => {
                let name = self.0.pop_if(|next| *next != "(");
                self.expect("(");
                Node::Function(Rc::new(Function { name, parameters: self.list(")", Parser::next), body: self.block() }))
            }
            text if text.starts_with('"') => Node::Text(text.trim_matches('"')),
            word => word.parse().map_or(Node::Name(word), Node::Integer),
        }
    }
}
