//! Control flow, wherever its blocks were written. Each function checks all its blocks before it runs one, so one that
//! is malformed, or not known, leaves the call to the evaluator.

use pentoxide_runtime::air::internal::{Kind, Val};

use super::Call;
use crate::air::ast::NodeId;
use crate::air::ir::{Argument, Callee, Pattern, Value};
use crate::air::specialize::flow::Target;
use crate::air::specialize::frame::FrameId;
use crate::air::specialize::place::Context;
use crate::air::specialize::value::op;
use crate::air::specialize::{Flow, Pass};
use crate::air::ty::{ANY, KEY, MAX_BITS, NEVER, TEXT, Ty, TyId, UNIT};

/// A loop over a list of code is unrolled up to this length.
const MAX_UNROLLED: usize = 32;

impl Pass {
    pub(super) fn control(&mut self, name: &str, call: &Call) -> Option<Flow> {
        let (&Context::Frame(frame), [subject, code]) = (call.context, call.operands.clone()) else { return None };
        if name == "semantics.eval" {
            return Some(self.eval_value(code, frame, call.to));
        } else if name.starts_with("syntax") {
            return None;
        }
        Some(self.gathering(call.to, |pass, to| {
            let construct = |pass: &mut Pass, code: Value, _: Option<&Target>| {
                let subject = subject.clone();
                let written = match name {
                    "do" => pass.block_of(&code).map(|block| pass.run_block(block, frame, to)),
                    "test" => pass.test(subject, &code, frame, to),
                    "switch" => pass.switch(subject, &code, frame, to),
                    "match" => pass.matching(subject, &code, frame, to),
                    "loop" => pass.looping(subject, &code, frame, to),
                    _ => pass.iterate(subject, &code, frame, to),
                };
                written.unwrap_or_else(|| pass.expose(frame, "a block that it runs is not known")).and(None)
            };
            pass.split(code, Some(to), construct).map(drop)
        }))
    }

    fn run_or_unit(&mut self, block: Option<NodeId>, frame: FrameId, to: &Target) -> Flow<()> {
        match block {
            Some(block) => self.run_block(block, frame, to),
            None => self.deliver(Some(Value::of(UNIT)), to),
        }
    }

    /// `main`, or `main : default`.
    fn with_default(&mut self, branches: &Value) -> Option<(Value, Option<NodeId>)> {
        match self.known_halves(branches) {
            Some([main, default]) => Some((main, Some(self.block_of(&default)?))),
            None => Some((branches.clone(), None)),
        }
    }

    fn test(&mut self, condition: Value, branches: &Value, frame: FrameId, to: &Target) -> Option<Flow<()>> {
        let (then, otherwise) = self.with_default(branches)?;
        let blocks = [Some(self.block_of(&then)?), otherwise];
        Some(self.bit(condition).and_then(|condition| match self.known_bit(&condition) {
            Some(known) => self.run_or_unit(blocks[usize::from(!known)], frame, to),
            None => self.branch(condition, vec![Pattern::Bit(true), Pattern::Otherwise], |pass, index| {
                pass.run_or_unit(blocks[index], frame, to)
            }),
        }))
    }

    fn switch(&mut self, key: Value, branches: &Value, frame: FrameId, to: &Target) -> Option<Flow<()>> {
        let (cases, default) = self.with_default(branches)?;
        let (Kind::Map, keys, _) = self.types.outline(cases.ty)? else { return None };
        let blocks: Vec<NodeId> =
            self.parts(&cases)?.iter().map(|block| self.block_of(block)).collect::<Option<_>>()?;
        if let Some(known) = self.types.key(key.ty) {
            let block = keys.iter().position(|key| key.is_same(&known)).map(|index| blocks[index]);
            return Some(self.run_or_unit(block.or(default), frame, to));
        }
        let key = match key.ty {
            KEY => Some(key),
            _ => {
                let key = Argument::Owned(self.inspected(key));
                self.checked(KEY, Callee::Method("into_key"), vec![key])
            }
        };
        let patterns = keys.iter().cloned().map(Pattern::Name).chain([Pattern::Otherwise]).collect();
        Some(key.and_then(|key| {
            self.branch(key, patterns, |pass, index| {
                pass.run_or_unit(blocks.get(index).copied().or(default), frame, to)
            })
        }))
    }

