//! Random programs with no habits, of which the compiler can prove little. Each grows one statement at a time, and keeps
//! those that the interpreter runs without an error.

use std::rc::Rc;

use fastrand::Rng;

use super::interpret::{Interpreter, Node, Stop};
use crate::batch::Outcome;

/// In the order that a program first names them.
const NAMES: &[&str] = &["S", "Log", "A", "B", "P", "I", "J", "F", "G", "Vec_a"];
const LITERALS: &[&str] =
    &["0", "0", "1", "1", "2", "3", "5", "255", "A", "ab", "Vec_a", "Key", "9223372036854775807", "4294967296"];
const FIELDS: &[&str] = &["Key", "Left", "Right", "Size", "Next", "Last"];

type Tree = Rc<Node>;

/// A program, and what it does.
pub fn case(seed: u64) -> (String, Outcome) {
    let (mut generator, mut interpreter) = (Generator(Rng::with_seed(seed)), Interpreter::new());
    let mut source = NAMES.iter().map(|name| format!("({name}); ")).collect::<String>() + "\n";
    for _ in 0..if seed % 400 == 1 { 400 } else { 3 + seed % 19 } {
        let (statement, mut trial) = (generator.statement(2), interpreter.clone());
        match trial.run(std::slice::from_ref(&statement), 1500) {
            Ok(()) => interpreter = trial,
            // An error may lie in an array from an earlier line, so any line will do.
            Err(Stop::Error) if generator.0.u16(..100) == 0 => {
                return (format!("{source}{statement}"), Outcome { output: String::new(), result: Err(0) });
            }
            Err(_) => continue,
        }
        source += &format!("{statement};\n");
    }
    (source + "(S) := 0", Outcome { output: String::new(), result: Ok(interpreter.memory(NAMES)) })
}

fn literal(text: &'static str) -> Tree {
    Rc::new(Node::Literal(text))
}

fn global(index: Tree) -> Tree {
    Rc::new(Node::Index(None, index))
}

fn cell(name: &'static str) -> Tree {
    global(literal(name))
}

fn binary(left: Tree, operator: &'static str, right: Tree) -> Tree {
    Rc::new(Node::Binary(left, operator, right))
}

fn assign(target: Tree, value: Tree) -> Tree {
    Rc::new(Node::Assign(target, value))
}

struct Generator(Rng);

