//! A program whose known calls have become control flow, slots and direct calls.

use index_vec::IndexVec;
use pentoxide_runtime::air::internal::{Gives, Kind, PRIMITIVES, Parameter, Primitive, Val};

use super::ast::NodeId;

index_vec::define_index_type! { pub(super) struct SlotId = u32; }
index_vec::define_index_type! { pub(super) struct BodyId = u32; }

/// A body with more expressions than this is split into several Rust functions, which share a frame.
pub(super) const MAX_SIZE: usize = 800;

/// The bodies of the functions, and last that of the program.
pub(super) type Program = IndexVec<BodyId, Body>;

pub(super) struct Body {
    pub name: String,
    pub slots: IndexVec<SlotId, Slot>,
    pub expr: Expr,
    /// A function's.
    pub signature: Option<Signature>,
    /// Whether the context may have to be a value.
    pub shows_context: bool,
    /// What was guessed of a prelude that is not written out.
    pub expects: Vec<(String, Known)>,
    /// How many expressions it has.
    pub size: usize,
}

pub(super) struct Signature {
    pub node: NodeId,
    pub input: Option<SlotId>,
    pub caller: Option<SlotId>,
    pub is_constant: bool,
}

/// A key of a context.
#[derive(Default)]
pub(super) struct Slot {
    pub key: String,
    pub may_be_in_prelude: bool,
    /// Whether compiled code needs its value, which it does not where that is a known library function.
    pub is_read: bool,
    pub is_written: bool,
    /// Whether compiled code relies on knowing which function it holds.
    pub is_trusted: bool,
}

/// A function of the library.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Builtin(pub usize);

/// What a slot or an expression is sure to hold, from the most to the least.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Known {
    Builtin(Builtin),
    /// A function that takes no context.
    Free,
    Bound,
    Nothing,
}

pub(super) struct Expr {
    pub kind: ExprKind,
    /// Where an abort points.
    pub node: NodeId,
    /// Whether it may change a slot.
    pub writes: bool,
}

pub(super) enum ExprKind {
    Constant(Val),
    /// A constant that holds code, and so needs its places: the node itself, or else what it evaluates to.
    Source {
        is_quoted: bool,
    },
    Builtin(Builtin),
    Read(Use),
    Move(Use),
    Set(Target, Box<Expr>),
    /// A cell or a pair.
    Node(Kind, Vec<Expr>),
    List(Vec<Expr>),
    Map(Vec<(String, Expr)>),
    /// A long list or map, and the few of its values that are not constant.
    Fill(Val, Vec<(usize, Expr)>),
    Library {
        builtin: Builtin,
        place: Option<Place>,
        arguments: Vec<Expr>,
    },
    Call {
        function: Box<Expr>,
        input: Box<Expr>,
        context: Context,
    },
    Solve {
        function: Box<Expr>,
        output: Box<Expr>,
    },
    Function {
        body: BodyId,
        prelude: Box<Expr>,
        is_free: bool,
    },
    /// The list that it is written as, and its statements.
    Block(NodeId, Vec<Statement>),
    Test {
        condition: Box<Expr>,
        then: Box<Expr>,
        otherwise: Option<Box<Expr>>,
    },
    Switch {
        key: Box<Expr>,
        cases: Vec<(String, Expr)>,
        default: Option<Box<Expr>>,
    },
    Match {
        subject: Box<Expr>,
        arms: Vec<(Pattern, Expr)>,
    },
    Represent {
        subject: Box<Expr>,
        pattern: Shape,
    },
    Loop {
        condition: Box<Expr>,
        body: Box<Expr>,
    },
    Iterate {
        source: Box<Expr>,
        target: Target,
        body: Box<Expr>,
    },
    With {
        items: Box<Expr>,
        body: Box<Expr>,
    },
    /// The compiled form of a node, which holds only while the frame is intact.
    Guarded(Box<Expr>),
    /// A node that is left to the evaluator.
    Evaluate,
}

#[derive(Clone, Copy)]
pub(super) struct Use {
    pub slot: SlotId,
    pub known: Known,
    /// Whether nothing needs the value afterwards.
    pub is_last: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Target {
    pub slot: SlotId,
    pub may_be_unbound: bool,
}

/// A value that `which` makes the context of a call: a root, and the keys that lead on from it.
pub(super) struct Place {
    pub root: Root,
    pub path: Vec<Expr>,
}

pub(super) enum Root {
    Slot(Use),
    /// The target of a link, as this function is allowed to see it.
    Link(Box<Expr>, Builtin),
}

pub(super) enum Context {
    /// The function takes none.
    Unused,
    Own,
    Place(Place),
}

pub(super) struct Statement {
    pub expr: Expr,
    /// The call of `.try`, if it is one.
    pub tried: Option<NodeId>,
    /// Whether the frame has to be checked first.
    pub is_guarded: bool,
    /// How many expressions it has.
    pub size: usize,
}

pub(super) enum Pattern {
    Written(Shape),
    Computed(Expr),
}

pub(super) enum Shape {
    Any(Option<Target>),
    Equal(Val),
    Node(Kind, Vec<Shape>),
    List(Vec<Shape>),
    Map(Vec<(String, Shape)>),
}

impl Body {
    /// Whether its slots are in a `Frame`, rather than in Rust variables.
    pub fn has_frame(&self) -> bool {
        self.shows_context || self.size > MAX_SIZE
    }
}

impl Place {
    fn children_mut(&mut self) -> impl Iterator<Item = &mut Expr> {
        let link = if let Root::Link(link, _) = &mut self.root { Some(&mut **link) } else { None };
        link.into_iter().chain(&mut self.path)
    }
}

impl Builtin {
    pub fn named(key: &str) -> Option<Builtin> {
        PRIMITIVES.iter().position(|primitive| primitive.key == key).map(Builtin)
    }

