//! Branches, jumps and loops, and what is known where paths meet.
//!
//! A construct with branches does not gather their values: it sends each on to a [`Target`]. So `_ .try c test _[break]`
//! is a jump, and makes no cell. The conversions on a jump are filled in once all the jumps to its place are known.

use std::collections::HashMap;
use std::rc::Rc;

use pentoxide_runtime::air::internal::{Kind, Val};

use super::frame::{Frame, FrameId, Slot};
use super::{Effort, Flow, Onward, Pass};
use crate::air::ir::{Argument, At, Block, Callee, Expr, Label, Pattern, Purpose, Stmt, Value, VarId};
use crate::air::ty::{ANY, Decision, NEVER, Order, Site, Ty, TyId, UNBOUND, UNIT};
use crate::diagnostic::Diagnostic;
use crate::source::Span;

/// Where a value goes.
#[derive(Clone)]
pub(super) struct Target {
    sink: Sink,
    /// The frame that ends with it, if one does.
    pub ends: Option<FrameId>,
}

#[derive(Clone)]
enum Sink {
    Join(Label),
    /// As the input of `.try` or the body of a loop: the unit goes on to `next`, and what is in a cell `leave`s.
    Exit {
        leave: Rc<Sink>,
        next: Label,
        at: At,
    },
}

impl Target {
    pub fn ending(&self, frame: FrameId) -> Target {
        Target { sink: self.sink.clone(), ends: Some(frame) }
    }

    /// For what leaves to here with a cell, and otherwise goes on to `next`.
    pub fn or_next(&self, next: Label, at: At) -> Target {
        Target { sink: Sink::Exit { leave: Rc::new(self.sink.clone()), next, at }, ends: None }
    }
}

impl From<Label> for Target {
    fn from(label: Label) -> Target {
        Target { sink: Sink::Join(label), ends: None }
    }
}

/// A jump, and what is known at it.
pub(super) struct Edge {
    label: Label,
    fill: usize,
    frames: Vec<Frame>,
    exported: usize,
    value: Value,
    at: Span,
}

/// For each loop, the keys that it changes: each with its frame, and the type that it has at the head.
pub(super) type LoopHeads = HashMap<Site, Vec<(FrameId, Val, TyId)>>;

/// What to go back to, in order to write something again.
pub(super) struct Checkpoint {
    frames: Vec<Frame>,
    exported: usize,
    statements: usize,
    fills: usize,
    written: usize,
    effort: Effort,
}

impl Pass {
    pub(super) fn checkpoint(&self) -> Checkpoint {
        let (body, written) = (&self.body, self.written);
        Checkpoint {
            frames: body.frames.clone(),
            exported: body.exported,
            statements: body.block.len(),
            fills: body.fills.len(),
            written,
            effort: body.effort,
        }
    }

    pub(super) fn roll_back(&mut self, to: Checkpoint) {
        (self.body.frames, self.body.exported, self.written) = (to.frames, to.exported, to.written);
        self.body.effort = to.effort;
        self.body.block.truncate(to.statements);
        self.body.edges.retain(|edge| edge.fill < to.fills);
        self.exports.truncate(to.exported);
    }

    /// The statements that `work` writes.
    pub(super) fn nested(&mut self, work: impl FnOnce(&mut Pass)) -> Block {
        let outer = std::mem::take(&mut self.body.block);
        work(self);
        std::mem::replace(&mut self.body.block, outer)
    }

    pub(super) fn jump<T>(&mut self, label: Label, value: Value) -> Flow<T> {
        let (fill, frames, exported) = (self.body.fills.len(), self.body.frames.clone(), self.body.exported);
        self.body.fills.push(Block::new());
        self.body.edges.push(Edge { label, fill, frames, exported, value, at: self.at });
        self.push(Stmt::Edge(fill));
        None
    }

    pub(super) fn deliver<T>(&mut self, value: Flow, to: &Target) -> Flow<T> {
        let (leave, next, at) = match &to.sink {
            &Sink::Join(label) => return self.jump(label, value?),
            Sink::Exit { leave, next, at } => (Target { sink: Sink::clone(leave), ends: None }, *next, *at),
        };
        let value = value?;
        match self.types[value.ty] {
            _ if value.ty == UNIT => self.jump(next, value),
            Ty::Optional(inner) => self.unwrap(value, inner, |pass, inside| match inside {
                Some(inside) => pass.deliver(Some(inside), &leave),
                None => pass.jump(next, Value::of(UNIT)),
            }),
            Ty::Node(..) | Ty::Quoted(_) if self.types.kind(value.ty) == Some(Kind::Cell) => {
                let inner = self.parts(&value).and_then(|mut parts| parts.pop());
                self.deliver(inner, &leave)
            }
            _ => {
                let (value, optional) = (self.dynamic(value), self.types.intern(Ty::Optional(ANY)));
                let exit = self.effect(
                    optional,
                    Callee::Fallible("control::exit"),
                    vec![Argument::Owned(value), Argument::At(at)],
                );
                self.deliver(exit, to)
            }
        }
    }

