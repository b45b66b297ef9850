//! Keys. A short one is its own word, and a long one is interned for as long as it is in use, so equal keys have
//! equal words.

use std::cell::RefCell;
use std::hash::BuildHasher;
use std::mem::ManuallyDrop;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::{SHORT_KEY, TAG, Val};

const WORD: usize = size_of::<usize>();
/// Where in memory the bytes of a short key start. The tag is in the word's lowest byte.
const START: usize = if cfg!(target_endian = "little") { 1 } else { 0 };

pub struct LongKey {
    text: Box<str>,
    hash: u64,
}

type Table = HashTable<(u64, ManuallyDrop<Val>)>;

thread_local! {
    /// The long keys, without a reference to them. Keys may outlive any destructor that it could have.
    static INTERNED: ManuallyDrop<RefCell<Table>> = const { ManuallyDrop::new(RefCell::new(HashTable::new())) };
    static SWEEPER: Sweeper = const { Sweeper };
}

/// Frees the table when its thread ends, or leaves that to the last key.
struct Sweeper;

impl Drop for Sweeper {
    fn drop(&mut self) {
        INTERNED.with(|interned| free_if_empty(&mut interned.borrow_mut()));
    }
}

fn free_if_empty(table: &mut Table) {
    if table.is_empty() {
        *table = HashTable::new();
    }
}

pub fn is_key_character(c: char) -> bool {
    matches!(c, ' '..='~')
}

/// A short key, made at compile time.
#[doc(hidden)]
#[macro_export]
macro_rules! air_key {
    ($text:literal) => {
        const { $crate::air::prelude::Val::short_key($text) }
    };
}

impl Val {
    /// The longest key that is sure to cost nothing to make.
    pub const SHORT_KEY: usize = 7;

    #[inline(always)]
    pub fn key(text: &str) -> Val {
        if text.len() >= WORD { intern(text) } else { Val::short_key(text) }
    }

    /// `text` has at most [`Val::SHORT_KEY`] bytes.
    #[inline(always)]
    pub const fn short_key(text: &str) -> Val {
        let mut bytes = [0; WORD];
        bytes.split_at_mut(START).1.split_at_mut(text.len()).0.copy_from_slice(text.as_bytes());
        Val::immediate(usize::from_ne_bytes(bytes) | text.len() << 3 | SHORT_KEY)
    }

    /// The first character of a key, or 0 if it is empty.
    #[inline(always)]
    pub(in crate::air) fn initial(&self) -> Option<u8> {
        match self.word() & TAG {
            SHORT_KEY => Some(self.word().to_ne_bytes()[START]),
            _ => self.get::<LongKey>().map(|long| long.text.as_bytes()[0]),
        }
    }

    /// A key without its first character, which is one byte.
    #[inline(always)]
    pub(in crate::air) fn without_initial(&self) -> Val {
        if cfg!(target_endian = "little") && self.word() & TAG == SHORT_KEY {
            return Val::immediate((self.word() >> 16 << 8) | ((self.word() & 0xff) - (1 << 3)));
        }
        Val::key(&self.as_key().unwrap_or_default()[1..])
    }

    #[inline(always)]
    pub fn is_key(&self) -> bool {
        self.word() & TAG == SHORT_KEY || self.get::<LongKey>().is_some()
    }

    #[inline]
    pub fn as_key(&self) -> Option<&str> {
        if self.word() & TAG != SHORT_KEY {
            return self.get::<LongKey>().map(|long| &*long.text);
        }
        let length = (self.word() & 0xff) >> 3;
        // SAFETY: `Val::key` copied a `str` of this length into the word, which has no provenance to lose.
        Some(unsafe {
            str::from_utf8_unchecked(std::slice::from_raw_parts(
                std::ptr::from_ref(self).cast::<u8>().add(START),
                length,
            ))
        })
    }
}

fn intern(text: &str) -> Val {
    let hash = FxBuildHasher.hash_one(text);
    INTERNED.with(|interned| {
        let mut interned = interned.borrow_mut();
        if let Some((_, key)) = interned.find(hash, |(other, key)| *other == hash && key.as_key() == Some(text)) {
            return Val::clone(key);
        }
        let _ = SWEEPER.try_with(|_| ());
        let key = Val::new(LongKey { text: text.into(), hash });
        interned.insert_unique(hash, (hash, ManuallyDrop::new(Val(key.0))), |&(hash, _)| hash);
        key
    })
}

pub(super) fn forget(key: &Val, long: &LongKey) {
    INTERNED.with(|interned| {
        let mut interned = interned.borrow_mut();
        if let Ok(entry) = interned.find_entry(long.hash, |(_, other)| other.is_same(key)) {
            entry.remove();
        }
        if SWEEPER.try_with(|_| ()).is_err() {
            free_if_empty(&mut interned);
        }
    });
}
