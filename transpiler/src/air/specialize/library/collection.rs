//! Lists and maps whose items have a type.

use pentoxide_runtime::air::internal::{Kind, Val, primitive};

use super::Call;
use crate::air::ir::{Argument, Callee, Value};
use crate::air::specialize::place::{Context, Root, Spot};
use crate::air::specialize::value::op;
use crate::air::specialize::{Flow, Pass};
use crate::air::ty::{BIT, KEY, LENGTH, Ty, TyId, UNIT};

impl Pass {
    /// The context of `call`, if it is a value of this `kind` that is not dynamic.
    fn typed_context(&mut self, call: &Call, kind: Kind) -> Option<Spot> {
        let Context::Place(spot) = call.context else { return None };
        let is_plain = !self.types.is_vague(spot.ty) && !matches!(self.types[spot.ty], Ty::Union(_));
        (is_plain && self.types.kind(spot.ty) == Some(kind)).then(|| self.as_data(spot))
    }

    /// `item` as what the container at `spot` holds, and the type of that.
    fn item_for(&mut self, spot: &Spot, item: Value) -> (Argument, TyId) {
        let (Ty::List(class) | Ty::Dict(class)) = self.types[spot.ty] else { unreachable!("it is a container") };
        let ty = self.types.admit(class, item.ty);
        (Argument::Owned(self.convert(item, ty)), ty)
    }

    fn count(&mut self, spot: &Spot) -> Option<Flow> {
        if let Some(parts) = self.types.parts(spot.ty) {
            self.touch(spot);
            return Some(Some(self.constant(Val::length(parts.len()))));
        }
        matches!(self.types[spot.ty], Ty::List(_) | Ty::Dict(_)).then_some(())?;
        let container = Argument::Shared(self.view(spot));
        Some(Some(self.pure(LENGTH, Callee::Method("length"), vec![container])))
    }

    pub(super) fn list(&mut self, name: &'static str, call: &Call) -> Option<Flow> {
        const TYPED: [&str; 10] =
            ["get_length", "get", "get_many", "set", "push", "push_many", "pop", "insert", "remove", "clear"];
        if let (Context::Place(spot), "get_length" | "get") = (call.context, name)
            && let Ty::Slice(..) = self.types[spot.ty]
        {
            return Some(match name {
                "get" => self.slice_item(spot, "bridge::item", call.operands[0].clone()),
                _ => self
                    .load(spot)
                    .map(|items| self.pure(LENGTH, Callee::Function("bridge::length"), vec![Argument::Owned(items)])),
            });
        }
        let spot = TYPED.contains(&name).then(|| self.typed_context(call, Kind::List))??;
        let [first, second] = call.operands.clone();
        let is_index = self.types.kind(first.ty) == Some(Kind::Integer);
        match name {
            "get_length" => return self.count(&spot),
            "get" if is_index && self.types.parts(spot.ty).is_some() => {
                return Some(self.inside(&Context::Place(spot), first, false).and_then(|item| self.load(&item)));
            }
            _ => {}
        }
        let spot = self.as_container(&spot);
        let Ty::List(class) = self.types[spot.ty] else {
            return Some(self.in_runtime(&Call { context: &Context::Place(spot), operands: [first, second], ..*call }));
        };
        let mut items = self.types.facts.items(class);
        let mut arguments = match name {
            "get" | "remove" => vec![self.operand_argument(first)],
            "get_many" => [first, second].map(|bound| Argument::Shared(self.inspected(bound))).into(),
            "push" => vec![self.item_for(&spot, first).0],
            "push_many" if self.types.join(spot.ty, first.ty, self.site) == spot.ty => {
                vec![Argument::Owned(self.convert(first, spot.ty))]
            }
            "push_many" => {
                return Some(self.in_runtime(&Call {
                    context: &Context::Place(spot),
                    operands: [first, second],
                    ..*call
                }));
            }
            "set" | "insert" => {
                let item;
                (item, items) = self.item_for(&spot, second);
                vec![self.operand_argument(first), item]
            }
            _ => Vec::new(),
        };
        let list = if name.starts_with("get") {
            Argument::Shared(self.view(&spot))
        } else {
            Argument::Exclusive(self.place(&spot, true))
        };
        arguments.insert(0, list);
        Some(match name {
            "clear" => self.effect(UNIT, Callee::Method(name), arguments),
            "get_many" => self.checked(spot.ty, Callee::Method(name), arguments),
            "push" | "push_many" | "insert" => {
                self.hardly_checked(UNIT, Callee::Method(name), arguments, name != "insert")
            }
            _ => self.checked(items, Callee::Method(name), arguments),
        })
    }

