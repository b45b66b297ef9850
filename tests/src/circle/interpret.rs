//! A Circle program as a tree, and what running it does.

use std::cmp::Ordering;
use std::fmt::{self, Display};
use std::rc::Rc;

use pentoxide_runtime::circle::internal::Number;

#[derive(Clone)]
pub enum Node {
    Literal(&'static str),
    Array(Vec<Rc<Node>>),
    Index(Option<Rc<Node>>, Rc<Node>),
    Not(Rc<Node>),
    /// No operand needs parentheses, which Circle does not have.
    Binary(Rc<Node>, &'static str, Rc<Node>),
    Assign(Rc<Node>, Rc<Node>),
}

impl Display for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Node::Literal(text) => f.write_str(text),
            Node::Array(elements) => {
                write!(f, "(( {} ))", elements.iter().map(|e| e.to_string()).collect::<Vec<String>>().join("; "))
            }
            Node::Index(None, index) => write!(f, "( {index} )"),
            Node::Index(Some(array), index) => write!(f, "{array}( {index} )"),
            Node::Not(operand) => write!(f, "!{operand}"),
            Node::Binary(left, operator, right) => write!(f, "{left} {operator} {right}"),
            Node::Assign(target, value) => write!(f, "{target} := {value}"),
        }
    }
}

#[derive(Clone)]
enum Value {
    Number(Number),
    Array(Rc<Array>),
    /// An assignment, or an element that is not evaluated yet.
    Code(Rc<Node>),
}

#[derive(Clone)]
struct Array {
    length: Number,
    /// By their indices in [0, length).
    cells: Vec<(Number, Value)>,
}

pub enum Stop {
    Error,
    /// It ran too long, or its numbers grew too large to be quick.
    Tired,
}

type Outcome<T> = Result<T, Stop>;

impl Array {
    fn position(&self, index: &Number) -> Outcome<Result<usize, Number>> {
        let index = index.remainder(&self.length).map_err(|_| Stop::Tired)?;
        Ok(self.cells.iter().position(|(other, _)| *other == index).ok_or(index))
    }

    fn cell_mut(&mut self, index: &Number) -> Outcome<&mut Value> {
        let position = self.position(index)?.unwrap_or_else(|index| {
            self.cells.push((index, Value::Number(Number::term(1, 1))));
            self.cells.len() - 1
        });
        Ok(&mut self.cells[position].1)
    }
}

#[derive(Clone)]
pub struct Interpreter {
    globals: Value,
    fuel: u32,
}

impl Interpreter {
    pub fn new() -> Interpreter {
        Interpreter {
            globals: Value::Array(Rc::new(Array { length: Number::term(256, 1), cells: Vec::new() })),
            fuel: 0,
        }
    }

    /// It gives up after about that many steps.
    pub fn run(&mut self, statements: &[Rc<Node>], fuel: u32) -> Outcome<()> {
        self.fuel = fuel;
        statements.iter().try_for_each(|statement| self.execute(Value::Code(Rc::clone(statement))))
    }

    /// What a host sees of these cells, once the program has set `(S)` to 0.
    pub fn memory(&mut self, names: &[&'static str]) -> String {
        self.fuel = u32::MAX;
        let entry =
            |&name: &&'static str| match self.evaluate(&Rc::new(Node::Index(None, Rc::new(Node::Literal(name))))) {
                _ if name == "S" => "\"S\": 0".to_owned(),
                Ok(Value::Number(number)) => format!("{name:?}: {number}"),
                Ok(Value::Array(_)) => format!("{name:?}: <an array>"),
                _ => format!("{name:?}: <an assignment or a library function>"),
            };
        format!("{{{}}}", Vec::from_iter(names.iter().map(entry)).join(", "))
    }

    fn number(&mut self, node: &Rc<Node>) -> Outcome<Number> {
        if let Value::Number(number) = self.evaluate(node)? { Ok(number) } else { Err(Stop::Error) }
    }

    fn is_true(&mut self, node: &Rc<Node>) -> Outcome<bool> {
        Ok(!matches!(self.evaluate(node)?, Value::Number(number) if number.is_zero()))
    }

