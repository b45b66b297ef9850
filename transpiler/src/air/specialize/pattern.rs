//! Patterns and equality. What the types do not settle is tested at run time.

use pentoxide_runtime::air::internal::{Kind, Val};

use super::frame::FrameId;
use super::{Flow, Pass};
use crate::air::ir::{Argument, Callee, Expr, Label, Stmt, Value};
use crate::air::ty::{ANY, BIT, DECIMAL, LENGTH, STR, Ty, TyId, UNIT};

/// A longer pattern is left to the evaluator.
const MAX_PATTERN: usize = 200;

impl Pass {
    /// Whether `pattern` can be compiled.
    pub(super) fn is_pattern(&mut self, pattern: TyId) -> bool {
        self.types.code(pattern).is_some_and(|node| self.types.syntax[node].size <= MAX_PATTERN)
    }

    /// Binds in `frame` what `pattern` binds, or jumps to `otherwise`.
    pub(super) fn take_apart(&mut self, pattern: TyId, subject: &Value, frame: FrameId, otherwise: Label) -> Flow<()> {
        let mut bindings = Vec::new();
        self.matches(pattern, subject.clone(), otherwise, &mut bindings)?;
        bindings.into_iter().for_each(|(key, value)| self.set(frame, &key, value));
        self.release(subject);
        Some(())
    }

    fn release(&mut self, subject: &Value) {
        match &subject.expr {
            Expr::Read(place) if subject.ty == ANY => self.push(Stmt::Release(place.clone())),
            Expr::Make(parts) => parts.iter().for_each(|part| self.release(part)),
            _ => {}
        }
    }

    fn expect(&mut self, condition: Value, otherwise: Label) -> Flow<()> {
        self.require(condition, true, |pass| pass.jump(otherwise, Value::of(UNIT)))
    }

    fn expect_method(&mut self, method: &'static str, arguments: Vec<Argument>, otherwise: Label) -> Flow<()> {
        let holds = self.pure(BIT, Callee::Method(method), arguments);
        self.expect(holds, otherwise)
    }

    fn matches(
        &mut self,
        pattern: TyId,
        subject: Value,
        otherwise: Label,
        bindings: &mut Vec<(Val, Value)>,
    ) -> Flow<()> {
        let Some((kind, keys, patterns)) = self.types.outline(pattern) else {
            let expected = match self.types.key(pattern) {
                Some(key) => match key.name().strip_prefix('_') {
                    Some(literal) => self.constant(Val::key(literal)),
                    None => {
                        bindings.extend((!key.name().is_empty()).then_some((key, subject)));
                        return Some(());
                    }
                },
                None => Value::of(pattern),
            };
            let is_equal = self.equal(subject, expected);
            return self.expect(is_equal, otherwise);
        };
        let parts = self.open_up(subject.clone(), kind, &keys, patterns.len(), otherwise)?;
        for (&pattern, part) in patterns.iter().zip(parts) {
            self.matches(pattern, part.clone(), otherwise, bindings)?;
            if subject.ty == ANY && self.types.key(pattern).is_none() {
                self.release(&part);
            }
        }
        Some(())
    }

    /// The first `count` parts of `subject`, or those at `keys`, if it is of this `kind` and has them.
    pub(super) fn open_up(
        &mut self,
        subject: Value,
        kind: Kind,
        keys: &[Val],
        count: usize,
        otherwise: Label,
    ) -> Flow<Vec<Value>> {
        let shared = || Argument::Shared(subject.clone());
        let fits = self.types.kind(subject.ty).is_none_or(|own| own == kind);
        match (self.types[subject.ty].clone(), self.types.outline(subject.ty)) {
            _ if !fits => {}
            (_, Some((_, own, _))) => {
                let parts = self.parts(&subject)?;
                let at = |key: &Val| own.iter().position(|other| other.is_same(key)).map(|index| parts[index].clone());
                let wanted = if kind == Kind::Map {
                    keys.iter().map(at).collect()
                } else {
                    parts.get(..count).map(<[Value]>::to_vec)
                };
                if wanted.is_some() {
                    return wanted;
                }
            }
            (Ty::Optional(inner), _) if kind == Kind::Cell => {
                self.expect_method("is_some", vec![shared()], otherwise)?;
                let inside = self.pure(inner, Callee::Method("unwrap"), vec![Argument::Owned(subject)]);
                return Some(vec![self.reachable(inside)?]);
            }
            (Ty::Optional(_), _) => {}
            (Ty::List(class) | Ty::Dict(class), _) => {
                let item = |pass: &mut Pass, index: usize| {
                    let key = keys.get(index).map(|key| pass.constant(key.clone())).map(|key| pass.dynamic(key));
                    let key = key.map_or(Argument::Number(index), Argument::Shared);
                    pass.expect_method("contain", vec![shared(), key.clone()], otherwise)?;
                    let item = pass.pure(pass.types.facts.items(class), Callee::Method("found"), vec![shared(), key]);
                    pass.reachable(item)
                };
                return (0..count).map(|index| item(self, index)).collect();
            }
            _ => return self.open_up_dynamic(subject, kind, keys, count, otherwise),
        }
        self.jump(otherwise, Value::of(UNIT))
    }

