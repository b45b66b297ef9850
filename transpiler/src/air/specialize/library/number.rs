//! Integers, decimals and bits. An integer whose size is bounded is an `i64`, and needs no test for overflow.

use pentoxide_runtime::air::internal::{Kind, METHODS, Val};

use super::Call;
use crate::air::ir::{Argument, Callee, Value};
use crate::air::specialize::{Flow, Pass};
use crate::air::ty::{BIT, DECIMAL, INT, MAX_BITS, Ty, TyId};

/// The time that LLVM takes over a function grows faster than the operations with a test for overflow that are inlined in
/// it. Past this many they are calls, and sooner in code that runs once.
const MAX_INLINED: usize = 500;
const MAX_INLINED_ONCE: usize = 60;

/// A function's Rust operator, and the one that compares its operands the other way round.
fn operator(name: &str) -> Option<(&'static str, &'static str)> {
    Some(match name {
        "add" => ("+", "add"),
        "subtract" => ("-", ""),
        "multiply" => ("*", "multiply"),
        "divide" => ("/", ""),
        "remainder" => ("%", ""),
        "less" => ("<", "greater"),
        "less_equal" => ("<=", "greater_equal"),
        "greater" => (">", "less"),
        "greater_equal" => (">=", "less_equal"),
        "less_greater" => ("!=", "less_greater"),
        _ => return None,
    })
}

fn fold(symbol: &str, a: i64, b: i64) -> Option<Val> {
    Some(match symbol {
        "+" => Val::int(a.checked_add(b)?),
        "-" => Val::int(a.checked_sub(b)?),
        "*" => Val::int(a.checked_mul(b)?),
        "/" => Val::int(a.checked_div(b)?),
        "%" => Val::int(a.checked_rem(b)?),
        "<" => Val::bit(a < b),
        "<=" => Val::bit(a <= b),
        ">" => Val::bit(a > b),
        ">=" => Val::bit(a >= b),
        _ => Val::bit(a != b),
    })
}

fn method(name: &str) -> &'static str {
    METHODS.iter().find(|(key, _)| key.strip_prefix(".integer.") == Some(name)).map_or("", |&(_, method)| method)
}

impl Pass {
    pub(super) fn integer(&mut self, name: &str, call: &Call) -> Option<Flow> {
        let [a, b] = call.operands.clone();
        if name == "divide_remainder" {
            let parts = ["divide", "remainder"].into_iter().map(|name| self.arithmetic(name, a.clone(), b.clone()));
            return Some(parts.collect::<Flow<Vec<Value>>>().map(|parts| self.node(Kind::Pair, parts)));
        }
        Some(self.arithmetic(name, a, b))
    }

    fn arithmetic(&mut self, name: &str, a: Value, b: Value) -> Flow {
        let (symbol, mirrored) = operator(name).expect("it is a function of integers");
        let [x, y] = [a.ty, b.ty].map(|ty| self.types.constant(ty).and_then(Val::as_small));
        if let Some(result) = x.zip(y).and_then(|(x, y)| fold(symbol, x, y)) {
            return Some(self.constant(result));
        }
        let (p, q) = (self.types.bits(a.ty), self.types.bits(b.ty));
        let divisor = y.map(i64::unsigned_abs).filter(|&divisor| divisor > 0);
        let bits = match symbol {
            "+" | "-" => p.zip(q).map(|(p, q)| p.max(q) + 1),
            "*" => p.zip(q).map(|(p, q)| p + q),
            "/" => p.filter(|_| q.is_some()).map(|p| p.saturating_sub(divisor.map_or(0, u64::ilog2))),
            "%" => {
                q.map(|q| divisor.map_or(q, |divisor| u64::BITS - (divisor - 1).leading_zeros()).min(p.unwrap_or(q)))
            }
            _ => None,
        };
        let small: Option<TyId> = bits.filter(|&bits| bits <= MAX_BITS).map(|bits| self.types.intern(Ty::Small(bits)));
        let is_comparison = !"+-*/%".contains(symbol);
        let ty = if is_comparison { BIT } else { small.unwrap_or(INT) };

        if p.is_some() && q.is_some() && ty != INT {
            let operands = Vec::from([a, b].map(|value| self.operand_argument(value)));
            return match symbol {
                "/" if divisor.is_none() => self.checked(ty, Callee::Function("quotient"), operands),
                "%" if divisor.is_none() => self.checked(ty, Callee::Function("remainder"), operands),
                _ => Some(self.pure(ty, Callee::Infix(symbol), operands)),
            };
        } else if p.is_some() && q.is_none() && !mirrored.is_empty() {
            return self.arithmetic(mirrored, b, a);
        }
        let are_integers = [a.ty, b.ty].map(|ty| self.types.kind(ty)) == [Some(Kind::Integer); 2];
        let operands = vec![Argument::Shared(self.inspected(a)), self.operand_argument(b)];
        let is_inlined = self.body.effort.inlined < if self.body.is_repeated { MAX_INLINED } else { MAX_INLINED_ONCE };
        self.body.effort.inlined += usize::from(is_inlined);
        let callee = match small {
            Some(_) => Callee::Method("modulo"),
            None if is_inlined => Callee::Method(method(name)),
            None => Callee::ColdMethod(method(name)),
        };
        self.hardly_checked(ty, callee, operands, are_integers && (divisor.is_some() || !"/%".contains(symbol)))
    }

    pub(super) fn decimal(&mut self, name: &str, call: &Call) -> Option<Flow> {
        let (symbol, _) = operator(name)?;
        let operand = |pass: &mut Pass, value: &Value| match pass.types.kind(value.ty) {
            Some(Kind::Decimal) => Some(pass.convert(value.clone(), DECIMAL)),
            _ => {
                let value = Argument::Shared(pass.inspected(value.clone()));
                pass.checked(DECIMAL, Callee::Method("decimal"), vec![value])
            }
        };
        let operands = call.operands.iter().map(|value| operand(self, value).map(Argument::Shared));
        Some(operands.collect::<Flow<Vec<Argument>>>().and_then(|mut operands| {
            if !"+-*/".contains(symbol) {
                return Some(self.pure(BIT, Callee::Infix(symbol), operands));
            }
            operands.push(Argument::Machine);
            self.checked(DECIMAL, Callee::Method(method(name)), operands)
        }))
    }

    pub(super) fn bits(&mut self, name: &str, call: &Call) -> Flow {
        let a = self.bit(call.operands[0].clone())?;
        if name == "not" {
            return Some(self.negate(a));
        }
        let b = self.bit(call.operands[1].clone())?;
        Some(match name {
            "and" => self.logic("&", a, b),
            "or" => self.logic("|", a, b),
            "xor" => self.logic("^", a, b),
            _ => {
                let a = self.negate(a);
                self.logic("|", a, b)
            }
        })
    }

    fn negate(&mut self, bit: Value) -> Value {
        match self.known_bit(&bit) {
            Some(known) => self.truth(!known),
            None => self.pure(BIT, Callee::Not, vec![Argument::Owned(bit)]),
        }
    }

    /// `&`, `|` or `^` of two bits.
    pub(in crate::air::specialize) fn logic(&mut self, symbol: &'static str, a: Value, b: Value) -> Value {
        match (self.known_bit(&a), self.known_bit(&b), symbol) {
            (None, None, _) => self.pure(BIT, Callee::Infix(symbol), vec![Argument::Owned(a), Argument::Owned(b)]),
            (None, Some(_), _) => self.logic(symbol, b, a),
            (Some(true), _, "^") => self.negate(b),
            (Some(true), _, "|") | (Some(false), _, "&") => a,
            _ => b,
        }
    }
}
