//! Whole-program inference: what each expression can hold, in each of the copies that a function needs.
//!
//! It first splits far more than is needed. A function gets a copy for each combination of argument types, one that makes
//! an object gets a copy for each call, and an object belongs to the copy that made it. Where two objects of one literal
//! meet in a type, their copies become one. Then it merges the copies that came out alike:
//!
//! ```text
//! var a = List()  a.add(1)        `List` and `add` for integers
//! var b = List()  b.add("one")    `List` and `add` for strings
//! var c = List()  c.add(2)        the same as `a`
//! ```
//!
//! Merging only widens types, so it is always safe. If that takes too long or leaves too much code, it starts again and
//! splits less.

mod compact;
mod copies;
mod escape;
mod evaluate;
mod group;
mod makers;
mod solver;
mod ty;

use std::collections::{BTreeMap, BTreeSet, HashSet};

use index_vec::IndexVec;
pub(super) use ty::{ArrayId, Atoms, CopyId, MAIN, Object, Type};

use super::flow::{self, Graph, NodeId};
use super::ir::{ExprId, Lookup, Program, ScopeId, ScopeKind, VarId};
use super::syntax::ast::Name;

/// How far an attempt goes.
#[derive(Clone, Copy)]
struct Allowance {
    /// The expressions that the copies of one function may have together.
    expressions: usize,
    /// A type that would list more becomes [`Atoms::ANY`]. That bounds the time taken, and the length of a `match`.
    objects: usize,
}

const ALLOWANCES: [Allowance; 4] = [
    Allowance { expressions: 400_000, objects: 256 },
    Allowance { expressions: 20_000, objects: 256 },
    Allowance { expressions: 2_000, objects: 64 },
    Allowance { expressions: 0, objects: 64 },
];
/// So many for each node of the program, and so many more.
type Bound = (usize, usize);
/// The nodes that the merged copies may have.
const GROWTH: Bound = (3, 20_000);
/// The steps that an attempt may take. Ordinary programs take up to 15 for each node.
const PATIENCE: Bound = (60, 100_000);

/// A frame, for some of its calls.
pub(super) struct FrameCopy {
    pub frame: ScopeId,
    /// The copy of the frame that defines it.
    pub parent: Option<CopyId>,
    types: Vec<Type>,
    /// Where a call goes, for each function that it can reach.
    pub calls: BTreeMap<(ExprId, ScopeId), CopyId>,
}

/// What inference lost track of. Code reaches it through tables.
#[derive(Default)]
pub(super) struct Escaped {
    /// With the copy that an unknown caller gets, for a function.
    pub objects: BTreeMap<Object, Option<CopyId>>,
    pub array: Option<ArrayId>,
    /// The fields that are read, and those that are assigned, on a value that could be anything.
    reads: BTreeSet<Name>,
    writes: BTreeSet<Name>,
    /// The variables that hold one function and that nothing in the program assigns.
    methods: HashSet<VarId>,
}

/// The result of inference, apart from what it is about.
struct Solution {
    copies: IndexVec<CopyId, FrameCopy>,
    elements: IndexVec<ArrayId, Type>,
    escaped: Escaped,
}

pub(super) struct Typing<'a> {
    pub program: &'a Program<'a>,
    pub graph: Graph,
    pub copies: IndexVec<CopyId, FrameCopy>,
    pub elements: IndexVec<ArrayId, Type>,
    pub escaped: Escaped,
    /// Whether the program's value goes to a host.
    pub is_hosted: bool,
}

