//! The cached runtime is built with the Cargo and the compiler that the user has, and is shaped by neither's settings.

use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use crate::support::{Folder, finish};

fn folder() -> Folder {
    Folder::with(&[
        ("main.pgn", "println(\"before\") error(\"gave up\")"),
        ("main.lang", "print | 1; 1 / (read | u8);"),
    ])
}

#[track_caller]
fn assert_works(folder: &Folder, variables: &[(&str, &str)], program: &str) {
    let mut command = folder.command(&["run", program]);
    let ran = finish(command.env("PENTOXIDE_CACHE_DIR", "cache").envs(variables.iter().copied()), b"0");
    ran.fails(1, &format!(" --> {program}:1:"));
    assert_eq!(ran.stdout.lines().count(), 1);
}

fn entries(folder: &Folder) -> Vec<PathBuf> {
    fs::read_dir(folder.0.path().join("cache/pentoxide-entries")).unwrap().map(|entry| entry.unwrap().path()).collect()
}

#[test]
fn a_configuration_of_cargo_does_not_shape_the_runtime() {
    let (folder, home) =
        (folder(), env::var_os("CARGO_HOME").map_or(env::home_dir().unwrap().join(".cargo"), Into::into));
    let registries = fs::read_to_string(home.join("config.toml")).unwrap_or_default();
    let profiles = "[profile.release]\npanic = 'unwind'\nlto = 'fat'\nopt-level = 0\ndebug = true\n\
        [profile.release.package.pentoxide-runtime]\noverflow-checks = true\ndebug-assertions = true\n";
    folder.write("home/config.toml", format!("{registries}\n{profiles}"));
    symlink(home.join("registry"), folder.0.path().join("home/registry")).unwrap();
    let home = folder.0.path().join("home");
    let variables =
        [("CARGO_HOME", home.to_str().unwrap()), ("CARGO_PROFILE_RELEASE_PANIC", "unwind"), ("RUSTC_WRAPPER", "false")];
    assert_works(&folder, &variables, "main.pgn");

    let library = entries(&folder).into_iter().find_map(|entry| fs::read(entry.join("libpentoxide_runtime.rlib")).ok());
    let library = String::from_utf8_lossy(&library.unwrap()).into_owned();
    assert!(!library.contains("panic_const_add_overflow") && !library.contains(".debug_info"));
}

#[test]
fn a_new_layout_of_cargo_works() {
    if !Command::new("rustup").args(["run", "nightly", "rustc", "-V"]).output().is_ok_and(|ran| ran.status.success()) {
        return eprintln!("skipped, as there is no nightly Rust");
    }
    let variables = [
        ("RUSTUP_TOOLCHAIN", "nightly"),
        ("CARGO_UNSTABLE_BUILD_DIR_NEW_LAYOUT", "true"),
        ("CARGO_UNSTABLE_NO_EMBED_METADATA", "true"),
    ];
    assert_works(&folder(), &variables, "main.lang");
}

#[test]
fn a_shim_that_picks_another_compiler_is_noticed_and_the_old_one_can_go() {
    let (folder, sysroot) = (folder(), finish(Command::new("rustc").arg("--print=sysroot"), b"").output());
    let script = |name: &str, text: &str| {
        folder.write(name, format!("#!/bin/sh\n{text}\n"));
        fs::set_permissions(folder.0.path().join(name), fs::Permissions::from_mode(0o755)).unwrap();
    };
    let (top, rustc) = (folder.0.path().display(), Path::new(sysroot.trim()).join("bin/rustc"));
    script("shim/rustc", &format!("exec \"{top}/$(cat '{top}/choice')/bin/rustc\" \"$@\""));
    let path = format!("{top}/shim:{}", env::var("PATH").unwrap());
    for version in ["old", "new"] {
        let answer = format!("echo '{top}/{version}'; exec {rustc:?} --print=host-tuple");
        script(
            &format!("{version}/bin/rustc"),
            &format!("[ \"$1\" = --print=sysroot ] && {{ {answer}; }}\nexec {rustc:?} \"$@\""),
        );
        folder.write("choice", version);
        assert_works(&folder, &[("PATH", &path)], "main.pgn");
        fs::remove_dir_all(folder.0.path().join(version)).unwrap();
    }
    assert_eq!(entries(&folder).len(), 4);
}
