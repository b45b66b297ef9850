//! Walks a tree with names in lists and every value boxed.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::rc::Rc;

use super::tree::{Function, Name, Node, quoted};
use crate::batch::Outcome;

const FUEL: u32 = 20_000;
const MAX_DEPTH: u32 = 150;
const MAX_SIZE: usize = 2_000;
/// `host` is the identity, as a Rust function that the program captures.
const BUILTINS: &str =
    "print println error readStdInput Array arrayGet arraySet arrayDelete stringLength getStringCharacter host";

#[derive(Clone)]
enum Value {
    Integer(i32),
    Text(Rc<str>),
    Struct(Rc<Scope>),
    /// `None` once it is deleted.
    Array(Rc<RefCell<Option<Vec<Value>>>>),
    /// With its scope, and its line.
    Closure(Rc<(Rc<Function>, Rc<Scope>, u32)>),
    Builtin(Name),
}

#[derive(Default)]
struct Scope {
    variables: RefCell<Vec<(Name, Value)>>,
    outer: Option<Rc<Scope>>,
}

enum Stop {
    Error,
    /// The program is too long-running or too large to be a test.
    Exhausted,
}

type Step<T = Value> = Result<T, Stop>;

/// Runs statements that stand one on each line. `None` if they take too long.
pub fn run(program: &[Node], input: &str) -> Option<Outcome> {
    let scope = Rc::new(Scope::default());
    BUILTINS.split(' ').for_each(|name| _ = scope.declare(name, Value::Builtin(name)));
    let mut machine = Machine { words: input.split_whitespace(), output: String::new(), line: 0, fuel: FUEL, depth: 0 };
    let last = program.iter().zip(1..).try_fold(Value::Integer(0), |_, (statement, line)| {
        machine.line = line;
        machine.evaluate(statement, &scope)
    });
    let result = match last {
        Ok(value) => Ok(show(&value, &mut Vec::new()).ok()?),
        Err(Stop::Error) => Err(machine.line),
        Err(Stop::Exhausted) => return None,
    };
    Some(Outcome { output: machine.output, result })
}

impl Scope {
    fn inside(outer: &Rc<Scope>) -> Rc<Scope> {
        Rc::new(Scope { variables: RefCell::default(), outer: Some(outer.clone()) })
    }

    fn declare(&self, name: Name, value: Value) -> Value {
        let mut variables = self.variables.borrow_mut();
        match variables.iter_mut().find(|(known, _)| *known == name) {
            Some((_, slot)) => *slot = value.clone(),
            None => variables.push((name, value.clone())),
        }
        value
    }

    fn find(&self, name: Name) -> Step<(&Scope, Value)> {
        match self.variables.borrow().iter().find(|(known, _)| *known == name) {
            Some((_, value)) => Ok((self, value.clone())),
            None => self.outer.as_ref().ok_or(Stop::Error)?.find(name),
        }
    }
}

impl Value {
    fn is_true(&self) -> bool {
        !matches!(self, Value::Integer(0))
    }

    fn number(&self) -> Step<i32> {
        match self {
            Value::Integer(value) => Ok(*value),
            Value::Text(text) => {
                let text = text.trim_ascii_start();
                let digits = text.strip_prefix(['+', '-']).unwrap_or(text).chars().map_while(|c| c.to_digit(10));
                let size = digits.fold(0, |sum: i64, digit| (sum * 10 + i64::from(digit)).min(1 << 40));
                Ok(if text.starts_with('-') { -size } else { size }.clamp(i32::MIN.into(), i32::MAX.into()) as i32)
            }
            _ => Err(Stop::Error),
        }
    }

    fn index(&self) -> Step<usize> {
        usize::try_from(self.number()?).map_err(|_| Stop::Error)
    }

    fn address(&self) -> Option<usize> {
        match self {
            Value::Integer(_) | Value::Text(_) => None,
            Value::Struct(scope) => Some(Rc::as_ptr(scope).addr()),
            Value::Array(array) => Some(Rc::as_ptr(array).addr()),
            Value::Closure(closure) => Some(Rc::as_ptr(closure).addr()),
            Value::Builtin(name) => Some(name.as_ptr().addr()),
        }
    }
}

