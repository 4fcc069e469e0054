//! Batches, spread over the threads of the current rayon pool.

use std::ops::RangeBounds;

use rayon::prelude::*;

use super::Index;
use crate::host::threads;
use crate::{Answer, Hit, Order, Path, Weight};

/// Queries in one piece of work: enough to hide its cost, few enough to keep all threads busy.
const CHUNK: usize = 512;

/// A batch of more than 512 queries runs on all cores, or on the rayon pool that it is called in.
/// So do fewer reports, if their paths have 65,536 nodes in all. Answers keep the order of the
/// queries.
///
/// ```
/// use pathq::{Index, Order, Path, WeightedTree};
///
/// let index = Index::new(&WeightedTree::new("(()())()".parse()?, [5i64, -1, 7, 0])?);
/// let medians = index.pick_batch(&[1, 2, 3].map(|to| (Path::edges(1, to), Order::Median)));
/// assert_eq!(medians, [Ok(None), Ok(Some(7)), Err(pathq::Disconnected)]);
/// assert_eq!(index.count_batch(&[(Path::nodes(1, 2), 0..)]), [Ok(2)]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
impl<W: Weight> Index<W> {
    /// [`pick`](Self::pick) for each query: medians, selections and quantiles, in any mix.
    pub fn pick_batch(&self, queries: &[(Path, Order)]) -> Vec<Answer<Option<W>>> {
        in_chunks(queries, Ok(None), |queries, answers| {
            let mut ranks = Vec::with_capacity(queries.len());
            self.ranked.pick_batch(queries, &mut ranks);
            answers.iter_mut().zip(ranks).for_each(|(answer, rank)| *answer = self.weigh(rank));
        })
    }

    /// [`count`](Self::count) for each query.
    pub fn count_batch<B: RangeBounds<W> + Sync>(
        &self,
        queries: &[(Path, B)],
    ) -> Vec<Answer<usize>> {
        in_chunks(queries, Ok(0), |queries, answers| {
            let ranked = queries.iter().map(|(path, bounds)| {
                (*path, self.dictionary.ranks((bounds.start_bound(), bounds.end_bound())))
            });
            let mut counts = Vec::with_capacity(queries.len());
            self.ranked.count_batch(&ranked.collect::<Vec<_>>(), &mut counts);
            answers.copy_from_slice(&counts);
        })
    }

    /// [`report`](Self::report) for each query.
    pub fn report_batch<B: RangeBounds<W> + Sync>(
        &self,
        queries: &[(Path, B)],
    ) -> Vec<Answer<Vec<Hit<W>>>> {
        let report = |(path, bounds): &(Path, B)| {
            self.report(*path, (bounds.start_bound(), bounds.end_bound()))
        };
        if self.are_many_or_long(queries.iter().map(|query| query.0)) {
            queries.par_iter().map(report).collect()
        } else {
            queries.iter().map(report).collect()
        }
    }

    /// A report may list its whole path, so even a few long paths are worth sharing out.
    fn are_many_or_long(&self, paths: impl ExactSizeIterator<Item = Path>) -> bool {
        match paths.len() {
            0 | 1 => false,
            2..=CHUNK => threads::is_large(paths.flat_map(|path| self.path_len(path)).sum()),
            _ => true,
        }
    }
}

fn in_chunks<Q: Sync, A: Clone + Send>(
    queries: &[Q],
    blank: A,
    answer: impl Fn(&[Q], &mut [A]) + Sync,
) -> Vec<A> {
    if queries.len() <= CHUNK {
        let mut answers = vec![blank; queries.len()];
        answer(queries, &mut answers);
        return answers;
    }
    // The threads share even the page faults of the answers. No piece of work is longer than a
    // chunk, so that a slow core holds up no other.
    let mut answers: Vec<A> = rayon::iter::repeat_n(blank, queries.len()).collect();
    let chunks = queries.par_chunks(CHUNK).zip(answers.par_chunks_mut(CHUNK));
    chunks.with_max_len(1).for_each(|(queries, answers)| answer(queries, answers));
    answers
}
