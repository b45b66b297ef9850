//! Makes values, takes them apart, and writes the operations on them.
//!
//! A [`Value`] here is pure and reads only temporaries, so it can be used at any later point, and any number of times.

use std::rc::Rc;

use pentoxide_runtime::air::internal::{Kind, Val};

use super::{Flow, Pass};
use crate::air::ir::{Argument, At, Callee, Conversion, Expr, Hold, Op, Purpose, Step, Stmt, Value, Var, VarId};
use crate::air::ty::{ANY, BIT, NEVER, Ty, TyId};
use crate::diagnostic::Diagnostic;

/// Nodes that nest into more parts than this are a dynamic value.
const MAX_SIZE: usize = 400;
const MAX_DEPTH: usize = 200;

pub(super) fn op(ty: TyId, callee: Callee, arguments: Vec<Argument>, is_pure: bool) -> Value {
    Value { ty, expr: Expr::Op(Box::new(Op { callee, arguments, is_pure })) }
}

impl Pass {
    pub(super) fn push(&mut self, stmt: Stmt) {
        self.written += 1;
        self.body.block.push(stmt);
    }

    pub(super) fn temporary(&mut self, ty: TyId) -> VarId {
        self.body.function.vars.push(Var { ty, name: None, hold: Hold::Owned })
    }

    /// A variable that starts as `value`, and stays one.
    pub(super) fn named(&mut self, name: &str, value: Value) -> VarId {
        let var = self.body.function.vars.push(Var { ty: value.ty, name: Some(Val::key(name)), hold: Hold::Owned });
        self.push(Stmt::Assign(var.into(), value));
        var
    }

    /// What `var` holds.
    pub(super) fn held(&self, ty: TyId, var: VarId) -> Value {
        if self.types.is_static(ty) { Value::of(ty) } else { Value::read(ty, var) }
    }

    /// Evaluates `value` now.
    pub(super) fn bind(&mut self, value: Value) -> Value {
        let ty = value.ty;
        if self.types.is_static(ty) || ty == NEVER {
            if !value.is_pure() {
                self.push(Stmt::Eval(value));
            }
            return Value::of(ty);
        }
        let var = self.temporary(ty);
        self.push(Stmt::Assign(var.into(), value));
        Value::read(ty, var)
    }

    /// Stops here if no such value has ever been made.
    pub(super) fn reachable(&mut self, value: Value) -> Flow {
        if value.ty == NEVER { self.stop(Callee::Function("unreachable"), Vec::new()) } else { Some(value) }
    }

    pub(super) fn pure(&mut self, ty: TyId, callee: Callee, arguments: Vec<Argument>) -> Value {
        self.bind(op(ty, callee, arguments, true))
    }

    pub(super) fn effect(&mut self, ty: TyId, callee: Callee, arguments: Vec<Argument>) -> Flow {
        let value = self.bind(op(ty, callee, arguments, false));
        self.reachable(value)
    }

    /// An operation that takes the current place last, for its abort.
    pub(super) fn checked(&mut self, ty: TyId, callee: Callee, arguments: Vec<Argument>) -> Flow {
        self.hardly_checked(ty, callee, arguments, false)
    }

    /// The same, for one that fails only for a lack of memory if it `is_remote`.
    pub(super) fn hardly_checked(
        &mut self,
        ty: TyId,
        callee: Callee,
        mut arguments: Vec<Argument>,
        is_remote: bool,
    ) -> Flow {
        arguments.push(Argument::At(At { is_remote, ..self.here() }));
        self.effect(ty, callee, arguments)
    }

    pub(super) fn stop<T>(&mut self, callee: Callee, arguments: Vec<Argument>) -> Flow<T> {
        self.push(Stmt::Stop(op(NEVER, callee, arguments, false)));
        None
    }

    pub(super) fn refuse<T>(&mut self, message: impl Into<String>) -> Flow<T> {
        self.stop(Callee::Function("refuse"), vec![Argument::Text(message.into()), Argument::At(self.here())])
    }

    /// Says what is slow here, if that can matter.
    pub(super) fn remark(&mut self, message: &str) {
        if self.body.is_repeated {
            self.push(Stmt::Remark(Rc::new(Diagnostic::remark(self.at, message))));
        }
    }

    pub(super) fn constant(&mut self, value: Val) -> Value {
        Value::of(self.types.exactly(value))
    }

    pub(super) fn truth(&mut self, holds: bool) -> Value {
        self.constant(Val::bit(holds))
    }

    pub(super) fn known_bit(&self, value: &Value) -> Option<bool> {
        self.types.constant(value.ty)?.as_bit()
    }

    /// `value`, if it is a bit.
    pub(super) fn bit(&mut self, value: Value) -> Flow {
        if self.types.kind(value.ty) == Some(Kind::Bit) {
            return Some(value);
        }
        let value = self.inspected(value);
        self.checked(BIT, Callee::Method("truth"), vec![Argument::Shared(value)])
    }

