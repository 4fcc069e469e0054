//! Building: find the subtree sizes, cut off the twigs, renumber the trunk, and pack.

mod cut;
mod renumber;
mod sizes;

use cut::Cut;
use rank_select::{Bitmap, RankSelect, Stored, Verify};
use renumber::Numbering;
use wavelet::QuadMatrix;

use super::ExtTrunk;
use super::guide::Guide;
use super::twigs::Twigs;
use crate::host::threads;
use crate::{Node, Rank, RankedTree};

impl ExtTrunk {
    /// Builds the structure, with a B of up to 256 that suits the tree.
    pub fn new(tree: &RankedTree) -> Self {
        let sizes = sizes::capped_sizes(tree.shape());
        let twig_size = sizes::suitable_twig_size(&sizes, tree.sigma());
        Self::build(tree, sizes, twig_size)
    }

    /// Builds with twigs of at most `twig_size` nodes, and at most
    /// [`MAX_TWIG_SIZE`](Self::MAX_TWIG_SIZE). Larger twigs save space and take longer to climb.
    pub fn with_twig_size(tree: &RankedTree, twig_size: usize) -> Self {
        Self::build(tree, sizes::capped_sizes(tree.shape()), twig_size.min(Self::MAX_TWIG_SIZE))
    }

    fn build(tree: &RankedTree, sizes: Vec<u16>, twig_size: usize) -> Self {
        let twig_ranks =
            tree.ranks().zip(&sizes).filter(|&(_, &size)| usize::from(size) <= twig_size);
        let (twig_weights, cut) = threads::join(
            tree.node_count(),
            || twig_ranks.map(|(rank, _)| rank).collect(),
            || Cut::new(tree.shape(), &sizes, twig_size),
        );
        drop(sizes);

        let Numbering { ids, sizes, spine, closed_len } = Numbering::new(&cut.trunk_depths);
        let trunk_len = ids.len();
        let mut nodes: Vec<Node> = vec![0; trunk_len];
        let mut sequence: Vec<Rank> = vec![0; trunk_len + closed_len + 1];
        for (((node, &id), size), depth) in
            cut.trunk_nodes.into_iter().zip(&ids).zip(sizes).zip(cut.trunk_depths)
        {
            let (id, rank) = (id as usize, tree.rank(node));
            (nodes[id], sequence[id]) = (node, rank);
            // A node that closes after the last run has opened is above no query's LCA.
            let closed_before = id + size as usize - 1 - depth as usize;
            sequence[trunk_len + closed_before.min(closed_len)] = rank;
        }
        sequence[trunk_len + closed_len] = tree.sigma().saturating_sub(1) as Rank;

        let anchor = |parent: u32| parent.checked_sub(1).map_or(0, |rank| ids[rank as usize] + 1);
        let anchors = cut.group_parents.into_iter().map(anchor).collect();
        drop(ids);
        let is_twig = Bitmap::from_bits(&cut.is_twig);
        let twigs = Twigs {
            shape: cut.shape.into(),
            groups_before: cut.groups_before.into(),
            anchors,
            weights: twig_weights,
        };
        let scattered = Self {
            node_count: tree.node_count(),
            sigma: tree.sigma() as Rank,
            twig_size,
            trunk_len,
            guide: Guide::new(&is_twig, &twigs),
            is_twig,
            twigs,
            spine,
            nodes: nodes.into_iter().collect(),
            weights: sequence[..trunk_len].iter().copied().collect(),
            matrix: QuadMatrix::new(sequence),
        };
        // A query touches some twenty arrays, most too small for a huge page of their own.
        // In one allocation they share a few, and the query never waits for a page walk.
        Self::from_bytes(scattered.to_bytes(), Verify::HeaderOnly).expect("it was just written")
    }
}
