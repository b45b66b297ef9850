//! Calls: direct where the callee is a constant, and otherwise through a `match` on the functions that it can be.

use std::collections::HashMap;

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::code::{Code, Hold};
use super::function::id_of;
use super::variable::Origin;
use super::{Context, Emitter};
use crate::pagan::infer::{Object, Repr, Type};
use crate::pagan::ir::{ExprId, Kind, ScopeId, VarId};
use crate::pagan::layout::Storage;
use crate::rust::number;

impl Emitter<'_> {
    pub(super) fn call(&mut self, call: ExprId, callee: ExprId, arguments: &[ExprId], want: Repr) -> Code {
        let constant = |var: VarId| match self.layout.storage[var] {
            Storage::Constant(value) => Some(&self.program[value].kind),
            _ => None,
        };
        match &self.program[callee].kind {
            Kind::Read(lookup) => match lookup.settled().and_then(constant) {
                Some(&Kind::Builtin(builtin)) => return self.call_builtin(call, builtin, arguments, want),
                Some(&Kind::Function(function)) => {
                    let outer = self.outer_argument(function, &Origin::Name(callee));
                    return self.call_function(call, function, outer, arguments, want);
                }
                _ => {}
            },
            Kind::Field(object, name) => {
                if let Some((shape, var)) = self.settled_field(*object, name)
                    && let Some(&Kind::Function(function)) = constant(var)
                    && self.program[function].parameters.len() == arguments.len()
                {
                    let instance = self.instance(callee, *object, name);
                    let outer = self.outer_argument(function, &Origin::Field(instance.clone(), shape));
                    let check = if outer.is_some() { self.zero(Repr::Unit) } else { self.cast(instance, Repr::Unit) };
                    return self.call_function(call, function, outer, arguments, want).after(check.rust.body().clone());
                }
            }
            _ => {}
        }
        self.call_value(call, callee, arguments, want)
    }

    fn outer_argument(&mut self, function: ScopeId, origin: &Origin) -> Option<TokenStream> {
        let outer = self.layout.scopes[function].outer.filter(|_| self.layout.scopes[function].takes_outer)?;
        Some(self.scope_object(origin, outer).borrowed())
    }

    fn call_function(
        &mut self,
        call: ExprId,
        function: ScopeId,
        outer: Option<TokenStream>,
        arguments: &[ExprId],
        want: Repr,
    ) -> Code {
        let scope = &self.program[function];
        if scope.parameters.len() != arguments.len() {
            return self.wrong_arity(call, scope.label.as_deref().unwrap_or(""), scope.parameters.len(), arguments);
        }
        let globals = self.layout.scopes[function].takes_globals.then(|| self.globals().borrowed());
        let mut passed: Vec<TokenStream> = outer.into_iter().chain(globals).collect();
        for (&parameter, &argument) in scope.parameters.iter().zip(arguments) {
            let argument = self.emit(argument, self.types.of_var(parameter));
            passed.push(self.pass(parameter, &argument));
        }
        let name = &self.names.functions[function];
        Code::call(quote!(#name(#(#passed),*)), self.types.of_result(self.program, function), want)
    }

    pub(super) fn pass(&self, parameter: VarId, argument: &Code) -> TokenStream {
        let owned = argument.owned();
        if self.layout.locals.is_borrowed[parameter] { argument.borrowed() } else { quote!(#owned) }
    }

    pub(super) fn wrong_arity(&mut self, call: ExprId, name: &str, arity: usize, arguments: &[ExprId]) -> Code {
        let effects = arguments.iter().map(|&argument| self.effects(argument)).collect();
        let (arity, given, at) = (number(arity), number(arguments.len()), self.at(call));
        Code::atom(quote!(stop::wrong_arity(#name, #arity, #given, #at)), Repr::Never).after(effects)
    }

    /// The arguments as a slice of dynamic values.
    pub(super) fn slice(&mut self, arguments: &[ExprId]) -> TokenStream {
        let values = arguments.iter().map(|&argument| self.emit(argument, Repr::Value).owned());
        quote!(&[#(#values),*])
    }

    fn call_value(&mut self, call: ExprId, callee: ExprId, arguments: &[ExprId], want: Repr) -> Code {
        let ty = &self.types.flow.exprs[callee];
        let function = self.emit(callee, Repr::Value);
        if ty.functions().next().is_none() && ty.builtins().next().is_none() {
            let (function, arguments, at) = (function.receiver(), self.slice(arguments), self.at(call));
            return Code::call(quote!(#function.apply(#arguments, #at)), Repr::Value, want);
        }
        let repr = if want == Repr::Unit { want } else { self.types.of_expr(call) };
        let values = std::iter::once(function).chain(arguments.iter().map(|&argument| self.value(argument))).collect();
        let name = match &self.program[callee].kind {
            Kind::Read(lookup) => &lookup.name,
            Kind::Field(_, name) => name,
            _ => "result",
        };
        let tokens = self.helper(&format!("call_{name}"), call, values, repr, |this, values| {
            if let Context::Helper { passed, .. } = &mut this.context {
                passed.extend(arguments.iter().copied().zip(values[1..].iter().cloned()));
            }
            this.dispatch(call, ty, &values[0], arguments, repr)
        });
        Code::call(tokens, repr, want)
    }

    fn dispatch(&mut self, call: ExprId, ty: &Type, callee: &Code, arguments: &[ExprId], want: Repr) -> Code {
        let (callee, mut cases) = (callee.receiver(), Vec::new());
        for &object in &ty.objects {
            let (id, code) = match object {
                Object::Builtin(builtin) => (builtin as usize, self.call_builtin(call, builtin, arguments, want)),
                Object::Function(function) => {
                    let outer = self.layout.scopes[function].takes_outer.then(|| quote!(#callee.scope()));
                    (id_of(function), self.call_function(call, function, outer, arguments, want))
                }
                Object::Struct(_) | Object::Array(_) => continue,
            };
            cases.push((number(id), self.result(code, want)));
        }
        let (_, last) = cases.pop().expect("the callee can be a function");
        if ty.objects.len() == 1 && !ty.has_atoms_of(&Type::ANY) {
            return last;
        }
        let (ids, bodies): (Vec<Literal>, Vec<_>) = cases.into_iter().map(|(id, code)| (id, code.rust)).unzip();
        let (last, at) = (last.rust, self.at(call));
        Code::atom(quote!(match #callee.function_id(#at) { #(#ids => #bodies,)* _ => #last }), want)
    }

    /// Calls a function that takes `values` and the place of `expr`, and whose body `write` makes from its parameters.
    /// Helpers with the same text are one.
    pub(super) fn helper(
        &mut self,
        wanted: &str,
        expr: ExprId,
        values: Vec<Code>,
        result: Repr,
        write: impl FnOnce(&mut Self, &[Code]) -> Code,
    ) -> TokenStream {
        let (mut parameters, mut passed) = (Vec::new(), Vec::new());
        for (index, value) in values.iter().enumerate() {
            let name = if index == 0 { self.names.object.clone() } else { self.names.argument(index - 1) };
            let (ty, is_copy) = (self.ty(value.repr), value.repr.is_copy());
            parameters.push(if is_copy { quote!(#name: #ty) } else { quote!(#name: &#ty) });
            passed.push(Code::held(if is_copy { Hold::Owned } else { Hold::Reference }, quote!(#name), value.repr));
        }
        let inside = Context::Helper { passed: HashMap::new(), takes_globals: false };
        let outside = std::mem::replace(&mut self.context, inside);
        let body = write(self, &passed).rust;
        let mut arguments: Vec<TokenStream> = values.iter().map(Code::passed).collect();
        if let Context::Helper { takes_globals: true, .. } = std::mem::replace(&mut self.context, outside) {
            parameters.push(self.globals_parameter());
            arguments.push(self.globals().borrowed());
        }

        let (place, returns, body) = (&self.names.place, self.returns(result), body.body());
        let definition = quote!((#(#parameters,)* #place: At) #returns { #body });
        let name = self.helpers.known.entry(definition.to_string()).or_insert_with(|| {
            let name = self.names.fresh(wanted);
            self.helpers.items.extend(quote!(#[inline] fn #name #definition));
            name
        });
        let (name, at) = (name.clone(), self.at(expr));
        quote!(#name(#(#arguments,)* #at))
    }
}
