//! Single queries, in the user's own ids.

use std::ops::RangeBounds;

use super::keys::FromNode;
use super::{AnyIndex, NamedIndex, NodeKey, Numeric, QueryError, UnknownNode, any};
use crate::weights::Number;
use crate::{Answer, Hit, Node, Order, Path, Rank};

/// A node with its weight. Where the weights sit on the edges, it stands for the edge to its parent.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct NamedHit<N> {
    /// The node, as an [`Id`](crate::Id) or a [`Handle`](crate::Handle).
    pub node: N,
    /// The weight.
    pub weight: Number,
}

/// Queries about the path between two nodes. Either end may be `"@root"`: the root of the other
/// end's tree, unless a node has that name.
///
/// The path's weights are those of its nodes or of its edges, as [`over`](Self::over) says. An
/// answer is `None` if the path has too few of them.
///
/// # Errors
///
/// Each fails if an end names no node, or if the ends lie in different trees.
///
/// ```
/// use pathq::{NamedIndex, Number};
///
/// let tree = NamedIndex::from_edges([("sea", "fork", 9), ("fork", "elm", 4), ("oak", "fork", 2)])?;
/// assert_eq!(tree.distance("elm", "oak")?, Number::Integer(6));
/// assert_eq!(tree.lca("elm", "oak")?, "fork");
/// assert_eq!(tree.argmax("elm", "@root")?.unwrap().node, "fork");
/// assert_eq!(tree.count("elm", "sea", 5..)?, 1);
/// assert_eq!(tree.node_at("elm", "oak", 2)?.unwrap(), "oak");
/// assert_eq!(tree.min("elm", "elm")?, None);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
impl NamedIndex {
    /// The weight at a place among the path's sorted weights.
    pub fn pick(
        &self,
        from: impl NodeKey,
        to: impl NodeKey,
        order: Order,
    ) -> Result<Option<Number>, QueryError> {
        let rank = self.ask(from, to, |path| self.ranked().pick(path, order))?;
        Ok(rank.map(|rank| self.weight(rank)))
    }

    /// The weight at sorted position `len / 2`.
    pub fn median(
        &self,
        from: impl NodeKey,
        to: impl NodeKey,
    ) -> Result<Option<Number>, QueryError> {
        self.pick(from, to, Order::Median)
    }

    /// The `k`-th smallest weight, from 0.
    pub fn select(
        &self,
        from: impl NodeKey,
        to: impl NodeKey,
        k: usize,
    ) -> Result<Option<Number>, QueryError> {
        self.pick(from, to, Order::Kth(k))
    }

    /// The weight at sorted position `floor(q * len)`, at most `len - 1`.
    ///
    /// # Panics
    ///
    /// Panics unless `0 <= q <= 1`.
    pub fn quantile(
        &self,
        from: impl NodeKey,
        to: impl NodeKey,
        q: f64,
    ) -> Result<Option<Number>, QueryError> {
        self.pick(from, to, Order::Quantile(q))
    }

    /// The least weight.
    pub fn min(&self, from: impl NodeKey, to: impl NodeKey) -> Result<Option<Number>, QueryError> {
        self.pick(from, to, Order::MIN)
    }

    /// The greatest weight.
    pub fn max(&self, from: impl NodeKey, to: impl NodeKey) -> Result<Option<Number>, QueryError> {
        self.pick(from, to, Order::MAX)
    }

    /// The first node or edge from `from` that has the least weight.
    pub fn argmin<K: NodeKey>(
        &self,
        from: K,
        to: impl NodeKey,
    ) -> Result<Option<NamedHit<K::Answer>>, QueryError> {
        self.ask(from, to, |path| self.locate(path, Order::MIN))
    }

    /// The first node or edge from `from` that has the greatest weight.
    pub fn argmax<K: NodeKey>(
        &self,
        from: K,
        to: impl NodeKey,
    ) -> Result<Option<NamedHit<K::Answer>>, QueryError> {
        self.ask(from, to, |path| self.locate(path, Order::MAX))
    }

    /// How many weights lie within `bounds`.
    pub fn count<N: Numeric>(
        &self,
        from: impl NodeKey,
        to: impl NodeKey,
        bounds: impl RangeBounds<N>,
    ) -> Result<usize, QueryError> {
        self.ask(from, to, |path| self.ranked().count(path, self.ranks(bounds)))
    }

    /// The nodes or edges whose weights lie within `bounds`, in order along the path.
    pub fn report<K: NodeKey, N: Numeric>(
        &self,
        from: K,
        to: impl NodeKey,
        bounds: impl RangeBounds<N>,
    ) -> Result<Vec<NamedHit<K::Answer>>, QueryError> {
        self.ask(from, to, |path| self.list(path, self.ranks(bounds), &mut Vec::new()))
    }

