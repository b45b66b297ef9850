//! What the tests and the benchmark command share.

pub mod air;
pub mod batch;
pub mod circle;
pub mod editor;
pub mod large;
pub mod package;
pub mod pagan;

/// The Rust examples of the manual run as this item's.
#[cfg(doctest)]
#[doc = include_str!("../../docs/macros.md")]
#[doc = include_str!("../../docs/bridge.md")]
#[doc = include_str!("../../docs/lang.md")]
struct Manual;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

/// The top of the checkout.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("the tests are in the workspace")
}

static BINARY: LazyLock<PathBuf> = LazyLock::new(|| executable("--bin=pentoxide"));

/// Builds the `target` of the workspace, in the profile of the caller.
pub fn executable(target: &str) -> PathBuf {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--quiet", "--workspace", target]).args((!cfg!(debug_assertions)).then_some("--release"));
    built(cargo.current_dir(root()))
}

/// The executable that a `cargo build` makes.
fn built(cargo: &mut Command) -> PathBuf {
    let output = cargo.arg("--message-format=json-render-diagnostics").output().expect("cargo runs");
    assert!(output.status.success(), "{cargo:?} fails:\n{}", String::from_utf8_lossy(&output.stderr));
    let messages = serde_json::Deserializer::from_slice(&output.stdout).into_iter::<serde_json::Value>();
    messages
        .flatten()
        .find_map(|message| message["executable"].as_str().map(PathBuf::from))
        .expect("cargo names the binary")
}

/// A folder under Cargo's target directory that lasts from run to run.
pub fn scratch(name: &str) -> PathBuf {
    let folder = BINARY.ancestors().nth(2).expect("the binary is in a profile's folder").join("scratch").join(name);
    std::fs::create_dir_all(&folder).expect("the target directory is writable");
    folder
}

/// The `pentoxide` command, freshly built, with a cache apart from the user's.
pub fn pentoxide() -> Command {
    let mut command = Command::new(&*BINARY);
    command.env("PENTOXIDE_CACHE_DIR", scratch("cache"));
    command
}
