use std::fs;
use std::path::{Path, PathBuf};
use std::process::Stdio;

use crate::support::{Folder, Ran, finish};

fn run_with_cache(folder: &Folder, arguments: &[&str]) -> Ran {
    finish(folder.command(arguments).env("PENTOXIDE_CACHE_DIR", "cache"), b"")
}

fn entries(cache: &Path) -> Vec<PathBuf> {
    fs::read_dir(cache.join("pentoxide-entries")).unwrap().map(|entry| entry.unwrap().path()).collect()
}

#[test]
fn a_changed_include_or_option_is_noticed() {
    let folder = Folder::with(&[("main.pgn", "@lib.pgn\nprint(n - 3 - 2)"), ("lib.pgn", "var n = 10")]);
    assert_eq!(folder.run(&["run", "main.pgn"]).output(), "5");
    assert_eq!(folder.run(&["run", "main.pgn", "--dialect", "original"]).output(), "9");
    folder.write("lib.pgn", "var n = 20");
    assert_eq!(folder.run(&["run", "main.pgn"]).output(), "15");
}

/// One test, since it has to build a runtime of its own.
#[test]
fn an_empty_cache_is_filled_by_parallel_runs_then_reused_mended_and_cleaned() {
    let folder = Folder::with(&[("main.pgn", "print(7)"), ("cache/mine", "kept"), ("Cargo.toml", "[workspace]")]);
    let cache = folder.0.path().join("cache");
    let start = || {
        let mut command = folder.command(&["run", "main.pgn"]);
        command.env("PENTOXIDE_CACHE_DIR", &cache).env("RUSTFLAGS", "--wrong").env("CARGO_TARGET_DIR", "elsewhere");
        command.stdout(Stdio::piped()).spawn().unwrap()
    };
    for child in [(); 8].map(|()| start()) {
        assert_eq!(child.wait_with_output().unwrap().stdout, b"7");
    }
    assert_eq!(entries(&cache).len(), 2);

    let executable = entries(&cache).into_iter().map(|entry| entry.join("program")).find(|file| file.exists()).unwrap();
    let built = || fs::metadata(&executable).unwrap().modified().unwrap();
    let first = built();
    assert_eq!(run_with_cache(&folder, &["run", "main.pgn"]).output(), "7");
    assert_eq!(built(), first);

    fs::write(&executable, "damaged").unwrap();
    assert_eq!(run_with_cache(&folder, &["run", "main.pgn"]).output(), "7");

    run_with_cache(&folder, &["cache", "clean"]).output();
    assert_eq!((entries(&cache).len(), &*folder.read("cache/mine")), (0, "kept"));
}
