//! Statements. A variable is declared in the innermost block that holds all its uses, with its first value if it can be.

use proc_macro2::{Ident, Punct, Spacing, Span, TokenStream};
use quote::quote;

use super::Emitter;
use super::value::Reached;
use crate::air::ir::{Block, Callee, Expr, Label, Pattern, Stmt, Value, VarId};
use crate::air::ty::Ty;
use crate::rust::{Tightness, comment, number};

impl<'a> Emitter<'a> {
    /// If it `is_last`, its end is the function's.
    pub(super) fn block(&mut self, block: &'a [Stmt], is_last: bool) -> TokenStream {
        let mut rust = TokenStream::new();
        for (index, stmt) in block.iter().enumerate() {
            let mut declared = self.scope.declared_at(stmt);
            let first = if let Stmt::Assign(place, _) = stmt {
                declared.iter().position(|&var| var == place.var)
            } else {
                None
            };
            let first = first.map(|index| declared.remove(index));
            for var in declared {
                rust.extend(self.binding(var).map(|binding| quote!(let #binding;)));
            }
            rust.extend(match (stmt, first.and_then(|var| self.binding(var))) {
                (Stmt::Assign(_, value), Some(binding)) => {
                    let value = self.owned(value);
                    quote!(let #binding = #value;)
                }
                _ => self.statement(stmt, is_last && index + 1 == block.len()),
            });
        }
        rust
    }

    fn statement(&mut self, stmt: &'a Stmt, is_last: bool) -> TokenStream {
        match stmt {
            Stmt::Assign(place, value) => match self.reach(place, true) {
                Reached::Nothing(way) => {
                    let (effect, way) = (self.effect(value), way.into_iter());
                    quote!(#effect #(_ = #way;)*)
                }
                reached => {
                    let (place, value) = (reached.place(), self.owned(value));
                    quote!(#place = #value;)
                }
            },
            Stmt::Eval(value) | Stmt::Stop(value) => self.effect(value),
            Stmt::Release(place) => {
                let place = self.reach(place, false).place();
                quote!(drop(#place);)
            }
            Stmt::Match(subject, arms) => self.matching(subject, arms, is_last),
            Stmt::Block(label, block) => {
                let (name, inside) = self.labelled(*label, false, |emitter| emitter.block(block, is_last));
                quote!(#name { #inside })
            }
            Stmt::Loop(label, over, body) => self.repeat(*label, over.as_ref(), body),
            Stmt::Holding(value, block) => {
                let (value, block) = (self.owned(value), self.block(block, is_last));
                quote!({ let _held = #value; #block })
            }
            &Stmt::Break(label) => self.jump(quote!(break), label),
            &Stmt::Continue(label) => self.jump(quote!(continue), label),
            Stmt::Return(value) if self.layout.is_empty(value.ty) => {
                let (effect, leave) = (self.effect(value), (!is_last).then(|| quote!(return;)));
                quote!(#effect #leave)
            }
            Stmt::Return(value) => {
                let value = self.owned(value);
                if is_last { quote!(#value) } else { quote!(return #value;) }
            }
            Stmt::Comment(text) => comment(text),
            Stmt::Remark(_) | Stmt::Edge(_) => quote!(),
        }
    }

    fn effect(&mut self, value: &'a Value) -> TokenStream {
        match &value.expr {
            _ if value.is_pure() => quote!(),
            Expr::Op(op) if !matches!(op.callee, Callee::Infix(_) | Callee::Not) => {
                let value = self.owned(value);
                quote!(#value;)
            }
            _ => {
                let value = self.borrowed(value);
                // A `let` would keep a link open for the rest of the block.
                quote!(_ = #value;)
            }
        }
    }

    /// The label, if a jump names it, and what is inside.
    fn labelled(
        &mut self,
        label: Label,
        is_loop: bool,
        inside: impl FnOnce(&mut Self) -> TokenStream,
    ) -> (Option<TokenStream>, TokenStream) {
        self.scope.open_labels.push((label, is_loop, None));
        let inside = inside(self);
        (self.scope.open_labels.pop().and_then(|(.., name)| name).map(|name| quote!(#name:)), inside)
    }

    fn jump(&mut self, keyword: TokenStream, label: Label) -> TokenStream {
        let (labels, count) = (&mut self.scope.open_labels, &mut self.scope.label_count);
        let is_innermost = labels.last().is_some_and(|&(own, is_loop, _)| own == label && is_loop);
        let (_, is_loop, name) =
            labels.iter_mut().rfind(|(own, ..)| *own == label).expect("a jump is inside its label");
        let name = (!is_innermost).then(|| {
            name.get_or_insert_with(|| {
                *count += 1;
                let name =
                    Ident::new(&format!("{}_{count}", if *is_loop { "loop" } else { "block" }), Span::call_site());
                let tick = Punct::new('\'', Spacing::Joint);
                quote!(#tick #name)
            })
            .clone()
        });
        quote!(#keyword #name;)
    }

    fn repeat(&mut self, label: Label, over: Option<&'a (VarId, Value)>, body: &'a Block) -> TokenStream {
        let (head, body) = match (over, &body[..]) {
            (Some((var, items)), _) => {
                let (var, items) = (self.pattern_variable(*var), self.owned(items));
                (quote!(for #var in #items), &body[..])
            }
            (None, [first @ Stmt::Match(condition, arms), rest @ ..])
                if matches!(&arms[..], [(Pattern::Bit(false), arm)] if matches!(arm[..], [Stmt::Break(to)] if to == label))
                    && self.scope.declared_at(first).is_empty() =>
            {
                let condition = self.owned(condition);
                (quote!(while #condition), rest)
            }
            _ => (quote!(loop), &body[..]),
        };
        let (name, body) = self.labelled(label, true, |emitter| emitter.block(body, false));
        quote!(#name #head { #body })
    }

    fn pattern_variable(&self, var: VarId) -> TokenStream {
        self.scope.name(var).map_or(quote!(_), |name| {
            let mutable = self.scope.is_mutable(var).then(|| quote!(mut));
            quote!(#mutable #name)
        })
    }

    fn matching(&mut self, subject: &'a Value, arms: &'a [(Pattern, Block)], is_last: bool) -> TokenStream {
        if let Pattern::Bit(wanted) = arms[0].0 {
            let (then, otherwise) = (&arms[0].1[..], arms.get(1).map_or(&[][..], |(_, block)| block));
            let (wanted, then, otherwise) =
                if then.is_empty() { (!wanted, otherwise, then) } else { (wanted, then, otherwise) };
            let condition = if wanted { self.owned(subject) } else { self.owned(subject).negated() };
            let (then, alternative) = (self.block(then, is_last), self.block(otherwise, is_last));
            return match otherwise {
                _ if alternative.is_empty() => quote!(if #condition { #then }),
                [only @ Stmt::Match(_, inner)]
                    if matches!(inner[0].0, Pattern::Bit(_)) && self.scope.declared_at(only).is_empty() =>
                {
                    quote!(if #condition { #then } else #alternative)
                }
                _ => quote!(if #condition { #then } else { #alternative }),
            };
        }
        let rust = match self.types[subject.ty] {
            Ty::Key => {
                let key = self.receiver(subject);
                quote!(#key.name())
            }
            _ => self.owned(subject).operand(Tightness::Or),
        };
        let arm = |(pattern, block): &'a (Pattern, Block)| {
            let pattern = match pattern {
                &Pattern::Integer(value) => number(value).to_string().parse().expect("it is a number"),
                Pattern::Name(key) => {
                    let name = key.name();
                    quote!(#name)
                }
                &Pattern::Some(var) => {
                    let var = self.pattern_variable(var);
                    quote!(Some(#var))
                }
                &Pattern::Member(index, var) => self.variant(subject.ty, index, self.pattern_variable(var)),
                Pattern::Bit(_) | Pattern::Otherwise => quote!(_),
            };
            let block = self.block(block, is_last);
            quote!(#pattern => { #block })
        };
        let arms = Vec::from_iter(arms.iter().map(arm));
        quote!(match #rust { #(#arms)* })
    }
}
