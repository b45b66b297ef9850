//! Finds cycles. It needs no roots: an object that has more references than other tracked objects account for is held
//! from outside, and what no such object reaches is garbage.
//!
//! The references from garbage to tracked objects are taken off the counts once and never put back, so garbage needs no
//! destructor. It only gives up what it holds of untracked objects.

use super::Heap;
use super::object::Object;

/// Set in the count of an object that is known to be reachable.
const REACHED: usize = 1 << (usize::BITS - 1);

/// Hears of each reference that an object owns.
pub struct Tracer<'a>(Phase<'a>);

enum Phase<'a> {
    Discount,
    /// With the reachable objects whose references are not counted again yet.
    Mark(&'a mut Vec<Object>),
    Release(&'a Heap),
}

impl Tracer<'_> {
    /// `is_tracked` is what the class of `object` says. That of a tracked object is not to be read: it may be swept.
    #[inline(always)]
    pub(in crate::pagan) fn visit(&mut self, object: Object, is_tracked: bool) {
        match (&mut self.0, is_tracked) {
            (Phase::Discount, true) => object.count().update(|count| count - 1),
            (Phase::Mark(pending), true) => {
                let count = object.count().get();
                object.count().set((count + 1) | REACHED);
                if count & REACHED == 0 {
                    pending.push(object);
                }
            }
            (Phase::Release(heap), false) if object.was_last() => object.defer(heap),
            _ => {}
        }
    }

    /// Whether the object is garbage, and so has to free what is not on this heap.
    pub(in crate::pagan) fn is_releasing(&self) -> bool {
        matches!(self.0, Phase::Release(_))
    }
}

#[inline(always)]
fn trace(object: Object, phase: Phase) {
    // SAFETY: the class is the object's own.
    unsafe { (object.class().trace)(object, &mut Tracer(phase)) }
}

/// Marks what is held from outside and all that it reaches, and leaves only the references from those counted.
pub(super) fn mark(heap: &Heap) {
    heap.each_tracked(|object| trace(object, Phase::Discount));
    let mut pending = Vec::new();
    heap.each_tracked(|root| {
        let count = root.count().get();
        if count != 0 && count & REACHED == 0 {
            root.count().set(count | REACHED);
            pending.push(root);
            while let Some(object) = pending.pop() {
                trace(object, Phase::Mark(&mut pending));
            }
        }
    });
}

/// Takes the mark off the tracked `object`. One that has none gives up its references, and is to be freed.
#[inline(always)]
pub(super) fn survives(heap: &Heap, object: Object) -> bool {
    let is_reached = object.count().get() & REACHED != 0;
    if is_reached {
        object.count().update(|count| count & !REACHED);
    } else {
        trace(object, Phase::Release(heap));
    }
    is_reached
}
