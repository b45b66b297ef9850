//! The values that are written in a program, made once for each thread, and the places of those that are code.

use std::cell::RefCell;
use std::collections::HashMap;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::abort::{Abort, OrAbort};
use super::eval::evaluate_constant;
use super::syntax::{SyntaxError, Tree, parse};
use super::value::{Kind, Val};
use crate::At;

/// A part of some code: the word of a call or a solve, or that of the value around a key, with the key's index.
type Part = (usize, Option<usize>);

thread_local! {
    /// By [`Constant`]. Those that are not made yet are unbound.
    static CONSTANTS: RefCell<Vec<Val>> = const { RefCell::new(Vec::new()) };
    /// Keeps each tree alive, so that its values stay shared, unchanged and at their addresses.
    static TREES: RefCell<HashMap<usize, Tree>> = RefCell::default();
    static LOADED: RefCell<HashMap<(String, String), Tree>> = RefCell::default();
    static PLACES: RefCell<HashMap<Part, At>> = RefCell::default();
}

/// Gives the value of the expression, which it evaluates once for each thread.
#[doc(hidden)]
#[macro_export]
macro_rules! air_constant {
    ($value:expr) => {{
        static CONSTANT: $crate::air::prelude::Constant = $crate::air::prelude::Constant::new();
        CONSTANT.get(|| $value)
    }};
}

/// The index of a constant, from its first use on.
pub struct Constant(AtomicUsize);

impl Constant {
    #[expect(clippy::new_without_default, reason = "it is made only in statics")]
    pub const fn new() -> Constant {
        Constant(AtomicUsize::new(usize::MAX))
    }

    #[inline]
    pub fn get(&self, make: fn() -> Val) -> Val {
        let made = CONSTANTS.try_with(|constants| constants.borrow().get(self.0.load(Ordering::Relaxed)).cloned());
        made.ok().flatten().filter(|value| !value.is_unbound()).unwrap_or_else(|| self.make(make))
    }

    #[cold]
    fn make(&self, make: fn() -> Val) -> Val {
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        let claim = |index: usize| (index == usize::MAX).then(|| COUNT.fetch_add(1, Ordering::Relaxed));
        let _ = self.0.fetch_update(Ordering::Relaxed, Ordering::Relaxed, claim);
        let (index, value) = (self.0.load(Ordering::Relaxed), make());
        let _ = CONSTANTS.try_with(|constants| {
            let mut constants = constants.borrow_mut();
            let length = constants.len().max(index + 1);
            constants.resize(length, Val::UNBOUND);
            constants[index] = value.clone();
        });
        value
    }
}

/// The compiler has parsed the text, so only a lack of stack can stop this.
fn parse_again(text: &str) -> Tree {
    parse(text, usize::MAX).map_err(|_| Abort::too_deep()).or_abort(At::HOST)
}

/// The value that `text` spells.
pub fn data(text: &str) -> Val {
    parse_again(text).root().value.clone()
}

/// A program's text, for the code in it that is used as a value. It is parsed only if that happens.
pub struct Source {
    pub file: &'static str,
    pub text: &'static str,
    /// The offset, the line and the column of each node whose place does not follow from the text before it.
    pub jumps: &'static [(usize, u32, u32)],
}

impl Source {
    /// A node of the tree, by its index.
    pub fn node(&'static self, node: u32) -> Val {
        let parse = || noted(parse_again(self.text), &self.file, self.text, self.jumps);
        TREES.with_borrow_mut(|trees| {
            trees.entry(std::ptr::from_ref(self).addr()).or_insert_with(parse).nodes[node as usize].value.clone()
        })
    }

    /// The value of a node that is constant.
    pub fn value(&'static self, node: u32) -> Val {
        evaluate_constant(&self.node(node)).ok_or_else(Abort::too_deep).or_abort(At::HOST)
    }
}

/// The code in a file that a program loads.
pub fn load(file: String, text: String) -> Result<Val, Box<SyntaxError>> {
    let key = (file, text);
    LOADED.with_borrow_mut(|loaded| {
        if let Some(tree) = loaded.get(&key) {
            return Ok(tree.root().value.clone());
        }
        // An error outlives the thread, so its file's name has to.
        let tree = noted(parse(&key.1, usize::MAX)?, Box::leak(Box::new(&*key.0.clone().leak())), &key.1, &[]);
        Ok(loaded.entry(key).or_insert(tree).root().value.clone())
    })
}

/// Notes the places of what can fail in `tree`.
fn noted(tree: Tree, file: &'static &'static str, text: &str, jumps: &[(usize, u32, u32)]) -> Tree {
    let mut parts: Vec<(usize, Part)> = Vec::new();
    for node in &tree.nodes {
        if matches!(node.value.kind(), Kind::Call | Kind::Solve) {
            parts.push((node.span.start, (node.value.word(), None)));
        }
        let children = node.children.iter().map(|&child| &tree.nodes[child as usize]).enumerate();
        let keys = children.filter(|(_, child)| child.value.is_key());
        parts.extend(keys.map(|(index, key)| (key.span.start, (node.value.word(), Some(index)))));
    }
    parts.sort_unstable();
    let (mut jumps, (mut offset, mut line, mut column)) = (jumps.iter().peekable(), (0, 1, 1));
    PLACES.with_borrow_mut(|places| {
        for (start, part) in parts {
            while let Some(&jump) = jumps.next_if(|jump| jump.0 <= start) {
                (offset, line, column) = jump;
            }
            for c in text[offset..start].chars() {
                (line, column) = if c == '\n' { (line + 1, 1) } else { (line, column + 1) };
            }
            offset = start;
            places.insert(part, At::new(file, line, column));
        }
    });
    tree
}

/// Where `code`, or its key at `index`, was written, if it was.
pub fn place(code: &Val, index: Option<usize>) -> Option<At> {
    PLACES.try_with(|places| places.borrow().get(&(code.word(), index)).copied()).ok().flatten()
}
