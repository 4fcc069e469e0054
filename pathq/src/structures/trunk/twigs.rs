//! The twigs: their shape, their weights, and where each hangs on the trunk.
//!
//! Twig nodes are numbered in preorder, skipping the trunk; that number is a node's *slot*. The
//! shape takes two bits a slot, *has a child* and *has a next sibling*, where a twig's root
//! always counts as having one. Unlike parentheses, these bits lie at the node's own slot, so no
//! select is needed, and a word of them lines up with a frame of weights.
//!
//! ```text
//!     a            slot       a  b  c  d  e
//!    / \           has child  1  1  0  1  0
//!   b   d          has next   1  1  0  0  0
//!   |   |          step      +1 +1 -1  0 -1      has child + has next - 1
//!   c   e          height     1  2  1  1  0      siblings still to come, after the step
//! ```
//!
//! An earlier node is an ancestor of x if it has a child and the height does not fall below its
//! own before x. The kernel finds all those among 64 slots at once, with no branch.

use std::ops::Range;

use rank_select::store::{Parts, Reader};
use rank_select::{Kernel, Layout, LoadError, Storage, prefetch};

use super::framed::{FRAME, Framed, frame_mask};

/// The twigs. A *group* is a stretch of twigs with one parent whose roots lie in one frame.
#[derive(Clone, Debug)]
pub(super) struct Twigs {
    /// For each frame of slots: has a child, has a next sibling, is the first root of a group.
    pub(super) shape: Storage<[u64; 3]>,
    /// For each frame, the groups that start before it.
    pub(super) groups_before: Storage<u32>,
    /// For each group, its parent's trunk id plus one; 0 for twigs that are whole trees.
    pub(super) anchors: Framed<1>,
    pub(super) weights: Framed<0>,
}

impl Twigs {
    /// Starts loading what [`group`](Self::group) and the start of a climb read.
    #[inline(always)]
    pub(super) fn prefetch(&self, slot: usize) {
        let frame = slot / FRAME;
        prefetch(self.shape.as_flattened(), 3 * frame + 2);
        prefetch(self.shape.as_flattened(), (3 * frame).wrapping_sub(5));
        prefetch(&self.groups_before, frame);
        self.weights.prefetch_header(frame);
    }

    /// The group of the twig that holds `slot`.
    #[inline(always)]
    pub(super) fn group(&self, slot: usize) -> usize {
        let starts = self.shape[slot / FRAME][2] << (FRAME - 1 - slot % FRAME);
        (self.groups_before[slot / FRAME] + starts.count_ones()) as usize - 1
    }

    /// The last slot of `slots` and those of its ancestors that lie in `slots` and in its twig.
    #[inline(always)]
    pub(super) fn climb(&self, slots: Range<usize>) -> Climb<'_> {
        Climb { shape: &self.shape, own: 1 << (slots.end.wrapping_sub(1) % FRAME), slots, drop: 0 }
    }

    /// The lowest ancestor of `slot`, or `slot` itself, that is at most `limit` and in its twig.
    #[inline(always)]
    pub(super) fn ancestor_up_to<K: Kernel>(
        &self,
        kernel: K,
        slot: usize,
        limit: usize,
    ) -> Option<usize> {
        let mut climb = self.climb(0..slot + 1);
        while let Some((frame, mask)) = climb.next(kernel) {
            if frame <= limit / FRAME
                && let Some(bit) = (mask & frame_mask(frame, &(0..limit + 1))).checked_ilog2()
            {
                return Some(frame * FRAME + bit as usize);
            }
        }
        None
    }

    pub(super) fn read(reader: &mut Reader, slots: usize) -> Result<Self, LoadError> {
        let (shape, groups_before): (Storage<[u64; 3]>, Storage<u32>) =
            (reader.array()?, reader.array()?);
        let fits = [shape.len(), groups_before.len()] == [slots.div_ceil(FRAME); 2];
        LoadError::check(fits, "the twigs' shape does not match their nodes")?;
        let groups = (groups_before.last().zip(shape.last()))
            .map_or(0, |(&before, [.., starts])| before as usize + starts.count_ones() as usize);
        let (anchors, weights) = (Framed::read(reader, groups)?, Framed::read(reader, slots)?);
        Ok(Self { shape, groups_before, anchors, weights })
    }
}

impl Layout for Twigs {
    fn layout<'a>(&'a self, parts: &mut Parts<'a>) {
        parts.part("shape", &self.shape);
        parts.part("anchors", &self.groups_before);
        parts.part("anchors", &self.anchors);
        parts.part("weights", &self.weights);
    }
}

/// A climb towards a twig's root, one frame at a time.
pub(super) struct Climb<'a> {
    shape: &'a [[u64; 3]],
    /// What is left to look at.
    slots: Range<usize>,
    /// The starting node's bit, until its frame is done.
    own: u64,
    /// How far the height falls between the end of `slots` and the starting node.
    drop: u32,
}

impl Climb<'_> {
    /// The next frame, going backwards, with a mask of the climb's nodes in it.
    #[inline(always)]
    pub(super) fn next<K: Kernel>(&mut self, kernel: K) -> Option<(usize, u64)> {
        if self.slots.is_empty() {
            return None;
        }
        let frame = (self.slots.end - 1) / FRAME;
        let [has_child, has_next, group_starts] = self.shape[frame];
        let inside = frame_mask(frame, &self.slots);
        let own = std::mem::take(&mut self.own);
        let before = inside & !own;
        let (ups, downs) = (has_child & has_next & before, !(has_child | has_next) & before);
        let ancestors = kernel.suffix_minima(ups, downs, &mut self.drop) & has_child & before;
        // The first frame with a root holds this twig's. Earlier twigs in it add no ancestors,
        // as each comes back to height 0.
        self.slots.end = if group_starts & inside == 0 { frame * FRAME } else { 0 };
        Some((frame, ancestors | own))
    }
}
