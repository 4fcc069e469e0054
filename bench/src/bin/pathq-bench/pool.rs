//! The queries: an endless seeded stream, so that none is asked twice and no cache holds them all.

use std::fmt;
use std::ops::RangeInclusive;

use pathq::{Index, Node, Over, Path, Rank, Weight};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::source::DataSet;

/// The ends of a near pair are at most 2^10 apart in preorder: within a twig, or a few twigs away.
const NEAR_BITS: u32 = 10;

/// From this many queries on, a plain draw has the mean cost to within a few percent.
const REPRESENTATIVE: usize = 4096;

/// A kind of query. Large, medium and small ranges are the paper's K = 1, 10 and 100.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Kind {
    Median,
    CountLarge,
    CountMedium,
    CountSmall,
    ReportLarge,
    ReportMedium,
    ReportSmall,
}

impl Kind {
    pub(crate) fn is_report(self) -> bool {
        matches!(self, Self::ReportLarge | Self::ReportMedium | Self::ReportSmall)
    }

    /// The paper's K.
    fn narrowness(self) -> Option<usize> {
        match self {
            Self::Median => None,
            Self::CountLarge | Self::ReportLarge => Some(1),
            Self::CountMedium | Self::ReportMedium => Some(10),
            Self::CountSmall | Self::ReportSmall => Some(100),
        }
    }
}

/// How the ends of a path are drawn.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Pairs {
    /// Both uniformly, as in the paper.
    Uniform,
    /// One uniformly, the other up to 1,024 later in preorder, with every scale as likely.
    Near,
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_option(self, f)
    }
}

impl fmt::Display for Pairs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_option(self, f)
    }
}

fn write_option(value: &impl clap::ValueEnum, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    value.to_possible_value().map_or(Ok(()), |value| f.write_str(value.get_name()))
}

/// A path and a range of weights. A median's range holds them all.
pub(crate) type Query<W> = (Path, RangeInclusive<W>);

pub(crate) struct Pool<W> {
    /// A fast index, which tells how long a path is and how much a report holds.
    reference: Index<W>,
    /// For each rank, the number of nodes up to and with it.
    cumulative: Vec<u32>,
    pairs: Pairs,
    over: Over,
    rng: Xoshiro256PlusPlus,
}

impl<W: Weight> Pool<W> {
    pub(crate) fn new(data: &DataSet<W>, reference: Index<W>, pairs: Pairs, seed: u64) -> Self {
        let mut cumulative = vec![0; data.tree.ranked().sigma()];
        data.tree.ranked().ranks().for_each(|rank| cumulative[rank as usize] += 1);
        (1..cumulative.len()).for_each(|rank| cumulative[rank] += cumulative[rank - 1]);
        let rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        Self { reference, cumulative, pairs, over: data.over, rng }
    }

    /// The next `count` queries.
    pub(crate) fn draw(&mut self, kind: Kind, count: usize) -> Vec<Query<W>> {
        (0..count).map(|_| (self.path(), self.range(kind))).collect()
    }

    /// `count` fresh queries whose mean size is that of all.
    ///
    /// A slow structure has time for only a few, and the best of several rounds would be the one
    /// that drew the easiest. So we draw many, sort them by size, cut them into `count` strata,
    /// and take from each the one nearest its mean.
    pub(crate) fn sample(&mut self, kind: Kind, count: usize) -> Vec<Query<W>> {
        if count >= REPRESENTATIVE {
            return self.draw(kind, count);
        }
        let queries = self.draw(kind, REPRESENTATIVE.next_multiple_of(count));
        let mut by_size: Vec<_> = self.sizes(kind, &queries).zip(0..).collect();
        by_size.sort_unstable();
        let typical = |stratum: &[(usize, usize)]| {
            let mean = stratum.iter().map(|(size, _)| size).sum::<usize>() / stratum.len();
            stratum.iter().min_by_key(|(size, _)| size.abs_diff(mean)).map(|&(_, index)| index)
        };
        let mut chosen: Vec<_> = by_size.chunks(queries.len() / count).flat_map(typical).collect();
        chosen.sort_unstable();
        chosen.into_iter().map(|index| queries[index].clone()).collect()
    }

