//! Finds the Rust toolchain, and tells whether it has changed without starting it.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use crate::failure::{Context, Failure, Outcome};

pub struct Toolchain {
    pub cargo: PathBuf,
    rustc: PathBuf,
    /// Differs whenever `rustc` may stand for another compiler.
    pub fingerprint: String,
}

/// The compiler itself, behind any proxy.
pub struct Compiler {
    pub path: PathBuf,
    pub host: String,
}

impl Toolchain {
    pub fn find() -> Outcome<Toolchain> {
        let (rustc, cargo) = (on_path("rustc")?, on_path("cargo")?);
        let mut fingerprint = format!("{:?}", env::var_os("RUSTUP_TOOLCHAIN"));
        for file in [rustc.clone()].into_iter().chain(rustup_files()) {
            let state = fs::metadata(&file).map(|metadata| (metadata.len(), metadata.modified().ok()));
            fingerprint += &format!("{file:?}{:?}", state.ok());
        }
        Ok(Toolchain { cargo, rustc, fingerprint })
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
        let direct = Path::new(sysroot.trim()).join("bin").join(executable("rustc"));
        Ok(Compiler { path: if direct.is_file() { direct } else { self.rustc.clone() }, host: host.to_owned() })
    }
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
