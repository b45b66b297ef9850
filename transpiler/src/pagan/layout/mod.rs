//! Decides where each shared variable lives, which scopes need an object, and what each function is passed.
//!
//! ```text
//! function Counter(step) {                        struct Counter { step: i32, count: Slot<i32> }
//!   struct {
//!     var count = 0                               `step` goes into the struct, since nothing else needs it.
//!     function next() { count = count + step }    `next` is stored nowhere. It is passed the struct.
//!   }
//! }
//! ```

mod access;
mod constants;
mod cycles;
mod reach;
mod storage;

use std::collections::{BTreeMap, HashMap, HashSet};

pub(super) use constants::Constant;
use index_vec::IndexVec;

use super::infer::{CopyId, MAIN, Object, Typing};
use super::ir::{ExprId, ScopeId, TOP, VarId};
use super::represent::{Kind, Reprs};

/// The program's own scope.
pub(super) const GLOBALS: Object = Object { scope: TOP, copy: MAIN };

/// A variable in one copy of its frame, once it is shared.
pub(super) type Variable = (CopyId, VarId);

#[derive(Clone)]
pub(super) enum Storage {
    Constant(Constant),
    /// Nowhere, since nothing reads it.
    Dead,
    /// In a Rust local, which says whether it is declared if `is_optional`.
    Local {
        is_optional: bool,
    },
    /// In a Rust local until the object of `home` is made, and from then on in a field of that.
    Field {
        home: Object,
        cell: Cell,
        is_ready: bool,
    },
}

/// How a field holds its variable. All but `Fixed` are the runtime's types of the same names.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Cell {
    Fixed,
    Slot,
    Once,
    Maybe,
}

/// A scope whose instances have an object.
pub(super) struct Class {
    pub vars: Vec<VarId>,
    /// Whether it refers to the nearest object around it.
    pub is_linked: bool,
    /// It is made just before this time, which starts one of its statements or is its end. That is as late as can be, so
    /// that most fields are made with their final values.
    pub birth: ExprId,
    /// Whether a struct records at run time the order in which its fields print.
    pub records_order: bool,
}

/// What a copy is passed before its arguments.
#[derive(Clone, Default)]
pub(super) struct Context {
    pub takes_outer: bool,
    /// Passing the program's object keeps it out of every other.
    pub takes_globals: bool,
}

pub(super) struct Layout {
    /// A function itself has one if each run of its literal in one scope needs an identity of its own.
    pub classes: BTreeMap<Object, Class>,
    pub contexts: IndexVec<CopyId, Context>,
    /// The object that the values of a function hold, if they need one.
    pub environments: HashMap<Object, Object>,
    pub storage: HashMap<Variable, Storage>,
    /// The variables that hold a struct for good. In its own methods, they are the object at hand.
    pub selves: HashMap<Variable, ScopeId>,
    /// The structs, scopes and arrays that can lie on a cycle.
    pub cyclic: HashSet<Kind>,
}

pub(super) fn lay_out(typing: &Typing, reprs: &Reprs) -> Layout {
    let accesses = access::gather(typing, &reprs.demand);
    let mut layout = reach::connect(typing, &reprs.demand, &accesses);
    storage::decide(typing, reprs, &accesses, &mut layout);
    layout.cyclic = cycles::find(typing, &layout);
    layout
}

/// What is around `object`. Between a call and the scope that defines its function comes the function itself.
fn parent(typing: &Typing, object: Object) -> Option<Object> {
    match &typing.copies[object.copy] {
        copy if copy.frame == object.scope => Some(Object { copy: copy.parent?, ..object }),
        _ => Some(Object { scope: typing.program[object.scope].parent?, ..object }),
    }
}

impl Layout {
    /// `object`, or the nearest around it that has a class.
    fn nearest(&self, typing: &Typing, object: Object) -> Option<Object> {
        std::iter::successors(Some(object), |&object| parent(typing, object))
            .find(|object| self.classes.contains_key(object))
    }

    /// The nearest around `object` that has a class. There is one wherever code has to go outward.
    pub fn outer(&self, typing: &Typing, object: Object) -> Object {
        parent(typing, object).and_then(|parent| self.nearest(typing, parent)).expect("what is required has a class")
    }
}
