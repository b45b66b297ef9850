//! Spells a lowered program as Rust.

mod body;
mod call;
mod code;
mod control;
mod operator;
mod pattern;
mod value;

use std::collections::BTreeSet;

use code::Code;
use index_vec::IndexVec;
use pentoxide_runtime::air::internal::Gives;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::ast::{NodeId, Syntax};
use super::ir::{Body, BodyId, Expr, ExprKind, Program, SlotId};
use crate::language::{Form, Job};
use crate::rust::{Names, Parts, Places, converted_captures, number, runtime};
use crate::source::{File, Position};

pub(super) fn emit(job: &Job, syntax: &Syntax, program: &Program, form: Form) -> TokenStream {
    let runtime = runtime(job);
    let mut names = Names::default();
    let places = Places::new(&job.sources, |wanted| names.claim(wanted));
    let statics = program.iter().map(|body| names.claim(&body.name.to_uppercase())).collect();
    let (file, top) = (&job.sources[job.main], program.last_idx());
    let mut emitter = Emitter {
        syntax,
        file,
        places,
        names,
        statics,
        body: &program[top],
        scope: body::Scope::default(),
        builtins: BTreeSet::new(),
        needs_source: false,
    };
    let bodies: TokenStream = program.iter_enumerated().map(|(id, body)| emitter.body(id, body)).collect();
    let (source, places, run) =
        (emitter.needs_source.then(|| emitter.source()), emitter.places.items(), &emitter.statics[top]);
    let builtins = emitter.builtin_constants();
    let items = quote! {
        #bodies
        #builtins
        #source
        #places
    };
    let start = match form {
        Form::Main if job.options.compact => quote!(#run.execute(Style::Compact)),
        Form::Main => quote!(#run.execute(Style::Pretty)),
        _ => {
            let keys = job.options.captures.iter().map(|capture| capture.name());
            let values = converted_captures(job, &quote!(#runtime::air::capture));
            quote!(program::Code::embed(&program::#run, move || ::core::convert::From::from([#((#keys, #values)),*])))
        }
    };
    Parts { language: quote!(air), items, start, value: quote!(#runtime::air::Value), room: 0 }.into_form(job, form)
}

struct Emitter<'a> {
    syntax: &'a Syntax,
    file: &'a File,
    places: Places<'a>,
    names: Names,
    /// The static that describes each body.
    statics: IndexVec<BodyId, Ident>,
    body: &'a Body,
    scope: body::Scope,
    /// The keys of the library functions that are used as values.
    builtins: BTreeSet<&'static str>,
    needs_source: bool,
}

impl Emitter<'_> {
    fn at(&self, node: NodeId) -> TokenStream {
        self.places.at(self.file.span(self.syntax.nodes[node].span.clone()))
    }

    /// The arguments that name `node` to the runtime.
    fn in_source(&mut self, node: NodeId) -> TokenStream {
        self.needs_source = true;
        let index = number(node.raw());
        quote!(&SOURCE, #index)
    }

    fn source(&self) -> TokenStream {
        let (name, text) = (&self.file.name, &*self.file.text);
        let mut starts: Vec<usize> = self.syntax.nodes.iter().map(|node| node.span.start).collect();
        starts.sort_unstable();
        let (mut jumps, mut last) = (Vec::new(), (0, Position { line: 1, column: 1 }));
        for start in starts.into_iter().filter(|_| self.file.is_embedded) {
            let position = self.file.position(start);
            if text[last.0..start].chars().fold(last.1, Position::after) != position {
                let (offset, line, column) = (number(start), number(position.line), number(position.column));
                jumps.push(quote!((#offset, #line, #column)));
            }
            last = (start, position);
        }
        quote!(static SOURCE: Source = Source { file: #name, text: #text, jumps: &[#(#jumps),*] };)
    }

    fn key_of(&self, slot: SlotId) -> &str {
        &self.body.slots[slot].key
    }

    /// `expr` as a `want`, which is what it gives, or `Value`, or `Unit` for its effects alone.
    fn emit(&mut self, expr: &Expr, want: Gives) -> Code {
        let node = expr.node;
        let code = match &expr.kind {
            ExprKind::Constant(_) | ExprKind::Builtin(_) | ExprKind::Source { .. } if want == Gives::Unit => {
                Code::statements(quote!())
            }
            ExprKind::Constant(value) => value::constant(value, want),
            &ExprKind::Source { is_quoted } => self.quoted(node, is_quoted),
            &ExprKind::Builtin(builtin) => self.builtin(builtin),
            &ExprKind::Read(used) => self.read(used, node),
            &ExprKind::Move(used) => {
                let slot = self.slot_mut(used, node);
                Code::value(quote!(#slot.unbind()))
            }
            ExprKind::Set(target, value) => self.set(*target, value),
            ExprKind::Node(kind, parts) => self.node(*kind, parts),
            ExprKind::List(items) => self.list(items),
            ExprKind::Map(entries) => self.map(entries),
            ExprKind::Fill(template, values) => self.fill(template, values),
            ExprKind::Library { builtin, place, arguments } => self.library(*builtin, place.as_ref(), arguments, node),
            ExprKind::Call { function, input, context } => self.call(function, input, context, node),
            ExprKind::Solve { function, output } => self.solve(function, output, node),
            ExprKind::Function { body, prelude, .. } => {
                let (prelude, code) = (self.owned(prelude), &self.statics[*body]);
                Code::value(quote!(#code.function(#prelude)))
            }
            ExprKind::Block(block, statements) => self.block(*block, statements, want),
            ExprKind::Test { condition, then, otherwise } => {
                self.test(condition, then, otherwise.as_deref(), node, want)
            }
            ExprKind::Switch { key, cases, default } => self.switch(key, cases, default.as_deref(), node, want),
            ExprKind::Match { subject, arms } => self.matching(subject, arms, node, want),
            ExprKind::Represent { subject, pattern } => self.represent(subject, pattern, node),
            ExprKind::Loop { condition, body } => self.looping(condition, body, node),
            ExprKind::Iterate { source, target, body } => self.iterate(source, *target, body, node),
            ExprKind::With { items, body } => self.with(items, body, node, want),
            ExprKind::Guarded(compiled) => {
                let (compiled, evaluated) = (self.emit(compiled, want).into_owned(), self.evaluate(node).into(want));
                Code::choice(&quote!(locals.is_intact(m)), &compiled, Some(&evaluated))
            }
            ExprKind::Evaluate => self.evaluate(node),
        };
        code.into(want)
    }

    fn owned(&mut self, expr: &Expr) -> Code {
        self.emit(expr, Gives::Value).into_owned()
    }

    fn evaluate(&mut self, node: NodeId) -> Code {
        let (source, at) = (self.in_source(node), self.at(node));
        Code::value(quote!(locals.evaluate(m, #source, #at)))
    }
}