    /// A value with the shape of `ty`.
    pub(super) fn make(&mut self, ty: TyId, parts: Vec<Value>) -> Value {
        let ty = self.types.with_parts(ty, Vec::from_iter(parts.iter().map(|part| part.ty)));
        let value = if self.types.is_static(ty) { Value::of(ty) } else { Value { ty, expr: Expr::Make(parts) } };
        if self.types.size(ty) <= MAX_SIZE && self.types.depth(ty) <= MAX_DEPTH {
            return value;
        }
        let value = self.dynamic(value);
        self.bind(value)
    }

    pub(super) fn node(&mut self, kind: Kind, parts: Vec<Value>) -> Value {
        let shape = self.types.intern(Ty::Node(kind, Rc::new([])));
        self.make(shape, parts)
    }

    pub(super) fn record(&mut self, keys: Rc<[Val]>, parts: Vec<Value>) -> Value {
        let shape = self.types.intern(Ty::Record(keys, Rc::new([])));
        self.make(shape, parts)
    }

    /// Part `index` of `whole`, which is a `ty`.
    pub(super) fn project(&mut self, whole: &Value, index: usize, ty: TyId) -> Value {
        match &whole.expr {
            _ if self.types.is_static(ty) => Value::of(ty),
            Expr::Make(parts) => parts[index].clone(),
            Expr::Read(place) => {
                let mut place = place.clone();
                place.steps.push(Step::Part(whole.ty, index));
                Value { ty, expr: Expr::Read(place) }
            }
            _ => {
                let whole = self.bind(whole.clone());
                self.project(&whole, index, ty)
            }
        }
    }

    /// The parts of a node, a record, a function or quoted code.
    pub(super) fn parts(&mut self, whole: &Value) -> Option<Vec<Value>> {
        let types = self.types.parts(whole.ty).or_else(|| Some(self.types.outline(whole.ty)?.2))?;
        let is_plain = matches!(whole.expr, Expr::Static | Expr::Make(_) | Expr::Read(_));
        let bound = (!is_plain).then(|| self.bind(whole.clone()));
        Some(
            types
                .iter()
                .enumerate()
                .map(|(index, &ty)| self.project(bound.as_ref().unwrap_or(whole), index, ty))
                .collect(),
        )
    }

    /// The halves of what is known to be a pair.
    pub(super) fn known_halves(&mut self, pair: &Value) -> Option<[Value; 2]> {
        (self.types.kind(pair.ty) == Some(Kind::Pair)).then(|| self.parts(pair)?.try_into().ok())?
    }

    /// The halves of `pair`, if it is one.
    pub(super) fn halves(&mut self, pair: Value) -> Flow<[Value; 2]> {
        if let Some(halves) = self.known_halves(&pair) {
            return Some(halves);
        }
        let pair = self.dynamic(pair);
        let pair = self.checked(ANY, Callee::Method("into_pair"), vec![Argument::Owned(pair)])?;
        Some([0, 1].map(|index| self.child(&pair, Kind::Pair, index)))
    }

    /// A part of a dynamic value that is known to be of this `kind`.
    pub(super) fn child(&mut self, whole: &Value, kind: Kind, index: usize) -> Value {
        let arguments = vec![Argument::Shared(whole.clone()), Argument::Kind(kind), Argument::Number(index)];
        self.pure(ANY, Callee::Method("child"), arguments)
    }

    /// `value` as a `ty`, which is its join with something.
    pub(super) fn convert(&mut self, value: Value, ty: TyId) -> Value {
        self.convert_for(value, ty, if self.body.is_repeated { Purpose::Often } else { Purpose::Once })
    }

    pub(super) fn convert_for(&mut self, mut value: Value, ty: TyId, purpose: Purpose) -> Value {
        if value.ty == ty
            || self.types.is_boxed(value.ty) && self.types.is_boxed(ty) && matches!(value.expr, Expr::Read(_))
        {
            return Value { ty, ..value };
        } else if self.types.is_static(ty) {
            return Value::of(ty);
        }
        if let (Expr::Make(parts), true) = (&mut value.expr, self.types.is_same_shape(value.ty, ty)) {
            let targets = self.types.parts(ty).unwrap_or_default();
            let parts = std::mem::take(parts).into_iter().zip(targets.iter());
            return Value {
                ty,
                expr: Expr::Make(parts.map(|(part, &ty)| self.convert_for(part, ty, purpose)).collect()),
            };
        }
        Value { ty, expr: Expr::Convert(Box::new(value), Conversion { purpose, at: self.at, remark: None }) }
    }

    pub(super) fn dynamic(&mut self, value: Value) -> Value {
        self.convert(value, ANY)
    }

    /// `value` as a dynamic one that is only looked at.
    pub(super) fn inspected(&mut self, value: Value) -> Value {
        self.convert_for(value, ANY, Purpose::Inspection)
    }

    /// An integer or a key as an operand: an `i64`, or else a reference to a dynamic value.
    pub(super) fn operand(&mut self, value: Value) -> Value {
        match self.types.bits(value.ty) {
            Some(bits) => {
                let small = self.types.intern(Ty::Small(bits));
                self.convert(value, small)
            }
            None => self.inspected(value),
        }
    }

    pub(super) fn operand_argument(&mut self, value: Value) -> Argument {
        let value = self.operand(value);
        if value.ty == ANY { Argument::Shared(value) } else { Argument::Owned(value) }
    }
}
