//! The sign and the floor of polynomials at π, from bounds that tighten until they decide. They always do, since no
//! polynomial but zero vanishes at π.

use std::cell::RefCell;
use std::cmp::Ordering;

use dashu_int::IBig;
use dashu_int::ops::DivEuclid;

/// π is summed with this many more bits than are kept, which is more than the series can lose.
const GUARD: usize = 64;

/// An integer within 2 of π times 2 to the `precision`.
fn pi(precision: usize) -> IBig {
    thread_local!(static KNOWN: RefCell<(IBig, usize)> = const { RefCell::new((IBig::ZERO, 0)) });
    let extend = |(digits, known): &mut (IBig, usize)| {
        if *known < precision {
            // Machin's formula.
            let scaled = |inverse: u32| arctangent(inverse, precision + GUARD);
            (*digits, *known) = (scaled(5) * 16 - scaled(239) * 4, precision);
        }
        &*digits >> (*known - precision + GUARD)
    };
    // A thread that is exiting remembers no digits.
    KNOWN.try_with(|known| extend(&mut known.borrow_mut())).unwrap_or_else(|_| extend(&mut (IBig::ZERO, 0)))
}

/// Of 1 / `inverse`, times 2 to the `precision`. Each term is off by less than 3.
fn arctangent(inverse: u32, precision: usize) -> IBig {
    let (mut sum, mut power) = (IBig::ZERO, (IBig::ONE << precision) / inverse);
    for divisor in (1_u64..).step_by(2) {
        if power.is_zero() {
            break;
        }
        sum += &power / divisor;
        power = -power / (inverse * inverse);
    }
    sum
}

/// Integers below and above the polynomial's value times 2 to the `precision`.
fn bounds(coefficients: &[IBig], precision: usize) -> [IBig; 2] {
    let pi = pi(precision);
    let (small, large) = (&pi - 2, pi + 2);
    coefficients.iter().rev().fold([IBig::ZERO, IBig::ZERO], |[low, high], coefficient| {
        let (down, up) =
            (if low < IBig::ZERO { &large } else { &small }, if high < IBig::ZERO { &small } else { &large });
        // A shift rounds down.
        let addend = coefficient << precision;
        [((low * down) >> precision) + &addend, ((high * up) >> precision) + addend + 1]
    })
}

fn decide<T>(attempt: impl FnMut(usize) -> Option<T>) -> T {
    (6..).map(|doublings| 1 << doublings).find_map(attempt).expect("the precisions never end")
}

pub fn sign(coefficients: &[IBig]) -> Ordering {
    if coefficients.len() <= 1 {
        return coefficients.first().unwrap_or(&IBig::ZERO).cmp(&IBig::ZERO);
    }
    decide(|precision| {
        let [low, high] = bounds(coefficients, precision).map(|bound| bound.cmp(&IBig::ZERO));
        (low == high).then_some(low)
    })
}

/// Of a ratio that is not rational.
pub fn floor(top: &[IBig], bottom: &[IBig]) -> IBig {
    decide(|precision| {
        let (tops, bottoms) = (bounds(top, precision), bounds(bottom, precision));
        let sign = Some(bottoms[0].signum()).filter(|sign| *sign == bottoms[1].signum())?;
        let mut floors = tops.iter().flat_map(|top| {
            bottoms.iter().map(|bottom| (top * &sign).div_euclid(bottom * &sign)).collect::<Vec<IBig>>()
        });
        floors.next().filter(|first| floors.all(|floor| floor == *first))
    })
}
