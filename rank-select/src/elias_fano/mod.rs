//! A sorted sequence of integers in close to the least possible space.

mod batch;
mod build;
mod iter;
mod partition;
mod top;

use partition::{Bucket, LOW_PADDING, PARTITION, Partition, UNIT};
use top::Top;

use crate::error::check_index;
use crate::kernel::Line;
use crate::store::{Parts, Reader};
use crate::{Kernel, Layout, LoadError, Storage, Stored, dispatch, prefetch};

/// A non-decreasing sequence of `u64`, in about 3 + lg(mean gap) bits a value.
///
/// The code of Elias and Fano splits each value into *low* bits, which are packed as they are,
/// and a *high* part, which is written in unary: value `i` sets bit `high + i`. So the high part
/// of value `i` is the number of zeros before the `i`-th one, and the values with one high part,
/// a *bucket*, are the ones between two zeros.
///
/// ```text
/// value   2     3     5     13      two low bits each
/// low     10    11    01    01
/// high    0     0     1     3       in unary: 1 1 0 1 0 0 1 0
/// ```
///
/// Here each *partition* of 256 values has a code of its own, as in Ottaviano and Venturini,
/// *Partitioned Elias-Fano Indexes*. It codes the distances from its first value, without the
/// trailing zeros that they share. So uneven values cost no more than even ones, and an `f32`
/// that was widened to 64 bits no more than an `f32`. A partition has just enough low bits to keep
/// its high parts below 256. Their unary code then fills one cache line, and needs no index.
///
/// ```text
/// top      the first value of each partition, under a 16-ary search tree
/// starts   where each partition's low bits start; the next start tells their width
/// shifts   the trailing zeros that each partition drops
/// highs    | 256 ones, 256 zeros |     one cache line for each partition
/// lows     | 256 × width bits    |
/// ```
///
/// [`get`](Self::get) reads a start, from a table of 1/8 bit a value, and then its other lines at
/// once. [`rank`](Self::rank) descends the tree, and then reads a line of highs and one or two of
/// lows at once. A far outlier hurts: it widens the low bits of its whole partition, and a rank
/// there searches a bucket of up to 255 values.
///
/// ```
/// use rank_select::EliasFano;
///
/// let primes = EliasFano::new(&[2, 3, 5, 7, 11, 13])?;
/// assert_eq!((primes.get(4), primes.rank(7)), (11, 3));
/// assert_eq!(primes.predecessor(10), Some((3, 7)));
/// assert_eq!(primes.successor(14), None);
/// assert_eq!(primes.iter().sum::<u64>(), 41);
/// # Ok::<(), rank_select::BuildError>(())
/// ```
#[derive(Clone, Debug)]
pub struct EliasFano {
    len: usize,
    top: Top,
    /// In units of [`UNIT`] bytes, with the end of the last partition as a last entry.
    starts: Storage<u32>,
    shifts: Storage<u8>,
    highs: Storage<Line>,
    lows: Storage<u8>,
}

impl EliasFano {
    /// The number of values.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no values.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The value at `index`.
    ///
    /// # Panics
    ///
    /// Panics unless `index < len`.
    #[inline]
    #[track_caller]
    pub fn get(&self, index: usize) -> u64 {
        check_index(index, self.len);
        dispatch!(move |kernel| self.value(kernel, index))
    }

    /// The number of values below `value`.
    #[inline]
    pub fn rank(&self, value: u64) -> usize {
        dispatch!(move |kernel| self.search(kernel, [value])[0])
    }

    /// The last value that is at most `value`, after its index.
    #[inline]
    pub fn predecessor(&self, value: u64) -> Option<(usize, u64)> {
        dispatch!(move |kernel| {
            let above = value.saturating_add(1);
            self.predecessor_from(kernel, value, self.search(kernel, [above])[0])
        })
    }

    /// The first value that is at least `value`, after its index.
    #[inline]
    pub fn successor(&self, value: u64) -> Option<(usize, u64)> {
        dispatch!(move |kernel| self.entry(kernel, self.search(kernel, [value])[0]))
    }

    #[inline(always)]
    fn value<K: Kernel>(&self, kernel: K, index: usize) -> u64 {
        self.partition(index / PARTITION).get(kernel, index % PARTITION)
    }

    #[inline(always)]
    fn entry<K: Kernel>(&self, kernel: K, index: usize) -> Option<(usize, u64)> {
        if index < self.len { Some((index, self.value(kernel, index))) } else { None }
    }

