//! Turns each copy into a function of the plan, in which every operation is the one for its operands' reprs.
//!
//! ```text
//! shape.area() + n          with `shape` a Circle or 0, and `n` a string
//!
//! shape.with_field("area", at).area().wrapping_add(n.number(at))
//! ```
//!
//! Where a value can be of several kinds, a helper tells them apart, and does for each what is done for a known one.

mod bridge;
mod builtin;
mod call;
mod control;
mod convert;
mod field;
mod frame;
mod object;
mod operator;
mod table;
mod variable;

use std::collections::{BTreeMap, HashMap, HashSet};
use std::rc::Rc;

use frame::Frame;
use index_vec::index_vec;
use variable::Origin;

use super::builtin::Builtin;
use super::infer::{CopyId, MAIN, Object, Typing};
use super::ir::{self, ExprId, Program};
use super::layout::Layout;
use super::plan::{Closure, Function, FunctionId, Node, Op, Plan, Role, Union};
use super::represent::{CHAR, Kind, Repr, Reprs, TEXT, UnionId};
use super::syntax::unparse;
use crate::interface::Interface;
use crate::language::Job;

pub(super) fn lower<'a>(job: &'a Job, typing: &'a Typing, reprs: &'a Reprs, layout: &'a Layout) -> Plan {
    let plan = Plan {
        functions: index_vec![Function::new("", Role::Free); typing.copies.len()],
        classes: BTreeMap::new(),
        closures: closures(job, typing, reprs, layout),
        unions: BTreeMap::new(),
        arrays: reprs.arrays.clone(),
        constants: BTreeMap::new(),
        lent: reprs.lending.types.clone(),
    };
    let frame = Frame::new(MAIN, Function::new("", Role::Free));
    let mut lowerer = Lowerer {
        program: typing.program,
        interface: job.interface.as_deref(),
        prints: typing.exprs().any(|(copy, expr)| may_print(typing, copy, expr)),
        typing,
        reprs,
        layout,
        plan,
        frame,
        helpers: HashMap::new(),
        stand_ins: HashMap::new(),
    };
    let compared: HashSet<Object> =
        reprs.demand.compared.iter().filter_map(|&kind| lowerer.plan.class_of(kind)).collect();
    let class = |&object: &Object| (object, lowerer.class(object, compared.contains(&object)));
    lowerer.plan.classes = layout
        .classes
        .keys()
        .filter(|&&object| !reprs.lending.of.contains_key(&Kind::Struct(object)))
        .map(class)
        .collect();
    typing.copies.indices().for_each(|copy| lowerer.function(copy, job));
    lowerer.callbacks();
    let unions = unions_in(&lowerer.plan).map(|id| (id, union(layout, &reprs.unions[id]))).collect();
    Plan { unions, ..lowerer.plan }
}

/// Others are only the types of methods, which are called without being made.
fn unions_in(plan: &Plan) -> impl Iterator<Item = UnionId> {
    let mut reprs: HashSet<Repr> = plan.arrays.iter().map(|array| array.element).collect();
    reprs.extend(plan.classes.values().flat_map(|class| &class.fields).map(|field| field.repr));
    for function in &plan.functions {
        reprs.extend(function.locals.iter().map(|local| local.repr));
        function.body.visit(&mut |node| _ = reprs.insert(node.repr));
    }
    reprs.into_iter().filter_map(|repr| if let Some(Kind::Union(union)) = repr.kind() { Some(union) } else { None })
}

fn may_print(typing: &Typing, copy: CopyId, expr: ExprId) -> bool {
    let ir::Kind::Call(callee, _) = typing.program[expr].kind else { return false };
    let callee = typing.of(copy, callee);
    callee.is_any() || callee.builtins().any(|builtin| builtin.arity().is_none() && builtin != Builtin::Error)
}

fn closures(job: &Job, typing: &Typing, reprs: &Reprs, layout: &Layout) -> BTreeMap<Object, Closure> {
    let literals = typing.exprs().filter_map(|(copy, expr)| match typing.program[expr].kind {
        ir::Kind::Function(scope) => Some(Object { scope, copy }),
        _ => None,
    });
    let closure = |function: Object| {
        let scope = &typing.program[function.scope];
        let printed = scope.syntax.filter(|_| reprs.demand.printed.contains(&Kind::Function(function)));
        Closure {
            name: scope.label.clone(),
            arity: scope.parameters.len(),
            environment: layout.environments.get(&function).copied(),
            source: printed.map(|syntax| match syntax.glue {
                Some(_) => vec!["<host function>".to_owned()],
                None => unparse::lines(syntax, job.options.dialect),
            }),
            entry: None,
        }
    };
    literals.map(|function| (function, closure(function))).collect()
}

