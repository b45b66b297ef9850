//! Reads the Rust types that can cross a bridge.

use std::fmt::Write;

use proc_macro2::{Delimiter, Ident, Spacing, TokenStream, TokenTree};

use super::{Fault, Interface, OpaqueId, StructId, Typed};

const INTEGERS: [&str; 12] = ["i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32", "u64", "u128", "usize"];
const CAN_CROSS: &str = "integers, `bool`, `char`, strings, `Value`, this module's structs, and vectors, slices and options of \
                         these can; for any other type, declare `type Name;` in `extern \"Rust\"` and pass a reference";

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Ty {
    Integer(&'static str),
    Float(&'static str),
    Bool,
    Char,
    /// Only behind a reference, as are a slice and an opaque type.
    Str,
    String,
    Value,
    Tuple(Vec<Ty>),
    Option(Box<Ty>),
    Vec(Box<Ty>),
    Slice(Box<Ty>),
    Shared(StructId),
    Opaque(OpaqueId),
    Reference {
        is_mutable: bool,
        target: Box<Ty>,
    },
}

impl Ty {
    /// Itself, or what it is a reference to.
    pub fn target(&self) -> &Ty {
        if let Ty::Reference { target, .. } = self { target.target() } else { self }
    }

    /// What owns a copy of its [`target`](Ty::target).
    pub fn owned(&self) -> Ty {
        match self.target() {
            Ty::Str => Ty::String,
            Ty::Slice(element) => Ty::Vec(element.clone()),
            target => target.clone(),
        }
    }

    /// A shared reference to it.
    pub fn borrowed(&self) -> Ty {
        Ty::Reference { is_mutable: false, target: self.clone().into() }
    }

    pub fn is_mutable(&self) -> bool {
        matches!(self, Ty::Reference { is_mutable: true, .. })
    }

    pub fn opaque(&self) -> Option<OpaqueId> {
        if let &Ty::Opaque(opaque) = self.target() { Some(opaque) } else { None }
    }

    /// The types right inside it, but for the fields of a struct.
    pub fn parts(&self) -> &[Ty] {
        match self {
            Ty::Tuple(parts) => parts,
            Ty::Option(part) | Ty::Vec(part) | Ty::Slice(part) | Ty::Reference { target: part, .. } => {
                std::slice::from_ref(part)
            }
            _ => &[],
        }
    }

    /// Whether it passes `test`, or a part of it does at any depth.
    pub fn any(&self, test: &impl Fn(&Ty) -> bool) -> bool {
        test(self) || self.parts().iter().any(|part| part.any(test))
    }
}

impl Typed {
    /// As a message quotes it.
    pub fn spelled(&self) -> String {
        spelled(&Vec::from_iter(self.tokens.clone()))
    }
}

fn spelled(tokens: &[TokenTree]) -> String {
    let mut text = String::new();
    for token in tokens {
        let is_spaced = text.ends_with([',', ';'])
            || text.ends_with(char::is_alphanumeric) && !matches!(token, TokenTree::Punct(_));
        text.extend(is_spaced.then_some(' '));
        let _ = match token {
            TokenTree::Group(group) => match (group.delimiter(), spelled(&Vec::from_iter(group.stream()))) {
                (Delimiter::Parenthesis, inner) => write!(text, "({inner})"),
                (Delimiter::Bracket, inner) => write!(text, "[{inner}]"),
                (_, inner) => write!(text, "{inner}"),
            },
            other => write!(text, "{other}"),
        };
    }
    text
}

pub(super) fn is_punct(token: &TokenTree, c: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == c)
}

pub(super) fn is_word(token: &TokenTree, word: &str) -> bool {
    matches!(token, TokenTree::Ident(ident) if ident == word)
}

/// Cuts `tokens` at the commas that stand between no angle brackets.
pub(super) fn separated(tokens: &[TokenTree]) -> Vec<&[TokenTree]> {
    let (mut depth, mut is_arrow) = (0, false);
    let is_comma = |token: &TokenTree| {
        depth += i32::from(is_punct(token, '<')) - i32::from(is_punct(token, '>') && !is_arrow);
        is_arrow =
            matches!(token, TokenTree::Punct(punct) if punct.as_char() == '-' && punct.spacing() == Spacing::Joint);
        depth == 0 && is_punct(token, ',')
    };
    tokens.split(is_comma).filter(|part| !part.is_empty()).collect()
}

/// The last name of a path, and its generic arguments.
pub(super) fn path(tokens: &[TokenTree]) -> Option<(&Ident, Vec<&[TokenTree]>)> {
    let (names, arguments) =
        tokens.split_at(tokens.iter().position(|token| is_punct(token, '<')).unwrap_or(tokens.len()));
    let is_path = names.iter().enumerate().all(|(index, token)| {
        is_punct(token, ':')
            || matches!(token, TokenTree::Ident(_)) && names.get(index + 1).is_none_or(|next| is_punct(next, ':'))
    });
    let TokenTree::Ident(name) = names.last().filter(|_| is_path)? else { return None };
    Some((name, arguments.get(1..arguments.len().saturating_sub(1)).map(separated).unwrap_or_default()))
}

impl Interface {
    pub(super) fn typed(&self, tokens: &[TokenTree]) -> Result<Typed, Fault> {
        Ok(Typed { ty: self.sized(tokens)?, tokens: tokens.iter().cloned().collect() })
    }

    fn sized(&self, tokens: &[TokenTree]) -> Result<Ty, Fault> {
        match self.ty(tokens)? {
            Ty::Str | Ty::Slice(_) | Ty::Opaque(_) => {
                Err(refusal(tokens).help(format!("pass a reference: `&{}`", spelled(tokens))))
            }
            ty => Ok(ty),
        }
    }

    fn ty(&self, tokens: &[TokenTree]) -> Result<Ty, Fault> {
        match tokens {
            [ampersand, tick, _, rest @ ..] if is_punct(ampersand, '&') && is_punct(tick, '\'') => self.reference(rest),
            [ampersand, rest @ ..] if is_punct(ampersand, '&') => self.reference(rest),
            [TokenTree::Group(group)] => {
                let inner = Vec::from_iter(group.stream());
                match group.delimiter() {
                    Delimiter::None => self.ty(&inner),
                    Delimiter::Parenthesis => separated(&inner)
                        .into_iter()
                        .map(|part| self.sized(part))
                        .collect::<Result<_, _>>()
                        .map(Ty::Tuple),
                    Delimiter::Bracket if !inner.iter().any(|token| is_punct(token, ';')) => {
                        Ok(Ty::Slice(self.sized(&inner)?.into()))
                    }
                    _ => Err(refusal(tokens).help("pass a slice, or a `Vec`")),
                }
            }
            _ => self.named(tokens),
        }
    }

    fn reference(&self, tokens: &[TokenTree]) -> Result<Ty, Fault> {
        let is_mutable = tokens.first().is_some_and(|first| is_word(first, "mut"));
        Ok(Ty::Reference { is_mutable, target: self.ty(&tokens[usize::from(is_mutable)..])?.into() })
    }

    fn named(&self, tokens: &[TokenTree]) -> Result<Ty, Fault> {
        let (name, arguments) = path(tokens).ok_or_else(|| refusal(tokens).help(CAN_CROSS))?;
        let shared = self.structs.position(|shared| shared.name == *name).map(Ty::Shared);
        let own = shared.or_else(|| self.opaques.position(|opaque| opaque == name).map(Ty::Opaque));
        let integer = INTEGERS.into_iter().find(|integer| name == integer).map(Ty::Integer);
        Ok(match (own.filter(|_| tokens.len() == 1).or(integer), &*name.to_string(), &arguments[..]) {
            (Some(ty), ..) => ty,
            (_, "f32", []) => Ty::Float("f32"),
            (_, "f64", []) => Ty::Float("f64"),
            (_, "bool", []) => Ty::Bool,
            (_, "char", []) => Ty::Char,
            (_, "str", []) => Ty::Str,
            (_, "String", []) => Ty::String,
            (_, "Value", []) => Ty::Value,
            (_, "Option", [content]) => Ty::Option(self.sized(content)?.into()),
            (_, "Vec", [element]) => Ty::Vec(self.sized(element)?.into()),
            _ => return Err(refusal(tokens).help(CAN_CROSS)),
        })
    }
}

fn refusal(tokens: &[TokenTree]) -> Fault {
    Fault::over(
        &TokenStream::from_iter(tokens.iter().cloned()),
        format!("`{}` cannot cross the bridge", spelled(tokens)),
    )
}
