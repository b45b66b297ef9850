//! A Rust expression, with its type and with how it holds its value.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use crate::pagan::infer::Repr;
use crate::rust::{Fragment, Tightness, number};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Hold {
    /// A `T` that can be taken.
    Owned,
    /// A `T` that has to stay where it is.
    Place,
    /// A `&T`.
    Reference,
}

/// If the `repr` is `Unit`, the Rust is whole statements.
#[derive(Clone)]
pub(super) struct Code {
    pub rust: Fragment,
    pub repr: Repr,
    hold: Hold,
}

impl Code {
    pub fn new(tightness: Tightness, tokens: TokenStream, repr: Repr) -> Code {
        Code { rust: Fragment::new(tightness, tokens), repr, hold: Hold::Owned }
    }

    pub fn truth(rust: Fragment) -> Code {
        Code { rust, repr: Repr::Bool, hold: Hold::Owned }
    }

    pub fn atom(tokens: TokenStream, repr: Repr) -> Code {
        Code::new(Tightness::Atom, tokens, repr)
    }

    pub fn held(hold: Hold, tokens: TokenStream, repr: Repr) -> Code {
        match hold {
            Hold::Reference if repr.is_copy() => Code::new(Tightness::Prefix, quote!(*#tokens), repr),
            _ if repr.is_copy() => Code::atom(tokens, repr),
            _ => Code { hold, ..Code::atom(tokens, repr) },
        }
    }

    pub fn statements(tokens: TokenStream) -> Code {
        Code::new(Tightness::Statements, tokens, Repr::Unit)
    }

    /// A call that gives a `repr`, where a `want` is wanted.
    pub fn call(tokens: TokenStream, repr: Repr, want: Repr) -> Code {
        if repr == Repr::Unit || want == Repr::Unit && repr != Repr::Never {
            Code::statements(quote!(#tokens;))
        } else {
            Code::atom(tokens, repr)
        }
    }

    pub fn integer(value: i32, want: Repr) -> Code {
        let magnitude = number(value.unsigned_abs());
        match (value, want) {
            (_, Repr::Bool) => Code::atom((value != 0).to_token_stream(), want),
            (0..=255, Repr::Byte) => Code::new(Tightness::Number, quote!(#magnitude), want),
            (0.., _) => Code::new(Tightness::Number, quote!(#magnitude), Repr::Integer),
            _ => Code::new(Tightness::Prefix, quote!(-#magnitude), Repr::Integer),
        }
    }

    pub fn string(text: &str, want: Repr) -> Code {
        match (text.parse::<char>(), want) {
            (Ok(c), Repr::Char) => Code::atom(quote!(#c), want),
            _ if text.is_ascii() => Code::atom(quote!(Str::ascii(#text)), Repr::String),
            _ => {
                let length = number(text.chars().count());
                Code::atom(quote!(wide!(#text, #length)), Repr::String)
            }
        }
    }

    /// This code, after `statements`.
    pub fn after(self, statements: TokenStream) -> Code {
        if statements.is_empty() {
            return self;
        }
        let (last, repr) = (self.owned(), self.repr);
        let last = last.body();
        Code::new(Tightness::Statements, quote!(#statements #last), repr)
    }

    pub fn owned(&self) -> Fragment {
        let receiver = self.rust.receiver();
        if self.hold == Hold::Owned { self.rust.clone() } else { Fragment::atom(quote!(#receiver.clone())) }
    }

    pub fn borrowed(&self) -> TokenStream {
        let operand = self.rust.operand(Tightness::Prefix);
        if self.hold == Hold::Reference { operand } else { quote!(&#operand) }
    }

    /// By value if that is a plain copy, and otherwise by reference.
    pub fn passed(&self) -> TokenStream {
        if self.repr.is_copy() { self.rust.to_token_stream() } else { self.borrowed() }
    }

    pub fn receiver(&self) -> TokenStream {
        self.rust.receiver()
    }

    /// As a side of a comparison.
    pub fn compared(&self) -> TokenStream {
        let operand = self.rust.operand(Tightness::Product);
        if self.hold == Hold::Reference { quote!(*#operand) } else { operand }
    }
}
