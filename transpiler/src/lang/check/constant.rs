//! Computes constants exactly.

use dashu_int::IBig;
use dashu_int::ops::{Abs, BitTest, DivRem, Gcd};
use pentoxide_runtime::lang::internal::Literal;

use super::{Checker, Outcome, Reported};
use crate::diagnostic::Diagnostic;
use crate::lang::ast::{Kind, Node, Operator};
use crate::lang::ty::{Integer, Type};
use crate::source::Span;

const MAX_BITS: usize = 1 << 20;
/// Every point halfway between two floats has fewer decimal places, and every float fewer bits.
const PLACES: usize = 1100;

/// The denominator is positive, and 1 for an integer.
pub(super) struct Fraction(pub IBig, IBig);

/// How a constant is computed.
#[derive(Clone, Copy)]
pub(super) enum Mode {
    /// `~` flips the bits of this type.
    Integer(Option<Integer>),
    /// Only a constant with no float literal may use the operators that are for integers.
    Float { has_literal: bool },
}

impl Fraction {
    /// The nearest float of type `ty`.
    pub fn round(&self, ty: &Type) -> f64 {
        let (sign, size) = (if self.0 < IBig::ZERO { "-" } else { "" }, (&self.0).abs());
        let text = match size.bit_len() > self.1.bit_len() + PLACES {
            true => format!("{sign}inf"),
            false if self.1.is_one() => self.0.to_string(),
            false => {
                let (digits, rest) = (size * IBig::from(10).pow(PLACES)).div_rem(&self.1);
                format!("{sign}{digits}{}e-{}", u8::from(!rest.is_zero()), PLACES + 1)
            }
        };
        if *ty == Type::F32 { text.parse::<f32>().map(f64::from) } else { text.parse() }
            .expect("it is spelled as a float")
    }
}

impl Checker<'_, '_> {
    fn too_large(&mut self, span: Span) -> Reported {
        self.error(span, format!("this constant needs more than {MAX_BITS} bits"))
    }

    pub(super) fn needs_type(&mut self, span: Span) -> Reported {
        self.report(
            Diagnostic::error(span, "this constant needs a type")
                .help("give the name one, as in `let x: u8 = …`, or cast: `u8 | …`"),
        )
    }

    fn literal(&mut self, literal: &Literal, span: Span) -> Outcome<Fraction> {
        let digits = literal.digits.trim_start_matches('0');
        let (scale, size) = (literal.exponent.unsigned_abs() as usize, digits.len() * literal.radix.ilog2() as usize);
        if digits.is_empty() {
            return Ok(Fraction(IBig::ZERO, IBig::ONE));
        } else if size > MAX_BITS + 4 || scale > MAX_BITS / 3 {
            return Err(self.too_large(span));
        }
        let (digits, scale) =
            (IBig::from_str_radix(digits, literal.radix).expect("they were scanned"), IBig::from(10).pow(scale));
        Ok(if literal.exponent < 0 { Fraction(digits, scale) } else { Fraction(digits * scale, IBig::ONE) })
    }

    /// `node` is a constant.
    pub(super) fn compute(&mut self, node: &Node, mode: Mode) -> Outcome<Fraction> {
        let whole = |integer: IBig| Fraction(integer, IBig::ONE);
        let is_for_integers = match &node.kind {
            Kind::Binary(operator, ..) => operator.is_for_integers(),
            Kind::Apply(name, _) => name.starts_with("sh"),
            kind => matches!(kind, Kind::Not(_)),
        };
        let mode = match mode {
            Mode::Float { has_literal: true } if is_for_integers => {
                return Err(self.error(node.span, "this is for integers, but the constant is a float"));
            }
            Mode::Float { .. } if is_for_integers => Mode::Integer(None),
            mode => mode,
        };
        let Fraction(top, bottom) = match &node.kind {
            Kind::Number(literal) => self.literal(literal, node.span)?,
            Kind::Negate(operand) => self.compute(operand, mode).map(|Fraction(top, bottom)| Fraction(-top, bottom))?,
            Kind::Not(operand) => match mode {
                Mode::Integer(Some(integer)) => {
                    let exact = self.compute(operand, mode)?.0;
                    whole(integer.wrap(&!self.wrapped(exact, integer, operand.span)))
                }
                _ => return Err(self.needs_type(node.span)),
            },
            Kind::Binary(operator, left, right) => self.combine(*operator, [left, right], mode, node.span)?,
            Kind::Apply(name, argument) => match (&**name, &argument.kind) {
                ("min", Kind::Tuple(two)) => self.combine(Operator::Min, [&two[0], &two[1]], mode, node.span)?,
                ("max", Kind::Tuple(two)) => self.combine(Operator::Max, [&two[0], &two[1]], mode, node.span)?,
                (_, Kind::Tuple(two)) => {
                    let (value, count) =
                        (self.compute(&two[0], mode)?.0, self.compute(&two[1], Mode::Integer(None))?.0);
                    let count = (self.count(&count, two[1].span)? as usize).min(2 * MAX_BITS);
                    whole(if name == "shl" { value << count } else { value >> count })
                }
                _ => self.compute(argument, mode).map(|Fraction(top, bottom)| Fraction(top.abs(), bottom))?,
            },
            _ => unreachable!("it is no constant"),
        };
        if top.bit_len().max(bottom.bit_len()) > MAX_BITS {
            return Err(self.too_large(node.span));
        }
        let common = if bottom.is_one() { IBig::ONE } else { IBig::from((&top).gcd(&bottom)) * bottom.sign() };
        Ok(if common.is_one() { Fraction(top, bottom) } else { Fraction(top / &common, bottom / common) })
    }

    fn combine(&mut self, operator: Operator, [left, right]: [&Node; 2], mode: Mode, span: Span) -> Outcome<Fraction> {
        let (Fraction(a, b), Fraction(c, d)) = (self.compute(left, mode)?, self.compute(right, mode)?);
        if c.is_zero() && matches!(operator, Operator::Divide | Operator::Remainder) {
            return Err(self.error(span, "division by zero"));
        }
        Ok(match (operator, mode) {
            (Operator::Multiply, _) => Fraction(a * c, b * d),
            (Operator::Divide, Mode::Float { .. }) => Fraction(a * d, b * c),
            _ => Fraction(super::fold::integers(operator, &(a * &d), &(c * &b)), b * d),
        })
    }

    /// A known count of a shift.
    pub(super) fn count(&mut self, count: &IBig, span: Span) -> Outcome<u32> {
        if *count < IBig::ZERO {
            Err(self.error(span, "the count of a shift is negative"))
        } else {
            Ok(count.try_into().unwrap_or(u32::MAX))
        }
    }
}
