//! A bridge: the host's functions are keys of the first context, and each of the program's gets a *door*, which is a
//! function of Rust's types. So the declared types are facts like any other, and no dynamic value is made on the way:
//!
//! ```text
//! fn total(items: &[Item]) -> i32     →     for item in items { sum = sum + item.price }     i32::take(sum)
//! ```
//!
//! A handle to an object of the host is the map `{Shop : number}`, with the number of its loan.

mod check;
mod incoming;
mod outgoing;

use std::rc::Rc;

use pentoxide_runtime::air::internal::{Kind, Val};

use super::flow::Target;
use super::frame::FrameId;
use super::place::{Context, Spot};
use super::{Flow, Pass};
use crate::air::ir::{Argument, Callee, Crossing, Function, Hold, Purpose, Value};
use crate::air::ty::{Definition, Facts, STR, Ty, TyId, UNIT};
use crate::interface::{self, ImportId, Interface, OpaqueId, Signature, plain};

/// A handle's number.
const LOAN: interface::Ty = interface::Ty::Integer("i32");

impl Pass {
    fn interface(&self) -> Rc<Interface> {
        self.interface.clone().expect("only a bridge has values of the host's")
    }

    pub(super) fn host(&mut self, ty: interface::Ty) -> TyId {
        self.types.intern(Ty::Host(ty.into()))
    }

    fn handle_key(&self, opaque: OpaqueId) -> Val {
        key(&self.interface().opaques[opaque])
    }

    /// Lets the call be interrupted here, if the interface asks for that.
    pub(super) fn poll(&mut self) {
        if self.interface.as_ref().is_some_and(|interface| interface.is_interruptible) {
            self.checked(UNIT, Callee::Function("bridge::poll"), Vec::new());
        }
    }

    pub(super) fn bind_imports(&mut self, frame: FrameId) {
        let Some(interface) = self.interface.clone() else { return };
        let (body, prelude) =
            (self.types.code(UNIT).expect("the unit can be written"), self.record([].into(), Vec::new()));
        for Signature { name, .. } in &interface.imports {
            let import = interface.imports.position(|other| other.name == *name);
            let function = self
                .function(Definition { body, caller: None, input: Some(Val::key("input")), import }, prelude.clone());
            self.set(frame, &key(name), function);
        }
    }

    /// Calls the method of the name of `first` whose receiver `input` starts with, or else the function of that name.
    pub(super) fn call_import(&mut self, first: ImportId, input: Value) -> Flow {
        let interface = self.interface();
        let named =
            interface.imports.iter_enumerated().filter(|(_, other)| other.name == interface.imports[first].name);
        let mut candidates = Vec::from_iter(named);
        candidates.sort_by_key(|(_, import)| import.receiver().is_none());
        self.labelled(|pass, end| {
            for (index, &(id, import)) in candidates.iter().enumerate() {
                let site = pass.part(index);
                pass.within(site, |pass| {
                    pass.labelled(|pass, otherwise| {
                        if let Some(opaque) = import.receiver() {
                            let receiver = match import.parameters.len() {
                                1 => input.clone(),
                                _ => pass.open_up(input.clone(), Kind::Pair, &[], 2, otherwise)?.swap_remove(0),
                            };
                            pass.open_up(receiver, Kind::Map, &[pass.handle_key(opaque)], 1, otherwise)?;
                        }
                        let result = pass.call_host(id, import, input.clone())?;
                        pass.jump(end, result)
                    })
                })?;
            }
            pass.refuse_handle(candidates.iter().filter_map(|(_, import)| import.receiver()))
        })
    }

    fn refuse_handle<T>(&mut self, wanted: impl Iterator<Item = OpaqueId>) -> Flow<T> {
        let names = Vec::from_iter(wanted.map(|opaque| format!("a `{}`", self.handle_key(opaque).name())));
        self.refuse(format!("expected {} of the host's", names.join(" or ")))
    }