    /// Writes each arm from what is known now. None of them comes back.
    pub(super) fn branch<T>(
        &mut self,
        subject: Value,
        patterns: Vec<Pattern>,
        mut arm: impl FnMut(&mut Pass, usize) -> Flow<()>,
    ) -> Flow<T> {
        let (frames, exported, at) = (self.body.frames.clone(), self.body.exported, self.at);
        let was_conditional = std::mem::replace(&mut self.body.is_conditional, true);
        let mut write = |(index, pattern): (usize, Pattern)| {
            (self.body.frames, self.body.exported, self.at) = (frames.clone(), exported, at);
            let site = self.part(index);
            (pattern, self.nested(|pass| _ = pass.within(site, |pass| arm(pass, index))))
        };
        let arms = patterns.into_iter().enumerate().map(&mut write).collect();
        self.body.is_conditional = was_conditional;
        self.push(Stmt::Match(subject, arms));
        None
    }

    /// Branches on an optional value, whose cell holds an `inner`.
    pub(super) fn unwrap<T>(
        &mut self,
        value: Value,
        inner: TyId,
        mut arm: impl FnMut(&mut Pass, Option<Value>) -> Flow<()>,
    ) -> Flow<T> {
        let var = self.temporary(inner);
        self.branch(value, vec![Pattern::Some(var), Pattern::Otherwise], |pass, index| match index {
            0 => pass.reachable(pass.held(inner, var)).and_then(|inside| arm(pass, Some(inside))),
            _ => arm(pass, None),
        })
    }

    /// Branches on a union, so that `work` gets each member by itself.
    pub(super) fn split(
        &mut self,
        value: Value,
        to: Onward,
        mut work: impl FnMut(&mut Pass, Value, Onward) -> Flow,
    ) -> Flow {
        let Ty::Union(members) = self.types[value.ty].clone() else { return work(self, value, to) };
        self.varies();
        let vars: Vec<VarId> = members.iter().map(|&member| self.temporary(member)).collect();
        let patterns = vars.iter().enumerate().map(|(index, &var)| Pattern::Member(index, var)).collect();
        self.gathering(to, |pass, to| {
            pass.branch(value, patterns, |pass, index| {
                let result = work(pass, pass.held(members[index], vars[index]), Some(to));
                pass.deliver(result, to)
            })
        })
    }

    /// Goes on if `condition` is `wanted`, and otherwise does what `otherwise` does.
    pub(super) fn require(
        &mut self,
        condition: Value,
        wanted: bool,
        otherwise: impl FnOnce(&mut Pass) -> Flow<()>,
    ) -> Flow<()> {
        if let Some(known) = self.known_bit(&condition) {
            return if known == wanted { Some(()) } else { otherwise(self) };
        }
        let (frames, mut otherwise) = (self.body.frames.clone(), Some(otherwise));
        let _: Flow = self.branch(condition, vec![Pattern::Bit(!wanted)], |pass, _| otherwise.take()?(pass));
        self.body.frames = frames;
        Some(())
    }

    /// Lets `work` send its value onward, or else gathers that.
    pub(super) fn gathering(&mut self, to: Onward, work: impl FnOnce(&mut Pass, &Target) -> Flow<()>) -> Flow {
        match to {
            Some(to) => work(self, to).and(None),
            None => self.labelled(|pass, label| work(pass, &label.into())),
        }
    }

    fn take_edges(&mut self, label: Label, frames: usize) -> Vec<Edge> {
        let mut edges: Vec<Edge> = self.body.edges.extract_if(.., |edge| edge.label == label).collect();
        edges.iter_mut().for_each(|edge| edge.frames.truncate(frames));
        edges
    }

