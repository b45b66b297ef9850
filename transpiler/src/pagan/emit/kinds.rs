//! The operations that put a value into an enum or a dynamic value, and that take it out.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::expression::prefixed;
use super::function::Body;
use crate::pagan::plan::{Node, Op};
use crate::pagan::represent::{Kind, Repr, UnionId};
use crate::rust::Fragment;

fn union_of(repr: Repr) -> UnionId {
    if let Some(Kind::Union(union)) = repr.kind() { union } else { unreachable!("only an enum has variants") }
}

impl Body<'_> {
    fn code(&self, kind: Kind) -> TokenStream {
        match kind {
            Kind::Function(function) => {
                self.emitter.mentioned.borrow_mut().codes.insert(function);
                let code = &self.emitter.names.codes[&function];
                quote!(#code)
            }
            Kind::Builtin(builtin) => {
                let name = format_ident!("{}", builtin.name());
                quote!(builtins::#name)
            }
            _ => unreachable!("only a function has code"),
        }
    }

    /// The path of the variant `kind` of the enum `whole`.
    pub fn variant(&self, whole: Repr, kind: Kind) -> TokenStream {
        let union = union_of(whole);
        let (union, (variant, _)) = (&self.emitter.names.unions[&union], &self.emitter.names.variants[&(union, kind)]);
        quote!(#union::#variant)
    }

    pub fn on_kinds(&self, node: &Node) -> Fragment {
        let (emitter, first) = (self.emitter, node.operands.first());
        Fragment::atom(match (&node.op, first) {
            (&Op::Variant(kind), Some(content)) => {
                let (variant, content) = (self.variant(node.repr, kind), self.owned(content));
                quote!(#variant(#content))
            }
            (&Op::Content(kind), Some(whole)) => {
                let variant = (union_of(whole.repr), kind);
                emitter.mentioned.borrow_mut().contents.insert(variant);
                let (whole, (_, method)) = (self.receiver(node), &emitter.names.variants[&variant]);
                quote!(#whole.#method())
            }
            (&Op::Boxed(kind), None) => {
                let code = self.code(kind);
                quote!(#code.function())
            }
            (&Op::Boxed(kind), Some(environment)) => {
                let (code, environment) = (self.code(kind), self.owned(environment));
                match emitter.plan.class_of(kind).is_some_and(|object| emitter.plan.is_counted(object)) {
                    true => quote!(#code.closure(#environment)),
                    false => quote!(#code.closure(Gc::new(#environment))),
                }
            }
            (&Op::Is(kind), _) => {
                let (value, test) = (self.receiver(node), self.test(kind));
                quote!(#value.#test)
            }
            _ => {
                let object = emitter.plan.instance_of(node.repr).expect("a closure has an environment");
                let (value, class) = (self.receiver(node), &emitter.names.classes[&object]);
                let boxed = Fragment::atom(quote!(#value.captured::<#class>()));
                return if emitter.plan.is_counted(object) { boxed } else { prefixed(&quote!(&**), &boxed) };
            }
        })
    }

    fn test(&self, kind: Kind) -> TokenStream {
        match kind {
            Kind::Integer => quote!(is_integer()),
            Kind::Char | Kind::Text => quote!(is_text()),
            Kind::Array(_) => quote!(is_array()),
            Kind::Struct(object) => {
                let class = &self.emitter.names.classes[&object];
                quote!(is_struct::<#class>())
            }
            _ => {
                let code = self.code(kind);
                quote!(is_function(&#code))
            }
        }
    }
}
