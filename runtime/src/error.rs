//! Run-time errors, and the places in a source program that they name.

use std::fmt::{self, Debug, Display};
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use crate::story::{self, At, Call, Step};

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

/// Why a program stopped, or why a value could not be converted. It displays as its place and its message. With `{:#}` it
/// displays as an executable reports it, with its line of the source and the calls that led there.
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
    line: Option<&'static str>,
    steps: Vec<Step>,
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
        Error::after(cause, at, message, story::steps(Vec::new(), at, at))
    }

    pub(crate) fn after(cause: Cause, at: At, message: impl Display, steps: Vec<Step>) -> Error {
        let (message, place, line) = (message.to_string(), at.place(), at.line());
        Error(Box::new(Details { cause, message, place, line, steps, source: None }))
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

    /// The line of the source that [`place`](Error::place) is in.
    ///
    /// ```
    /// # let error = i32::try_from(pentoxide_runtime::pagan::Value::from("seven")).unwrap_err();
    /// if let Some(line) = error.line() {
    ///     eprintln!("in: {}", line.trim());
    /// }
    /// ```
    pub fn line(&self) -> Option<&str> {
        self.0.line
    }

    /// The calls that led there, innermost first. Of a long chain, those in the middle are left out.
    ///
    /// ```
    /// # let error = i32::try_from(pentoxide_runtime::pagan::Value::from("seven")).unwrap_err();
    /// let functions: Vec<&str> = error.calls().filter_map(|call| call.function.as_deref()).collect();
    /// ```
    pub fn calls(&self) -> impl Iterator<Item = &Call> {
        self.0.steps.iter().flatten()
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.place() {
            _ if f.alternate() => {
                write!(f, "{}{}", if self.cause() == Cause::Fault { "error: " } else { "" }, self.message())?;
                self.place().map_or(Ok(()), |place| story::tell(f, place, self.line(), &self.0.steps))
            }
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
