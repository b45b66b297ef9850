//! A host's closure, as a program holds it.

use std::cell::RefCell;

use crate::{console, stack};

/// It is called and dropped as the host's code, so it has to hand an error back rather than stop the program.
pub struct HostClosure<F: ?Sized>(RefCell<Option<Box<F>>>);

impl<F: ?Sized> HostClosure<F> {
    pub fn new(closure: Box<F>) -> HostClosure<F> {
        HostClosure(RefCell::new(Some(closure)))
    }

    /// Hands the closure to `call`, after the output so far. Gives a message if it is running already.
    pub fn call<T>(&self, call: impl FnOnce(&mut F) -> T) -> Result<T, &'static str> {
        console::flush();
        let mut closure = self.0.try_borrow_mut().ok();
        let closure = closure.as_mut().and_then(|closure| closure.as_mut());
        closure.map(|closure| stack::in_host(|| call(closure))).ok_or("this host closure is already running")
    }
}

impl<F: ?Sized> Drop for HostClosure<F> {
    fn drop(&mut self) {
        stack::in_host(|| drop(self.0.get_mut().take()));
    }
}
