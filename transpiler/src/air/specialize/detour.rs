//! Hands statements to the evaluator, where a context has to be a value.
//!
//! ```text
//! _ do _[_n set 1, _ eval code, n + 1]      only `_ eval code` goes, with a map that has `n` and `code`
//! ```
//!
//! Only a statement of a block that ends its frame can go, since what follows it is then just the rest of that block. The
//! frame's variables are put in a map, and taken out again after. If the statement has changed a key that it does not
//! name, such as `+`, the evaluator finishes the block too.
//!
//! A dynamic value that is called may take the context. Where it is in a key, that is tested once before the statement.

use std::rc::Rc;

use pentoxide_runtime::air::internal::{Kind, Val};

use super::flow::Target;
use super::frame::FrameId;
use super::place::Context;
use super::{Flow, Pass};
use crate::air::ast::NodeId;
use crate::air::ir::{Argument, Callee, Purpose, Stmt, Value};
use crate::air::ty::{ANY, BIT, Decision, Order, Site, Ty, UNIT};
use crate::diagnostic::Diagnostic;

/// So many statements in a row that run once, and have no loop, are not worth compiling.
const LONG_RUN: usize = 600;
/// Nor is what follows this many that were written, or this many loops in one function.
const MAX_WRITTEN: usize = 150_000;
const MAX_LOOPS: usize = 400;

impl Pass {
    /// Gives up on the current statement of `frame`, because of `reason`.
    pub(super) fn expose<T>(&mut self, frame: FrameId, reason: &str) -> Flow<T> {
        let (anchor, remark) = (self.body.frames[frame].anchor, format!("this goes to the evaluator, as {reason}"));
        self.types.facts.evaluate(anchor, self.body.is_repeated.then(|| Diagnostic::remark(self.at, remark)));
        None
    }

    /// A key that was tested must stay as it is.
    pub(super) fn note_change(&mut self, frame: FrameId, key: &Val) {
        if self.body.frames[frame].guarded.contains(key) {
            self.expose::<()>(frame, "it calls a function that is not known, which may take its context");
        }
    }

    /// Calls a dynamic value, which was read from `key` if that is given.
    pub(super) fn call_unknown(&mut self, function: Value, input: Value, context: &Context, key: Option<Val>) -> Flow {
        self.remark("this calls a function that is not known");
        self.is_disturbed = true;
        let may_take_context = self.holds(&Decision::ContextsAreTaken) || self.holds(&Decision::Open);
        let (function, input) = (Argument::Shared(function), Argument::Owned(self.dynamic(input)));
        match (context, key) {
            (Context::Place(spot), _) if may_take_context => {
                let spot = self.retype(spot, ANY);
                let context = Argument::Exclusive(self.place(&spot, true));
                return self.checked(
                    ANY,
                    Callee::Function("call_in"),
                    vec![Argument::Machine, context, function, input],
                );
            }
            (Context::Place(spot), _) => self.touch(spot),
            (&Context::Frame(frame), Some(key))
                if may_take_context && !self.body.frames[frame].guarded.contains(&key) =>
            {
                let anchor = self.body.frames[frame].anchor;
                if self.types.facts.guards(anchor).contains(&key) {
                    return self.expose(frame, "it calls a function that is not known, which may take its context");
                }
                self.types.facts.guard(anchor, key);
            }
            (&Context::Frame(frame), None) if may_take_context => {
                return self.expose(frame, "it calls a function that is not known, which may take its context");
            }
            _ => {}
        }
        self.checked(ANY, Callee::Function("call_free"), vec![Argument::Machine, function, input])
    }

    /// Compiles the statement at `site`, unless it has to be evaluated. `rest` evaluates from there to the frame's end.
    fn anchored(
        &mut self,
        site: Site,
        frame: FrameId,
        rest: &dyn Fn(&mut Pass) -> Flow<()>,
        compile: impl FnOnce(&mut Pass) -> Flow<()>,
    ) -> Result<Flow<()>, ()> {
        if self.holds(&Decision::Evaluated(site)) {
            return Err(());
        }
        let (checkpoint, outer) = (self.checkpoint(), self.body.frames[frame].clone());
        let is_there = |key: &&Val| self.slot_type(frame, key) == ANY;
        let guarded: Rc<[Val]> = self.types.facts.guards(site).iter().filter(is_there).cloned().collect();
        for key in guarded.iter() {
            let function = Argument::Shared(self.snapshot(frame, key));
            let takes_context = self.pure(BIT, Callee::Method("takes_context"), vec![function]);
            self.require(takes_context, false, rest);
        }
        (self.body.frames[frame].anchor, self.body.frames[frame].guarded) = (site, guarded);
        let flow = compile(self);
        if self.holds(&Decision::Evaluated(site)) {
            self.roll_back(checkpoint);
            return Err(());
        }
        if let Some(current) = self.body.frames.get_mut(frame) {
            (current.anchor, current.guarded) = (outer.anchor, Rc::new([]));
        }
        Ok(flow)
    }

    /// The frame as a dynamic value, and `code` as one.
    fn handed_over(&mut self, frame: FrameId, code: NodeId, purpose: Purpose) -> [Value; 2] {
        self.decide(Decision::Open);
        self.decide(Decision::HasDetours);
        self.is_disturbed = true;
        let (context, code) = (self.context_value(frame), Value::of(self.types.quoted(code)));
        [context, code].map(|value| self.convert_for(value, ANY, purpose))
    }

