//! A *line* is a polynomial with whole coefficients and no term in π², and stands for all the numbers that lie whole
//! multiples of π² from it: `Heap`, `Heap + 1*1`, and so on. Such a number is its line and its *column*.
//!
//! Lines are numbered as a process meets them, and what has been worked out about them is remembered. So a program's
//! pointers take one word, and it needs no tables of its own.

use std::collections::HashMap;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{LazyLock, Mutex, MutexGuard, OnceLock, PoisonError};

use rustc_hash::FxBuildHasher;

use super::{Val, int};
use crate::At;
use crate::circle::number::Number;
use crate::stack::fail;

pub type LineId = u32;

/// The line through 0.
pub const AXIS: LineId = 0;
/// Once there are this many there are never more, so whether an index has a line does not change.
const MAX_LINES: usize = 1 << 17;
/// Arithmetic leaves the rest to indices and to constants.
const MAX_FOR_SUMS: usize = 1 << 15;
const ID_BITS: u32 = 20;
const NO_LINE: u64 = (1 << ID_BITS) - 1;
const MEMO_BITS: u32 = 11;

struct Lines {
    numbers: Vec<Number>,
    ids: HashMap<Number, LineId, FxBuildHasher>,
}

fn lines() -> MutexGuard<'static, Lines> {
    static LINES: LazyLock<Mutex<Lines>> = LazyLock::new(|| {
        Mutex::new(Lines { numbers: vec![Number::ZERO], ids: HashMap::from_iter([(Number::ZERO, AXIS)]) })
    });
    LINES.lock().unwrap_or_else(PoisonError::into_inner)
}

/// `base` has no term in π². It gets a number unless `limit` lines have one.
fn intern(base: Number, limit: usize) -> Option<LineId> {
    let Lines { numbers, ids } = &mut *lines();
    ids.get(&base).copied().or_else(|| {
        let id = (numbers.len() < limit).then_some(numbers.len() as LineId)?;
        numbers.push(base.clone());
        ids.insert(base, id);
        Some(id)
    })
}

pub fn number(line: LineId, column: i64) -> Number {
    let base = lines().numbers[line as usize].clone();
    base.add(&Number::term(column, 2)).expect("only a number of moderate size has a line")
}

/// The line and the column of `number`, if it has them.
pub fn locate(number: &Number) -> Option<(LineId, i64)> {
    const MAX_SIZE: usize = 1 << 14;
    let column = number.terms()?.find(|&(_, power)| power == 2).map_or(Some(0), |(n, _)| n.try_into().ok())?;
    let base = number.subtract(&Number::term(column, 2)).ok().filter(|base| base.size() < MAX_SIZE)?;
    Some((intern(base, MAX_LINES)?, column))
}

#[derive(Clone, Copy)]
enum Question {
    Sum = 1,
    Difference,
    Home,
    Through,
    Multiple,
}

/// The answer to `question` about an `operand` of up to 40 bits. Each entry of the table holds all three.
#[inline]
fn recall(question: Question, operand: u64, answer: impl FnOnce() -> Option<u32>) -> Option<u32> {
    static MEMO: [AtomicU64; 1 << MEMO_BITS] = [const { AtomicU64::new(0) }; 1 << MEMO_BITS];
    #[cold]
    fn learn(entry: &AtomicU64, key: u64, answer: impl FnOnce() -> Option<u32>) -> u64 {
        let known = key << ID_BITS | answer().map_or(NO_LINE, u64::from);
        entry.store(known, Ordering::Relaxed);
        known
    }
    let key = operand << 3 | question as u64;
    let entry = &MEMO[(key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (u64::BITS - MEMO_BITS)) as usize];
    let known = Some(entry.load(Ordering::Relaxed)).filter(|known| known >> ID_BITS == key);
    Some(known.unwrap_or_else(|| learn(entry, key, answer)) & NO_LINE).filter(|&id| id != NO_LINE).map(|id| id as u32)
}

#[inline]
fn pair(first: u32, second: u32) -> u64 {
    u64::from(first) << ID_BITS | u64::from(second)
}

