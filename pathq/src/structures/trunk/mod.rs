//! `ext-trunk`: tree extraction without an LCA at every level, over the trunk alone.
//!
//! Read `plain` first: it has the whole idea. [`ExtTrunk`]'s page lists the steps from there to here.
//!
//! ```text
//!           z            ●  trunk: `chains` finds the LCA, `cursor` follows the path's weights
//!         ●   ●                    down the `levels`
//!       ●       ●
//!      ╱ ╲       ╲
//!     ○   ○       ○      ○  twigs: `records` holds them, `climb` finds the `loose` weights
//!    ○ u         ○ v
//! ```
//!
//! `route` takes a path apart. `select` and `count` descend from there, run by `flight`; `report`
//! scans, with `search` for long paths with few hits. `ancestors` and `sum` need no levels.

mod ancestors;
mod build;
mod chains;
mod climb;
mod count;
mod cursor;
mod flight;
mod framed;
mod levels;
mod loose;
mod plain;
mod records;
mod report;
mod route;
mod search;
mod select;
mod sum;
mod version1;

use std::ops::Range;

use chains::Chains;
use count::Tally;
use framed::Framed;
use levels::Levels;
pub use plain::PlainTrunk;
use rank_select::store::{Parts, Reader};
use rank_select::{Layout, LoadError, Stored, dispatch};
use records::{Records, Widths};
use route::{End, Top};
use select::Selection;

use crate::query::check_node;
use crate::{Answer, Hit, MAX_NODES, Node, Order, Path, PathQueries, Rank};

/// The default structure: the fastest, and close to the bare tree in space.
///
/// It is [`PlainTrunk`], tuned. A node is *trunk* if its subtree has more than B nodes, and the rest
/// falls into *twigs*. A path climbs out of two twigs, collecting a few *loose* weights, and crosses the
/// trunk, where it is six positions in a wavelet matrix. These steps lead from the plain code to this:
///
/// 1. **Heavy paths.** The trunk's walk visits the largest child first. An LCA is then one range minimum
///    over at most n / B chains, not a walk, and a report scans O(lg n) ranges of packed weights.
/// 2. **One record for 64 nodes.** Their shape, their way into the trunk and their weights lie together.
///    Two dependent loads lead from a node to its place in the trunk, and a node takes about 5 bits
///    beside its weight, not 160.
/// 3. **Weights packed by their spread.** Neighbours in real trees weigh alike, so this is often well below
///    lg σ bits. And a count or a report can pass over 64 nodes by their header.
/// 4. **A climb of 64 nodes at a time,** in one vector, not a dependent load for each ancestor.
/// 5. **16-ary levels.** One cache line gives the ranks of all 16 digits, so a query waits for memory once
///    for every four bits of the weight, not for every bit. A tree that is mostly trunk gets 4-ary levels,
///    which take little more than half the space.
/// 6. **Loose weights by histogram.** They are never sorted or moved: each level counts their digits,
///    16 weights at a time, until none of them can be the answer.
/// 7. **Fewer positions where they suffice.** A path within one chain takes two ranks a level, not six,
///    and a short one takes none.
/// 8. **Stages.** Each prefetches for the next, and a batch runs them as a pipeline, which hides the waits.
///
/// Whatever the tree's shape, a selection or count takes O(B / 64) vector steps, a constant-time LCA, and
/// at most ⌈lg σ / 2⌉ levels, each of six cache lines and O(B / 16) vector steps. A twig node takes about
/// 5 + lg σ bits, and a trunk node up to 5 lg σ + 20. So the worst inputs are those that are nearly all
/// trunk, with many long branches.
///
/// ```
/// use pathq::structures::ExtTrunk;
/// use pathq::{Path, PathQueries, WeightedTree};
///
/// let tree = WeightedTree::new("(()(()))".parse()?, [50u64, 10, 70, 30])?;
/// let trunk = ExtTrunk::with_twig_size(tree.ranked(), 1);
/// assert_eq!((trunk.twig_size(), trunk.trunk_len()), (1, 2));
/// assert_eq!(trunk.median(Path::nodes(1, 3))?, Some(2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct ExtTrunk {
    node_count: usize,
    sigma: Rank,
    twig_size: usize,
    trunk_len: usize,
    records: Records,
    chains: Chains,
    /// The trunk's weights by id, and then in postorder up to the last chain.
    levels: Levels,
    /// The trunk's weights by id again, for reports and short paths.
    weights: Framed<0>,
    /// The trunk's nodes by id.
    nodes: Framed<1>,
}

