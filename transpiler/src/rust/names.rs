//! Hands out Rust identifiers that keep a source's names where they can, and never collide.
//!
//! Each is *marked* until the whole program is written. Only then is it known which names the emitter has used for
//! itself, and [`hygiene`](super::hygiene) gives a suffix to those that would meet one of them.

use std::collections::{HashMap, HashSet};
use std::sync::LazyLock;

use proc_macro2::{Ident, Span};

/// Rust's keywords in any edition: those that a raw identifier can spell, and the others.
const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum extern false final fn \
    for gen if impl in let loop macro match mod move mut override priv pub ref return static struct trait true try type \
    typeof unsafe unsized use virtual where while yield";
const PATH_KEYWORDS: &str = "_ crate self Self super";
/// What a pattern would match, whether or not the generated code names it: the variants and the tuple structs of the preludes.
const CONSTRUCTORS: &str = "Err Exact None Ok Part Some";
pub(super) const MARK: &str = "__pentoxide_name_";

pub(crate) fn is_keyword(name: &str) -> bool {
    static ALL: LazyLock<HashSet<&str>> =
        LazyLock::new(|| KEYWORDS.split_whitespace().chain(PATH_KEYWORDS.split_whitespace()).collect());
    ALL.contains(name)
}

/// Whether Rust can spell `name`, as a raw identifier if need be.
pub(crate) fn is_spellable(name: &str) -> bool {
    sanitize(name) == name && !is_in(PATH_KEYWORDS, name)
}

fn is_in(list: &str, name: &str) -> bool {
    list.split_ascii_whitespace().any(|word| word == name)
}

/// One namespace. A nested one also avoids the names that its `outer` one had when they were asked for.
#[derive(Default)]
pub(crate) struct Names {
    taken: HashSet<String>,
    /// The next suffix to try for a name.
    suffixes: HashMap<String, usize>,
}

impl Names {
    /// Takes `wanted`, or the nearest name that is free.
    pub fn claim(&mut self, wanted: &str) -> Ident {
        self.claim_unless(wanted, |_| false)
    }

    /// Takes `wanted`, or the nearest name that is free both here and in `outer`.
    pub fn claim_inside(&mut self, outer: &Names, wanted: &str) -> Ident {
        marked(&self.take(wanted, |name| is_in(CONSTRUCTORS, name) || outer.taken.contains(name)))
    }

    /// Takes `wanted`, or the nearest name that is free and that `avoid` lets through.
    pub fn claim_unless(&mut self, wanted: &str, avoid: impl Fn(&Ident) -> bool) -> Ident {
        let name = self.take(wanted, |name| is_in(CONSTRUCTORS, name) || avoid(&marked(name)));
        marked(&name)
    }

    fn take(&mut self, wanted: &str, avoid: impl Fn(&str) -> bool) -> String {
        let stem = sanitize(wanted);
        let mut name = stem.clone();
        while self.taken.contains(&name) || is_keyword(&name) || avoid(&name) {
            let suffix = self.suffixes.entry(stem.clone()).or_insert(1);
            *suffix += 1;
            name = format!("{stem}_{suffix}");
        }
        self.taken.insert(name.clone());
        name
    }
}

fn marked(name: &str) -> Ident {
    Ident::new(&format!("{MARK}{name}"), Span::call_site())
}

/// The fields of a struct that a host sees. A name that Rust can spell keeps its spelling, whatever the others turn into.
pub(crate) fn public_fields(wanted: &[&str]) -> Vec<Ident> {
    let mut names = Names::default();
    let mut is_kept = |name: &&str| is_spellable(name) && names.taken.insert((*name).to_owned());
    let kept: Vec<bool> = wanted.iter().map(&mut is_kept).collect();
    let field = |(name, is_kept): (&&str, bool)| match is_kept {
        true if is_keyword(name) => Ident::new_raw(name, Span::call_site()),
        true => Ident::new(name, Span::call_site()),
        false => Ident::new(&names.take(name, |_| false), Span::call_site()),
    };
    wanted.iter().zip(kept).map(field).collect()
}

/// `name` as an ASCII identifier that is short enough to be part of a symbol, and has no mark.
fn sanitize(name: &str) -> String {
    const LONGEST: usize = 100;
    let name: String = name.chars().take(LONGEST).map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect();
    if name.starts_with(|c: char| !c.is_ascii_digit()) && !name.starts_with(MARK) { name } else { format!("_{name}") }
}
