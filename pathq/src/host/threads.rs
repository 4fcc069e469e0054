//! Sharing large work with the current rayon pool, and keeping small work on the calling thread.
//!
//! Almost any call into rayon starts its global pool, even on an empty slice. After that the host
//! program cannot configure the pool, and a child that it forks waits for threads that it does not
//! have. So the library calls rayon only for work that [`is_large`].

use std::cmp::Ordering;

use rayon::slice::ParallelSliceMut;

/// Whether work on so many nodes, edges or names is worth waking other threads for.
pub(crate) fn is_large(items: usize) -> bool {
    items >= 1 << 16
}

/// Runs two jobs, each on about so many `items`: side by side if that is large, else in turn.
pub(crate) fn join<A: Send, B: Send>(
    items: usize,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    if is_large(items) { rayon::join(first, second) } else { (first(), second()) }
}

/// An unstable sort.
pub(crate) fn sort<T: Ord + Send>(items: &mut [T]) {
    if is_large(items.len()) { items.par_sort_unstable() } else { items.sort_unstable() }
}

/// An unstable sort by `order`.
pub(crate) fn sort_by<T: Send>(items: &mut [T], order: impl Fn(&T, &T) -> Ordering + Sync) {
    if is_large(items.len()) {
        items.par_sort_unstable_by(order);
    } else {
        items.sort_unstable_by(order);
    }
}
