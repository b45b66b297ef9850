//! Makes the program's own functions, and calls them.
//!
//! A function gets a copy, an *instance*, for each set of types that it is called with. Its prelude is a reference, a pair
//! or a list that it takes is several parameters, and a value that it takes as its context is a `&mut`. A recursive call
//! widens the instance that it is in. A function that is handed its caller's variables is expanded in the caller.

use std::collections::HashMap;

use pentoxide_runtime::air::internal::{Kind, Val};

use super::place::{Context, Root, Spot};
use super::{Body, Flow, Loan, Onward, Pass};
use crate::air::ir::{Argument, Callee, Expr, Function, FunctionId, Hold, Purpose, Value};
use crate::air::ty::{ANY, Access, Decision, Definition, DefinitionId, Facts, NEVER, Site, Ty, TyId, UNIT, inner};

/// Past this many instances of a function, all further calls share one.
const MAX_INSTANCES: usize = 12;
/// A function that calls itself with other code, as `map` may within `map`, gets this many instances in a row.
const MAX_NESTING: usize = 4;

/// What an instance is for: the types of its prelude, of its input and of its caller's context.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Signature {
    definition: DefinitionId,
    types: [TyId; 3],
    /// Whether the last is a dynamic link to the context.
    is_linked: bool,
}

#[derive(Clone, Copy)]
struct Instance {
    id: FunctionId,
    /// What it takes and gives is assumed at the parts of this.
    site: Site,
    types: [TyId; 3],
}

const RESULT: usize = 3;

#[derive(Default)]
pub(super) struct Instances {
    known: HashMap<Signature, Instance>,
    counts: HashMap<DefinitionId, usize>,
    /// Those that are being written, and the functions that are being expanded.
    active: Vec<(Signature, Instance)>,
    expanded: Vec<DefinitionId>,
    /// The types of the functions that were made as dynamic values too.
    boxed: Vec<TyId>,
    pub entries: HashMap<TyId, FunctionId>,
}

impl Pass {
    pub(super) fn apply(&mut self, function: Value, input: Value, context: &Context, to: Onward) -> Flow {
        self.split(function, to, |pass, function, to| {
            match (pass.types.primitive(function.ty), &pass.types[function.ty]) {
                (Some(primitive), _) => pass.primitive(primitive, input.clone(), context, to),
                (_, &Ty::Function(definition, _)) => pass.call(definition, function, input.clone(), context, to),
                _ => {
                    let function = Argument::Owned(pass.dynamic(function));
                    let function = pass.checked(ANY, Callee::Method("into_function"), vec![function])?;
                    pass.call_unknown(function, input.clone(), context, None)
                }
            }
        })
    }

    /// `.function.make`, if enough of the `description` is known.
    pub(super) fn make_function(&mut self, description: &Value) -> Option<Value> {
        let ((_, keys, _), parts) = (self.types.outline(description.ty)?, self.parts(description)?);
        let entry = |name: &str| keys.iter().position(|key| key.name() == name).map(|index| parts[index].clone());
        let [names, body] = self.known_halves(&entry("code")?)?;
        let [caller, input] = self.known_halves(&names)?.map(|name| self.types.constant(name.ty).cloned());
        let name = |name: Option<Val>| {
            name.filter(|name| name.is_unit() || name.is_key()).map(|name| Some(name).filter(Val::is_key))
        };
        let access = match entry("constant").filter(|constant| constant.ty != UNIT) {
            Some(constant) if self.known_bit(&constant)? => Access::Constant,
            _ => Access::Mutable,
        };
        let (caller, input) = (name(caller)?.map(|key| (key, access)), name(input)?);
        let mut prelude = entry("prelude")?;
        prelude.ty = self.types.unfold(prelude.ty);
        matches!(self.types[prelude.ty], Ty::Record(..)).then_some(())?;
        let body = self.types.code(body.ty)?;
        Some(self.function(Definition { body, caller, input, import: None }, prelude))
    }

    pub(super) fn function(&mut self, definition: Definition, prelude: Value) -> Value {
        let id = self.types.define(definition);
        if !self.holds(&Decision::Boxed(id)) {
            let shape = self.types.intern(Ty::Function(id, [].into()));
            return self.make(shape, vec![prelude]);
        }
        let owned = self.types.owned(prelude.ty);
        let (shape, prelude) = (self.types.intern(Ty::Function(id, [owned, ANY].into())), self.convert(prelude, owned));
        self.instances.boxed.push(shape);
        let boxed = self.pure(ANY, Callee::Box(shape), vec![Argument::Owned(prelude.clone())]);
        self.make(shape, vec![prelude, boxed])
    }

