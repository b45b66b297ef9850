//! Calls. One goes straight to a copy, once the kind of the callee is known.

use super::frame::{Case, Cases};
use super::variable::Origin;
use super::{Lowerer, instance};
use crate::pagan::bridge::crossing::Glue;
use crate::pagan::infer::{CopyId, Object};
use crate::pagan::ir::{self, ExprId};
use crate::pagan::layout::{Constant, GLOBALS, Storage};
use crate::pagan::plan::{FunctionId, Node, Op, routine};
use crate::pagan::represent::{Kind, Repr};
use crate::pagan::syntax::ast::Name;

pub(super) fn effects_of(nodes: impl IntoIterator<Item = Node>) -> Node {
    Node::sequence(nodes.into_iter().map(Node::discarded))
}

impl Lowerer<'_> {
    pub(super) fn call(&mut self, call: ExprId, callee: ExprId, arguments: &[ExprId], want: Repr) -> Node {
        let result = if want == Repr::Unit { want } else { self.repr_of(call) };
        let (name, method) = match &self.program[callee].kind {
            ir::Kind::Field(object, name) if self.is_method(*object, name) => (name.to_string(), Some((*object, name))),
            ir::Kind::Field(_, name) | ir::Kind::Read(ir::Lookup { name, .. }) => (format!("call_{name}"), None),
            _ => ("call".to_owned(), None),
        };
        let subject = match method {
            Some((object, name)) => self.subject(callee, object, name),
            None => self.value(callee),
        };
        let is_cut_short = arguments.iter().any(|&argument| self.typing.of(self.frame.copy, argument).is_empty());
        let arguments: Vec<Node> = arguments.iter().map(|&argument| self.argument(argument)).collect();
        if is_cut_short {
            return effects_of(std::iter::once(subject).chain(arguments)).then(routine::UNREACHABLE.call([], result));
        }
        let case: Case = &|this, subject, arguments| {
            let callee = match method {
                Some((_, name)) => {
                    this.in_struct(callee, subject, name, result, &|this, var, origin: Origin| this.load(var, origin))
                }
                None => subject,
            };
            this.call_known(call, callee, arguments, result)
        };
        let kinds = self.kinds_of(method.map_or(callee, |(object, _)| object));
        self.dispatch(Some(call), subject, arguments, &Cases { name: &name, kinds: Some(&kinds), result, case })
    }

    /// Whether `object.name` is a function that never changes, in whichever struct `object` is.
    fn is_method(&self, object: ExprId, name: &Name) -> bool {
        let has_it = |object: Object| {
            self.program.look_up_field(object.scope, name).settled().is_some_and(|var| {
                let owner = self.typing.around(object.copy, self.program[var].scope).copy;
                matches!(self.layout.storage.get(&(owner, var)), Some(Storage::Constant(Constant::Function(_))))
            })
        };
        let kinds = self.kinds_of(object);
        !kinds.is_empty() && kinds.into_iter().all(|kind| matches!(kind, Kind::Struct(object) if has_it(object)))
    }

    fn call_known(&mut self, call: ExprId, callee: Node, arguments: Vec<Node>, result: Repr) -> Node {
        match callee.repr {
            Repr::One(Kind::Builtin(builtin)) => {
                callee.discarded().then(self.call_builtin(call, builtin, arguments, result))
            }
            Repr::One(Kind::Function(function)) => {
                match self.typing.copies[self.frame.copy].calls.get(&(call, function.scope)) {
                    Some(&target) => self.call_copy(call, target, callee, arguments),
                    None => {
                        let scope = &self.program[function.scope];
                        let name = scope.label.as_deref().unwrap_or("");
                        callee.discarded().then(self.wrong_arity(call, name, scope.parameters.len(), arguments, result))
                    }
                }
            }
            Repr::Value => routine::APPLY.call([callee, self.slice(arguments), self.at(call)], Repr::Value),
            _ => {
                let callee = self.stand_in(callee);
                let at = self.at(call);
                routine::NOT_A_FUNCTION.call([callee, effects_of(arguments).then(at)], result)
            }
        }
    }

    pub(super) fn call_copy(&mut self, call: ExprId, target: CopyId, callee: Node, arguments: Vec<Node>) -> Node {
        let (context, mut operands) = (&self.layout.contexts[target], Vec::new());
        let statements =
            match self.layout.environments.get(&self.typing.function_of(target)).filter(|_| context.takes_outer) {
                Some(&environment) => {
                    operands.push(callee.retagged(instance(environment)));
                    Node::nothing()
                }
                None => callee.discarded(),
            };
        operands.extend(context.takes_globals.then(|| self.object(GLOBALS)));
        for (&parameter, argument) in self.program[self.typing.copies[target].frame].parameters.iter().zip(arguments) {
            operands.push(self.cast(argument, self.parameter_of(target, parameter)));
        }
        operands
            .extend((self.program.glue(self.typing.copies[target].frame) == Some(Glue::Import)).then(|| self.at(call)));
        statements.then(self.call_at(call, FunctionId::new(target.index()), operands, self.result_of(target)))
    }

    pub(super) fn wrong_arity(
        &mut self,
        call: ExprId,
        name: &str,
        arity: usize,
        arguments: Vec<Node>,
        result: Repr,
    ) -> Node {
        let [arity, given] = [arity, arguments.len()].map(|count| Node::leaf(Op::Integer(count as i32), Repr::Opaque));
        effects_of(arguments).then(routine::WRONG_ARITY.call([Node::name(name), arity, given, self.at(call)], result))
    }

    /// The arguments as dynamic values.
    pub(super) fn slice(&mut self, arguments: Vec<Node>) -> Node {
        Node::plain(
            Op::Slice,
            arguments.into_iter().map(|argument| self.cast(argument, Repr::Value)).collect(),
            Repr::Opaque,
        )
    }
}
