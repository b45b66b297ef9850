//! `.process`.

use std::process::Command;

use crate::air::abort::Outcome;
use crate::air::context::lookup;
use crate::air::value::Val;

/// Takes `{program : "…", arguments : […]}`. Gives the unit if the program does not start.
pub fn call(description: &Val) -> Outcome {
    let entry = |key: &str| lookup(description, &Val::key(key));
    let mut command = Command::new(entry("program")?.expect::<String>()?);
    for argument in entry("arguments")?.expect::<Vec<Val>>()? {
        command.arg(argument.expect::<String>()?);
    }
    crate::console::flush();
    Ok(Val::optional(command.output().ok().map(|ended| {
        let status = ended.status.code().map_or(Val::UNIT, |code| Val::int(code.into()));
        let entries = [("output", Val::new(ended.stdout)), ("error", Val::new(ended.stderr)), ("status", status)];
        Val::map(entries.map(|(key, value)| (Val::key(key), value)))
    })))
}
