//! The user's cache of built runtimes and programs.
//!
//! An entry is a folder that is built under another name and then renamed, so a kill leaves no half of one. Its seal
//! holds a hash of its files: a damaged entry is built again. Whoever uses an entry holds a shared lock on its seal,
//! and nothing that is locked is removed.

use std::fmt::{self, Display};
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use etcetera::BaseStrategy;
use twox_hash::XxHash3_128;

use crate::failure::{Context, Failure, Outcome};

/// Past this size, the entries that were used longest ago are removed.
const MAX_SIZE: u64 = 512 << 20;
const SEAL: &str = "seal";
/// Builds of entries whose keys start alike take turns, which bounds the number of lock files.
const LOCK_PREFIX: usize = 2;

/// A hash of all that an entry depends on.
#[derive(Clone, Copy)]
pub struct Key(u128);

impl Key {
    pub fn of(parts: &[&[u8]]) -> Key {
        let hashes: Vec<u8> = parts.iter().flat_map(|part| XxHash3_128::oneshot(part).to_le_bytes()).collect();
        Key(XxHash3_128::oneshot(&hashes))
    }

    /// Reads it in pieces: fresh memory for a whole executable would take longer than running a short one does.
    fn of_file(path: &Path) -> io::Result<Key> {
        let (mut file, mut hasher) = (BufReader::with_capacity(1 << 16, File::open(path)?), XxHash3_128::new());
        while let piece @ [_, ..] = file.fill_buf()? {
            hasher.write(piece);
            let length = piece.len();
            file.consume(length);
        }
        Ok(Key(hasher.finish_128()))
    }
}

impl Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:032x}", self.0)
    }
}

pub struct Cache {
    /// Folders of our own inside the cache directory, which may hold other things too.
    entries: PathBuf,
    locks: PathBuf,
}

/// An entry that stays for as long as this does.
pub struct Entry {
    pub path: PathBuf,
    _seal: File,
}

impl Cache {
    pub fn open() -> Outcome<Cache> {
        let chosen = std::env::var_os("PENTOXIDE_CACHE_DIR").filter(|path| !path.is_empty()).map(PathBuf::from);
        let root = chosen.or_else(|| Some(etcetera::choose_base_strategy().ok()?.cache_dir().join("pentoxide")));
        let root =
            root.ok_or_else(|| Failure::Error("there is no home directory; set `PENTOXIDE_CACHE_DIR`".to_owned()))?;
        let root = std::path::absolute(root).context("cannot find the cache")?;
        Ok(Cache { entries: root.join("pentoxide-entries"), locks: root.join("pentoxide-locks") })
    }

    /// The entry of this `kind` and `key`. If there is none, `build` fills a folder for it.
    pub fn entry(&self, kind: &str, key: Key, build: impl FnOnce(&Path) -> Outcome) -> Outcome<Entry> {
        let name = format!("{kind}-{key}");
        // The compiler of a command that was killed may still be writing to that one's draft.
        let (path, draft) = (self.entries.join(&name), self.entries.join(format!("{name}.{}", std::process::id())));
        self.check_owner()?;
        if let Ok(entry) = Entry::open(&path) {
            return Ok(entry);
        }
        let unusable = || {
            format!("cannot write to the cache in `{}` (set `PENTOXIDE_CACHE_DIR` to move it)", self.root().display())
        };
        let turn = self.lock_file(&name).and_then(|turn| turn.lock().map(|()| turn)).context(unusable())?;
        if let Ok(entry) = Entry::open(&path) {
            return Ok(entry);
        }
        remove(&path).and_then(|()| remove(&draft)).and_then(|()| create_private(&draft)).context(unusable())?;
        build(&draft).inspect_err(|_| drop(remove(&draft)))?;
        let sealed = digest(&draft).and_then(|digest| fs::write(draft.join(SEAL), digest));
        let entry =
            sealed.and_then(|()| fs::rename(&draft, &path)).and_then(|()| Entry::open(&path)).context(unusable())?;
        drop(turn);
        // A cache that cannot be trimmed still works.
        let _ = self.trim(MAX_SIZE);
        Ok(entry)
    }

