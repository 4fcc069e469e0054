//! The plain Elias-Fano code of 256 values, with its unary part in one cache line.

use std::hint::select_unpredictable;

use crate::kernel::Line;
use crate::{Kernel, prefetch};

/// The values in a partition: as many as a cache line holds with a one and a zero for each.
pub(super) const PARTITION: usize = 256;

/// A partition's lows take this many bytes for each bit of their width.
pub(super) const UNIT: usize = PARTITION / 8;

/// A search compares this many lows at once. Among even values few buckets hold more.
const AT_ONCE: usize = 4;

/// Those lows are read from this many bytes, which may reach past the last partition. A low part
/// has at most 56 bits, so each lies within one unaligned word.
pub(super) const LOW_PADDING: usize = 8 * AT_ONCE;

/// Value `i` is `first + ((high << width | low) << shift)`.
#[derive(Clone, Copy)]
pub(super) struct Partition<'a> {
    pub(super) first: u64,
    pub(super) shift: u32,
    pub(super) width: usize,
    pub(super) highs: &'a Line,
    /// The packed low parts, and whatever follows them.
    pub(super) lows: &'a [u8],
}

impl<'a> Partition<'a> {
    #[inline(always)]
    pub(super) fn get<K: Kernel>(&self, kernel: K, index: usize) -> u64 {
        self.decode(index, kernel.select_in_line::<true>(self.highs, index))
    }

    /// The value at `index`, whose one lies at `position` in the highs.
    #[inline(always)]
    pub(super) fn decode(&self, index: usize, position: usize) -> u64 {
        let high = position.wrapping_sub(index) as u64;
        self.first.wrapping_add((high << self.width | self.low(index)) << self.shift)
    }

    /// The values that only their lows can tell from `value`. Starts loading those lows.
    #[inline(always)]
    pub(super) fn bucket<K: Kernel>(&self, kernel: K, value: u64) -> Bucket<'a> {
        if value <= self.first {
            return Bucket { lows: self.lows, ..Bucket::default() };
        }
        // The values below `value` are those whose code is at most this one.
        let greatest_code = (PARTITION as u64 - 1) << self.width | self.low_mask();
        let code = ((value - self.first - 1) >> self.shift).min(greatest_code);
        let (high, low) = ((code >> self.width) as usize, code & self.low_mask());

        // Zero number `high` ends the bucket, and the ones before that zero are the values so far.
        let zero = kernel.select_in_line::<false>(self.highs, high);
        let (end, mut len) = (zero.wrapping_sub(high), self.ones_just_before(zero));
        if len == 64 {
            len = match high.checked_sub(1) {
                Some(before) => zero - kernel.select_in_line::<false>(self.highs, before) - 1,
                None => zero,
            };
        }
        let start = end.wrapping_sub(len);
        prefetch(self.lows, start * self.width / 8);
        prefetch(self.lows, (start + AT_ONCE) * self.width / 8 + 7);
        Bucket { lows: self.lows, width: self.width, start, len, low }
    }

    /// The length of the run of ones that ends before `position` in the highs, or 64 if it is more.
    #[inline(always)]
    fn ones_just_before(&self, position: usize) -> usize {
        let word = position / 64 % 8;
        let earlier = select_unpredictable(word == 0, 0, self.highs[word.wrapping_sub(1) % 8]);
        let pair = u128::from(self.highs[word]) << 64 | u128::from(earlier);
        ((pair >> (position % 64)) as u64).leading_ones() as usize
    }

    #[inline(always)]
    fn low(&self, index: usize) -> u64 {
        low_at(self.lows, index * self.width, self.width)
    }

    #[inline(always)]
    fn low_mask(&self) -> u64 {
        !(u64::MAX << self.width)
    }
}

/// The `len` values of a partition from `start` on, which have one high part.
#[derive(Clone, Copy, Default)]
pub(super) struct Bucket<'a> {
    lows: &'a [u8],
    width: usize,
    start: usize,
    len: usize,
    /// The greatest low part that still counts.
    low: u64,
}

impl Bucket<'_> {
    /// The partition's values before the bucket, and those in it that count.
    #[inline(always)]
    pub(super) fn rank(self) -> usize {
        let Self { lows, mut start, mut len, low, .. } = self;
        let width = self.width % 64;
        while len > AT_ONCE {
            let half = len / 2;
            let counts = low_at(lows, (start + half - 1) * width, width) <= low;
            (start, len) = select_unpredictable(counts, (start + half, len - half), (start, half));
        }
        // No branch depends on the values, and the loads do not wait for each other.
        let (bit, mut rank) = (start * width, start);
        let window = &lows[bit / 8..][..LOW_PADDING];
        for i in 0..AT_ONCE {
            rank += usize::from((i < len) & (low_at(window, bit % 8 + i * width, width) <= low));
        }
        rank
    }
}

/// The `width` bits of `lows` from `bit` on.
#[inline(always)]
pub(super) fn low_at(lows: &[u8], bit: usize, width: usize) -> u64 {
    let word: u64 = bytemuck::pod_read_unaligned(&lows[bit / 8..bit / 8 + 8]);
    word >> (bit % 8) & !(u64::MAX << width)
}
