//! A value in one machine word: a small integer, a short key, or a pointer to an object that is shared until written.
//!
//! | low bits | the rest of the word |
//! |---|---|
//! | `xx1` | a small integer |
//! | `000` | the address of an object |
//! | `010` | the unit, a bit, or the mark of an unbound key |
//! | `100` | the length and the bytes of a short key |
//! | `110` | the number of a library function |

mod decimal;
mod equal;
mod key;
mod kind;
mod map;
mod object;

use std::borrow::Cow;
use std::mem::ManuallyDrop;
use std::num::NonZero;
use std::ptr::NonNull;

use dashu_int::IBig;
pub use decimal::{Decimal, Mode, Rounding};
pub use key::is_key_character;
pub use kind::Kind;
pub use map::{Hint, Map};
pub(super) use object::Recycling;
use object::{Header, Node};
pub use object::{Link, Payload};

const TAG: usize = 0b111;
const SPECIAL: usize = 0b010;
const SHORT_KEY: usize = 0b100;
const PRIMITIVE: usize = 0b110;

/// An Air value.
#[repr(transparent)]
pub struct Val(NonNull<Header>);

impl Val {
    pub const UNIT: Val = Val::immediate(SPECIAL);
    pub const FALSE: Val = Val::immediate(1 << 3 | SPECIAL);
    pub const TRUE: Val = Val::immediate(2 << 3 | SPECIAL);
    /// What the slot of an unbound key holds. A program never sees it.
    pub const UNBOUND: Val = Val::immediate(3 << 3 | SPECIAL);

    #[inline(always)]
    const fn immediate(word: usize) -> Val {
        match NonZero::new(word) {
            Some(word) if word.get() & TAG != 0 => Val(NonNull::without_provenance(word)),
            _ => panic!("an immediate value has a tag"),
        }
    }

    /// Two values with the same word are equal. For keys and small integers, the reverse holds too.
    #[inline(always)]
    pub fn word(&self) -> usize {
        self.0.addr().get()
    }

    #[inline(always)]
    pub fn is_same(&self, other: &Val) -> bool {
        self.word() == other.word()
    }

    #[inline(always)]
    pub(super) fn word_hash(&self) -> u64 {
        let product = u128::from(self.word() as u64) * 0x9e37_79b9_7f4a_7c15;
        product as u64 ^ (product >> 64) as u64
    }

    #[inline(always)]
    fn header(&self) -> Option<&Header> {
        // SAFETY: a word with no tag points at an object, which this value keeps alive.
        if self.word() & TAG == 0 { Some(unsafe { self.0.as_ref() }) } else { None }
    }

    /// Calls `slow` on a copy of the word. Passing `self` to a call would force its variable out of its register.
    #[inline(always)]
    pub(super) fn lend<T>(&self, slow: impl FnOnce(&Val) -> T) -> T {
        slow(&ManuallyDrop::new(Val(self.0)))
    }

    #[inline]
    pub fn kind(&self) -> Kind {
        if let Some(header) = self.header() {
            return header.kind();
        }
        match self.word() & TAG {
            SPECIAL if self.as_bit().is_some() => Kind::Bit,
            SPECIAL => Kind::Unit,
            SHORT_KEY => Kind::Key,
            PRIMITIVE => Kind::Function,
            _ => Kind::Integer,
        }
    }

    /// `kind` is one whose values are always objects.
    #[inline(always)]
    pub fn is(&self, kind: Kind) -> bool {
        self.header().is_some_and(|header| header.kind() == kind)
    }

    #[inline(always)]
    pub fn is_unit(&self) -> bool {
        self.word() == SPECIAL
    }

    #[inline(always)]
    pub fn is_unbound(&self) -> bool {
        self.is_same(&Val::UNBOUND)
    }

    #[inline(always)]
    pub fn bit(bit: bool) -> Val {
        if bit { Val::TRUE } else { Val::FALSE }
    }

    #[inline(always)]
    pub fn as_bit(&self) -> Option<bool> {
        (self.is_same(&Val::TRUE) || self.is_same(&Val::FALSE)).then(|| self.is_same(&Val::TRUE))
    }

    #[inline(always)]
    pub fn int(integer: i64) -> Val {
        match isize::try_from(integer).ok().and_then(|integer| integer.checked_mul(2)) {
            Some(doubled) => Val::from_doubled(doubled),
            None => Val::large(integer),
        }
    }

    /// An integer of at most 62 bits and a sign.
    #[inline(always)]
    pub fn small(integer: i64) -> Val {
        if usize::BITS < i64::BITS { Val::int(integer) } else { Val::from_doubled((integer << 1) as isize) }
    }

    #[cold]
    fn large(integer: i64) -> Val {
        Val::new(IBig::from(integer))
    }

    /// An integer has one form: it is an object only if it is not small.
    pub fn big(integer: IBig) -> Val {
        i64::try_from(&integer).map_or_else(|_| Val::new(integer), Val::int)
    }

