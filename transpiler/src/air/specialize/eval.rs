//! The six rules, and blocks.

use pentoxide_runtime::air::internal::{Kind, Map, Val, excerpt};

use super::flow::Target;
use super::frame::FrameId;
use super::place::Context;
use super::{Flow, Onward, Pass};
use crate::air::ast::{NodeId, literal_key};
use crate::air::ir::{Argument, At, Callee, Expr, Stmt, Value};
use crate::air::ty::{ANY, NEVER, Ty, UNIT};

/// Evaluation that nests deeper, or that has written more statements, is left to the evaluator.
const MAX_DEPTH: usize = 1100;
const MAX_WRITTEN: usize = 400_000;
/// A constant of more nodes is a dynamic value, which is parsed when the program needs it.
const MAX_SPELLED: usize = 1500;
/// A longer list of data is a vector from the start.
const MAX_TUPLE: usize = 8;
/// A map of more keys, which holds only data, is a table.
const MAX_FIELDS: usize = 64;

impl Pass {
    pub(super) fn eval(&mut self, node: NodeId, frame: FrameId) -> Flow {
        self.eval_onward(node, frame, None)
    }

    /// Evaluates `node`, and sends its value `to` there.
    pub(super) fn flow(&mut self, node: NodeId, frame: FrameId, to: &Target) -> Flow<()> {
        let value = self.eval_onward(node, frame, Some(to));
        self.deliver(value, to)
    }

    pub(super) fn eval_onward(&mut self, node: NodeId, frame: FrameId, to: Onward) -> Flow {
        if self.depth > MAX_DEPTH || self.written > MAX_WRITTEN {
            return self.expose(0, "it is too large to compile");
        }
        let (outer, site) = (self.at, self.types.facts.at(self.site, node));
        (self.at, self.depth) = (self.types.syntax[node].span.unwrap_or(outer), self.depth + 1);
        let value = self.within(site, |pass| pass.judging(node, |pass| pass.rule(node, frame, to)));
        (self.at, self.depth) = (outer, self.depth - 1);
        if let (Some(observed), Some(value)) = (&mut self.observed, &value) {
            observed.push((node, value.ty));
        }
        value
    }

    fn rule(&mut self, node: NodeId, frame: FrameId, to: Onward) -> Flow {
        let written = &self.types.syntax[node];
        let (value, children) = (written.value.clone(), written.children.clone());
        match (value.kind(), value.as_key().map(literal_key)) {
            (_, Some(Some(literal))) => Some(self.constant(Val::key(literal))),
            (_, Some(None)) => self.get(frame, &value),
            (Kind::Quote, _) => Some(Value::of(self.types.quoted(children[0]))),
            (Kind::Call, _) => {
                let function = self.callee(children[0], frame)?;
                let (input, key) = (self.eval(children[1], frame)?, self.types.syntax[children[0]].value.clone());
                match function.ty {
                    ANY => self.call_unknown(function, input, &Context::Frame(frame), Some(key).filter(Val::is_key)),
                    _ => self.apply(function, input, &Context::Frame(frame), to),
                }
            }
            (Kind::Solve, _) => {
                let (function, output) = (self.callee(children[0], frame)?, self.eval(children[1], frame)?);
                let [function, output] = [function, output].map(|value| Argument::Shared(self.dynamic(value)));
                self.checked(ANY, Callee::Fallible("fact::solution"), vec![Argument::Machine, function, output])
            }
            _ if children.is_empty() && !matches!(value.kind(), Kind::List | Kind::Map) => Some(self.constant(value)),
            _ if self.types.syntax[node].size > MAX_SPELLED && self.is_mostly_constant(node) => self.large(node, frame),
            (kind, _) => {
                let parts = children.iter().map(|&child| self.eval(child, frame)).collect::<Flow<Vec<Value>>>()?;
                Some(self.compound(kind, &value, parts))
            }
        }
    }

    /// A function is checked before its input is evaluated.
    fn callee(&mut self, node: NodeId, frame: FrameId) -> Flow {
        let function = self.eval(node, frame)?;
        if self.types.kind(function.ty).is_some_and(|kind| kind != Kind::Function) {
            let message = format!("only a function can be called, but this is {}", self.types.described(function.ty));
            self.mistake(
                message,
                Some("`a f b` and `_ f x` call `f`, and the items of a list have commas between them".to_owned()),
            );
        }
        match (self.types.kind(function.ty), self.types.constant(function.ty)) {
            (Some(Kind::Function), _) => Some(function),
            (_, Some(value)) => self.refuse(format!("{} is not a function", excerpt(value))),
            _ => {
                let function = self.dynamic(function);
                self.checked(ANY, Callee::Method("into_callable"), vec![Argument::Owned(function)])
            }
        }
    }

