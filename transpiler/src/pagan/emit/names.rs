//! Gives everything its Rust name. The source's names come first, and generated ones keep out of their way.

use std::collections::{HashMap, HashSet};

use heck::{ToShoutySnakeCase, ToSnakeCase, ToUpperCamelCase};
use index_vec::IndexVec;
use proc_macro2::Ident;

use crate::pagan::infer::Types;
use crate::pagan::ir::{Kind, Program, ScopeId, ScopeKind, TOP, VarId};
use crate::pagan::layout::{Layout, Storage};
use crate::rust::Names;

pub(super) struct Naming {
    pub functions: IndexVec<ScopeId, Ident>,
    /// The Rust struct of a scope.
    pub types: IndexVec<ScopeId, Ident>,
    /// The local that holds a scope's object in the frame that makes it.
    pub instances: IndexVec<ScopeId, Ident>,
    /// A variable's local, field or constant.
    pub vars: HashMap<VarId, Ident>,
    pub captures: Vec<Ident>,
    pub this: Ident,
    pub outer: Ident,
    pub order: Ident,
    pub value: Ident,
    pub last: Ident,
    pub place: Ident,
    pub object: Ident,
    pub name: Ident,
    pub depth: Ident,
    codes: HashMap<ScopeId, Ident>,
    arguments: Vec<Ident>,
    items: Names,
    /// Every name that a local has, in any function.
    locals: HashSet<Ident>,
}

impl Naming {
    pub fn new(program: &Program, types: &Types, layout: &Layout, captures: usize) -> Naming {
        let (mut items, mut type_names) = (Names::default(), Names::default());
        let reached = |scope: ScopeId| types.flow.reached[program[scope].frame];
        let mut functions = HashMap::new();
        for (id, scope) in program.scopes.iter_enumerated().filter(|&(id, _)| reached(id)) {
            if let (ScopeKind::Function, Some(label)) = (scope.kind, &scope.label) {
                functions.insert(id, items.claim(label));
            }
        }
        let vars = name_vars(program, types, layout, &mut items);
        let locals: HashSet<Ident> = vars.values().cloned().collect();
        let mut fresh = |wanted: &str| items.claim_unless(wanted, |name| locals.contains(name));

        let scope = fresh("scope");
        let titles: IndexVec<ScopeId, String> = program.scopes.indices().map(|id| title(program, id)).collect();
        let unused = scope.clone();
        Naming {
            functions: (program.scopes.indices())
                .map(|id| match program[id].kind {
                    ScopeKind::Program => fresh("run"),
                    ScopeKind::Function if reached(id) => functions
                        .remove(&id)
                        .unwrap_or_else(|| fresh(&format!("{}_closure", titles[id].to_snake_case()))),
                    _ => unused.clone(),
                })
                .collect(),
            types: (program.scopes.indices())
                .map(|id| match program[id].kind {
                    _ if !layout.scopes[id].has_object => unused.clone(),
                    ScopeKind::Program => type_names.claim("Globals"),
                    ScopeKind::Function => type_names.claim(&format!("{}Scope", titles[id].to_upper_camel_case())),
                    ScopeKind::Struct => type_names.claim(&titles[id].to_upper_camel_case()),
                })
                .collect(),
            instances: (program.scopes.indices())
                .map(|id| match program[id].kind {
                    ScopeKind::Program => fresh("globals"),
                    ScopeKind::Struct if reached(id) => fresh(&format!("new_{}", titles[id].to_snake_case())),
                    _ => scope.clone(),
                })
                .collect(),
            captures: (0..captures).map(|_| fresh("captured")).collect(),
            this: fresh("this"),
            outer: fresh("outer"),
            order: fresh("order"),
            value: fresh("value"),
            last: fresh("last"),
            place: fresh("place"),
            object: fresh("object"),
            name: fresh("name"),
            depth: fresh("_depth"),
            codes: HashMap::new(),
            arguments: Vec::new(),
            vars,
            items,
            locals,
        }
    }

    pub fn fresh(&mut self, wanted: &str) -> Ident {
        self.items.claim_unless(wanted, |name| self.locals.contains(name))
    }

    /// The static that describes `function`.
    pub fn code(&mut self, program: &Program, function: ScopeId) -> Ident {
        if !self.codes.contains_key(&function) {
            let label = program[function].label.as_deref().map(str::to_owned);
            let wanted = label.unwrap_or_else(|| format!("{}_closure", title(program, function)));
            let name = self.fresh(&wanted.to_shouty_snake_case());
            self.codes.insert(function, name);
        }
        self.codes[&function].clone()
    }

    /// A helper's parameter at `index`.
    pub fn argument(&mut self, index: usize) -> Ident {
        while self.arguments.len() <= index {
            let name = self.fresh("argument");
            self.arguments.push(name);
        }
        self.arguments[index].clone()
    }
}

/// Names the constants as items, and then the other variables apart from all items and from the rest of their frame.
fn name_vars(program: &Program, types: &Types, layout: &Layout, items: &mut Names) -> HashMap<VarId, Ident> {
    let mut vars = HashMap::new();
    for &var in &program[TOP].vars {
        if let Storage::Constant(value) = layout.storage[var]
            && matches!(program[value].kind, Kind::Integer(_) | Kind::String(_))
        {
            vars.insert(var, items.claim(&program[var].name));
        }
    }
    let mut frames: HashMap<ScopeId, Names> = HashMap::new();
    for (id, var) in program.vars.iter_enumerated() {
        let frame = program[var.scope].frame;
        if types.flow.reached[frame] && !matches!(layout.storage[id], Storage::Constant(_)) {
            vars.insert(id, frames.entry(frame).or_default().claim_inside(items, &var.name));
        }
    }
    vars
}

/// What to call a scope: its own name, or that of the nearest one around it.
fn title(program: &Program, scope: ScopeId) -> String {
    let label = program.outward(scope).find_map(|scope| program[scope].label.as_deref());
    label.filter(|label| label.contains(|c: char| c.is_ascii_alphabetic())).unwrap_or("anonymous").to_owned()
}
