//! Turns cells into variables.
//!
//! The stores and reads of a cell that can meet are one variable, so a cell that is used again for something else is
//! another. A value that crosses a call is a parameter or a result if it is in a stack, or if each caller has set it
//! itself. Otherwise it is a global.
//!
//! ```text
//! (N) := 3; (Double); (X) := (R)   →   n := 3; r := double(n); x := r
//! ```

use std::collections::{BTreeMap, HashMap, HashSet};
use std::rc::Rc;

use index_vec::IndexVec;

use super::flow::{self, Flow, NodeId, Origin, Point};
use super::stacks::Stack;
use super::{Retry, Round, records};
use crate::circle::constant::Constant;
use crate::circle::ir::{Cell, Expr, FunctionId, MAIN, Place, Program, Root, SlotId, Stmt, Variable, VariableId};
use crate::circle::types::{Numbers, Range, Type};
use crate::graph::Partition;

/// A function with more parameters, or more results, than this gets those of named cells as globals.
const MAX_NAMED: usize = 6;
/// And with more than this, it leaves its stack in the global array.
const MAX_PASSED: usize = 48;

/// What to put in the place of the cells.
#[derive(Default)]
struct Plan {
    variables: IndexVec<VariableId, Variable>,
    reads: HashMap<(Point, Cell), VariableId>,
    stores: HashMap<Point, Vec<(Cell, VariableId)>>,
    /// Those that start as 1.
    unset: Vec<VariableId>,
    parameters: BTreeMap<FunctionId, Vec<VariableId>>,
    arguments: HashMap<Point, Vec<VariableId>>,
    /// What each function returns, by the cell that it was.
    results: BTreeMap<FunctionId, BTreeMap<Cell, VariableId>>,
    /// Where a result goes, and whether nothing else goes there.
    receivers: HashMap<(Point, Cell), (VariableId, bool)>,
}

pub(super) fn introduce(program: &mut Program, round: &mut Round, stacks: &[Stack]) -> Result<(), Retry> {
    let mut plan = plan(program, round, stacks)?;
    let (source, fields) = (round.source, std::mem::take(&mut program.fields));
    let span = source.codes[source.codes.last_idx()].span;
    let mut pinned: HashMap<SlotId, VariableId> = HashMap::new();
    let mut variable = |plan: &mut Plan, point: Option<Point>, cell: Cell| {
        point.and_then(|point| plan.reads.get(&(point, cell)).copied()).unwrap_or_else(|| {
            *pinned.entry(cell.slot).or_insert_with(|| {
                let name = name(&source.slots[cell.slot].index);
                plan.unset.push(plan.variables.push(Variable {
                    name,
                    is_global: true,
                    given: None,
                    ty: Type::default(),
                }));
                plan.variables.last_idx()
            })
        })
    };
    let mut resolve = |plan: &mut Plan, point: Option<Point>, place: &mut Place| {
        if let Root::Cell(cell) = place.root {
            place.root = variable(plan, point, cell).into();
        }
    };
    program.lazies.iter_mut().for_each(|lazy| lazy.each_place_mut(&mut |place| resolve(&mut plan, None, place)));
    flow::rewrite(program, |point, mut stmt, block| {
        let stores = plan.stores.remove(&point).unwrap_or_default();
        match &mut stmt {
            Stmt::Reset(_, literal) => {
                let value = |cell: Cell| Expr::number(records::initial(&fields, source, *literal, cell), span);
                return block.extend(stores.into_iter().map(|(cell, it)| Stmt::Assign(Place::of(it), value(cell))));
            }
            Stmt::Call(_) => return plan.call(point, stmt, block),
            Stmt::Assign(target, _) => stores.into_iter().for_each(|(_, variable)| target.root = variable.into()),
            _ => {}
        }
        stmt.each_place_mut(&mut |place| resolve(&mut plan, Some(point), place));
        block.push(stmt);
    });

    let unset = plan.unset.iter().map(|&it| Stmt::Assign(Place::of(it), Expr::number(Constant::multiple(1), span)));
    program.functions[MAIN].body.splice(..0, unset);
    program.variables = plan.variables;
    plan.parameters.into_iter().for_each(|(function, parameters)| program.functions[function].parameters = parameters);
    for (id, results) in plan.results {
        let names = Vec::from_iter(results.values().map(|&result| program.variables[result].name.clone()));
        program.functions[id].results =
            names.into_iter().map(|name| program.variables.push(Variable::local(name))).collect();
        program.functions[id].body.push(Stmt::Return(results.values().map(|&it| Expr::read(it, span)).collect()));
    }
    Ok(())
}

fn name(index: &Constant) -> Rc<str> {
    let numbered = || index.coefficient(1).map_or("cell".to_owned(), |multiple| format!("cell_{multiple}")).into();
    index.name().cloned().unwrap_or_else(numbered)
}

impl Plan {
    fn call(&mut self, point: Point, mut stmt: Stmt, block: &mut Vec<Stmt>) {
        let Stmt::Call(call) = &mut stmt else { return };
        let (arguments, mut copies) = (self.arguments.remove(&point).unwrap_or_default(), Vec::new());
        call.arguments = arguments.into_iter().map(|argument| Expr::read(argument, call.span)).collect();
        for (&cell, &result) in self.results.get(&call.function).into_iter().flatten() {
            let receiver = self.receivers.get(&(point, cell));
            let alone = receiver.filter(|receiver| receiver.1).map(|receiver| receiver.0);
            call.results.push(alone.unwrap_or_else(|| self.variables.push(self.variables[result].clone())));
            if let Some(&(receiver, false)) = receiver {
                copies.push(Stmt::Assign(Place::of(receiver), Expr::read(self.variables.last_idx(), call.span)));
            }
        }
        block.push(stmt);
        block.append(&mut copies);
    }
}

