//! Packs the runtime's source and locked dependency versions into the command.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    if env::var_os("CARGO_FEATURE_CLI").is_none() {
        return Ok(());
    }
    let root = Path::new(pentoxide_runtime::SOURCE_DIR);
    println!("cargo::rerun-if-changed={}", root.join("src").display());
    let mut files = vec![("Cargo.toml".to_owned(), root.join("Cargo.toml"))];
    // A packaged runtime has a lock file of its own. In a checkout, the workspace has it.
    let lock = root.ancestors().take(2).map(|folder| folder.join("Cargo.lock")).find(|lock| lock.is_file());
    files.extend(lock.map(|lock| ("Cargo.lock".to_owned(), lock)));
    gather(root, "src", &mut files)?;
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

fn gather(root: &Path, folder: &str, files: &mut Vec<(String, PathBuf)>) -> io::Result<()> {
    for entry in fs::read_dir(root.join(folder))? {
        let entry = entry?;
        let name = format!("{folder}/{}", entry.file_name().display());
        if entry.file_type()?.is_dir() {
            gather(root, &name, files)?;
        } else if name.ends_with(".rs") {
            files.push((name, entry.path()));
        }
    }
    Ok(())
}
