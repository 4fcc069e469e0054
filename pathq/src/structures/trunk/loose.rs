//! The few weights of a path that the matrix does not answer for.

use rank_select::Kernel;

use super::ExtTrunk;
use super::cursor::Cursor;
use super::framed::{FRAME, frame_mask, frames};
use super::route::{Route, Top};
use crate::Rank;

/// The kernel counts in chunks of this many.
const CHUNK: usize = 16;

/// A trunk path within one run and up to this long is unpacked: two or three adjacent cache
/// lines are cheaper than a miss on every level of the matrix.
const SHORT_TRUNK: usize = 128;

/// Two twigs and a short trunk path.
const MOST_WEIGHTS: usize = 2 * ExtTrunk::MAX_TWIG_SIZE + SHORT_TRUNK;

/// Each of those three may straddle one frame more than it fills.
const MOST_FRAMES: usize = MOST_WEIGHTS / FRAME + 3;

/// A path's loose weights: first as the frames that hold them, then unpacked.
#[repr(C, align(64))]
pub(super) struct Loose {
    /// With room for the frame that the kernel may clobber beyond the last.
    weights: [Rank; MOST_WEIGHTS + FRAME],
    len: usize,
    /// How many of `picks` are in use, and how many of those, the first, are in the trunk.
    picked: usize,
    picked_in_trunk: usize,
    /// A frame's index, and the mask of the weights to take from it.
    picks: [(usize, u64); MOST_FRAMES],
}

impl Default for Loose {
    fn default() -> Self {
        Self { weights: [0; _], len: 0, picked: 0, picked_in_trunk: 0, picks: [(0, 0); _] }
    }
}

impl Loose {
    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.len
    }

    /// For each bound, how many of the weights lie below it. They must have been unpacked.
    #[inline(always)]
    pub(super) fn count_below<K: Kernel>(&self, kernel: K, bounds: [Rank; 3]) -> [usize; 3] {
        kernel.count_below(&self.weights.as_chunks().0[..self.len.div_ceil(CHUNK)], bounds)
    }

    #[inline(always)]
    fn pick(&mut self, frame: usize, mask: u64) {
        self.picks[self.picked] = (frame, mask);
        self.picked += 1;
        self.len += mask.count_ones() as usize;
    }
}

impl ExtTrunk {
    /// Divides a path into the frames of its loose weights, and a cursor for the rest.
    #[inline(always)]
    pub(super) fn divide<K: Kernel>(&self, kernel: K, route: &Route, loose: &mut Loose) -> Cursor {
        let mut cursor = Cursor::default();
        (loose.picked, loose.len) = (0, 0);
        if let Top::Trunk(top) = route.top {
            let [from, to] = route.places();
            let mut ids = route.trunk_sides(top)[0].start..from.anchor.max(to.anchor);
            if from.run != to.run || ids.len() > SHORT_TRUNK {
                cursor = Cursor::new(self, from, to, top);
                cursor.prefetch(self.matrix.steps().first());
                // The matrix would count the LCA on both sides or on neither.
                ids.end = top.anchor;
            }
            for frame in frames(&ids) {
                self.weights.prefetch_frame(frame);
                loose.pick(frame, frame_mask(frame, &ids));
            }
        }
        loose.picked_in_trunk = loose.picked;
        for end in &route.ends {
            let mut climb = self.twigs.climb(end.slots.clone());
            while let Some((frame, mask)) = climb.next(kernel) {
                self.twigs.weights.prefetch_frame(frame);
                loose.pick(frame, mask);
            }
        }
        cursor
    }

    /// Unpacks the weights that [`divide`](Self::divide) picked.
    #[inline(always)]
    pub(super) fn unpack<K: Kernel>(&self, kernel: K, loose: &mut Loose) {
        let mut len = 0;
        for (i, &(frame, mask)) in loose.picks[..loose.picked].iter().enumerate() {
            let source =
                if i < loose.picked_in_trunk { &self.weights } else { &self.twigs.weights };
            let out = loose.weights[len..].first_chunk_mut().expect("a twig is within its size");
            kernel.gather(source.frame(frame), mask, out);
            len += mask.count_ones() as usize;
        }
        loose.weights[len..len + CHUNK].fill(Rank::MAX);
    }
}
