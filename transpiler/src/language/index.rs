//! What a language tells an editor of a program: the colours of its tokens, its symbols, and where each is mentioned.

use std::collections::BTreeMap;
use std::sync::Arc;

use index_vec::IndexVec;

use crate::source::Span;

index_vec::define_index_type! { pub(crate) struct SymbolId = u32; }

/// How far into the pipeline an index is taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Depth {
    Names,
    Types,
}

/// What a token is, or a symbol.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Variable,
    Parameter,
    Field,
    Function,
    Type,
    Keyword,
    Number,
    String,
    Comment,
    Operator,
}

pub(crate) struct Symbol {
    pub name: String,
    pub role: Role,
    pub reach: Reach,
    /// What it is for, in Markdown.
    pub about: Option<String>,
    /// Why it cannot be renamed.
    pub refusal: Option<&'static str>,
    /// Whether the outline of its file lists it.
    pub is_outlined: bool,
    /// An earlier one that it has to share its name with, or itself.
    same: SymbolId,
}

/// Where completion offers a symbol.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reach {
    Nowhere,
    Within(Span),
    Everywhere,
    /// Everywhere too, but the program does not define it.
    Library,
}

#[derive(Clone, Copy)]
pub(crate) struct Mention {
    pub symbol: SymbolId,
    pub is_definition: bool,
}

#[derive(Default)]
pub(crate) struct Index {
    /// The tokens and comments of the main file, in order.
    pub colours: Vec<(Span, Role)>,
    pub symbols: IndexVec<SymbolId, Symbol>,
    pub mentions: BTreeMap<Span, Mention>,
    /// What the token holds, in the language's own terms.
    pub types: BTreeMap<Span, Arc<str>>,
    /// The places where only these symbols can come.
    pub members: Vec<(Span, Arc<[SymbolId]>)>,
    /// Whether an error may have hidden some mentions.
    pub is_partial: bool,
}

impl Index {
    pub fn define(&mut self, name: &str, role: Role, reach: Reach) -> SymbolId {
        let (name, same) = (name.to_owned(), self.symbols.next_idx());
        self.symbols.push(Symbol { name, role, reach, about: None, refusal: None, is_outlined: false, same })
    }

    /// Adds something that the language provides.
    pub fn provide(&mut self, name: &str, role: Role, about: impl Into<String>) -> SymbolId {
        let symbol = self.define(name, role, Reach::Library);
        self.symbols[symbol].about = Some(about.into());
        self.refuse(symbol, "it belongs to the language");
        symbol
    }

    pub fn add_keywords(&mut self, keywords: &[&str]) {
        keywords.iter().for_each(|keyword| _ = self.define(keyword, Role::Keyword, Reach::Library));
    }

    /// Puts them among the colours of the tokens.
    pub fn add_comments(&mut self, comments: impl IntoIterator<Item = Span>) {
        self.colours.extend(comments.into_iter().map(|comment| (comment, Role::Comment)));
        self.colours.sort_by_key(|&(span, _)| span);
    }

    pub fn refuse(&mut self, symbol: SymbolId, reason: &'static str) {
        self.symbols[symbol].refusal.get_or_insert(reason);
    }

    /// The symbols that one token mentions become one.
    pub fn mention(&mut self, span: Span, symbol: SymbolId, is_definition: bool) {
        let mention = self.mentions.entry(span).or_insert(Mention { symbol, is_definition });
        let first = mention.symbol;
        self.unite(first, symbol);
    }

    pub fn unite(&mut self, a: SymbolId, b: SymbolId) {
        let class = self.class(a).min(self.class(b));
        for symbol in [self.class(a), self.class(b), a, b] {
            self.symbols[symbol].same = class;
        }
    }

    /// The first of the symbols that have become one with this.
    pub fn class(&self, mut symbol: SymbolId) -> SymbolId {
        while self.symbols[symbol].same != symbol {
            symbol = self.symbols[symbol].same;
        }
        symbol
    }

    pub fn mentions_of(&self, symbol: SymbolId) -> impl Iterator<Item = (Span, Mention)> {
        let class = self.class(symbol);
        let all = self.mentions.iter().map(|(&span, &mention)| (span, mention));
        all.filter(move |(_, mention)| self.class(mention.symbol) == class)
    }

    pub fn refusal(&self, symbol: SymbolId) -> Option<&'static str> {
        let class = self.class(symbol);
        self.symbols.iter_enumerated().find_map(|(id, own)| own.refusal.filter(|_| self.class(id) == class))
    }
}
