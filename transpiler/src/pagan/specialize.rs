//! Gives a function that is used at several types a copy for each, so that inference keeps them apart.
//!
//! Only direct calls of the program's own named functions go to copies, so any plan leaves the meaning as it is.

use std::collections::{HashMap, HashSet};

use super::ast::Node;
use super::infer::{self, Object, Repr, Type, Types};
use super::ir::{Copies, CopyId, ExprId, Kind, NodeId, Program, ScopeId, TOP};
use super::resolve;
use crate::language::Job;

/// A larger program gets no copies, since each round of inference would show in its build.
const MAX_PROGRAM: usize = 30_000;
/// How many expressions the copies may add, beyond as many as the program has.
const ALLOWANCE: usize = 2_000;

/// The program with the copies that help, and its types.
pub(super) fn specialize<'ast>(
    job: &Job,
    syntax: &'ast [Node],
    plain: Program<'ast>,
    is_hosted: bool,
) -> (Program<'ast>, Types) {
    let types = infer::infer(&plain, is_hosted);
    if plain.exprs.len() > MAX_PROGRAM {
        return (plain, types);
    }
    let mut planner = Planner::new(&plain, &types);
    let attempt = |copies: &Copies| {
        let program = resolve::bind(job, syntax, copies);
        let types = infer::infer(&program, is_hosted);
        (program, types)
    };
    loop {
        let mut copies = planner.copy_for_each_call();
        if copies.functions.is_empty() {
            return (plain, types);
        }
        let (program, types) = attempt(&copies);
        let mingled = mingled(&program, &types, &copies);
        if mingled.is_empty() {
            merge_alike(&mut copies, &program, &types);
            return attempt(&copies);
        }
        planner.blurred.retain(|function, _| !mingled.contains(function));
    }
}

struct Planner {
    /// The functions that have values of no one type, with their sizes.
    blurred: HashMap<NodeId, usize>,
    /// The direct calls that can run in each named function, or outside all, and whom they call.
    calls: HashMap<Option<NodeId>, Vec<(NodeId, NodeId)>>,
    budget: usize,
}

/// The named function of the program's own scope that `scope` is, or is inside.
fn owner(program: &Program, scope: ScopeId) -> Option<ScopeId> {
    program
        .outward(scope)
        .find(|&scope| program[scope].parent == Some(TOP))
        .filter(|scope| program.copyable.contains_key(scope))
}

impl Planner {
    fn new(program: &Program, types: &Types) -> Planner {
        let mut planner =
            Planner { blurred: HashMap::new(), calls: HashMap::new(), budget: program.exprs.len() + ALLOWANCE };
        let callee = |call: ExprId| {
            let Kind::Call(callee, _) = program[call].kind else { return None };
            let Kind::Read(lookup) = &program[callee].kind else { return None };
            let var = lookup.settled().filter(|var| types.flow.methods.contains(var))?;
            let Kind::Function(function) = program[program.only_initializer(var)?].kind else { return None };
            program.copyable.get(&function).map(|copyable| copyable.0)
        };
        for expr in types.flow.live(program) {
            let (owner, ty) = (owner(program, program[expr].scope), &types.flow.exprs[expr]);
            let is_one_function = matches!(ty.objects[..], [Object::Function(_) | Object::Builtin(_)]);
            if let Some(owner) =
                owner.filter(|_| types.of_expr(expr) == Repr::Value && !is_one_function && types.demand.used[expr])
            {
                let literal = program[owner].literal;
                planner.blurred.insert(program.copyable[&owner].0, literal.index() - program[literal].first.index());
            }
            let site = callee(expr).map(|callee| (program.call_nodes[&expr], callee));
            planner.calls.entry(owner.map(|owner| program.copyable[&owner].0)).or_default().extend(site);
        }
        planner
    }

    /// A recursive call goes to the copy that it came from.
    fn copy_for_each_call(&self) -> Copies {
        let (mut copies, mut left) = (Copies::default(), self.budget);
        let mut roots: Vec<Option<NodeId>> = self
            .calls
            .keys()
            .copied()
            .filter(|owner| owner.is_none_or(|owner| !self.blurred.contains_key(&owner)))
            .collect();
        roots.sort();
        let mut pending: std::collections::VecDeque<(Option<NodeId>, Vec<CopyId>)> =
            roots.into_iter().map(|root| (root, Vec::new())).collect();
        while let Some((function, callers)) = pending.pop_front() {
            for &(call, callee) in self.calls.get(&function).into_iter().flatten() {
                let copy = callers.iter().copied().find(|&caller| copies.functions[caller] == callee).or_else(|| {
                    left = left.checked_sub(*self.blurred.get(&callee)?)?;
                    let copy = copies.functions.push(callee);
                    pending.push_back((Some(callee), [&callers[..], &[copy]].concat()));
                    Some(copy)
                });
                copies.calls.extend(copy.map(|copy| ((callers.last().copied(), call), copy)));
            }
        }
        copies
    }
}

/// The functions whose copies make structs or closures that end up in one place, which only adds cases to tell apart.
fn mingled(program: &Program, types: &Types, copies: &Copies) -> HashSet<NodeId> {
    let mut mingled = HashSet::new();
    for ty in types.flow.exprs.iter().chain(&types.flow.elements).filter(|ty| ty.objects.len() > 1) {
        let mut seen = HashMap::new();
        for scope in ty.shapes().chain(ty.functions()) {
            let (Some(owner), Some(syntax)) = (owner(program, scope), program[scope].syntax) else { continue };
            mingled.extend(seen.insert(std::ptr::from_ref(syntax), scope).map(|_| program.copyable[&owner].0));
        }
    }
    // So many that inference gave up on them have mingled too.
    let escaped = types
        .flow
        .escaped
        .iter()
        .filter_map(|object| if let Object::Struct(shape) = object { owner(program, *shape) } else { None });
    mingled.extend(escaped.map(|owner| program.copyable[&owner].0));
    mingled.retain(|function| copies.functions.iter().any(|copied| copied == function));
    mingled
}

/// Sends the calls of copies that take and give the same to the first of them.
fn merge_alike(copies: &mut Copies, program: &Program, types: &Types) {
    let (mut firsts, mut merged) = (HashMap::new(), HashMap::new());
    let widened = |ty: &Type| (types.reprs.of(ty), ty.objects.clone());
    for scope in program.scopes.indices() {
        let Some(&(function, Some(copy))) = program.copyable.get(&scope) else { continue };
        let parameters = program[scope].parameters.iter().map(|&parameter| &types.flow.vars[parameter]);
        let signature: Vec<(Repr, Vec<Object>)> =
            parameters.chain([&types.flow.exprs[program[scope].body]]).map(widened).collect();
        merged.insert(copy, *firsts.entry((function, signature)).or_insert(copy));
    }
    copies.calls.values_mut().for_each(|copy| *copy = merged[copy]);
}
