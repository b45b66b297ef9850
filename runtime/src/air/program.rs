//! A compiled program: how it starts, and how it hands parts of itself to the evaluator.

use std::fmt::Write;
use std::process::ExitCode;

use super::abort::{Abort, OrAbort, Outcome};
use super::eval::{eval, evaluate_constant, hooks};
use super::files::Files;
use super::function::{Access, access};
use super::host::Value;
use super::library::{control, standard_prelude};
use super::machine::{Config, Machine};
use super::source::Source;
use super::syntax::{Style, print};
use super::value::{Map, Val};
use crate::story::Anchor;
use crate::{At, Error, console, run};

pub struct Program {
    /// Takes the values of the captures.
    pub run: fn(&Machine, &[Val]) -> Val,
    /// `None` if it loads nothing.
    pub files: Option<&'static Files>,
}

impl Program {
    fn start(&self, m: &Machine, captures: &[(&str, Val)]) -> Val {
        m.use_files(self.files);
        match self.files.filter(|files| !files.are_current()) {
            // What was compiled relied on a module that has changed since.
            Some(files) => eval(m, &mut first_context(captures), &files.main.source.root()).or_abort(At::HOST),
            None => (self.run)(m, &Vec::from_iter(captures.iter().map(|(_, value)| value.clone()))),
        }
    }

    /// Runs the program as a process, and prints its value.
    pub fn execute(&self, style: Style) -> ExitCode {
        execute(style, |m| self.start(m, &[]))
    }

    /// Runs the program for a host.
    pub fn embed<const N: usize>(&self, captures: impl FnOnce() -> [(&'static str, Val); N]) -> Result<Value, Error> {
        embed(|m| self.start(m, &captures()))
    }
}

pub(super) fn first_context(captures: &[(&str, Val)]) -> Val {
    let mut context = standard_prelude();
    for (key, value) in captures {
        context.get_mut::<Map>().expect("the prelude is a map").insert(&Val::key(key), value.clone());
    }
    context
}

pub(super) fn execute(style: Style, start: impl FnOnce(&Machine) -> Val) -> ExitCode {
    run::executable(|| {
        let machine = Machine::new(Config::initial());
        let value = start(&machine);
        if !value.is_unit() {
            // Writing to the console stops the program if it fails.
            let _ = print(&value, style, &mut console::Output).and_then(|()| console::Output.write_char('\n'));
        }
        // The process is about to end, which frees everything sooner.
        std::mem::forget((value, machine));
    })
}

pub(super) fn embed(start: impl FnOnce(&Machine) -> Val) -> Result<Value, Error> {
    let machine = Machine::new(Config::initial());
    run::embedded(|| start(&machine)).map(|value| Value::under(value, &machine))
}

/// While the result lasts, `.build.load` looks in the folder of a `module` that was compiled in.
pub fn loading<'a>(m: &'a Machine, module: &'static Source) -> impl Drop + 'a {
    struct Restore<'a>(&'a Machine, std::path::PathBuf);
    impl Drop for Restore<'_> {
        fn drop(&mut self) {
            self.0.directory.replace(std::mem::take(&mut self.1));
        }
    }
    let directory = m.files.get().and_then(|files| files.directory_of(module)).unwrap_or_default();
    Restore(m, m.directory.replace(directory.into()))
}

impl Val {
    /// Whether a call of it would see its caller's context.
    #[inline(always)]
    pub fn takes_context(&self) -> bool {
        access(self) != Access::Free
    }

    /// Evaluates `code` in this context.
    #[inline(never)]
    pub fn evaluate(mut self, m: &Machine, code: &Val, at: At) -> Val {
        Anchor::Within(at).drop_here().leave(hooks::program(m, &mut self, code)).or_abort(at)
    }

    /// Evaluates `block` in this context, from its statement `start` to its end.
    #[inline(never)]
    pub fn finish(mut self, m: &Machine, block: &Val, start: usize, at: At) -> Val {
        Anchor::Within(at).drop_here().leave(control::run_from(m, &mut self, block, start)).or_abort(at)
    }

    /// Evaluates some `statements` of `block` in this context. Compiled code can go on after them, and gets `None`, if the
    /// keys that it `takes` back are still bound, and all but those and the ones that it `leaves` are unchanged.
    /// Otherwise this gives the value of the block.
    #[inline(never)]
    pub fn detour(
        &mut self,
        m: &Machine,
        block: &Val,
        statements: [usize; 2],
        takes: &[&str],
        leaves: &[&str],
        at: At,
    ) -> Option<Val> {
        let mut attempt = || -> Outcome<Option<Val>> {
            let [takes, leaves]: [Map<()>; 2] =
                [takes, leaves].map(|keys| keys.iter().map(|key| (Val::key(key), ())).collect());
            let kept = |(key, value): (&Val, &Val)| (key.clone(), takes.get(key).is_none().then(|| value.clone()));
            let before =
                Vec::from_iter(self.expect::<Map>()?.iter().filter(|(key, _)| leaves.get(key).is_none()).map(kept));
            if let Some(result) = control::run_part(m, self, block, statements[0]..statements[1])? {
                return Ok(Some(result));
            }
            let map = self.expect::<Map>()?;
            let is_kept = |(key, old): &(Val, Option<Val>)| {
                map.get(key).is_some_and(|new| old.as_ref().is_none_or(|old| old.is_same(new)))
            };
            if before.iter().all(is_kept) {
                Ok(None)
            } else {
                control::run_from(m, self, block, statements[1]).map(Some)
            }
        };
        Anchor::Within(at).drop_here().leave(attempt()).or_abort(at)
    }

    /// Evaluates this data, given the `values` of the parts at `positions`. The others are constant.
    pub fn instantiate<const N: usize>(self, positions: [usize; N], values: [Val; N], at: At) -> Val {
        let hollow = if N == 0 { self } else { self.fill(positions, [Val::UNIT; N]) };
        let constant = evaluate_constant(&hollow).ok_or_else(Abort::too_deep).or_abort(at);
        if N == 0 { constant } else { constant.fill(positions, values) }
    }

    /// Takes the value of `key` out of a context, which keeps the key's place.
    pub fn withdraw(&mut self, key: &str) -> Val {
        self.get_mut::<Map>().and_then(|map| map.get_mut(&Val::key(key))).map_or(Val::UNIT, Val::take)
    }
}
