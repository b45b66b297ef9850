//! Functions and methods, with their signatures.

use std::collections::HashMap;

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::quote;

use super::names::owner;
use super::{Emitter, locals};
use crate::pagan::infer::Object;
use crate::pagan::plan::{Custody, Function, FunctionId, Guard, Local, LocalId, Op, Role, Table, Use};
use crate::pagan::represent::Repr;
use crate::rust::{Routine, Title, documentation};
use crate::source;

/// A function that is being written.
pub(super) struct Body<'a> {
    pub emitter: &'a Emitter<'a>,
    pub function: &'a Function,
    pub names: HashMap<LocalId, Ident>,
    here: Option<TokenStream>,
}

/// What the story of an error has to know of `function`.
pub(super) fn routine(function: &Function) -> Routine {
    let title = match function.role {
        Role::Start | Role::Helper | Role::Part | Role::Callback | Role::Entry { .. } => Title::None,
        _ => function.label.as_ref().map_or(Title::Anonymous, |label| Title::Named(label.to_string())),
    };
    let mut routine = Routine { title, ..Routine::default() };
    function.body.visit(&mut |node| match node.op {
        Op::At(_) => routine.can_fail = true,
        Op::Call(callee, site) => routine.calls.push(call(function, callee, site)),
        _ => {}
    });
    routine
}

/// The source makes neither the call of a callback nor those in the glue of a bridge, whose spans are empty.
pub(super) fn call(caller: &Function, callee: FunctionId, site: Option<source::Span>) -> (usize, Option<source::Span>) {
    (callee.index(), site.filter(|site| site.start < site.end && caller.role != Role::Callback))
}

/// A function that returns what a host has lent has to say that this outlives it.
fn with_lifetime(tokens: TokenStream) -> TokenStream {
    let mut is_lifetime = false;
    let named = |token: TokenTree| {
        let follows_tick =
            std::mem::replace(&mut is_lifetime, matches!(&token, TokenTree::Punct(tick) if tick.as_char() == '\''));
        match token {
            TokenTree::Group(group) => Group::new(group.delimiter(), with_lifetime(group.stream())).into(),
            _ if follows_tick => Ident::new("lent", Span::call_site()).into(),
            other => other,
        }
    };
    tokens.into_iter().map(named).collect()
}

impl<'a> Emitter<'a> {
    /// Whether its first parameter is `&self`. A method that clones a counted object needs the `Gc` instead.
    pub(super) fn takes_self(&self, function: &Function) -> bool {
        let passing = || function.locals[function.parameters[0]].passing;
        match function.role {
            Role::Method(object) => passing() == Use::Lent || !self.plan.is_counted(object),
            Role::Helper => owner(function).is_some(),
            _ => false,
        }
    }

