//! `.file`.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::air::abort::{MAX_BYTES, Outcome};
use crate::air::value::Val;

pub(in crate::air) fn read(path: &Path) -> io::Result<String> {
    let text = io::read_to_string(File::open(path)?.take(MAX_BYTES as u64 + 1))?;
    if text.len() > MAX_BYTES { Err(io::ErrorKind::FileTooLarge.into()) } else { Ok(text) }
}

/// If it fails, it says why on standard error and gives the unit.
pub fn read_to_text(path: &Val) -> Outcome {
    let path = path.expect::<String>()?;
    let complain = |error: &io::Error| crate::console::complain(format_args!("cannot read `{path}`: {error}\n"));
    Ok(read(path.as_ref()).inspect_err(complain).map_or(Val::UNIT, Val::new))
}
