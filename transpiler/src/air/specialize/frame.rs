//! Contexts as tables of keys. Each key has a type at each point, and a variable for each way in which it is stored.

use std::rc::Rc;

use pentoxide_runtime::air::internal::{Kind, Map, Val, standard_prelude};

use super::value::op;
use super::{Flow, Pass};
use crate::air::ir::{Argument, Callee, Expr, Hold, Stmt, Value, Var, VarId};
use crate::air::ty::{ANY, LENGTH, Order, Site, Ty, TyId, UNBOUND};
use crate::source::Span;

/// An index among the frames of the function that is being written.
pub(super) type FrameId = usize;

#[derive(Clone)]
pub(super) struct Frame {
    /// Tells its variables from those of another.
    pub site: Site,
    pub slots: Rc<Vec<Slot>>,
    /// The statement that goes to the evaluator if this has to be a value, and the keys that were tested before it.
    pub anchor: Site,
    pub guarded: Rc<[Val]>,
}

#[derive(Clone)]
pub(super) struct Slot {
    pub key: Val,
    pub ty: TyId,
    /// The part of a prelude or of an input that it stands for, until it is set.
    pub alias: Option<Rc<Value>>,
    /// Where it was set.
    pub origin: Span,
}

/// A frame, a key, and a type that stands for all that are stored as it is.
pub(super) type Storage = (Site, Val, TyId);

impl Frame {
    pub fn slot(&self, key: &Val) -> Option<&Slot> {
        self.slots.iter().rev().find(|slot| slot.key.is_same(key))
    }
}

impl Pass {
    pub(super) fn standard_prelude(&mut self) -> Value {
        fn known(pass: &mut Pass, value: &Val) -> Value {
            let Some([inner, _]) = value.parts(Kind::Cell) else { return pass.constant(value.clone()) };
            let inner = known(pass, inner);
            pass.node(Kind::Cell, vec![inner])
        }
        let prelude = standard_prelude();
        let entries = prelude.get::<Map>().into_iter().flat_map(Map::iter);
        let (keys, values): (Vec<Val>, Vec<Value>) =
            entries.map(|(key, value)| (key.clone(), known(self, value))).unzip();
        self.record(keys.into(), values)
    }

    /// Starts a context from `prelude`, which is a record.
    pub(super) fn push_frame(&mut self, prelude: Value) -> FrameId {
        let Ty::Record(keys, _) = self.types[prelude.ty].clone() else { unreachable!("a prelude is a record") };
        let (parts, origin) = (self.parts(&prelude).unwrap_or_default(), self.at);
        let slot =
            |(key, part): (&Val, Value)| Slot { key: key.clone(), ty: part.ty, alias: Some(Rc::new(part)), origin };
        let slots = Rc::new(keys.iter().zip(parts).map(slot).collect());
        self.body.frames.push(Frame { site: self.site, slots, anchor: self.site, guarded: Rc::new([]) });
        let (frame, ledger) = (self.body.frames.len() - 1, self.types.ledger.clone());
        if !keys.contains(&ledger) {
            let ty = self.types.intern(Ty::Ledger(Order::Known));
            self.store_slot(frame, &ledger, op(ty, Callee::Function("Ledger::default"), Vec::new(), true));
        }
        frame
    }

    /// The variable in which `key` is a `ty`.
    pub(super) fn variable(&mut self, frame: Site, key: &Val, ty: TyId) -> VarId {
        let stored = match self.types[ty] {
            Ty::Small(_) => LENGTH,
            Ty::Ledger(_) => UNBOUND,
            _ if self.types.is_boxed(ty) => ANY,
            _ => ty,
        };
        let vars = &mut self.body.function.vars;
        let new = || vars.push(Var { ty, name: Some(key.clone()), hold: Hold::Owned });
        let var = *self.body.storage.entry((frame, key.clone(), stored)).or_insert_with(new);
        if stored == ANY && vars[var].ty != ty {
            vars[var].ty = ANY;
        }
        var
    }

    /// What `slot` holds, until it is set again.
    pub(super) fn current(&mut self, frame: Site, slot: &Slot) -> Value {
        match &slot.alias {
            Some(alias) => Value::clone(alias),
            None if self.types.is_static(slot.ty) => Value::of(slot.ty),
            None => Value::read(slot.ty, self.variable(frame, &slot.key, slot.ty)),
        }
    }

    pub(super) fn slot_type(&self, frame: FrameId, key: &Val) -> TyId {
        self.body.frames[frame].slot(key).map_or(UNBOUND, |slot| slot.ty)
    }

    /// What `key` holds now, whether or not it is bound.
    pub(super) fn snapshot(&mut self, frame: FrameId, key: &Val) -> Value {
        let Some(slot) = self.body.frames[frame].slot(key).cloned() else { return Value::of(UNBOUND) };
        let value = self.current(self.body.frames[frame].site, &slot);
        if slot.alias.is_some() { value } else { self.bind(value) }
    }

    pub(super) fn order(&self, frame: FrameId) -> Order {
        let Ty::Ledger(order) = self.types[self.slot_type(frame, &self.types.ledger)] else { return Order::Open };
        order
    }

