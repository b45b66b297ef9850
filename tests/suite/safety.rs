//! The trials of `hosts/safety.rs`, under each panic strategy. With `PENTOXIDE_VALGRIND` set, they run under valgrind.

use std::fs;
use std::process::Command;

use pentoxide_tests::package::Package;
use pentoxide_tests::root;

use crate::support::{Ran, finish};

const TRIALS: [&str; 9] = [
    "loops_that_pause_freeing",
    "handles_under_another_configuration",
    "handles_that_are_kept_or_used_again",
    "destructors_that_free_a_viewed_array",
    "destructors_that_run_programs",
    "closures_after_errors",
    "programs_after_errors",
    "values_at_the_end_of_a_thread",
    "large_values_on_a_small_thread",
];

/// Runs the `trials`, and gives the outcome of the one that has to panic.
fn try_all(strategy: &str, trials: &[&str]) -> Ran {
    let package = Package::new(&format!("safety-{strategy}"), 2024, &["macros", "runtime"]);
    for (name, source) in [("main.rs", "safety.rs"), ("till.pgn", "till.pgn"), ("till.air", "till.air")] {
        package.write(name, &fs::read_to_string(root().join("tests/hosts").join(source)).unwrap());
    }
    let executable = package.build(&[&format!("--config=profile.dev.panic='{strategy}'")]);
    let attempt = |trial: &str| {
        let mut valgrind = Command::new("valgrind");
        valgrind.args(["--quiet", "--error-exitcode=9", "--max-stackframe=1000000000"]).arg(&executable);
        let mut command = std::env::var_os("PENTOXIDE_VALGRIND").map_or(Command::new(&executable), |_| valgrind);
        finish(command.arg(trial), b"")
    };
    trials.iter().for_each(|trial| _ = attempt(trial).output());
    // Valgrind's own memory would be counted.
    finish(Command::new(&executable).arg("stacks_grow_and_are_given_back"), b"").output();

    let panicked = attempt("conversion_that_panics_in_a_closure");
    assert!(panicked.stderr.contains("panicked") && panicked.stderr.contains("too large"), "{panicked:?}");
    assert!(!panicked.stderr.contains("Invalid"), "{}", panicked.stderr);
    panicked
}

#[test]
fn safe_rust_stays_safe_where_a_panic_unwinds() {
    assert_eq!(try_all("unwind", &[&TRIALS[..], &["panicking_destructors"]].concat()).status, Some(101));
}

#[test]
fn safe_rust_stays_safe_where_a_panic_aborts() {
    assert_eq!(try_all("abort", &TRIALS).status, None);
}

#[test]
fn an_executable_has_its_memory_and_its_depth_under_a_limit_on_address_space() {
    let program = "var a = Array(40000000) arraySet(a, 5, 100000)\n\
        function f(n) { if (n) f(n - 1) + 1 else 0 } println(f(arrayGet(a, 5))) f(-1)";
    let folder = crate::support::Folder::with(&[("main.pgn", program)]);
    folder.run(&["build", "main.pgn"]).output();
    let ran = finish(Command::new("sh").args(["-c", "ulimit -v 400000; ./main"]).current_dir(folder.0.path()), b"");
    ran.fails(1, "the recursion is too deep");
    assert_eq!(ran.stdout, "100000\n");
}
