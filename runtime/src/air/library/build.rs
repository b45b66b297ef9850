//! `.build`.

use super::config;
use crate::air::abort::Outcome;
use crate::air::files::Files;
use crate::air::machine::Machine;
use crate::air::value::Val;
use crate::air::{files, source};

/// Evaluates the file at `path`, which is beside the one that loads it, and gives its value in a cell.
pub fn load(m: &Machine, path: &Val) -> Outcome {
    let path = m.directory.borrow().join(path.expect::<String>()?);
    let known = m.files.get().and_then(|files| files.module_at(&path));
    let copy = known.filter(|_| m.files.get().is_some_and(Files::are_away));
    let text = copy.map(|module| module.source.text.to_owned()).or_else(|| files::read(&path));
    let Some(text) = text else { return Ok(Val::key("_read_error")) };
    let name = known.map_or_else(|| path.display().to_string(), |module| module.source.file.to_owned());
    let Ok(code) = source::load(name, text) else { return Ok(Val::key("_parse_error")) };
    let beside = || path.canonicalize().unwrap_or(path).with_file_name("");
    let inner = copy.map_or_else(beside, |module| module.directory.into());
    let outer = m.directory.replace(inner);
    let outcome = config::eval_apart(m, &code);
    m.directory.replace(outer);
    outcome.map(Val::cell).map_err(|abort| abort.map_partial(Val::cell))
}
