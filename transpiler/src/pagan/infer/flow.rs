//! Propagates types until nothing changes. An expression is looked at again whenever something that it read grows.
//!
//! A type that would list too many objects becomes [`Type::ANY`], and those objects *escape*, as do all that reach the
//! host. Whatever can be done to an unknown value is assumed to be done to each escaped object.

use std::collections::{BTreeSet, HashSet, VecDeque};

use index_vec::{IndexVec, index_vec};

use super::{Flow, Object, Type};
use crate::pagan::ast::{Binary, Logic, Name, Unary};
use crate::pagan::builtin::Builtin;
use crate::pagan::ir::{ExprId, Kind, Program, ScopeId, TOP, VarId};

/// Bounds the time that inference takes, and the length of a generated `match`.
const MAX_OBJECTS: usize = 64;

/// Something that has a type.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Node {
    Expr(ExprId),
    Var(VarId),
    Elements(ExprId),
}

#[derive(Clone, Default)]
struct Cell {
    ty: Type,
    /// The expressions that read it, other than an expression's own parent.
    readers: Vec<ExprId>,
    /// Whether all that it holds escapes.
    leaks: bool,
}

pub(super) fn solve(program: &Program, is_hosted: bool) -> Flow {
    let mut solver = Solver::new(program);
    solver.reach(TOP);
    if is_hosted {
        solver.leak(Node::Expr(program[TOP].body));
    }
    loop {
        if let Some(object) = solver.escaping.pop() {
            solver.escape(object);
        } else if let Some(expr) = solver.queue.pop_front() {
            solver.queued[expr] = false;
            let ty = solver.evaluate(expr);
            solver.add(Node::Expr(expr), &ty);
        } else {
            break;
        }
    }
    let Solver { exprs, vars, elements, reached, escaped, loose_reads, loose_writes, methods, .. } = solver;
    Flow {
        exprs: exprs.into_iter().map(|cell| cell.ty).collect(),
        vars: vars.into_iter().map(|cell| cell.ty).collect(),
        elements: elements.into_iter().map(|cell| cell.ty).collect(),
        reached,
        escaped,
        loose_reads,
        loose_writes,
        methods,
    }
}

struct Solver<'a> {
    program: &'a Program<'a>,
    frames: IndexVec<ScopeId, Vec<ExprId>>,
    exprs: IndexVec<ExprId, Cell>,
    vars: IndexVec<VarId, Cell>,
    elements: IndexVec<ExprId, Cell>,
    reads: HashSet<(Node, ExprId)>,
    queue: VecDeque<ExprId>,
    queued: IndexVec<ExprId, bool>,
    escaping: Vec<Object>,
    reached: IndexVec<ScopeId, bool>,
    escaped: BTreeSet<Object>,
    loose_reads: BTreeSet<Name>,
    loose_writes: BTreeSet<Name>,
    methods: HashSet<VarId>,
}

