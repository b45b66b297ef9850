//! Chooses the Rust type that stands for each inferred type.

use std::collections::{BTreeMap, HashMap};

use super::{Flow, Object, Type};
use crate::graph;
use crate::pagan::ir::{ExprId, ScopeId};

/// Arrays of arrays have types of their own down to this depth.
const MAX_ARRAY_DEPTH: usize = 6;

/// A Rust type. Each converts to each other by way of `Value`, so generated code compiles whatever the program does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::pagan) enum Repr {
    /// No value is wanted, or the value is a 0 that is not spelled out.
    Unit,
    /// The code stops the program.
    Never,
    /// Only the truth is wanted, or the value is 0 or 1.
    Bool,
    /// Only for the elements of an array.
    Byte,
    Integer,
    Char,
    String,
    /// If `nullable`, the integer 0 is `None`.
    Struct {
        shape: ScopeId,
        nullable: bool,
    },
    /// `group` stands for all the places whose arrays meet, and so share an element type.
    Array {
        group: ExprId,
        nullable: bool,
    },
    Value,
}

impl Repr {
    pub fn is_copy(self) -> bool {
        matches!(self, Repr::Unit | Repr::Never | Repr::Bool | Repr::Byte | Repr::Integer | Repr::Char)
    }

    pub fn is_nullable(self) -> bool {
        matches!(self, Repr::Struct { nullable: true, .. } | Repr::Array { nullable: true, .. })
    }

    /// The same struct or array, with or without 0.
    pub fn with_nullable(self, nullable: bool) -> Repr {
        match self {
            Repr::Struct { shape, .. } => Repr::Struct { shape, nullable },
            Repr::Array { group, .. } => Repr::Array { group, nullable },
            other => other,
        }
    }

    pub fn is_reference(self) -> bool {
        matches!(self, Repr::Struct { .. } | Repr::Array { .. })
    }

    pub fn has_default(self) -> bool {
        !self.is_reference() || self.is_nullable()
    }
}

pub(in crate::pagan) struct Reprs {
    groups: HashMap<ExprId, ExprId>,
    elements: HashMap<ExprId, Repr>,
}

pub(super) fn choose(flow: &Flow) -> Reprs {
    let sites: Vec<ExprId> = flow.elements.indices().filter(|&site| flow.elements[site] != Type::default()).collect();
    let index = |site: ExprId| sites.partition_point(|&other| other < site);
    let mut meetings = vec![Vec::new(); sites.len()];
    for ty in flow.exprs.iter().chain(&flow.vars).chain(&flow.elements).filter(|ty| has_only_arrays(ty)) {
        for (a, b) in ty.arrays().map(index).zip(ty.arrays().skip(1).map(index)) {
            meetings[a].push(b);
            meetings[b].push(a);
        }
    }
    let groups = sites.iter().zip(graph::components(&meetings)).map(|(&site, group)| (site, sites[group])).collect();
    let mut reprs = Reprs { groups, elements: HashMap::new() };

    let mut contents: BTreeMap<ExprId, Type> = BTreeMap::new();
    for site in &sites {
        contents.entry(reprs.groups[site]).or_default().absorb(&flow.elements[*site]);
    }
    let natural =
        |ty: &Type| if ty.objects.is_empty() && ty.atoms_within(&Type::BYTE) { Repr::Byte } else { reprs.of(ty) };
    let natural: HashMap<ExprId, Repr> = contents.iter().map(|(&group, ty)| (group, natural(ty))).collect();
    let inner = |group: &ExprId| if let Repr::Array { group, .. } = natural[group] { Some(group) } else { None };
    // An array that contains itself is endlessly deep.
    let is_too_deep = |group: ExprId| std::iter::successors(Some(group), inner).nth(MAX_ARRAY_DEPTH).is_some();
    reprs.elements =
        natural.iter().map(|(&group, &repr)| (group, if is_too_deep(group) { Repr::Value } else { repr })).collect();
    reprs
}

fn has_only_arrays(ty: &Type) -> bool {
    ty.atoms_within(&Type::ZERO) && ty.arrays().count() == ty.objects.len()
}

impl Reprs {
    /// A type with no values belongs to code that never finishes, for which any `Repr` will do.
    pub fn of(&self, ty: &Type) -> Repr {
        let nullable = ty.has_atoms_of(&Type::ZERO);
        match ty.objects[..] {
            [] if ty.atoms_within(&Type::INTEGER) => Repr::Integer,
            [] if ty.atoms_within(&Type::CHAR) => Repr::Char,
            [] if ty.atoms_within(&Type::STRING) => Repr::String,
            [Object::Struct(shape)] if ty.atoms_within(&Type::ZERO) => Repr::Struct { shape, nullable },
            [Object::Array(first), ..]
                if has_only_arrays(ty) && ty.arrays().all(|site| self.groups[&site] == self.groups[&first]) =>
            {
                Repr::Array { group: self.groups[&first], nullable }
            }
            _ => Repr::Value,
        }
    }

    /// The arrays that the call `site` makes.
    pub fn of_site(&self, site: ExprId) -> Repr {
        self.of(&Type::object(Object::Array(site)))
    }

    pub fn element(&self, group: ExprId) -> Repr {
        self.elements[&group]
    }
}
