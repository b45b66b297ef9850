//! Builds the runtime, whose source this binary carries, into the cache.

use std::ffi::OsString;
use std::io;
use std::path::Path;
use std::process::{Command, Output};
use std::time::Duration;
use std::{env, fs};

use indicatif::ProgressBar;
use pentoxide::internal::Language;

use crate::cache::{Cache, Entry, Key};
use crate::child;
use crate::failure::{Context, Failure, Outcome};
use crate::toolchain::{Compiler, Toolchain};

/// The path and the text of each of the runtime's files.
pub const SOURCE: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/runtime_source.rs"));

/// Makes the runtime a workspace of its own, wherever the cache lies.
const MANIFEST_END: &str = "\n[workspace]\n\n[profile.release]\npanic = \"abort\"\n";

/// The file of an entry that holds the path of the compiler which built it.
const COMPILER: &str = "compiler";
const LIBRARY: &str = "libpentoxide_runtime.rlib";

/// The compiled runtime for one language.
pub struct Runtime(Entry);

pub fn key(language: &Language, toolchain: &Toolchain) -> Key {
    let parts =
        [env!("CARGO_PKG_VERSION"), env!("RUNTIME_SOURCE_HASH"), language.name, &toolchain.fingerprint, MANIFEST_END];
    Key::of(&parts.map(str::as_bytes))
}

impl Runtime {
    pub fn get(cache: &Cache, language: &Language, toolchain: &Toolchain) -> Outcome<Runtime> {
        cache.entry("runtime", key(language, toolchain), |directory| build(language, toolchain, directory)).map(Runtime)
    }

    /// The compiler that built the runtime, told where to find it.
    pub fn rustc(&self) -> Outcome<Command> {
        let directory = &self.0.path;
        let mut rustc = Command::new(fs::read_to_string(directory.join(COMPILER)).context("cannot read the cache")?);
        let option = |name: &str, path: &Path| [name.as_ref(), path.as_os_str()].into_iter().collect::<OsString>();
        rustc.arg("-L").arg(option("dependency=", directory));
        rustc.arg("--extern").arg(option("pentoxide_runtime=", &directory.join(LIBRARY)));
        Ok(rustc)
    }
}

fn build(language: &Language, toolchain: &Toolchain, directory: &Path) -> Outcome {
    let (compiler, project) = (toolchain.compiler()?, directory.join("project"));
    unpack(&project).context("cannot write to the cache")?;

    let progress = ProgressBar::new_spinner().with_message(format!("Building the {} runtime, once", language.name));
    progress.enable_steady_tick(Duration::from_millis(100));
    // Installing Pentoxide has usually downloaded the crates already.
    let built = match cargo(language, toolchain, &compiler, &project, true) {
        Ok(offline) if !offline.status.success() => cargo(language, toolchain, &compiler, &project, false),
        other => other,
    };
    progress.finish_and_clear();

    let built = built.context("cannot run `cargo`")?;
    if !built.status.success() {
        let said = String::from_utf8_lossy(&built.stderr).replace(&*project.to_string_lossy(), "runtime");
        return Err(Failure::Error(format!("`cargo` could not build the runtime:\n{}", said.trim())));
    }
    keep_libraries(&compiler, &project, directory).context("cannot write to the cache")
}

fn unpack(project: &Path) -> io::Result<()> {
    for &(path, text) in SOURCE {
        let (file, end) = (project.join(path), if path == "Cargo.toml" { MANIFEST_END } else { "" });
        fs::create_dir_all(file.parent().unwrap_or(project))?;
        fs::write(file, [text, end].concat())?;
    }
    Ok(())
}

/// Runs in the root directory and with its own flags, so that no project's or shell's settings shape the runtime.
fn cargo(
    language: &Language,
    toolchain: &Toolchain,
    compiler: &Compiler,
    project: &Path,
    offline: bool,
) -> io::Result<Output> {
    let mut cargo = Command::new(&toolchain.cargo);
    cargo.args(["build", "--quiet", "--release", "--lib", "--color=never", "--no-default-features"]);
    cargo.args(["--features", language.name, "--target", &compiler.host]).args(offline.then_some("--offline"));
    cargo.arg("--manifest-path").arg(project.join("Cargo.toml")).arg("--target-dir").arg(project.join("target"));
    for (name, _) in env::vars_os() {
        if ["CARGO_PROFILE_", "CARGO_BUILD_"].iter().any(|prefix| name.to_string_lossy().starts_with(prefix)) {
            cargo.env_remove(name);
        }
    }
    cargo.env("CARGO_BUILD_BUILD_DIR", project.join("target")).env("CARGO_PROFILE_RELEASE_LTO", "false");
    cargo.env("CARGO_ENCODED_RUSTFLAGS", "").env("RUSTC", &compiler.path).env("RUSTC_WORKSPACE_WRAPPER", "");
    child::finish(cargo.current_dir("/"), "")
}

fn keep_libraries(compiler: &Compiler, project: &Path, directory: &Path) -> io::Result<()> {
    // `rustc` loads the procedural macros of a dependency too, and Cargo builds those apart.
    for (target, suffix) in [(&*compiler.host, ".rlib"), ("", env::consts::DLL_SUFFIX)] {
        for file in fs::read_dir(project.join("target").join(target).join("release/deps"))? {
            let file = file?;
            let name = file.file_name().to_string_lossy().into_owned();
            if name.ends_with(suffix) {
                let name = if name.starts_with("libpentoxide_runtime") { LIBRARY } else { &name };
                fs::rename(file.path(), directory.join(name))?;
            }
        }
    }
    fs::write(directory.join(COMPILER), compiler.path.to_string_lossy().as_bytes())?;
    fs::remove_dir_all(project)
}
