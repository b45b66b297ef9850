//! `.control`, for blocks that were not compiled. Each function checks all its blocks before it runs one.

use std::ops::{ControlFlow, Range};

use crate::air::abort::{Abort, Outcome};
use crate::air::eval::{eval, eval_part};
use crate::air::machine::Machine;
use crate::air::value::{Kind, Map, Val};
use crate::air::{context, pattern};

const TRY: &str = ".try";

/// The word that a statement such as `_ .try x` starts with, and its input.
#[inline(always)]
fn directive(statement: &Val) -> Option<(&str, &Val)> {
    let [function, input] = statement.parts(Kind::Call)?;
    (function.initial() == Some(b'.')).then(|| (function.as_key().unwrap_or_default(), input))
}

fn check(block: &Val) -> Outcome<()> {
    match block.expect::<Vec<Val>>()?.iter().filter_map(directive).find(|&(word, _)| word != TRY) {
        Some((word, _)) => Err(Abort::expected("`.try`", &Val::key(word))),
        None => Ok(()),
    }
}

/// What a `.try`, or the body of a loop, leaves with: the inside of a cell. The unit goes on.
#[inline(always)]
pub fn exit(value: Val) -> Outcome<Option<Val>> {
    if value.is_unit() {
        return Ok(None);
    }
    let [inner, _] = value.parts(Kind::Cell).ok_or_else(|| Abort::expected("the unit or a cell", &value))?;
    Ok(Some(inner.clone()))
}

fn exit_partially(abort: Abort) -> Abort {
    abort.map_partial(|partial| exit(partial).ok().flatten().unwrap_or(Val::UNIT))
}

/// Gives what the last of these statements gave, or else what a `.try` leaves with.
#[inline(always)]
fn run_statements(m: &Machine, context: &mut Val, block: &Val, range: Range<usize>) -> Outcome<ControlFlow<Val, Val>> {
    let (statements, mut value) = (block.expect::<Vec<Val>>()?, Val::UNIT);
    for (index, statement) in statements.iter().enumerate().take(range.end).skip(range.start) {
        // What the last statement gave must not keep a value shared.
        drop(value);
        value = match directive(statement) {
            Some((_, input)) => {
                let tried = eval_part(m, context, input, statement, 1).map_err(exit_partially)?;
                match exit(tried).map_err(|abort| abort.locate(statement, None))? {
                    Some(result) => return Ok(ControlFlow::Break(result)),
                    None => Val::UNIT,
                }
            }
            None => eval_part(m, context, statement, block, index)
                .map_err(|abort| if index + 1 == statements.len() { abort } else { abort.emptied() })?,
        };
    }
    Ok(ControlFlow::Continue(value))
}

pub(in crate::air) fn run_from(m: &Machine, context: &mut Val, block: &Val, start: usize) -> Outcome {
    let (ControlFlow::Break(value) | ControlFlow::Continue(value)) =
        run_statements(m, context, block, start..usize::MAX)?;
    Ok(value)
}

/// What a `.try` among these statements leaves with, if one does.
pub(in crate::air) fn run_part(
    m: &Machine,
    context: &mut Val,
    block: &Val,
    range: Range<usize>,
) -> Outcome<Option<Val>> {
    run_statements(m, context, block, range).map(ControlFlow::break_value)
}

fn run(m: &Machine, context: &mut Val, block: Option<&Val>) -> Outcome {
    block.map_or(Ok(Val::UNIT), |block| run_from(m, context, block, 0))
}

/// `main`, or `main : default`.
fn with_default(branches: &Val) -> Outcome<(&Val, Option<&Val>)> {
    match branches.parts(Kind::Pair) {
        Some([main, default]) => check(default).map(|()| (main, Some(default))),
        None => Ok((branches, None)),
    }
}

pub fn r#do(m: &Machine, context: &mut Val, block: &Val) -> Outcome {
    check(block)?;
    run(m, context, Some(block))
}

pub fn test(m: &Machine, context: &mut Val, condition: &Val, branches: &Val) -> Outcome {
    let (is_true, (then, otherwise)) = (condition.expect_bit()?, with_default(branches)?);
    check(then)?;
    run(m, context, if is_true { Some(then) } else { otherwise })
}

