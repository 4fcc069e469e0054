//! Many queries at once, with their cache misses overlapped.

use super::EliasFano;
use super::partition::{Bucket, PARTITION, low_at};
use crate::batch::check_places;
use crate::error::check_index;
use crate::{Kernel, dispatch, prefetch};

/// In a batch of searches, each stage runs this many values ahead of the next. So many searches
/// take longer than a miss.
const AHEAD: usize = 16;

/// The same for reading values, which takes less time.
const GET_AHEAD: usize = 32;

/// Ranks are turned into neighbours in groups whose lines fit the nearest cache.
const GROUP: usize = 128;

/// Each batch writes the answer to `queries[i]` to `answers[i]`.
///
/// ```
/// let squares = rank_select::EliasFano::new(&[0, 1, 4, 9, 16])?;
/// let (mut values, mut ranks, mut found) = ([0; 2], [0; 2], [None; 2]);
/// squares.get_batch(&[4, 2], &mut values);
/// squares.rank_batch(&[10, 4], &mut ranks);
/// squares.successor_batch(&[17, 5], &mut found);
/// assert_eq!((values, ranks, found), ([16, 4], [4, 2], [None, Some((3, 9))]));
/// assert_eq!(squares.ranks([10, 4]), ranks);
/// # Ok::<(), rank_select::BuildError>(())
/// ```
///
/// # Panics
///
/// Each panics unless there are as many answers as queries, and where the single query would.
impl EliasFano {
    /// [`get`](Self::get) for each index.
    #[track_caller]
    pub fn get_batch(&self, queries: &[usize], answers: &mut [u64]) {
        check_places(queries, answers);
        dispatch!(|kernel| self.get_all(kernel, queries, answers));
    }

    /// [`rank`](Self::rank) for a few values, such as the two ends of a range.
    #[inline]
    pub fn ranks<const N: usize>(&self, values: [u64; N]) -> [usize; N] {
        dispatch!(move |kernel| self.search(kernel, values))
    }

    /// [`rank`](Self::rank) for each value.
    #[track_caller]
    pub fn rank_batch(&self, queries: &[u64], answers: &mut [usize]) {
        check_places(queries, answers);
        dispatch!(|kernel| {
            // Until its last stage, an answer holds its leaf and then its partition.
            let mut buckets = [Bucket::default(); AHEAD];
            for tick in 0..queries.len() + 3 * AHEAD {
                let at = |stage: usize| {
                    Some(tick.wrapping_sub(stage * AHEAD)).filter(|&i| i < queries.len())
                };
                if let Some(i) = at(3) {
                    answers[i] = self.finish_rank(answers[i], buckets[tick % AHEAD]);
                }
                if let Some(i) = at(2) {
                    buckets[tick % AHEAD] = self.partition(answers[i]).bucket(kernel, queries[i]);
                }
                if let Some(i) = at(1) {
                    answers[i] = self.find_partition(kernel, answers[i], queries[i]);
                }
                if let Some(i) = at(0) {
                    answers[i] = self.find_leaf(kernel, queries[i]);
                }
            }
        });
    }

    /// [`predecessor`](Self::predecessor) for each value.
    #[track_caller]
    pub fn predecessor_batch(&self, queries: &[u64], answers: &mut [Option<(usize, u64)>]) {
        check_places(queries, answers);
        let (mut above, mut ranks) = ([0; GROUP], [0; GROUP]);
        for (values, answers) in queries.chunks(GROUP).zip(answers.chunks_mut(GROUP)) {
            above.iter_mut().zip(values).for_each(|(it, value)| *it = value.saturating_add(1));
            self.rank_batch(&above[..values.len()], &mut ranks[..values.len()]);
            dispatch!(|kernel| {
                for ((answer, &value), &rank) in answers.iter_mut().zip(values).zip(&ranks) {
                    *answer = self.predecessor_from(kernel, value, rank);
                }
            });
        }
    }

    /// [`successor`](Self::successor) for each value.
    #[track_caller]
    pub fn successor_batch(&self, queries: &[u64], answers: &mut [Option<(usize, u64)>]) {
        check_places(queries, answers);
        let mut ranks = [0; GROUP];
        for (values, answers) in queries.chunks(GROUP).zip(answers.chunks_mut(GROUP)) {
            self.rank_batch(values, &mut ranks[..values.len()]);
            dispatch!(|kernel| {
                for (answer, &rank) in answers.iter_mut().zip(&ranks) {
                    *answer = self.entry(kernel, rank);
                }
            });
        }
    }

    /// [`value`](Self::value) as a pipeline of three stages: start, highs, lows.
    #[inline(always)]
    fn get_all<K: Kernel>(&self, kernel: K, indices: &[usize], values: &mut [u64]) {
        // With slices of one length, one bounds check serves them all.
        let (highs, lows, count) = (&self.highs[..], &self.lows[..], self.highs.len());
        let (starts, ends) = (&self.starts[..count], &self.starts[1..=count]);
        let (firsts, shifts) = (&self.top.firsts()[..count], &self.shifts[..count]);
        let values = &mut values[..indices.len()];
        for tick in 0..indices.len() + 2 * GET_AHEAD {
            if let Some(&index) = indices.get(tick) {
                check_index(index, self.len);
                prefetch(highs, index / PARTITION);
                prefetch(starts, index / PARTITION);
            }
            let place = tick.wrapping_sub(GET_AHEAD);
            if let Some(&index) = indices.get(place) {
                let (partition, inside) = (index / PARTITION, index % PARTITION);
                let position = kernel.select_in_line::<true>(&highs[partition], inside);
                let width = ends[partition].wrapping_sub(starts[partition]) as usize;
                let bit = PARTITION * starts[partition] as usize + inside * width;
                prefetch(lows, bit / 8);
                prefetch(lows, bit / 8 + 7);
                prefetch(firsts, partition);
                // For now the answer holds where the low part lies, its width, and the high part.
                values[place] = (bit << 16 | width << 8 | position.wrapping_sub(inside)) as u64;
            }
            let place = tick.wrapping_sub(2 * GET_AHEAD);
            if let Some(&index) = indices.get(place) {
                let held = values[place] as usize;
                let (bit, width, high) = (held >> 16, held >> 8 & 63, held as u64 & 0xff);
                let (first, shift) = (firsts[index / PARTITION], shifts[index / PARTITION] % 64);
                values[place] =
                    first.wrapping_add((high << width | low_at(lows, bit, width)) << shift);
            }
        }
    }
}
