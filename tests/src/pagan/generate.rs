//! Grows a random program one statement at a time, and keeps each that the interpreter runs without an error.
//!
//! Each name has a sort of value that it usually holds, so that inference has something to find. A program's
//! `wildness` is how often it breaks that habit.

use std::rc::Rc;

use fastrand::Rng;

use super::tree::{Function, Name, Node};
use super::{idioms, interpret};
use crate::batch::Outcome;

pub const INPUT: &str = "12 word -3x é";

pub struct Case {
    pub source: String,
    /// Whether it captures `host`, a Rust function that returns its argument.
    pub uses_host: bool,
    pub expected: Outcome,
}

#[derive(Clone, Copy, PartialEq)]
enum Sort {
    Integer,
    Text,
    Struct,
    Array,
    Function,
}

const SORTS: [Sort; 5] = [Sort::Integer, Sort::Text, Sort::Struct, Sort::Array, Sort::Function];
/// The names of named functions, with the sorts of their parameters and results. Any other is like the first.
const FUNCTIONS: &[(Name, &[Sort], Sort)] = &[
    ("f", &[Sort::Integer], Sort::Integer),
    ("tick", &[], Sort::Integer),
    ("join", &[Sort::Text, Sort::Integer], Sort::Text),
    ("Make", &[Sort::Integer], Sort::Struct),
    ("link", &[Sort::Struct, Sort::Struct], Sort::Struct),
    ("size", &[Sort::Struct], Sort::Integer),
    ("fill", &[Sort::Array, Sort::Text], Sort::Array),
    ("wrap", &[Sort::Function, Sort::Integer], Sort::Function),
];
/// The names of arrays, with the sorts of their elements.
const ARRAYS: &[(Name, Sort)] =
    &[("xs", Sort::Integer), ("ps", Sort::Struct), ("grid", Sort::Array), ("ws", Sort::Text)];

fn names(sort: Sort) -> &'static [Name] {
    match sort {
        Sort::Integer => &["a", "b", "value"],
        Sort::Text => &["s", "type"],
        Sort::Struct => &["p", "this"],
        Sort::Array => &["xs", "xs", "ps", "grid", "ws"],
        Sort::Function => &["f", "g"],
    }
}

pub fn case(seed: u64) -> Case {
    let mut rng = Rng::with_seed(seed);
    let (wildness, uses_host) = ([0, 0, 2, 10][rng.usize(..4)], rng.u8(..4) == 0);
    let mut generator = Generator { rng, wildness, uses_host, visible: Vec::new() };
    let is_idiomatic = seed % 10 >= 6;
    let mut program: Vec<Node> = if is_idiomatic { idioms::prelude() } else { Vec::new() };
    // A few are long enough to be cut into parts.
    let wanted = if seed % 200 < 2 {
        250
    } else if is_idiomatic {
        program.len() + 16
    } else {
        30
    };
    // One that has used up its fuel takes no more statements.
    for _ in 0..wanted * 100 {
        if program.len() >= wanted {
            break;
        }
        let (length, visible) = (program.len(), generator.visible.len());
        program.extend(if is_idiomatic { idioms::statement(&mut generator.rng) } else { generator.candidate(length) });
        match interpret::run(&program, INPUT).map(|outcome| outcome.result) {
            Some(Ok(_)) => {}
            Some(Err(_)) if length > wanted - 10 && generator.chance(3) => break,
            _ => {
                program.truncate(length);
                generator.visible.truncate(visible);
            }
        }
    }
    // A name that no scope declares would be a compile error.
    let all = SORTS.iter().flat_map(|&sort| names(sort)).chain(FUNCTIONS.iter().map(|(name, ..)| name));
    program.extend(all.filter(|name| !generator.visible.contains(name)).map(|name| Node::Var(name, None)));
    let is_returned = generator.chance(20);
    program.push(if is_returned { Node::Name("p") } else { Node::Integer(0) });
    match interpret::run(&program, INPUT) {
        Some(expected) => {
            let source: String = program.iter().map(|line| format!("{line}\n")).collect();
            let commented = || source.replace("{ ", "{ /* First. */ ").replace(" var ", " /* Next. */ var ");
            Case { source: if seed.is_multiple_of(3) { commented() } else { source }, uses_host, expected }
        }
        None => case(generator.rng.u64(..)),
    }
}

struct Generator {
    rng: Rng,
    wildness: u8,
    uses_host: bool,
    /// The names that the open scopes declare so far.
    visible: Vec<Name>,
}

fn call(name: Name, arguments: Vec<Node>) -> Node {
    Node::Call(Box::new(Node::Name(name)), arguments)
}

/// `node`, in parentheses unless it holds together by itself.
fn operand(node: Node) -> Box<Node> {
    let is_loose = matches!(node, Node::Binary(..) | Node::Assign(..) | Node::Unary(..) | Node::Integer(..0));
    Box::new(if is_loose { Node::Group(Box::new(node)) } else { node })
}