impl<'a> Solver<'a> {
    fn new(program: &'a Program) -> Solver<'a> {
        let mut frames = index_vec![Vec::new(); program.scopes.len()];
        program.exprs.indices().for_each(|expr| frames[program.frame_of(expr)].push(expr));
        Solver {
            program,
            frames,
            exprs: index_vec![Cell::default(); program.exprs.len()],
            vars: index_vec![Cell::default(); program.vars.len()],
            elements: index_vec![Cell::default(); program.exprs.len()],
            reads: HashSet::new(),
            queue: VecDeque::new(),
            queued: index_vec![false; program.exprs.len()],
            escaping: Vec::new(),
            reached: index_vec![false; program.scopes.len()],
            escaped: BTreeSet::new(),
            loose_reads: BTreeSet::new(),
            loose_writes: BTreeSet::new(),
            methods: methods(program),
        }
    }

    fn cell(&mut self, node: Node) -> &mut Cell {
        match node {
            Node::Expr(expr) => &mut self.exprs[expr],
            Node::Var(var) => &mut self.vars[var],
            Node::Elements(site) => &mut self.elements[site],
        }
    }

    fn enqueue(&mut self, expr: ExprId) {
        if !std::mem::replace(&mut self.queued[expr], true) {
            self.queue.push_back(expr);
        }
    }

    fn reach(&mut self, frame: ScopeId) {
        self.reached[frame] = true;
        std::mem::take(&mut self.frames[frame]).into_iter().for_each(|expr| self.enqueue(expr));
    }

    fn add(&mut self, node: Node, ty: &Type) {
        let cell = self.cell(node);
        let before = cell.ty.is_any();
        if !cell.ty.absorb(ty) {
            return;
        }
        let is_lost = cell.ty.is_any() || cell.ty.objects.len() > MAX_OBJECTS;
        let escaping = match (is_lost, cell.leaks) {
            (true, _) => std::mem::replace(&mut cell.ty, Type::ANY).objects,
            (false, true) => ty.objects.clone(),
            (false, false) => Vec::new(),
        };
        let readers = if before { Vec::new() } else { cell.readers.clone() };
        let parent = if let Node::Expr(expr) = node { self.program[expr].parent } else { None };
        self.escaping.extend(escaping);
        readers.into_iter().chain(parent).for_each(|reader| self.enqueue(reader));
    }

    /// Adds what `node` holds to `ty`, and has `reader` looked at again when there is more.
    fn read(&mut self, node: Node, reader: ExprId, ty: &mut Type) {
        if self.reads.insert((node, reader)) {
            self.cell(node).readers.push(reader);
        }
        ty.absorb(&self.cell(node).ty);
    }

    fn leak(&mut self, node: Node) {
        if !std::mem::replace(&mut self.cell(node).leaks, true) {
            let objects = self.cell(node).ty.objects.clone();
            self.escaping.extend(objects);
        }
    }

    fn escape(&mut self, object: Object) {
        if !self.escaped.insert(object) {
            return;
        }
        let program = self.program;
        match object {
            Object::Function(function) => {
                self.reach(function);
                program[function].parameters.iter().for_each(|&parameter| self.add(Node::Var(parameter), &Type::ANY));
                self.leak(Node::Expr(program[function].body));
            }
            Object::Struct(shape) => {
                for &var in &program[shape].vars {
                    self.open_field(shape, &program[var].name, !self.methods.contains(&var));
                }
                self.loose_reads.clone().iter().for_each(|name| self.open_field(shape, name, false));
                self.loose_writes.clone().iter().for_each(|name| self.open_field(shape, name, true));
            }
            Object::Array(site) => self.add(Node::Elements(site), &Type::ANY),
            Object::Builtin(_) => {}
        }
    }

    fn open_field(&mut self, shape: ScopeId, name: &Name, assignable: bool) {
        for var in self.program.look_up_field(shape, name).vars() {
            if assignable { self.add(Node::Var(var), &Type::ANY) } else { self.leak(Node::Var(var)) }
        }
    }

    fn use_loosely(&mut self, name: &Name, assigns: bool) {
        let names = if assigns { &mut self.loose_writes } else { &mut self.loose_reads };
        if names.insert(name.clone()) {
            for object in self.escaped.clone() {
                if let Object::Struct(shape) = object {
                    self.open_field(shape, name, assigns);
                }
            }
        }
    }

    fn of(&self, expr: ExprId) -> Type {
        self.exprs[expr].ty.clone()
    }

    fn evaluate(&mut self, expr: ExprId) -> Type {
        let (program, mut ty) = (self.program, Type::default());
        match &program[expr].kind {
            Kind::Integer(0) => ty = Type::ZERO,
            Kind::Integer(1..=255) | Kind::Unary(Unary::Not, _) => ty = Type::BYTE,
            Kind::Integer(_) | Kind::Unary(..) => ty = Type::INTEGER,
            Kind::String(text) => ty = if text.chars().take(2).count() == 1 { Type::CHAR } else { Type::STRING },
            &Kind::Builtin(builtin) => ty = Type::object(Object::Builtin(builtin)),
            &Kind::Function(function) => ty = Type::object(Object::Function(function)),
            &Kind::Struct(shape) => ty = Type::object(Object::Struct(shape)),
            Kind::Capture(_) => ty = Type::ANY,
            Kind::Read(lookup) => lookup.vars().for_each(|var| self.read(Node::Var(var), expr, &mut ty)),
            Kind::Assign(lookup, value) => {
                ty = self.of(*value);
                lookup.vars().for_each(|var| self.add(Node::Var(var), &ty));
            }
            &Kind::Declare(var, value) => {
                ty = self.of(value);
                self.add(Node::Var(var), &ty);
            }
            Kind::Field(object, name) => {
                for shape in self.of(*object).shapes() {
                    program.look_up_field(shape, name).vars().for_each(|var| self.read(Node::Var(var), expr, &mut ty));
                }
                if self.of(*object).is_any() {
                    self.use_loosely(name, false);
                    ty = Type::ANY;
                }
            }
            Kind::SetField { value, object, name } => {
                ty = self.of(*value);
                for shape in self.of(*object).shapes() {
                    program.look_up_field(shape, name).vars().for_each(|var| self.add(Node::Var(var), &ty));
                }
                if self.of(*object).is_any() {
                    self.use_loosely(name, true);
                    self.leak(Node::Expr(*value));
                }
            }
            Kind::Call(callee, arguments) => ty = self.call(expr, *callee, arguments),
            &Kind::Binary(Binary::Add, left, _) => {
                for kind in [Type::INTEGER, Type::STRING].iter().filter(|kind| self.exprs[left].ty.has_atoms_of(kind)) {
                    ty.absorb(kind);
                }
            }
            Kind::Binary(operator, ..) => ty = if operator.is_arithmetic() { Type::INTEGER } else { Type::BYTE },
            &Kind::Logic(operator, _, right) => {
                ty = if operator == Logic::And { Type::ZERO } else { Type::BYTE };
                ty.absorb(&self.exprs[right].ty);
            }
            &Kind::If(_, then, otherwise) => {
                ty = otherwise.map_or(Type::ZERO, |otherwise| self.of(otherwise));
                ty.absorb(&self.exprs[then].ty);
            }
            &Kind::While(_, body) => {
                ty = Type::ZERO;
                ty.absorb(&self.exprs[body].ty);
            }
            Kind::Block(statements) => ty = statements.last().map_or(Type::ZERO, |&last| self.of(last)),
        }
        ty
    }

    fn call(&mut self, call: ExprId, callee: ExprId, arguments: &[ExprId]) -> Type {
        let (program, callee, mut ty) = (self.program, self.of(callee), Type::default());
        if callee.is_any() {
            arguments.iter().for_each(|&argument| self.leak(Node::Expr(argument)));
            return Type::ANY;
        }
        for function in callee.functions().filter(|&function| program[function].parameters.len() == arguments.len()) {
            self.reach(function);
            for (&parameter, &argument) in program[function].parameters.iter().zip(arguments) {
                self.add(Node::Var(parameter), &self.of(argument));
            }
            self.read(Node::Expr(program[function].body), call, &mut ty);
        }
        for builtin in callee.builtins().filter(|builtin| builtin.accepts(arguments.len())) {
            ty.absorb(&self.call_builtin(call, builtin, arguments));
        }
        ty
    }

    fn call_builtin(&mut self, call: ExprId, builtin: Builtin, arguments: &[ExprId]) -> Type {
        match builtin {
            Builtin::Print | Builtin::Println | Builtin::PrettyPrint | Builtin::ArrayDelete => Type::ZERO,
            Builtin::Error => Type::default(),
            Builtin::ReadStdInput => Type::STRING,
            Builtin::StringLength => Type::INTEGER,
            Builtin::GetStringCharacter => Type::CHAR,
            Builtin::Array => {
                self.add(Node::Elements(call), &Type::ZERO);
                Type::object(Object::Array(call))
            }
            Builtin::ArrayGet => {
                let array = self.of(arguments[0]);
                let mut ty = if array.is_any() { Type::ANY } else { Type::default() };
                array.arrays().for_each(|site| self.read(Node::Elements(site), call, &mut ty));
                ty
            }
            Builtin::ArraySet => {
                let (array, value) = (self.of(arguments[0]), self.of(arguments[2]));
                array.arrays().for_each(|site| self.add(Node::Elements(site), &value));
                if array.is_any() {
                    self.leak(Node::Expr(arguments[2]));
                }
                Type::ZERO
            }
        }
    }
}

fn methods(program: &Program) -> HashSet<VarId> {
    let assigned: HashSet<&Name> = (program.exprs.iter())
        .filter_map(|expr| match &expr.kind {
            Kind::Assign(lookup, _) => Some(&lookup.name),
            Kind::SetField { name, .. } => Some(name),
            _ => None,
        })
        .collect();
    let holds_function = |var: VarId| {
        program.only_initializer(var).is_some_and(|value| matches!(program[value].kind, Kind::Function(_)))
    };
    program.vars.indices().filter(|&var| holds_function(var) && !assigned.contains(&program[var].name)).collect()
}
