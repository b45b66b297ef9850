//! Code, resolved: what the six rules say of a value is worked out once, and not at each visit.
//!
//! `_sum set sum + 1` becomes a call of the key `set` on the constant `sum` and on a call of `+`. Neither pair is ever made,
//! and each key remembers where in its context it was found last.

use crate::air::abort::{Abort, Outcome};
use crate::air::value::{Hint, Kind, Map, Val};

/// What lies deeper is resolved when it is reached, so that neither making nor dropping [`Code`] needs much stack.
const MAX_DEPTH: u8 = 24;
const TRY: &str = ".try";

/// The word of the value that some code was resolved from, by which an abort finds its place.
pub type Origin = usize;

pub enum Code {
    Constant(Val),
    Key(Val, Hint),
    Call(Box<Call>),
    /// A cell, a pair or a solve.
    Node(Box<Node>),
    Collection(Box<Collection>),
    Unresolved(Val),
}

pub struct Call {
    pub origin: Origin,
    pub function: Code,
    pub input: Input,
    /// For the key that the call reads or writes, if it turns out to be `set` or `which`.
    pub hint: Hint,
}

pub enum Input {
    Pair(Node),
    Other(Code),
}

pub struct Node {
    pub origin: Origin,
    pub kind: Kind,
    pub parts: [Code; 2],
}

pub struct Collection {
    pub origin: Origin,
    /// The list or the map, with the unit for each item.
    pub hollow: Val,
    pub items: Vec<Code>,
}

impl Code {
    pub fn new(code: &Val) -> Code {
        Code::at_depth(code, 0)
    }

    fn at_depth(code: &Val, depth: u8) -> Code {
        match code.initial() {
            Some(b'_') => return Code::Constant(code.without_initial()),
            Some(b'.') => return Code::Constant(code.clone()),
            Some(_) => return Code::Key(code.clone(), Hint::default()),
            None => {}
        }
        let (kind, origin) = (code.kind(), code.word());
        match (kind, code.parts(kind)) {
            (Kind::Quote, Some([inner, _])) => Code::Constant(inner.clone()),
            (Kind::List | Kind::Map, _) | (_, Some(_)) if depth == MAX_DEPTH => Code::Unresolved(code.clone()),
            (Kind::List | Kind::Map, _) => Code::collection(code, depth),
            (Kind::Call, Some([function, input])) => {
                let input = match input.parts(Kind::Pair) {
                    Some(parts) => Input::Pair(Node::new(input, parts, depth)),
                    None => Input::Other(Code::at_depth(input, depth + 1)),
                };
                let function = Code::at_depth(function, depth + 1);
                Code::Call(Box::new(Call { origin, function, input, hint: Hint::default() }))
            }
            (_, Some(parts)) => match Node::new(code, parts, depth) {
                Node {
                    kind: Kind::Cell | Kind::Pair, parts: [Code::Constant(first), Code::Constant(second)], ..
                } => Code::Constant(Val::node(kind, first, second)),
                node => Code::Node(Box::new(node)),
            },
            _ => Code::Constant(code.clone()),
        }
    }

    fn collection(code: &Val, depth: u8) -> Code {
        let items = Vec::from_iter(code.children().map(|item| Code::at_depth(item, depth + 1)));
        let constant = |item: &Code| if let Code::Constant(value) = item { value.clone() } else { Val::UNIT };
        let is_constant = items.iter().all(|item| matches!(item, Code::Constant(_)));
        let values = items.iter().map(|item| if is_constant { constant(item) } else { Val::UNIT });
        let hollow = match code.get::<Map>() {
            Some(map) => Val::new(Map::from_iter(map.iter().map(|(key, _)| key.clone()).zip(values))),
            None => Val::list(Vec::from_iter(values)),
        };
        if is_constant {
            Code::Constant(hollow)
        } else {
            Code::Collection(Box::new(Collection { origin: code.word(), hollow, items }))
        }
    }
}

impl Node {
    fn new(code: &Val, parts: &[Val; 2], depth: u8) -> Node {
        Node {
            origin: code.word(),
            kind: code.kind(),
            parts: parts.each_ref().map(|part| Code::at_depth(part, depth + 1)),
        }
    }
}

pub struct Block {
    pub origin: Origin,
    pub statements: Vec<Statement>,
}

pub struct Statement {
    pub code: Code,
    /// Set if the statement is `_ .try code`.
    pub tried_at: Option<Origin>,
}

impl Block {
    pub fn new(block: &Val) -> Outcome<Block> {
        Block::of_statements(block, block.expect::<Vec<Val>>()?)
    }

    pub fn of_statements(block: &Val, statements: &[Val]) -> Outcome<Block> {
        let resolve = |statement: &Val| match statement.parts(Kind::Call) {
            Some([word, input]) if word.initial() == Some(b'.') => match word.as_key() {
                Some(TRY) => Ok(Statement { code: Code::new(input), tried_at: Some(statement.word()) }),
                _ => Err(Abort::expected("`.try`", word)),
            },
            _ => Ok(Statement { code: Code::new(statement), tried_at: None }),
        };
        Ok(Block { origin: block.word(), statements: statements.iter().map(resolve).collect::<Outcome<_>>()? })
    }
}

/// What a value was resolved as: code, or the blocks that a function of `.control` takes.
pub enum Resolved {
    Code(Code),
    Block(Block),
    Cases(Map<Block>),
    /// Each pattern, with the origin of its arm.
    Arms(Vec<(Origin, Code, Block)>),
}

/// Which kind of [`Resolved`] is wanted.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Code,
    Block,
    Cases,
    Arms,
}

impl Resolved {
    pub fn new(value: &Val, role: Role) -> Outcome<Resolved> {
        Ok(match role {
            Role::Code => Resolved::Code(Code::new(value)),
            Role::Block => Resolved::Block(Block::new(value)?),
            Role::Cases => {
                let case = |(key, block): (&Val, &Val)| Ok((key.clone(), Block::new(block)?));
                Resolved::Cases(value.expect::<Map>()?.iter().map(case).collect::<Outcome<_>>()?)
            }
            Role::Arms => {
                let arm = |arm: &Val| {
                    let [pattern, block] = arm.expect_parts(Kind::Pair)?;
                    Ok((arm.word(), Code::new(pattern), Block::new(block)?))
                };
                Resolved::Arms(value.expect::<Vec<Val>>()?.iter().map(arm).collect::<Outcome<_>>()?)
            }
        })
    }
}
