//! From the edges of a graph to a rooted forest.

use bp_tree::Parentheses;

use super::union_find::unite;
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

/// A forest that grows by an edge at a time, in 12 bytes a node and with no adjacency lists.
pub(crate) struct Growing {
    /// A union-find structure in which a set is known by its least member.
    sets: Vec<u32>,
    /// Each node's degree, and the XOR of its neighbours.
    links: Vec<(u32, u32)>,
}

impl Growing {
    pub(crate) fn new(nodes: usize) -> Self {
        Self { sets: (0..nodes as u32).collect(), links: vec![(0, 0); nodes] }
    }

    /// Adds the edge, unless it would close a cycle.
    #[inline]
    pub(crate) fn add(&mut self, [a, b]: [u32; 2]) -> bool {
        let is_new = unite(&mut self.sets, a as usize, b as usize);
        if is_new {
            for (end, other) in [(a, b), (b, a)] {
                let (degree, neighbours) = &mut self.links[end as usize];
                (*degree, *neighbours) = (*degree + 1, *neighbours ^ other);
            }
        }
        is_new
    }

    /// Kruskal's algorithm. Leaves in `edges` those that it took.
    pub(crate) fn minimum<T: Ord + Send>(nodes: usize, edges: &mut Vec<Edge<T>>) -> Self {
        threads::sort(edges);
        let mut forest = Self::new(nodes);
        edges.retain(|edge| forest.add(edge.ends));
        edges.shrink_to_fit();
        forest
    }

    /// Each node's parent, with every tree rooted at its least node, which is its own parent.
    ///
    /// A leaf's XOR is its one neighbour, so leaves can be plucked until only the roots remain.
    fn into_parents(self) -> Vec<u32> {
        let Self { sets, mut links } = self;
        let is_root = |node: usize| sets[node] as usize == node;
        for mut node in 0..links.len() {
            while links[node].0 == 1 && !is_root(node) {
                let parent = links[node].1 as usize;
                links[node].0 = 0;
                links[parent] = (links[parent].0 - 1, links[parent].1 ^ node as u32);
                node = parent;
            }
        }
        (0..links.len())
            .map(|node| if is_root(node) { node as u32 } else { links[node].1 })
            .collect()
    }

    /// The shape, and the node at each preorder rank. Children are in the order of their numbers.
    pub(crate) fn into_shape(self) -> Result<(Parentheses, Vec<u32>), InputError> {
        Ok(shape_of(&self.into_parents())?)
    }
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
        let forest = Growing::minimum(nodes, &mut edges);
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