    /// The mean number of hits of a report, or else the mean length of a path.
    pub(crate) fn mean_size(&mut self, kind: Kind) -> f64 {
        let queries = self.draw(kind, 16 * REPRESENTATIVE);
        self.sizes(kind, &queries).sum::<usize>() as f64 / queries.len() as f64
    }

    /// The mean number of hits, if `kind` is a report.
    pub(crate) fn mean_hits(&mut self, kind: Kind) -> Option<f64> {
        kind.is_report().then(|| self.mean_size(kind))
    }

    fn sizes(&self, kind: Kind, queries: &[Query<W>]) -> impl Iterator<Item = usize> {
        let sizes = match kind.is_report() {
            true => self.reference.count_batch(queries),
            false => queries.iter().map(|(path, _)| self.reference.path_len(*path)).collect(),
        };
        sizes.into_iter().map(|size| size.unwrap_or(0))
    }

    fn path(&mut self) -> Path {
        let nodes = self.reference.node_count() as Node;
        let from = self.rng.random_range(0..nodes);
        let to = match self.pairs {
            Pairs::Uniform => self.rng.random_range(0..nodes),
            Pairs::Near => {
                let reach = 1 << self.rng.random_range(1..=NEAR_BITS);
                from.saturating_add(self.rng.random_range(1..=reach)).min(nodes - 1)
            }
        };
        Path { from, to, over: self.over }
    }

    /// The paper's way: among the n weights in sorted order, the first position a is uniform, and
    /// the last is uniform from a to a + ⌈(n − a) / K⌉.
    fn range(&mut self, kind: Kind) -> RangeInclusive<W> {
        let nodes = self.reference.node_count();
        let (first, last) = kind.narrowness().map_or((0, nodes - 1), |k| {
            let first = self.rng.random_range(0..nodes);
            let reach = (nodes - first).div_ceil(k).min(nodes - 1 - first);
            (first, first + self.rng.random_range(0..=reach))
        });
        self.sorted_weight(first)..=self.sorted_weight(last)
    }

    fn sorted_weight(&self, position: usize) -> W {
        // Every rank occurs, so a position exceeds its rank by no more than there are repeats.
        let sigma = self.cumulative.len();
        let least = position.saturating_sub(self.reference.node_count() - sigma);
        let candidates = &self.cumulative[least..sigma.min(position + 1)];
        let rank = least + candidates.partition_point(|&nodes| nodes as usize <= position);
        self.reference.dictionary().weight(rank as Rank)
    }
}

#[cfg(test)]
mod tests {
    use pathq::generate::Shape;

    use super::*;

    fn pool(sigma: usize) -> (DataSet<u64>, Pool<u64>) {
        let data = DataSet::generate(Shape::Path, 3000, Some(sigma), 1).unwrap();
        let pool = Pool::new(&data, Index::new(&data.tree), Pairs::Uniform, 1);
        (data, pool)
    }

    #[test]
    fn positions_map_to_the_sorted_weights() {
        for sigma in [1, 7, 2999, 3000] {
            let (data, pool) = pool(sigma);
            let mut sorted: Vec<_> = data.tree.weights().collect();
            sorted.sort_unstable();
            assert!((0..3000).map(|position| pool.sorted_weight(position)).eq(sorted));
        }
    }

    #[test]
    fn a_small_sample_has_the_size_that_the_method_predicts() {
        // A path holds a third of the nodes, and a range 1 / 4K of the weights.
        let (_, mut pool) = pool(3000);
        for (kind, expected) in [(Kind::Median, 1000.0), (Kind::ReportMedium, 25.0)] {
            for _ in 0..10 {
                let sample = pool.sample(kind, 4);
                let mean = pool.sizes(kind, &sample).sum::<usize>() as f64 / 4.0;
                assert!((mean / expected - 1.0).abs() < 0.1, "{kind}: {mean}");
            }
        }
    }
}
