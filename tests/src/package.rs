//! A crate in the scratch folder that depends on ours.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use crate::{root, scratch};

/// Its binary is `main.rs`.
pub struct Package {
    pub folder: PathBuf,
}

impl Package {
    /// `uses` are folders of the workspace.
    pub fn new(name: &str, edition: u32, uses: &[&str]) -> Package {
        let package = Package { folder: scratch(name) };
        let uses: String =
            uses.iter().map(|used| format!("pentoxide-{used}.path = {:?}\n", root().join(used))).collect();
        let manifest = format!(
            "[package]\nname = {name:?}\nedition = \"{edition}\"\n[[bin]]\nname = {name:?}\npath = \"main.rs\"\n\
             [dependencies]\n{uses}[profile.dev]\ndebug = false\nincremental = false\n[workspace]\n"
        );
        package.write("Cargo.toml", &manifest);
        fs::copy(root().join("Cargo.lock"), package.folder.join("Cargo.lock")).expect("the workspace has a lock file");
        package
    }

    pub fn write(&self, file: &str, text: &str) {
        // An unchanged file keeps its time, and so its crate is not built again.
        if fs::read_to_string(self.folder.join(file)).ok().as_deref() != Some(text) {
            fs::write(self.folder.join(file), text).expect("the scratch folder is writable");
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
