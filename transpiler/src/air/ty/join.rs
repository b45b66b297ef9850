//! The type of a value that is one thing here and another there.
//!
//! A join decides nothing: most are of keys that are never read again. What follows from one is decided when a
//! conversion to it turns out to be needed.

use pentoxide_runtime::air::internal::Kind;

use super::{ANY, BIT, DECIMAL, HALF_BITS, INT, KEY, MAX_BITS, NEVER, Site, TEXT, Ty, TyId, Types, UNBOUND, UNIT};
use super::{Access, Class, STR, inner};
use crate::interface;

const MAX_MEMBERS: usize = 16;
/// How often a type may get deeper before it is taken to do so for ever.
const MAX_DEEPENINGS: usize = 6;

impl Types {
    /// A list or a map that this has to make belongs to `site`.
    pub fn join(&mut self, a: TyId, b: TyId, site: Site) -> TyId {
        if a == b || b == NEVER {
            return a;
        } else if a == NEVER {
            return b;
        } else if let Some(&known) = self.joined.get(&(a, b, site)) {
            return known;
        }
        let joined = self.join_distinct(a, b, site);
        self.joined.insert((a, b, site), joined);
        joined
    }

    /// A join for what is at `site`, and may grow again.
    pub fn widen(&mut self, old: TyId, new: TyId, site: Site) -> TyId {
        let joined = self.join(old, new, site);
        if old != NEVER && self.depth(joined) > self.depth(old) && self.facts.deepen(site) > MAX_DEEPENINGS {
            return self.flatten(old, joined, site);
        }
        joined
    }

    /// `new`, with what makes it deeper than `old` made dynamic. A record stays one, since it may be a prelude.
    fn flatten(&mut self, old: TyId, new: TyId, site: Site) -> TyId {
        let (Ty::Record(_, parts), limit) = (self[new].clone(), self.depth(old)) else {
            return self.join(new, ANY, site);
        };
        let flat = |&part: &TyId| if self.depth(part) < limit { part } else { self.join(part, ANY, site) };
        let parts: Vec<TyId> = parts.iter().map(flat).collect();
        self.with_parts(new, parts)
    }

    fn join_distinct(&mut self, a: TyId, b: TyId, site: Site) -> TyId {
        let bound = |ty: TyId| match self[ty] {
            Ty::Maybe(inner) => inner,
            _ if ty == UNBOUND => NEVER,
            _ => ty,
        };
        if let (x, y) = (bound(a), bound(b))
            && (x, y) != (a, b)
        {
            let inner = self.join(x, y, site);
            return self.intern(Ty::Maybe(inner));
        } else if let (Some(x), Some(y)) = (self.bits(a), self.bits(b)) {
            let is_wide_enough = self[a] == Ty::Small(x) && y <= x;
            return if is_wide_enough { a } else { self.small(x.max(y)) };
        } else if let (Some(x), Some(y)) = (self.members(a), self.members(b)) {
            return self.union(x, &y, site);
        }
        let (a, b) = (self.unfold(a), self.unfold(b));
        let optional = |ty: TyId| match &self[ty] {
            &Ty::Optional(inner) => Some(inner),
            Ty::Node(Kind::Cell, parts) => Some(parts[0]),
            _ => (ty == UNIT).then_some(NEVER),
        };
        if self.is_same_shape(a, b) {
            return self.join_parts(a, b, site);
        } else if let (Some(x), Some(y)) = (optional(a), optional(b)) {
            let inner = self.join(x, y, site);
            return self.intern(Ty::Optional(inner));
        }
        let is_plain = |ty: TyId| !matches!(self[ty], Ty::Quoted(_) | Ty::Union(_)) && !self.is_vague(ty);
        let kind = self.kind(a).filter(|&kind| self.kind(b) == Some(kind) && is_plain(a) && is_plain(b));
        match (&self[a], &self[b], kind) {
            (&Ty::Ledger(x), &Ty::Ledger(y), _) => self.intern(Ty::Ledger(x.max(y))),
            (Ty::Link(_, x), Ty::Link(_, y), _) if x == y => a,
            (Ty::Str, Ty::Constant(_), Some(_)) | (Ty::Constant(_), Ty::Str, Some(_)) => STR,
            (Ty::List(_) | Ty::Dict(_), _, Some(_)) => a,
            (_, Ty::List(_) | Ty::Dict(_), Some(_)) => b,
            (.., Some(kind @ (Kind::List | Kind::Map))) => self.container(kind, site),
            (.., Some(kind)) => of_kind(kind),
            _ => ANY,
        }
    }

    /// The narrowest of the few widths that an integer is kept at.
    fn small(&mut self, bits: u32) -> TyId {
        self.intern(Ty::Small(if bits <= HALF_BITS { HALF_BITS } else { MAX_BITS }))
    }

    pub fn is_same_shape(&self, a: TyId, b: TyId) -> bool {
        match (&self[a], &self[b]) {
            (Ty::Node(x, these), Ty::Node(y, those)) => x == y && these.len() == those.len(),
            (Ty::Record(x, _), Ty::Record(y, _)) => x == y,
            (Ty::Function(x, these), Ty::Function(y, those)) => x == y && self.is_same_shape(these[0], those[0]),
            _ => a == b,
        }
    }

