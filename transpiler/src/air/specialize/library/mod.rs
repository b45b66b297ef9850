//! Calls of the library. Each group here gives `None` for a call that it knows no better way to make than the runtime's.

mod collection;
mod config;
mod context;
mod control;
mod number;

use pentoxide_runtime::air::internal::{Gives, Kind, Parameter, Primitive, Val};

use super::place::{Context, Spot};
use super::{Flow, Onward, Pass};
use crate::air::ir::{Argument, Callee, Purpose, Value};
use crate::air::ty::{ANY, BIT, Decision, INT, KEY, TEXT, Ty, UNIT};

/// Whether `primitive` may run code that the compiler has not seen, or show what it has assumed to be hidden.
pub(in crate::air) fn opens(primitive: &Primitive) -> bool {
    const OPENING: [&str; 12] = [
        ".control.",
        ".language.semantics.",
        ".build.",
        ".value.any",
        ".function.make",
        ".function.represent",
        ".function.get_prelude",
        ".config.import",
        ".config.export",
        ".config.exist",
        ".config.get_self",
        ".config.w",
    ];
    OPENING.iter().any(|start| primitive.key.starts_with(start))
}

/// A call, with its input as the halves of a pair, or else twice.
struct Call<'a> {
    primitive: &'static Primitive,
    operands: [Value; 2],
    context: &'a Context,
    to: Onward<'a>,
}

impl Pass {
    pub(super) fn primitive(
        &mut self,
        primitive: &'static Primitive,
        input: Value,
        context: &Context,
        to: Onward,
    ) -> Flow {
        if let (Context::Place(spot), false) = (context, primitive.takes_context()) {
            self.touch(spot);
        }
        if primitive.takes_pair {
            self.check_pair(primitive, input.ty);
        }
        let operands = if primitive.takes_pair { self.halves(input)? } else { [input.clone(), input] };
        self.check_operands(primitive, [operands[0].ty, operands[1].ty], context)?;
        let call = Call { primitive, operands, context, to };
        let (module, name) = primitive.key[1..].split_once('.').unwrap_or_default();
        let known = match module {
            "integer" => self.integer(name, &call),
            "decimal" => self.decimal(name, &call),
            "bit" => Some(self.bits(name, &call)),
            "control" | "language" => self.control(name, &call),
            "config" | "build" => self.config(name, &call),
            "context" | "link" => self.context(module, name, &call),
            "list" => self.list(name, &call),
            "map" => self.map(name, &call),
            _ => self.other(primitive.key, &call),
        };
        known.unwrap_or_else(|| {
            if opens(primitive) {
                self.decide(Decision::Open);
            }
            self.is_disturbed |=
                opens(primitive) || [".fact.put", ".link.which", ".process.call"].contains(&primitive.key);
            self.in_runtime(&call)
        })
    }

    fn other(&mut self, key: &str, call: &Call) -> Option<Flow> {
        let [left, right] = call.operands.clone();
        let compose = |pass: &mut Pass, kind: Kind, parts: &[_]| pass.types.compose(kind, parts).map(Value::of);
        Some(Some(match key {
            ".value.equal" => self.equal(left, right),
            ".function.make" => self.make_function(&left)?,
            ".quote.make" => compose(self, Kind::Quote, &[left.ty])?,
            ".call.make" => compose(self, Kind::Call, &[left.ty, right.ty])?,
            ".solve.make" => compose(self, Kind::Solve, &[left.ty, right.ty])?,
            ".error.assert" if self.types.kind(right.ty) == Some(Kind::Text) => {
                let failure = Call { operands: [self.truth(false), right], ..*call };
                let fail = |pass: &mut Pass| {
                    pass.in_runtime(&failure).and_then(|_| pass.stop(Callee::Function("unreachable"), Vec::new()))
                };
                return Some(
                    self.bit(left).and_then(|holds| self.require(holds, true, fail)).map(|()| Value::of(UNIT)),
                );
            }
            ".error.abort" => return Some(self.refuse("the program aborted")),
            _ => return self.parts_of_node(key, call),
        }))
    }

