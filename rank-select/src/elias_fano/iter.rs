//! Reading the values in order, with no select.

use std::iter::FusedIterator;

use super::EliasFano;
use super::partition::{PARTITION, Partition};
use crate::dispatch;
use crate::error::check_boundary;
use crate::kernel::LineOps;

impl EliasFano {
    /// The values in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = u64> + FusedIterator + Clone {
        self.iter_from(0)
    }

    /// The values from `index` on.
    ///
    /// ```
    /// let times = rank_select::EliasFano::new(&[10, 20, 20, 45])?;
    /// assert!(times.iter_from(times.rank(15)).eq([20, 20, 45]));
    /// # Ok::<(), rank_select::BuildError>(())
    /// ```
    ///
    /// # Panics
    ///
    /// Panics unless `index <= len`.
    #[track_caller]
    pub fn iter_from(
        &self,
        index: usize,
    ) -> impl ExactSizeIterator<Item = u64> + FusedIterator + Clone {
        check_boundary(index, self.len);
        let partition = self.partition(index.min(self.len.saturating_sub(1)) / PARTITION);
        let position =
            dispatch!(|kernel| kernel.select_in_line::<true>(partition.highs, index % PARTITION));
        let word = position / 64;
        let ones = partition.highs[word] & u64::MAX << (position % 64);
        Iter { sequence: self, index, partition, word, ones }
    }
}

#[derive(Clone)]
struct Iter<'a> {
    sequence: &'a EliasFano,
    index: usize,
    partition: Partition<'a>,
    /// The current word of the partition's highs, and those of its ones that are still to come.
    word: usize,
    ones: u64,
}

impl Iterator for Iter<'_> {
    type Item = u64;

    #[inline]
    fn next(&mut self) -> Option<u64> {
        if self.index == self.sequence.len {
            return None;
        }
        let inside = self.index % PARTITION;
        if inside == 0 {
            self.partition = self.sequence.partition(self.index / PARTITION);
            (self.word, self.ones) = (0, self.partition.highs[0]);
        }
        while self.ones == 0 {
            self.word += 1;
            self.ones = self.partition.highs[self.word];
        }
        let position = 64 * self.word + self.ones.trailing_zeros() as usize;
        self.ones &= self.ones - 1;
        self.index += 1;
        Some(self.partition.decode(inside, position))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let left = self.sequence.len - self.index;
        (left, Some(left))
    }
}

impl ExactSizeIterator for Iter<'_> {}

impl FusedIterator for Iter<'_> {}
