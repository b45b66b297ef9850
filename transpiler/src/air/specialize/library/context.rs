//! Contexts, and the links that lead to them.

use pentoxide_runtime::air::internal::{Kind, Parameter};

use super::Call;
use crate::air::ir::{Argument, Callee, Step, Value};
use crate::air::specialize::place::{Context, Spot};
use crate::air::specialize::{Flow, Pass};
use crate::air::ty::{ANY, Access, Decision, Ty, TyId, UNIT};

const CONSTANT: &str = "the link is constant, but the function can change its context";

impl Pass {
    pub(super) fn context(&mut self, module: &str, name: &str, call: &Call) -> Option<Flow> {
        let ([first, second], context) = (call.operands.clone(), call.context);
        Some(match (module, name, context) {
            (_, "get", _) => self.inside(context, first, false).and_then(|spot| self.load(&spot)),
            (_, "set", _) => self.assign(context, first, second),
            (_, "get_self", &Context::Frame(frame)) => Some(self.context_value(frame)),
            (_, "get_self", Context::Place(spot)) => self.load(spot),
            (_, "represent", &Context::Frame(frame)) if self.is_pattern(first.ty) => {
                self.represent(first.ty, second, frame)
            }
            ("context", "which", _) => self.halves(second).and_then(|[function, input]| {
                let inner = self.inside(context, first, self.may_change(function.ty, input.ty))?;
                self.apply(function, input, &Context::Place(inner), call.to)
            }),
            ("link", "which", _) => return self.through_link(first, second, call),
            ("link", "make" | "make_constant", _) => {
                let ty = self.types.link(if name == "make" { Access::Mutable } else { Access::Constant }, self.site);
                let Ty::Link(class, _) = self.types[ty] else { return None };
                let target = self.types.admit(class, first.ty);
                let target = Argument::Owned(self.convert(first, target));
                Some(self.pure(ty, Callee::Function("Link::new"), vec![target]))
            }
            _ => return None,
        })
    }

    fn represent(&mut self, pattern: TyId, subject: Value, frame: usize) -> Flow {
        self.labelled(|pass, matched| {
            let site = pass.part(0);
            pass.within(site, |pass| {
                pass.labelled(|pass, otherwise| {
                    pass.take_apart(pattern, &subject, frame, otherwise)
                        .or_else(|| pass.unmatched(pattern, subject.ty))?;
                    pass.jump(matched, Value::of(UNIT))
                })
            })?;
            match pass.types.code(subject.ty).is_some()
                || pass.types.is_boxed(subject.ty)
                || pass.types.bits(subject.ty).is_some()
            {
                true => {
                    let arguments = vec![Argument::Shared(pass.inspected(subject)), Argument::At(pass.here())];
                    pass.stop(Callee::Function("unmatched"), arguments)
                }
                false => pass.refuse(format!("{} does not match the pattern", pass.types.described(subject.ty))),
            }
        })
    }

    /// Whether `function` is one that may change its context, whatever it is given.
    fn writes(&self, function: TyId) -> Option<bool> {
        match &self.types[function] {
            &Ty::Function(definition, _) => Some(self.may_write(definition)),
            _ => self.types.primitive(function).map(|primitive| primitive.parameters.contains(&Parameter::Place)),
        }
    }

    /// Whether it may do so when it is given this `input`.
    fn may_change(&self, function: TyId, input: TyId) -> bool {
        let halves = |ty: TyId| self.types.parts(ty).filter(|_| self.types.kind(ty) == Some(Kind::Pair));
        match (
            self.types.primitive(function).map(|primitive| primitive.key),
            halves(input).and_then(|outer| halves(outer[1])),
        ) {
            (Some(".context.which"), Some(inner)) => self.may_change(inner[0], inner[1]),
            _ => self.writes(function).unwrap_or(true),
        }
    }

    /// `.link.which`.
    fn through_link(&mut self, link: Value, inner: Value, call: &Call) -> Option<Flow> {
        let [function, input] = self.known_halves(&inner)?;
        if let Ty::Union(_) = self.types[function.ty] {
            return Some(self.split(function, call.to, |pass, function, to| {
                let inner = pass.node(Kind::Pair, vec![function, input.clone()]);
                let whole = pass.node(Kind::Pair, vec![link.clone(), inner]);
                pass.primitive(call.primitive, whole, call.context, to)
            }));
        }
        let (is_written, at) = (self.writes(function.ty)?, self.here());
        let target = match self.types[link.ty] {
            Ty::Lent(site, definition) => {
                let Some(index) = self.body.loans.iter().position(|loan| loan.site == site) else {
                    self.decide(Decision::KeepsLink(definition));
                    return Some(None);
                };
                let loan = self.body.loans[index].clone();
                if loan.is_open || is_written && loan.access == Access::Constant {
                    return Some(self.refuse(if loan.is_open { "the link is in use" } else { CONSTANT }));
                }
                self.body.loans[index].is_open = true;
                let result = self.apply(function, input, &loan.context, call.to);
                self.body.loans[index].is_open = false;
                return Some(result);
            }
            Ty::Link(_, Access::Constant) if is_written => return Some(self.refuse(CONSTANT)),
            Ty::Link(class, _) => {
                Spot::of(link).then(Step::Open { at, is_written: false }, self.types.facts.items(class))
            }
            Ty::Any => Spot::of(link).then(Step::Open { at, is_written }, ANY),
            _ => return None,
        };
        // The link has to stay in use for as long as a function of the program's runs.
        let is_free =
            matches!(self.types[function.ty], Ty::Function(id, _) if self.types.definitions[id].caller.is_none());
        (!is_free).then(|| self.apply(function, input, &Context::Place(target), call.to))
    }
}
