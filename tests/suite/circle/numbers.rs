use fastrand::Rng;
use pentoxide_runtime::At;
use pentoxide_runtime::circle::internal::{Fault, Number, with_constants};
use pentoxide_runtime::circle::prelude::{ANY, Val, constant, far, term};

use crate::support::seeds;

fn coefficient(rng: &mut Rng) -> i64 {
    let edges = [i64::MAX, i64::MIN, 1 << 31, -(1 << 31), (1 << 31) - 1, 3_037_000_500];
    if rng.u8(..6) == 0 { edges[rng.usize(..edges.len())] } else { rng.i64(-6..7) }
}

fn polynomial(rng: &mut Rng) -> Number {
    (0..rng.u8(1..4)).fold(Number::ZERO, |sum, _| sum.add(&Number::term(coefficient(rng), rng.i64(-1..4))).unwrap())
}

fn number(rng: &mut Rng) -> Number {
    let (top, bottom) = (polynomial(rng), polynomial(rng));
    if rng.bool() || bottom.is_zero() { top } else { top.divide(&bottom).unwrap() }
}

#[test]
fn random_numbers_are_a_field_with_one_form_for_each() -> Result<(), Fault> {
    for mut rng in seeds(0..1500).map(Rng::with_seed) {
        let [a, b, c] = [(); 3].map(|()| number(&mut rng));
        assert_eq!(a.add(&b)?.add(&c)?, c.add(&b)?.add(&a)?);
        assert_eq!(a.multiply(&b)?.multiply(&c)?, c.multiply(&b)?.multiply(&a)?);
        assert_eq!(a.multiply(&b.add(&c)?)?, a.multiply(&b)?.add(&a.multiply(&c)?)?);
        assert_eq!(a.add(&b)?.subtract(&b)?, a);
        assert_eq!(a.multiply(&b)?.divide(&b), if b.is_zero() { Err(Fault::DivisionByZero) } else { Ok(a.clone()) });
        assert_eq!(Number::decode(&a.encode()), Some(a));
    }
    Ok(())
}

/// Its value at the first 100 decimals of π.
fn approximate(number: &Number) -> Result<Number, Fault> {
    let digits =
        "31415926535897932384626433832795028841971693993751058209749445923078164062862089986280348253421170679";
    let pi = Number::literal(digits).unwrap().divide(&Number::literal(&format!("1{:0100}", 0)).unwrap())?;
    let [top, bottom] = number
        .decompose()?
        .map(|part| part.into_iter().try_rfold(Number::ZERO, |sum, n| sum.multiply(&pi)?.add(&Number::term(n, 0))));
    top?.divide(&bottom?)
}

#[test]
fn random_numbers_have_the_order_and_the_floor_of_their_digits() -> Result<(), Fault> {
    for mut rng in seeds(0..600).map(Rng::with_seed) {
        let [a, b] = [(); 2].map(|()| number(&mut rng));
        assert_eq!(a.compare(&b)?, approximate(&a)?.compare(&approximate(&b)?)?, "{a} and {b}");
        assert_eq!(a.floor()?, approximate(&a)?.floor()?, "{a}");
    }
    let pi = Number::term(1, 1);
    assert!(approximate(&pi)?.compare(&pi)?.is_lt());
    Ok(())
}

#[test]
fn random_remainders_lie_below_the_divisor_and_indices_wrap_alike() -> Result<(), Fault> {
    for mut rng in seeds(0..600).map(Rng::with_seed) {
        let [a, b] = [(); 2].map(|()| number(&mut rng));
        if !b.is_zero() {
            let rest = a.remainder(&b)?;
            assert_eq!(rest.divide(&b)?.floor()?, 0.into());
            assert!(a.subtract(&rest)?.divide(&b)?.coefficient(0).is_some());
        }
        assert_eq!(a.add(&Number::term(3 * rng.i64(-9..9), 1))?.wrapped(3)?, a.wrapped(3)?);
        assert_ne!(a.add(&Number::term(1, 1))?.wrapped(3)?, a.wrapped(3)?);
    }
    Ok(())
}

#[test]
fn random_small_forms_give_what_the_general_form_gives() {
    let (at, exact) = (At::HOST, |value: &Val| value.number().unwrap().into_owned());
    with_constants(&["Vec_a", "ab", "1 / 2 @ 1"], || {
        for mut rng in seeds(0..1500).map(Rng::with_seed) {
            let powers = [0, 1, 1, 2, 2, 3, 127, -127];
            let mut pool: Vec<Val> = (0..4).map(|_| term(coefficient(&mut rng), powers[rng.usize(..8)])).collect();
            pool.push(constant(rng.usize(..3)));
            for _ in 0..8 {
                let [a, b] = [(); 2].map(|()| pool[rng.usize(..pool.len())].clone());
                let (x, y) = (exact(&a), exact(&b));
                if x.size() + y.size() > 500 {
                    continue;
                }
                assert_eq!(
                    [a.is_below::<ANY>(&b, at), a.is_below::<1>(&b, at), a.is_below::<1>(&b, far(at))],
                    [x.compare(&y).unwrap().is_lt(); 3]
                );
                assert_eq!(
                    [a.equals::<ANY>(&b, at), !a.differs_from::<2>(&b, at), a.is_true()],
                    [x == y, x == y, !x.is_zero()]
                );
                let (results, expected) = match rng.u8(..if y.is_zero() { 5 } else { 7 }) {
                    0 | 1 => ([a.plus::<ANY>(&b, at), a.plus::<1>(&b, at), a.plus::<2>(&b, far(at))], x.add(&y)),
                    2 | 3 => {
                        ([a.minus::<ANY>(&b, at), a.minus::<2>(&b, at), a.minus::<2>(&b, far(at))], x.subtract(&y))
                    }
                    4 => (
                        [a.times::<ANY, ANY>(&b, at), a.times::<1, 1>(&b, at), a.times::<1, 1>(&b, far(at))],
                        x.multiply(&y),
                    ),
                    5 => (
                        [a.over::<ANY, ANY>(&b, at), a.over::<2, 1>(&b, at), a.over::<1, 1>(&b, far(at))],
                        x.divide(&y),
                    ),
                    _ => {
                        ([a.modulo::<ANY>(&b, at), a.modulo::<1>(&b, at), a.modulo::<1>(&b, far(at))], x.remainder(&y))
                    }
                };
                assert_eq!(results.each_ref().map(exact), [(); 3].map(|()| expected.clone().unwrap()), "{x} and {y}");
                pool.push(results[rng.usize(..3)].clone());
            }
        }
    });
}

#[test]
fn numbers_display_exactly() {
    let shown = |text: &str| Number::decode(text).unwrap().to_string();
    assert_eq!(
        ["0", "ab", "1 0 -1 / 2 @ 0", "-3 / 2 @ -1", "1 / 1 1 @ 2"].map(shown),
        ["0", "25088π + 97", "(-π^2 + 1) / 2", "-3 / (2π)", "π^2 / (π + 1)"]
    );
}
