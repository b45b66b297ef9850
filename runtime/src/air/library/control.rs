//! `.control`, for blocks that were not compiled. Each function checks all its blocks before it runs one.

use std::ops::{ControlFlow, Range};
use std::rc::Rc;

use crate::air::abort::{Abort, Outcome};
use crate::air::eval::{Block, Resolved, Role, hooks, run_resolved};
use crate::air::machine::Machine;
use crate::air::value::{Hint, Kind, Map, Val};
use crate::air::{context, pattern};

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

/// Gives what the last statement gave, or else what a `.try` leaves with. The first statement has the index `start`.
#[inline(always)]
fn run_statements(m: &Machine, context: &mut Val, block: &Block, start: usize) -> Outcome<ControlFlow<Val, Val>> {
    let mut value = Val::UNIT;
    for (index, statement) in block.statements.iter().enumerate() {
        // What the last statement gave must not keep a value shared.
        drop(value);
        let part = (block.origin, start + index);
        value = match statement.tried_at {
            Some(origin) => {
                let tried = hooks::statement(
                    m,
                    context,
                    part,
                    #[inline(always)]
                    |context| {
                        let tried = statement.code.run_part(m, context, origin, 1).map_err(exit_partially)?;
                        exit(tried).map_err(|abort| abort.locate(origin, None))
                    },
                );
                match tried? {
                    Some(result) => return Ok(ControlFlow::Break(result)),
                    None => Val::UNIT,
                }
            }
            None => hooks::statement(
                m,
                context,
                part,
                #[inline(always)]
                |context| statement.code.run_part(m, context, part.0, part.1),
            )
            .map_err(|abort| if index + 1 == block.statements.len() { abort } else { abort.emptied() })?,
        };
    }
    Ok(ControlFlow::Continue(value))
}

/// Runs some statements of a block that compiled code runs the rest of.
fn run_range(m: &Machine, context: &mut Val, block: &Val, range: Range<usize>) -> Outcome<ControlFlow<Val, Val>> {
    let statements = block.expect::<Vec<Val>>()?;
    let part = Block::of_statements(block, &statements[range.start..range.end.min(statements.len())])?;
    run_statements(m, context, &part, range.start)
}

pub(in crate::air) fn run_from(m: &Machine, context: &mut Val, block: &Val, start: usize) -> Outcome {
    let (ControlFlow::Break(value) | ControlFlow::Continue(value)) = run_range(m, context, block, start..usize::MAX)?;
    Ok(value)
}

/// What a `.try` among these statements leaves with, if one does.
pub(in crate::air) fn run_part(
    m: &Machine,
    context: &mut Val,
    block: &Val,
    range: Range<usize>,
) -> Outcome<Option<Val>> {
    run_range(m, context, block, range).map(ControlFlow::break_value)
}

#[inline(always)]
fn run(m: &Machine, context: &mut Val, block: Option<&Block>) -> Outcome {
    let Some(block) = block else { return Ok(Val::UNIT) };
    let (ControlFlow::Break(value) | ControlFlow::Continue(value)) = run_statements(m, context, block, 0)?;
    Ok(value)
}

/// Binds `$name` to what `$value` is resolved as.
macro_rules! resolve {
    ($m:ident, $value:ident as $role:ident($name:ident)) => {
        let resolved = $m.resolved.resolve($value, Role::$role)?;
        let Resolved::$role($name) = &*resolved else { unreachable!("it was resolved for this role") };
    };
}

pub fn r#do(m: &Machine, context: &mut Val, block: &Val) -> Outcome {
    resolve!(m, block as Block(block));
    run(m, context, Some(block))
}

/// `main`, or `main : default`.
#[inline(always)]
fn with_default<'a>(m: &Machine, branches: &'a Val) -> Outcome<(&'a Val, Option<Rc<Resolved>>)> {
    match branches.parts(Kind::Pair) {
        Some([main, default]) => Ok((main, Some(m.resolved.resolve(default, Role::Block)?))),
        None => Ok((branches, None)),
    }
}

fn as_block(resolved: &Resolved) -> Option<&Block> {
    if let Resolved::Block(block) = resolved { Some(block) } else { None }
}

pub fn test(m: &Machine, context: &mut Val, condition: &Val, branches: &Val) -> Outcome {
    let (is_true, (then, otherwise)) = (condition.expect_bit()?, with_default(m, branches)?);
    resolve!(m, then as Block(then));
    run(m, context, if is_true { Some(then) } else { otherwise.as_deref().and_then(as_block) })
}

pub fn switch(m: &Machine, context: &mut Val, key: &Val, branches: &Val) -> Outcome {
    let (key, (cases, default)) = (key.expect_key()?, with_default(m, branches)?);
    resolve!(m, cases as Cases(cases));
    run(m, context, cases.get(key).or(default.as_deref().and_then(as_block)))
}

pub fn r#match(m: &Machine, context: &mut Val, value: &Val, arms: &Val) -> Outcome {
    resolve!(m, arms as Arms(arms));
    for (origin, pattern, block) in arms {
        let pattern = pattern.run_part(m, context, *origin, 0).map_err(Abort::emptied)?;
        if pattern::bind_if_matches(context, &pattern, value)? {
            return run(m, context, Some(block));
        }
    }
    Ok(Val::UNIT)
}

pub fn r#loop(m: &Machine, context: &mut Val, condition: &Val, body: &Val) -> Outcome {
    resolve!(m, body as Block(body));
    let condition = m.resolved.code(condition);
    while run_resolved(m, context, &condition).map_err(Abort::emptied)?.expect_bit()? {
        Abort::if_interrupted()?;
        if let Some(result) = exit(run(m, context, Some(body)).map_err(exit_partially)?)? {
            return Ok(result);
        }
    }
    Ok(Val::UNIT)
}

pub fn iterate(m: &Machine, context: &mut Val, source: &Val, named_body: &Val) -> Outcome {
    let [key, body] = named_body.expect_parts(Kind::Pair)?;
    let (key, hint) = (key.expect_key()?, Hint::default());
    resolve!(m, body as Block(body));
    for item in items(source.clone())? {
        context::bind_near(context, key, item, &hint)?;
        Abort::if_interrupted()?;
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