    /// The predecessor of `value`, given the rank of `value.saturating_add(1)`.
    #[inline(always)]
    fn predecessor_from<K: Kernel>(
        &self,
        kernel: K,
        value: u64,
        rank: usize,
    ) -> Option<(usize, u64)> {
        let at_most = if value == u64::MAX { self.len } else { rank };
        self.entry(kernel, at_most.checked_sub(1)?)
    }

    /// The rank of each value, in four stages: leaf, partition, bucket, rank. Each stage starts the
    /// loads of the next, and is taken for all values first, so that their misses overlap.
    #[inline(always)]
    fn search<K: Kernel, const N: usize>(&self, kernel: K, values: [u64; N]) -> [usize; N] {
        let (mut places, mut buckets) = ([0; N], [Bucket::default(); N]);
        for i in 0..N {
            places[i] = self.find_leaf(kernel, values[i]);
        }
        for i in 0..N {
            places[i] = self.find_partition(kernel, places[i], values[i]);
            self.guess_lows(places[i], values[i]);
        }
        for i in 0..N {
            buckets[i] = self.partition(places[i]).bucket(kernel, values[i]);
        }
        for i in 0..N {
            places[i] = self.finish_rank(places[i], buckets[i]);
        }
        places
    }

    #[inline(always)]
    fn find_leaf<K: Kernel>(&self, kernel: K, value: u64) -> usize {
        let leaf = self.top.find_leaf(kernel, value);
        prefetch(&self.starts, leaf * top::FANOUT);
        prefetch(&self.shifts, leaf * top::FANOUT);
        leaf
    }

    /// The last partition that starts below `value`, or else the first.
    #[inline(always)]
    fn find_partition<K: Kernel>(&self, kernel: K, leaf: usize, value: u64) -> usize {
        let partition = self.top.find_in_leaf(kernel, leaf, value);
        prefetch(&self.highs, partition);
        partition
    }

    /// Only the highs tell which lows a search needs. Loading a guess saves waiting twice.
    #[inline(always)]
    fn guess_lows(&self, partition: usize, value: u64) {
        /// Lows of up to this many bytes stay in the cache.
        const CACHED: usize = 1 << 18;
        if self.lows.len() > CACHED {
            let (start, width) = self.lows_of(partition);
            let guess = start + self.top.interpolate(partition, value, PARTITION) * width / 8;
            for byte in [guess.wrapping_sub(48), guess + 16, guess + 64] {
                prefetch(&self.lows, byte);
            }
        }
    }

    #[inline(always)]
    fn finish_rank(&self, partition: usize, bucket: Bucket<'_>) -> usize {
        // The last partition is filled up with copies of the last value.
        (partition * PARTITION + bucket.rank()).min(self.len)
    }

    #[inline(always)]
    fn partition(&self, partition: usize) -> Partition<'_> {
        let (start, width) = self.lows_of(partition);
        Partition {
            first: self.top.firsts()[partition],
            shift: u32::from(self.shifts[partition] % 64),
            width,
            highs: &self.highs[partition],
            lows: &self.lows[start..],
        }
    }

    /// The first byte of a partition's low bits, and their width.
    #[inline(always)]
    fn lows_of(&self, partition: usize) -> (usize, usize) {
        let bounds = &self.starts[partition..partition + 2];
        (UNIT * bounds[0] as usize, bounds[1].wrapping_sub(bounds[0]) as usize % 64)
    }
}

/// Even an empty sequence has a partition, so that a search need not ask.
fn partition_count(len: usize) -> usize {
    len.div_ceil(PARTITION).max(1)
}

impl Layout for EliasFano {
    fn layout<'a>(&'a self, parts: &mut Parts<'a>) {
        parts.number(self.len);
        parts.part("partitions", &self.starts);
        parts.part("partitions", &self.shifts);
        parts.part("high bits", &self.highs);
        parts.part("low bits", &self.lows);
        parts.part("partitions", &self.top);
    }
}

impl Stored for EliasFano {
    fn kind() -> String {
        "elias-fano".into()
    }

    fn read(reader: &mut Reader) -> Result<Self, LoadError> {
        let (len, starts): (_, Storage<u32>) = (reader.number()?, reader.array()?);
        let (shifts, highs, lows) = (reader.array()?, reader.array()?, reader.array()?);
        let count = partition_count(len);
        let fits = [starts.len(), shifts.len(), highs.len()] == [count + 1, count, count]
            && lows.len() == UNIT * starts[count] as usize + LOW_PADDING;
        LoadError::check(fits, "a sorted sequence does not match its length")?;
        Ok(Self { len, top: Top::read(reader, count)?, starts, shifts, highs, lows })
    }
}
