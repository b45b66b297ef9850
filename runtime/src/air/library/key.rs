//! `.key`.

use crate::air::abort::Outcome;
use crate::air::value::{Val, is_key_character};

pub fn from_text(text: &Val) -> Outcome {
    let text = text.expect::<String>()?;
    Ok(if text.bytes().all(|byte| is_key_character(byte.into())) { Val::key(text) } else { Val::UNIT })
}

pub fn into_text(key: &Val) -> Outcome {
    key.expect_key_text().map(Val::text)
}

#[inline]
pub fn get_length(key: &Val) -> Outcome {
    Ok(Val::length(key.expect_key_text()?.len()))
}

pub fn join(separator: &Val, keys: &Val) -> Outcome {
    let joined =
        super::join(separator.expect_key_text()?.as_bytes(), keys, |key| key.expect_key_text().map(str::as_bytes))?;
    Ok(Val::key(&String::from_utf8_lossy(&joined)))
}
