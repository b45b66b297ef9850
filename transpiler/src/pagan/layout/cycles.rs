//! Finds the objects that the collector has to track.
//!
//! ```text
//! struct { var next = list }                 not tracked, if nothing assigns `next`
//! node.next = other                          tracked, if `other` can lead back to a `node`
//! ```
//!
//! An object can only refer to an older one, unless it is changed. So only a loop of types with a changeable reference in
//! it can close into a cycle.

use std::collections::{HashMap, HashSet};

use super::{Cell, Layout, Storage};
use crate::graph;
use crate::pagan::infer::{Type, Typing};
use crate::pagan::represent::{Kind, kinds};

pub(super) fn find(typing: &Typing, layout: &Layout) -> HashSet<Kind> {
    // One more node stands for all unknown values.
    let all: Vec<Kind> =
        layout.classes.keys().copied().map(Kind::Struct).chain(typing.elements.indices().map(Kind::Array)).collect();
    let (index, unknown): (HashMap<Kind, usize>, usize) = (all.iter().copied().zip(0..).collect(), all.len());
    let node = |kind: Kind| match kind {
        Kind::Function(function) => {
            layout.environments.get(&function).map(|&environment| index[&Kind::Struct(environment)])
        }
        _ => index.get(&kind).copied(),
    };
    let nodes = |ty: &Type| {
        Vec::from_iter(kinds(typing.program, ty).into_iter().filter_map(node).chain(ty.is_any().then_some(unknown)))
    };

    let (mut edges, mut changeable) = (vec![Vec::new(); unknown + 1], Vec::new());
    let mut refer = |from: usize, targets: Vec<usize>, changes: bool| {
        changeable.extend(targets.iter().filter(|_| changes).map(|&to| (from, to)));
        edges[from].extend(targets);
    };
    refer(unknown, [nodes(&typing.escaped.all()), vec![unknown]].concat(), true);
    for (array, elements) in typing.elements.iter_enumerated() {
        refer(index[&Kind::Array(array)], nodes(elements), true);
    }
    for (&(copy, var), storage) in &layout.storage {
        if let &Storage::Field { home, cell, .. } = storage {
            refer(index[&Kind::Struct(home)], nodes(typing.of_shared(copy, var)), cell != Cell::Fixed);
        }
    }
    for (&object, _) in layout.classes.iter().filter(|(_, class)| class.is_linked) {
        refer(index[&Kind::Struct(object)], vec![index[&Kind::Struct(layout.outer(typing, object))]], false);
    }

    let (component, mut closes) = (graph::components(&edges), vec![false; edges.len()]);
    changeable.into_iter().for_each(|(from, to)| closes[component[from]] |= component[from] == component[to]);
    all.into_iter().zip(component).filter(|&(_, component)| closes[component]).map(|(kind, _)| kind).collect()
}
