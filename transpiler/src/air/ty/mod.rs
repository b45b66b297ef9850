//! What the compiler knows of a value. A type holds all of that, down to a constant or a piece of code, and only the
//! rest is left to be stored at run time.
//!
//! ```text
//! _i : [0, n, 1] : _[…]      Pair(Constant(i), Pair(List(Constant(0), Int, Constant(1)), Quoted(…)))      n
//! ```

mod facts;
mod join;
mod literal;

use std::collections::HashMap;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

pub(super) use facts::{Class, Decision, Facts, Site};
use index_vec::IndexVec;
use pentoxide_runtime::air::internal::{Kind, PRIMITIVES, Primitive, Val};

use super::ast::{NodeId, Syntax};
use crate::interface::{self, ImportId};

index_vec::define_index_type! { pub(super) struct TyId = u32; }
index_vec::define_index_type! { pub(super) struct DefinitionId = u32; }

/// The most bits that an integer has which is kept in an `i64`. It then fits a dynamic value's word too.
pub(super) const MAX_BITS: u32 = 62;
/// The most bits of a length. A product of two such integers is still small.
pub(super) const HALF_BITS: u32 = 31;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Ty {
    /// No value gets here.
    Never,
    /// The dynamic value.
    Any,
    /// One value that has no parts, or one of the library's functions.
    Constant(Exactly),
    /// One value with parts, as it is written.
    Quoted(NodeId),
    Bit,
    /// An integer whose size has at most this many bits.
    Small(u32),
    Int,
    Decimal,
    Key,
    Text,
    /// A cell, a pair, or a list of a known length.
    Node(Kind, Rc<[TyId]>),
    /// A map with known keys, in their order.
    Record(Rc<[Val]>, Rc<[TyId]>),
    /// Its parts are its prelude and, if it is ever a dynamic value, that value.
    Function(DefinitionId, Rc<[TyId]>),
    /// One of several functions or pieces of code.
    Union(Rc<[TyId]>),
    /// The unit, or a cell.
    Optional(TyId),
    /// What the items of these are is among the [`Facts`] of their class.
    List(Class),
    Dict(Class),
    Link(Class, Access),
    /// A text and a list that are still the host's. If the class is demoted, the list is copied as it crosses.
    Str,
    Slice(Class, Rc<interface::Ty>),
    /// A Rust value on its way over a bridge, which the program never sees.
    Host(Rc<interface::Ty>),
    /// The link to its caller's context that a function is given at this site.
    Lent(Site, DefinitionId),
    /// What a key holds where it is not bound, and where it is on some paths only.
    Unbound,
    Maybe(TyId),
    /// What a context holds under [`Types::ledger`].
    Ledger(Order),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Access {
    Constant,
    Mutable,
}

/// What is known of the keys of a context.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Order {
    /// All of them, in order.
    Known,
    /// All of them, but not in which order they were bound.
    Unknown,
    /// The evaluator may have bound others.
    Open,
}

/// Unlike in Air, `1.0` is not `1.00`.
#[derive(Clone)]
pub(super) struct Exactly(pub Val);

impl PartialEq for Exactly {
    fn eq(&self, other: &Exactly) -> bool {
        self.0 == other.0 && (!self.0.is(Kind::Decimal) || self.0.to_string() == other.0.to_string())
    }
}

impl Eq for Exactly {}

impl Hash for Exactly {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

/// The `code` of a function.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Definition {
    pub body: NodeId,
    pub caller: Option<(Val, Access)>,
    pub input: Option<Val>,
    /// If it is the host's, the first function of its name.
    pub import: Option<ImportId>,
}

/// What is worked out once for each type.
struct Entry {
    ty: Ty,
    is_static: bool,
    has_loan: bool,
    is_borrowed: bool,
    depth: usize,
    size: usize,
}

