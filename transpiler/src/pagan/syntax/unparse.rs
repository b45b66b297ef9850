//! Formats a function as source, which is how a function prints.

use super::ast::{Kind, Literal, Logic, Node};
use crate::language::Dialect;

/// The indented lines of `function`. Joined with spaces they are its one-line form.
pub(in crate::pagan) fn lines(function: &Literal, dialect: Dialect) -> Vec<String> {
    let mut writer = Writer { lines: Vec::new(), line: String::new(), indent: 0, dialect };
    writer.literal("function", function);
    writer.lines.push(writer.line);
    writer.lines
}

struct Writer {
    lines: Vec<String>,
    line: String,
    indent: usize,
    dialect: Dialect,
}

impl Writer {
    fn text(&mut self, text: &str) -> &mut Writer {
        self.line.push_str(text);
        self
    }

    fn newline(&mut self) -> &mut Writer {
        self.lines.push(std::mem::replace(&mut self.line, "  ".repeat(self.indent)));
        self
    }

    fn node(&mut self, node: &Node) -> &mut Writer {
        match &node.kind {
            Kind::Integer(value) => self.text(&value.to_string()),
            Kind::String(text) => self.string(text),
            Kind::Name(name) => self.text(name),
            Kind::Group(inner) => self.text("(").node(inner).text(")"),
            Kind::Unary(operator, operand) => {
                let gap = if matches!(operand.kind, Kind::Unary(inner, _) if inner == *operator) { " " } else { "" };
                self.text(&format!("{}{gap}", operator.symbol())).node(operand)
            }
            Kind::Binary(operator, left, right) => self.infix(left, operator.symbol(), right),
            Kind::Logic(Logic::And, left, right) => self.infix(left, "&", right),
            Kind::Logic(Logic::Or, left, right) => self.infix(left, "|", right),
            Kind::Assign(target, value) => self.infix(target, "=", value),
            Kind::Call(callee, arguments) => {
                self.node(callee).text("(");
                for (index, argument) in arguments.iter().enumerate() {
                    self.text(if index == 0 { "" } else { ", " }).node(argument);
                }
                self.text(")")
            }
            Kind::Field(object, name) => self.node(object).text(".").text(name),
            Kind::Function(literal) => self.literal("function", literal),
            Kind::Struct(literal) => self.literal("struct", literal),
            Kind::Var(name, None) => self.text("var ").text(name),
            Kind::Var(name, Some(value)) => self.text("var ").text(name).text(" = ").node(value),
            Kind::If(condition, then, otherwise) => {
                self.text("if (").node(condition).text(") ").node(then);
                match otherwise {
                    Some(otherwise) => self.newline().text("else ").node(otherwise),
                    None => self,
                }
            }
            Kind::While(condition, body) => self.text("while (").node(condition).text(") ").node(body),
            Kind::Block(body) => self.block(body),
            Kind::Builtin(_) | Kind::Crossing(..) => unreachable!("glue is not printed"),
        }
    }

    fn infix(&mut self, left: &Node, symbol: &str, right: &Node) -> &mut Writer {
        self.node(left).text(" ").text(symbol).text(" ").node(right)
    }

    fn string(&mut self, text: &str) -> &mut Writer {
        self.line.push('"');
        for c in text.chars() {
            match c {
                '\n' | '\t' | '\r' | '\0' | '\\' | '"' if self.dialect == Dialect::Standard => {
                    self.line.extend(c.escape_debug());
                }
                _ => self.line.push(c),
            }
        }
        self.text("\"")
    }

    fn literal(&mut self, keyword: &str, literal: &Literal) -> &mut Writer {
        self.text(keyword).text(" ").text(literal.name.as_deref().unwrap_or(""));
        if keyword == "function" {
            self.text("(").text(&literal.parameters.join(", ")).text(") ");
        } else if literal.name.is_some() {
            self.text(" ");
        }
        self.block(&literal.body)
    }

    fn block(&mut self, body: &[Node]) -> &mut Writer {
        if body.is_empty() {
            return self.text("{}");
        }
        self.text("{").indent += 1;
        for statement in body {
            self.newline().node(statement);
        }
        self.indent -= 1;
        self.newline().text("}")
    }
}
