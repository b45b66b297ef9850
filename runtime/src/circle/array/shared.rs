//! An array that is copied only when it is written while something else holds it, and is dropped without recursion.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;
use std::ops::{Deref, DerefMut};
use std::rc::Rc;

use crate::hint::cold_path;

/// Arrays inside arrays are dropped by recursion down to this depth, and from a queue below it.
const MAX_DEPTH: u32 = 32;
const IS_SET: &str = "a variable is set before it is read";

thread_local! {
    static DEPTH: Cell<u32> = const { Cell::new(0) };
    /// It is empty between drops, so it needs no destructor, and can be used in those of other thread-locals.
    static QUEUE: ManuallyDrop<RefCell<Vec<Rc<dyn Any>>>> = const { ManuallyDrop::new(RefCell::new(Vec::new())) };
}

/// The default holds nothing, and is what a variable has before it is set and after its last use.
pub struct Shared<T: 'static>(Option<Rc<T>>);

impl<T> Shared<T> {
    #[inline]
    pub fn new(array: T) -> Shared<T> {
        Shared(Some(Rc::new(array)))
    }
}

impl<T> Default for Shared<T> {
    #[inline]
    fn default() -> Shared<T> {
        Shared(None)
    }
}

impl<T> Clone for Shared<T> {
    #[inline]
    fn clone(&self) -> Shared<T> {
        Shared(self.0.clone())
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        self.0.as_deref().expect(IS_SET)
    }
}

impl<T: Clone> DerefMut for Shared<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut T {
        #[cold]
        fn copy<T: Clone>(array: &T) -> Rc<T> {
            Rc::new(array.clone())
        }
        let array = self.0.as_mut().expect(IS_SET);
        if Rc::get_mut(array).is_none() {
            cold_path();
            *array = copy(&**array);
        }
        Rc::get_mut(array).expect("nothing else holds it")
    }
}

impl<T> Drop for Shared<T> {
    #[inline]
    fn drop(&mut self) {
        if let Some(last) = self.0.take().filter(|array| Rc::strong_count(array) == 1) {
            release(last);
        }
    }
}

#[inline(never)]
fn release<T: 'static>(last: Rc<T>) {
    let depth = DEPTH.get();
    if depth >= MAX_DEPTH {
        return QUEUE.with(|queue| queue.borrow_mut().push(last));
    }
    DEPTH.set(depth + 1);
    drop(last);
    QUEUE.with(|queue| {
        if depth == 0 && queue.borrow().capacity() > 0 {
            std::iter::from_fn(|| queue.borrow_mut().pop()).for_each(drop);
            queue.take();
        }
    });
    DEPTH.set(depth);
}
