//! The few weights of a path that the matrix does not answer for.

use std::ops::Range;

use rank_select::Kernel;
use rank_select::kernel::Frame;

use super::ExtTrunk;
use super::framed::{FRAME, frame_mask, frames};
use super::route::{Route, SHORT_TRUNK};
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
    /// The first `len` weights in whole chunks. The last is filled up with `Rank::MAX`, which sorts after
    /// every weight and so changes no selection.
    #[inline(always)]
    pub(super) fn chunks(&self, len: usize) -> &[[Rank; CHUNK]] {
        &self.weights.as_chunks().0[..len.div_ceil(CHUNK)]
    }
}

impl ExtTrunk {
    /// Shows `visit` each frame with loose weights of `route`, and the mask of those weights. The
    /// route's `fork_weight` is in no frame. If `wanted` is given, frames with no weight in it may be left out.
    #[inline(always)]
    pub(super) fn visit_loose<K: Kernel>(
        &self,
        kernel: K,
        route: &Route,
        wanted: Option<&Range<Rank>>,
        mut visit: impl FnMut(Frame<'_>, u64),
    ) {
        for frame in frames(&route.short_trunk) {
            visit(self.weights.frame(frame), frame_mask(frame, &route.short_trunk));
        }
        for end in &route.ends {
            let mut climb = self.records.climb(match wanted {
                Some(ranks) => self.records.skip_beside(end.twig.clone(), ranks),
                None => end.twig.clone(),
            });
            while let Some(rungs) = climb.next(kernel) {
                visit(rungs.weights, rungs.mask);
            }
        }
    }

    /// Unpacks all loose weights of `route`, and returns their number.
    #[inline(always)]
    pub(super) fn unpack<K: Kernel>(&self, kernel: K, route: &Route, loose: &mut Loose) -> usize {
        loose.weights[0] = route.fork_weight.unwrap_or(0);
        let mut len = usize::from(route.fork_weight.is_some());
        self.visit_loose(
            kernel,
            route,
            None,
            #[inline(always)]
            |frame, mask| {
                let out =
                    loose.weights[len..].first_chunk_mut().expect("a twig is within its size");
                kernel.gather(frame, mask, out);
                len += mask.count_ones() as usize;
            },
        );
        loose.weights[len..len + CHUNK].fill(Rank::MAX);
        len
    }
}
