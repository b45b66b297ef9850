//! A value in two words. Nearly every number in a real program is *small*, and lies in them whole:
//!
//! ```text
//! constant + extra × π^extra_power + coefficient × π^power
//! ```
//!
//! `constant` is one of the program's own, such as a word. The payload is `coefficient`, and the tag holds the rest. A
//! number can have several small forms.

use std::borrow::Cow;
use std::mem::ManuallyDrop;
use std::ptr;
use std::rc::Rc;

use super::array::{self, Array, Literal};
use super::globals::Globals;
use super::number::Number;
use super::program;
use super::small::Small;

/// No small number has this power.
const NO_POWER: u64 = 0x80;
const COUNTED: u64 = 1 << 10;
const LITERAL: u64 = 1 << 8 | NO_POWER;
const ACTION: u64 = 2 << 8 | NO_POWER;
/// What a cell holds if its value is kept elsewhere. A program never sees it.
const ELSEWHERE: u64 = 3 << 8 | NO_POWER;
const NUMBER: u64 = COUNTED | NO_POWER;
const ARRAY: u64 = COUNTED | 1 << 8 | NO_POWER;

/// An assignment or a library function, which is told where it is run.
pub type Action = fn(&mut Globals, crate::At);

/// A Circle value.
pub struct Val {
    tag: u64,
    payload: i64,
    _not_send: std::marker::PhantomData<Rc<()>>,
}

pub enum View<'a> {
    Small(Small),
    Number(&'a Number),
    Literal(&'static Literal),
    Array(&'a Array),
    Action(Action),
}

/// `coefficient` times π to the `power`, which is above -128.
#[inline(always)]
pub const fn term(coefficient: i64, power: i8) -> Val {
    assert!(power != i8::MIN);
    Val::new(power as u8 as u64, coefficient)
}

/// What the literal `multiple` stands for.
#[inline(always)]
pub const fn pi(multiple: i64) -> Val {
    term(multiple, 1)
}

/// The program's constant with this index.
#[inline(always)]
pub fn constant(index: usize) -> Val {
    match Small::of_constant(index) {
        Some(small) => small.into(),
        None => program::with_tables(|tables| tables.constants[index].number.clone()).into(),
    }
}

impl Val {
    /// What a cell holds until it is set.
    pub const UNSET: Val = pi(1);

    #[inline(always)]
    const fn new(tag: u64, payload: i64) -> Val {
        Val { tag, payload, _not_send: std::marker::PhantomData }
    }

    #[inline(always)]
    fn pointing<T>(tag: u64, pointer: *const T) -> Val {
        Val::new(tag, pointer.expose_provenance() as i64)
    }

    #[inline(always)]
    fn pointer<T>(&self) -> *const T {
        ptr::with_exposed_provenance(self.payload as usize)
    }

    #[inline(always)]
    pub fn literal(literal: &'static Literal) -> Val {
        Val::pointing(LITERAL, literal)
    }

    #[inline(always)]
    pub fn action(action: Action) -> Val {
        Val::pointing(ACTION, action as *const ())
    }

    #[inline(always)]
    pub fn truth(holds: bool) -> Val {
        pi(holds.into())
    }

    #[inline(always)]
    pub(super) fn array(array: Rc<Array>) -> Val {
        Val::pointing(ARRAY, Rc::into_raw(array))
    }

    #[inline(always)]
    pub(super) fn elsewhere(slot: usize) -> Val {
        Val::new(ELSEWHERE, slot as i64)
    }

    #[inline(always)]
    pub(super) fn as_elsewhere(&self) -> Option<usize> {
        (self.tag == ELSEWHERE).then_some(self.payload as usize)
    }

    /// Small numbers with the same tag differ only in their coefficients.
    #[inline(always)]
    pub(super) fn tag(&self) -> u64 {
        self.tag
    }

    /// The coefficient, if it is a small number.
    #[inline(always)]
    pub(super) fn payload(&self) -> i64 {
        self.payload
    }

    #[inline(always)]
    pub(super) fn is_small(&self) -> bool {
        self.tag as u8 as u64 != NO_POWER
    }

    /// The power, if it is a single term.
    #[inline(always)]
    pub(super) fn power(&self) -> Option<i8> {
        (self.tag <= 0xff).then_some(self.tag as i8)
    }

    /// The same small number, with another coefficient.
    #[inline(always)]
    pub(super) fn with_coefficient(&self, coefficient: i64) -> Val {
        assert!(self.is_small());
        // A small number is not counted. Saying so spares its users their checks.
        Val::new(self.tag & !COUNTED, coefficient)
    }

    /// Returns whether it is a small number whose coefficient had room.
    #[inline(always)]
    pub(super) fn add_to_coefficient(&mut self, step: i64) -> bool {
        let (sum, overflowed) = self.payload.overflowing_add(step);
        if !self.is_small() || overflowed {
            return false;
        }
        self.payload = sum;
        true
    }

    #[inline(always)]
    pub(super) fn small(&self) -> Option<Small> {
        self.is_small().then(|| Small::unpack(self.tag, self.payload))
    }

    /// A number that is known not to be small.
    pub(super) fn large(number: Number) -> Val {
        Val::pointing(NUMBER, Rc::into_raw(Rc::new(number)))
    }

    #[inline(always)]
    pub(super) fn as_literal(&self) -> Option<&'static Literal> {
        // SAFETY: the payload was made from such a reference.
        if self.tag == LITERAL { Some(unsafe { &*self.pointer() }) } else { None }
    }

    /// The array, if it has been written to.
    #[inline(always)]
    pub(super) fn as_array(&self) -> Option<&Array> {
        // SAFETY: the payload came from `Rc::into_raw`, and this value keeps it alive.
        if self.tag == ARRAY { Some(unsafe { &*self.pointer() }) } else { None }
    }

    pub(super) fn is_unset(&self) -> bool {
        (self.tag, self.payload) == (1, 1)
    }

    #[inline(always)]
    pub(super) fn is_number(&self) -> bool {
        self.is_small() || self.tag == NUMBER
    }

    /// Calls `slow` on a copy of the words. Passing `self` to a call would force it out of its registers.
    #[inline(always)]
    pub(super) fn lend<T>(&self, slow: impl FnOnce(&Val) -> T) -> T {
        slow(&ManuallyDrop::new(Val::new(self.tag, self.payload)))
    }

    #[inline(always)]
    pub(super) fn view(&self) -> View<'_> {
        // SAFETY: the tag says what the payload was made from, and this value keeps a counted one alive.
        unsafe {
            match self.tag {
                LITERAL => View::Literal(&*self.pointer()),
                ARRAY => View::Array(&*self.pointer()),
                ACTION => View::Action(std::mem::transmute::<*const (), Action>(self.pointer())),
                NUMBER => View::Number(&*self.pointer()),
                tag => View::Small(Small::unpack(tag, self.payload)),
            }
        }
    }

    /// The array, if it has been written to and nothing else holds it.
    #[inline(always)]
    pub(super) fn unshared_array(&mut self) -> Option<&mut Array> {
        // SAFETY: the payload came from `Rc::into_raw`, there are no weak references, and the count stays as it is.
        let is_unshared = self.tag == ARRAY
            && Rc::strong_count(&ManuallyDrop::new(unsafe { Rc::<Array>::from_raw(self.pointer()) })) == 1;
        // SAFETY: this is the only reference.
        is_unshared.then(|| unsafe { &mut *self.pointer::<Array>().cast_mut() })
    }

    pub(super) fn into_array(self) -> Option<Rc<Array>> {
        // SAFETY: the reference moves from the value.
        (self.tag == ARRAY).then(|| unsafe { Rc::from_raw(ManuallyDrop::new(self).pointer()) })
    }

    pub fn number(&self) -> Option<Cow<'_, Number>> {
        match self.view() {
            View::Small(small) => Some(Cow::Owned(small.to_number())),
            View::Number(number) => Some(Cow::Borrowed(number)),
            _ => None,
        }
    }

    pub(super) fn described(&self) -> &'static str {
        match self.view() {
            View::Small(_) | View::Number(_) => "a number",
            View::Literal(_) | View::Array(_) => "an array",
            View::Action(_) => "an assignment or a library function",
        }
    }
}

