//! Spells a program as Rust. Arithmetic on what is sure to be numbers stays in `f64`.

use pentoxide_runtime::bestpl::internal::parse_double;
use pentoxide_runtime::bestpl::prelude::Builtin;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::check::Expr;
use crate::language::{Form, Job};
use crate::rust::{Names, Parts, Places, converted_captures, float, number, runtime};
use crate::source::Sources;

/// How many expressions go into one function, since `rustc` is slow on long ones.
const PART_SIZE: usize = 100;
/// More operands are a slice, since `rustc` recurses on a chain.
const MAX_CHAIN: usize = 8;

pub(super) fn emit(job: &Job, program: &[Expr], form: Form) -> TokenStream {
    let runtime = runtime(job);
    let (mut names, captures) = (Names::default(), &job.options.captures);
    let places = Places::new(&job.sources, &[], |wanted| names.claim(wanted));
    let variables =
        captures.iter().filter(|capture| capture.ty.is_none()).map(|capture| names.claim(&capture.name())).collect();
    let emitter = Emitter { places, variables, debugged: job.options.debug.then_some(&job.sources) };

    let converted = converted_captures(job, &quote!(#runtime::bestpl::prelude::capture));
    let values = converted.iter().zip(captures).filter(|(_, capture)| capture.ty.is_none()).map(|(value, _)| value);
    let (mut parameters, mut passed, mut given) = (Vec::new(), Vec::new(), Vec::new());
    if !emitter.variables.is_empty() {
        parameters.push(quote!(variables: &[Value]));
        passed.push(quote!(variables));
        given.push(quote!(&[#(#values),*]));
    }
    if let Some(dictionary) = captures.iter().find(|capture| capture.ty.is_some()).map(|capture| &capture.variable) {
        parameters.push(quote!(words: &Dictionary));
        passed.push(quote!(words));
        given.push(quote!(&#dictionary));
    }

    let (last, before) =
        program.split_last().map_or((quote!(Value::NULL), &[][..]), |(last, before)| (emitter.value(last), before));
    let statements: Vec<&Expr> = before.iter().filter(|expr| !matches!(expr, Expr::Word(_))).collect();
    let (parts, rest) = statements.as_chunks::<PART_SIZE>();
    let rest = Vec::from_iter(rest.iter().map(|expr| emitter.value(expr)));
    let part_names: Vec<Ident> = parts.iter().map(|_| names.claim("part")).collect();
    let (parameters, passed) = (quote!(#(#parameters),*), quote!(#(#passed),*));
    let parts = Vec::from_iter(parts.iter().zip(&part_names).map(|(part, name)| {
        let statements = part.iter().map(|expr| emitter.plain_statement(expr));
        quote!(#[inline(never)] fn #name(#parameters) { #(#statements)* })
    }));
    let (variables, indices, places) =
        (&emitter.variables, (0..emitter.variables.len()).map(number), emitter.places.items());
    let items = quote! {
        #(const #variables: usize = #indices;)*
        #(#parts)*
        pub fn run(#parameters) -> Value {
            #(#part_names(#passed);)*
            #(#rest;)*
            #last
        }
        #places
    };
    let start = match form {
        Form::Main if job.options.debug => quote!(executable(|| debug::run(|| drop(run())))),
        Form::Main => quote!(executable(|| drop(run()))),
        _ => quote!(#runtime::bestpl::prelude::embedded(|| program::run(#(#given),*))),
    };
    Parts { language: quote!(bestpl), items, start, value: quote!(#runtime::bestpl::Value), room: 0 }
        .into_form(job, form)
}

struct Emitter<'a> {
    places: Places<'a>,
    variables: Vec<Ident>,
    /// The program's text, if it is built for the debugger.
    debugged: Option<&'a Sources>,
}

fn is_number(expr: &Expr) -> bool {
    match expr {
        Expr::Word(word) => parse_double(word).is_some(),
        Expr::Builtin(builtin, arguments, _) => *builtin != Builtin::Print && arguments.iter().all(is_number),
        Expr::Captured(..) | Expr::Open(..) => false,
    }
}

impl Emitter<'_> {
    /// An `f64`.
    fn number(&self, expr: &Expr) -> TokenStream {
        match expr {
            Expr::Builtin(builtin, arguments, _) => {
                let numbers = arguments.iter().map(|argument| self.number(argument));
                match (builtin, arguments.len()) {
                    (Builtin::Add, 1..=MAX_CHAIN) => quote!(inexact_sum(#(#numbers)+*)),
                    (Builtin::Add, _) => quote!(sum(&[#(#numbers),*])),
                    (_, 1..=MAX_CHAIN) => {
                        let product = numbers.reduce(|product, number| quote!(#product * #number));
                        quote!(inexact(#product))
                    }
                    _ => quote!(product(&[#(#numbers),*])),
                }
            }
            Expr::Word(word) => float(parse_double(word).unwrap_or_default(), "f64"),
            Expr::Captured(..) | Expr::Open(..) => unreachable!("it is not sure to be a number"),
        }
    }

    /// A statement of a long program. It makes no `Value` if it can, since one costs `rustc` the code to drop it.
    fn plain_statement(&self, expr: &Expr) -> TokenStream {
        match expr {
            _ if self.debugged.is_some() => [self.value(expr), quote!(;)].into_iter().collect(),
            Expr::Builtin(Builtin::Print, arguments, _)
                if arguments.iter().all(|argument| matches!(argument, Expr::Word(_)) || is_number(argument)) =>
            {
                let (mut pieces, mut text) = (TokenStream::new(), String::new());
                for argument in arguments {
                    if let Expr::Word(word) = argument {
                        text += word;
                    } else {
                        let (before, number) = (std::mem::take(&mut text), self.number(argument));
                        pieces.extend((!before.is_empty()).then(|| quote!(write_text(#before);)));
                        pieces.extend(quote!(write_number(#number);));
                    }
                }
                text.push('\n');
                quote!(#pieces write_text(#text);)
            }
            _ if is_number(expr) => {
                let number = self.number(expr);
                quote!(#number;)
            }
            _ => {
                let value = self.value(expr);
                quote!(discard(#value);)
            }
        }
    }

    fn values(&self, arguments: &[Expr]) -> TokenStream {
        let values = arguments.iter().map(|argument| self.value(argument));
        quote!([#(#values),*])
    }

    fn value(&self, expr: &Expr) -> TokenStream {
        let (function, arguments, span) = match expr {
            Expr::Word(word) => return quote!(Value::word(#word)),
            Expr::Builtin(..) if is_number(expr) && self.debugged.is_none() => {
                let number = self.number(expr);
                return quote!(Value::from(#number));
            }
            Expr::Builtin(builtin, arguments, span) => {
                let (values, at) = (self.values(arguments), self.places.at(*span));
                let call = match builtin {
                    Builtin::Print => quote!(print(#values)),
                    Builtin::Add => quote!(Builtin::Add.apply(&#values, #at)),
                    Builtin::Multiply => quote!(Builtin::Multiply.apply(&#values, #at)),
                };
                let word = self.debugged.map(|sources| sources.text(*span));
                return word.map_or(call.clone(), |word| quote!(debug::leave(debug::enter(#word, #at), #call)));
            }
            Expr::Captured(index, arguments, span) => {
                let name = &self.variables[*index];
                (quote!(variables[#name].clone()), arguments, span)
            }
            Expr::Open(word, arguments, span) => (quote!(words.look_up(Value::word(#word))), arguments, span),
        };
        let (values, at) = (self.values(arguments), self.places.at(*span));
        // With a closure for the arguments, `rustc` would reach its recursion limit at 128 levels.
        quote!(match #function { head if head.is_operator() => head.apply(&#values, #at), head => head })
    }
}
