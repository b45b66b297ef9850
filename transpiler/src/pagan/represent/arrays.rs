//! Chooses how each array stores its elements.
//!
//! ```text
//! arraySet(seen, i, 1)                             Array<u8>
//! arraySet(sums, i, n)  arraySet(sums, 0, "no")    Mixed<i32>
//! ```

use std::collections::HashSet;

use index_vec::{IndexVec, index_vec};

use super::{INTEGER, Kind, Repr, Reprs};
use crate::pagan::builtin::Builtin;
use crate::pagan::infer::{ArrayId, Atoms, MAIN, Typing};
use crate::pagan::ir::{self, ExprId};

/// Arrays of arrays have types of their own down to this depth.
const MAX_DEPTH: usize = 6;
/// An array that is never longer is a record, whose elements differ by design.
const RECORD_LENGTH: i32 = 16;

#[derive(Clone, Copy)]
pub(in crate::pagan) struct ArrayRepr {
    pub element: Repr,
    /// If it is the runtime's `Mixed`, what it keeps its integers as.
    pub integers: Option<Repr>,
}

/// How an array is filled. A depth counts the loops around a store, and a function as one.
#[derive(Clone, Default)]
struct Stores {
    is_long: bool,
    /// Of the deepest store of nothing but integers, and of the deepest with none.
    integers: Option<usize>,
    others: Option<usize>,
}

pub(super) fn choose(typing: &Typing, reprs: &mut Reprs) -> IndexVec<ArrayId, ArrayRepr> {
    let stores = stores(typing);
    let beside_integers = typing.elements.iter().filter(|ty| ty.atoms.meets(Atoms::NONZERO));
    let boxed: HashSet<ArrayId> = beside_integers.filter_map(|ty| ty.array).collect();
    let natural = |array: ArrayId| {
        let (ty, Stores { is_long, integers, others }) = (&typing.elements[array], stores[array].clone());
        let (element, is_printed) = (reprs.of(ty), reprs.demand.printed.contains(&Kind::Array(array)));
        let is_exposed = is_printed || reprs.demand.compared.contains(&Kind::Array(array)) || boxed.contains(&array);
        let is_mostly_integers =
            integers.is_some() && if ty.has_objects() { integers > others } else { integers >= others };
        match element.kind() {
            _ if ty.is_within(Atoms::BYTE) => ArrayRepr { element: Repr::Byte, integers: None },
            _ if element != INTEGER && is_long && is_mostly_integers && !is_exposed => {
                let is_wide = Atoms::INTEGER.within(ty.atoms);
                ArrayRepr { element: Repr::Value, integers: Some(if is_wide { INTEGER } else { Repr::Byte }) }
            }
            // The runtime cannot tell what these are.
            Some(Kind::Function(_) | Kind::Builtin(_) | Kind::Union(_)) if is_printed => {
                ArrayRepr { element: Repr::Value, integers: None }
            }
            _ => ArrayRepr { element, integers: None },
        }
    };
    let mut arrays: IndexVec<ArrayId, ArrayRepr> = typing.elements.indices().map(natural).collect();
    // An array that contains itself is endlessly deep, and needs a type with a name in between.
    for array in arrays.indices() {
        let inner = |&array: &ArrayId| {
            if let Some(Kind::Array(inner)) = arrays[array].element.kind() { Some(inner) } else { None }
        };
        if let Some(first) =
            inner(&array).filter(|_| std::iter::successors(Some(array), inner).nth(MAX_DEPTH).is_some())
        {
            arrays[array].element = match reprs.demand.printed.contains(&Kind::Array(array)) {
                true => Repr::Value,
                false => Repr::Optional(Kind::Union(reprs.unions.push(vec![Kind::Array(first)]))),
            };
        }
    }
    arrays
}

fn stores(typing: &Typing) -> IndexVec<ArrayId, Stores> {
    let (program, mut stores) = (typing.program, index_vec![Stores::default(); typing.elements.len()]);
    let loops = |expr: ExprId| {
        let around = std::iter::successors(Some(expr), |&expr| program[expr].parent);
        around.filter(|&expr| matches!(program[expr].kind, ir::Kind::While(..))).count()
    };
    for (copy, expr) in typing.exprs() {
        let ir::Kind::Call(callee, arguments) = &program[expr].kind else { continue };
        let can_be = |builtin: Builtin| typing.of(copy, *callee).atoms.meets(Atoms::builtin(builtin));
        match arguments[..] {
            [length] if can_be(Builtin::Array) => {
                let is_long = !matches!(program[length].kind, ir::Kind::Integer(..=RECORD_LENGTH));
                typing.of(copy, expr).array.into_iter().for_each(|array| stores[array].is_long |= is_long);
            }
            [array, _, value] if can_be(Builtin::ArraySet) => {
                let Some(stores) = typing.of(copy, array).array.map(|array| &mut stores[array]) else { continue };
                let (value, depth) = (typing.of(copy, value), Some(loops(expr) + usize::from(copy != MAIN)));
                match (value.atoms.meets(Atoms::NONZERO), value.is_within(Atoms::INTEGER)) {
                    (true, true) => stores.integers = stores.integers.max(depth),
                    (false, false) => stores.others = stores.others.max(depth),
                    _ => {}
                }
            }
            _ => {}
        }
    }
    stores
}
