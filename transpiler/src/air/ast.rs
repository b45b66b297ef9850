//! The nodes of all the program's files, and those that it builds from constants.

use std::collections::HashMap;
use std::path::PathBuf;

use index_vec::IndexVec;
use pentoxide_runtime::air::internal::{Kind, Tree, Val};

use crate::source::{File, FileId, Span};

index_vec::define_index_type! { pub(super) struct NodeId = u32; }
index_vec::define_index_type! { pub(super) struct ModuleId = u32; }

pub(super) struct Node {
    pub value: Val,
    /// The nodes of [`Val::children`].
    pub children: Vec<NodeId>,
    /// `None` if the program has built it.
    pub span: Option<Span>,
    /// The number of nodes in it, itself too.
    pub size: usize,
    /// Whether evaluating it looks nothing up and calls nothing.
    pub is_constant: bool,
    /// Whether there is a call in it, quoted or not.
    pub has_calls: bool,
}

/// The main file, or one that it may load.
pub(super) struct Module {
    pub file: FileId,
    /// Where it is at run time, and where it loads others from.
    pub path: PathBuf,
    pub directory: PathBuf,
    /// Its nodes are numbered from here on.
    pub first: NodeId,
    /// `None` if it does not parse.
    pub root: Option<NodeId>,
    /// The modules that the texts in it name.
    pub loads: HashMap<String, ModuleId>,
}

#[derive(Default)]
pub(super) struct Syntax {
    pub nodes: IndexVec<NodeId, Node>,
    pub modules: IndexVec<ModuleId, Module>,
    /// The comments before each statement.
    pub comments: HashMap<NodeId, Vec<String>>,
    /// Whether the program may load a file.
    pub loads: bool,
}

pub(super) const MAIN: ModuleId = ModuleId::from_raw_unchecked(0);

/// What evaluating `key` gives, unless it is looked up.
pub(super) fn literal_key(key: &str) -> Option<&str> {
    key.strip_prefix('_').or(key.starts_with('.').then_some(key))
}

impl std::ops::Index<NodeId> for Syntax {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id]
    }
}

impl Syntax {
    /// Adds the nodes of `file`, and gives its root.
    pub fn add_tree(&mut self, tree: Tree, file: &File) -> NodeId {
        let first = self.nodes.len();
        for node in &tree.nodes {
            let children = node.children.iter().map(|&child| NodeId::new(first + child as usize)).collect();
            self.add(node.value.clone(), children, Some(file.span(node.span.clone())));
            let mut end = node.span.start;
            for &child in node.children.iter().filter(|_| node.value.is(Kind::List)) {
                let span = &tree.nodes[child as usize].span;
                let comments = comments_in(file.text.get(end..span.start).unwrap_or_default());
                self.comments.extend((!comments.is_empty()).then(|| (NodeId::new(first + child as usize), comments)));
                end = span.end;
            }
        }
        let opening = comments_in(&file.text[..tree.root().span.start]);
        self.comments.insert(self.nodes.last_idx(), opening);
        self.nodes.last_idx()
    }

    pub fn add(&mut self, value: Val, children: Vec<NodeId>, span: Option<Span>) -> NodeId {
        let (is_call, inner) =
            (matches!(value.kind(), Kind::Call | Kind::Solve), || children.iter().map(|&id| &self[id]));
        let is_read = value.as_key().is_some_and(|key| literal_key(key).is_none());
        let is_constant = value.is(Kind::Quote) || !is_call && !is_read && inner().all(|child| child.is_constant);
        let has_calls = is_call || inner().any(|child| child.has_calls);
        let size = inner().fold(1, |size: usize, child| size.saturating_add(child.size));
        self.nodes.push(Node { value, children, span, size, is_constant, has_calls })
    }

    /// The module of a node that is written in one, and its number there.
    pub fn origin(&self, node: NodeId) -> Option<(ModuleId, usize)> {
        let holds = |module: &Module| module.root.is_some_and(|root| (module.first..=root).contains(&node));
        self.modules.position(holds).map(|id| (id, node.index() - self.modules[id].first.index()))
    }

    /// The parts of `node`, if it is a pair or a call, as `kind` says.
    pub fn halves(&self, node: NodeId, kind: Kind) -> Option<[NodeId; 2]> {
        self[node].value.is(kind).then(|| [0, 1].map(|half| self[node].children[half]))
    }

    /// The word that a statement such as `_ .try x` starts with.
    pub fn directive(&self, statement: NodeId) -> Option<&str> {
        self[statement].value.parts(Kind::Call)?[0].as_key().filter(|word| word.starts_with('.'))
    }

    /// Whether `node` is a well-formed block.
    pub fn is_block(&self, node: NodeId) -> bool {
        let is_statement = |&statement: &NodeId| self.directive(statement).is_none_or(|word| word == ".try");
        self[node].value.is(Kind::List) && self[node].children.iter().all(is_statement)
    }

    /// What may be run as a statement: the items of a list that is quoted or is an arm, and a body that is no block.
    pub fn statements(&self) -> Vec<Span> {
        let (mut found, is) = (Vec::new(), |node: NodeId, kind: Kind| self[node].value.is(kind));
        let is_block =
            |body: NodeId| self[body].value.parts(Kind::Call).is_some_and(|[call, _]| call.as_key() == Some("do"));
        found.extend(self.modules[MAIN].root.filter(|&root| !is_block(root)));
        for quoted in self.nodes.iter().filter(|node| node.value.is(Kind::Quote)).map(|quote| quote.children[0]) {
            let inner = &self[quoted].children;
            let arms = inner.iter().filter_map(|&arm| {
                if is(quoted, Kind::Map) {
                    Some(arm)
                } else {
                    self[arm].children.get(1).copied().filter(|_| is(arm, Kind::Pair))
                }
            });
            let arms = Vec::from_iter(arms.filter(|&block| is(block, Kind::List)));
            match &inner[..] {
                &[names, body] if is(quoted, Kind::Pair) => {
                    found.extend((is(names, Kind::Pair) && !is_block(body)).then_some(body))
                }
                _ if !inner.is_empty() && arms.len() == inner.len() => {
                    found.extend(arms.iter().flat_map(|&arm| &self[arm].children))
                }
                _ if is(quoted, Kind::List) => found.extend(inner),
                _ => {}
            }
        }
        found.into_iter().filter_map(|node| self[node].span).collect()
    }

    /// The keys in `node`, quoted or not.
    pub fn keys(&self, node: NodeId) -> impl Iterator<Item = &str> {
        let mut pending = vec![node];
        let nodes = std::iter::from_fn(move || pending.pop().inspect(|&node| pending.extend(&self[node].children)));
        nodes.filter_map(|node| self[node].value.as_key())
    }
}

/// The texts of the `!"…"` comments in what lies between two values.
fn comments_in(gap: &str) -> Vec<String> {
    gap.split("!\"").skip(1).filter_map(|rest| Some(rest.split_once('"')?.0.to_owned())).collect()
}
