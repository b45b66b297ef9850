//! Rust values to the program's. A struct is a record of its fields, of which only those that are read are kept.

use pentoxide_runtime::air::internal::Kind;

use super::key;
use crate::air::ir::{Argument, Callee, Crossing, Value};
use crate::air::specialize::place::Spot;
use crate::air::specialize::value::op;
use crate::air::specialize::{Flow, Pass};
use crate::air::ty::{ANY, BIT, DECIMAL, INT, STR, Site, TEXT, Ty, TyId, UNIT};
use crate::interface::{StructId, Ty as Rust};

impl Pass {
    /// `value` is part `index` of what crosses. It is only borrowed if that has a `lender`, whose site names its slices.
    pub(super) fn give_part(&mut self, index: usize, value: Value, lender: Option<Site>) -> Flow {
        let (site, lender) = (self.part(index), lender.map(|lender| self.types.facts.part(lender, index)));
        self.within(site, |pass| pass.give(value, lender))
    }

    fn give(&mut self, value: Value, lender: Option<Site>) -> Flow {
        let Ty::Host(host) = self.types[value.ty].clone() else { unreachable!("it is the host's") };
        let (shared, at) = (Argument::Shared(value.clone()), Argument::At(self.here()));
        let ty = match host.target() {
            Rust::Str | Rust::String if lender.is_some() => {
                return Some(self.pure(STR, Callee::Function("bridge::text"), vec![shared]));
            }
            Rust::Float(_) => return self.checked(DECIMAL, Callee::Function("bridge::Give::give"), vec![shared]),
            &Rust::Shared(id) => {
                let fields = &self.interface().structs[id].fields;
                let parts = self.give_fields(&value, Some(id), fields.iter().map(|(_, typed)| &typed.ty), lender)?;
                let record = self.record(fields.iter().map(|(name, _)| key(name)).collect(), parts);
                self.give_title(&key(&self.interface().structs[id].name), record.ty);
                return Some(record);
            }
            Rust::Tuple(fields) if fields.is_empty() => return Some(Value::of(UNIT)),
            Rust::Tuple(fields) => {
                return self.give_fields(&value, None, fields.iter(), lender).map(|parts| self.node(Kind::List, parts));
            }
            Rust::Option(content) => return self.give_option(shared, content, lender),
            Rust::Vec(element) | Rust::Slice(element) => {
                let (ty, items) =
                    (lender.map_or(ANY, |site| self.types.slice(element, site)), Callee::Function("bridge::items"));
                if ty != ANY {
                    return Some(self.pure(ty, items, vec![shared, at]));
                }
                let over = op(self.host(element.borrowed()), items, vec![shared, at], true);
                return self.new_list(over, |pass, item| pass.give_part(0, item, None));
            }
            Rust::Integer(name) => match name[1..].parse() {
                Ok(bits @ ..=32) => self.types.intern(Ty::Small(bits)),
                _ => INT,
            },
            Rust::Bool => BIT,
            Rust::Char | Rust::Str | Rust::String => TEXT,
            _ => ANY,
        };
        Some(self.pure(ty, Callee::Function("bridge::Give::give"), vec![shared, at]))
    }

    fn give_fields<'a>(
        &mut self,
        whole: &Value,
        shared: Option<StructId>,
        fields: impl Iterator<Item = &'a Rust>,
        lender: Option<Site>,
    ) -> Flow<Vec<Value>> {
        let give = |(index, ty): (usize, &Rust)| {
            let (ty, field) = (self.host(ty.borrowed()), Callee::Crossing(Crossing::Field(shared, index)));
            let field = self.pure(ty, field, vec![Argument::Shared(whole.clone())]);
            self.give_part(index, field, lender)
        };
        fields.enumerate().map(give).collect()
    }

    fn give_option(&mut self, option: Argument, content: &Rust, lender: Option<Site>) -> Flow {
        let content = self.host(content.borrowed());
        let optional = self.types.intern(Ty::Optional(content));
        let option = self.pure(optional, Callee::Function("bridge::content"), vec![option]);
        self.labelled(|pass, end| {
            pass.unwrap(option, content, |pass, content| {
                let Some(content) = content else { return pass.jump(end, Value::of(UNIT)) };
                let content = pass.give_part(0, content, lender)?;
                let cell = pass.node(Kind::Cell, vec![content]);
                pass.jump(end, cell)
            })
        })
    }

    /// An `item` of a `list` as the program sees it.
    pub(in crate::air::specialize) fn arrive(&mut self, item: Value, list: TyId) -> Flow {
        let Ty::Slice(class, _) = self.types[list] else { return Some(item) };
        self.give_part(usize::MAX - 2, item, Some(class.site()))
    }

    /// The item that the runtime's `function` finds for `key`, in the slice at `spot`.
    pub(in crate::air::specialize) fn slice_item(&mut self, spot: &Spot, function: &'static str, key: Value) -> Flow {
        let Ty::Slice(_, element) = self.types[spot.ty].clone() else { unreachable!("it is a slice") };
        let (ty, arguments) =
            (self.host(element.borrowed()), vec![Argument::Owned(self.load(spot)?), self.operand_argument(key)]);
        let item = self.checked(ty, Callee::Function(function), arguments)?;
        self.arrive(item, spot.ty)
    }

    /// For an operation that only the program's own lists have.
    pub(in crate::air::specialize) fn copy_if_slice(&mut self, ty: TyId) {
        if let Ty::Slice(class, _) = self.types[ty] {
            self.types.facts.demote(class, None);
        }
    }
}