fn union(layout: &Layout, variants: &[Kind]) -> Union {
    let is_cyclic = |kind: &Kind| match kind {
        Kind::Function(function) => {
            layout.environments.get(function).is_some_and(|&object| layout.cyclic.contains(&Kind::Struct(object)))
        }
        _ => layout.cyclic.contains(kind),
    };
    Union { variants: variants.to_vec(), is_cyclic: variants.iter().any(is_cyclic) }
}

struct Lowerer<'a> {
    program: &'a Program<'a>,
    interface: Option<&'a Interface>,
    /// Whether there can be output to flush before the host's code runs.
    prints: bool,
    typing: &'a Typing<'a>,
    reprs: &'a Reprs<'a>,
    layout: &'a Layout,
    plan: Plan,
    frame: Frame,
    helpers: HashMap<Function, FunctionId>,
    /// The numbers that tell apart the stand-ins of structs.
    stand_ins: HashMap<Object, usize>,
}

fn instance(object: Object) -> Repr {
    Repr::One(Kind::Struct(object))
}

fn text(text: &Rc<str>) -> Node {
    Node::leaf(Op::Text(text.clone()), if text.chars().take(2).count() == 1 { CHAR } else { TEXT })
}

impl Lowerer<'_> {
    fn repr_of(&self, expr: ExprId) -> Repr {
        self.reprs.of(self.typing.of(self.frame.copy, expr))
    }

    /// `expr`, in the repr of its own type.
    fn value(&mut self, expr: ExprId) -> Node {
        self.lower(expr, self.repr_of(expr))
    }

    fn lower(&mut self, expr: ExprId, want: Repr) -> Node {
        let node = self.loosely(expr, want);
        self.cast(node, want)
    }

    /// `expr`, in whatever repr it comes, which may be wider than its type.
    fn as_it_comes(&mut self, expr: ExprId) -> Node {
        self.loosely(expr, self.repr_of(expr))
    }

    /// `expr`, as a `want` where that comes naturally.
    fn loosely(&mut self, expr: ExprId, want: Repr) -> Node {
        let copy = self.frame.copy;
        match &self.program[expr].kind {
            &ir::Kind::Integer(value) => Node::integer(value),
            ir::Kind::String(literal) => text(literal),
            &ir::Kind::Builtin(builtin) => Node::leaf(Op::Stateless, Repr::One(Kind::Builtin(builtin))),
            &ir::Kind::Capture(index) => self.frame.function.read(self.frame.function.parameters[index]),
            ir::Kind::Function(_) if want == Repr::Unit => Node::nothing(),
            &ir::Kind::Function(scope) => self.function_value(Object { scope, copy }, Origin::Name(expr)),
            &ir::Kind::Struct(scope) => self.struct_literal(Object { scope, copy }),
            ir::Kind::Read(lookup) => self.read(expr, lookup, want),
            ir::Kind::Assign(lookup, value) => self.assign(expr, lookup, *value, want),
            &ir::Kind::Declare(var, value) => self.declare(expr, var, value, want),
            ir::Kind::Field(object, name) => self.field(expr, *object, name, want),
            ir::Kind::SetField { value, object, name } => self.set_field(expr, *object, name, *value, want),
            ir::Kind::Call(callee, arguments) => self.call(expr, *callee, arguments, want),
            &ir::Kind::Unary(operator, operand) => self.unary(expr, operator, operand),
            &ir::Kind::Binary(operator, left, right) => self.binary(expr, operator, left, right),
            &ir::Kind::Logic(operator, left, right) => self.logic(operator, left, right, want),
            &ir::Kind::If(condition, then, otherwise) => self.conditional(condition, then, otherwise, want),
            &ir::Kind::While(condition, body) => self.repeat(condition, body, want),
            ir::Kind::Block(_) => self.block(expr, None, want),
            ir::Kind::Crossing(crossing, operands) => self.crossing(expr, crossing, operands, want),
        }
    }
}
