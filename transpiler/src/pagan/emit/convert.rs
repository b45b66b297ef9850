//! Spells each [`Repr`], and the conversions between them.

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::code::Code;
use crate::pagan::infer::Repr;
use crate::rust::Tightness;

impl Emitter<'_> {
    pub(super) fn ty(&self, repr: Repr) -> TokenStream {
        match repr {
            _ if repr.is_nullable() => {
                let inner = self.ty(repr.with_nullable(false));
                quote!(Option<#inner>)
            }
            Repr::Unit | Repr::Never => quote!(()),
            Repr::Bool => quote!(bool),
            Repr::Byte => quote!(u8),
            Repr::Integer => quote!(i32),
            Repr::Char => quote!(char),
            Repr::String => quote!(Str),
            Repr::Value => quote!(Value),
            Repr::Struct { shape, .. } => {
                let name = &self.names.types[shape];
                quote!(Gc<#name>)
            }
            Repr::Array { group, .. } => {
                let element = self.ty(self.types.reprs.element(group));
                quote!(Array<#element>)
            }
        }
    }

    /// The `-> T` of a function, if it has one.
    pub(super) fn returns(&self, repr: Repr) -> Option<TokenStream> {
        let ty = self.ty(repr);
        (repr != Repr::Unit).then(|| quote!(-> #ty))
    }

    /// The integer 0, as a `want`.
    pub(super) fn zero(&self, want: Repr) -> Code {
        match want {
            Repr::Unit => Code::statements(quote!()),
            Repr::Value => Code::atom(quote!(Value::ZERO), want),
            _ if want.is_nullable() => Code::atom(quote!(None), want),
            _ => self.cast(Code::integer(0, want), want),
        }
    }

    /// Converts `code`, whose value is known to fit, to a `want`.
    pub(super) fn cast(&self, code: Code, want: Repr) -> Code {
        if code.repr == want {
            return code;
        }
        let (rust, owned, ty) = (&code.rust, code.owned(), self.ty(want));
        let (receiver, taken) = (code.receiver(), owned.receiver());
        let tokens = match (code.repr, want) {
            (Repr::Never, Repr::Unit) => return Code::statements(quote!(let () = #rust;)),
            (Repr::Never, _) => quote!(::core::convert::identity::<#ty>(#rust)),
            (_, Repr::Unit) => return Code::statements(quote!(let _ = #rust;)),
            (Repr::Unit, _) => return self.zero(want).after(rust.body().clone()),

            (Repr::Integer | Repr::Byte, Repr::Bool) => {
                let operand = code.compared();
                return Code::new(Tightness::Comparison, quote!(#operand != 0), want);
            }
            (Repr::Value, Repr::Bool) => quote!(#receiver.is_true()),
            (from, Repr::Bool) if from.is_nullable() => quote!(#receiver.is_some()),
            (_, Repr::Bool) => return Code::atom(quote!(true), want).after(quote!(let _ = #rust;)),

            (Repr::Integer, Repr::Byte) => {
                let operand = rust.operand(Tightness::Prefix);
                return Code::new(Tightness::Comparison, quote!(#operand as u8), want);
            }
            (Repr::Bool, Repr::Byte | Repr::Integer | Repr::Value)
            | (Repr::Byte, Repr::Integer)
            | (Repr::Integer | Repr::Char, Repr::Value)
            | (Repr::Char, Repr::String) => quote!(#ty::from(#rust)),
            (from, _) if from.with_nullable(true) == want => quote!(Some(#owned)),
            (Repr::Byte, _) => return self.cast(self.cast(code, Repr::Integer), want),
            (_, Repr::Value) => quote!(#taken.into_value()),
            (Repr::Bool | Repr::Integer, _) => return self.cast(self.cast(code, Repr::Value), want),
            _ => quote!(#taken.cast::<#ty>()),
        };
        Code::atom(tokens, want)
    }

    /// `code` as the last expression of a block that gives a `want`.
    pub(super) fn result(&self, code: Code, want: Repr) -> Code {
        let code = if code.repr == Repr::Never && want != Repr::Unit { code } else { self.cast(code, want) };
        Code::new(code.owned().tightness, code.owned().body().clone(), code.repr)
    }

    /// `code` in one of the types that the runtime takes as a right operand or an index.
    pub(super) fn operand(&self, code: Code) -> Code {
        if code.repr.is_reference() { self.cast(code, Repr::Value) } else { code }
    }
}
