//! A persistent segment tree: the textbook answer to path selection, written to be fast.
//!
//! Each tree node has a *version*: a binary trie that counts the ranks on its root path. A version
//! copies one branch of its parent's and shares the rest, which is known as path copying.
//! The ranks on a path are version(u) + version(v) − 2 version(z), plus that of the LCA z
//! itself, so a query descends three tries side by side.
//!
//! It gets what a careful programmer would give it: 32-bit links in huge pages, no leaves, a
//! constant-time LCA, and the left child's count in the parent, so that a level is one load a trie.

use std::ops::RangeInclusive;

use pathq::{Answer, Disconnected, Node, Over, Path, Rank, Weight, WeightedTree};
use rank_select::{Buffer, PackedInts, Storage};

/// A trie node: its left child, its right child, and the number of ranks under the left.
type Cell = [u32; 3];
const LEFT_COUNT: usize = 2;

pub(super) struct SegmentTree<W> {
    /// Cell 0 is the empty trie, and its own child. Then each node has `levels` cells, root first.
    cells: Storage<Cell>,
    levels: usize,
    /// For each node, its depth and its rank.
    nodes: Storage<[u32; 2]>,
    /// A sparse table. Entry i of row r is the least of 2^r numbers from node i on, where a node's
    /// number is its parent plus one, or 0 for a root.
    least_parents: Vec<Storage<u32>>,
    sorted: Vec<W>,
}

/// A path: the roots of the three tries, the number of its weights, and the LCA's rank if it counts.
#[derive(Clone, Copy)]
struct Tries {
    cells: [u32; 3],
    len: usize,
    top: Option<Rank>,
}

impl<W: Weight> SegmentTree<W> {
    /// The bytes of its cells on `tree`, unless there would be too many for 32-bit links.
    pub(super) fn cell_bytes(tree: &WeightedTree<W>) -> Option<usize> {
        let cells = u32::try_from(1 + tree.ranked().node_count() * levels(tree)).ok()?;
        Some(cells as usize * size_of::<Cell>())
    }

    pub(super) fn new(tree: &WeightedTree<W>) -> Self {
        let (ranked, levels) = (tree.ranked(), levels(tree));
        let mut buffer = Buffer::<Cell>::zeroed(1 + ranked.node_count() * levels);
        let cells = &mut buffer[..];
        for (node, (parent, rank)) in ranked.shape().parents().zip(ranked.ranks()).enumerate() {
            let mut old = parent.map_or(0, |parent| 1 + parent * levels);
            for (new, bit) in (1 + node * levels..).zip((0..levels).rev()) {
                let (mut cell, side) = (cells[old], (rank >> bit & 1) as usize);
                // The last level's links are never followed.
                old = std::mem::replace(&mut cell[side], new as u32 + 1) as usize;
                cell[LEFT_COUNT] += u32::from(side == 0);
                cells[new] = cell;
            }
        }

        let parents = ranked.shape().parents().map(|parent| parent.map_or(0, |it| it as u32 + 1));
        let mut least_parents: Vec<Storage<u32>> = vec![parents.collect()];
        for row in 0..ranked.node_count().max(1).ilog2() as usize {
            let halves = least_parents[row].iter().zip(&least_parents[row][1 << row..]);
            least_parents.push(halves.map(|(&a, &b)| a.min(b)).collect());
        }
        let nodes = ranked.shape().depths().zip(ranked.ranks());
        Self {
            cells: buffer.freeze(),
            levels,
            nodes: nodes.map(|(depth, rank)| [depth as u32, rank]).collect(),
            least_parents,
            sorted: (0..ranked.sigma() as Rank)
                .map(|rank| tree.dictionary().weight(rank))
                .collect(),
        }
    }

    pub(super) fn bytes(&self) -> usize {
        let table: usize = self.least_parents.iter().map(|row| size_of_val(&row[..])).sum();
        size_of_val(&self.cells[..])
            + size_of_val(&self.nodes[..])
            + size_of_val(&self.sorted[..])
            + table
    }

    /// The weight at sorted position `len / 2`.
    pub(super) fn median(&self, path: Path) -> Answer<Option<W>> {
        let mut tries = self.tries(path)?;
        let (mut k, mut rank) = (tries.len / 2, 0);
        for bit in (0..self.levels).rev() {
            let left = self.left_count(&tries, rank, bit);
            let side = usize::from(k >= left);
            (k, rank) = (k - side * left, rank | (side as Rank) << bit);
            self.descend(&mut tries, side);
        }
        Ok((tries.len > 0).then(|| self.sorted[rank as usize]))
    }

