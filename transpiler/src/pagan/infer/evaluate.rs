//! What each kind of node gives, and where it sends values.

use super::solver::{Place, Solver, Work};
use super::{Atoms, CopyId, Object, Type};
use crate::interface::Ty;
use crate::pagan::bridge::crossing::Crossing;
use crate::pagan::builtin::Builtin;
use crate::pagan::flow::{Node, NodeId, Usage};
use crate::pagan::ir::{ExprId, Kind, ScopeKind, VarId};
use crate::pagan::syntax::ast::{Binary, Logic, Name, Unary};

impl Solver<'_> {
    pub(super) fn evaluate(&mut self, copy: CopyId, node: NodeId) {
        let here = Place::Node(copy, node);
        match self.graph.nodes[node] {
            Node::Expr(expr) => self.expr((copy, node), expr),
            Node::Join(a, b) => [a, b].into_iter().for_each(|input| self.pass(Place::Node(copy, input), here)),
            Node::Truthy(tested) => {
                let ty = self.cell(Place::Node(copy, tested)).ty.without_zero();
                self.add(here, &ty);
            }
            Node::Parameter | Node::Web => {}
        }
    }

    fn pass(&mut self, from: Place, to: Place) {
        let ty = self.cell(from).ty.clone();
        self.add(to, &ty);
    }

    fn of(&mut self, copy: CopyId, expr: ExprId) -> Type {
        self.cell(self.place_of(copy, expr)).ty.clone()
    }

    /// Where `var` is once it is shared, for code in `copy`.
    fn shared(&self, copy: CopyId, var: VarId) -> Option<Place> {
        let frame = self.program[self.program[var].scope].frame;
        let mut outward = std::iter::successors(Some(copy), |&copy| self.drafts[copy].parent);
        Some(Place::Node(outward.find(|&copy| self.drafts[copy].frame == frame)?, self.graph.shared[var]?))
    }

    /// The variables that `name` may mean in `object`.
    pub(super) fn fields(&mut self, object: Object, name: &Name) -> Vec<Place> {
        if self.program[object.scope].kind != ScopeKind::Struct {
            return Vec::new();
        }
        let lookup = self.program.look_up_field(object.scope, name);
        self.found_outer_field |= lookup.vars().any(|var| self.program[var].scope != object.scope);
        lookup.vars().filter_map(|var| self.shared(object.copy, var)).collect()
    }

    fn assign(&mut self, copy: CopyId, write: ExprId, vars: impl Iterator<Item = VarId>, value: ExprId) {
        let value = self.place_of(copy, value);
        self.pass(value, self.place_of(copy, write));
        for var in vars {
            let web = match self.graph.is_private(self.program, var, write) {
                true => self.graph.destination(self.program, var, write).map(|web| Place::Node(copy, web)),
                false => self.shared(copy, var),
            };
            web.into_iter().for_each(|web| self.pass(value, web));
        }
    }

    fn expr(&mut self, work: Work, expr: ExprId) {
        let (program, copy, here) = (self.program, work.0, Place::Node(work.0, work.1));
        let gives = |this: &mut Self, atoms: Atoms| this.add(here, &Type::of(atoms, expr));
        let ends_in = |this: &mut Self, last: Option<ExprId>| match last {
            Some(last) => this.pass(this.place_of(copy, last), here),
            None => gives(this, Atoms::ZERO),
        };
        match &program[expr].kind {
            Kind::Integer(0) => gives(self, Atoms::ZERO),
            Kind::Integer(1) => gives(self, Atoms::ONE),
            Kind::Integer(2..=255) => gives(self, Atoms::BYTE.without_zero()),
            Kind::Integer(_) => gives(self, Atoms::NONZERO),
            Kind::Unary(Unary::Not, _) => gives(self, Atoms::TRUTH),
            Kind::Unary(..) => gives(self, Atoms::INTEGER),
            Kind::String(text) => {
                gives(self, if text.chars().take(2).count() == 1 { Atoms::CHAR } else { Atoms::STRING })
            }
            &Kind::Builtin(builtin) => gives(self, Atoms::builtin(builtin)),
            Kind::Capture(_) => gives(self, Atoms::ANY),
            &(Kind::Function(scope) | Kind::Struct(scope)) => self.add(here, &Type::object(Object { scope, copy })),
            Kind::Read(lookup) => match self.graph.seen[expr] {
                Some(version) => self.pass(Place::Node(copy, version), here),
                None => {
                    let webs: Vec<Place> = lookup.vars().filter_map(|var| self.shared(copy, var)).collect();
                    webs.into_iter().for_each(|web| self.follow(web, work));
                }
            },
            Kind::Assign(lookup, value) => self.assign(copy, expr, lookup.vars(), *value),
            &Kind::Declare(var, value) => self.assign(copy, expr, std::iter::once(var), value),
            Kind::Field(object, name) => {
                let ty = self.of(copy, *object);
                for &object in &ty.objects {
                    self.fields(object, name).into_iter().for_each(|field| self.follow(field, work));
                }
                if ty.is_any() {
                    self.use_loosely(name, false);
                    self.add(here, &ty);
                }
            }
            Kind::SetField { value, object, name } => {
                let (ty, value) = (self.of(copy, *object), self.place_of(copy, *value));
                self.pass(value, here);
                for &object in &ty.objects {
                    self.fields(object, name).into_iter().for_each(|field| self.pass(value, field));
                }
                if ty.is_any() {
                    self.use_loosely(name, true);
                    self.leak(value);
                }
            }
            Kind::Call(callee, arguments) => self.call(work, expr, *callee, arguments),
            &Kind::Binary(Binary::Add, left, _) => {
                let left = self.of(copy, left).atoms;
                [Atoms::INTEGER, Atoms::STRING]
                    .into_iter()
                    .filter(|&kind| left.meets(kind))
                    .for_each(|kind| gives(self, kind));
            }
            Kind::Binary(operator, ..) => {
                gives(self, if operator.is_arithmetic() { Atoms::INTEGER } else { Atoms::TRUTH })
            }
            Kind::Crossing(crossing, operands) => self.cross(work, expr, crossing, operands.last().copied()),
            // Values that go nowhere do not meet.
            _ if self.graph.usage[expr] == Usage::Discarded => {}
            &Kind::Logic(operator, _, right) => {
                gives(self, if operator == Logic::And { Atoms::ZERO } else { Atoms::TRUE });
                ends_in(self, Some(right));
            }
            &Kind::If(_, then, otherwise) => [Some(then), otherwise].into_iter().for_each(|last| ends_in(self, last)),
            &Kind::While(_, body) => [None, Some(body)].into_iter().for_each(|last| ends_in(self, last)),
            Kind::Block(statements) => ends_in(self, statements.last().copied()),
        }
    }

    fn cross(&mut self, (copy, node): Work, expr: ExprId, crossing: &Crossing, last: Option<ExprId>) {
        let (here, last) = (Place::Node(copy, node), last.map(|last| self.place_of(copy, last)));
        let atoms = match (crossing, last) {
            (Crossing::Lend(..) | Crossing::Expect(..), Some(value)) => return self.pass(value, here),
            (Crossing::Take(_, Ty::Value), Some(value)) => {
                self.leak(value);
                Atoms::ZERO
            }
            (Crossing::Give(_, Ty::Bool) | Crossing::IsSome(_), _) => Atoms::TRUTH,
            (Crossing::Give(_, Ty::Char), _) => Atoms::CHAR,
            (Crossing::Give(_, Ty::Str | Ty::String), _) => Atoms::STRING,
            (Crossing::Give(_, Ty::Value), _) => Atoms::ANY,
            (Crossing::Give(_, Ty::Integer("u8")), _) => Atoms::BYTE,
            (Crossing::Give(..) | Crossing::Length(_), _) => Atoms::INTEGER,
            _ => Atoms::ZERO,
        };
        self.add(here, &Type::of(atoms, expr));
    }

    fn call(&mut self, work: Work, call: ExprId, callee: ExprId, arguments: &[ExprId]) {
        let (program, copy) = (self.program, work.0);
        let (callee, types) =
            (self.of(copy, callee), Vec::from_iter(arguments.iter().map(|&expr| self.of(copy, expr))));
        if callee.is_any() {
            arguments.iter().for_each(|&argument| self.leak(self.place_of(copy, argument)));
            return self.add(Place::Node(copy, work.1), &callee);
        }
        if types.iter().any(Type::is_empty) {
            return;
        }
        for &function in &callee.objects {
            let scope = &program[function.scope];
            if scope.kind == ScopeKind::Function && scope.parameters.len() == types.len() {
                let target = self.target(copy, call, function, &types);
                self.enter(target, &types);
                if self.graph.usage[call] != Usage::Discarded {
                    self.follow(self.place_of(target, scope.body), work);
                }
            }
        }
        for builtin in callee.builtins().filter(|builtin| builtin.accepts(types.len())) {
            self.call_builtin(work, call, builtin, arguments, &types);
        }
    }

    pub(super) fn enter(&mut self, target: CopyId, arguments: &[Type]) {
        let (program, graph) = (self.program, self.graph);
        for (parameter, ty) in program[self.drafts[target].frame].parameters.iter().zip(arguments) {
            let version = graph.parameters[parameter];
            graph.webs[version].into_iter().chain([version]).for_each(|node| self.add(Place::Node(target, node), ty));
        }
    }

    fn call_builtin(&mut self, work: Work, call: ExprId, builtin: Builtin, arguments: &[ExprId], types: &[Type]) {
        let here = Place::Node(work.0, work.1);
        let atoms = match builtin {
            Builtin::Print | Builtin::Println | Builtin::PrettyPrint | Builtin::ArrayDelete => Atoms::ZERO,
            Builtin::Error => return,
            Builtin::ReadStdInput => Atoms::STRING,
            Builtin::StringLength | Builtin::ArrayLength => Atoms::INTEGER,
            Builtin::GetStringCharacter => Atoms::CHAR,
            Builtin::Array => {
                let array = self.cell(here).ty.array.unwrap_or_else(|| self.new_array());
                self.add(Place::Elements(array), &Type::of(Atoms::ZERO, call));
                return self.add(here, &Type { array: Some(array), ..Type::default() });
            }
            Builtin::ArrayGet if types[0].is_any() => return self.add(here, &types[0]),
            Builtin::ArrayGet => {
                return types[0].array.into_iter().for_each(|array| self.follow(Place::Elements(array), work));
            }
            Builtin::ArraySet => {
                types[0].array.into_iter().for_each(|array| self.add(Place::Elements(array), &types[2]));
                if types[0].is_any() {
                    self.leak(self.place_of(work.0, arguments[2]));
                }
                Atoms::ZERO
            }
        };
        self.add(here, &Type::of(atoms, call));
    }
}
