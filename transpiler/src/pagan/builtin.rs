//! The functions that every program starts with.

/// In the order of the ids that the runtime gives them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Builtin {
    Print,
    Println,
    PrettyPrint,
    Error,
    ReadStdInput,
    Array,
    ArrayGet,
    ArraySet,
    ArrayDelete,
    StringLength,
    GetStringCharacter,
    /// Only the glue of a bridge has it.
    ArrayLength,
}

impl Builtin {
    pub const ALL: [Builtin; 12] = [
        Builtin::Print,
        Builtin::Println,
        Builtin::PrettyPrint,
        Builtin::Error,
        Builtin::ReadStdInput,
        Builtin::Array,
        Builtin::ArrayGet,
        Builtin::ArraySet,
        Builtin::ArrayDelete,
        Builtin::StringLength,
        Builtin::GetStringCharacter,
        Builtin::ArrayLength,
    ];

    pub fn name(self) -> &'static str {
        self.signature().0
    }

    /// `None` for one that takes any number of arguments, and prints them.
    pub fn arity(self) -> Option<usize> {
        self.signature().1
    }

    pub fn accepts(self, arguments: usize) -> bool {
        self.arity().is_none_or(|arity| arity == arguments)
    }

    fn signature(self) -> (&'static str, Option<usize>) {
        match self {
            Builtin::Print => ("print", None),
            Builtin::Println => ("println", None),
            Builtin::PrettyPrint => ("prettyPrint", None),
            Builtin::Error => ("error", None),
            Builtin::ReadStdInput => ("readStdInput", Some(0)),
            Builtin::Array => ("Array", Some(1)),
            Builtin::ArrayGet => ("arrayGet", Some(2)),
            Builtin::ArraySet => ("arraySet", Some(3)),
            Builtin::ArrayDelete => ("arrayDelete", Some(1)),
            Builtin::StringLength => ("stringLength", Some(1)),
            Builtin::GetStringCharacter => ("getStringCharacter", Some(2)),
            Builtin::ArrayLength => ("arrayLength", Some(1)),
        }
    }
}
