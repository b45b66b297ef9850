//! Decides how each shared variable is stored, once it is known when the objects are made.

use super::access::{Access, Accesses};
use super::{Cell, Layout, Storage};
use crate::pagan::infer::Typing;
use crate::pagan::ir::{ExprId, Kind, NEVER, VarId};
use crate::pagan::represent::{Repr, Reprs};

/// The time from which the shared web of `var` certainly has a value.
pub(super) fn ready_from(typing: &Typing, var: VarId, access: &Access) -> ExprId {
    let (graph, declared) = (&typing.graph, typing.program[var].certain_from());
    let has_parameter = graph.parameters.get(&var).is_some_and(|&version| graph.webs[version] == graph.shared[var]);
    match writes(typing, access).next() {
        _ if has_parameter => ExprId::new(0),
        Some(first) => declared.max(first + 1),
        None => NEVER,
    }
}

fn writes(typing: &Typing, access: &Access) -> impl Iterator<Item = ExprId> {
    access.near.iter().copied().filter(|&expr| !matches!(typing.program[expr].kind, Kind::Read(_)))
}

pub(super) fn decide(typing: &Typing, reprs: &Reprs, accesses: &Accesses, layout: &mut Layout) {
    let program = typing.program;
    let is_ready = |var: VarId, access: &Access, birth: ExprId| {
        let ready = ready_from(typing, var, access);
        ready != NEVER && ready <= birth && !access.is_optional_near
    };
    // A variable that may have no value to hand over is a field from the start, which may make others so.
    for (object, class) in &mut layout.classes {
        let mut vars: Vec<_> = class.vars.iter().map(|&var| (var, &accesses.vars[&(object.copy, var)])).collect();
        vars.sort_by_key(|&(var, access)| {
            std::cmp::Reverse(if access.is_optional_near { NEVER } else { ready_from(typing, var, access) })
        });
        for (var, access) in vars {
            if let Some(&first) = access.near.first().filter(|_| !is_ready(var, access, class.birth)) {
                class.birth = class.birth.min(program.start_of_statement(object.scope, first));
            }
        }
    }
    for (&(copy, var), access) in &accesses.vars {
        let storage = match (&access.constant, access.home) {
            (Some(constant), _) => Storage::Constant(constant.clone()),
            (None, None) if access.is_dead() => Storage::Dead,
            (None, None) => Storage::Local { is_optional: access.is_optional },
            (None, Some(home)) => {
                let birth = layout.classes[&home].birth;
                let is_ready = is_ready(var, access, birth);
                Storage::Field {
                    home,
                    cell: cell(typing, access, birth, is_ready, reprs.of(typing.of_shared(copy, var))),
                    is_ready,
                }
            }
        };
        layout.storage.insert((copy, var), storage);
    }
}

fn cell(typing: &Typing, access: &Access, birth: ExprId, is_ready: bool, repr: Repr) -> Cell {
    let later: Vec<ExprId> = writes(typing, access).filter(|&write| write >= birth).collect();
    let is_written_once = !access.is_assigned_from_afar && matches!(later[..], [only] if !typing.program.repeats(only));
    match is_ready {
        true if later.is_empty() && !access.is_assigned_from_afar => Cell::Fixed,
        true => Cell::Slot,
        false if !access.is_optional && repr.has_default() && (repr.is_integer() || !is_written_once) => Cell::Slot,
        false if is_written_once => Cell::Once,
        false => Cell::Maybe,
    }
}