fn plan(program: &Program, round: &mut Round, stacks: &[Stack]) -> Result<Plan, Retry> {
    let (mut flow, mut reads) = (Flow::new(program, round)?, Vec::new());
    for (point, stmt) in flow.points() {
        for expr in stmt.exprs() {
            expr.each_place(&mut |place| {
                reads.extend(round.tracked_cell(place).map(|it| (point, it, flow.read(point, it))))
            });
        }
        if let Some(cell) = round.stored_cell(stmt).filter(|_| matches!(stmt, Stmt::Assign(..))) {
            flow.node(Origin::Store(point), cell);
        }
    }
    flow.complete(round)?;
    let is_global = globals(&flow, round)?;

    let mut webs = Partition::new(flow.nodes.len());
    for (id, node) in flow.nodes.iter_enumerated() {
        if is_global[id] || matches!(node.origin, Origin::Store(_) | Origin::Merge(_)) {
            node.inputs.iter().for_each(|&input| webs.unite(id, input));
        }
    }
    let (mut plan, mut by_web, mut sources) = (Plan::default(), HashMap::new(), HashMap::<NodeId, usize>::new());
    let unset = HashSet::<NodeId>::from_iter(
        flow.nodes.indices().filter(|&id| flow.nodes[id].is_start()).map(|id| webs.find(id)),
    );
    let mut variables: IndexVec<NodeId, VariableId> = IndexVec::new();
    for (id, node) in flow.nodes.iter_enumerated() {
        let Cell { slot, offset, field } = node.cell;
        let is_source = match node.origin {
            Origin::Store(_) => node.inputs.is_empty(),
            // The only arm of a choice is still a block, which a result has to be copied out of.
            Origin::Merge(_) => node.inputs.len() == 1,
            Origin::Entry(_) | Origin::Result(_) => true,
        };
        *sources.entry(webs.find(id)).or_default() += usize::from(is_source);
        variables.push(*by_web.entry(webs.find(id)).or_insert_with(|| {
            let index =
                field.map(|it| &program.fields[it]).or(offset.is_none().then(|| &round.source.slots[slot].index));
            let stack = stacks.iter().find(|stack| stack.pointer == slot && offset.is_none() && field.is_none());
            let (name, mut given) = (index.map_or("cell".into(), name), stack.map(|stack| stack.values.clone()));
            given
                .iter_mut()
                .filter(|_| unset.contains(&webs.find(id)))
                .for_each(|it| it.absorb(&Numbers::unset(), Range::join));
            plan.variables.push(Variable { name, is_global: is_global[id], given, ty: Type::default() })
        }));
    }
    plan.reads = reads.into_iter().map(|(point, cell, node)| ((point, cell), variables[node])).collect();

    let mut nodes = Vec::from_iter(flow.nodes.iter_enumerated());
    nodes.sort_by_key(|(_, node)| node.cell);
    for (id, node) in nodes {
        let variable = variables[id];
        match node.origin {
            _ if node.is_start() => plan.unset.push(variable),
            Origin::Store(point) => plan.stores.entry(point).or_default().push((node.cell, variable)),
            Origin::Entry(function) if !is_global[id] => {
                plan.parameters.entry(function).or_default().push(variable);
                for (&call, &argument) in flow.callers[function].iter().zip(&node.inputs) {
                    plan.arguments.entry(call).or_default().push(variables[argument]);
                }
            }
            Origin::Result(point) if !is_global[id] => {
                let (result, cell) = (node.inputs[0], flow.nodes[node.inputs[0]].cell);
                plan.results.entry(flow.callee(point)).or_default().insert(cell, variables[result]);
                plan.receivers.insert((point, cell), (variable, sources[&webs.find(id)] == 1));
            }
            _ => {}
        }
    }
    Ok(plan)
}

/// Which values are not passed in and out of functions.
fn globals(flow: &Flow, round: &mut Round) -> Result<IndexVec<NodeId, bool>, Retry> {
    let (mut connected, mut chosen) = (Partition::new(flow.nodes.len()), HashSet::new());
    for (id, node) in flow.nodes.iter_enumerated() {
        node.inputs.iter().for_each(|&input| connected.unite(id, input));
    }
    let mut passed: BTreeMap<(FunctionId, bool), BTreeMap<Cell, Vec<NodeId>>> = BTreeMap::new();
    for (id, node) in flow.nodes.iter_enumerated().filter(|(_, node)| !node.is_start()) {
        let (side, cell) = match node.origin {
            Origin::Entry(function) => ((function, true), node.cell),
            Origin::Result(point) => ((flow.callee(point), false), flow.nodes[node.inputs[0]].cell),
            _ => continue,
        };
        passed.entry(side).or_default().entry(cell).or_default().push(id);
        let is_set = |&input: &NodeId| {
            matches!(flow.nodes[input].origin, Origin::Store(_)) && flow.nodes[input].inputs.is_empty()
        };
        if side.1 && cell.offset.is_none() && !node.inputs.iter().all(is_set) {
            chosen.insert(connected.find(id));
        }
    }
    for cells in passed.values() {
        let named = cells.iter().filter(|(cell, _)| cell.offset.is_none()).map(|(_, nodes)| connected.find(nodes[0]));
        let named = Vec::from_iter(named.filter(|root| !chosen.contains(root)));
        if named.len() > MAX_NAMED {
            chosen.extend(named);
        }
        if let Some(excess) = cells.keys().filter(|cell| cell.offset.is_some()).nth(MAX_PASSED) {
            round.assumptions.kept_stacks.insert(excess.slot);
            return Err(Retry);
        }
    }
    Ok(flow.nodes.indices().map(|id| chosen.contains(&connected.find(id))).collect())
}
