//! Decides where the program stops, and answers there.

use std::collections::HashMap;
use std::fmt::Display;
use std::path::PathBuf;
use std::process;

use super::link::Link;
use super::{Scope, Watched};
use crate::error::Cause;
use crate::{At, Error, Place, console, stack};

/// The most characters of a value that a list of them shows, and the most calls at each end of a backtrace.
const MAX_SHOWN: usize = 200;
const MAX_END: usize = 15;

pub struct Session {
    link: Link,
    /// The top level, and the calls that have not ended.
    frames: Vec<Frame>,
    calls: u64,
    goal: Goal,
    breakpoints: Vec<(PathBuf, u32)>,
    /// The file that each name stands for.
    files: HashMap<&'static str, PathBuf>,
    watches: Vec<Watch>,
}

#[derive(Default)]
struct Frame {
    function: Option<String>,
    /// No other call has it.
    number: u64,
    statement: Option<At>,
}

#[derive(Clone, Copy)]
enum Goal {
    Step,
    /// The next statement of the call with this number, or of one that is older.
    Within(u64),
    Continue,
}

struct Watch {
    name: String,
    expression: String,
    how: Watched,
    call: u64,
    last: Option<String>,
}

fn say(message: impl Display) {
    console::complain(format_args!("{message}\n"));
}

fn clipped(value: &str) -> String {
    value.char_indices().nth(MAX_SHOWN).map_or_else(|| value.to_owned(), |(end, _)| format!("{}...", &value[..end]))
}

/// A `value` may fail as the program's own code would.
fn guarded(value: impl FnOnce() -> Result<String, String>) -> Result<String, String> {
    stack::enter(value).unwrap_or_else(|error| Err(error.message().to_owned()))
}

impl Watch {
    fn value(&self, scope: &dyn Scope) -> Option<String> {
        guarded(|| if let Watched::Apart(value) = &self.how { value() } else { scope.value(&self.expression) }).ok()
    }
}

impl Session {
    pub fn connect() -> Option<Session> {
        let (frames, (breakpoints, files, watches)) = (vec![Frame::default()], Default::default());
        Link::open().map(|link| Session { link, frames, calls: 0, goal: Goal::Step, breakpoints, files, watches })
    }

    pub fn enter(&mut self, function: Option<&str>) {
        self.calls += 1;
        self.frames.push(Frame { function: function.map(str::to_owned), number: self.calls, statement: None });
    }

    pub fn leave(&mut self) {
        self.frames.pop();
    }

    fn call(&self) -> u64 {
        self.frames.last().map_or(0, |frame| frame.number)
    }

    fn statement(&self) -> Option<At> {
        self.frames.iter().rev().find_map(|frame| frame.statement)
    }

    pub fn reach(&mut self, at: At, scope: &dyn Scope) {
        let is_due = match self.goal {
            Goal::Step => true,
            Goal::Within(call) => self.call() <= call,
            Goal::Continue => false,
        };
        let has_reason = self.has_breakpoint(at) | self.has_change(scope) | self.link.take_interrupt();
        self.frames.last_mut().into_iter().for_each(|frame| frame.statement = Some(at));
        if is_due || has_reason {
            self.stop(at, scope);
        }
    }

    /// The statements that follow each other on one line are one stop.
    fn has_breakpoint(&mut self, at: At) -> bool {
        let Some(place) = Some(at).filter(|_| !self.breakpoints.is_empty()).and_then(At::place) else { return false };
        let is_before = |last: Place| (last.file, last.line) == (place.file, place.line) && last.column < place.column;
        let goes_on = self.statement().and_then(At::place).is_some_and(is_before);
        let file =
            self.files.entry(place.file).or_insert_with(|| std::fs::canonicalize(place.file).unwrap_or_default());
        !goes_on && self.breakpoints.iter().any(|(own, line)| *line == place.line && own == file)
    }

