//! The product as a stranger gets it: from a git URL, or from its packages.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use pentoxide_tests::{root, scratch};

use crate::support::{Folder, PRINTS_OK, Ran, finish};

fn empty(name: &str) -> PathBuf {
    fs::remove_dir_all(scratch(name)).unwrap();
    scratch(name)
}

fn copy(from: &Path, to: &Path) {
    if from.is_file() {
        fs::create_dir_all(to.parent().unwrap()).unwrap();
        fs::copy(from, to).unwrap();
    } else if !from.ends_with("target") && !from.ends_with("fuzz") {
        fs::read_dir(from).unwrap().flatten().for_each(|entry| copy(&entry.path(), &to.join(entry.file_name())));
    }
}

fn tool(name: &str, folder: &Path, arguments: &[&str]) -> Ran {
    let mut command = Command::new(name);
    command.args(arguments).current_dir(folder).env("CARGO_TARGET_DIR", scratch("install/target"));
    // With fixed dates, the same files make the same commit, which Cargo has already built.
    command.envs(["GIT_AUTHOR_DATE", "GIT_COMMITTER_DATE"].map(|name| (name, "2020-01-01T00:00:00Z")));
    finish(command.env("CARGO_PROFILE_DEV_DEBUG", "false").env("GIT_CONFIG_GLOBAL", ""), b"")
}

fn cargo(folder: &Path, arguments: &[&str]) -> Ran {
    tool(env!("CARGO"), folder, arguments)
}

/// A repository of the files as they are now.
static REPOSITORY: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = empty("install/repository");
    for name in [
        "Cargo.toml",
        "Cargo.lock",
        "README.md",
        "LICENSE-APACHE",
        "LICENSE-MIT",
        "macros",
        "runtime",
        "tests",
        "transpiler",
    ] {
        copy(&root().join(name), &folder.join(name));
    }
    let commit = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "commit", "--message=all"];
    for arguments in [&["init"][..], &["add", "."], &commit] {
        tool("git", &folder, arguments).output();
    }
    folder
});

fn url() -> String {
    format!("file://{}", REPOSITORY.display())
}

fn runs_all_five_languages(installed: &Path) {
    let folder = Folder::with(&PRINTS_OK);
    for (name, _) in PRINTS_OK {
        let mut command = Command::new(installed.join("bin/pentoxide"));
        command.args(["run", name]).current_dir(folder.0.path()).env("PENTOXIDE_CACHE_DIR", scratch("cache"));
        assert_eq!(finish(&mut command, b"").output(), "ok\n");
    }
}

#[test]
fn the_command_installs_from_a_git_url() {
    let folder = empty("install/from-git");
    cargo(&folder, &["install", "--debug", "--locked", "--root=.", "--git", &url(), "pentoxide"]).output();
    runs_all_five_languages(&folder);
}

#[test]
fn the_command_installs_from_its_packages_and_outlives_them() {
    let (folder, sources) = (empty("install/from-packages"), tempfile::tempdir().unwrap().keep());
    cargo(&REPOSITORY, &["package", "--workspace", "--exclude=pentoxide-tests", "--no-verify"]).output();
    let names = ["pentoxide", "pentoxide-runtime", "pentoxide-attribute"];
    let [command, runtime, attribute] = names.map(|name| {
        let package = format!("{name}-{}", env!("CARGO_PKG_VERSION"));
        let archive = scratch("install/target").join(format!("package/{package}.crate"));
        tool("tar", &sources, &["xzmf", archive.to_str().unwrap()]).output();
        assert!(
            ["README.md", "LICENSE-APACHE", "LICENSE-MIT"]
                .iter()
                .all(|file| sources.join(&package).join(file).is_file())
        );
        sources.join(package).to_str().unwrap().to_owned()
    });
    let [runtime, attribute] = [(names[1], runtime), (names[2], attribute)]
        .map(|(name, path)| format!("--config=patch.crates-io.{name}.path={path:?}"));
    cargo(&folder, &["install", "--debug", "--offline", "--root=.", &runtime, &attribute, "--path", &command]).output();
    fs::remove_dir_all(sources).unwrap();
    runs_all_five_languages(&folder);
}

#[test]
fn a_crate_uses_the_macros_and_a_build_script_by_git_url() {
    let folder = empty("install/user");
    copy(&root().join("transpiler/examples/build-script"), &folder);
    copy(&root().join("Cargo.lock"), &folder.join("Cargo.lock"));
    let edit = |name: &str, old: &str, new: &str| {
        let text = fs::read_to_string(folder.join(name)).unwrap();
        assert!(text.contains(old));
        fs::write(folder.join(name), text.replace(old, new)).unwrap();
    };
    let git = format!("git = {:?}", url());
    edit("Cargo.toml", "path = \"../../../runtime\"", &git);
    edit("Cargo.toml", "path = \"../../../transpiler\"", &git);
    let macros = format!("pentoxide-macros = {{ {git}, default-features = false, features = [\"pagan\"] }}");
    edit("Cargo.toml", "[dependencies]", &format!("[dependencies]\n{macros}"));
    edit("src/main.rs", "Ok(())", "pentoxide_macros::pagan! { print(6 * 7) }.map(drop)");
    assert_eq!(cargo(&folder, &["run"]).output(), "tea: 12\ncake: 14\ntotal: 26\n42");

    edit("scripts/prices.pgn", "7", "10\nprint\n(\"\")");
    let ran = cargo(&folder, &["run"]);
    ran.fails(0, "--> scripts/prices.pgn:4:1");
    assert_eq!(ran.stdout, "tea: 12\ncake: 20\ntotal: 32\n42");

    edit("scripts/prices.pgn", "10", "tee");
    let ran = cargo(&folder, &["run"]);
    ran.fails(101, "2 | var cake = tee");
    ran.fails(101, "did you mean `tea`?");
}

#[test]
fn a_crate_uses_the_bridge_by_git_url() {
    let folder = empty("install/checkout");
    for part in ["src", "rules"] {
        copy(&root().join("samples/checkout").join(part), &folder.join(part));
    }
    copy(&root().join("Cargo.lock"), &folder.join("Cargo.lock"));
    let (manifest, git) =
        (fs::read_to_string(root().join("samples/checkout/Cargo.toml")).unwrap(), format!("git = {:?}", url()));
    fs::write(
        folder.join("Cargo.toml"),
        manifest.replace("path = \"../../macros\"", &git).replace("path = \"../../runtime\"", &git),
    )
    .unwrap();
    assert!(cargo(&folder, &["run"]).output().contains("shipping: 495, total: 3915"));

    let rules = folder.join("rules/pricing.pgn");
    fs::write(&rules, fs::read_to_string(&rules).unwrap().replace("495", "500")).unwrap();
    assert!(cargo(&folder, &["run"]).output().contains("shipping: 500, total: 3920"));
}
