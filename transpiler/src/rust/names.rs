//! Hands out Rust identifiers that keep a source's names where they can, and never collide.

use std::collections::{HashMap, HashSet};

use proc_macro2::{Ident, Span};

/// Rust's keywords in any edition: those that a raw identifier can spell, and the others.
const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum extern false final fn \
    for gen if impl in let loop macro match mod move mut override priv pub ref return static struct trait true try type \
    typeof unsafe unsized use virtual where while yield";
const PATH_KEYWORDS: &str = "_ crate self Self super";
/// The names of Rust's prelude that generated code uses, or that a pattern would match.
const PRELUDE: &str = "bool char core i8 i16 i32 i64 i128 isize std str u8 u16 u32 u64 u128 usize \
    Box Clone Copy Default Err From None Ok Option Result Some String Vec main pentoxide_runtime";

/// One namespace. A nested one also avoids the names that its `outer` one had when they were asked for.
#[derive(Default)]
pub(crate) struct Names {
    taken: HashSet<String>,
    /// The next suffix to try for a name.
    suffixes: HashMap<String, usize>,
}

impl Names {
    /// A namespace without Rust's own names, nor the `reserved` ones, which spaces separate.
    pub fn new(reserved: &str) -> Names {
        let taken = [KEYWORDS, PATH_KEYWORDS, PRELUDE, reserved]
            .into_iter()
            .flat_map(str::split_whitespace)
            .map(str::to_owned)
            .collect();
        Names { taken, suffixes: HashMap::new() }
    }

    /// Takes `wanted`, or the nearest name that is free.
    pub fn claim(&mut self, wanted: &str) -> Ident {
        self.claim_unless(wanted, |_| false)
    }

    /// Takes just `wanted` for a field, if Rust can spell that.
    pub fn claim_field(&mut self, wanted: &str) -> Option<Ident> {
        let is_in = |list: &str| list.split_whitespace().any(|word| word == wanted);
        let spell = if is_in(KEYWORDS) { Ident::new_raw } else { Ident::new };
        (sanitize(wanted) == wanted && !is_in(PATH_KEYWORDS) && self.taken.insert(wanted.to_owned()))
            .then(|| spell(wanted, Span::call_site()))
    }

    /// Takes `wanted`, or the nearest name that is free both here and in `outer`.
    pub fn claim_inside(&mut self, outer: &Names, wanted: &str) -> Ident {
        self.claim_unless(wanted, |name| outer.taken.contains(name))
    }

    /// Takes `wanted`, or the nearest name that is free and that `avoid` lets through.
    pub fn claim_unless(&mut self, wanted: &str, avoid: impl Fn(&str) -> bool) -> Ident {
        let stem = sanitize(wanted);
        let mut name = stem.clone();
        while self.taken.contains(&name) || avoid(&name) {
            let suffix = self.suffixes.entry(stem.clone()).or_insert(1);
            *suffix += 1;
            name = format!("{stem}_{suffix}");
        }
        let ident = Ident::new(&name, Span::call_site());
        self.taken.insert(name);
        ident
    }
}

/// `name` as an ASCII identifier that is short enough to be part of a symbol.
fn sanitize(name: &str) -> String {
    const LONGEST: usize = 100;
    let name: String = name.chars().take(LONGEST).map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect();
    if name.starts_with(|c: char| !c.is_ascii_digit()) { name } else { format!("_{name}") }
}
