//! `pentoxide debug`: builds the program with hooks, starts it, and hands it each command once that is checked.

mod commands;

use std::fs::File;
use std::io::{self, BufRead, IsTerminal, Read, Write};
use std::os::fd::AsRawFd;
use std::os::unix::net::UnixStream;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use commands::{Commands, Reply};
use pentoxide::internal::{Form, Options};
use rustix::process::{Pid, Signal, kill_process};
use rustyline::error::ReadlineError;
use rustyline::{Behavior, Config, DefaultEditor};

use crate::arguments::Shape;
use crate::failure::{Context, Failure, Outcome};
use crate::native::child;
use crate::program::Program;

pub fn debug(file: &Path, input: Option<&Path>, shape: &Shape) -> Outcome {
    if file == Path::new("-") {
        return Err(Failure::Usage(
            "the debugger reads its commands from standard input, so it needs a file".to_owned(),
        ));
    }
    let input = match input {
        Some(path) => File::open(path).context(format_args!("cannot read `{}`", path.display()))?.into(),
        None if io::stdin().is_terminal() => Stdio::inherit(),
        None => Stdio::null(),
    };
    let program = Program::with_options(file, shape, &Options { debug: true, ..shape.options() }, Form::Main)?;
    let executable = program.executable()?;
    let (mut child, mut socket) = start(&executable.path, input).context("cannot start the compiled program")?;
    let is_interrupted = forward_signals(Pid::from_child(&child));

    let (mut commands, mut prompt) = (Commands::new(&program), Prompt::new());
    // The program sends a byte whenever it waits.
    while socket.read_exact(&mut [0]).is_ok() {
        is_interrupted.store(false, Ordering::Relaxed);
        let request = std::iter::from_fn(|| prompt.line()).find_map(|line| match commands.read(&line) {
            Reply::Send(request) => Some(Some(request)),
            Reply::Quit => Some(None),
            Reply::Nothing => None,
        });
        if request.flatten().is_none_or(|request| writeln!(socket, "{request}").is_err()) {
            drop(socket);
            return child.wait().map(drop).context("cannot wait for the program");
        }
    }
    match child.wait().context("cannot wait for the program")?.code() {
        Some(0) => {
            say("the program has ended");
            Ok(())
        }
        Some(status) => Err(Failure::Reported(status as u8)),
        None => Err(Failure::Error("the program was killed".to_owned())),
    }
}

fn say(message: impl std::fmt::Display) {
    // If standard error is closed, the commands still work.
    let _ = writeln!(io::stderr(), "{message}");
}

fn start(executable: &Path, input: Stdio) -> io::Result<(Child, UnixStream)> {
    let (ours, theirs) = UnixStream::pair()?;
    rustix::io::fcntl_setfd(&theirs, rustix::io::FdFlags::empty())?;
    Ok((Command::new(executable).env("PENTOXIDE_DEBUGGER", theirs.as_raw_fd().to_string()).stdin(input).spawn()?, ours))
}

/// Ctrl-C stops the program at its next statement. A second one kills a program that has not got to any, and ends the command.
fn forward_signals(program: Pid) -> Arc<AtomicBool> {
    let is_interrupted = Arc::<AtomicBool>::default();
    let flag = Arc::clone(&is_interrupted);
    child::group::handle_signals(move |signal| {
        let goes_on = signal == signal_hook::consts::SIGINT && !flag.swap(true, Ordering::Relaxed);
        // It may have ended already.
        let _ = kill_process(program, if goes_on { Signal::INT } else { Signal::KILL });
        goes_on
    });
    is_interrupted
}

/// With line editing, if the commands come from a terminal.
struct Prompt(Option<DefaultEditor>);

impl Prompt {
    fn new() -> Prompt {
        // Standard output is the program's.
        let config = Config::builder().behavior(Behavior::PreferTerm).auto_add_history(true).build();
        Prompt(io::stdin().is_terminal().then(|| DefaultEditor::with_config(config).ok()).flatten())
    }

    fn line(&mut self) -> Option<String> {
        let Some(editor) = &mut self.0 else {
            return io::stdin()
                .lock()
                .split(b'\n')
                .next()?
                .ok()
                .map(|line| String::from_utf8_lossy(&line).into_owned());
        };
        std::iter::repeat_with(|| editor.readline("(debug) "))
            .find(|line| !matches!(line, Err(ReadlineError::Interrupted)))?
            .ok()
    }
}