pub fn switch(m: &Machine, context: &mut Val, key: &Val, branches: &Val) -> Outcome {
    let (key, (cases, default)) = (key.expect_key()?, with_default(branches)?);
    let cases = cases.expect::<Map>()?;
    cases.iter().try_for_each(|(_, block)| check(block))?;
    run(m, context, cases.get(key).or(default))
}

pub fn r#match(m: &Machine, context: &mut Val, value: &Val, arms: &Val) -> Outcome {
    let arms = arms.expect::<Vec<Val>>()?;
    arms.iter().try_for_each(|arm| check(&arm.expect_parts(Kind::Pair)?[1]))?;
    for arm in arms {
        let [pattern, block] = arm.expect_parts(Kind::Pair)?;
        let pattern = eval_part(m, context, pattern, arm, 0).map_err(Abort::emptied)?;
        if let Some(bindings) = pattern::bindings(&pattern, value) {
            pattern::bind_all(context, &bindings)?;
            return run(m, context, Some(block));
        }
    }
    Ok(Val::UNIT)
}

pub fn r#loop(m: &Machine, context: &mut Val, condition: &Val, body: &Val) -> Outcome {
    check(body)?;
    while eval(m, context, condition).map_err(Abort::emptied)?.expect_bit()? {
        if let Some(result) = exit(run(m, context, Some(body)).map_err(exit_partially)?)? {
            return Ok(result);
        }
    }
    Ok(Val::UNIT)
}

pub fn iterate(m: &Machine, context: &mut Val, source: &Val, named_body: &Val) -> Outcome {
    let [key, body] = named_body.expect_parts(Kind::Pair)?;
    key.expect_key().and(check(body))?;
    for item in items(source.clone())? {
        context::bind(context, key, item)?;
        if let Some(result) = exit(run(m, context, Some(body)).map_err(exit_partially)?)? {
            return Ok(result);
        }
    }
    Ok(Val::UNIT)
}

/// The integers below `count`, and then what `source` holds.
pub struct Items {
    cursor: usize,
    count: usize,
    source: Val,
}

#[inline(always)]
pub fn items(source: Val) -> Outcome<Items> {
    #[inline(never)]
    fn count(source: &Val) -> Outcome<usize> {
        match source.kind() {
            Kind::Byte | Kind::Key | Kind::Text | Kind::List | Kind::Map => Ok(0),
            // No loop gets that far.
            _ if source.as_integer().is_some_and(|count| u128::try_from(&*count).is_ok()) => Ok(usize::MAX),
            _ => Err(Abort::expected("a count or something to go through", source)),
        }
    }
    let count = match source.as_small() {
        Some(small @ 0..) => small as usize,
        _ => source.lend(count)?,
    };
    Ok(Items { cursor: 0, count, source })
}

impl Iterator for Items {
    type Item = Val;

    #[inline(always)]
    fn next(&mut self) -> Option<Val> {
        let cursor = self.cursor;
        self.cursor += 1;
        if cursor < self.count {
            return Some(Val::from_doubled((cursor as isize).wrapping_mul(2)));
        }
        if self.source.as_small().is_some() {
            return None;
        }
        if let Some(items) = self.source.get::<Vec<Val>>() {
            return items.get(cursor).cloned();
        }
        let (item, cursor) = self.source.lend(|source| piece(source, cursor))?;
        self.cursor = cursor;
        Some(item)
    }
}

/// The item at `cursor`, and the cursor after it.
fn piece(source: &Val, mut cursor: usize) -> Option<(Val, usize)> {
    if let Some(map) = source.get::<Map>() {
        return map.next(&mut cursor).map(|(key, value)| (Val::pair(key.clone(), value.clone()), cursor));
    }
    if let Some(text) = source.get::<String>() {
        return text[cursor..].chars().next().map(|c| (Val::text(c), cursor + c.len_utf8()));
    }
    let item = match source.as_key() {
        Some(key) => Val::key(key.get(cursor..=cursor)?),
        None => Val::new(vec![*source.get::<Vec<u8>>()?.get(cursor)?]),
    };
    Some((item, cursor + 1))
}
