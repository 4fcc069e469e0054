//! Finding the few hits of a long trunk path in the matrix, without a look at its other nodes.
//!
//! Each chain of the path is a range of the preorder half, where a position is a trunk id. The ranges go
//! down the levels, split by digit, and those that can no longer hold a hit are dropped. What reaches the
//! bottom is all hits, and each then goes up again by select to learn its id.

use std::ops::Range;

use rank_select::{Kernel, Level, dispatch};
use wavelet::Step;

use super::ExtTrunk;
use super::count::Tally;
use super::cursor::Cursor;
use super::flight::TrunkQuery;
use super::levels::{rank_bits, with_step};
use crate::{Hit, Rank};

/// Up to this many nodes are scanned unasked: counting first would take about as long.
const ALWAYS_SCAN: usize = if cfg!(fuzzing) { 2 } else { 1 << 15 };

/// Scanning this many nodes takes about as long as lifting one hit through one bit of its weight.
const SCAN_PER_BIT: usize = if cfg!(fuzzing) { 1 } else { 256 };

/// Passing over a block by its header is about 2^4 times as fast as scanning it.
const MOST_SKIPPED_BITS: usize = 4;

/// Positions in some level whose weights start with the same digits, and the least such weight.
type Bucket = (Range<usize>, Rank);

impl ExtTrunk {
    /// Whether `cursor` has so few weights in `ranks` that a search beats a scan. It counts them only as
    /// far as it takes to tell.
    #[inline(always)]
    pub(super) fn has_few_hits<K: Kernel>(
        &self,
        kernel: K,
        cursor: Cursor,
        ranks: &Range<Rank>,
    ) -> bool {
        if cursor.len <= ALWAYS_SCAN {
            return false;
        }
        // Each bit that the packing saves halves the share of the blocks that a scan must look into.
        let bits = rank_bits(self.sigma as usize);
        let scanned =
            cursor.len >> bits.saturating_sub(self.weights.mean_width()).min(MOST_SKIPPED_BITS);
        if scanned <= ALWAYS_SCAN {
            return false;
        }
        let (steps, few) = (self.levels.steps(), scanned / SCAN_PER_BIT / bits.max(1));
        let mut tally = Tally::new(cursor, ranks);
        for (depth, (step, shift)) in steps.iter().enumerate() {
            if tally.least() >= few || tally.finish() < few {
                break;
            }
            with_step!(step, |step| tally.step(kernel, (step, *shift), steps.get(depth + 1)));
        }
        tally.finish() < few
    }

    /// Appends the nodes of `chains` whose weights lie in `ranks`, from the top of the tree down.
    #[inline(never)]
    pub(super) fn search(
        &self,
        chains: &[Range<usize>],
        ranks: &Range<Rank>,
        hits: &mut Vec<Hit<Rank>>,
    ) {
        let mut buckets: Vec<Bucket> = chains.iter().map(|ids| (ids.clone(), 0)).collect();
        for (step, shift) in self.levels.steps() {
            buckets = dispatch!(|kernel| with_step!(step, |step| split(
                kernel, step, *shift, &buckets, ranks
            )));
            // Only forged counts give more than the trunk has nodes, and the work on those must end too.
            buckets.truncate(self.trunk_len);
        }
        // With a single distinct weight there is no level, and nothing has been tested yet.
        buckets.retain(|(_, weight)| ranks.contains(weight));
        let each = |(positions, weight): Bucket| positions.map(move |position| (position, weight));
        let mut found: Vec<(usize, Rank)> =
            buckets.into_iter().flat_map(each).take(self.trunk_len).collect();
        for (step, shift) in self.levels.steps().iter().rev() {
            dispatch!(|kernel| with_step!(step, |step| lift(kernel, step, *shift, &mut found)));
        }
        found.sort_unstable();
        hits.extend(found.into_iter().map(|(id, weight)| Hit { node: self.nodes.get(id), weight }));
    }
}

/// The buckets of the next level that may hold weights in `ranks`.
#[inline(always)]
fn split<K: Kernel, L: Level>(
    kernel: K,
    step: &Step<L>,
    shift: u32,
    buckets: &[Bucket],
    ranks: &Range<Rank>,
) -> Vec<Bucket> {
    for (positions, _) in buckets {
        step.prefetch(positions.start);
        step.prefetch(positions.end);
    }
    let mut children = Vec::with_capacity(2 * buckets.len());
    for (positions, prefix) in buckets {
        let (starts, ends) =
            (step.children(kernel, positions.start), step.children(kernel, positions.end));
        for digit in 0..L::ARITY {
            let least = prefix | (digit as Rank) << shift;
            if starts[digit] < ends[digit]
                && least < ranks.end
                && least >> shift >= ranks.start >> shift
            {
                children.push((starts[digit]..ends[digit], least));
            }
        }
    }
    children
}

/// How many hits ahead of its select a line is prefetched.
const AHEAD: usize = 12;

/// Takes each position from the level below `step` up to its own.
#[inline(always)]
fn lift<K: Kernel, L: Level>(kernel: K, step: &Step<L>, shift: u32, found: &mut [(usize, Rank)]) {
    let digit = |weight: Rank| (weight >> shift) as usize % L::ARITY;
    for index in 0..found.len() + AHEAD {
        if let Some(&(position, weight)) = found.get(index) {
            step.prefetch_parent(digit(weight), position);
        }
        if let Some((position, weight)) = found.get_mut(index.wrapping_sub(AHEAD)) {
            *position = step.parent(kernel, digit(*weight), *position);
        }
    }
}
