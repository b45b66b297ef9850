//! Values as contexts: where they are, and how their types change when they are written to.

use std::rc::Rc;

use pentoxide_runtime::air::internal::{Kind, Val};

use super::frame::FrameId;
use super::{Flow, Pass};
use crate::air::ir::{Argument, Callee, Expr, Pattern, Place, Step, Stmt, Value, VarId};
use crate::air::ty::{ANY, KEY, LENGTH, NEVER, Site, Ty, TyId, UNIT};

/// What a function is applied in.
#[derive(Clone)]
pub(super) enum Context {
    Frame(FrameId),
    Place(Spot),
}

/// A place, with the type of each value on the way to it.
#[derive(Clone)]
pub(super) struct Spot {
    pub root: Root,
    pub steps: Vec<(TyId, Step)>,
    pub ty: TyId,
}

#[derive(Clone)]
pub(super) enum Root {
    Slot(FrameId, Val),
    /// A copy that nothing else sees.
    Copy(Value),
    /// The context of the function that is being written. Its type is what is assumed at the site.
    Parameter(VarId, Site),
}

impl Spot {
    pub fn of(value: Value) -> Spot {
        Spot { ty: value.ty, root: Root::Copy(value), steps: Vec::new() }
    }

    pub fn then(&self, step: Step, ty: TyId) -> Spot {
        let mut steps = self.steps.clone();
        steps.push((self.ty, step));
        Spot { root: self.root.clone(), steps, ty }
    }

    fn is_plain(&self) -> bool {
        self.steps.iter().all(|(_, step)| matches!(step, Step::Part(..)))
    }
}

impl Pass {
    pub(super) fn place(&mut self, spot: &Spot, is_written: bool) -> Place {
        let is_written = is_written && !spot.steps.iter().any(|(_, step)| matches!(step, Step::Open { .. }));
        let root = match &spot.root {
            &Root::Parameter(var, _) => Value::read(ANY, var),
            Root::Copy(value) => value.clone(),
            &Root::Slot(frame, ref key) => {
                let slot = self.body.frames[frame].slot(key).cloned().expect("a place is in a key that is bound");
                let value = self.current(self.body.frames[frame].site, &slot);
                if slot.alias.is_some() && (is_written || !matches!(value.expr, Expr::Read(_))) {
                    self.store_slot(frame, key, value);
                    return self.place(spot, is_written);
                }
                value
            }
        };
        let mut place = match root.expr {
            Expr::Read(place) if !is_written || !matches!(spot.root, Root::Copy(_)) => place,
            _ => {
                let var = self.temporary(root.ty);
                self.body.function.vars[var].name = is_written.then(|| Val::key("copy"));
                self.push(Stmt::Assign(var.into(), root));
                var.into()
            }
        };
        place.steps.extend(spot.steps.iter().map(|(_, step)| step.clone()));
        place
    }

    /// What is at `spot`, for use before anything else happens.
    pub(super) fn view(&mut self, spot: &Spot) -> Value {
        match &spot.root {
            _ if self.types.is_static(spot.ty) && spot.is_plain() => Value::of(spot.ty),
            Root::Copy(value) if spot.steps.is_empty() => value.clone(),
            _ => Value { ty: spot.ty, expr: Expr::Read(self.place(spot, false)) },
        }
    }

    pub(super) fn load(&mut self, spot: &Spot) -> Flow {
        let value = self.view(spot);
        let value = self.bind(value);
        self.reachable(value)
    }

    /// Checks that `spot` exists.
    pub(super) fn touch(&mut self, spot: &Spot) {
        if !spot.is_plain() {
            let value = self.view(spot);
            self.push(Stmt::Eval(value));
        }
    }

    /// Makes what is at `spot` a `ty`, which is its join with something. If it is in a list, that goes for all the items.
    pub(super) fn retype(&mut self, spot: &Spot, ty: TyId) -> Spot {
        if spot.ty == ty {
            return spot.clone();
        }
        let (mut spot, mut whole) = (Spot { ty, ..spot.clone() }, ty);
        for (outer, step) in spot.steps.iter_mut().rev() {
            match (step, &self.types[*outer]) {
                (Step::Part(owner, index), _) => {
                    let mut parts = self.types.parts(*outer).unwrap_or_default().to_vec();
                    parts[*index] = whole;
                    whole = self.types.with_parts(*outer, parts);
                    (*outer, *owner) = (whole, whole);
                }
                (_, &(Ty::List(class) | Ty::Dict(class) | Ty::Link(class, _))) => {
                    self.types.admit(class, whole);
                    return spot;
                }
                _ => unreachable!("the parts of a dynamic value are dynamic"),
            }
        }
        match &mut spot.root {
            &mut Root::Parameter(_, site) => _ = self.types.widen_assumption(site, whole),
            Root::Copy(value) => *value = self.convert(value.clone(), whole),
            Root::Slot(frame, key) => {
                let value = self.snapshot(*frame, key);
                let value = self.convert(value, whole);
                self.store_slot(*frame, key, value);
            }
        }
        spot
    }

