//! Runs `cargo` and `rustc` so that neither they nor their own children outlive an interrupted command.

use std::io::{self, Write};
use std::process::{Command, Output, Stdio};

/// Runs `command` on `input`, and keeps what it writes.
pub fn finish(command: &mut Command, input: &str) -> io::Result<Output> {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    #[cfg(unix)]
    let (mut child, _group) = group::spawn(command)?;
    #[cfg(not(unix))]
    let mut child = command.spawn()?;
    // If it stops reading, its status and its message say why.
    let _ = child.stdin.take().map(|mut stdin| stdin.write_all(input.as_bytes()));
    child.wait_with_output()
}

#[cfg(unix)]
mod group {
    use std::os::unix::process::CommandExt;
    use std::process::{Child, Command};
    use std::sync::{Mutex, MutexGuard, Once, PoisonError};
    use std::{io, thread};

    use rustix::process::{Pid, Signal, kill_process_group};
    use signal_hook::consts::{SIGINT, SIGTERM};
    use signal_hook::iterator::Signals;

    /// While this lives, an interrupt kills the child's process group.
    pub struct Group;

    fn running() -> MutexGuard<'static, Option<Pid>> {
        static RUNNING: Mutex<Option<Pid>> = Mutex::new(None);
        RUNNING.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn spawn(command: &mut Command) -> io::Result<(Child, Group)> {
        static WATCH: Once = Once::new();
        WATCH.call_once(|| drop(Signals::new([SIGINT, SIGTERM]).map(|signals| thread::spawn(|| watch(signals)))));
        let mut running = running();
        let child = command.process_group(0).spawn()?;
        *running = Some(Pid::from_child(&child));
        Ok((child, Group))
    }

    fn watch(mut signals: Signals) {
        for signal in signals.forever() {
            // Held to the end, so that the command neither reports the child's death nor starts another.
            let running = running();
            let _ = running.map(|group| kill_process_group(group, Signal::KILL));
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    }

    impl Drop for Group {
        fn drop(&mut self) {
            *running() = None;
        }
    }
}
