//! The 16-ary digit vector.

mod build;
mod select;

use crate::error::{check_boundary, check_index};
use crate::kernel::hex::{STRETCHES, Stretch, count_at_middle, half, matches};
use crate::kernel::{HexCounts, HexLine};
use crate::store::{Parts, Reader};
use crate::{Kernel, Layout, LoadError, Storage, Stored, dispatch, prefetch};

/// The digits in a line. They fill one half of it, and the counts the other.
const LINE_DIGITS: usize = 64;

/// The most lines whose digits a 16-bit count can hold.
const SUPERBLOCK_LINES: usize = 1024;

/// A sequence of the digits 0 to 15 that gives all sixteen ranks from one cache line.
///
/// ```text
/// line         | 16 counts, taken at the ▼ | 4 planes of 32 digits ▼ 4 planes of 32 digits |
/// superblocks  the 16 counts before every 1024th line; a line counts from there, in 16 bits
/// ```
///
/// A *plane* holds one bit of each digit. A rank starts from the counts at the middle of the line,
/// and adds or subtracts the digits between there and the position. Those are at most 32, so that
/// the sixteen digits can be counted in the sixteen 32-bit lanes of a vector.
///
/// It takes 8.02 bits a digit, where two [`DigitVector`](crate::DigitVector)s take 4.6 for the same
/// four bits: the price of one cache miss in place of two. Select has no index of its own. It
/// searches the superblocks and interpolates among their lines, in two or three misses on even data.
///
/// ```
/// use rank_select::HexVector;
///
/// let digits = HexVector::from_digits([12, 0, 12, 1, 12])?;
/// assert_eq!((digits.get(3), digits.rank(12, 5), digits.select(12, 1)), (1, 3, Some(2)));
/// assert_eq!(digits.ranks(4), [1, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 2, 0, 0, 0]);
/// # Ok::<(), rank_select::BuildError>(())
/// ```
#[derive(Clone, Debug)]
pub struct HexVector {
    /// One more than the full lines, so that a rank at the length has a line. The digits beyond
    /// the length are zeros, and the last line's counts include those before its middle.
    lines: Storage<HexLine>,
    /// With the totals as a last entry.
    superblocks: Storage<[usize; 16]>,
    /// The same modulo 2^32, in half the cache lines and vectors.
    short_superblocks: Storage<HexCounts>,
    len: usize,
}

impl HexVector {
    /// The number of digits.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no digits.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// How often each digit occurs.
    #[inline]
    pub fn counts(&self) -> [usize; 16] {
        self.superblocks[self.superblocks.len() - 1]
    }

    /// The digit at `position`. Panics unless `position < len`.
    #[inline(always)]
    pub fn get(&self, position: usize) -> usize {
        check_index(position, self.len);
        let planes = half(&self.lines[position / LINE_DIGITS], position);
        let bit = |plane: usize| (planes[plane] >> (position % 32) & 1) << plane;
        (bit(0) | bit(1) | bit(2) | bit(3)) as usize
    }

    /// How often `digit` occurs before `position`. Panics unless `digit < 16` and `position <= len`.
    #[inline]
    pub fn rank(&self, digit: usize, position: usize) -> usize {
        dispatch!(move |kernel| self.rank_with(kernel, digit, position))
    }

    /// How often each digit occurs before `position`. Panics unless `position <= len`.
    #[inline]
    pub fn ranks(&self, position: usize) -> [usize; 16] {
        dispatch!(move |kernel| self.ranks_with(kernel, position))
    }

    /// The position of the `k`-th `digit`, from 0. Panics unless `digit < 16`.
    #[inline]
    pub fn select(&self, digit: usize, k: usize) -> Option<usize> {
        dispatch!(move |kernel| self.select_with(kernel, digit, k))
    }

