//! What compiled code uses where it knows a value's type. Each operation fails as the library's does, in the same words.

mod dict;
mod ledger;
mod link;
mod list;
mod number;
mod place;

pub use dict::{Dict, key_among};
pub use ledger::Ledger;
pub use link::Link;
pub(super) use list::position;
pub use list::{List, index_among};
pub use number::{count, quotient, remainder};
pub use place::{Export, bound, impossible, refuse, unmatched, unreachable};

use super::value::Val;
use crate::hint::cold_path;

// These say what the compiler has proved a `Val` to be.
pub type Int = Val;
pub type Key = Val;
pub type Text = Val;

/// Copies what `shared` holds first, if it is shared.
#[inline(always)]
fn unshared<T: Clone>(shared: &mut std::rc::Rc<T>) -> &mut T {
    #[cold]
    #[inline(never)]
    fn copy<T: Clone>(shared: &T) -> std::rc::Rc<T> {
        shared.clone().into()
    }
    if std::rc::Rc::get_mut(shared).is_none() {
        cold_path();
        *shared = copy(&**shared);
    }
    std::rc::Rc::get_mut(shared).expect("it has just been copied")
}
