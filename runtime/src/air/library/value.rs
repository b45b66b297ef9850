//! `.value`.

use super::{PRIMITIVES, link};
use crate::air::abort::{Abort, Outcome};
use crate::air::machine::Config;
use crate::air::value::{Decimal, Kind, Map, Val};

/// How deep a random value nests.
const DEPTH: u32 = 3;

#[inline]
pub fn get_type(value: &Val) -> Outcome {
    let keys = crate::air_constant!(Val::list(Kind::ALL.map(|kind| Val::key(kind.key()))));
    Ok(keys.item(value.kind() as usize).clone())
}

#[inline(always)]
pub fn equal(a: &Val, b: &Val) -> Outcome<bool> {
    Ok(a == b)
}

/// A random value of the type that `wanted` names. `.syntax` stands for any that can be written, and the unit for any.
pub fn any(wanted: &Val) -> Outcome {
    Ok(match (Kind::ALL.into_iter().find(|kind| wanted.as_key() == Some(kind.key())), wanted.as_key()) {
        (Some(kind), _) => of_kind(kind, false, DEPTH),
        (_, Some(".syntax")) => draw(true, DEPTH),
        _ if wanted.is_unit() => draw(false, DEPTH),
        _ => return Err(Abort::expected("the unit, a type or `.syntax`", wanted)),
    })
}

fn draw(has_syntax: bool, depth: u32) -> Val {
    let fits = |kind: &Kind| (kind.has_syntax() || !has_syntax) && (depth > 0 || (*kind as u8) < Kind::List as u8);
    let kinds: Vec<Kind> = Kind::ALL.into_iter().filter(fits).collect();
    of_kind(kinds[fastrand::usize(..kinds.len())], has_syntax, depth)
}

fn of_kind(kind: Kind, has_syntax: bool, depth: u32) -> Val {
    let (few, inner) = (|| 0..fastrand::usize(..6), || draw(has_syntax, depth.saturating_sub(1)));
    let integer = || fastrand::i128(..) >> fastrand::u32(..128);
    match kind {
        Kind::Unit => Val::UNIT,
        Kind::Bit => Val::bit(fastrand::bool()),
        Kind::Key => Val::key(&few().map(|_| fastrand::char(' '..='~')).collect::<String>()),
        Kind::Text => {
            Val::new(few().map(|_| fastrand::char(..=['\x7f', char::MAX][fastrand::usize(..2)])).collect::<String>())
        }
        Kind::Integer => Val::big(integer().into()),
        Kind::Decimal => Decimal::new(integer().into(), fastrand::i128(-20..20)).map_or(Val::UNIT, Val::new),
        Kind::Byte => Val::new(few().map(|_| fastrand::u8(..)).collect::<Vec<u8>>()),
        Kind::List => Val::new(few().map(|_| inner()).collect::<Vec<Val>>()),
        Kind::Map => Val::new(few().map(|_| (of_kind(Kind::Key, true, 0), inner())).collect::<Map>()),
        Kind::Cell | Kind::Quote => Val::node(kind, inner(), Val::UNIT),
        Kind::Pair | Kind::Call | Kind::Solve => Val::node(kind, inner(), inner()),
        Kind::Link => link::new(inner(), fastrand::bool()),
        Kind::Config => Val::new(Config::new(of_kind(Kind::Map, false, depth))),
        // One that neither reads input nor starts a process.
        Kind::Function => {
            Val::primitive(fastrand::usize(..PRIMITIVES.iter().take_while(|p| !p.key.starts_with(".io.")).count()))
        }
    }
}