impl From<Small> for Val {
    #[inline(always)]
    fn from(small: Small) -> Val {
        let (tag, coefficient) = small.pack();
        assert!(tag as u8 as u64 != NO_POWER);
        Val::new(tag, coefficient)
    }
}

impl From<Number> for Val {
    fn from(number: Number) -> Val {
        Small::of_number(&number).map_or_else(|| Val::large(number), Val::from)
    }
}

impl Clone for Val {
    #[inline(always)]
    fn clone(&self) -> Val {
        #[cold]
        #[inline(never)]
        fn retain(value: &Val) {
            // SAFETY: the payload came from `Rc::into_raw` of this type.
            unsafe {
                if value.tag == ARRAY {
                    Rc::<Array>::increment_strong_count(value.pointer())
                } else {
                    Rc::<Number>::increment_strong_count(value.pointer())
                }
            }
        }
        if self.tag & COUNTED != 0 {
            self.lend(retain);
        }
        Val::new(self.tag, self.payload)
    }
}

impl Drop for Val {
    #[inline(always)]
    fn drop(&mut self) {
        #[cold]
        #[inline(never)]
        fn release(tag: u64, payload: i64) {
            let value = ManuallyDrop::new(Val::new(tag, payload));
            // SAFETY: the payload came from `Rc::into_raw` of this type, and its value is being dropped.
            unsafe {
                if tag == ARRAY {
                    array::release(Rc::from_raw(value.pointer()))
                } else {
                    Rc::<Number>::decrement_strong_count(value.pointer())
                }
            }
        }
        if self.tag & COUNTED != 0 {
            release(self.tag, self.payload);
        }
    }
}