    /// Makes sure that `key` is bound, and that its slot says so.
    pub(super) fn require_bound(&mut self, frame: FrameId, key: &Val) -> Flow<()> {
        let (ty, is_open) = (self.slot_type(frame, key), self.order(frame) == Order::Open);
        let name = Argument::Text(key.name().to_owned());
        let value = match self.types[ty] {
            Ty::Maybe(_) | Ty::Unbound if is_open => {
                let (ledger, maybe) =
                    (self.snapshot(frame, &self.types.ledger.clone()), self.types.intern(Ty::Maybe(ANY)));
                let value = self.snapshot(frame, key);
                let value = Argument::Owned(self.convert(value, maybe));
                self.checked(ANY, Callee::Method("find"), vec![Argument::Shared(ledger), value, name])?
            }
            Ty::Maybe(inner) => {
                let value = Argument::Owned(self.snapshot(frame, key));
                self.checked(inner, Callee::Function("bound"), vec![value, name])?
            }
            Ty::Unbound => {
                let message = self.unbound(frame, key);
                return self.refuse(message);
            }
            _ => return Some(()),
        };
        self.store_slot(frame, key, value);
        Some(())
    }

    pub(super) fn get(&mut self, frame: FrameId, key: &Val) -> Flow {
        self.require_bound(frame, key)?;
        Some(self.snapshot(frame, key))
    }

    pub(super) fn set(&mut self, frame: FrameId, key: &Val, value: Value) {
        self.note_bound(frame, key);
        self.titles.keys.insert(key.clone());
        self.give_title(key, value.ty);
        self.store_slot(frame, key, value);
    }

    /// As [`Pass::set`], for a value that outlives the frame.
    pub(super) fn set_alias(&mut self, frame: FrameId, key: &Val, value: Value) {
        self.note_bound(frame, key);
        self.put(frame, Slot { key: key.clone(), ty: value.ty, alias: Some(Rc::new(value)), origin: self.at });
    }

    /// Assigns the variable of `key`.
    pub(super) fn store_slot(&mut self, frame: FrameId, key: &Val, value: Value) {
        let ty = value.ty;
        if !self.types.is_static(ty) {
            let var = self.variable(self.body.frames[frame].site, key, ty);
            self.push(Stmt::Assign(var.into(), value));
        }
        self.put(frame, Slot { key: key.clone(), ty, alias: None, origin: self.at });
    }

    fn put(&mut self, frame: FrameId, slot: Slot) {
        self.note_change(frame, &slot.key);
        let slots = Rc::make_mut(&mut self.body.frames[frame].slots);
        match slots.iter_mut().rev().find(|other| other.key.is_same(&slot.key)) {
            Some(old) => *old = slot,
            None => slots.push(slot),
        }
    }

    pub(super) fn unbind(&mut self, frame: FrameId, key: &Val) {
        self.note_change(frame, key);
        self.update_ledger(frame, "forget", key);
        Rc::make_mut(&mut self.body.frames[frame].slots).retain(|slot| !slot.key.is_same(key));
    }

    /// The ledger is only there for a context that is shown. Otherwise nothing reads it, and all this goes.
    fn note_bound(&mut self, frame: FrameId, key: &Val) {
        if matches!(self.types[self.slot_type(frame, key)], Ty::Maybe(_) | Ty::Unbound) {
            self.update_ledger(frame, "note", key);
        }
    }

    fn update_ledger(&mut self, frame: FrameId, method: &'static str, key: &Val) {
        let (ledger, count) = (self.types.ledger.clone(), self.key_numbers.len());
        let number = Argument::Number(*self.key_numbers.entry(key.clone()).or_insert(count));
        let old = self.snapshot(frame, &ledger);
        let (ty, arguments) = (old.ty, vec![Argument::Owned(old), Argument::Text(key.name().to_owned()), number]);
        self.store_slot(frame, &ledger, op(ty, Callee::Method(method), arguments, true));
    }

    /// The context as a record.
    pub(super) fn context_value(&mut self, frame: FrameId) -> Value {
        let (slots, has_ledger) = (self.body.frames[frame].slots.clone(), self.order(frame) != Order::Known);
        let keys = slots.iter().map(|slot| slot.key.clone());
        let keys: Rc<[Val]> = keys.filter(|key| has_ledger || !key.is_same(&self.types.ledger)).collect();
        let parts: Vec<Value> = keys.iter().map(|key| self.snapshot(frame, key)).collect();
        let ty = self.types.intern(Ty::Record(keys, parts.iter().map(|part| part.ty).collect()));
        if self.types.is_static(ty) { Value::of(ty) } else { Value { ty, expr: Expr::Make(parts) } }
    }

    /// Names a function or a record after the first key that holds it.
    pub(super) fn give_title(&mut self, key: &Val, ty: TyId) {
        match &self.types[ty] {
            &Ty::Function(definition, _) => {
                self.titles
                    .functions
                    .entry(definition)
                    .or_insert_with(|| (key.name().to_owned(), self.comments.clone()));
            }
            Ty::Record(keys, _) if keys.len() > 1 => {
                self.titles.records.entry(keys.clone()).or_insert_with(|| key.name().to_owned());
            }
            _ => {}
        }
    }
}
