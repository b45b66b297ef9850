//! `.text`. A length counts the bytes of UTF-8.

use crate::air::abort::{Outcome, check_size};
use crate::air::value::Val;

/// A text that is copied in order to grow gets this much room at least.
const ROOM: usize = 24;

pub fn from_utf8(bytes: &Val) -> Outcome {
    Ok(str::from_utf8(bytes.expect::<Vec<u8>>()?).map_or(Val::UNIT, Val::text))
}

pub fn into_utf8(text: &Val) -> Outcome {
    Ok(Val::new(text.expect::<String>()?.as_bytes().to_vec()))
}

#[inline]
pub fn get_length(text: &Val) -> Outcome {
    Ok(Val::length(text.expect::<String>()?.len()))
}

pub fn push(text: &mut Val, more: &Val) -> Outcome<()> {
    let (start, more) = (text.expect::<String>()?, more.expect::<String>()?);
    check_size::<u8>(start.len() + more.len())?;
    if text.is_shared() {
        *text = Val::new(String::with_capacity(ROOM.max(start.len() + more.len())) + start);
    }
    text.expect_mut::<String>()?.push_str(more);
    Ok(())
}

pub fn join(separator: &Val, texts: &Val) -> Outcome {
    let joined =
        super::join(separator.expect::<String>()?.as_bytes(), texts, |text| text.expect().map(String::as_bytes))?;
    Ok(String::from_utf8(joined).map_or(Val::UNIT, Val::new))
}
