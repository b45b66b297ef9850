//! A piece of Rust that knows when it needs brackets around it.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

/// How tightly a fragment holds together, from the loosest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Tightness {
    /// The inside of a block: statements, and perhaps a last expression.
    Statements,
    If,
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Prefix,
    /// An integer literal, which has no type yet and so no methods.
    Number,
    Atom,
}

/// As tokens, it is an expression that can stand alone, for example as an argument.
#[derive(Clone)]
pub(crate) struct Fragment {
    tokens: TokenStream,
    pub tightness: Tightness,
}

impl Fragment {
    pub fn new(tightness: Tightness, tokens: TokenStream) -> Fragment {
        Fragment { tokens, tightness }
    }

    pub fn atom(tokens: TokenStream) -> Fragment {
        Fragment::new(Tightness::Atom, tokens)
    }

    /// As an operand that must be at least as tight as `least`.
    pub fn operand(&self, least: Tightness) -> TokenStream {
        if self.tightness >= least { self.to_token_stream() } else { quote!((#self)) }
    }

    /// As what comes before a `.`.
    pub fn receiver(&self) -> TokenStream {
        self.operand(Tightness::Atom)
    }

    /// `!self`.
    pub fn negated(&self) -> Fragment {
        let operand = self.operand(Tightness::Prefix);
        Fragment::new(Tightness::Prefix, quote!(!#operand))
    }

    /// `self && right` if `is_and`, and otherwise `self || right`.
    pub fn logic(&self, is_and: bool, right: &Fragment) -> Fragment {
        let (tightness, symbol) = if is_and { (Tightness::And, quote!(&&)) } else { (Tightness::Or, quote!(||)) };
        let (left, right) = (self.operand(tightness), right.operand(tightness));
        Fragment::new(tightness, quote!(#left #symbol #right))
    }

    /// As the inside of a block.
    pub fn body(&self) -> &TokenStream {
        &self.tokens
    }

    /// As what follows `else`.
    pub fn otherwise(&self) -> TokenStream {
        let tokens = &self.tokens;
        if self.tightness == Tightness::If { tokens.clone() } else { quote!({ #tokens }) }
    }
}

impl ToTokens for Fragment {
    fn to_tokens(&self, stream: &mut TokenStream) {
        let tokens = &self.tokens;
        stream.extend(if self.tightness == Tightness::Statements { quote!({ #tokens }) } else { tokens.clone() });
    }
}
