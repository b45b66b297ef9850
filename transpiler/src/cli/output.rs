//! Writes what a command made. A file is replaced whole or not at all.

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::Path;

use crate::failure::{Context, Outcome};

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Text,
    Executable,
}

pub fn write_file(path: &Path, bytes: &[u8], mode: Mode) -> Outcome {
    replace(path, bytes, mode).context(format_args!("cannot write `{}`", path.display()))
}

fn replace(path: &Path, bytes: &[u8], mode: Mode) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    // A device or a pipe is written to, not replaced.
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        return fs::write(path, bytes);
    }
    // A symbolic link stays one.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(if mode == Mode::Executable {
        0o777
    } else {
        0o666
    }));
    // The error of `tempfile` would name the temporary file.
    let plain = |error: io::Error| io::Error::from(error.kind());
    let mut file = builder.prefix(".pentoxide").tempfile_in(path.parent().unwrap_or(Path::new(""))).map_err(plain)?;
    file.as_file_mut().write_all(bytes)?;
    if let Some(existing) = existing.filter(|_| mode == Mode::Text) {
        file.as_file().set_permissions(existing.permissions())?;
    }
    file.as_file().sync_all()?;
    file.persist(path).map(drop).map_err(|error| error.error)
}

pub fn write_stdout(text: impl AsRef<[u8]>) -> Outcome {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(text.as_ref()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        other => other.context("cannot write to standard output"),
    }
}
