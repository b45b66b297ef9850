//! The program's values to Rust's, which own what they hold.

use pentoxide_runtime::air::internal::Kind;

use super::{LOAN, key};
use crate::air::ir::{Argument, Callee, Crossing, Purpose, Value};
use crate::air::specialize::place::{Context, Spot};
use crate::air::specialize::value::op;
use crate::air::specialize::{Flow, Pass};
use crate::air::ty::{ANY, STR, Ty, TyId, UNIT};
use crate::interface::{OpaqueId, Ty as Rust};

const BUILD: Callee = Callee::Crossing(Crossing::Build);

impl Pass {
    /// `value` is part `index` of what crosses.
    pub(super) fn take_part(&mut self, index: usize, value: Value, wanted: &Rust) -> Flow {
        let site = self.part(index);
        self.within(site, |pass| pass.reachable(value).and_then(|value| pass.take(value, &wanted.owned())))
    }

    fn take(&mut self, value: Value, wanted: &Rust) -> Flow {
        let ty = self.host(wanted.clone());
        match wanted {
            &Rust::Opaque(opaque) => self.take_handle(value, opaque),
            &Rust::Shared(id) => {
                let (interface, map) = (self.interface(), Context::Place(Spot::of(value)));
                let mut fields = Vec::new();
                for (index, (name, typed)) in interface.structs[id].fields.iter().enumerate() {
                    let name = self.constant(key(name));
                    let field = self.inside(&map, name, false).and_then(|spot| self.load(&spot))?;
                    fields.push(Argument::Owned(self.take_part(index, field, &typed.ty)?));
                }
                Some(self.pure(ty, BUILD, fields))
            }
            Rust::Tuple(fields) => {
                let parts = self.tuple_parts(value, fields.len())?.into_iter().zip(fields).enumerate();
                let fields = parts.map(|(index, (part, ty))| self.take_part(index, part, ty).map(Argument::Owned));
                fields.collect::<Flow<Vec<Argument>>>().map(|fields| self.pure(ty, BUILD, fields))
            }
            Rust::Option(content) => self.take_option(value, content, ty),
            Rust::Vec(element) => self.take_items(value, element, ty),
            Rust::Value => {
                let value = Argument::Owned(self.convert_for(value, ANY, Purpose::Once));
                Some(self.pure(ty, Callee::Function("bridge::value"), vec![Argument::Machine, value]))
            }
            Rust::String if value.ty == STR => {
                Some(self.pure(ty, Callee::Method("to_owned"), vec![Argument::Owned(value)]))
            }
            _ => {
                let operand = self.operand_argument(value);
                self.checked(ty, Callee::Crossing(Crossing::Take), vec![operand])
            }
        }
    }

    fn take_handle(&mut self, value: Value, opaque: OpaqueId) -> Flow {
        let name = self.handle_key(opaque);
        let number = self.labelled(|pass, end| {
            pass.labelled(|pass, otherwise| {
                let number = pass.open_up(value, Kind::Map, std::slice::from_ref(&name), 1, otherwise)?.pop()?;
                pass.jump(end, number)
            })?;
            pass.refuse_handle([opaque].into_iter())
        })?;
        self.take(number, &LOAN)
    }

    fn tuple_parts(&mut self, value: Value, count: usize) -> Flow<Vec<Value>> {
        let is_sequence = matches!(self.types.kind(value.ty), Some(Kind::List | Kind::Pair));
        let known = self.parts(&value).filter(|parts| is_sequence && parts.len() == count);
        if known.is_some() || count == 0 {
            return Some(known.unwrap_or_default());
        }
        let arguments = vec![Argument::Shared(self.inspected(value)), Argument::Number(count)];
        let list = Argument::Shared(self.checked(ANY, Callee::Function("bridge::tuple"), arguments)?);
        Some(
            (0..count)
                .map(|index| self.pure(ANY, Callee::Method("nth"), vec![list.clone(), Argument::Number(index)]))
                .collect(),
        )
    }

    fn take_option(&mut self, value: Value, wanted: &Rust, ty: TyId) -> Flow {
        self.labelled(|pass, end| {
            let take = |pass: &mut Pass, content: Option<Value>| {
                let option = match content {
                    Some(content) => op(
                        ty,
                        Callee::Function("Some"),
                        vec![Argument::Owned(pass.take_part(0, content, wanted)?)],
                        true,
                    ),
                    None => op(ty, BUILD, Vec::new(), true),
                };
                let option = pass.bind(option);
                pass.jump(end, option)
            };
            match (pass.types[value.ty].clone(), pass.types.kind(value.ty)) {
                (Ty::Optional(inner), _) => pass.unwrap(value, inner, take),
                (_, Some(Kind::Unit)) => take(pass, None),
                (_, Some(Kind::Cell)) => pass.parts(&value).and_then(|mut parts| take(pass, parts.pop())),
                (_, Some(_)) => take(pass, Some(value)),
                _ => {
                    let (value, optional) =
                        (pass.convert_for(value, ANY, Purpose::Once), pass.types.intern(Ty::Optional(ANY)));
                    let option =
                        pass.pure(optional, Callee::Function("bridge::optional"), vec![Argument::Owned(value)]);
                    pass.unwrap(option, ANY, take)
                }
            }
        })
    }

    fn take_items(&mut self, mut list: Value, wanted: &Rust, ty: TyId) -> Flow {
        if self.types.kind(list.ty) != Some(Kind::List) {
            let value = Argument::Owned(self.convert_for(list, ANY, Purpose::Once));
            list = self.checked(ANY, Callee::Function("bridge::list"), vec![value])?;
        }
        let (whole, items) = (list.ty, self.items(list));
        let (vector, (source, var)) =
            (self.named("items", op(ty, BUILD, Vec::new(), true)), (items.ty, self.temporary(items.ty)));
        self.repeat(Some((var, items)), |pass, next| {
            let item = pass.arrive(pass.held(source, var), whole)?;
            let item = Argument::Owned(pass.take_part(0, item, wanted)?);
            pass.effect(UNIT, Callee::Method("push"), vec![Argument::Exclusive(vector.into()), item])?;
            pass.jump(next, Value::of(UNIT))
        })?;
        Some(Value::read(ty, vector))
    }
}
