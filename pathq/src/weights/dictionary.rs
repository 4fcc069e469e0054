//! The distinct weights in order: from a rank to its weight, and from bounds to ranks.

use std::marker::PhantomData;
use std::ops::{Bound, Range, RangeBounds};

use rank_select::store::{Parts, Reader};
use rank_select::{Layout, LoadError, Storage, Stored};

use super::Weight;
use crate::{Hit, MAX_NODES, Rank};

/// On even weights a search looks at about this many: one cache line.
const WEIGHTS_PER_BUCKET: usize = 4;

/// The distinct weights of a tree, in order. A weight's position here is its [`Rank`].
///
/// Consecutive integers take no space; other weights take about 72 bits each.
///
/// ```
/// let tree = pathq::WeightedTree::new("(()())".parse()?, [2.5, -1.0, 2.5])?;
/// let dictionary = tree.dictionary();
/// assert_eq!((dictionary.len(), dictionary.weight(1)), (2, 2.5));
/// assert_eq!(dictionary.ranks(0.0..), 1..2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Dictionary<W> {
    len: usize,
    least: u64,
    /// Empty if the keys are `least..least + len`.
    keys: Storage<u64>,
    /// Entry `b` is the number of keys with `(key - least) >> shift < b`.
    buckets: Storage<Rank>,
    shift: usize,
    weight: PhantomData<W>,
}

impl<W: Weight> Dictionary<W> {
    /// `sorted` must be strictly increasing.
    pub(super) fn new(sorted: &[u64]) -> Self {
        let least = sorted.first().copied().unwrap_or(0);
        let span = sorted.last().map_or(0, |last| last - least);
        let keys = if span <= sorted.len().saturating_sub(1) as u64 { &[] } else { sorted };

        let wanted = (keys.len() / WEIGHTS_PER_BUCKET).max(2) as u64;
        let shift = (0..63).find(|shift| span >> shift < wanted).unwrap_or(63);
        let mut buckets = Vec::new();
        for (rank, key) in keys.iter().enumerate() {
            buckets.resize(((key - least) >> shift) as usize + 1, rank as Rank);
        }
        buckets.push(keys.len() as Rank);
        let (keys, buckets) = (keys.into(), buckets.into());
        Self { len: sorted.len(), least, keys, buckets, shift, weight: PhantomData }
    }

    /// σ, the number of distinct weights.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no weights, as in an empty tree.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The weight of `rank`. Panics unless `rank < len`.
    #[inline]
    pub fn weight(&self, rank: Rank) -> W {
        W::from_key(self.keys.get(rank as usize).copied().unwrap_or_else(|| {
            assert!(
                (rank as usize) < self.len,
                "rank {rank} is out of range for {} weights",
                self.len
            );
            self.least.wrapping_add(rank.into())
        }))
    }

    /// Appends `ranked` to `hits` with weights for ranks, in a loop that does nothing else.
    pub(crate) fn weigh(&self, ranked: &[Hit<Rank>], hits: &mut Vec<Hit<W>>) {
        let hit = |ranked: &Hit<Rank>, key| Hit { node: ranked.node, weight: W::from_key(key) };
        match (&self.keys[..], self.least) {
            ([], least) => {
                hits.extend(ranked.iter().map(|it| hit(it, least.wrapping_add(it.weight.into()))))
            }
            (keys, _) => {
                // The compiler unrolls no loop with a bounds check in it.
                let weigh = |it: &Hit<Rank>| hit(it, keys[it.weight as usize]);
                let (fours, rest) = ranked.as_chunks();
                hits.reserve(ranked.len());
                hits.extend(
                    fours.iter().flat_map(|[a, b, c, d]| [weigh(a), weigh(b), weigh(c), weigh(d)]),
                );
                hits.extend(rest.iter().map(weigh));
            }
        }
    }

    /// The ranks of the weights within `bounds`; none if a bound is NaN.
    #[inline]
    pub fn ranks(&self, bounds: impl RangeBounds<W>) -> Range<Rank> {
        let through = |weight: &W| self.count_below(weight.key().checked_add(1));
        let below = |weight: &W| self.count_below(Some(weight.key()));
        let is_nan = |bound: Bound<&W>| match bound {
            Bound::Included(weight) | Bound::Excluded(weight) => {
                weight.partial_cmp(weight).is_none()
            }
            Bound::Unbounded => false,
        };
        if is_nan(bounds.start_bound()) || is_nan(bounds.end_bound()) {
            return 0..0;
        }
        let start = match bounds.start_bound() {
            Bound::Included(weight) => below(weight),
            Bound::Excluded(weight) => through(weight),
            Bound::Unbounded => 0,
        };
        let end = match bounds.end_bound() {
            Bound::Included(weight) => through(weight),
            Bound::Excluded(weight) => below(weight),
            Bound::Unbounded => self.len as Rank,
        };
        start..end.max(start)
    }

    /// The number of keys below `key`, where `None` lies above all.
    #[inline]
    pub(super) fn count_below(&self, key: Option<u64>) -> Rank {
        let Some(key) = key else { return self.len as Rank };
        let offset = key.saturating_sub(self.least);
        if self.keys.is_empty() {
            return offset.min(self.len as u64) as Rank;
        }
        let Some(&[start, end, ..]) = self.buckets.get((offset >> self.shift) as usize..) else {
            return self.len as Rank;
        };
        start
            + self.keys[start as usize..end as usize].partition_point(|&other| other < key) as Rank
    }
}

impl<W> Layout for Dictionary<W> {
    fn layout<'a>(&'a self, parts: &mut Parts<'a>) {
        parts.number(self.len);
        parts.number(self.least as usize);
        parts.number(self.shift);
        parts.array(&self.keys);
        parts.array(&self.buckets);
    }
}

impl<W: Weight> Stored for Dictionary<W> {
    fn kind() -> String {
        format!("dictionary<{}>", W::NAME)
    }

    fn read(reader: &mut Reader) -> Result<Self, LoadError> {
        let (len, least, shift) = (reader.number()?, reader.number()? as u64, reader.number()?);
        let (keys, buckets) = (reader.array()?, reader.array()?);
        let fits = len <= MAX_NODES && shift < 64 && (keys.is_empty() || keys.len() == len);
        LoadError::check(fits, "the weights do not match their number")?;
        Ok(Self { len, least, keys, buckets, shift, weight: PhantomData })
    }
}