    fn force(&mut self, value: Value) -> Outcome<Value> {
        if let Value::Code(node) = value { self.evaluate(&node) } else { Ok(value) }
    }

    fn evaluate(&mut self, node: &Rc<Node>) -> Outcome<Value> {
        self.fuel = self.fuel.checked_sub(1).ok_or(Stop::Tired)?;
        let truth = |holds: bool| Number::term(u8::from(holds), 1);
        let number = match &**node {
            Node::Literal(text) => Number::literal(text).ok_or(Stop::Error)?,
            Node::Assign(..) => return Ok(Value::Code(Rc::clone(node))),
            Node::Array(elements) => {
                let held = |element: &Rc<Node>| {
                    if let Node::Array(_) = **element {
                        self.evaluate(element)
                    } else {
                        Ok(Value::Code(Rc::clone(element)))
                    }
                };
                let cells = (0..)
                    .map(|index| Number::term(index, 1))
                    .zip(elements.iter().map(held).collect::<Outcome<Vec<Value>>>()?);
                return Ok(Value::Array(Rc::new(Array {
                    length: Number::term(elements.len(), 1),
                    cells: cells.collect(),
                })));
            }
            Node::Index(array, index) => {
                let array = array.as_ref().map_or(Ok(self.globals.clone()), |array| self.evaluate(array))?;
                let (index, Value::Array(array)) = (self.number(index)?, array) else { return Err(Stop::Error) };
                return self.force(
                    array
                        .position(&index)?
                        .map_or(Value::Number(truth(true)), |position| array.cells[position].1.clone()),
                );
            }
            Node::Not(operand) => truth(!self.is_true(operand)?),
            Node::Binary(left, "&&", right) => truth(self.is_true(left)? && self.is_true(right)?),
            Node::Binary(left, "||", right) => truth(self.is_true(left)? || self.is_true(right)?),
            Node::Binary(left, operator, right) => {
                let (a, b) = (self.number(left)?, self.number(right)?);
                let order = |wanted: fn(Ordering) -> bool| a.compare(&b).map(|order| truth(wanted(order)));
                let result = match *operator {
                    "+" => a.add(&b),
                    "-" => a.subtract(&b),
                    "*" => a.multiply(&b),
                    "/" => a.divide(&b),
                    "%" => a.remainder(&b),
                    "=" => order(Ordering::is_eq),
                    "!=" => order(Ordering::is_ne),
                    "<" => order(Ordering::is_lt),
                    ">" => order(Ordering::is_gt),
                    "<=" => order(Ordering::is_le),
                    _ => order(Ordering::is_ge),
                };
                result.map_err(|_| Stop::Error)?
            }
        };
        if number.size() < 600 { Ok(Value::Number(number)) } else { Err(Stop::Tired) }
    }

    fn execute(&mut self, value: Value) -> Outcome<()> {
        match self.force(value)? {
            Value::Number(_) => Ok(()),
            Value::Code(node) => {
                let Node::Assign(target, value) = &*node else { unreachable!("only an assignment evaluates to code") };
                let (value, mut indices, mut root) = (self.evaluate(value)?, Vec::new(), Some(target));
                while let Some(Node::Index(array, index)) = root.map(|node| &**node) {
                    indices.push(self.number(index)?);
                    root = array.as_ref();
                }
                let mut literal = root.map(|root| self.evaluate(root)).transpose()?;
                let mut cell = literal.as_mut().unwrap_or(&mut self.globals);
                for index in indices.iter().rev() {
                    let Value::Array(array) = cell else { return Err(Stop::Error) };
                    cell = Rc::make_mut(array).cell_mut(index)?;
                }
                *cell = value;
                Ok(())
            }
            Value::Array(array) => {
                let mut cells = array.cells.clone();
                cells.sort_by(|a, b| a.0.compare(&b.0).unwrap_or(Ordering::Equal));
                loop {
                    self.fuel = self.fuel.checked_sub(10).ok_or(Stop::Tired)?;
                    match self.force(cells[0].1.clone())? {
                        Value::Number(number) if number.is_zero() => return Ok(()),
                        first => self.execute(first)?,
                    }
                    cells[1..].iter().try_for_each(|(_, value)| self.execute(value.clone()))?;
                }
            }
        }
    }
}
