//! The program's side of `pentoxide debug`. A language calls [`pause`] before each statement, and [`enter`] and [`leave`]
//! around each call. The command reads what the user types, and sends it here once it is checked.

mod link;
mod session;

use std::cell::Cell;

use session::Session;

use crate::{At, Error, stack};

/// What a language shows of a program that has stopped. An `Err` is a message.
pub trait Scope {
    /// Each with its value.
    fn variables(&self) -> Vec<(String, String)>;

    fn value(&self, expression: &str) -> Result<String, String>;

    fn watch(&self, _expression: &str) -> Result<Watched, String> {
        Ok(Watched::Everywhere)
    }
}

/// Where a watched expression has a value.
pub enum Watched {
    Everywhere,
    InThisCall,
    /// Wherever the program is, this gives it.
    Apart(Box<dyn Fn() -> Result<String, String>>),
}

thread_local! {
    /// It is taken out while it works, so that what it evaluates does not stop.
    static SESSION: Cell<Option<Box<Session>>> = Cell::new(Session::connect().map(Box::new));
}

fn with_session(work: impl FnOnce(&mut Session)) {
    if let Some(mut session) = SESSION.take() {
        stack::in_host(|| work(&mut session));
        SESSION.set(Some(session));
    }
}

/// Before the statement `at`.
pub fn pause(at: At, scope: &dyn Scope) {
    with_session(|session| session.reach(at, scope));
}

pub fn enter(function: Option<&str>) {
    with_session(|session| session.enter(function));
}

/// Ends the call that gives this `result`.
pub fn leave<T>(result: T) -> T {
    with_session(Session::leave);
    result
}

/// Stops at an `error` for good, and then ends the process.
pub fn fail(error: &Error, scope: &dyn Scope) {
    with_session(|session| session.fail(error, scope));
}

/// Runs a `program` whose variables outlive its frames, and stops at its error.
pub fn run(program: impl FnOnce(), scope: &dyn Scope) {
    if let Err(error) = stack::enter(program) {
        fail(&error, scope);
        stack::stop(error);
    }
}

/// The name that `expression` starts with, and the `.field`s and the `[index]`es that follow it.
pub fn path(expression: &str) -> Result<(&str, Vec<Part<'_>>), String> {
    let is_mark = |c: char| matches!(c, '.' | '[');
    let quoted = expression.strip_prefix('`').and_then(|rest| rest.split_once('`'));
    let (name, mut rest) =
        quoted.unwrap_or_else(|| expression.split_at(expression.find(is_mark).unwrap_or(expression.len())));
    let is_name = |name: &str| !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric() || "_$".contains(c));
    let (mut parts, mut is_path) = (Vec::new(), quoted.is_some() || is_name(name));
    while is_path && !rest.is_empty() {
        let part;
        (part, rest) =
            rest.split_at(rest.char_indices().skip(1).find(|&(_, c)| is_mark(c)).map_or(rest.len(), |(end, _)| end));
        let index = part.strip_prefix('[').and_then(|part| part.strip_suffix(']')).map(str::trim);
        let found = index.map(Part::Element).or(part.strip_prefix('.').map(Part::Field));
        is_path = matches!(found, Some(Part::Element(word) | Part::Field(word)) if is_name(word));
        parts.extend(found);
    }
    is_path
        .then_some((name, parts))
        .ok_or_else(|| "expected a name with fields and elements, such as `a.b[2]`".to_owned())
}

/// A step of a [`path`].
pub enum Part<'a> {
    Field(&'a str),
    /// A number, or a name.
    Element(&'a str),
}