#[inline]
pub fn combine(a: LineId, b: LineId, is_sum: bool) -> Option<LineId> {
    match (a, b) {
        (_, AXIS) => Some(a),
        _ if a == b && !is_sum => Some(AXIS),
        _ => recall(if is_sum { Question::Sum } else { Question::Difference }, pair(a, b), || {
            let (a, b) = (number(a, 0), number(b, 0));
            intern(if is_sum { a.add(&b) } else { a.subtract(&b) }.ok()?, MAX_FOR_SUMS)
        }),
    }
}

/// The line and the column of `value`, if it is on a line already, or is a small whole term.
#[inline]
pub fn through(value: &Val) -> Option<(LineId, i64)> {
    const OFFSET: u64 = 1 << 39;
    value.as_line().or_else(|| {
        let is_term = value.as_multiple().is_some() || value.as_term().is_some();
        let operand = Some(value.word().wrapping_add(OFFSET)).filter(|&operand| is_term && operand < 2 * OFFSET)?;
        Some((recall(Question::Through, operand, || intern(value.number()?.into_owned(), MAX_FOR_SUMS))?, 0))
    })
}

/// The same line for all those that are one in an array of this `length`.
#[inline]
pub fn home(line: LineId, length: usize) -> Option<LineId> {
    let find = || intern(number(line, 0).wrapped(length).ok()?, MAX_LINES);
    if length < NO_LINE as usize { recall(Question::Home, pair(line, length as u32), find) } else { find() }
}

/// n, if the line goes through nπ and that is a machine integer.
#[inline]
pub fn multiple(line: LineId) -> Option<i64> {
    const LARGE: u32 = NO_LINE as u32 - 1;
    let find = || number(line, 0).coefficient(1).and_then(|multiple| i64::try_from(multiple).ok());
    let narrow = || find().map(|multiple| u32::try_from(multiple).unwrap_or(LARGE).min(LARGE));
    recall(Question::Multiple, line.into(), narrow)
        .and_then(|known| if known < LARGE { Some(known.into()) } else { find() })
}

/// The line through a multiple of π.
pub fn of_multiple(multiple: i64) -> Option<LineId> {
    through(&Val::of_multiple(multiple)).map(|(line, _)| line).or_else(|| intern(Number::term(multiple, 1), MAX_LINES))
}

/// A constant of a program, which is worked out when it is first used.
pub struct Word {
    /// As [`Number::decode`] takes it.
    text: &'static str,
    /// That of its value, unless that is an address.
    word: AtomicU64,
    number: OnceLock<Number>,
}

impl Word {
    pub const fn new(text: &'static str) -> Word {
        Word { text, word: AtomicU64::new(Val::NO_WORD), number: OnceLock::new() }
    }

    #[inline]
    pub fn value(&self) -> Val {
        let word = self.word.load(Ordering::Relaxed);
        if word & super::TAG == super::ADDRESS { self.work_out() } else { Val::immediate(word) }
    }

    /// How many π² an `index` is from it in an array of that `length`, as an `Int`. That is whole if it is on its line.
    #[inline]
    pub fn column(&self, index: &Val, length: usize) -> Val {
        #[cold]
        #[inline(never)]
        fn exactly(origin: &Word, index: &Val, length: usize) -> Val {
            let distance = index.minus(origin.value(), At::HOST);
            let column = distance.number().map(|it| it.wrapped(length)?.multiply(&Number::term(1, -1)));
            column.expect("an index has been checked").unwrap_or_else(|fault| fail(At::HOST, fault)).into()
        }
        let origin = self.word.load(Ordering::Relaxed);
        match index.as_line().filter(|_| (index.word() ^ origin) & super::LOW == 0) {
            Some((_, column)) => int(column - (origin as i64 >> super::HIGH)),
            None => index.lend(|index| exactly(self, index, length)),
        }
    }

    #[cold]
    fn work_out(&self) -> Val {
        let value =
            Val::constant(self.number.get_or_init(|| Number::decode(self.text).expect("the compiler spelled it")));
        self.word.store(if value.address().is_some() { Val::NO_WORD } else { value.word() }, Ordering::Relaxed);
        value
    }
}

impl Val {
    /// In the form that is best for an index.
    pub(in crate::circle) fn constant(number: &Number) -> Val {
        let place = if number.coefficient(1).is_some() { None } else { locate(number) };
        place.and_then(|(line, column)| Val::on_line(line, column)).unwrap_or_else(|| number.clone().into())
    }
}