fn show(value: &Value, inside: &mut Vec<Option<usize>>) -> Step<String> {
    if value.address().is_some() && inside.contains(&value.address()) {
        return Ok("...".to_owned());
    }
    inside.push(value.address());
    let text = match value {
        Value::Integer(value) => value.to_string(),
        Value::Text(text) if inside.len() == 1 => text.to_string(),
        Value::Text(text) => quoted(text),
        Value::Builtin("host") => "<host function>".to_owned(),
        Value::Builtin(name) => format!("<builtin {name}>"),
        Value::Closure(closure) => closure.0.to_string(),
        Value::Array(array) => {
            // How much of a value is written before a deleted array stops it is not specified.
            let items = array.borrow().clone().ok_or(Stop::Exhausted)?;
            format!("[{}]", items.iter().map(|item| show(item, inside)).collect::<Step<Vec<String>>>()?.join(", "))
        }
        Value::Struct(scope) if scope.variables.borrow().is_empty() => "struct {}".to_owned(),
        Value::Struct(scope) => {
            let field = |(name, value): &(Name, Value)| Ok(format!("{name} = {}", show(value, inside)?));
            format!(
                "struct {{ {} }}",
                scope.variables.borrow().iter().map(field).collect::<Step<Vec<String>>>()?.join(", ")
            )
        }
    };
    inside.pop();
    if text.len() > MAX_SIZE { Err(Stop::Exhausted) } else { Ok(text) }
}

fn operate(left: &Value, operator: &str, right: &Value) -> Step {
    if matches!(operator, "==" | "!=") && (left.address().is_some() || right.address().is_some()) {
        return Ok(Value::Integer(((left.address() == right.address()) == (operator == "==")).into()));
    }
    let order: Ordering = match (left, right) {
        (Value::Integer(left), _) => match (operator, right.number()?) {
            ("+", right) => return Ok(Value::Integer(left.wrapping_add(right))),
            ("-", right) => return Ok(Value::Integer(left.wrapping_sub(right))),
            ("*", right) => return Ok(Value::Integer(left.wrapping_mul(right))),
            ("/", 0) => return Err(Stop::Error),
            ("/", right) => return Ok(Value::Integer(left.wrapping_div(right))),
            (_, right) => left.cmp(&right),
        },
        (Value::Text(left), Value::Text(_) | Value::Integer(_)) => match (operator, show(right, &mut Vec::new())?) {
            ("+", _) if left.len() > MAX_SIZE => return Err(Stop::Exhausted),
            ("+", right) => return Ok(Value::Text(format!("{left}{right}").into())),
            (_, right) => (**left).cmp(&right),
        },
        _ => return Err(Stop::Error),
    };
    let truth = match operator {
        "<" => order.is_lt(),
        ">" => order.is_gt(),
        "<=" => order.is_le(),
        ">=" => order.is_ge(),
        "==" => order.is_eq(),
        "!=" => order.is_ne(),
        _ => return Err(Stop::Error),
    };
    Ok(Value::Integer(truth.into()))
}

struct Machine<'a> {
    words: std::str::SplitWhitespace<'a>,
    output: String,
    line: u32,
    fuel: u32,
    depth: u32,
}