    fn call(&mut self, id: DefinitionId, function: Value, input: Value, context: &Context, to: Onward) -> Flow {
        let (definition, prelude) = (self.types.definitions[id].clone(), self.parts(&function)?.swap_remove(0));
        let input = if definition.input.is_some() { input } else { Value::of(UNIT) };
        let can_expand = self.instances.expanded.iter().filter(|&&other| other == id).count() < MAX_NESTING * 2;
        let keeps_link = self.holds(&Decision::KeepsLink(id));
        match (context, &definition.caller) {
            (&Context::Frame(frame), Some(_)) if keeps_link => {
                self.expose(frame, "the function keeps the link to its caller's context")
            }
            (&Context::Frame(frame), Some(_)) if !can_expand => {
                self.expose(frame, "the function takes its caller's context and calls itself")
            }
            (&Context::Frame(_), Some(_)) => self.expand(id, prelude, input, context, to),
            (Context::Place(spot), Some(_)) if keeps_link => {
                self.is_disturbed = true;
                let (spot, function) = (self.retype(spot, ANY), Argument::Shared(self.dynamic(function)));
                let (input, place) =
                    (Argument::Owned(self.dynamic(input)), Argument::Exclusive(self.place(&spot, true)));
                self.checked(ANY, Callee::Function("call_in"), vec![Argument::Machine, place, function, input])
            }
            (Context::Place(spot), Some(_)) => self.call_instance(id, prelude, input, Err(spot)),
            (_, None) => {
                if let Context::Place(spot) = context {
                    self.touch(spot);
                }
                if let Some(import) = definition.import {
                    return self.call_import(import, input);
                }
                let has_loan = self.types.has_loan(prelude.ty) || self.types.has_loan(input.ty);
                if has_loan && !self.instances.expanded.contains(&id) {
                    return self.expand(id, prelude, input, context, to);
                }
                self.call_instance(id, prelude, input, Ok(None))
            }
        }
    }

    fn expand(&mut self, id: DefinitionId, prelude: Value, input: Value, context: &Context, to: Onward) -> Flow {
        self.instances.expanded.push(id);
        let expansion = self.expansions.push((id, self.here()));
        let outer = self.body.expansion.replace(expansion);
        let (site, loans) = (self.part(id.index()), self.body.loans.len());
        let result = self.gathering(to, |pass, to| {
            pass.within(site, |pass| {
                let frame = pass.start_frame(id, prelude, input, Err(context.clone()));
                pass.run_body(pass.types.definitions[id].body, frame, to)
            })
        });
        self.body.loans.truncate(loans);
        self.instances.expanded.pop();
        self.body.expansion = outer;
        result
    }

    /// `caller` is a link, or the context to lend.
    fn start_frame(&mut self, id: DefinitionId, prelude: Value, input: Value, caller: Result<Value, Context>) -> usize {
        let (definition, frame) = (self.types.definitions[id].clone(), self.push_frame(prelude));
        definition.input.into_iter().for_each(|key| self.set_alias(frame, &key, input.clone()));
        if let Some((key, access)) = definition.caller {
            let link = caller.unwrap_or_else(|context| {
                self.body.loans.push(Loan { site: self.site, context, access, is_open: false });
                Value::of(self.types.intern(Ty::Lent(self.site, id)))
            });
            self.set_alias(frame, &key, link);
        }
        frame
    }

    /// `caller` is a link if there is one, or the place to lend.
    fn call_instance(
        &mut self,
        id: DefinitionId,
        prelude: Value,
        input: Value,
        caller: Result<Option<Value>, &Spot>,
    ) -> Flow {
        let context = match &caller {
            Ok(link) => link.as_ref().map_or(UNIT, |link| link.ty),
            Err(spot) => spot.ty,
        };
        let types = [prelude.ty, self.types.generalize(input.ty), self.types.generalize(context)];
        let instance = self.instance(Signature { definition: id, types, is_linked: matches!(caller, Ok(Some(_))) });

        let mut arguments = vec![Argument::Shared(self.convert(prelude, instance.types[0]))];
        let input = self.convert(input, instance.types[1]);
        let mut leaves = Vec::new();
        self.leaves(input, &mut leaves);
        arguments.push(match caller {
            Ok(link) => Argument::Owned(link.unwrap_or(Value::of(UNIT))),
            Err(spot) => {
                let (spot, is_written) = (self.retype(spot, instance.types[2]), self.may_write(id));
                if is_written {
                    Argument::Exclusive(self.place(&spot, true))
                } else {
                    Argument::Shared(self.view(&spot))
                }
            }
        });
        arguments.extend(leaves.into_iter().map(Argument::Owned));
        self.check_call(instance.id);
        let result = self.types.facts.part(instance.site, RESULT);
        self.effect(self.types.facts.assumed(result), Callee::Compiled(instance.id, self.here()), arguments)
    }