    fn matching(&mut self, subject: Value, arms: &Value, frame: FrameId, to: &Target) -> Option<Flow<()>> {
        (self.types.kind(arms.ty) == Some(Kind::List)).then_some(())?;
        let arm = |pass: &mut Pass, arm: &Value| {
            let [pattern, block] = pass.known_halves(arm)?;
            Some((pass.types.code(pattern.ty)?, pass.block_of(&block)?))
        };
        let arms: Vec<(NodeId, NodeId)> =
            self.parts(arms)?.iter().map(|each| arm(self, each)).collect::<Option<_>>()?;
        let was_conditional = std::mem::replace(&mut self.body.is_conditional, true);
        let mut try_arm = |(index, &(pattern, block)): (usize, &(NodeId, NodeId))| {
            let site = self.part(index);
            self.within(site, |pass| {
                let pattern = pass.eval(pattern, frame)?;
                pass.labelled(|pass, otherwise| {
                    match (pass.is_pattern(pattern.ty), pass.types.kind(pattern.ty)) {
                        (true, _) => pass.take_apart(pattern.ty, &subject, frame, otherwise)?,
                        (_, Some(Kind::Bit | Kind::Integer | Kind::Decimal | Kind::Text)) => {
                            let is_equal = pass.equal(subject.clone(), pattern);
                            pass.require(is_equal, true, |pass| pass.jump(otherwise, Value::of(UNIT)))?;
                        }
                        _ => return pass.expose(frame, "a pattern is not known"),
                    }
                    pass.run_block(block, frame, to)
                })
            })
            .map(drop)
        };
        let unmatched = arms.iter().enumerate().try_for_each(&mut try_arm);
        self.body.is_conditional = was_conditional;
        Some(unmatched.and_then(|()| self.run_or_unit(None, frame, to)))
    }

    fn looping(&mut self, condition: Value, body: &Value, frame: FrameId, to: &Target) -> Option<Flow<()>> {
        let (body, at) = (self.block_of(body)?, self.here());
        // The loop leaves by one way, where its exits meet.
        let value = self.labelled(|pass, end| {
            let site = pass.part(0);
            pass.within(site, |pass| {
                pass.repeat(None, |pass, next| {
                    let holds = pass.eval_value(condition.clone(), frame, None)?;
                    pass.check_condition(holds.ty);
                    let holds = pass.bit(holds)?;
                    pass.require(holds, true, |pass| pass.jump(end, Value::of(UNIT)))?;
                    pass.run_block(body, frame, &Target::from(end).or_next(next, at))
                })
            })
        });
        Some(self.deliver(value, to))
    }

    fn iterate(&mut self, source: Value, named: &Value, frame: FrameId, to: &Target) -> Option<Flow<()>> {
        let [key, body] = self.known_halves(named)?;
        let (key, body, at) = (self.types.key(key.ty)?, self.block_of(&body)?, self.here());
        let value = self.labelled(|pass, end| {
            let round = |pass: &mut Pass, item: Value, next| {
                let item = pass.reachable(item)?;
                pass.set(frame, &key, item);
                pass.run_block(body, frame, &Target::from(end).or_next(next, at))
            };
            if let Some(items) = pass.unrolled(&source) {
                for (index, item) in items.into_iter().enumerate() {
                    let site = pass.part(index);
                    pass.within(site, |pass| pass.labelled(|pass, next| round(pass, item, next)))?;
                }
            } else {
                let site = pass.part(usize::MAX - 1);
                pass.within(site, |pass| {
                    let (whole, items) = (source.ty, pass.items(source));
                    let (ty, var) = (items.ty, pass.temporary(items.ty));
                    let is_empty = matches!(&pass.types[ty], Ty::Node(_, parts) if parts.contains(&NEVER));
                    let item = if is_empty { Value::of(NEVER) } else { pass.held(ty, var) };
                    pass.repeat(Some((var, items)), |pass, next| {
                        let item = pass.arrive(item.clone(), whole)?;
                        round(pass, item, next)
                    })
                })?;
            }
            pass.jump(end, Value::of(UNIT))
        });
        Some(self.deliver(value, to))
    }