    /// The sum of the weights, which is 0 for a path with no edge. Integers add up exactly, and
    /// floats are rounded only once; see [`Index::sum`](crate::Index::sum).
    pub fn sum(&self, from: impl NodeKey, to: impl NodeKey) -> Result<Number, QueryError> {
        self.ask(
            from,
            to,
            |path| any!(AnyIndex(&self.index), index => (index.sum(path).map(Into::into))),
        )
    }

    /// Another name for [`sum`](Self::sum).
    pub fn distance(&self, from: impl NodeKey, to: impl NodeKey) -> Result<Number, QueryError> {
        self.sum(from, to)
    }

    /// The number of weights.
    pub fn length(&self, from: impl NodeKey, to: impl NodeKey) -> Result<usize, QueryError> {
        self.ask(from, to, |path| self.ranked().path_len(path))
    }

    /// The lowest common ancestor.
    pub fn lca<K: NodeKey>(&self, a: K, b: impl NodeKey) -> Result<K::Answer, QueryError> {
        let lca = |path: Path| self.ranked().lca(path.from, path.to).ok_or(crate::Disconnected);
        Ok(self.answer(self.ask(a, b, lca)?))
    }

    /// The node that lies `k` edges from `from` on the way to `to`.
    pub fn node_at<K: NodeKey>(
        &self,
        from: K,
        to: impl NodeKey,
        k: usize,
    ) -> Result<Option<K::Answer>, QueryError> {
        let node = self.ask(from, to, |path| self.ranked().node_at(path.from, path.to, k))?;
        Ok(node.map(|node| self.answer(node)))
    }

    #[inline(always)]
    fn ask<T>(
        &self,
        from: impl NodeKey,
        to: impl NodeKey,
        query: impl FnOnce(Path) -> Answer<T>,
    ) -> Result<T, QueryError> {
        let path = self.path_between(from.to_key(), to.to_key())?;
        query(path).map_err(|_| QueryError::Disconnected {
            from: self.names.id(path.from),
            to: self.names.id(path.to),
        })
    }

    #[inline]
    pub(super) fn answer<N: FromNode>(&self, node: Node) -> N {
        N::from_node(node, &self.names)
    }

    fn name_hit<N: FromNode>(&self, hit: Hit<Rank>) -> NamedHit<N> {
        NamedHit { node: self.answer(hit.node), weight: self.weight(hit.weight) }
    }

    pub(super) fn locate<N: FromNode>(
        &self,
        path: Path,
        order: Order,
    ) -> Answer<Option<NamedHit<N>>> {
        Ok(self.ranked().locate(path, order)?.map(|hit| self.name_hit(hit)))
    }

    /// A report. `room` is for its hits as the structure gives them.
    pub(super) fn list<N: FromNode>(
        &self,
        path: Path,
        ranks: std::ops::Range<Rank>,
        room: &mut Vec<Hit<Rank>>,
    ) -> Answer<Vec<NamedHit<N>>> {
        self.ranked().report(path, ranks, room)?;
        Ok(room.drain(..).map(|hit| self.name_hit(hit)).collect())
    }
}

/// Queries about one node.
///
/// # Errors
///
/// Each fails if no node has the name.
///
/// ```
/// use pathq::{NamedIndex, Number};
///
/// let tree = NamedIndex::from_parents([Some(2), Some(0), None], [5, 6, 7])?;
/// assert_eq!((tree.depth(1)?, tree.weight_of(1)?), (2, Some(Number::Integer(6))));
/// assert_eq!(tree.parent(1)?.unwrap(), 0);
/// assert_eq!(tree.root(1)?, 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
impl NamedIndex {
    /// The parent, unless the node is a root.
    pub fn parent<K: NodeKey>(&self, node: K) -> Result<Option<K::Answer>, UnknownNode> {
        Ok(self.ranked().parent(self.find(node)?.0).map(|parent| self.answer(parent)))
    }

    /// The root of the node's tree.
    pub fn root<K: NodeKey>(&self, node: K) -> Result<K::Answer, UnknownNode> {
        Ok(self.answer(self.ranked().root(self.find(node)?.0)))
    }

    /// The number of edges between the node and its root.
    pub fn depth(&self, node: impl NodeKey) -> Result<usize, UnknownNode> {
        Ok(self.ranked().depth(self.find(node)?.0))
    }

    /// The weight of the node, or of the edge to its parent. A root has no such edge.
    pub fn weight_of(&self, node: impl NodeKey) -> Result<Option<Number>, UnknownNode> {
        let (node, ranked) = (self.find(node)?.0, self.ranked());
        let has_weight = self.over == crate::Over::Nodes || ranked.parent(node).is_some();
        Ok(has_weight.then(|| self.weight(ranked.rank(node))))
    }
}