fn binary(left: Node, operator: &'static str, right: Node) -> Node {
    Node::Binary(operand(left), operator, operand(right))
}

/// `node`, in braces if it would continue the statement before it.
fn separate(node: Node) -> Node {
    if node.to_string().starts_with(['(', '-', '+']) { Node::Block(vec![node]) } else { node }
}

impl Generator {
    fn chance(&mut self, percent: u8) -> bool {
        self.rng.u8(..100) < percent
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.rng.usize(..items.len())]
    }

    /// Usually one that is declared already.
    fn known(&mut self, candidates: &[Name]) -> Option<Name> {
        let known: Vec<Name> = candidates.iter().copied().filter(|name| self.visible.contains(name)).collect();
        if self.chance(3) { Some(self.pick(candidates)) } else { (!known.is_empty()).then(|| self.pick(&known)) }
    }

    fn declared(&mut self, name: Name) -> Name {
        self.visible.push(name);
        name
    }

    fn candidate(&mut self, length: usize) -> Vec<Node> {
        if length < 4 {
            return vec![self.declaration(1)];
        }
        if self.chance(6) {
            return self.generic();
        }
        if self.chance(25) {
            let (name, parameters, result) = self.pick(FUNCTIONS);
            let function = self.function(Some(name), parameters, result, 3);
            if self.chance(15) {
                return vec![function];
            }
            let used = call(name, parameters.iter().map(|&sort| self.value(sort, 1)).collect());
            let target = self.pick(names(result));
            return vec![function, Node::Var(self.declared(target), Some(Box::new(used)))];
        }
        vec![if self.chance(35) { self.printing(2) } else { self.statement(3) }]
    }

    /// Functions that take any sort, and calls of them at several.
    fn generic(&mut self) -> Vec<Node> {
        let (x, y, n) = (Node::Name("x"), Node::Name("y"), Node::Name("n"));
        let function = |name: Name, body: Vec<Node>| {
            Node::Function(Rc::new(Function { name: Some(name), parameters: vec!["x", "y", "n"], body }))
        };
        let swapped = |name: Name| call(name, vec![y.clone(), x.clone(), binary(n.clone(), "-", Node::Integer(1))]);
        let boxed =
            Node::Var("held", Some(Box::new(Node::Struct(None, vec![Node::Var("inner", Some(Box::new(y.clone())))]))));
        let otherwise = match self.rng.u8(..3) {
            0 => vec![y.clone()],
            1 => vec![swapped("choose")],
            _ => vec![boxed, Node::Field(Box::new(Node::Name("held")), "inner")],
        };
        let (visible, stop) = (self.visible.len(), binary(n.clone(), "<", Node::Integer(1)));
        let mut body = self.statements(0);
        self.visible.truncate(visible);
        body.push(Node::If(Box::new(stop), Box::new(x.clone()), Some(Box::new(Node::Block(otherwise)))));
        let is_new = !self.visible.contains(&"choose");
        let mut nodes = if is_new {
            vec![function(self.declared("choose"), body), function("relay", vec![swapped("choose")])]
        } else {
            Vec::new()
        };
        for sort in [self.pick(&SORTS[..2]), self.pick(&SORTS), self.pick(&SORTS)] {
            let arguments = vec![self.value(sort, 1), self.value(sort, 1), Node::Integer(self.rng.i32(0..4))];
            let (used, target) = (call(self.pick(&["choose", "relay"]), arguments), self.pick(names(sort)));
            nodes.push(Node::Var(self.declared(target), Some(Box::new(used))));
        }
        nodes
    }

    fn printing(&mut self, depth: u8) -> Node {
        let sorts: &[Sort] = if self.chance(15) { &SORTS } else { &SORTS[..2] };
        let (first, second) = (self.pick(sorts), self.pick(sorts));
        call("println", vec![self.value(first, depth), Node::Text(" "), self.value(second, depth)])
    }

    fn declaration(&mut self, depth: u8) -> Node {
        let sort = self.pick(&SORTS);
        let (name, value) = (self.pick(names(sort)), (!self.chance(8)).then(|| Box::new(self.value(sort, depth))));
        Node::Var(self.declared(name), value)
    }

    fn statements(&mut self, depth: u8) -> Vec<Node> {
        (0..self.rng.usize(..4)).map(|_| self.statement(depth)).collect()
    }

    fn statement(&mut self, depth: u8) -> Node {
        let (below, sort) = (depth.saturating_sub(1), self.pick(&SORTS));
        separate(match self.rng.u8(..if depth == 0 { 9 } else { 16 }) {
            0..=2 => self.declaration(below),
            3..=5 => self.assignment(sort, below),
            6 => self.printing(below),
            7 => {
                let (array, sort) = self.pick(ARRAYS);
                call("arraySet", vec![Node::Name(array), Node::Integer(self.rng.i32(0..2)), self.value(sort, below)])
            }
            8 if self.chance(4) => call("arrayDelete", vec![self.value(Sort::Array, 0)]),
            8 if self.chance(10) => Node::If(Box::new(self.condition(1)), Box::new(call("error", vec![])), None),
            8 | 9 => self.value(sort, depth),
            10 | 11 => self.choice(below, |generator| generator.statement(below)),
            12 | 13 => self.repetition(below, Sort::Integer),
            14 => self.structure(true, below),
            _ => {
                let (name, parameters, result) = self.pick(FUNCTIONS);
                self.function(Some(name), parameters, result, below)
            }
        })
    }

    fn choice(&mut self, depth: u8, mut last: impl FnMut(&mut Generator) -> Node) -> Node {
        let condition = if self.chance(10) { self.statement(depth) } else { self.condition(depth) };
        let mut branch = |generator: &mut Generator| {
            let mut body = if generator.chance(50) { generator.statements(depth) } else { Vec::new() };
            body.push(separate(last(generator)));
            Box::new(Node::Block(body))
        };
        Node::If(Box::new(condition), branch(self), self.chance(70).then(|| branch(self)))
    }

    fn repetition(&mut self, depth: u8, sort: Sort) -> Node {
        let counter = ["i", "j", "k", "l"][usize::from(depth)];
        let next = binary(Node::Name(counter), "+", Node::Integer(1));
        let mut body = vec![Node::Assign(Box::new(Node::Name(counter)), Box::new(next))];
        body.extend(self.statements(depth));
        body.push(separate(self.value(sort, depth)));
        let condition = binary(Node::Name(counter), "<", Node::Integer(self.rng.i32(0..4)));
        Node::Block(vec![Node::Var(counter, None), Node::While(Box::new(condition), Box::new(Node::Block(body)))])
    }

    fn condition(&mut self, depth: u8) -> Node {
        let (sort, below) = (self.pick(&SORTS), depth.saturating_sub(1));
        let operators: &[&str] =
            if SORTS[..2].contains(&sort) { &["==", "!=", "<", ">", "<=", ">="] } else { &["==", "!="] };
        match self.rng.u8(..7) {
            0 => self.value(sort, below),
            1 => Node::Unary('!', operand(self.value(sort, below))),
            2 if depth > 0 => binary(self.condition(below), self.pick(&["&", "|"]), self.condition(below)),
            3 => binary(self.value(sort, below), self.pick(operators), Node::Integer(0)),
            _ => binary(self.value(sort, below), self.pick(operators), self.value(sort, below)),
        }
    }

    /// A name, or a chain that ends in a field.
    fn place(&mut self, name: Name, depth: u8) -> Node {
        let object = self.chance(35).then(|| self.chain(Sort::Struct, depth.saturating_sub(1))).flatten();
        object.map_or(Node::Name(name), |object| Node::Field(Box::new(object), name))
    }

    fn assignment(&mut self, sort: Sort, depth: u8) -> Node {
        let name = self.known(names(sort)).unwrap_or("a");
        Node::Assign(Box::new(self.place(name, depth)), Box::new(self.value(sort, depth)))
    }

    /// An expression that starts at a name, so that a field or a call can follow it.
    fn chain(&mut self, sort: Sort, depth: u8) -> Option<Node> {
        let below = depth.saturating_sub(1);
        match self.rng.u8(..if depth == 0 { 1 } else { 8 }) {
            0..=3 => {
                self.known(names(sort)).map(|name| if depth == 0 { Node::Name(name) } else { self.place(name, depth) })
            }
            4 => {
                let array = self.known(&[ARRAYS.iter().find(|(_, element)| *element == sort)?.0])?;
                Some(call("arrayGet", vec![self.place(array, below), Node::Integer(self.rng.i32(0..2))]))
            }
            5 if self.uses_host => Some(call("host", vec![self.value(sort, below)])),
            5 if sort == Sort::Integer => {
                Some(Node::Call(Box::new(self.chain(Sort::Function, below)?), vec![self.value(sort, below)]))
            }
            _ => {
                let fitting: Vec<Name> =
                    FUNCTIONS.iter().filter(|entry| entry.2 == sort).map(|entry| entry.0).collect();
                let name = self.known(&fitting)?;
                let parameters = FUNCTIONS.iter().find(|entry| entry.0 == name)?.1;
                let callee = Box::new(self.place(name, depth));
                Some(Node::Call(callee, parameters.iter().map(|&sort| self.value(sort, below)).collect()))
            }
        }
    }

    fn value(&mut self, sort: Sort, depth: u8) -> Node {
        let sort = if self.chance(self.wildness) { self.pick(&SORTS) } else { sort };
        let below = depth.saturating_sub(1);
        if let Some(chain) = self.chance(55).then(|| self.chain(sort, depth)).flatten() {
            return chain;
        }
        match (sort, self.rng.u8(..if depth == 0 { 2 } else { 10 })) {
            (_, 9) => self.assignment(sort, below),
            (_, 8) if self.chance(30) => {
                binary(self.condition(below), self.pick(&["&", "&", "|"]), self.value(sort, below))
            }
            (Sort::Integer, 0 | 1) => Node::Integer(self.pick(&[0, 1, 1, 2, 3, 7, 255, 256, -1, i32::MAX, i32::MIN])),
            (Sort::Integer, 2) => self.condition(depth),
            (Sort::Integer, 3) => call("stringLength", vec![self.value(Sort::Text, below)]),
            (Sort::Integer, 4) if self.chance(40) => {
                Node::Unary(self.pick(&['-', '+']), operand(self.value(sort, below)))
            }
            (Sort::Integer, _) => {
                let right = self.pick(&[sort, sort, sort, Sort::Text]);
                binary(self.value(sort, below), self.pick(&["+", "+", "-", "*", "/"]), self.value(right, below))
            }
            (Sort::Text, 0 | 1) => Node::Text(self.pick(&["", "a", "7", "é", "12", " -4x", "añ€", "two\n\"lines\""])),
            (Sort::Text, 2) => {
                call("getStringCharacter", vec![self.value(sort, below), Node::Integer(self.rng.i32(0..2))])
            }
            (Sort::Text, 3) if self.chance(30) => call("readStdInput", vec![]),
            (Sort::Text, _) => {
                let right = self.pick(&SORTS[..2]);
                binary(self.value(sort, below), "+", self.value(right, below))
            }
            (Sort::Struct, 0) if self.chance(40) => Node::Integer(0),
            (Sort::Struct, _) => self.structure(false, below),
            (Sort::Array, _) => call("Array", vec![Node::Integer(self.rng.i32(2..4))]),
            (Sort::Function, 0) if self.chance(30) => Node::Name(self.pick(&["print", "Array", "stringLength"])),
            (Sort::Function, _) => self.function(None, &[Sort::Integer], Sort::Integer, below),
        }
    }

    fn structure(&mut self, is_named: bool, depth: u8) -> Node {
        let visible = self.visible.len();
        let mut body: Vec<Node> =
            (0..if depth == 0 { 0 } else { self.rng.usize(..3) }).map(|_| self.declaration(depth)).collect();
        body.push(Node::Var(self.declared("a"), Some(Box::new(self.value(Sort::Integer, 0)))));
        if self.chance(50) {
            body.push(Node::Var("p", self.known(&["p", "this"]).map(|name| Box::new(Node::Name(name)))));
        }
        if depth > 0 {
            let (name, parameters, result) = self.pick(FUNCTIONS);
            body.push(self.function(Some(name), parameters, result, depth - 1));
            body.extend(self.statements(depth - 1));
        }
        self.visible.truncate(visible);
        let name = self.pick(names(Sort::Struct));
        Node::Struct(is_named.then(|| self.declared(name)), body)
    }

    fn function(&mut self, name: Option<Name>, sorts: &[Sort], result: Sort, depth: u8) -> Node {
        let visible = self.visible.len();
        let parameters: Vec<Name> = sorts.iter().map(|&sort| self.pick(names(sort))).collect();
        self.visible.extend(&parameters);
        let mut body = if depth == 0 || self.chance(25) { Vec::new() } else { self.statements(depth - 1) };
        let below = depth.saturating_sub(1);
        body.push(separate(match (self.rng.u8(..10), name, sorts) {
            (0..=2, Some(name), [Sort::Integer]) => self.recursion(name, parameters[0], result, below),
            (3 | 4, ..) if depth > 0 => self.choice(below, |generator| generator.value(result, below)),
            (5, ..) if depth > 0 => self.repetition(below, result),
            _ => self.value(result, depth),
        }));
        self.visible.truncate(visible);
        Node::Function(Rc::new(Function { name: name.map(|name| self.declared(name)), parameters, body }))
    }

    fn recursion(&mut self, name: Name, counter: Name, result: Sort, depth: u8) -> Node {
        let again = call(name, vec![binary(Node::Name(counter), "/", Node::Integer(16))]);
        let (stop, base) = (binary(Node::Name(counter), "<", Node::Integer(1)), separate(self.value(result, 0)));
        let kept = self.pick(names(result));
        let step = vec![Node::Var(self.declared(kept), Some(Box::new(again))), separate(self.value(result, depth))];
        Node::If(Box::new(stop), Box::new(base), Some(Box::new(Node::Block(step))))
    }
}
