//! What is known of one coefficient: whether it is whole, and how far it can lie from 0.

use crate::circle::constant::MAX_SMALL;

/// A number that only ever changes by up to this much at a time stays a machine integer. To take one out of its range, a
/// program would have to do nothing but add to it for weeks.
const STEP: i64 = 64;
/// A sum of this many such numbers is still safe.
const MAX_COUNTERS: i64 = 4;
/// The most that such a number may start from.
const START: i64 = 1 << 48;
/// A bound that grows goes on to the next of these, so that inference ends.
const STAGES: [i64; 7] = [0, 1, 255, 256, 65_535, (1 << 31) - 1, 1 << 32];

/// An upper bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Bound {
    /// It is no further from 0 than [`MAX_SMALL`].
    Exact(i64),
    /// The sum of this many numbers that have only been counted up to.
    Counted(i64),
    Endless,
}

use Bound::{Counted, Endless, Exact};

impl Bound {
    fn of(value: i128) -> Bound {
        if value > MAX_SMALL.into() { Endless } else { Exact(value.max(-i128::from(MAX_SMALL)) as i64) }
    }

    fn counted(counters: i64) -> Bound {
        if counters <= MAX_COUNTERS { Counted(counters) } else { Endless }
    }

    fn plus(self, other: Bound) -> Bound {
        match (self.min(other), self.max(other)) {
            (Exact(a), Exact(b)) => Bound::of(i128::from(a) + i128::from(b)),
            (Exact(..=STEP), counted) => counted,
            (Exact(..=START), Counted(counters)) => Bound::counted(counters + 1),
            (Counted(a), Counted(b)) => Bound::counted(a + b),
            _ => Endless,
        }
    }

    /// Neither is negative.
    fn times(self, other: Bound) -> Bound {
        match (self.min(other), self.max(other)) {
            (Exact(0), _) => Exact(0),
            (Exact(a), Exact(b)) => Bound::of(i128::from(a) * i128::from(b)),
            (Exact(factor), Counted(counters)) => Bound::counted(counters.saturating_mul(factor)),
            _ => Endless,
        }
    }

    fn join(self, other: Bound) -> Bound {
        match (self.min(other), self.max(other)) {
            (Exact(exact), Counted(_)) if exact > START => Endless,
            (_, larger) => larger,
        }
    }

    fn widen(self, other: Bound) -> Bound {
        match self.join(other) {
            Exact(grown) if self != Exact(grown) => match STAGES.into_iter().find(|&stage| stage >= grown) {
                Some(stage) => Exact(stage),
                None => Exact(grown).join(Counted(1)),
            },
            joined => joined,
        }
    }

    fn allows(self, value: i128) -> bool {
        !matches!(self, Exact(most) if value > most.into())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Range {
    /// The bound of its negation.
    pub below: Bound,
    pub above: Bound,
    /// A fraction has no bounds.
    pub is_whole: bool,
}

impl Range {
    pub const ZERO: Range = Range::between(0, 0);
    pub const COUNTED: Range = Range { below: Counted(1), above: Counted(1), is_whole: true };
    pub const WHOLE: Range = Range { below: Endless, above: Endless, is_whole: true };
    pub const FRACTION: Range = Range { is_whole: false, ..Range::WHOLE };

    /// With both ends. Both are small.
    pub const fn between(least: i64, most: i64) -> Range {
        Range { below: Exact(-least), above: Exact(most), is_whole: true }
    }

    pub fn exact(self) -> Option<(i64, i64)> {
        if let (Exact(below), Exact(above)) = (self.below, self.above) { Some((-below, above)) } else { None }
    }

    pub fn as_point(self) -> Option<i64> {
        self.exact().filter(|(least, most)| least == most).map(|(only, _)| only)
    }

    pub fn is_within(self, least: i64, most: i64) -> bool {
        self.below <= Exact(-least) && self.above <= Exact(most)
    }

    /// Whether an `i64` holds it.
    pub fn is_small(self) -> bool {
        self.magnitude() < Endless
    }

    /// Whether it is small only because a program cannot count that far.
    pub fn is_counted(self) -> bool {
        matches!(self.magnitude(), Counted(_))
    }

    pub fn is_natural(self) -> bool {
        self.below <= Exact(0)
    }

    pub fn contains(self, value: i128) -> bool {
        self.above.allows(value) && self.below.allows(-value)
    }

    /// Whether it contains `value`, give or take whole `length`s.
    pub fn contains_wrapped(self, value: i128, length: i128) -> bool {
        self.exact().is_none_or(|(least, most)| {
            (value - i128::from(least)).rem_euclid(length) <= i128::from(most) - i128::from(least)
        })
    }

    fn magnitude(self) -> Bound {
        self.below.join(self.above)
    }

    pub fn negated(self) -> Range {
        Range { below: self.above, above: self.below, ..self }
    }

    fn combine(self, other: Range, operation: fn(Bound, Bound) -> Bound) -> Range {
        let (below, above) = (operation(self.below, other.below), operation(self.above, other.above));
        Range { below, above, is_whole: self.is_whole && other.is_whole }
    }

    pub fn plus(self, other: Range) -> Range {
        self.combine(other, Bound::plus)
    }

    pub fn join(self, other: Range) -> Range {
        self.combine(other, Bound::join)
    }

    /// A join that can only be repeated a few times before nothing changes.
    pub fn widen(self, other: Range) -> Range {
        self.combine(other, Bound::widen)
    }

    pub fn times(self, other: Range) -> Range {
        match (self.exact(), other.exact()) {
            (Some((1, 1)), _) => other,
            (_, Some((1, 1))) => self,
            _ if !(self.is_whole && other.is_whole) => Range::FRACTION,
            (Some((a, b)), Some((c, d))) => {
                let corners = [(a, c), (a, d), (b, c), (b, d)].map(|(x, y)| i128::from(x) * i128::from(y));
                let bound =
                    |sign: i128| Bound::of(corners.iter().fold(i128::MIN, |most, corner| most.max(sign * corner)));
                Range { below: bound(-1), above: bound(1), is_whole: true }
            }
            _ => {
                let most = self.magnitude().times(other.magnitude());
                Range {
                    below: if self.is_natural() && other.is_natural() { Exact(0) } else { most },
                    above: most,
                    ..self
                }
            }
        }
    }

    pub fn over(self, divisor: Range) -> Range {
        if divisor.as_point() == Some(1) { self } else { Range::FRACTION }
    }

    /// Divided by a positive `divisor`, and rounded down.
    pub fn floored(self, divisor: i64) -> Range {
        let below = if let Exact(below) = self.below { Exact(-(-below).div_euclid(divisor)) } else { self.below };
        let above = if let Exact(above) = self.above { Exact(above.div_euclid(divisor)) } else { self.above };
        Range { below, above, is_whole: true }
    }

    /// It has the sign of the `divisor`, and is smaller.
    pub fn modulo(self, divisor: Range) -> Range {
        let inside = |bound: Bound| if let Exact(most) = bound { Exact(most.max(1) - 1) } else { bound };
        match self.is_whole && divisor.is_whole {
            true => Range { below: inside(divisor.below), above: inside(divisor.above), is_whole: true },
            false => Range::FRACTION,
        }
    }
}
