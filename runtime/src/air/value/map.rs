//! A map from keys that keeps their order. Unlike `indexmap`, it removes in constant time and needs no table while it
//! is small.

use hashbrown::HashTable;

use super::Val;

/// Up to this many entries are searched one by one.
const SMALL: usize = 8;

#[derive(Clone)]
pub struct Map<V = Val> {
    /// A removed entry leaves a gap.
    entries: Vec<Option<(Val, V)>>,
    /// The positions of the live entries, unless there are only a few entries.
    positions: HashTable<u32>,
    removed: usize,
}

#[inline(always)]
fn hash(key: &Val) -> u64 {
    let product = u128::from(key.word() as u64) * 0x9e37_79b9_7f4a_7c15;
    product as u64 ^ (product >> 64) as u64
}

impl<V> Default for Map<V> {
    fn default() -> Map<V> {
        Map { entries: Vec::new(), positions: HashTable::new(), removed: 0 }
    }
}

impl<V> Map<V> {
    pub fn len(&self) -> usize {
        self.entries.len() - self.removed
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline(always)]
    fn position(&self, key: &Val) -> Option<usize> {
        let is_at = |entry: &Option<(Val, V)>| entry.as_ref().is_some_and(|(other, _)| other.is_same(key));
        if self.entries.len() <= SMALL {
            return self.entries.iter().position(is_at);
        }
        self.positions.find(hash(key), |&at| is_at(&self.entries[at as usize])).map(|&at| at as usize)
    }

    #[inline(always)]
    pub fn get(&self, key: &Val) -> Option<&V> {
        self.entries[self.position(key)?].as_ref().map(|(_, value)| value)
    }

    #[inline]
    pub fn get_mut(&mut self, key: &Val) -> Option<&mut V> {
        let at = self.position(key)?;
        self.entries[at].as_mut().map(|(_, value)| value)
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

    fn append(&mut self, key: Val, value: V) {
        self.entries.push(Some((key, value)));
        match self.entries.len() - 1 {
            ..SMALL => {}
            SMALL => self.index_from(0),
            last => self.index_from(last),
        }
    }

    fn index_from(&mut self, start: usize) {
        let hash_at = |&at: &u32| self.entries[at as usize].as_ref().map_or(0, |(key, _)| hash(key));
        for at in (start..self.entries.len()).filter(|&at| self.entries[at].is_some()).map(|at| at as u32) {
            self.positions.insert_unique(hash_at(&at), at, hash_at);
        }
    }

    pub fn remove(&mut self, key: &Val) -> Option<V> {
        let at = self.position(key)?;
        if let Ok(position) = self.positions.find_entry(hash(key), |&other| other as usize == at) {
            position.remove();
        }
        let (_, value) = self.entries[at].take()?;
        self.removed += 1;
        if self.removed > self.len() {
            self.entries.retain(Option::is_some);
            (self.positions, self.removed) = (HashTable::new(), 0);
            self.index_from(if self.entries.len() > SMALL { 0 } else { SMALL });
        }
        Some(value)
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (&Val, &V)> {
        self.entries.iter().flatten().map(|(key, value)| (key, value))
    }

    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut V> {
        self.entries.iter_mut().flatten().map(|(_, value)| value)
    }

    /// The first entry from `cursor` on, which starts at 0 and moves past the entry.
    pub fn next(&self, cursor: &mut usize) -> Option<&(Val, V)> {
        self.entries.get(*cursor..)?.iter().inspect(|_| *cursor += 1).flatten().next()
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
}