    /// Goes on from the jumps that `work` makes to its label, with their value.
    pub(super) fn labelled(&mut self, work: impl FnOnce(&mut Pass, Label) -> Flow<()>) -> Flow {
        let (label, depth, at) = (self.body.labels.push(()), self.body.frames.len(), self.at);
        let mut block = self.nested(|pass| _ = work(pass, label));
        let mut edges = self.take_edges(label, depth);
        self.at = at;
        if edges.len() <= 1 {
            let edge = edges.pop();
            match &edge {
                Some(edge) if !matches!(block.last(), Some(&Stmt::Edge(last)) if last == edge.fill) => {
                    self.body.fills[edge.fill].push(Stmt::Break(label));
                    self.push(Stmt::Block(label, block));
                }
                _ => self.body.block.append(&mut block),
            }
            let edge = edge?;
            (self.body.frames, self.body.exported) = (edge.frames, edge.exported);
            return Some(edge.value);
        }

        let frames = self.meet(&edges);
        let (ty, site) = (edges[0].value.ty, self.part(usize::MAX));
        let ty = edges.iter().fold(ty, |ty, edge| self.types.join(ty, edge.value.ty, site));
        let result = self.temporary(ty);
        self.body.function.vars[result].name = Some(Val::key("result"));
        for edge in &edges {
            self.fill(edge, |pass| {
                if !pass.types.is_static(ty) {
                    let value = pass.convert(edge.value.clone(), ty);
                    pass.push(Stmt::Assign(result.into(), value));
                }
                pass.transfer(&edge.frames, &frames, &edges);
                pass.push(Stmt::Break(label));
            });
        }
        let counts = || edges.iter().map(|edge| edge.exported);
        self.body.exported = counts().min().unwrap_or(0);
        for (key, _) in &self.exports[self.body.exported..counts().max().unwrap_or(0)] {
            self.types.facts.decide(Decision::Untyped(key.clone()));
        }
        self.body.frames = frames;
        self.push(Stmt::Block(label, block));
        let value = self.held(ty, result);
        Some(self.bind(value))
    }

    fn fill(&mut self, edge: &Edge, work: impl FnOnce(&mut Pass)) {
        let outer = std::mem::replace(&mut self.at, edge.at);
        self.body.fills[edge.fill] = self.nested(work);
        self.at = outer;
    }

    /// Makes what `work` sends to its target the function's result. `settle` says as what, given the join of all.
    pub(super) fn returning(
        &mut self,
        work: impl FnOnce(&mut Pass, &Target) -> Flow<()>,
        settle: impl FnOnce(&mut Pass, TyId) -> (TyId, Purpose),
    ) -> TyId {
        let label = self.body.labels.push(());
        work(self, &label.into());
        let (edges, site) = (self.take_edges(label, 0), self.part(usize::MAX));
        let joined = edges.iter().fold(NEVER, |ty, edge| self.types.join(ty, edge.value.ty, site));
        let (ty, purpose) = settle(self, joined);
        for edge in &edges {
            self.fill(edge, |pass| {
                let value = pass.convert_for(edge.value.clone(), ty, purpose);
                pass.push(Stmt::Return(value));
            });
        }
        self.body.function.result = Some(ty);
        ty
    }

    /// What is known where `edges` meet.
    fn meet(&mut self, edges: &[Edge]) -> Vec<Frame> {
        let mut frames = edges[0].frames.clone();
        for edge in &edges[1..] {
            for (id, key, ty) in self.differences(&frames, &edge.frames) {
                self.loosen(&mut frames[id], &key, ty);
            }
        }
        frames
    }

    /// The keys for which `theirs` does not fit `ours` as it is, and the type of each there.
    fn differences(&mut self, ours: &[Frame], theirs: &[Frame]) -> Vec<(FrameId, Val, TyId)> {
        let (mut found, unknown) = (Vec::new(), self.types.intern(Ty::Ledger(Order::Unknown)));
        for (id, (our, their)) in
            ours.iter().zip(theirs).enumerate().filter(|(_, (a, b))| !Rc::ptr_eq(&a.slots, &b.slots))
        {
            for (index, slot) in their.slots.iter().enumerate() {
                let own = our.slots.get(index).filter(|own| own.key.is_same(&slot.key)).or_else(|| our.slot(&slot.key));
                found.extend((!own.is_some_and(|own| is_alike(own, slot))).then(|| (id, slot.key.clone(), slot.ty)));
            }
            if !our.slots.iter().map(|slot| slot.key.word()).eq(their.slots.iter().map(|slot| slot.key.word())) {
                let missing = our.slots.iter().filter(|slot| their.slot(&slot.key).is_none());
                found.extend(missing.map(|slot| (id, slot.key.clone(), UNBOUND)));
                found.push((id, self.types.ledger.clone(), unknown));
            }
        }
        found
    }

    /// Gives `key` a variable that can hold a `ty` too. Says what type that is, if the slot has changed.
    fn loosen(&mut self, frame: &mut Frame, key: &Val, ty: TyId) -> Option<TyId> {
        let (old, site) = (frame.slot(key).cloned(), self.types.facts.keyed(self.site, key));
        let ty = self.types.widen(old.as_ref().map_or(UNBOUND, |slot| slot.ty), ty, site);
        if old.as_ref().is_some_and(|old| old.ty == ty && (old.alias.is_none() || self.types.is_static(ty))) {
            return None;
        }
        let (slots, origin) = (Rc::make_mut(&mut frame.slots), old.map_or(self.at, |old| old.origin));
        let slot = Slot { key: key.clone(), ty, alias: None, origin };
        match slots.iter_mut().find(|other| other.key.is_same(key)) {
            Some(old) => *old = slot,
            None => slots.push(slot),
        }
        Some(ty)
    }