    fn call_host(&mut self, id: ImportId, import: &Signature, mut rest: Value) -> Flow {
        let mut arguments = Vec::new();
        for (index, (_, typed)) in import.parameters.iter().enumerate() {
            let mut value = rest.clone();
            if index + 1 < import.parameters.len() {
                [value, rest] = self.halves(rest)?;
            }
            let is_word = value.ty == STR || self.types.constant(value.ty).is_some_and(|own| own.as_word().is_some());
            arguments.push(match typed.ty.target() {
                interface::Ty::Str if is_word => Argument::Shared(self.convert(value, STR)),
                interface::Ty::Str => Argument::Shared(self.inspected(value)),
                _ => Argument::Owned(self.take_part(index, value, &typed.ty)?),
            });
        }
        self.is_disturbed = true;
        let Some(result) = &import.result else {
            return self.checked(UNIT, Callee::Crossing(Crossing::Call(id)), arguments);
        };
        let ty = self.host(result.ty.owned());
        let mut returned = self.checked(ty, Callee::Crossing(Crossing::Call(id)), arguments)?;
        if !result.ty.target().parts().is_empty() || matches!(result.ty, interface::Ty::Shared(_)) {
            // Its parts are borrowed while they are copied.
            returned = Value::read(ty, self.named("returned", returned));
        }
        self.give_part(arguments_end(import), returned, None)
    }

    /// `program` is the type of the program's value.
    pub(super) fn write_doors(&mut self, program: TyId) {
        let Some(interface) = self.interface.clone() else { return };
        for (index, export) in interface.exports.iter().enumerate() {
            let site =
                [usize::MAX - 1, index].into_iter().fold(Facts::ROOT, |site, part| self.types.facts.part(site, part));
            let (door, at) = (self.functions.push(Function::default()), self.at);
            let function = self.check_export(program, export);
            self.at = function.and_then(|id| self.types.syntax[self.types.definitions[id].body].span).unwrap_or(at);
            self.write_function(door, site, |pass| {
                let result = export.result.as_ref().map_or(UNIT, |result| pass.host(result.ty.clone()));
                pass.returning(|pass, to| pass.write_door(program, export, to), |_, _| (result, Purpose::Once));
            });
            self.doors.push(door);
            self.at = at;
        }
    }

    fn write_door(&mut self, program: TyId, export: &Signature, to: &Target) -> Flow<()> {
        let program = self.parameter(program, Some(Val::key("program")), Hold::Shared);
        let mut parameters = Vec::new();
        for (name, typed) in &export.parameters {
            let ty = self.host(if typed.ty.opaque().is_some() { LOAN } else { typed.ty.target().borrowed() });
            parameters.push((self.parameter(ty, Some(key(name)), Hold::Owned), typed.ty.opaque()));
        }
        let (program, name) = (Context::Place(Spot::of(self.reachable(program)?)), self.constant(key(&export.name)));
        let function = self.inside(&program, name, false).and_then(|spot| self.load(&spot))?;

        let mut arguments = Vec::new();
        for (index, (parameter, opaque)) in parameters.into_iter().enumerate() {
            let argument = self.give_part(index, parameter, Some(self.site))?;
            arguments.push(match opaque {
                Some(opaque) => self.record([self.handle_key(opaque)].into(), vec![argument]),
                None => argument,
            });
        }
        let input = arguments.into_iter().rev().reduce(|rest, first| self.node(Kind::Pair, vec![first, rest]));
        let (nowhere, site) = (Context::Place(Spot::of(Value::of(UNIT))), self.part(arguments_end(export)));
        let value = self.within(site, |pass| pass.apply(function, input.unwrap_or(Value::of(UNIT)), &nowhere, None))?;
        let Some(result) = &export.result else { return self.deliver(Some(Value::of(UNIT)), to) };
        self.check_result(value.ty, export, result);
        let result = self.take_part(arguments_end(export) + 1, value, &result.ty);
        self.deliver(result, to)
    }
}

/// The first part of a call's site that belongs to none of its arguments.
fn arguments_end(signature: &Signature) -> usize {
    signature.parameters.len()
}

fn key(name: &proc_macro2::Ident) -> Val {
    Val::key(&plain(name))
}
