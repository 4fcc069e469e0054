//! Queries on a matrix whose bytes were changed.

use rank_select::Level;
use wavelet::WaveletMatrix;

use super::check::Draw;
use crate::harness::may_panic;

/// Asks every query of a matrix that was stored for `symbols` and then damaged. Any answer or
/// panic will do, but each query must end, and a listing must be no longer than its ranges.
pub fn query_damaged<L: Level>(matrix: &WaveletMatrix<L>, symbols: &[u64], seed: u64) {
    let mut draw = Draw::new(symbols, matrix.width(), seed);
    let range = draw.range(usize::MAX);
    let (value, values, k) = (draw.value(&range), draw.values(&range), draw.up_to(range.len()));
    let set = [range.clone(), draw.range(100)];
    may_panic(|| matrix.get_and_rank(k));
    may_panic(|| matrix.rank(value, k));
    may_panic(|| matrix.select(value, k % 4));
    may_panic(|| matrix.quantile(&set, k));
    may_panic(|| matrix.count(&set, values));
    may_panic(|| matrix.next_value(range.clone(), value));
    may_panic(|| matrix.previous_value(range.clone(), value));

    // Counted outside the calls, so that what comes before a panic counts too.
    let (mut distinct, mut top, mut reported) = (0, 0, 0);
    may_panic(|| matrix.distinct(range.clone(), ..).for_each(|_| distinct += 1));
    may_panic(|| top = matrix.top_k(range.clone(), usize::MAX).len());
    may_panic(|| matrix.report(&set, values, |_, _| reported += 1));
    assert!(distinct <= range.len(), "{distinct} distinct symbols in {range:?}");
    assert!(top <= range.len(), "{top} most frequent symbols in {range:?}");
    assert!(reported <= set[0].len() + set[1].len(), "{reported} hits in {set:?}");
}
