//! Shows an error or a warning through `rustc`.

use pentoxide::internal::Fault;
use proc_macro::Span;
use proc_macro2::{Delimiter, Group, TokenStream};
use quote::{quote, quote_spanned};

/// A message about the tokens from `first` to `last`.
pub struct Problem {
    pub first: Span,
    pub last: Span,
    pub message: String,
}

impl Problem {
    pub fn at(span: Span, message: impl Into<String>) -> Problem {
        Problem { first: span, last: span, message: message.into() }
    }

    pub fn helped(first: Span, last: Span, message: &str, help: Option<&str>) -> Problem {
        Problem {
            first,
            last,
            message: format!("{message}{}", help.map(|help| format!("\nhelp: {help}")).unwrap_or_default()),
        }
    }

    pub fn of_fault(fault: &Fault) -> Problem {
        Problem::helped(fault.first.unwrap(), fault.last.unwrap(), &fault.message, fault.help.as_deref())
    }

    /// An expression. `rustc` underlines it from its first token to its last.
    pub fn error(&self) -> TokenStream {
        let message = &self.message;
        let mut argument = Group::new(Delimiter::Parenthesis, quote!(#message));
        argument.set_span(self.last.into());
        quote_spanned!(self.first.into()=> ::core::compile_error! #argument)
    }

    pub fn item(&self) -> TokenStream {
        let error = self.error();
        quote!(#error;)
    }

    /// A statement. On stable Rust, using a deprecated item is a macro's only way to warn.
    pub fn warning(&self) -> TokenStream {
        let (message, used) = (&self.message, quote_spanned!(self.first.into()=> pentoxide_warning));
        quote!({
            #[deprecated(note = #message)]
            fn #used() {}
            let _ = #used;
        })
    }
}
