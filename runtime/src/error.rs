//! Run-time errors, and the places in a source program that they name.

use std::fmt::{self, Debug, Display};
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

/// A place in a source program. It displays as `file:line:column`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The file, as it was named to the compiler.
    pub file: &'static str,
    /// The line, counted from 1.
    pub line: u32,
    /// The column, counted in characters from 1.
    pub column: u32,
}

impl Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}

/// A [`Place`] packed into two registers, as generated code passes it to each operation that can fail.
#[derive(Clone, Copy)]
pub struct At {
    file: &'static &'static str,
    position: u64,
}

impl At {
    /// Stands for a call that the host made, which has no place in the source.
    pub const HOST: At = At::new(&"", 0, 0);

    /// The place at `line` and `column` of `file`.
    #[inline(always)]
    pub const fn new(file: &'static &'static str, line: u32, column: u32) -> At {
        At { file, position: (line as u64) << 32 | column as u64 }
    }

    /// The place in full, unless this is [`At::HOST`].
    pub fn place(self) -> Option<Place> {
        let (line, column) = ((self.position >> 32) as u32, self.position as u32);
        (line != 0).then_some(Place { file: self.file, line, column })
    }
}

/// Why a program stopped, or why a value could not be converted.
///
/// ```
/// use pentoxide_runtime::pagan::Value;
///
/// let error = i32::try_from(Value::from("seven")).unwrap_err();
/// assert_eq!(error.message(), "expected an integer, found a string");
/// assert_eq!(error.place(), None);
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, PartialEq, Eq)]
struct Details {
    cause: Cause,
    message: String,
    place: Option<Place>,
    source: Option<Source>,
}

/// The error of a host's function. It is only ever shared, and its message is that of the [`Error`].
struct Source(AssertUnwindSafe<Arc<dyn std::error::Error + Send + Sync>>);

impl Clone for Source {
    fn clone(&self) -> Source {
        Source(AssertUnwindSafe(Arc::clone(&self.0)))
    }
}

impl PartialEq for Source {
    fn eq(&self, _: &Source) -> bool {
        true
    }
}

impl Eq for Source {}

/// Decides how an executable reports an error.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Cause {
    /// An operation failed.
    Fault,
    /// The program gave up in its own words, which are printed as they are.
    Raised,
    /// Nobody reads the output any more, so the program ends quietly.
    ClosedPipe,
}

impl Error {
    #[doc(hidden)]
    pub fn new(at: At, message: impl Display) -> Error {
        Error::caused(Cause::Fault, at, message)
    }

    #[doc(hidden)]
    pub fn raised(at: At, message: impl Display) -> Error {
        Error::caused(Cause::Raised, at, message)
    }

    pub(crate) fn caused(cause: Cause, at: At, message: impl Display) -> Error {
        Error(Box::new(Details { cause, message: message.to_string(), place: at.place(), source: None }))
    }

    pub(crate) fn with_source(mut self, source: Arc<dyn std::error::Error + Send + Sync>) -> Error {
        self.0.source = Some(Source(AssertUnwindSafe(source)));
        self
    }

    pub(crate) fn cause(&self) -> Cause {
        self.0.cause
    }

    /// What went wrong, without the place.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The operation in the source program that failed, if it was one.
    pub fn place(&self) -> Option<Place> {
        self.0.place
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.place() {
            Some(place) => write!(f, "{place}: {}", self.message()),
            None => f.write_str(self.message()),
        }
    }
}

impl Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Error").field(&self.to_string()).finish()
    }
}

impl std::error::Error for Error {
    /// The error that a function of a bridge's `extern "Rust"` returned.
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.0.source.as_ref().map(|source| &*source.0.0 as &dyn std::error::Error)
    }
}

impl From<std::convert::Infallible> for Error {
    fn from(never: std::convert::Infallible) -> Error {
        match never {}
    }
}
