//! Infers the type of every variable, region and expression, and which expressions can fail.
//!
//! ```text
//! (A) := 3; (B) := (A) * (A)      `(A)` is a multiple of π, and `(B)` one of π²
//! ```
//!
//! A variable has one type, since [`variables`](super::variables) has split each cell as far as its uses allow. Types
//! start empty and grow until nothing changes. A statement is looked at again when a variable that it reads has grown.
//! All are, when the [`Heap`] has.

use std::collections::BTreeSet;

use index_vec::IndexVec;

use super::heap::{GENERAL, GLOBAL, Heap};
use super::{Assumptions, Retry};
use crate::circle::ir::{
    Block, Expr, FunctionId, Kind, Place, Program, RegionId, Root, Source, Stmt, Variable, VariableId,
};
use crate::circle::syntax::ast::Operator;
use crate::circle::types::{Numbers, Range, Shape, Type};

/// Each follows one more link between arrays, or widens what one holds.
const MAX_SWEEPS: usize = 64;

enum Rule<'a> {
    Assign(&'a mut Place, &'a mut Expr),
    /// To a parameter, or as a result.
    Pass(VariableId, &'a mut Expr),
    /// To a variable, from a result.
    Receive(VariableId, VariableId),
    Evaluate(&'a mut Expr),
    Run(&'a mut Expr),
    /// An element of a general array.
    Lazy(&'a mut Expr),
}

/// The parameters and the results of each function.
type Signatures = IndexVec<FunctionId, [Vec<VariableId>; 2]>;

fn gather<'a>(block: &'a mut Block, function: FunctionId, signatures: &Signatures, rules: &mut Vec<Rule<'a>>) {
    let passes = |to: &[VariableId], values: &'a mut [Expr]| {
        Vec::from_iter(to.iter().zip(values).map(|it| Rule::Pass(*it.0, it.1)))
    };
    for stmt in block {
        match stmt {
            Stmt::Assign(target, value) => rules.push(Rule::Assign(target, value)),
            Stmt::While(test, body) => {
                rules.push(Rule::Evaluate(test));
                gather(body, function, signatures, rules);
            }
            Stmt::If(test, branches) => {
                rules.push(Rule::Evaluate(test));
                branches.iter_mut().for_each(|branch| gather(branch, function, signatures, rules));
            }
            Stmt::Execute(execute) => {
                rules.push(Rule::Run(&mut execute.value));
                execute.arms.iter_mut().for_each(|arm| gather(&mut arm.1, function, signatures, rules));
            }
            Stmt::Call(call) => {
                let [parameters, results] = &signatures[call.function];
                rules.extend(passes(parameters, &mut call.arguments));
                rules.extend(call.results.iter().zip(results).map(|(&to, &from)| Rule::Receive(to, from)));
            }
            Stmt::Return(values) => rules.extend(passes(&signatures[function][1], values)),
            Stmt::Write(value, _) | Stmt::Export(_, value) => rules.push(Rule::Evaluate(value)),
            Stmt::Comment(_) | Stmt::Pause(_) | Stmt::Reset(..) => {}
        }
    }
}

pub(super) fn infer(program: &mut Program, source: &Source, assumptions: &mut Assumptions) -> Result<Heap, Retry> {
    let Program { functions, variables, lazies, .. } = program;
    let signatures: Signatures = functions.iter().map(|it| [it.parameters.clone(), it.results.clone()]).collect();
    let (has_lazies, mut rules) = (!lazies.is_empty(), Vec::from_iter(lazies.iter_mut().map(Rule::Lazy)));
    functions.iter_mut_enumerated().for_each(|(id, function)| gather(&mut function.body, id, &signatures, &mut rules));

    let mut readers: IndexVec<VariableId, Vec<usize>> = variables.iter().map(|_| Vec::new()).collect();
    for (index, rule) in rules.iter().enumerate() {
        let mut read = |variable: VariableId| readers[variable].push(index);
        match rule {
            Rule::Assign(target, value) => {
                target.operands().chain([&**value]).for_each(|expr| expr.each_variable(&mut read));
                if let (&Root::Variable(holder), [_, ..]) = (&target.root, &target.path[..]) {
                    read(holder);
                }
            }
            Rule::Pass(_, value) | Rule::Evaluate(value) | Rule::Run(value) | Rule::Lazy(value) => {
                value.each_variable(&mut read)
            }
            &Rule::Receive(_, from) => read(from),
        }
    }
    variables.iter_mut().for_each(|variable| variable.ty = variable.given.clone().unwrap_or_default().into());

    let mut inference = Inference { source, variables, heap: Heap::new(source, assumptions.is_general), has_lazies };
    for sweep in 1.. {
        let mut pending = BTreeSet::from_iter(0..rules.len());
        while let Some(index) = pending.pop_first() {
            pending.extend(inference.apply(&mut rules[index]).into_iter().flat_map(|grown| &readers[grown]));
        }
        inference.heap.load_literals(source);
        if !std::mem::take(&mut inference.heap.has_changed) && !inference.fill_empty_variables() {
            break;
        } else if sweep == MAX_SWEEPS && !assumptions.is_general {
            return Err(assumptions.give_up(source));
        }
    }
    Ok(inference.heap)
}

struct Inference<'a> {
    source: &'a Source,
    variables: &'a mut IndexVec<VariableId, Variable>,
    heap: Heap,
    has_lazies: bool,
}

