use fastrand::Rng;
use pentoxide_runtime::At;
use pentoxide_runtime::circle::internal::{Fault, Number};
use pentoxide_runtime::circle::typed::prelude::{Val, Word};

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
fn random_operators_on_values_in_one_word_give_the_exact_result() -> Result<(), Fault> {
    static WORDS: [Word; 3] = [Word::new("Vec_a"), Word::new("ab"), Word::new("1 / 2 @ 1")];
    let (at, pi, exact) =
        (At::HOST, |power| Number::term(1, power), |value: &Val| value.number().unwrap().into_owned());
    for mut rng in seeds(0..1500).map(Rng::with_seed) {
        let powers = [0, 1, 1, 2, 2, 3, 127, -127];
        let mut pool: Vec<Val> =
            (0..4).map(|_| Number::term(coefficient(&mut rng), powers[rng.usize(..8)]).into()).collect();
        pool.push(WORDS[rng.usize(..3)].value());
        for _ in 0..8 {
            let [a, b] = [(); 2].map(|()| pool[rng.usize(..pool.len())].clone());
            let (x, y) = (exact(&a), exact(&b));
            if x.size() + y.size() > 500 {
                continue;
            }
            let order = x.compare(&y)?;
            assert_eq!((a.compare(&b, at), a == b, a < b, a.is_true()), (order, x == y, order.is_lt(), !x.is_zero()));
            let (result, expected) = match rng.u8(..if y.is_zero() { 7 } else { 9 }) {
                0 | 1 => (a.plus(&b, at), x.add(&y)?),
                2 | 3 => (a.minus(&b, at), x.subtract(&y)?),
                4 => (a.step(&b), x.add(&y.multiply(&pi(1))?)?),
                5 => (a.raise(-1, at), x.multiply(&pi(-1))?),
                6 => (a.times(&b, at), x.multiply(&y)?.multiply(&pi(-1))?),
                7 => (a.over(&b, at), x.divide(&y)?.multiply(&pi(1))?),
                _ => (a.modulo(&b, at), x.remainder(&y)?),
            };
            assert_eq!(exact(&result), expected, "{x} and {y}");
            pool.push(result);
        }
    }
    Ok(())
}

#[test]
fn numbers_display_exactly() {
    let shown = |text: &str| Number::decode(text).unwrap().to_string();
    assert_eq!(
        ["0", "ab", "1 0 -1 / 2 @ 0", "-3 / 2 @ -1", "1 / 1 1 @ 2"].map(shown),
        ["0", "25088π + 97", "(-π^2 + 1) / 2", "-3 / (2π)", "π^2 / (π + 1)"]
    );
}
