//! A piece of Rust, with its type and whether it owns its value.

use pentoxide_runtime::air::internal::Gives;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use crate::rust::{Fragment, Tightness};

/// As tokens, it is the expression as it stands.
#[derive(Clone)]
pub(super) struct Code {
    pub rust: Fragment,
    pub gives: Gives,
    hold: Hold,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Hold {
    Owned,
    /// A variable or a slot.
    Place,
    /// A variable whose value nothing needs afterwards.
    Spent,
    Reference,
}

impl Code {
    pub fn new(tightness: Tightness, tokens: TokenStream, gives: Gives) -> Code {
        Code { rust: Fragment::new(tightness, tokens), gives, hold: Hold::Owned }
    }

    pub fn value(tokens: TokenStream) -> Code {
        Code::held(Hold::Owned, tokens)
    }

    pub fn held(hold: Hold, tokens: TokenStream) -> Code {
        Code { rust: Fragment::atom(tokens), gives: Gives::Value, hold }
    }

    pub fn statements(tokens: TokenStream) -> Code {
        Code::new(Tightness::Statements, tokens, Gives::Unit)
    }

    /// `then` and `otherwise` are owned, and give the same.
    pub fn choice(condition: &TokenStream, then: &Code, otherwise: Option<&Code>) -> Code {
        let (body, otherwise) = (then.rust.body(), otherwise.filter(|code| !code.rust.body().is_empty()));
        let otherwise = otherwise.map(|code| code.rust.otherwise()).into_iter();
        Code::new(Tightness::If, quote!(if #condition { #body } #(else #otherwise)*), then.gives)
    }

    /// The same, once `statements` have run.
    pub fn after(self, statements: TokenStream) -> Code {
        if statements.is_empty() {
            return self;
        }
        let owned = self.into_owned();
        let body = owned.rust.body();
        Code::new(Tightness::Statements, quote!(#statements #body), owned.gives)
    }

    /// The same, with its variables dropped at its end, whatever statements follow it.
    pub fn sealed(self) -> Code {
        if self.gives == Gives::Unit && self.rust.tightness == Tightness::Statements {
            Code::statements(quote!(#self))
        } else {
            self
        }
    }

    pub fn into_owned(self) -> Code {
        match self.hold {
            Hold::Owned => self,
            Hold::Spent => Code::value(quote!(#self.take())),
            Hold::Place | Hold::Reference => Code::value(quote!(#self.clone())),
        }
    }

    pub fn borrowed(&self) -> TokenStream {
        let operand = self.rust.operand(Tightness::Prefix);
        match (self.hold, self.rust.tightness) {
            (Hold::Reference, _) => operand,
            (_, Tightness::Statements | Tightness::If) => quote!(&#self),
            _ => quote!(&#operand),
        }
    }

    /// As a `want`. Code of type `Unit` is statements.
    pub fn into(self, want: Gives) -> Code {
        let is_statement = matches!(self.rust.tightness, Tightness::Statements | Tightness::If);
        match (self.gives, want) {
            (Gives::Unit, Gives::Unit) if is_statement => self,
            (_, Gives::Unit) if matches!(self.hold, Hold::Place | Hold::Spent) => Code::statements(quote!()),
            (_, Gives::Unit) => Code::statements(quote!(#self;)),
            (Gives::Unit, _) => Code::value(quote!(Val::UNIT)).after(self.into(Gives::Unit).rust.body().clone()),
            (Gives::Bit, Gives::Value) => Code::value(quote!(Val::bit(#self))),
            _ => self,
        }
    }
}

impl ToTokens for Code {
    fn to_tokens(&self, stream: &mut TokenStream) {
        self.rust.to_tokens(stream);
    }
}
