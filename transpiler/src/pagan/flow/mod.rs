//! Decides which assignments each read can see, so that a variable has a type at each point.
//!
//! Each assignment makes a *version* of its variable, and so does each join of two paths and each test that rules 0 out.
//! The versions that some read connects form a *web*, which is stored in one place and has one type.
//!
//! ```text
//! var n                      a version that nothing reads
//! n = readStdInput()         a web of strings
//! n = 0 + n                  a web of integers, which the next line joins
//! while (n > 0) n = n - 1
//! ```
//!
//! That is safe while only the variable's own frame can get at it. From the time that another can, it is *shared*: all
//! that happens to it from then on is one web.

mod sharing;
mod usage;
mod versions;

use std::collections::HashMap;
use std::ops::Range;

use index_vec::{IndexVec, index_vec};
pub(super) use usage::Usage;

use super::ir::{ExprId, Program, ScopeId, ScopeKind, VarId};

index_vec::define_index_type! { pub(super) struct NodeId = u32; }

/// Something in a frame that has a type.
#[derive(Clone, Copy)]
pub(super) enum Node {
    /// An assignment or a declaration is also the version that it makes.
    Expr(ExprId),
    Parameter,
    Join(NodeId, NodeId),
    /// That version, where it is not 0.
    Truthy(NodeId),
    Web,
}

pub(super) struct Graph {
    /// Those of a frame stand together, in the order in which they run.
    pub nodes: IndexVec<NodeId, Node>,
    pub frames: IndexVec<ScopeId, Range<NodeId>>,
    pub of_expr: IndexVec<ExprId, NodeId>,
    pub usage: IndexVec<ExprId, Usage>,
    /// The nodes of the same frame whose types follow from this one's.
    pub dependents: IndexVec<NodeId, Vec<NodeId>>,
    /// The version that a read sees, or that an assignment replaces, before the variable is shared.
    pub seen: IndexVec<ExprId, Option<NodeId>>,
    /// The web of a version, unless nothing reads it.
    pub webs: IndexVec<NodeId, Option<NodeId>>,
    pub shared_from: IndexVec<VarId, ExprId>,
    /// The web of a variable once it is shared.
    pub shared: IndexVec<VarId, Option<NodeId>>,
    pub parameters: HashMap<VarId, NodeId>,
}

/// If `has_outer_fields`, `s.x` may mean a variable of a scope around `s`.
pub(super) fn build(program: &Program, has_outer_fields: bool) -> Graph {
    let none = NodeId::new(0);
    let mut graph = Graph {
        nodes: IndexVec::new(),
        frames: index_vec![none..none; program.scopes.len()],
        of_expr: index_vec![none; program.exprs.len()],
        usage: usage::find(program),
        dependents: IndexVec::new(),
        seen: index_vec![None; program.exprs.len()],
        webs: IndexVec::new(),
        shared_from: sharing::times(program, has_outer_fields),
        shared: index_vec![None; program.vars.len()],
        parameters: HashMap::new(),
    };
    let mut walker = versions::Walker::new(program, &mut graph);
    program
        .scopes
        .indices()
        .filter(|&scope| program[scope].kind != ScopeKind::Struct)
        .for_each(|frame| walker.frame(frame));
    graph
}

impl Graph {
    pub fn nodes_of(&self, frame: ScopeId) -> impl ExactSizeIterator<Item = NodeId> + use<> {
        (self.frames[frame].start.index()..self.frames[frame].end.index()).map(NodeId::new)
    }

    pub fn exprs_of(&self, frame: ScopeId) -> impl Iterator<Item = ExprId> {
        self.nodes_of(frame).filter_map(|node| if let Node::Expr(expr) = self.nodes[node] { Some(expr) } else { None })
    }

    /// Whether `expr`, which names `var`, comes before that is shared.
    pub fn is_private(&self, program: &Program, var: VarId, expr: ExprId) -> bool {
        expr < self.shared_from[var] && program.frame_of(expr) == program[program[var].scope].frame
    }

    /// The web that `read` gets `var` from.
    pub fn source(&self, program: &Program, var: VarId, read: ExprId) -> Option<NodeId> {
        if self.is_private(program, var, read) { self.webs[self.seen[read]?] } else { self.shared[var] }
    }

    /// The web that `write` puts `var` into, unless nothing reads it.
    pub fn destination(&self, program: &Program, var: VarId, write: ExprId) -> Option<NodeId> {
        if self.is_private(program, var, write) { self.webs[self.of_expr[write]] } else { self.shared[var] }
    }
}
