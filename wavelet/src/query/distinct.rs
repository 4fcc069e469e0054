//! The distinct symbols of a range with their counts: in order, or the most frequent.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::iter::FusedIterator;
use std::ops::{Range, RangeBounds};

use rank_select::{Kernel, Level, dispatch};

use super::frontier::{Frontier, Split};
use super::ranges::{Interval, Span};
use crate::WaveletMatrix;

/// The most nodes that wait in a depth-first walk: 15 siblings in each of 16 levels, and one.
/// Levels of a smaller arity need fewer.
const WAITING: usize = 15 * 16 + 1;

/// Histograms of a range. They panic unless `start <= end <= len`.
///
/// ```
/// let matrix = wavelet::QuadMatrix::new([5u8, 2, 7, 2, 5, 2, 9]);
/// assert!(matrix.distinct(0..6, ..).eq([(2, 3), (5, 2), (7, 1)]));
/// assert!(matrix.distinct(0..7, 6..).eq([(7, 1), (9, 1)]));
/// assert_eq!(matrix.top_k(0..7, 3), [(2, 3), (5, 2), (7, 1)]);
/// ```
impl<L: Level> WaveletMatrix<L> {
    /// The different symbols at `positions` that lie in `values`, ascending, each with its
    /// count. Each takes at most one descent, however often it occurs.
    pub fn distinct(
        &self,
        positions: Range<usize>,
        values: impl RangeBounds<u64>,
    ) -> Distinct<'_, L> {
        let (root, values) = (Node::root(self.span(&positions)), self.interval(&values));
        let len = usize::from(values.is_some() && !root.span.is_empty());
        Distinct { matrix: self, values: values.unwrap_or_default(), waiting: [root; WAITING], len }
    }

    /// The `k` most frequent symbols at `positions`, or all if there are fewer, each with its
    /// count. The most frequent comes first, and of equally frequent ones the smallest.
    ///
    /// It always opens the largest node, as in Culpepper, Navarro, Puglisi and Turpin, *Top-k
    /// Ranked Document Search in General Text Databases*. That is quick on skewed data; where
    /// all are about equally frequent, it visits nearly every distinct symbol.
    pub fn top_k(&self, positions: Range<usize>, k: usize) -> Vec<(u64, usize)> {
        let root = Node::root(self.span(&positions));
        dispatch!(move |kernel| self.most_frequent(kernel, root, k))
    }

    #[inline(always)]
    fn most_frequent<K: Kernel>(&self, kernel: K, root: Node, k: usize) -> Vec<(u64, usize)> {
        // No symbol in a node is more frequent than its size, or less than its prefix.
        let entry =
            |node: Node| (node.span.len(), Reverse(node.prefix), node.span.start, node.level);
        let mut heap = BinaryHeap::from_iter((!root.span.is_empty()).then(|| entry(root)));
        let mut found = Vec::new();
        while found.len() < k
            && let Some((size, Reverse(prefix), start, level)) = heap.pop()
        {
            if level == self.steps().len() {
                found.push((prefix, size));
                continue;
            }
            let node = Node { span: Span { start, end: start + size }, prefix, level };
            self.open(kernel, node, |child| heap.push(entry(child)));
        }
        found
    }

    /// Visits the children that are not empty, from the largest digit down.
    #[inline(always)]
    fn open<K: Kernel>(&self, kernel: K, node: Node, mut visit: impl FnMut(Node)) {
        let (step, level) = (&self.steps()[node.level], node.level + 1);
        let (split, mut left) = (Split::new(kernel, step, node.span), node.span.len());
        for digit in (0..L::ARITY).rev() {
            let span = split.child(digit);
            if span.is_empty() {
                continue;
            }
            // If a crafted file could make nodes grow, a walk might meet all 2^64 symbols.
            left = left.checked_sub(span.len()).expect("the matrix is damaged: a node has grown");
            if let Some(next) = self.steps().get(level) {
                span.prefetch(next);
            }
            visit(Node { span, prefix: node.prefix | (digit as u64) << step.shift(), level });
        }
    }
}

/// Positions in `level` whose symbols start with the digits of `prefix`.
#[derive(Clone, Copy, Debug)]
struct Node {
    span: Span,
    prefix: u64,
    level: usize,
}

impl Node {
    fn root(span: Span) -> Self {
        Self { span, prefix: 0, level: 0 }
    }
}

/// The iterator of [`WaveletMatrix::distinct`].
#[derive(Clone, Debug)]
pub struct Distinct<'a, L: Level> {
    matrix: &'a WaveletMatrix<L>,
    values: Interval,
    /// A stack, with the smallest prefix on top.
    waiting: [Node; WAITING],
    len: usize,
}

impl<L: Level> Distinct<'_, L> {
    #[inline(always)]
    fn next_leaf<K: Kernel>(&mut self, kernel: K) -> Option<(u64, usize)> {
        loop {
            self.len = self.len.checked_sub(1)?;
            let node = self.waiting[self.len];
            let Some(step) = self.matrix.steps().get(node.level) else {
                return Some((node.prefix, node.span.len()));
            };
            self.matrix.open(kernel, node, |child| {
                self.waiting[self.len] = child;
                self.len += usize::from(self.values.meets(child.prefix, step.shift()));
            });
        }
    }
}

impl<L: Level> Iterator for Distinct<'_, L> {
    type Item = (u64, usize);

    fn next(&mut self) -> Option<(u64, usize)> {
        dispatch!(|kernel| self.next_leaf(kernel))
    }
}

impl<L: Level> FusedIterator for Distinct<'_, L> {}
