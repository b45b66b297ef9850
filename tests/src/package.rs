//! A crate in the scratch folder that depends on ours.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::{built, root, scratch};

/// Its binary is `main.rs`.
pub struct Package {
    pub folder: PathBuf,
}

impl Package {
    /// `uses` are folders of the workspace.
    pub fn new(name: &str, edition: u32, uses: &[&str]) -> Package {
        let uses: String = uses.iter().map(|used| format!("pentoxide-{used}.path = \"$ROOT/{used}\"\n")).collect();
        Package::with_dependencies(name, edition, &uses)
    }

    /// `dependencies` follows that heading in the manifest. In it, `$ROOT` is the top of the checkout.
    pub fn with_dependencies(name: &str, edition: u32, dependencies: &str) -> Package {
        let package = Package { folder: scratch(name) };
        let dependencies = dependencies.replace("$ROOT", &root().to_string_lossy().escape_debug().to_string());
        let manifest = format!(
            "[package]\nname = {name:?}\nedition = \"{edition}\"\n[[bin]]\nname = {name:?}\npath = \"main.rs\"\n\
             [dependencies]\n{dependencies}\n[profile.dev]\ndebug = false\nincremental = false\n[workspace]\n"
        );
        package.write("Cargo.toml", &manifest);
        fs::copy(root().join("Cargo.lock"), package.folder.join("Cargo.lock")).expect("the workspace has a lock file");
        package
    }

    /// Writes all that `folder` holds.
    pub fn copy(&self, folder: &Path) {
        let mut pending = vec![folder.to_owned()];
        while let Some(path) = pending.pop() {
            match fs::read_dir(&path) {
                Ok(entries) => pending.extend(entries.flatten().map(|entry| entry.path())),
                Err(_) => self.write(
                    path.strip_prefix(folder).expect("it is inside"),
                    &fs::read_to_string(&path).expect("it is text"),
                ),
            }
        }
    }

    /// Builds the binary, with more `arguments` for Cargo.
    pub fn build(&self, arguments: &[&str]) -> PathBuf {
        built(self.cargo("build").args(arguments))
    }

    pub fn write(&self, file: impl AsRef<Path>, text: &str) {
        let file = self.folder.join(file);
        // An unchanged file keeps its time, and so its crate is not built again.
        if fs::read_to_string(&file).ok().as_deref() != Some(text) {
            let folder = fs::create_dir_all(file.parent().unwrap_or(&self.folder));
            folder.and_then(|()| fs::write(&file, text)).expect("the scratch folder is writable");
        }
    }

    /// All such crates share what they build.
    pub fn cargo(&self, command: &str) -> Command {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args([command, "--quiet", "--offline", "--target-dir"]).arg(scratch("batch-target"));
        cargo.current_dir(&self.folder);
        cargo
    }
}
