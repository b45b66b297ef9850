//! Numbers as text: Circle's literals, the form that generated code keeps constants in, and the form for people.

use std::fmt::{self, Display};

use dashu_int::IBig;
use dashu_int::ops::Abs;

use super::polynomial::Polynomial;
use super::{Number, Ratio};

impl Number {
    /// A word's coefficients grow with its length, and so its size with the square of that.
    pub const MAX_WORD: usize = 1000;

    /// The value of digits or of a word, unless `text` is neither.
    pub fn literal(text: &str) -> Option<Number> {
        if text.bytes().all(|byte| byte.is_ascii_digit()) {
            return text.parse::<IBig>().ok().map(|digits| Number::term(digits, 1));
        } else if text.len() > Number::MAX_WORD
            || !text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        {
            return None;
        }
        let twice = text.repeat(2);
        let smallest = twice.as_bytes().windows(text.len()).min()?;
        let coefficients = smallest.iter().enumerate().map(|(power, &letter)| IBig::from(letter) << (8 * power));
        Number::ratio(Polynomial(coefficients.collect()), Polynomial(vec![IBig::ONE]), 0).ok()
    }

    /// `top / bottom @ power`, with the coefficients from the constant ones.
    pub fn encode(&self) -> String {
        let Ratio { top, bottom, power } = self.to_ratio();
        let [top, bottom] =
            [top, bottom].map(|part| part.0.iter().map(|coefficient| format!("{coefficient} ")).collect::<String>());
        format!("{top}/ {bottom}@ {power}")
    }

    /// A literal, or what [`Number::encode`] gives.
    pub fn decode(text: &str) -> Option<Number> {
        let Some((ratio, power)) = text.split_once(" @ ") else { return Number::literal(text) };
        let part = |text: &str| {
            text.split_whitespace().map(|word| word.parse().ok()).collect::<Option<_>>().map(Polynomial::new)
        };
        let (top, bottom) = ratio.split_once('/')?;
        Number::ratio(part(top)?, part(bottom).filter(|bottom| !bottom.0.is_empty())?, power.parse().ok()?).ok()
    }
}

/// The terms, from the highest, and how many there are.
fn sum(polynomial: &Polynomial, lowest: i64) -> (String, usize) {
    let terms = polynomial.0.iter().enumerate().rev().filter(|(_, coefficient)| !coefficient.is_zero());
    terms.fold((String::new(), 0), |(text, count), (index, coefficient)| {
        let sign = [["", "-"], [" + ", " - "]][usize::from(count > 0)][usize::from(*coefficient < IBig::ZERO)];
        let (size, power) = (coefficient.abs(), lowest + index as i64);
        let factor = if size.is_one() && power > 0 { String::new() } else { size.to_string() };
        let pi = if power > 1 { format!("π^{power}") } else { "π".repeat(power as usize) };
        (format!("{text}{sign}{factor}{pi}"), count + 1)
    })
}

impl Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Ratio { top, bottom, power } = self.to_ratio();
        match (sum(&top, power.max(0)), sum(&bottom, (-power).max(0))) {
            ((_, 0), _) => f.write_str("0"),
            ((top, _), (bottom, _)) if bottom == "1" => f.write_str(&top),
            ((top, above), (bottom, below)) => {
                let group = |text: String, is_needed: bool| if is_needed { format!("({text})") } else { text };
                let is_product = power < 0 && !bottom.starts_with('π');
                write!(f, "{} / {}", group(top, above > 1), group(bottom, below > 1 || is_product))
            }
        }
    }
}
