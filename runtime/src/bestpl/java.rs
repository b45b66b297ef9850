//! Numbers as Java reads and writes them.

use std::fmt::{self, Display};

/// As `Double.parseDouble`.
pub fn parse_double(text: &str) -> Option<f64> {
    let text = text.trim_matches(|c| c <= ' ');
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let plain = unsigned.strip_suffix(['f', 'F', 'd', 'D']).unwrap_or(unsigned);
    let size = match (unsigned, plain.strip_prefix("0x").or(plain.strip_prefix("0X"))) {
        ("NaN", _) => f64::NAN,
        ("Infinity", _) => f64::INFINITY,
        (_, Some(hexadecimal)) => parse_hexadecimal(hexadecimal)?,
        _ => plain.parse().ok().filter(|_| plain.starts_with(|c: char| c.is_ascii_digit() || c == '.'))?,
    };
    Some(if text.starts_with('-') { -size } else { size })
}

fn parse_hexadecimal(text: &str) -> Option<f64> {
    let (digits, power) = text.split_once(['p', 'P'])?;
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let size = power.strip_prefix(['+', '-']).unwrap_or(power);
    if size.is_empty() || !size.bytes().all(|byte| byte.is_ascii_digit()) || whole.len() + fraction.len() == 0 {
        return None;
    }
    let size = size.parse().map_or(1 << 40, |size: i64| size.min(1 << 40));
    let (mut mantissa, mut power) =
        (0_u128, if power.starts_with('-') { -size } else { size } - 4 * fraction.len() as i64);
    for digit in whole.chars().chain(fraction.chars()) {
        let digit = u128::from(digit.to_digit(16)?);
        // Past this many bits, a digit only decides which way to round.
        (mantissa, power) =
            if mantissa >> 80 == 0 { (mantissa << 4 | digit, power) } else { (mantissa | digit.min(1), power + 4) };
    }
    let length = i64::from(u128::BITS - mantissa.leading_zeros());
    let dropped = (length - 53).max(-1074 - power).clamp(0, 100);
    let (kept, rest, half) = (mantissa >> dropped, (mantissa & ((1 << dropped) - 1)) << 1, 1 << dropped);
    let rounded = (kept + u128::from(rest > half || rest == half && kept & 1 == 1)) as f64;
    // It has no more bits than the result, so scaling it step by step is exact.
    let steps = (power + dropped).clamp(-1200, 1200);
    Some((0..steps.abs()).fold(rounded, |value, _| if steps < 0 { value / 2.0 } else { value * 2.0 }))
}

/// Displays as `Double.toString`.
pub struct Double(pub f64);

impl Display for Double {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let point = |digits: &str| if digits.contains('.') { "" } else { ".0" };
        let (plain, mut scientific) = (|| self.0.to_string(), format!("{:E}", self.0));
        // Java writes two digits at least, and where one would do, it picks the nearest two.
        if !scientific.contains('.') {
            scientific = format!("{:.1E}", self.0);
        }
        match scientific.split_once('E') {
            None => f.write_str(&scientific.replace("inf", "Infinity")),
            Some(_) if self.0 == 0.0 || (1e-3..1e7).contains(&self.0.abs()) => {
                write!(f, "{}{}", plain(), point(&plain()))
            }
            Some(_) => f.write_str(&scientific),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_reads_what_java_reads_and_nothing_else() {
        let read = [
            ("5.", 5.0),
            ("-.5e1f", -5.0),
            ("\x01+2D", 2.0),
            ("0x1.8p1", 3.0),
            ("0x1p-1074", 5e-324),
            ("0x1p-1075", 0.0),
            ("0x1.0000000000000000000000001p-1075", 5e-324),
            ("0x1.00000000000008p0", 1.0),
            ("0x1.00000000000018p0", 1.0 + 2.0 * f64::EPSILON),
            ("0x1.fffffffffffffp1023", f64::MAX),
            ("0x1p99999999999999999999", f64::INFINITY),
            ("-Infinity", f64::NEG_INFINITY),
        ];
        read.into_iter().for_each(|(text, value)| assert_eq!(parse_double(text), Some(value), "{text}"));
        for text in ["", ".", "inf", "nan", "NaNf", "1_0", "+-1", "1e", "0x10", "0xp1", "0x1p", "1ff", "١"] {
            assert_eq!(parse_double(text), None, "{text}");
        }
    }

    #[test]
    fn the_smallest_doubles_get_the_nearest_two_digits() {
        let written = [1, 2, 3, 4, 10, 20, 202].map(|bits| Double(f64::from_bits(bits)).to_string());
        assert_eq!(written, ["4.9E-324", "9.9E-324", "1.5E-323", "2.0E-323", "4.9E-323", "9.9E-323", "1.0E-321"]);
        assert_eq!([2e23, 1e23].map(|n| Double(n).to_string()), ["2.0E23", "1.0E23"]);
    }

    #[test]
    fn it_writes_what_java_writes() {
        let written = [0.0, -0.0, 100.0, 0.001, 0.000_99, 9_999_999.5, 1e7, -1.25e-7, f64::NAN, f64::NEG_INFINITY]
            .map(|n| Double(n).to_string());
        assert_eq!(
            written,
            ["0.0", "-0.0", "100.0", "0.001", "9.9E-4", "9999999.5", "1.0E7", "-1.25E-7", "NaN", "-Infinity"]
        );
    }
}
