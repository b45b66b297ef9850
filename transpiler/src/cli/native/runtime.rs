//! Builds the runtime, whose source this binary carries, into the cache.

use std::ffi::OsString;
use std::io;
use std::path::Path;
use std::process::{Command, Output};
use std::time::Duration;
use std::{env, fs};

use indicatif::ProgressBar;

use super::cache::{Cache, Entry, Key};
use super::child;
use super::toolchain::{Compiler, Toolchain};
use crate::failure::{Context, Failure, Outcome};

/// The path and the text of each of the runtime's files.
pub const SOURCE: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/runtime_source.rs"));

/// Makes the runtime a workspace of its own, wherever the cache lies.
const MANIFEST_END: &str = "\n[workspace]\n";
/// These come last on each call of `rustc`, and so override any profile in the user's configuration of Cargo.
const RUSTC_FLAGS: &[&str] =
    &["-Copt-level=3", "-Ccodegen-units=16", "-Cdebuginfo=0", "-Cdebug-assertions=off", "-Coverflow-checks=off"];
/// What Cargo has to know of itself. On the command line, they override its configuration and the environment.
const SETTINGS: &[&str] = &["profile.release.panic='abort'", "profile.release.lto=false"];

/// The file of an entry that holds the path of the compiler which built it.
const COMPILER: &str = "compiler";
const LIBRARY: &str = "libpentoxide_runtime";

/// The compiled runtime for one language, with or without the hooks of the debugger.
pub struct Runtime(Entry);

pub fn key(features: &str, toolchain: &Toolchain) -> Key {
    let parts = [env!("CARGO_PKG_VERSION"), env!("RUNTIME_SOURCE_HASH"), features, &toolchain.fingerprint];
    Key::of(&parts.iter().chain(RUSTC_FLAGS).chain(SETTINGS).map(|part| part.as_bytes()).collect::<Vec<&[u8]>>())
}

impl Runtime {
    pub fn get(cache: &Cache, features: &str, toolchain: &Toolchain) -> Outcome<Runtime> {
        cache.entry("runtime", key(features, toolchain), |directory| build(features, toolchain, directory)).map(Runtime)
    }

    /// The compiler that built the runtime, told where to find it.
    pub fn rustc(&self) -> Outcome<Command> {
        let directory = &self.0.path;
        let mut rustc = Command::new(fs::read_to_string(directory.join(COMPILER)).context("cannot read the cache")?);
        let option = |name: &str, path: &Path| [name.as_ref(), path.as_os_str()].into_iter().collect::<OsString>();
        rustc.arg("-L").arg(option("dependency=", directory));
        // The metadata is a file of its own, unless Cargo had it embedded and did not name that.
        let files = ["rlib", "rmeta"].map(|extension| directory.join(LIBRARY).with_extension(extension));
        for file in files.iter().filter(|file| file.is_file()) {
            rustc.arg("--extern").arg(option("pentoxide_runtime=", file));
        }
        Ok(rustc)
    }
}

fn build(features: &str, toolchain: &Toolchain, directory: &Path) -> Outcome {
    let (compiler, project) = (toolchain.compiler()?, directory.join("project"));
    unpack(&project).context("cannot write to the cache")?;

    let progress = ProgressBar::new_spinner().with_message(format!("Building the runtime for {features}, once"));
    progress.enable_steady_tick(Duration::from_millis(100));
    // Installing Pentoxide has usually downloaded the crates already.
    let built = match cargo(features, &compiler, &project, true) {
        Ok(offline) if !offline.status.success() => cargo(features, &compiler, &project, false),
        other => other,
    };
    progress.finish_and_clear();

    let built = built.context("cannot run `cargo`")?;
    if !built.status.success() {
        let said = String::from_utf8_lossy(&built.stderr).replace(&*project.to_string_lossy(), "runtime");
        return Err(Failure::Error(format!("`cargo` could not build the runtime:\n{}", said.trim())));
    }
    let kept = keep_libraries(&built.stdout, directory).and_then(|()| fs::remove_dir_all(project));
    kept.and_then(|()| fs::write(directory.join(COMPILER), compiler.path.to_string_lossy().as_bytes()))
        .context("cannot write to the cache")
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
fn cargo(features: &str, compiler: &Compiler, project: &Path, offline: bool) -> io::Result<Output> {
    let mut cargo = Command::new(&compiler.cargo);
    cargo.args(["build", "--quiet", "--release", "--lib", "--color=never", "--no-default-features"]);
    cargo.arg("--message-format=json-render-diagnostics").args(SETTINGS.iter().map(|line| format!("--config={line}")));
    cargo.args(["--features", features, "--target", &compiler.host]).args(offline.then_some("--offline"));
    cargo.arg("--manifest-path").arg(project.join("Cargo.toml")).arg("--target-dir").arg(project.join("target"));
    for (name, _) in env::vars_os() {
        if ["CARGO_PROFILE_", "CARGO_BUILD_"].iter().any(|prefix| name.to_string_lossy().starts_with(prefix)) {
            cargo.env_remove(name);
        }
    }
    cargo.env("CARGO_BUILD_BUILD_DIR", project.join("target")).env("CARGO_INCREMENTAL", "0");
    cargo.env("CARGO_ENCODED_RUSTFLAGS", RUSTC_FLAGS.join("\x1f")).env("RUSTC", &compiler.path);
    cargo.env("RUSTC_WRAPPER", "").env("RUSTC_WORKSPACE_WRAPPER", "");
    child::finish(cargo.current_dir("/"), "")
}

/// Moves the libraries that Cargo names in its `messages` to `directory`. `rustc` loads the procedural macros of a
/// dependency too.
fn keep_libraries(messages: &[u8], directory: &Path) -> io::Result<()> {
    for message in messages.split(|&byte| byte == b'\n').flat_map(serde_json::from_slice::<serde_json::Value>) {
        let files = message["filenames"].as_array().into_iter().flatten().filter_map(|file| file.as_str());
        for file in files.map(Path::new) {
            let extension = file.extension().unwrap_or_default();
            let name = match message["target"]["name"].as_str() {
                _ if !["rlib", "rmeta", env::consts::DLL_EXTENSION].iter().any(|kind| extension == *kind) => continue,
                Some("pentoxide_runtime") => Path::new(LIBRARY).with_extension(extension),
                _ => file.file_name().unwrap_or_default().into(),
            };
            fs::rename(file, directory.join(name))?;
        }
    }
    Ok(())
}
