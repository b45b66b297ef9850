//! The function that is being built: one for a copy, or a helper that several operations share.

use std::collections::HashMap;
use std::rc::Rc;

use super::{Lowerer, instance};
use crate::language::Job;
use crate::pagan::bridge::crossing::Glue;
use crate::pagan::flow::NodeId;
use crate::pagan::infer::{CopyId, MAIN, Object};
use crate::pagan::ir::{self, ExprId, ScopeId, ScopeKind, TOP, VarId};
use crate::pagan::layout::GLOBALS;
use crate::pagan::plan::{Effects, Function, FunctionId, Local, LocalId, Node, Op, Pattern, Role, routine};
use crate::pagan::represent::{Kind, Repr};
use crate::pagan::resolve;
use crate::pagan::syntax::ast::Name;

pub(super) struct Frame {
    /// Whose types apply.
    pub copy: CopyId,
    pub function: Function,
    pub webs: HashMap<NodeId, LocalId>,
    pub objects: HashMap<Object, LocalId>,
    /// The object from which those of other frames are reached.
    pub outer: Option<Object>,
    /// In a helper or an import, the expression whose place it is passed.
    place: Option<(ExprId, LocalId)>,
}

impl Frame {
    pub fn new(copy: CopyId, function: Function) -> Frame {
        Frame { copy, function, webs: HashMap::new(), objects: HashMap::new(), outer: None, place: None }
    }

    pub fn is_helper(&self) -> bool {
        self.function.role == Role::Helper
    }
}

/// What to do with a value whose kind is known, given the other operands.
pub(super) type Case<'c, 'a> = &'c dyn Fn(&mut Lowerer<'a>, Node, Vec<Node>) -> Node;

/// An operation that depends on the kind of its first operand.
pub(super) struct Cases<'c, 'a> {
    pub name: &'c str,
    /// The structs and functions that it can meet, if those are fewer than the repr has room for.
    pub kinds: Option<&'c [Kind]>,
    pub result: Repr,
    pub case: Case<'c, 'a>,
}

impl<'a> Lowerer<'a> {
    pub(super) fn function(&mut self, copy: CopyId, job: &Job) {
        let (frame, context, result) =
            (self.typing.copies[copy].frame, &self.layout.contexts[copy], self.result_of(copy));
        let (scope, outer) = (&self.program[frame], self.layout.environments.get(&self.typing.function_of(copy)));
        let outer = outer.copied().filter(|_| context.takes_outer);
        let is_named_as_type = scope.label.as_ref().is_some_and(|label| label.starts_with(char::is_uppercase));
        let label = scope.label.clone().or_else(|| self.purpose(self.typing.function_of(copy)));
        let (name, role) = match (outer, result) {
            _ if copy == MAIN => ("run", Role::Start),
            (Some(outer), _) => (label.as_deref().unwrap_or("call"), Role::Method(outer)),
            (None, Repr::One(Kind::Struct(made))) if made.copy == copy && is_named_as_type => {
                ("new", Role::Constructor(made))
            }
            _ => {
                let around = scope.parent.filter(|&parent| self.program[parent].kind == ScopeKind::Struct);
                let role = around.map_or(Role::Free, |around| Role::Associated(self.typing.around(copy, around)));
                (label.as_deref().unwrap_or("anonymous"), role)
            }
        };
        let glue = self.program.glue(frame);
        let role = if let Some(Glue::Entry(export)) = glue { Role::Entry { export, is_in_place: false } } else { role };
        self.frame = Frame { outer, ..Frame::new(copy, Function::new(name, role)) };
        outer
            .into_iter()
            .chain(context.takes_globals.then_some(GLOBALS))
            .for_each(|object| _ = self.take_object(object));
        scope.parameters.iter().for_each(|&parameter| self.take_parameter(parameter));
        for name in resolve::captures(job).into_iter().filter(|_| copy == MAIN) {
            self.frame.function.add_parameter(Local::new(name, Repr::Value));
        }
        if glue == Some(Glue::Import) {
            self.frame.place = Some((scope.body, self.frame.function.add_parameter(Local::new("place", Repr::At))));
        }
        let poll = if self.typing.copies[copy].calls.is_empty() { Node::nothing() } else { self.poll(scope.body) };
        let mut body = poll.then(self.block(scope.body, Some(Object { scope: frame, copy }), result));
        if copy == MAIN && self.interface.is_some() {
            body = body.then(self.state());
        }
        let comment = if copy == MAIN { self.comment(scope.body) } else { self.comment_on(frame) };
        let function = std::mem::replace(&mut self.frame.function, Function::new("", Role::Free));
        self.plan.functions[FunctionId::new(copy.index())] = Function {
            body: body.into_block(),
            label: scope.label.clone(),
            comment,
            position: Some(self.program[scope.body].first),
            ..function
        };
    }