    pub fn clean(&self) -> Outcome {
        match self.trim(0) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
            other => other.context(format_args!("cannot empty the cache in `{}`", self.root().display())),
        }
    }

    fn root(&self) -> &Path {
        self.entries.parent().unwrap_or(&self.entries)
    }

    /// What is in the cache gets run, so it must be nobody else's.
    fn check_owner(&self) -> Outcome {
        #[cfg(unix)]
        if let Ok(metadata) = fs::metadata(&self.entries) {
            use std::os::unix::fs::MetadataExt;
            if metadata.uid() != rustix::process::geteuid().as_raw() || metadata.mode() & 0o022 != 0 {
                let root = self.root().display();
                return Err(Failure::Error(format!(
                    "another user can write to the cache in `{root}`; set `PENTOXIDE_CACHE_DIR`"
                )));
            }
        }
        Ok(())
    }

    /// The file whose lock is the right to make or remove the entry `name`, or its draft.
    fn lock_file(&self, name: &str) -> io::Result<File> {
        create_private(&self.locks)?;
        let length = name.find('-').map_or(0, |dash| dash + 1) + LOCK_PREFIX;
        File::create(self.locks.join(name.chars().take(length).collect::<String>()))
    }

    /// Removes abandoned drafts, and the oldest entries until the rest fit in `size`.
    fn trim(&self, size: u64) -> io::Result<()> {
        let mut entries = Vec::new();
        for entry in fs::read_dir(&self.entries)? {
            let path = entry?.path();
            let used = fs::metadata(path.join(SEAL)).and_then(|seal| seal.modified()).ok();
            let files = fs::read_dir(&path).into_iter().flatten().flatten();
            entries.push((
                used,
                files.filter_map(|file| file.metadata().ok()).map(|file| file.len()).sum::<u64>(),
                path,
            ));
        }
        entries.sort();
        let mut total: u64 = entries.iter().map(|&(_, size, _)| size).sum();
        for (used, bytes, path) in entries {
            if used.is_some() && total <= size {
                break;
            }
            let turn = self.lock_file(&path.file_name().unwrap_or_default().to_string_lossy())?;
            let seal = File::open(path.join(SEAL)).ok();
            if turn.try_lock().is_ok() && seal.as_ref().is_none_or(|seal| seal.try_lock().is_ok()) {
                remove(&path)?;
                total -= bytes;
            }
        }
        Ok(())
    }
}

impl Entry {
    /// Fails if the entry is missing or damaged.
    fn open(path: &Path) -> io::Result<Entry> {
        let seal = File::open(path.join(SEAL))?;
        seal.lock_shared()?;
        if io::read_to_string(&seal)? != digest(path)? {
            return Err(io::ErrorKind::InvalidData.into());
        }
        // A read-only cache keeps its old times.
        let _ = seal.set_modified(SystemTime::now());
        Ok(Entry { path: path.to_owned(), _seal: seal })
    }
}

/// A hash of the files in `directory`, but for the seal.
fn digest(directory: &Path) -> io::Result<String> {
    let mut files = fs::read_dir(directory)?.map(|file| Ok(file?.file_name())).collect::<io::Result<Vec<_>>>()?;
    files.sort();
    let mut lines = String::new();
    for name in files.iter().filter(|&name| name != SEAL) {
        let file = directory.join(name);
        #[cfg(unix)]
        let runs = std::os::unix::fs::MetadataExt::mode(&fs::metadata(&file)?) & 0o100 != 0;
        #[cfg(not(unix))]
        let runs = true;
        lines += &format!("{} {runs} {}\n", Key::of_file(&file)?, name.display());
    }
    Ok(lines)
}

fn remove(path: &Path) -> io::Result<()> {
    match fs::symlink_metadata(path) {
        Ok(metadata) if metadata.is_dir() => fs::remove_dir_all(path),
        Ok(_) => fs::remove_file(path),
        Err(_) => Ok(()),
    }
}

fn create_private(directory: &Path) -> io::Result<()> {
    let mut builder = fs::DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(directory)
}
