//! The objects of scopes: their classes, their making, and the ways to them.

use super::variable::Origin;
use super::{Lowerer, instance};
use crate::pagan::bridge::crossing::Glue;
use crate::pagan::infer::Object;
use crate::pagan::ir::{ScopeKind, VarId};
use crate::pagan::layout::{Cell, GLOBALS, Storage};
use crate::pagan::plan::{Class, Field, Key, Local, Node, Op, Role, Sharing, routine};
use crate::pagan::represent::{Kind, Repr};

impl Lowerer<'_> {
    fn cell_of(&self, object: Object, var: VarId) -> (Cell, bool) {
        match self.layout.storage[&(object.copy, var)] {
            Storage::Field { cell, is_ready, .. } => (cell, is_ready),
            _ => unreachable!("a class lists only its fields"),
        }
    }

    pub(super) fn class(&self, object: Object, is_compared: bool) -> Class {
        let (class, demand, kind) = (&self.layout.classes[&object], &self.reprs.demand, Kind::Struct(object));
        let fixed = |key: Key, name: &str, repr: Repr| Field { key, name: name.into(), repr, cell: Cell::Fixed };
        let vars = class.vars.iter().map(|&var| {
            let repr = self.reprs.of(self.typing.of_shared(object.copy, var));
            Field { cell: self.cell_of(object, var).0, ..fixed(Key::Var(var), &self.program[var].name, repr) }
        });
        let outer =
            class.is_linked.then(|| fixed(Key::Outer, "outer", instance(self.layout.outer(self.typing, object))));
        let order = class.records_order.then(|| fixed(Key::Order, "order", Repr::Opaque));
        let (is_cyclic, is_printed) = (self.layout.cyclic.contains(&kind), demand.printed.contains(&kind));
        let (name, instance) = self.names_of(object);
        Class {
            name: name.into(),
            instance: instance.into(),
            fields: vars.chain(outer).chain(order).collect(),
            is_cyclic,
            has_identity: is_printed && is_cyclic || is_compared,
            is_boxed: is_printed,
            table: None,
            sharing: Sharing::Counted,
        }
    }

    /// For the type, and for a local. A struct is named after the function that returns it.
    fn names_of(&self, object: Object) -> (String, &'static str) {
        let (scope, frame) = (&self.program[object.scope], self.typing.copies[object.copy].frame);
        let label = scope.label.as_deref().unwrap_or("");
        match scope.kind {
            ScopeKind::Program => ("Globals".to_owned(), "globals"),
            ScopeKind::Function if frame == object.scope => (format!("{label}_scope"), "scope"),
            ScopeKind::Function => (format!("{label}_closure"), "closure"),
            ScopeKind::Struct => {
                let is_returned = self.reprs.demand.results[object.copy]
                    && self.typing.of(object.copy, self.program[frame].body).objects.contains(&object);
                let maker = self.program[frame]
                    .label
                    .as_deref()
                    .filter(|_| is_returned && !matches!(self.program.glue(frame), Some(Glue::Entry(_))));
                (maker.or(scope.label.as_deref()).unwrap_or("Object").to_owned(), "this")
            }
        }
    }

    /// What starts a scope: the locals that say whether they are declared.
    pub(super) fn open(&mut self, scope: Object) -> Node {
        let mut statements = Node::nothing();
        for &var in &self.program[scope.scope].vars {
            if let (Some(Storage::Local { is_optional: true }), Some(web)) =
                (self.layout.storage.get(&(scope.copy, var)), self.typing.graph.shared[var])
            {
                let empty = routine::NEW_MAYBE.call([Node::leaf(Op::Zero, Repr::Opaque)], Repr::Opaque);
                statements = statements.then(Node::assign(self.local(var, web, Cell::Maybe), empty));
            }
        }
        statements
    }

    pub(super) fn make(&mut self, object: Object) -> Node {
        let (value, name) = (self.construct(object), self.plan.classes[&object].instance.clone());
        let local = self.frame.function.locals.push(Local::new(name, instance(object)));
        self.frame.objects.insert(object, local);
        Node::assign(local, value)
    }

    fn construct(&mut self, object: Object) -> Node {
        let keys: Vec<Key> = self.plan.classes[&object].fields.iter().map(|field| field.key).collect();
        let fields = keys.into_iter().map(|key| match key {
            Key::Var(var) => self.first_value(object, var),
            Key::Outer => self.object(self.layout.outer(self.typing, object)),
            Key::Order => routine::NEW_ORDER.call([], Repr::Opaque),
        });
        Node::new(Op::New(object), fields.collect(), instance(object))
    }

    fn first_value(&mut self, object: Object, var: VarId) -> Node {
        let (cell, is_ready) = self.cell_of(object, var);
        let local = self.typing.graph.shared[var].filter(|_| is_ready).map(|web| self.local(var, web, Cell::Fixed));
        match (cell, local.map(|local| self.frame.function.read(local))) {
            (Cell::Fixed, Some(value)) => value,
            (_, Some(value)) => routine::NEW_SLOT.call([value], Repr::Opaque),
            (Cell::Once, None) => routine::NEW_ONCE.call([Node::leaf(Op::Zero, Repr::Opaque)], Repr::Opaque),
            (Cell::Maybe, None) => routine::NEW_MAYBE.call([Node::leaf(Op::Zero, Repr::Opaque)], Repr::Opaque),
            (_, None) => routine::EMPTY_SLOT.call([], Repr::Opaque),
        }
    }

    pub(super) fn struct_literal(&mut self, object: Object) -> Node {
        let body = self.program[object.scope].body;
        let statements = self.block(body, Some(object), Repr::Unit);
        statements.then(if self.layout.classes[&object].birth == body {
            self.construct(object)
        } else {
            self.object(object)
        })
    }

    /// The instance of `target` that this frame sees.
    pub(super) fn object(&mut self, target: Object) -> Node {
        match (self.frame.objects.get(&target), self.frame.outer) {
            (Some(&local), _) => self.frame.function.read(local),
            (None, Some(outer)) => {
                let start = self.object(outer);
                self.follow_links(start, outer, target)
            }
            (None, None) => {
                assert!(self.frame.is_helper() && target == GLOBALS, "the layout passes what a function reaches");
                let globals = self.take_object(GLOBALS);
                self.frame.function.read(globals)
            }
        }
    }

    fn follow_links(&self, mut node: Node, mut object: Object, target: Object) -> Node {
        while object != target {
            let outer = self.layout.outer(self.typing, object);
            (node, object) = (Node::new(Op::Field(object, Key::Outer), vec![node], instance(outer)), outer);
        }
        node
    }

    pub(super) fn reach(&mut self, origin: Origin, target: Object) -> Node {
        match origin {
            Origin::Struct(node, object) if target != GLOBALS || self.frame.function.role == Role::Callback => {
                self.follow_links(node, object, target)
            }
            origin => origin.effects().then(self.object(target)),
        }
    }

    pub(super) fn function_value(&mut self, function: Object, origin: Origin) -> Node {
        let value = match self.layout.environments.get(&function) {
            Some(&environment) if environment == function => self.construct(function),
            Some(&environment) => self.reach(origin, environment),
            None => origin.effects().then(Node::leaf(Op::Stateless, Repr::Opaque)),
        };
        value.retagged(Repr::One(Kind::Function(function)))
    }
}
