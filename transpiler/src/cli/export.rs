//! Writes a program as a Cargo project that holds the runtime.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{fs, io};

use pentoxide::internal::Form;

use crate::arguments::Shape;
use crate::failure::{Context, Failure, Outcome};
use crate::native::runtime;
use crate::program::Program;

/// The start of the manifest, by which an earlier export is known.
const MARK: &str = "# Exported by Pentoxide.";
/// Cargo allows no executable these names, or the project has a package of the name.
const RESERVED: &[&str] = &["build", "deps", "examples", "incremental", "pentoxide-runtime"];

/// By path in the project.
type Files<'a> = BTreeMap<PathBuf, &'a str>;

pub fn export(file: &Path, folder: &Path, shape: &Shape) -> Outcome {
    let program = Program::transpile(file, shape, Form::Main)?;
    let manifest = manifest(&package_name(file), program.language.name);
    let place = |path: &str| Path::new(if path == "Cargo.lock" { "" } else { "runtime" }).join(path);
    let mut files: Files = runtime::SOURCE.iter().map(|&(path, text)| (place(path), text)).collect();
    files.extend([("Cargo.toml".into(), &*manifest), ("src/main.rs".into(), &*program.rust)]);

    let unwritable = format!("cannot write to `{}`", folder.display());
    let is_export = fs::read_to_string(folder.join("Cargo.toml")).is_ok_and(|manifest| manifest.starts_with(MARK));
    let is_ours = |path: &Path| is_export && (files.contains_key(path) || path == Path::new("target"));
    if let Some(other) = other_file(folder, Path::new(""), &is_ours).context(&unwritable)? {
        let (folder, other) = (folder.display(), other.display());
        return Err(Failure::Error(format!("`{folder}` holds other files, such as `{other}`; choose a new folder")));
    }
    write(folder, &files).context(&unwritable)
}

fn package_name(file: &Path) -> String {
    let stem = file.file_stem().unwrap_or_default().to_string_lossy();
    let words: Vec<&str> = stem.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').collect();
    let name = words.into_iter().filter(|word| !word.is_empty()).collect::<Vec<&str>>().join("-");
    let is_allowed = name.starts_with(|c: char| c.is_ascii_alphabetic()) && !RESERVED.contains(&&*name);
    if is_allowed { name } else { "program".to_owned() }
}

fn manifest(name: &str, language: &str) -> String {
    let oldest = env!("CARGO_PKG_RUST_VERSION");
    format!(
        r#"{MARK}
[package]
name = "{name}"
edition = "2024"
rust-version = "{oldest}"

[dependencies]
pentoxide-runtime = {{ path = "runtime", default-features = false, features = ["{language}"] }}

[profile.dev]
opt-level = 3
debug = false
debug-assertions = false
panic = "abort"

[profile.release]
panic = "abort"

[workspace]
exclude = ["runtime"]
"#
    )
}

/// A file under `inside`, which is relative to `folder`, that is not an export's.
fn other_file(folder: &Path, inside: &Path, is_ours: &dyn Fn(&Path) -> bool) -> io::Result<Option<PathBuf>> {
    let entries = match fs::read_dir(folder.join(inside)) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
        entries => entries?,
    };
    for entry in entries {
        let entry = entry?;
        let path = inside.join(entry.file_name());
        if is_ours(&path) {
            continue;
        }
        let other = if entry.file_type()?.is_dir() { other_file(folder, &path, is_ours)? } else { Some(path) };
        if other.is_some() {
            return Ok(other);
        }
    }
    Ok(None)
}

/// All the files are written aside first, so that a full disk leaves an earlier export as it was.
fn write(folder: &Path, files: &Files) -> io::Result<()> {
    fs::create_dir_all(folder)?;
    let aside = tempfile::Builder::new().prefix(".pentoxide").tempdir_in(folder).map_err(|error| error.kind())?;
    let draft = |index: usize| aside.path().join(index.to_string());
    files.values().enumerate().try_for_each(|(index, text)| fs::write(draft(index), text))?;
    files.keys().enumerate().try_for_each(|(index, path)| {
        let path = folder.join(path);
        fs::create_dir_all(path.parent().unwrap_or(folder))?;
        fs::rename(draft(index), path)
    })
}
