//! Where a node's data roughly lies, from a table that stays in the cache.
//!
//! The twig marks give a node's slot, the slot its group, and the group its anchor: three cache
//! misses in a row. Interpolating between samples nearly always finds the same lines, so a single
//! query asks for all of them at once. No answer depends on the guide.

use rank_select::store::{Parts, Reader};
use rank_select::{Bitmap, Layout, LoadError, RankSelect, Storage};

use super::twigs::Twigs;
use crate::Node;

/// Nodes between samples. The guide then takes 1/32 of a bit a node, and errs by a frame or two.
/// Part of the stored format.
const STRIDE: usize = 2048;

/// The slots and the groups before every `STRIDE`-th node, up to the last twig.
#[derive(Clone, Debug)]
pub(super) struct Guide(Storage<[u32; 2]>);

impl Guide {
    pub(super) fn new(is_twig: &Bitmap, twigs: &Twigs) -> Self {
        let sample = |index: usize| {
            let slots = is_twig.rank1(is_twig.len().min(index * STRIDE));
            let groups = slots.checked_sub(1).map_or(0, |slot| twigs.group(slot) + 1);
            [slots as u32, groups as u32]
        };
        Self((0..=is_twig.len().div_ceil(STRIDE)).map(sample).collect())
    }

    /// Starts loading what the first stages of a query read for `node`.
    #[inline(always)]
    pub(super) fn prefetch(&self, twigs: &Twigs, node: Node) {
        let (index, inside) = (node as usize / STRIDE, node as usize % STRIDE);
        if let Some([before, after]) = self.0.get(index..index + 2) {
            let estimate = |i: usize| {
                before[i] as usize + after[i].wrapping_sub(before[i]) as usize * inside / STRIDE
            };
            twigs.prefetch(estimate(0));
            twigs.anchors.prefetch_value(estimate(1));
        }
    }

    pub(super) fn read(reader: &mut Reader, is_twig: &Bitmap) -> Result<Self, LoadError> {
        let guide = Self(reader.array()?);
        let fits = guide.0.len() == is_twig.len().div_ceil(STRIDE) + 1;
        LoadError::check(fits, "the guide does not match the twig marks")?;
        Ok(guide)
    }
}

impl Layout for Guide {
    fn layout<'a>(&'a self, parts: &mut Parts<'a>) {
        parts.array(&self.0);
    }
}
