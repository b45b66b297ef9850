//! `.language`.

use std::collections::HashSet;
use std::fmt::{self, Write};

use crate::air::abort::{Abort, Outcome, check_size};
pub use crate::air::eval::eval;
use crate::air::syntax::{self, Problem, Style};
use crate::air::value::Val;

pub fn parse(text: &Val) -> Outcome {
    match syntax::parse(text.expect::<String>()?, usize::MAX) {
        Ok(tree) => Ok(Val::cell(tree.root().value.clone())),
        Err(error) if matches!(error.problem, Problem::TooDeep) => Err(Abort::bug(error.message())),
        Err(_) => Ok(Val::UNIT),
    }
}

fn generate(value: &Val, style: Style) -> Outcome<String> {
    struct Bounded(String);
    impl Write for Bounded {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            check_size::<u8>(self.0.len() + text.len()).map(|()| self.0.push_str(text)).map_err(|_| fmt::Error)
        }
    }
    let mut text = Bounded(String::new());
    let is_whole = syntax::print(value, style, &mut text).is_ok();
    check_size::<u8>(if is_whole { 0 } else { usize::MAX }).map(|()| text.0)
}

pub fn generate_pretty(value: &Val) -> Outcome {
    generate(value, Style::Pretty).map(Val::new)
}

pub fn generate_key(value: &Val) -> Outcome {
    generate(value, Style::Key).map(|text| Val::key(&text))
}

pub fn is_valid(value: &Val) -> Outcome<bool> {
    let (mut pending, mut seen) = (vec![value], HashSet::new());
    while let Some(value) = pending.pop() {
        if !value.kind().has_syntax() {
            return Ok(false);
        }
        pending.extend(value.children().filter(|child| !child.is_shared() || seen.insert(child.word())));
    }
    Ok(true)
}
