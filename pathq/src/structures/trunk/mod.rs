//! `ext-trunk`: tree extraction without an LCA at every level, over the trunk alone.
//!
//! A node is *trunk* if its subtree has more than B nodes. The rest falls into *twigs* of at most
//! B nodes, each contiguous in preorder. A path climbs out of two twigs, collecting a few *loose*
//! weights, and crosses the trunk, for which a wavelet matrix answers.
//!
//! ```text
//!           z            ●  trunk: `spine` finds the LCA, `cursor` follows the path's weights
//!         ●   ●
//!       ●       ●
//!      ╱ ╲       ╲
//!     ○   ○       ○      ○  twigs: `twigs` climbs them 64 nodes at a time
//!    ○ u         ○ v
//! ```
//!
//! Read `route` for how a path is taken apart, then `select`, `count` and `report`; `flight`
//! runs the first two.

mod build;
mod count;
mod cursor;
mod flight;
mod framed;
mod guide;
mod loose;
mod report;
mod route;
mod select;
mod spine;
mod twigs;
mod version1;

use std::ops::Range;

use count::Tally;
use framed::Framed;
use guide::Guide;
use rank_select::store::{Parts, Reader};
use rank_select::{Bitmap, Layout, LoadError, PackedInts, RankSelect, Stored, dispatch};
use route::Top;
use select::Selection;
use spine::Spine;
use twigs::Twigs;
use wavelet::QuadMatrix;

use crate::query::check_node;
use crate::{Answer, Hit, MAX_NODES, Node, Order, Path, PathQueries, Rank};

/// The default structure: the fastest, and close to the bare tree in space.
///
/// Whatever the tree's shape, a query takes O(B / 64) vector steps, a constant-time LCA, and
/// ⌈lg σ / 2⌉ levels of six cache lines and at most O(B / 16) vector compares. A twig node takes about 5 + lg σ bits and a trunk node up to
/// 3.3 lg σ + 15, less where neighbours have similar weights. So the worst inputs are those that
/// are nearly all trunk, with many long branches.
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
    /// Ends with the last twig node.
    is_twig: Bitmap,
    twigs: Twigs,
    guide: Guide,
    spine: Spine,
    /// By trunk id.
    weights: Framed<0>,
    /// By trunk id.
    nodes: Framed<1>,
    /// The trunk's weights by id; then in postorder, up to the last run; then σ - 1, which gives
    /// the matrix the levels that the loose weights need.
    matrix: QuadMatrix,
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

    fn node_at(&self, anchor: usize) -> Option<Node> {
        anchor.checked_sub(1).map(|id| self.nodes.get(id))
    }
}

impl PathQueries for ExtTrunk {
    fn node_count(&self) -> usize {
        self.node_count
    }

    fn parent(&self, node: Node) -> Option<Node> {
        check_node(node, self.node_count);
        dispatch!(|kernel| {
            let end = self.end(kernel, node);
            let anchor = end.place.anchor;
            let Some(slot) = end.slots.end.checked_sub(1) else {
                return self.node_at(self.spine.parent(self.spine.place(kernel, anchor)));
            };
            let in_twig =
                if slot > 0 { self.twigs.ancestor_up_to(kernel, slot, slot - 1) } else { None };
            in_twig.map(|slot| (slot + end.trunk_before) as Node).or_else(|| self.node_at(anchor))
        })
    }

    fn lca(&self, a: Node, b: Node) -> Option<Node> {
        match dispatch!(|kernel| self.route(kernel, Path::nodes(a, b)).top) {
            Top::Missing => None,
            Top::Twig(node) => Some(node),
            Top::Trunk(place) => self.node_at(place.anchor),
        }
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
        dispatch!(|kernel| self.report_with(kernel, path, ranks, hits))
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
        parts.part("twig marks", &self.is_twig);
        parts.part("twigs", &self.twigs);
        parts.part("guide", &self.guide);
        parts.part("trunk shape", &self.spine);
        parts.part("trunk weights", &self.weights);
        parts.part("trunk nodes", &self.nodes);
        parts.part("twin matrices", &self.matrix);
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
        let is_twig: Bitmap = reader.part()?;
        let slots = node_count - trunk_len;
        LoadError::check(is_twig.count_ones() == slots, "the twig marks do not match the trunk")?;
        let trunk = Self {
            node_count,
            sigma: sigma as Rank,
            twig_size,
            trunk_len,
            twigs: Twigs::read(reader, slots)?,
            guide: Guide::read(reader, &is_twig)?,
            is_twig,
            spine: Spine::read(reader, trunk_len)?,
            weights: Framed::read(reader, trunk_len)?,
            nodes: Framed::read(reader, trunk_len)?,
            matrix: reader.part()?,
        };
        let digits = PackedInts::width_for(sigma.saturating_sub(1) as u64).div_ceil(2);
        let fits = trunk.matrix.steps().len() == digits && trunk.matrix.len() > trunk_len;
        LoadError::check(fits, "the twin matrices do not match the trunk")?;
        Ok(trunk)
    }
}
