//! Names the items after what the source calls them.

use std::collections::{BTreeMap, HashMap, HashSet};

use heck::{ToShoutySnakeCase, ToSnakeCase};
use index_vec::IndexVec;
use proc_macro2::Ident;

use crate::pagan::infer::Object;
use crate::pagan::ir::VarId;
use crate::pagan::plan::{Function, FunctionId, Key, Plan, Role};
use crate::pagan::represent::{Kind, Repr, UnionId};
use crate::rust::{Names, is_keyword};

/// Methods that every type has through a trait, and that would be found first.
const TRAIT_METHODS: &str =
    "cast clone clone_from clone_into drop eq field into into_value names ne set_field to_owned trace try_into";
/// Traits whose methods have to stay in scope.
const TRAITS: &str = "Clone Default From PartialEq PartialOrd Scope";

pub(super) struct Naming {
    /// Of the functions outside any type, the constants and the statics.
    values: Names,
    /// Those of them that no local can have, wherever it stands.
    pub reserved: HashSet<Ident>,
    pub functions: IndexVec<FunctionId, Ident>,
    pub classes: HashMap<Object, Ident>,
    pub fields: HashMap<(Object, Key), Ident>,
    pub unions: HashMap<UnionId, Ident>,
    /// The variant, and the method that gives its content.
    pub variants: HashMap<(UnionId, Kind), (Ident, Ident)>,
    pub constants: HashMap<VarId, Ident>,
    pub codes: HashMap<Object, Ident>,
}

/// The type in whose `impl` a function stands.
pub(super) fn owner(function: &Function) -> Option<Kind> {
    match function.role {
        Role::Method(object) | Role::Constructor(object) | Role::Associated(object) => Some(Kind::Struct(object)),
        Role::Helper => match function.locals[function.parameters[0]].repr {
            Repr::One(union @ Kind::Union(_)) => Some(union),
            _ => None,
        },
        _ => None,
    }
}

/// It keeps the capitals that the source has.
fn camel(name: &str) -> String {
    let capitalised =
        |word: &str| word.chars().take(1).flat_map(char::to_uppercase).chain(word.chars().skip(1)).collect::<String>();
    Some(name.split('_').map(capitalised).collect::<String>())
        .filter(|name| !name.is_empty())
        .unwrap_or_else(|| "Object".to_owned())
}

/// One that is in capitals stays as it is.
fn shouted(name: &str) -> String {
    if name.contains(char::is_lowercase) { name.to_shouty_snake_case() } else { name.to_owned() }
}

/// `name`, or what a Rust programmer would write for that keyword.
pub(super) fn spellable(name: &str) -> String {
    match name {
        "self" => "this".to_owned(),
        _ if is_keyword(name) => format!("{name}_"),
        // The glue of a bridge marks its names so.
        _ => name.trim_end_matches('\'').to_owned(),
    }
}

fn with_taken(list: &str) -> Names {
    let mut names = Names::default();
    list.split(' ').for_each(|name| _ = names.claim(name));
    names
}

fn variant_name(plan: &Plan, kind: Kind) -> String {
    camel(match kind {
        Kind::Integer => "Integer",
        Kind::Char | Kind::Text => "Text",
        Kind::Array(_) | Kind::Union(_) | Kind::Lent(_) => "Array",
        Kind::Struct(object) => &plan.classes[&object].name,
        Kind::Builtin(builtin) => builtin.name(),
        Kind::Function(function) => match &plan.closures[&function] {
            closure if closure.name.is_some() => closure.name.as_deref().unwrap_or_default(),
            closure => {
                closure.environment.map_or("Function", |scope| plan.classes[&scope].name.trim_end_matches("_scope"))
            }
        },
    })
}

impl Naming {
    pub fn new(plan: &Plan) -> Naming {
        let (mut types, mut values, mut members) =
            (with_taken(TRAITS), Names::default(), BTreeMap::<Kind, Names>::new());
        let mut member =
            |owner: Kind, name: &str| members.entry(owner).or_insert_with(|| with_taken(TRAIT_METHODS)).claim(name);
        let classes = plan
            .classes
            .iter()
            .map(|(&object, class)| (object, types.claim(&camel(class.name.trim_end_matches('\'')))))
            .collect();
        let constants: HashMap<VarId, Ident> =
            plan.constants.iter().map(|(&var, constant)| (var, values.claim(&shouted(&constant.name)))).collect();
        let functions = plan.functions.iter().map(|function| match owner(function) {
            Some(owner) => member(owner, &spellable(&function.name)),
            None if function.role == Role::Callback => Names::default().claim(&function.name),
            None => values.claim(&spellable(&function.name)),
        });
        let functions = functions.collect();
        let code = |name: Option<&str>| format!("{}_CODE", name.unwrap_or("function").to_shouty_snake_case());
        let codes: HashMap<Object, Ident> = plan
            .closures
            .iter()
            .map(|(&function, closure)| (function, values.claim(&code(closure.name.as_deref()))))
            .collect();

        let mut fields = HashMap::new();
        for (&object, class) in &plan.classes {
            let mut names = Names::default();
            fields.extend(class.fields.iter().map(|field| ((object, field.key), names.claim(&spellable(&field.name)))));
        }
        let mut variants = HashMap::new();
        for (&id, union) in &plan.unions {
            let mut names = Names::default();
            for (kind, name) in union.variants.iter().map(|&kind| (kind, variant_name(plan, kind))) {
                variants.insert(
                    (id, kind),
                    (names.claim(&name), member(Kind::Union(id), &format!("as_{}", name.to_snake_case()))),
                );
            }
        }
        let holders = holders(plan);
        let unions = plan
            .unions
            .keys()
            .map(|&id| (id, types.claim(&format!("{}Kind", camel(holders.get(&id).unwrap_or(&"Value"))))))
            .collect();
        let reserved = constants.values().chain(codes.values()).cloned().collect();
        Naming { values, reserved, functions, classes, fields, unions, variants, constants, codes }
    }

    pub fn place_function(&mut self, wanted: &str) -> Ident {
        let name = self.values.claim(wanted);
        self.reserved.insert(name.clone());
        name
    }
}

/// For each enum, a variable that holds one.
fn holders(plan: &Plan) -> HashMap<UnionId, &str> {
    let fields = plan.classes.values().flat_map(|class| &class.fields).map(|field| (field.repr, &*field.name));
    let written = plan.functions.iter().filter(|function| function.role != Role::Helper);
    let locals = written.flat_map(|function| &function.locals).map(|local| (local.repr, &*local.name));
    let mut holders = HashMap::new();
    for (repr, name) in fields.chain(locals) {
        if let Some(Kind::Union(union)) = repr.kind() {
            holders.entry(union).or_insert(name);
        }
    }
    holders
}
