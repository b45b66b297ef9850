//! The spellings of integers, decimals and bytes.

use dashu_int::IBig;

use crate::air::value::{Decimal, Val};

/// A number that starts with a digit. After a leading 0 comes any spelling.
pub fn bare(text: &str) -> Option<Val> {
    let either = |text: &str| integer(text).or_else(|| decimal(text));
    text.strip_prefix('0').and_then(either).or_else(|| either(text))
}

pub fn integer(text: &str) -> Option<Val> {
    signed(text, |unsigned| match unsigned.split_at_checked(1)? {
        ("X", rest) => digits(rest, 16),
        ("B", rest) => digits(rest, 2),
        ("D", rest) => digits(rest, 10),
        _ => digits(unsigned, 10),
    })
    .map(Val::big)
}

pub fn decimal(text: &str) -> Option<Val> {
    let mut exponent = 0;
    let significand = signed(text, |unsigned| {
        let scientific = unsigned.strip_prefix('E').and_then(|rest| rest.split_once('*'));
        let (whole, fraction) = scientific.map_or(unsigned, |(_, rest)| rest).split_once('.')?;
        let significand = digits(&[whole, fraction].concat(), 10).filter(|_| !whole.is_empty())?;
        exponent = -(fraction.len() as i128);
        if let Some((magnitude, _)) = scientific {
            exponent += i128::from(i64::try_from(signed(magnitude, |text| digits(text, 10))?).ok()?);
            (whole.len() == 1 && (whole != "0" || significand.is_zero())).then_some(())?;
        }
        Some(significand)
    })?;
    Decimal::new(significand, exponent).map(Val::new)
}

pub fn bytes(text: &str) -> Option<Val> {
    let (text, radix, width) = match text.strip_prefix('B') {
        Some(bits) => (bits, 2, 8),
        None => (text.strip_prefix('X').unwrap_or(text), 16, 2),
    };
    let byte = |start: usize| u8::from_str_radix(text.get(start..start + width)?, radix).ok();
    let bytes: Option<Vec<u8>> = (0..text.len()).step_by(width).map(byte).collect();
    bytes.filter(|_| are_digits(text, radix)).map(Val::new)
}

/// Zero takes no sign.
fn signed(text: &str, unsigned: impl FnOnce(&str) -> Option<IBig>) -> Option<IBig> {
    match text.strip_prefix(['+', '-']) {
        Some(rest) => unsigned(rest).filter(|n| !n.is_zero()).map(|n| if text.starts_with('-') { -n } else { n }),
        None => unsigned(text),
    }
}

pub fn are_digits(text: &str, radix: u32) -> bool {
    text.chars().all(|c| c.is_digit(radix) && !c.is_ascii_uppercase())
}

fn digits(text: &str, radix: u32) -> Option<IBig> {
    are_digits(text, radix).then(|| IBig::from_str_radix(text, radix).ok())?
}