impl Machine<'_> {
    fn evaluate(&mut self, node: &Node, scope: &Rc<Scope>) -> Step {
        self.fuel = self.fuel.checked_sub(1).filter(|_| self.depth < MAX_DEPTH).ok_or(Stop::Exhausted)?;
        self.depth += 1;
        let value = self.step(node, scope)?;
        self.depth -= 1;
        Ok(value)
    }

    fn all(&mut self, nodes: &[Node], scope: &Rc<Scope>) -> Step {
        nodes.iter().try_fold(Value::Integer(0), |_, node| self.evaluate(node, scope))
    }

    /// The scope in which the search for a name or a field starts.
    fn start(&mut self, node: &Node, scope: &Rc<Scope>) -> Step<(Rc<Scope>, Name)> {
        match node {
            Node::Name(name) => Ok((scope.clone(), name)),
            Node::Field(object, name) => match self.evaluate(object, scope)? {
                Value::Struct(fields) => Ok((fields, name)),
                _ => Err(Stop::Error),
            },
            _ => unreachable!("only names and fields are looked up"),
        }
    }

    fn step(&mut self, node: &Node, scope: &Rc<Scope>) -> Step {
        let named = |name: Option<Name>, value: Value| name.map_or(value.clone(), |name| scope.declare(name, value));
        Ok(match node {
            Node::Integer(value) => Value::Integer(*value),
            Node::Text(text) => Value::Text((*text).into()),
            Node::Group(inner) => self.evaluate(inner, scope)?,
            Node::Name(_) | Node::Field(..) => {
                self.start(node, scope).and_then(|(start, name)| Ok(start.find(name)?.1))?
            }
            Node::Assign(target, value) => {
                let (value, (start, name)) = (self.evaluate(value, scope)?, self.start(target, scope)?);
                start.find(name)?.0.declare(name, value)
            }
            Node::Unary(operator, operand) => match (operator, self.evaluate(operand, scope)?) {
                ('!', value) => Value::Integer((!value.is_true()).into()),
                ('-', Value::Integer(value)) => Value::Integer(value.wrapping_neg()),
                (_, Value::Integer(value)) => Value::Integer(value),
                _ => return Err(Stop::Error),
            },
            Node::Binary(left, operator, right) => match (self.evaluate(left, scope)?, *operator) {
                (left, "&") if !left.is_true() => Value::Integer(0),
                (left, "|") if left.is_true() => Value::Integer(1),
                (_, "&" | "|") => self.evaluate(right, scope)?,
                (left, _) => operate(&left, operator, &self.evaluate(right, scope)?)?,
            },
            Node::Call(callee, arguments) => {
                let callee = self.evaluate(callee, scope)?;
                let arguments = arguments.iter().map(|argument| self.evaluate(argument, scope)).collect::<Step<_>>()?;
                self.call(&callee, arguments)?
            }
            Node::Function(function) => {
                named(function.name, Value::Closure(Rc::new((function.clone(), scope.clone(), self.line))))
            }
            Node::Struct(name, body) => {
                let fields = Scope::inside(scope);
                self.all(body, &fields)?;
                named(*name, Value::Struct(fields))
            }
            Node::Var(name, None) => scope.declare(name, Value::Integer(0)),
            Node::Var(name, Some(value)) => scope.declare(name, self.evaluate(value, scope)?),
            Node::If(condition, then, otherwise) => match (self.evaluate(condition, scope)?.is_true(), otherwise) {
                (true, _) => self.evaluate(then, scope)?,
                (false, Some(otherwise)) => self.evaluate(otherwise, scope)?,
                (false, None) => Value::Integer(0),
            },
            Node::While(condition, body) => {
                let mut last = Value::Integer(0);
                while self.evaluate(condition, scope)?.is_true() {
                    last = self.evaluate(body, scope)?;
                }
                last
            }
            Node::Block(body) => self.all(body, scope)?,
        })
    }

    fn call(&mut self, callee: &Value, arguments: Vec<Value>) -> Step {
        match callee {
            Value::Builtin(name) => self.builtin(name, &arguments),
            Value::Closure(closure) if closure.0.parameters.len() == arguments.len() => {
                let (function, outer, line) = &**closure;
                let (scope, caller) = (Scope::inside(outer), std::mem::replace(&mut self.line, *line));
                function.parameters.iter().zip(arguments).for_each(|(name, value)| _ = scope.declare(name, value));
                let result = self.all(&function.body, &scope)?;
                self.line = caller;
                Ok(result)
            }
            _ => Err(Stop::Error),
        }
    }

    fn builtin(&mut self, name: &str, arguments: &[Value]) -> Step {
        match (name, arguments) {
            ("print" | "println", _) => {
                for argument in arguments {
                    self.output += &show(argument, &mut Vec::new())?;
                }
                self.output += if name == "println" { "\n" } else { "" };
            }
            ("host", [value]) => return Ok(value.clone()),
            ("readStdInput", []) => return Ok(Value::Text(self.words.next().unwrap_or("").into())),
            ("Array", [size]) if size.index()? > MAX_SIZE => return Err(Stop::Exhausted),
            ("Array", [size]) => {
                return Ok(Value::Array(Rc::new(RefCell::new(Some(vec![Value::Integer(0); size.index()?])))));
            }
            ("arrayGet", [Value::Array(array), index]) => {
                return array.borrow().as_ref().ok_or(Stop::Error)?.get(index.index()?).cloned().ok_or(Stop::Error);
            }
            ("arraySet", [Value::Array(array), index, value]) => {
                *array.borrow_mut().as_mut().ok_or(Stop::Error)?.get_mut(index.index()?).ok_or(Stop::Error)? =
                    value.clone();
            }
            ("arrayDelete", [Value::Array(array)]) => _ = array.take().ok_or(Stop::Error)?,
            ("stringLength", [Value::Text(text)]) => return Ok(Value::Integer(text.chars().count() as i32)),
            ("getStringCharacter", [Value::Text(text), index]) => {
                return Ok(Value::Text(text.chars().nth(index.index()?).ok_or(Stop::Error)?.to_string().into()));
            }
            _ => return Err(Stop::Error),
        }
        Ok(Value::Integer(0))
    }
}
