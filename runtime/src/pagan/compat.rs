//! What only the files that the first release generated call.

use super::function::{Code, not_a_function};
use super::scope::{Gc, Scope, Traced};
use super::value::{Value, misinferred};
use crate::At;

impl Code {
    /// As [`Code::of`], with an `id` that tells apart the functions of one program, and the builtins.
    pub const fn new(id: u32, name: &'static str, arity: usize) -> Code {
        let mut code = Code::of(name, arity);
        code.id = id;
        code
    }
}

/// Gives a function an identity apart from its scope's.
struct Distinct {
    function: Value,
}

crate::pagan_trace!(Distinct { function });

impl Scope for Distinct {
    const CYCLIC: bool = true;
}

#[doc(hidden)]
impl Value {
    /// Which function this is, for a `match` among those that it can be.
    #[inline(always)]
    pub fn function_id(&self, at: At) -> u32 {
        self.code().unwrap_or_else(|| not_a_function(self.kind(), at)).id
    }

    /// As [`Value::captured`], for a function that may be distinct.
    #[inline(always)]
    pub fn scope<S: Traced>(&self) -> &Gc<S> {
        self.object().and_then(Gc::downcast).unwrap_or_else(|| self.captured::<Distinct>().function.captured())
    }

    /// This function, but unequal to every other.
    pub fn distinct(self) -> Value {
        self.code().unwrap_or_else(|| misinferred()).closure(Gc::new(Distinct { function: self }))
    }
}

/// Runs a part of a long body as a function of its own.
#[inline(never)]
pub fn part<T>(statements: impl FnOnce() -> T) -> T {
    statements()
}
