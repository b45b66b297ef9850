//! Goes over the code that is needed, and draws the consequences of each conversion in it.
//!
//! Two lists that meet get one class. A list that is often made dynamic is so from the start, as is a link, and a
//! function gets a dynamic value beside its prelude. A field of a record is stored only if something reads it, which is
//! what keeps a prelude of sixty keys down to the two that a function uses.

use std::collections::{HashMap, HashSet};

use super::uses::in_statement;
use super::{copies, liveness};
use crate::air::ir::{
    Argument, Callee, Conversion, Expr, Function, FunctionId, Place, Program, Purpose, Step, Stmt, Value,
};
use crate::air::specialize::opens;
use crate::air::ty::{ANY, Class, Decision, Ty, TyId, Types, inner};
use crate::diagnostic::Diagnostic;
use crate::source::Span;

struct Survey<'a> {
    types: &'a mut Types,
    functions: &'a index_vec::IndexSlice<FunctionId, [Function]>,
    entries: &'a HashMap<TyId, FunctionId>,
    is_hosted: bool,
    live_fields: HashSet<(TyId, usize)>,
    /// What this round has been over.
    seen: HashSet<FunctionId>,
    converted: HashSet<(TyId, TyId, Purpose)>,
    reached: Vec<FunctionId>,
    remarks: Vec<Diagnostic>,
    /// The code that may be evaluated, in a context of which nothing is known.
    escaped: Vec<Span>,
    /// Where each class is first written to.
    classes: Vec<(Class, Option<Span>)>,
}

pub(in crate::air) fn survey(program: &mut Program, is_hosted: bool) {
    program.functions.iter_mut().for_each(copies::propagate);
    let Program { types, functions, entries, .. } = program;
    let (live_fields, seen, converted, reached, remarks, escaped, classes) = Default::default();
    let mut survey = Survey {
        types,
        functions,
        entries,
        is_hosted,
        live_fields,
        seen,
        converted,
        reached,
        remarks,
        escaped,
        classes,
    };
    loop {
        let count = survey.live_fields.len();
        (survey.seen, survey.converted, survey.reached, survey.remarks, survey.classes) = Default::default();
        program.doors.iter().chain([&program.main]).for_each(|&id| survey.function(id));
        if survey.live_fields.len() == count {
            break;
        }
    }
    survey.demote_recursive_classes();
    let Survey { live_fields, reached, mut remarks, escaped, .. } = survey;
    let is_escaped = |span: Span| escaped.iter().any(|code| code.start <= span.start && span.end <= code.end);
    let is_open = program.types.facts.holds(&Decision::Open);
    program.warnings.retain(|warning| !(is_open && warning.span.is_some_and(is_escaped)));
    remarks.extend(program.types.facts.remarks().cloned());
    (program.live_fields, program.reached, program.remarks) = (live_fields, reached, remarks);
}

