//! A map from keys that keeps their order. Unlike `indexmap`, it removes in constant time and needs no table while it
//! is small.

use std::cell::Cell;

use hashbrown::HashTable;

use super::Val;

/// Up to this many entries are searched one by one.
const SMALL: usize = 8;

#[derive(Clone)]
pub struct Map<V = Val> {
    /// A removed entry leaves a gap.
    entries: Vec<Option<(Val, V)>>,
    /// The positions of the live entries among the first `indexed`. At most [`SMALL`] entries follow those.
    positions: HashTable<u32>,
    indexed: u32,
    removed: u32,
    /// How many entries at the start are as they were in the map that this is a revertible copy of, if it is one.
    untouched: Option<u32>,
}

/// Where a key was found last time.
#[derive(Default)]
pub struct Hint(Cell<u32>);

impl<V> Default for Map<V> {
    fn default() -> Map<V> {
        Map { entries: Vec::new(), positions: HashTable::new(), indexed: 0, removed: 0, untouched: None }
    }
}

#[inline(always)]
fn holds<V>(entry: &Option<(Val, V)>, key: &Val) -> bool {
    entry.as_ref().is_some_and(|(other, _)| other.is_same(key))
}

impl<V> Map<V> {
    pub fn len(&self) -> usize {
        self.entries.len() - self.removed as usize
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline(always)]
    fn position(&self, key: &Val) -> Option<usize> {
        let indexed = self.indexed as usize;
        if indexed > 0
            && let Some(&at) = self.positions.find(key.word_hash(), |&at| holds(&self.entries[at as usize], key))
        {
            return Some(at as usize);
        }
        self.entries[indexed..].iter().position(|entry| holds(entry, key)).map(|at| indexed + at)
    }

    #[inline(always)]
    pub fn get(&self, key: &Val) -> Option<&V> {
        self.entries[self.position(key)?].as_ref().map(|(_, value)| value)
    }

    #[inline]
    pub fn get_mut(&mut self, key: &Val) -> Option<&mut V> {
        self.value_mut(self.position(key)?)
    }

    #[inline(always)]
    fn value_mut(&mut self, at: usize) -> Option<&mut V> {
        if let Some(untouched) = &mut self.untouched {
            *untouched = (*untouched).min(at as u32);
        }
        self.entries[at].as_mut().map(|(_, value)| value)
    }

    /// The value of `key`, if it is where `hint` says.
    #[inline(always)]
    pub fn get_at(&self, key: &Val, hint: &Hint) -> Option<&V> {
        self.entries
            .get(hint.0.get() as usize)?
            .as_ref()
            .filter(|(other, _)| other.is_same(key))
            .map(|(_, value)| value)
    }

    /// Points `hint` at `key`, or past the end, where the key would be added.
    #[inline(never)]
    pub fn aim(&self, key: &Val, hint: &Hint) {
        hint.0.set(self.position(key).unwrap_or(self.entries.len()) as u32);
    }

    #[inline(always)]
    pub fn get_mut_near(&mut self, key: &Val, hint: &Hint) -> Option<&mut V> {
        if self.get_at(key, hint).is_none() {
            key.lend(|key| self.aim(key, hint));
            self.get_at(key, hint)?;
        }
        self.value_mut(hint.0.get() as usize)
    }

    /// Returns the value that `key` had. Such a key keeps its place in the order.
    #[inline]
    pub fn insert(&mut self, key: &Val, value: V) -> Option<V> {
        match self.get_mut(key) {
            Some(old) => Some(std::mem::replace(old, value)),
            None => {
                self.append(key.clone(), value);
                None
            }
        }
    }

    /// The map does not have `key`.
    pub fn append(&mut self, key: Val, value: V) {
        self.entries.push(Some((key, value)));
        // A revertible copy will soon lose its new entries again.
        let is_eager = self.indexed > 0 && self.untouched.is_none();
        if is_eager || self.entries.len() - self.indexed as usize > SMALL {
            self.index();
        }
    }

    fn index(&mut self) {
        let hash_at = |&at: &u32| self.entries[at as usize].as_ref().map_or(0, |(key, _)| key.word_hash());
        for at in (self.indexed..self.entries.len() as u32).filter(|&at| self.entries[at as usize].is_some()) {
            self.positions.insert_unique(hash_at(&at), at, hash_at);
        }
        self.indexed = self.entries.len() as u32;
    }

    fn unindex(&mut self, key: &Val, at: usize) {
        if let Ok(position) = self.positions.find_entry(key.word_hash(), |&other| other as usize == at) {
            position.remove();
        }
    }

    pub fn remove(&mut self, key: &Val) -> Option<V> {
        let at = self.position(key)?;
        self.unindex(key, at);
        let (_, value) = self.entries[at].take()?;
        self.removed += 1;
        self.untouched = None;
        if self.removed as usize > self.len() {
            self.entries.retain(Option::is_some);
            (self.positions, self.indexed, self.removed) = (HashTable::new(), 0, 0);
            if self.entries.len() > SMALL {
                self.index();
            }
        }
        Some(value)
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (&Val, &V)> {
        self.entries.iter().flatten().map(|(key, value)| (key, value))
    }

    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut V> {
        self.untouched = None;
        self.entries.iter_mut().flatten().map(|(_, value)| value)
    }

    /// The first entry from `cursor` on, which starts at 0 and moves past the entry.
    pub fn next(&self, cursor: &mut usize) -> Option<&(Val, V)> {
        self.entries.get(*cursor..)?.iter().inspect(|_| *cursor += 1).flatten().next()
    }
}

impl<V: Clone> Map<V> {
    pub fn revertible_copy(&self) -> Map<V> {
        let mut entries = Vec::with_capacity(self.entries.len() + SMALL / 2);
        entries.extend_from_slice(&self.entries);
        Map { untouched: Some(entries.len() as u32), entries, positions: self.positions.clone(), ..*self }
    }

    /// Makes a revertible copy of `original` equal to it again. Fails if an entry was removed.
    #[inline]
    pub fn revert_to(&mut self, original: &Map<V>) -> bool {
        let (Some(untouched), length) = (self.untouched, original.entries.len()) else { return false };
        while self.entries.len() > length {
            let (entry, at) = (self.entries.pop().flatten(), self.entries.len());
            if let Some((key, _)) = entry.filter(|_| at < self.indexed as usize) {
                self.unindex(&key, at);
                self.indexed = at as u32;
            }
        }
        self.entries[untouched as usize..].clone_from_slice(&original.entries[untouched as usize..]);
        self.untouched = Some(length as u32);
        true
    }
}

impl<V> FromIterator<(Val, V)> for Map<V> {
    fn from_iter<I: IntoIterator<Item = (Val, V)>>(entries: I) -> Map<V> {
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

    #[test]
    fn a_copy_reverts_whatever_was_set_in_it() {
        let (mut rng, key) = (fastrand::Rng::with_seed(2), |number: usize| Val::key(&format!("k{number}")));
        for length in 0..40 {
            let original = Map::from_iter((0..length).map(|number| (key(number), number)));
            let mut copy = original.revertible_copy();
            for _ in 0..20 {
                for _ in 0..rng.usize(..30) {
                    copy.insert(&key(rng.usize(..60)), 99);
                }
                assert!(copy.revert_to(&original) && copy.iter().eq(original.iter()));
                assert!((0..60).all(|number| copy.get(&key(number)) == original.get(&key(number))));
            }
            assert_eq!(copy.remove(&key(0)).is_none(), copy.revert_to(&original));
        }
    }
}
