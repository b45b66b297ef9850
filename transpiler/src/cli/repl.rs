//! Air's interactive prompt. It runs on the evaluator, so it needs no toolchain.

use std::io::{self, IsTerminal};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use etcetera::BaseStrategy;
use pentoxide::internal::Report;
use pentoxide::internal::{self, Disk, Input, Language, Loaded, Options};
use pentoxide_runtime::air::internal::{Problem, Session, Val, parse};
use pentoxide_runtime::{Error, Interrupter, stack};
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

    let ctrl_c = CtrlC::new();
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
            Ok(Ok(tree)) => show(ctrl_c.interrupting(|| session.evaluate(&tree.root().value)))?,
            _ => show_syntax_error(&entry),
        }
        let _ = editor.add_history_entry(std::mem::take(&mut entry).trim_end());
        let _ = history.as_ref().map(|path| editor.append_history(path));
    }
}

/// Has Ctrl-C end an evaluation. At any other time it does what it would have done.
struct CtrlC {
    interrupter: Interrupter,
    is_fatal: Arc<AtomicBool>,
}

impl CtrlC {
    fn new() -> CtrlC {
        let ctrl_c = CtrlC { interrupter: Interrupter::unused(), is_fatal: Arc::new(true.into()) };
        #[cfg(unix)]
        {
            use signal_hook::consts::SIGINT;
            use signal_hook::flag::{register, register_conditional_default};
            // The prompt works without this. A second Ctrl-C ends it, if the first was not heeded.
            let _ = [Arc::clone(&ctrl_c.is_fatal), ctrl_c.interrupter.flag()]
                .into_iter()
                .try_for_each(|flag| register_conditional_default(SIGINT, flag).map(drop))
                .and_then(|()| register(SIGINT, ctrl_c.interrupter.flag()));
        }
        ctrl_c
    }

    fn interrupting<T>(&self, evaluation: impl FnOnce() -> T) -> T {
        self.interrupter.watch(|| {
            self.is_fatal.store(false, Ordering::Relaxed);
            let result = evaluation();
            self.is_fatal.store(true, Ordering::Relaxed);
            result
        })
    }
}

fn show(result: Result<Val, Error>) -> Outcome {
    match result {
        Ok(value) if value.is_unit() => {}
        Ok(value) => output::write_stdout(format!("{value:#}\n"))?,
        Err(error) => failure::show(&Report::of_failure(&error.to_string())),
    }
    Ok(())
}

fn show_syntax_error(entry: &str) {
    let input = Input::File { path: "<input>".into(), loaded: Loaded { bytes: entry.into(), identity: None } };
    let air = Language::named("air").expect("the command has every language");
    failure::show(&internal::check(air, input, &Options::default(), &mut Disk::default()));
}
