//! Rank and select of opening parentheses, closing ones, and leaves.
//!
//! Select goes from a sample to the superblock, by one vector comparison to the line, and from
//! there to the bit.

use rank_select::kernel::Line;
use rank_select::store::{Parts, Reader};
use rank_select::{Kernel, Layout, LoadError, Storage, prefetch};

use super::{Index, LINE_BITS, PerLine, SUPERBLOCK_BITS, SUPERBLOCK_LINES, read_exactly};

/// Half the nodes of a typical superblock, so that two samples seldom have one between them.
/// Part of the stored format.
pub(super) const SAMPLE_RATE: usize = 4096;

/// What can be counted. It is a constant wherever it is passed, so no `match` on it remains.
#[derive(Clone, Copy)]
pub(crate) enum Mark {
    Open,
    Close,
    /// The `(` of a `()`.
    Leaf,
}

impl Mark {
    pub(super) const ALL: [Self; 3] = [Self::Open, Self::Close, Self::Leaf];
}

/// How many marks come before each line.
#[derive(Clone, Debug)]
pub(super) struct Counts {
    pub(super) superblocks: Storage<u64>,
    /// Since the start of the superblock.
    pub(super) lines: Storage<PerLine>,
}

impl Counts {
    pub(super) fn read(reader: &mut Reader, superblocks: usize) -> Result<Self, LoadError> {
        Ok(Self {
            superblocks: read_exactly(reader, superblocks)?,
            lines: read_exactly(reader, superblocks)?,
        })
    }

    #[inline(always)]
    pub(super) fn before_line(&self, line: usize) -> usize {
        let (superblock, lane) = (line / SUPERBLOCK_LINES, line % SUPERBLOCK_LINES);
        self.superblocks[superblock] as usize + self.lines[superblock][lane] as usize
    }
}

impl Layout for Counts {
    fn layout<'a>(&'a self, parts: &mut Parts<'a>) {
        parts.array(&self.superblocks);
        parts.array(&self.lines);
    }
}

/// A one for each leaf that opens in `lines[line]`.
#[inline(always)]
pub(super) fn leaves_in(lines: &[Line], line: usize) -> Line {
    let mut leaves = lines[line];
    let mut next = lines.get(line + 1).map_or(u64::MAX, |next| next[0]);
    for word in leaves.iter_mut().rev() {
        (*word, next) = (*word & !(*word >> 1 | next << 63), *word);
    }
    leaves
}

impl Index {
    #[inline(always)]
    pub(crate) fn count(&self, mark: Mark) -> usize {
        match mark {
            Mark::Open | Mark::Close => self.len / 2,
            Mark::Leaf => self.leaf_count,
        }
    }

    /// The marks before `position`.
    #[inline(always)]
    pub(crate) fn rank<K: Kernel>(&self, kernel: K, mark: Mark, position: usize) -> usize {
        let (line, offset) = (position / LINE_BITS, position % LINE_BITS);
        let (counts, bits) = match mark {
            Mark::Open | Mark::Close => (&self.opens, &self.lines[line]),
            Mark::Leaf => (&self.leaves, &leaves_in(&self.lines, line)),
        };
        let ones = counts.before_line(line) + kernel.rank_in_line(bits, offset);
        if matches!(mark, Mark::Close) { position - ones } else { ones }
    }

    #[inline(always)]
    pub(crate) fn excess<K: Kernel>(&self, kernel: K, position: usize) -> i64 {
        2 * self.rank(kernel, Mark::Open, position) as i64 - position as i64
    }

    /// The position of the `k`-th mark.
    #[inline(always)]
    pub(crate) fn select<K: Kernel>(&self, kernel: K, mark: Mark, k: usize) -> Option<usize> {
        if k >= self.count(mark) {
            return None;
        }
        let superblock = self.superblock_of(mark, k);
        let k = k - self.before_superblock(mark, superblock);
        let first = superblock * SUPERBLOCK_LINES;
        if !matches!(mark, Mark::Leaf) {
            // Unless the depth changes much, half of all parentheses are of each kind.
            prefetch(&self.lines, first + 2 * k / LINE_BITS);
        }
        let before = match mark {
            Mark::Open => &self.opens.lines[superblock],
            Mark::Close => &closes_before(&self.opens.lines[superblock]),
            Mark::Leaf => &self.leaves.lines[superblock],
        };
        let lane = (kernel.shorts_at_most(before, k as i16) | 1).ilog2() as usize;
        let (line, k) = (first + lane, k - before[lane] as usize);
        let offset = match mark {
            Mark::Open => kernel.select_in_line::<true>(&self.lines[line], k),
            Mark::Close => kernel.select_in_line::<false>(&self.lines[line], k),
            Mark::Leaf => kernel.select_in_line::<true>(&leaves_in(&self.lines, line), k),
        };
        Some(line * LINE_BITS + offset)
    }

    #[inline(always)]
    fn superblock_of(&self, mark: Mark, k: usize) -> usize {
        let samples = &self.samples[mark as usize];
        let mut last = samples[k / SAMPLE_RATE + 1] as usize;
        let mut first = samples[k / SAMPLE_RATE] as usize;
        // One round nearly always does, and it is harmless if there is only one candidate.
        loop {
            let middle = (first + last).div_ceil(2);
            let reached = self.before_superblock(mark, middle) <= k;
            first = std::hint::select_unpredictable(reached, middle, first);
            last = std::hint::select_unpredictable(reached, last, middle.saturating_sub(1));
            if first >= last {
                return first;
            }
        }
    }

    #[inline(always)]
    pub(super) fn before_superblock(&self, mark: Mark, superblock: usize) -> usize {
        match mark {
            Mark::Open => self.opens.superblocks[superblock] as usize,
            Mark::Close => {
                superblock * SUPERBLOCK_BITS - self.opens.superblocks[superblock] as usize
            }
            Mark::Leaf => self.leaves.superblocks[superblock] as usize,
        }
    }
}

#[inline(always)]
fn closes_before(opens: &PerLine) -> PerLine {
    let mut closes = *opens;
    for (lane, count) in closes.iter_mut().enumerate() {
        *count = (lane * LINE_BITS) as i16 - *count;
    }
    closes
}
