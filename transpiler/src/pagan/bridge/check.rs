//! Finds where an interface does not suit Pagan, or this program.

use super::crossing::{Crossing, Glue};
use crate::diagnostic::did_you_mean;
use crate::interface::{Fault, Interface, Signature, StructId, Ty, Typed, plain};
use crate::language::Job;
use crate::pagan::infer::{Atoms, CopyId, Type, Typing};
use crate::pagan::ir::{ExprId, Kind, Program, TOP};

/// Structs nest at most this deep, and come to at most this many fields with those inside them.
const MAX_DEPTH: usize = 16;
const MAX_FIELDS: usize = 2_000;

/// Where a type stands.
#[derive(Clone, Copy, PartialEq)]
enum Position {
    ExportParameter,
    ExportResult,
    ImportParameter,
    ImportResult,
    Field,
}

/// `None` if no glue can be written for it.
pub(in crate::pagan) fn check_types(job: &mut Job, interface: &Interface) -> Option<()> {
    let sides = [
        (&interface.exports.raw, Position::ExportParameter, Position::ExportResult),
        (&interface.imports.raw, Position::ImportParameter, Position::ImportResult),
    ];
    let mut all: Vec<(&Typed, Position)> = Vec::new();
    for (signatures, parameter, result) in sides {
        all.extend(signatures.iter().flat_map(|signature| &signature.parameters).map(|(_, typed)| (typed, parameter)));
        all.extend(signatures.iter().flat_map(|signature| &signature.result).map(|typed| (typed, result)));
    }
    all.extend(interface.structs.iter().flat_map(|shared| &shared.fields).map(|(_, typed)| (typed, Position::Field)));
    for (typed, position) in all {
        if let Some(reason) = refusal(&typed.ty, position) {
            job.refuse(
                Fault::over(&typed.tokens, format!("`{}` cannot cross the bridge here", typed.spelled())).help(reason),
            );
        }
    }
    for id in interface.structs.indices().filter(|&id| !fits(interface, id, MAX_DEPTH, &mut { MAX_FIELDS })) {
        let name = &interface.structs[id].name;
        let fault = Fault::at(name.span(), format!("`{name}` contains itself, or is too large to share"));
        job.refuse(fault.help("declare it in the parent module, and as a `type` in `extern \"Rust\"`"));
    }
    (!job.diagnostics.has_errors()).then_some(())
}

fn fits(interface: &Interface, shared: StructId, depth: usize, room: &mut usize) -> bool {
    interface.structs[shared].fields.iter().all(|(_, typed)| {
        let innermost = std::iter::successors(Some(&typed.ty), |ty| ty.parts().first()).last();
        *room = room.saturating_sub(1);
        *room > 0
            && depth > 0
            && !matches!(innermost, Some(&Ty::Shared(inner)) if !fits(interface, inner, depth - 1, room))
    })
}

fn refusal(ty: &Ty, position: Position) -> Option<&'static str> {
    let is_reference = |ty: &Ty| matches!(ty, Ty::Reference { .. });
    let inside = |test: &dyn Fn(&Ty) -> bool| ty.parts().iter().any(|part| part.any(&test));
    let can_be_zero = |ty: &Ty| matches!(ty.target(), Ty::Integer(_) | Ty::Bool | Ty::Value | Ty::Option(_));
    let is_parameter = matches!(position, Position::ExportParameter | Position::ImportParameter);
    let is_changeable =
        position == Position::ExportParameter && matches!(ty.target(), Ty::Shared(_) | Ty::Slice(_) | Ty::Vec(_));
    Some(match ty {
        _ if ty.any(&|part| matches!(part, Ty::Float(_))) => "Pagan has only integers; count in a smaller unit",
        _ if ty.any(&|part| matches!(part, Ty::Tuple(_))) => "Pagan has no tuples; declare a struct in this module",
        _ if ty.any(&|part| matches!(part, Ty::Option(content) if can_be_zero(content))) => {
            "`None` is 0 in Pagan, which this could be in any case"
        }
        _ if ty.opaque().is_some() && is_parameter && !inside(&is_reference) => return None,
        _ if ty.any(&|part| matches!(part, Ty::Opaque(_))) => {
            "a type of the host crosses only as a parameter, by `&` or `&mut`"
        }
        _ if inside(&Ty::is_mutable) || ty.is_mutable() && (!is_changeable || inside(&is_reference)) => {
            "only a struct, a slice or a `Vec` that the program is passed can be `&mut`; return the new value"
        }
        _ if position == Position::ExportParameter || !ty.any(&is_reference) => return None,
        _ if position == Position::ImportParameter && !inside(&is_reference) => return None,
        Ty::Reference { target, .. }
            if position == Position::ImportResult
                && matches!(**target, Ty::Str | Ty::Slice(_))
                && !inside(&is_reference) =>
        {
            return None;
        }
        _ => "nothing would keep it alive; use a type that owns its value, such as `String` or `Vec`",
    })
}