    pub(super) fn may_write(&self, id: DefinitionId) -> bool {
        matches!(self.types.definitions[id].caller, Some((_, Access::Mutable)))
    }

    /// The parts of `input` that are parameters.
    fn leaves(&mut self, input: Value, leaves: &mut Vec<Value>) {
        match self.types[input.ty] {
            _ if self.types.is_static(input.ty) => {}
            Ty::Node(Kind::Pair | Kind::List, _) => {
                self.parts(&input).into_iter().flatten().for_each(|part| self.leaves(part, leaves))
            }
            _ => leaves.push(input),
        }
    }

    /// The input that is made of new parameters.
    fn parameters(&mut self, ty: TyId) -> Value {
        match self.types[ty].clone() {
            _ if self.types.is_static(ty) => Value::of(ty),
            Ty::Node(Kind::Pair | Kind::List, parts) => {
                Value { ty, expr: Expr::Make(parts.iter().map(|&part| self.parameters(part)).collect()) }
            }
            _ => self.parameter(ty, None, Hold::Owned),
        }
    }

    pub(super) fn parameter(&mut self, ty: TyId, name: Option<Val>, hold: Hold) -> Value {
        let var = self.temporary(ty);
        (self.body.function.vars[var].name, self.body.function.vars[var].hold) = (name, hold);
        self.body.function.parameters.push(var);
        Value::read(ty, var)
    }

    /// The functions and the code that `ty` holds, but not what is in their preludes.
    fn code_in(&self, ty: TyId, found: &mut Vec<TyId>) {
        match &self.types[ty] {
            Ty::Function(..) | Ty::Quoted(_) => found.push(ty),
            other => inner(other).iter().for_each(|&part| self.code_in(part, found)),
        }
    }

    /// Whether a call with `new` inside the instance for `old` is plain recursion.
    fn recurs(&self, old: &Signature, new: &Signature) -> bool {
        let [these, those] = [old, new].map(|signature| {
            let mut found = Vec::new();
            signature.types[..2].iter().for_each(|&ty| self.code_in(ty, &mut found));
            found
        });
        these == those
    }

    fn instance(&mut self, mut signature: Signature) -> Instance {
        let is_kin = |other: &Signature| {
            (other.definition, other.is_linked) == (signature.definition, signature.is_linked)
                && self.types.is_same_shape(other.types[0], signature.types[0])
        };
        let kin = Vec::from_iter(self.instances.active.iter().rev().filter(|(other, _)| is_kin(other)).copied());
        let enclosing = kin
            .iter()
            .find(|(other, _)| self.recurs(other, &signature))
            .or(kin.first().filter(|_| kin.len() >= MAX_NESTING));
        if let Some(&(_, instance)) = enclosing {
            self.functions[instance.id].recursion.get_or_insert(self.at);
            self.widen_parameters(instance.site, signature.types);
            return instance;
        } else if let Some(&instance) = self.instances.known.get(&signature) {
            return instance;
        }

        let count = self.instances.counts.entry(signature.definition).or_default();
        *count += 1;
        let is_shared = *count > MAX_INSTANCES;
        // Preludes of different shapes never meet.
        let shape = self.types.with_parts(signature.types[0], []);
        let parts = [signature.definition.index(), shape.index(), usize::from(signature.is_linked)];
        let start = if is_shared { Facts::ROOT } else { self.site };
        let site = parts.into_iter().fold(start, |site, part| self.types.facts.part(site, part));
        let types = self.widen_parameters(site, signature.types);
        signature.types = if is_shared { types } else { signature.types };
        if let Some(&instance) = self.instances.known.get(&signature).filter(|known| known.site == site) {
            return instance;
        }
        let instance = Instance { id: self.functions.push(Function::default()), site, types };
        self.instances.known.insert(signature, instance);
        self.instances.active.push((signature, instance));
        self.write_function(instance.id, site, |pass| pass.write_instance(signature, instance));
        self.instances.active.pop();
        instance
    }

