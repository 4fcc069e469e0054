//! One level of a matrix, and the mapping of its positions to the next.

use rank_select::{Kernel, Level};

use crate::sketch::Sketch;

/// The step from one level of a [`WaveletMatrix`](crate::WaveletMatrix) to the next.
///
/// Every query is a few of these calls a level. They are public, and always inlined, so that
/// you can write your own under one [`dispatch!`](rank_select::dispatch). Digits must be below
/// [`Level::ARITY`].
///
/// ```
/// use rank_select::dispatch;
/// use wavelet::QuadMatrix;
///
/// let matrix = QuadMatrix::new([9u8, 2, 15, 4, 11]);
/// let top = &matrix.steps()[0];
/// assert_eq!((top.shift(), top.digit(11)), (2, 2));
/// assert_eq!(top.level().counts(), [1, 1, 2, 1]);
/// top.prefetch(1);
/// dispatch!(|kernel| {
///     // The next level is 2 | 4 | 9 11 | 15, and the range 1..5 is split among its buckets.
///     assert_eq!(top.children(kernel, 1), [0, 1, 3, 4]);
///     assert_eq!(top.children(kernel, 5), [1, 2, 4, 5]);
///     assert_eq!(top.child(kernel, 2, 1), 3);
///     assert_eq!(top.follow(kernel, 4), (2, 3));
///     top.prefetch_parent(2, 3);
///     assert_eq!(top.parent(kernel, 2, 3), 4);
/// });
/// ```
#[derive(Clone, Debug)]
pub struct Step<L: Level> {
    level: L,
    sketch: Sketch,
    /// Where each digit's bucket starts in the next level.
    offsets: L::PerDigit,
    shift: usize,
}

impl<L: Level> Step<L> {
    /// About the digits in a cache line, of which the counts take an eighth at most.
    pub(crate) const LINE: usize = 448 / L::DIGIT_BITS;

    pub(crate) fn new(level: L, sketch: Sketch, shift: usize) -> Self {
        const { assert!(matches!(L::DIGIT_BITS, 1 | 2 | 4), "a digit has one, two or four bits") };
        let (counts, mut offsets) = (level.digit_counts(), L::PerDigit::default());
        for digit in 1..L::ARITY {
            offsets[digit] = offsets[digit - 1] + counts[digit - 1];
        }
        Self { level, sketch, offsets, shift }
    }

    /// The number of digits.
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.offsets[L::ARITY - 1] + self.level.digit_counts()[L::ARITY - 1]
    }

    #[inline(always)]
    pub(crate) fn sketch(&self) -> &Sketch {
        &self.sketch
    }

    /// About [`child`](Self::child), without a look at the level. There must be a sketch.
    #[inline(always)]
    pub(crate) fn estimate(&self, digit: usize, position: usize) -> usize {
        self.offsets[digit] + self.sketch.rank::<L>(digit, position)
    }

    /// The digits, in the order of this level.
    #[inline(always)]
    pub fn level(&self) -> &L {
        &self.level
    }

    /// The bits of a symbol that lie below this level's digit.
    #[inline(always)]
    pub fn shift(&self) -> usize {
        self.shift
    }

    /// This level's digit of `symbol`.
    #[inline(always)]
    pub fn digit(&self, symbol: u64) -> usize {
        (symbol >> self.shift) as usize % L::ARITY
    }

    /// Where the symbols with `digit` in this level start in the next. Add a rank of the digit to
    /// get a [`child`](Self::child).
    #[inline(always)]
    pub fn bucket_start(&self, digit: usize) -> usize {
        self.offsets[digit]
    }

    /// [`child`](Self::child) for every digit, at the cost of one.
    #[inline(always)]
    pub fn children<K: Kernel>(&self, kernel: K, position: usize) -> L::PerDigit {
        let mut children = self.level.digit_ranks(kernel, position);
        // From 0, though its offset is zero: that makes it one vector addition.
        for digit in 0..L::ARITY {
            children[digit] += self.offsets[digit];
        }
        children
    }

    /// Where the boundary before `position` falls in the next level, in the bucket of `digit`.
    /// Panics unless `position <= len`.
    #[inline(always)]
    pub fn child<K: Kernel>(&self, kernel: K, digit: usize, position: usize) -> usize {
        self.offsets[digit] + self.level.digit_rank(kernel, digit, position)
    }

    /// The digit at `position`, and where its symbol stands in the next level. Panics unless
    /// `position < len`.
    #[inline(always)]
    pub fn follow<K: Kernel>(&self, kernel: K, position: usize) -> (usize, usize) {
        let (digit, rank) = self.level.digit_and_rank(kernel, position);
        (digit, self.offsets[digit] + rank)
    }

    /// The inverse of [`follow`](Self::follow). Panics unless `position` lies in the bucket of
    /// `digit` in the next level.
    #[inline(always)]
    pub fn parent<K: Kernel>(&self, kernel: K, digit: usize, position: usize) -> usize {
        self.parent_near(kernel, digit, position, self.guess_parent(digit, position))
    }

    /// [`parent`](Self::parent), from the caller's guess at it.
    #[inline(always)]
    pub(crate) fn parent_near<K: Kernel>(
        &self,
        kernel: K,
        digit: usize,
        position: usize,
        guess: Option<usize>,
    ) -> usize {
        let rank = position.wrapping_sub(self.offsets[digit]);
        let parent = match guess {
            Some(guess) => self.level.digit_select_near(kernel, digit, rank, guess),
            None => self.level.digit_select(kernel, digit, rank),
        };
        parent.expect("a position is outside its bucket")
    }

    /// Starts loading what a step down from `position` reads first. Any position is harmless.
    #[inline(always)]
    pub fn prefetch(&self, position: usize) {
        self.level.prefetch_digit(position);
    }

    /// Starts loading what [`parent`](Self::parent) will probably read. Any position is harmless.
    #[inline(always)]
    pub fn prefetch_parent(&self, digit: usize, position: usize) {
        if self.guess_parent(digit, position).is_none() {
            self.level.prefetch_digit_select(digit, position.wrapping_sub(self.offsets[digit]));
        }
    }

    /// Guesses the parent, and starts loading the lines around it. A bitmap has samples for its
    /// select and needs no guess; a digit vector has none, so the sketch stands in.
    #[inline(always)]
    pub(crate) fn guess_parent(&self, digit: usize, position: usize) -> Option<usize> {
        if L::ARITY == 2 || !self.sketch.is_present() {
            return None;
        }
        let guess = self.sketch.select(digit, position.wrapping_sub(self.offsets[digit]));
        // Two lines on either side for the guess's error, and one for the counts after the answer.
        for line in 0..6 {
            self.prefetch((guess + line * Self::LINE).wrapping_sub(2 * Self::LINE));
        }
        Some(guess)
    }
}
