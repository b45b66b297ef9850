//! A type is a set of values: some kinds of integer and string, some builtins, and the objects that certain places make.

use crate::pagan::builtin::Builtin;
use crate::pagan::ir::{ExprId, ScopeId};

index_vec::define_index_type! { pub(in crate::pagan) struct CopyId = u32; }
index_vec::define_index_type! { pub(in crate::pagan) struct ArrayId = u32; }

/// The copy of the program's own frame.
pub(in crate::pagan) const MAIN: CopyId = CopyId::from_raw_unchecked(0);

/// All that the literal of `scope` makes in one copy of the frame around it: structs, or functions. With a copy of the
/// function `scope` itself, it is the scopes of its calls.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::pagan) struct Object {
    pub scope: ScopeId,
    pub copy: CopyId,
}

/// Two that one type would hold, and that therefore have to become one.
#[derive(Clone, Copy)]
pub(super) enum Meeting {
    Copies(CopyId, CopyId),
    Arrays(ArrayId, ArrayId),
}

/// The values in a type that are no objects.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(in crate::pagan) struct Atoms(u32);

impl Atoms {
    pub const ZERO: Atoms = Atoms(0b1);
    pub const ONE: Atoms = Atoms(0b10);
    /// The 1 of a comparison.
    pub const TRUE: Atoms = Atoms(0b100);
    pub const TRUTH: Atoms = Atoms(0b101);
    /// 0 and 1.
    pub const BIT: Atoms = Atoms(0b111);
    /// 0 to 255.
    pub const BYTE: Atoms = Atoms(0b1111);
    pub const INTEGER: Atoms = Atoms(0b1_1111);
    pub const NONZERO: Atoms = Atoms(0b1_1110);
    /// A string of one character.
    pub const CHAR: Atoms = Atoms(0b10_0000);
    pub const STRING: Atoms = Atoms(0b110_0000);
    /// Any integer or string, any escaped object, and anything of the host's.
    pub const ANY: Atoms = Atoms(0b1111_1111);

    pub fn builtin(builtin: Builtin) -> Atoms {
        Atoms((Atoms::ANY.0 + 1) << builtin as u32)
    }

    pub fn within(self, other: Atoms) -> bool {
        self.0 & !other.0 == 0
    }

    pub fn meets(self, other: Atoms) -> bool {
        self.0 & other.0 != 0
    }

    pub(super) fn without_zero(self) -> Atoms {
        Atoms(self.0 & !Atoms::ZERO.0)
    }

    /// Without 0, and with any other integer standing for all.
    pub(super) fn coarse(self) -> Atoms {
        Atoms(self.0 & !Atoms::INTEGER.0 | if self.meets(Atoms::NONZERO) { Atoms::NONZERO.0 } else { 0 })
    }
}

/// An expression that gives one of the integers, of the strings and of the unknown values. Only remarks ask.
#[derive(Clone, Copy, Default)]
pub(in crate::pagan) struct Origins {
    pub integer: Option<ExprId>,
    pub text: Option<ExprId>,
    pub unknown: Option<ExprId>,
}

/// One with [`Atoms::ANY`] lists nothing else.
#[derive(Clone, Default)]
pub(in crate::pagan) struct Type {
    pub atoms: Atoms,
    pub array: Option<ArrayId>,
    /// Sorted, and at most one for a literal.
    pub objects: Vec<Object>,
    pub origins: Origins,
}

impl Type {
    /// `atoms`, as `origin` gives them.
    pub fn of(atoms: Atoms, origin: ExprId) -> Type {
        let (is_unknown, from) = (atoms == Atoms::ANY, |kind: Atoms| atoms.meets(kind).then_some(origin));
        let origins = match is_unknown {
            true => Origins { unknown: Some(origin), ..Origins::default() },
            false => Origins { integer: from(Atoms::NONZERO), text: from(Atoms::STRING), unknown: None },
        };
        Type { atoms, origins, ..Type::default() }
    }

    pub fn object(object: Object) -> Type {
        Type { objects: vec![object], ..Type::default() }
    }

    pub fn is_any(&self) -> bool {
        Atoms::ANY.within(self.atoms)
    }

    /// Whether it holds a struct, an array or a function that inference knows of.
    pub fn has_objects(&self) -> bool {
        self.array.is_some() || !self.objects.is_empty() || !self.atoms.within(Atoms::ANY)
    }

    pub fn is_within(&self, atoms: Atoms) -> bool {
        self.atoms.within(atoms) && !self.has_objects()
    }

    /// Whether what has this type never finishes.
    pub fn is_empty(&self) -> bool {
        self.is_within(Atoms::default())
    }

    pub fn without_zero(&self) -> Type {
        Type { atoms: if self.is_any() { self.atoms } else { self.atoms.without_zero() }, ..self.clone() }
    }

    pub fn builtins(&self) -> impl Iterator<Item = Builtin> + use<> {
        let atoms = self.atoms;
        Builtin::ALL.into_iter().filter(move |&builtin| atoms.meets(Atoms::builtin(builtin)))
    }

    /// Adds the values of `other`, and says whether any were new.
    pub(super) fn absorb(&mut self, other: &Type, meetings: &mut Vec<Meeting>) -> bool {
        let before = (self.atoms, self.array, self.objects.len());
        self.atoms.0 |= other.atoms.0;
        let (own, others) = (&mut self.origins, other.origins);
        (own.integer, own.text) = (own.integer.or(others.integer), own.text.or(others.text));
        own.unknown = own.unknown.or(others.unknown);
        meetings.extend(self.array.zip(other.array).filter(|(a, b)| a != b).map(|(a, b)| Meeting::Arrays(a, b)));
        self.array = self.array.or(other.array);
        for &object in &other.objects {
            match self.objects.binary_search_by_key(&object.scope, |own| own.scope) {
                Ok(index) if self.objects[index] == object => {}
                Ok(index) => meetings.push(Meeting::Copies(self.objects[index].copy, object.copy)),
                Err(index) => self.objects.insert(index, object),
            }
        }
        before != (self.atoms, self.array, self.objects.len())
    }

    pub(super) fn rename(&mut self, mut copy: impl FnMut(CopyId) -> CopyId, array: impl FnOnce(ArrayId) -> ArrayId) {
        self.objects.iter_mut().for_each(|object| object.copy = copy(object.copy));
        self.array = self.array.map(array);
    }
}
