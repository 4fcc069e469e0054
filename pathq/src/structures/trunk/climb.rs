//! Climbing a twig, 64 nodes at a time.
//!
//! Go through a twig in preorder, and count the siblings that are still to come. That count is a
//! walk, whose steps the two shape bits of each node give:
//!
//! ```text
//!     a            node       a  b  c  d  e
//!    / \           has child  1  1  0  1  0
//!   b   d          has next   1  1  0  0  0
//!   |   |          step      +1 +1 -1  0 -1      has child + has next - 1
//!   c   e          height     1  2  1  1  0      after the step
//! ```
//!
//! An earlier node is an ancestor of x if it has a child, and the walk does not fall below its height
//! before x. So the ancestors of e are a and d. The kernel finds all such nodes in a frame with no
//! branch. Earlier twigs add none, because the walk comes back to 0 at the end of each.

use std::ops::Range;

use rank_select::Kernel;
use rank_select::kernel::Frame;

use super::framed::{FRAME, frame_mask, may_meet};
use super::records::{Header, Records};
use crate::Rank;

/// The nodes of a climb that lie in one frame.
#[derive(Clone, Copy)]
pub(super) struct Rungs<'a> {
    /// The weights of the frame's twig nodes.
    pub(super) weights: Frame<'a>,
    /// Which of those weights belong to the climb.
    pub(super) mask: u64,
    /// Bit `i` of the mask stands for this node plus `i`.
    pub(super) first_node: usize,
}

/// A climb towards a twig's root.
pub(super) struct Climb<'a> {
    records: &'a Records,
    /// The nodes that are left to look at.
    nodes: Range<usize>,
    /// The starting node's bit, until its frame is done.
    own: u64,
    /// How far the walk falls between the end of `nodes` and the starting node.
    drop: u32,
}

impl Records {
    /// Climbs from the last of `nodes` through those of its twig ancestors that lie in `nodes`.
    #[inline(always)]
    pub(super) fn climb(&self, nodes: Range<usize>) -> Climb<'_> {
        Climb { records: self, own: 1 << (nodes.end.wrapping_sub(1) % FRAME), nodes, drop: 0 }
    }

    /// `nodes` without the frames at its start whose headers show that they have no weight in `ranks`.
    #[inline(always)]
    pub(super) fn skip_beside(&self, mut nodes: Range<usize>, ranks: &Range<Rank>) -> Range<usize> {
        while !nodes.is_empty() {
            let Header { base, width, .. } = self.get(nodes.start / FRAME).header();
            if may_meet(base, width, ranks) {
                break;
            }
            nodes.start = (nodes.start / FRAME + 1) * FRAME;
        }
        nodes
    }

    /// The lowest node of [`climb`](Self::climb) whose number is at most `limit`.
    #[inline(always)]
    pub(super) fn ancestor_up_to<K: Kernel>(
        &self,
        kernel: K,
        nodes: Range<usize>,
        limit: usize,
    ) -> Option<usize> {
        let mut climb = self.climb(nodes);
        while let Some(Rungs { mask, first_node, .. }) = climb.next(kernel) {
            if let Some(last) = limit.checked_sub(first_node)
                && let Some(bit) =
                    (mask & u64::MAX >> (FRAME - 1).saturating_sub(last)).checked_ilog2()
            {
                return Some(first_node + bit as usize);
            }
        }
        None
    }
}

impl<'a> Climb<'a> {
    /// The climb's nodes in the next frame, going backwards.
    #[inline(always)]
    pub(super) fn next<K: Kernel>(&mut self, kernel: K) -> Option<Rungs<'a>> {
        if self.nodes.is_empty() {
            return None;
        }
        let frame = (self.nodes.end - 1) / FRAME;
        let record = self.records.get(frame);
        let (shape, own) = (record.shape(), std::mem::take(&mut self.own));
        let before = frame_mask(frame, &self.nodes) & !own & !shape.trunk();
        let ups = shape.has_child & shape.has_next & before;
        let downs = !(shape.has_child | shape.has_next) & before;
        let ancestors = kernel.suffix_minima(ups, downs, &mut self.drop) & shape.has_child & before;
        self.nodes.end = frame * FRAME;

        // Trunk nodes have no weight in the record. None lies inside a twig, so those before it
        // move all its weights alike.
        let skipped = (shape.trunk() & own.wrapping_sub(1)).count_ones();
        Some(Rungs {
            weights: record.weights(),
            mask: (ancestors | own).wrapping_shr(skipped),
            first_node: frame * FRAME + skipped as usize,
        })
    }
}
