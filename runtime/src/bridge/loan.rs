//! A program knows an object of the host only by the number of its loan, which it can keep but not use once that ends.

use std::any::{Any, TypeId, type_name};
use std::cell::{Cell, RefCell};
use std::ptr::{self, NonNull};

use crate::{At, Error};

struct Loan {
    number: i32,
    object: NonNull<()>,
    ty: TypeId,
    is_mutable: bool,
    users: RefCell<()>,
    outer: *const Loan,
}

thread_local! {
    /// The loans that have not ended, from the latest. Each is in a frame of the host's, which is never abandoned.
    static LATEST: Cell<*const Loan> = const { Cell::new(ptr::null()) };
    static LAST_NUMBER: Cell<i32> = const { Cell::new(0) };
}

struct Ending(*const Loan);

impl Drop for Ending {
    #[inline(always)]
    fn drop(&mut self) {
        LATEST.set(self.0);
    }
}

#[inline(always)]
fn during<T: Any, R>(object: NonNull<T>, is_mutable: bool, call: impl FnOnce(i32) -> R) -> R {
    // A program that is running could abandon this frame, and leave the loan on the list.
    crate::stack::assert_in_host();
    let number = LAST_NUMBER.get().wrapping_add(1);
    LAST_NUMBER.set(number);
    let loan = Loan {
        number,
        object: object.cast(),
        ty: TypeId::of::<T>(),
        is_mutable,
        users: RefCell::new(()),
        outer: LATEST.get(),
    };
    let _ending = Ending(LATEST.replace(&raw const loan));
    call(number)
}

/// Lends `object` for the length of `call`, which gets the number of the loan.
#[inline(always)]
pub fn lend<T: Any, R>(object: &T, call: impl FnOnce(i32) -> R) -> R {
    during(NonNull::from(object), false, call)
}

/// The same, for an object that may be changed.
#[inline(always)]
pub fn lend_mut<T: Any, R>(object: &mut T, call: impl FnOnce(i32) -> R) -> R {
    during(NonNull::from(object), true, call)
}

#[inline(always)]
fn with_loan<T: Any, R>(number: i32, at: At, work: impl FnOnce(&Loan) -> Result<R, Error>) -> Result<R, Error> {
    // SAFETY: a loan stays on the list only while its frame is there, and this call ends before that does.
    let latest = unsafe { LATEST.get().as_ref() };
    let found = latest.filter(|loan| loan.number == number).or_else(|| find_outer(latest?, number));
    match found.filter(|loan| loan.ty == TypeId::of::<T>()) {
        Some(loan) => work(loan),
        None => Err(refusal::<T>("was lent to a call that has ended", at)),
    }
}

fn find_outer(latest: &Loan, number: i32) -> Option<&Loan> {
    // SAFETY: an outer loan outlasts an inner one.
    std::iter::successors(Some(latest), |loan| unsafe { loan.outer.as_ref() }).find(|loan| loan.number == number)
}

/// Calls `function` with the object of the loan `number`.
#[inline(always)]
pub fn borrow<T: Any, R>(number: i32, at: At, function: impl FnOnce(&T) -> Result<R, Error>) -> Result<R, Error> {
    with_loan::<T, R>(number, at, |loan| {
        let _user = loan.users.try_borrow().map_err(|_| refusal::<T>("is being changed by an outer call", at))?;
        // SAFETY: the loan is of a `T` and has not ended, and `users` shows that nothing is changing the object.
        function(unsafe { loan.object.cast().as_ref() })
    })
}

/// The same, for a `function` that changes it.
#[inline(always)]
pub fn borrow_mut<T: Any, R>(
    number: i32,
    at: At,
    function: impl FnOnce(&mut T) -> Result<R, Error>,
) -> Result<R, Error> {
    with_loan::<T, R>(number, at, |loan| {
        if !loan.is_mutable {
            return Err(refusal::<T>("was lent as `&`, so it cannot be changed", at));
        }
        let _user = loan.users.try_borrow_mut().map_err(|_| refusal::<T>("is in use already", at))?;
        // SAFETY: the loan is of a `&mut T` and has not ended, and `users` shows that nothing else has the object.
        function(unsafe { loan.object.cast().as_mut() })
    })
}

#[cold]
#[inline(never)]
fn refusal<T>(reason: &str, at: At) -> Error {
    let path = type_name::<T>().split('<').next().unwrap_or_default();
    Error::new(at, format_args!("this `{}` {reason}", path.rsplit("::").next().unwrap_or(path)))
}
