//! A map from keys that keeps their order. Unlike `indexmap`, it removes in constant time and needs no table while it
//! is small.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::Val;

/// Up to this many entries are searched one by one.
const SMALL: usize = 8;

#[derive(Clone, Default)]
pub struct Map {
    /// The key of a removed entry is unbound.
    entries: Vec<(Val, Val)>,
    /// The positions of the live entries, unless there are only a few entries.
    positions: HashTable<u32>,
    removed: usize,
}

#[inline(always)]
fn hash(key: &Val) -> u64 {
    let product = u128::from(FxBuildHasher.hash_one(key.word())) * 0x9e37_79b9_7f4a_7c15;
    product as u64 ^ (product >> 64) as u64
}

impl Map {
    pub fn len(&self) -> usize {
        self.entries.len() - self.removed
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline]
    fn position(&self, key: &Val) -> Option<usize> {
        if self.entries.len() <= SMALL {
            return self.entries.iter().position(|(other, _)| other.is_same(key));
        }
        self.positions.find(hash(key), |&at| self.entries[at as usize].0.is_same(key)).map(|&at| at as usize)
    }

    #[inline]
    pub fn get(&self, key: &Val) -> Option<&Val> {
        self.position(key).map(|at| &self.entries[at].1)
    }

    #[inline]
    pub fn get_mut(&mut self, key: &Val) -> Option<&mut Val> {
        self.position(key).map(|at| &mut self.entries[at].1)
    }

    /// Returns the value that `key` had. Such a key keeps its place in the order.
    #[inline]
    pub fn insert(&mut self, key: &Val, value: Val) -> Option<Val> {
        match self.get_mut(key) {
            Some(old) => Some(std::mem::replace(old, value)),
            None => {
                self.append(key.clone(), value);
                None
            }
        }
    }

    fn append(&mut self, key: Val, value: Val) {
        self.entries.push((key, value));
        match self.entries.len() - 1 {
            ..SMALL => {}
            SMALL => self.index_from(0),
            last => self.index_from(last),
        }
    }

    fn index_from(&mut self, start: usize) {
        for (at, (key, _)) in self.entries.iter().enumerate().skip(start).filter(|(_, (key, _))| !key.is_unbound()) {
            self.positions.insert_unique(hash(key), at as u32, |&at| hash(&self.entries[at as usize].0));
        }
    }

    pub fn remove(&mut self, key: &Val) -> Option<Val> {
        let at = self.position(key)?;
        if let Ok(position) = self.positions.find_entry(hash(key), |&other| other as usize == at) {
            position.remove();
        }
        let (_, value) = std::mem::replace(&mut self.entries[at], (Val::UNBOUND, Val::UNIT));
        self.removed += 1;
        if self.removed > self.len() {
            self.entries.retain(|(key, _)| !key.is_unbound());
            (self.positions, self.removed) = (HashTable::new(), 0);
            self.index_from(if self.entries.len() > SMALL { 0 } else { SMALL });
        }
        Some(value)
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (&Val, &Val)> {
        self.entries.iter().filter(|(key, _)| !key.is_unbound()).map(|(key, value)| (key, value))
    }

    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut Val> {
        self.entries.iter_mut().filter(|(key, _)| !key.is_unbound()).map(|(_, value)| value)
    }

    /// The first entry from `cursor` on, which starts at 0 and moves past the entry.
    pub fn next(&self, cursor: &mut usize) -> Option<&(Val, Val)> {
        self.entries.get(*cursor..)?.iter().inspect(|_| *cursor += 1).find(|(key, _)| !key.is_unbound())
    }
}

impl FromIterator<(Val, Val)> for Map {
    fn from_iter<I: IntoIterator<Item = (Val, Val)>>(entries: I) -> Map {
        let entries = entries.into_iter();
        let mut map = Map { entries: Vec::with_capacity(entries.size_hint().0), ..Map::default() };
        for (key, value) in entries {
            map.insert(&key, value);
        }
        map
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_a_list_of_entries() {
        let (mut rng, mut map, mut list) = (fastrand::Rng::with_seed(1), Map::default(), Vec::<(Val, Val)>::new());
        for step in 0..20_000 {
            let key = Val::key(&"k".repeat(rng.usize(..24)));
            let at = list.iter().position(|(other, _)| *other == key);
            if rng.u32(..100) < [30, 80][step / 500 % 2] {
                assert_eq!(map.remove(&key), at.map(|at| list.remove(at).1));
            } else {
                assert_eq!(map.insert(&key, Val::length(step)), at.map(|at| list[at].1.clone()));
                match at {
                    Some(at) => list[at].1 = Val::length(step),
                    None => list.push((key, Val::length(step))),
                }
            }
            assert!(map.len() == list.len() && map.iter().eq(list.iter().map(|(key, value)| (key, value))));
        }
    }
}
