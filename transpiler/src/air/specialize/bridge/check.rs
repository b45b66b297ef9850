//! Finds where an interface does not suit the program. What is a dynamic value is checked at each call instead.

use pentoxide_runtime::air::internal::Kind;

use super::key;
use crate::air::ast::{NodeId, Syntax};
use crate::air::specialize::Pass;
use crate::air::ty::{DefinitionId, Ty, TyId};
use crate::diagnostic::did_you_mean;
use crate::interface::{Fault, Signature, Ty as Rust, Typed, plain};

impl Pass {
    /// Gives the function that `export` names in the `program`'s value, if that is known.
    pub(super) fn check_export(&mut self, program: TyId, export: &Signature) -> Option<DefinitionId> {
        let name = &export.name;
        let fault = |message: String| Fault::at(name.span(), message);
        if self.types.kind(program)? != Kind::Map {
            let fault =
                fault(format!("the program's value is {}, so it has no `{name}`", self.types.described(program)));
            self.faults.push(fault.help(format!("end the program with a map: `{{{name} : {name}}}`")));
            return None;
        }
        let (_, keys, parts) = self.types.outline(program)?;
        let Some(entry) = keys.iter().position(|own| *own == key(name)).map(|index| parts[index]) else {
            let help = did_you_mean(&plain(name), keys.iter().map(|key| key.name()));
            self.faults.push(Fault { help, ..fault(format!("the map that is the program's value has no `{name}`")) });
            return None;
        };
        if self.types.kind(entry)? != Kind::Function {
            self.faults
                .push(fault(format!("`{name}` is {} in the program, and no function", self.types.described(entry))));
        }
        self.give_title(&key(name), entry);
        let Ty::Function(id, _) = self.types[entry] else { return None };
        let (definition, given) = (&self.types.definitions[id], export.parameters.len());
        let may_be_pair = export.parameters.last().is_some_and(|(_, last)| *last.ty.target() == Rust::Value);
        let arity =
            definition.input.as_ref().map_or(Some(0), |input| arity(&self.types.syntax, definition.body, input.name()));
        if let Some(arity) = arity.filter(|&arity| arity < given || arity > given && !may_be_pair) {
            let plural = if arity == 1 { "" } else { "s" };
            self.faults.push(fault(format!("`{name}` has {arity} parameter{plural} in the program, but {given} here")));
        }
        Some(id)
    }

    pub(super) fn check_result(&mut self, ty: TyId, export: &Signature, result: &Typed) {
        if let Some(problem) = self.misfit(ty, &result.ty) {
            let message = format!("the result of `{}` {problem}, so it cannot be `{}`", export.name, result.spelled());
            self.faults.push(Fault::over(&result.tokens, message));
        }
    }

    /// Why no value of `ty` can be a `wanted`.
    fn misfit(&mut self, ty: TyId, wanted: &Rust) -> Option<String> {
        let kinds: &[Kind] = match wanted {
            Rust::Integer(_) => &[Kind::Integer],
            Rust::Float(_) => &[Kind::Integer, Kind::Decimal],
            Rust::Bool => &[Kind::Bit],
            Rust::Char | Rust::String => &[Kind::Text, Kind::Key],
            Rust::Vec(_) => &[Kind::List],
            Rust::Tuple(fields) if !fields.is_empty() => &[Kind::List, Kind::Pair],
            Rust::Shared(_) => &[Kind::Map],
            Rust::Option(content) => {
                return match self.types.kind(ty)? {
                    Kind::Unit => None,
                    Kind::Cell => self.types.outline(ty).and_then(|(.., parts)| self.misfit(parts[0], content)),
                    _ => self.misfit(ty, content),
                };
            }
            _ => return None,
        };
        if matches!(self.types[ty], Ty::Optional(_)) || !kinds.contains(&self.types.kind(ty)?) {
            return Some(format!("is {}", self.types.described(ty)));
        }
        let ((_, keys, parts), interface) = (self.types.outline(ty)?, self.interface());
        let inside = |problem: String| format!("has an item that {problem}");
        match wanted {
            Rust::Vec(element) => parts.iter().find_map(|&part| self.misfit(part, element)).map(inside),
            Rust::Tuple(fields) if fields.len() != parts.len() => Some(format!("has {} items", parts.len())),
            Rust::Tuple(fields) => {
                parts.iter().zip(fields).find_map(|(&part, field)| self.misfit(part, field)).map(inside)
            }
            &Rust::Shared(id) => interface.structs[id].fields.iter().find_map(|(name, typed)| {
                let Some(index) = keys.iter().position(|own| *own == key(name)) else {
                    return Some(format!("has no `{name}`"));
                };
                self.misfit(parts[index], &typed.ty).map(|problem| format!("has a `{name}` that {problem}"))
            }),
            _ => None,
        }
    }
}

/// How many parts of `input` the statements of `body` take with `_(a : b) represent input`, if that is how they do it.
fn arity(syntax: &Syntax, body: NodeId, input: &str) -> Option<usize> {
    let halves =
        |node: NodeId, kind: Kind| syntax[node].value.is(kind).then(|| [0, 1].map(|n| syntax[node].children[n]));
    let unquoted = |node: NodeId| if syntax[node].value.is(Kind::Quote) { syntax[node].children[0] } else { node };
    let called = |node: NodeId, name: &str| {
        halves(node, Kind::Call)
            .filter(|&[function, _]| syntax[function].value.as_key() == Some(name))
            .map(|[_, input]| input)
    };
    let mut patterns = syntax[unquoted(called(body, "do")?)].children.iter().filter_map(|&statement| {
        let [pattern, subject] = halves(called(statement, "represent")?, Kind::Pair)?;
        Some((unquoted(pattern), syntax[subject].value.as_key()?))
    });
    // The input's key may stand for something else after its first use.
    let (pattern, _) = patterns.next().filter(|&(_, subject)| subject == input)?;
    let spine = Vec::from_iter(std::iter::successors(Some(pattern), |&rest| Some(halves(rest, Kind::Pair)?[1])));
    let last = syntax[*spine.last()?].value.as_key().map(|key| key.trim_start_matches('_'));
    (spine.len() > 1 && last != Some("") && !patterns.any(|(_, subject)| Some(subject) == last)).then_some(spine.len())
}