pub(super) const NEVER: TyId = TyId::from_raw_unchecked(0);
pub(super) const ANY: TyId = TyId::from_raw_unchecked(1);
pub(super) const UNIT: TyId = TyId::from_raw_unchecked(2);
pub(super) const BIT: TyId = TyId::from_raw_unchecked(3);
pub(super) const INT: TyId = TyId::from_raw_unchecked(4);
pub(super) const DECIMAL: TyId = TyId::from_raw_unchecked(5);
pub(super) const KEY: TyId = TyId::from_raw_unchecked(6);
pub(super) const TEXT: TyId = TyId::from_raw_unchecked(7);
pub(super) const UNBOUND: TyId = TyId::from_raw_unchecked(8);
pub(super) const LENGTH: TyId = TyId::from_raw_unchecked(9);
pub(super) const STR: TyId = TyId::from_raw_unchecked(10);

pub(super) struct Types {
    pub syntax: Syntax,
    pub facts: Facts,
    pub definitions: IndexVec<DefinitionId, Definition>,
    /// A key that no program can have.
    pub ledger: Val,
    entries: IndexVec<TyId, Entry>,
    ids: HashMap<Ty, TyId>,
    definition_ids: HashMap<Definition, DefinitionId>,
    built: HashMap<TyId, NodeId>,
    joined: HashMap<(TyId, TyId, Site), TyId>,
}

impl std::ops::Index<TyId> for Types {
    type Output = Ty;

    fn index(&self, id: TyId) -> &Ty {
        &self.entries[id].ty
    }
}

impl Types {
    pub fn new(syntax: Syntax) -> Types {
        let mut types = Types {
            syntax,
            facts: Facts::default(),
            definitions: IndexVec::new(),
            ledger: Val::key("§"),
            entries: IndexVec::new(),
            ids: HashMap::new(),
            definition_ids: HashMap::new(),
            built: HashMap::new(),
            joined: HashMap::new(),
        };
        let (unit, length) = (Ty::Constant(Exactly(Val::UNIT)), Ty::Small(HALF_BITS));
        for ty in
            [Ty::Never, Ty::Any, unit, Ty::Bit, Ty::Int, Ty::Decimal, Ty::Key, Ty::Text, Ty::Unbound, length, Ty::Str]
        {
            types.intern(ty);
        }
        types
    }

    pub fn intern(&mut self, ty: Ty) -> TyId {
        if let Some(&id) = self.ids.get(&ty) {
            return id;
        }
        let inner: Vec<&Entry> = inner(&ty).iter().map(|&id| &self.entries[id]).collect();
        let is_static = match ty {
            Ty::Constant(_) | Ty::Quoted(_) | Ty::Lent(..) | Ty::Unbound => true,
            Ty::Node(..) | Ty::Record(..) | Ty::Function(..) => inner.iter().all(|entry| entry.is_static),
            _ => false,
        };
        let has_loan = matches!(ty, Ty::Lent(..)) || inner.iter().any(|entry| entry.has_loan);
        let is_borrowed = matches!(ty, Ty::Str | Ty::Slice(..)) || inner.iter().any(|entry| entry.is_borrowed);
        let depth = inner.iter().map(|entry| entry.depth + 1).max().unwrap_or(0);
        // A context is not measured: little of it is stored.
        let size = if let Ty::Node(..) = ty { inner.iter().map(|entry| entry.size).sum::<usize>() + 1 } else { 1 };
        let id = self.entries.push(Entry { ty: ty.clone(), is_static, has_loan, is_borrowed, depth, size });
        self.ids.insert(ty, id);
        id
    }

    pub fn define(&mut self, definition: Definition) -> DefinitionId {
        *self.definition_ids.entry(definition).or_insert_with_key(|new| self.definitions.push(new.clone()))
    }

    /// Whether it has one value, which therefore needs no storage.
    pub fn is_static(&self, ty: TyId) -> bool {
        self.entries[ty].is_static
    }

    /// Whether it holds the link to a caller's context.
    pub fn has_loan(&self, ty: TyId) -> bool {
        self.entries[ty].has_loan
    }

    /// Whether it holds something of the host's, and so cannot outlast a call.
    pub fn is_borrowed(&self, ty: TyId) -> bool {
        self.entries[ty].is_borrowed
    }

    pub fn depth(&self, ty: TyId) -> usize {
        self.entries[ty].depth
    }

    pub fn size(&self, ty: TyId) -> usize {
        self.entries[ty].size
    }

    /// Whether it is stored as a dynamic value.
    pub fn is_boxed(&self, ty: TyId) -> bool {
        [ANY, INT, KEY, TEXT].contains(&ty)
    }