impl Inference<'_> {
    /// One that gets no value, as its function never returns, still needs a type.
    fn fill_empty_variables(&mut self) -> bool {
        let empty = self.variables.iter_mut().filter(|variable| variable.ty == Type::default());
        empty.map(|variable| variable.ty = Numbers::unset().into()).count() > 0
    }

    /// Gives the variable that has grown.
    fn apply(&mut self, rule: &mut Rule) -> Option<VariableId> {
        match rule {
            Rule::Assign(target, value) => match target.variable() {
                Some(variable) => return self.assign(variable, value),
                None => {
                    self.expr(value);
                    self.place(target);
                    self.heap.store(target.path.last()?.region?, &value.ty);
                }
            },
            Rule::Pass(variable, value) => return self.assign(*variable, value),
            &mut Rule::Receive(to, from) => {
                let ty = self.variables[from].ty.clone();
                return (std::mem::replace(&mut self.variables[to].ty, ty) != self.variables[to].ty).then_some(to);
            }
            Rule::Evaluate(value) => self.expr(value),
            Rule::Run(value) => {
                self.expr(value);
                self.heap.run(value.ty.class.filter(|_| value.ty.has_array)?);
            }
            Rule::Lazy(value) => {
                self.expr(value);
                self.store_generally(&value.ty);
            }
        }
        None
    }

    fn store_generally(&mut self, ty: &Type) {
        let region = self.heap.place(GENERAL, &Numbers::ANY);
        self.heap.store(region, ty);
    }

    fn assign(&mut self, id: VariableId, value: &mut Expr) -> Option<VariableId> {
        self.expr(value);
        let variable = &mut self.variables[id];
        (variable.given.is_none() && self.heap.absorb(&mut variable.ty, &value.ty, Range::widen)).then_some(id)
    }

    /// What it holds, and whether reaching it can fail.
    fn place(&mut self, place: &mut Place) -> (Type, bool) {
        place.operands_mut().for_each(|operand| self.expr(operand));
        let mut can_fail = place.operands().any(|operand| operand.has_effect);
        let mut ty = match &place.root {
            Root::Global => Type { class: Some(GLOBAL), has_array: true, ..Type::default() },
            Root::Variable(variable) => self.variables[*variable].ty.clone(),
            Root::Value(value) => value.ty.clone(),
            Root::Cell(_) => unreachable!("each cell has become a variable"),
        };
        for step in &mut place.path {
            let (indices, class) = (step.index.ty.operand(), ty.class.filter(|_| ty.has_array));
            let is_lazy = self.has_lazies && class.is_some_and(|class| self.heap.class_root(class) == GENERAL);
            can_fail |= !ty.is_array() || !step.index.ty.is_number() || is_lazy;
            step.region = class.filter(|_| !indices.is_empty()).map(|class| self.heap.place(class, &indices));
            ty = step.region.map_or_else(|| Numbers::unset().into(), |region: RegionId| self.heap.content(region));
        }
        (ty, can_fail)
    }

    fn expr(&mut self, expr: &mut Expr) {
        let multiples = |range: Range| Type::from(Numbers::multiples(range));
        let truth = || multiples(Range::between(0, 1));
        (expr.ty, expr.has_effect) = match &mut expr.kind {
            Kind::Constant(_) | Kind::Code(_) => (Heap::static_type(self.source, expr).unwrap_or_default(), false),
            Kind::Read(place) => self.place(place),
            Kind::Move(variable) => (self.variables[*variable].ty.clone(), false),
            Kind::Not(operand) => {
                self.expr(operand);
                (truth(), operand.has_effect)
            }
            Kind::Binary(operator, left, right) => {
                self.expr(left);
                self.expr(right);
                let (a, b) = (left.ty.operand(), right.ty.operand());
                let ty = if operator.gives_truth() { truth() } else { a.apply(*operator, &b).into() };
                let needs_numbers = !matches!(operator, Operator::And | Operator::Or);
                let can_fail = needs_numbers && (!left.ty.is_number() || !right.ty.is_number() || a.is_any || b.is_any)
                    || matches!(operator, Operator::Divide | Operator::Remainder) && b.may_be_zero();
                (ty, can_fail || left.has_effect || right.has_effect)
            }
            Kind::Select(index, elements) => self.select(index, elements),
            Kind::Input => (multiples(Range::between(-1, 255)), true),
            Kind::Capture(_) => (multiples(Range::WHOLE), false),
            Kind::Decomposed(number, _) => {
                self.expr(number);
                self.store_generally(&multiples(Range::WHOLE));
                (Type { class: Some(GENERAL), has_array: true, ..Type::default() }, true)
            }
            Kind::AtLeastOne(count) => {
                self.expr(count);
                (multiples(Range { below: Range::ZERO.below, ..Range::WHOLE }), count.has_effect)
            }
        };
        if let Some((dividend, divisor)) = expr.whole_quotient()
            && let Some(shape) = dividend.ty.numbers.shape().filter(|shape| shape.is_multiple())
        {
            expr.ty = Numbers::from(Shape::term(0, shape.range(1).floored(divisor))).into();
        }
    }

    fn select(&mut self, index: &mut Expr, elements: &mut [Expr]) -> (Type, bool) {
        self.expr(index);
        let indices = index.ty.operand();
        let mut ty = Type::from(if indices.is_empty() || indices.whole_range().is_some() {
            Numbers::default()
        } else {
            Numbers::unset()
        });
        for element in elements.iter_mut() {
            self.expr(element);
            self.heap.absorb(&mut ty, &element.ty, Range::join);
        }
        (ty, index.has_effect || !index.ty.is_number() || elements.iter().any(|element| element.has_effect))
    }
}
