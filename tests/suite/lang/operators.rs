//! Every operator, cast and overflow, against `num-bigint`, which the product does not use.

use fastrand::Rng;
use num_bigint::BigInt;
use num_traits::{FromPrimitive, Signed, ToPrimitive};
use pentoxide_macros::lang;
use pentoxide_runtime::lang::Wide;

use crate::support::{checked, seeds};

type Carrier = Wide<1024, 16, true>;

#[derive(Clone, Copy)]
struct Width(&'static str);

impl Width {
    fn bits(self) -> usize {
        self.0[1..].parse().unwrap()
    }

    fn lowest(self) -> BigInt {
        -(BigInt::from(u8::from(self.0.starts_with('i'))) << (self.bits() - 1))
    }

    fn wrap(self, value: BigInt) -> BigInt {
        ((value - self.lowest()) & ((BigInt::from(1) << self.bits()) - 1)) + self.lowest()
    }

    fn saturate(self, float: f64) -> BigInt {
        let whole = BigInt::from_f64(float.clamp(f64::MIN, f64::MAX).trunc()).unwrap_or_default();
        whole.clamp(self.lowest(), self.wrap(self.lowest() - 1))
    }

    /// Mostly near an edge, or near the square root of one.
    fn draw(self, rng: &mut Rng) -> BigInt {
        let noise = BigInt::from_signed_bytes_le(&(0..128).map(|_| rng.u8(..)).collect::<Vec<u8>>());
        self.wrap(match rng.u8(..5) {
            0 => BigInt::from(rng.i8(-2..3)),
            1 => self.lowest() + rng.i8(-2..3),
            2 => (BigInt::from(rng.i8(-1..2)) << (self.bits() / 2)) + rng.i8(-1..2),
            3 => noise >> rng.usize(..1024),
            _ => noise,
        })
    }
}

fn carry(value: &BigInt) -> Carrier {
    Carrier::from_limbs(std::array::from_fn(|index| {
        ((value >> (64 * index)) & BigInt::from(u64::MAX)).to_u64().unwrap()
    }))
}

/// What `+ - * /`, `-` and `abs` give with no width.
fn exact(a: &BigInt, b: &BigInt) -> [BigInt; 6] {
    [a + b, a - b, a * b, a / b, -a, a.abs()]
}

fn listed<T: ToString>(values: impl IntoIterator<Item = T>) -> String {
    format!("({})", values.into_iter().map(|value| value.to_string()).collect::<Vec<String>>().join(", "))
}

fn check(width: Width, wrapped: fn([Carrier; 2], u16, f64) -> String, denied: fn([[Carrier; 2]; 6]) -> bool) {
    for mut rng in seeds(0..300).map(Rng::with_seed) {
        let (a, b) = (
            width.draw(&mut rng),
            std::iter::repeat_with(|| width.draw(&mut rng)).find(|b| *b != BigInt::ZERO).unwrap(),
        );
        let (count, scale) = (rng.usize(..width.bits() + 3), rng.i32(-2..width.bits() as i32 + 3));
        let float = [(rng.f64() - 0.5) * 2_f64.powi(scale), -(2_f64.powi(scale)), f64::NAN, f64::INFINITY]
            [rng.usize(..9).saturating_sub(5)];

        let others = [
            &a % &b,
            &a & &b,
            &a | &b,
            &a ^ &b,
            !&a,
            (&a).min(&b).clone(),
            (&a).max(&b).clone(),
            &a << count,
            &a >> count,
        ];
        let casts = ["u1", "i7", "u64", "i65", "u128", "i129", "u1000"].map(|to| Width(to).wrap(a.clone()).to_string());
        let floats = [
            format!("{:?}", a.to_string().parse::<f32>().unwrap()),
            format!("{:?}", a.to_string().parse::<f64>().unwrap()),
        ];
        let expected = [
            listed(exact(&a, &b).into_iter().chain(others).map(|value| width.wrap(value))),
            listed([a < b, a <= b, a > b, a >= b, a == b, a != b].map(u8::from)),
            listed(casts.into_iter().chain(floats).chain([width.saturate(float).to_string()])),
        ];
        let shown = wrapped([carry(&a), carry(&b)], count as u16, float);
        let results: Vec<&str> = shown.lines().skip(5).map(|line| line.split(" = ").nth(1).unwrap()).collect();
        assert_eq!(results, expected, "{} with {a}, {b}, {count} and {float}", width.0);

        for (index, result) in exact(&a, &b).into_iter().enumerate() {
            let fits = width.wrap(result.clone()) == result;
            let harmless = |other: usize| [carry(&BigInt::ZERO), carry(if other == 3 { &b } else { &BigInt::ZERO })];
            let operands =
                std::array::from_fn(|other| if other == index { [carry(&a), carry(&b)] } else { harmless(other) });
            assert_eq!(denied(operands), fits, "{} with {a} and {b}, operation {index}", width.0);

            let (ty, operation) = (width.0, ["a + b", "a - b", "a * b", "a / b", "-a", "abs | a"][index]);
            let source = format!(
                "//! file deny(overflow)\nlet a, b: [{ty}; 2] = {a}, {b}; 1 / (({operation}) == ({ty} | {result}));"
            );
            let report = checked("main.lang", &source);
            assert_eq!(report.has_errors(), !fits, "{source}\n{report}");
        }
    }
}

macro_rules! widths {
    ($($name:ident: $($ty:ident)*;)*) => {$(
        #[test]
        fn $name() {$(
            let wrapped = |two: [Carrier; 2], n: u16, x: f64| {
                let results = lang! { |two: [$ty; 2], n: u16, x: f64|
                    //! file allow(overflow)
                    let a, b = two;
                    let numbers = a + b, a - b, a * b, a / b, -a, abs | a, a % b, a and b, a or b, a ^ b, ~a, min | two,
                        max | (a, b), shl | (a, n), shr | (a, n);
                    let truths = a < b, a <= b, a > b, a >= b, a == b, a != b;
                    let casts = u1 | a, i7 | a, u64 | a, i65 | a, u128 | a, i129 | a, u1000 | a, f32 | a, f64 | a, $ty | x;
                };
                results.unwrap().to_string()
            };
            let denied = |t: [[Carrier; 2]; 6]| {
                let results = lang! { |t: [[$ty; 2]; 6]|
                    //! deny(overflow)
                    t[0][0] + t[0][1], t[1][0] - t[1][1], t[2][0] * t[2][1], t[3][0] / t[3][1], -t[4][0], abs | t[5][0];
                };
                results.is_ok()
            };
            check(Width(stringify!($ty)), wrapped, denied);
        )*}
    )*};
}
widths! {
    random_operands_up_to_33_bits_give_what_big_integers_give: u1 i1 u7 i7 u8 i8 u9 i9 u31 i31 u32 i32 u33 i33;
    random_operands_up_to_128_bits_give_what_big_integers_give: u63 i63 u64 i64 u65 i65 u127 i127 u128 i128;
    random_wide_operands_give_what_big_integers_give: u129 i129 u192 i192 u1000 i1000;
}
