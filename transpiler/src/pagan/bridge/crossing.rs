//! The operations by which glue gets at Rust's values.

use crate::interface::{ExportId, ImportId, StructId, Ty};

/// What a function of the glue is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::pagan) enum Glue {
    /// Rust calls it.
    Entry(ExportId),
    /// The program calls it, and its errors have the place of that call.
    Import,
}

/// A Rust value, or a part of one.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(in crate::pagan) struct Path {
    pub root: Root,
    pub steps: Vec<Step>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::pagan) enum Root {
    /// Of an entry.
    Argument(usize),
    /// One that the glue fills, to pass it on or to return it.
    Outgoing(usize),
    /// What a Rust function has returned.
    Returned,
    /// A reference that the program is lent. It is the first operand.
    Lent,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::pagan) enum Step {
    Field(StructId, usize),
    /// Its index is the next operand.
    Element,
    /// Of an `Option`.
    Content,
}

/// The operands that a path needs come first.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(in crate::pagan) enum Crossing {
    /// A scalar as a Pagan value.
    Give(Path, Ty),
    Length(Path),
    IsSome(Path),
    /// A struct or a slice, or else the copy of it that the last operand makes.
    Lend(Path, Ty),
    /// Whether a Rust string equals the last operand.
    Spells(Path),

    /// Declares an outgoing value, with zeros and nothing else in it.
    Open(usize, Ty),
    /// Sets a scalar to the last operand.
    Take(Path, Ty),
    /// Puts such a blank at the end of a `Vec`, or into an `Option`.
    Push(Path, Ty),
    Fill(Path, Ty),
    /// Its operand, which is part of the result of an export and has to have this type.
    Expect(ExportId, Ty),
    /// Its second operand, unless the first is lent and therefore unchanged.
    IfCopied,
    /// Moves the outgoing value into the `&mut` argument of the same number.
    WriteBack(usize),

    /// With the outgoing values as its arguments.
    Call(ImportId),
    /// Stands for all of Rust's calls of an entry. Its operand is one.
    Export(ExportId),
}

impl Crossing {
    pub fn path(&self) -> Option<&Path> {
        match self {
            Crossing::Give(path, _) | Crossing::Lend(path, _) | Crossing::Take(path, _) => Some(path),
            Crossing::Length(path) | Crossing::IsSome(path) | Crossing::Spells(path) => Some(path),
            Crossing::Push(path, _) | Crossing::Fill(path, _) => Some(path),
            _ => None,
        }
    }
}

impl Path {
    pub fn new(root: Root) -> Path {
        Path { root, steps: Vec::new() }
    }

    pub fn to(&self, step: Step) -> Path {
        Path { root: self.root, steps: self.steps.iter().copied().chain([step]).collect() }
    }
}
