//! Operators. Each tries machine arithmetic in line, then the other small forms, and then the general one.
//!
//! The constant parameters are the powers of π that the compiler expects of the operands. They only choose the test
//! that is made in line: any operands give the right result.

use std::cmp::Ordering;

use super::number::{Exact, Number};
use super::small::Small;
use super::value::{Val, View, term};
use crate::At;
use crate::stack::fail;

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

#[inline(always)]
fn general<T>(
    a: &Val,
    b: &Val,
    at: At,
    small: impl Fn(Small, Small) -> Option<T>,
    exact: impl Fn(&Number, &Number) -> Exact<T>,
) -> T {
    if let (View::Small(a), View::Small(b)) = (a.view(), b.view())
        && let Some(result) = small(a, b)
    {
        return result;
    }
    let refuse =
        |value: &Val| fail(at, format_args!("this operator needs numbers, but it is given {}", value.described()));
    exact(&a.number().unwrap_or_else(|| refuse(a)), &b.number().unwrap_or_else(|| refuse(b)))
        .unwrap_or_else(|fault| fail(at, fault))
}

macro_rules! out_of_line {
    ($($name:ident $small:expr;)*) => {$(
        #[cold]
        #[inline(never)]
        fn $name(a: &Val, b: &Val, at: At) -> Val {
            let small: fn(Small, Small) -> Option<Small> = $small;
            general(a, b, at, |a, b| small(a, b).map(Val::from), |a, b| a.$name(b).map(Val::from))
        }
    )*};
}
out_of_line! {
    add |a, b| a.combine(b, 1);
    subtract |a, b| a.combine(b, -1);
    multiply Small::multiply;
    divide Small::divide;
    remainder |a, b| {
        let is_plain = |small: Small| small.constant.is_none() && small.extra.0 == 0;
        let fits = is_plain(a) && is_plain(b) && (a.main.1 == b.main.1 || a.main.0 == 0);
        Some(Small { main: (modulo(a.main.0, b.main.0).filter(|_| fits)?, b.main.1), ..b })
    };
}

#[cold]
#[inline(never)]
fn compare(a: &Val, b: &Val, at: At) -> Ordering {
    general(a, b, at, |a, b| a.combine(b, -1)?.sign(), Number::compare)
}

#[cold]
#[inline(never)]
fn equal(a: &Val, b: &Val, at: At) -> bool {
    general(a, b, at, |a, b| a.combine(b, -1)?.sign().map(Ordering::is_eq), |a, b| Ok(a == b))
}

#[inline(always)]
fn modulo(a: i64, b: i64) -> Option<i64> {
    let rest = a.checked_rem(b)?;
    Some(if rest != 0 && (rest ^ b) < 0 { rest + b } else { rest })
}

/// Returns the result of `fast` if it has one and the site is hot, and otherwise that of `slow`.
macro_rules! attempt {
    ($site:ident: $kind:ident, $a:ident, $b:ident, $fast:expr, $slow:expr) => {{
        if $kind::IS_HOT
            && let Some(result) = $fast
        {
            return result;
        }
        let at = $site.at();
        $a.lend(
            #[inline(always)]
            |a| {
                $b.lend(
                    #[inline(always)]
                    |b| $slow(a, b, at),
                )
            },
        )
    }};
}

macro_rules! comparisons {
    ($($name:ident $operator:tt $slow:expr;)*) => {$(
        #[inline(always)]
        pub fn $name<const POWER: i8>(&self, other: &Val, site: impl Site) -> bool {
            #[inline(always)]
            fn at_site<const POWER: i8, S: Site>(a: &Val, b: &Val, site: S) -> bool {
                attempt!(site: S, a, b, a.are_comparable::<POWER>(b).then(|| a.payload() $operator b.payload()), $slow)
            }
            at_site::<POWER, _>(self, other, site)
        }
    )*};
}

