//! The program as Rust's functions and types, with every decision made and nothing spelled yet.
//!
//! Lowering treats each value as if it could be copied freely. Who owns what is settled last.

mod calls;
mod liveness;
mod node;
mod optimize;
pub(super) mod routine;
mod settle;

use std::collections::BTreeMap;
use std::rc::Rc;

use index_vec::IndexVec;
pub(super) use node::{Effects, Node, Op, Pattern, Use};
pub(super) use optimize::optimize;
pub(super) use settle::settle;

use super::bridge::crossing::Crossing;
use super::infer::{ArrayId, Object};
use super::ir::{ExprId, VarId};
use super::layout::Cell;
use super::represent::{ArrayRepr, Kind, LentId, Repr, UnionId};
use super::syntax::ast::Name;
use crate::interface::{ExportId, Ty};
use crate::source::Span;

index_vec::define_index_type! { pub(super) struct FunctionId = u32; }
index_vec::define_index_type! { pub(super) struct LocalId = u32; }

pub(super) struct Plan {
    /// The copies come first, each at its own index.
    pub functions: IndexVec<FunctionId, Function>,
    pub classes: BTreeMap<Object, Class>,
    pub closures: BTreeMap<Object, Closure>,
    pub unions: BTreeMap<UnionId, Union>,
    pub arrays: IndexVec<ArrayId, ArrayRepr>,
    pub constants: BTreeMap<VarId, Constant>,
    pub lent: IndexVec<LentId, Ty>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Function {
    pub name: Name,
    /// What the source calls it.
    pub label: Option<Name>,
    pub comment: Option<Rc<str>>,
    pub role: Role,
    /// Where it stands in the source, if it does.
    pub position: Option<ExprId>,
    pub parameters: Vec<LocalId>,
    pub locals: IndexVec<LocalId, Local>,
    /// A block.
    pub body: Node,
    pub result: Custody,
    pub guard: Guard,
}

/// How a local or a result holds a value that has counted objects.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Custody {
    /// As the Rust type of its repr.
    Usual,
    /// It is a new object that is not on the heap yet.
    Bare,
    /// Uncounted, during a pause in freeing.
    Peeked,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Role {
    /// The program itself.
    Start,
    Free,
    /// Its first parameter is of this class.
    Method(Object),
    Constructor(Object),
    /// It stands in this struct, and needs nothing of it.
    Associated(Object),
    /// One that lowering made, to tell the kinds of its first parameter apart.
    Helper,
    /// Some statements of a long body.
    Part,
    /// One that the runtime calls, and whose signature is therefore given.
    Callback,
    /// One that a bridge calls. It stays on the host's stack if it `is_in_place`.
    Entry {
        export: ExportId,
        is_in_place: bool,
    },
}

/// How a function makes sure of the stack.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Guard {
    Needless,
    /// As it starts, with the place of a recursive call.
    First(Span),
    /// By an [`Op::Recurse`].
    Inside,
    /// It is part of each caller, which does if there is any need.
    Caller,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Local {
    pub name: Name,
    pub repr: Repr,
    pub cell: Cell,
    pub passing: Use,
    pub custody: Custody,
    /// Whether callers keep it in any case, so that taking it over would only cost a clone.
    pub is_context: bool,
    pub is_mutable: bool,
}

/// A Rust struct.
pub(super) struct Class {
    pub name: Name,
    /// What a local of it is called.
    pub instance: Name,
    pub fields: Vec<Field>,
    pub is_cyclic: bool,
    /// Whether a copy could be told from the original, even if neither changes.
    pub has_identity: bool,
    /// Whether it can be in a dynamic value.
    pub is_boxed: bool,
    pub table: Option<Table>,
    pub sharing: Sharing,
}

pub(super) struct Field {
    pub key: Key,
    pub name: Name,
    pub repr: Repr,
    pub cell: Cell,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Key {
    Var(VarId),
    /// The nearest object around it.
    Outer,
    /// The order in which the others were declared.
    Order,
}

/// The functions of the runtime's `Scope`.
pub(super) struct Table {
    pub names: FunctionId,
    pub field: FunctionId,
    pub set_field: Option<FunctionId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sharing {
    /// One owner holds it in place, and lends it.
    Unique,
    /// The same, and it only borrows the object around it.
    Nested,
    /// Each owner holds a copy.
    Copied,
    /// It is on the heap, behind a `Gc`.
    Counted,
}

/// The values of one function literal.
pub(super) struct Closure {
    pub name: Option<Name>,
    pub arity: usize,
    /// The object that stands for each. Without one, they are the runtime's `Stateless`.
    pub environment: Option<Object>,
    pub source: Option<Vec<String>>,
    pub entry: Option<FunctionId>,
}

/// A Rust enum.
pub(super) struct Union {
    pub variants: Vec<Kind>,
    pub is_cyclic: bool,
}

pub(super) struct Constant {
    pub name: Name,
    pub comment: Option<Rc<str>>,
    /// A literal.
    pub value: Node,
}

impl Local {
    pub fn new(name: impl Into<Name>, repr: Repr) -> Local {
        let (cell, passing, custody) = (Cell::Fixed, Use::Owned, Custody::Usual);
        Local { name: name.into(), repr, cell, passing, custody, is_context: false, is_mutable: false }
    }