impl ExtTrunk {
    /// The largest B.
    pub const MAX_TWIG_SIZE: usize = 1024;

    /// B: the most nodes that a twig may have.
    pub fn twig_size(&self) -> usize {
        self.twig_size
    }

    /// The number of trunk nodes.
    pub fn trunk_len(&self) -> usize {
        self.trunk_len
    }
}

impl PathQueries for ExtTrunk {
    fn node_count(&self) -> usize {
        self.node_count
    }

    fn parent(&self, node: Node) -> Option<Node> {
        check_node(node, self.node_count);
        let End { twig, anchor } = self.end(node);
        let opened = if twig.is_empty() {
            let (ids, fork) = self.chains.climb(anchor);
            if ids.len() > 1 { anchor.opened - 1 } else { fork.opened }
        } else if let Some(before) = (node as usize).checked_sub(1)
            && let Some(parent) =
                dispatch!(|kernel| self.records.ancestor_up_to(kernel, twig, before))
        {
            return Some(parent as Node);
        } else {
            anchor.opened
        };
        opened.checked_sub(1).map(|id| self.nodes.get(id))
    }

    fn lca(&self, a: Node, b: Node) -> Option<Node> {
        self.prefetch_ends(Path::nodes(a, b));
        match dispatch!(|kernel| self.route(kernel, Path::nodes(a, b)).top) {
            Top::Missing => None,
            Top::Twig(node) => Some(node),
            Top::Trunk(id) => Some(self.nodes.get(id)),
        }
    }

    fn lca_batch(&self, paths: &[Path], answers: &mut Vec<Answer<Node>>) {
        self.find_lcas(paths, answers);
    }

    fn climb(&self, node: Node, steps: usize) -> (Node, usize) {
        self.climb_up(node, steps)
    }

    fn as_trunk(&self) -> Option<&Self> {
        Some(self)
    }

    fn path_len(&self, path: Path) -> Answer<usize> {
        self.count(path, 0..self.sigma)
    }

    fn pick(&self, path: Path, order: Order) -> Answer<Option<Rank>> {
        self.answer::<Selection>(path, &order)
    }

    fn count(&self, path: Path, ranks: Range<Rank>) -> Answer<usize> {
        self.answer::<Tally>(path, &ranks)
    }

    fn report(&self, path: Path, ranks: Range<Rank>, hits: &mut Vec<Hit<Rank>>) -> Answer<()> {
        self.prefetch_ends(path);
        dispatch!(|kernel| self.report_with(kernel, path, ranks, hits))
    }

    fn prefetch(&self, path: Path) {
        self.prefetch_ends(path);
    }

    fn pick_batch(&self, queries: &[(Path, Order)], answers: &mut Vec<Answer<Option<Rank>>>) {
        self.answer_batch::<Selection>(queries, answers);
    }

    fn count_batch(&self, queries: &[(Path, Range<Rank>)], answers: &mut Vec<Answer<usize>>) {
        self.answer_batch::<Tally>(queries, answers);
    }
}

impl Layout for ExtTrunk {
    fn layout<'a>(&'a self, parts: &mut Parts<'a>) {
        for number in [self.node_count, self.sigma as usize, self.twig_size, self.trunk_len] {
            parts.number(number);
        }
        parts.part("chains", &self.chains);
        parts.part("records", &self.records);
        parts.part("twin matrices", &self.levels);
        parts.part("trunk weights", &self.weights);
        parts.part("trunk nodes", &self.nodes);
    }
}

impl Stored for ExtTrunk {
    fn kind() -> String {
        "ext-trunk".into()
    }

    fn read(reader: &mut Reader) -> Result<Self, LoadError> {
        if reader.version() == 1 {
            return version1::convert(reader);
        }
        let (node_count, sigma) = (reader.number()?, reader.number()?);
        let (twig_size, trunk_len) = (reader.number()?, reader.number()?);
        let fits = node_count <= MAX_NODES
            && sigma.max(trunk_len) <= node_count
            && twig_size <= Self::MAX_TWIG_SIZE;
        LoadError::check(fits, "the trunk's sizes contradict each other")?;
        let chains = Chains::read(reader, trunk_len)?;
        let widths = Widths::new(node_count, sigma, trunk_len, chains.heads.len());
        Ok(Self {
            node_count,
            sigma: sigma as Rank,
            twig_size,
            trunk_len,
            chains,
            records: Records::read(reader, node_count, trunk_len, widths)?,
            levels: Levels::read(reader, trunk_len, sigma)?,
            weights: Framed::read(reader, trunk_len)?,
            nodes: Framed::read(reader, trunk_len)?,
        })
    }
}
