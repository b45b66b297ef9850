//! The `pentoxide` command.

mod arguments;
mod check;
#[cfg(unix)]
mod debug;
mod export;
mod failure;
mod fmt;
mod native;
mod output;
mod program;
mod repl;

use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use arguments::{Action, Arguments, CacheAction, Shape};
use clap::{CommandFactory, Parser};
use failure::{Context, Failure, Outcome};
use native::cache::Cache;
use pentoxide::internal::{Brainfuck, Declarations, Form, Input, Options, runtime_name, serve};
use program::Program;

fn main() -> ExitCode {
    let outcome = match Arguments::parse().action {
        Action::Run { file, shape } => run(&file, &shape),
        Action::Build { file, output, shape } => build(&file, output, &shape),
        Action::Transpile { file, output, module, interface, shape } => {
            transpile(&file, output, module, interface, &shape)
        }
        Action::Check { files, message_format, remarks, shape } => {
            check::check(&files, message_format, remarks, &shape)
        }
        #[cfg(unix)]
        Action::Debug { file, input, shape } => debug::debug(&file, input.as_deref(), &shape),
        #[cfg(not(unix))]
        Action::Debug { .. } => Err(Failure::Error("the debugger needs a Unix".to_owned())),
        Action::Fmt { paths, check, syntax } => fmt::fmt(&paths, check, &syntax),
        Action::Lsp { .. } => serve(io::stdin().lock(), io::stdout()).then_some(()).ok_or(Failure::REJECTED),
        Action::Export { file, folder, shape } => export::export(&file, &folder, &shape),
        Action::FromBrainfuck { file, cell_bits, eof } => {
            from_brainfuck(&file, Brainfuck { cell_bits, end_of_input: eof })
        }
        Action::Repl => repl::run(),
        Action::Cache(CacheAction::Clean) => Cache::open().and_then(|cache| cache.clean()),
        Action::Completions { shell } => completions(shell),
    };
    outcome.map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}

fn run(file: &Path, shape: &Shape) -> Outcome {
    let program = Program::transpile(file, shape, Form::Main)?;
    let executable = program.executable()?;
    hand_over(Command::new(&executable.path))
}

/// Becomes the program, so that signals and the status are its own.
#[cfg(unix)]
fn hand_over(mut command: Command) -> Outcome {
    Err(std::os::unix::process::CommandExt::exec(&mut command)).context("cannot start the compiled program")
}

#[cfg(not(unix))]
fn hand_over(mut command: Command) -> Outcome {
    let status = command.status().context("cannot start the compiled program")?;
    if status.success() { Ok(()) } else { Err(Failure::REJECTED) }
}

fn build(file: &Path, output: Option<PathBuf>, shape: &Shape) -> Outcome {
    let stem = file.file_stem().filter(|&stem| stem != "-").unwrap_or("main".as_ref());
    let output = output.unwrap_or_else(|| {
        [stem, std::env::consts::EXE_SUFFIX.as_ref()].into_iter().collect::<std::ffi::OsString>().into()
    });
    let program = Program::transpile(file, shape, Form::Main)?;
    program.refuse_to_overwrite(&output)?;
    let bytes = std::fs::read(&program.executable()?.path).context("cannot read the compiled program")?;
    output::write_file(&output, &bytes, output::Mode::Executable)
}

fn transpile(file: &Path, output: Option<PathBuf>, module: bool, interface: Option<PathBuf>, shape: &Shape) -> Outcome {
    let form = if module || interface.is_some() { Form::Module } else { Form::Main };
    let interface = interface
        .map(|file| program::load(&file))
        .transpose()?
        .map(|(path, loaded)| Declarations::File { path, loaded });
    let output = output.filter(|output| output != Path::new("-"));
    let options = Options { runtime: output.as_deref().and_then(runtime_name), interface, ..shape.options() };
    let program = Program::with_options(file, shape, &options, form)?;
    match output {
        Some(output) => {
            program.refuse_to_overwrite(&output)?;
            output::write_file(&output, program.rust.as_bytes(), output::Mode::Text)
        }
        None => output::write_stdout(&program.rust),
    }
}

fn from_brainfuck(file: &Path, dialect: Brainfuck) -> Outcome {
    let (path, loaded) = program::load(file)?;
    let translated = dialect.translate(Input::File { path, loaded });
    failure::show(&translated.report);
    output::write_stdout(&translated.rust.ok_or(Failure::REJECTED)?)
}

fn completions(shell: clap_complete::Shell) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "pentoxide", &mut script);
    output::write_stdout(script)
}
