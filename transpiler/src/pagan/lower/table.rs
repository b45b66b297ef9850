//! The ways in for code that knows nothing of an object: the printer, a host, and operations on unknown values.

use super::frame::Frame;
use super::variable::Origin;
use super::{Lowerer, instance};
use crate::pagan::infer::{CopyId, Object};
use crate::pagan::ir::{Lookup, VarId};
use crate::pagan::plan::{Function, FunctionId, Key, Local, Node, Op, Role, Table, routine};
use crate::pagan::represent::{Kind, Repr};

impl<'a> Lowerer<'a> {
    pub(super) fn callbacks(&mut self) {
        for (&function, &target) in &self.typing.escaped.objects {
            let entry = target.map(|target| self.callback(function, "entry", |this| this.entry(function, target)));
            self.plan.closures.entry(function).and_modify(|closure| closure.entry = entry);
        }
        for &object in
            self.layout.classes.keys().filter(|&&object| self.reprs.demand.printed.contains(&Kind::Struct(object)))
        {
            let fields = self.typing.table(object);
            let assignable = Vec::from_iter(fields.iter().filter(|(_, is_assignable)| *is_assignable).cloned());
            let table = Table {
                names: self.callback(object, "names", |this| this.names(object)),
                field: self.callback(object, "field", |this| this.getter(object, &fields)),
                set_field: (!assignable.is_empty())
                    .then(|| self.callback(object, "set_field", |this| this.setter(object, &assignable))),
            };
            self.plan.classes.entry(object).and_modify(|class| class.table = Some(table));
        }
    }

    fn callback(&mut self, object: Object, name: &str, build: impl FnOnce(&mut Self) -> Node) -> FunctionId {
        self.frame = Frame::new(object.copy, Function::new(name, Role::Callback));
        self.frame.function.body = build(self).into_block();
        self.plan.functions.push(self.frame.function.clone())
    }

    fn entry(&mut self, function: Object, target: CopyId) -> Node {
        let value = self.frame.function.add_parameter(Local::borrowed("function", Repr::Value));
        let callee = self.cast(self.frame.function.read(value), Repr::One(Kind::Function(function)));
        let (mut statements, scope) = (Node::nothing(), &self.program[function.scope]);
        if let Some(&environment) =
            self.layout.environments.get(&function).filter(|_| self.layout.contexts[target].takes_globals)
        {
            let local = self.frame.function.locals.push(Local::new("environment", instance(environment)));
            statements = Node::assign(local, callee.clone().retagged(instance(environment)));
            self.frame.objects.insert(environment, local);
            self.frame.outer = Some(environment);
        }
        let arguments = (0..scope.parameters.len()).map(|index| Node::leaf(Op::Argument(index), Repr::Value)).collect();
        let call = self.call_copy(scope.literal, target, callee, arguments);
        statements.then(self.cast(call, Repr::Value))
    }

    fn this(&mut self, object: Object) -> Origin {
        let this = self.take_object(object);
        Origin::Struct(self.frame.function.read(this), object)
    }

    fn names(&mut self, object: Object) -> Node {
        let (origin, vars) = (self.this(object), &self.program[object.scope].vars);
        if self.layout.classes[&object].records_order {
            let order = Node::new(Op::Field(object, Key::Order), vec![self.object(object)], Repr::Opaque);
            return routine::NAMES.call([order], Repr::Opaque);
        }
        let tests =
            vars.iter().map(|&var| self.is_declared(var, &origin).unwrap_or_else(|| Node::truth(true))).collect();
        Node::new(Op::Declared(vars.iter().map(|&var| self.program[var].name.clone()).collect()), tests, Repr::Opaque)
    }

    fn getter(&mut self, object: Object, fields: &[(Lookup, bool)]) -> Node {
        let origin = self.this(object);
        self.by_name(&origin, fields, &Node::leaf(Op::Zero, Repr::Opaque), &|this, var, origin| {
            let value = this.load(var, origin);
            routine::SOME.call([this.cast(value, Repr::Value)], Repr::Opaque)
        })
    }

    fn setter(&mut self, object: Object, fields: &[(Lookup, bool)]) -> Node {
        let (origin, value) = (self.this(object), self.frame.function.add_parameter(Local::new("value", Repr::Value)));
        self.by_name(&origin, fields, &Node::truth(false), &|this, var, origin| {
            this.store(var, origin, this.frame.function.read(value)).then(Node::truth(true))
        })
    }

    fn by_name(
        &mut self,
        origin: &Origin,
        fields: &[(Lookup, bool)],
        missing: &Node,
        found: &dyn Fn(&mut Self, VarId, Origin) -> Node,
    ) -> Node {
        let arms = fields
            .iter()
            .map(|(lookup, _)| self.search(lookup, origin.clone(), missing.repr, found, &|_| missing.clone()));
        let arms = arms.chain([missing.clone()]).map(Node::into_block).collect();
        Node::new(Op::Table(fields.iter().map(|(lookup, _)| lookup.name.clone()).collect()), arms, missing.repr)
    }
}
