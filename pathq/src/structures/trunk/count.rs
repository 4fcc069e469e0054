//! Counting: a descent for each bound, shared while their digits agree.

use std::ops::Range;

use rank_select::Kernel;

use super::ExtTrunk;
use super::cursor::{Cursor, Split, Step};
use super::flight::Descent;
use super::loose::Loose;
use crate::Rank;

/// One bound on its way down. It stops as soon as no weight of the path starts as it does.
#[derive(Clone, Copy, Default)]
struct Bound {
    rank: Rank,
    cursor: Cursor,
    /// The weights found to lie below `rank`.
    below: usize,
}

impl Bound {
    #[inline(always)]
    fn follow<K: Kernel>(&mut self, kernel: K, split: &Split, level: &Step) {
        let digit = level.digit(self.rank.into());
        self.below += kernel.of_digit(split.below, digit);
        self.cursor = split.child(kernel, digit);
    }
}

/// A count on its way down.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    /// The first and the last rank to count.
    bounds: [Bound; 2],
    /// The weights counted without a descent.
    settled: usize,
}

impl Tally {
    /// Starts to count on the trunk alone. `ranks` must end at σ or before.
    #[inline(always)]
    pub(super) fn new(cursor: Cursor, ranks: &Range<Rank>) -> Self {
        if ranks.is_empty() {
            return Self::default();
        }
        let bound = |rank| Bound { rank, cursor, below: 0 };
        Self { bounds: [bound(ranks.start), bound(ranks.end - 1)], settled: 0 }
    }

    /// The least that the count can still come to. Until the last level, `finish` gives the most.
    #[inline(always)]
    pub(super) fn least(&self) -> usize {
        let [first, last] = &self.bounds;
        self.settled + last.below.saturating_sub(first.below + first.cursor.len)
    }

    /// Goes down one level, and starts loading the `next`, if that is given.
    #[inline(always)]
    pub(super) fn step<K: Kernel>(&mut self, kernel: K, level: &Step, next: Option<&Step>) {
        let [first, last] = &mut self.bounds;
        let together = (first.rank ^ last.rank) >> level.shift() < 4;
        if first.cursor.len > 0 {
            let split = first.cursor.split(kernel, level);
            first.follow(kernel, &split, level);
            first.cursor.prefetch(next);
            if together {
                last.follow(kernel, &split, level);
            }
        }
        if last.cursor.len > 0 {
            if !together {
                last.follow(kernel, &last.cursor.split(kernel, level), level);
            }
            last.cursor.prefetch(next);
        }
    }
}

impl Descent for Tally {
    type Question = Range<Rank>;
    type Found = usize;

    #[inline(always)]
    fn start<K: Kernel>(
        kernel: K,
        trunk: &ExtTrunk,
        ranks: &Range<Rank>,
        loose: &mut Loose,
        cursor: Cursor,
    ) -> Self {
        let ranks = clamp(ranks, trunk.sigma);
        if ranks == (0..trunk.sigma) {
            return Self { settled: loose.len() + cursor.len, ..Self::default() };
        }
        trunk.unpack(kernel, loose);
        let [start, end, _] = loose.count_below(kernel, [ranks.start, ranks.end, 0]);
        Self { settled: end - start, ..Self::new(cursor, &ranks) }
    }

    #[inline(always)]
    fn descend<K: Kernel>(&mut self, kernel: K, _: &Loose, level: &Step, next: Option<&Step>) {
        self.step(kernel, level, next);
    }

    #[inline(always)]
    fn finish(&self) -> usize {
        let [first, last] = &self.bounds;
        self.settled + last.below + last.cursor.len - first.below
    }
}

/// The same ranks as a range that is not reversed and ends at σ or before.
#[inline(always)]
pub(super) fn clamp(ranks: &Range<Rank>, sigma: u32) -> Range<Rank> {
    let end = ranks.end.min(sigma);
    ranks.start.min(end)..end
}
