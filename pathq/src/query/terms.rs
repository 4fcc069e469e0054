//! The words in which queries are asked and answered.

/// A node: its rank in preorder, from 0.
pub type Node = u32;

/// A weight's position among the tree's distinct weights, from 0.
pub type Rank = u32;

/// What a path consists of.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Over {
    /// Its nodes, both ends included.
    #[default]
    Nodes,
    /// Its edges. Each node stands for the edge to its parent, so the LCA is left out.
    Edges,
}

/// The path between two nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Path {
    /// Where it starts.
    pub from: Node,
    /// Where it ends.
    pub to: Node,
    /// What it consists of.
    pub over: Over,
}

impl Path {
    /// The nodes from `from` to `to`.
    pub const fn nodes(from: Node, to: Node) -> Self {
        Self { from, to, over: Over::Nodes }
    }

    /// The edges from `from` to `to`.
    pub const fn edges(from: Node, to: Node) -> Self {
        Self { from, to, over: Over::Edges }
    }

    /// Panics unless both ends are among `nodes` nodes.
    #[inline]
    #[track_caller]
    pub(crate) fn check(self, nodes: usize) {
        check_node(self.from.max(self.to), nodes);
    }
}

/// Panics unless `node < nodes`.
#[inline]
#[track_caller]
pub(crate) fn check_node(node: Node, nodes: usize) {
    assert!((node as usize) < nodes, "node {node} is out of range for {nodes} nodes");
}

/// A place among a path's sorted weights.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Order {
    /// The given position, from 0.
    Kth(usize),
    /// Position `len / 2`.
    Median,
    /// Position `floor(q * len)`, at most `len - 1`, for `q` from 0 to 1. A `q` that is the nearest
    /// `f64` to some `k / len` gives `k`, so that 0.29 of 100 is 29.
    Quantile(f64),
}

impl Order {
    /// The place of the least weight.
    pub const MIN: Self = Self::Kth(0);

    /// The place of the greatest weight.
    pub const MAX: Self = Self::Quantile(1.0);

    /// The position among `len` sorted weights, if there is one. Panics on a quantile outside 0 to 1.
    ///
    /// ```
    /// assert_eq!(pathq::Order::Quantile(1.0).position(4), Some(3));
    /// assert_eq!(pathq::Order::Median.position(0), None);
    /// ```
    #[inline]
    pub fn position(self, len: usize) -> Option<usize> {
        let position = match self {
            Self::Kth(k) => k,
            Self::Median => len / 2,
            Self::Quantile(q) => {
                assert!((0.0..=1.0).contains(&q), "the quantile {q} is not between 0 and 1");
                // The product is rounded, so its floor may be one off.
                let nearest = (q * len as f64 + 0.5) as usize;
                let is_above = nearest as f64 / len as f64 > q;
                (nearest - usize::from(is_above)).min(len.saturating_sub(1))
            }
        };
        (position < len).then_some(position)
    }
}

/// A reported node with its weight. On a path over edges it stands for the edge to its parent.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Hit<W> {
    /// The node.
    pub node: Node,
    /// Its weight, or the weight's rank.
    pub weight: W,
}

/// There is no path: the ends lie in different trees of the forest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the nodes are in different trees")]
pub struct Disconnected;

/// The answer to a query about a path, if there is a path.
pub type Answer<T> = Result<T, Disconnected>;
