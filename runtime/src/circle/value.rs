//! A value in two words: a [`Small`] number, a fraction, or a tag and a pointer.

use std::borrow::Cow;
use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::ops::Deref;
use std::ptr;
use std::rc::Rc;

use super::array::Array;
use super::fraction::Fraction;
use super::globals::Globals;
use super::hint::{rarely, unlikely};
use super::literal::Literal;
use super::number::Number;
use super::program;
use super::small::{NO_POWER, Small};
use super::spare;
use super::sum::Sum;

const COUNTED: u64 = 1 << 10;
const LITERAL: u64 = 1 << 8 | NO_POWER;
const ACTION: u64 = 2 << 8 | NO_POWER;
/// What a cell holds if its value is kept elsewhere. A program never sees it.
const ELSEWHERE: u64 = 3 << 8 | NO_POWER;
/// In the low two bytes. A fraction's power comes next, and its denominator is the high half.
const FRACTION: u64 = NO_POWER;
const NUMBER: u64 = COUNTED | NO_POWER;
const ARRAY: u64 = COUNTED | 1 << 8 | NO_POWER;

/// An assignment or a library function, which is told where it is run.
pub type Action = fn(&mut Globals, crate::At);

/// A Circle value.
pub struct Val {
    tag: u64,
    payload: i64,
    _not_send: PhantomData<Rc<()>>,
}

/// What a cell holds, for as long as the cell is borrowed. A cell in a vector has no `Val` to refer to.
pub struct Lent<'a>(ManuallyDrop<Val>, PhantomData<&'a Val>);

pub enum View<'a> {
    Small(Small),
    Fraction(Fraction),
    Number(&'a Number),
    Literal,
    Array(&'a Array),
    Action(Action),
}

/// `coefficient` times π to the `power`, which is above -128.
#[inline(always)]
pub const fn term(coefficient: i64, power: i8) -> Val {
    Val::new(Small::term(coefficient, power).tag(), coefficient)
}

/// What the literal `multiple` stands for.
#[inline(always)]
pub const fn pi(multiple: i64) -> Val {
    term(multiple, 1)
}

/// The program's constant with this index, if it can be part of a [`Small`].
#[inline(always)]
pub fn word(index: usize) -> Val {
    Small::constant(index).into()
}

/// The program's constant with this index.
pub fn constant(index: usize) -> Val {
    program::with_tables(|tables| tables.constants[index].value.clone())
}

impl Val {
    /// What a cell holds until it is set.
    pub(super) const UNSET: Val = pi(1);
    pub(super) const ELSEWHERE: Val = Val::new(ELSEWHERE, 0);

    #[inline(always)]
    const fn new(tag: u64, payload: i64) -> Val {
        Val { tag, payload, _not_send: PhantomData }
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
    pub(super) fn is_elsewhere(&self) -> bool {
        self.tag == ELSEWHERE
    }

    #[inline(always)]
    pub(super) fn words(&self) -> (u64, i64) {
        (self.tag, self.payload)
    }

    /// The coefficient, if it is a single term that has this power.
    #[inline(always)]
    pub fn term(&self, power: i8) -> Option<i64> {
        if self.tag == Small::term(0, power).tag() { Some(self.payload) } else { rarely(None) }
    }

    #[inline(always)]
    pub fn small(&self) -> Option<Small> {
        Small::from_words(self.tag, self.payload).or_else(|| rarely(None))
    }

    /// Adds a term, if it is a small number whose main term has that power, and has room.
    #[inline(always)]
    pub fn increase(&mut self, coefficient: i64, power: i8) -> Option<()> {
        if u64::from(self.tag as u8) != Small::term(0, power).tag() {
            return rarely(None);
        }
        self.payload = self.payload.checked_add(coefficient)?;
        Some(())
    }

    /// It is in lowest terms, and not whole.
    #[inline(always)]
    pub(super) fn fraction(top: i64, bottom: u32, power: i8) -> Val {
        Val::new(u64::from(bottom) << 32 | u64::from(power as u8) << 16 | FRACTION, top)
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

    #[inline(always)]
    pub(super) fn is_counted(&self) -> bool {
        self.tag & COUNTED != 0
    }

    pub(super) fn is_unset(&self) -> bool {
        (self.tag, self.payload) == (1, 1)
    }

    #[inline(always)]
    pub(super) fn is_number(&self) -> bool {
        !matches!(self.tag, LITERAL | ACTION | ELSEWHERE | ARRAY)
    }

    #[inline(always)]
    pub(super) fn lend(&self) -> Lent<'_> {
        Lent(ManuallyDrop::new(Val::new(self.tag, self.payload)), PhantomData)
    }

    #[inline(always)]
    pub(super) fn view(&self) -> View<'_> {
        if let Some(small) = Small::from_words(self.tag, self.payload) {
            return View::Small(small);
        }
        // SAFETY: the tag says what the payload was made from, and this value keeps a counted one alive.
        unsafe {
            match self.tag {
                LITERAL => View::Literal,
                ARRAY => View::Array(&*self.pointer()),
                ACTION => View::Action(std::mem::transmute::<*const (), Action>(self.pointer())),
                NUMBER => View::Number(&*self.pointer()),
                tag => View::Fraction(Fraction::new(self.payload, (tag >> 32) as i64, ((tag >> 16) as i8).into())),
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
            View::Small(small) => Some(Cow::Owned(small.sum().to_number())),
            View::Fraction(fraction) => Some(Cow::Owned(fraction.into())),
            View::Number(number) => Some(Cow::Borrowed(number)),
            _ => None,
        }
    }

    pub(super) fn described(&self) -> &'static str {
        match self.view() {
            View::Small(_) | View::Fraction(_) | View::Number(_) => "a number",
            View::Literal | View::Array(_) => "an array",
            View::Action(_) => "an assignment or a library function",
        }
    }
}

impl<'a> Lent<'a> {
    /// The literal of the array that it is, and the changes to that.
    #[inline(always)]
    pub(super) fn parts(&self) -> Option<(&'static Literal, Option<&'a Array>)> {
        // SAFETY: the cell keeps the array alive and unchanged for as long as it is borrowed.
        let array: Option<&'a Array> = self.as_array().map(|array| unsafe { &*ptr::from_ref(array) });
        Some((array.map_or(self.as_literal(), |array| Some(array.literal))?, array))
    }

    #[inline(always)]
    pub(super) fn of(small: Small) -> Lent<'static> {
        Lent(ManuallyDrop::new(small.into()), PhantomData)
    }

    #[inline(always)]
    pub(super) fn unset() -> Lent<'static> {
        Lent::of(Small::term(1, 1))
    }

    #[inline(always)]
    pub(super) fn literal(literal: &'static Literal) -> Lent<'static> {
        Lent(ManuallyDrop::new(Val::literal(literal)), PhantomData)
    }
}

