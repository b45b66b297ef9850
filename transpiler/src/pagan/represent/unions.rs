//! Makes an `enum` for each family of kinds that occur together. Types that overlap share one, so that a value needs no
//! conversion on its way from a narrow one to a wide one.
//!
//! ```text
//! a circle or a square here, and a square or a line there      one `enum` of all three
//! ```

use std::collections::{BTreeMap, HashMap};

use index_vec::IndexVec;

use super::{Demand, Kind, UnionId, kinds};
use crate::graph::Partition;
use crate::pagan::flow::Node;
use crate::pagan::infer::Typing;

/// A struct or a function, if any, with the other kinds beside it. Only types that agree in those are of one family.
pub(super) type Member = (Vec<Kind>, Option<Kind>);

/// There are none for integers and strings alone.
pub(super) fn members(kinds: &[Kind]) -> Vec<Member> {
    let plain =
        kinds.iter().take_while(|kind| matches!(kind, Kind::Integer | Kind::Char | Kind::Text | Kind::Array(_)));
    let plain: Vec<Kind> = plain.map(|&kind| if kind == Kind::Char { Kind::Text } else { kind }).collect();
    match &kinds[plain.len()..] {
        [] if matches!(plain.last(), Some(Kind::Array(_))) => vec![(plain, None)],
        objects => objects.iter().map(|&object| (plain.clone(), Some(object))).collect(),
    }
}

pub(super) fn gather(typing: &Typing, demand: &Demand) -> (IndexVec<UnionId, Vec<Kind>>, HashMap<Member, UnionId>) {
    let graph = &typing.graph;
    let used = typing.copies.iter_enumerated().flat_map(|(id, copy)| {
        let nodes = graph.nodes_of(copy.frame).filter(move |&node| match graph.nodes[node] {
            Node::Expr(expr) => demand.is_used(typing, id, expr),
            _ => true,
        });
        nodes.map(move |node| typing.of_node(id, node))
    });
    let (mut ids, mut partition) = (BTreeMap::<Member, UnionId>::new(), Partition::new(0));
    for kinds in used.chain(&typing.elements).map(|ty| kinds(typing.program, ty)).filter(|kinds| kinds.len() > 1) {
        let mut first = None;
        for member in members(&kinds) {
            let next = UnionId::new(ids.len());
            let id = *ids.entry(member).or_insert_with(|| {
                partition.push();
                next
            });
            partition.unite(id, *first.get_or_insert(id));
        }
    }
    let (mut unions, mut of_root, mut families) =
        (IndexVec::<UnionId, Vec<Kind>>::new(), HashMap::new(), HashMap::new());
    for (member, id) in ids {
        let union = *of_root.entry(partition.find(id)).or_insert_with(|| unions.push(member.0.clone()));
        unions[union].extend(member.1);
        families.insert(member, union);
    }
    (unions, families)
}