impl Survey<'_> {
    fn function(&mut self, id: FunctionId) {
        if !self.seen.insert(id) {
            return;
        }
        let original = &self.functions[id];
        let mut function = Function { vars: original.vars.clone(), body: original.body.clone(), ..Function::default() };
        liveness::prune(&mut function, self.types, &self.live_fields);
        self.block(&mut function.body);
        self.reached.push(id);
    }

    fn block(&mut self, block: &mut [Stmt]) {
        for stmt in block {
            // A field that is only assigned is not read.
            let assigned = if let Stmt::Assign(place, _) = stmt { Some(std::ptr::from_ref(place)) } else { None };
            in_statement(stmt, &mut |place, _| self.place(place, assigned == Some(place)));
            if let Stmt::Remark(remark) = stmt {
                self.remarks.push(Diagnostic::clone(remark));
            }
            stmt.value().into_iter().for_each(|value| self.value(value));
            stmt.blocks_mut().into_iter().for_each(|inner| self.block(inner));
        }
    }

    fn place(&mut self, place: &Place, is_assigned: bool) {
        for (number, step) in place.steps.iter().enumerate() {
            match step {
                &Step::Part(ty, index) if !is_assigned || number + 1 < place.steps.len() => {
                    _ = self.live_fields.insert((ty, index))
                }
                Step::At(key, _) => self.value(key),
                _ => {}
            }
        }
    }

    fn value(&mut self, value: &Value) {
        if let Ty::List(class) | Ty::Dict(class) | Ty::Link(class, _) = self.types[value.ty] {
            let at = if let Expr::Convert(_, conversion) = &value.expr { Some(conversion.at) } else { None };
            self.classes.push((class, at));
        }
        match &value.expr {
            Expr::Make(parts) => parts.iter().for_each(|part| self.value(part)),
            Expr::Convert(from, conversion) => {
                self.remarks.extend(conversion.remark.as_deref().cloned());
                self.convert(from.ty, value.ty, conversion);
                self.value(from);
            }
            Expr::Op(op) => {
                self.arguments(&op.arguments);
                match op.callee {
                    Callee::Compiled(id, _) => self.function(id),
                    Callee::Box(ty) => self.boxed(ty),
                    _ => {}
                }
            }
            _ => {}
        }
    }

    fn arguments(&mut self, arguments: &[Argument]) {
        for argument in arguments {
            match argument {
                Argument::Owned(value) | Argument::Shared(value) => self.value(value),
                Argument::Array(inner) => self.arguments(inner),
                _ => {}
            }
        }
    }

    fn boxed(&mut self, ty: TyId) {
        if let Some(&entry) = self.entries.get(&ty) {
            self.function(entry);
        }
        if let (Ty::Function(id, parts), true) = (self.types[ty].clone(), self.types.facts.holds(&Decision::Open)) {
            let body = self.types.definitions[id].body;
            let at = self.types.syntax[body].span.or(self.types.syntax[self.types.syntax.modules[0].first].span);
            self.convert(
                parts[0],
                ANY,
                &Conversion { purpose: Purpose::Inspection, at: at.expect("a file is written"), remark: None },
            );
        }
    }

    fn convert(&mut self, from: TyId, to: TyId, how: &Conversion) {
        if from == to || !self.converted.insert((from, to, how.purpose)) {
            return;
        } else if let (&Ty::Slice(class, _), false) = (&self.types[from], matches!(self.types[to], Ty::Maybe(_))) {
            return self.types.facts.demote(class, None);
        } else if to == ANY {
            return self.escape(from, how);
        }
        let from = if let Ty::Union(_) | Ty::Maybe(_) = self.types[to] { from } else { self.types.unfold(from) };
        match (self.types[from].clone(), self.types[to].clone()) {
            (Ty::List(a) | Ty::Dict(a) | Ty::Link(a, _), Ty::List(b) | Ty::Dict(b) | Ty::Link(b, _)) => {
                self.types.facts.merge(a, b)
            }
            (Ty::Node(_, parts) | Ty::Record(_, parts), Ty::List(class) | Ty::Dict(class)) => {
                self.classes.push((class, Some(how.at)));
                for (index, &part) in parts.iter().enumerate() {
                    self.live_fields.insert((from, index));
                    let item = self.types.admit(class, part);
                    self.convert(part, item, how);
                }
            }
            (Ty::Union(members), Ty::Union(_)) => members.iter().for_each(|&member| self.convert(member, to, how)),
            (_, Ty::Union(members)) => {
                let member = members.iter().find(|&&member| self.types.is_same_shape(member, from)).copied();
                member.into_iter().for_each(|member| self.convert(from, member, how));
            }
            (Ty::Maybe(a), Ty::Maybe(b)) | (Ty::Optional(a), Ty::Optional(b)) => self.convert(a, b, how),
            (_, Ty::Maybe(b)) => self.convert(from, b, how),
            (Ty::Node(_, parts), Ty::Optional(b)) => self.convert(parts[0], b, how),
            (source, target) => {
                for (index, (&a, &b)) in inner(&source).iter().zip(inner(&target)).enumerate() {
                    if !matches!(target, Ty::Record(..)) || self.live_fields.contains(&(to, index)) {
                        self.live_fields.insert((from, index));
                        self.convert(a, b, how);
                    }
                }
            }
        }
    }

    fn escape(&mut self, from: TyId, how: &Conversion) {
        let (may_be_called, described) = (how.purpose != Purpose::Inspection, self.types.described(from));
        let remark = || {
            Some(Diagnostic::remark(
                how.at,
                format!("{described} becomes part of a dynamic value here, and so is one throughout"),
            ))
        };
        if let Ty::Quoted(node) = self.types[from] {
            self.escaped.extend(self.types.syntax[node].span);
        }
        match self.types[from].clone() {
            Ty::List(class) | Ty::Dict(class) if how.purpose != Purpose::Often => {
                self.convert(self.types.facts.items(class), ANY, how)
            }
            Ty::List(class) | Ty::Dict(class) | Ty::Link(class, _) => {
                self.types.facts.demote(class, remark().filter(|_| how.purpose == Purpose::Often))
            }
            Ty::Function(id, _) => {
                let decisions = [
                    (true, Decision::Boxed(id)),
                    (may_be_called, Decision::Entered(id)),
                    (may_be_called && self.types.definitions[id].caller.is_some(), Decision::ContextsAreTaken),
                    (self.is_hosted, Decision::Open),
                ];
                decisions
                    .into_iter()
                    .filter(|(holds, _)| *holds)
                    .for_each(|(_, decision)| self.types.facts.decide(decision));
            }
            Ty::Lent(_, id) => self.types.facts.decide(Decision::KeepsLink(id)),
            Ty::Quoted(node) if may_be_called && self.types.syntax[node].span.is_none() => {
                let parts = self.types.outline(from).map(|(.., parts)| parts).unwrap_or_default();
                parts.iter().for_each(|&part| self.convert(part, ANY, how));
            }
            other => {
                if let Some(primitive) = self.types.primitive(from).filter(|_| may_be_called) {
                    let decisions =
                        [(opens(primitive), Decision::Open), (primitive.takes_context(), Decision::ContextsAreTaken)];
                    decisions
                        .into_iter()
                        .filter(|(holds, _)| *holds)
                        .for_each(|(_, decision)| self.types.facts.decide(decision));
                }
                for (index, &part) in inner(&other).iter().enumerate() {
                    self.live_fields.insert((from, index));
                    self.convert(part, ANY, how);
                }
            }
        }
    }

    /// Rust has no type for a list that holds its own kind, and would drop a deep one by recursion.
    fn demote_recursive_classes(&mut self) {
        let mut places: HashMap<Class, Option<Span>> = HashMap::new();
        let mut order = Vec::new();
        for &(class, at) in &self.classes {
            let place = places.entry(class).or_insert_with(|| (order.push(class), None).1);
            *place = place.or(at);
        }
        for class in order {
            let (mut pending, mut seen) = (vec![self.types.facts.items(class)], HashSet::new());
            while let Some(ty) = pending.pop() {
                match &self.types[ty] {
                    _ if !seen.insert(ty) => {}
                    &(Ty::List(other) | Ty::Dict(other) | Ty::Link(other, _)) if other == class => {
                        let remark = |at: Span| {
                            Diagnostic::remark(at, "this holds others like itself, and so is a dynamic value")
                        };
                        return self.types.facts.demote(class, places[&class].map(remark));
                    }
                    &(Ty::List(other) | Ty::Dict(other) | Ty::Link(other, _)) => {
                        pending.push(self.types.facts.items(other))
                    }
                    Ty::Record(_, parts) => {
                        pending.extend(
                            parts
                                .iter()
                                .enumerate()
                                .filter(|&(index, _)| self.live_fields.contains(&(ty, index)))
                                .map(|(_, &part)| part),
                        );
                    }
                    other => pending.extend(inner(other)),
                }
            }
        }
    }
}
