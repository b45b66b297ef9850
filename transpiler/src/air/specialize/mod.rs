//! Runs the program on types in place of values, and writes down what is left for run time.
//!
//! The six rules are followed as the evaluator would follow them. A context is a table of keys here, so `set` assigns a
//! variable. A block is a constant, so `loop` can run it in a Rust loop, wherever it was written. A function is copied for
//! the types that it is called with, and one that takes its caller's variables is expanded in place:
//!
//! ```text
//! _i for [0, n, 1] : _[_sum += i]     →     let mut index = 0;
//!                                           while index < n { sum = sum + index; index = index + 1; }
//! ```
//!
//! Where an operand is not known well enough, the operation is the runtime's own, on dynamic values. Where a context
//! itself has to be one, the statement goes to the evaluator: see [`detour`]. So the result is the same either way.
//!
//! One pass writes the whole program from what it assumes. It is repeated until that holds: see [`Facts`].

mod bridge;
mod call;
mod detour;
mod eval;
mod flow;
mod frame;
mod library;
mod mistakes;
mod pattern;
mod place;
mod value;

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use call::Instances;
use flow::{Edge, LoopHeads, Target};
use frame::{Frame, Storage};
use index_vec::IndexVec;
pub(super) use library::opens;
use mistakes::Mistakes;
use pentoxide_runtime::air::internal::Val;
use place::Context;

use super::ast::{MAIN, ModuleId, NodeId, Syntax};
use super::ir::{
    Argument, At, Block, Callee, ExpansionId, Function, FunctionId, Label, Program, Purpose, Stmt, Titles, Value, VarId,
};
use super::tidy;
use super::ty::{ANY, Access, Decision, DefinitionId, Facts, Site, TyId, Types};
use crate::interface::{Fault, Interface};
use crate::language::{Capture, Job, Reading};
use crate::source::Span;

/// A program that has not settled after this many passes is left to the evaluator, as is one for the debugger.
const MAX_PASSES: usize = 400;

pub(super) fn specialize(syntax: Syntax, job: &Job, is_hosted: bool) -> Program {
    let (captures, interface) = (&job.options.captures, &job.interface);
    let (mut types, mut heads) = (Types::new(syntax), LoopHeads::default());
    if !captures.is_empty() || is_hosted && interface.is_some() {
        types.facts.decide(Decision::Open);
    }
    for count in 0.. {
        (types.facts.has_decided, types.facts.has_widened) = (false, false);
        let mut pass = Pass::new(types, heads, interface.clone(), is_hosted);
        pass.observed = (job.reading == Reading::Lenient).then(Vec::new);
        let main = pass.main(captures, count >= MAX_PASSES || job.options.debug);
        let mut program;
        (program, heads) = pass.into_program(main);
        if !program.types.facts.has_decided && !program.types.facts.has_widened {
            tidy::survey(&mut program, is_hosted);
        }
        let Facts { has_decided, has_widened, .. } = program.types.facts;
        if !has_decided && !has_widened {
            return program;
        }
        types = program.types;
        if has_decided {
            types.start_over();
            heads.clear();
        }
    }
    unreachable!("a program that is left to the evaluator settles")
}

/// One pass over the program.
struct Pass {
    types: Types,
    heads: LoopHeads,
    functions: IndexVec<FunctionId, Function>,
    instances: Instances,
    expansions: IndexVec<ExpansionId, (DefinitionId, At)>,
    exports: Vec<(Val, TyId)>,
    /// The known keys that may have been exported at run time so far.
    untyped_exports: HashSet<Val>,
    titles: Titles,
    mistakes: Mistakes,
    observed: Option<Vec<(NodeId, TyId)>>,
    /// Those before the current statement.
    comments: Vec<String>,
    /// The number that a `Ledger` knows each key by.
    key_numbers: HashMap<Val, usize>,
    is_hosted: bool,
    interface: Option<Rc<Interface>>,
    doors: Vec<FunctionId>,
    faults: Vec<Fault>,
    /// Whether something that was not followed may have changed the configuration, or a module's file.
    is_disturbed: bool,
    /// The modules that are being loaded.
    modules: Vec<ModuleId>,
    body: Body,
    /// The call that is being made, and where it is written.
    site: Site,
    at: Span,
    /// How deep evaluation has nested, and how many statements it has written.
    depth: usize,
    written: usize,
}

/// The function that is being written.
#[derive(Default)]
struct Body {
    function: Function,
    expansion: Option<ExpansionId>,
    /// The statements of its innermost block so far.
    block: Block,
    /// Its own context, and those of the functions that are being expanded in it.
    frames: Vec<Frame>,
    /// How many of the exports have been made.
    exported: usize,
    effort: Effort,
    storage: HashMap<Storage, VarId>,
    loans: Vec<Loan>,
    /// The jumps to the places that are not reached yet, and the statements of those that have been.
    edges: Vec<Edge>,
    fills: Vec<Block>,
    labels: IndexVec<Label, ()>,
    /// Whether it may run many times, and whether it may not run at all.
    is_repeated: bool,
    is_conditional: bool,
}

