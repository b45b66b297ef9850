//! Reads, assigns and declares variables, wherever they are stored.

use proc_macro2::TokenStream;
use quote::quote;

use super::code::{Code, Hold};
use super::{Context, Emitter};
use crate::pagan::infer::Repr;
use crate::pagan::ir::{ExprId, Kind, Lookup, ScopeId, TOP, VarId};
use crate::pagan::layout::{Cell, Handling, Storage};

/// Where the search for a variable starts.
pub(super) enum Origin {
    /// In the scope of this expression.
    Name(ExprId),
    /// In this struct.
    Field(Code, ScopeId),
    /// In this struct, with nothing else at hand.
    Table(Code, ScopeId),
}

/// A variable, as the code at hand sees it.
enum Seat {
    Constant(ExprId),
    Local(TokenStream),
    /// A field, or a local that may not be declared.
    Cell(Cell, TokenStream),
}

impl Emitter<'_> {
    /// The object of `target`, which is the scope of `origin` or one around it.
    pub(super) fn scope_object(&mut self, origin: &Origin, target: ScopeId) -> Code {
        let (mut code, mut scope) = match origin {
            Origin::Field(..) if target == TOP => return self.globals(),
            Origin::Field(code, shape) | Origin::Table(code, shape) => (code.clone(), *shape),
            Origin::Name(_) if target == TOP => return self.globals(),
            &Origin::Name(expr) if self.program.frame_of(expr) == self.program[target].frame => {
                let instance = &self.names.instances[target];
                return Code::held(Hold::Place, quote!(#instance), object_repr(target));
            }
            &Origin::Name(expr) => {
                let (name, outer) = self.outer_parameter(self.program.frame_of(expr));
                (Code::held(Hold::Reference, quote!(#name), object_repr(outer)), outer)
            }
        };
        while scope != target {
            scope = self.layout.scopes[scope].outer.expect("the target has an object");
            let (inner, outer) = (code.receiver(), &self.names.outer);
            code = Code::held(Hold::Place, quote!(#inner.#outer), object_repr(scope));
        }
        code
    }

    pub(super) fn globals(&mut self) -> Code {
        let globals = &self.names.instances[TOP];
        if let Context::Helper { takes_globals, .. } = &mut self.context {
            *takes_globals = true;
        }
        let hold = if matches!(self.context, Context::Frame(TOP)) { Hold::Place } else { Hold::Reference };
        Code::held(hold, quote!(#globals), object_repr(TOP))
    }

    fn seat(&mut self, origin: &Origin, var: VarId) -> Seat {
        let is_local = matches!(origin, &Origin::Name(time) if self.layout.is_local_at(self.program, var, time));
        match self.layout.storage[var] {
            Storage::Constant(value) => Seat::Constant(value),
            Storage::Field(cell) if !is_local => {
                let object = self.scope_object(origin, self.program[var].scope).receiver();
                let name = &self.names.vars[&var];
                Seat::Cell(cell, quote!(#object.#name))
            }
            _ => {
                let name = &self.names.vars[&var];
                if self.layout.optional[var] {
                    Seat::Cell(Cell::Maybe, quote!(#name))
                } else {
                    Seat::Local(quote!(#name))
                }
            }
        }
    }

    /// The value of `var`, which is declared.
    pub(super) fn load(&mut self, origin: &Origin, var: VarId) -> Code {
        let repr = self.types.of_var(var);
        match self.seat(origin, var) {
            Seat::Constant(value) => match self.program[value].kind {
                Kind::Function(function) => self.function_value(function, origin),
                Kind::Builtin(builtin) => super::builtin::value(builtin),
                _ => {
                    let name = &self.names.vars[&var];
                    Code::atom(quote!(#name), repr)
                }
            },
            Seat::Local(name) if self.layout.locals.is_borrowed[var] => Code::held(Hold::Reference, name, repr),
            Seat::Local(name) => match *origin {
                Origin::Name(read) if self.layout.locals.handling[read] == Handling::Move => Code::atom(name, repr),
                Origin::Name(read) if self.layout.locals.handling[read] == Handling::Copy => {
                    Code::atom(quote!(#name.clone()), repr)
                }
                _ => Code::held(Hold::Place, name, repr),
            },
            Seat::Cell(Cell::Fixed, field) => Code::held(Hold::Place, field, repr),
            Seat::Cell(Cell::Once, cell) => Code::held(Hold::Reference, quote!(#cell.get()), repr),
            Seat::Cell(Cell::Slot | Cell::Maybe, cell) => Code::atom(quote!(#cell.get()), repr),
        }
    }

    /// An `Option` of the value of `var`, and how that holds it; or `None` if it is always declared.
    pub(super) fn find(&mut self, origin: &Origin, var: VarId) -> Option<(TokenStream, Hold)> {
        match self.seat(origin, var) {
            Seat::Cell(Cell::Once, cell) => Some((quote!(#cell.find()), Hold::Reference)),
            Seat::Cell(Cell::Maybe, cell) => Some((quote!(#cell.find()), Hold::Owned)),
            _ => None,
        }
    }

    /// The statement that puts `value` into `var`.
    pub(super) fn store(&mut self, origin: &Origin, var: VarId, value: Code) -> TokenStream {
        let value = self.cast(value, self.types.of_var(var)).owned();
        match self.seat(origin, var) {
            Seat::Constant(_) => quote!(),
            Seat::Local(name) => quote!(#name = #value;),
            Seat::Cell(_, cell) => quote!(#cell.set(#value);),
        }
    }

    /// The value of the first variable of `lookup` that is declared, or else `missing`, which diverges.
    pub(super) fn search(&mut self, origin: &Origin, lookup: &Lookup, missing: TokenStream, want: Repr) -> Code {
        let mut code = lookup.sure.map_or(Code::atom(missing, Repr::Never), |var| self.load(origin, var));
        for &var in lookup.maybe.iter().rev() {
            code = match self.find(origin, var) {
                None => self.load(origin, var),
                Some((found, hold)) => {
                    let value = &self.names.value;
                    let then = self.result(Code::held(hold, quote!(#value), self.types.of_var(var)), want);
                    self.choose(&quote!(let Some(#value) = #found), then, self.result(code, want), want)
                }
            };
        }
        code
    }

    /// Puts `value`, which is a local, into the first variable of `lookup` that is declared, or else runs `missing`.
    pub(super) fn replace(
        &mut self,
        origin: &Origin,
        lookup: &Lookup,
        value: &Code,
        missing: TokenStream,
    ) -> TokenStream {
        let mut code = Code::statements(
            lookup.sure.map_or(quote!(let () = #missing;), |var| self.store(origin, var, value.clone())),
        );
        for &var in lookup.maybe.iter().rev() {
            let store = Code::statements(self.store(origin, var, value.clone()));
            code = match self.find(origin, var) {
                None => store,
                Some((found, _)) => self.choose(&quote!(#found.is_some()), store, code, Repr::Unit),
            };
        }
        code.rust.body().clone()
    }

    /// Evaluates `value` into a local, lets `store` use that, and gives it as the result.
    pub(super) fn storing(
        &mut self,
        value: ExprId,
        want: Repr,
        store: impl FnOnce(&mut Self, Code) -> TokenStream,
    ) -> Code {
        let (code, name) = (self.value(value), self.names.value.clone());
        let (initial, ty) = (code.owned(), self.ty(code.repr));
        let hold = if want == Repr::Unit { Hold::Owned } else { Hold::Place };
        let store = store(self, Code::held(hold, quote!(#name), code.repr));
        let result =
            if want == Repr::Unit { self.zero(want) } else { self.cast(Code::atom(quote!(#name), code.repr), want) };
        result.after(quote!(let #name: #ty = #initial; #store))
    }

    pub(super) fn read(&mut self, expr: ExprId, lookup: &Lookup, want: Repr) -> Code {
        self.search(&Origin::Name(expr), lookup, self.undeclared(expr, lookup), want)
    }

    fn undeclared(&self, expr: ExprId, lookup: &Lookup) -> TokenStream {
        let (name, at) = (&*lookup.name, self.at(expr));
        quote!(stop::undeclared(#name, #at))
    }

    pub(super) fn assign(&mut self, expr: ExprId, lookup: &Lookup, value: ExprId, want: Repr) -> Code {
        let (origin, missing) = (Origin::Name(expr), self.undeclared(expr, lookup));
        match lookup.settled() {
            Some(var) if want == Repr::Unit => {
                let value = self.emit(value, self.types.of_var(var));
                Code::statements(self.store(&origin, var, value))
            }
            _ => self.storing(value, want, |this, value| this.replace(&origin, lookup, &value, missing)),
        }
    }

    pub(super) fn declare(&mut self, expr: ExprId, var: VarId, value: ExprId, want: Repr) -> Code {
        if let Storage::Constant(_) = self.layout.storage[var] {
            let value = if want == Repr::Unit { self.zero(want) } else { self.load(&Origin::Name(expr), var) };
            value.after(self.note_order(var))
        } else if want == Repr::Unit {
            let value = self.emit(value, self.types.of_var(var));
            Code::statements(self.initialize(expr, var, value))
        } else {
            self.storing(value, want, |this, value| this.initialize(expr, var, value))
        }
    }

    fn initialize(&mut self, declaration: ExprId, var: VarId, value: Code) -> TokenStream {
        if self.layout.locals.bindings.contains(&declaration) {
            let (binding, value) = (self.binding(var), self.cast(value, self.types.of_var(var)).owned());
            return quote!(let #binding = #value;);
        }
        let (store, note) = (self.store(&Origin::Name(declaration), var, value), self.note_order(var));
        quote!(#store #note)
    }

    fn note_order(&self, var: VarId) -> TokenStream {
        let (scope, name) = (self.program[var].scope, &*self.program[var].name);
        let (instance, order) = (&self.names.instances[scope], &self.names.order);
        if self.layout.scopes[scope].records_order { quote!(#instance.#order.note(#name);) } else { quote!() }
    }

    /// `name: Type`, for a `let` or a parameter.
    pub(super) fn binding(&self, var: VarId) -> TokenStream {
        let (name, ty) = (&self.names.vars[&var], self.ty(self.types.of_var(var)));
        let mutable = self.layout.locals.is_mutable[var].then(|| quote!(mut));
        let reference = self.layout.locals.is_borrowed[var].then(|| quote!(&));
        quote!(#mutable #name: #reference #ty)
    }

    /// The `let` of a local that gets its value later.
    pub(super) fn announce(&self, var: VarId) -> TokenStream {
        let (name, ty, binding) = (&self.names.vars[&var], self.ty(self.types.of_var(var)), self.binding(var));
        if self.layout.optional[var] {
            quote!(let #name: Maybe<#ty> = Maybe::new(None);)
        } else {
            quote!(let #binding;)
        }
    }

    /// The `const`s for the literals that functions read from the program's scope.
    pub(super) fn constant_items(&mut self) -> TokenStream {
        let mut items = TokenStream::new();
        for &var in &self.program[TOP].vars {
            if let (Storage::Constant(value), Some(name)) =
                (self.layout.storage[var], self.names.vars.get(&var).cloned())
            {
                let (ty, value) = (self.ty(self.types.of_var(var)), self.value(value).rust);
                items.extend(quote!(const #name: #ty = #value;));
            }
        }
        items
    }
}

pub(super) fn object_repr(scope: ScopeId) -> Repr {
    Repr::Struct { shape: scope, nullable: false }
}