impl Deref for Lent<'_> {
    type Target = Val;

    #[inline(always)]
    fn deref(&self) -> &Val {
        &self.0
    }
}

impl From<Small> for Val {
    #[inline(always)]
    fn from(small: Small) -> Val {
        Val::new(small.tag(), small.coefficient())
    }
}

impl From<Number> for Val {
    fn from(number: Number) -> Val {
        let small = Sum::of_number(&number).map(|sum| Small::from(sum).into());
        small.or_else(|| Fraction::of_number(&number)?.in_line()).unwrap_or_else(|| Val::large(number))
    }
}

impl Clone for Val {
    #[inline(always)]
    fn clone(&self) -> Val {
        #[inline(never)]
        fn retain(tag: u64, payload: i64) {
            let value = ManuallyDrop::new(Val::new(tag, payload));
            // SAFETY: the payload came from `Rc::into_raw` of this type.
            unsafe {
                if tag == ARRAY {
                    Rc::<Array>::increment_strong_count(value.pointer())
                } else {
                    Rc::<Number>::increment_strong_count(value.pointer())
                }
            }
        }
        if self.is_counted() {
            unlikely();
            retain(self.tag, self.payload);
        }
        Val::new(self.tag, self.payload)
    }
}

impl Drop for Val {
    #[inline(always)]
    fn drop(&mut self) {
        #[inline(never)]
        fn release(tag: u64, payload: i64) {
            let value = ManuallyDrop::new(Val::new(tag, payload));
            // SAFETY: the payload came from `Rc::into_raw` of this type, and its value is being dropped.
            unsafe {
                if tag == ARRAY {
                    spare::release(Rc::from_raw(value.pointer()))
                } else {
                    Rc::<Number>::decrement_strong_count(value.pointer())
                }
            }
        }
        if self.is_counted() {
            unlikely();
            release(self.tag, self.payload);
        }
    }
}
