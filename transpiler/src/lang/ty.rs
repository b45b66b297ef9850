//! Types.

use std::fmt::{self, Display};
use std::rc::Rc;

use dashu_int::IBig;

use crate::source::MAX_NESTING;

pub(super) const MAX_WIDTH: u32 = 1 << 16;
/// Rust's traits stop at tuples of this many elements.
pub(super) const MAX_ARITY: usize = 12;
const MAX_BYTES: usize = 16 << 20;
/// Of the types that it takes to spell one.
const MAX_PARTS: usize = 1 << 14;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Type {
    Integer(Integer),
    F32,
    F64,
    /// Of an integer constant that has met no type. It can only be printed.
    Exact,
    Array(Rc<Type>, usize),
    /// Its elements are not all alike.
    Tuple(Rc<[Type]>),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Integer {
    pub is_signed: bool,
    pub width: u32,
}

/// The type of a macro's capture.
pub(super) enum Captured {
    Value(Type),
    Function(Vec<Type>, Type),
}

impl Captured {
    /// What a function with these parameters is applied to.
    pub fn input(parameters: &[Type]) -> Result<Type, String> {
        if let [only] = parameters { Ok(only.clone()) } else { Type::tuple(parameters.to_vec()) }
    }
}

impl Integer {
    pub fn wrap(self, value: &IBig) -> IBig {
        let (size, half) = (IBig::ONE << self.width as usize, IBig::from(self.is_signed) << (self.width as usize - 1));
        ((value + &half) & (size - 1)) - half
    }

    /// The lowest value and the highest.
    pub fn range(self) -> (IBig, IBig) {
        let end = IBig::ONE << (self.width - u32::from(self.is_signed)) as usize;
        (if self.is_signed { -&end } else { IBig::ZERO }, end - 1)
    }
}

impl Type {
    pub const BIT: Type = Type::Integer(Integer { is_signed: false, width: 1 });
    pub const BYTE: Type = Type::Integer(Integer { is_signed: false, width: 8 });

    /// `None` unless `name` looks like that of a number type, and an error if it still is none.
    pub fn named(name: &str) -> Option<Result<Type, String>> {
        let (letter, width) = name
            .split_at_checked(1)
            .filter(|(_, width)| !width.is_empty() && width.bytes().all(|byte| byte.is_ascii_digit()))?;
        Some(match (letter, width.parse().unwrap_or(0)) {
            ("f", 32) => Ok(Type::F32),
            ("f", 64) => Ok(Type::F64),
            ("f", _) => Err("a float is `f32` or `f64`".to_owned()),
            ("u" | "i", width @ 1..=MAX_WIDTH) => Ok(Type::Integer(Integer { is_signed: letter == "i", width })),
            ("u" | "i", _) => Err(format!("a width runs from 1 to {MAX_WIDTH}")),
            _ => return None,
        })
    }

    /// All empty ones are one type.
    pub fn array(element: Type, length: usize) -> Result<Type, String> {
        Type::Array(Rc::new(if length == 0 { Type::BYTE } else { element }), length).checked()
    }

    pub fn tuple(elements: Vec<Type>) -> Result<Type, String> {
        match elements.iter().all(|element| *element == elements[0]) {
            true => Type::array(elements.first().cloned().unwrap_or(Type::BYTE), elements.len()),
            false => Type::Tuple(elements.into()).checked(),
        }
    }

    fn checked(self) -> Result<Type, String> {
        let mut left = MAX_PARTS;
        match self.fits(&mut left, MAX_NESTING) {
            false => Err(format!("this type nests more than {MAX_NESTING} deep, or has more than {MAX_PARTS} parts")),
            true if self.bytes() > MAX_BYTES => {
                Err(format!("a value of this type would be larger than {} MiB", MAX_BYTES >> 20))
            }
            true => Ok(self),
        }
    }

    fn fits(&self, parts: &mut usize, depth: usize) -> bool {
        *parts = parts.saturating_sub(1);
        *parts > 0 && self.parts().iter().all(|part| depth > 0 && part.fits(parts, depth - 1))
    }

    fn parts(&self) -> &[Type] {
        match self {
            Type::Array(element, _) => std::slice::from_ref(element),
            Type::Tuple(elements) => elements,
            _ => &[],
        }
    }

    /// About how much memory a value takes.
    pub fn bytes(&self) -> usize {
        match self {
            Type::Integer(integer) => integer.width.div_ceil(8) as usize,
            Type::F32 | Type::F64 | Type::Exact => 8,
            Type::Array(element, length) => element.bytes().max(1).saturating_mul(*length),
            Type::Tuple(elements) => elements.iter().map(Type::bytes).sum(),
        }
    }

    pub fn length(&self) -> Option<usize> {
        match self {
            Type::Array(_, length) => Some(*length),
            Type::Tuple(elements) => Some(elements.len()),
            _ => None,
        }
    }

    /// `index` is below its length.
    pub fn element(&self, index: usize) -> &Type {
        &self.parts()[if let Type::Tuple(_) = self { index } else { 0 }]
    }

    pub fn is_float(&self) -> bool {
        matches!(self, Type::F32 | Type::F64)
    }

    pub fn is_number(&self) -> bool {
        self.is_float() || matches!(self, Type::Integer(_))
    }

    /// Whether Rust has no type of its own for it.
    pub fn needs_runtime(&self) -> bool {
        match self {
            Type::Integer(integer) => integer.width > 128,
            Type::Tuple(elements) if elements.len() > MAX_ARITY => true,
            _ => self.parts().iter().any(|part| *part == Type::Exact || part.needs_runtime()),
        }
    }

    pub fn has_exact(&self) -> bool {
        *self == Type::Exact || self.parts().iter().any(Type::has_exact)
    }

    /// For a message.
    pub fn described(&self) -> String {
        if *self == Type::Exact {
            "a constant".to_owned()
        } else {
            format!("`{}`", crate::diagnostic::excerpt(&self.to_string()))
        }
    }
}

impl Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Type::Integer(Integer { is_signed, width }) => write!(f, "{}{width}", if *is_signed { 'i' } else { 'u' }),
            Type::F32 => f.write_str("f32"),
            Type::F64 => f.write_str("f64"),
            Type::Exact => f.write_str("_"),
            Type::Array(element, length) => write!(f, "[{element}; {length}]"),
            Type::Tuple(elements) => {
                write!(f, "[{}]", elements.iter().map(Type::to_string).collect::<Vec<String>>().join(", "))
            }
        }
    }
}