    fn has_change(&mut self, scope: &dyn Scope) -> bool {
        let (call, mut has_change) = (self.call(), false);
        for watch in
            self.watches.iter_mut().filter(|watch| !matches!(watch.how, Watched::InThisCall) || watch.call == call)
        {
            if let Some(new) = watch.value(scope).filter(|new| Some(new) != watch.last.as_ref()) {
                let old = watch.last.as_ref().map_or("was not set".to_owned(), |old| format!("was {}", clipped(old)));
                say(format_args!("{} = {} ({old})", watch.name, clipped(&new)));
                (watch.last, has_change) = (Some(new), true);
            }
        }
        has_change
    }

    pub fn fail(&mut self, error: &Error, scope: &dyn Scope) {
        if error.cause() != Cause::ClosedPipe {
            say(format_args!("{error:#}"));
            match error.place().zip(error.line()) {
                Some((place, line)) => self.wait(place, line, scope),
                None => self.stop(self.statement().unwrap_or(At::HOST), scope),
            }
            process::exit(1);
        }
    }

    fn stop(&mut self, at: At, scope: &dyn Scope) {
        at.place().into_iter().for_each(|place| self.wait(place, at.line().unwrap_or_default(), scope));
    }

    /// Answers requests, until one lets the program go on. Each is a word and its operands, between tabs.
    fn wait(&mut self, place: Place, line: &str, scope: &dyn Scope) {
        say(format_args!("{}:{}: {}", place.file, place.line, clipped(line.trim())));
        self.goal = loop {
            let Some(request) = self.link.request() else { process::exit(0) };
            match Vec::from_iter(request.splitn(3, '\t'))[..] {
                ["step"] => break Goal::Step,
                ["next"] => break Goal::Within(self.call()),
                ["out"] => {
                    break self.frames.iter().rev().nth(1).map_or(Goal::Continue, |caller| Goal::Within(caller.number));
                }
                ["break", line, file] => self.breakpoints.extend(line.parse().map(|line| (file.into(), line))),
                ["delete", line, file] => {
                    self.breakpoints.retain(|own| (&*own.0, Ok(own.1)) != (file.as_ref(), line.parse()))
                }
                ["watch", name, expression] => self.watch(name, expression, scope),
                ["unwatch", name] => self.watches.retain(|own| own.name != name),
                ["print", name, expression] => {
                    match self.link.interrupter.watch(|| guarded(|| scope.value(expression))) {
                        Ok(value) => say(format_args!("{name} = {value}")),
                        Err(message) => say(format_args!("error: {message}")),
                    }
                }
                ["variables"] => match stack::enter(|| scope.variables()).unwrap_or_default() {
                    none if none.is_empty() => say("there are no variables here"),
                    all => all.iter().for_each(|(name, value)| say(format_args!("{name} = {}", clipped(value)))),
                },
                ["backtrace"] => self.backtrace(place),
                _ => break Goal::Continue,
            }
        };
    }

    fn watch(&mut self, name: &str, expression: &str, scope: &dyn Scope) {
        let how = match scope.watch(expression) {
            Ok(how) => how,
            Err(message) => return say(format_args!("error: {message}")),
        };
        let mut watch =
            Watch { name: name.to_owned(), expression: expression.to_owned(), how, call: self.call(), last: None };
        watch.last = watch.value(scope);
        say(format_args!(
            "watching {name}, which is {}",
            watch.last.as_deref().map_or("not set yet".to_owned(), clipped)
        ));
        self.watches.retain(|own| own.name != name);
        self.watches.push(watch);
    }

    fn backtrace(&self, innermost: Place) {
        let count = self.frames.len();
        for (depth, frame) in self.frames.iter().rev().enumerate() {
            let function = match &frame.function {
                Some(name) => format!("`{name}`"),
                None => if depth + 1 == count { "the top level" } else { "a function" }.to_owned(),
            };
            let place = if depth == 0 { Some(innermost) } else { frame.statement.and_then(At::place) };
            match depth {
                MAX_END if count > 2 * MAX_END => say(format_args!("... and {} more calls", count - 2 * MAX_END)),
                _ if depth > MAX_END && depth + MAX_END < count => {}
                _ => say(format_args!(
                    "#{depth} {function}{}",
                    place.map(|place| format!(" at {place}")).unwrap_or_default()
                )),
            }
        }
    }
}
