//! Functions: their definitions, their values, and the statics that describe them.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::code::{Code, Hold};
use super::variable::{Origin, object_repr};
use super::{Context, Emitter};
use crate::pagan::builtin::Builtin;
use crate::pagan::infer::{Object, Repr};
use crate::pagan::ir::{ExprId, Kind, NEVER, ScopeId, ScopeKind, TOP};
use crate::pagan::unparse;
use crate::rust::number;

/// A base case of at most this many expressions is copied into each caller.
const SMALL: usize = 16;

pub(super) fn id_of(function: ScopeId) -> usize {
    Builtin::ALL.len() + function.index()
}

impl Emitter<'_> {
    pub(super) fn function(&mut self, frame: ScopeId) -> TokenStream {
        self.context = Context::Frame(frame);
        let (layout, result) = (&self.layout.scopes[frame], self.types.of_result(self.program, frame));
        let mut parameters = Vec::new();
        if layout.takes_outer {
            let (name, outer) = self.outer_parameter(frame);
            let ty = self.ty(object_repr(outer));
            parameters.push(quote!(#name: &#ty));
        }
        parameters.extend(layout.takes_globals.then(|| self.globals_parameter()));
        parameters.extend(self.program[frame].parameters.iter().map(|&parameter| self.binding(parameter)));
        parameters.extend(self.names.captures.iter().filter(|_| frame == TOP).map(|name| quote!(#name: Value)));

        let (qualifier, body) = match layout.recursive_call {
            None => ((frame == TOP).then(|| quote!(pub)), self.tail(self.program[frame].body, result)),
            Some(call) => match self.split_recursion(frame, call, result) {
                Some(body) => (Some(quote!(#[inline(always)])), body),
                None => {
                    let (depth, at) = (self.names.depth.clone(), self.at(call));
                    (None, self.tail(self.program[frame].body, result).after(quote!(let #depth = descend(#at);)))
                }
            },
        };
        let (name, returns, body) = (&self.names.functions[frame], self.returns(result), body.rust.body());
        quote!(#qualifier fn #name(#(#parameters),*) #returns { #body })
    }

    /// The body of a function that is one `if` with a small base case. Its callers then pay for a call, and for the
    /// check of the stack, only in the recursive case.
    fn split_recursion(&mut self, function: ScopeId, call: ExprId, result: Repr) -> Option<Code> {
        let program = self.program;
        let &[only] = program.statements(program[function].body) else { return None };
        let Kind::If(condition, then, otherwise) = program[only].kind else { return None };
        let is_small = |expr: ExprId| {
            let mut parts = program.exprs[program[expr].first..=expr].iter();
            parts.len() <= SMALL && parts.all(|part| !matches!(part.kind, Kind::Call(..) | Kind::While(..)))
        };
        let deep = if program.contains(then, call) { then } else { otherwise? };
        let is_plain = self.layout.scopes[function].birth == NEVER && !self.layout.locals.announced.contains_key(&only);
        if !is_plain || !program.children(only).into_iter().all(|part| part == deep || is_small(part)) {
            return None;
        }
        let condition = self.condition(condition);
        let [then, otherwise] = [Some(then), otherwise].map(|branch| match branch {
            Some(branch) if branch == deep => {
                let (case, at) = (self.emit(branch, result).owned(), self.at(call));
                Code::call(quote!(recurse(#at, move || #case)), result, result)
            }
            Some(branch) => self.tail(branch, result),
            None => self.zero(result),
        });
        Some(self.choose(&quote!(#condition), then, otherwise, result))
    }

    /// The parameter by which `function` reaches the scopes around it, and the scope that it is.
    pub(super) fn outer_parameter(&self, function: ScopeId) -> (Ident, ScopeId) {
        let outer = self.layout.scopes[function].outer.expect("a function that looks outward has a scope to look in");
        let name = if self.program[outer].kind == ScopeKind::Struct { &self.names.this } else { &self.names.outer };
        (name.clone(), outer)
    }

    pub(super) fn globals_parameter(&self) -> TokenStream {
        let (name, ty) = (&self.names.instances[TOP], self.ty(object_repr(TOP)));
        quote!(#name: &#ty)
    }

    pub(super) fn function_value(&mut self, function: ScopeId, origin: &Origin) -> Code {
        self.valued.insert(function);
        let (code, layout) = (self.names.code(self.program, function), &self.layout.scopes[function]);
        let distinct = layout.is_distinct.then(|| quote!(.distinct()));
        let value = match layout.outer.filter(|_| layout.is_closure) {
            Some(outer) => {
                let scope = self.scope_object(origin, outer).owned();
                quote!(#code.closure(#scope))
            }
            None => quote!(#code.function()),
        };
        Code::atom(quote!(#value #distinct), Repr::Value)
    }

    pub(super) fn code_item(&mut self, function: ScopeId) -> TokenStream {
        let (scope, code) = (&self.program[function], self.names.code(self.program, function));
        let (id, arity) = (number(id_of(function)), number(scope.parameters.len()));
        let name = scope.label.as_deref().unwrap_or("");
        let printed = scope.syntax.filter(|_| self.types.demand.printed.contains(&Object::Function(function)));
        let source =
            printed.map(|syntax| unparse::lines(syntax, self.dialect)).map(|lines| quote!(.source(&[#(#lines),*])));
        let entry = self.types.flow.escaped.contains(&Object::Function(function)).then(|| self.entry(function));
        quote!(static #code: Code = Code::new(#id, #name, #arity) #source #entry;)
    }

    /// The way in for a caller that knows nothing of `function`.
    fn entry(&mut self, function: ScopeId) -> TokenStream {
        let (layout, this, arguments) =
            (&self.layout.scopes[function], self.names.this.clone(), self.names.argument(0));
        let mut passed = Vec::new();
        if let Some(outer) = layout.outer {
            let ty = &self.names.types[outer];
            let scope = Code::held(Hold::Reference, quote!(#this.scope::<#ty>()), object_repr(outer));
            passed.extend(layout.takes_outer.then(|| scope.borrowed()));
            passed
                .extend(layout.takes_globals.then(|| self.scope_object(&Origin::Table(scope, outer), TOP).borrowed()));
        }
        for (index, &parameter) in self.program[function].parameters.iter().enumerate() {
            let index = number(index);
            passed.push(self.pass(parameter, &Code::held(Hold::Place, quote!(#arguments[#index]), Repr::Value)));
        }
        let (name, result) = (&self.names.functions[function], self.types.of_result(self.program, function));
        let call = self.cast(Code::atom(quote!(#name(#(#passed),*)), result), Repr::Value).rust;
        quote!(.entry(|#this, #arguments, _| #call))
    }
}