    pub fn constant(&self, ty: TyId) -> Option<&Val> {
        if let Ty::Constant(Exactly(value)) = &self[ty] { Some(value) } else { None }
    }

    /// Whether `value`, which is a constant inside any cells, is the only one of this type.
    pub fn is_exactly(&self, ty: TyId, value: &Val) -> bool {
        match (&self[ty], value.parts(Kind::Cell)) {
            (Ty::Node(Kind::Cell, parts), Some([inner, _])) => self.is_exactly(parts[0], inner),
            _ => self.constant(ty) == Some(value),
        }
    }

    pub fn key(&self, ty: TyId) -> Option<Val> {
        self.constant(ty).filter(|value| value.is_key()).cloned()
    }

    pub fn primitive(&self, ty: TyId) -> Option<&'static Primitive> {
        self.constant(ty)?.as_primitive().map(|number| &PRIMITIVES[number])
    }

    /// The bits of an integer that is small.
    pub fn bits(&self, ty: TyId) -> Option<u32> {
        let of_constant = || Some(i64::BITS - self.constant(ty)?.as_small()?.unsigned_abs().leading_zeros());
        if let Ty::Small(bits) = self[ty] { Some(bits) } else { of_constant().filter(|&bits| bits <= MAX_BITS) }
    }

    /// The types of a node's, a record's or a function's parts.
    pub fn parts(&self, ty: TyId) -> Option<Rc<[TyId]>> {
        if let Ty::Node(_, parts) | Ty::Record(_, parts) | Ty::Function(_, parts) = &self[ty] {
            Some(parts.clone())
        } else {
            None
        }
    }

    /// The same shape as `ty`, with other parts.
    pub fn with_parts(&mut self, ty: TyId, parts: impl Into<Rc<[TyId]>>) -> TyId {
        self.intern(match &self[ty] {
            Ty::Node(kind, _) => Ty::Node(*kind, parts.into()),
            Ty::Record(keys, _) => Ty::Record(keys.clone(), parts.into()),
            Ty::Function(definition, _) => Ty::Function(*definition, parts.into()),
            _ => unreachable!("it has no parts"),
        })
    }

    /// Whether it is a context that does not say by its type alone which keys it has.
    pub fn is_vague(&self, ty: TyId) -> bool {
        matches!(&self[ty], Ty::Record(keys, _) if keys.contains(&self.ledger))
    }

    /// What all its values are to Air, if that is one thing.
    pub fn kind(&self, ty: TyId) -> Option<Kind> {
        Some(match &self[ty] {
            Ty::Constant(Exactly(value)) => value.kind(),
            &Ty::Quoted(node) => self.syntax[node].value.kind(),
            Ty::Bit => Kind::Bit,
            Ty::Small(_) | Ty::Int => Kind::Integer,
            Ty::Decimal => Kind::Decimal,
            Ty::Key => Kind::Key,
            Ty::Text | Ty::Str => Kind::Text,
            &Ty::Node(kind, _) => kind,
            Ty::Record(..) | Ty::Dict(_) => Kind::Map,
            Ty::List(_) | Ty::Slice(..) => Kind::List,
            Ty::Link(..) | Ty::Lent(..) => Kind::Link,
            Ty::Function(..) => Kind::Function,
            Ty::Union(members) => {
                self.kind(members[0]).filter(|&kind| members.iter().all(|&m| self.kind(m) == Some(kind)))?
            }
            _ => return None,
        })
    }

    /// For a remark.
    pub fn described(&self, ty: TyId) -> String {
        match (&self[ty], self.kind(ty)) {
            (&Ty::Maybe(inner), _) => self.described(inner),
            (Ty::Optional(_), _) => "a cell or the unit".to_owned(),
            (_, kind) => kind.map_or_else(|| "a dynamic value".to_owned(), Kind::described),
        }
    }
}

/// The types that are directly in `ty`.
pub(super) fn inner(ty: &Ty) -> &[TyId] {
    match ty {
        Ty::Node(_, parts) | Ty::Record(_, parts) | Ty::Function(_, parts) | Ty::Union(parts) => parts,
        Ty::Optional(inner) | Ty::Maybe(inner) => std::slice::from_ref(inner),
        _ => &[],
    }
}
