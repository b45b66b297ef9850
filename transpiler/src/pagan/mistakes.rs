//! Warns of each operation that fails for every value that inference lets reach it.
//!
//! ```text
//! function area(p) { p.x * p.heigth }      no struct that `area` is called with has a field `heigth`
//! ```
//!
//! Inference does not follow a test of a field, so a right program can have such an operation behind one, as `tree.left` is
//! behind `if (tree.isLeaf)` where all trees happen to be leaves. Those get no warning.

use std::collections::HashSet;

use super::builtin::Builtin;
use super::infer::{Atoms, CopyId, Type, Typing};
use super::ir::{ExprId, Kind, ScopeKind};
use super::syntax::ast::{Binary, Name, Unary};
use crate::diagnostic::{Diagnostic, Verdicts, did_you_mean, excerpt};
use crate::language::Job;
use crate::source::Span;

const CONVERT: &str = "`0 + text` is the integer that a string starts with";

/// A message, and a hint.
type Mistake = (String, Option<String>);

pub(super) fn report(job: &mut Job, typing: &Typing) {
    let (program, mut verdicts) = (typing.program, Verdicts::default());
    let fields =
        program.vars.iter().filter(|var| program[var.scope].kind == ScopeKind::Struct).map(|var| &var.name).collect();
    let mut finder = Finder { typing, copy: CopyId::new(0), fields, hints_left: 200 };
    for (copy, expr) in typing.exprs() {
        let (span, operands) = (program[expr].span, || program.children(expr).into_iter());
        let is_operation = match &program[expr].kind {
            Kind::Read(lookup) | Kind::Assign(lookup, _) => lookup.vars().next().is_none(),
            Kind::Field(..) | Kind::SetField { .. } | Kind::Call(..) | Kind::Unary(..) | Kind::Binary(..) => true,
            _ => false,
        };
        let is_written = span.start < span.end && program.glue(typing.copies[copy].frame).is_none();
        if is_operation && is_written && operands().all(|operand| !typing.of(copy, operand).is_empty()) {
            finder.copy = copy;
            let mistake =
                finder.mistake(expr).map(|(message, help)| Diagnostic::warning(span, message).maybe_help(help));
            // A call has the place of its callee.
            let end = span.end + u32::from(matches!(program[expr].kind, Kind::Call(..)));
            verdicts.note(Span { end, ..span }, mistake);
        }
    }
    verdicts.warnings().for_each(|warning| job.diagnostics.report(warning.clone()));
}

struct Finder<'a> {
    typing: &'a Typing<'a>,
    copy: CopyId,
    /// Those of all the program's structs.
    fields: HashSet<&'a Name>,
    /// Looking for a slip takes as long as there are fields.
    hints_left: usize,
}

fn is_number(ty: &Type) -> bool {
    ty.atoms.meets(Atoms::INTEGER) || ty.atoms.meets(Atoms::STRING)
}