    /// For a function without a name: the field that it goes into, or the function and the parameter that it is passed to.
    fn purpose(&self, function: Object) -> Option<Name> {
        let literal = Some(self.program[function.scope].literal).filter(|_| function.scope != TOP)?;
        let user = self.program[literal].parent?;
        match &self.program[user].kind {
            ir::Kind::SetField { name, .. } => Some(name.clone()),
            ir::Kind::Call(_, arguments) => {
                let callee = &self.program[self.typing.copies[self.typing.targets(function.copy, user).next()?].frame];
                let parameter = callee.parameters[arguments.iter().position(|&argument| argument == literal)?];
                Some(format!("{}_{}", callee.label.as_ref()?, self.program[parameter].name).into())
            }
            _ => None,
        }
    }

    pub(super) fn comment(&self, statement: ExprId) -> Option<Rc<str>> {
        self.program.comments.get(&statement).map(|comment| comment.as_str().into())
    }

    fn comment_on(&self, function: ScopeId) -> Option<Rc<str>> {
        let declaration = self.program[self.program[function].literal].parent;
        self.comment(declaration.filter(|&parent| matches!(self.program[parent].kind, ir::Kind::Declare(..)))?)
    }

    pub(super) fn take_object(&mut self, object: Object) -> LocalId {
        let local = Local::borrowed(self.plan.classes[&object].instance.clone(), instance(object));
        let local = self.frame.function.add_parameter(local);
        self.frame.objects.insert(object, local);
        local
    }

    fn take_parameter(&mut self, var: VarId) {
        let local = Local::new(self.program[var].name.clone(), self.parameter_of(self.frame.copy, var));
        let (graph, local) = (&self.typing.graph, self.frame.function.add_parameter(local));
        self.frame.webs.extend(graph.webs[graph.parameters[&var]].map(|web| (web, local)));
    }

    pub(super) fn parameter_of(&self, copy: CopyId, var: VarId) -> Repr {
        let version = self.typing.graph.parameters[&var];
        self.reprs.of(self.typing.of_node(copy, self.typing.graph.webs[version].unwrap_or(version)))
    }

    pub(super) fn result_of(&self, copy: CopyId) -> Repr {
        match self.reprs.demand.results[copy] {
            true if copy == MAIN => Repr::Value,
            true => self.reprs.of(self.typing.of(copy, self.program[self.typing.copies[copy].frame].body)),
            false => Repr::Unit,
        }
    }

    /// The place that an error in `expr` names.
    pub(super) fn at(&mut self, expr: ExprId) -> Node {
        if !self.frame.is_helper() && self.frame.place.is_none() {
            return Node::leaf(Op::At(self.program[expr].span), Repr::At);
        }
        let Frame { place, function, .. } = &mut self.frame;
        let (_, local) = *place.get_or_insert_with(|| (expr, function.add_parameter(Local::new("place", Repr::At))));
        function.read(local)
    }

    /// A call that is part of `expr`.
    pub(super) fn call_at(&self, expr: ExprId, callee: FunctionId, operands: Vec<Node>, result: Repr) -> Node {
        Node::new(Op::Call(callee, (!self.frame.is_helper()).then(|| self.program[expr].span)), operands, result)
    }

