use fastrand::Rng;
use pentoxide_runtime::At;
use pentoxide_runtime::circle::internal::{Fault, Number, with_constants};
use pentoxide_runtime::circle::prelude::{Small, Val, constant, term};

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
fn random_quick_and_general_operators_give_the_exact_result() {
    let (at, exact) = (At::HOST, |value: &Val| value.number().unwrap().into_owned());
    with_constants(&["Vec_a", "ab", "1 / 2 @ 1"], || {
        let mut quick_results = 0;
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
                let order = x.compare(&y).unwrap();
                assert_eq!((a.compare(&b, at), a.equals(&b, at), a.is_true()), (order, x == y, !x.is_zero()));
                let small = a.small().zip(b.small());
                assert!(small.and_then(|(a, b)| a.compare(b)).is_none_or(|quick| quick == order), "{x} and {y}");
                assert!(a.holds().is_none_or(|holds| holds != x.is_zero()), "{x}");

                let (general, quick, expected): (_, fn(Small, Small) -> Option<Small>, _) =
                    match rng.u8(..if y.is_zero() { 5 } else { 7 }) {
                        0 | 1 => (a.plus(&b, at), Small::plus, x.add(&y)),
                        2 | 3 => (a.minus(&b, at), Small::minus, x.subtract(&y)),
                        4 => (a.times(&b, at), Small::times, x.multiply(&y)),
                        5 => (a.over(&b, at), Small::over, x.divide(&y)),
                        _ => (a.modulo(&b, at), Small::modulo, x.remainder(&y)),
                    };
                let quick = small.and_then(|(a, b)| quick(a, b)).map(Val::from);
                for result in quick.iter().chain([&general]) {
                    assert_eq!(Ok(exact(result)), expected, "{x} and {y}");
                }
                quick_results += usize::from(quick.is_some());
                pool.push(general);

                let (step, power) = (coefficient(&mut rng), powers[rng.usize(..8)]);
                let mut increased = a.clone();
                let increased = increased.increase(step, power).map(|()| increased);
                let stepped = a.small().and_then(|a| a.step(step, power)).map(Val::from);
                for result in increased.iter().chain(&stepped) {
                    assert_eq!(Ok(exact(result)), x.add(&Number::term(step, power.into())), "{x} and {step}");
                }
                pool.extend(stepped);
            }
        }
        assert!(quick_results > 1500);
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