    fn compound(&mut self, kind: Kind, written: &Val, parts: Vec<Value>) -> Value {
        let is_code =
            |part: &Value| matches!(self.types[part.ty], Ty::Quoted(node) if self.types.syntax[node].has_calls);
        let is_data = !parts.iter().any(|part| is_code(part) || self.types.kind(part.ty) == Some(Kind::Function));
        let (count, has_code) = (parts.len(), parts.iter().any(is_code));
        let (value, is_table) = match written.get::<Map>() {
            Some(map) => {
                (self.record(map.iter().map(|(key, _)| key.clone()).collect(), parts), is_data && count > MAX_FIELDS)
            }
            None if kind == Kind::List && !has_code && count > MAX_TUPLE => {
                let ty = self.types.intern(Ty::Node(kind, parts.iter().map(|part| part.ty).collect()));
                (Value { ty, expr: Expr::Make(parts) }, true)
            }
            None => (self.node(kind, parts), kind == Kind::List && count == 0),
        };
        if !is_table || value.ty == ANY {
            return value;
        }
        let container = self.types.container(kind, self.site);
        let value = self.convert(value, container);
        self.bind(value)
    }

    /// Whether no more than a few of the nodes on the way to its parts have anything to evaluate.
    fn is_mostly_constant(&self, node: NodeId) -> bool {
        let syntax = &self.types.syntax;
        let varying = syntax[node].children.iter().filter(|&&child| !syntax[child].is_constant).count();
        syntax[node].is_constant || syntax[node].value.kind().arity() == 0 && varying * 8 < syntax[node].children.len()
    }

    /// A large list or map as a dynamic value, with the few parts that are not constant put in.
    fn large(&mut self, node: NodeId, frame: FrameId) -> Flow {
        let (mut positions, mut values) = (Vec::new(), Vec::new());
        for (index, child) in self.types.syntax[node].children.clone().into_iter().enumerate() {
            if !self.types.syntax[child].is_constant {
                let value = self.eval(child, frame)?;
                positions.push(Argument::Number(index));
                values.push(Argument::Owned(self.dynamic(value)));
            }
        }
        let quoted = self.types.quoted(node);
        let template = Argument::Owned(self.dynamic(Value::of(quoted)));
        self.checked(
            ANY,
            Callee::Method("instantiate"),
            vec![template, Argument::Array(positions), Argument::Array(values)],
        )
    }

    /// Evaluates the code that `value` is, if that is known. Otherwise the frame has to be a value.
    pub(super) fn eval_value(&mut self, code: Value, frame: FrameId, to: Onward) -> Flow {
        self.split(code, to, |pass, code, to| match (pass.types.code(code.ty), pass.types.kind(code.ty)) {
            (Some(node), _) => pass.eval_onward(node, frame, to),
            (_, Some(Kind::Bit | Kind::Integer | Kind::Decimal | Kind::Text | Kind::Function)) => Some(code),
            _ => pass.expose(frame, "the code that it evaluates is not known"),
        })
    }

    /// The block that `value` is, if that is known and well formed.
    pub(super) fn block_of(&mut self, value: &Value) -> Option<NodeId> {
        let node = match self.types[value.ty] {
            Ty::List(class) if self.types.facts.items(class) == NEVER => {
                let empty = self.types.intern(Ty::Node(Kind::List, [].into()));
                self.types.code(empty)
            }
            _ => self.types.code(value.ty),
        };
        node.filter(|&node| self.types.syntax.is_block(node))
    }

    pub(super) fn run_block(&mut self, block: NodeId, frame: FrameId, to: &Target) -> Flow<()> {
        let site = self.types.facts.at(self.site, block);
        self.within(site, |pass| {
            if to.ends == Some(frame) {
                return pass.run_anchored(block, frame, to);
            }
            (0..pass.types.syntax[block].children.len())
                .try_for_each(|index| pass.statement(block, index, frame, to))?;
            pass.deliver(Some(Value::of(UNIT)), to)
        })
    }

    /// The last statement sends its value `to` there, as does a `.try` that leaves.
    pub(super) fn statement(&mut self, block: NodeId, index: usize, frame: FrameId, to: &Target) -> Flow<()> {
        let syntax = &self.types.syntax;
        let (node, is_last) = (syntax[block].children[index], index + 1 == syntax[block].children.len());
        let (tried, at) =
            (syntax.directive(node).map(|_| syntax[node].children[1]), syntax[node].span.unwrap_or(self.at));
        let at = At { span: at, ..self.here() };
        self.comment(node);
        match tried {
            Some(input) => {
                let site = self.types.facts.at(self.site, node);
                self.within(site, |pass| pass.labelled(|pass, next| pass.flow(input, frame, &to.or_next(next, at))))
                    .map(drop)
            }
            None if is_last => self.flow(node, frame, to),
            None => self.eval(node, frame).map(drop),
        }
    }

    /// The comments on a statement that makes a function go to that function instead.
    pub(super) fn comment(&mut self, node: NodeId) {
        let syntax = &self.types.syntax;
        self.comments = syntax.comments.get(&node).cloned().unwrap_or_default();
        let made = |&pair: &NodeId| syntax[*syntax[pair].children.get(1)?].value.parts(Kind::Call)?[0].as_key();
        if !self.comments.is_empty() && syntax[node].children.get(1).and_then(made) != Some("function") {
            self.body.block.extend(self.comments.drain(..).map(Stmt::Comment));
        }
    }
}
