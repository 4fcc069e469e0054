//! Batches, spread over the threads of the current rayon pool.

use std::ops::RangeBounds;

use rank_select::kernel::overwrite;
use rayon::prelude::*;

use super::Index;
use crate::host::threads;
use crate::{Answer, Hit, Order, Path, Rank, Weight};

/// Queries in one piece of work: enough to hide its cost, few enough to keep all threads busy.
pub(super) const CHUNK: usize = 512;

/// The most reports in one piece of work. Their sizes differ widely, so a piece is short.
const PIECE: usize = 16;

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
            // A query with no rank looks up the first weight, and then drops it.
            let rank_of = |rank: &Answer<Option<Rank>>| rank.ok().flatten().unwrap_or(0);
            let combine = |rank: &Answer<Option<Rank>>, weight| Ok((*rank)?.and(Some(weight)));
            overwrite(answers, false, |places| {
                self.dictionary.look_up(&ranks, rank_of, combine, places)
            });
        })
    }

    /// [`count`](Self::count) for each query.
    pub fn count_batch<B: RangeBounds<W> + Sync>(
        &self,
        queries: &[(Path, B)],
    ) -> Vec<Answer<usize>> {
        in_chunks(queries, Ok(0), |queries, answers| {
            let mut counts = Vec::with_capacity(queries.len());
            self.ranked.count_batch(&self.dictionary.rank_queries(queries), &mut counts);
            answers.copy_from_slice(&counts);
        })
    }

    /// [`report`](Self::report) for each query. Each answer takes fresh memory, which for large
    /// reports costs more than finding them; [`report_batch_into`](Self::report_batch_into) does not.
    pub fn report_batch<B: RangeBounds<W> + Sync>(
        &self,
        queries: &[(Path, B)],
    ) -> Vec<Answer<Vec<Hit<W>>>> {
        let report = |(queries, answers): (&[(Path, B)], &mut [_])| {
            let ranked = self.dictionary.rank_queries(queries);
            for ((path, ranks), answer) in self.looking_ahead(&ranked).zip(answers) {
                let mut hits = Vec::new();
                *answer = self.report_ranks(path, ranks, &mut hits).map(|()| hits);
            }
        };
        let mut answers = vec![Ok(Vec::new()); queries.len()];
        if let Some(piece) = self.shared_piece(queries) {
            queries.par_chunks(piece).zip(answers.par_chunks_mut(piece)).for_each(report);
        } else {
            queries.chunks(CHUNK).zip(answers.chunks_mut(CHUNK)).for_each(report);
        }
        answers
    }

    /// The reports in one piece of work, if they are worth sharing out and there are threads for
    /// it. A report may list its whole path, so even a few long paths are.
    pub(super) fn shared_piece<B>(&self, queries: &[(Path, B)]) -> Option<usize> {
        let mut nodes = 0;
        let is_large_with = |(path, _): &(Path, B)| {
            nodes += self.path_len(*path).unwrap_or(0);
            threads::is_large(nodes)
        };
        let is_large =
            queries.len() > CHUNK || queries.len() > 1 && queries.iter().any(is_large_with);
        let threads = is_large.then(rayon::current_num_threads).filter(|&threads| threads > 1)?;
        Some((queries.len() / threads / PIECE).clamp(1, PIECE))
    }
}

/// Has `answer` overwrite the `blank` answers of a few queries at a time, on all threads if they are many.
pub(crate) fn in_chunks<Q: Sync, A: Clone + Send>(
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
