//! Decides which objects need the heap.
//!
//! One that is never cloned stays with its one owner. A small one that never changes, and that nothing tells from a copy
//! of it, is copied. Only the others are counted.
//!
//! ```text
//! var parser = Parser(text)  parser.run()         Parser, on the stack
//! arraySet(points, i, Point(x, y))                Array<Option<Point>>
//! struct { var next = list }                      Gc<Node>, since it contains itself
//! ```

use std::collections::{HashMap, HashSet};

use crate::graph;
use crate::pagan::infer::Object;
use crate::pagan::layout::Cell;
use crate::pagan::plan::{Class, Key, Op, Plan, Sharing, routine};
use crate::pagan::represent::{Kind, Repr};

/// The most that is moved about, and the most that is copied: with no counts, and with some.
const UNIQUE_BYTES: usize = 512;
const PLAIN: Weight = Weight { bytes: 64, counts: 0, depth: 0 };
const HOLDING: Weight = Weight { bytes: 32, counts: 2, depth: 0 };
/// `rustc` refuses types that nest much deeper.
const MAX_DEPTH: usize = 24;

#[derive(Clone, Copy, Default)]
struct Weight {
    bytes: usize,
    /// The references that a clone has to count.
    counts: usize,
    depth: usize,
}

const POINTER: Weight = Weight { bytes: 8, counts: 1, depth: 0 };

pub(super) fn choose(plan: &mut Plan) {
    let mut cloned = note_uses(plan);
    let classes = || plan.classes.iter().filter(|(_, class)| class.sharing != Sharing::Nested);
    let objects: Vec<Object> = classes().map(|(&object, _)| object).collect();
    let index: HashMap<Object, usize> = objects.iter().copied().zip(0..).collect();
    let contents = |class: &Class| {
        class.fields.iter().flat_map(|field| classes_in(plan, field.repr)).map(|inner| index[&inner]).collect()
    };
    let mut edges: Vec<Vec<usize>> = classes().map(|(_, class)| contents(class)).collect();
    // A loop of types needs a pointer somewhere. It is best at those that could not be copied anyway.
    let classes = classes().map(|(_, class)| class).zip(recursive(&edges));
    let is_counted =
        Vec::from_iter(classes.map(|(class, is_recursive)| class.has_identity || is_recursive && !is_fixed(class)));
    edges.iter_mut().for_each(|inner| inner.retain(|&inner| !is_counted[inner]));
    let (component, is_recursive) = (graph::components(&edges), recursive(&edges));
    let mut inner_first =
        Vec::from_iter((0..objects.len()).filter(|&class| !is_counted[class] && !is_recursive[class]));
    inner_first.sort_by_key(|&class| component[class]);

    // A class with no weight is counted.
    let mut weights: HashMap<Object, Weight> = HashMap::new();
    for object in inner_first.iter().map(|&class| objects[class]) {
        let weight = weigh(plan, object, &weights);
        let is_small = [PLAIN, HOLDING].iter().any(|most| weight.bytes <= most.bytes && weight.counts <= most.counts);
        if is_small && weight.depth <= MAX_DEPTH && is_fixed(&plan.classes[&object]) {
            weights.insert(object, weight);
        }
    }
    for &class in inner_first.iter().rev().filter(|&&class| weights.contains_key(&objects[class])) {
        if cloned.contains(&objects[class]) {
            cloned.extend(edges[class].iter().map(|&inner| objects[inner]));
        }
    }
    for object in inner_first.iter().map(|&class| objects[class]) {
        let weight = weigh(plan, object, &weights);
        let sharing = match cloned.contains(&object) {
            true if weights.contains_key(&object) => Sharing::Copied,
            false if weight.bytes <= UNIQUE_BYTES && weight.depth <= MAX_DEPTH => Sharing::Unique,
            _ => Sharing::Counted,
        };
        match sharing {
            Sharing::Counted => weights.remove(&object),
            _ => weights.insert(object, weight),
        };
        plan.classes.entry(object).and_modify(|class| class.sharing = sharing);
    }
}

fn is_fixed(class: &Class) -> bool {
    class.fields.iter().all(|field| field.cell == Cell::Fixed && field.key != Key::Order)
}

