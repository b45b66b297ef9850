//! `.fact`: the calls that a configuration remembers.

use std::rc::Rc;

use crate::air::abort::{Abort, Outcome};
use crate::air::function;
use crate::air::machine::Machine;
use crate::air::syntax::excerpt;
use crate::air::value::{Kind, Val};

pub fn put(m: &Machine, function: &Val, input: &Val) -> Outcome<()> {
    let output = function::apply(m, &mut Val::UNIT.clone(), function, input.clone()).map_err(Abort::emptied)?;
    let mut config = m.config.borrow_mut();
    let facts = Rc::make_mut(&mut config.facts);
    facts.outputs.entry([function.clone(), input.clone()]).or_insert_with(|| output.clone());
    facts.inputs.entry([function.clone(), output.clone()]).or_insert_with(|| input.clone());
    facts.all.insert([function.clone(), input.clone(), output]);
    Ok(())
}

pub fn call(m: &Machine, function: &Val, input: &Val) -> Outcome {
    let key = [function.expect_function()?.clone(), input.clone()];
    Ok(Val::optional(m.config.borrow().facts.outputs.get(&key).cloned()))
}

pub fn solve(m: &Machine, function: &Val, output: &Val) -> Outcome {
    Ok(Val::optional(find_input(m, function.expect_function()?, output)))
}

pub fn exist(m: &Machine, function: &Val, call: &Val) -> Outcome<bool> {
    let [input, output] = call.expect_parts(Kind::Pair)?.clone();
    Ok(m.config.borrow().facts.all.contains(&[function.expect_function()?.clone(), input, output]))
}

/// The value of `? function output`.
pub fn solution(m: &Machine, function: &Val, output: &Val) -> Outcome {
    find_input(m, function, output)
        .ok_or_else(|| Abort::plain(format_args!("no fact of this function gives {}", excerpt(output))))
}

fn find_input(m: &Machine, function: &Val, output: &Val) -> Option<Val> {
    m.config.borrow().facts.inputs.get(&[function.clone(), output.clone()]).cloned()
}
