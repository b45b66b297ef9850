//! Puts what inference has found, in all the copies of a function, into words.
//!
//! ```text
//! function (item: integer or string) -> struct List or 0
//! ```

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use index_vec::{IndexVec, index_vec};

use super::index::Names;
use crate::language::Index;
use crate::pagan::infer::{ArrayId, Atoms, CopyId, Object, Type, Typing};
use crate::pagan::ir::{ExprId, Kind, ScopeId, ScopeKind, VarId};

/// No more kinds, and no more fields, are listed.
const MAX_LISTED: usize = 12;

/// All the values of some types.
#[derive(Default, PartialEq, Eq, Hash)]
struct Values {
    scalars: BTreeSet<&'static str>,
    arrays: BTreeSet<ArrayId>,
    objects: BTreeSet<Object>,
}

impl<'a> FromIterator<&'a Type> for Values {
    fn from_iter<I: IntoIterator<Item = &'a Type>>(types: I) -> Values {
        let mut values = Values::default();
        for ty in types {
            let scalars = [(Atoms::ZERO, "0"), (Atoms::NONZERO, "integer"), (Atoms::STRING, "string")];
            values.scalars.extend(scalars.into_iter().filter(|own| ty.atoms.meets(own.0)).map(|own| own.1));
            values
                .scalars
                .extend(ty.is_any().then_some("anything").into_iter().chain(ty.builtins().map(|_| "builtin function")));
            values.arrays.extend(ty.array);
            values.objects.extend(&ty.objects);
        }
        values
    }
}

pub(super) struct Found<'a> {
    pub typing: &'a Typing<'a>,
    copies: IndexVec<ScopeId, Vec<CopyId>>,
}

fn listed(items: impl Iterator<Item = String>, separator: &str) -> String {
    let mut items = Vec::from_iter(items.take(MAX_LISTED + 1));
    items.iter_mut().skip(MAX_LISTED).for_each(|last| "...".clone_into(last));
    items.join(separator)
}

impl<'a> Found<'a> {
    pub fn of(typing: &'a Typing<'a>) -> Found<'a> {
        let mut copies = index_vec![Vec::new(); typing.program.scopes.len()];
        typing.copies.iter_enumerated().for_each(|(id, copy)| copies[copy.frame].push(id));
        Found { typing, copies }
    }

    /// A declaration has the type of all that its variable holds from there on.
    fn types(&self, expr: ExprId) -> impl Iterator<Item = &'a Type> {
        let (typing, program) = (self.typing, self.typing.program);
        let web = if let Kind::Declare(var, _) = program[expr].kind {
            typing.graph.destination(program, var, expr)
        } else {
            None
        };
        let node = web.unwrap_or(typing.graph.of_expr[expr]);
        self.copies[program.frame_of(expr)].iter().map(move |&copy| typing.of_node(copy, node))
    }

    fn parameter(&self, var: VarId) -> Values {
        let (typing, copies) = (self.typing, &self.copies[self.typing.program[var].scope]);
        copies.iter().map(|&copy| typing.of_node(copy, typing.graph.parameters[&var])).collect()
    }

    /// Those that `expr` may be.
    pub fn structs(&self, expr: ExprId) -> BTreeSet<ScopeId> {
        let escaped = self.types(expr).any(Type::is_any).then(|| self.typing.escaped.objects.keys());
        let objects = self.types(expr).flat_map(|ty| &ty.objects).chain(escaped.into_iter().flatten());
        objects.filter(|&&object| self.typing.is_struct(object)).map(|object| object.scope).collect()
    }

    pub fn describe(&self, names: &Names, index: &mut Index) {
        let (program, mut known) = (self.typing.program, HashMap::<Values, Arc<str>>::new());
        let exprs =
            program.exprs.indices().filter_map(|expr| Some((names.span(program, expr)?, self.types(expr).collect())));
        let parameters = program.scopes.iter().zip(&names.literals).flat_map(|(scope, literal)| {
            literal.parameters.iter().zip(&scope.parameters).map(|(&span, &var)| (span, self.parameter(var)))
        });
        let typed = exprs.chain(parameters).filter(|(_, values)| *values != Values::default());
        index.types.extend(typed.map(|(span, values)| {
            (span, known.entry(values).or_insert_with_key(|values| self.spelled(values, 0).into()).clone())
        }));
    }

    /// It says less the deeper it is in another.
    fn spelled(&self, values: &Values, depth: usize) -> String {
        let has = |scalar: &str| values.scalars.contains(scalar);
        if has("anything") || *values == Values::default() {
            return if has("anything") { "anything" } else { "never" }.to_owned();
        }
        let array = (!values.arrays.is_empty()).then(|| {
            let elements = values.arrays.iter().map(|&array| &self.typing.elements[array]);
            match (depth < 3).then(|| self.spelled(&elements.collect(), depth + 1)) {
                Some(element) if element.contains(" or ") => format!("array of ({element})"),
                Some(element) => format!("array of {element}"),
                None => "array".to_owned(),
            }
        });
        let objects = Vec::from_iter(values.objects.iter().copied());
        let objects = objects.chunk_by(|a, b| a.scope == b.scope).take(MAX_LISTED + 1);
        let depth = depth + usize::from(objects.clone().nth(1).is_some());
        let scalars = values.scalars.iter().filter(|&&scalar| scalar != "0").map(|&scalar| scalar.to_owned());
        let mut kinds = Vec::from_iter(scalars.chain(array).chain(objects.map(|alike| self.object(alike, depth))));
        kinds.dedup();
        match (has("0") && !has("integer"), kinds.is_empty()) {
            (true, true) => kinds.push("integer".to_owned()),
            (true, false) => kinds.push("0".to_owned()),
            (false, _) => {}
        }
        listed(kinds.into_iter(), " or ")
    }

    /// What one literal makes.
    fn object(&self, alike: &[Object], depth: usize) -> String {
        let (typing, id) = (self.typing, alike[0].scope);
        let (program, scope) = (typing.program, &typing.program[id]);
        let typed = |var: VarId, values: Values| match values == Values::default() {
            true => program[var].name.to_string(),
            false => format!("{}: {}", program[var].name, self.spelled(&values, depth + 1)),
        };
        if scope.kind == ScopeKind::Struct {
            // A struct that its function returns goes by the name of that.
            let is_result = program.statements(program[scope.frame].body).last() == Some(&scope.literal);
            let label = program[scope.frame].label.as_ref().filter(|_| is_result).or(scope.label.as_ref());
            let name = label
                .or(program[scope.frame].label.as_ref())
                .map_or("struct".to_owned(), |name| format!("struct {name}"));
            let field =
                |&var: &VarId| typed(var, alike.iter().map(|object| typing.of_shared(object.copy, var)).collect());
            return if depth > 0 {
                name
            } else {
                format!("{name} {{ {} }}", listed(scope.vars.iter().map(field), ", "))
            };
        } else if depth > 0 {
            return "function".to_owned();
        }
        let parameters = listed(scope.parameters.iter().map(|&var| typed(var, self.parameter(var))), ", ");
        let result = (!self.copies[id].is_empty()).then(|| self.spelled(&self.types(scope.body).collect(), 1));
        format!("function ({parameters}){}", result.map_or(String::new(), |result| format!(" -> {result}")))
    }
}
