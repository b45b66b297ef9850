//! Takes a program from its file to Rust, and on to an executable in the cache.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use pentoxide::internal::{self, Disk, Form, Input, Language, Loaded, Options, Report, read_limited};

use crate::arguments::{Shape, Syntax};
use crate::failure::{self, Context, Failure, Outcome};
use crate::native::cache::{Cache, Entry, Key};
use crate::native::child;
use crate::native::runtime::{self, Runtime};
use crate::native::toolchain::Toolchain;

const RUSTC_FLAGS: &[&str] = &[
    "--edition=2024",
    "--crate-name=program",
    "--cap-lints=allow",
    "-Copt-level=3",
    // With more, `rustc` optimises the program a second time to join them.
    "-Ccodegen-units=1",
    "-Cpanic=abort",
    "-Cstrip=debuginfo",
];
const MORE_INLINING: &str = "-Cllvm-args=-inline-threshold=800";

/// A program that has been accepted.
pub struct Program {
    pub language: &'static Language,
    /// Those of the runtime that it needs.
    features: String,
    pub report: Report,
    pub rust: String,
}

pub fn read(file: &Path, syntax: &Syntax) -> Outcome<(&'static Language, Input)> {
    let is_stdin = file == Path::new("-");
    let language = match syntax.lang.as_deref().and_then(Language::named) {
        Some(language) => language,
        None if is_stdin => return Err(Failure::Usage("a program on standard input needs `--lang`".to_owned())),
        None => Language::of_file(file).map_err(|message| Failure::Usage(format!("{message}; or pass `--lang`")))?,
    };
    let (path, loaded) = load(file)?;
    Ok((language, Input::File { path, loaded }))
}

/// With what messages call it.
pub fn load(file: &Path) -> Outcome<(PathBuf, Loaded)> {
    let is_stdin = file == Path::new("-");
    let path = if is_stdin { Path::new("<stdin>") } else { file };
    let bytes = if is_stdin { read_limited(io::stdin()) } else { fs::File::open(file).and_then(read_limited) };
    let bytes = bytes.context(format_args!("cannot read `{}`", path.display()))?;
    let identity = fs::canonicalize(file).ok().filter(|_| !is_stdin);
    Ok((path.to_owned(), Loaded { bytes, identity }))
}

impl Program {
    /// Shows the program's errors and warnings, too.
    pub fn transpile(file: &Path, shape: &Shape, form: Form) -> Outcome<Program> {
        Program::with_options(file, shape, &shape.options(), form)
    }

    pub fn with_options(file: &Path, shape: &Shape, options: &Options, form: Form) -> Outcome<Program> {
        let (language, input) = read(file, &shape.syntax)?;
        let compiled = internal::transpile(language, input, options, &mut Disk::default(), form);
        failure::show(&compiled.report);
        let features =
            format!("{}{}", language.name, if options.debug || !language.has_costly_hooks { ",debug" } else { "" });
        Ok(Program { language, features, report: compiled.report, rust: compiled.rust.ok_or(Failure::REJECTED)? })
    }

    pub fn refuse_to_overwrite(&self, output: &Path) -> Outcome {
        if fs::canonicalize(output).is_ok_and(|output| self.report.files().any(|source| source == output)) {
            return Err(Failure::Error(format!(
                "`{}` is the program's source; choose another output",
                output.display()
            )));
        }
        Ok(())
    }

    /// The executable, which is compiled unless the cache has it.
    pub fn executable(&self) -> Outcome<Entry> {
        let (cache, toolchain) = (Cache::open()?, Toolchain::find()?);
        let runtime_key = runtime::key(&self.features, &toolchain);
        let key =
            Key::of(&[runtime_key.to_string().as_bytes(), self.flags().concat().as_bytes(), self.rust.as_bytes()]);
        let name = format!("program{}", std::env::consts::EXE_SUFFIX);
        let mut entry = cache.entry("program", key, |directory| {
            let runtime = Runtime::get(&cache, &self.features, &toolchain)?;
            self.compile(&runtime, &directory.join(&name))
        })?;
        entry.path.push(name);
        Ok(entry)
    }

    fn flags(&self) -> Vec<&'static str> {
        RUSTC_FLAGS.iter().copied().chain(self.language.wants_more_inlining.then_some(MORE_INLINING)).collect()
    }

    fn compile(&self, runtime: &Runtime, executable: &Path) -> Outcome {
        let mut rustc = runtime.rustc()?;
        rustc.args(self.flags()).arg("-o").arg(executable).arg("-");
        // A long chain of operators makes `rustc` recurse deeply.
        rustc.env("RUST_MIN_STACK", (512 << 20).to_string());
        let finished = child::finish(&mut rustc, &self.rust).context("cannot run `rustc`")?;
        if finished.status.success() {
            return Ok(());
        }
        let said = String::from_utf8_lossy(&finished.stderr);
        let said = said.lines().take(40).collect::<Vec<&str>>().join("\n");
        Err(Failure::Error(match said.contains("--> <anon>") {
            true => format!("`rustc` refused the generated Rust; this is a bug in Pentoxide\n{said}"),
            false => format!("`rustc` could not build the program ({})\n{said}", finished.status),
        }))
    }
}
