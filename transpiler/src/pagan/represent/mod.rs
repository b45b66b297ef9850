//! Chooses the Rust type that stands for each inferred type.
//!
//! | values | Rust |
//! |---|---|
//! | one kind | `i32`, `bool`, `char`, `Str`, a struct, `Array<T>`, or the scope that a function needs |
//! | one kind, and 0 | `Option` of that |
//! | several kinds, with an object among them | an `enum` |
//! | integers and strings, or anything | `Value` |

mod arrays;
pub(super) mod demand;
mod lending;
mod unions;

use std::collections::HashMap;

pub(super) use arrays::ArrayRepr;
pub(super) use demand::Demand;
use index_vec::IndexVec;

use super::builtin::Builtin;
use super::infer::{ArrayId, Atoms, Object, Type, Typing};
use super::ir::{Program, ScopeKind};
use crate::interface::Interface;

index_vec::define_index_type! { pub(super) struct UnionId = u32; }
index_vec::define_index_type! { pub(super) struct LentId = u32; }

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Kind {
    Integer,
    Char,
    Text,
    Array(ArrayId),
    /// Or any other scope that has an object.
    Struct(Object),
    Function(Object),
    Builtin(Builtin),
    /// One of several others.
    Union(UnionId),
    /// A reference that stands for a host's struct or slice.
    Lent(LentId),
}

/// Each converts to each other, so generated code compiles whatever the program does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Repr {
    /// No value is wanted, or the value is a 0 that is not spelled out.
    Unit,
    /// Only the truth is wanted, or the value is 0 or 1.
    Bool,
    /// Only for the elements of an array.
    Byte,
    One(Kind),
    /// `None` is the integer 0.
    Optional(Kind),
    Value,
    /// A place in the source.
    At,
    /// The runtime's pause in freeing.
    Pause,
    /// Something else that the runtime takes, and that is no value of the program.
    Opaque,
}

pub(super) const INTEGER: Repr = Repr::One(Kind::Integer);
pub(super) const CHAR: Repr = Repr::One(Kind::Char);
pub(super) const TEXT: Repr = Repr::One(Kind::Text);

impl Repr {
    pub fn kind(self) -> Option<Kind> {
        if let Repr::One(kind) | Repr::Optional(kind) = self { Some(kind) } else { None }
    }

    pub fn is_integer(self) -> bool {
        matches!(self, Repr::Bool | Repr::Byte | INTEGER)
    }

    pub fn is_text(self) -> bool {
        matches!(self, CHAR | TEXT)
    }

    pub fn has_default(self) -> bool {
        !matches!(self, Repr::One(_)) || self.is_integer() || self.is_text()
    }
}

pub(super) struct Reprs<'a> {
    program: &'a Program<'a>,
    pub demand: Demand,
    /// The kinds of each, in order.
    pub unions: IndexVec<UnionId, Vec<Kind>>,
    families: HashMap<unions::Member, UnionId>,
    pub arrays: IndexVec<ArrayId, ArrayRepr>,
    pub lending: lending::Lending,
}

pub(super) fn choose<'a>(typing: &Typing<'a>, interface: Option<&Interface>) -> Reprs<'a> {
    let (program, demand) = (typing.program, demand::find(typing));
    let (unions, families) = unions::gather(typing, &demand);
    let lending = interface.map(|interface| lending::decide(typing, &demand, interface)).unwrap_or_default();
    let mut reprs = Reprs { program, demand, unions, families, lending, arrays: IndexVec::new() };
    reprs.arrays = arrays::choose(typing, &mut reprs);
    reprs
}

/// The kinds of value in `ty`, but for 0.
pub(super) fn kinds(program: &Program, ty: &Type) -> Vec<Kind> {
    let text = if Atoms::STRING.within(ty.atoms) { Kind::Text } else { Kind::Char };
    let scalars = [(Atoms::NONZERO, Kind::Integer), (Atoms::STRING, text)];
    let scalars = scalars.into_iter().filter(|&(atoms, _)| ty.atoms.meets(atoms)).map(|(_, kind)| kind);
    let objects = ty.objects.iter().map(|&object| match program[object.scope].kind {
        ScopeKind::Struct => Kind::Struct(object),
        _ => Kind::Function(object),
    });
    scalars.chain(ty.array.map(Kind::Array)).chain(objects).chain(ty.builtins().map(Kind::Builtin)).collect()
}

impl Reprs<'_> {
    /// A type with no values belongs to code that never finishes, for which any `Repr` will do.
    pub fn of(&self, ty: &Type) -> Repr {
        let kinds = kinds(self.program, ty);
        let kind = match kinds[..] {
            _ if ty.is_within(Atoms::BIT) && ty.atoms.meets(Atoms::TRUE) => return Repr::Bool,
            [] | [Kind::Integer] => return INTEGER,
            [kind] => self.lending.of.get(&kind).map_or(kind, |&lent| Kind::Lent(lent)),
            _ => match unions::members(&kinds).first().and_then(|member| self.families.get(member)) {
                Some(&union) => Kind::Union(union),
                None => return Repr::Value,
            },
        };
        if ty.atoms.meets(Atoms::ZERO) && kinds[0] != Kind::Integer { Repr::Optional(kind) } else { Repr::One(kind) }
    }

    /// What a `kind` can be.
    pub fn variants(&self, kind: Kind) -> Vec<Kind> {
        if let Kind::Union(union) = kind { self.unions[union].clone() } else { vec![kind] }
    }
}