    pub(super) fn store(&mut self, spot: &Spot, value: Value) {
        let ty = self.types.join(spot.ty, value.ty, self.site);
        if ty != spot.ty && self.rebuild(spot, &value) {
            return;
        }
        let (spot, value) = (self.retype(spot, ty), self.convert(value, ty));
        if self.types.is_static(ty) {
            return self.touch(&spot);
        }
        let place = self.place(&spot, true);
        self.push(Stmt::Assign(place, value));
    }

    /// Puts `value` in a part of a key, whatever the type of that part was. Says whether `spot` is such a part.
    fn rebuild(&mut self, spot: &Spot, value: &Value) -> bool {
        fn replace(pass: &mut Pass, whole: Value, steps: &[(TyId, Step)], new: &Value) -> Value {
            let [(_, Step::Part(_, index)), rest @ ..] = steps else { return new.clone() };
            let mut parts = pass.parts(&whole).unwrap_or_default();
            parts[*index] = replace(pass, parts[*index].clone(), rest, new);
            pass.make(whole.ty, parts)
        }
        let (Root::Slot(frame, key), true) = (&spot.root, spot.is_plain()) else { return false };
        let whole = self.snapshot(*frame, key);
        let whole = replace(self, whole, &spot.steps, value);
        self.store_slot(*frame, key, whole);
        true
    }

    /// `spot`, with quoted data there taken apart, and anything that is not plainly data made dynamic.
    pub(super) fn as_data(&mut self, spot: &Spot) -> Spot {
        self.copy_if_slice(spot.ty);
        let ty = self.types.unfold(spot.ty);
        let is_data = matches!(self.types[ty], Ty::Node(..) | Ty::Record(..) | Ty::List(_) | Ty::Dict(_));
        self.retype(spot, if is_data && !self.types.is_vague(ty) { ty } else { ANY })
    }

    /// `spot`, with a list of a known length or a record there made one that can grow.
    pub(super) fn as_container(&mut self, spot: &Spot) -> Spot {
        let spot = self.as_data(spot);
        match self.types[spot.ty] {
            Ty::Node(Kind::List, _) | Ty::Record(..) => {
                let container = self.types.container(self.types.kind(spot.ty).unwrap_or(Kind::List), self.site);
                self.retype(&spot, container)
            }
            _ => spot,
        }
    }

    /// The part of a `ty` that `key` is known to name.
    pub(super) fn position(&self, ty: TyId, key: TyId) -> Option<usize> {
        let key = self.types.constant(key)?;
        match (&self.types[ty], key.name()) {
            (Ty::Record(keys, parts), _) => keys
                .iter()
                .position(|own| own.is_same(key))
                .filter(|&index| !matches!(self.types[parts[index]], Ty::Maybe(_))),
            (Ty::Node(Kind::Cell, _), ".cell.value") | (Ty::Node(Kind::Pair, _), ".pair.left") => Some(0),
            (Ty::Node(Kind::Pair, _), ".pair.right") => Some(1),
            (Ty::Node(Kind::List, items), ".list.first") => (!items.is_empty()).then_some(0),
            (Ty::Node(Kind::List, items), ".list.last") => items.len().checked_sub(1),
            (Ty::Node(Kind::List, items), _) => {
                usize::try_from(key.as_small()?).ok().filter(|&index| index < items.len())
            }
            _ => None,
        }
    }

    pub(super) fn part_of(&self, spot: &Spot, index: usize) -> Spot {
        spot.then(Step::Part(spot.ty, index), self.types.parts(spot.ty).unwrap_or_default()[index])
    }

