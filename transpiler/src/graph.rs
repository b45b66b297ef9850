//! Finds the cycles of a directed graph, and the connected parts of any.

#[cfg(any(feature = "circle", feature = "pagan"))]
pub(crate) use partition::Partition;

#[cfg(any(feature = "circle", feature = "pagan"))]
mod partition {
    use std::cell::Cell;

    use index_vec::{Idx, IndexVec};

    /// Sets that can be merged. Each is known by one of its members, its root.
    pub(crate) struct Partition<I: Idx>(IndexVec<I, Cell<I>>);

    impl<I: Idx> Partition<I> {
        /// With each of that many members in a set of its own.
        pub fn new(members: usize) -> Partition<I> {
            Partition((0..members).map(|member| Cell::new(I::from_usize(member))).collect())
        }

        pub fn push(&mut self) {
            self.0.push(Cell::new(self.0.next_idx()));
        }

        pub fn find(&self, mut member: I) -> I {
            while self.0[member].get() != member {
                self.0[member].set(self.0[self.0[member].get()].get());
                member = self.0[member].get();
            }
            member
        }

        /// The root of `kept` becomes that of both sets.
        pub fn unite(&mut self, lost: I, kept: I) {
            self.0[self.find(lost)].set(self.find(kept));
        }
    }
}

/// Numbers the strongly connected components of the graph in which `edges[n]` lists the successors of node `n`.
/// An edge lies on a cycle if its two ends have the same number. Any other leads to a lower number.
pub(crate) fn components(edges: &[Vec<usize>]) -> Vec<usize> {
    let mut reversed = vec![Vec::new(); edges.len()];
    for (from, successors) in edges.iter().enumerate() {
        successors.iter().for_each(|&to| reversed[to].push(from));
    }
    let (mut finished, mut seen) = (Vec::new(), vec![false; edges.len()]);
    (0..edges.len()).for_each(|root| visit(edges, root, &mut seen, |node| finished.push(node)));

    let (mut component, mut seen) = (vec![0; edges.len()], vec![false; edges.len()]);
    for (number, &root) in finished.iter().enumerate().rev() {
        visit(&reversed, root, &mut seen, |node| component[node] = number);
    }
    component
}

/// Calls `finish` on each unseen node that `root` reaches, in post-order.
fn visit(edges: &[Vec<usize>], root: usize, seen: &mut [bool], mut finish: impl FnMut(usize)) {
    if std::mem::replace(&mut seen[root], true) {
        return;
    }
    let mut path = vec![(root, edges[root].iter())];
    while let Some((node, successors)) = path.last_mut() {
        match successors.find(|&&next| !std::mem::replace(&mut seen[next], true)) {
            Some(&next) => path.push((next, edges[next].iter())),
            None => {
                finish(*node);
                path.pop();
            }
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_the_nodes_of_a_cycle_share_a_component() {
        let component = super::components(&[vec![1], vec![2], vec![1, 3], vec![]]);
        assert_eq!(component[1], component[2]);
        assert!(component[0] > component[1]);
        assert!(component[1] > component[3]);
    }
}
