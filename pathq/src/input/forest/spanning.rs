//! From the edges of a graph to a rooted forest.

use bp_tree::{Growing, Parentheses};

use super::weights::Weights;
use crate::host::threads;
use crate::input::{InputError, Provenance};

/// An edge with whatever its reader wants back. The derived order is Kruskal's.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Edge<T> {
    /// Any number that orders as the cost does.
    cost: u64,
    /// The smaller end first.
    ends: [u32; 2],
    payload: T,
}

impl<T> Edge<T> {
    #[inline]
    pub(crate) fn new(cost: u64, [a, b]: [u32; 2], payload: T) -> Self {
        Self { cost, ends: [a.min(b), a.max(b)], payload }
    }
}

/// Kruskal's algorithm. Leaves in `edges` those that it took.
pub(crate) fn kruskal<T: Ord + Send>(nodes: usize, edges: &mut Vec<Edge<T>>) -> Growing {
    threads::sort(edges);
    let mut forest = Growing::new(nodes);
    edges.retain(|edge| forest.add(edge.ends));
    edges.shrink_to_fit();
    forest
}

/// As [`Parentheses::from_parents`], where a root is its own parent.
pub(crate) fn shape_of(parents: &[u32]) -> Result<(Parentheses, Vec<u32>), bp_tree::BuildError> {
    let parents = parents.iter().enumerate();
    Parentheses::from_parents(
        parents.map(|(node, &parent)| Some(parent as usize).filter(|&parent| parent != node)),
    )
}

/// Edges with their weights, as a file lists them.
#[derive(Default)]
pub(crate) struct Graph {
    pub(crate) ends: Vec<[u32; 2]>,
    pub(crate) weights: Weights,
}

/// A shape, the node at each preorder rank, and the weight of the edge above it.
type Rooted = (Parentheses, Vec<u32>, Weights);

impl Graph {
    /// The minimum spanning forest. The number of edges that it leaves out goes into `provenance`.
    pub(crate) fn minimum_forest(
        self,
        nodes: usize,
        provenance: &mut Provenance,
    ) -> Result<Rooted, InputError> {
        let edge = |(index, &ends)| Edge::new(self.weights.key(index), ends, index);
        let mut edges: Vec<_> = self.ends.iter().enumerate().map(edge).collect();
        let forest = kruskal(nodes, &mut edges);
        provenance.dropped_edges = Some(self.ends.len() - edges.len());
        self.rooted(forest, edges.iter().map(|edge| edge.payload))
    }

    /// Roots `forest`, which consists of the edges at `taken`.
    pub(crate) fn rooted(
        &self,
        forest: Growing,
        taken: impl Iterator<Item = usize>,
    ) -> Result<Rooted, InputError> {
        let parents = forest.into_parents();
        let mut above = vec![usize::MAX; parents.len()];
        for edge in taken {
            let [a, b] = self.ends[edge];
            above[if parents[a as usize] == b { a } else { b } as usize] = edge;
        }
        let (shape, order) = shape_of(&parents)?;
        let weights = self.weights.gather(order.iter().map(|&node| above[node as usize]));
        Ok((shape, order, weights))
    }
}
