//! Finds the Rust toolchain, and tells whether it has changed: without starting it, where that can be done.

use std::ffi::OsStr;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use crate::failure::{Context, Failure, Outcome};

pub struct Toolchain {
    cargo: PathBuf,
    rustc: PathBuf,
    /// Differs whenever `rustc` may stand for another compiler.
    pub fingerprint: String,
}

/// The compiler itself, behind any proxy.
pub struct Compiler {
    pub path: PathBuf,
    /// Its own Cargo, or else the one on the `PATH`.
    pub cargo: PathBuf,
    pub host: String,
    sysroot: String,
}

impl Toolchain {
    pub fn find() -> Outcome<Toolchain> {
        let (rustc, cargo) = (on_path("rustc")?, on_path("cargo")?);
        let mut toolchain = Toolchain { cargo, rustc, fingerprint: String::new() };
        toolchain.fingerprint = match fs::canonicalize(&toolchain.rustc) {
            Ok(real) if is_rustup(&real) => format!("{:?}{}", env::var_os("RUSTUP_TOOLCHAIN"), states(rustup_files())),
            Ok(real) if is_compiler(&real) => states([real]),
            // A version manager's shim may choose by anything, so only asking it can tell.
            _ => toolchain.compiler().map(|compiler| compiler.sysroot + &states([compiler.path]))?,
        };
        Ok(toolchain)
    }

    /// Asks in the root directory, so that no project's choice of toolchain applies.
    pub fn compiler(&self) -> Outcome<Compiler> {
        let mut command = Command::new(&self.rustc);
        command.args(["--print=sysroot", "--print=host-tuple"]).current_dir("/").stdin(Stdio::null());
        let output = command.output().context("cannot run `rustc`")?;
        let answer = String::from_utf8_lossy(&output.stdout);
        let (true, Some((sysroot, host))) = (output.status.success(), answer.trim().split_once('\n')) else {
            let (said, oldest) = (String::from_utf8_lossy(&output.stderr), env!("CARGO_PKG_RUST_VERSION"));
            return Err(Failure::Error(format!("`rustc` does not work, or is older than {oldest}:\n{}", said.trim())));
        };
        let own = |tool: &str, otherwise: &PathBuf| {
            let direct = Path::new(sysroot.trim()).join("bin").join(executable(tool));
            if direct.is_file() { direct } else { otherwise.clone() }
        };
        let (path, cargo) = (own("rustc", &self.rustc), own("cargo", &self.cargo));
        Ok(Compiler { path, cargo, host: host.to_owned(), sysroot: sysroot.to_owned() })
    }
}

/// Changes when one of the `files` does, or leads elsewhere.
fn states(files: impl IntoIterator<Item = PathBuf>) -> String {
    let state = |file: PathBuf| {
        let state = fs::metadata(&file).map(|metadata| (metadata.len(), metadata.modified().ok()));
        format!("{:?}{:?}", fs::canonicalize(&file).ok(), state.ok())
    };
    files.into_iter().map(state).collect()
}

fn is_script(file: &Path) -> bool {
    let mut start = [0; 2];
    fs::File::open(file).and_then(|mut file| file.read_exact(&mut start)).is_err() || start == *b"#!"
}

/// A proxy is a link to `rustup`, or a copy of it. Other version managers link all their shims to one program too.
fn is_rustup(file: &Path) -> bool {
    let (rustup, size) = (file.with_file_name(executable("rustup")), |file: &Path| Some(file.metadata().ok()?.len()));
    let is_proxy = size(&rustup) == size(file) && !rustup.is_symlink() && !is_script(file);
    is_proxy && rustup_files().last().is_some_and(|settings| settings.is_file())
}

fn is_compiler(file: &Path) -> bool {
    file.ends_with(executable("rustc")) && file.with_file_name("../lib/rustlib").is_dir() && !is_script(file)
}

fn executable(name: &str) -> String {
    format!("{name}{}", env::consts::EXE_SUFFIX)
}

fn on_path(tool: &str) -> Outcome<PathBuf> {
    let path = env::var_os("PATH").unwrap_or_default();
    let found = env::split_paths(&path).map(|directory| directory.join(executable(tool))).find(|file| file.is_file());
    found.and_then(|file| std::path::absolute(file).ok()).ok_or_else(|| {
        Failure::Error(format!(
            "no Rust toolchain: `{tool}` is not on the PATH\n\
             Install Rust from https://rustup.rs to run and build programs. `check` and `transpile` work without it."
        ))
    })
}

/// The files that decide what a `rustup` proxy runs.
fn rustup_files() -> Vec<PathBuf> {
    let home = env::var_os("RUSTUP_HOME").map(PathBuf::from).or_else(|| Some(env::home_dir()?.join(".rustup")));
    let Some(home) = home else { return Vec::new() };
    let toolchains = fs::read_dir(home.join("toolchains")).into_iter().flatten().flatten();
    let rustc = Path::new("bin").join(OsStr::new(&executable("rustc")));
    let mut files: Vec<PathBuf> = toolchains.map(|toolchain| toolchain.path().join(&rustc)).collect();
    files.sort();
    files.push(home.join("settings.toml"));
    files
}