    /// [`rank`](Self::rank) inside a [`dispatch!`](crate::dispatch).
    ///
    /// ```
    /// # use rank_select::{HexVector, dispatch};
    /// let digits = HexVector::from_digits([9, 1])?;
    /// digits.prefetch(1);
    /// dispatch!(|kernel| {
    ///     assert_eq!(digits.rank_with(kernel, 9, 1), 1);
    ///     assert_eq!((digits.ranks_with(kernel, 2)[1], digits.short_ranks_with(kernel, 2)[1]), (1, 1));
    ///     assert_eq!(digits.select_with(kernel, 1, 0), Some(1));
    /// });
    /// # Ok::<(), rank_select::BuildError>(())
    /// ```
    #[inline(always)]
    pub fn rank_with<K: Kernel>(&self, _: K, digit: usize, position: usize) -> usize {
        check_boundary(position, self.len);
        let (line, Stretch { mask, sign }) = (position / LINE_DIGITS, STRETCHES[position % 64]);
        let passed = (matches(half(&self.lines[line], position), digit) & mask).count_ones();
        self.before_middle(digit, line).wrapping_add_signed((sign * passed as i32) as isize)
    }

    /// [`ranks`](Self::ranks) inside a [`dispatch!`](crate::dispatch).
    #[inline(always)]
    pub fn ranks_with<K: Kernel>(&self, kernel: K, position: usize) -> [usize; 16] {
        let inside = kernel.count_hex(self.locate(position).1, position % LINE_DIGITS);
        let mut ranks = self.superblocks[position / LINE_DIGITS / SUPERBLOCK_LINES];
        for digit in 0..16 {
            ranks[digit] = ranks[digit].wrapping_add(inside[digit] as usize);
        }
        ranks
    }

    /// [`ranks_with`](Self::ranks_with) modulo 2^32, which is faster: the result is one vector.
    #[inline(always)]
    pub fn short_ranks_with<K: Kernel>(&self, kernel: K, position: usize) -> [u32; 16] {
        let (superblock, line) = self.locate(position);
        kernel.hex_add(*superblock, kernel.count_hex(line, position % LINE_DIGITS))
    }

    /// Starts loading the line of `position`. Any position is harmless.
    #[inline(always)]
    pub fn prefetch(&self, position: usize) {
        prefetch(&self.lines, position / LINE_DIGITS);
    }

    /// The short superblock and the line of `position`, with one range check in place of three.
    #[inline(always)]
    #[allow(unsafe_code)]
    fn locate(&self, position: usize) -> (&HexCounts, &HexLine) {
        check_boundary(position, self.len);
        let line = position / LINE_DIGITS;
        // SAFETY: `line <= len / LINE_DIGITS`. Building and reading both make sure of that line,
        // and of a superblock for every line.
        unsafe {
            let superblock = self.short_superblocks.get_unchecked(line / SUPERBLOCK_LINES);
            (superblock, self.lines.get_unchecked(line))
        }
    }

    /// How often `digit` occurs before the middle of `line`.
    #[inline(always)]
    fn before_middle(&self, digit: usize, line: usize) -> usize {
        self.superblocks[line / SUPERBLOCK_LINES][digit]
            + usize::from(count_at_middle(&self.lines[line], digit))
    }
}

impl Layout for HexVector {
    fn layout<'a>(&'a self, parts: &mut Parts<'a>) {
        parts.number(self.len);
        parts.part("lines", &self.lines);
        parts.part("superblocks", &self.superblocks);
        parts.part("superblocks", &self.short_superblocks);
    }
}

impl Stored for HexVector {
    fn kind() -> String {
        "hex-vector".into()
    }

    fn read(reader: &mut Reader) -> Result<Self, LoadError> {
        let (len, lines) = (reader.number()?, reader.array()?);
        let (superblocks, short_superblocks) = (reader.array()?, reader.array()?);
        let digits = Self { lines, superblocks, short_superblocks, len };
        let fits = digits.lines.len() == len / LINE_DIGITS + 1
            && digits.superblocks.len() == digits.lines.len().div_ceil(SUPERBLOCK_LINES) + 1
            && digits.short_superblocks.len() == digits.superblocks.len()
            && digits.counts().into_iter().fold(0, usize::saturating_add) == len;
        LoadError::check(fits, "a 16-ary digit vector does not match its length")?;
        Ok(digits)
    }
}
