//! `.build`.

use super::{config, file};
use crate::air::abort::Outcome;
use crate::air::machine::Machine;
use crate::air::source;
use crate::air::value::Val;

/// Evaluates the file at `path`, which is beside the one that loads it, and gives its value in a cell.
pub fn load(m: &Machine, path: &Val) -> Outcome {
    let path = m.directory.borrow().join(path.expect::<String>()?);
    let Ok(text) = file::read(&path) else { return Ok(Val::key("_read_error")) };
    let text = text.strip_prefix('\u{feff}').unwrap_or(&text).to_owned();
    let Ok(code) = source::load(path.display().to_string(), text) else { return Ok(Val::key("_parse_error")) };
    let inner = path.canonicalize().unwrap_or(path).with_file_name("");
    let outer = m.directory.replace(inner);
    let outcome = config::eval_apart(m, &code);
    m.directory.replace(outer);
    outcome.map(Val::cell).map_err(|abort| abort.map_partial(Val::cell))
}
