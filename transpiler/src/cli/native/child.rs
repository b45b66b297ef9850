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
pub mod group {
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

    type Handler = Box<dyn FnMut(i32) -> bool + Send>;

    static HANDLER: Mutex<Option<Handler>> = Mutex::new(None);

    fn start_watching() {
        static WATCH: Once = Once::new();
        WATCH.call_once(|| drop(Signals::new([SIGINT, SIGTERM]).map(|signals| thread::spawn(|| watch(signals)))));
    }

    /// From now on, the command goes on after a signal for which `handler` gives `true`.
    pub fn handle_signals(handler: impl FnMut(i32) -> bool + Send + 'static) {
        *HANDLER.lock().unwrap_or_else(PoisonError::into_inner) = Some(Box::new(handler));
        start_watching();
    }

    pub(super) fn spawn(command: &mut Command) -> io::Result<(Child, Group)> {
        start_watching();
        let mut running = running();
        let child = command.process_group(0).spawn()?;
        *running = Some(Pid::from_child(&child));
        Ok((child, Group))
    }

    fn watch(mut signals: Signals) {
        let is_handled = |signal: i32| {
            HANDLER.lock().unwrap_or_else(PoisonError::into_inner).as_mut().is_some_and(|own| own(signal))
        };
        for signal in signals.forever().filter(|&signal| !is_handled(signal)) {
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
