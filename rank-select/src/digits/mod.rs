//! The 4-ary digit vector.

mod build;
mod select;

pub(crate) use select::gallop;

use crate::error::{check_boundary, check_index};
use crate::kernel::Line;
use crate::store::{Parts, Reader};
use crate::{Kernel, Layout, LoadError, Storage, Stored, dispatch, prefetch};

/// The digits in a line; the other 64 bits hold its four counts.
const LINE_DIGITS: usize = 224;

/// The most lines, as a power of two, whose digits a 16-bit count can hold.
const SUPERBLOCK_LINES: usize = 256;

/// A sequence of the digits 0 to 3 that gives all four ranks from one cache line.
///
/// ```text
/// line         | 224 high bits | count of 0, of 1 | 224 low bits | count of 2, of 3 |
/// superblocks  the four counts before every 256th line; a line counts from there, in 16 bits
/// ```
///
/// It takes 2.29 bits a digit. A rank is one cache miss, as the superblocks are 1/512 of the
/// whole. Select has no index of its own: it searches the superblocks and then interpolates
/// among their lines, in one or two misses on even data and about ten at worst.
///
/// ```
/// use rank_select::DigitVector;
///
/// let digits = DigitVector::from_digits([3, 0, 3, 1, 3])?;
/// assert_eq!(digits.ranks(4), [1, 1, 0, 2]);
/// assert_eq!((digits.get(3), digits.rank(3, 5), digits.select(3, 1)), (1, 3, Some(2)));
/// # Ok::<(), rank_select::BuildError>(())
/// ```
#[derive(Clone, Debug)]
pub struct DigitVector {
    /// One more than the full lines, so that a rank at the length has a line.
    lines: Storage<Line>,
    /// With the totals as a last entry.
    superblocks: Storage<[usize; 4]>,
    len: usize,
}

impl DigitVector {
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
    pub fn counts(&self) -> [usize; 4] {
        self.superblocks[self.superblocks.len() - 1]
    }

    /// The digit at `position`. Panics unless `position < len`.
    #[inline(always)]
    pub fn get(&self, position: usize) -> usize {
        check_index(position, self.len);
        let (line, offset) = (&self.lines[position / LINE_DIGITS], position % LINE_DIGITS);
        let bit = |plane: usize| (line[plane + offset / 64] >> (offset % 64) & 1) as usize;
        2 * bit(0) + bit(4)
    }

    /// How often `digit` occurs before `position`. Panics unless `digit < 4` and `position <= len`.
    #[inline]
    pub fn rank(&self, digit: usize, position: usize) -> usize {
        dispatch!(move |kernel| self.rank_with(kernel, digit, position))
    }

    /// How often each digit occurs before `position`. Panics unless `position <= len`.
    #[inline]
    pub fn ranks(&self, position: usize) -> [usize; 4] {
        dispatch!(move |kernel| self.ranks_with(kernel, position))
    }

    /// The position of the `k`-th `digit`, from 0. Panics unless `digit < 4`.
    #[inline]
    pub fn select(&self, digit: usize, k: usize) -> Option<usize> {
        dispatch!(move |kernel| self.select_with(kernel, digit, k))
    }

    /// [`rank`](Self::rank) inside a [`dispatch!`](crate::dispatch).
    ///
    /// ```
    /// # use rank_select::{Bits, DigitVector, dispatch};
    /// let (high, low) = (Bits::from_iter([true, false]), Bits::from_iter([false, true]));
    /// let digits = DigitVector::from_planes(&high, &low)?;
    /// assert_eq!((digits.len(), digits.counts()), (2, [0, 1, 1, 0]));
    /// digits.prefetch(1);
    /// dispatch!(|kernel| {
    ///     assert_eq!(digits.rank_with(kernel, 2, 1), 1);
    ///     assert_eq!(digits.ranks_with(kernel, 1), [0, 0, 1, 0]);
    ///     assert_eq!(digits.select_with(kernel, 1, 0), Some(1));
    /// });
    /// # Ok::<(), rank_select::BuildError>(())
    /// ```
    #[inline(always)]
    pub fn rank_with<K: Kernel>(&self, kernel: K, digit: usize, position: usize) -> usize {
        let (superblock, line, offset) = self.locate(position);
        superblock[digit]
            + usize::from(line_count(line, digit))
            + kernel.count_digit(line, digit, offset)
    }

    /// [`ranks`](Self::ranks) inside a [`dispatch!`](crate::dispatch).
    #[inline(always)]
    pub fn ranks_with<K: Kernel>(&self, kernel: K, position: usize) -> [usize; 4] {
        let (superblock, line, offset) = self.locate(position);
        kernel.add_line_counts(*superblock, kernel.count_digits(line, offset), line)
    }

    /// Starts loading the line of `position`. Any position is harmless.
    #[inline(always)]
    pub fn prefetch(&self, position: usize) {
        prefetch(&self.lines, line_index(position));
    }

    /// The superblock and the line of `position`, and its offset in the line. A path query does
    /// this 42 times, so it makes do with one range check instead of three.
    #[inline(always)]
    #[allow(unsafe_code)]
    fn locate(&self, position: usize) -> (&[usize; 4], &Line, usize) {
        check_boundary(position, self.len);
        let index = line_index(position);
        // SAFETY: `line_index` never falls, so `index <= line_index(len)`. Both constructors make
        // sure of that line, and of a superblock for every line.
        let (superblock, line) = unsafe {
            (
                self.superblocks.get_unchecked(index / SUPERBLOCK_LINES),
                self.lines.get_unchecked(index),
            )
        };
        (superblock, line, position - index * LINE_DIGITS)
    }

    #[inline(always)]
    fn before_line(&self, digit: usize, line: usize) -> usize {
        self.superblocks[line / SUPERBLOCK_LINES][digit]
            + usize::from(line_count(&self.lines[line], digit))
    }
}

/// `position / LINE_DIGITS` for positions below 2^56, in the one multiplication that this allows.
#[inline(always)]
const fn line_index(position: usize) -> usize {
    const RECIPROCAL: u128 = (1u128 << 64).div_ceil(LINE_DIGITS as u128);
    ((position as u128 * RECIPROCAL) >> 64) as usize
}

/// Which of a line's 16-bit units holds the count of `digit`.
#[inline(always)]
const fn count_slot(digit: usize) -> usize {
    14 + (digit & 2) * 8 + (digit & 1)
}

#[inline(always)]
fn line_count(line: &Line, digit: usize) -> u16 {
    bytemuck::cast_ref::<Line, [u16; 32]>(line)[count_slot(digit)]
}

impl Layout for DigitVector {
    fn layout<'a>(&'a self, parts: &mut Parts<'a>) {
        parts.number(self.len);
        parts.part("lines", &self.lines);
        parts.part("superblocks", &self.superblocks);
    }
}

impl Stored for DigitVector {
    fn kind() -> String {
        "digit-vector".into()
    }

    fn read(reader: &mut Reader) -> Result<Self, LoadError> {
        let (len, lines, superblocks) = (reader.number()?, reader.array()?, reader.array()?);
        let digits = Self { lines, superblocks, len };
        let fits = digits.lines.len() == line_index(len) + 1
            && digits.superblocks.len() == digits.lines.len().div_ceil(SUPERBLOCK_LINES) + 1
            && digits.counts().into_iter().fold(0, usize::saturating_add) == len;
        LoadError::check(fits, "a digit vector does not match its length")?;
        Ok(digits)
    }
}
