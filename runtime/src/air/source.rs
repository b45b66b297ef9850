//! The values that are written in a program, made once for each thread, and the places of those that are code.

use std::cell::RefCell;
use std::collections::HashMap;
use std::convert::Infallible;
use std::hash::Hash;
use std::rc::Rc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread::LocalKey;

use super::abort::{Abort, OrAbort};
use super::eval::evaluate_constant;
use super::syntax::{SyntaxError, Tree, parse};
use super::value::{Kind, Val};
use crate::{At, Call, Story};

/// A part of some code: the word of a call or a solve, or that of the value around a key, with the key's index.
type Part = (usize, Option<usize>);

thread_local! {
    /// By [`Constant`]. Those that are not made yet are unbound.
    static CONSTANTS: RefCell<Vec<Val>> = const { RefCell::new(Vec::new()) };
    /// Keeps each tree alive, so that its values stay shared, unchanged and at their addresses.
    static TREES: RefCell<HashMap<usize, Rc<Tree>>> = RefCell::default();
    static LOADED: RefCell<HashMap<(String, String), Rc<Tree>>> = RefCell::default();
    /// With the key that a call names its function by, or the unit.
    static PLACES: RefCell<HashMap<Part, (At, Val)>> = RefCell::default();
}

/// The tree for `key`, which `parse` makes once, unless the thread is exiting.
fn remembered<K: Eq + Hash, E>(
    trees: &'static LocalKey<RefCell<HashMap<K, Rc<Tree>>>>,
    key: K,
    parse: impl FnOnce(&K) -> Result<Tree, E>,
) -> Result<Rc<Tree>, E> {
    if let Ok(Some(tree)) = trees.try_with(|trees| trees.borrow().get(&key).cloned()) {
        return Ok(tree);
    }
    let tree = Rc::new(parse(&key)?);
    let _ = trees.try_with(|trees| trees.borrow_mut().insert(key, Rc::clone(&tree)));
    Ok(tree)
}

/// Gives the value of the expression, which it evaluates once for each thread.
#[doc(hidden)]
#[macro_export]
macro_rules! air_constant {
    ($value:expr) => {
        $crate::air::prelude::Constant::get(
            {
                static CONSTANT: $crate::air::prelude::Constant = $crate::air::prelude::Constant::new();
                &CONSTANT
            },
            || $value,
        )
    };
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
    fn tree(&'static self) -> Rc<Tree> {
        let parse = |_: &usize| Ok::<_, Infallible>(noted(parse_again(self.text), self.file, self.text, self.jumps));
        let Ok(tree) = remembered(&TREES, std::ptr::from_ref(self).addr(), parse);
        tree
    }

    /// A node of the tree, by its index.
    pub fn node(&'static self, node: u32) -> Val {
        self.tree().nodes[node as usize].value.clone()
    }

    pub(super) fn root(&'static self) -> Val {
        self.tree().root().value.clone()
    }

    /// The value of a node that is constant.
    pub fn value(&'static self, node: u32) -> Val {
        evaluate_constant(&self.node(node)).ok_or_else(Abort::too_deep).or_abort(At::HOST)
    }
}

/// The code in a file that a program loads.
pub fn load(file: String, text: String) -> Result<Val, Box<SyntaxError>> {
    let read = |(file, text): &(String, String)| parse(text, usize::MAX).map(|tree| noted(tree, file, text, &[]));
    remembered(&LOADED, (file, text), read).map(|tree| tree.root().value.clone())
}

/// Notes the places of what can fail in `tree`, and for a debugger those of all that can be a statement.
fn noted(tree: Tree, file: &str, text: &str, jumps: &[(usize, u32, u32)]) -> Tree {
    // The lines of a macro's input are not those of its file.
    let story = Story::of_text(file, if jumps.is_empty() { text } else { "" });
    let mut parts: Vec<(usize, Part, Val)> = Vec::new();
    for node in &tree.nodes {
        if matches!(node.value.kind(), Kind::Call | Kind::Solve) || cfg!(feature = "debug") && !node.children.is_empty()
        {
            parts.push((node.span.start, (node.value.word(), None), callee(&node.value).cloned().unwrap_or(Val::UNIT)));
        }
        let children = node.children.iter().map(|&child| &tree.nodes[child as usize]).enumerate();
        let keys = children.filter(|(_, child)| child.value.is_key() || cfg!(feature = "debug"));
        parts.extend(keys.map(|(index, key)| (key.span.start, (node.value.word(), Some(index)), Val::UNIT)));
    }
    parts.sort_unstable_by_key(|&(start, ..)| start);
    let (mut jumps, (mut offset, mut line, mut column)) = (jumps.iter().peekable(), (0, 1, 1));
    let _ = PLACES.try_with(|places| {
        let mut places = places.borrow_mut();
        for (start, part, name) in parts {
            while let Some(&jump) = jumps.next_if(|jump| jump.0 <= start) {
                (offset, line, column) = jump;
            }
            for c in text[offset..start].chars() {
                (line, column) = if c == '\n' { (line + 1, 1) } else { (line, column + 1) };
            }
            offset = start;
            places.insert(part, (story.at(0, line, column), name));
        }
    });
    tree
}

/// Where the code with this word, or its key at `index`, was written, if it was.
pub fn place(code: usize, index: Option<usize>) -> Option<At> {
    PLACES.try_with(|places| places.borrow().get(&(code, index)).map(|&(at, _)| at)).ok().flatten()
}

/// The `f` of `_ f x`, of `_ (_ import f) x` and of `key which f : x`.
fn callee(call: &Val) -> Option<&Val> {
    let [function, input] = call.parts(Kind::Call)?;
    let aimed = || input.parts(Kind::Pair)?[1].parts(Kind::Pair).filter(|_| function.as_key() == Some("which"));
    let function = aimed().map_or(function, |[aimed, _]| aimed);
    Some(function.parts(Kind::Call).map_or(function, |[_, imported]| imported)).filter(|name| name.is_key())
}

/// The call with this word, as far as it was written.
pub fn call(code: usize) -> Call {
    let (at, name) = PLACES.try_with(|places| places.borrow().get(&(code, None)).cloned()).ok().flatten().unzip();
    Call { function: name.and_then(|name| name.as_key().map(str::to_owned)), place: at.and_then(At::place) }
}