    pub fn borrowed(name: impl Into<Name>, repr: Repr) -> Local {
        Local { passing: Use::Borrowed, is_context: true, ..Local::new(name, repr) }
    }

    /// The repr of a node that is the local itself, and not what is in its cell.
    pub fn outside(&self) -> Repr {
        if self.cell == Cell::Fixed { self.repr } else { Repr::Opaque }
    }
}

impl Function {
    pub fn new(name: impl Into<Name>, role: Role) -> Function {
        let (parameters, locals, body) = (Vec::new(), IndexVec::new(), Node::nothing());
        Function {
            name: name.into(),
            label: None,
            comment: None,
            role,
            position: None,
            parameters,
            locals,
            body,
            result: Custody::Usual,
            guard: Guard::Needless,
        }
    }

    pub fn add_parameter(&mut self, local: Local) -> LocalId {
        self.parameters.push(self.locals.next_idx());
        self.locals.push(local)
    }

    pub fn read(&self, local: LocalId) -> Node {
        Node::leaf(Op::Local(local), self.locals[local].outside())
    }
}

impl Plan {
    /// The class whose objects stand for a `kind`.
    pub fn class_of(&self, kind: Kind) -> Option<Object> {
        match kind {
            Kind::Struct(object) => Some(object),
            Kind::Function(function) => self.closures[&function].environment,
            _ => None,
        }
    }

    /// The class of a `repr` that is nothing but an object.
    pub fn instance_of(&self, repr: Repr) -> Option<Object> {
        if let Repr::One(kind) = repr { self.class_of(kind) } else { None }
    }

    pub fn is_counted(&self, object: Object) -> bool {
        self.classes[&object].sharing == Sharing::Counted
    }

    /// Whether this field of `object` is a Rust reference.
    pub fn is_borrowed(&self, object: Object, key: Key) -> bool {
        key == Key::Outer && self.classes[&object].sharing == Sharing::Nested
    }

    pub fn is_copy(&self, repr: Repr) -> bool {
        match repr.kind() {
            Some(Kind::Integer | Kind::Char | Kind::Builtin(_) | Kind::Lent(_)) => true,
            Some(kind @ Kind::Function(_)) => self.class_of(kind).is_none(),
            Some(_) => false,
            None => !matches!(repr, Repr::Value | Repr::Pause | Repr::Opaque),
        }
    }

    /// What `node` needs of its operand at `index`.
    pub fn use_of(&self, node: &Node, index: usize) -> Use {
        let wanted = match &node.op {
            &Op::Call(callee, _) => self.functions[callee].locals[self.functions[callee].parameters[index]].passing,
            Op::Runtime(routine) => routine.uses.get(index).copied().unwrap_or(Use::Owned),
            Op::Field(..) | Op::Discard => Use::Lent,
            &Op::New(object) if self.is_borrowed(object, self.classes[&object].fields[index].key) => Use::Lent,
            Op::Content(_) | Op::Captured | Op::Is(_) | Op::Infix(_) | Op::Print(_) | Op::NewArray | Op::Clone => {
                Use::Borrowed
            }
            Op::Crossing(crossing) if !matches!(**crossing, Crossing::Take(..)) => {
                if matches!(node.operands[index].repr, Repr::One(Kind::Lent(_))) { Use::Owned } else { Use::Borrowed }
            }
            Op::Switch(_) if index == 0 => Use::Borrowed,
            _ => Use::Owned,
        };
        let repr = node.operands[index].repr;
        if repr.is_integer() || matches!(repr, Repr::One(Kind::Char) | Repr::At) { Use::Owned } else { wanted }
    }

    /// Visits each operand under `node`, with the operation that it is in and what that needs of it.
    pub fn each_use<'a>(&self, node: &'a Node, visitor: &mut impl FnMut(&'a Node, &'a Node, Use)) {
        node.visit(&mut |user| {
            let operands = user.operands.iter().enumerate();
            operands.for_each(|(index, operand)| visitor(user, operand, self.use_of(user, index)));
        });
    }

    /// Lets `change` work on the body of a function while it looks at the rest.
    pub fn rewrite(&mut self, id: FunctionId, change: impl FnOnce(&Plan, &mut Node)) {
        let mut body = std::mem::replace(&mut self.functions[id].body, Node::nothing());
        change(self, &mut body);
        self.functions[id].body = body;
    }
}