    fn open_up_dynamic(
        &mut self,
        subject: Value,
        kind: Kind,
        keys: &[Val],
        count: usize,
        otherwise: Label,
    ) -> Flow<Vec<Value>> {
        self.copy_if_slice(subject.ty);
        let subject = self.dynamic(subject);
        let subject = if let Expr::Read(_) = subject.expr { subject } else { self.bind(subject) };
        let shared = || Argument::Shared(subject.clone());
        match kind {
            Kind::List => self.expect_method("has_items", vec![shared(), Argument::Number(count)], otherwise)?,
            _ => self.expect_method("is", vec![shared(), Argument::Kind(kind)], otherwise)?,
        }
        let part = |pass: &mut Pass, index: usize| match keys.get(index) {
            Some(key) => {
                let (key, optional) = (pass.constant(key.clone()), pass.types.intern(Ty::Optional(ANY)));
                let key = Argument::Shared(pass.dynamic(key));
                let entry = pass.pure(optional, Callee::Method("find"), vec![shared(), key]);
                pass.open_up(entry, Kind::Cell, &[], 1, otherwise)?.pop()
            }
            None if kind == Kind::List => {
                Some(pass.pure(ANY, Callee::Method("nth"), vec![shared(), Argument::Number(index)]))
            }
            None => Some(pass.child(&subject, kind, index)),
        };
        (0..count).map(|index| part(self, index)).collect()
    }

    /// `.value.equal`.
    pub(super) fn equal(&mut self, a: Value, b: Value) -> Value {
        let (kinds, codes) = ([a.ty, b.ty].map(|ty| self.types.kind(ty)), [a.ty, b.ty].map(|ty| self.types.code(ty)));
        let is_small = [a.ty, b.ty].map(|ty| self.types.bits(ty).is_some());
        let compare = |pass: &mut Pass, a: Value, b: Value, ty: TyId| {
            let operands = [a, b].map(|value| Argument::Owned(pass.convert(value, ty)));
            pass.pure(BIT, Callee::Infix("=="), operands.into())
        };
        match (kinds, codes) {
            (_, [Some(x), Some(y)]) => self.truth(self.types.syntax[x].value == self.types.syntax[y].value),
            ([Some(x), Some(y)], _) if x != y => self.truth(false),
            _ if is_small == [true; 2] => {
                let wide = self.types.join(a.ty, b.ty, self.site);
                compare(self, a, b, if self.types.is_static(wide) { LENGTH } else { wide })
            }
            ([Some(Kind::Bit), Some(Kind::Bit)], _) => compare(self, a, b, BIT),
            ([Some(Kind::Decimal), Some(Kind::Decimal)], _) => compare(self, a, b, DECIMAL),
            (_, [Some(_), None]) => self.equal(b, a),
            _ if a.ty == STR && (b.ty == STR || codes[1].is_some()) => compare(self, a, b, STR),
            _ if a.ty == STR => self.equal(b, a),
            _ if b.ty == STR => {
                let arguments = vec![Argument::Shared(self.inspected(a)), Argument::Owned(b)];
                self.pure(BIT, Callee::Function("bridge::spells"), arguments)
            }
            _ if b.ty == UNIT && matches!(self.types[a.ty], Ty::Optional(_)) => {
                self.pure(BIT, Callee::Method("is_none"), vec![Argument::Shared(a)])
            }
            _ if self.types.is_same_shape(a.ty, b.ty) && matches!(self.types[a.ty], Ty::Node(..)) => {
                let (these, those) = (self.parts(&a).unwrap_or_default(), self.parts(&b).unwrap_or_default());
                these.into_iter().zip(those).fold(self.truth(true), |all, (x, y)| {
                    let is_equal = self.equal(x, y);
                    self.logic("&", all, is_equal)
                })
            }
            _ => {
                let (a, b) = if is_small[0] { (b, a) } else { (a, b) };
                let (a, b) = (Argument::Shared(self.inspected(a)), self.operand_argument(b));
                self.pure(BIT, Callee::Method("equals"), vec![a, b])
            }
        }
    }
}