    fn body(&'a self, id: FunctionId) -> Body<'a> {
        let function = &self.plan.functions[id];
        let called = locals::called(function, |op| match *op {
            Op::Call(callee, _) if owner(&self.plan.functions[callee]).is_none() => Some(&self.names.functions[callee]),
            _ => None,
        });
        let mut names = locals::name(function, &|name| self.names.reserved.contains(name) || called.contains(name));
        if self.takes_self(function) || &*function.name == "names" && function.role == Role::Callback {
            names.insert(function.parameters[0], Ident::new("self", Span::call_site()));
        }
        Body { emitter: self, function, names, here: self.places.enter(id.index()) }
    }

    pub(super) fn function(&'a self, id: FunctionId) -> TokenStream {
        let (body, name) = (self.body(id), &self.names.functions[id]);
        let function = body.function;
        let qualifier = match (function.role, function.guard) {
            (Role::Start, _) => Some(quote!(pub)),
            (Role::Entry { .. }, Guard::Caller) => Some(quote!(#[inline(always)] pub)),
            (Role::Entry { .. }, _) => Some(quote!(#[inline] pub)),
            (Role::Part, _) => Some(quote!(#[inline(never)])),
            (_, Guard::Inside | Guard::Caller) => Some(quote!(#[inline(always)])),
            (Role::Helper, _) => Some(quote!(#[inline])),
            _ => None,
        };
        let guard = if let Guard::First(span) = function.guard { Some(self.places.at(span)) } else { None }.into_iter();
        let (further, returns, last) = match function.role {
            Role::Entry { export, .. } => self.entry_parts(export),
            _ => (Vec::new(), body.returns(), None),
        };
        let parameters = function
            .parameters
            .iter()
            .map(|&parameter| body.parameter(parameter))
            .chain(further)
            .chain(body.here.clone());
        let mut signature = quote!((#(#parameters),*) #returns);
        if function.result == Custody::Peeked {
            signature = quote!(<'pause> #signature);
        } else if returns.is_some_and(|returns| returns.to_string().contains("'_")) {
            signature = [quote!(<'lent>), with_lifetime(signature)].into_iter().collect();
        }
        let (comment, statements) = (function.comment.as_deref().map(documentation), body.statements());
        quote!(#comment #qualifier fn #name #signature { #(let _depth = descend(#guard);)* #statements #last })
    }

    pub(super) fn entry(&'a self, id: FunctionId) -> TokenStream {
        let body = self.body(id);
        let (function, call) = (&body.names[&body.function.parameters[0]], body.owned(&body.function.body));
        quote!(|#function, arguments, _| #call)
    }

    pub(super) fn table(&'a self, object: Object, table: &Table) -> TokenStream {
        let by_name = |id: FunctionId| {
            let body = self.body(id);
            let [this, value] =
                [0, 1].map(|index| body.function.parameters.get(index).map(|parameter| body.names[parameter].clone()));
            let (unboxed, statements) =
                ((!self.plan.is_counted(object)).then(|| quote!(let #this: &Self = #this;)), body.statements());
            (this, value, quote!({ #unboxed #statements }))
        };
        let (names, (this, _, field)) = (self.body(table.names).statements(), by_name(table.field));
        let set_field = table.set_field.map(by_name).map(
            |(this, value, body)| quote!(fn set_field(#this: &Gc<Self>, wanted: &str, #value: Value) -> bool #body),
        );
        quote! {
            fn names(&self) -> Vec<&'static str> { #names }
            fn field(#this: &Gc<Self>, wanted: &str) -> Option<Value> #field
            #set_field
        }
    }
}

impl Body<'_> {
    fn statements(&self) -> TokenStream {
        self.owned(&self.function.body).body().clone()
    }

    /// `mut name`.
    pub fn binding(&self, local: LocalId) -> TokenStream {
        let (mutability, name) = (self.function.locals[local].is_mutable.then(|| quote!(mut)), &self.names[&local]);
        quote!(#mutability #name)
    }

    pub fn type_of(&self, local: LocalId) -> TokenStream {
        let Local { cell, custody, repr, .. } = self.function.locals[local];
        if custody == Custody::Usual {
            self.emitter.cell(cell, repr)
        } else {
            self.emitter.held(custody, repr, &quote!('_))
        }
    }

    fn parameter(&self, parameter: LocalId) -> TokenStream {
        let (local, binding, ty) = (&self.function.locals[parameter], self.binding(parameter), self.type_of(parameter));
        match (local.passing, self.emitter.plan.instance_of(local.outside())) {
            _ if self.names[&parameter] == "self" => quote!(&self),
            (Use::Owned, _) => quote!(#binding: #ty),
            (Use::Lent, Some(object)) => {
                let class = self.emitter.bare(object, &quote!('_));
                quote!(#binding: &#class)
            }
            _ if local.repr == Repr::Pause && self.function.result == Custody::Peeked => quote!(#binding: &'pause #ty),
            _ => quote!(#binding: &#ty),
        }
    }

    fn returns(&self) -> Option<TokenStream> {
        let ty = match (self.function.body.repr, self.function.body.operands.last()) {
            (Repr::Unit, _) => return None,
            (_, Some(kept)) if kept.op == Op::Keep => {
                let types = kept.operands.iter().map(|output| match output.op {
                    Op::Local(local) => self.type_of(local),
                    _ => self.emitter.ty(output.repr),
                });
                quote!((#(#types,)*))
            }
            (repr, _) => self.emitter.held(self.function.result, repr, &quote!('pause)),
        };
        Some(quote!(-> #ty))
    }
}
