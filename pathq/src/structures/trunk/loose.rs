//! The few weights of a path that the matrix does not answer for.

use std::ops::Range;

use rank_select::Kernel;
use rank_select::kernel::Frame;

use super::ExtTrunk;
use super::framed::{FRAME, frame_mask, frames};
use super::route::{End, Route, SHORT_TRUNK};
use crate::Rank;

/// The kernel counts in chunks of this many.
const CHUNK: usize = 16;

/// Two twigs, and a short trunk path or a fork.
const MOST_WEIGHTS: usize = 2 * ExtTrunk::MAX_TWIG_SIZE + SHORT_TRUNK;

/// A path's loose weights, unpacked.
#[repr(C, align(64))]
pub(super) struct Loose {
    /// With room for the frame that the kernel may clobber beyond the last.
    weights: [Rank; MOST_WEIGHTS + FRAME],
}

impl Default for Loose {
    fn default() -> Self {
        Self { weights: [0; _] }
    }
}

impl Loose {
    /// Unpacks the weights that `mask` picks after the first `len`, and returns the new length.
    #[inline(always)]
    pub(super) fn append<K: Kernel>(
        &mut self,
        kernel: K,
        len: usize,
        frame: Frame<'_>,
        mask: u64,
    ) -> usize {
        let out = self.weights[len..].first_chunk_mut().expect("a twig is within its size");
        kernel.gather(frame, mask, out);
        len + mask.count_ones() as usize
    }

    /// Puts a `last` weight after the first `len`, and returns the new length. The rest of the chunk gets
    /// `Rank::MAX`, which sorts after every weight and so changes no selection.
    #[inline(always)]
    pub(super) fn close(&mut self, len: usize, last: Option<Rank>) -> usize {
        self.weights[len + 1..][..CHUNK].fill(Rank::MAX);
        self.weights[len] = last.unwrap_or(Rank::MAX);
        len + usize::from(last.is_some())
    }

    /// The first `len` weights, in whole chunks.
    #[inline(always)]
    pub(super) fn chunks(&self, len: usize) -> &[[Rank; CHUNK]] {
        &self.weights.as_chunks().0[..len.div_ceil(CHUNK)]
    }
}

impl ExtTrunk {
    /// Shows `visit` each frame of the climb from `end`, and the mask of the climb's weights in it. If
    /// `wanted` is given, frames with no weight in that range may be left out.
    #[inline(always)]
    pub(super) fn visit_twig<K: Kernel>(
        &self,
        kernel: K,
        end: &End,
        wanted: Option<&Range<Rank>>,
        mut visit: impl FnMut(Frame<'_>, u64),
    ) {
        let mut climb = self.records.climb(match wanted {
            Some(ranks) => self.records.skip_beside(end.twig.clone(), ranks),
            None => end.twig.clone(),
        });
        while let Some(rungs) = climb.next(kernel) {
            visit(rungs.weights, rungs.mask);
        }
    }

    /// Shows `visit` each frame of the route's short trunk path, and the mask of that path's weights in it.
    #[inline(always)]
    pub(super) fn visit_short_trunk(&self, route: &Route, mut visit: impl FnMut(Frame<'_>, u64)) {
        for frame in frames(&route.short_trunk) {
            visit(self.weights.frame(frame), frame_mask(frame, &route.short_trunk));
        }
    }
}
