//! Spells the decisions of inference and layout as Rust.

mod builtin;
mod call;
mod code;
mod control;
mod convert;
mod field;
mod function;
mod names;
mod operator;
mod scope;
mod variable;

use std::collections::{BTreeSet, HashMap};

use code::Code;
use names::Naming;
use proc_macro2::TokenStream;
use quote::quote;

use super::infer::{Repr, Types};
use super::ir::{ExprId, Kind, Program, ScopeId, ScopeKind, TOP};
use super::layout::Layout;
use crate::language::{Dialect, Form, Job};
use crate::rust::{Parts, Places, converted_captures, runtime};

pub(super) fn emit(job: &Job, program: &Program, types: &Types, layout: &Layout, form: Form) -> TokenStream {
    let runtime = runtime(job);
    let mut names = Naming::new(program, types, layout, job.options.captures.len());
    let places = Places::new(&job.sources, |wanted| names.fresh(wanted));
    let mut emitter = Emitter {
        program,
        types,
        layout,
        names,
        places,
        dialect: job.options.dialect,
        context: Context::Frame(TOP),
        helpers: Helpers::default(),
        valued: BTreeSet::new(),
    };
    let items = emitter.items();
    let run = &emitter.names.functions[TOP];
    let start = if form == Form::Main {
        quote!(executable(#run))
    } else {
        let captures = converted_captures(job, &quote!(#runtime::pagan::capture));
        match job.options.captures.len() {
            0 => quote!(#runtime::pagan::embed(program::#run)),
            _ => quote!(#runtime::pagan::embed(move || program::#run(#(#captures),*))),
        }
    };
    Parts { language: quote!(pagan), items, start, value: quote!(#runtime::pagan::Value), room: 0 }.into_form(job, form)
}

struct Emitter<'a> {
    program: &'a Program<'a>,
    types: &'a Types,
    layout: &'a Layout,
    names: Naming,
    places: Places<'a>,
    dialect: Dialect,
    context: Context,
    helpers: Helpers,
    /// The functions that are made into values.
    valued: BTreeSet<ScopeId>,
}

/// The Rust function that is being written.
enum Context {
    Frame(ScopeId),
    /// One that several operations share. It is passed their place, and the expressions that they have evaluated.
    Helper {
        passed: HashMap<ExprId, Code>,
        takes_globals: bool,
    },
}

#[derive(Default)]
struct Helpers {
    items: TokenStream,
    /// The name of the helper that has this text.
    known: HashMap<String, proc_macro2::Ident>,
}

impl Emitter<'_> {
    fn items(&mut self) -> TokenStream {
        let (program, reached) = (self.program, &self.types.flow.reached);
        let functions = program.scopes.indices().filter(|&id| program[id].kind == ScopeKind::Function && reached[id]);
        let functions: TokenStream = functions.chain([TOP]).map(|frame| self.function(frame)).collect();
        let scopes: TokenStream = program.scopes.indices().filter_map(|scope| self.scope_items(scope)).collect();
        let codes: TokenStream = std::mem::take(&mut self.valued).into_iter().map(|id| self.code_item(id)).collect();
        let (constants, helpers, places) = (self.constant_items(), &self.helpers.items, self.places.items());
        quote! {
            #constants
            #scopes
            #functions
            #helpers
            #codes
            #places
        }
    }

    /// The place that an error in `expr` names.
    fn at(&self, expr: ExprId) -> TokenStream {
        match &self.context {
            Context::Frame(_) => self.places.at(self.program[expr].span),
            Context::Helper { .. } => {
                let place = &self.names.place;
                quote!(#place)
            }
        }
    }

    /// `expr`, in the type that inference gives it.
    fn value(&mut self, expr: ExprId) -> Code {
        self.emit(expr, self.types.of_expr(expr))
    }

    /// `expr`, as a `want`.
    fn emit(&mut self, expr: ExprId, want: Repr) -> Code {
        let code = self.loosely(expr, want);
        self.cast(code, want)
    }

    /// The statements that run `expr` for its effects.
    fn effects(&mut self, expr: ExprId) -> TokenStream {
        self.emit(expr, Repr::Unit).rust.body().clone()
    }

    /// `expr`, as a `want` where that comes naturally.
    fn loosely(&mut self, expr: ExprId, want: Repr) -> Code {
        if let Context::Helper { passed, .. } = &self.context
            && let Some(code) = passed.get(&expr)
        {
            return code.clone();
        }
        match &self.program[expr].kind {
            _ if want == Repr::Unit && self.is_inert(expr) => Code::statements(quote!()),
            Kind::Integer(0) => self.zero(want),
            &Kind::Integer(value) => Code::integer(value, want),
            Kind::String(text) => Code::string(text, want),
            &Kind::Builtin(builtin) => builtin::value(builtin),
            &Kind::Capture(index) => {
                let parameter = &self.names.captures[index];
                Code::atom(quote!(#parameter), Repr::Value)
            }
            &Kind::Function(function) => self.function_value(function, &variable::Origin::Name(expr)),
            &Kind::Struct(shape) => self.struct_literal(shape),
            Kind::Read(lookup) => self.read(expr, lookup, want),
            Kind::Assign(lookup, value) => self.assign(expr, lookup, *value, want),
            &Kind::Declare(var, value) => self.declare(expr, var, value, want),
            Kind::Field(object, name) => self.field(expr, *object, name),
            Kind::SetField { value, object, name } => self.set_field(expr, *object, name, *value, want),
            Kind::Call(callee, arguments) => self.call(expr, *callee, arguments, want),
            &Kind::Unary(operator, operand) => self.unary(expr, operator, operand),
            &Kind::Binary(operator, left, right) => self.binary(expr, operator, left, right),
            &Kind::Logic(operator, left, right) => self.logic(operator, left, right, want),
            &Kind::If(condition, then, otherwise) => self.conditional(condition, then, otherwise, want),
            &Kind::While(condition, body) => self.repeat(condition, body, want),
            Kind::Block(_) => self.block(expr, want),
        }
    }

    /// Whether `expr` has no effect and cannot fail.
    fn is_inert(&self, expr: ExprId) -> bool {
        match &self.program[expr].kind {
            Kind::Integer(_) | Kind::String(_) | Kind::Builtin(_) | Kind::Function(_) => true,
            Kind::Read(lookup) => lookup.sure.is_some(),
            _ => false,
        }
    }
}
