//! Makes sure that all code can reach the scopes that it uses: by a parameter, by links between objects, and by making
//! each object in time.
//!
//! ```text
//! function f(a) { function (b) { function () { a + b } } }      the scope of `b` links to that of `a`
//! ```

use std::collections::{BTreeMap, HashMap, HashSet};

use index_vec::{IndexVec, index_vec};

use super::access::{Accesses, Route};
use super::constants::{Constant, is_distinct};
use super::{Class, Context, GLOBALS, Layout, parent};
use crate::pagan::infer::{CopyId, Object, Typing};
use crate::pagan::ir::{self, ExprId, NEVER, TOP, VarId};
use crate::pagan::represent::{Demand, Kind};

pub(super) fn connect(typing: &Typing, demand: &Demand, accesses: &Accesses) -> Layout {
    let layout = Layout {
        classes: BTreeMap::new(),
        contexts: index_vec![Context::default(); typing.copies.len()],
        environments: HashMap::new(),
        storage: HashMap::new(),
        selves: accesses.selves.clone(),
        cyclic: HashSet::new(),
    };
    let (callers, pending) = (index_vec![Vec::new(); typing.copies.len()], accesses.reads_of_selves.clone());
    let mut connector = Connector { typing, layout, mentions: HashMap::new(), callers, pending };
    for (copy, expr) in typing.exprs() {
        match typing.program[expr].kind {
            ir::Kind::Call(..) => {
                typing.targets(copy, expr).for_each(|target| connector.callers[target].push((copy, expr)))
            }
            ir::Kind::Struct(scope) => connector.start_struct(demand, Object { scope, copy }),
            ir::Kind::Function(scope) => {
                _ = connector.mentions.insert(Object { scope, copy }, vec![Route::Name(copy, expr)])
            }
            _ => {}
        }
    }
    for (&(copy, var), access) in &accesses.vars {
        if let Some(home) = access.home {
            connector.class(home).vars.push(var);
            connector.pending.extend(access.far.iter().map(|&route| (route, home)));
        } else if let Some(Constant::Function(function)) = access.constant {
            // It is made wherever it is read.
            let near = access.near.iter().filter(|&&expr| demand.is_used(typing, copy, expr));
            let routes = near.map(|&expr| Route::Name(copy, expr)).chain(access.far.iter().copied());
            connector.mentions.insert(function, routes.collect());
        }
    }
    connector.give_identities(demand);
    while let Some((route, target)) = connector.pending.pop() {
        connector.require(route, target);
    }
    let mut layout = connector.layout;
    for (object, class) in layout.classes.iter_mut().filter(|(_, class)| class.birth != NEVER) {
        class.birth = typing.program.start_of_statement(object.scope, class.birth);
    }
    layout
}

struct Connector<'a> {
    typing: &'a Typing<'a>,
    layout: Layout,
    /// For a function, the ways by which code gets hold of it.
    mentions: HashMap<Object, Vec<Route>>,
    callers: IndexVec<CopyId, Vec<(CopyId, ExprId)>>,
    /// Objects that some route has to lead to.
    pending: Vec<(Route, Object)>,
}

impl Connector<'_> {
    fn class(&mut self, object: Object) -> &mut Class {
        let class = Class { vars: Vec::new(), is_linked: false, birth: NEVER, records_order: false };
        self.layout.classes.entry(object).or_insert(class)
    }

    fn start_struct(&mut self, demand: &Demand, object: Object) {
        let (program, scope) = (self.typing.program, &self.typing.program[object.scope]);
        // The order of the text holds if each field is first declared by a statement that is sure to run.
        let is_irregular = |&var: &VarId| {
            let declarations = &program[var].declarations;
            let is_conditional = program[var].certain_from() != declarations[0] + 1;
            is_conditional && (declarations.len() > 1 || program[declarations[0]].in_loop)
        };
        let class = self.class(object);
        class.records_order = demand.printed.contains(&Kind::Struct(object)) && scope.vars.iter().any(is_irregular);
        class.birth = if class.records_order { program[scope.body].first } else { scope.body };
    }

    /// A function that is compared is told from others of its literal by the instance of its scope, if not by an object
    /// of its own. The program's scope has one instance, unless functions of two runs can meet.
    fn give_identities(&mut self, demand: &Demand) {
        let (typing, mut compared) = (self.typing, Vec::new());
        for &kind in &demand.compared {
            let Kind::Function(function) = kind else { continue };
            let is_unique =
                typing.program[function.scope].parent == Some(TOP) && !typing.escaped.objects.contains_key(&function);
            let identity = if is_distinct(typing, demand, function) {
                Some(function)
            } else {
                parent(typing, function).filter(|_| !is_unique)
            };
            if let Some(identity) = identity {
                self.class(identity);
                compared.push(function);
            }
        }
        compared.into_iter().for_each(|function| _ = self.make_closure(function));
    }

    fn require(&mut self, route: Route, target: Object) {
        match route {
            Route::Name(copy, expr) => self.require_in_frame(copy, expr, target),
            Route::Field(copy, expr, _) if target == GLOBALS => self.require_in_frame(copy, expr, target),
            Route::Field(.., object) | Route::Table(object) => self.link(object, target),
        }
    }

    fn require_in_frame(&mut self, copy: CopyId, expr: ExprId, target: Object) {
        if target.copy == copy {
            let class = self.class(target);
            class.birth = class.birth.min(expr);
        } else if target == GLOBALS {
            self.pass_globals(copy);
        } else {
            self.layout.contexts[copy].takes_outer = true;
            let environment = self.make_closure(self.typing.function_of(copy));
            self.link(environment, target);
        }
    }

    fn pass_globals(&mut self, copy: CopyId) {
        if std::mem::replace(&mut self.layout.contexts[copy].takes_globals, true) {
            return;
        }
        self.pending.extend(self.callers[copy].iter().map(|&(caller, call)| (Route::Name(caller, call), GLOBALS)));
        let function = self.typing.function_of(copy);
        if self.typing.escaped.objects.get(&function) == Some(&Some(copy)) {
            let environment = self.make_closure(function);
            self.link(environment, GLOBALS);
        }
    }

    /// Has the values of `function` hold an object, and returns that.
    fn make_closure(&mut self, function: Object) -> Object {
        let environment = self.layout.nearest(self.typing, function).expect("what is required has a class");
        if self.layout.environments.insert(function, environment).is_none() && environment != function {
            self.pending.extend(self.mentions[&function].iter().map(|&route| (route, environment)));
        }
        environment
    }

    fn link(&mut self, mut object: Object, target: Object) {
        while object != target {
            let outer = self.layout.outer(self.typing, object);
            if !std::mem::replace(&mut self.class(object).is_linked, true) {
                self.pending.push((Route::Name(object.copy, self.typing.making(object)), outer));
            }
            object = outer;
        }
    }
}
