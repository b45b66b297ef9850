//! The library functions that read better as Rust's methods and operators.

use pentoxide_runtime::air::internal::{Gives, METHODS};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::Emitter;
use super::code::Code;
use crate::air::ast::NodeId;
use crate::air::ir::{Builtin, Expr, ExprKind};
use crate::rust::{Tightness, number};

impl Emitter<'_> {
    pub(super) fn operator(&mut self, builtin: Builtin, operands: &[Expr], node: NodeId) -> Option<Code> {
        if builtin.key.starts_with(".bit.") && operands.iter().all(|operand| operand.gives() == Gives::Bit) {
            let bits: Vec<TokenStream> =
                operands.iter().map(|bit| self.emit(bit, Gives::Bit).rust.operand(Tightness::Prefix)).collect();
            let (a, b) = (&bits[0], bits.get(1));
            // Both sides are evaluated, so these do not short-circuit.
            let (tightness, rust) = match builtin.key {
                ".bit.not" => (Tightness::Prefix, quote!(!#a)),
                ".bit.and" => (Tightness::And, quote!(#a & #b)),
                ".bit.or" => (Tightness::Or, quote!(#a | #b)),
                ".bit.xor" => (Tightness::Or, quote!(#a ^ #b)),
                _ => (Tightness::Or, quote!(!#a | #b)),
            };
            return Some(Code::new(tightness, rust, Gives::Bit));
        }
        let method =
            METHODS.iter().find(|&&(key, _)| key == builtin.key).map(|&(_, name)| Ident::new(name, Span::call_site()));
        let [left, right] = operands else { return None };
        if method.is_none() && builtin.key != ".value.equal" {
            return None;
        }
        let left = self.emit(left, Gives::Value);
        let (left, right) =
            (if right.writes { left.into_owned() } else { left }.rust.receiver(), self.right_operand(right));
        let at = self.at(node);
        let rust = method.map_or_else(|| quote!(#left.equals(#right)), |method| quote!(#left.#method(#right, #at)));
        Some(Code::new(Tightness::Atom, rust, builtin.gives))
    }

    fn right_operand(&mut self, operand: &Expr) -> TokenStream {
        let small = if let ExprKind::Constant(value) = &operand.kind { value.as_small() } else { None };
        small.map(number).map_or_else(|| self.emit(operand, Gives::Value).borrowed(), |literal| quote!(#literal))
    }
}