    /// Runs the body of a function or of a file.
    pub(super) fn run_body(&mut self, body: NodeId, frame: FrameId, to: &Target) -> Flow<()> {
        let evaluate = |pass: &mut Pass| {
            let [context, code] = pass.handed_over(frame, body, Purpose::Once);
            let arguments = vec![Argument::Owned(context), Argument::Machine, Argument::Shared(code)];
            let value = pass.checked(ANY, Callee::Method("evaluate"), arguments);
            pass.deliver(value, to)
        };
        let site = self.types.facts.at(self.site, body);
        self.comment(body);
        let compiled = self.anchored(site, frame, &evaluate, |pass| pass.flow(body, frame, &to.ending(frame)));
        compiled.unwrap_or_else(|()| evaluate(self))
    }

    /// Runs a block that ends its frame.
    pub(super) fn run_anchored(&mut self, block: NodeId, frame: FrameId, to: &Target) -> Flow<()> {
        let statements = self.types.syntax[block].children.clone();
        let finish = |pass: &mut Pass, start: usize| {
            let [context, code] = pass.handed_over(frame, block, Purpose::Once);
            let arguments =
                vec![Argument::Owned(context), Argument::Machine, Argument::Shared(code), Argument::Number(start)];
            let value = pass.checked(ANY, Callee::Method("finish"), arguments);
            pass.deliver(value, to)
        };
        let (mut index, mut run_end) = (0, 0);
        while index < statements.len() {
            let mut end = index + 1;
            if !self.body.is_repeated && statements.len() > LONG_RUN && index >= run_end {
                run_end = index + statements[index..].iter().take_while(|&&node| !self.may_repeat(node)).count();
                end = if run_end - index > LONG_RUN { run_end } else { end };
            }
            let end =
                if self.written > MAX_WRITTEN || self.body.effort.loops > MAX_LOOPS { statements.len() } else { end };
            let (site, rest) = (self.part(index), |pass: &mut Pass| finish(pass, index));
            let compiled = match end - index {
                1 => self.anchored(site, frame, &rest, |pass| pass.statement(block, index, frame, to)),
                _ => Err(()),
            };
            match compiled {
                Ok(flow) => flow?,
                Err(()) if end == statements.len() => return finish(self, index),
                Err(()) => self.within(site, |pass| pass.detour(block, index..end, frame, to))?,
            }
            index = end;
        }
        self.deliver(Some(Value::of(UNIT)), to)
    }

    fn may_repeat(&self, statement: NodeId) -> bool {
        self.types.syntax.keys(statement).any(|key| key.ends_with("loop") || key.ends_with("iterate"))
    }

    /// Evaluates some `statements` of `block`, and takes the frame back.
    fn detour(&mut self, block: NodeId, statements: std::ops::Range<usize>, frame: FrameId, to: &Target) -> Flow<()> {
        let syntax = &self.types.syntax;
        self.at = syntax[syntax[block].children[statements.start]].span.unwrap_or(self.at);
        let named = syntax[block].children[statements.clone()].iter().flat_map(|&node| syntax.keys(node));
        let named: std::collections::HashSet<Val> =
            named.filter_map(|key| key.strip_prefix('_')).map(Val::key).collect();
        let slots = self.body.frames[frame].slots.clone();
        let slots = || slots.iter().filter(|slot| !slot.key.is_same(&Val::key("§")));
        // A key that may be unbound is left in the map.
        let is_sure = |ty| !matches!(self.types[ty], Ty::Maybe(_));
        let is_data = |ty| {
            matches!(
                self.types.kind(ty),
                None | Some(Kind::Bit | Kind::Integer | Kind::Decimal | Kind::Text | Kind::List)
            )
        };
        let is_free = |ty, key: &Val| {
            named.contains(key) || is_data(ty) && !matches!(self.types[ty], Ty::Quoted(_) | Ty::Union(_))
        };
        let free: Vec<Val> = slots()
            .filter(|slot| !is_sure(slot.ty) || is_free(slot.ty, &slot.key))
            .map(|slot| slot.key.clone())
            .collect();
        let (taken, left): (Vec<&Val>, Vec<&Val>) = free.iter().partition(|key| is_sure(self.slot_type(frame, key)));

        let purpose = if self.body.is_repeated { Purpose::Often } else { Purpose::Once };
        let [context, code] = self.handed_over(frame, block, purpose);
        let (var, optional) = (self.temporary(ANY), self.types.intern(Ty::Optional(ANY)));
        self.body.function.vars[var].name = Some(Val::key("context"));
        self.push(Stmt::Assign(var.into(), context));
        let names = |keys: &[&Val]| Argument::Texts(keys.iter().map(|key| key.name().to_owned()).collect());
        let range = Argument::Array(vec![Argument::Number(statements.start), Argument::Number(statements.end)]);
        let arguments = vec![
            Argument::Exclusive(var.into()),
            Argument::Machine,
            Argument::Shared(code),
            range,
            names(&taken),
            names(&left),
        ];
        let outcome = self.checked(optional, Callee::Method("detour"), arguments)?;
        self.labelled(|pass, next| {
            pass.unwrap(outcome, ANY, |pass, result| match result {
                Some(result) => pass.deliver(Some(result), to),
                None => pass.jump(next, Value::of(UNIT)),
            })
        })?;

        Rc::make_mut(&mut self.body.frames[frame].slots).retain(|slot| !left.contains(&&slot.key));
        for key in taken {
            let arguments = vec![Argument::Exclusive(var.into()), Argument::Text(key.name().to_owned())];
            let value = self.effect(ANY, Callee::Method("withdraw"), arguments)?;
            self.store_slot(frame, key, value);
        }
        let open = self.types.intern(Ty::Ledger(Order::Open));
        let ledger = self.pure(open, Callee::Function("Ledger::of"), vec![Argument::Owned(Value::read(ANY, var))]);
        self.store_slot(frame, &self.types.ledger.clone(), ledger);
        Some(())
    }
}
