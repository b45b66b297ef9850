//! Packs the runtime's source and locked dependency versions into the command.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    if env::var_os("CARGO_FEATURE_CLI").is_none() {
        return Ok(());
    }
    let [runtime, attribute] = pentoxide_runtime::SOURCE_DIRS.map(Path::new);
    // A packaged runtime has a lock file of its own. In a checkout, the workspace has it.
    let lock = runtime.ancestors().take(2).map(|folder| folder.join("Cargo.lock")).find(|lock| lock.is_file());
    let mut files = Vec::from_iter(lock.map(|lock| ("Cargo.lock".to_owned(), lock)));
    for (prefix, root) in [("", runtime), ("attribute/", attribute)] {
        println!("cargo::rerun-if-changed={}", root.join("src").display());
        // Packaging takes the paths of dependencies out of a manifest, and keeps the original beside it.
        let original = Some(root.join("Cargo.toml.orig")).filter(|original| original.is_file());
        files.push((format!("{prefix}Cargo.toml"), original.unwrap_or_else(|| root.join("Cargo.toml"))));
        gather(&root.join("src"), &format!("{prefix}src"), &mut files)?;
    }
    files.sort();

    let mut hasher = DefaultHasher::new();
    for (name, path) in &files {
        println!("cargo::rerun-if-changed={}", path.display());
        (name, fs::read(path)?).hash(&mut hasher);
    }
    println!("cargo::rustc-env=RUNTIME_SOURCE_HASH={:016x}", hasher.finish());

    let entries: String = files.iter().map(|(name, path)| format!("({name:?}, include_str!({path:?})),\n")).collect();
    let out = PathBuf::from(env::var_os("OUT_DIR").ok_or(io::ErrorKind::NotFound)?);
    fs::write(out.join("runtime_source.rs"), format!("&[\n{entries}]\n"))
}

fn gather(folder: &Path, prefix: &str, files: &mut Vec<(String, PathBuf)>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = format!("{prefix}/{}", entry.file_name().display());
        if entry.file_type()?.is_dir() {
            gather(&entry.path(), &name, files)?;
        } else if name.ends_with(".rs") {
            files.push((name, entry.path()));
        }
    }
    Ok(())
}
