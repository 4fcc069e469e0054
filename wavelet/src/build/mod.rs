//! Building a matrix on bit planes.
//!
//! The symbols are cut once into one plane for each bit. The top planes are the first level as
//! they stand; every other plane is then sorted by that level's digits, 64 symbols to a bit
//! extraction, and so on down. The planes shrink as the levels grow, so the build needs little
//! more memory than its result. The idea of partitioning with PEXT is from Kaneta, *Fast Wavelet
//! Tree Construction in Practice*.

mod partition;
mod transpose;

use rank_select::{Bits, Level};

use crate::WaveletMatrix;

/// The words of a *plane*, which holds one bit of each of `len` symbols. It has a word for the
/// bit after the last, so that a writer is always inside one.
///
/// The planes lie end to end in one vector, the least significant first: an allocator gives the
/// tail of a large block back to the system, where it might keep many smaller ones.
fn plane_words(len: usize) -> usize {
    len / 64 + 1
}

/// A shorter sequence is built by the calling thread, in less time than it takes to wake others.
/// It must not call rayon at all, which would start the global pool in the host program.
const PARALLEL_LEN: usize = 1 << 16;

impl<L: Level> WaveletMatrix<L> {
    /// Builds from `u8`, `u16`, `u32` or `u64` symbols. From 65,536 symbols on, the build uses
    /// the current rayon pool; a smaller one stays on the calling thread and starts no pool.
    ///
    /// The symbols are not copied. A vector that is passed by value is freed as soon as it has
    /// been read.
    ///
    /// ```
    /// use wavelet::{BinaryMatrix, QuadMatrix};
    ///
    /// let symbols = vec![5u32, 2, 7, 1];
    /// assert_eq!(BinaryMatrix::new(&symbols).width(), 3);
    /// let matrix = QuadMatrix::new(symbols);
    /// assert_eq!((matrix.len(), matrix.is_empty(), matrix.width()), (4, false, 4));
    /// ```
    pub fn new<S: Copy + Into<u64> + Sync>(symbols: impl AsRef<[S]>) -> Self {
        let len = symbols.as_ref().len();
        let depth = transpose::width(symbols.as_ref()).div_ceil(L::DIGIT_BITS);
        let mut planes = transpose::planes(symbols.as_ref(), depth * L::DIGIT_BITS);
        drop(symbols);
        Self::from_top_planes(&mut planes, depth, len)
    }

    /// Builds two matrices that work as one, so that the levels need not all have one type.
    ///
    /// The first has `depths[0]` levels of type `L`, for the high digits of the symbols. The second
    /// has `depths[1]` levels of type `M` for the low digits, in the order of the first one's bottom.
    /// So a descent through the [`steps`](Self::steps) of the first goes on through those of the second.
    ///
    /// ```
    /// use wavelet::{HexMatrix, QuadMatrix};
    ///
    /// let (high, low): (_, QuadMatrix) = HexMatrix::stacked([0b1001_11u8, 0b0010_01], [1, 1]);
    /// assert_eq!((high.get(0), high.get(1)), (0b1001, 0b0010));
    /// assert_eq!((low.get(0), low.get(1)), (0b01, 0b11));
    /// ```
    ///
    /// # Panics
    ///
    /// If a symbol has more bits than the levels hold, or they hold more than 64.
    pub fn stacked<M: Level, S: Copy + Into<u64> + Sync>(
        symbols: impl AsRef<[S]>,
        depths: [usize; 2],
    ) -> (Self, WaveletMatrix<M>) {
        let len = symbols.as_ref().len();
        let width = depths[0] * L::DIGIT_BITS + depths[1] * M::DIGIT_BITS;
        let needed = transpose::width(symbols.as_ref());
        assert!((needed..=64).contains(&width), "levels of {width} bits for symbols of {needed}");
        let mut planes = transpose::planes(symbols.as_ref(), width);
        drop(symbols);
        let high = Self::from_top_planes(&mut planes, depths[0], len);
        (high, WaveletMatrix::from_top_planes(&mut planes, depths[1], len))
    }

    /// Takes `depth` levels off the top of `planes`, and leaves the rest in the order of their bottom.
    fn from_top_planes(planes: &mut Vec<u64>, depth: usize, len: usize) -> Self {
        let mut levels = Vec::new();
        for _ in 0..depth {
            let digits = take_top(planes, L::DIGIT_BITS, len);
            let level = || L::from_digit_planes(&digits);
            let mut sort = || sort_by_digits(planes, &digits);
            levels.push(if len < PARALLEL_LEN {
                sort();
                level()
            } else {
                rayon::join(sort, level).1
            });
        }
        Self::from_levels(levels, len)
    }
}

/// Removes the `count` most significant planes.
fn take_top(planes: &mut Vec<u64>, count: usize, len: usize) -> Vec<Bits> {
    let below = planes.len() - count * plane_words(len);
    let bits = |plane: &[u64]| Bits::from_words(plane.to_vec(), len).expect("it has the words");
    let top = planes[below..].chunks(plane_words(len)).map(bits).collect();
    planes.truncate(below);
    planes.shrink_to_fit();
    top
}

/// A sort takes a pass for each digit. So 4-bit digits are sorted as in a radix sort, by their low
/// half and then by their high half: in eight passes, not sixteen.
fn sort_by_digits(planes: &mut Vec<u64>, digits: &[Bits]) {
    let (low, high) = digits.split_at(digits.len().min(2));
    let len = low[0].len();
    if high.is_empty() || planes.is_empty() {
        return partition::sort(planes, low);
    }
    for plane in high {
        planes.extend(plane.words().iter().chain(&[0]).take(plane_words(len)));
    }
    partition::sort(planes, low);
    let high = take_top(planes, high.len(), len);
    partition::sort(planes, &high);
}