impl Finder<'_> {
    fn of(&self, expr: ExprId) -> &Type {
        self.typing.of(self.copy, expr)
    }

    fn described(&self, expr: ExprId) -> String {
        let (ty, structs) = (self.of(expr), self.typing.structs(self.of(expr)).len());
        let kinds = [
            (ty.atoms.meets(Atoms::NONZERO), "an integer"),
            (ty.is_within(Atoms::ZERO), "0"),
            (ty.atoms.meets(Atoms::STRING), "a string"),
            (ty.array.is_some(), "an array"),
            (structs > 0, "a struct"),
            (structs < ty.objects.len() || ty.builtins().next().is_some(), "a function"),
        ];
        Vec::from_iter(kinds.into_iter().filter_map(|(holds, kind)| holds.then_some(kind))).join(" or ")
    }

    /// The variable that a chain of fields and calls starts at.
    fn root(&self, expr: ExprId) -> Option<&Name> {
        match &self.typing.program[expr].kind {
            Kind::Read(lookup) => Some(&lookup.name),
            &(Kind::Field(inner, _) | Kind::Call(inner, _)) => self.root(inner),
            _ => None,
        }
    }

    /// Whether a condition on the way to `subject` looks at it, and perhaps `closely`: for more than its being 0.
    fn is_tested(&self, subject: ExprId, closely: bool) -> bool {
        let (program, name) = (self.typing.program, self.root(subject));
        let is_examined = |part: ExprId| {
            program[part].parent.is_some_and(|user| match program[user].kind {
                Kind::Binary(_, _, right) => !matches!(program[right].kind, Kind::Integer(0)),
                Kind::Field(..) | Kind::Call(..) => true,
                _ => false,
            })
        };
        let mut around = std::iter::successors(Some(subject), |&inner| program[inner].parent);
        around.any(|outer| match program[outer].kind {
            Kind::If(test, ..) | Kind::While(test, _) | Kind::Logic(_, test, _) if !program.contains(test, subject) => {
                program
                    .within(test)
                    .any(|part| name.is_none() || self.root(part) == name && (!closely || is_examined(part)))
            }
            _ => false,
        })
    }

    /// `wanted` says what `subject` would have to be.
    fn wrong_kind(&self, subject: ExprId, wanted: String, help: Option<&str>) -> Option<Mistake> {
        let is_none = self.of(subject).is_within(Atoms::ZERO) && self.is_tested(subject, false);
        (!is_none).then(|| (format!("{wanted}, but this is {}", self.described(subject)), help.map(str::to_owned)))
    }

    fn mistake(&mut self, expr: ExprId) -> Option<Mistake> {
        let program = self.typing.program;
        match &program[expr].kind {
            Kind::Field(object, name) | Kind::SetField { object, name, .. } => self.field(*object, name),
            Kind::Read(lookup) | Kind::Assign(lookup, _) => self.too_early(expr, &lookup.name),
            Kind::Call(callee, arguments) => self.call(*callee, arguments),
            &Kind::Unary(operator, operand) if operator != Unary::Not => self.integer(operator.symbol(), operand),
            &Kind::Binary(operator, left, right) if !operator.is_equality() => self.binary(operator, left, right),
            _ => None,
        }
    }

    /// A name that nothing declares has been reported.
    fn too_early(&self, expr: ExprId, name: &Name) -> Option<Mistake> {
        let program = self.typing.program;
        program.outward(program[expr].scope).find(|&scope| program[scope].names.contains_key(name))?;
        let help = "a declaration takes effect when it runs, even a function's; move it above this";
        Some((format!("`{}` is not declared yet", excerpt(name)), Some(help.to_owned())))
    }

    fn integer(&self, symbol: impl std::fmt::Display, operand: ExprId) -> Option<Mistake> {
        let ty = Some(self.of(operand)).filter(|ty| !ty.atoms.meets(Atoms::INTEGER))?;
        self.wrong_kind(
            operand,
            format!("`{symbol}` needs an integer"),
            ty.atoms.meets(Atoms::STRING).then_some(CONVERT),
        )
    }

    fn binary(&self, operator: Binary, left: ExprId, right: ExprId) -> Option<Mistake> {
        let symbol = operator.symbol();
        if operator.is_arithmetic() && operator != Binary::Add && !self.of(left).atoms.meets(Atoms::INTEGER) {
            return self.integer(symbol, left);
        } else if operator == Binary::Divide && matches!(self.typing.program[right].kind, Kind::Integer(0)) {
            return Some(("this divides by zero".to_owned(), None));
        }
        let (side, operand) =
            [("left", left), ("right", right)].into_iter().find(|&(_, operand)| !is_number(self.of(operand)))?;
        let is_function = self.described(operand) == "a function";
        let help = if is_function {
            Some("to call it, add `()`")
        } else {
            (operator == Binary::Add).then_some("`print` takes several arguments, of any kind")
        };
        self.wrong_kind(operand, format!("`{symbol}` needs an integer or a string on its {side}"), help)
    }

    fn field(&mut self, object: ExprId, name: &Name) -> Option<Mistake> {
        let (program, ty) = (self.typing.program, self.typing.of(self.copy, object));
        let structs = self.typing.structs(ty);
        let has_it = structs.iter().any(|own| program.look_up_field(own.scope, name).vars().next().is_some());
        if ty.is_any() || has_it || self.fields.contains(name) && self.is_tested(object, !structs.is_empty()) {
            return None;
        } else if structs.is_empty() {
            let help = match &**name {
                "length" | "size" if ty.array.is_some() => {
                    Some("an array does not know its length; keep that beside it")
                }
                "length" | "size" if ty.atoms.meets(Atoms::STRING) => Some("write `stringLength(text)`"),
                _ => (!ty.objects.is_empty()).then_some("to call it, add `()`"),
            };
            return self.wrong_kind(object, format!("only a struct can have the field `{}`", excerpt(name)), help);
        }
        self.hints_left = self.hints_left.saturating_sub(1);
        let own = || structs.iter().flat_map(|own| &program[own.scope].vars).map(|&var| &*program[var].name);
        let list = || {
            Some(format!("its fields are `{}`", Vec::from_iter(own()).join("`, `")))
                .filter(|_| structs.len() == 1 && (1..=8).contains(&own().count()))
        };
        let help = (self.hints_left > 0).then(|| did_you_mean(name, own()).or_else(list)).flatten();
        Some((format!("this struct has no field `{}`", excerpt(name)), help))
    }

    fn call(&self, callee: ExprId, arguments: &[ExprId]) -> Option<Mistake> {
        let (program, ty, given) = (self.typing.program, self.of(callee), arguments.len());
        let functions =
            ty.objects.iter().filter(|&&object| !self.typing.is_struct(object)).map(|own| &program[own.scope]);
        let own = functions.map(|function| (function.label.as_deref(), Some(function.parameters.len())));
        let all = Vec::from_iter(own.chain(ty.builtins().map(|builtin| (Some(builtin.name()), builtin.arity()))));
        match all[..] {
            _ if ty.is_any() => None,
            [] => self.wrong_kind(
                callee,
                "only a function can be called".to_owned(),
                ty.array.map(|_| "an element is `arrayGet(array, index)`"),
            ),
            [_] if one_takes(&all, given) => self.builtin(ty.builtins().next()?, arguments),
            _ if one_takes(&all, given) => None,
            [(name, arity), ..] => {
                let (name, arity) = (name.map_or("this function".to_owned(), |name| format!("`{name}`")), arity?);
                let parameters = ty
                    .objects
                    .first()
                    .map(|own| Vec::from_iter(program[own.scope].parameters.iter().map(|&var| &*program[var].name)));
                let help = parameters
                    .filter(|names| !names.is_empty())
                    .map(|names| format!("its parameters are `({})`", names.join(", ")));
                Some((
                    format!("{name} takes {arity} argument{}, but is given {given}", if arity == 1 { "" } else { "s" }),
                    help,
                ))
            }
        }
    }

    fn builtin(&self, builtin: Builtin, arguments: &[ExprId]) -> Option<Mistake> {
        let (name, first) = (builtin.name(), self.of(*arguments.first()?));
        let (is_array, is_string) = (first.array.is_some() || first.is_any(), first.atoms.meets(Atoms::STRING));
        let number = match builtin {
            Builtin::ArrayGet | Builtin::ArraySet | Builtin::ArrayDelete if !is_array => {
                let help = is_string.then_some("a character is `getStringCharacter(text, index)`");
                return self.wrong_kind(arguments[0], format!("`{name}` needs an array first"), help);
            }
            Builtin::StringLength | Builtin::GetStringCharacter if !is_string => {
                let help = if is_array {
                    "an array does not know its length, and an element is `arrayGet(array, index)`"
                } else {
                    "`\"\" + n` is an integer as a string"
                };
                return self.wrong_kind(
                    arguments[0],
                    format!("`{name}` needs a string first"),
                    (is_array || is_number(first)).then_some(help),
                );
            }
            Builtin::Array => arguments[0],
            Builtin::ArrayGet | Builtin::ArraySet | Builtin::GetStringCharacter => arguments[1],
            _ => return None,
        };
        let wanted = if builtin == Builtin::Array { "a size" } else { "an index" };
        if matches!(self.typing.program[number].kind, Kind::Integer(..0)) {
            let help = (builtin != Builtin::Array).then(|| "the last index is the length less 1".to_owned());
            return Some((format!("`{name}` needs {wanted} that is not negative"), help));
        }
        (!is_number(self.of(number))).then(|| self.wrong_kind(number, format!("`{name}` needs {wanted}"), None))?
    }
}

/// Whether one of the `functions`, each with its name and its arity, takes so many arguments.
fn one_takes(functions: &[(Option<&str>, Option<usize>)], given: usize) -> bool {
    functions.iter().any(|&(_, arity)| arity.is_none_or(|arity| arity == given))
}