pub(in crate::pagan) fn check_names(job: &mut Job, interface: &Interface, program: &Program) {
    let names = &program[TOP].names;
    for Signature { name, .. } in interface.exports.iter().filter(|export| !names.contains_key(&*plain(&export.name))) {
        let hint = did_you_mean(&plain(name), names.keys().map(|name| &**name).filter(|name| !name.ends_with('\'')));
        job.refuse(Fault {
            help: hint,
            ..Fault::at(name.span(), format!("the program has no function `{name}` at its top level"))
        });
    }
}

pub(in crate::pagan) fn check_calls(job: &mut Job, interface: &Interface, typing: &Typing) {
    let program = typing.program;
    for (copy, expr) in typing.exprs() {
        let Some(Glue::Entry(id)) = program.glue(program.frame_of(expr)) else { continue };
        let export = &interface.exports[id];
        let fault = match &program[expr].kind {
            Kind::Call(callee, _) if matches!(&program[*callee].kind, Kind::Read(lookup) if *lookup.name == plain(&export.name)) => {
                wrong_callee(typing, typing.of(copy, *callee), export)
            }
            Kind::Crossing(Crossing::Expect(_, ty), operands) => {
                wrong_result(typing, (copy, operands[0]), ty, interface, export)
            }
            _ => None,
        };
        fault.into_iter().for_each(|fault| job.refuse(fault));
    }
}

fn wrong_callee(typing: &Typing, callee: &Type, Signature { name, parameters, .. }: &Signature) -> Option<Fault> {
    let functions = callee.objects.iter().filter(|&&object| !typing.is_struct(object));
    let arities = Vec::from_iter(functions.map(|function| typing.program[function.scope].parameters.len()));
    let given = parameters.len();
    if callee.is_any()
        || callee.is_empty()
        || arities.contains(&given)
        || callee.builtins().any(|builtin| builtin.accepts(given))
    {
        return None;
    }
    let message = match arities.first() {
        Some(1) => format!("`{name}` has 1 parameter in the program, but {given} here"),
        Some(arity) => format!("`{name}` has {arity} parameters in the program, but {given} here"),
        None => format!("`{name}` is no function of the program"),
    };
    Some(Fault::at(name.span(), message))
}

fn wrong_result(
    typing: &Typing,
    (copy, value): (CopyId, ExprId),
    wanted: &Ty,
    interface: &Interface,
    export: &Signature,
) -> Option<Fault> {
    let (ty, result) = (typing.of(copy, value), export.result.as_ref()?);
    let structs = typing.structs(ty);
    let has = |field: &str| {
        structs.iter().any(|object| typing.program.look_up_field(object.scope, &field.into()).vars().next().is_some())
    };
    let problem = match wanted {
        _ if ty.is_any() || ty.is_empty() => return None,
        Ty::Integer(_) if !ty.atoms.meets(Atoms::INTEGER) => "is never an integer".to_owned(),
        Ty::Char | Ty::String if !ty.atoms.meets(Atoms::STRING) => "is never a string".to_owned(),
        Ty::Vec(_) if ty.array.is_none() => "is never an array".to_owned(),
        Ty::Shared(_) if structs.is_empty() => "is never a struct".to_owned(),
        &Ty::Shared(shared) => format!(
            "never has a field `{}`",
            interface.structs[shared].fields.iter().map(|(name, _)| plain(name)).find(|name| !has(name))?
        ),
        Ty::Option(content) if !ty.atoms.meets(Atoms::ZERO) => {
            return wrong_result(typing, (copy, value), content, interface, export);
        }
        _ => return None,
    };
    let part = if let Kind::Field(_, field) = &typing.program[value].kind {
        format!("the field `{field}` of ")
    } else {
        String::new()
    };
    Some(Fault::over(
        &result.tokens,
        format!("{part}the result of `{}` {problem}, so it cannot be `{}`", export.name, result.spelled()),
    ))
}