    /// How many weights on the path lie within `bounds`. The two descents go side by side, so
    /// that their misses overlap.
    pub(super) fn count(&self, path: Path, bounds: &RangeInclusive<W>) -> Answer<usize> {
        let start = self.sorted.partition_point(|weight| weight < bounds.start());
        let end = self.sorted.partition_point(|weight| weight <= bounds.end());
        let whole = self.tries(path)?;
        let mut descents = [start, end].map(|limit| (whole, limit as Rank, 0));
        for bit in (0..self.levels).rev() {
            for (tries, limit, below) in &mut descents {
                let side = (*limit >> bit & 1) as usize;
                *below += side * self.left_count(tries, *limit & !(1 << bit), bit);
                self.descend(tries, side);
            }
        }
        // The rank σ may have a bit more than the tries have levels.
        let below = |side: usize, limit| {
            if limit == self.sorted.len() { whole.len } else { descents[side].2 }
        };
        Ok(below(1, end).saturating_sub(below(0, start)))
    }

    fn tries(&self, path: Path) -> Answer<Tries> {
        let ends = [path.from, path.to, self.lca(path.from, path.to)?];
        let [[from, _], [to, _], [lca, rank]] = ends.map(|node| self.nodes[node as usize]);
        let top = (path.over == Over::Nodes).then_some(rank);
        let len = (from - lca) as usize + (to - lca) as usize + usize::from(top.is_some());
        Ok(Tries { cells: ends.map(|node| 1 + node * self.levels as u32), len, top })
    }

    /// In preorder, the nodes after the earlier end and up to the later one all lie below the
    /// LCA, and one of them is its child.
    fn lca(&self, a: Node, b: Node) -> Answer<Node> {
        if a == b {
            return Ok(a);
        }
        let (start, end) = (a.min(b) as usize + 1, a.max(b) as usize + 1);
        let row = (end - start).ilog2() as usize;
        let least = self.least_parents[row][start].min(self.least_parents[row][end - (1 << row)]);
        least.checked_sub(1).ok_or(Disconnected)
    }

    /// The path's ranks that agree with `prefix` from `bit` up, where `prefix` has a zero at `bit`.
    fn left_count(&self, tries: &Tries, prefix: Rank, bit: usize) -> usize {
        let [from, to, lca] =
            tries.cells.map(|cell| self.cells[cell as usize][LEFT_COUNT] as usize);
        from + to - 2 * lca + usize::from(tries.top.is_some_and(|top| (top ^ prefix) >> bit == 0))
    }

    fn descend(&self, tries: &mut Tries, side: usize) {
        tries.cells = tries.cells.map(|cell| self.cells[cell as usize][side]);
    }
}

fn levels<W: Weight>(tree: &WeightedTree<W>) -> usize {
    PackedInts::width_for(tree.ranked().sigma().saturating_sub(1) as u64)
}

#[cfg(test)]
mod tests {
    use pathq::{Index, Structure};

    use super::*;

    #[test]
    fn every_path_of_a_forest_agrees_with_the_walk() {
        let shape: pathq::Parentheses = "((()(()()))(()((()))())())()(((())()))".parse().unwrap();
        let nodes = shape.node_count() as Node;
        for sigma in [1, 2, 3, 8, 9, 100] {
            let weights = (0..nodes).map(|node| i64::from(node * 7 % sigma) * 2 - 5);
            let tree = WeightedTree::new(shape.clone(), weights).unwrap();
            let (tries, walk) =
                (SegmentTree::new(&tree), Index::with_structure(&tree, Structure::Nv));
            for (from, to) in (0..nodes * nodes).map(|pair| (pair / nodes, pair % nodes)) {
                for path in [Path::nodes(from, to), Path::edges(from, to)] {
                    assert_eq!(tries.median(path), walk.median(path), "{path:?}");
                    for bounds in [-9..=-6, -9..=300, -5..=-5, -4..=3, 1..=9, 9..=80, 299..=300] {
                        assert_eq!(
                            tries.count(path, &bounds),
                            walk.count(path, bounds),
                            "{path:?}"
                        );
                    }
                }
            }
        }
    }
}