/// Whether each node lies on a cycle.
fn recursive(edges: &[Vec<usize>]) -> Vec<bool> {
    let component = graph::components(edges);
    edges.iter().zip(&component).map(|(inner, outer)| inner.iter().any(|&inner| component[inner] == *outer)).collect()
}

/// The classes whose objects a `repr` would hold in place.
fn classes_in(plan: &Plan, repr: Repr) -> Vec<Object> {
    match repr.kind() {
        Some(Kind::Union(union)) => {
            plan.unions[&union].variants.iter().filter_map(|&kind| plan.class_of(kind)).collect()
        }
        kind => kind.and_then(|kind| plan.class_of(kind)).into_iter().collect(),
    }
}

/// Marks the classes that are boxed, and gives those that are cloned, here or by the runtime.
fn note_uses(plan: &mut Plan) -> HashSet<Object> {
    let (mut cloned, mut boxed) = (HashSet::<Repr>::new(), HashSet::<Repr>::new());
    for function in &plan.functions {
        cloned.extend(function.locals.iter().filter(|local| local.cell != Cell::Fixed).map(|local| local.repr));
        function.body.visit(&mut |node| match node.op {
            Op::Clone => _ = cloned.insert(node.repr),
            Op::Runtime(conversion) if *conversion == routine::INTO_VALUE => _ = boxed.insert(node.operands[0].repr),
            Op::Runtime(conversion) if *conversion == routine::CAST => _ = boxed.insert(node.repr),
            Op::Boxed(_) => boxed.extend(node.operands.iter().map(|environment| environment.repr)),
            Op::Captured => _ = boxed.insert(node.repr),
            Op::Is(kind @ Kind::Struct(_)) => _ = boxed.insert(Repr::One(kind)),
            _ => {}
        });
    }
    let fields = plan.classes.values().flat_map(|class| &class.fields);
    cloned.extend(fields.filter(|field| matches!(field.cell, Cell::Slot | Cell::Maybe)).map(|field| field.repr));
    cloned.extend(plan.arrays.iter().map(|array| array.element));
    cloned.extend(plan.unions.keys().map(|&union| Repr::One(Kind::Union(union))));
    for object in Vec::from_iter(boxed.into_iter().flat_map(|repr| classes_in(plan, repr))) {
        plan.classes.entry(object).and_modify(|class| class.is_boxed = true);
    }
    let boxed = plan.classes.iter().filter(|(_, class)| class.is_boxed).map(|(&object, _)| object);
    cloned.into_iter().flat_map(|repr| classes_in(plan, repr)).chain(boxed).collect()
}

fn weigh(plan: &Plan, object: Object, weights: &HashMap<Object, Weight>) -> Weight {
    let fields = plan.classes[&object].fields.iter().map(|field| match field.repr.kind() {
        Some(kind) => weigh_kind(plan, kind, weights),
        None if field.repr == Repr::Bool => Weight { bytes: 1, ..Weight::default() },
        None => Weight { bytes: 16, ..POINTER },
    });
    fields.fold(Weight { depth: 1, ..Weight::default() }, |all, field| Weight {
        bytes: all.bytes + field.bytes,
        counts: all.counts + field.counts,
        depth: all.depth.max(field.depth + 1),
    })
}

fn weigh_kind(plan: &Plan, kind: Kind, weights: &HashMap<Object, Weight>) -> Weight {
    match kind {
        Kind::Integer | Kind::Char => Weight { bytes: 4, ..Weight::default() },
        Kind::Text | Kind::Array(_) => Weight { bytes: 16, ..POINTER },
        Kind::Union(union) => {
            let variants = plan.unions[&union].variants.iter().map(|&variant| weigh_kind(plan, variant, weights));
            // Cloning one branches, which costs about as much as a count.
            variants.fold(Weight::default(), |all, variant| Weight {
                bytes: all.bytes.max(variant.bytes + 8),
                counts: all.counts.max(variant.counts + usize::from(variant.counts > 0)),
                depth: all.depth.max(variant.depth + 1),
            })
        }
        _ => {
            plan.class_of(kind).map_or_else(Weight::default, |object| weights.get(&object).copied().unwrap_or(POINTER))
        }
    }
}
