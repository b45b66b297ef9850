//! Calls of the builtins, each as the runtime's operation for the types at hand.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::Emitter;
use super::code::Code;
use crate::pagan::builtin::Builtin;
use crate::pagan::infer::Repr;
use crate::pagan::ir::{ExprId, Kind};

/// The longest tuple that the runtime prints.
const TUPLE_LENGTH: usize = 12;

pub(super) fn value(builtin: Builtin) -> Code {
    let name = format_ident!("{}", builtin.name());
    Code::atom(quote!(builtins::#name.function()), Repr::Value)
}

impl Emitter<'_> {
    pub(super) fn call_builtin(&mut self, call: ExprId, builtin: Builtin, arguments: &[ExprId], want: Repr) -> Code {
        if let Some(arity) = builtin.arity().filter(|&arity| arity != arguments.len()) {
            return self.wrong_arity(call, builtin.name(), arity, arguments);
        }
        let at = self.at(call);
        let (tokens, repr) = match builtin {
            Builtin::Print | Builtin::Println => {
                let items = arguments.iter().map(|&argument| self.printed(argument, &at)).collect();
                let (name, items) = (format_ident!("{}", builtin.name()), tuple(items));
                (quote!(#name(#items)), Repr::Unit)
            }
            Builtin::PrettyPrint => {
                let arguments = self.slice(arguments);
                (quote!(pretty_print(#arguments, #at)), Repr::Unit)
            }
            Builtin::Error => {
                let arguments = self.slice(arguments);
                (quote!(stop::error(#arguments, #at)), Repr::Never)
            }
            Builtin::ReadStdInput => (quote!(read_word()), Repr::String),
            Builtin::Array => {
                let repr = self.types.reprs.of_site(call);
                let (element, length) = (self.ty(self.element_of(repr)), self.index(arguments[0]));
                (quote!(Array::<#element>::new(#length, #at)), repr)
            }
            Builtin::ArrayGet => {
                let ((array, element), index) = (self.array(arguments[0]), self.index(arguments[1]));
                let get = if self.may_be_deleted(arguments[0]) { quote!(get_live) } else { quote!(get) };
                (quote!(#array.#get(#index, #at)), element)
            }
            Builtin::ArraySet => {
                let ((array, element), index) = (self.array(arguments[0]), self.index(arguments[1]));
                let value = self.emit(arguments[2], element).owned();
                let set = if self.may_be_deleted(arguments[0]) { quote!(set_live) } else { quote!(set) };
                (quote!(#array.#set(#index, #value, #at)), Repr::Unit)
            }
            Builtin::ArrayDelete => {
                let (array, _) = self.array(arguments[0]);
                (quote!(#array.delete(#at)), Repr::Unit)
            }
            Builtin::StringLength => {
                let text = self.text(arguments[0]);
                (quote!(#text.length(#at)), Repr::Integer)
            }
            Builtin::GetStringCharacter => {
                let (text, index) = (self.text(arguments[0]), self.index(arguments[1]));
                (quote!(#text.character(#index, #at)), Repr::Char)
            }
        };
        Code::call(tokens, repr, want)
    }

    fn printed(&mut self, argument: ExprId, at: &TokenStream) -> TokenStream {
        if let Kind::String(text) = &self.program[argument].kind {
            let text = &**text;
            return quote!(#text);
        }
        let code = self.value(argument);
        let code = self.operand(code);
        let passed = code.passed();
        if code.repr == Repr::Value { quote!((#passed, #at)) } else { passed }
    }

    fn index(&mut self, argument: ExprId) -> TokenStream {
        let code = self.value(argument);
        self.operand(code).passed()
    }

    fn element_of(&self, array: Repr) -> Repr {
        if let Repr::Array { group, .. } = array { self.types.reprs.element(group) } else { Repr::Value }
    }

    /// The receiver for an array's methods, and the type of its elements.
    fn array(&mut self, argument: ExprId) -> (TokenStream, Repr) {
        let repr =
            Some(self.types.of_expr(argument)).filter(|repr| matches!(repr, Repr::Array { .. })).unwrap_or(Repr::Value);
        (self.emit(argument, repr).receiver(), self.element_of(repr))
    }

    fn may_be_deleted(&self, array: ExprId) -> bool {
        self.types.flow.exprs[array].arrays().any(|site| self.types.demand.deleted.contains(&site))
    }

    fn text(&mut self, argument: ExprId) -> TokenStream {
        let is_text = matches!(self.types.of_expr(argument), Repr::Char | Repr::String);
        self.emit(argument, if is_text { Repr::String } else { Repr::Value }).receiver()
    }
}

fn tuple(items: Vec<TokenStream>) -> TokenStream {
    match &items[..] {
        [only] => only.clone(),
        _ if items.len() <= TUPLE_LENGTH => quote!((#(#items),*)),
        _ => tuple(items.chunks(TUPLE_LENGTH).map(|chunk| tuple(chunk.to_vec())).collect()),
    }
}
