//! A program's buffered input and output: the process's standard streams, or those that a host supplies.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::io::{self, BufRead, BufReader, ErrorKind, IsTerminal, Read, Write};
use std::mem::ManuallyDrop;
use std::sync::LazyLock;

use crate::error::Cause;
use crate::stack::{fail, in_host, stop};
use crate::{At, Error};

const BUFFER_SIZE: usize = 1 << 16;
const MAX_WORD: usize = 512 << 20;

trait Sink: Write + Any {}
impl<W: Write + Any> Sink for W {}

struct Streams {
    input: Box<dyn BufRead>,
    output: Box<dyn Sink>,
}

thread_local! {
    static PENDING: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
    /// The host's streams. They are taken out while in use, since they may run another program. It is empty
    /// outside [`with_io`], so it needs no destructor, and can be used in those of other thread-locals.
    static SUPPLIED: ManuallyDrop<Cell<Option<Streams>>> = const { ManuallyDrop::new(Cell::new(None)) };
}

static ON_TERMINAL: LazyLock<bool> = LazyLock::new(|| io::stdout().is_terminal());

/// Calls `body`, and hands `output` back. The programs that `body` runs on this thread read `input` and write to
/// `output` in place of the standard streams.
///
/// ```
/// # use pentoxide_runtime::{pagan::{embed, prelude::*}, with_io};
/// # let echo = || embed(|| { println((read_word(), "!")); Value::ZERO });
/// // `echo` stands for `|| pagan! { println(readStdInput(), "!") }`.
/// let (result, output) = with_io("hello".as_bytes(), Vec::new(), echo);
/// assert!(result.is_ok());
/// assert_eq!(output, b"hello!\n");
/// ```
pub fn with_io<T, W: Write + 'static>(input: impl Read + 'static, output: W, body: impl FnOnce() -> T) -> (T, W) {
    let streams = Streams { input: Box::new(BufReader::new(input)), output: Box::new(output) };
    let _outer = Restore(supply(Some(streams)));
    let result = body();
    let output: Box<dyn Any> = supply(None).expect("the streams are put back after each use").output;
    (result, *output.downcast().expect("the output keeps its type"))
}

fn supply(streams: Option<Streams>) -> Option<Streams> {
    SUPPLIED.with(|supplied| supplied.replace(streams))
}

/// Puts streams into [`SUPPLIED`] when it goes out of scope.
struct Restore(Option<Streams>);

impl Drop for Restore {
    fn drop(&mut self) {
        supply(self.0.take());
    }
}

/// Adds `bytes` to the program's output.
pub fn write(bytes: &[u8]) {
    let full = PENDING.try_with(|pending| {
        let mut pending = pending.borrow_mut();
        pending.extend_from_slice(bytes);
        pending.len() >= BUFFER_SIZE
    });
    match full {
        Ok(full) if full || (*ON_TERMINAL && bytes.contains(&b'\n')) => flush(),
        Ok(_) => {}
        // A thread that is exiting has no buffer any more.
        Err(_) => send(bytes).unwrap_or_else(|error| stop(error)),
    }
}

/// The program's output, for `write!`. It never returns an error: a failure stops the program.
pub struct Output;

impl std::fmt::Write for Output {
    fn write_str(&mut self, text: &str) -> std::fmt::Result {
        write(text.as_bytes());
        Ok(())
    }
}

/// Sends the pending output, or stops the program.
pub fn flush() {
    if let Err(error) = try_flush() {
        stop(error);
    }
}

pub(crate) fn try_flush() -> Result<(), Error> {
    let mut pending = PENDING.try_with(RefCell::take).unwrap_or_default();
    if pending.is_empty() {
        return Ok(());
    }
    let sent = send(&pending);
    pending.clear();
    PENDING.set(pending);
    sent
}

#[inline(never)]
fn send(bytes: &[u8]) -> Result<(), Error> {
    let send = |output: &mut dyn Write| output.write_all(bytes).and_then(|()| output.flush());
    let sent = in_host(|| match &mut Restore(supply(None)).0 {
        Some(streams) => send(&mut streams.output),
        None => send(&mut io::stdout().lock()),
    });
    sent.map_err(|error| {
        let cause = if error.kind() == ErrorKind::BrokenPipe { Cause::ClosedPipe } else { Cause::Fault };
        Error::caused(cause, At::HOST, format_args!("cannot write the output: {error}"))
    })
}

/// Writes to standard error, after the output so far.
pub fn complain(message: impl std::fmt::Display) {
    // If the output or standard error is closed, the message is still tried, and then the program goes on.
    let _ = try_flush();
    let _ = write!(io::stderr(), "{message}");
}

/// Skips blanks, and reads up to the next one. Bytes that are not UTF-8 become U+FFFD.
pub fn read_word() -> String {
    let is_blank = |byte: &&u8| matches!(**byte, b' ' | b'\t'..=b'\r');
    let mut word = Vec::new();
    read_until(|piece| {
        let blanks = if word.is_empty() { piece.iter().take_while(is_blank).count() } else { 0 };
        let letters = piece[blanks..].iter().take_while(|byte| !is_blank(byte)).count();
        word.extend_from_slice(&piece[blanks..][..letters]);
        Some(blanks + letters).filter(|&used| used < piece.len() || word.len() > MAX_WORD)
    });
    if word.len() > MAX_WORD {
        fail(At::HOST, "the input has a word of more than 512 MiB");
    }
    String::from_utf8(word).unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned())
}

/// Shows the input to `take`, piece by piece, until the input ends or `take` says how much of its last piece it used.
/// The input is locked meanwhile, so `take` must not stop the program.
pub fn read_until(mut take: impl FnMut(&[u8]) -> Option<usize>) {
    flush();
    let mut feed = |input: &mut dyn BufRead| loop {
        let piece = match input.fill_buf() {
            Ok(piece) => piece,
            Err(error) if error.kind() == ErrorKind::Interrupted => continue,
            Err(error) => return Err(error),
        };
        let (offered, used) = (piece.len(), take(piece));
        input.consume(used.unwrap_or(offered));
        if offered == 0 || used.is_some() {
            return Ok(());
        }
    };
    let outcome = in_host(|| match &mut Restore(supply(None)).0 {
        Some(streams) => feed(&mut streams.input),
        None => feed(&mut io::stdin().lock()),
    });
    if let Err(error) = outcome {
        fail(At::HOST, format_args!("cannot read the input: {error}"));
    }
}
