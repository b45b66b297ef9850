//! A type is a set of values: some kinds of integer and string, and the objects that certain places make.

use crate::pagan::builtin::Builtin;
use crate::pagan::ir::{ExprId, ScopeId};

/// All the objects that one place in the program makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::pagan) enum Object {
    Struct(ScopeId),
    Function(ScopeId),
    Builtin(Builtin),
    /// Made by this call.
    Array(ExprId),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(in crate::pagan) struct Type {
    atoms: u8,
    /// Sorted. Empty in a type that is [`Type::ANY`].
    pub objects: Vec<Object>,
}

impl Type {
    pub const ZERO: Type = Type::atoms(0b1);
    /// 0 to 255.
    pub const BYTE: Type = Type::atoms(0b11);
    pub const INTEGER: Type = Type::atoms(0b111);
    /// A string of one character.
    pub const CHAR: Type = Type::atoms(0b1000);
    pub const STRING: Type = Type::atoms(0b1_1000);
    /// Any integer or string, any escaped object, and anything of the host's.
    pub const ANY: Type = Type::atoms(0b11_1111);

    const fn atoms(atoms: u8) -> Type {
        Type { atoms, objects: Vec::new() }
    }

    pub fn object(object: Object) -> Type {
        Type { atoms: 0, objects: vec![object] }
    }

    pub fn is_any(&self) -> bool {
        self.atoms == Type::ANY.atoms
    }

    /// Whether all its integers and strings are in `other`.
    pub fn atoms_within(&self, other: &Type) -> bool {
        self.atoms & !other.atoms == 0
    }

    pub fn has_atoms_of(&self, other: &Type) -> bool {
        self.atoms & other.atoms != 0
    }

    /// Adds the values of `other`, and says whether any were new.
    pub fn absorb(&mut self, other: &Type) -> bool {
        let before = (self.atoms, self.objects.len());
        self.atoms |= other.atoms;
        for &object in &other.objects {
            if let Err(index) = self.objects.binary_search(&object) {
                self.objects.insert(index, object);
            }
        }
        before != (self.atoms, self.objects.len())
    }

    pub fn shapes(&self) -> impl Iterator<Item = ScopeId> + '_ {
        self.objects.iter().filter_map(|object| if let Object::Struct(shape) = object { Some(*shape) } else { None })
    }

    pub fn functions(&self) -> impl Iterator<Item = ScopeId> + '_ {
        self.objects.iter().filter_map(|object| if let Object::Function(scope) = object { Some(*scope) } else { None })
    }

    pub fn builtins(&self) -> impl Iterator<Item = Builtin> + '_ {
        self.objects
            .iter()
            .filter_map(|object| if let Object::Builtin(builtin) = object { Some(*builtin) } else { None })
    }

    pub fn arrays(&self) -> impl Iterator<Item = ExprId> + '_ {
        self.objects.iter().filter_map(|object| if let Object::Array(site) = object { Some(*site) } else { None })
    }
}