    /// What `key` names in `context`.
    pub(super) fn inside(&mut self, context: &Context, key: Value, is_written: bool) -> Flow<Spot> {
        let spot = match (context, self.types.key(key.ty)) {
            (&Context::Frame(frame), Some(key)) => {
                self.require_bound(frame, &key)?;
                return Some(Spot { ty: self.slot_type(frame, &key), root: Root::Slot(frame, key), steps: Vec::new() });
            }
            (&Context::Frame(frame), None) => return self.expose(frame, "the key that it uses is not known"),
            (Context::Place(spot), _) if !is_written && matches!(self.types[spot.ty], Ty::Slice(..)) => {
                return self.slice_item(spot, "bridge::item_at", key).map(Spot::of);
            }
            (Context::Place(spot), _) if self.position(spot.ty, key.ty).is_some() => spot.clone(),
            (Context::Place(spot), _) => self.as_data(spot),
        };
        if let Some(index) = self.position(spot.ty, key.ty) {
            return Some(self.part_of(&spot, index));
        } else if let (Ty::Record(keys, _), Some(key)) = (self.types[spot.ty].clone(), self.types.key(key.ty)) {
            self.touch(&spot);
            let message = self.missing_entry(&key, &keys);
            return self.refuse(message);
        } else if !is_written && self.can_pick(spot.ty, key.ty) {
            return self.pick(&spot, key).map(Spot::of);
        }
        let spot = self.as_container(&spot);
        let inner = match self.types[spot.ty] {
            Ty::List(class) => spot.then(Step::At(self.operand(key), self.here()), self.types.facts.items(class)),
            Ty::Dict(class) => spot.then(Step::At(self.inspected(key), self.here()), self.types.facts.items(class)),
            _ => {
                self.remark("this looks into a dynamic value");
                self.retype(&spot, ANY).then(Step::At(self.inspected(key), self.here()), ANY)
            }
        };
        // Nothing has been put in such a container yet, so this has to fail.
        if inner.ty == NEVER { self.load(&inner).and(None) } else { Some(inner) }
    }

    fn can_pick(&self, ty: TyId, key: TyId) -> bool {
        match &self.types[ty] {
            Ty::Node(Kind::List, _) => key == ANY || self.types.kind(key) == Some(Kind::Integer),
            Ty::Record(keys, _) => !keys.is_empty() && (key == ANY || key == KEY),
            _ => false,
        }
    }

    /// A copy of the part that `key` names at run time, of a list of a known length or a record.
    fn pick(&mut self, spot: &Spot, key: Value) -> Flow {
        let (count, key) = (self.types.parts(spot.ty)?.len(), self.operand_argument(key));
        let (index, length) = (LENGTH, Argument::Number(count));
        let index = match &self.types[spot.ty] {
            Ty::Record(keys, _) => {
                let keys = Argument::Texts(keys.iter().map(|key| key.name().to_owned()).collect());
                self.checked(index, Callee::Function("key_among"), vec![key, keys])?
            }
            _ => self.checked(index, Callee::Function("index_among"), vec![key, length])?,
        };
        let patterns = (1..count).map(|index| Pattern::Integer(index - 1)).chain([Pattern::Otherwise]).collect();
        self.labelled(|pass, label| {
            pass.branch(index, patterns, |pass, index| {
                let part =
                    if count == 0 { pass.reachable(Value::of(NEVER)) } else { pass.load(&pass.part_of(spot, index)) };
                pass.jump(label, part?)
            })
        })
    }

    /// `.context.set`.
    pub(super) fn assign(&mut self, context: &Context, key: Value, value: Value) -> Flow {
        let spot = match (context, self.types.key(key.ty)) {
            (&Context::Frame(frame), Some(key)) => {
                self.set(frame, &key, value);
                return Some(Value::of(UNIT));
            }
            (&Context::Frame(frame), None) => return self.expose(frame, "the key that it sets is not known"),
            (Context::Place(spot), _) => self.as_data(spot),
        };
        let is_new = self.position(spot.ty, key.ty).is_none();
        if let (Ty::Record(keys, _), Some(key), true) = (self.types[spot.ty].clone(), self.types.key(key.ty), is_new)
            && let (Root::Slot(..), true) = (&spot.root, spot.is_plain())
        {
            let old = self.load(&spot)?;
            let parts = self.parts(&old)?.into_iter().chain([value]).collect();
            let grown = self.record(keys.iter().cloned().chain([key]).collect::<Rc<[Val]>>(), parts);
            self.rebuild(&spot, &grown);
            return Some(Value::of(UNIT));
        }
        let spot = if is_new { self.as_container(&spot) } else { spot };
        match self.types[spot.ty] {
            Ty::Dict(_) => return self.set_entry(&spot, key, value).map(|_| Value::of(UNIT)),
            Ty::Any => {
                self.remark("this writes into a dynamic value");
                let (key, value) = (Argument::Shared(self.inspected(key)), Argument::Owned(self.dynamic(value)));
                let place = Argument::Exclusive(self.place(&spot, true));
                return self.checked(UNIT, Callee::Method("bind"), vec![place, key, value]);
            }
            _ => {}
        }
        let inner = self.inside(&Context::Place(spot), key, true)?;
        self.store(&inner, value);
        Some(Value::of(UNIT))
    }
}
