//! Polynomials with integer coefficients.

use dashu_int::IBig;
use dashu_int::ops::{BitTest, Gcd};

use super::{Exact, Fault, product};

const MAX_DEGREE: usize = 1 << 16;
/// About the most multiplications of words in a product of polynomials.
const MAX_WORK: u128 = 1 << 31;

/// The coefficients, from the constant one. The last is not zero.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Polynomial(pub Vec<IBig>);

impl Polynomial {
    pub fn new(mut coefficients: Vec<IBig>) -> Polynomial {
        while coefficients.pop_if(|last| last.is_zero()).is_some() {}
        Polynomial(coefficients)
    }

    /// And how many it had.
    pub fn without_factors_of_pi(mut self) -> (Polynomial, i64) {
        let count = self.0.iter().take_while(|coefficient| coefficient.is_zero()).count();
        self.0.drain(..count);
        (self, count as i64)
    }

    /// Times π to the `power`, which is not negative.
    pub fn raised(mut self, power: i64) -> Exact<Polynomial> {
        let power = usize::try_from(power).ok().filter(|&power| power <= MAX_DEGREE).ok_or(Fault::TooLarge)?;
        self.0.splice(..0, vec![IBig::ZERO; power]);
        Ok(Polynomial::new(self.0))
    }

    pub fn plus(mut self, other: &Polynomial) -> Polynomial {
        self.0.resize(self.0.len().max(other.0.len()), IBig::ZERO);
        self.0.iter_mut().zip(&other.0).for_each(|(sum, addend)| *sum += addend);
        Polynomial::new(self.0)
    }

    fn words(&self) -> u128 {
        self.0.iter().map(|coefficient| coefficient.bit_len() as u128 / 64 + 1).sum()
    }

    pub fn times(&self, other: &Polynomial) -> Exact<Polynomial> {
        let length = self.0.len() + other.0.len();
        if length > 2 * MAX_DEGREE || self.words() * other.words() > MAX_WORK {
            return Err(Fault::TooLarge);
        }
        let mut result = vec![IBig::ZERO; length];
        for (power, a) in self.0.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
            result[power..].iter_mut().zip(&other.0).for_each(|(sum, b)| *sum += a * b);
        }
        Ok(Polynomial::new(result))
    }

    /// A quotient, a remainder and a scale, such that scale × `self` = quotient × `divisor` + remainder. The leading
    /// coefficient of `divisor` is positive. The scale is 1 if the quotient has whole coefficients.
    pub fn divided(self, divisor: &Polynomial) -> Exact<(Polynomial, Polynomial, IBig)> {
        if self.words() * divisor.words() > MAX_WORK {
            return Err(Fault::TooLarge);
        }
        let (lead, lower) = divisor.0.split_last().ok_or(Fault::DivisionByZero)?;
        let (mut rest, mut quotient, mut scale) = (self.0, Vec::new(), IBig::ONE);
        while rest.len() > lower.len() {
            let top = rest.pop().unwrap_or_default();
            let common = IBig::from((&top).gcd(lead));
            let (factor, digit) = (lead / &common, top / common);
            if !factor.is_one() {
                scale = product(&scale, &factor)?;
                rest.iter_mut().chain(&mut quotient).for_each(|coefficient| *coefficient *= &factor);
            }
            rest.iter_mut().rev().zip(lower.iter().rev()).for_each(|(coefficient, part)| *coefficient -= part * &digit);
            quotient.push(digit);
        }
        quotient.reverse();
        Ok((Polynomial::new(quotient), Polynomial::new(rest), scale))
    }

    /// With no common factor, and a positive leading coefficient.
    fn primitive(mut self) -> Polynomial {
        divide_by_content(&mut [], &mut self.0);
        self
    }
}

/// Takes the common factor out of all coefficients, and leaves the last of `bottom` positive.
fn divide_by_content(top: &mut [IBig], bottom: &mut [IBig]) {
    let Some(lead) = bottom.last() else { return };
    let gcd = |common: IBig, coefficient: &IBig| if common.is_one() { common } else { common.gcd(coefficient).into() };
    let content = bottom.iter().chain(&*top).fold(lead.clone(), gcd) * lead.sign();
    if !content.is_one() {
        top.iter_mut().chain(bottom).for_each(|coefficient| *coefficient /= &content);
    }
}

/// Brings a ratio to its lowest terms.
pub fn cancel(top: &mut Polynomial, bottom: &mut Polynomial) -> Exact<()> {
    if top.0.len() > 1 && bottom.0.len() > 1 {
        let (mut common, mut rest) = (top.clone().primitive(), bottom.clone().primitive());
        while !rest.0.is_empty() {
            (rest, common) = (common.divided(&rest)?.1.primitive(), rest);
        }
        if common.0.len() > 1 {
            (*top, *bottom) = (top.clone().divided(&common)?.0, bottom.clone().divided(&common)?.0);
        }
    }
    divide_by_content(&mut top.0, &mut bottom.0);
    Ok(())
}
