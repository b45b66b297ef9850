//! Operators. Each tries machine arithmetic in line, and leaves all else to a call.
//!
//! The constant parameters are the powers of π that the compiler expects of the operands. They only choose the test
//! that is made in line: any operands give the right result.

use super::general::{self, modulo};
use super::value::{Val, term};
use crate::At;

/// The compiler expects no particular power.
pub const ANY: i8 = i8::MIN;

/// Where an operation is, and whether it is worth code in line.
pub trait Site: Copy {
    const IS_HOT: bool;

    fn at(self) -> At;
}

impl Site for At {
    const IS_HOT: bool = true;

    #[inline(always)]
    fn at(self) -> At {
        self
    }
}

#[derive(Clone, Copy)]
pub struct Far(At);

/// The site of an operation that is only a call, which is quicker to compile.
#[inline(always)]
pub fn far(at: At) -> Far {
    Far(at)
}

impl Site for Far {
    const IS_HOT: bool = false;

    #[inline(always)]
    fn at(self) -> At {
        self.0
    }
}

/// Each has a test, under which it has a result unless the machine's arithmetic fails.
macro_rules! operators {
    ($($name:ident<$($power:ident),*>($a:ident, $b:ident) -> $result:ty: if $test:expr => $fast:expr, else $slow:expr;)*) => {$(
        #[inline(always)]
        pub fn $name<$(const $power: i8),*>(&self, other: &Val, site: impl Site) -> $result {
            let ($a, $b) = (self, other);
            if is_hot(site) && $test && let Some(result) = $fast {
                return result;
            }
            self.lend(#[inline(always)] |a| other.lend(#[inline(always)] |b| $slow(a, b, site.at())))
        }
    )*};
}

#[inline(always)]
fn is_hot<S: Site>(_: S) -> bool {
    S::IS_HOT
}

impl Val {
    /// Whether it is a single term with the `EXPECTED` power.
    #[inline(always)]
    fn is_term<const EXPECTED: i8>(&self) -> bool {
        if EXPECTED == ANY { self.power().is_some() } else { self.tag() == u64::from(EXPECTED as u8) }
    }

    /// The power of such a term, as a constant if it can be.
    #[inline(always)]
    fn known_power<const EXPECTED: i8>(&self) -> i8 {
        if EXPECTED == ANY { self.tag() as i8 } else { EXPECTED }
    }

    /// Whether `other` only changes the coefficient when it is added.
    #[inline(always)]
    fn takes_step<const POWER: i8>(&self, other: &Val) -> bool {
        if POWER == ANY {
            u64::from(self.tag() as u8) == other.tag()
        } else {
            self.is_term::<POWER>() && other.is_term::<POWER>()
        }
    }

    /// The same number with another coefficient, unless that has overflowed.
    #[inline(always)]
    fn stepped<const POWER: i8>(&self, (coefficient, overflowed): (i64, bool)) -> Option<Val> {
        match (overflowed, POWER) {
            (true, _) => None,
            (_, ANY) => Some(self.with_coefficient(coefficient)),
            _ => Some(term(coefficient, POWER)),
        }
    }

    /// Whether they compare as their coefficients do.
    #[inline(always)]
    fn are_comparable<const POWER: i8>(&self, other: &Val) -> bool {
        match POWER {
            ANY => {
                self.tag() == other.tag() && self.is_small()
                    || self.is_term::<ANY>() && other.is_term::<ANY>() && other.payload() == 0
            }
            _ => self.takes_step::<POWER>(other),
        }
    }

    operators! {
        plus<POWER>(a, b) -> Val: if a.takes_step::<POWER>(b)
            => a.stepped::<POWER>(a.payload().overflowing_add(b.payload())), else general::add;
        minus<POWER>(a, b) -> Val: if a.takes_step::<POWER>(b)
            => a.stepped::<POWER>(a.payload().overflowing_sub(b.payload())), else general::subtract;
        times<LEFT, RIGHT>(a, b) -> Val: if a.is_term::<LEFT>() && b.is_term::<RIGHT>()
            => scaled(a.payload().checked_mul(b.payload()), a.known_power::<LEFT>().checked_add(b.known_power::<RIGHT>())),
            else general::multiply;
        over<LEFT, RIGHT>(a, b) -> Val: if a.is_term::<LEFT>() && b.is_term::<RIGHT>() && a.payload().checked_rem(b.payload()) == Some(0)
            => scaled(a.payload().checked_div(b.payload()), a.known_power::<LEFT>().checked_sub(b.known_power::<RIGHT>())),
            else general::divide;
        modulo<POWER>(a, b) -> Val: if a.is_term::<POWER>() && a.tag() == b.tag()
            => scaled(modulo(a.payload(), b.payload()), Some(a.known_power::<POWER>())), else general::remainder;
        is_below<POWER>(a, b) -> bool: if a.are_comparable::<POWER>(b)
            => Some(a.payload() < b.payload()), else |a, b, at| general::compare(a, b, at).is_lt();
        is_at_most<POWER>(a, b) -> bool: if a.are_comparable::<POWER>(b)
            => Some(a.payload() <= b.payload()), else |a, b, at| general::compare(a, b, at).is_le();
        is_above<POWER>(a, b) -> bool: if a.are_comparable::<POWER>(b)
            => Some(a.payload() > b.payload()), else |a, b, at| general::compare(a, b, at).is_gt();
        is_at_least<POWER>(a, b) -> bool: if a.are_comparable::<POWER>(b)
            => Some(a.payload() >= b.payload()), else |a, b, at| general::compare(a, b, at).is_ge();
        equals<POWER>(a, b) -> bool: if a.are_comparable::<POWER>(b) => Some(a.payload() == b.payload()), else general::equal;
        differs_from<POWER>(a, b) -> bool: if a.are_comparable::<POWER>(b)
            => Some(a.payload() != b.payload()), else |a, b, at| !general::equal(a, b, at);
    }

    /// Whatever is not the number 0 is true.
    #[inline(always)]
    pub fn is_true(&self) -> bool {
        if self.is_term::<ANY>() { self.payload() != 0 } else { !self.is_small() || self.lend(general::is_nonzero) }
    }

    #[inline(always)]
    pub fn increase<const POWER: i8>(&mut self, step: &Val, site: impl Site) {
        if !(is_hot(site) && self.takes_step::<POWER>(step) && self.add_to_coefficient(step.payload())) {
            step.lend(
                #[inline(always)]
                |step| general::increase(self, step, site.at()),
            );
        }
    }
}

#[inline(always)]
fn scaled(coefficient: Option<i64>, power: Option<i8>) -> Option<Val> {
    match (coefficient, power) {
        (Some(coefficient), Some(power)) if power != ANY => Some(term(coefficient, power)),
        _ => None,
    }
}
