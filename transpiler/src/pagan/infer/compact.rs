//! Drops the copies and arrays that were merged away or that nothing leads to, and numbers the rest from the callers down.

use std::collections::HashMap;

use index_vec::IndexVec;

use super::{ArrayId, CopyId, FrameCopy, MAIN, Object, Solution, Type};

/// Numbers members as they are asked for.
struct Numbering<I: index_vec::Idx> {
    new: HashMap<I, I>,
    old: Vec<I>,
}

impl<I: index_vec::Idx> Numbering<I> {
    fn new() -> Numbering<I> {
        Numbering { new: HashMap::new(), old: Vec::new() }
    }

    fn of(&mut self, member: I) -> I {
        *self.new.entry(member).or_insert_with(|| {
            self.old.push(member);
            I::from_usize(self.old.len() - 1)
        })
    }
}

impl Solution {
    /// Keeps one of each set that has been merged, if the program gets to it.
    pub(super) fn compact(
        mut self,
        same_copy: impl Fn(CopyId) -> CopyId,
        same_array: impl Fn(ArrayId) -> ArrayId,
    ) -> Solution {
        let (mut copy_ids, mut array_ids) = (Numbering::new(), Numbering::new());
        let (mut copies, mut elements): (IndexVec<CopyId, FrameCopy>, IndexVec<ArrayId, Type>) = Default::default();
        let mut copy_of = |copy: CopyId| copy_ids.of(same_copy(copy));
        copy_of(MAIN);
        let escaped = std::mem::take(&mut self.escaped.objects).into_iter();
        self.escaped.objects = escaped
            .map(|(object, entry)| (Object { copy: copy_of(object.copy), ..object }, entry.map(&mut copy_of)))
            .collect();
        self.escaped.array = self.escaped.array.map(|array| array_ids.of(same_array(array)));
        loop {
            let (next_copy, next_array) =
                (copy_ids.old.get(copies.len()).copied(), array_ids.old.get(elements.len()).copied());
            let mut copy_of = |copy: CopyId| copy_ids.of(same_copy(copy));
            let mut array_of = |array: ArrayId| array_ids.of(same_array(array));
            if let Some(old) = next_copy {
                let old = &mut self.copies[old];
                let calls = old.calls.iter().map(|(&call, &target)| (call, copy_of(target))).collect();
                let mut types = std::mem::take(&mut old.types);
                types.iter_mut().for_each(|ty| ty.rename(&mut copy_of, &mut array_of));
                copies.push(FrameCopy { frame: old.frame, parent: old.parent.map(copy_of), types, calls });
            } else if let Some(old) = next_array {
                let mut ty = std::mem::take(&mut self.elements[old]);
                ty.rename(copy_of, array_of);
                elements.push(ty);
            } else {
                return Solution { copies, elements, escaped: self.escaped };
            }
        }
    }
}
