//! The types of values.

/// The type of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u8)]
pub enum Kind {
    Unit,
    Bit,
    Key,
    Text,
    Integer,
    Decimal,
    Byte,
    List,
    Map,
    Cell,
    Quote,
    Pair,
    Call,
    Solve,
    Link,
    Config,
    Function,
}

impl Kind {
    /// Those that have a syntax come first.
    pub const ALL: [Kind; 17] = {
        use Kind::*;
        [
            Unit, Bit, Key, Text, Integer, Decimal, Byte, List, Map, Cell, Quote, Pair, Call, Solve, Link, Config,
            Function,
        ]
    };

    /// The key that `get_type` gives.
    pub fn key(self) -> &'static str {
        const KEYS: [&str; 17] = [
            ".unit",
            ".bit",
            ".key",
            ".text",
            ".integer",
            ".decimal",
            ".byte",
            ".list",
            ".map",
            ".cell",
            ".quote",
            ".pair",
            ".call",
            ".solve",
            ".link",
            ".config",
            ".function",
        ];
        KEYS[self as usize]
    }

    /// Its name with an article, for a message.
    pub fn described(self) -> String {
        format!("{} {}", if self == Kind::Integer { "an" } else { "a" }, &self.key()[1..])
    }

    /// How many parts a value of this type always has.
    #[inline(always)]
    pub fn arity(self) -> usize {
        match self {
            Kind::Cell | Kind::Quote => 1,
            Kind::Pair | Kind::Call | Kind::Solve => 2,
            _ => 0,
        }
    }

    pub fn has_syntax(self) -> bool {
        !matches!(self, Kind::Link | Kind::Config | Kind::Function)
    }
}
