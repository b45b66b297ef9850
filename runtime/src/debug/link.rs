//! The socket to the command, and Ctrl-C. The program sends a byte whenever it waits, and gets a line for each.

use std::io::{BufRead, BufReader, Write};
use std::os::fd::FromRawFd;
use std::os::unix::net::UnixStream;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use crate::Interrupter;

const VARIABLE: &str = "PENTOXIDE_DEBUGGER";

static INTERRUPTED: OnceLock<Arc<AtomicBool>> = OnceLock::new();

pub struct Link {
    socket: BufReader<UnixStream>,
    pub interrupter: Interrupter,
}

extern "C" fn interrupt(_: libc::c_int) {
    INTERRUPTED.get().inspect(|flag| flag.store(true, Ordering::Relaxed));
}

impl Link {
    /// `None` unless the command has started this process, and this is the first thread to ask.
    pub fn open() -> Option<Link> {
        let (descriptor, interrupter) = (std::env::var(VARIABLE).ok()?.parse().ok()?, Interrupter::unused());
        INTERRUPTED.set(interrupter.flag()).ok()?;
        // SAFETY: the command has left it open for this, which happens once. The handler only stores to an atomic.
        let inherited = unsafe {
            libc::signal(libc::SIGINT, interrupt as extern "C" fn(libc::c_int) as libc::sighandler_t);
            UnixStream::from_raw_fd(descriptor)
        };
        // A copy is not inherited by the processes that the program starts.
        Some(Link { socket: BufReader::new(inherited.try_clone().ok()?), interrupter })
    }

    /// `None` once the user has quit.
    pub fn request(&mut self) -> Option<String> {
        let mut line = String::new();
        self.socket.get_mut().write_all(b"\n").ok()?;
        self.socket.read_line(&mut line).ok()?;
        self.take_interrupt();
        line.pop().map(|_| line)
    }

    pub fn take_interrupt(&self) -> bool {
        INTERRUPTED.get().is_some_and(|flag| flag.load(Ordering::Relaxed) && flag.swap(false, Ordering::Relaxed))
    }
}