    /// The items of a short list that holds code, or keys.
    fn unrolled(&mut self, source: &Value) -> Option<Vec<Value>> {
        let (Kind::List, _, parts) = self.types.outline(source.ty)? else { return None };
        let has_code = self.types.code(source.ty).is_some_and(|node| self.types.syntax[node].has_calls);
        let has_blocks = parts
            .iter()
            .any(|&part| self.types.parts(part).is_some_and(|inner| inner.iter().any(|&ty| self.is_code(ty))));
        (parts.len() <= MAX_UNROLLED && (has_code || has_blocks)).then(|| self.parts(source))?
    }

    fn is_code(&self, ty: TyId) -> bool {
        matches!(self.types[ty], Ty::Quoted(node) if self.types.syntax[node].has_calls)
    }

    /// An iterator over `source`. Its type is that of its items.
    pub(in crate::air::specialize) fn items(&mut self, source: Value) -> Value {
        let ty = self.types.unfold(source.ty);
        let source = match self.types[ty].clone() {
            Ty::Node(Kind::List, parts) if !parts.is_empty() => {
                let ty = parts.iter().fold(parts[0], |all, &part| self.types.join(all, part, self.site));
                let parts = self.parts(&source).unwrap_or_default();
                let items = parts.into_iter().map(|part| Argument::Owned(self.convert(part, ty))).collect();
                return op(ty, Callee::Items, vec![Argument::Array(items)], true);
            }
            Ty::Record(..) if !self.types.is_vague(ty) => {
                let container = self.types.container(Kind::Map, self.site);
                self.convert(source, container)
            }
            _ => source,
        };
        let at = Argument::At(self.here());
        match (self.types[source.ty].clone(), self.types.kind(source.ty), self.types.bits(source.ty)) {
            (Ty::List(class), ..) => {
                op(self.types.facts.items(class), Callee::Items, vec![Argument::Owned(source)], true)
            }
            (Ty::Slice(_, element), ..) => {
                op(self.host(element.borrowed()), Callee::Items, vec![Argument::Owned(source)], true)
            }
            (Ty::Dict(class), ..) => {
                let entry = self.types.intern(Ty::Node(Kind::Pair, [KEY, self.types.facts.items(class)].into()));
                op(entry, Callee::Entries(entry), vec![Argument::Owned(source)], true)
            }
            (_, Some(Kind::Integer), bits) => {
                let is_sure = self.types.constant(source.ty).and_then(Val::as_small).is_some_and(|count| count >= 0)
                    && bits.is_some();
                // No loop gets as far as an integer that is not small.
                let (ty, count) =
                    (self.types.intern(Ty::Small(bits.unwrap_or(MAX_BITS - 2))), self.operand_argument(source));
                match is_sure {
                    true => op(ty, Callee::Infix(".."), vec![Argument::Number(0), count], true),
                    false => op(ty, Callee::Function("count"), vec![count, at], false),
                }
            }
            (_, kind, _) => {
                let ty = if kind == Some(Kind::Text) { TEXT } else { ANY };
                op(ty, Callee::Fallible("control::items"), vec![Argument::Owned(self.dynamic(source)), at], false)
            }
        }
    }
}
