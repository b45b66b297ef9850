//! A constant pattern becomes a condition on `subject`, and then the stores of its parts.

use pentoxide_runtime::air::internal::Gives;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::code::Code;
use super::{Emitter, value};
use crate::air::ast::NodeId;
use crate::air::ir::{Expr, Pattern, Shape};
use crate::rust::number;

#[derive(Default)]
struct Steps {
    tests: Vec<TokenStream>,
    stores: TokenStream,
}

impl Steps {
    fn condition(&self) -> TokenStream {
        let tests = &self.tests;
        if tests.is_empty() { quote!(true) } else { quote!(#(#tests)&&*) }
    }
}

impl Emitter<'_> {
    fn take_apart(&self, shape: &Shape, part: &TokenStream, steps: &mut Steps) {
        match shape {
            Shape::Any(target) => steps.stores.extend(target.map(|target| self.store(target, &quote!(#part.clone())))),
            Shape::Equal(expected) => {
                let expected = value::constant(expected, Gives::Value);
                steps.tests.push(quote!(#part.eq(&#expected)));
            }
            Shape::Node(kind, shapes) => {
                let kind = Ident::new(&format!("{kind:?}"), Span::call_site());
                steps.tests.push(quote!(#part.is(Kind::#kind)));
                for (index, shape) in (0..).map(number).zip(shapes) {
                    self.take_apart(shape, &quote!(#part.part(Kind::#kind, #index)), steps);
                }
            }
            Shape::List(shapes) => {
                let count = number(shapes.len());
                steps.tests.push(quote!(#part.has_items(#count)));
                for (index, shape) in (0..).map(number).zip(shapes) {
                    self.take_apart(shape, &quote!(#part.item(#index)), steps);
                }
            }
            Shape::Map(entries) => {
                steps.tests.push(quote!(#part.is(Kind::Map)));
                for (key, shape) in entries.iter().map(|(key, shape)| (value::key(key), shape)) {
                    steps.tests.push(quote!(#part.has_entry(&#key)));
                    self.take_apart(shape, &quote!(#part.entry(&#key)), steps);
                }
            }
        }
    }

    /// The subject is dropped after the stores, so that it does not keep its parts shared.
    fn steps(&self, shape: &Shape) -> Steps {
        let mut steps = Steps::default();
        self.take_apart(shape, &quote!(subject), &mut steps);
        steps.stores.extend(quote!(drop(subject);));
        steps
    }

    pub(super) fn represent(&mut self, subject: &Expr, shape: &Shape, node: NodeId) -> Code {
        let (subject, steps, at) = (self.owned(subject), self.steps(shape), self.at(node));
        let (condition, stores) = (steps.condition(), &steps.stores);
        Code::statements(quote! {
            let subject = #subject;
            if #condition { #stores } else { mismatch(&subject).or_abort(#at); }
        })
    }

    pub(super) fn matching(&mut self, subject: &Expr, arms: &[(Pattern, Expr)], node: NodeId, want: Gives) -> Code {
        let (subject, at, mut rest) = (self.owned(subject), self.at(node), self.branch(None, want));
        let mut arm = |(pattern, block): &(Pattern, Expr)| {
            let steps = match pattern {
                Pattern::Written(shape) => self.steps(shape),
                Pattern::Computed(pattern) => {
                    let pattern = self.owned(pattern);
                    let test = quote!(({ let result = #pattern; locals.matches(result, &subject, #at) }));
                    Steps { tests: vec![test], stores: quote!(drop(subject);) }
                }
            };
            (steps.condition(), self.branch(Some(block), want).after(steps.stores))
        };
        for (condition, block) in arms.iter().map(&mut arm).collect::<Vec<(TokenStream, Code)>>().iter().rev() {
            rest = Code::choice(condition, block, Some(&rest));
        }
        rest.after(quote!(let subject = #subject;)).sealed()
    }
}
