//! `<lang>` under the debugger. The program hands over each value as it binds it.

use std::cell::RefCell;

use super::stream::{Show, Shown};
use crate::debug::{self, Part, Scope, Watched};
use crate::{At, Error, stack};

thread_local!(static BOUND: RefCell<Vec<(String, String)>> = const { RefCell::new(Vec::new()) });

/// Has all the names that the program binds.
struct Bound(&'static [&'static str]);

pub fn run(program: fn() -> Result<(), Error>, names: &'static [&'static str]) -> std::process::ExitCode {
    crate::run::executable(|| debug::run(|| program().unwrap_or_else(|error| stack::stop(error)), &Bound(names)))
}

pub fn pause(at: At, names: &'static [&'static str]) {
    debug::pause(at, &Bound(names));
}

pub fn bind(name: &str, value: &dyn Show) {
    BOUND.with_borrow_mut(|bound| {
        bound.retain(|(own, _)| own != name);
        bound.push((name.to_owned(), Shown(value).to_string()));
    });
}

/// Those of a tuple, as it prints.
fn elements(tuple: &str) -> Option<impl Iterator<Item = &str>> {
    let mut depth = 0;
    let is_comma = move |c: char| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        c == ',' && depth == 0
    };
    Some(
        tuple
            .strip_prefix('(')?
            .strip_suffix(')')?
            .split(is_comma)
            .map(str::trim)
            .filter(|element| !element.is_empty()),
    )
}

impl Scope for Bound {
    fn variables(&self) -> Vec<(String, String)> {
        BOUND.with_borrow(Vec::clone)
    }

    fn value(&self, expression: &str) -> Result<String, String> {
        let (name, parts) = debug::path(expression)?;
        let whole =
            BOUND.with_borrow(|bound| bound.iter().find(|(own, _)| own == name).map(|(_, value)| value.clone()));
        parts.into_iter().try_fold(whole.ok_or_else(|| format!("`{name}` is not bound here"))?, |whole, part| {
            let (Part::Element(index) | Part::Field(index)) = part;
            let number =
                index.parse().or_else(|_| self.value(index)?.parse().map_err(|_| format!("`{index}` is no index")))?;
            elements(&whole)
                .and_then(|mut all| all.nth(number))
                .map(str::to_owned)
                .ok_or_else(|| format!("there is no element {number}"))
        })
    }

    fn watch(&self, expression: &str) -> Result<Watched, String> {
        let (name, _) = debug::path(expression)?;
        self.0.contains(&name).then_some(Watched::Everywhere).ok_or_else(|| format!("the program binds no `{name}`"))
    }
}
