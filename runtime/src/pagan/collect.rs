//! Frees cycles. It needs no roots: an object that has more references than other tracked objects account for is held
//! from outside, and what no such object reaches is garbage.

use super::heap::Heap;
use super::object::{Object, Tracer, destroy_deferred};
use crate::unwind::drop_each;

/// Set in the count of an object that is known to be reachable.
const REACHED: usize = 1 << (usize::BITS - 1);

/// Frees the unreachable tracked objects, and returns the size in bytes of the others.
pub(super) fn free_cycles(heap: &Heap) -> usize {
    heap.each_tracked(|object| each_child(object, |child| child.count().update(|count| count - 1)));
    mark_reachable(heap);

    let (mut garbage, mut survivors) = (Vec::new(), 0);
    heap.each_tracked(|object| {
        if object.count().get() & REACHED == 0 {
            garbage.push(object);
        } else {
            object.count().update(|count| count & !REACHED);
            // SAFETY: the class is the object's own.
            survivors += unsafe { (object.class().size)(object) };
        }
    });
    free(heap, &garbage);
    survivors
}

fn each_child(object: Object, mut visit: impl FnMut(Object)) {
    // SAFETY: the class is the object's own.
    unsafe { (object.class().trace)(object, &mut Tracer(&mut visit)) }
}

/// Marks what is held from outside and all that it reaches, and counts the references from those objects again.
fn mark_reachable(heap: &Heap) {
    let mut pending = Vec::new();
    heap.each_tracked(|root| {
        let count = root.count().get();
        if count == 0 || count & REACHED != 0 {
            return;
        }
        root.count().set(count | REACHED);
        pending.push(root);
        while let Some(object) = pending.pop() {
            each_child(object, |child| {
                let count = child.count().get();
                child.count().set((count + 1) | REACHED);
                if count & REACHED == 0 {
                    pending.push(child);
                }
            });
        }
    });
}

fn free(heap: &Heap, garbage: &[Object]) {
    for &object in garbage {
        each_child(object, |child| child.count().update(|count| count + 1));
        // One reference more keeps the others' destructors from freeing it.
        object.count().update(|count| count + 1);
    }
    heap.dropping.set(1);
    // SAFETY: only other garbage refers to the object, and dropping that touches no more than its count.
    let first = drop_each(garbage.iter(), |&object| unsafe { (object.class().drop_contents)(object) });
    let second = destroy_deferred(heap);
    for &object in garbage {
        // SAFETY: the contents are dropped, and so is every reference.
        unsafe { heap.free(object, (object.class().size)(object), true) };
    }
    first.resume();
    second.resume();
}
