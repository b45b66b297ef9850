//! `.byte`.

use crate::air::abort::{Outcome, check_size};
use crate::air::value::Val;

#[inline]
pub fn get_length(bytes: &Val) -> Outcome {
    Ok(Val::length(bytes.expect::<Vec<u8>>()?.len()))
}

pub fn push(bytes: &mut Val, more: &Val) -> Outcome<()> {
    let (bytes, more) = (bytes.expect_mut::<Vec<u8>>()?, more.expect::<Vec<u8>>()?);
    check_size::<u8>(bytes.len() + more.len()).map(|()| bytes.extend_from_slice(more))
}

pub fn join(separator: &Val, parts: &Val) -> Outcome {
    super::join(separator.expect::<Vec<u8>>()?, parts, |part| part.expect().map(Vec::as_slice)).map(Val::new)
}
