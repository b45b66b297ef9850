//! The spelling of numbers, in programs and in their input.

/// `digits` times ten to the `exponent`.
pub struct Literal {
    pub radix: u32,
    pub digits: String,
    pub exponent: i64,
    pub is_float: bool,
}

/// `text` without its underscores, if those stand between digits.
fn digits(text: &str, radix: u32) -> Option<String> {
    text.split('_').map(|run| (!run.is_empty() && run.chars().all(|c| c.is_digit(radix))).then_some(run)).collect()
}

/// Whether `text` starts with a minus, and what follows its sign.
pub fn unsigned(text: &str) -> (bool, &str) {
    (text.starts_with('-'), text.strip_prefix(['-', '+']).unwrap_or(text))
}

impl Literal {
    /// `text` has no sign.
    pub fn scan(text: &str) -> Option<Literal> {
        if let Some((rest, radix)) = [("0b", 2), ("0o", 8), ("0x", 16)]
            .into_iter()
            .find_map(|(prefix, radix)| Some((text.strip_prefix(prefix)?, radix)))
        {
            return Some(Literal { radix, digits: digits(rest, radix)?, exponent: 0, is_float: false });
        }
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (is_negative, exponent) = unsigned(exponent);
        // Any larger one is as far out of range.
        let exponent = digits(exponent, 10)?.parse().map_or(1 << 40, |exponent: i64| exponent.min(1 << 40));
        let (whole, fraction) =
            mantissa.split_once('.').map_or((mantissa, None), |(whole, fraction)| (whole, Some(fraction)));
        let places = fraction.map_or(Some(String::new()), |fraction| digits(fraction, 10))?;
        let exponent = if is_negative { -exponent } else { exponent } - places.len() as i64;
        Some(Literal {
            radix: 10,
            digits: digits(whole, 10)? + &places,
            exponent,
            is_float: is_negative || fraction.is_some(),
        })
    }
}
