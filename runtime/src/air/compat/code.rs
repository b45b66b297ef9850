//! What the compiler says of a function's body or of a whole program, and how each starts.

use std::process::ExitCode;

use crate::Error;
use crate::air::function::{Access, Body, Entry, Function, access};
use crate::air::host::Value;
use crate::air::library::primitive;
use crate::air::machine::Machine;
use crate::air::program::{embed, execute, first_context};
use crate::air::source::Source;
use crate::air::syntax::Style;
use crate::air::value::{Map, Val};

/// A compiled body.
pub struct Code {
    entry: Entry,
    written: Option<(&'static Source, u32)>,
    caller: Option<(&'static str, bool)>,
    input: Option<&'static str>,
    captures: &'static [&'static str],
    expects: &'static [(&'static str, &'static str)],
    directory: &'static str,
}

impl Code {
    pub const fn new(entry: Entry) -> Code {
        Code { entry, written: None, caller: None, input: None, captures: &[], expects: &[], directory: "" }
    }

    /// The body as a value, for a program that asks for it or runs it under another configuration.
    pub const fn written(self, source: &'static Source, node: u32) -> Code {
        Code { written: Some((source, node)), ..self }
    }

    pub const fn caller(self, key: &'static str, is_constant: bool) -> Code {
        Code { caller: Some((key, is_constant)), ..self }
    }

    pub const fn input(self, key: &'static str) -> Code {
        Code { input: Some(key), ..self }
    }

    /// The keys of [`Function::captured`].
    pub const fn captures(self, captures: &'static [&'static str]) -> Code {
        Code { captures, ..self }
    }

    /// The compiler's guesses: keys of the prelude, each with the key of its library function, or with an empty one
    /// for any function that takes no context.
    pub const fn expects(self, expects: &'static [(&'static str, &'static str)]) -> Code {
        Code { expects, ..self }
    }

    /// Where the program's file is.
    pub const fn directory(self, directory: &'static str) -> Code {
        Code { directory, ..self }
    }

    /// The function with this body. If `prelude` is not what the compiler guessed, the evaluator runs it.
    #[inline(never)]
    pub fn function(&'static self, prelude: Val) -> Val {
        Val::new(self.with_prelude(prelude))
    }

    fn with_prelude(&'static self, prelude: Val) -> Function {
        let key = |key: Option<&str>| key.map_or(Val::UNIT, Val::key);
        let (caller, is_constant) = self.caller.unzip();
        let body = self.written.map_or(Body::Value(Val::UNIT), |(source, node)| Body::Written(source, node));
        let mut function = Function::interpreted(key(caller), key(self.input), body, prelude);
        function.is_constant = is_constant.unwrap_or_default();
        if let Some(map) = function.prelude.get::<Map>() {
            let is_met = |&(key, expected): &(&str, &str)| match map.get(&Val::key(key)) {
                Some(found) if expected.is_empty() => found.expect_function().is_ok() && access(found) == Access::Free,
                found => found.is_some_and(|found| found.is_same(&primitive(expected))),
            };
            let captured = |key: &&str| map.get(&Val::key(key)).cloned().unwrap_or(Val::UNBOUND);
            function.captured = self.captures.iter().map(captured).collect();
            function.entry = self.expects.iter().all(is_met).then_some(self.entry);
        }
        function
    }

    fn start(&'static self, m: &Machine, captures: &[(&str, Val)]) -> Val {
        m.directory.replace(self.directory.into());
        (self.entry)(m, &self.with_prelude(first_context(captures)), Val::UNIT)
    }

    pub fn execute(&'static self, style: Style) -> ExitCode {
        execute(style, |m| self.start(m, &[]))
    }

    pub fn embed(&'static self, captures: impl FnOnce() -> Vec<(&'static str, Val)>) -> Result<Value, Error> {
        embed(|m| self.start(m, &captures()))
    }
}
