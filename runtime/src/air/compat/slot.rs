//! A value as the slot of a key, which may be unbound.

use crate::At;
use crate::air::value::Val;

impl Val {
    /// The value of a slot that may be unbound.
    #[inline(always)]
    pub fn bound(&self, key: &str, at: At) -> &Val {
        self.check_bound(key, at);
        self
    }

    #[inline(always)]
    pub fn bound_mut(&mut self, key: &str, at: At) -> &mut Val {
        self.check_bound(key, at);
        self
    }

    /// Takes the value out of a slot.
    #[inline(always)]
    pub fn unbind(&mut self) -> Val {
        std::mem::replace(self, Val::UNBOUND)
    }

    #[inline(always)]
    fn check_bound(&self, key: &str, at: At) {
        #[cold]
        fn refuse(key: &str, at: At) -> ! {
            crate::stack::stop(crate::air::context::unbound(&Val::key(key)).to_error(at))
        }
        if self.is_unbound() {
            refuse(key, at);
        }
    }
}
