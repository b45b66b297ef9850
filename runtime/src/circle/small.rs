//! The parts of a small number, and the arithmetic on them that needs no allocation. Each operation gives `None` where
//! the general form has to take over.

use std::cmp::Ordering;

use super::number::Number;
use super::program;

const CONSTANT_SHIFT: u32 = 11;
const CONSTANTS: usize = (1 << 13) - 1;

/// A coefficient, and its power of π.
pub type Term = (i64, i8);

#[derive(Clone, Copy)]
pub struct Small {
    /// The index of a constant of the program.
    pub constant: Option<u16>,
    /// The coefficient fits 32 bits.
    pub extra: Term,
    pub main: Term,
}

impl Small {
    #[inline(always)]
    pub fn unpack(tag: u64, coefficient: i64) -> Small {
        let constant = ((tag >> CONSTANT_SHIFT) as u16 & CONSTANTS as u16).checked_sub(1);
        Small { constant, extra: (tag as i64 >> 32, (tag >> 24) as i8), main: (coefficient, tag as i8) }
    }

    #[inline(always)]
    pub fn pack(self) -> (u64, i64) {
        let constant = self.constant.map_or(0, |index| u64::from(index) + 1) << CONSTANT_SHIFT;
        let extra =
            if self.extra.0 == 0 { 0 } else { (self.extra.0 as u64) << 32 | u64::from(self.extra.1 as u8) << 24 };
        (extra | constant | u64::from(self.main.1 as u8), self.main.0)
    }

    /// It is ready for steps of π², which is how programs walk from a word.
    #[inline(always)]
    pub fn of_constant(index: usize) -> Option<Small> {
        (index < CONSTANTS).then_some(Small { constant: Some(index as u16), extra: (0, 0), main: (0, 2) })
    }

    fn of_term(main: Term) -> Option<Small> {
        (main.1 != i8::MIN).then_some(Small { constant: None, extra: (0, 0), main })
    }

    pub fn of_number(number: &Number) -> Option<Small> {
        let mut terms =
            number.terms()?.map(|(coefficient, power)| Some((coefficient.try_into().ok()?, power.try_into().ok()?)));
        match [terms.next(), terms.next(), terms.next()] {
            [None, ..] => Small::of_term((0, 1)),
            [Some(main), None, _] => Small::of_term(main?),
            [Some(extra), Some(main), None] => Small::of_term(main?)?.with_extra(extra?),
            _ => None,
        }
    }

    fn with_extra(self, extra: Term) -> Option<Small> {
        i32::try_from(extra.0).is_ok().then_some(Small { extra, ..self })
    }

    pub fn to_number(self) -> Number {
        let add = |sum: Number, (coefficient, power): Term| match coefficient {
            0 => sum,
            _ => sum
                .add(&Number::term(coefficient, power.into()))
                .expect("the compiler keeps its constants small enough"),
        };
        let constant = self
            .constant
            .map(|index| program::with_tables(|tables| tables.constants[usize::from(index)].number.clone()));
        [self.extra, self.main].into_iter().fold(constant.unwrap_or(Number::ZERO), add)
    }

    fn as_term(self) -> Option<Term> {
        (self.constant.is_none() && self.extra.0 == 0).then_some(self.main)
    }

    /// `self` plus `sign` times `other`. The main term is that of `other`, since a loop tends to add the same again.
    pub fn combine(self, other: Small, sign: i64) -> Option<Small> {
        let constant = match (self.constant, other.constant, sign) {
            (constant, None, _) | (None, constant, 1) => constant,
            (a, b, -1) if a == b => None,
            _ => return None,
        };
        let signed = |(coefficient, power): Term| Some((coefficient.checked_mul(sign)?, power));
        let (mut main, mut extra) = (signed(other.main)?, (0, 0));
        for (coefficient, power) in [self.main, self.extra, signed(other.extra)?] {
            let sum = match () {
                () if coefficient == 0 => continue,
                () if power == main.1 => &mut main,
                () if extra.0 == 0 || power == extra.1 => &mut extra,
                () if main.0 == 0 => &mut main,
                () => return None,
            };
            *sum = (sum.0.checked_add(coefficient)?, power);
        }
        // A single term is its main one. A walk from a word keeps its step, and so its tag, as it passes the word.
        let is_step = main.1 == 2 && self.main.1 == 2 && other.main.0 != 0;
        if main.0 == 0 && extra.0 != 0 && !is_step || main.1 == extra.1 && extra.0 != 0 {
            (main, extra) = ((main.0.checked_add(extra.0)?, extra.1), (0, 0));
        }
        Small { constant, ..Small::of_term(main)? }.with_extra(extra)
    }

    pub fn multiply(self, other: Small) -> Option<Small> {
        let (sum, (factor, shift)) =
            other.as_term().map(|term| (self, term)).or(self.as_term().map(|term| (other, term)))?;
        sum.scaled(|coefficient| coefficient.checked_mul(factor), shift)
    }

    pub fn divide(self, other: Small) -> Option<Small> {
        let (divisor, power) = other.as_term()?;
        self.scaled(|coefficient| (coefficient.checked_rem(divisor)? == 0).then(|| coefficient / divisor), -power)
    }

    fn scaled(self, scale: impl Fn(i64) -> Option<i64>, shift: i8) -> Option<Small> {
        let term = |(coefficient, power): Term| Some((scale(coefficient)?, power.checked_add(shift)?));
        Small::of_term(term(self.main).filter(|_| self.constant.is_none())?)?.with_extra(term(self.extra)?)
    }

    /// How it compares with zero.
    pub fn sign(self) -> Option<Ordering> {
        let Small { constant: None, extra: (a, p), main: (b, q) } = self else { return None };
        if a == 0 || b == 0 || (a < 0) == (b < 0) {
            return Some(if a == 0 { b } else { a }.cmp(&0));
        }
        // At most 256 factors of π and three other roundings, each off by 2⁻⁵² at most, stay far inside the margin.
        let distance = i32::from(p) - i32::from(q);
        let scale = (0..distance.abs()).fold(1.0, |scale, _| scale * std::f64::consts::PI);
        let ratio = (a as f64 / b as f64).abs();
        let ratio = if distance < 0 { ratio / scale } else { ratio * scale };
        ((ratio - 1.0).abs() > 1e-9).then(|| if ratio > 1.0 { a } else { b }.cmp(&0))
    }
}