    fn widen_parameters(&mut self, site: Site, types: [TyId; 3]) -> [TyId; 3] {
        std::array::from_fn(|index| {
            let (site, was_widened) = (self.types.facts.part(site, index), self.types.facts.has_widened);
            let (is_first, wider) =
                (self.types.facts.assumed(site) == NEVER, self.types.widen_assumption(site, types[index]));
            // Nothing has relied on it yet.
            self.types.facts.has_widened &= was_widened || !is_first;
            wider
        })
    }

    pub(super) fn write_function(&mut self, id: FunctionId, site: Site, write: impl FnOnce(&mut Pass)) {
        let body = Body { exported: self.body.exported, is_repeated: true, ..Body::default() };
        let (outer, at) = (std::mem::replace(&mut self.body, body), self.at);
        let expanded = std::mem::take(&mut self.instances.expanded);
        self.poll();
        let fatal = self.mistakes.fatal.take();
        self.within(site, write);
        if self.body.function.result == Some(NEVER) {
            self.note_doomed(id);
        }
        self.mistakes.fatal = fatal;
        self.functions[id] = Function { recursion: self.functions[id].recursion, ..self.finish_function() };
        (self.body, self.at, self.instances.expanded) = (outer, at, expanded);
    }

    fn write_instance(&mut self, signature: Signature, Instance { id: function, site, types }: Instance) {
        let (id, caller) = (signature.definition, self.types.definitions[signature.definition].caller.clone());
        self.body.function.definition = Some(id);
        let prelude = self.parameter(types[0], Some(Val::key("prelude")), Hold::Shared);
        let is_lent = caller.is_some() && !signature.is_linked;
        let hold = [Hold::Owned, Hold::Shared, Hold::Exclusive]
            [usize::from(is_lent) + usize::from(is_lent && self.may_write(id))];
        let context = self.parameter(types[2], caller.map(|(key, _)| key), hold);
        let root = Root::Parameter(self.body.function.parameters[1], self.part(2));
        let caller =
            if is_lent { Err(Context::Place(Spot { root, steps: Vec::new(), ty: types[2] })) } else { Ok(context) };
        let input = self.parameters(types[1]);
        if let (Expr::Read(place), Some(key)) = (&input.expr, &self.types.definitions[id].input) {
            self.body.function.vars[place.var].name = Some(key.clone());
        }
        let (frame, result) = (self.start_frame(id, prelude, input, caller), self.types.facts.part(site, RESULT));
        let (body, inside) = (self.types.definitions[id].body, self.part(RESULT + 1));
        self.returning(
            |pass, to| pass.within(inside, |pass| pass.run_body(body, frame, to)),
            |pass, ty| {
                let is_relied_on = pass.functions[function].recursion.is_some() || pass.types.facts.has_widened;
                let ty = pass.types.widen_assumption(result, ty);
                pass.types.facts.has_widened &= is_relied_on;
                (ty, Purpose::Often)
            },
        );
    }

    /// Writes the way in for each function that is called as a dynamic value.
    pub(super) fn write_entries(&mut self) {
        while let Some(ty) = self.instances.boxed.pop() {
            let Ty::Function(id, parts) = self.types[ty].clone() else { continue };
            let is_entered = self.holds(&Decision::Entered(id)) || self.types.definitions[id].import.is_some();
            if self.instances.entries.contains_key(&ty) || !is_entered {
                continue;
            }
            let (entry, definition) = (self.functions.push(Function::default()), self.types.definitions[id].clone());
            let known = |other: &&TyId| matches!(self.types[**other], Ty::Function(other, _) if other == id);
            let number = self.instances.entries.keys().filter(known).count();
            self.instances.entries.insert(ty, entry);
            let site = [usize::MAX, id.index(), number]
                .into_iter()
                .fold(Facts::ROOT, |site, part| self.types.facts.part(site, part));
            self.at = self.types.syntax[definition.body].span.unwrap_or(self.at);
            self.write_function(entry, site, |pass| {
                let prelude = pass.parameter(parts[0], Some(Val::key("prelude")), Hold::Shared);
                let [caller, input] =
                    ["caller", "input"].map(|name| pass.parameter(ANY, Some(Val::key(name)), Hold::Owned));
                let input = if definition.input.is_some() { input } else { Value::of(UNIT) };
                let call = |pass: &mut Pass, to: &_| {
                    let result = match definition.import {
                        Some(import) => pass.call_import(import, input),
                        None => pass.call_instance(id, prelude, input, Ok(definition.caller.map(|_| caller))),
                    };
                    pass.deliver(result, to)
                };
                pass.returning(call, |_, _| (ANY, Purpose::Often));
            });
        }
    }
}
