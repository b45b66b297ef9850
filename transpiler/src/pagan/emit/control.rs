//! Blocks, branches and loops.

use proc_macro2::TokenStream;
use quote::quote;

use super::function::Body;
use crate::pagan::plan::{LocalId, Node, Op, Pattern};
use crate::pagan::represent::Repr;
use crate::pagan::syntax::ast::Logic;
use crate::rust::{Fragment, Tightness};

impl Body<'_> {
    pub fn control(&self, node: &Node) -> Fragment {
        if node.op == Op::Block {
            return self.block(node);
        }
        let operands = self.arguments(node, 0);
        let inside = |index: usize| operands[index].body();
        match &node.op {
            Op::If => {
                let (condition, then) = (&operands[0], inside(1));
                let otherwise = (!node.operands[2].is_nothing()).then(|| operands[2].otherwise()).into_iter();
                Fragment::new(Tightness::If, quote!(if #condition { #then } #(else #otherwise)*))
            }
            &Op::Logic(operator) => operands[0].logic(operator == Logic::And, &operands[1]),
            Op::While => {
                let (condition, body) = (&operands[0], inside(1));
                Fragment::new(Tightness::Statements, quote!(while #condition { #body }))
            }
            Op::Switch(arms) => {
                let patterns =
                    arms.iter().map(|&(pattern, content)| self.pattern(node.operands[0].repr, pattern, content));
                let (subject, patterns, bodies) = (&operands[0], patterns.chain([quote!(_)]), &operands[1..]);
                Fragment::new(Tightness::Or, quote!(match #subject { #(#patterns => #bodies,)* }))
            }
            Op::Table(names) => {
                let patterns = names.iter().map(|name| &**name).map(|name| quote!(#name)).chain([quote!(_)]);
                Fragment::new(Tightness::Or, quote!(match wanted { #(#patterns => #operands,)* }))
            }
            &Op::Recurse(span) => {
                let (at, case) = (self.emitter.places.at(span), &operands[0]);
                Fragment::atom(quote!(recurse(#at, move || #case)))
            }
            _ => unreachable!("the others are no operations of control"),
        }
    }

    fn pattern(&self, subject: Repr, pattern: Pattern, content: LocalId) -> TokenStream {
        let content = &self.names[&content];
        let variant = if let Pattern::Variant(kind) = pattern { self.variant(subject, kind) } else { quote!(Some) };
        quote!(#variant(#content))
    }

    fn block(&self, node: &Node) -> Fragment {
        let statement = |operand: &Node| {
            let spelled = self.owned(operand);
            let needs_semicolon = operand.repr == Repr::Unit && spelled.tightness == Tightness::Atom;
            let tokens = spelled.body();
            if needs_semicolon { Fragment::new(Tightness::Statements, quote!(#tokens;)) } else { spelled }
        };
        match &node.operands[..] {
            [only] => statement(only),
            all => Fragment::new(
                Tightness::Statements,
                all.iter().flat_map(|operand| statement(operand).body().clone()).collect(),
            ),
        }
    }
}