    /// A statement that evaluates `node`, and something that gives its value as often as is needed after that.
    pub(super) fn keep(&mut self, name: &str, node: Node, meanwhile: Effects) -> (Node, Node) {
        let (statements, value) = node.split();
        let is_stable = value.effects == Effects::NONE && value.root().is_some() && !meanwhile.meets(Effects::ASSIGNS);
        if is_stable || matches!(value.op, Op::Integer(_) | Op::Text(_) | Op::Zero | Op::Stateless | Op::Constant(_)) {
            return (statements, value);
        }
        let local = self.frame.function.locals.push(Local::new(name, value.repr));
        (statements.then(Node::assign(local, value)), self.frame.function.read(local))
    }

    /// A call of a helper whose body `build` makes from the `operands`. Helpers that come out alike are one.
    pub(super) fn helper(
        &mut self,
        name: &str,
        site: Option<ExprId>,
        mut operands: Vec<Node>,
        build: impl FnOnce(&mut Self, Vec<Node>) -> Node,
    ) -> Node {
        let mut function = Function::new(name, Role::Helper);
        function.add_parameter(Local::borrowed("subject", operands[0].repr));
        operands[1..].iter().for_each(|operand| _ = function.add_parameter(Local::new("argument", operand.repr)));
        let parameters = function.parameters.iter().map(|&parameter| function.read(parameter)).collect();
        let inner = Frame::new(self.frame.copy, function);
        let outer = std::mem::replace(&mut self.frame, inner);
        let body = build(self, parameters).into_block();
        let Frame { function, place, .. } = std::mem::replace(&mut self.frame, outer);
        for &further in &function.parameters[operands.len()..] {
            operands.push(
                place
                    .filter(|&(_, local)| local == further)
                    .map(|(expr, _)| self.at(expr))
                    .unwrap_or_else(|| self.object(GLOBALS)),
            );
        }
        let (result, effects, functions) = (body.repr, body.effects, &mut self.plan.functions);
        let id = *self
            .helpers
            .entry(Function { body, ..function })
            .or_insert_with_key(|function| functions.push(function.clone()));
        let span = site.filter(|_| !self.frame.is_helper()).map(|site| self.program[site].span);
        let own = effects.beyond_locals();
        Node::new(Op::Call(id, span), operands, result).with_value(|call| call.limited_to(own))
    }

    /// Does for `subject` what `cases` does for the kind that it turns out to be. `site` is the call, if this is one.
    pub(super) fn dispatch(
        &mut self,
        site: Option<ExprId>,
        subject: Node,
        others: Vec<Node>,
        cases: &Cases<'_, 'a>,
    ) -> Node {
        if !matches!(subject.repr, Repr::Optional(_) | Repr::One(Kind::Union(_))) {
            return (cases.case)(self, subject, others);
        }
        let operands = std::iter::once(subject).chain(others).collect();
        self.helper(cases.name, site, operands, |this, operands| {
            this.switch(operands[0].clone(), &operands[1..], cases)
        })
    }

    fn switch(&mut self, subject: Node, others: &[Node], cases: &Cases<'_, 'a>) -> Node {
        let is_possible = |kind: &&Kind| {
            matches!(kind, Kind::Integer | Kind::Text | Kind::Array(_))
                || cases.kinds.is_none_or(|kinds| kinds.contains(kind))
        };
        let (patterns, rest): (Vec<(Pattern, Kind)>, _) = match subject.repr {
            Repr::Optional(kind) => (vec![(Pattern::Some, kind)], Some(self.switch(Node::integer(0), others, cases))),
            Repr::One(Kind::Union(union)) => {
                let variants = &self.reprs.unions[union];
                let patterns =
                    Vec::from_iter(variants.iter().filter(is_possible).map(|&kind| (Pattern::Variant(kind), kind)));
                let rest = (patterns.len() < variants.len()).then(|| routine::UNREACHABLE.call([], cases.result));
                (patterns, rest)
            }
            _ => {
                let node = (cases.case)(self, subject, others.to_vec());
                return self.cast(node, cases.result);
            }
        };
        let (mut arms, mut operands) = (Vec::new(), vec![subject]);
        for (pattern, kind) in patterns {
            let content = self.frame.function.locals.push(Local::borrowed("content", Repr::One(kind)));
            arms.push((pattern, content));
            operands.push(self.switch(self.frame.function.read(content), others, cases).into_block());
        }
        operands.extend(rest.map(Node::into_block));
        Node::new(Op::Switch(arms), operands, cases.result)
    }
}