    fn join_parts(&mut self, a: TyId, b: TyId, site: Site) -> TyId {
        let (Some(these), Some(those)) = (self.parts(a), self.parts(b)) else { return a };
        let join = |(index, (&x, &y)): (usize, (&TyId, &TyId))| {
            let site = if x == y { site } else { self.facts.part(site, index) };
            self.join(x, y, site)
        };
        let parts: Vec<TyId> = these.iter().zip(those.iter()).enumerate().map(join).collect();
        self.with_parts(a, parts)
    }

    /// What `ty` would bring to a union, if it can be in one.
    fn members(&self, ty: TyId) -> Option<Vec<TyId>> {
        match &self[ty] {
            Ty::Union(members) => Some(members.to_vec()),
            Ty::Function(..) => Some(vec![ty]),
            &Ty::Quoted(node) => self.syntax[node].has_calls.then(|| vec![ty]),
            _ => self.primitive(ty).map(|_| vec![ty]),
        }
    }

    fn union(&mut self, mut members: Vec<TyId>, more: &[TyId], site: Site) -> TyId {
        for &member in more {
            match members.iter().position(|&other| self.is_same_shape(other, member)) {
                Some(index) => members[index] = self.join_parts(members[index], member, site),
                None => members.push(member),
            }
        }
        match members[..] {
            [only] => only,
            _ if members.len() > MAX_MEMBERS => ANY,
            _ => self.intern(Ty::Union(members.into())),
        }
    }

    /// The type of the lists or the maps that are made at `site`.
    pub fn container(&mut self, kind: Kind, site: Site) -> TyId {
        let site = self.facts.part(site, usize::MAX - kind as usize);
        self.of_class(site, if kind == Kind::List { Ty::List } else { Ty::Dict })
    }

    pub fn link(&mut self, access: Access, site: Site) -> TyId {
        self.of_class(site, |class| Ty::Link(class, access))
    }

    /// The type of the host's slices that cross at `site`, or the dynamic value if they are copied.
    pub fn slice(&mut self, element: &interface::Ty, site: Site) -> TyId {
        self.of_class(site, |class| Ty::Slice(class, element.clone().into()))
    }

    /// `ty` with copies of what it has borrowed from the host.
    pub fn owned(&mut self, ty: TyId) -> TyId {
        if !self.is_borrowed(ty) {
            return ty;
        }
        let own = self[ty].clone();
        let parts = Vec::from_iter(inner(&own).iter().map(|&part| self.owned(part)));
        match own {
            Ty::Str => TEXT,
            Ty::Slice(class, _) => {
                self.facts.demote(class, None);
                ANY
            }
            Ty::Union(_) => self.intern(Ty::Union(parts.into())),
            Ty::Optional(_) => self.intern(Ty::Optional(parts[0])),
            Ty::Maybe(_) => self.intern(Ty::Maybe(parts[0])),
            _ => self.with_parts(ty, parts),
        }
    }

    fn of_class(&mut self, site: Site, make: impl FnOnce(Class) -> Ty) -> TyId {
        self.facts.class(site).map_or(ANY, |class| self.intern(make(class)))
    }

    /// Makes room for a `ty` among the items of `class`, and gives their type.
    pub fn admit(&mut self, class: Class, ty: TyId) -> TyId {
        let ty = self.owned(ty);
        self.widen_assumption(class.site(), ty)
    }

    /// Widens what is assumed at `site` so that `ty` fits, and gives that.
    pub fn widen_assumption(&mut self, site: Site, ty: TyId) -> TyId {
        let wider = self.widen(self.facts.assumed(site), ty, site);
        self.facts.assume(site, wider);
        wider
    }

    /// `ty` without the constants that a function is not worth copying for. Keys, code and functions stay.
    pub fn generalize(&mut self, ty: TyId) -> TyId {
        if let Some(bits) = self.bits(ty) {
            return self.small(bits);
        }
        match self[ty].clone() {
            Ty::Constant(value) if !value.0.is_key() => {
                Some(of_kind(value.0.kind())).filter(|&of| of != ANY).unwrap_or(ty)
            }
            Ty::Node(_, parts) | Ty::Record(_, parts) => {
                let parts: Vec<TyId> = parts.iter().map(|&part| self.generalize(part)).collect();
                self.with_parts(ty, parts)
            }
            _ => ty,
        }
    }

    /// Forgets all that was worked out from the decisions, as those have changed.
    pub fn start_over(&mut self) {
        self.joined.clear();
        self.facts.forget_assumptions();
    }
}

fn of_kind(kind: Kind) -> TyId {
    match kind {
        Kind::Bit => BIT,
        Kind::Integer => INT,
        Kind::Decimal => DECIMAL,
        Kind::Key => KEY,
        Kind::Text => TEXT,
        _ => ANY,
    }
}