/// What a function has of the things that LLVM is slow over.
#[derive(Clone, Copy, Default)]
struct Effort {
    /// Operations on integers that are inlined.
    inlined: usize,
    loops: usize,
}

/// A context that a function has been given a link to.
#[derive(Clone)]
struct Loan {
    site: Site,
    context: Context,
    access: Access,
    is_open: bool,
}

impl Pass {
    fn new(types: Types, heads: LoopHeads, interface: Option<Rc<Interface>>, is_hosted: bool) -> Pass {
        let root = types.syntax.modules[MAIN].root.expect("the main file has parsed");
        Pass {
            at: types.syntax[root].span.expect("it is written"),
            types,
            heads,
            functions: IndexVec::new(),
            instances: Instances::default(),
            expansions: IndexVec::new(),
            exports: Vec::new(),
            untyped_exports: HashSet::new(),
            titles: Titles::default(),
            mistakes: Mistakes::default(),
            observed: None,
            comments: Vec::new(),
            key_numbers: HashMap::new(),
            is_hosted,
            interface,
            doors: Vec::new(),
            faults: Vec::new(),
            is_disturbed: false,
            modules: vec![MAIN],
            body: Body::default(),
            site: Facts::ROOT,
            depth: 0,
            written: 0,
        }
    }

    fn main(&mut self, captures: &[Capture], is_given_up: bool) -> FunctionId {
        let root = self.types.syntax.modules[MAIN].root.expect("the main file has parsed");
        if is_given_up {
            let site = self.types.facts.at(self.site, root);
            self.types.facts.decide(Decision::Evaluated(site));
        }
        let (main, prelude) = (self.functions.push(Function::default()), self.standard_prelude());
        let frame = self.push_frame(prelude);
        for (index, capture) in captures.iter().enumerate() {
            let value = self.pure(ANY, Callee::Method("clone"), vec![Argument::Capture(index)]);
            self.set(frame, &Val::key(&capture.name()), value);
        }
        let purpose = if self.is_hosted { Purpose::Once } else { Purpose::Inspection };
        self.bind_imports(frame);
        let value = self.returning(
            |pass, to| pass.run_body(root, frame, to),
            |pass, ty| if pass.interface.is_some() { (ty, Purpose::Once) } else { (ANY, purpose) },
        );
        self.functions[main] = self.finish_function();
        self.body.exported = self.exports.len();
        self.write_doors(value);
        self.write_entries();
        main
    }

    /// Takes the function that has been written, with each jump filled in.
    fn finish_function(&mut self) -> Function {
        fn fill(block: Block, fills: &mut [Block]) -> Block {
            let mut filled = Block::with_capacity(block.len());
            for mut stmt in block {
                stmt.blocks_mut().into_iter().for_each(|inner| *inner = fill(std::mem::take(inner), fills));
                if let Stmt::Edge(edge) = stmt { filled.append(&mut fills[edge]) } else { filled.push(stmt) }
            }
            filled
        }
        let Body { function, block, fills, .. } = &mut self.body;
        Function { body: fill(std::mem::take(block), fills), ..std::mem::take(function) }
    }

    fn into_program(self, main: FunctionId) -> (Program, LoopHeads) {
        let warnings =
            if self.types.facts.has_decided || self.types.facts.has_widened { Vec::new() } else { self.warnings() };
        let Pass { types, functions, instances, exports, titles, heads, doors, faults, expansions, observed, .. } =
            self;
        let (reached, live_fields, remarks) = Default::default();
        let entries = instances.entries;
        (
            Program {
                types,
                functions,
                main,
                exports,
                entries,
                doors,
                faults,
                expansions,
                titles,
                reached,
                live_fields,
                warnings,
                remarks,
                observed: observed.unwrap_or_default(),
            },
            heads,
        )
    }

    /// Calls `work` for what happens at `site`.
    fn within<T>(&mut self, site: Site, work: impl FnOnce(&mut Pass) -> T) -> T {
        let outer = std::mem::replace(&mut self.site, site);
        let result = work(self);
        self.site = outer;
        result
    }

    fn here(&self) -> At {
        At { span: self.at, expansion: self.body.expansion, is_remote: false }
    }

    /// The site of one of several things that the current call does.
    fn part(&mut self, index: usize) -> Site {
        self.types.facts.part(self.site, index)
    }

    fn decide(&mut self, decision: Decision) {
        self.types.facts.decide(decision);
    }

    fn holds(&self, decision: &Decision) -> bool {
        self.types.facts.holds(decision)
    }
}

/// A value, or `None` where control does not come back: the program has stopped, or has jumped to a [`Target`].
type Flow<T = Value> = Option<T>;

/// Where the value of a call may be sent, if it would otherwise have to be gathered from several branches.
type Onward<'a> = Option<&'a Target>;
