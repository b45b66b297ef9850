//! Air's interactive prompt. It runs on the evaluator, so it needs no toolchain.

use std::io::{self, IsTerminal};

use etcetera::BaseStrategy;
use pentoxide::internal::Report;
use pentoxide::internal::{self, Disk, Input, Language, Loaded, Options};
use pentoxide_runtime::air::internal::{Problem, Session, Val, parse};
use pentoxide_runtime::stack;
use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;

use crate::failure::{self, Failure, Outcome};
use crate::output;

pub fn run() -> Outcome {
    let broken = |error: ReadlineError| Failure::Error(format!("cannot read the input: {error}"));
    let mut editor = DefaultEditor::new().map_err(broken)?;
    let history = etcetera::choose_base_strategy().ok().filter(|_| io::stdin().is_terminal());
    let history = history.map(|base| base.state_dir().unwrap_or_else(|| base.data_dir()).join("pentoxide-history"));
    // The prompt works without its history.
    let _ = history.as_ref().map(|path| editor.load_history(path));

    let (mut session, mut entry) = (Session::default(), String::new());
    loop {
        match editor.readline(if entry.is_empty() { "air> " } else { "   | " }) {
            Ok(line) if entry.is_empty() && line.trim().is_empty() => continue,
            Ok(line) => entry = entry + &line + "\n",
            Err(ReadlineError::Interrupted) => {
                entry.clear();
                continue;
            }
            Err(ReadlineError::Eof) if entry.is_empty() => return Ok(()),
            Err(ReadlineError::Eof) => {
                show_syntax_error(&entry);
                return Err(Failure::REJECTED);
            }
            Err(error) => return Err(broken(error)),
        }
        match stack::enter(|| parse(&entry, usize::MAX)) {
            Ok(Err(error)) if matches!(error.problem, Problem::Unfinished(_)) => continue,
            Ok(Ok(tree)) => evaluate(&mut session, &tree.root().value)?,
            _ => show_syntax_error(&entry),
        }
        let _ = editor.add_history_entry(std::mem::take(&mut entry).trim_end());
        let _ = history.as_ref().map(|path| editor.append_history(path));
    }
}

fn evaluate(session: &mut Session, code: &Val) -> Outcome {
    match session.evaluate(code) {
        Ok(value) if value.is_unit() => {}
        Ok(value) => output::write_stdout(&format!("{value:#}\n"))?,
        Err(error) => failure::show(&Report::of_failure(&error.to_string())),
    }
    Ok(())
}

fn show_syntax_error(entry: &str) {
    let input = Input::File { path: "<input>".into(), loaded: Loaded { bytes: entry.into(), identity: None } };
    let air = Language::named("air").expect("the command has every language");
    failure::show(&internal::check(air, input, &Options::default(), &mut Disk::default()));
}
