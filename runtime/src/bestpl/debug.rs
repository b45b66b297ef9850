//! BestPLEver under the debugger. Each call is a statement, and an executable has no variables.

use crate::At;
use crate::debug::{self, Scope, Watched};

const NONE: &str = "a BestPLEver program has no variables";

struct Empty;

impl Scope for Empty {
    fn variables(&self) -> Vec<(String, String)> {
        Vec::new()
    }

    fn value(&self, _: &str) -> Result<String, String> {
        Err(NONE.to_owned())
    }

    fn watch(&self, _: &str) -> Result<Watched, String> {
        Err(NONE.to_owned())
    }
}

pub fn run(program: impl FnOnce()) {
    debug::run(program, &Empty);
}

/// Before the arguments of the call of `word`.
pub fn enter(word: &str, at: At) {
    debug::pause(at, &Empty);
    debug::enter(Some(word));
}

/// Its first argument is for [`enter`], which has to come before the second.
pub fn leave<T>((): (), result: T) -> T {
    debug::leave(result)
}
