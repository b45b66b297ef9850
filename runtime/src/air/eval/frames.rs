//! A function's body, resolved, and the contexts that its calls have finished with.
//!
//! Each call starts from a copy of the prelude, which often has the whole library in it. Undoing what a call has changed
//! costs far less than a new copy.

use std::cell::RefCell;
use std::rc::Rc;

use super::code::Resolved;
use super::{hooks, run_resolved};
use crate::air::abort::Outcome;
use crate::air::context;
use crate::air::machine::Machine;
use crate::air::value::{Hint, Map, Val};

const MAX_SPARES: usize = 64;

pub struct Frames {
    /// Keeps the origins in `code` from being used again.
    body: Val,
    code: Rc<Resolved>,
    prelude: Val,
    spares: RefCell<Vec<Val>>,
    hints: [Hint; 2],
}

impl Frames {
    #[cold]
    pub fn new(m: &Machine, body: Val, prelude: Val) -> Frames {
        let code = m.resolved.code(&body);
        Frames { body, code, prelude, spares: RefCell::default(), hints: Default::default() }
    }

    /// Evaluates the body with these `bindings`. A key that is the unit binds nothing.
    #[inline(always)]
    pub fn call(&self, m: &Machine, bindings: [(&Val, Val); 2]) -> Outcome {
        let spare = self.spares.borrow_mut().pop();
        let mut frame = spare.unwrap_or_else(|| self.fresh());
        for ((key, value), hint) in bindings.into_iter().zip(&self.hints) {
            if !key.is_unit() {
                context::bind_near(&mut frame, key, value, hint)?;
            }
        }
        let result = hooks::call(
            m,
            &mut frame,
            &self.body,
            #[inline(always)]
            |frame| run_resolved(m, frame, &self.code),
        );
        if !frame.is_shared()
            && let (Some(map), Some(prelude)) = (frame.get_mut::<Map>(), self.prelude.get())
            && map.revert_to(prelude)
            && let mut spares = self.spares.borrow_mut()
            && spares.len() < MAX_SPARES
        {
            spares.push(frame);
        }
        result
    }

    #[inline(never)]
    fn fresh(&self) -> Val {
        self.prelude.get::<Map>().map_or_else(|| self.prelude.clone(), |prelude| Val::new(prelude.revertible_copy()))
    }
}
