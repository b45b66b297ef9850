//! The constant indices whose cells have a place of their own, and which of them a computed index names.

use std::collections::HashMap;
use std::sync::OnceLock;

use rustc_hash::FxBuildHasher;

use crate::circle::number::Number;
use crate::circle::value::Val;

/// Up to this many are searched one by one.
const FEW: usize = 8;

/// Each is a polynomial with whole coefficients, as [`Number::decode`] takes it.
pub struct Keys {
    texts: &'static [&'static str],
    table: OnceLock<Table>,
}

#[derive(Default)]
struct Table {
    /// Those of their values, where that is no address.
    words: Vec<u64>,
    by_word: HashMap<u64, usize, FxBuildHasher>,
    /// By what is left of them without π and π², with their positions.
    families: HashMap<Number, Vec<(Number, usize)>, FxBuildHasher>,
}

fn coefficient(number: &Number, wanted: i64) -> Option<Number> {
    Some(
        number
            .terms()?
            .find(|&(_, power)| power == wanted)
            .map_or(Number::ZERO, |(n, _)| Number::term(n.clone(), wanted)),
    )
}

fn family(number: &Number) -> Option<Number> {
    number.subtract(&coefficient(number, 1)?).ok()?.subtract(&coefficient(number, 2)?).ok()
}

impl Keys {
    pub const fn new(texts: &'static [&'static str]) -> Keys {
        Keys { texts, table: OnceLock::new() }
    }

    #[inline]
    fn table(&self) -> &Table {
        self.table.get_or_init(|| {
            let mut table = Table::default();
            for position in 0..self.texts.len() {
                let number = self.number(position);
                let value = Val::constant(&number);
                let word = value.as_line().map(|_| value.word()).or(value.as_multiple().map(|_| value.word()));
                table.words.push(word.unwrap_or(Val::NO_WORD));
                table.by_word.extend(word.zip(Some(position)));
                table.families.entry(family(&number).expect("it is whole")).or_default().push((number, position));
            }
            table
        })
    }

    pub(super) fn number(&self, position: usize) -> Number {
        Number::decode(self.texts[position]).expect("the compiler spelled it")
    }

    /// The key that `index` is, if that shows in its word.
    #[inline]
    pub(super) fn spelled(&self, index: &Val) -> Option<usize> {
        #[inline(never)]
        fn look_up(table: &Table, word: u64) -> Option<usize> {
            table.by_word.get(&word).copied()
        }
        match &self.table().words[..] {
            few if few.len() <= FEW => few.iter().position(|&word| word == index.word()),
            _ => look_up(self.table(), index.word()),
        }
    }

    /// The keys that lie whole multiples of π² from `index` in an array of this `length`, with those multiples.
    pub(super) fn around(&self, index: &Number, length: usize) -> impl Iterator<Item = (Number, usize)> {
        let relatives = family(index).and_then(|family| self.table().families.get(&family));
        relatives.into_iter().flatten().filter_map(move |(key, position)| {
            let distance = key.subtract(index).ok()?.wrapped(length).ok()?;
            distance.coefficient(2).is_some().then_some((distance, *position))
        })
    }

    pub(super) fn find(&self, index: &Number, length: usize) -> Option<usize> {
        self.around(index, length).find(|(distance, _)| distance.is_zero()).map(|(_, position)| position)
    }

    /// For an `index` that is known to name one of them.
    #[inline]
    pub fn position(&self, index: &Val, length: usize) -> usize {
        #[cold]
        fn search(keys: &Keys, index: &Val, length: usize) -> usize {
            index.number().and_then(|index| keys.find(&index, length)).expect("the compiler has listed each index")
        }
        self.spelled(index).unwrap_or_else(|| index.lend(|index| search(self, index, length)))
    }
}
