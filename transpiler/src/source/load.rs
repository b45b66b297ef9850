//! How files reach the compiler.

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::MAX_SIZE;

/// A file's contents.
#[derive(Clone, Debug)]
pub struct Loaded {
    pub bytes: Vec<u8>,
    /// The same for every path that leads to this file. `None` if it is not a file.
    pub identity: Option<PathBuf>,
}

/// Supplies the files that a program includes.
pub trait Loader {
    /// Reads `path`, which is relative to the working directory unless it is absolute.
    fn load(&mut self, path: &Path) -> io::Result<Loaded>;
}

/// Reads files from the disk.
#[derive(Default)]
pub struct Disk {
    /// Stands for the working directory. If it is empty, the process's own is used.
    pub root: PathBuf,
}

impl Disk {
    /// The folder of the package that Cargo is building stands for the working directory.
    pub fn of_package() -> Disk {
        Disk { root: std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default().into() }
    }
}

impl Loader for Disk {
    fn load(&mut self, path: &Path) -> io::Result<Loaded> {
        let path = self.root.join(path);
        // Opening a pipe or a terminal could wait for ever.
        if !fs::metadata(&path)?.is_file() {
            return Err(io::Error::new(io::ErrorKind::InvalidInput, "it is not a regular file"));
        }
        Ok(Loaded { bytes: read_limited(fs::File::open(&path)?)?, identity: Some(fs::canonicalize(&path)?) })
    }
}

/// Reads all of `reader`, or enough of it to show that it is too large in any encoding.
pub fn read_limited(reader: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(2 * MAX_SIZE as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}