pub(super) fn infer<'a>(program: &'a Program, is_hosted: bool) -> Typing<'a> {
    let (makers, mut has_outer_fields) = (makers::find(program), false);
    let (mut graph, mut attempt) = (flow::build(program, false), 0);
    loop {
        let (is_last, bound) = (attempt + 1 == ALLOWANCES.len(), |(each, more): Bound| each * graph.nodes.len() + more);
        let mut solver = solver::Solver::new(program, &graph, &makers, ALLOWANCES[attempt]);
        let is_solved = solver.solve(is_hosted, if is_last { usize::MAX } else { bound(PATIENCE) });
        if solver.found_outer_field && !std::mem::replace(&mut has_outer_fields, true) {
            graph = flow::build(program, true);
            continue;
        }
        let is_small =
            |solution: &Solution| solution.copies.iter().map(|copy| copy.types.len()).sum::<usize>() <= bound(GROWTH);
        let solution = is_solved.then(|| group::merge_alike(program, &graph, solver.into_solution()));
        if let Some(Solution { copies, elements, escaped }) = solution.filter(|solution| is_last || is_small(solution))
        {
            return Typing { program, graph, copies, elements, escaped, is_hosted };
        }
        attempt += 1;
    }
}

impl Typing<'_> {
    pub fn of_node(&self, copy: CopyId, node: NodeId) -> &Type {
        let copy = &self.copies[copy];
        &copy.types[(node - self.graph.frames[copy.frame].start).index()]
    }

    pub fn of(&self, copy: CopyId, expr: ExprId) -> &Type {
        self.of_node(copy, self.graph.of_expr[expr])
    }

    /// The type of `var` once it is shared, as code in `copy` sees it.
    pub fn of_shared(&self, copy: CopyId, var: VarId) -> &Type {
        self.of_node(self.around(copy, self.program[var].scope).copy, self.graph.shared[var].expect("it is shared"))
    }

    /// The instances of `scope` that code in `copy` sees.
    pub fn around(&self, copy: CopyId, scope: ScopeId) -> Object {
        let mut outward = std::iter::successors(Some(copy), |&copy| self.copies[copy].parent);
        let found = outward.find(|&copy| self.copies[copy].frame == self.program[scope].frame);
        Object { scope, copy: found.expect("the scope is around the code") }
    }

    /// Each expression of each copy.
    pub fn exprs(&self) -> impl Iterator<Item = (CopyId, ExprId)> {
        let copies = self.copies.iter_enumerated();
        copies.flat_map(|(id, copy)| self.graph.exprs_of(copy.frame).map(move |expr| (id, expr)))
    }

    /// The copies that `call` can go to.
    pub fn targets(&self, copy: CopyId, call: ExprId) -> impl Iterator<Item = CopyId> {
        self.copies[copy].calls.range((call, ScopeId::new(0))..(call + 1, ScopeId::new(0))).map(|(_, &target)| target)
    }

    pub fn is_struct(&self, object: Object) -> bool {
        self.program[object.scope].kind == ScopeKind::Struct
    }

    pub fn structs(&self, ty: &Type) -> Vec<Object> {
        ty.objects.iter().copied().filter(|&object| self.is_struct(object)).collect()
    }

    /// The function that `copy`, which is not [`MAIN`], is a copy of.
    pub fn function_of(&self, copy: CopyId) -> Object {
        Object { scope: self.copies[copy].frame, copy: self.copies[copy].parent.unwrap_or(MAIN) }
    }

    /// An expression of its copy during which `object` is made.
    pub fn making(&self, object: Object) -> ExprId {
        let scope = &self.program[object.scope];
        if scope.frame == self.copies[object.copy].frame { scope.body } else { scope.literal }
    }

    /// What can be looked up at run time in a struct that is printed or has escaped, and whether each can be assigned.
    pub fn table(&self, object: Object) -> Vec<(Lookup, bool)> {
        let program = self.program;
        if !self.escaped.objects.contains_key(&object) {
            return program[object.scope].vars.iter().map(|&var| (program.look_up_own(var), false)).collect();
        }
        let open = self.escaped.open_fields(program, object.scope).into_iter();
        open.map(|(name, is_assignable)| (program.look_up_field(object.scope, &name), is_assignable)).collect()
    }
}