    /// `value`, if it is a key.
    fn key(&mut self, value: Value) -> Flow<Argument> {
        if self.types.kind(value.ty) == Some(Kind::Key) {
            return Some(Argument::Shared(self.convert(value, KEY)));
        }
        let value = Argument::Owned(self.inspected(value));
        self.checked(KEY, Callee::Method("into_key"), vec![value]).map(Argument::Shared)
    }

    /// `.map.set` on a map whose keys are not known.
    pub(in crate::air::specialize) fn set_entry(&mut self, spot: &Spot, key: Value, value: Value) -> Flow {
        let (key, (value, ty)) = (self.key(key)?, self.item_for(spot, value));
        let (map, old) = (Argument::Exclusive(self.place(spot, true)), self.types.intern(Ty::Optional(ty)));
        self.effect(old, Callee::Method("set"), vec![map, key, value])
    }

    pub(super) fn map(&mut self, name: &'static str, call: &Call) -> Option<Flow> {
        const TYPED: [&str; 9] =
            ["get_length", "contain", "get", "set", "remove", "move", "get_keys", "get_values", "get_items"];
        let [key, value] = call.operands.clone();
        if let (&Context::Frame(frame), "move", Some(key)) = (call.context, name, self.types.key(key.ty)) {
            return Some(self.get(frame, &key).inspect(|_| self.unbind(frame, &key)));
        }
        let spot = TYPED.contains(&name).then(|| self.typed_context(call, Kind::Map))??;
        match (name, self.position(spot.ty, key.ty)) {
            ("get_length", _) => return self.count(&spot),
            ("contain", found) if self.types.parts(spot.ty).is_some() && self.types.key(key.ty).is_some() => {
                self.touch(&spot);
                return Some(Some(self.truth(found.is_some())));
            }
            ("get" | "set", Some(index)) => {
                let field = self.part_of(&spot, index);
                let old = self.load(&field).map(|old| self.node(Kind::Cell, vec![old]));
                if name == "set" && old.is_some() {
                    self.store(&field, value);
                }
                return Some(old);
            }
            _ => {}
        }
        let spot = self.as_container(&spot);
        let Ty::Dict(class) = self.types[spot.ty] else {
            return Some(self.in_runtime(&Call { context: &Context::Place(spot), operands: [key, value], ..*call }));
        };
        let values = self.types.facts.items(class);
        let optional = self.types.intern(Ty::Optional(values));
        Some(match name {
            "set" => self.set_entry(&spot, key, value),
            "contain" | "get" => self.key(key).map(|key| {
                let map = Argument::Shared(self.view(&spot));
                self.pure(if name == "get" { optional } else { BIT }, Callee::Method(name), vec![map, key])
            }),
            "remove" | "move" => self.key(key).and_then(|key| {
                let arguments = vec![Argument::Exclusive(self.place(&spot, true)), key];
                match name {
                    "move" => self.checked(values, Callee::Method("take"), arguments),
                    _ => self.effect(optional, Callee::Method(name), arguments),
                }
            }),
            _ => self.load(&spot).and_then(|map| self.listed(map, values, name)),
        })
    }

    /// A new list of the keys, the values or the items of `map`.
    fn listed(&mut self, map: Value, values: TyId, name: &str) -> Flow {
        let entry = self.types.intern(Ty::Node(Kind::Pair, [KEY, values].into()));
        let wanted = ["get_keys", "get_values", "get_items"].iter().position(|own| *own == name)?;
        self.new_list(op(entry, Callee::Entries(entry), vec![Argument::Owned(map)], true), |pass, entry| {
            pass.reachable(Value::of(values))?;
            let [key, value] = pass.known_halves(&entry)?;
            [key, value, entry].into_iter().nth(wanted)
        })
    }

    /// A new list of what `make` makes of each item of an iterator.
    pub(in crate::air::specialize) fn new_list(
        &mut self,
        over: Value,
        make: impl Fn(&mut Pass, Value) -> Flow,
    ) -> Flow {
        let (ty, empty) = (self.types.container(Kind::List, self.site), self.node(Kind::List, Vec::new()));
        let (list, source) = (self.convert(empty, ty), over.ty);
        let (var, item) = (self.named("list", list), self.temporary(source));
        let spot = Spot { root: Root::Parameter(var, self.site), steps: Vec::new(), ty };
        self.repeat(Some((item, over)), |pass, next| {
            let (item, push) = (make(pass, Value::read(source, item))?, pass.constant(primitive(".list.push")));
            pass.apply(push, item, &Context::Place(spot.clone()), None)?;
            pass.jump(next, Value::of(UNIT))
        })?;
        Some(self.bind(Value::read(ty, var)))
    }
}
