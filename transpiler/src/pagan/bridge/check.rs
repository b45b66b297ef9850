//! Finds where an interface does not suit Pagan, or this program.

use super::crossing::{Crossing, Glue};
use crate::diagnostic::did_you_mean;
use crate::interface::{Crossable, Fault, Interface, Signature, Ty, plain};
use crate::language::Job;
use crate::pagan::infer::{Atoms, CopyId, Type, Typing};
use crate::pagan::ir::{ExprId, Kind, Program, TOP};

/// `None` if no glue can be written for it.
pub(in crate::pagan) fn check_types(job: &mut Job, interface: &Interface) -> Option<()> {
    interface.misfits(Crossable { refusal, is_written_back: true }).into_iter().for_each(|fault| job.refuse(fault));
    (!job.diagnostics.has_errors()).then_some(())
}

fn refusal(ty: &Ty) -> Option<&'static str> {
    let can_be_zero = |ty: &Ty| matches!(ty.target(), Ty::Integer(_) | Ty::Bool | Ty::Value | Ty::Option(_));
    match ty {
        Ty::Float(_) => Some("Pagan has only integers; count in a smaller unit"),
        Ty::Tuple(_) => Some("Pagan has no tuples; declare a struct in this module"),
        Ty::Option(content) if can_be_zero(content) => Some("`None` is 0 in Pagan, which this could be in any case"),
        _ => None,
    }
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