    /// `get_type`, and the functions of cells, pairs, quotes, calls and solves.
    fn parts_of_node(&mut self, key: &str, call: &Call) -> Option<Flow> {
        let Context::Place(spot) = call.context else { return None };
        let kind = self.types.kind(spot.ty)?;
        if key == ".value.get_type" {
            self.touch(spot);
            return Some(Some(self.constant(Val::key(kind.key()))));
        }
        let (verb, part) = key.strip_prefix(kind.key())?.split_once('_').filter(|_| kind.arity() > 0)?;
        let index = usize::from(["right", "input", "output"].contains(&part));
        if let (Ty::Quoted(_), ".get") = (&self.types[spot.ty], verb) {
            return Some(self.load(spot).and_then(|whole| Some(self.parts(&whole)?.swap_remove(index))));
        }
        let spot = matches!(self.types[spot.ty], Ty::Node(..)).then(|| self.part_of(spot, index))?;
        let old = self.load(&spot);
        if verb == ".set" && old.is_some() {
            self.store(&spot, call.operands[0].clone());
        }
        Some(old)
    }

    /// The runtime's own function, on dynamic values.
    fn in_runtime(&mut self, call: &Call) -> Flow {
        let (primitive, mut arguments) = (call.primitive, Vec::new());
        let (module, name) = primitive.key[1..].split_once('.').unwrap_or_default();
        // These take as long as a copy of their operands would, and keep none.
        let inspects =
            name == "join" || name.starts_with("syntax") || ["integer", "decimal", "process", "io"].contains(&module);
        let purpose = if inspects {
            Purpose::Inspection
        } else if self.body.is_repeated {
            Purpose::Often
        } else {
            Purpose::Once
        };
        for parameter in primitive.parameters {
            arguments.push(match (parameter, call.context) {
                (Parameter::Machine, _) => Argument::Machine,
                (Parameter::Input | Parameter::Left, _) => {
                    Argument::Shared(self.convert_for(call.operands[0].clone(), ANY, purpose))
                }
                (Parameter::Right, _) => Argument::Shared(self.convert_for(call.operands[1].clone(), ANY, purpose)),
                (Parameter::Place, &Context::Frame(frame)) => {
                    return self.expose(frame, "it needs its context as a value");
                }
                (Parameter::View, &Context::Frame(frame)) => {
                    let context = self.context_value(frame);
                    Argument::Shared(self.convert_for(context, ANY, purpose))
                }
                (Parameter::View, Context::Place(spot)) => {
                    let value = if self.types.is_boxed(spot.ty) { self.view(spot) } else { self.load(spot)? };
                    Argument::Shared(self.convert_for(value, ANY, purpose))
                }
                (Parameter::Place, Context::Place(spot)) => {
                    let is_text = self.types.kind(spot.ty) == Some(Kind::Text) && ["text", "io"].contains(&module);
                    let spot: Spot = self.retype(spot, if is_text { TEXT } else { ANY });
                    Argument::Exclusive(self.place(&spot, true))
                }
            });
        }
        if ["list", "map"].contains(&module) || opens(primitive) {
            self.remark(&format!("this is `{}` on dynamic values", primitive.key));
        }
        let ty = match (primitive.gives, primitive.key) {
            (Gives::Unit, _) => UNIT,
            (Gives::Bit, _) => BIT,
            (_, ".key.into_text" | ".text.join" | ".language.syntax.generate_pretty") => TEXT,
            (_, ".key.join" | ".value.get_type" | ".language.syntax.generate_key") => KEY,
            _ if name == "get_length" => INT,
            _ => ANY,
        };
        self.checked(ty, Callee::Library(primitive), arguments)
    }
}
