//! The way in for a build script.

#![warn(missing_docs)]

use std::path::{Path, PathBuf};
use std::{env, fmt, fs};

use crate::compile::transpile;
use crate::language::{Compiled, Declarations, Dialect, Form, Input, Language, Options};
use crate::manifest::runtime_name;
use crate::source::{Disk, Loader};

/// Transpiles a program from a build script, to a Rust file with a `pub fn run()`.
///
/// ```no_run
/// fn main() -> Result<(), pentoxide::BuildError> {
///     pentoxide::Build::new("scripts/report.pgn").deny_warnings(true).write("report.rs")
/// }
/// ```
///
/// The crate then has `mod report { include!(concat!(env!("OUT_DIR"), "/report.rs")); }`, and depends on
/// `pentoxide-runtime`.
#[derive(Clone, Debug)]
#[must_use]
pub struct Build {
    source: PathBuf,
    interface: Option<PathBuf>,
    options: Options,
}

/// Why a [`Build`] failed. `Debug` shows it in full as `Display` does, so `main` can return it.
pub struct BuildError(String);

impl Build {
    /// For the program at `source`, relative to the crate's `Cargo.toml`. Its extension gives its language.
    pub fn new(source: impl Into<PathBuf>) -> Build {
        Build { source: source.into(), interface: None, options: Options::default() }
    }

    /// Whether a warning rejects the program. If not, Cargo shows it.
    pub fn deny_warnings(mut self, deny: bool) -> Build {
        self.options.deny_warnings = deny;
        self
    }

    /// Whether a Pagan program is in the original dialect.
    pub fn original_dialect(mut self, original: bool) -> Build {
        self.options.dialect = if original { Dialect::Original } else { Dialect::Standard };
        self
    }

    /// Writes the body of a bridged module in place of a `pub fn run()`. The file at `path`, relative to the crate's
    /// `Cargo.toml`, has the items that `#[bridge]` would be given.
    ///
    /// ```no_run
    /// pentoxide::Build::new("rules/pricing.pgn").interface("rules/pricing.rs").write("pricing.rs")?;
    /// # Ok::<(), pentoxide::BuildError>(())
    /// ```
    pub fn interface(mut self, path: impl Into<PathBuf>) -> Build {
        self.interface = Some(path.into());
        self
    }

    /// Writes the file `name` in `OUT_DIR`, and has Cargo run the script again when the program or an include changes.
    pub fn write(self, name: impl AsRef<Path>) -> Result<(), BuildError> {
        let folder = env::var_os("OUT_DIR").ok_or_else(|| BuildError("`OUT_DIR` is not set by Cargo".to_owned()))?;
        let (output, Build { source: path, interface, mut options }) = (Path::new(&folder).join(name), self);
        let language = Language::of_file(&path).map_err(BuildError)?;
        let mut disk = Disk::of_package();
        options.runtime = runtime_name(&disk.root);
        let mut load = |path: &Path| {
            disk.load(path).map_err(|error| BuildError(format!("cannot read `{}`: {error}", path.display())))
        };
        let loaded = load(&path)?;
        if let Some(path) = interface {
            options.interface = Some(Declarations::File { loaded: load(&path)?, path });
        }

        let Compiled { rust, report } =
            transpile(language, Input::File { path, loaded }, &options, &mut disk, Form::Module);
        report.files().for_each(|file| tell_cargo("rerun-if-changed", &file.to_string_lossy()));
        let rust = rust.ok_or_else(|| BuildError(format!("the program has errors\n{report}")))?;
        tell_cargo("warning", &report.to_string());

        if fs::canonicalize(&output).is_ok_and(|output| report.files().any(|file| file == output)) {
            return Err(BuildError(format!("`{}` is the program's source", output.display())));
        }
        fs::create_dir_all(output.parent().unwrap_or(&output))
            .and_then(|()| fs::write(&output, rust))
            .map_err(|error| BuildError(format!("cannot write `{}`: {error}", output.display())))
    }
}

/// Line by line, so that no part of `text` is taken for an instruction.
fn tell_cargo(instruction: &str, text: &str) {
    text.lines().for_each(|line| println!("cargo::{instruction}={line}"));
}

impl fmt::Display for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl fmt::Debug for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for BuildError {}
