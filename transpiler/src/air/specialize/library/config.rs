//! The configuration, and modules.
//!
//! An item is never replaced, but for the length of a `with`. So one that is exported once, on the way that the program
//! always takes, and that no `with` names, keeps its type wherever it is imported after that.

use pentoxide_runtime::air::internal::{Kind, Map, Val, initial_items};

use super::Call;
use crate::air::ir::{Argument, Callee, Purpose, Stmt, Value};
use crate::air::specialize::place::Context;
use crate::air::specialize::value::op;
use crate::air::specialize::{Flow, Pass};
use crate::air::ty::{ANY, BIT, Decision, UNIT};

const PRELUDE: &str = ".prelude";

fn initial(key: &Val) -> Option<Val> {
    thread_local!(static ITEMS: Val = initial_items());
    ITEMS.with(|items| items.get::<Map>()?.get(key).cloned())
}

impl Pass {
    pub(super) fn config(&mut self, name: &str, call: &Call) -> Option<Flow> {
        let [first, second] = call.operands.clone();
        match (name, call.context) {
            ("load", _) => return self.load_module(&first),
            ("with", &Context::Frame(frame)) => return self.with(first, second, frame, call),
            ("import" | "export" | "exist", _) => {}
            _ => return None,
        }
        let key = self.types.key(first.ty).filter(|key| key.name() != PRELUDE)?;
        let (is_untyped, own) = (self.holds(&Decision::Untyped(key.clone())), initial(&key));
        let exported = self.exports.iter().position(|(other, _)| other.is_same(&key));
        if name == "import" && own.is_none() && exported.is_none() && !key.name().starts_with(".error.abort.") {
            self.note_import(&key);
        }
        let text = Argument::Text(key.name().to_owned());
        Some(match (name, own, exported.filter(|&index| index < self.body.exported)) {
            ("import", Some(own), _) if own.as_primitive().is_some() && !is_untyped => Some(self.constant(own)),
            ("import", _, Some(index)) => self.hardly_checked(
                self.exports[index].1,
                Callee::Method("import"),
                vec![Argument::Export(index), text],
                true,
            ),
            // So a module that is loaded only if it is not there yet is still loaded on every path.
            ("exist", None, Some(_)) if !self.body.is_repeated => Some(self.truth(true)),
            ("exist", None, None) if exported.is_none() && !is_untyped && self.is_surely_missing(&key) => {
                Some(self.truth(false))
            }
            ("exist", _, Some(index)) => self.effect(BIT, Callee::Method("exists"), vec![Argument::Export(index)]),
            ("export", None, _)
                if exported.is_none() && !is_untyped && !self.body.is_repeated && !self.body.is_conditional =>
            {
                self.export(key, second, call)
            }
            _ => {
                self.untyped_exports.extend((name == "export").then(|| key.clone()));
                self.decide(Decision::Published(key));
                self.in_runtime(call)
            }
        })
    }

    /// Whether nothing that has run so far can have put `key` in the run-time configuration.
    fn is_surely_missing(&self, key: &Val) -> bool {
        !self.body.is_repeated && !self.is_disturbed && !self.untyped_exports.contains(key)
    }

    fn export(&mut self, key: Val, value: Value, call: &Call) -> Flow {
        if self.holds(&Decision::Published(key.clone())) || self.holds(&Decision::Open) {
            let is_called = self.holds(&Decision::Published(key.clone())) || self.holds(&Decision::HasDetours);
            let dynamic =
                self.convert_for(value.clone(), ANY, if is_called { Purpose::Once } else { Purpose::Inspection });
            self.in_runtime(&Call { operands: [call.operands[0].clone(), dynamic], ..*call })?;
        }
        self.give_title(&key, value.ty);
        self.exports.push((key, value.ty));
        self.body.exported = self.exports.len();
        self.effect(
            UNIT,
            Callee::Method("export"),
            vec![Argument::Export(self.exports.len() - 1), Argument::Owned(value)],
        )
    }

    fn with(&mut self, items: Value, code: Value, frame: usize, call: &Call) -> Option<Flow> {
        let (Kind::Map, keys, _) = self.types.outline(items.ty)? else { return None };
        for key in keys.iter() {
            self.decide(Decision::Untyped(key.clone()));
            if initial(key).is_some_and(|own| own.kind() == Kind::Function || key.name() == PRELUDE) {
                self.decide(Decision::Open);
                self.is_disturbed = true;
            }
        }
        let arguments = vec![Argument::Machine, Argument::Shared(self.dynamic(items)), Argument::At(self.here())];
        Some(self.gathering(call.to, |pass, to| {
            let block = pass.nested(|pass| {
                let value = pass.eval_value(code, frame, Some(to));
                pass.deliver::<()>(value, to);
            });
            pass.push(Stmt::Holding(op(UNIT, Callee::Fallible("config::overrides"), arguments, false), block));
            None
        }))
    }

    /// Runs a module in place, if it is one that was taken in and nothing can have changed what loading it does.
    fn load_module(&mut self, path: &Value) -> Option<Flow> {
        let (path, modules) = (self.types.constant(path.ty)?.get::<String>()?, &self.types.syntax.modules);
        let module = *modules[*self.modules.last()?].loads.get(path)?;
        let is_nested = self.modules.iter().any(|&outer| modules[outer].root == modules[module].root);
        let root = modules[module].root.filter(|_| !self.body.is_repeated && !self.is_disturbed && !is_nested)?;
        self.modules.push(module);
        let site = self.part(0);
        let value = self.labelled(|pass, label| {
            let block = pass.nested(|pass| {
                pass.within(site, |pass| {
                    let prelude = pass.standard_prelude();
                    let frame = pass.push_frame(prelude);
                    pass.run_body(root, frame, &label.into())
                });
            });
            match pass.holds(&Decision::Open) {
                true => {
                    let folder =
                        op(UNIT, Callee::Function("loading"), vec![Argument::Machine, Argument::Module(module)], false);
                    pass.push(Stmt::Holding(folder, block));
                }
                false => pass.body.block.extend(block),
            }
            None
        });
        self.modules.pop();
        Some(value.map(|value| self.node(Kind::Cell, vec![value])))
    }
}
