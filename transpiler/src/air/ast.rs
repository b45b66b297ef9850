//! The parsed program, seen as code and as the quoted data inside it.

use index_vec::IndexVec;
use pentoxide_runtime::air::internal::{Kind, Map, Node, Tree, Val};

index_vec::define_index_type! { pub(super) struct NodeId = u32; }

pub(super) struct Syntax {
    pub nodes: IndexVec<NodeId, Node>,
    /// Whether evaluating the node looks nothing up and calls nothing.
    is_constant: IndexVec<NodeId, bool>,
    /// Whether something in the node, quoted or not, could fail if it were evaluated.
    has_code: IndexVec<NodeId, bool>,
}

/// A value that a call is given.
#[derive(Clone, Copy)]
pub(super) enum Operand {
    /// What the node evaluates to.
    Code(NodeId),
    /// The node itself, since it is in a quote.
    Data(NodeId),
}

/// Code that a control function will evaluate.
pub(super) enum Written<'a> {
    Node(NodeId),
    /// What the node `_key` gives.
    Key(&'a str, NodeId),
}

/// What evaluating `key` gives, unless it is looked up.
pub(super) fn literal_key(key: &str) -> Option<&str> {
    key.strip_prefix('_').or(key.starts_with('.').then_some(key))
}

impl Syntax {
    pub fn new(tree: Tree) -> Syntax {
        let mut syntax =
            Syntax { nodes: IndexVec::from_vec(tree.nodes), is_constant: IndexVec::new(), has_code: IndexVec::new() };
        for node in syntax.nodes.indices() {
            let value = syntax.value(node);
            let can_fail = matches!(value.kind(), Kind::Call | Kind::Solve)
                || value.as_key().is_some_and(|key| literal_key(key).is_none());
            let is_constant =
                value.is(Kind::Quote) || !can_fail && syntax.children(node).all(|child| syntax.is_constant[child]);
            let has_code = can_fail || syntax.children(node).any(|child| syntax.has_code[child]);
            syntax.is_constant.push(is_constant);
            syntax.has_code.push(has_code);
        }
        syntax
    }

    pub fn root(&self) -> NodeId {
        self.nodes.last_idx()
    }

    pub fn value(&self, node: NodeId) -> &Val {
        &self.nodes[node].value
    }

    pub fn children(&self, node: NodeId) -> impl ExactSizeIterator<Item = NodeId> + '_ {
        self.nodes[node].children.iter().map(|&child| NodeId::from_raw(child))
    }

    pub fn child(&self, node: NodeId, index: usize) -> NodeId {
        NodeId::from_raw(self.nodes[node].children[index])
    }

    pub fn is_constant(&self, operand: Operand) -> bool {
        matches!(operand, Operand::Data(_)) || self.is_constant[operand.node()]
    }

    pub fn has_code(&self, node: NodeId) -> bool {
        self.has_code[node]
    }

    pub fn operand(&self, node: NodeId) -> Operand {
        if self.value(node).is(Kind::Quote) { Operand::Data(self.child(node, 0)) } else { Operand::Code(node) }
    }

    /// The parts of `operand`, if it is written as a `kind` that evaluates part by part.
    pub fn parts(&self, operand: Operand, kind: Kind) -> Option<Vec<Operand>> {
        let part = |node: NodeId| if let Operand::Code(_) = operand { self.operand(node) } else { Operand::Data(node) };
        self.value(operand.node()).is(kind).then(|| self.children(operand.node()).map(part).collect())
    }

    pub fn halves(&self, operand: Operand) -> Option<[Operand; 2]> {
        self.parts(operand, Kind::Pair)?.try_into().ok()
    }

    /// `a : b : c`.
    pub fn thirds(&self, operand: Operand) -> Option<[Operand; 3]> {
        let [first, rest] = self.halves(operand)?;
        self.halves(rest).map(|[second, third]| [first, second, third])
    }

    pub fn entries(&self, operand: Operand) -> Option<Vec<(&str, Operand)>> {
        let keys = self.value(operand.node()).get::<Map>()?.iter().filter_map(|(key, _)| key.as_key());
        Some(keys.zip(self.parts(operand, Kind::Map)?).collect())
    }

    /// The key that `operand` is sure to be.
    pub fn key(&self, operand: Operand) -> Option<&str> {
        let key = self.value(operand.node()).as_key()?;
        if let Operand::Data(_) = operand { Some(key) } else { literal_key(key) }
    }

    /// The code that `operand` is sure to be.
    pub fn written(&self, operand: Operand) -> Option<Written<'_>> {
        match operand {
            Operand::Data(node) => Some(Written::Node(node)),
            Operand::Code(node) if self.value(node).is_key() => self.key(operand).map(|key| Written::Key(key, node)),
            Operand::Code(node) => (self.children(node).len() == 0).then_some(Written::Node(node)),
        }
    }

    /// The word that a statement such as `_ .try x` starts with.
    pub fn directive(&self, statement: NodeId) -> Option<&str> {
        self.value(statement).parts(Kind::Call)?[0].as_key().filter(|word| word.starts_with('.'))
    }

    /// The list that `operand` is sure to be, if that is a well-formed block.
    pub fn block(&self, operand: Operand) -> Option<NodeId> {
        let Written::Node(node) = self.written(operand)? else { return None };
        let is_statement = |statement: NodeId| self.directive(statement).is_none_or(|word| word == ".try");
        (self.value(node).is(Kind::List) && self.children(node).all(is_statement)).then_some(node)
    }
}

impl Operand {
    pub fn node(self) -> NodeId {
        let (Operand::Code(node) | Operand::Data(node)) = self;
        node
    }
}