    /// Puts each key where `to` has it. The `rivals` explain a key that has to be dynamic.
    fn transfer(&mut self, from: &[Frame], to: &[Frame], rivals: &[Edge]) {
        for (id, (source, target)) in
            from.iter().zip(to).enumerate().filter(|(_, (a, b))| !Rc::ptr_eq(&a.slots, &b.slots))
        {
            for (index, slot) in target.slots.iter().enumerate() {
                let old =
                    source.slots.get(index).filter(|old| old.key.is_same(&slot.key)).or_else(|| source.slot(&slot.key));
                if self.types.is_static(slot.ty) || old.is_some_and(|old| is_alike(old, slot)) {
                    continue;
                }
                let value = old.map_or(Value::of(UNBOUND), |old| self.current(source.site, old));
                let var = self.variable(target.site, &slot.key, slot.ty);
                if matches!(&value.expr, Expr::Read(place) if place.var == var && place.steps.is_empty()) {
                    continue;
                }
                let mut value = self.convert(value, slot.ty);
                if let (Expr::Convert(_, conversion), Some(old), true) = (&mut value.expr, old, slot.ty == ANY) {
                    let others = rivals.iter().filter_map(|edge| edge.frames[id].slot(&slot.key));
                    conversion.remark = self.explain_mixture(old, others).map(Rc::new);
                }
                self.push(Stmt::Assign(var.into(), value));
            }
        }
    }

    fn explain_mixture<'a>(&self, slot: &Slot, mut others: impl Iterator<Item = &'a Slot>) -> Option<Diagnostic> {
        let (kind, key) = (self.types.kind(slot.ty), slot.key.name());
        let other = others
            .find(|other| other.ty != ANY && self.types.kind(other.ty) != kind)
            .filter(|_| self.body.is_repeated)?;
        // In the order of the source, so that both sides give the same remark.
        let [first, second] = if slot.origin <= other.origin { [slot, other] } else { [other, slot] };
        let message = format!("`{key}` stays dynamic: it is {} here", self.types.described(first.ty));
        let label = format!("and {} here", self.types.described(second.ty));
        Some(Diagnostic::remark(first.origin, message).related(second.origin, label))
    }

    /// Writes a loop, whose `body` jumps to the label that it is given in order to go round again. If it is `over` an
    /// iterator, this comes back when that ends.
    pub(super) fn repeat(
        &mut self,
        over: Option<(VarId, Value)>,
        mut body: impl FnMut(&mut Pass, Label) -> Flow<()>,
    ) -> Flow<()> {
        let (site, at, was_repeated) = (self.site, self.at, self.body.is_repeated);
        loop {
            let (checkpoint, label, entry) = (self.checkpoint(), self.body.labels.push(()), self.body.frames.clone());
            let mut head = entry.clone();
            for (id, key, ty) in self.heads.get(&site).cloned().unwrap_or_default() {
                head.get_mut(id).map(|frame| self.loosen(frame, &key, ty));
            }
            (self.body.frames, self.body.is_repeated) = (head.clone(), true);
            let block = self.nested(|pass| {
                pass.poll();
                body(pass, label);
            });
            let mut edges = self.take_edges(label, head.len());
            self.at = at;

            let (mut wider, mut changes) = (head.clone(), Vec::new());
            for edge in &edges {
                for (id, key, ty) in self.differences(&head, &edge.frames) {
                    changes.extend(self.loosen(&mut wider[id], &key, ty).map(|ty| (id, key, ty)));
                }
            }
            if !changes.is_empty() {
                self.heads.entry(site).or_default().append(&mut changes);
                self.body.is_repeated = was_repeated;
                self.roll_back(checkpoint);
                continue;
            }

            let (fill, exported) = (usize::MAX, self.body.exported);
            edges.push(Edge { label, fill, frames: entry.clone(), exported, value: Value::of(UNIT), at });
            for edge in &edges[..edges.len() - 1] {
                self.fill(edge, |pass| {
                    pass.transfer(&edge.frames, &head, &edges);
                    pass.push(Stmt::Continue(label));
                });
            }
            self.body.is_repeated = was_repeated;
            self.transfer(&entry, &head, &edges);
            self.body.frames = head;
            self.body.effort.loops += 1;
            let ends = over.is_some();
            self.push(Stmt::Loop(label, over, block));
            return ends.then_some(());
        }
    }
}

/// Whether the two are in one place.
fn is_alike(a: &Slot, b: &Slot) -> bool {
    a.ty == b.ty && a.alias.as_ref().map(Rc::as_ptr) == b.alias.as_ref().map(Rc::as_ptr)
}
