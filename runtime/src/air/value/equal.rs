//! Equality and hashing, at any depth.

use std::collections::HashSet;
use std::hash::{BuildHasher, Hash, Hasher};

use dashu_int::IBig;
use rustc_hash::FxBuildHasher;

use super::{Decimal, Kind, Map, Val};
use crate::air::machine::Config;

/// A hash looks at no more than this many values.
const HASHED: usize = 256;
/// From this many comparisons on, shared objects are compared once: a small graph can spell a huge tree.
const REMEMBER_AFTER: usize = 1 << 16;

impl PartialEq for Val {
    #[inline(always)]
    fn eq(&self, other: &Val) -> bool {
        self.is_same(other)
            || self.header().is_some() && other.header().is_some() && self.lend(|a| other.lend(|b| objects(a, b)))
    }
}

impl Eq for Val {}

fn objects(a: &Val, b: &Val) -> bool {
    let (mut next, mut pending, mut steps) = (Some((a, b)), Vec::new(), 0);
    let mut seen = HashSet::with_hasher(FxBuildHasher);
    while let Some((a, b)) = next.take().or_else(|| pending.pop()) {
        steps += 1;
        if steps > REMEMBER_AFTER && a.is_shared() && b.is_shared() && !seen.insert((a.word(), b.word())) {
            continue;
        }
        let child = |a, b| {
            let (a, b): (&Val, &Val) = (a, b);
            let are_objects = a.header().is_some() && b.header().is_some();
            if are_objects && !a.is_same(b) {
                pending.extend(next.replace((a, b)));
            }
            are_objects || a.is_same(b)
        };
        if a.kind() != b.kind() || !shallow(a, b, child) {
            return false;
        }
    }
    true
}

/// Compares two distinct objects of one kind, and leaves what they hold to `child`.
fn shallow<'a>(a: &'a Val, b: &'a Val, mut child: impl FnMut(&'a Val, &'a Val) -> bool) -> bool {
    let mut items = |a: &'a [Val], b: &'a [Val]| a.len() == b.len() && a.iter().zip(b).all(|(a, b)| child(a, b));
    match a.kind() {
        Kind::Text => a.get::<String>() == b.get(),
        Kind::Integer => a.get::<IBig>() == b.get(),
        Kind::Decimal => a.get::<Decimal>() == b.get(),
        Kind::Byte => a.get::<Vec<u8>>() == b.get(),
        Kind::List => a.get::<Vec<Val>>().zip(b.get::<Vec<Val>>()).is_some_and(|(a, b)| items(a, b)),
        Kind::Map => a.get::<Map>().zip(b.get::<Map>()).is_some_and(|(a, b)| {
            a.len() == b.len() && a.iter().all(|(key, a)| b.get(key).is_some_and(|b| child(a, b)))
        }),
        Kind::Config => a
            .get::<Config>()
            .zip(b.get::<Config>())
            .is_some_and(|(a, b)| a.is_aborted == b.is_aborted && a.facts == b.facts && child(a.items(), b.items())),
        kind => a.parts(kind).zip(b.parts(kind)).is_some_and(|(a, b)| items(a, b)),
    }
}

impl Hash for Val {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(digest(self, HASHED));
    }
}

/// Equal values share out the `budget` alike, so they look at the same parts.
fn digest(value: &Val, budget: usize) -> u64 {
    let hasher = FxBuildHasher;
    let each = |count: usize| budget.saturating_sub(1) / count.max(1);
    match value.kind() {
        _ if value.header().is_none() => hasher.hash_one(value.word()),
        Kind::Key | Kind::Link | Kind::Function => hasher.hash_one(value.word()),
        Kind::Text => hasher.hash_one(value.get::<String>()),
        Kind::Integer => hasher.hash_one(value.get::<IBig>()),
        Kind::Decimal => hasher.hash_one(value.get::<Decimal>().map(Decimal::outline)),
        Kind::Byte => hasher.hash_one(value.get::<Vec<u8>>()),
        _ if budget == 0 => 0,
        Kind::Map => value.get::<Map>().map_or(0, |map| {
            let entry = |(key, value): (&Val, &Val)| hasher.hash_one((key.word(), digest(value, each(map.len()))));
            map.iter().map(entry).fold(0, u64::wrapping_add)
        }),
        // The last part gets most, since chains grow on the right.
        kind => match value.parts(kind) {
            Some([first, second]) if kind.arity() == 2 => {
                hasher.hash_one((kind, digest(first, budget / 8), digest(second, budget - budget / 8 - 1)))
            }
            _ => {
                let budget = each(value.children().count());
                value.children().fold(kind as u64, |sum, item| hasher.hash_one((sum, digest(item, budget))))
            }
        },
    }
}
