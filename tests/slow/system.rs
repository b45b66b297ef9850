//! Terminals, signals, and faults of the machine.

use std::fs::{self, File};
use std::io::Read;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{Child, Command};
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process};
use rustix::pty::{self, OpenptFlags};

use crate::support::{Folder, finish};

fn set_mode(path: &Path, mode: u32) {
    fs::set_permissions(path, fs::Permissions::from_mode(mode)).unwrap();
}

fn wait_until(what: &str, mut holds: impl FnMut() -> bool) {
    let held = (0..6000).any(|_| holds() || (std::thread::sleep(Duration::from_millis(10)), false).1);
    assert!(held, "waited in vain until {what}");
}

/// The command lines that mention `folder`.
fn processes_in(folder: &Folder) -> Vec<String> {
    let lines =
        fs::read_dir("/proc").unwrap().flatten().flat_map(|process| fs::read_to_string(process.path().join("cmdline")));
    lines.filter(|line| line.contains(folder.0.path().to_str().unwrap())).collect()
}

/// `command`, started by a shell after `setting`.
fn after(setting: &str, command: &Command) -> Command {
    let mut shell = Command::new("sh");
    shell
        .arg("-c")
        .arg(format!("{setting}; exec \"$@\""))
        .arg("sh")
        .arg(command.get_program())
        .args(command.get_args());
    shell.envs(command.get_envs().flat_map(|(name, value)| Some((name, value?))));
    shell.current_dir(command.get_current_dir().unwrap());
    shell
}

#[test]
fn colour_comes_only_on_a_terminal_and_never_under_no_color() {
    let folder = Folder::with(&[("main.pgn", "nope")]);
    let on_terminal = |no_color: &str| {
        let master = pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
        pty::unlockpt(&master).unwrap();
        let terminal = File::options().write(true).open(pty::ptsname(&master, []).unwrap().to_str().unwrap()).unwrap();
        let mut command = folder.command(&["check", "main.pgn"]);
        command.env_clear().env("TERM", "xterm").env("NO_COLOR", no_color).stderr(terminal).status().unwrap();
        drop(command);
        let mut shown = Vec::new();
        // A closed terminal ends in an error.
        let _ = File::from(master).read_to_end(&mut shown);
        String::from_utf8(shown).unwrap()
    };
    assert!(on_terminal("").contains('\x1b'));
    for plain in [on_terminal("1"), finish(folder.command(&["check", "main.pgn"]).env_clear(), b"").stderr] {
        assert!(plain.contains("nope") && !plain.contains('\x1b'));
    }
}

/// One test, since it has to build a runtime of its own.
#[test]
fn the_cache_is_private_and_survives_an_interrupt_a_kill_and_a_new_toolchain() {
    let folder = Folder::with(&[("main.bpl", "(print 7)"), ("other.bpl", "(print 8)")]);
    let (cache, bin) = (folder.0.path().join("cache"), folder.0.path().join("bin"));
    let command = |file: &str| {
        let mut command = folder.command(&["run", file]);
        command.env("PENTOXIDE_CACHE_DIR", &cache);
        command
    };
    let stop_in_mid_build = |signal: Signal| {
        let mut child: Child = command("main.bpl").spawn().unwrap();
        wait_until("the build starts", || processes_in(&folder).iter().any(|line| line.contains("--crate-name")));
        kill_process(Pid::from_child(&child), signal).unwrap();
        assert_eq!(child.wait().unwrap().signal(), Some(signal.as_raw()));
    };
    stop_in_mid_build(Signal::INT);
    wait_until("no child is left", || processes_in(&folder).is_empty());
    let entries = cache.join("pentoxide-entries");
    for draft in fs::read_dir(&entries).unwrap() {
        let built = Command::new("find").arg(draft.unwrap().path()).args(["-name", "libpentoxide*"]).output().unwrap();
        assert_eq!(built.stdout, b"", "the build went on");
    }
    stop_in_mid_build(Signal::KILL);
    assert_eq!(finish(&mut command("main.bpl"), b"").output(), "7\n");
    assert_eq!(fs::metadata(&entries).unwrap().permissions().mode() & 0o077, 0);

    folder.write("bin/rustc", "#!/bin/sh\necho this is another compiler >&2; exit 1");
    set_mode(&bin.join("rustc"), 0o755);
    let path = format!("{}:{}", bin.display(), std::env::var("PATH").unwrap());
    finish(command("main.bpl").env("PATH", path), b"").fails(1, "this is another compiler");

    // Permissions do not hold the superuser back, but a file in the place of the locks does.
    fs::remove_dir_all(cache.join("pentoxide-locks")).unwrap();
    folder.write("cache/pentoxide-locks", "");
    set_mode(&entries, 0o500);
    assert_eq!(finish(&mut command("main.bpl"), b"").output(), "7\n");
    finish(&mut command("other.bpl"), b"").fails(1, "cannot write to the cache");

    set_mode(&entries, 0o777);
    finish(&mut command("main.bpl"), b"").fails(1, "another user can write to the cache");
    wait_until("the killed command's build ends", || processes_in(&folder).is_empty());
}

#[test]
fn a_full_disk_is_an_error_that_leaves_the_output_as_it_was() {
    let folder = Folder::with(&[("main.pgn", "println(1)"), ("out.rs", "precious")]);
    folder.run(&["transpile", "main.pgn", "-o", "/dev/full"]).fails(1, "No space left");
    for action in ["transpile", "run"] {
        finish(&mut after("exec >/dev/full", &folder.command(&[action, "main.pgn"])), b"").fails(1, "No space left");
    }
    let command = folder.command(&["transpile", "main.pgn", "-o", "out.rs"]);
    finish(&mut after("trap '' XFSZ; ulimit -f 0", &command), b"").fails(1, "cannot write `out.rs`");
    assert_eq!((&*folder.read("out.rs"), fs::read_dir(folder.0.path()).unwrap().count()), ("precious", 2));
}

#[test]
fn what_is_far_past_a_limit_is_refused_within_4_gib() {
    let folder = Folder::with(&[]);
    for (name, _) in crate::support::PRINTS_OK {
        let capped = |arguments: &[&str]| finish(&mut after("ulimit -v 4194304", &folder.command(arguments)), b"");
        folder.write(name, "( ".repeat(1 << 20));
        capped(&["run", name]).fails(1, "nest more than");
        File::create(folder.0.path().join(name)).unwrap().set_len(8 << 30).unwrap();
        capped(&["run", name]).fails(1, "larger than 16 MiB");
    }
}