    pub fn writes_context(self) -> bool {
        self.parameters.contains(&Parameter::Place)
    }

    pub fn takes_context(self) -> bool {
        self.writes_context() || self.parameters.contains(&Parameter::View)
    }
}

impl std::ops::Deref for Builtin {
    type Target = Primitive;

    fn deref(&self) -> &Primitive {
        &PRIMITIVES[self.0]
    }
}

impl Known {
    pub fn is_free(self) -> bool {
        self == Known::Free || matches!(self, Known::Builtin(builtin) if !builtin.takes_context())
    }

    pub fn is_function(self) -> bool {
        matches!(self, Known::Builtin(_) | Known::Free)
    }

    /// What holds whichever of the two does.
    pub fn join(self, other: Known) -> Known {
        match (self, other) {
            _ if self == other => self,
            (Known::Nothing, _) | (_, Known::Nothing) => Known::Nothing,
            _ if self.is_free() && other.is_free() => Known::Free,
            _ => Known::Bound,
        }
    }
}

impl Expr {
    /// The subject of a choice comes first, and the body of a loop last.
    pub fn children_mut(&mut self) -> Vec<&mut Expr> {
        use ExprKind::*;
        match &mut self.kind {
            Constant(_) | Source { .. } | Builtin(_) | Read(_) | Move(_) | Evaluate => Vec::new(),
            Set(_, only) | Function { prelude: only, .. } | Represent { subject: only, .. } | Guarded(only) => {
                vec![only]
            }
            Solve { function: a, output: b }
            | Loop { condition: a, body: b }
            | Iterate { source: a, body: b, .. }
            | With { items: a, body: b } => vec![a, b],
            Node(_, parts) | List(parts) => parts.iter_mut().collect(),
            Map(entries) => entries.iter_mut().map(|(_, value)| value).collect(),
            Fill(_, values) => values.iter_mut().map(|(_, value)| value).collect(),
            Library { place, arguments, .. } => {
                place.iter_mut().flat_map(Place::children_mut).chain(arguments).collect()
            }
            Call { function, input, context: Context::Place(place) } => {
                place.children_mut().chain([&mut **function, input]).collect()
            }
            Call { function, input, .. } => vec![function, input],
            Block(_, statements) => statements.iter_mut().map(|statement| &mut statement.expr).collect(),
            Test { condition, then, otherwise } => {
                [condition, then].into_iter().chain(otherwise).map(Box::as_mut).collect()
            }
            Switch { key, cases, default } => {
                let cases = cases.iter_mut().map(|(_, case)| case);
                [&mut **key].into_iter().chain(cases).chain(default.as_deref_mut()).collect()
            }
            Match { subject, arms } => {
                let arms = arms.iter_mut().flat_map(|(pattern, arm)| {
                    if let Pattern::Computed(pattern) = pattern { Some(pattern) } else { None }.into_iter().chain([arm])
                });
                [&mut **subject].into_iter().chain(arms).collect()
            }
        }
    }

    pub fn known(&self) -> Known {
        match self.kind {
            ExprKind::Builtin(builtin) => Known::Builtin(builtin),
            ExprKind::Read(Use { known: Known::Free, .. }) | ExprKind::Function { is_free: true, .. } => Known::Free,
            _ => Known::Bound,
        }
    }

    /// The narrowest Rust type for its value.
    pub fn gives(&self) -> Gives {
        let join = |all: &mut dyn Iterator<Item = Option<&Expr>>| {
            let each = all.map(|branch| branch.map_or(Gives::Unit, Expr::gives));
            each.reduce(|a, b| if a == b { a } else { Gives::Value }).unwrap_or(Gives::Unit)
        };
        match &self.kind {
            ExprKind::Constant(value) if value.is_unit() => Gives::Unit,
            ExprKind::Constant(value) if value.as_bit().is_some() => Gives::Bit,
            ExprKind::Set(..) | ExprKind::Represent { .. } => Gives::Unit,
            ExprKind::Library { builtin, .. } => builtin.gives,
            ExprKind::Block(_, statements)
                if statements.iter().all(|statement| statement.tried.is_none() && !statement.is_guarded) =>
            {
                statements.last().map_or(Gives::Unit, |last| last.expr.gives())
            }
            ExprKind::Test { then, otherwise, .. } => join(&mut [Some(&**then), otherwise.as_deref()].into_iter()),
            ExprKind::Switch { cases, default, .. } => {
                join(&mut cases.iter().map(|(_, case)| Some(case)).chain([default.as_deref()]))
            }
            ExprKind::Match { arms, .. } => join(&mut arms.iter().map(|(_, arm)| Some(arm)).chain([None])),
            ExprKind::Loop { body, .. } | ExprKind::Iterate { body, .. } if body.gives() == Gives::Unit => Gives::Unit,
            ExprKind::With { body, .. } => body.gives(),
            _ => Gives::Value,
        }
    }
}