impl Generator {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.0.usize(..choices.len())]
    }

    fn statement(&mut self, depth: u8) -> Tree {
        let below = depth.saturating_sub(1);
        match self.0.u8(..if depth == 0 { 11 } else { 22 }) {
            0..=2 => assign(cell("Log"), binary(binary(cell("Log"), "+", cell("Log")), "+", self.product(2))),
            3..=5 => assign(self.place(2), self.expression(1)),
            6 => assign(cell("P"), self.index(1)),
            7 | 8 => {
                let target = if self.0.bool() { cell("P") } else { self.place(1) };
                self.step(&target)
            }
            9 => self.place(1),
            10 => assign(self.holder(1), self.holder(1)),
            11 | 12 => assign(self.holder(1), self.array(below)),
            13 => assign(self.place(1), self.statement(below)),
            14..=16 => {
                let target = [cell("P"), cell("A"), global(cell("P")), global(cell("B"))][self.0.usize(..4)].clone();
                let mut body: Vec<Tree> = (0..self.0.u8(2..5)).map(|_| self.step(&target)).collect();
                body.push(assign(cell("Log"), binary(cell("Log"), "+", target)));
                self.repeat(depth, body)
            }
            17 => {
                let condition = cell(self.pick(&["A", "B", "I", "F"]));
                let body = [Rc::clone(&condition), self.statement(below), assign(condition, literal("0"))];
                Rc::new(Node::Array(body.into()))
            }
            _ => {
                let body = (0..self.0.u8(1..4)).map(|_| self.statement(below)).collect();
                self.repeat(depth, body)
            }
        }
    }

    /// Adds a term to `target`, or takes one away.
    fn step(&mut self, target: &Tree) -> Tree {
        let size = literal(self.pick(&["1", "1", "2", "2", "9223372036854775807"]));
        let step = if self.0.bool() { binary(size, "*", literal("1")) } else { size };
        assign(Rc::clone(target), binary(Rc::clone(target), self.pick(&["+", "-"]), step))
    }

    /// A loop with this `body`, or now and then a reset of its counter.
    fn repeat(&mut self, depth: u8, mut body: Vec<Tree>) -> Tree {
        // The counter stays where a loop leaves it, so the next loop runs only after a reset, or with a higher bound.
        let counter = cell(["I", "J"][usize::from(depth % 2)]);
        body.insert(0, binary(Rc::clone(&counter), "<", literal(self.pick(&["2", "4", "40"]))));
        body.push(assign(Rc::clone(&counter), binary(Rc::clone(&counter), "+", literal("1"))));
        if self.0.u8(..4) == 0 { assign(counter, literal("0")) } else { Rc::new(Node::Array(body)) }
    }

    fn array(&mut self, depth: u8) -> Tree {
        let first = if self.0.bool() { literal("0") } else { binary(cell("J"), "<", literal("3")) };
        let element = |generator: &mut Generator| match generator.0.u8(..5) {
            0 if depth > 0 => generator.array(depth - 1),
            0..=2 => generator.expression(0),
            _ => generator.statement(0),
        };
        let rest: Vec<Tree> = (0..self.0.u8(..3)).map(|_| element(self)).collect();
        Rc::new(Node::Array(
            [first].into_iter().chain(rest).chain([assign(cell("J"), binary(cell("J"), "+", literal("1")))]).collect(),
        ))
    }

    /// A cell that tends to hold an array.
    fn holder(&mut self, depth: u8) -> Tree {
        match self.0.u8(..if depth == 0 { 4 } else { 6 }) {
            0..=2 => cell(self.pick(&["F", "G"])),
            3 => global(binary(cell("P"), "+", literal("0"))),
            _ => Rc::new(Node::Index(Some(self.holder(0)), self.index(0))),
        }
    }

    fn place(&mut self, depth: u8) -> Tree {
        let below = depth.saturating_sub(1);
        match self.0.u8(..if depth == 0 { 3 } else { 8 }) {
            0..=2 => cell(self.pick(&["A", "B", "P", "I", "J", "Vec_a"])),
            3 => global(cell("P")),
            // With something added, it is never a word that names a new cell.
            4 => global(binary(self.index(below), "+", binary(cell("I"), "*", literal("1")))),
            _ => Rc::new(Node::Index(Some(self.holder(below)), self.index(below))),
        }
    }

    fn index(&mut self, depth: u8) -> Tree {
        let step = binary(
            if self.0.bool() { cell(self.pick(&["I", "J"])) } else { literal(self.pick(&["0", "1", "255"])) },
            "*",
            literal("1"),
        );
        match self.0.u8(..8) {
            0 => literal(self.pick(LITERALS)),
            6 => literal(self.pick(FIELDS)),
            7 => binary(binary(binary(cell("J"), "*", literal("1")), "*", literal("1")), "+", step),
            1 => step,
            2 | 3 => binary(literal(self.pick(&["A", "Vec_a", "Key", "2"])), self.pick(&["+", "-"]), step),
            4 => cell(self.pick(&["P", "I"])),
            _ => self.sum(depth),
        }
    }

    fn operand(&mut self, depth: u8) -> Tree {
        match self.0.u8(..12) {
            0 => Rc::new(Node::Not(self.operand(depth))),
            1..=4 => literal(self.pick(LITERALS)),
            _ => self.place(depth),
        }
    }

    fn chain(&mut self, operators: &[&'static str], odds: u8, mut operand: impl FnMut(&mut Generator) -> Tree) -> Tree {
        let mut chain = operand(self);
        while self.0.u8(..odds) == 0 {
            chain = binary(chain, self.pick(operators), operand(self));
        }
        chain
    }

    fn product(&mut self, depth: u8) -> Tree {
        self.chain(&["*", "*", "/", "/", "%"], 4, |generator| generator.operand(depth))
    }

    fn sum(&mut self, depth: u8) -> Tree {
        self.chain(&["+", "-"], 3, |generator| generator.product(depth))
    }

    fn expression(&mut self, depth: u8) -> Tree {
        self.chain(&["&&", "||"], 10, |generator| {
            generator.chain(&["=", "!=", "<", ">="], 5, |generator| generator.sum(depth))
        })
    }
}
