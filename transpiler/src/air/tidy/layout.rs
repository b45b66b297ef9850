//! What of a value is stored.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};

use crate::air::ir::is_live;
use crate::air::ty::{NEVER, Ty, TyId, Types};
use crate::interface;

pub(in crate::air) struct Layout<'a> {
    pub types: &'a Types,
    live_fields: &'a HashSet<(TyId, usize)>,
    stored: RefCell<HashMap<TyId, Vec<(usize, TyId)>>>,
}

impl<'a> Layout<'a> {
    pub fn new(types: &'a Types, live_fields: &'a HashSet<(TyId, usize)>) -> Layout<'a> {
        Layout { types, live_fields, stored: RefCell::default() }
    }

    /// Whether nothing is.
    pub fn is_empty(&self, ty: TyId) -> bool {
        ty == NEVER || self.types.is_static(ty) || self.types.parts(ty).is_some() && self.stored(ty).is_empty()
    }

    /// The parts of a node, a record or a function that are, each with its index.
    pub fn stored(&self, ty: TyId) -> Vec<(usize, TyId)> {
        if let Some(known) = self.stored.borrow().get(&ty) {
            return known.clone();
        }
        let parts = self.types.parts(ty).unwrap_or_default();
        let is_stored =
            |&(index, part): &(usize, TyId)| is_live(self.types, self.live_fields, ty, index) && !self.is_empty(part);
        let stored: Vec<(usize, TyId)> = parts.iter().copied().enumerate().filter(is_stored).collect();
        self.stored.borrow_mut().insert(ty, stored.clone());
        stored
    }

    /// Whether its Rust type is `Copy`.
    pub fn is_copy(&self, ty: TyId) -> bool {
        match &self.types[ty] {
            Ty::Bit | Ty::Small(_) | Ty::Str | Ty::Slice(..) => true,
            Ty::Host(host) => matches!(**host, interface::Ty::Reference { .. }),
            &Ty::Optional(inner) | &Ty::Maybe(inner) => self.is_copy(inner),
            Ty::Union(members) => members.iter().all(|&member| self.is_copy(member)),
            Ty::Node(..) | Ty::Record(..) | Ty::Function(..) => {
                self.stored(ty).iter().all(|&(_, part)| self.is_copy(part))
            }
            _ => self.is_empty(ty),
        }
    }
}
