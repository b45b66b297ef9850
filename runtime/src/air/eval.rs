//! The six rules of evaluation.

use super::abort::{Abort, Outcome};
use super::library::{PRIMITIVES, fact, standard_prelude};
use super::machine::{Config, Machine};
use super::value::{Kind, Map, Val};
use super::{context, function};
use crate::{At, Error, run, stack};

#[inline(always)]
pub fn eval(m: &Machine, context: &mut Val, code: &Val) -> Outcome {
    match code.initial() {
        Some(b'_') => return Ok(code.without_initial()),
        Some(b'.') => return Ok(code.clone()),
        Some(_) => return look_up(context, code),
        None => {}
    }
    match code.kind() {
        Kind::Cell | Kind::Quote | Kind::Pair | Kind::List | Kind::Map | Kind::Call | Kind::Solve => {
            compound(m, context, code)
        }
        _ => Ok(code.clone()),
    }
}

#[inline(never)]
fn look_up(context: &Val, key: &Val) -> Outcome {
    context::lookup(context, key).cloned()
}

/// Evaluates `code`, which is part `index` of `whole`.
#[inline(always)]
pub fn eval_part(m: &Machine, context: &mut Val, code: &Val, whole: &Val, index: usize) -> Outcome {
    eval(m, context, code).map_err(|abort| abort.locate(whole, Some(index)))
}

fn compound(m: &Machine, context: &mut Val, code: &Val) -> Outcome {
    if stack::is_exhausted() {
        return Err(Abort::too_deep());
    }
    let kind = code.kind();
    match (kind, code.parts(kind)) {
        (Kind::Quote, Some([inner, _])) => Ok(inner.clone()),
        (Kind::Call | Kind::Solve, Some(parts)) => {
            apply(m, context, code, parts).map_err(|abort| abort.locate(code, None))
        }
        (_, Some(parts)) => both(m, context, code, parts).map(|(first, second)| Val::node(kind, first, second)),
        (_, None) => collection(m, context, code),
    }
}

#[inline(always)]
fn both(m: &Machine, context: &mut Val, node: &Val, [first, second]: &[Val; 2]) -> Outcome<(Val, Val)> {
    let first = eval_part(m, context, first, node, 0)
        .map_err(|abort| abort.map_partial(|partial| Val::node(node.kind(), partial, Val::UNIT)))?;
    match eval_part(m, context, second, node, 1) {
        Ok(second) => Ok((first, second)),
        Err(abort) => Err(abort.map_partial(|partial| Val::pair(first, partial))),
    }
}

#[inline(always)]
fn apply(m: &Machine, context: &mut Val, code: &Val, [function, input]: &[Val; 2]) -> Outcome {
    let function = eval_part(m, context, function, code, 0).map_err(Abort::emptied)?.callable()?;
    if let Some(primitive) = function.as_primitive().map(|number| &PRIMITIVES[number])
        && let Some(parts) = input.parts(Kind::Pair)
        && primitive.takes_pair
        && code.is(Kind::Call)
    {
        let (left, right) = both(m, context, input, parts).map_err(Abort::emptied)?;
        return (primitive.run)(m, context, &left, &right);
    }
    let input = eval_part(m, context, input, code, 1).map_err(Abort::emptied)?;
    if code.is(Kind::Call) {
        function::apply(m, context, &function, input)
    } else {
        fact::solution(m, &function, &input)
    }
}

#[inline(never)]
fn collection(m: &Machine, context: &mut Val, code: &Val) -> Outcome {
    let (mut result, mut aborted) = (code.clone(), None);
    let mut replace = |(index, item): (usize, &mut Val)| {
        *item = match aborted {
            Some(_) => Val::UNIT,
            None => eval_part(m, context, item, code, index).unwrap_or_else(|abort| {
                let mut partial = Val::UNIT;
                aborted = Some(abort.map_partial(|inner| std::mem::replace(&mut partial, inner)));
                partial
            }),
        }
    };
    match result.get_mut::<Map>() {
        Some(map) => map.values_mut().enumerate().for_each(&mut replace),
        None => result.expect_mut::<Vec<Val>>()?.iter_mut().enumerate().for_each(&mut replace),
    }
    match aborted {
        Some(abort) => Err(abort.map_partial(|_| result)),
        None => Ok(result),
    }
}

/// The value of code that has no call, no solve and no key to look up, unless it nests too deep for the stack.
pub fn evaluate_constant(code: &Val) -> Option<Val> {
    match code.kind() {
        Kind::Cell | Kind::Pair | Kind::List | Kind::Map | Kind::Key | Kind::Quote => {
            eval(&Machine::new(Config::new(Val::UNIT)), &mut Val::UNIT.clone(), code).ok()
        }
        _ => Some(code.clone()),
    }
}

/// A context and a configuration that last from one evaluation to the next, through aborts too.
pub struct Session {
    machine: Machine,
    context: Val,
}

impl Default for Session {
    fn default() -> Session {
        Session { machine: Machine::new(Config::initial()), context: standard_prelude() }
    }
}

impl Session {
    pub fn evaluate(&mut self, code: &Val) -> Result<Val, Error> {
        run::embedded(|| eval(&self.machine, &mut self.context, code))?.map_err(|abort| abort.into_error(At::HOST))
    }
}
