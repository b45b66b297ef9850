//! Aborts, and the checks of type that raise them.

use std::fmt::Display;

use super::source;
use super::syntax::excerpt;
use super::value::{Kind, Payload, Val};
use crate::error::Cause;
use crate::stack::stop;
use crate::{At, Error, story};

/// The most bytes in a text, a key or a byte string, or in the items of a list.
pub const MAX_BYTES: usize = 1 << 30;

pub type Outcome<T = Val> = Result<T, Abort>;

/// Why an evaluation gave up.
pub struct Abort(Box<Details>);

struct Details {
    message: String,
    /// Whether a configuration that catches it gets its type and its message.
    is_bug: bool,
    at: Option<At>,
    /// What the evaluation gives to `.config.where`: the parts that it had finished.
    partial: Val,
    /// The calls that it has left, each as the word of its code, and whether it is leaving another.
    calls: Vec<Option<usize>>,
    is_leaving_function: bool,
}

impl Abort {
    #[cold]
    pub fn bug(message: impl Display) -> Abort {
        let (message, partial, calls) = (message.to_string(), Val::UNIT, Vec::new());
        Abort(Box::new(Details { message, is_bug: true, at: None, partial, calls, is_leaving_function: false }))
    }

    #[cold]
    pub fn plain(message: impl Display) -> Abort {
        let mut abort = Abort::bug(message);
        abort.0.is_bug = false;
        abort
    }

    #[inline(always)]
    pub fn expected(what: &str, found: &Val) -> Abort {
        #[cold]
        fn describe(what: &str, found: &Val) -> Abort {
            Abort::bug(format_args!("expected {what}, found {}", excerpt(found)))
        }
        found.lend(|found| describe(what, found))
    }

    /// Ends a loop or a call if the host has asked for that. Any that catches it ends in turn.
    #[inline(always)]
    pub fn if_interrupted() -> Outcome<()> {
        if crate::bridge::is_interrupted() { Err(Abort::plain("interrupted")) } else { Ok(()) }
    }

    #[cold]
    pub fn too_deep() -> Abort {
        Abort::bug("the recursion is too deep")
    }

    /// Gives it the place of `part` of the code with this word, unless it has one from further in.
    #[cold]
    pub fn locate(mut self, code: usize, part: Option<usize>) -> Abort {
        self.0.at = self.0.at.or_else(|| source::place(code, part));
        self
    }

    #[cold]
    pub fn leaving_function(mut self) -> Abort {
        self.0.is_leaving_function = self.0.at.is_some() || !self.0.calls.is_empty();
        self
    }

    /// It leaves the call with this word.
    #[cold]
    pub fn leave_call(mut self, code: usize) -> Abort {
        /// At least so many are kept at each end.
        const KEPT: usize = 64;
        if std::mem::take(&mut self.0.is_leaving_function) {
            if self.0.calls.len() > 3 * KEPT {
                self.0.calls.splice(KEPT..2 * KEPT, [None]);
            }
            self.0.calls.push(Some(code));
        }
        self.locate(code, None)
    }

    #[cold]
    pub fn map_partial(mut self, change: impl FnOnce(Val) -> Val) -> Abort {
        self.0.partial = change(self.0.partial.take());
        self
    }

    #[cold]
    pub fn emptied(self) -> Abort {
        self.map_partial(|_| Val::UNIT)
    }

    /// The message if it is a bug, and the partial value.
    pub fn caught(self) -> (Option<String>, Val) {
        (self.0.is_bug.then_some(self.0.message), self.0.partial)
    }

    /// `outer` is where compiled code has asked for the evaluation.
    pub fn to_error(&self, outer: At) -> Error {
        let (at, calls) = (self.0.at.unwrap_or(outer), self.0.calls.iter().map(|own| own.map(source::call)));
        Error::after(Cause::Fault, at, &self.0.message, story::steps(calls.collect(), at, outer))
    }
}

/// Compiled code never runs under `.config.where`, so there an abort ends the program.
pub trait OrAbort<T> {
    fn or_abort(self, at: At) -> T;
}

impl<T> OrAbort<T> for Outcome<T> {
    #[inline(always)]
    fn or_abort(self, at: At) -> T {
        #[cold]
        fn end(abort: Abort, at: At) -> ! {
            stop(abort.to_error(at))
        }
        match self {
            Ok(value) => value,
            Err(abort) => end(abort, at),
        }
    }
}

/// Refuses a value that would hold `count` of `T`, if that is too large.
#[inline(always)]
pub fn check_size<T>(count: usize) -> Outcome<()> {
    if count <= MAX_BYTES / size_of::<T>() { Ok(()) } else { Err(Abort::bug("the value would be larger than 1 GiB")) }
}

impl Val {
    #[inline(always)]
    pub(super) fn is_not(&self, kind: Kind) -> Abort {
        #[cold]
        fn describe(found: &Val, kind: Kind) -> Abort {
            Abort::expected(&kind.described(), found)
        }
        self.lend(|found| describe(found, kind))
    }

    #[inline(always)]
    pub fn expect<T: Payload>(&self) -> Outcome<&T> {
        self.get().ok_or_else(|| self.is_not(T::KIND))
    }

    #[inline(always)]
    pub fn expect_mut<T: Payload + Clone>(&mut self) -> Outcome<&mut T> {
        self.expect::<T>()?;
        Ok(self.get_mut().expect("it has this type"))
    }

    #[inline(always)]
    pub fn expect_bit(&self) -> Outcome<bool> {
        self.as_bit().ok_or_else(|| self.is_not(Kind::Bit))
    }

    #[inline(always)]
    pub fn expect_key(&self) -> Outcome<&Val> {
        if self.is_key() { Ok(self) } else { Err(self.is_not(Kind::Key)) }
    }

    #[inline(always)]
    pub fn expect_key_text(&self) -> Outcome<&str> {
        self.as_key().ok_or_else(|| self.is_not(Kind::Key))
    }

    #[inline(always)]
    pub fn expect_parts(&self, kind: Kind) -> Outcome<&[Val; 2]> {
        self.parts(kind).ok_or_else(|| self.is_not(kind))
    }

    #[inline(always)]
    pub fn expect_function(&self) -> Outcome<&Val> {
        let is_function = self.is(Kind::Function) || self.as_primitive().is_some();
        if is_function { Ok(self) } else { Err(self.is_not(Kind::Function)) }
    }

    /// The value, as what a call or a solve applies.
    #[inline(always)]
    pub fn callable(self) -> Outcome {
        #[cold]
        fn refuse(value: Val) -> Abort {
            Abort::plain(format_args!("{} is not a function", excerpt(&value)))
        }
        if self.is(Kind::Function) || self.as_primitive().is_some() { Ok(self) } else { Err(refuse(self)) }
    }
}
