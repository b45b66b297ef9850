//! Keeps a program's names and the emitter's apart, and the emitter's macros apart from a host's.
//!
//! An emitter writes its own names as they are, and gets the program's, marked, from [`Names`](super::Names). Two that
//! are spelled alike can only meet if they stand in one item, or if either is the name of an item. Then the program's
//! gets a suffix:
//!
//! ```text
//! const line: Str = …;                           const line_2: Str = …;
//! const fn at(line: u32, column: u32) …    →     const fn at(line: u32, column: u32) …
//! fn f(column: i32) …                            fn f(column: i32) …
//! ```

use std::collections::{BTreeSet, HashMap, HashSet};

use proc_macro2::{Delimiter, Group, Ident, Spacing, Span, TokenStream, TokenTree};
use quote::quote;

use super::names::{MARK, is_keyword};

/// Names, by whose they are.
#[derive(Default)]
struct Seen {
    program: HashSet<String>,
    emitter: HashSet<String>,
    tokens: usize,
}

pub(super) struct Hygiene {
    renamed: HashMap<String, String>,
    /// The number of tokens in the longest item.
    pub longest: usize,
}

fn is_punct(token: Option<&TokenTree>, c: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == c)
}

fn is_word(token: Option<&TokenTree>, words: &[&str]) -> bool {
    matches!(token, Some(TokenTree::Ident(ident)) if words.iter().any(|word| ident == word))
}

fn is_joint(token: Option<&TokenTree>) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.spacing() == Spacing::Joint)
}

/// The token `steps` before the one at `index`.
fn before(tokens: &[TokenTree], index: usize, steps: usize) -> Option<&TokenTree> {
    tokens.get(index.checked_sub(steps)?)
}

/// Whether the name at `index` is not looked up where it stands: it is a label, a field, a method, or the rest of a path.
fn is_qualified(tokens: &[TokenTree], index: usize, is_in_braces: bool) -> bool {
    let (previous, earlier, next) = (before(tokens, index, 1), before(tokens, index, 2), tokens.get(index + 1));
    let starts_field = is_in_braces && (index == 0 || is_punct(previous, ',') || is_word(previous, &["pub"]));
    is_punct(previous, '\'')
        || is_punct(previous, '.') && !is_punct(earlier, '.')
        || is_punct(previous, ':') && is_punct(earlier, ':') && is_joint(earlier)
        || starts_field && is_punct(next, ':') && !is_joint(next)
}

impl Seen {
    fn note(&mut self, tokens: &[TokenTree], is_in_braces: bool) {
        self.tokens += tokens.len();
        for (index, token) in tokens.iter().enumerate() {
            match token {
                TokenTree::Group(_) if is_punct(before(tokens, index, 1), '#') => {}
                TokenTree::Group(group) => {
                    self.note(&Vec::from_iter(group.stream()), group.delimiter() == Delimiter::Brace);
                }
                TokenTree::Ident(ident) => self.add(ident, is_qualified(tokens, index, is_in_braces)),
                _ => {}
            }
        }
    }

    fn add(&mut self, ident: &Ident, is_qualified: bool) {
        let mut name = ident.to_string();
        if name.starts_with(MARK) {
            self.program.insert(name.split_off(MARK.len()));
        } else if !is_qualified {
            self.emitter.insert(name);
        }
    }
}

impl Hygiene {
    /// Decides the names of these `items`.
    pub fn of(items: TokenStream) -> Hygiene {
        let (mut all, mut defined, mut clashes) = (Seen::default(), Seen::default(), BTreeSet::new());
        let ends_item = |token: &TokenTree| match token {
            TokenTree::Group(group) => group.delimiter() == Delimiter::Brace,
            _ => is_punct(Some(token), ';'),
        };
        for item in Vec::from_iter(items).split_inclusive(ends_item) {
            let mut seen = Seen::default();
            seen.note(item, false);
            clashes.extend(seen.program.intersection(&seen.emitter).cloned());
            all.program.extend(seen.program);
            all.emitter.extend(seen.emitter);
            all.tokens = all.tokens.max(seen.tokens);
            for (keyword, name) in item.iter().zip(&item[1..]) {
                if let TokenTree::Ident(name) = name
                    && is_word(Some(keyword), &["const", "enum", "fn", "mod", "static", "struct", "type"])
                {
                    defined.add(name, false);
                }
            }
        }
        clashes.extend(
            defined.program.intersection(&all.emitter).chain(defined.emitter.intersection(&all.program)).cloned(),
        );

        let mut taken = &all.program | &all.emitter;
        let rename = |name: String| {
            let free = (2..).map(|suffix: usize| format!("{name}_{suffix}")).find(|other| taken.insert(other.clone()));
            (name, free.expect("there are suffixes without end"))
        };
        Hygiene { renamed: clashes.into_iter().map(rename).collect(), longest: all.tokens }
    }

    /// Takes the marks off. In a `guest`, it calls each macro by its path, since a host's `macro_rules!` would hide it.
    pub fn apply(&self, tokens: TokenStream, is_guest: bool) -> TokenStream {
        let (tokens, mut result) = (Vec::from_iter(tokens), Vec::new());
        for (index, token) in tokens.iter().enumerate() {
            let token = match token {
                TokenTree::Group(group) => Group::new(group.delimiter(), self.apply(group.stream(), is_guest)).into(),
                TokenTree::Ident(ident) => {
                    let name = ident.to_string();
                    let is_macro = is_punct(tokens.get(index + 1), '!') && !is_joint(tokens.get(index + 1));
                    if is_guest && is_macro && !is_keyword(&name) && !is_qualified(&tokens, index, false) {
                        result.extend(quote!(self::));
                    }
                    let own = name.strip_prefix(MARK).map(|own| self.renamed.get(own).map_or(own, String::as_str));
                    own.map_or_else(|| token.clone(), |own| Ident::new(own, Span::call_site()).into())
                }
                _ => token.clone(),
            };
            result.push(token);
        }
        result.into_iter().collect()
    }
}