macro_rules! arithmetic {
    ($($name:ident<$($power:ident),*> |$a:ident, $b:ident| $fast:expr, $slow:ident;)*) => {$(
        #[inline(always)]
        pub fn $name<$(const $power: i8),*>(&self, other: &Val, site: impl Site) -> Val {
            #[inline(always)]
            fn fast<$(const $power: i8),*>($a: &Val, $b: &Val) -> Option<Val> {
                $fast
            }
            #[inline(always)]
            fn at_site<$(const $power: i8,)* S: Site>(a: &Val, b: &Val, site: S) -> Val {
                attempt!(site: S, a, b, fast::<$($power),*>(a, b), $slow)
            }
            at_site::<$($power,)* _>(self, other, site)
        }
    )*};
}

impl Val {
    /// The power, if it is a single term and that is the `EXPECTED` one.
    #[inline(always)]
    fn expected_power<const EXPECTED: i8>(&self) -> Option<i8> {
        if EXPECTED == ANY { self.power() } else { (self.tag() == u64::from(EXPECTED as u8)).then_some(EXPECTED) }
    }

    /// Whether `other` only changes the coefficient when it is added.
    #[inline(always)]
    fn takes_step<const POWER: i8>(&self, other: &Val) -> bool {
        match POWER {
            ANY => u64::from(self.tag() as u8) == other.tag() && self.is_small(),
            _ => self.expected_power::<POWER>().is_some() && other.expected_power::<POWER>().is_some(),
        }
    }

    /// Whether they compare as their coefficients do.
    #[inline(always)]
    fn are_comparable<const POWER: i8>(&self, other: &Val) -> bool {
        match POWER {
            ANY => {
                self.tag() == other.tag() && self.is_small()
                    || self.power().is_some() && other.power().is_some() && other.payload() == 0
            }
            _ => self.takes_step::<POWER>(other),
        }
    }

    arithmetic! {
        plus<POWER> |a, b| a.payload().checked_add(b.payload()).filter(|_| a.takes_step::<POWER>(b)).map(|sum| a.with_coefficient(sum)), add;
        minus<POWER> |a, b| a.payload().checked_sub(b.payload()).filter(|_| a.takes_step::<POWER>(b)).map(|rest| a.with_coefficient(rest)), subtract;
        times<LEFT, RIGHT> |a, b| {
            let power = a.expected_power::<LEFT>()?.checked_add(b.expected_power::<RIGHT>()?).filter(|&power| power != ANY)?;
            Some(term(a.payload().checked_mul(b.payload())?, power))
        }, multiply;
        over<LEFT, RIGHT> |a, b| {
            let power = a.expected_power::<LEFT>()?.checked_sub(b.expected_power::<RIGHT>()?).filter(|&power| power != ANY)?;
            (a.payload().checked_rem(b.payload())? == 0).then(|| term(a.payload() / b.payload(), power))
        }, divide;
        modulo<POWER> |a, b| {
            let power = a.expected_power::<POWER>().filter(|&power| b.expected_power::<POWER>() == Some(power))?;
            Some(term(modulo(a.payload(), b.payload())?, power))
        }, remainder;
    }

    comparisons! {
        is_below < |a, b, at| compare(a, b, at).is_lt();
        is_at_most <= |a, b, at| compare(a, b, at).is_le();
        is_above > |a, b, at| compare(a, b, at).is_gt();
        is_at_least >= |a, b, at| compare(a, b, at).is_ge();
        equals == equal;
        differs_from != |a, b, at| !equal(a, b, at);
    }

    /// Whatever is not the number 0 is true.
    #[inline(always)]
    pub fn is_true(&self) -> bool {
        #[cold]
        #[inline(never)]
        fn slowly(value: &Val) -> bool {
            !value.is_small() || !equal(value, &term(0, 1), At::HOST)
        }
        if self.power().is_some() { self.payload() != 0 } else { self.lend(slowly) }
    }

    #[inline(always)]
    pub fn increase<const POWER: i8>(&mut self, step: &Val, site: impl Site) {
        *self = self.plus::<POWER>(step, site);
    }
}