    #[inline(always)]
    pub fn length(length: usize) -> Val {
        Val::int(length as i64)
    }

    #[inline(always)]
    pub(super) fn from_doubled(doubled: isize) -> Val {
        Val::immediate(doubled as usize | 1)
    }

    /// Twice a small integer, which adds and compares as the integer does.
    #[inline(always)]
    pub(super) fn doubled(&self) -> Option<isize> {
        (self.word() & 1 == 1).then_some(self.word() as isize ^ 1)
    }

    #[inline(always)]
    pub fn as_small(&self) -> Option<i64> {
        self.doubled().map(|doubled| (doubled >> 1) as i64)
    }

    pub fn as_integer(&self) -> Option<Cow<'_, IBig>> {
        self.as_small().map(|small| Cow::Owned(small.into())).or_else(|| self.get().map(Cow::Borrowed))
    }

    /// A number as the float `F`, rounded once.
    pub fn as_float<F: std::str::FromStr>(&self) -> Option<F> {
        let integer = || self.as_integer().map(|integer| integer.to_string());
        self.get::<Decimal>().map(Decimal::scientific).or_else(integer)?.parse().ok()
    }

    /// A text or a key.
    #[inline]
    pub fn as_word(&self) -> Option<&str> {
        self.get::<String>().map(String::as_str).or_else(|| self.as_key())
    }

    #[inline(always)]
    pub const fn primitive(number: usize) -> Val {
        Val::immediate(number << 3 | PRIMITIVE)
    }

    #[inline(always)]
    pub fn as_primitive(&self) -> Option<usize> {
        (self.word() & TAG == PRIMITIVE).then_some(self.word() >> 3)
    }

    pub fn text(text: impl Into<String>) -> Val {
        Val::new(text.into())
    }

    #[inline(always)]
    pub fn cell(inner: Val) -> Val {
        Val::node(Kind::Cell, inner, Val::UNIT)
    }

    #[inline(always)]
    pub fn pair(left: Val, right: Val) -> Val {
        Val::node(Kind::Pair, left, right)
    }

    #[inline]
    pub fn list(items: impl Into<Vec<Val>>) -> Val {
        Val::new(items.into())
    }

    #[inline(never)]
    pub fn map<const N: usize>(entries: [(Val, Val); N]) -> Val {
        Val::new(Map::from_iter(entries))
    }

    /// A constant list or map, with the values at `positions` replaced by those that had to be computed.
    pub fn fill<const N: usize>(mut self, positions: [usize; N], values: [Val; N]) -> Val {
        let mut patches = positions.into_iter().zip(values).peekable();
        let mut patch = |(index, item): (usize, &mut Val)| {
            if let Some((_, value)) = patches.next_if(|&(position, _)| position == index) {
                *item = value;
            }
        };
        match self.get_mut::<Map>() {
            Some(map) => map.values_mut().enumerate().for_each(&mut patch),
            None => self.get_mut::<Vec<Val>>().into_iter().flatten().enumerate().for_each(&mut patch),
        }
        self
    }

    /// A cell around the value, or the unit.
    #[inline(always)]
    pub fn optional(value: Option<Val>) -> Val {
        value.map_or(Val::UNIT, Val::cell)
    }

    /// The parts of a cell, a pair, a quote, a call or a solve. The second part of a cell or a quote is the unit.
    #[inline(always)]
    pub fn parts(&self, kind: Kind) -> Option<&[Val; 2]> {
        self.payload::<Node>(kind).map(|node| &node.0)
    }

    #[inline(always)]
    pub fn parts_mut(&mut self, kind: Kind) -> Option<&mut [Val; 2]> {
        self.payload_mut::<Node>(kind).map(|node| &mut node.0)
    }

    /// The values that it holds directly, if it is data.
    pub fn children(&self) -> impl DoubleEndedIterator<Item = &Val> {
        let kind = self.kind();
        let parts = self.parts(kind).map(|parts| &parts[..kind.arity()]);
        let items = parts.or(self.get::<Vec<Val>>().map(Vec::as_slice)).unwrap_or_default();
        items.iter().chain(self.get::<Map>().into_iter().flat_map(|map| map.iter().map(|(_, value)| value)))
    }

    #[inline(always)]
    pub fn take(&mut self) -> Val {
        std::mem::replace(self, Val::UNIT)
    }
}

impl Clone for Val {
    #[inline(always)]
    fn clone(&self) -> Val {
        if let Some(header) = self.header() {
            header.retain();
        }
        Val(self.0)
    }
}

impl Drop for Val {
    #[inline(always)]
    fn drop(&mut self) {
        if self.header().is_some_and(Header::release) {
            // SAFETY: that was the last reference.
            unsafe { object::destroy(self.0) }
        }
    }
}

impl From<()> for Val {
    #[inline(always)]
    fn from((): ()) -> Val {
        Val::UNIT
    }
}

impl From<bool> for Val {
    #[inline(always)]
    fn from(bit: bool) -> Val {
        Val::bit(bit)
    }
}
